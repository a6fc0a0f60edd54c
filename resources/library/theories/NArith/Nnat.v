(** The conversions between [N] and [nat]. *)

Require Import Coq.NArith.BinNat Coq.Arith.PeanoNat.

Module N2Nat.
Lemma id a : N.of_nat (N.to_nat a) = a. Proof. apply N.of_nat_to_nat. Qed.
Lemma inj a a' : N.to_nat a = N.to_nat a' -> a = a'. Proof. apply N.to_nat_eq. Qed.
Lemma inj_succ a : N.to_nat (N.succ a) = S (N.to_nat a). Proof. apply N.to_nat_succ. Qed.
Lemma inj_pred a : N.to_nat (N.pred a) = Nat.pred (N.to_nat a). Proof. apply N.to_nat_pred. Qed.
Lemma inj_add a a' : N.to_nat (a + a') = N.to_nat a + N.to_nat a'. Proof. apply N.to_nat_add. Qed.
Lemma inj_sub a a' : N.to_nat (a - a') = N.to_nat a - N.to_nat a'. Proof. apply N.to_nat_sub. Qed.
Lemma inj_mul a a' : N.to_nat (a * a') = N.to_nat a * N.to_nat a'. Proof. apply N.to_nat_mul. Qed.
Lemma inj_compare a a' : (a ?= a')%N = (N.to_nat a ?= N.to_nat a'). Proof. apply N.to_nat_compare. Qed.
End N2Nat.

Module Nat2N.
Local Ltac back_in_nat law := apply N2Nat.inj; rewrite law, !N.to_nat_of_nat; reflexivity.

Lemma id n : N.to_nat (N.of_nat n) = n. Proof. apply N.to_nat_of_nat. Qed.
Lemma inj n n' : N.of_nat n = N.of_nat n' -> n = n'. Proof. generalize (id n), (id n'). congruence. Qed.
Lemma inj_succ n : N.of_nat (S n) = N.succ (N.of_nat n). Proof. back_in_nat N.to_nat_succ. Qed.
Lemma inj_add n n' : N.of_nat (n + n') = (N.of_nat n + N.of_nat n')%N. Proof. back_in_nat N.to_nat_add. Qed.
Lemma inj_sub n n' : N.of_nat (n - n') = (N.of_nat n - N.of_nat n')%N. Proof. back_in_nat N.to_nat_sub. Qed.
Lemma inj_mul n n' : N.of_nat (n * n') = (N.of_nat n * N.of_nat n')%N. Proof. back_in_nat N.to_nat_mul. Qed.
End Nat2N.
