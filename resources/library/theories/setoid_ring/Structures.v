(** Every semiring has natural coefficients, and every ring has integer ones. *)

Require Import Coq.Arith.PeanoNat Coq.PArith.BinPos Coq.NArith.BinNat Coq.ZArith.ZCore Coq.micromega.LiaCore.
Require Import Coq.setoid_ring.Ring_theory.
Require Coq.setoid_ring.Polynomial.

Section Semiring.
  Variables (R : Type) (zero one : R) (add mul : R -> R -> R).
  Hypothesis laws : semi_ring_theory zero one add mul eq.

  (** 1 is [one] itself, so that it is the constant of a goal. *)
  Fixpoint of_nat (n : nat) : R :=
    match n with
    | O => zero
    | S m => match m with O => one | S _ => add one (of_nat m) end
    end.

  Lemma of_nat_succ n : of_nat (S n) = add one (of_nat n).
  Proof. destruct n; [|reflexivity]. simpl. rewrite (SRadd_comm laws), (SRadd_0_l laws). reflexivity. Qed.

  Lemma of_nat_add n m : of_nat (n + m) = add (of_nat n) (of_nat m).
  Proof.
    induction n as [|n IH]; [symmetry; apply (SRadd_0_l laws)|].
    change (S n + m) with (S (n + m)). rewrite !of_nat_succ, IH. apply (SRadd_assoc laws).
  Qed.

  Lemma of_nat_mul n m : of_nat (n * m) = mul (of_nat n) (of_nat m).
  Proof.
    induction n as [|n IH]; [symmetry; apply (SRmul_0_l laws)|].
    change (S n * m) with (m + n * m).
    rewrite of_nat_add, of_nat_succ, IH, (SRdistr_l laws), (SRmul_1_l laws). reflexivity.
  Qed.

  (** With any way to read binary numbers that agrees with [of_nat]. *)
  Definition with_naturals (embed : N -> R) (agrees : forall n, embed n = of_nat (N.to_nat n)) : Polynomial.structure R.
  Proof.
    refine (Polynomial.Build_structure R zero one add mul add (fun x => x) N 0%N 1%N 1%N N.add N.mul N.eqb embed
      (SRadd_0_l laws) (SRadd_comm laws) (SRadd_assoc laws) (SRmul_0_l laws) (SRmul_1_l laws) (SRmul_comm laws)
      (SRmul_assoc laws) (SRdistr_l laws) (fun _ _ => eq_refl) _ (agrees _) (agrees _) _ _ _).
    - intros x. rewrite agrees. symmetry. apply (SRmul_1_l laws).
    - intros a b. rewrite !agrees, N.to_nat_add. apply of_nat_add.
    - intros a b. rewrite !agrees, N.to_nat_mul. apply of_nat_mul.
    - intros a b H. apply f_equal, N.eqb_eq, H.
  Defined.

  Definition of_semiring := with_naturals (fun n => of_nat (N.to_nat n)) (fun _ => eq_refl).
End Semiring.

Section Ring.
  Variables (R : Type) (zero one : R) (add mul sub : R -> R -> R) (opp : R -> R).
  Hypothesis laws : ring_theory zero one add mul sub opp eq.

  Local Lemma cancel x y z : add x z = add y z -> x = y.
  Proof.
    intros H. apply (f_equal (fun t => add t (opp z))) in H.
    rewrite <- !(Radd_assoc laws), (Ropp_def laws), !(Radd_comm laws _ zero), !(Radd_0_l laws) in H. exact H.
  Qed.

  Local Lemma mul_zero x : mul zero x = zero.
  Proof. apply (cancel _ _ (mul zero x)). rewrite <- (Rdistr_l laws), !(Radd_0_l laws). reflexivity. Qed.

  Local Lemma mul_opp x y : mul (opp x) y = opp (mul x y).
  Proof.
    apply (cancel _ _ (mul x y)).
    rewrite <- (Rdistr_l laws), !(Radd_comm laws (opp _)), !(Ropp_def laws). apply mul_zero.
  Qed.

  Local Lemma opp_opp x : opp (opp x) = x.
  Proof. apply (cancel _ _ (opp x)). rewrite (Radd_comm laws), !(Ropp_def laws). reflexivity. Qed.

  Local Definition as_semiring : semi_ring_theory zero one add mul eq :=
    mk_srt _ _ _ _ _ (Radd_0_l laws) (Radd_comm laws) (Radd_assoc laws) (Rmul_1_l laws) mul_zero
      (Rmul_comm laws) (Rmul_assoc laws) (Rdistr_l laws).

  Local Notation count := (of_nat R zero one add).
  Local Notation count_add := (of_nat_add R zero one add mul as_semiring).

  Definition of_Z (z : Z) : R :=
    match z with Z0 => zero | Zpos p => count (Pos.to_nat p) | Zneg p => opp (count (Pos.to_nat p)) end.

  Local Lemma of_Z_shifted z n m : (z + Z.of_nat n = Z.of_nat m)%Z -> add (of_Z z) (count n) = count m.
  Proof.
    intros H. destruct z as [|p|p]; unfold of_Z.
    - replace m with n by lia. apply (Radd_0_l laws).
    - rewrite <- count_add. apply f_equal. lia.
    - replace n with (Pos.to_nat p + m) by lia.
      rewrite count_add, (Radd_assoc laws), (Radd_comm laws (opp _)), (Ropp_def laws). apply (Radd_0_l laws).
  Qed.

  Local Lemma of_Z_add a b : of_Z (a + b) = add (of_Z a) (of_Z b).
  Proof.
    pose (n := Z.abs_nat a + Z.abs_nat b). apply (cancel _ _ (count n)).
    rewrite <- (Radd_assoc laws), (of_Z_shifted b n (Z.to_nat (b + Z.of_nat n))) by lia.
    rewrite !(of_Z_shifted _ _ (Z.to_nat (a + b + Z.of_nat n))) by lia. reflexivity.
  Qed.

  Local Lemma of_Z_mul a b : of_Z (a * b) = mul (of_Z a) (of_Z b).
  Proof.
    assert (on_right : forall x y, mul x (opp y) = opp (mul x y)).
    { intros x y. rewrite !(Rmul_comm laws x). apply mul_opp. }
    destruct a, b; simpl; rewrite ?(Rmul_comm laws _ zero), ?mul_zero; try reflexivity.
    all: rewrite Pos.to_nat_mul, (of_nat_mul R zero one add mul as_semiring), ?mul_opp, ?on_right, ?opp_opp; reflexivity.
  Qed.

  Local Lemma opp_is x : opp x = mul (opp one) x.
  Proof. rewrite mul_opp, (Rmul_1_l laws). reflexivity. Qed.

  Definition of_ring : Polynomial.structure R :=
    Polynomial.Build_structure R zero one add mul sub opp Z 0%Z 1%Z (-1)%Z Z.add Z.mul Z.eqb of_Z
      (Radd_0_l laws) (Radd_comm laws) (Radd_assoc laws) mul_zero (Rmul_1_l laws) (Rmul_comm laws)
      (Rmul_assoc laws) (Rdistr_l laws) (Rsub_def laws) opp_is eq_refl eq_refl of_Z_add of_Z_mul
      (fun a b H => f_equal of_Z (proj1 (Z.eqb_eq a b) H)).
End Ring.

Register semi_ring_theory as bantam.ring.semiring_laws.
Register ring_theory as bantam.ring.ring_laws.
Register of_semiring as bantam.ring.of_semiring.
Register of_ring as bantam.ring.of_ring.
