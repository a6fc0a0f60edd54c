(** The theory of binary integers, in the module [Z]. It completes [ZCore], with the help of [lia]. *)

Require Export Coq.Numbers.BinNums Coq.PArith.BinPos Coq.PArith.Pnat Coq.ZArith.ZCore.
Require Import Coq.NArith.BinNat Coq.Classes.RelationClasses Coq.micromega.LiaCore.
Local Open Scope Z_scope.

Notation Z := Z (only parsing).
Notation Z0 := Z0 (only parsing).
Notation Zpos := Zpos (only parsing).
Notation Zneg := Zneg (only parsing).

Module Z.
Include ZCore.Z.

(** * Linear arithmetic *)

Lemma add_1_l n : 1 + n = succ n. Proof. lia. Qed.
Lemma add_1_r n : n + 1 = succ n. Proof. lia. Qed.
Lemma add_succ_l n m : succ n + m = succ (n + m). Proof. lia. Qed.
Lemma add_succ_r n m : n + succ m = succ (n + m). Proof. lia. Qed.
Lemma add_diag n : n + n = 2 * n. Proof. lia. Qed.
Lemma add_opp_r n m : n + - m = n - m. Proof. lia. Qed.
Lemma add_opp_l n m : - m + n = n - m. Proof. lia. Qed.
Lemma add_shuffle0 n m p : n + m + p = n + p + m. Proof. lia. Qed.
Lemma add_shuffle1 n m p q : n + m + (p + q) = n + p + (m + q). Proof. lia. Qed.
Lemma add_simpl_l n m : n + m - n = m. Proof. lia. Qed.
Lemma add_simpl_r n m : n + m - m = n. Proof. lia. Qed.
Lemma add_cancel_l n m p : p + n = p + m <-> n = m. Proof. lia. Qed.
Lemma add_cancel_r n m p : n + p = m + p <-> n = m. Proof. lia. Qed.
Lemma add_sub_assoc n m p : n + (m - p) = n + m - p. Proof. lia. Qed.
Lemma sub_0_l n : 0 - n = - n. Proof. lia. Qed.
Lemma sub_0_r n : n - 0 = n. Proof. lia. Qed.
Lemma sub_1_r n : n - 1 = pred n. Proof. lia. Qed.
Lemma sub_opp_r n m : n - - m = n + m. Proof. lia. Qed.
Lemma sub_add_distr n m p : n - (m + p) = n - m - p. Proof. lia. Qed.
Lemma sub_sub_distr n m p : n - (m - p) = n - m + p. Proof. lia. Qed.
Lemma opp_0 : - 0 = 0. Proof. lia. Qed.
Lemma opp_inj n m : - n = - m -> n = m. Proof. lia. Qed.
Lemma pred_succ n : pred (succ n) = n. Proof. lia. Qed.
Lemma succ_pred n : succ (pred n) = n. Proof. lia. Qed.
Lemma succ_inj n1 n2 : succ n1 = succ n2 -> n1 = n2. Proof. lia. Qed.
Lemma mul_succ_l n m : succ n * m = n * m + m. Proof. lia. Qed.
Lemma mul_succ_r n m : n * succ m = n * m + n. Proof. lia. Qed.
Lemma mul_sub_distr_l n m p : n * (m - p) = n * m - n * p. Proof. lia. Qed.
Lemma mul_sub_distr_r n m p : (n - m) * p = n * p - m * p. Proof. lia. Qed.
Lemma mul_opp_opp n m : - n * - m = n * m. Proof. lia. Qed.

(** * Order *)

