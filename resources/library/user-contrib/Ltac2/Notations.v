(** The usual syntax of tactics. A word also gets an abbreviation where it is complete by itself, so that it can be an
    argument, as in [try split]. *)

From Ltac2 Require Import Init.
From Ltac2 Require Array Control Int List Option Pattern Std.

(** * Matching *)

Ltac2 Notation "match!" subject(tactic(6)) "with" branches(constr_matching) "end" :=
  Pattern.one_match0 subject branches.
Ltac2 Notation "match!" "goal" "with" branches(goal_matching) "end" := Pattern.one_goal_match0 false branches.
Ltac2 Notation "match!" "reverse" "goal" "with" branches(goal_matching) "end" := Pattern.one_goal_match0 true branches.

Ltac2 Notation "lazy_match!" subject(tactic(6)) "with" branches(constr_matching) "end" :=
  Pattern.lazy_match0 subject branches.
Ltac2 Notation "lazy_match!" "goal" "with" branches(goal_matching) "end" := Pattern.lazy_goal_match0 false branches.
Ltac2 Notation "lazy_match!" "reverse" "goal" "with" branches(goal_matching) "end" :=
  Pattern.lazy_goal_match0 true branches.

Ltac2 Notation "multi_match!" subject(tactic(6)) "with" branches(constr_matching) "end" :=
  Pattern.multi_match0 subject branches.
Ltac2 Notation "multi_match!" "goal" "with" branches(goal_matching) "end" := Pattern.multi_goal_match0 false branches.
Ltac2 Notation "multi_match!" "reverse" "goal" "with" branches(goal_matching) "end" :=
  Pattern.multi_goal_match0 true branches.

(** * Tacticals *)

(** Every success of the tactic goes to [on_success]. Only if there is none, its failure goes to [on_failure]. *)
Ltac2 ifcatch tactic on_success on_failure :=
  match Control.case tactic with
  | Val (first, retry) => on_success (Control.plus (fun () => first) retry)
  | Err failure => on_failure failure
  end.
Ltac2 orelse tactic on_failure := ifcatch tactic (fun result => result) on_failure.

Ltac2 fail0 () := Control.enter (fun () => Control.zero (Tactic_failure None)).
Ltac2 complete tactic := let result := tactic () in fail0 (); result.
Ltac2 progress0 tactic := Control.enter (fun () => Control.progress tactic).

Ltac2 rec first0 tactics :=
  match tactics with
  | [] => Control.zero (Tactic_failure None)
  | tactic :: others => Control.enter (fun () => orelse tactic (fun _ => first0 others))
  end.
Ltac2 solve0 tactics := first0 (List.map (fun tactic () => complete tactic) tactics).
Ltac2 try0 tactic := first0 [tactic; (fun () => ())].

Ltac2 rec repeat0 (tactic : unit -> unit) :=
  Control.enter (fun () => ifcatch (fun () => Control.progress tactic) (fun () => repeat0 tactic) (fun _ => ())).
Ltac2 do0 count tactic := List.iter (fun () => tactic ()) (List.repeat () (count ())).

Ltac2 dispatch0 tactic (first, rest) :=
  Control.enter (fun () =>
    tactic ();
    match rest with
    | None => Control.dispatch first
    | Some (repeated, last) => Control.extend first repeated last
    end).

Ltac2 Notation tactic(thunk(self)) ">" "[" branches(dispatch) "]" : 4 := dispatch0 tactic branches.
Ltac2 Notation "first" "[" tactics(list0(thunk(tactic(6)), "|")) "]" := first0 tactics.
Ltac2 Notation "solve" "[" tactics(list0(thunk(tactic(6)), "|")) "]" := solve0 tactics.
Ltac2 Notation "now" tactic(thunk(self)) : 6 := (tactic () : unit); ltac1:(easy).
Ltac2 Notation fail := fail0 ().
Ltac2 Notation try := try0.
Ltac2 Notation repeat := repeat0.
Ltac2 Notation do := do0.
Ltac2 Notation progress := progress0.
Ltac2 Notation once := Control.once.
Ltac2 Notation time := Control.time None.
Ltac2 Notation abstract := Control.abstract None.

