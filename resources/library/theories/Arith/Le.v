(** Older names for facts about [<=]. New proofs use the module [Nat]. *)

Require Export Coq.Arith.Arith_prebase.

Notation le_refl := Nat.le_refl (only parsing).
Notation le_trans := Nat.le_trans (only parsing).
Notation le_antisym := Nat.le_antisymm (only parsing).
Notation le_0_n := Nat.le_0_l (only parsing).
Notation le_O_n := Nat.le_0_l (only parsing).
Notation le_Sn_0 := Nat.nle_succ_0 (only parsing).
Notation le_Sn_O := Nat.nle_succ_0 (only parsing).
Notation le_n_S := Peano.le_n_S (only parsing).
Notation le_S_n := Peano.le_S_n (only parsing).
Notation le_n_Sn := Nat.le_succ_diag_r (only parsing).
Notation le_Sn_n := Nat.nle_succ_diag_l (only parsing).
Notation le_Sn_le := Nat.lt_le_incl (only parsing).
Notation le_pred_n := Nat.le_pred_l (only parsing).
Notation le_pred := Nat.pred_le_mono (only parsing).

Lemma le_n_0_eq n : n <= 0 -> 0 = n.
Proof. symmetry; apply Nat.le_0_r; assumption. Qed.
