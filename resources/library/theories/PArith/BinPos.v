(** The theory of positive binary numbers, carried over from [nat] by [Pos.to_nat]. *)

Require Export Coq.Numbers.BinNums Coq.PArith.BinPosDef.
Require Import Coq.Arith.PeanoNat Coq.Setoids.Setoid.
Local Open Scope positive_scope.

Module Pos.
Include BinPosDef.Pos.

Infix "=?" := eqb (at level 70, no associativity) : positive_scope.
Infix "<=?" := leb (at level 70, no associativity) : positive_scope.
Infix "<?" := ltb (at level 70, no associativity) : positive_scope.
Infix "<=" := le : positive_scope.
Infix "<" := lt : positive_scope.
Infix ">=" := ge : positive_scope.
Infix ">" := gt : positive_scope.

(** * [to_nat] preserves the operations *)

Local Lemma scaling p : forall a, iter_op plus p (a + a)%nat = (iter_op plus p a + iter_op plus p a)%nat.
Proof. induction p as [p IH | p IH |]; intro a; simpl; trivial. rewrite (IH (a + a)%nat). apply Nat.add_shuffle1. Qed.

Lemma to_nat_xO p : to_nat p~0 = (to_nat p + to_nat p)%nat. Proof. exact (scaling p 1%nat). Qed.
Lemma to_nat_xI p : to_nat p~1 = S (to_nat p + to_nat p). Proof. exact (f_equal S (to_nat_xO p)). Qed.
Lemma to_nat_xH : to_nat 1 = 1%nat. Proof. reflexivity. Qed.

Local Ltac bits := rewrite ?to_nat_xI, ?to_nat_xO, ?to_nat_xH.
Local Ltac successors_out := simpl; repeat (rewrite Nat.add_succ_r; simpl); rewrite ?Nat.add_0_r.

Lemma to_nat_succ p : to_nat (succ p) = S (to_nat p).
Proof. induction p as [p IH | p IH |]; simpl; bits; rewrite ?IH; successors_out; reflexivity. Qed.

Lemma to_nat_is_succ p : exists n, to_nat p = S n.
Proof. induction p as [p _ | p [n IH] |]; bits; rewrite ?IH; simpl; eauto. Qed.

Local Lemma to_nat_sums p q :
  to_nat (p + q) = (to_nat p + to_nat q)%nat /\ to_nat (add_carry p q) = S (to_nat p + to_nat q).
Proof.
  revert q; induction p as [p IH | p IH |]; intros [q | q |]; split; cbn [add add_carry]; bits;
    rewrite ?(proj1 (IH _)), ?(proj2 (IH _)), ?to_nat_succ; successors_out;
    first [reflexivity | rewrite Nat.add_shuffle1; reflexivity].
Qed.

Lemma to_nat_add p q : to_nat (p + q) = (to_nat p + to_nat q)%nat. Proof. apply to_nat_sums. Qed.

Lemma to_nat_mul p q : to_nat (p * q) = (to_nat p * to_nat q)%nat.
Proof.
  induction p as [p IH | p IH |]; cbn [mul]; rewrite ?to_nat_add; bits; simpl;
    rewrite ?Nat.mul_add_distr_r, ?IH, ?Nat.add_0_r; reflexivity.
Qed.

Lemma succ_pred_double p : succ (pred_double p) = p~0.
Proof. induction p; simpl; congruence. Qed.

Lemma pred_double_succ p : pred_double (succ p) = p~1.
Proof. induction p; simpl; congruence. Qed.

Lemma pred_succ p : pred (succ p) = p.
Proof. destruct p; simpl; trivial using pred_double_succ. Qed.

Lemma succ_pred_or p : p = 1 \/ succ (pred p) = p.
Proof. destruct p; simpl; auto using succ_pred_double. Qed.

Lemma succ_pred p : p <> 1 -> succ (pred p) = p. Proof. generalize (succ_pred_or p). tauto. Qed.

Lemma to_nat_of_succ n : to_nat (of_succ_nat n) = S n.
Proof. induction n; simpl; [reflexivity | rewrite to_nat_succ; congruence]. Qed.

(** Appends the bits [i] and [j] to two numbers that compare as [c]. *)
Local Lemma compare_with_bits a b i j :
  (i <= 1 -> j <= 1 -> (i + (a + a) ?= j + (b + b)) = match a ?= b with Eq => i ?= j | c => c end)%nat.
Proof.
  intros i_small j_small. revert b. induction a as [| a IH]; intros [| b]; simpl; rewrite ?Nat.add_succ_r, ?Nat.add_0_r.
  - reflexivity.
  - destruct i as [| [|]]; trivial. inversion i_small as [| ? impossible]. inversion impossible.
  - destruct j as [| [|]]; trivial. inversion j_small as [| ? impossible]. inversion impossible.
  - apply IH.
