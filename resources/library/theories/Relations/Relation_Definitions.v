(** Binary relations and their usual properties. *)

Definition relation (A : Type) := A -> A -> Prop.

Section Properties.
  Variables (A : Type) (R : relation A).

  Definition reflexive : Prop := forall x : A, R x x.
  Definition symmetric : Prop := forall x y : A, R x y -> R y x.
  Definition antisymmetric : Prop := forall x y : A, R x y -> R y x -> x = y.
  Definition transitive : Prop := forall x y z : A, R x y -> R y z -> R x z.
  Definition equiv := reflexive /\ transitive /\ symmetric.

  Record preorder : Prop := { preord_refl : reflexive; preord_trans : transitive }.
  Record order : Prop := { ord_refl : reflexive; ord_trans : transitive; ord_antisym : antisymmetric }.
  Record equivalence : Prop := { equiv_refl : reflexive; equiv_trans : transitive; equiv_sym : symmetric }.
  Record PER : Prop := { per_sym : symmetric; per_trans : transitive }.
End Properties.

Definition inclusion (A : Type) (R1 R2 : relation A) : Prop := forall x y : A, R1 x y -> R2 x y.
Definition same_relation (A : Type) (R1 R2 : relation A) : Prop := inclusion A R1 R2 /\ inclusion A R2 R1.
Definition commut (A : Type) (R1 R2 : relation A) : Prop :=
  forall x y : A, R1 y x -> forall z : A, R2 z y -> exists2 y' : A, R2 y' x & R1 z y'.

#[global] Hint Unfold reflexive symmetric antisymmetric transitive inclusion same_relation commut : sets.
#[global] Hint Constructors preorder order equivalence PER : sets.
