(** The theory of natural numbers, in the module [Nat]. Division, parity and powers complete [NatOrder]. *)

Require Coq.Arith.NatOrder.

Module Nat.
Include NatOrder.Nat.

(** * Division *)

Lemma divmod_spec x y q u :
  u <= y -> let (q', u') := divmod x y q u in x + S y * q + (y - u) = S y * q' + (y - u') /\ u' <= y.
Proof.
  revert q u; induction x as [| x smaller]; intros q u bound; [split; trivial |].
  destruct u as [| u]; cbn [divmod].
  - specialize (smaller (S q) y (le_n y)). destruct (divmod x y (S q) y), smaller as [<- last]. split; trivial.
    rewrite sub_diag, sub_0_r, add_0_r, mul_succ_r, add_assoc, add_succ_r. reflexivity.
  - specialize (smaller q u (lt_le_incl _ _ bound)). destruct (divmod x y q u), smaller as [<- last]. split; trivial.
    rewrite <- (sub_succ y u), (sub_succ_l (S u) y bound), add_succ_r. reflexivity.
Qed.

Lemma div_mod_eq x y : x = y * (x / y) + x mod y.
Proof.
  destruct y as [| y]; [reflexivity |]. unfold div, modulo.
  generalize (divmod_spec x y 0 y (le_n y)). destruct (divmod x y 0 y).
  rewrite mul_0_r, sub_diag, !add_0_r. intros [same _]. exact same.
Qed.

Lemma div_mod x y : y <> 0 -> x = y * (x / y) + x mod y. Proof. intros _. apply div_mod_eq. Qed.

Lemma mod_upper_bound a b : b <> 0 -> a mod b < b.
Proof. destruct b; [congruence | intros _; apply le_n_S, le_sub_l]. Qed.

Lemma mod_bound_pos x y : 0 <= x -> 0 < y -> 0 <= x mod y < y.
Proof. intros _ positive. split; [apply le_0_l | apply mod_upper_bound, neq_0_lt_0, positive]. Qed.

Lemma div_mod_unique b q1 q2 r1 r2 : r1 < b -> r2 < b -> b * q1 + r1 = b * q2 + r2 -> q1 = q2 /\ r1 = r2.
Proof.
  intros first second. revert q2.
  assert (large : forall r k, r < b -> r <> b + k).
  { intros r k small. apply lt_neq, lt_le_trans with b; [exact small | apply le_add_r]. }
  rewrite (mul_comm b q1). induction q1 as [| q1 smaller]; intros [| q2]; rewrite (mul_comm b); simpl;
    rewrite <- ?add_assoc; intro same.
  - auto.
  - case (large _ _ first same).
  - case (large _ _ second (eq_sym same)).
  - apply add_cancel_l in same. rewrite (mul_comm q2) in same. destruct (smaller q2 same); auto.
Qed.

Local Lemma division_unique a b q r : r < b -> a = b * q + r -> q = a / b /\ r = a mod b.
Proof.
  intros small same. apply div_mod_unique with b; [exact small | | rewrite <- same; apply div_mod_eq].
  apply mod_upper_bound. intros ->. exact (nlt_0_r r small).
Qed.

Lemma div_unique a b q r : r < b -> a = b * q + r -> q = a / b. Proof. apply division_unique. Qed.
Lemma mod_unique a b q r : r < b -> a = b * q + r -> r = a mod b. Proof. apply division_unique. Qed.

Lemma div_small a b : a < b -> a / b = 0.
Proof. intro small. symmetry. apply div_unique with a; rewrite ?mul_0_r; trivial. Qed.

Lemma mod_small a b : a < b -> a mod b = a.
Proof. intro small. symmetry. apply mod_unique with 0; rewrite ?mul_0_r; trivial. Qed.

Local Lemma division_add a b c : c <> 0 -> a / c + b = (a + b * c) / c /\ a mod c = (a + b * c) mod c.
Proof.
  intro nonzero. apply division_unique; [apply mod_upper_bound, nonzero |].
  rewrite mul_add_distr_l, add_shuffle0, <- div_mod_eq, mul_comm. reflexivity.
Qed.

