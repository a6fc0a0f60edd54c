(** The first half of the module [Nat] of [PeanoNat]: sums, products, differences and order. *)

Require Import Coq.Bool.Bool Coq.Setoids.Setoid.

Module Nat.
Include Coq.Init.Nat.

Definition eq := @Logic.eq nat.
Definition le := Peano.le.
Definition lt := Peano.lt.

Local Ltac by_induction x := induction x; simpl; congruence.

(** * Successor and predecessor *)

Lemma pred_0 : pred 0 = 0. Proof. reflexivity. Qed.
Lemma pred_succ n : pred (S n) = n. Proof. reflexivity. Qed.
Lemma succ_pred n : n <> 0 -> S (pred n) = n. Proof. by_induction n. Qed.
Lemma succ_inj n1 n2 : S n1 = S n2 -> n1 = n2. Proof. congruence. Qed.
Lemma succ_inj_wd n1 n2 : S n1 = S n2 <-> n1 = n2. Proof. split; congruence. Qed.
Lemma neq_succ_0 n : S n <> 0. Proof. discriminate. Qed.
Lemma neq_0_succ n : 0 <> S n. Proof. discriminate. Qed.
Lemma neq_succ_diag_l n : S n <> n. Proof. auto. Qed.
Lemma neq_succ_diag_r n : n <> S n. Proof. auto. Qed.
Lemma neq_sym (n m : nat) : n <> m -> m <> n. Proof. congruence. Qed.

Definition eq_dec (n m : nat) : {n = m} + {n <> m}.
Proof.
  revert m; induction n as [| n smaller]; intros [| m]; [left; reflexivity | right; discriminate .. |].
  destruct (smaller m) as [same | differ]; [left; exact (f_equal S same) | right; exact (not_eq_S n m differ)].
Defined.

Lemma eq_decidable (n m : nat) : n = m \/ n <> m. Proof. destruct (eq_dec n m); auto. Qed.
Lemma eq_dne (n m : nat) : ~ ~ n = m <-> n = m. Proof. destruct (eq_dec n m); tauto. Qed.

(** * Addition *)

Lemma add_0_l n : 0 + n = n. Proof. reflexivity. Qed.
Lemma add_succ_l n m : S n + m = S (n + m). Proof. reflexivity. Qed.
Lemma add_0_r n : n + 0 = n. Proof. by_induction n. Qed.
Lemma add_succ_r n m : n + S m = S (n + m). Proof. by_induction n. Qed.
Lemma add_1_l n : 1 + n = S n. Proof. reflexivity. Qed.
Lemma add_1_r n : n + 1 = S n. Proof. by_induction n. Qed.
Lemma add_succ_comm n m : S n + m = n + S m. Proof. symmetry; apply add_succ_r. Qed.
Lemma add_assoc n m p : n + (m + p) = n + m + p. Proof. by_induction n. Qed.

Lemma add_comm n m : n + m = m + n.
Proof. induction m; simpl; [apply add_0_r | rewrite add_succ_r; congruence]. Qed.

Lemma add_shuffle0 n m p : n + m + p = n + p + m.
Proof. rewrite <- !add_assoc, (add_comm m). reflexivity. Qed.

Lemma add_shuffle1 n m p q : n + m + (p + q) = n + p + (m + q).
Proof. rewrite !add_assoc, (add_shuffle0 n m). reflexivity. Qed.

Lemma add_shuffle3 n m p : n + (m + p) = m + (n + p).
Proof. rewrite !add_assoc, (add_comm n). reflexivity. Qed.

Lemma add_cancel_l n m p : p + n = p + m <-> n = m.
Proof. split; [induction p; simpl; auto | congruence]. Qed.

Lemma add_cancel_r n m p : n + p = m + p <-> n = m.
Proof. rewrite !(add_comm _ p). apply add_cancel_l. Qed.

Lemma eq_add_0 n m : n + m = 0 <-> n = 0 /\ m = 0.
Proof. destruct n; simpl; intuition discriminate. Qed.

Lemma succ_add_discr n m : m <> S (n + m).
Proof. intro same. discriminate (proj1 (add_cancel_r 0 (S n) m) same). Qed.

(** * Multiplication *)

