(** Every integer is the difference of two natural numbers. The laws of binary subtraction follow from this. *)

Require Import Coq.PArith.BinPos Coq.Arith.PeanoNat.

Fixpoint difference (a b : nat) : Z :=
  match a, b with
  | 0, 0 => Z0
  | S a', 0 => Zpos (Pos.of_succ_nat a')
  | 0, S b' => Zneg (Pos.of_succ_nat b')
  | S a', S b' => difference a' b'
  end.

Lemma shift k a b : difference (k + a) (k + b) = difference a b.
Proof. induction k; trivial. Qed.

Lemma positive_is p : Zpos p = difference (Pos.to_nat p) 0.
Proof.
  destruct (Pos.to_nat_is_succ p) as [n same]. rewrite same. simpl. f_equal.
  apply Pos.to_nat_eq. rewrite Pos.to_nat_of_succ. exact same.
Qed.

Lemma negative_is p : Zneg p = difference 0 (Pos.to_nat p).
Proof. generalize (positive_is p). destruct (Pos.to_nat p); simpl; congruence. Qed.

Lemma onto z : exists a b, z = difference a b.
Proof. destruct z; [exists 0, 0 | |]; eauto using positive_is, negative_is. Qed.

(** Cancels what the two numbers have in common, which leaves three cases. *)
Lemma by_sign (P : nat -> nat -> Prop) :
  P 0 0 -> (forall p, P (Pos.to_nat p) 0) -> (forall p, P 0 (Pos.to_nat p)) ->
  (forall a b, P a b -> P (S a) (S b)) -> forall a b, P a b.
Proof.
  intros zero above below step a. induction a as [| a IH]; intros [| b]; auto; rewrite <- Pos.to_nat_of_succ; trivial.
Qed.

Lemma double a b : Pos.Signed.double (difference a b) = difference (a + a) (b + b).
Proof.
  revert a b. apply by_sign; intros; [reflexivity | .. | rewrite !Nat.add_succ_r; assumption];
    rewrite <- Pos.to_nat_xO; simpl plus; rewrite <- ?positive_is, <- ?negative_is; reflexivity.
Qed.

Local Lemma twice_is p : Pos.to_nat p + Pos.to_nat p = S (Pos.to_nat (Pos.pred_double p)).
Proof. rewrite <- Pos.to_nat_succ, Pos.succ_pred_double. symmetry. apply Pos.to_nat_xO. Qed.

Lemma succ_double a b : Pos.Signed.succ_double (difference a b) = difference (S (a + a)) (b + b).
Proof.
  revert a b. apply by_sign; intros; [reflexivity | .. | rewrite !Nat.add_succ_r; assumption].
  - rewrite <- Pos.to_nat_xI. simpl plus. rewrite <- !positive_is. reflexivity.
  - rewrite twice_is, <- negative_is. exact (negative_is _).
Qed.

Lemma pred_double a b : Pos.Signed.pred_double (difference a b) = difference (a + a) (S (b + b)).
Proof.
  revert a b. apply by_sign; intros; [reflexivity | .. | rewrite !Nat.add_succ_r; assumption].
  - rewrite twice_is, <- positive_is. exact (positive_is _).
  - rewrite <- Pos.to_nat_xI. simpl plus. rewrite <- !negative_is. reflexivity.
Qed.

Lemma pos_sub p q : Pos.Signed.pos_sub p q = difference (Pos.to_nat p) (Pos.to_nat q).
Proof.
  revert q; induction p as [p IH | p IH |]; intros [q | q |]; cbn [Pos.Signed.pos_sub];
    rewrite ?IH, ?double, ?succ_double, ?pred_double, ?positive_is, ?negative_is;
    rewrite ?Pos.to_nat_xI, ?Pos.to_nat_xO, ?Pos.to_nat_xH; first [reflexivity | rewrite twice_is; reflexivity].
Qed.

Lemma positive_part a b : match difference a b with Zpos p => Pos.to_nat p | _ => 0 end = a - b.
Proof.
  revert a b. apply by_sign; intros; rewrite <- ?positive_is, <- ?negative_is, ?Nat.sub_0_r; trivial.
Qed.