Lemma div_add a b c : c <> 0 -> (a + b * c) / c = a / c + b. Proof. symmetry. apply division_add. trivial. Qed.
Lemma mod_add a b c : c <> 0 -> (a + b * c) mod c = a mod c. Proof. symmetry. apply division_add. trivial. Qed.
Lemma div_0_l a : a <> 0 -> 0 / a = 0. Proof. destruct a; reflexivity. Qed.
Lemma mod_0_l a : a <> 0 -> 0 mod a = 0. Proof. intro nonzero. apply mod_small, neq_0_lt_0, nonzero. Qed.
Lemma div_mul a b : b <> 0 -> a * b / b = a. Proof. intro H. generalize (div_add 0 a b H). rewrite (div_0_l b H). trivial. Qed.
Lemma mod_mul a b : b <> 0 -> (a * b) mod b = 0. Proof. intro H. exact (eq_trans (mod_add 0 a b H) (mod_0_l b H)). Qed.
Lemma div_same a : a <> 0 -> a / a = 1. Proof. rewrite <- (mul_1_l a) at 2. apply div_mul. Qed.
Lemma mod_same a : a <> 0 -> a mod a = 0. Proof. rewrite <- (mul_1_l a) at 2. apply mod_mul. Qed.
Lemma div_1_r a : a / 1 = a. Proof. rewrite <- (mul_1_r a) at 1. apply div_mul. discriminate. Qed.
Lemma mod_1_r a : a mod 1 = 0. Proof. reflexivity. Qed.
Lemma mod_mod a n : n <> 0 -> (a mod n) mod n = a mod n. Proof. auto using mod_small, mod_upper_bound. Qed.
Lemma mod_le a b : b <> 0 -> a mod b <= a. Proof. rewrite (div_mod_eq a b) at 2. auto using le_add_l. Qed.
Lemma mul_div_le a b : b <> 0 -> b * (a / b) <= a. Proof. rewrite (div_mod_eq a b) at 2. auto using le_add_r. Qed.

Lemma div_lt_upper_bound a b q : b <> 0 -> a < b * q -> a / b < q.
Proof.
  intros nonzero bound. apply (mul_lt_mono_pos_l b); [apply neq_0_lt_0, nonzero |].
  exact (le_lt_trans _ _ _ (mul_div_le a b nonzero) bound).
Qed.

Lemma div_lt a b : 0 < a -> 1 < b -> a / b < a.
Proof.
  intros positive large. apply div_lt_upper_bound; [intros ->; inversion large |].
  rewrite <- (mul_1_l a) at 1. apply mul_lt_mono_pos_r; assumption.
Qed.

Lemma add_mod_idemp_l a b n : n <> 0 -> (a mod n + b) mod n = (a + b) mod n.
Proof.
  intro nonzero. rewrite (div_mod_eq a n) at 2.
  rewrite <- add_assoc, (add_comm (n * _)), (mul_comm n), mod_add; trivial.
Qed.

Lemma add_mod_idemp_r a b n : n <> 0 -> (a + b mod n) mod n = (a + b) mod n.
Proof. rewrite !(add_comm a). apply add_mod_idemp_l. Qed.

Lemma add_mod a b n : n <> 0 -> (a + b) mod n = (a mod n + b mod n) mod n.
Proof. intro. rewrite add_mod_idemp_l, add_mod_idemp_r; trivial. Qed.

Lemma mul_mod_idemp_l a b n : n <> 0 -> (a mod n * b) mod n = (a * b) mod n.
Proof.
  intro nonzero. rewrite (div_mod_eq a n) at 2.
  rewrite mul_add_distr_r, add_comm, <- mul_assoc, (mul_comm n), mod_add; trivial.
Qed.

Lemma mul_mod_idemp_r a b n : n <> 0 -> (a * (b mod n)) mod n = (a * b) mod n.
Proof. rewrite !(mul_comm a). apply mul_mod_idemp_l. Qed.

Lemma mul_mod a b n : n <> 0 -> (a * b) mod n = (a mod n * (b mod n)) mod n.
Proof. intro. rewrite mul_mod_idemp_l, mul_mod_idemp_r; trivial. Qed.

Definition divide x y := exists z, y = z * x.
Notation "( x | y )" := (divide x y) (at level 0) : nat_scope.

Lemma divide_refl n : (n | n). Proof. exists 1. symmetry. apply mul_1_l. Qed.
Lemma divide_0_r n : (n | 0). Proof. exists 0. reflexivity. Qed.

Lemma divide_trans n m p : (n | m) -> (m | p) -> (n | p).
Proof. intros [a ->] [b ->]. exists (b * a). apply mul_assoc. Qed.