Lemma mul_0_l n : 0 * n = 0. Proof. reflexivity. Qed.
Lemma mul_0_r n : n * 0 = 0. Proof. by_induction n. Qed.
Lemma mul_1_l n : 1 * n = n. Proof. apply add_0_r. Qed.
Lemma mul_1_r n : n * 1 = n. Proof. by_induction n. Qed.
Lemma mul_succ_l n m : S n * m = n * m + m. Proof. apply add_comm. Qed.
Lemma mul_succ_r n m : n * S m = n * m + n. Proof. symmetry; apply mult_n_Sm. Qed.

Lemma mul_comm n m : n * m = m * n.
Proof. induction m as [| m same]; [apply mul_0_r | rewrite mul_succ_r, mul_succ_l, same; reflexivity]. Qed.

Lemma mul_add_distr_r n m p : (n + m) * p = n * p + m * p.
Proof. induction n; simpl; [| rewrite <- add_assoc]; congruence. Qed.

Lemma mul_add_distr_l n m p : n * (m + p) = n * m + n * p.
Proof. rewrite !(mul_comm n). apply mul_add_distr_r. Qed.

Lemma mul_assoc n m p : n * (m * p) = n * m * p.
Proof. induction n; simpl; [| rewrite mul_add_distr_r]; congruence. Qed.

Lemma mul_shuffle0 n m p : n * m * p = n * p * m.
Proof. rewrite <- !mul_assoc, (mul_comm m). reflexivity. Qed.

Lemma mul_shuffle1 n m p q : n * m * (p * q) = n * p * (m * q).
Proof. rewrite !mul_assoc, (mul_shuffle0 n m). reflexivity. Qed.

Lemma eq_mul_0 n m : n * m = 0 <-> n = 0 \/ m = 0.
Proof. destruct n, m; rewrite ?mul_0_r; simpl; intuition discriminate. Qed.

Lemma mul_eq_0 n m : n * m = 0 <-> n = 0 \/ m = 0. Proof. apply eq_mul_0. Qed.

(** * Order *)

Lemma le_refl n : n <= n. Proof. constructor. Qed.
Lemma le_0_l n : 0 <= n. Proof. apply le_0_n. Qed.
Lemma le_trans n m p : n <= m -> m <= p -> n <= p. Proof. induction 2; auto. Qed.
Lemma eq_le_incl n m : n = m -> n <= m. Proof. intros []; constructor. Qed.
Lemma le_succ_diag_r n : n <= S n. Proof. auto. Qed.
Lemma lt_succ_diag_r n : n < S n. Proof. auto. Qed.
Lemma le_le_succ_r n m : n <= m -> n <= S m. Proof. auto. Qed.
Lemma lt_lt_succ_r n m : n < m -> n < S m. Proof. auto. Qed.
Lemma lt_0_succ n : 0 < S n. Proof. apply le_n_S, le_0_n. Qed.
Lemma lt_0_1 : 0 < 1. Proof. auto. Qed.
Lemma le_0_1 : 0 <= 1. Proof. auto. Qed.
Lemma le_succ_l n m : S n <= m <-> n < m. Proof. apply iff_refl. Qed.
Lemma succ_le_mono n m : n <= m <-> S n <= S m. Proof. exact (conj (le_n_S n m) (le_S_n n m)). Qed.
Lemma succ_lt_mono n m : n < m <-> S n < S m. Proof. apply succ_le_mono. Qed.
Lemma lt_succ_r n m : n < S m <-> n <= m. Proof. apply iff_sym, succ_le_mono. Qed.
Lemma nle_succ_0 n : ~ S n <= 0. Proof. inversion 1. Qed.
Lemma nlt_0_r n : ~ n < 0. Proof. apply nle_succ_0. Qed.
Lemma le_0_r n : n <= 0 <-> n = 0. Proof. split; inversion 1; auto. Qed.
Lemma lt_1_r n : n < 1 <-> n = 0. Proof. exact (iff_trans (lt_succ_r n 0) (le_0_r n)). Qed.
Lemma lt_le_incl n m : n < m -> n <= m. Proof. apply le_trans; auto. Qed.
Lemma lt_succ_l n m : S n < m -> n < m. Proof. apply lt_le_incl. Qed.
Lemma lt_le_trans n m p : n < m -> m <= p -> n < p. Proof. apply le_trans. Qed.
Lemma le_lt_trans n m p : n <= m -> m < p -> n < p. Proof. intro below. apply le_trans, le_n_S, below. Qed.
Lemma lt_trans n m p : n < m -> m < p -> n < p. Proof. intro below. apply le_lt_trans, lt_le_incl, below. Qed.

