(** Closures of a relation. The [1n] forms add steps on the left, and the [n1] forms on the right. *)

Require Import Coq.Relations.Relation_Definitions.

Section Closures.
  Variables (A : Type) (R : relation A).

  Inductive clos_refl (x : A) : A -> Prop :=
  | r_step (y : A) : R x y -> clos_refl x y
  | r_refl : clos_refl x x.

  Inductive clos_trans (x : A) : A -> Prop :=
  | t_step (y : A) : R x y -> clos_trans x y
  | t_trans (y z : A) : clos_trans x y -> clos_trans y z -> clos_trans x z.

  Inductive clos_trans_1n (x : A) : A -> Prop :=
  | t1n_step (y : A) : R x y -> clos_trans_1n x y
  | t1n_trans (y z : A) : R x y -> clos_trans_1n y z -> clos_trans_1n x z.

  Inductive clos_trans_n1 (x : A) : A -> Prop :=
  | tn1_step (y : A) : R x y -> clos_trans_n1 x y
  | tn1_trans (y z : A) : R y z -> clos_trans_n1 x y -> clos_trans_n1 x z.

  Inductive clos_refl_trans (x : A) : A -> Prop :=
  | rt_step (y : A) : R x y -> clos_refl_trans x y
  | rt_refl : clos_refl_trans x x
  | rt_trans (y z : A) : clos_refl_trans x y -> clos_refl_trans y z -> clos_refl_trans x z.

  Inductive clos_refl_trans_1n (x : A) : A -> Prop :=
  | rt1n_refl : clos_refl_trans_1n x x
  | rt1n_trans (y z : A) : R x y -> clos_refl_trans_1n y z -> clos_refl_trans_1n x z.

  Inductive clos_refl_trans_n1 (x : A) : A -> Prop :=
  | rtn1_refl : clos_refl_trans_n1 x x
  | rtn1_trans (y z : A) : R y z -> clos_refl_trans_n1 x y -> clos_refl_trans_n1 x z.

  Inductive clos_refl_sym_trans : relation A :=
  | rst_step (x y : A) : R x y -> clos_refl_sym_trans x y
  | rst_refl (x : A) : clos_refl_sym_trans x x
  | rst_sym (x y : A) : clos_refl_sym_trans x y -> clos_refl_sym_trans y x
  | rst_trans (x y z : A) : clos_refl_sym_trans x y -> clos_refl_sym_trans y z -> clos_refl_sym_trans x z.

  Definition transp (x y : A) := R y x.
End Closures.

Definition union (A : Type) (R1 R2 : relation A) (x y : A) := R1 x y \/ R2 x y.

#[global] Hint Unfold transp union : sets.
#[global] Hint Resolve t_step rt_step rt_refl rst_step rst_refl : sets.
#[global] Hint Immediate rst_sym : sets.
