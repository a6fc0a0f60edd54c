(** Well-founded relations, and induction and recursion along them. *)

Require Import Coq.Init.Notations Coq.Init.Ltac Coq.Init.Logic Coq.Init.Datatypes.
Set Implicit Arguments.

Section Relation.
  Variables (A : Type) (R : A -> A -> Prop).

  (** No infinite descending chain starts at [x]. *)
  Inductive Acc (x : A) : Prop := Acc_intro : (forall y : A, R y x -> Acc y) -> Acc x.

  Definition Acc_inv (x : A) : Acc x -> forall y : A, R y x -> Acc y := fun H => let (below) := H in below.
  #[global] Arguments Acc_inv [x] _ [y] _, [x] _ y _.

  Definition well_founded := forall a : A, Acc a.

  Hypothesis Rwf : well_founded.

  Definition well_founded_induction_type (P : A -> Type) :
      (forall x : A, (forall y : A, R y x -> P y) -> P x) -> forall a : A, P a :=
    fun step a => Acc_rect P (fun x _ below => step x below) (Rwf a).

  Definition well_founded_induction (P : A -> Set) :
      (forall x : A, (forall y : A, R y x -> P y) -> P x) -> forall a : A, P a :=
    well_founded_induction_type P.

  Definition well_founded_ind (P : A -> Prop) :
      (forall x : A, (forall y : A, R y x -> P y) -> P x) -> forall a : A, P a :=
    well_founded_induction_type P.

  Variables (P : A -> Type) (F : forall x : A, (forall y : A, R y x -> P y) -> P x).

  Fixpoint Fix_F (x : A) (a : Acc x) : P x := F (fun (y : A) (h : R y x) => Fix_F (Acc_inv a h)).
  Definition Fix (x : A) := Fix_F (Rwf x).

  Lemma Fix_F_eq (x : A) (r : Acc x) : F (fun (y : A) (p : R y x) => Fix_F (Acc_inv r p)) = Fix_F r.
  Proof. case r; intros; exact eq_refl. Qed.

  Hypothesis F_ext :
    forall (x : A) (f g : forall y : A, R y x -> P y), (forall (y : A) (p : R y x), f y p = g y p) -> F f = F g.

  Lemma Fix_F_inv (x : A) (r s : Acc x) : Fix_F r = Fix_F s.
  Proof.
    revert x r s. refine (well_founded_ind _ _). intros x smaller [r] [s].
    simpl. apply F_ext. intros y below. exact (smaller y below _ _).
  Qed.

  Lemma Fix_eq (x : A) : Fix x = F (fun (y : A) (p : R y x) => Fix y).
  Proof. exact (Fix_F_inv (Rwf x) (@Acc_intro x (fun y _ => Rwf y))). Qed.
End Relation.

(** Puts [2 ^ n] constructors in front of an opaque proof, so that recursion on it computes. *)
Section Generator.
  Variables (A : Type) (R : A -> A -> Prop).

  Fixpoint Acc_intro_generator (n : nat) (wf : well_founded R) : well_founded R :=
    match n with
    | O => wf
    | S n => fun x => Acc_intro x (fun y _ => Acc_intro_generator n (Acc_intro_generator n wf) y)
    end.
End Generator.

Register Acc as core.wf.acc.
Register Acc_inv as core.wf.acc_inv.
Register well_founded as core.wf.well_founded.
