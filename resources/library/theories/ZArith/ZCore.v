(** The integers are an ordered ring, in which [nat], [N] and [positive] embed. Decision procedures rest on this. *)

Require Export Coq.Numbers.BinNums Coq.ZArith.BinIntDef.
Require Import Coq.PArith.BinPos Coq.NArith.BinNat Coq.Arith.PeanoNat Coq.Setoids.Setoid.
Require Coq.PArith.Difference.
Local Open Scope Z_scope.

Module Z.
Include BinIntDef.Z.

Infix "^" := pow : Z_scope.
Infix "/" := div : Z_scope.
Infix "mod" := modulo (at level 40, no associativity) : Z_scope.
Infix "=?" := eqb (at level 70, no associativity) : Z_scope.
Infix "<=?" := leb (at level 70, no associativity) : Z_scope.
Infix "<?" := ltb (at level 70, no associativity) : Z_scope.
Infix "<=" := le : Z_scope.
Infix "<" := lt : Z_scope.
Infix ">=" := ge : Z_scope.
Infix ">" := gt : Z_scope.

(** * The operations on differences of natural numbers *)

Local Notation "[ a , b ]" := (Difference.difference a b).
Local Ltac as_difference z :=
  let a := fresh "a" in let b := fresh "b" in destruct (Difference.onto z) as [a [b ->]].
Local Ltac with_signs := rewrite <- ?Difference.positive_is, <- ?Difference.negative_is.

Local Lemma opp_difference a b : - [a, b] = [b, a].
Proof. revert a b. apply Difference.by_sign; intros; with_signs; trivial. Qed.

Local Lemma add_difference a b c d : [a, b] + [c, d] = [(a + c)%nat, (b + d)%nat].
Proof.
  revert a b. apply Difference.by_sign; [reflexivity | intro p .. | trivial];
    revert c d; apply Difference.by_sign; intros; rewrite ?Nat.add_succ_r, ?Nat.add_0_r, ?Nat.add_0_l; trivial;
    rewrite <- ?Pos.to_nat_add; with_signs; first [reflexivity | apply Difference.pos_sub].
Qed.

Local Lemma scale_difference p a b : pos p * [a, b] = [(Pos.to_nat p * a)%nat, (Pos.to_nat p * b)%nat].
Proof.
  revert a b. apply Difference.by_sign; intros;
    rewrite ?Nat.mul_0_r, <- ?Pos.to_nat_mul; with_signs; trivial.
  rewrite !Nat.mul_succ_r, !(Nat.add_comm _ (Pos.to_nat p)), Difference.shift. assumption.
Qed.

Local Lemma sign_difference a b : ([a, b] ?= 0) = (a ?= b)%nat.
Proof. revert b; induction a; intros []; simpl; trivial. Qed.

Local Lemma of_nat_difference n : of_nat n = [n, 0%nat].
Proof. destruct n; reflexivity. Qed.

(** * Ring laws *)

Lemma add_0_l n : 0 + n = n. Proof. reflexivity. Qed.
Lemma add_0_r n : n + 0 = n. Proof. destruct n; reflexivity. Qed.
Lemma mul_0_l n : 0 * n = 0. Proof. reflexivity. Qed.
Lemma mul_0_r n : n * 0 = 0. Proof. destruct n; reflexivity. Qed.
Lemma mul_1_l n : 1 * n = n. Proof. destruct n; reflexivity. Qed.
Lemma opp_involutive n : - - n = n. Proof. destruct n; reflexivity. Qed.
Lemma mul_opp_l n m : - n * m = - (n * m). Proof. destruct n, m; reflexivity. Qed.
Lemma mul_opp_r n m : n * - m = - (n * m). Proof. destruct n, m; reflexivity. Qed.
Lemma mul_comm n m : n * m = m * n. Proof. destruct n, m; simpl; trivial; f_equal; apply Pos.mul_comm. Qed.
Lemma mul_1_r n : n * 1 = n. Proof. rewrite mul_comm. apply mul_1_l. Qed.

Lemma mul_assoc n m p : n * (m * p) = n * m * p.
Proof. destruct n, m, p; simpl; trivial; f_equal; apply Pos.mul_assoc. Qed.

Lemma add_comm n m : n + m = m + n.
Proof. destruct n, m; simpl; trivial; f_equal; apply Pos.add_comm. Qed.