Qed.

Local Lemma to_nat_compare_cont p q r :
  compare_cont r p q = match (to_nat p ?= to_nat q)%nat with Eq => r | c => c end.
Proof.
  pose proof (fun a b => compare_with_bits a b 0 0 Nat.le_0_1 Nat.le_0_1) as even_even.
  pose proof (fun a b => compare_with_bits a b 0 1 Nat.le_0_1 (le_n _)) as even_odd.
  pose proof (fun a b => compare_with_bits a b 1 0 (le_n _) Nat.le_0_1) as odd_even.
  cbn [Nat.add] in *. revert q r.
  induction p as [p IH | p IH |]; intros [q | q |] r; cbn [compare_cont]; bits; trivial.
  1, 2, 4, 5: rewrite IH, ?Nat.compare_succ, ?even_even, ?even_odd, ?odd_even;
    destruct (to_nat p ?= to_nat q)%nat; reflexivity.
  1, 2: destruct (to_nat_is_succ p) as [n ->]; successors_out; reflexivity.
  all: destruct (to_nat_is_succ q) as [n ->]; successors_out; reflexivity.
Qed.

Lemma to_nat_compare p q : (p ?= q) = (to_nat p ?= to_nat q)%nat.
Proof. unfold compare. rewrite to_nat_compare_cont. destruct (to_nat p ?= to_nat q)%nat; reflexivity. Qed.

Local Lemma compare_cont_eq p q r : compare_cont r p q = Eq -> r = Eq /\ p = q.
Proof.
  revert q r; induction p as [p IH | p IH |]; intros [q | q |] r same; simpl in same; try discriminate same; auto;
    destruct (IH _ _ same); split; congruence.
Qed.

Lemma to_nat_eq (p q : positive) : p = q <-> to_nat p = to_nat q.
Proof.
  split; [congruence |]. intro same. apply (compare_cont_eq p q Eq).
  rewrite to_nat_compare_cont, same, Nat.compare_refl. reflexivity.
Qed.

Lemma to_nat_lt x y : x < y <-> (to_nat x < to_nat y)%nat.
Proof. unfold lt. rewrite to_nat_compare. apply Nat.compare_lt_iff. Qed.

Lemma to_nat_le x y : x <= y <-> (to_nat x <= to_nat y)%nat.
Proof. unfold le. rewrite to_nat_compare. apply Nat.compare_le_iff. Qed.

Lemma to_nat_min x y : to_nat (min x y) = Nat.min (to_nat x) (to_nat y).
Proof.
  unfold min. rewrite to_nat_compare. symmetry.
  destruct (Nat.compare_spec (to_nat x) (to_nat y)); auto using Nat.min_l, Nat.min_r, Nat.lt_le_incl, Nat.eq_le_incl.
Qed.

Lemma to_nat_max x y : to_nat (max x y) = Nat.max (to_nat x) (to_nat y).
Proof.
  unfold max. rewrite to_nat_compare. symmetry.
  destruct (Nat.compare_spec (to_nat x) (to_nat y)); auto using Nat.max_l, Nat.max_r, Nat.lt_le_incl, Nat.eq_le_incl.
Qed.

(** Restates the goal in [nat], where [law] proves it. *)
Local Ltac as_in_nat law :=
  rewrite ?to_nat_eq, ?to_nat_lt, ?to_nat_le;
  repeat first [rewrite to_nat_succ | rewrite to_nat_add | rewrite to_nat_mul
    | rewrite to_nat_min | rewrite to_nat_max | rewrite to_nat_xH];
  apply law.

Lemma peano_ind (P : positive -> Prop) : P 1 -> (forall p, P p -> P (succ p)) -> forall p, P p.
Proof.
  intros one step p. destruct (to_nat_is_succ p) as [n same].
  rewrite <- to_nat_of_succ in same. apply to_nat_eq in same as ->. induction n; simpl; auto.
Qed.

Lemma iter_nat A (f : A -> A) p : forall x, iter f x p = Nat.iter (to_nat p) f x.
Proof.
  assert (sum : forall n m x, Nat.iter (n + m) f x = Nat.iter n f (Nat.iter m f x)).
  { intros n m x. induction n; simpl; congruence. }
  induction p as [p IH | p IH |]; intro x; bits; simpl; rewrite ?sum, ?IH; reflexivity.
Qed.

Lemma iter_succ p A (f : A -> A) x : iter f x (succ p) = f (iter f x p).
Proof. rewrite !iter_nat, to_nat_succ. reflexivity. Qed.

(** * Comparison *)

Lemma compare_spec (x y : positive) : CompareSpec (x = y) (x < y) (y < x) (x ?= y).
Proof.
  rewrite to_nat_compare. destruct (Nat.compare_spec (to_nat x) (to_nat y)); constructor;
    [apply to_nat_eq | apply to_nat_lt ..]; assumption.