Lemma lt_irrefl x : ~ x < x. Proof. lia. Qed.
Lemma lt_0_1 : 0 < 1. Proof. lia. Qed.
Lemma le_0_1 : 0 <= 1. Proof. lia. Qed.
Lemma ge_le n m : n >= m -> m <= n. Proof. lia. Qed.
Lemma le_ge n m : n <= m -> m >= n. Proof. lia. Qed.
Lemma gt_lt n m : n > m -> m < n. Proof. lia. Qed.
Lemma lt_gt n m : n < m -> m > n. Proof. lia. Qed.
Lemma eq_le_incl n m : n = m -> n <= m. Proof. lia. Qed.
Lemma lt_le_incl n m : n < m -> n <= m. Proof. lia. Qed.
Lemma lt_neq n m : n < m -> n <> m. Proof. lia. Qed.
Lemma lt_asymm n m : n < m -> ~ m < n. Proof. lia. Qed.
Lemma le_trans n m p : n <= m -> m <= p -> n <= p. Proof. lia. Qed.
Lemma lt_trans n m p : n < m -> m < p -> n < p. Proof. lia. Qed.
Lemma le_lt_trans n m p : n <= m -> m < p -> n < p. Proof. lia. Qed.
Lemma lt_le_trans n m p : n < m -> m <= p -> n < p. Proof. lia. Qed.
Lemma lt_total n m : n < m \/ n = m \/ m < n. Proof. lia. Qed.
Lemma lt_ge_cases n m : n < m \/ m <= n. Proof. lia. Qed.
Lemma le_ge_cases n m : n <= m \/ m <= n. Proof. lia. Qed.
Lemma nlt_ge n m : ~ n < m <-> m <= n. Proof. lia. Qed.
Lemma nle_gt n m : ~ n <= m <-> m < n. Proof. lia. Qed.
Lemma lt_succ_diag_r n : n < succ n. Proof. lia. Qed.
Lemma le_succ_diag_r n : n <= succ n. Proof. lia. Qed.
Lemma lt_succ_r n m : n < succ m <-> n <= m. Proof. lia. Qed.
Lemma lt_pred_le n m : pred n < m <-> n <= m. Proof. lia. Qed.
Lemma lt_le_pred n m : n < m <-> n <= pred m. Proof. lia. Qed.
Lemma opp_le_mono n m : n <= m <-> - m <= - n. Proof. lia. Qed.
Lemma opp_lt_mono n m : n < m <-> - m < - n. Proof. lia. Qed.
Lemma add_le_mono n m p q : n <= m -> p <= q -> n + p <= m + q. Proof. lia. Qed.
Lemma add_lt_mono n m p q : n < m -> p < q -> n + p < m + q. Proof. lia. Qed.
Lemma add_le_mono_l n m p : n <= m <-> p + n <= p + m. Proof. lia. Qed.
Lemma add_le_mono_r n m p : n <= m <-> n + p <= m + p. Proof. lia. Qed.
Lemma add_lt_mono_l n m p : n < m <-> p + n < p + m. Proof. lia. Qed.
Lemma add_lt_mono_r n m p : n < m <-> n + p < m + p. Proof. lia. Qed.
Lemma max_l n m : m <= n -> max n m = n. Proof. lia. Qed.
Lemma max_r n m : n <= m -> max n m = m. Proof. lia. Qed.
Lemma min_l n m : n <= m -> min n m = n. Proof. lia. Qed.
Lemma min_r n m : m <= n -> min n m = m. Proof. lia. Qed.
Lemma max_comm n m : max n m = max m n. Proof. lia. Qed.
Lemma min_comm n m : min n m = min m n. Proof. lia. Qed.
Lemma le_max_l n m : n <= max n m. Proof. lia. Qed.
Lemma le_max_r n m : m <= max n m. Proof. lia. Qed.
Lemma le_min_l n m : min n m <= n. Proof. lia. Qed.
Lemma le_min_r n m : min n m <= m. Proof. lia. Qed.
Lemma abs_eq n : 0 <= n -> abs n = n. Proof. lia. Qed.
Lemma abs_neq n : n <= 0 -> abs n = - n. Proof. lia. Qed.
Lemma abs_nonneg n : 0 <= abs n. Proof. lia. Qed.
Lemma abs_opp n : abs (- n) = abs n. Proof. lia. Qed.
Lemma abs_triangle n m : abs (n + m) <= abs n + abs m. Proof. lia. Qed.

#[global] Instance le_preorder : PreOrder le := @Build_PreOrder _ _ le_refl le_trans.
#[global] Instance lt_strorder : StrictOrder lt := @Build_StrictOrder _ _ lt_irrefl lt_trans.

Lemma mul_le_mono_nonneg_l n m p : 0 <= p -> n <= m -> p * n <= p * m.
Proof. generalize (mul_nonneg_nonneg p (m - n)). lia. Qed.

Lemma mul_le_mono_nonneg_r n m p : 0 <= p -> n <= m -> n * p <= m * p.
Proof. generalize (mul_nonneg_nonneg p (m - n)). lia. Qed.

