(** Equality on [nat] as a recursive proposition, and the older names for the Boolean test. *)

Require Import Coq.Arith.PeanoNat.

Fixpoint eq_nat (n m : nat) : Prop :=
  match n with
  | 0 => match m with 0 => True | S _ => False end
  | S n1 => match m with 0 => False | S m1 => eq_nat n1 m1 end
  end.

Lemma eq_nat_refl n : eq_nat n n. Proof. induction n; simpl; trivial. Qed.
Lemma eq_eq_nat n m : n = m -> eq_nat n m. Proof. intros []. apply eq_nat_refl. Qed.
Lemma eq_nat_eq n m : eq_nat n m -> n = m. Proof. revert m; induction n; intros []; simpl; auto; contradiction. Qed.
Lemma eq_nat_is_eq n m : eq_nat n m <-> n = m. Proof. exact (conj (eq_nat_eq n m) (eq_eq_nat n m)). Qed.

Notation beq_nat := Nat.eqb (only parsing).
Notation beq_nat_true_iff := Nat.eqb_eq (only parsing).
Notation beq_nat_false_iff := Nat.eqb_neq (only parsing).

Lemma beq_nat_refl n : true = (n =? n). Proof. symmetry. apply Nat.eqb_refl. Qed.
Lemma beq_nat_true n m : (n =? m) = true -> n = m. Proof. apply Nat.eqb_eq. Qed.
Lemma beq_nat_false n m : (n =? m) = false -> n <> m. Proof. apply Nat.eqb_neq. Qed.
Lemma beq_nat_eq n m : true = (n =? m) -> n = m. Proof. auto using beq_nat_true. Qed.
