(** Older names for facts about [>]. New proofs use the module [Nat]. *)

Require Export Coq.Arith.Arith_prebase.

Lemma gt_Sn_O n : S n > 0.
Proof. apply Nat.lt_0_succ. Qed.

Lemma gt_Sn_n n : S n > n.
Proof. auto. Qed.

Lemma gt_n_S n m : n > m -> S n > S m.
Proof. apply le_n_S. Qed.

Lemma gt_S_n n m : S m > S n -> m > n.
Proof. apply le_S_n. Qed.

Lemma gt_irrefl n : ~ n > n.
Proof. apply Nat.lt_irrefl. Qed.

Lemma gt_not_le n m : n > m -> ~ n <= m.
Proof. apply Nat.lt_nge. Qed.

Lemma le_not_gt n m : n <= m -> ~ n > m.
Proof. apply Nat.le_ngt. Qed.

Lemma gt_trans n m p : n > m -> m > p -> n > p.
Proof. exact (fun first second => Nat.lt_trans p m n second first). Qed.
