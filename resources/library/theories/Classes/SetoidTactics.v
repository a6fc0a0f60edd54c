(** [setoid_replace], and the tactic that starts the proof after [Add Morphism]. *)

Require Export Coq.Classes.RelationClasses Coq.Relations.Relation_Definitions.
Require Import Coq.Classes.Morphisms Coq.Classes.Morphisms_Prop Coq.Program.Basics.
Export ProperNotations.

(** The relation that [setoid_replace] uses on a type, when it is not told. *)
Class DefaultRelation (A : Type) (R : relation A) : Prop := {}.
Definition default_relation {A} {R : relation A} {H : DefaultRelation A R} := R.
#[global] Instance equivalence_default {A} {R : relation A} (H : Equivalence R) : DefaultRelation A R | 4 := {}.

Local Ltac replace_using fact rewrite_with justify :=
  let H := fresh "Heq" in
  cut fact; unfold default_relation; [intro H; rewrite_with H; clear H | justify].

Tactic Notation "setoid_replace" constr(x) "with" constr(y) :=
  replace_using (default_relation x y) ltac:(fun H => setoid_rewrite H) idtac.
Tactic Notation "setoid_replace" constr(x) "with" constr(y) "by" tactic3(t) :=
  replace_using (default_relation x y) ltac:(fun H => setoid_rewrite H) t.
Tactic Notation "setoid_replace" constr(x) "with" constr(y) "in" hyp(J) :=
  replace_using (default_relation x y) ltac:(fun H => setoid_rewrite H in J) idtac.
Tactic Notation "setoid_replace" constr(x) "with" constr(y) "in" hyp(J) "by" tactic3(t) :=
  replace_using (default_relation x y) ltac:(fun H => setoid_rewrite H in J) t.
Tactic Notation "setoid_replace" constr(x) "with" constr(y) "using" "relation" constr(R) :=
  replace_using (R x y) ltac:(fun H => setoid_rewrite H) idtac.
Tactic Notation "setoid_replace" constr(x) "with" constr(y) "using" "relation" constr(R) "by" tactic3(t) :=
  replace_using (R x y) ltac:(fun H => setoid_rewrite H) t.

(** Spells the signature out as quantifiers. An argument under equality gives one variable, not two. *)
Local Ltac spell_out :=
  lazymatch goal with
  | |- respectful eq _ _ _ => let x := fresh "y" in intros ? x ->; spell_out; revert x
  | |- respectful _ _ _ _ =>
      let x := fresh "x" in let y := fresh "y" in let related := fresh "H" in
      intros x y related; spell_out; revert x y related
  | |- impl _ _ => red
  | |- _ => idtac
  end.

Ltac default_add_morphism_tactic := unfold flip; intros; try red; spell_out.
Ltac add_morphism_tactic := default_add_morphism_tactic.
