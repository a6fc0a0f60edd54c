(** Older names for facts about [<]. New proofs use the module [Nat]. *)

Require Export Coq.Arith.Arith_prebase.

Notation lt_irrefl := Nat.lt_irrefl (only parsing).
Notation lt_asym := Nat.lt_asymm (only parsing).
Notation lt_0_Sn := Nat.lt_0_succ (only parsing).
Notation lt_O_Sn := Nat.lt_0_succ (only parsing).
Notation lt_n_0 := Nat.nlt_0_r (only parsing).
Notation lt_n_O := Nat.nlt_0_r (only parsing).
Notation lt_n_Sn := Nat.lt_succ_diag_r (only parsing).
Notation lt_S := Nat.lt_lt_succ_r (only parsing).
Notation lt_trans := Nat.lt_trans (only parsing).
Notation lt_le_trans := Nat.lt_le_trans (only parsing).
Notation le_lt_trans := Nat.le_lt_trans (only parsing).
Notation lt_le_weak := Nat.lt_le_incl (only parsing).
Notation le_or_lt := Nat.le_gt_cases (only parsing).
Notation le_lt_or_eq_iff := Nat.lt_eq_cases (only parsing).

Lemma lt_le_S n m : n < m -> S n <= m.
Proof. trivial. Qed.

Lemma lt_n_Sm_le n m : n < S m -> n <= m.
Proof. apply le_S_n. Qed.

Lemma le_lt_n_Sm n m : n <= m -> n < S m.
Proof. apply le_n_S. Qed.

Lemma lt_n_S n m : n < m -> S n < S m.
Proof. apply le_n_S. Qed.

Lemma lt_S_n n m : S n < S m -> n < m.
Proof. apply le_S_n. Qed.

Lemma le_not_lt n m : n <= m -> ~ m < n.
Proof. apply Nat.le_ngt. Qed.

Lemma lt_not_le n m : n < m -> ~ m <= n.
Proof. apply Nat.lt_nge. Qed.

Lemma neq_0_lt n : 0 <> n -> 0 < n.
Proof. intro; apply Nat.neq_0_lt_0; auto. Qed.

Lemma lt_0_neq n : 0 < n -> 0 <> n.
Proof. apply Nat.lt_neq. Qed.

Lemma le_lt_or_eq n m : n <= m -> n < m \/ n = m.
Proof. apply Nat.lt_eq_cases. Qed.

Lemma nat_total_order n m : n <> m -> n < m \/ m < n.
Proof. apply Nat.lt_gt_cases. Qed.