Lemma divide_add_r n m p : (n | m) -> (n | p) -> (n | m + p).
Proof. intros [a ->] [b ->]. exists (a + b). symmetry. apply mul_add_distr_r. Qed.

Lemma mod_divide a b : b <> 0 -> (a mod b = 0 <-> (b | a)).
Proof.
  intro nonzero. split; [intro zero | intros [k ->]; apply mod_mul, nonzero].
  exists (a / b). rewrite (div_mod_eq a b) at 1. rewrite zero, add_0_r. apply mul_comm.
Qed.

(** * Parity *)

Definition Even n := exists m, n = 2 * m.
Definition Odd n := exists m, n = 2 * m + 1.

Inductive Even_alt : nat -> Prop :=
| Even_alt_O : Even_alt 0
| Even_alt_S n : Odd_alt n -> Even_alt (S n)
with Odd_alt : nat -> Prop :=
| Odd_alt_S n : Even_alt n -> Odd_alt (S n).

Lemma double_twice n : double n = 2 * n. Proof. simpl. rewrite add_0_r. reflexivity. Qed.
Local Lemma twice_succ n : 2 * S n = S (S (2 * n)). Proof. rewrite mul_succ_r, add_comm. reflexivity. Qed.

Lemma even_0 : even 0 = true. Proof. reflexivity. Qed.
Lemma odd_0 : odd 0 = false. Proof. reflexivity. Qed.
Lemma even_succ_succ n : even (S (S n)) = even n. Proof. reflexivity. Qed.
Lemma negb_even n : negb (even n) = odd n. Proof. reflexivity. Qed.
Lemma negb_odd n : negb (odd n) = even n. Proof. apply Bool.negb_involutive. Qed.

Lemma even_succ n : even (S n) = odd n.
Proof. induction n as [| n same]; [reflexivity |]. unfold odd. rewrite same. exact (eq_sym (negb_odd n)). Qed.

Lemma odd_succ n : odd (S n) = even n. Proof. exact (eq_sym (even_succ (S n))). Qed.

Lemma even_add n m : even (n + m) = Bool.eqb (even n) (even m).
Proof.
  induction n as [| n same]; [simpl; destruct (even m); reflexivity |].
  rewrite add_succ_l, !even_succ. unfold odd. rewrite same. destruct (even n), (even m); reflexivity.
Qed.

Local Lemma even_twice n : even (2 * n) = true.
Proof. induction n; [reflexivity | rewrite twice_succ; assumption]. Qed.

Lemma div2_double n : div2 (2 * n) = n.
Proof. induction n as [| n same]; [reflexivity | rewrite twice_succ; exact (f_equal S same)]. Qed.

Lemma div2_succ_double n : div2 (S (2 * n)) = n.
Proof. induction n as [| n same]; [reflexivity | rewrite twice_succ; exact (f_equal S same)]. Qed.

Lemma Even_succ n : Even (S n) <-> Odd n.
Proof.
  split; [intros [[| m] same]; [discriminate |] | intros [m ->]].
  - exists m. rewrite twice_succ in same. rewrite add_1_r. congruence.
  - exists (S m). rewrite twice_succ, add_1_r. reflexivity.
Qed.

Lemma Odd_succ n : Odd (S n) <-> Even n.
Proof. split; intros [m same]; exists m; rewrite add_1_r in *; congruence. Qed.

Lemma Even_or_Odd x : Even x \/ Odd x.
Proof. induction x as [| x IH]; [left; exists 0; reflexivity | generalize (Even_succ x), (Odd_succ x); tauto]. Qed.

Local Lemma parity n : if even n then Even n /\ ~ Odd n else Odd n /\ ~ Even n.
Proof.
  induction n as [| n IH].
  - split; [exists 0; reflexivity | intros [m same]; rewrite add_1_r in same; discriminate].
  - rewrite even_succ. unfold odd. generalize (Even_succ n), (Odd_succ n). destruct (even n); simpl; tauto.
Qed.

Lemma even_spec n : even n = true <-> Even n.
Proof. generalize (parity n). destruct (even n); intuition discriminate. Qed.

Lemma odd_spec n : odd n = true <-> Odd n.
Proof. generalize (parity n). unfold odd. destruct (even n); simpl; intuition discriminate. Qed.

