(** Properties of relations as classes. [reflexivity], [symmetry] and [transitivity] find their instances. *)

Require Export Coq.Classes.Init.
Require Import Coq.Program.Basics Coq.Relations.Relation_Definitions.
Require Coq.Program.Tactics.

Definition complement {A : Type} (R : relation A) : relation A := fun x y => R x y -> False.
#[global] Typeclasses Opaque complement.

Class Reflexive {A : Type} (R : relation A) := reflexivity : forall x : A, R x x.
Class Irreflexive {A : Type} (R : relation A) := irreflexivity : Reflexive (complement R).
Class Symmetric {A : Type} (R : relation A) := symmetry : forall {x y}, R x y -> R y x.
Class Asymmetric {A : Type} (R : relation A) := asymmetry : forall {x y}, R x y -> R y x -> False.
Class Transitive {A : Type} (R : relation A) := transitivity : forall {x y z}, R x y -> R y z -> R x z.

Arguments irreflexivity {A R Irreflexive} [x] _ : rename.
Arguments symmetry {A R _} [x y] _.
Arguments asymmetry {A R _} [x y] _ _.
Arguments transitivity {A R _} [x y z] _ _.

Class PreOrder {A : Type} (R : relation A) : Prop :=
  { PreOrder_Reflexive :> Reflexive R | 2; PreOrder_Transitive :> Transitive R | 2 }.
Class StrictOrder {A : Type} (R : relation A) : Prop :=
  { StrictOrder_Irreflexive :> Irreflexive R; StrictOrder_Transitive :> Transitive R }.
Class PER {A : Type} (R : relation A) : Prop :=
  { PER_Symmetric :> Symmetric R | 3; PER_Transitive :> Transitive R | 3 }.
Class Equivalence {A : Type} (R : relation A) : Prop :=
  { Equivalence_Reflexive :> Reflexive R; Equivalence_Symmetric :> Symmetric R; Equivalence_Transitive :> Transitive R }.

Class Antisymmetric (A : Type) (eqA : relation A) {equ : Equivalence eqA} (R : relation A) :=
  antisymmetry : forall {x y}, R x y -> R y x -> eqA x y.

Class subrelation {A : Type} (R R' : relation A) : Prop := is_subrelation : forall {x y}, R x y -> R' x y.

(** The relations with which [rewrite] agrees to work. *)
Class RewriteRelation {A : Type} (RA : relation A) : Prop := {}.

Definition relation_equivalence {A : Type} : relation (relation A) := fun R R' => forall x y, R x y <-> R' x y.
Definition relation_conjunction {A : Type} (R R' : relation A) : relation A := fun x y => R x y /\ R' x y.
Definition relation_disjunction {A : Type} (R R' : relation A) : relation A := fun x y => R x y \/ R' x y.
#[global] Typeclasses Opaque relation_equivalence.

Class PartialOrder {A : Type} (eqA : relation A) {equ : Equivalence eqA} (R : relation A) {preo : PreOrder R} :=
  partial_order_equivalence : relation_equivalence eqA (relation_conjunction R (flip R)).

(** * One property from another *)

#[global] Instance Equivalence_PER {A} {R : relation A} (E : Equivalence R) : PER R | 10.
Proof. split; apply E. Defined.

#[global] Instance Equivalence_PreOrder {A} {R : relation A} (E : Equivalence R) : PreOrder R | 10.
Proof. split; apply E. Defined.

#[global] Instance StrictOrder_Asymmetric {A} {R : relation A} (H : StrictOrder R) : Asymmetric R.
Proof. intros x y there back. exact (irreflexivity (transitivity there back)). Qed.

#[global] Instance partial_order_antisym {A} {eqA : relation A} {equ} {R : relation A} {preo}
  (H : @PartialOrder A eqA equ R preo) : Antisymmetric A eqA R.
Proof. intros x y there back. exact (proj2 (H x y) (conj there back)). Qed.

Section Converse.
  Context {A : Type} {R : relation A}.

  Lemma flip_Reflexive {H : Reflexive R} : Reflexive (flip R).
  Proof. exact H. Qed.

  Definition flip_Irreflexive (H : Irreflexive R) : Irreflexive (flip R) := H.
  Definition flip_Symmetric (H : Symmetric R) : Symmetric (flip R) := fun x y => H y x.
  Definition flip_Transitive (H : Transitive R) : Transitive (flip R) := fun x y z xy yz => H z y x yz xy.
  Definition complement_Symmetric (H : Symmetric R) : Symmetric (complement R) := fun x y no yx => no (H y x yx).
End Converse.

Lemma subrelation_symmetric {A} (R : relation A) (H : Symmetric R) : subrelation (flip R) R.
Proof. exact (fun x y => H y x). Qed.

(* These fire on a visible [flip] only: as instances they would unify with every unknown relation, for ever. *)
#[global] Hint Extern 3 (Reflexive (flip _)) => class_apply @flip_Reflexive : typeclass_instances.
#[global] Hint Extern 3 (Irreflexive (flip _)) => class_apply @flip_Irreflexive : typeclass_instances.
#[global] Hint Extern 3 (Symmetric (flip _)) => class_apply @flip_Symmetric : typeclass_instances.
#[global] Hint Extern 3 (Transitive (flip _)) => class_apply @flip_Transitive : typeclass_instances.
#[global] Hint Extern 3 (Symmetric (complement _)) => class_apply @complement_Symmetric : typeclass_instances.
#[global] Hint Extern 4 (subrelation (flip _) _) => class_apply @subrelation_symmetric : typeclass_instances.

(** * Equality, implication and equivalence *)

#[global] Instance eq_Reflexive {A} : Reflexive (@eq A) := @eq_refl A.
#[global] Instance eq_Symmetric {A} : Symmetric (@eq A) := @eq_sym A.
#[global] Instance eq_Transitive {A} : Transitive (@eq A) := @eq_trans A.
#[global] Instance eq_equivalence {A} : Equivalence (@eq A) | 10 :=
  @Build_Equivalence _ _ eq_Reflexive eq_Symmetric eq_Transitive.

#[global] Instance impl_Reflexive : Reflexive impl := fun _ a => a.
#[global] Instance impl_Transitive : Transitive impl := fun _ _ _ f g a => g (f a).

#[global] Instance iff_Reflexive : Reflexive iff := iff_refl.
#[global] Instance iff_Symmetric : Symmetric iff := iff_sym.
#[global] Instance iff_Transitive : Transitive iff := iff_trans.
#[global] Instance iff_equivalence : Equivalence iff := @Build_Equivalence _ _ iff_refl iff_sym iff_trans.

#[global] Instance relation_equivalence_equivalence {A} : Equivalence (@relation_equivalence A).
Proof.
  split.
  - intros R x y. apply iff_refl.
  - intros R S same x y. exact (iff_sym (same x y)).
  - intros R S T first second x y. exact (iff_trans (first x y) (second x y)).
Qed.

#[global] Instance iff_rewrite_relation : RewriteRelation iff | 2 := {}.
#[global] Instance impl_rewrite_relation : RewriteRelation impl | 3 := {}.
#[global] Instance inverse_impl_rewrite_relation : RewriteRelation (flip impl) | 3 := {}.

Lemma equivalence_rewrite_relation {A} {eqA : relation A} (eqa : Equivalence eqA) : RewriteRelation eqA.
Proof. constructor. Qed.

#[global] Hint Extern 10 (RewriteRelation ?R) =>
  not_evar R; class_apply @equivalence_rewrite_relation : typeclass_instances.
