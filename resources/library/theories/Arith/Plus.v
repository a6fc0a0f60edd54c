(** Older names for facts about addition. New proofs use the module [Nat]. *)

Require Export Coq.Arith.Arith_prebase.

Notation plus_0_l := Nat.add_0_l (only parsing).
Notation plus_0_r := Nat.add_0_r (only parsing).
Notation plus_comm := Nat.add_comm (only parsing).
Notation plus_assoc := Nat.add_assoc (only parsing).
Notation plus_permute := Nat.add_shuffle3 (only parsing).
Notation plus_Snm_nSm := Nat.add_succ_comm (only parsing).
Notation plus_le_compat := Nat.add_le_mono (only parsing).
Notation plus_lt_compat := Nat.add_lt_mono (only parsing).
Notation plus_le_lt_compat := Nat.add_le_lt_mono (only parsing).
Notation plus_lt_le_compat := Nat.add_lt_le_mono (only parsing).
Notation le_plus_l := Nat.le_add_r (only parsing).

Lemma plus_assoc_reverse n m p : n + m + p = n + (m + p).
Proof. symmetry; apply Nat.add_assoc. Qed.

Lemma plus_reg_l n m p : p + n = p + m -> n = m.
Proof. apply Nat.add_cancel_l. Qed.

Lemma plus_le_reg_l n m p : p + n <= p + m -> n <= m.
Proof. apply Nat.add_le_mono_l. Qed.

Lemma plus_lt_reg_l n m p : p + n < p + m -> n < m.
Proof. apply Nat.add_lt_mono_l. Qed.

Lemma plus_le_compat_l n m p : n <= m -> p + n <= p + m.
Proof. apply Nat.add_le_mono_l. Qed.

Lemma plus_le_compat_r n m p : n <= m -> n + p <= m + p.
Proof. apply Nat.add_le_mono_r. Qed.

Lemma plus_lt_compat_l n m p : n < m -> p + n < p + m.
Proof. apply Nat.add_lt_mono_l. Qed.

Lemma plus_lt_compat_r n m p : n < m -> n + p < m + p.
Proof. apply Nat.add_lt_mono_r. Qed.

Lemma le_plus_r n m : m <= n + m.
Proof. apply Nat.le_add_l. Qed.

Lemma le_plus_trans n m p : n <= m -> n <= m + p.
Proof. eauto using Nat.le_trans, Nat.le_add_r. Qed.

Lemma plus_is_O n m : n + m = 0 -> n = 0 /\ m = 0.
Proof. apply Nat.eq_add_0. Qed.
