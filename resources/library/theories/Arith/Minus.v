(** Older names for facts about subtraction. New proofs use the module [Nat]. *)

Require Export Coq.Arith.Arith_prebase.

Notation minus_diag := Nat.sub_diag (only parsing).
Notation le_minus := Nat.le_sub_l (only parsing).
Notation lt_minus := Nat.sub_lt (only parsing).
Notation minus_le_compat_r := Nat.sub_le_mono_r (only parsing).
Notation minus_le_compat_l := Nat.sub_le_mono_l (only parsing).

Lemma minus_n_O n : n = n - 0.
Proof. symmetry; apply Nat.sub_0_r. Qed.

Lemma minus_diag_reverse n : 0 = n - n.
Proof. symmetry; apply Nat.sub_diag. Qed.

Lemma minus_Sn_m n m : m <= n -> S (n - m) = S n - m.
Proof. symmetry; apply Nat.sub_succ_l; assumption. Qed.

Lemma pred_of_minus n : pred n = n - 1.
Proof. symmetry; apply Nat.sub_1_r. Qed.

Lemma minus_plus n m : n + m - n = m.
Proof. apply Nat.add_sub_eq_l; reflexivity. Qed.

Lemma le_plus_minus_r n m : n <= m -> n + (m - n) = m.
Proof. rewrite Nat.add_comm; apply Nat.sub_add. Qed.

Lemma le_plus_minus n m : n <= m -> m = n + (m - n).
Proof. symmetry; apply le_plus_minus_r; assumption. Qed.