Lemma lt_irrefl x : ~ x < x.
Proof. induction x as [| x smaller]; [apply nlt_0_r | intro below; exact (smaller (le_S_n _ _ below))]. Qed.

Lemma nle_succ_diag_l n : ~ S n <= n. Proof. apply lt_irrefl. Qed.
Lemma lt_neq n m : n < m -> n <> m. Proof. intros below ->. exact (lt_irrefl m below). Qed.
Lemma lt_asymm n m : n < m -> ~ m < n. Proof. intros there back. exact (lt_irrefl n (lt_trans _ _ _ there back)). Qed.

Lemma lt_eq_cases n m : n <= m <-> n < m \/ n = m.
Proof. split; [intros [| k below]; auto using le_n_S | intros [below | ->]; auto using lt_le_incl]. Qed.

Lemma le_lteq n m : n <= m <-> n < m \/ n = m. Proof. apply lt_eq_cases. Qed.

Lemma le_succ_r n m : n <= S m <-> n <= m \/ n = S m.
Proof. generalize (lt_eq_cases n (S m)), (lt_succ_r n m). tauto. Qed.

Lemma le_neq n m : n < m <-> n <= m /\ n <> m.
Proof. generalize (lt_eq_cases n m), (lt_neq n m). tauto. Qed.

Lemma compare_spec x y : CompareSpec (x = y) (x < y) (y < x) (x ?= y).
Proof.
  revert y; induction x as [| x smaller]; intros [| y]; simpl; auto using lt_0_succ.
  destruct (smaller y); constructor; [congruence | apply le_n_S; assumption ..].
Qed.

Lemma lt_trichotomy n m : n < m \/ n = m \/ m < n. Proof. destruct (compare_spec n m); auto. Qed.
Lemma lt_total n m : n < m \/ n = m \/ m < n. Proof. apply lt_trichotomy. Qed.

(** Decides what follows from how two numbers compare. *)
Local Ltac by_comparing n m :=
  generalize (lt_eq_cases n m), (lt_eq_cases m n), (lt_neq n m), (lt_neq m n), (lt_asymm n m);
  unfold gt, ge; destruct (compare_spec n m); intuition congruence.

Lemma le_antisymm n m : n <= m -> m <= n -> n = m. Proof. by_comparing n m. Qed.
Lemma le_gt_cases n m : n <= m \/ m < n. Proof. by_comparing n m. Qed.
Lemma lt_ge_cases n m : n < m \/ m <= n. Proof. by_comparing n m. Qed.
Lemma le_ge_cases n m : n <= m \/ m <= n. Proof. by_comparing n m. Qed.
Lemma lt_gt_cases n m : n <> m <-> n < m \/ m < n. Proof. by_comparing n m. Qed.
Lemma le_ngt n m : n <= m <-> ~ m < n. Proof. by_comparing n m. Qed.
Lemma lt_nge n m : n < m <-> ~ m <= n. Proof. by_comparing n m. Qed.
Lemma nlt_ge n m : ~ n < m <-> m <= n. Proof. by_comparing n m. Qed.
Lemma nle_gt n m : ~ n <= m <-> m < n. Proof. by_comparing n m. Qed.
Lemma compare_eq_iff n m : (n ?= m) = Eq <-> n = m. Proof. by_comparing n m. Qed.
Lemma compare_lt_iff n m : (n ?= m) = Lt <-> n < m. Proof. by_comparing n m. Qed.
Lemma compare_gt_iff x y : (x ?= y) = Gt <-> y < x. Proof. by_comparing x y. Qed.
Lemma compare_le_iff n m : (n ?= m) <> Gt <-> n <= m. Proof. by_comparing n m. Qed.
Lemma compare_ge_iff x y : (x ?= y) <> Lt <-> y <= x. Proof. by_comparing x y. Qed.
Lemma compare_eq x y : (x ?= y) = Eq -> x = y. Proof. apply compare_eq_iff. Qed.
Lemma compare_refl x : (x ?= x) = Eq. Proof. by_induction x. Qed.
Lemma compare_succ n m : (S n ?= S m) = (n ?= m). Proof. reflexivity. Qed.