Lemma mul_le_mono_nonneg n m p q : 0 <= n -> n <= m -> 0 <= p -> p <= q -> n * p <= m * q.
Proof. generalize (mul_le_mono_nonneg_r n m p), (mul_le_mono_nonneg_l p q m). lia. Qed.

Lemma mul_lt_mono_pos_r p n m : 0 < p -> (n < m <-> n * p < m * p).
Proof. generalize (mul_pos_pos p (m - n)), (mul_le_mono_nonneg_r m n p). lia. Qed.

Lemma mul_lt_mono_pos_l p n m : 0 < p -> (n < m <-> p * n < p * m).
Proof. generalize (mul_lt_mono_pos_r p n m). lia. Qed.

Lemma mul_cancel_l n m p : p <> 0 -> (p * n = p * m <-> n = m).
Proof. generalize (mul_eq_0 p (n - m)). lia. Qed.

(** Induction on the integers from 0 upwards. *)
Lemma nonneg_ind (P : Z -> Prop) : P 0 -> (forall x, 0 <= x -> P x -> P (succ x)) -> forall x, 0 <= x -> P x.
Proof.
  intros zero step x nonneg. replace x with (of_nat (to_nat x)) by lia.
  induction (to_nat x) as [| k IH]; [exact zero |].
  replace (of_nat (S k)) with (succ (of_nat k)) by lia. apply step; [lia | exact IH].
Qed.

Lemma iter_succ n A (f : A -> A) x : 0 <= n -> iter (succ n) f x = f (iter n f x).
Proof.
  destruct n as [| p | p]; [reflexivity | intros _ | lia].
  simpl. rewrite Pos.add_1_r. apply Pos.iter_succ.
Qed.

(** * Division *)

Local Lemma quotrem_spec a b :
  b <> 0 -> let (q, r) := quotrem a b in a = b * q + r /\ abs r < abs b /\ (0 <= a -> 0 <= r) /\ (a <= 0 -> r <= 0).
Proof.
  intro nonzero. assert (size : abs_N b <> 0%N) by (destruct b; [congruence | discriminate ..]).
  generalize (N.div_mod (abs_N a) _ size), (N.mod_lt (abs_N a) _ size).
  unfold quotrem, N.div, N.modulo. destruct (N.div_eucl (abs_N a) (abs_N b)) as [q r]. cbn [fst snd].
  destruct a, b; cbn [abs_N sgn]; lia.
Qed.

Lemma quot_rem a b : b <> 0 -> a = b * quot a b + rem a b.
Proof. intro nonzero. generalize (quotrem_spec a b nonzero). unfold quot, rem. destruct (quotrem a b). tauto. Qed.

Lemma rem_bound_pos a b : 0 <= a -> 0 < b -> 0 <= rem a b < b.
Proof. generalize (quotrem_spec a b). unfold rem. destruct (quotrem a b). cbn [snd]. lia. Qed.

Local Lemma division_spec a b : b <> 0 -> a = b * (a / b) + a mod b /\ (0 <= a mod b < b \/ b < a mod b <= 0).
Proof.
  intro nonzero. generalize (quotrem_spec a b nonzero). unfold div, modulo, div_eucl.
  destruct (quotrem a b) as [q r].
  destruct a; [lia | ..]; (destruct r, b; cbn [sgn]; try congruence);
    match goal with |- context [match ?sign with Z0 => _ | _ => _ end] => let v := eval compute in sign in change sign with v end;
    cbv iota beta; lia.
Qed.

Lemma div_mod a b : b <> 0 -> a = b * (a / b) + a mod b. Proof. apply division_spec. Qed.
Lemma mod_pos_bound a b : 0 < b -> 0 <= a mod b < b. Proof. generalize (division_spec a b). lia. Qed.
Lemma mod_neg_bound a b : b < 0 -> b < a mod b <= 0. Proof. generalize (division_spec a b). lia. Qed.
Lemma mod_eq a b : b <> 0 -> a mod b = a - b * (a / b). Proof. generalize (div_mod a b). lia. Qed.
Lemma div_by_0 a : a / 0 = 0. Proof. destruct a; reflexivity. Qed.
Lemma mod_by_0 a : a mod 0 = a. Proof. destruct a; reflexivity. Qed.