Lemma Even_Odd_False x : Even x -> Odd x -> False.
Proof. generalize (parity x). destruct (even x); tauto. Qed.

Local Lemma alternating n : (Even_alt n <-> Even n) /\ (Odd_alt n <-> Odd n).
Proof.
  induction n as [| n IH].
  - generalize (parity 0), Even_alt_O. simpl. assert (~ Odd_alt 0) by inversion 1. tauto.
  - assert (Even_alt (S n) <-> Odd_alt n) by (split; [inversion 1; assumption | apply Even_alt_S]).
    assert (Odd_alt (S n) <-> Even_alt n) by (split; [inversion 1; assumption | apply Odd_alt_S]).
    generalize (Even_succ n), (Odd_succ n). tauto.
Qed.

Lemma Even_alt_Even n : Even_alt n <-> Even n. Proof. apply alternating. Qed.
Lemma Odd_alt_Odd n : Odd_alt n <-> Odd n. Proof. apply alternating. Qed.

Lemma div2_div a : div2 a = a / 2.
Proof.
  destruct (Even_or_Odd a) as [[m ->] | [m ->]].
  - rewrite div2_double. apply div_unique with 0; auto.
  - rewrite add_1_r, div2_succ_double. apply div_unique with 1; auto using add_1_r.
Qed.

Lemma lt_div2 n : 0 < n -> div2 n < n. Proof. rewrite div2_div. auto using div_lt. Qed.

(** * Powers *)

Lemma pow_0_r a : a ^ 0 = 1. Proof. reflexivity. Qed.
Lemma pow_succ_r' a b : a ^ S b = a * a ^ b. Proof. reflexivity. Qed.
Lemma pow_succ_r a b : 0 <= b -> a ^ S b = a * a ^ b. Proof. reflexivity. Qed.
Lemma pow_1_r a : a ^ 1 = a. Proof. apply mul_1_r. Qed.
Lemma pow_2_r a : a ^ 2 = a * a. Proof. exact (f_equal (mul a) (mul_1_r a)). Qed.
Lemma pow_1_l a : 1 ^ a = 1. Proof. induction a; [| rewrite pow_succ_r', mul_1_l]; trivial. Qed.

Lemma pow_add_r a b c : a ^ (b + c) = a ^ b * a ^ c.
Proof. induction b as [| b same]; simpl; [auto | rewrite same; apply mul_assoc]. Qed.

Lemma pow_mul_l a b c : (a * b) ^ c = a ^ c * b ^ c.
Proof. induction c as [| c same]; simpl; [reflexivity | rewrite same; apply mul_shuffle1]. Qed.

Lemma pow_mul_r a b c : a ^ (b * c) = (a ^ b) ^ c.
Proof. rewrite mul_comm. induction c as [| c same]; simpl; [| rewrite pow_add_r, same]; reflexivity. Qed.

Lemma pow_nonzero a b : a <> 0 -> a ^ b <> 0.
Proof. intro nonzero. induction b; simpl; [discriminate | generalize (eq_mul_0 a (a ^ b)); tauto]. Qed.

Lemma pow_le_mono_l a b c : a <= b -> a ^ c <= b ^ c.
Proof. induction c; simpl; auto using mul_le_mono. Qed.

(** * The tail-recursive operations *)

Lemma tail_add_spec n m : tail_add n m = n + m.
Proof. revert m; induction n as [| n same]; intro m; simpl; [| rewrite same, add_succ_r]; reflexivity. Qed.

Lemma tail_addmul_spec r n m : tail_addmul r n m = r + n * m.
Proof.
  revert r; induction n as [| n same]; intro r; simpl; [auto |].
  rewrite same, tail_add_spec, add_assoc, (add_comm m). reflexivity.
Qed.

Lemma tail_mul_spec n m : tail_mul n m = n * m. Proof. apply tail_addmul_spec. Qed.
End Nat.

Infix "^" := Nat.pow : nat_scope.
Infix "/" := Nat.div : nat_scope.
Infix "mod" := Nat.modulo (at level 40, no associativity) : nat_scope.
Infix "=?" := Nat.eqb (at level 70) : nat_scope.
Infix "<=?" := Nat.leb (at level 70) : nat_scope.
Infix "<?" := Nat.ltb (at level 70) : nat_scope.
Infix "?=" := Nat.compare (at level 70) : nat_scope.

#[global] Hint Unfold Nat.le Nat.lt : core.