Lemma add_assoc n m p : n + (m + p) = n + m + p.
Proof. as_difference n. as_difference m. as_difference p. rewrite !add_difference, !Nat.add_assoc. reflexivity. Qed.

Lemma opp_add_distr n m : - (n + m) = - n + - m.
Proof. as_difference n. as_difference m. rewrite add_difference, !opp_difference, add_difference. reflexivity. Qed.

Lemma add_opp_diag_r n : n + - n = 0.
Proof.
  as_difference n. rewrite opp_difference, add_difference, Nat.add_comm. induction (b + a)%nat; trivial.
Qed.

Lemma add_opp_diag_l n : - n + n = 0. Proof. rewrite add_comm. apply add_opp_diag_r. Qed.
Lemma sub_diag n : n - n = 0. Proof. apply add_opp_diag_r. Qed.
Lemma sub_add n m : m - n + n = m. Proof. unfold sub. rewrite <- add_assoc, add_opp_diag_l. apply add_0_r. Qed.

Lemma mul_add_distr_l n m p : n * (m + p) = n * m + n * p.
Proof.
  assert (positive : forall k, pos k * (m + p) = pos k * m + pos k * p).
  { intro k. as_difference m. as_difference p.
    rewrite add_difference, !scale_difference, add_difference, !Nat.mul_add_distr_l. reflexivity. }
  destruct n as [| k | k]; [reflexivity | apply positive |].
  change (neg k) with (- pos k). rewrite !mul_opp_l, positive. apply opp_add_distr.
Qed.

Lemma mul_add_distr_r n m p : (n + m) * p = n * p + m * p.
Proof. rewrite !(mul_comm _ p). apply mul_add_distr_l. Qed.

(** * Order *)

Lemma compare_sub n m : (n ?= m) = (n - m ?= 0).
Proof.
  destruct n as [| p | p], m as [| q | q]; trivial; cbn [sub opp add];
    change pos_sub with Pos.Signed.pos_sub; rewrite Difference.pos_sub, sign_difference, <- Pos.to_nat_compare;
    [reflexivity | symmetry; apply Pos.compare_antisym].
Qed.

Lemma compare_antisym n m : (m ?= n) = CompOpp (n ?= m).
Proof. destruct n as [| p | p], m as [| q | q]; simpl; trivial; rewrite (Pos.compare_antisym p q); reflexivity. Qed.

Lemma compare_eq_iff n m : (n ?= m) = Eq <-> n = m.
Proof.
  destruct n, m; simpl; rewrite ?CompOpp_iff; simpl; rewrite ?Pos.compare_eq_iff; split; congruence.
Qed.

Lemma compare_refl x : (x ?= x) = Eq. Proof. apply compare_eq_iff. reflexivity. Qed.

Lemma compare_spec x y : CompareSpec (x = y) (x < y) (y < x) (x ?= y).
Proof.
  unfold lt. rewrite (compare_antisym x y). generalize (compare_eq_iff x y).
  destruct (x ?= y); constructor; tauto.
Qed.

Local Ltac by_verdict x y :=
  unfold le, lt, ge, gt, leb, ltb, geb, gtb; rewrite <- ?(compare_eq_iff x y), ?(compare_antisym x y);
  destruct (x ?= y); simpl; first [constructor; congruence | intuition congruence].

Lemma leb_le n m : (n <=? m) = true <-> n <= m. Proof. by_verdict n m. Qed.
Lemma ltb_lt n m : (n <? m) = true <-> n < m. Proof. by_verdict n m. Qed.
Lemma leb_gt x y : (x <=? y) = false <-> y < x. Proof. by_verdict x y. Qed.
Lemma ltb_ge x y : (x <? y) = false <-> y <= x. Proof. by_verdict x y. Qed.
Lemma geb_leb n m : geb n m = (m <=? n). Proof. by_verdict n m. Qed.
Lemma gtb_ltb n m : gtb n m = (m <? n). Proof. by_verdict n m. Qed.
Lemma leb_spec x y : BoolSpec (x <= y) (y < x) (x <=? y). Proof. by_verdict x y. Qed.
Lemma ltb_spec x y : BoolSpec (x < y) (y <= x) (x <? y). Proof. by_verdict x y. Qed.
Lemma gt_lt_iff n m : n > m <-> m < n. Proof. by_verdict n m. Qed.
Lemma ge_le_iff n m : n >= m <-> m <= n. Proof. by_verdict n m. Qed.
Lemma lt_nge n m : n < m <-> ~ m <= n. Proof. by_verdict n m. Qed.
Lemma le_ngt n m : n <= m <-> ~ m < n. Proof. by_verdict n m. Qed.
Lemma lt_eq_cases n m : n <= m <-> n < m \/ n = m. Proof. by_verdict n m. Qed.
Lemma lt_trichotomy n m : n < m \/ n = m \/ m < n. Proof. by_verdict n m. Qed.
Lemma le_gt_cases n m : n <= m \/ m < n. Proof. by_verdict n m. Qed.
Lemma le_antisymm n m : n <= m -> m <= n -> n = m. Proof. by_verdict n m. Qed.

