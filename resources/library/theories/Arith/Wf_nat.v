(** The order on [nat] is well founded, and so is any order that a measure gives. The proofs compute. *)

Require Import Coq.Arith.PeanoNat.

Section Measured.
  Variables (A : Type) (f : A -> nat).

  Definition ltof (a b : A) := f a < f b.
  Definition gtof (a b : A) := f b > f a.

  Definition well_founded_lt_compat (R : A -> A -> Prop) : (forall x y : A, R x y -> f x < f y) -> well_founded R.
  Proof.
    intros decreases a. generalize (le_n (f a)). generalize (f a) at 2. intro fuel. revert a.
    induction fuel as [| fuel smaller]; intros a enough; constructor; intros b below;
      pose proof (Nat.lt_le_trans _ _ _ (decreases b a below) enough) as bound.
    - case (Nat.nlt_0_r _ bound).
    - exact (smaller b (le_S_n _ _ bound)).
  Defined.

  Definition well_founded_ltof : well_founded ltof := well_founded_lt_compat ltof (fun _ _ below => below).
  Definition well_founded_gtof : well_founded gtof := well_founded_ltof.

  Definition induction_ltof1 (P : A -> Type) :
      (forall x : A, (forall y : A, ltof y x -> P y) -> P x) -> forall a : A, P a :=
    well_founded_induction_type well_founded_ltof P.
End Measured.

Definition lt_wf : well_founded lt := well_founded_ltof nat (fun m => m).

Definition lt_wf_rect n (P : nat -> Type) : (forall n, (forall m, m < n -> P m) -> P n) -> P n :=
  fun step => well_founded_induction_type lt_wf P step n.

Definition lt_wf_rec n (P : nat -> Set) : (forall n, (forall m, m < n -> P m) -> P n) -> P n := lt_wf_rect n P.

Lemma lt_wf_ind n (P : nat -> Prop) : (forall n, (forall m, m < n -> P m) -> P n) -> P n.
Proof. exact (lt_wf_rect n P). Qed.

#[global] Hint Resolve lt_wf well_founded_lt_compat : arith.
