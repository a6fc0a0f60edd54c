(** The theory of binary natural numbers, carried over from [nat] by [N.to_nat]. *)

Require Export Coq.Numbers.BinNums Coq.NArith.BinNatDef.
Require Import Coq.PArith.BinPos Coq.Arith.PeanoNat Coq.Setoids.Setoid.
Require Coq.PArith.Difference Coq.Arith.Wf_nat.
Local Open Scope N_scope.

Module N.
Include BinNatDef.N.

Infix "/" := div : N_scope.
Infix "mod" := modulo (at level 40, no associativity) : N_scope.
Infix "=?" := eqb (at level 70, no associativity) : N_scope.
Infix "<=?" := leb (at level 70, no associativity) : N_scope.
Infix "<?" := ltb (at level 70, no associativity) : N_scope.
Infix "<=" := le : N_scope.
Infix "<" := lt : N_scope.
Infix ">=" := ge : N_scope.
Infix ">" := gt : N_scope.

(** * [to_nat] preserves the operations *)

Lemma to_nat_of_nat n : to_nat (of_nat n) = n. Proof. destruct n; [reflexivity | apply Pos.to_nat_of_succ]. Qed.
Lemma to_nat_succ a : to_nat (succ a) = S (to_nat a). Proof. destruct a; [reflexivity | apply Pos.to_nat_succ]. Qed.

Lemma to_nat_double a : to_nat (double a) = (to_nat a + to_nat a)%nat.
Proof. destruct a; [reflexivity | apply Pos.to_nat_xO]. Qed.

Lemma to_nat_succ_double a : to_nat (succ_double a) = S (to_nat a + to_nat a).
Proof. destruct a; [reflexivity | apply Pos.to_nat_xI]. Qed.

Lemma to_nat_add a b : to_nat (a + b) = (to_nat a + to_nat b)%nat.
Proof. destruct a, b; simpl; auto using Pos.to_nat_add. Qed.

Lemma to_nat_mul a b : to_nat (a * b) = (to_nat a * to_nat b)%nat.
Proof. destruct a, b; simpl; auto using Pos.to_nat_mul. Qed.

Lemma to_nat_sub a b : to_nat (a - b) = (to_nat a - to_nat b)%nat.
Proof.
  destruct a as [| p], b as [| q]; simpl; rewrite ?Nat.sub_0_r; trivial.
  rewrite <- Difference.positive_part, <- Difference.pos_sub. destruct (Pos.Signed.pos_sub p q); reflexivity.
Qed.

Lemma pred_succ n : pred (succ n) = n.
Proof. destruct n as [| [p | p |]]; simpl; rewrite ?Pos.pred_double_succ; reflexivity. Qed.

Lemma to_nat_compare a b : (a ?= b) = (to_nat a ?= to_nat b)%nat.
Proof.
  destruct a as [| p], b as [| q]; simpl; trivial using Pos.to_nat_compare;
    [destruct (Pos.to_nat_is_succ q) as [n ->] | destruct (Pos.to_nat_is_succ p) as [n ->]]; reflexivity.
Qed.

Lemma to_nat_eq (a b : N) : a = b <-> to_nat a = to_nat b.
Proof.
  split; [congruence |]. intro same. generalize (to_nat_compare a b). rewrite same, Nat.compare_refl.
  destruct a, b; try discriminate; trivial. intros _. f_equal. apply Pos.to_nat_eq, same.
Qed.

Lemma of_nat_to_nat a : of_nat (to_nat a) = a. Proof. apply to_nat_eq, to_nat_of_nat. Qed.

Lemma peano_ind (P : N -> Prop) : P 0 -> (forall n, P n -> P (succ n)) -> forall n, P n.
Proof. intros zero step [| p]; [exact zero |]. induction p using Pos.peano_ind; [apply (step 0) | apply (step (pos p))]; trivial. Qed.

Lemma to_nat_pred a : to_nat (pred a) = Nat.pred (to_nat a).
Proof. induction a using peano_ind; [| rewrite pred_succ, to_nat_succ]; reflexivity. Qed.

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

(** * Comparison *)

Lemma compare_spec (x y : N) : CompareSpec (x = y) (x < y) (y < x) (x ?= y).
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
Lemma lt_nge n m : n < m <-> ~ m <= n. Proof. by_verdict n m. Qed.
Lemma le_ngt n m : n <= m <-> ~ m < n. Proof. by_verdict n m. Qed.

Lemma eqb_eq n m : (n =? m) = true <-> n = m.
Proof. destruct n, m; simpl; rewrite ?Pos.eqb_eq; split; congruence. Qed.