Qed.

Lemma compare_antisym x y : (y ?= x) = CompOpp (x ?= y).
Proof. rewrite !to_nat_compare. apply Nat.compare_antisym. Qed.

Lemma compare_eq_iff n m : (n ?= m) = Eq <-> n = m.
Proof. rewrite to_nat_compare, to_nat_eq. apply Nat.compare_eq_iff. Qed.

Lemma compare_refl x : (x ?= x) = Eq. Proof. apply compare_eq_iff. reflexivity. Qed.

Local Ltac by_verdict x y :=
  unfold le, lt, ge, gt, leb, ltb; rewrite ?(compare_antisym x y); destruct (x ?= y); simpl;
  first [constructor; congruence | intuition congruence].

Lemma leb_le n m : (n <=? m) = true <-> n <= m. Proof. by_verdict n m. Qed.
Lemma ltb_lt n m : (n <? m) = true <-> n < m. Proof. by_verdict n m. Qed.
Lemma leb_gt x y : (x <=? y) = false <-> y < x. Proof. by_verdict x y. Qed.
Lemma ltb_ge x y : (x <? y) = false <-> y <= x. Proof. by_verdict x y. Qed.
Lemma leb_antisym x y : (y <=? x) = negb (x <? y). Proof. by_verdict x y. Qed.
Lemma ltb_antisym x y : (y <? x) = negb (x <=? y). Proof. by_verdict x y. Qed.
Lemma leb_spec x y : BoolSpec (x <= y) (y < x) (x <=? y). Proof. by_verdict x y. Qed.
Lemma ltb_spec x y : BoolSpec (x < y) (y <= x) (x <? y). Proof. by_verdict x y. Qed.
Lemma gt_lt_iff n m : n > m <-> m < n. Proof. by_verdict n m. Qed.
Lemma ge_le_iff n m : n >= m <-> m <= n. Proof. by_verdict n m. Qed.
Lemma lt_nle p q : p < q <-> ~ q <= p. Proof. by_verdict p q. Qed.
Lemma le_nlt p q : p <= q <-> ~ q < p. Proof. by_verdict p q. Qed.

Lemma eqb_eq p q : (p =? q) = true <-> p = q.
Proof.
  revert q; induction p as [p IH | p IH |]; intros [q | q |]; simpl; rewrite ?IH; split; congruence.
Qed.

Lemma eqb_refl x : (x =? x) = true. Proof. apply eqb_eq. reflexivity. Qed.
Lemma eqb_neq x y : (x =? y) = false <-> x <> y. Proof. rewrite <- eqb_eq. symmetry. apply Bool.not_true_iff_false. Qed.
Definition eqb_spec x y : Bool.reflect (x = y) (x =? y) := Bool.iff_reflect _ _ (iff_sym (eqb_eq x y)).
Definition eq_dec (x y : positive) : {x = y} + {x <> y} := Bool.reflect_dec _ _ (eqb_spec x y).

(** * Arithmetic *)

Lemma succ_inj n m : succ n = succ m -> n = m. Proof. as_in_nat Nat.succ_inj. Qed.
Lemma add_1_l n : 1 + n = succ n. Proof. as_in_nat Nat.add_1_l. Qed.
Lemma add_1_r n : n + 1 = succ n. Proof. as_in_nat Nat.add_1_r. Qed.
Lemma add_succ_l n m : succ n + m = succ (n + m). Proof. as_in_nat Nat.add_succ_l. Qed.
Lemma add_succ_r n m : n + succ m = succ (n + m). Proof. as_in_nat Nat.add_succ_r. Qed.
Lemma add_comm n m : n + m = m + n. Proof. as_in_nat Nat.add_comm. Qed.
Lemma add_assoc n m p : n + (m + p) = n + m + p. Proof. as_in_nat Nat.add_assoc. Qed.
Lemma add_cancel_l n m p : p + n = p + m <-> n = m. Proof. as_in_nat Nat.add_cancel_l. Qed.
Lemma add_cancel_r n m p : n + p = m + p <-> n = m. Proof. as_in_nat Nat.add_cancel_r. Qed.
Lemma mul_1_l n : 1 * n = n. Proof. as_in_nat Nat.mul_1_l. Qed.
Lemma mul_1_r n : n * 1 = n. Proof. as_in_nat Nat.mul_1_r. Qed.
Lemma mul_comm n m : n * m = m * n. Proof. as_in_nat Nat.mul_comm. Qed.
Lemma mul_assoc n m p : n * (m * p) = n * m * p. Proof. as_in_nat Nat.mul_assoc. Qed.
Lemma mul_add_distr_l n m p : n * (m + p) = n * m + n * p. Proof. as_in_nat Nat.mul_add_distr_l. Qed.
Lemma mul_add_distr_r n m p : (n + m) * p = n * p + m * p. Proof. as_in_nat Nat.mul_add_distr_r. Qed.

