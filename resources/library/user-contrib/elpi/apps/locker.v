(** Definitions that reduction does not unfold, and that [rewrite unlock] does.

    - [lock Definition d := t] defines [d] as [locked_with d_key_subproof t], through which conversion can still see.
      The attribute [key="k"] names the key.
    - [mlock Definition d := t] seals [t] in a module [d : d_Locked] with the fields [body] and [unlock : body = t], and
      makes [d] stand for [d.body]. It cannot be used in a section. *)
From Coq Require Import ssreflect.
From elpi Require Import elpi.

Elpi Db locker.code lp:{{
  namespace locker {

  % The name, the body and the arity of a definition; the options that declare it, and those for what is derived from it.
  pred definition i:list argument, o:id, o:term, o:arity, o:list prop, o:list prop.
  definition [const-decl Id (some Body) Arity] Id Body Arity [] [] :- !.
  definition [upoly-const-decl Id (some Body) Arity Universes] Id Body Arity [Option] [@univpoly!] :- !,
    coq.upoly-decl->attribute Universes Option.
  definition _ _ _ _ _ _ :- coq.error "A definition with a body is expected.".

  pred checked i:term, o:term.
  checked Term Term :- std.assert-ok! (coq.typecheck Term _) "The locked definition is ill typed".

  pred set-implicits i:constant, i:arity.
  set-implicits Constant Arity :-
    coq.arity->implicits Arity Kinds,
    if (coq.any-implicit? Kinds) (@global! => coq.arguments.set-implicit (const Constant) [Kinds]) true.

  % Lets `rewrite unlock` find the proof that the constant equals the body.
  pred make-unlockable i:id, i:constant, i:term, i:term, i:term.
  make-unlockable Id Constant Type Body Proof :-
    coq.env.global (const Constant) Locked,
    checked {{ @Unlockable lp:Type lp:Body lp:Locked lp:Proof }} Instance,
    coq.env.add-const {calc (Id ^ "_unlock_subterm")} Instance _ @transparent! Declared,
    coq.CS.declare-instance (const Declared).

  pred equation i:constant, i:term, i:term, o:term.
  equation Constant Type Body Statement :-
    coq.env.global (const Constant) Locked, checked {{ @eq lp:Type lp:Locked lp:Body }} Statement.

  }
}}.

Elpi Command lock.
Elpi Accumulate Db locker.code.
Elpi Accumulate lp:{{
  main Arguments :-
    locker.definition Arguments Id Body Arity Own Derived, coq.arity->term Arity Type,
    coq.parse-attributes {attributes} [att "key" string] Options,
    if (Options => get-option "key" KeyName) true (KeyName is Id ^ "_key_subproof"),
    coq.env.add-const KeyName {{ tt }} {{ unit }} @opaque! KeyConstant, Key = global (const KeyConstant),
    Own => coq.env.add-const Id {locker.checked {{ @locked_with lp:Key lp:Type lp:Body }} } Type @transparent! Constant,
    locker.set-implicits Constant Arity,
    Derived => locker.make-unlockable Id Constant Type Body {{ @locked_withE lp:Type lp:Key lp:Body }}.
}}.
Elpi Typecheck.
Elpi Export lock.

Elpi Command mlock.
Elpi Accumulate Db locker.code.
Elpi Accumulate lp:{{
  main Arguments :-
    locker.definition Arguments Id Body Arity Own Derived, coq.arity->term Arity Type,

    % What the equation asks of the universes must be known already, for the two declarations of the body to agree.
    locker.checked {{ @eq lp:Type lp:Body }} _,
    coq.env.begin-module-type {calc (Id ^ "_Locked")},
    Own => coq.env.add-axiom "body" Type Abstract,
    Derived => coq.env.add-axiom "unlock" {locker.equation Abstract Type Body} _,
    coq.env.end-module-type Signature,

    coq.env.begin-module Id (some Signature),
    Own => coq.env.add-const "body" Body Type @transparent! Constant,
    locker.equation Constant Type Body Statement,
    Derived => coq.env.add-const "unlock" {{ @eq_refl lp:Type lp:Body }} Statement @opaque! Unlock,
    coq.env.end-module _,

    locker.set-implicits Constant Arity,
    @global! => coq.notation.add-abbreviation Id 0 {coq.env.global (const Constant)} ff _,
    Derived => locker.make-unlockable Id Constant Type Body {coq.env.global (const Unlock)}.
}}.
Elpi Typecheck.
Elpi Export mlock.