(** * Arguments *)

(** In each goal, evaluates the argument and uses it. Without [evars], that must fill its holes. *)
Ltac2 enter_h evars use argument :=
  Control.enter (fun () => if evars then use evars (argument ()) else Control.with_holes argument (use evars)).

Ltac2 default_on_concl places := Option.default { Std.on_hyps := Some []; Std.on_concl := Std.AllOccurrences } places.
Ltac2 default_everywhere places := Option.default { Std.on_hyps := None; Std.on_concl := Std.AllOccurrences } places.
Ltac2 default_db bases := Option.default (Some []) bases.
Ltac2 default_list lemmas := Option.default [] lemmas.

(** * The context *)

Ltac2 Notation "intro" name(opt(ident)) position(opt(move_location)) := Std.intro name position.
Ltac2 Notation "intros" patterns(intropatterns) := Std.intros false patterns.
Ltac2 Notation "eintros" patterns(intropatterns) := Std.intros true patterns.
Ltac2 Notation "revert" names(list1(ident)) := Std.revert names.
Ltac2 Notation "move" name(ident) position(move_location) := Std.move name position.
Ltac2 Notation "clear" names(list0(ident)) := match names with [] => Std.keep [] | _ => Std.clear names end.
Ltac2 Notation "clear" "-" names(list1(ident)) := Std.keep names.
Ltac2 Notation intro := intro.
Ltac2 Notation intros := intros.
Ltac2 Notation eintros := eintros.
Ltac2 Notation clear := clear.

Ltac2 Notation "generalize" items(thunk(list1(seq(open_constr, occurrences, opt(seq("as", ident))), ","))) :=
  enter_h false (fun _ => Std.generalize) items.
Ltac2 Notation "specialize" lemma(thunk(seq(constr, with_bindings))) pattern(opt(seq("as", intropattern))) :=
  enter_h false (fun _ lemma => Std.specialize lemma pattern) lemma.
Ltac2 Notation "pose" definition(thunk(pose)) := enter_h false (fun _ (name, term) => Std.pose name term) definition.
Ltac2 Notation "epose" definition(thunk(pose)) := enter_h true (fun _ (name, term) => Std.pose name term) definition.
Ltac2 Notation "set" definition(thunk(pose)) places(opt(clause)) := Std.set false definition (default_on_concl places).
Ltac2 Notation "eset" definition(thunk(pose)) places(opt(clause)) := Std.set true definition (default_on_concl places).
Ltac2 Notation "remember" term(thunk(open_constr)) name(opt(seq("as", ident)))
    equation(opt(seq("eqn", ":", intropattern))) places(opt(clause)) :=
  Std.remember false name term equation (default_everywhere places).
Ltac2 Notation "eremember" term(thunk(open_constr)) name(opt(seq("as", ident)))
    equation(opt(seq("eqn", ":", intropattern))) places(opt(clause)) :=
  Std.remember true name term equation (default_everywhere places).

#[local] Ltac2 suffices _ assertion :=
  match assertion with
  | Std.AssertValue name term => Std.pose (Some name) term
  | Std.AssertType pattern statement tactic => Std.enough statement (Some tactic) pattern
  end.

Ltac2 Notation "assert" assertion(thunk(assert)) := enter_h false (fun _ => Std.assert) assertion.
Ltac2 Notation "eassert" assertion(thunk(assert)) := enter_h true (fun _ => Std.assert) assertion.
Ltac2 Notation "enough" assertion(thunk(assert)) := enter_h false suffices assertion.
Ltac2 Notation "eenough" assertion(thunk(assert)) := enter_h true suffices assertion.

(** * Logic *)

