(** The conversions between [Z], [N] and [nat]. *)

Require Import Coq.NArith.BinNat Coq.ZArith.BinInt Coq.micromega.LiaCore.
Local Open Scope Z_scope.

Module Nat2Z.
Lemma id n : Z.to_nat (Z.of_nat n) = n. Proof. lia. Qed.
Lemma is_nonneg n : 0 <= Z.of_nat n. Proof. lia. Qed.
Lemma inj n m : Z.of_nat n = Z.of_nat m -> n = m. Proof. lia. Qed.
Lemma inj_iff n m : Z.of_nat n = Z.of_nat m <-> n = m. Proof. lia. Qed.
Lemma inj_0 : Z.of_nat 0 = 0. Proof. lia. Qed.
Lemma inj_succ n : Z.of_nat (S n) = Z.succ (Z.of_nat n). Proof. lia. Qed.
Lemma inj_add n m : Z.of_nat (n + m) = Z.of_nat n + Z.of_nat m. Proof. lia. Qed.
Lemma inj_mul n m : Z.of_nat (n * m) = Z.of_nat n * Z.of_nat m. Proof. lia. Qed.
Lemma inj_sub n m : (m <= n)%nat -> Z.of_nat (n - m) = Z.of_nat n - Z.of_nat m. Proof. lia. Qed.
Lemma inj_le n m : (n <= m)%nat <-> Z.of_nat n <= Z.of_nat m. Proof. lia. Qed.
Lemma inj_lt n m : (n < m)%nat <-> Z.of_nat n < Z.of_nat m. Proof. lia. Qed.
End Nat2Z.

Module Z2Nat.
Lemma id n : 0 <= n -> Z.of_nat (Z.to_nat n) = n. Proof. lia. Qed.
Lemma inj n m : 0 <= n -> 0 <= m -> Z.to_nat n = Z.to_nat m -> n = m. Proof. lia. Qed.
Lemma inj_succ n : 0 <= n -> Z.to_nat (Z.succ n) = S (Z.to_nat n). Proof. lia. Qed.
Lemma inj_add n m : 0 <= n -> 0 <= m -> Z.to_nat (n + m) = (Z.to_nat n + Z.to_nat m)%nat. Proof. lia. Qed.
Lemma inj_le n m : 0 <= n -> 0 <= m -> (n <= m <-> (Z.to_nat n <= Z.to_nat m)%nat). Proof. lia. Qed.
Lemma inj_lt n m : 0 <= n -> 0 <= m -> (n < m <-> (Z.to_nat n < Z.to_nat m)%nat). Proof. lia. Qed.
End Z2Nat.

Module N2Z.
Lemma id n : Z.to_N (Z.of_N n) = n. Proof. lia. Qed.
Lemma is_nonneg n : 0 <= Z.of_N n. Proof. lia. Qed.
Lemma inj n m : Z.of_N n = Z.of_N m -> n = m. Proof. lia. Qed.
Lemma inj_iff n m : Z.of_N n = Z.of_N m <-> n = m. Proof. lia. Qed.
Lemma inj_0 : Z.of_N 0 = 0. Proof. lia. Qed.
Lemma inj_succ n : Z.of_N (N.succ n) = Z.succ (Z.of_N n). Proof. lia. Qed.
Lemma inj_add n m : Z.of_N (n + m) = Z.of_N n + Z.of_N m. Proof. lia. Qed.
Lemma inj_mul n m : Z.of_N (n * m) = Z.of_N n * Z.of_N m. Proof. lia. Qed.
Lemma inj_sub n m : (m <= n)%N -> Z.of_N (n - m) = Z.of_N n - Z.of_N m. Proof. lia. Qed.
Lemma inj_le n m : (n <= m)%N <-> Z.of_N n <= Z.of_N m. Proof. lia. Qed.
Lemma inj_lt n m : (n < m)%N <-> Z.of_N n < Z.of_N m. Proof. lia. Qed.
End N2Z.

Module Z2N.
Lemma id n : 0 <= n -> Z.of_N (Z.to_N n) = n. Proof. lia. Qed.
Lemma inj n m : 0 <= n -> 0 <= m -> Z.to_N n = Z.to_N m -> n = m. Proof. lia. Qed.
Lemma inj_succ n : 0 <= n -> Z.to_N (Z.succ n) = N.succ (Z.to_N n). Proof. lia. Qed.
Lemma inj_add n m : 0 <= n -> 0 <= m -> Z.to_N (n + m) = (Z.to_N n + Z.to_N m)%N. Proof. lia. Qed.
Lemma inj_le n m : 0 <= n -> 0 <= m -> (n <= m <-> (Z.to_N n <= Z.to_N m)%N). Proof. lia. Qed.
Lemma inj_lt n m : 0 <= n -> 0 <= m -> (n < m <-> (Z.to_N n < Z.to_N m)%N). Proof. lia. Qed.
End Z2N.
