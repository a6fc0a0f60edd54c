(** Namespaces, which unlike modules can be opened again to add names.

    - [NES.Begin A.B] enters a namespace, and [NES.End B] or [NES.End A.B] leaves it.
    - [NES.Open A.B] makes its names available without qualification.
    - [NES.Status] prints the current namespace and the known ones.

    Each visit to [A.B] is a module [A_aux_n.A.B] whose outer wrapper is exported, so that [A.B.x] finds the newest [x]. *)
From elpi Require Import elpi.

Elpi Db NES.db lp:{{
  typeabbrev path (list string).

  % A module that holds a part of a namespace, oldest first.
  pred ns o:path, o:modpath.

  % A namespace that is being written, and the full name of its module. Outermost first.
  pred open-ns o:path, o:list string.
}}.

Elpi Db NES.code lp:{{
  namespace nes {

  pred path-of i:string, o:path.
  path-of Text Path :- rex.split "\\." Text Path.

  pred innermost o:path.
  innermost Path :- std.findall (open-ns _ _) Open, if (Open = []) (Path = []) (std.last Open (open-ns Path _)).

  pred check-place i:path.
  check-place [] :- !.
  check-place Path :- open-ns Path {coq.env.current-path}, !.
  check-place _ :- coq.error "A module inside the namespace is still open.".

  pred is-taken i:string.
  is-taken Id :-
    coq.locate-all {std.string.concat "." {std.append {coq.env.current-path} [Id]} } Found, std.mem! Found (loc-modpath _).

  pred begin-wrapper i:string, i:int.
  begin-wrapper Id Number :-
    Name is Id ^ "_aux_" ^ int_to_string Number,
    if (is-taken Name) (begin-wrapper Id {calc (Number + 1)}) (coq.env.begin-module Name none).

  pred open i:path, i:list prop.
  open Path Added :-
    std.forall {std.append {std.findall (ns Path _)} Added}
      (part\ sigma Module\ if (part = ns Path Module) (coq.env.import-module Module) true).

  % Goes from a namespace into one below it. This run does not see the parts that it has just added to the database.
  pred enter i:path, i:list string, i:list prop.
  enter _ [] _.
  enter Path [Id | Rest] Added :-
    if (Path = []) (begin-wrapper Id {std.length {std.findall (ns [Id] _)} }) true,
    coq.env.begin-module Id none, std.append Path [Id] Inner, open Inner Added,
    @local! => coq.elpi.accumulate current "NES.db" (clause _ _ (open-ns Inner {coq.env.current-path})),
    enter Inner Rest Added.

  % Leaves so many levels, and gives a clause for each module that it ends.
  pred leave i:path, i:int, o:list prop.
  leave [] _ [] :- !, coq.env.export-module {coq.env.end-module}.
  leave _ 0 [] :- !.
  leave Path Count [ns Path Module | Parts] :-
    coq.env.end-module Module, leave {std.drop-last 1 Path} {calc (Count - 1)} Parts.

  % Records the parts just left, after those inside them, whose clauses have gone out of sight with their module.
  pred remember i:list prop.
  remember Parts :-
    std.last Parts (ns _ Outermost), coq.modpath->path Outermost Prefix,
    std.filter {std.findall (ns _ _)} (is-inside Prefix) Inner,
    std.forall {std.append Inner Parts} (part\ coq.elpi.accumulate current "NES.db" (clause _ _ part)).

  pred is-inside i:list string, i:prop.
  is-inside Prefix (ns _ Module) :- std.appendR Prefix _ {coq.modpath->path Module}.

  % A module cannot be opened twice, so a second visit starts again from a new wrapper.
  pred begin i:path.
  begin ([Id | _] as Path) :-
    innermost Outer, check-place Outer,
    if (not (Outer = []), is-taken Id)
      (leave Outer {std.length Outer} Parts, remember Parts,
       enter [] {std.append Outer Path} Parts)
      (enter Outer Path []).

  pred finish i:path.
  finish Path :-
    innermost Outer, check-place Outer,
    if (std.appendR _ Path Outer) true
      (coq.error "The current namespace is" {show Outer} "and does not end in" {show Path}),
    leave Outer {std.length Path} Parts, remember Parts.

  pred show i:path, o:string.
  show [] "(none)" :- !.
  show Path Text :- std.string.concat "." Path Text.

  }
}}.

Elpi Command NES.Begin.
Elpi Accumulate Db NES.db.
Elpi Accumulate Db NES.code.
Elpi Accumulate lp:{{
  main [str Name] :- !, nes.begin {nes.path-of Name}.
  main _ :- coq.error "NES.Begin takes a name, such as A or A.B.".
}}.
Elpi Typecheck.
Elpi Export NES.Begin.

Elpi Command NES.End.
Elpi Accumulate Db NES.db.
Elpi Accumulate Db NES.code.
Elpi Accumulate lp:{{
  main [str Name] :- !, nes.finish {nes.path-of Name}.
  main _ :- coq.error "NES.End takes a name, such as A or A.B.".
}}.
Elpi Export NES.End.

Elpi Command NES.Open.
Elpi Accumulate Db NES.db.
Elpi Accumulate Db NES.code.
Elpi Accumulate lp:{{
  main [str Name] :- !, nes.path-of Name Path, if (ns Path _) (nes.open Path []) (coq.warn "No namespace is named" Name).
  main _ :- coq.error "NES.Open takes a name, such as A or A.B.".
}}.
Elpi Export NES.Open.

Elpi Command NES.Status.
Elpi Accumulate Db NES.db.
Elpi Accumulate Db NES.code.
Elpi Accumulate lp:{{
  main _ :-
    coq.say "NES: current namespace" {nes.show {nes.innermost} },
    coq.say "NES: registered namespaces" {std.findall (ns _ _)}.
}}.
Elpi Export NES.Status.