Lemma eqb_refl x : (x =? x) = true. Proof. apply eqb_eq. reflexivity. Qed.
Lemma eqb_neq x y : (x =? y) = false <-> x <> y. Proof. rewrite <- eqb_eq. symmetry. apply Bool.not_true_iff_false. Qed.
Definition eqb_spec x y : Bool.reflect (x = y) (x =? y) := Bool.iff_reflect _ _ (iff_sym (eqb_eq x y)).
Definition eq_dec (x y : N) : {x = y} + {x <> y} := Bool.reflect_dec _ _ (eqb_spec x y).

(** * Division *)

Local Definition divides_as (a : nat) (b : N) (result : N * N) :=
  (to_nat (snd result) < to_nat b /\ a = to_nat b * to_nat (fst result) + to_nat (snd result))%nat.

Local Lemma division_step_spec b q r :
  (to_nat r < to_nat b + to_nat b)%nat ->
  divides_as (to_nat b * (to_nat q + to_nat q) + to_nat r) b (division_step b q r).
Proof.
  intro bound. unfold division_step, divides_as.
  destruct (leb_spec b r) as [H | H]; simpl; [apply to_nat_le in H | apply to_nat_lt in H].
  - rewrite to_nat_succ_double, to_nat_sub, Nat.mul_succ_r, <- Nat.add_assoc, (Nat.add_comm (to_nat b)).
    rewrite (Nat.add_lt_mono_r _ _ (to_nat b)), (Nat.sub_add _ _ H). auto.
  - rewrite to_nat_double. auto.
Qed.

Local Lemma pos_div_eucl_spec a b : divides_as (Pos.to_nat a) (pos b) (pos_div_eucl a (pos b)).
Proof.
  induction a as [a IH | a IH |]; cbn [pos_div_eucl].
  1, 2: destruct (pos_div_eucl a (pos b)) as [q r], IH as [small same]; cbn [fst snd] in *.
  - rewrite Pos.to_nat_xI, same, Nat.add_shuffle1, <- Nat.mul_add_distr_l, <- Nat.add_succ_r, <- to_nat_succ_double.
    apply division_step_spec. rewrite to_nat_succ_double. exact (Nat.add_le_lt_mono (S _) _ _ _ small small).
  - rewrite Pos.to_nat_xO, same, Nat.add_shuffle1, <- Nat.mul_add_distr_l, <- (to_nat_double r).
    apply division_step_spec. rewrite to_nat_double. exact (Nat.add_lt_mono _ _ _ _ small small).
  - generalize (division_step_spec (pos b) 0 1). simpl to_nat. rewrite Nat.mul_0_r. intro step. apply step.
    destruct (Pos.to_nat_is_succ b) as [n ->]. rewrite Nat.add_succ_r. apply le_n_S, Nat.lt_0_succ.
Qed.

Local Lemma to_nat_div_eucl a b :
  to_nat (a / b) = (to_nat a / to_nat b)%nat /\ to_nat (a mod b) = (to_nat a mod to_nat b)%nat.
Proof.
  destruct a as [| p]; [simpl; destruct (to_nat b); simpl; rewrite ?Nat.sub_diag; auto |].
  destruct b as [| q]; [auto |]. destruct (pos_div_eucl_spec p q) as [small same].
  exact (conj (Nat.div_unique _ _ _ _ small same) (Nat.mod_unique _ _ _ _ small same)).
Qed.

Lemma to_nat_div a b : to_nat (a / b) = (to_nat a / to_nat b)%nat. Proof. apply to_nat_div_eucl. Qed.
Lemma to_nat_mod a b : to_nat (a mod b) = (to_nat a mod to_nat b)%nat. Proof. apply to_nat_div_eucl. Qed.

(** Restates the goal in [nat], where [law] proves it. *)
Local Ltac as_in_nat law :=
  rewrite ?to_nat_eq, ?to_nat_lt, ?to_nat_le;
  repeat first [rewrite to_nat_succ | rewrite to_nat_add | rewrite to_nat_sub | rewrite to_nat_mul
    | rewrite to_nat_div | rewrite to_nat_mod | rewrite to_nat_min | rewrite to_nat_max];
  change (to_nat 0) with 0%nat; change (to_nat 1) with 1%nat;
  apply law.
