(** Older names for facts about multiplication. New proofs use the module [Nat]. *)

Require Export Coq.Arith.Le Coq.Arith.Lt Coq.Arith.Plus Coq.Arith.Minus.

Notation mult_0_l := Nat.mul_0_l (only parsing).
Notation mult_0_r := Nat.mul_0_r (only parsing).
Notation mult_1_l := Nat.mul_1_l (only parsing).
Notation mult_1_r := Nat.mul_1_r (only parsing).
Notation mult_comm := Nat.mul_comm (only parsing).
Notation mult_assoc := Nat.mul_assoc (only parsing).
Notation mult_plus_distr_l := Nat.mul_add_distr_l (only parsing).
Notation mult_plus_distr_r := Nat.mul_add_distr_r (only parsing).
Notation mult_minus_distr_l := Nat.mul_sub_distr_l (only parsing).
Notation mult_minus_distr_r := Nat.mul_sub_distr_r (only parsing).
Notation mult_succ_l := Nat.mul_succ_l (only parsing).
Notation mult_succ_r := Nat.mul_succ_r (only parsing).
Notation mult_le_compat := Nat.mul_le_mono (only parsing).
Notation mult_le_compat_l := Nat.mul_le_mono_l (only parsing).
Notation mult_le_compat_r := Nat.mul_le_mono_r (only parsing).

Lemma mult_assoc_reverse n m p : n * m * p = n * (m * p).
Proof. symmetry; apply Nat.mul_assoc. Qed.

Lemma mult_is_O n m : n * m = 0 -> n = 0 \/ m = 0.
Proof. apply Nat.eq_mul_0. Qed.