(** * Order *)

Lemma le_refl n : n <= n. Proof. as_in_nat Nat.le_refl. Qed.
Lemma lt_irrefl n : ~ n < n. Proof. as_in_nat Nat.lt_irrefl. Qed.
Lemma le_trans n m p : n <= m -> m <= p -> n <= p. Proof. as_in_nat Nat.le_trans. Qed.
Lemma lt_trans n m p : n < m -> m < p -> n < p. Proof. as_in_nat Nat.lt_trans. Qed.
Lemma le_lt_trans n m p : n <= m -> m < p -> n < p. Proof. as_in_nat Nat.le_lt_trans. Qed.
Lemma lt_le_trans n m p : n < m -> m <= p -> n < p. Proof. as_in_nat Nat.lt_le_trans. Qed.
Lemma lt_le_incl n m : n < m -> n <= m. Proof. as_in_nat Nat.lt_le_incl. Qed.
Lemma lt_eq_cases n m : n <= m <-> n < m \/ n = m. Proof. as_in_nat Nat.lt_eq_cases. Qed.
Lemma lt_total n m : n < m \/ n = m \/ m < n. Proof. as_in_nat Nat.lt_total. Qed.
Lemma le_gt_cases n m : n <= m \/ m < n. Proof. as_in_nat Nat.le_gt_cases. Qed.
Lemma lt_succ_diag_r n : n < succ n. Proof. as_in_nat Nat.lt_succ_diag_r. Qed.
Lemma lt_succ_r n m : n < succ m <-> n <= m. Proof. as_in_nat Nat.lt_succ_r. Qed.
Lemma le_succ_l n m : succ n <= m <-> n < m. Proof. as_in_nat Nat.le_succ_l. Qed.
Lemma add_le_mono n m p q : n <= m -> p <= q -> n + p <= m + q. Proof. as_in_nat Nat.add_le_mono. Qed.
Lemma add_lt_mono n m p q : n < m -> p < q -> n + p < m + q. Proof. as_in_nat Nat.add_lt_mono. Qed.
Lemma le_max_l n m : n <= max n m. Proof. as_in_nat Nat.le_max_l. Qed.
Lemma le_max_r n m : m <= max n m. Proof. as_in_nat Nat.le_max_r. Qed.
Lemma le_min_l n m : min n m <= n. Proof. as_in_nat Nat.le_min_l. Qed.
Lemma le_min_r n m : min n m <= m. Proof. as_in_nat Nat.le_min_r. Qed.
Lemma max_l n m : m <= n -> max n m = n. Proof. as_in_nat Nat.max_l. Qed.
Lemma max_r n m : n <= m -> max n m = m. Proof. as_in_nat Nat.max_r. Qed.
Lemma min_l n m : n <= m -> min n m = n. Proof. as_in_nat Nat.min_l. Qed.
Lemma min_r n m : m <= n -> min n m = m. Proof. as_in_nat Nat.min_r. Qed.
Lemma max_comm n m : max n m = max m n. Proof. as_in_nat Nat.max_comm. Qed.
Lemma min_comm n m : min n m = min m n. Proof. as_in_nat Nat.min_comm. Qed.

Lemma le_1_l p : 1 <= p. Proof. destruct p; discriminate. Qed.
End Pos.

Bind Scope positive_scope with Pos.t.
Infix "+" := Pos.add : positive_scope.
Infix "-" := Pos.sub : positive_scope.
Infix "*" := Pos.mul : positive_scope.
Infix "^" := Pos.pow : positive_scope.
Infix "?=" := Pos.compare (at level 70, no associativity) : positive_scope.
Infix "=?" := Pos.eqb (at level 70, no associativity) : positive_scope.
Infix "<=?" := Pos.leb (at level 70, no associativity) : positive_scope.
Infix "<?" := Pos.ltb (at level 70, no associativity) : positive_scope.
Infix "<=" := Pos.le : positive_scope.
Infix "<" := Pos.lt : positive_scope.
Infix ">=" := Pos.ge : positive_scope.
Infix ">" := Pos.gt : positive_scope.
Notation "x <= y <= z" := (x <= y /\ y <= z) : positive_scope.
Notation "x <= y < z" := (x <= y /\ y < z) : positive_scope.
Notation "x < y <= z" := (x < y /\ y <= z) : positive_scope.
Notation "x < y < z" := (x < y /\ y < z) : positive_scope.

Notation nat_of_P := Pos.to_nat (only parsing).
Notation P_of_succ_nat := Pos.of_succ_nat (only parsing).
