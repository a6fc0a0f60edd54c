(** Decision procedures for the order on [nat]. They compute. *)

Require Import Coq.Arith.PeanoNat Coq.Logic.Decidable.

Definition zerop n : {n = 0} + {0 < n} :=
  match n with 0 => left eq_refl | S k => right (Nat.lt_0_succ k) end.

Fixpoint le_lt_dec n m : {n <= m} + {m < n} :=
  match n, m with
  | 0, _ => left (le_0_n m)
  | S k, 0 => right (Nat.lt_0_succ k)
  | S k, S l => match le_lt_dec k l with left H => left (le_n_S _ _ H) | right H => right (le_n_S _ _ H) end
  end.

Definition le_gt_dec n m : {n <= m} + {n > m} := le_lt_dec n m.
Definition le_le_S_dec n m : {n <= m} + {S m <= n} := le_lt_dec n m.

Definition le_ge_dec n m : {n <= m} + {n >= m} :=
  match le_lt_dec n m with left H => left H | right H => right (Nat.lt_le_incl m n H) end.

Definition le_dec n m : {n <= m} + {~ n <= m} :=
  match le_gt_dec n m with left H => left H | right H => right (proj1 (Nat.lt_nge m n) H) end.

Definition lt_dec n m : {n < m} + {~ n < m} := le_dec (S n) m.
Definition gt_dec n m : {n > m} + {~ n > m} := lt_dec m n.
Definition ge_dec n m : {n >= m} + {~ n >= m} := le_dec m n.

Definition le_lt_eq_dec n m : n <= m -> {n < m} + {n = m} :=
  fun H => match le_lt_dec m n with left back => right (Nat.le_antisymm n m H back) | right below => left below end.

Definition lt_eq_lt_dec n m : {n < m} + {n = m} + {m < n} :=
  match le_lt_dec n m with left H => inleft (le_lt_eq_dec n m H) | right H => inright H end.

Definition gt_eq_gt_dec n m : {m > n} + {n = m} + {n > m} := lt_eq_lt_dec n m.

Lemma dec_le n m : decidable (n <= m). Proof. red. destruct (le_dec n m); auto. Qed.
Lemma dec_lt n m : decidable (n < m). Proof. apply dec_le. Qed.

Lemma not_eq n m : n <> m -> n < m \/ m < n. Proof. apply Nat.lt_gt_cases. Qed.
Lemma not_le n m : ~ n <= m -> n > m. Proof. apply Nat.nle_gt. Qed.
Lemma not_lt n m : ~ n < m -> n >= m. Proof. apply Nat.nlt_ge. Qed.
Lemma not_ge n m : ~ n >= m -> n < m. Proof. apply not_le. Qed.
Lemma not_gt n m : ~ n > m -> n <= m. Proof. apply not_lt. Qed.

Lemma nat_compare_eq n m : (n ?= m) = Eq -> n = m. Proof. apply Nat.compare_eq. Qed.
Lemma nat_compare_lt n m : n < m <-> (n ?= m) = Lt. Proof. apply iff_sym, Nat.compare_lt_iff. Qed.
Lemma nat_compare_gt n m : n > m <-> (n ?= m) = Gt. Proof. apply iff_sym, Nat.compare_gt_iff. Qed.
Lemma nat_compare_le n m : n <= m <-> (n ?= m) <> Gt. Proof. apply iff_sym, Nat.compare_le_iff. Qed.

Notation leb := Nat.leb (only parsing).
Notation leb_iff := Nat.leb_le (only parsing).

Lemma leb_iff_conv m n : (n <=? m) = false <-> m < n. Proof. apply Nat.leb_gt. Qed.
Lemma leb_correct m n : m <= n -> (m <=? n) = true. Proof. apply leb_iff. Qed.
Lemma leb_complete m n : (m <=? n) = true -> m <= n. Proof. apply leb_iff. Qed.
Lemma leb_correct_conv m n : m < n -> (n <=? m) = false. Proof. apply leb_iff_conv. Qed.
Lemma leb_complete_conv m n : (n <=? m) = false -> m < n. Proof. apply leb_iff_conv. Qed.