Lemma div_mod_unique b q1 q2 r1 r2 :
  0 <= r1 < b \/ b < r1 <= 0 -> 0 <= r2 < b \/ b < r2 <= 0 -> b * q1 + r1 = b * q2 + r2 -> q1 = q2 /\ r1 = r2.
Proof.
  intros first second same. assert (q1 = q2) as ->; [| lia].
  generalize (mul_nonneg_nonneg b (q1 - q2 - 1)), (mul_nonneg_nonneg b (q2 - q1 - 1)),
    (mul_nonneg_nonneg (- b) (q1 - q2 - 1)), (mul_nonneg_nonneg (- b) (q2 - q1 - 1)).
  lia.
Qed.

Local Lemma division_unique a b q r : 0 <= r < b \/ b < r <= 0 -> a = b * q + r -> q = a / b /\ r = a mod b.
Proof. intros bound same. destruct (division_spec a b); [lia |]. apply div_mod_unique with b; congruence. Qed.

Lemma div_unique a b q r : 0 <= r < b \/ b < r <= 0 -> a = b * q + r -> q = a / b. Proof. apply division_unique. Qed.
Lemma mod_unique a b q r : 0 <= r < b \/ b < r <= 0 -> a = b * q + r -> r = a mod b. Proof. apply division_unique. Qed.

Lemma div_small a b : 0 <= a < b -> a / b = 0.
Proof. generalize (division_unique a b 0 a). lia. Qed.

Lemma mod_small a b : 0 <= a < b -> a mod b = a.
Proof. generalize (division_unique a b 0 a). lia. Qed.

Lemma div_1_r a : a / 1 = a.
Proof. generalize (division_unique a 1 a 0). lia. Qed.

Lemma mod_1_r a : a mod 1 = 0.
Proof. generalize (division_unique a 1 a 0). lia. Qed.

Lemma div_same a : a <> 0 -> a / a = 1.
Proof. generalize (division_unique a a 1 0). lia. Qed.

Lemma mod_same a : a <> 0 -> a mod a = 0.
Proof. generalize (division_unique a a 1 0). lia. Qed.

Lemma div_mul a b : b <> 0 -> a * b / b = a.
Proof. generalize (division_unique (a * b) b a 0). lia. Qed.

Lemma mod_mul a b : b <> 0 -> (a * b) mod b = 0.
Proof. generalize (division_unique (a * b) b a 0). lia. Qed.

Lemma div_add a b c : c <> 0 -> (a + b * c) / c = a / c + b.
Proof. generalize (division_spec a c), (division_unique (a + b * c) c (a / c + b) (a mod c)). lia. Qed.

Lemma mod_add a b c : c <> 0 -> (a + b * c) mod c = a mod c.
Proof. generalize (division_spec a c), (division_unique (a + b * c) c (a / c + b) (a mod c)). lia. Qed.

Lemma mod_mod a n : n <> 0 -> (a mod n) mod n = a mod n.
Proof. generalize (division_spec a n), (division_unique (a mod n) n 0 (a mod n)). lia. Qed.

Lemma div_pos a b : 0 <= a -> 0 < b -> 0 <= a / b.
Proof. generalize (division_spec a b), (mul_nonneg_nonneg b (- (a / b) - 1)). lia. Qed.

Lemma mul_div_le a b : 0 < b -> b * (a / b) <= a.
Proof. generalize (division_spec a b). lia. Qed.

Lemma add_mod a b n : n <> 0 -> (a + b) mod n = (a mod n + b mod n) mod n.
Proof.
  intro nonzero. rewrite <- (mod_add (a mod n + b mod n) (a / n + b / n) n nonzero). f_equal.
  generalize (div_mod a n), (div_mod b n). lia.
Qed.

Lemma mul_mod a b n : n <> 0 -> (a * b) mod n = (a mod n * (b mod n)) mod n.
Proof.
  intro nonzero. rewrite <- (mod_add (a mod n * (b mod n)) (a / n * b + a mod n * (b / n)) n nonzero). f_equal.
  rewrite !mod_eq by exact nonzero. lia.
Qed.

(** * Powers *)

Lemma pow_0_r n : n ^ 0 = 1. Proof. reflexivity. Qed.
Lemma pow_1_r a : a ^ 1 = a. Proof. apply mul_1_r. Qed.
Lemma pow_2_r a : a ^ 2 = a * a. Proof. exact (f_equal (mul a) (mul_1_r a)). Qed.
Lemma pow_neg_r n m : m < 0 -> n ^ m = 0. Proof. destruct m; trivial; discriminate. Qed.

