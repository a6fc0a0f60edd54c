(** Small tactics that every file may use. *)

Require Import Coq.Init.Notations Coq.Init.Ltac Coq.Init.Logic Coq.Init.Specif.

Ltac exfalso := elimtype False.

Local Ltac refute H :=
  lazymatch type of H with
  | ~ _ => case H; clear H
  | _ -> False => case H; clear H
  | ?P => exfalso; revert H; change (~ P)
  end.

(** Proves the opposite of [H] instead of the goal. A negated goal gives its premise, under the name [H]. *)
Ltac contradict H :=
  let exchange := (let premise := fresh in intro premise; refute H; rename premise into H) in
  lazymatch goal with
  | |- ~ _ => exchange
  | |- _ -> False => exchange
  | |- _ => refute H
  end.

(** Case analysis that keeps an equation. *)
Ltac case_eq x := generalize (eq_refl x); pattern x at -1; case x.

Ltac destr_eq H := first [discriminate H | injection H as H | idtac].

Tactic Notation "destruct_with_eqn" constr(x) := destruct x eqn:?.
Tactic Notation "destruct_with_eqn" ":" ident(H) constr(x) := destruct x eqn:H.

Ltac destruct_all t := repeat match goal with x : t |- _ => destruct x end.

Tactic Notation "rewrite_all" constr(equation) := repeat rewrite equation in *.
Tactic Notation "rewrite_all" "<-" constr(equation) := repeat rewrite <- equation in *.

(** * One direction of an equivalence *)

(** Instantiates [H] down to its final equivalence: premises become goals, and variables become holes. *)
Local Ltac reach_equivalence H continue :=
  lazymatch type of H with
  | ?A -> _ =>
      let premise := fresh in
      cut A; [intro premise; specialize (H premise); clear premise; reach_equivalence H continue | clear H]
  | forall _ : ?T, _ =>
      let name := fresh in
      evar (name : T);
      let hole := eval cbv delta [name] in name in
      clear name; specialize (H hole); reach_equivalence H continue
  | _ <-> _ => continue I
  | ?T =>
      let unfolded := eval red in T in
      change unfolded in H; reach_equivalence H continue
  end.

Local Ltac forwards lemma use :=
  let H := fresh in pose proof lemma as H; reach_equivalence H ltac:(fun _ => destruct H as [H _]; use H; clear H).
Local Ltac backwards lemma use :=
  let H := fresh in pose proof lemma as H; reach_equivalence H ltac:(fun _ => destruct H as [_ H]; use H; clear H).

Tactic Notation "apply" "->" constr(lemma) := forwards lemma ltac:(fun H => apply H).
Tactic Notation "apply" "<-" constr(lemma) := backwards lemma ltac:(fun H => apply H).
Tactic Notation "apply" "->" constr(lemma) "in" hyp(J) := forwards lemma ltac:(fun H => apply H in J).
Tactic Notation "apply" "<-" constr(lemma) "in" hyp(J) := backwards lemma ltac:(fun H => apply H in J).

(** * Closing obvious goals *)

Local Ltac immediate :=
  solve [trivial with eq_true | reflexivity | symmetry; trivial | contradiction].

(** Splits the conjunctions in [H], and closes the goal if one part is impossible. *)
Local Ltac digest H :=
  lazymatch type of H with
  | _ /\ _ => first [exact H | let J := fresh in destruct H as [H J]; digest H; digest J]
  | _ => try solve [inversion H]
  end.

Local Ltac decompose_goal :=
  try immediate;
  repeat (let H := fresh in intro H; digest H);
  first [immediate | split; decompose_goal].

Ltac easy :=
  first
    [ immediate
    | repeat match goal with
             | H : _ /\ _ |- _ => first [exact H | destruct H]
             | H : _ |- _ => solve [inversion H]
             end;
      solve [decompose_goal]
    | fail "Cannot solve this goal" ].

Tactic Notation "now" tactic(t) := t; easy.

Ltac easy' := repeat split; simpl; easy || now destruct 1.
Ltac now_show c := change c.

(** * Trying a tactic without keeping its effect *)

Local Ltac must_fail tac := tryif (once tac) then gfail 0 tac "succeeds" else idtac.

Tactic Notation "assert_fails" tactic3(tac) := must_fail tac.
Tactic Notation "assert_succeeds" tactic3(tac) := tryif (must_fail tac) then gfail 0 tac "fails" else idtac.

(** * Dependent hypotheses *)

Tactic Notation "revert" "dependent" hyp(h) := generalize dependent h.

Tactic Notation "clear" "dependent" hyp(h) :=
  let rec remove x := first [clear x | match goal with H : context [x] |- _ => remove H; remove x end] in
  first [remove h | fail 1 "hypothesis to clear is used in the conclusion (maybe indirectly)"].

Tactic Notation "dependent" "induction" ident(H) :=
  fail "To use dependent induction, first [Require Import Coq.Program.Equality.]".

Create HintDb rewrite discriminated.
#[global] Hint Variables Opaque : rewrite.
Create HintDb typeclass_instances discriminated.