Lemma compare_antisym n m : (m ?= n) = CompOpp (n ?= m).
Proof. revert m; induction n; intros [| m]; simpl; trivial. Qed.

Lemma neq_0_lt_0 n : n <> 0 <-> 0 < n.
Proof. generalize (lt_gt_cases n 0), (nlt_0_r n). tauto. Qed.

Lemma le_pred_l n : pred n <= n. Proof. destruct n; auto. Qed.
Lemma pred_le_mono n m : n <= m -> pred n <= pred m. Proof. apply le_pred. Qed.
Lemma lt_pred_l n : n <> 0 -> pred n < n. Proof. destruct n; [congruence | auto]. Qed.
Lemma lt_succ_pred z n : z < n -> S (pred n) = n. Proof. intros []; reflexivity. Qed.
Lemma succ_pred_pos n : 0 < n -> S (pred n) = n. Proof. apply lt_succ_pred. Qed.
Lemma lt_le_pred n m : n < m -> n <= pred m. Proof. apply (le_pred (S n)). Qed.

Lemma lt_succ_lt_pred n m : S n < m <-> n < pred m.
Proof. destruct m; [split; inversion 1 | apply lt_succ_r]. Qed.

#[global] Instance le_preorder : PreOrder Peano.le := @Build_PreOrder _ _ le_refl le_trans.
#[global] Instance lt_strorder : StrictOrder Peano.lt := @Build_StrictOrder _ _ lt_irrefl lt_trans.

(** * Boolean tests *)

Lemma eqb_eq n m : (n =? m) = true <-> n = m.
Proof.
  revert m; induction n as [| n smaller]; intros [| m]; simpl; try (split; congruence).
  exact (iff_trans (smaller m) (iff_sym (succ_inj_wd n m))).
Qed.

Lemma leb_le n m : (n <=? m) = true <-> n <= m.
Proof.
  revert m; induction n as [| n smaller]; intro m; [split; auto using le_0_n |].
  destruct m as [| m]; [split; inversion 1 | exact (iff_trans (smaller m) (succ_le_mono n m))].
Qed.

Lemma ltb_lt n m : (n <? m) = true <-> n < m. Proof. apply leb_le. Qed.

Local Lemma false_iff b P : (b = true <-> P) -> (b = false <-> ~ P).
Proof. destruct b; intuition discriminate. Qed.

Lemma eqb_neq x y : (x =? y) = false <-> x <> y. Proof. apply false_iff, eqb_eq. Qed.
Lemma leb_nle x y : (x <=? y) = false <-> ~ x <= y. Proof. apply false_iff, leb_le. Qed.
Lemma ltb_nlt x y : (x <? y) = false <-> ~ x < y. Proof. apply leb_nle. Qed.
Lemma leb_gt x y : (x <=? y) = false <-> y < x. Proof. exact (iff_trans (leb_nle x y) (nle_gt x y)). Qed.
Lemma ltb_ge x y : (x <? y) = false <-> y <= x. Proof. exact (iff_trans (ltb_nlt x y) (nlt_ge x y)). Qed.
Lemma eqb_refl x : (x =? x) = true. Proof. by_induction x. Qed.
Lemma leb_refl x : (x <=? x) = true. Proof. by_induction x. Qed.
Lemma ltb_irrefl x : (x <? x) = false. Proof. apply ltb_nlt, lt_irrefl. Qed.
Lemma eqb_sym x y : (x =? y) = (y =? x). Proof. revert y; induction x; intros [| y]; simpl; trivial. Qed.

Definition eqb_spec x y : reflect (x = y) (x =? y) := iff_reflect _ _ (iff_sym (eqb_eq x y)).
Definition leb_spec0 x y : reflect (x <= y) (x <=? y) := iff_reflect _ _ (iff_sym (leb_le x y)).
Definition ltb_spec0 x y : reflect (x < y) (x <? y) := iff_reflect _ _ (iff_sym (ltb_lt x y)).