Lemma pow_succ_r n m : 0 <= m -> n ^ succ m = n * n ^ m.
Proof. intro nonneg. generalize (iter_succ m Z (mul n) 1 nonneg). destruct m; trivial. lia. Qed.

Lemma pow_pos_nonneg a b : 0 < a -> 0 <= b -> 0 < a ^ b.
Proof.
  intro positive. revert b. apply nonneg_ind; [reflexivity |].
  intros b nonneg IH. rewrite pow_succ_r by exact nonneg. exact (mul_pos_pos _ _ positive IH).
Qed.

Lemma pow_add_r a b c : 0 <= b -> 0 <= c -> a ^ (b + c) = a ^ b * a ^ c.
Proof.
  intros first second. revert b first. apply nonneg_ind; [symmetry; apply mul_1_l |].
  intros b nonneg IH. rewrite add_succ_l, !pow_succ_r, IH by lia. apply mul_assoc.
Qed.

(** * Bits *)

Definition b2z (b : bool) : Z := if b then 1 else 0.

Lemma div2_odd a : a = 2 * div2 a + b2z (odd a).
Proof. destruct a as [| [] | []]; cbn [div2 odd b2z Pos.div2 Pos.div2_up]; lia. Qed.

Local Lemma halves a q b : a = 2 * q + b2z b -> div2 a = q /\ odd a = b.
Proof. generalize (div2_odd a). destruct (odd a), b; cbn [b2z]; intros; split; trivial; lia. Qed.

Lemma div2_div a : div2 a = a / 2.
Proof. apply div_unique with (b2z (odd a)); [destruct (odd a); cbn [b2z]; lia | apply div2_odd]. Qed.

Lemma negb_even n : negb (even n) = odd n. Proof. destruct n as [| [] | []]; reflexivity. Qed.
Lemma bit0_odd a : testbit a 0 = odd a. Proof. reflexivity. Qed.
Lemma testbit_neg_r a n : n < 0 -> testbit a n = false. Proof. destruct n; trivial; discriminate. Qed.

Local Lemma testbit_succ a n : 0 <= n -> testbit a (succ n) = testbit (div2 a) n.
Proof.
  assert (as_iter : forall x k, 0 <= k -> testbit x k = odd (iter k div2 x)) by (intros x []; trivial; lia).
  intro nonneg. rewrite !as_iter by lia. f_equal. revert n nonneg. apply nonneg_ind; [reflexivity |].
  intros n nonneg IH. rewrite iter_succ, IH, iter_succ by lia. reflexivity.
Qed.

Lemma bits_0 n : testbit 0 n = false.
Proof.
  destruct (le_gt_cases 0 n) as [nonneg |]; [| apply testbit_neg_r; assumption].
  revert n nonneg. apply nonneg_ind; [reflexivity |]. intros n nonneg. rewrite testbit_succ; trivial.
Qed.

Lemma add_lnot_diag a : a + lnot a = -1. Proof. unfold lnot. lia. Qed.

Lemma lnot_spec a n : 0 <= n -> testbit (lnot a) n = negb (testbit a n).
Proof.
  assert (flipped : forall x, div2 (lnot x) = lnot (div2 x) /\ odd (lnot x) = negb (odd x)).
  { intro x. apply halves. generalize (div2_odd x). unfold lnot. destruct (odd x); cbn [b2z negb]; lia. }
  intro nonneg. revert a. pattern n. revert n nonneg. apply nonneg_ind; [intro a; apply flipped |].
  intros n nonneg IH a. rewrite !testbit_succ, (proj1 (flipped a)) by exact nonneg. apply IH.
Qed.

Lemma bits_opp a n : 0 <= n -> testbit (- a) n = negb (testbit (pred a) n).
Proof. replace (- a) with (lnot (pred a)) by (unfold lnot; lia). apply lnot_spec. Qed.