Ltac2 exact0 evars term := enter_h evars (fun _ term => Control.refine (fun () => term)) term.
Ltac2 exists0 evars witnesses :=
  List.iter (enter_h evars Std.split) (match witnesses with [] => [(fun () => Std.NoBindings)] | _ => witnesses end).

Ltac2 Notation "exact" term(thunk(open_constr)) := exact0 false term.
Ltac2 Notation "eexact" term(thunk(open_constr)) := exact0 true term.
Ltac2 Notation refine := Control.refine.
Ltac2 Notation assumption := Std.assumption ().
Ltac2 Notation admit := Std.admit ().
Ltac2 Notation "absurd" statement(thunk(open_constr)) := Control.enter (fun () => Std.absurd (statement ())).
Ltac2 Notation "apply" lemmas(list1(thunk(seq(open_constr, with_bindings)), ","))
    target(opt(seq("in", ident, opt(seq("as", intropattern))))) :=
  Std.apply true false lemmas target.
Ltac2 Notation "eapply" lemmas(list1(thunk(seq(open_constr, with_bindings)), ","))
    target(opt(seq("in", ident, opt(seq("as", intropattern))))) :=
  Std.apply true true lemmas target.

Ltac2 Notation "split" bindings(thunk(with_bindings)) := enter_h false Std.split bindings.
Ltac2 Notation "esplit" bindings(thunk(with_bindings)) := enter_h true Std.split bindings.
Ltac2 Notation "left" bindings(thunk(with_bindings)) := enter_h false Std.left bindings.
Ltac2 Notation "eleft" bindings(thunk(with_bindings)) := enter_h true Std.left bindings.
Ltac2 Notation "right" bindings(thunk(with_bindings)) := enter_h false Std.right bindings.
Ltac2 Notation "eright" bindings(thunk(with_bindings)) := enter_h true Std.right bindings.
Ltac2 Notation "exists" witnesses(list0(thunk(bindings), ",")) := exists0 false witnesses.
Ltac2 Notation "eexists" witnesses(list0(thunk(bindings), ",")) := exists0 true witnesses.
Ltac2 Notation "constructor" := Std.constructor false.
Ltac2 Notation "econstructor" := Std.constructor true.
Ltac2 Notation "constructor" n(tactic) bindings(thunk(with_bindings)) :=
  enter_h false (fun evars => Std.constructor_n evars n) bindings.
Ltac2 Notation "econstructor" n(tactic) bindings(thunk(with_bindings)) :=
  enter_h true (fun evars => Std.constructor_n evars n) bindings.
Ltac2 Notation split := split.
Ltac2 Notation esplit := esplit.
Ltac2 Notation left := left.
Ltac2 Notation eleft := eleft.
Ltac2 Notation right := right.
Ltac2 Notation eright := eright.
Ltac2 Notation eexists := eexists.
Ltac2 Notation constructor := constructor.
Ltac2 Notation econstructor := econstructor.

Ltac2 Notation "elim" subject(thunk(seq(constr, with_bindings))) principle(thunk(opt(seq("using", constr, with_bindings)))) :=
  enter_h false (fun evars (s, p) => Std.elim evars s p) (fun () => (subject (), principle ())).
Ltac2 Notation "eelim" subject(thunk(seq(constr, with_bindings))) principle(thunk(opt(seq("using", constr, with_bindings)))) :=
  enter_h true (fun evars (s, p) => Std.elim evars s p) (fun () => (subject (), principle ())).
Ltac2 Notation "destruct" clauses(list1(induction_clause, ",")) principle(thunk(opt(seq("using", constr, with_bindings)))) :=
  enter_h false (fun evars => Std.destruct evars clauses) principle.
Ltac2 Notation "edestruct" clauses(list1(induction_clause, ",")) principle(thunk(opt(seq("using", constr, with_bindings)))) :=
  enter_h true (fun evars => Std.destruct evars clauses) principle.