Lemma leb_spec x y : BoolSpec (x <= y) (y < x) (x <=? y).
Proof. destruct (leb_spec0 x y); constructor; [| apply nle_gt]; assumption. Qed.

Lemma ltb_spec x y : BoolSpec (x < y) (y <= x) (x <? y).
Proof. destruct (ltb_spec0 x y); constructor; [| apply nlt_ge]; assumption. Qed.

(** * Order and addition *)

Lemma add_le_mono_l n m p : n <= m <-> p + n <= p + m.
Proof. induction p as [| p smaller]; [apply iff_refl | exact (iff_trans smaller (succ_le_mono _ _))]. Qed.

Lemma add_le_mono_r n m p : n <= m <-> n + p <= m + p.
Proof. rewrite !(add_comm _ p). apply add_le_mono_l. Qed.

Lemma add_lt_mono_r n m p : n < m <-> n + p < m + p. Proof. apply (add_le_mono_r (S n)). Qed.

Lemma add_lt_mono_l n m p : n < m <-> p + n < p + m.
Proof. rewrite !(add_comm p). apply add_lt_mono_r. Qed.

Lemma add_le_mono n m p q : n <= m -> p <= q -> n + p <= m + q.
Proof. intros first second. apply le_trans with (m + p); [apply add_le_mono_r | apply add_le_mono_l]; assumption. Qed.

Lemma add_lt_le_mono n m p q : n < m -> p <= q -> n + p < m + q. Proof. apply (add_le_mono (S n)). Qed.

Lemma add_le_lt_mono n m p q : n <= m -> p < q -> n + p < m + q.
Proof. unfold Peano.lt. rewrite <- add_succ_r. apply add_le_mono. Qed.

Lemma add_lt_mono n m p q : n < m -> p < q -> n + p < m + q.
Proof. auto using add_lt_le_mono, lt_le_incl. Qed.

Lemma le_add_l n m : n <= m + n. Proof. induction m; simpl; auto. Qed.
Lemma le_add_r n m : n <= n + m. Proof. rewrite add_comm. apply le_add_l. Qed.

Lemma le_exists_sub n m : n <= m -> exists p, m = p + n /\ 0 <= p.
Proof. induction 1 as [| m _ [p [-> _]]]; [exists 0 | exists (S p)]; auto using le_0_n. Qed.

(** Replaces the greater side of [H] by a sum. *)
Local Ltac as_sum H := let d := fresh "d" in destruct (le_exists_sub _ _ H) as [d [-> _]].

(** * Subtraction *)

Lemma sub_0_l n : 0 - n = 0. Proof. reflexivity. Qed.
Lemma sub_0_r n : n - 0 = n. Proof. by_induction n. Qed.
Lemma sub_diag n : n - n = 0. Proof. by_induction n. Qed.
Lemma sub_succ n m : S n - S m = n - m. Proof. reflexivity. Qed.
Lemma sub_1_r n : n - 1 = pred n. Proof. destruct n; [reflexivity | apply sub_0_r]. Qed.

Lemma sub_succ_r n m : n - S m = pred (n - m).
Proof. revert m; induction n; intros [| m]; simpl; auto using sub_0_r. Qed.

Lemma add_sub n m : n + m - m = n.
Proof. rewrite add_comm. induction m; [apply sub_0_r | assumption]. Qed.

Lemma sub_add n m : n <= m -> m - n + n = m. Proof. intro H. as_sum H. rewrite add_sub. reflexivity. Qed.
Lemma add_sub_eq_r n m p : m + p = n -> n - p = m. Proof. intros <-. apply add_sub. Qed.
Lemma add_sub_eq_l n m p : m + p = n -> n - m = p. Proof. rewrite add_comm. apply add_sub_eq_r. Qed.

Lemma add_sub_assoc n m p : p <= m -> n + (m - p) = n + m - p.
Proof. intro H. as_sum H. rewrite add_assoc, !add_sub. reflexivity. Qed.

Lemma add_sub_swap n m p : p <= n -> n + m - p = n - p + m.
Proof. intro H. rewrite !(add_comm _ m). symmetry. apply add_sub_assoc, H. Qed.

