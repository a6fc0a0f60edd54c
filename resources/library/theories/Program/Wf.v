(** Recursion on a measure, which [Program Fixpoint] elaborates to. *)

Require Export Coq.Program.Utils.
Require Import Coq.Logic.FunctionalExtensionality.

Section Recursion.
  Variables (A : Type) (R : A -> A -> Prop).
  Hypothesis Rwf : well_founded R.
  Variables (P : A -> Type) (F_sub : forall x : A, (forall y : {y : A | R y x}, P (proj1_sig y)) -> P x).

  Fixpoint Fix_F_sub (x : A) (r : Acc R x) : P x :=
    F_sub x (fun y => Fix_F_sub (proj1_sig y) (Acc_inv r (proj2_sig y))).

  Definition Fix_sub (x : A) := Fix_F_sub x (Rwf x).

  Hypothesis F_ext : forall (x : A) (f g : forall y : {y : A | R y x}, P (proj1_sig y)),
    (forall y : {y : A | R y x}, f y = g y) -> F_sub x f = F_sub x g.

  Lemma Fix_F_inv (x : A) (r s : Acc R x) : Fix_F_sub x r = Fix_F_sub x s.
  Proof.
    revert r s. induction x as [x smaller] using (well_founded_ind Rwf). intros [r] [s].
    simpl. apply F_ext. intros [y below]. exact (smaller y below _ _).
  Qed.

  Lemma Fix_eq (x : A) : Fix_sub x = F_sub x (fun y : {y : A | R y x} => Fix_sub (proj1_sig y)).
  Proof. exact (Fix_F_inv x (Rwf x) (Acc_intro x (fun y _ => Rwf y))). Qed.

  Lemma fix_sub_eq (x : A) :
    Fix_sub x = let f_sub := F_sub in f_sub x (fun y : {y : A | R y x} => Fix_sub (proj1_sig y)).
  Proof. exact (Fix_eq x). Qed.
End Recursion.

Section Measure.
  Variables (T M : Type) (R : M -> M -> Prop).
  Hypothesis wf : well_founded R.
  Variable m : T -> M.

  Definition MR (x y : T) : Prop := R (m x) (m y).

  Definition measure_wf : well_founded MR :=
    fun a =>
      (fix descend (x : T) (access : Acc R (m x)) {struct access} : Acc MR x :=
         Acc_intro x (fun y below => descend y (Acc_inv access below))) a (wf (m a)).
End Measure.

Arguments MR [T M] R m x y.
Arguments measure_wf [T M R] wf m a.

#[global] Hint Resolve measure_wf : core.

Register Fix_sub as program.wf.fix_sub.
Register MR as program.wf.mr.

Module WfExtensionality.
  Lemma fix_sub_eq_ext [A : Type] [R : A -> A -> Prop] (Rwf : well_founded R) (P : A -> Type)
      (F_sub : forall x : A, (forall y : {y : A | R y x}, P (proj1_sig y)) -> P x) (x : A) :
    Fix_sub A R Rwf P F_sub x = F_sub x (fun y : {y : A | R y x} => Fix_sub A R Rwf P F_sub (proj1_sig y)).
  Proof. apply Fix_eq. intros z f g same. f_equal. exact (functional_extensionality_dep f g same). Qed.
End WfExtensionality.
