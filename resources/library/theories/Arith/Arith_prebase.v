(** The hint database [arith]. *)

Require Export Coq.Arith.PeanoNat.

(** The directions and orientations that [auto] needs and [Nat] lacks. *)
Module ArithHints.
  Lemma zero_of_le n : n <= 0 -> 0 = n.
  Proof. symmetry; apply Nat.le_0_r; assumption. Qed.
  Lemma le_of_lt_succ n m : n < S m -> n <= m.
  Proof. apply le_S_n. Qed.
  Lemma lt_succ_of_le n m : n <= m -> n < S m.
  Proof. apply le_n_S. Qed.
  Lemma succ_le_of_lt n m : n < m -> S n <= m.
  Proof. trivial. Qed.
  Lemma not_lt_of_le n m : n <= m -> ~ m < n.
  Proof. apply Nat.le_ngt. Qed.
  Lemma not_le_of_lt n m : n < m -> ~ m <= n.
  Proof. apply Nat.lt_nge. Qed.
  Lemma positive_of_nonzero n : 0 <> n -> 0 < n.
  Proof. intro; apply Nat.neq_0_lt_0; auto. Qed.
  Lemma nonzero_of_positive n : 0 < n -> 0 <> n.
  Proof. apply Nat.lt_neq. Qed.
  Lemma lt_of_succs n m : S n < S m -> n < m.
  Proof. apply le_S_n. Qed.
  Lemma lt_pred_of_succ n m : S n < m -> n < pred m.
  Proof. apply Nat.lt_succ_lt_pred. Qed.
  Lemma lt_add n m p : n < m -> n < m + p.
  Proof. eauto using Nat.lt_le_trans, Nat.le_add_r. Qed.
  Lemma sub_of_add n m p : n = m + p -> p = n - m.
  Proof. symmetry; apply Nat.add_sub_eq_l; auto. Qed.
  Lemma lt_succs n m : n < m -> S n < S m.
  Proof. apply le_n_S. Qed.
  Lemma pred_lt n : 0 < n -> pred n < n.
  Proof. intro; apply Nat.lt_pred_l, Nat.neq_0_lt_0; assumption. Qed.
  Lemma not_gt_self n : ~ n > n.
  Proof. apply Nat.lt_irrefl. Qed.
  Lemma not_gt_of_le n m : n <= m -> ~ n > m.
  Proof. apply Nat.le_ngt. Qed.
  Lemma not_le_of_gt n m : n > m -> ~ n <= m.
  Proof. apply Nat.lt_nge. Qed.
  Lemma succ_le_of_gt n m : m > n -> S n <= m.
  Proof. trivial. Qed.
  Lemma succ_gt_of_le n m : n <= m -> S m > n.
  Proof. apply le_n_S. Qed.
  Lemma add_regroup n m p : n + m + p = n + (m + p).
  Proof. symmetry; apply Nat.add_assoc. Qed.
  Lemma mul_regroup n m p : n * m * p = n * (m * p).
  Proof. symmetry; apply Nat.mul_assoc. Qed.
  Lemma le_add n m p : n <= m -> n <= m + p.
  Proof. eauto using Nat.le_trans, Nat.le_add_r. Qed.
  Lemma sub_nothing n : n = n - 0.
  Proof. symmetry; apply Nat.sub_0_r. Qed.
  Lemma sub_self n : 0 = n - n.
  Proof. symmetry; apply Nat.sub_diag. Qed.
  Lemma succ_sub n m : m <= n -> S (n - m) = S n - m.
  Proof. symmetry; apply Nat.sub_succ_l; assumption. Qed.
  Lemma add_then_sub n m : n + m - n = m.
  Proof. apply Nat.add_sub_eq_l; reflexivity. Qed.
  Lemma sub_then_add n m : n <= m -> n + (m - n) = m.
  Proof. rewrite Nat.add_comm; apply Nat.sub_add. Qed.
  Lemma as_sub_then_add n m : n <= m -> m = n + (m - n).
  Proof. symmetry; apply sub_then_add; assumption. Qed.
  Lemma mul_lt_succ n m p : m < p -> S n * m < S n * p.
  Proof. apply Nat.mul_lt_mono_pos_l, Nat.lt_0_succ. Qed.

  #[global] Hint Immediate zero_of_le le_of_lt_succ lt_succ_of_le succ_le_of_lt not_lt_of_le not_le_of_lt
    positive_of_nonzero nonzero_of_positive lt_of_succs lt_pred_of_succ lt_add sub_of_add : arith.
  #[global] Hint Resolve lt_succs pred_lt not_gt_self not_gt_of_le not_le_of_gt succ_le_of_gt succ_gt_of_le
    add_regroup mul_regroup le_add sub_nothing sub_self succ_sub add_then_sub sub_then_add as_sub_then_add mul_lt_succ
    : arith.
End ArithHints.

#[global] Hint Immediate Nat.le_antisymm Nat.lt_le_incl Nat.add_comm le_S_n : arith.
#[global] Hint Resolve le_n_S Nat.le_trans Nat.le_0_l Nat.nle_succ_0 Nat.le_succ_diag_r Nat.nle_succ_diag_l
  Nat.le_pred_l Nat.lt_irrefl Nat.lt_0_succ Nat.nlt_0_r Nat.lt_succ_diag_r Nat.lt_lt_succ_r Nat.lt_trans
  Nat.lt_le_trans Nat.le_lt_trans : arith.
#[global] Hint Resolve Nat.add_assoc Nat.le_add_r Nat.le_add_l Nat.sub_lt Nat.mul_1_l Nat.mul_1_r Nat.mul_comm
  Nat.mul_assoc Nat.mul_add_distr_r Nat.mul_sub_distr_r Nat.mul_sub_distr_l Nat.mul_le_mono_l : arith.
#[global] Hint Resolve -> Nat.add_le_mono_l Nat.add_le_mono_r Nat.add_lt_mono_l Nat.add_lt_mono_r : arith.
#[global] Hint Resolve Nat.max_l Nat.max_r Nat.le_max_l Nat.le_max_r Nat.min_l Nat.min_r Nat.le_min_l Nat.le_min_r :
  arith.
#[global] Hint Constructors Nat.Even_alt Nat.Odd_alt : arith.