Lemma sub_succ_l n m : n <= m -> S m - n = S (m - n).
Proof. intro H. symmetry. exact (add_sub_assoc 1 m n H). Qed.

Lemma sub_add_distr n m p : n - (m + p) = n - m - p.
Proof. revert m; induction n; intros [| m]; simpl; trivial. Qed.

Lemma sub_0_le n m : n - m = 0 <-> n <= m.
Proof.
  apply iff_trans with ((n <=? m) = true); [| apply leb_le].
  revert m; induction n; intros [| m]; simpl; trivial; split; congruence.
Qed.

Lemma le_sub_l n m : n - m <= n.
Proof. revert m; induction n; intros [| m]; simpl; auto. Qed.

Lemma sub_lt n m : m <= n -> 0 < m -> n - m < n.
Proof. intros H positive. as_sum H. rewrite add_sub, add_comm. exact (proj1 (add_lt_mono_r 0 m d) positive). Qed.

Lemma sub_le_mono_r n m p : n <= m -> n - p <= m - p.
Proof. intro H. induction p; [rewrite !sub_0_r | rewrite !sub_succ_r; apply le_pred]; assumption. Qed.

Lemma sub_le_mono_l n m p : n <= m -> p - m <= p - n.
Proof. intro H. as_sum H. rewrite add_comm, sub_add_distr. apply le_sub_l. Qed.

Lemma lt_add_lt_sub_r n m p : n + p < m <-> n < m - p.
Proof.
  revert n; induction p as [| p smaller]; intro n; [rewrite add_0_r, sub_0_r; apply iff_refl |].
  rewrite sub_succ_r, <- add_succ_comm. exact (iff_trans (smaller (S n)) (lt_succ_lt_pred _ _)).
Qed.

Lemma mul_sub_distr_r n m p : (n - m) * p = n * p - m * p.
Proof.
  revert m; induction n as [| n smaller]; intros [| m]; simpl; rewrite ?sub_0_r; trivial.
  rewrite sub_add_distr, (add_comm p), add_sub. apply smaller.
Qed.

Lemma mul_sub_distr_l n m p : p * (n - m) = p * n - p * m.
Proof. rewrite !(mul_comm p). apply mul_sub_distr_r. Qed.

(** * Order and multiplication *)

Lemma mul_le_mono_r n m p : n <= m -> n * p <= m * p.
Proof. intro H. as_sum H. rewrite mul_add_distr_r. apply le_add_l. Qed.

Lemma mul_le_mono_l n m p : n <= m -> p * n <= p * m.
Proof. rewrite !(mul_comm p). apply mul_le_mono_r. Qed.

Lemma mul_le_mono_nonneg_l n m p : 0 <= p -> n <= m -> p * n <= p * m.
Proof. intros _. apply mul_le_mono_l. Qed.

Lemma mul_le_mono n m p q : n <= m -> p <= q -> n * p <= m * q.
Proof. eauto using le_trans, mul_le_mono_l, mul_le_mono_r. Qed.

Lemma mul_lt_mono_pos_l p n m : 0 < p -> (n < m <-> p * n < p * m).
Proof.
  intro positive. split; intro H.
  - rewrite <- (succ_pred_pos p positive). apply add_lt_le_mono; auto using mul_le_mono_l, lt_le_incl.
  - apply nle_gt. intro back. exact (proj1 (lt_nge _ _) H (mul_le_mono_l _ _ p back)).
Qed.

Lemma mul_lt_mono_pos_r p n m : 0 < p -> (n < m <-> n * p < m * p).
Proof. rewrite !(mul_comm _ p). apply mul_lt_mono_pos_l. Qed.

Lemma mul_cancel_l n m p : p <> 0 -> (p * n = p * m <-> n = m).
Proof.
  intro positive. apply neq_0_lt_0 in positive. split; [intro same | congruence].
  destruct (compare_spec n m) as [H | H | H]; trivial;
    apply (mul_lt_mono_pos_l p _ _ positive), lt_neq in H; congruence.
Qed.

Lemma mul_cancel_r n m p : p <> 0 -> (n * p = m * p <-> n = m).
Proof. rewrite !(mul_comm _ p). apply mul_cancel_l. Qed.

(** * Minimum and maximum *)