Ltac2 Notation "induction" clauses(list1(induction_clause, ",")) principle(thunk(opt(seq("using", constr, with_bindings)))) :=
  enter_h false (fun evars => Std.induction evars clauses) principle.
Ltac2 Notation "einduction" clauses(list1(induction_clause, ",")) principle(thunk(opt(seq("using", constr, with_bindings)))) :=
  enter_h true (fun evars => Std.induction evars clauses) principle.
Ltac2 Notation "inversion" subject(destruction_arg) pattern(opt(seq("as", intropattern)))
    names(opt(seq("in", list1(ident)))) :=
  Std.inversion Std.FullInversion subject pattern names.
Ltac2 Notation "inversion_clear" subject(destruction_arg) pattern(opt(seq("as", intropattern)))
    names(opt(seq("in", list1(ident)))) :=
  Std.inversion Std.FullInversionClear subject pattern names.
Ltac2 Notation "simple" "inversion" subject(destruction_arg) pattern(opt(seq("as", intropattern)))
    names(opt(seq("in", list1(ident)))) :=
  Std.inversion Std.SimpleInversion subject pattern names.

(** * Equality *)

Ltac2 Notation reflexivity := Std.reflexivity ().
Ltac2 Notation etransitivity := Std.etransitivity ().
Ltac2 Notation f_equal := ltac1:(f_equal).
Ltac2 Notation "symmetry" places(opt(clause)) := Std.symmetry (default_on_concl places).
Ltac2 Notation "subst" names(list0(ident)) := match names with [] => Std.subst_all () | _ => Std.subst names end.
Ltac2 Notation "unify" a(constr) b(constr) := Std.unify a b.
Ltac2 Notation "rewrite" steps(list1(rewriting, ",")) places(opt(clause)) side(opt(seq("by", thunk(tactic)))) :=
  Std.rewrite false steps (default_on_concl places) side.
Ltac2 Notation "erewrite" steps(list1(rewriting, ",")) places(opt(clause)) side(opt(seq("by", thunk(tactic)))) :=
  Std.rewrite true steps (default_on_concl places) side.
Ltac2 Notation "discriminate" subject(opt(destruction_arg)) := Std.discriminate false subject.
Ltac2 Notation "ediscriminate" subject(opt(destruction_arg)) := Std.discriminate true subject.
Ltac2 Notation "injection" subject(opt(destruction_arg)) patterns(opt(seq("as", intropatterns))) :=
  Std.injection false patterns subject.
Ltac2 Notation "einjection" subject(opt(destruction_arg)) patterns(opt(seq("as", intropatterns))) :=
  Std.injection true patterns subject.
Ltac2 Notation symmetry := symmetry.
Ltac2 Notation subst := subst.
Ltac2 Notation discriminate := discriminate.
Ltac2 Notation ediscriminate := ediscriminate.

(** * Reduction *)

Ltac2 Notation "red" places(opt(clause)) := Std.red (default_on_concl places).
Ltac2 Notation "eval" "red" "in" term(constr) := Std.eval_red term.
Ltac2 Notation "hnf" places(opt(clause)) := Std.hnf (default_on_concl places).
Ltac2 Notation "eval" "hnf" "in" term(constr) := Std.eval_hnf term.
Ltac2 Notation "simpl" flags(strategy) target(opt(seq(pattern, occurrences))) places(opt(clause)) :=
  Std.simpl flags target (default_on_concl places).
Ltac2 Notation "eval" "simpl" flags(strategy) target(opt(seq(pattern, occurrences))) "in" term(constr) :=
  Std.eval_simpl flags target term.