Lemma div_mod a b : b <> 0 -> a = b * (a / b) + a mod b. Proof. as_in_nat Nat.div_mod. Qed.
Lemma mod_upper_bound a b : b <> 0 -> a mod b < b. Proof. as_in_nat Nat.mod_upper_bound. Qed.
Lemma div_small a b : a < b -> a / b = 0. Proof. as_in_nat Nat.div_small. Qed.
Lemma mod_small a b : a < b -> a mod b = a. Proof. as_in_nat Nat.mod_small. Qed.
Lemma div_mul a b : b <> 0 -> a * b / b = a. Proof. as_in_nat Nat.div_mul. Qed.
Lemma div_add a b c : c <> 0 -> (a + b * c) / c = a / c + b. Proof. as_in_nat Nat.div_add. Qed.
Lemma mod_add a b c : c <> 0 -> (a + b * c) mod c = a mod c. Proof. as_in_nat Nat.mod_add. Qed.
Lemma div_lt a b : 0 < a -> 1 < b -> a / b < a. Proof. as_in_nat Nat.div_lt. Qed.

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
Lemma add_0_l n : 0 + n = n. Proof. as_in_nat Nat.add_0_l. Qed.
Lemma add_0_r n : n + 0 = n. Proof. as_in_nat Nat.add_0_r. Qed.
Lemma mul_0_l n : 0 * n = 0. Proof. as_in_nat Nat.mul_0_l. Qed.
Lemma mul_0_r n : n * 0 = 0. Proof. as_in_nat Nat.mul_0_r. Qed.
Lemma sub_0_r n : n - 0 = n. Proof. as_in_nat Nat.sub_0_r. Qed.
Lemma sub_diag n : n - n = 0. Proof. as_in_nat Nat.sub_diag. Qed.
Lemma add_sub n m : n + m - m = n. Proof. as_in_nat Nat.add_sub. Qed.
Lemma sub_add n m : n <= m -> m - n + n = m. Proof. as_in_nat Nat.sub_add. Qed.

(** * Order *)

Lemma le_refl n : n <= n. Proof. as_in_nat Nat.le_refl. Qed.
Lemma lt_irrefl n : ~ n < n. Proof. as_in_nat Nat.lt_irrefl. Qed.
Lemma le_trans n m p : n <= m -> m <= p -> n <= p. Proof. as_in_nat Nat.le_trans. Qed.
Lemma lt_trans n m p : n < m -> m < p -> n < p. Proof. as_in_nat Nat.lt_trans. Qed.
Lemma le_lt_trans n m p : n <= m -> m < p -> n < p. Proof. as_in_nat Nat.le_lt_trans. Qed.
Lemma lt_le_trans n m p : n < m -> m <= p -> n < p. Proof. as_in_nat Nat.lt_le_trans. Qed.
Lemma le_antisymm n m : n <= m -> m <= n -> n = m. Proof. as_in_nat Nat.le_antisymm. Qed.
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
Lemma le_0_l n : 0 <= n. Proof. as_in_nat Nat.le_0_l. Qed.
Lemma neq_0_lt_0 n : n <> 0 <-> 0 < n. Proof. as_in_nat Nat.neq_0_lt_0. Qed.

Lemma mod_lt a b : b <> 0 -> a mod b < b. Proof. apply mod_upper_bound. Qed.

Lemma div_str_pos_iff a b : b <> 0 -> (0 < a / b <-> b <= a).
Proof.
  intro nonzero. rewrite <- neq_0_lt_0, le_ngt. apply not_iff_compat. split; [intro zero | apply div_small].
  rewrite (div_mod a b nonzero), zero, mul_0_r. exact (mod_lt a b nonzero).
Qed.

Lemma div_str_pos a b : 0 < b /\ b <= a -> 0 < a / b.
Proof. intros [positive below]. apply div_str_pos_iff; [apply neq_0_lt_0 |]; assumption. Qed.

Definition lt_wf_0 : well_founded lt :=
  Wf_nat.well_founded_lt_compat N to_nat lt (fun x y => proj1 (to_nat_lt x y)).
End N.

Bind Scope N_scope with N.t.
Infix "+" := N.add : N_scope.
Infix "-" := N.sub : N_scope.
Infix "*" := N.mul : N_scope.
Infix "^" := N.pow : N_scope.
Infix "/" := N.div : N_scope.
Infix "mod" := N.modulo (at level 40, no associativity) : N_scope.
Infix "?=" := N.compare (at level 70, no associativity) : N_scope.
Infix "=?" := N.eqb (at level 70, no associativity) : N_scope.
Infix "<=?" := N.leb (at level 70, no associativity) : N_scope.
Infix "<?" := N.ltb (at level 70, no associativity) : N_scope.
Infix "<=" := N.le : N_scope.
Infix "<" := N.lt : N_scope.
Infix ">=" := N.ge : N_scope.
Infix ">" := N.gt : N_scope.
Notation "x <= y <= z" := (x <= y /\ y <= z) : N_scope.
Notation "x <= y < z" := (x <= y /\ y < z) : N_scope.
Notation "x < y <= z" := (x < y /\ y <= z) : N_scope.
Notation "x < y < z" := (x < y /\ y < z) : N_scope.