Lemma bits_inj' a b : (forall n, 0 <= n -> testbit a n = testbit b n) -> a = b.
Proof.
  generalize (le_refl (abs (a - b))). generalize (abs_nonneg (a - b)). generalize (abs (a - b)) at 1 3.
  intros gap nonneg. revert a b. pattern gap. revert gap nonneg. apply nonneg_ind; [intros; lia |].
  intros gap nonneg IH a b close same. pose proof (same 0 (le_refl 0) : odd a = odd b) as last.
  generalize (div2_odd a), (div2_odd b). rewrite last. intros first second.
  enough (div2 a = div2 b) by lia. apply IH; [lia |].
  intros n bound. rewrite <- !testbit_succ by exact bound. apply same. lia.
Qed.

Lemma bits_inj_iff' a b : (forall n, 0 <= n -> testbit a n = testbit b n) <-> a = b.
Proof. split; [apply bits_inj' | congruence]. Qed.

Lemma shiftl_1_l n : shiftl 1 n = 2 ^ n.
Proof.
  destruct n as [| p | p]; trivial. simpl.
  induction p as [| p IH] using Pos.peano_ind; [| rewrite Pos.iter_succ, IH]; reflexivity.
Qed.

Lemma ones_equiv n : ones n = pred (2 ^ n). Proof. exact (f_equal pred (shiftl_1_l n)). Qed.
Lemma setbit_spec' a n : setbit a n = lor a (2 ^ n). Proof. exact (f_equal (lor a) (shiftl_1_l n)). Qed.

(** The bits of [2 ^ n - b], which halving takes to [2 ^ (n - 1) - b]. *)
Local Lemma bits_near_power b n :
  0 <= n -> forall m, 0 <= m -> (testbit (2 ^ n - b2z b) m = true <-> if b then m < n else n = m).
Proof.
  revert n. refine (nonneg_ind _ _ _); [| intros n nonneg IH].
  - refine (nonneg_ind _ _ _); [destruct b; split; trivial; discriminate |].
    intros m bound _. rewrite testbit_succ by exact bound.
    destruct b; change (div2 _) with 0; rewrite bits_0; (split; [discriminate | lia]).
  - destruct (halves (2 ^ succ n - b2z b) (2 ^ n - b2z b) b) as [half last]; [rewrite pow_succ_r; lia |].
    refine (nonneg_ind _ _ _).
    + rewrite bit0_odd, last. destruct b; split; trivial; (discriminate || lia).
    + intros m bound _. rewrite testbit_succ, half by exact bound.
      apply iff_trans with (1 := IH m bound). destruct b; lia.
Qed.

Lemma ones_spec_low n m : 0 <= m < n -> testbit (ones n) m = true.
Proof. intro bounds. rewrite ones_equiv. apply (bits_near_power true); lia. Qed.

Lemma ones_spec_high n m : 0 <= n <= m -> testbit (ones n) m = false.
Proof.
  intro bounds. rewrite ones_equiv. apply Bool.not_true_is_false. intro set.
  apply (bits_near_power true) in set; lia.
Qed.

Lemma pow2_bits_eqb n m : 0 <= n -> testbit (2 ^ n) m = (n =? m).
Proof.
  intro nonneg. destruct (le_gt_cases 0 m) as [bound | negative].
  - apply Bool.eq_true_iff_eq. rewrite <- (sub_0_r (2 ^ n)).
    exact (iff_trans (bits_near_power false n nonneg m bound) (iff_sym (eqb_eq n m))).
  - rewrite testbit_neg_r by exact negative. symmetry. apply eqb_neq. lia.
Qed.
End Z.

Module Pos2Z.
Lemma inj p q : Z.pos p = Z.pos q -> p = q. Proof. congruence. Qed.
Lemma inj_succ p : Z.pos (Pos.succ p) = Z.succ (Z.pos p). Proof. lia. Qed.
Lemma inj_add p q : Z.pos (p + q) = Z.pos p + Z.pos q. Proof. reflexivity. Qed.
Lemma inj_mul p q : Z.pos (p * q) = Z.pos p * Z.pos q. Proof. reflexivity. Qed.
Lemma opp_pos p : - Z.pos p = Z.neg p. Proof. reflexivity. Qed.
Lemma opp_neg p : - Z.neg p = Z.pos p. Proof. reflexivity. Qed.
Lemma is_pos p : 0 < Z.pos p. Proof. reflexivity. Qed.
Lemma is_nonneg p : 0 <= Z.pos p. Proof. discriminate. Qed.
End Pos2Z.