Lemma le_refl n : n <= n. Proof. apply lt_eq_cases. auto. Qed.

Lemma eqb_eq n m : (n =? m) = true <-> n = m.
Proof. destruct n, m; simpl; rewrite ?Pos.eqb_eq; split; congruence. Qed.

Lemma eqb_refl x : (x =? x) = true. Proof. apply eqb_eq. reflexivity. Qed.
Lemma eqb_neq x y : (x =? y) = false <-> x <> y. Proof. rewrite <- eqb_eq. symmetry. apply Bool.not_true_iff_false. Qed.
Definition eqb_spec x y : Bool.reflect (x = y) (x =? y) := Bool.iff_reflect _ _ (iff_sym (eqb_eq x y)).
Definition eq_dec (x y : Z) : {x = y} + {x <> y} := Bool.reflect_dec _ _ (eqb_spec x y).

Lemma le_0_sub n m : 0 <= m - n <-> n <= m.
Proof. unfold le. rewrite (compare_antisym m n), (compare_antisym (m - n) 0), (compare_sub m n). reflexivity. Qed.

Lemma lt_0_sub n m : 0 < m - n <-> n < m.
Proof. unfold lt. rewrite (compare_antisym m n), (compare_antisym (m - n) 0), (compare_sub m n). reflexivity. Qed.

Local Ltac by_signs := unfold le, lt; simpl; intuition congruence.

Lemma add_nonneg_nonneg n m : 0 <= n -> 0 <= m -> 0 <= n + m. Proof. destruct n, m; by_signs. Qed.
Lemma mul_nonneg_nonneg n m : 0 <= n -> 0 <= m -> 0 <= n * m. Proof. destruct n, m; by_signs. Qed.
Lemma mul_pos_pos n m : 0 < n -> 0 < m -> 0 < n * m. Proof. destruct n, m; by_signs. Qed.
Lemma square_nonneg a : 0 <= a * a. Proof. destruct a; by_signs. Qed.
Lemma mul_eq_0 n m : n * m = 0 <-> n = 0 \/ m = 0. Proof. destruct n, m; by_signs. Qed.

(** No integer lies between two neighbours. *)
Lemma le_succ_l n m : succ n <= m <-> n < m.
Proof.
  rewrite <- le_0_sub, <- lt_0_sub. unfold succ, sub. rewrite opp_add_distr, add_assoc.
  destruct (m + - n) as [| [] |]; by_signs.
Qed.

Lemma max_spec n m : n < m /\ max n m = m \/ m <= n /\ max n m = n.
Proof. unfold max, le, lt. rewrite (compare_antisym n m). destruct (n ?= m); simpl; intuition congruence. Qed.

Lemma min_spec n m : n < m /\ min n m = n \/ m <= n /\ min n m = m.
Proof. unfold min. rewrite lt_eq_cases. destruct (compare_spec n m); auto. Qed.

Lemma abs_spec n : 0 <= n /\ abs n = n \/ n < 0 /\ abs n = - n.
Proof. destruct n; [left | left | right]; by_signs. Qed.

Lemma sgn_spec n : 0 < n /\ sgn n = 1 \/ 0 = n /\ sgn n = 0 \/ n < 0 /\ sgn n = -1.
Proof. destruct n; [right; left | left | right; right]; by_signs. Qed.

(** * Embeddings *)

Lemma of_nat_nonneg n : 0 <= of_nat n. Proof. destruct n; discriminate. Qed.
Lemma of_N_nonneg n : 0 <= of_N n. Proof. destruct n; discriminate. Qed.
Lemma pos_positive p : 0 < pos p. Proof. reflexivity. Qed.