Ltac2 Notation "cbv" flags(strategy) places(opt(clause)) := Std.cbv flags (default_on_concl places).
Ltac2 Notation "eval" "cbv" flags(strategy) "in" term(constr) := Std.eval_cbv flags term.
Ltac2 Notation "cbn" flags(strategy) places(opt(clause)) := Std.cbn flags (default_on_concl places).
Ltac2 Notation "eval" "cbn" flags(strategy) "in" term(constr) := Std.eval_cbn flags term.
Ltac2 Notation "lazy" flags(strategy) places(opt(clause)) := Std.lazy flags (default_on_concl places).
Ltac2 Notation "eval" "lazy" flags(strategy) "in" term(constr) := Std.eval_lazy flags term.
Ltac2 Notation "unfold" targets(list1(seq(reference, occurrences), ",")) places(opt(clause)) :=
  Std.unfold targets (default_on_concl places).
Ltac2 Notation "eval" "unfold" targets(list1(seq(reference, occurrences), ",")) "in" term(constr) :=
  Std.eval_unfold targets term.
Ltac2 Notation "pattern" targets(list1(seq(constr, occurrences), ",")) places(opt(clause)) :=
  Std.pattern targets (default_on_concl places).
Ltac2 Notation "eval" "pattern" targets(list1(seq(constr, occurrences), ",")) "in" term(constr) :=
  Std.eval_pattern targets term.
Ltac2 Notation "vm_compute" target(opt(seq(pattern, occurrences))) places(opt(clause)) :=
  Std.vm target (default_on_concl places).
Ltac2 Notation "eval" "vm_compute" target(opt(seq(pattern, occurrences))) "in" term(constr) := Std.eval_vm target term.
Ltac2 Notation "native_compute" target(opt(seq(pattern, occurrences))) places(opt(clause)) :=
  Std.native target (default_on_concl places).
Ltac2 Notation "eval" "native_compute" target(opt(seq(pattern, occurrences))) "in" term(constr) :=
  Std.eval_native target term.
Ltac2 Notation "fold" terms(thunk(list1(open_constr))) places(opt(clause)) :=
  enter_h false (fun _ terms => Std.fold terms (default_on_concl places)) terms.
Ltac2 Notation "eval" "fold" terms(list1(open_constr)) "in" term(constr) := Std.eval_fold terms term.
Ltac2 Notation "change" conversion(conversion) places(opt(clause)) :=
  let (old, new) := conversion in Std.change old new (default_on_concl places).
Ltac2 Notation red := red.
Ltac2 Notation hnf := hnf.
Ltac2 Notation simpl := simpl.
Ltac2 Notation cbv := cbv.
Ltac2 Notation cbn := cbn.
Ltac2 Notation lazy := lazy.
Ltac2 Notation vm_compute := vm_compute.
Ltac2 Notation native_compute := native_compute.

(** * Search *)

Ltac2 Notation "trivial" lemmas(opt(seq("using", list1(thunk(constr), ",")))) bases(opt(seq("with", hintdb))) :=
  Std.trivial Std.Off (default_list lemmas) (default_db bases).
Ltac2 Notation "auto" depth(opt(tactic(0)))
    lemmas(opt(seq("using", list1(thunk(constr), ",")))) bases(opt(seq("with", hintdb))) :=
  Std.auto Std.Off depth (default_list lemmas) (default_db bases).
Ltac2 Notation "eauto" depth(opt(tactic(0)))
    lemmas(opt(seq("using", list1(thunk(constr), ",")))) bases(opt(seq("with", hintdb))) :=
  Std.eauto Std.Off depth (default_list lemmas) (default_db bases).
Ltac2 Notation "typeclasses_eauto" depth(opt(tactic(0))) bases(opt(seq("with", list1(ident)))) :=
  Std.typeclasses_eauto None depth bases.
Ltac2 Notation "typeclasses_eauto" "bfs" depth(opt(tactic(0))) bases(opt(seq("with", list1(ident)))) :=
  Std.typeclasses_eauto (Some Std.BFS) depth bases.
Ltac2 Notation trivial := trivial.
Ltac2 Notation auto := auto.
Ltac2 Notation eauto := eauto.
Ltac2 Notation typeclasses_eauto := typeclasses_eauto.