Lemma max_l n m : m <= n -> max n m = n. Proof. apply Peano.max_l. Qed.
Lemma max_r n m : n <= m -> max n m = m. Proof. apply Peano.max_r. Qed.
Lemma min_l n m : n <= m -> min n m = n. Proof. apply Peano.min_l. Qed.
Lemma min_r n m : m <= n -> min n m = m. Proof. apply Peano.min_r. Qed.

Lemma max_spec n m : n < m /\ max n m = m \/ m <= n /\ max n m = n.
Proof. destruct (lt_ge_cases n m); auto using max_l, max_r, lt_le_incl. Qed.

Lemma min_spec n m : n < m /\ min n m = n \/ m <= n /\ min n m = m.
Proof. destruct (lt_ge_cases n m); auto using min_l, min_r, lt_le_incl. Qed.

Definition max_case_strong n m (P : nat -> Type) : (m <= n -> P n) -> (n <= m -> P m) -> P (max n m).
Proof.
  destruct (leb_spec0 n m) as [H | H]; [rewrite max_r | apply nle_gt, lt_le_incl in H; rewrite max_l]; auto.
Defined.

Definition min_case_strong n m (P : nat -> Type) : (n <= m -> P n) -> (m <= n -> P m) -> P (min n m).
Proof.
  destruct (leb_spec0 n m) as [H | H]; [rewrite min_l | apply nle_gt, lt_le_incl in H; rewrite min_r]; auto.
Defined.

Definition max_case n m (P : nat -> Type) : P n -> P m -> P (max n m) :=
  fun first second => max_case_strong n m P (fun _ => first) (fun _ => second).
Definition min_case n m (P : nat -> Type) : P n -> P m -> P (min n m) :=
  fun first second => min_case_strong n m P (fun _ => first) (fun _ => second).

Definition max_dec n m : {max n m = n} + {max n m = m}. Proof. apply max_case; auto. Defined.
Definition min_dec n m : {min n m = n} + {min n m = m}. Proof. apply min_case; auto. Defined.

Local Ltac in_step n m := revert m; induction n; intros [| m]; simpl; auto.

Lemma max_0_l n : max 0 n = n. Proof. reflexivity. Qed.
Lemma max_0_r n : max n 0 = n. Proof. by_induction n. Qed.
Lemma min_0_l n : min 0 n = 0. Proof. reflexivity. Qed.
Lemma min_0_r n : min n 0 = 0. Proof. by_induction n. Qed.
Lemma max_id n : max n n = n. Proof. by_induction n. Qed.
Lemma min_id n : min n n = n. Proof. by_induction n. Qed.
Lemma max_comm n m : max n m = max m n. Proof. in_step n m. Qed.
Lemma min_comm n m : min n m = min m n. Proof. in_step n m. Qed.
Lemma max_assoc m n p : max m (max n p) = max (max m n) p. Proof. revert n p; induction m; intros [] []; simpl; auto. Qed.
Lemma min_assoc m n p : min m (min n p) = min (min m n) p. Proof. revert n p; induction m; intros [] []; simpl; auto. Qed.
Lemma le_max_l n m : n <= max n m. Proof. apply max_case_strong; auto. Qed.
Lemma le_max_r n m : m <= max n m. Proof. apply max_case_strong; auto. Qed.
Lemma le_min_l n m : min n m <= n. Proof. apply min_case_strong; auto. Qed.
Lemma le_min_r n m : min n m <= m. Proof. apply min_case_strong; auto. Qed.
Lemma max_lub n m p : n <= p -> m <= p -> max n m <= p. Proof. apply max_case; auto. Qed.
Lemma min_glb n m p : p <= n -> p <= m -> p <= min n m. Proof. apply min_case; auto. Qed.
Lemma max_lub_l n m p : max n m <= p -> n <= p. Proof. apply le_trans, le_max_l. Qed.
Lemma max_lub_r n m p : max n m <= p -> m <= p. Proof. apply le_trans, le_max_r. Qed.

Lemma max_lub_iff n m p : max n m <= p <-> n <= p /\ m <= p.
Proof. generalize (max_lub n m p), (max_lub_l n m p), (max_lub_r n m p). tauto. Qed.
End Nat.