Lemma of_nat_add n m : of_nat (n + m) = of_nat n + of_nat m.
Proof. rewrite !of_nat_difference, add_difference. reflexivity. Qed.

Lemma of_nat_succ n : of_nat (S n) = succ (of_nat n).
Proof. rewrite <- Nat.add_1_r. apply of_nat_add. Qed.

Lemma of_nat_mul n m : of_nat (n * m) = of_nat n * of_nat m.
Proof.
  induction n as [| n IH]; [reflexivity |].
  rewrite Nat.mul_succ_l, of_nat_add, IH, of_nat_succ. unfold succ. rewrite mul_add_distr_r, mul_1_l. reflexivity.
Qed.

Local Lemma sub_of_nat n m : of_nat n - of_nat m = [n, m].
Proof. unfold sub. rewrite !of_nat_difference, opp_difference, add_difference, Nat.add_0_r. reflexivity. Qed.

Lemma of_nat_compare n m : (of_nat n ?= of_nat m) = (n ?= m)%nat.
Proof. rewrite compare_sub, sub_of_nat. apply sign_difference. Qed.

Lemma of_nat_to_nat_pos p : of_nat (Pos.to_nat p) = pos p.
Proof. rewrite of_nat_difference. symmetry. apply Difference.positive_is. Qed.

Lemma of_nat_to_nat z : of_nat (to_nat z) = max 0 z.
Proof. destruct z; trivial. apply of_nat_to_nat_pos. Qed.

Lemma of_nat_sub n m : of_nat (n - m) = max 0 (of_nat n - of_nat m).
Proof. rewrite <- of_nat_to_nat, sub_of_nat, <- Difference.positive_part. reflexivity. Qed.

Lemma of_nat_eq n m : n = m <-> of_nat n = of_nat m.
Proof. rewrite <- compare_eq_iff, of_nat_compare. symmetry. apply Nat.compare_eq_iff. Qed.

Lemma of_nat_le n m : (n <= m)%nat <-> of_nat n <= of_nat m.
Proof. unfold le. rewrite of_nat_compare. symmetry. apply Nat.compare_le_iff. Qed.

Lemma of_nat_lt n m : (n < m)%nat <-> of_nat n < of_nat m.
Proof. unfold lt. rewrite of_nat_compare. symmetry. apply Nat.compare_lt_iff. Qed.

(** With this, each law of [of_nat] and one of [N.to_nat] give the law of [of_N]. *)
Lemma of_N_as_nat n : of_N n = of_nat (N.to_nat n).
Proof. destruct n; [reflexivity | symmetry; apply of_nat_to_nat_pos]. Qed.
End Z.

Bind Scope Z_scope with Z.t.
Notation "- x" := (Z.opp x) : Z_scope.
Infix "+" := Z.add : Z_scope.
Infix "-" := Z.sub : Z_scope.
Infix "*" := Z.mul : Z_scope.
Infix "^" := Z.pow : Z_scope.
Infix "/" := Z.div : Z_scope.
Infix "mod" := Z.modulo (at level 40, no associativity) : Z_scope.
Infix "?=" := Z.compare (at level 70, no associativity) : Z_scope.
Infix "=?" := Z.eqb (at level 70, no associativity) : Z_scope.
Infix "<=?" := Z.leb (at level 70, no associativity) : Z_scope.
Infix "<?" := Z.ltb (at level 70, no associativity) : Z_scope.
Infix "<=" := Z.le : Z_scope.
Infix "<" := Z.lt : Z_scope.
Infix ">=" := Z.ge : Z_scope.
Infix ">" := Z.gt : Z_scope.
Infix ">=?" := Z.geb (at level 70, no associativity) : Z_scope.
Infix ">?" := Z.gtb (at level 70, no associativity) : Z_scope.
Infix "÷" := Z.quot (at level 40, left associativity) : Z_scope.
Notation "( x | y )" := (Z.divide x y) (at level 0) : Z_scope.
Notation "x <= y <= z" := (x <= y /\ y <= z) : Z_scope.
Notation "x <= y < z" := (x <= y /\ y < z) : Z_scope.
Notation "x < y <= z" := (x < y /\ y <= z) : Z_scope.
Notation "x < y < z" := (x < y /\ y < z) : Z_scope.
