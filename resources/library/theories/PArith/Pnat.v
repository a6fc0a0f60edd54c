(** The conversions between [positive] and [nat]. *)

Require Import Coq.PArith.BinPos Coq.Arith.PeanoNat.
Local Open Scope positive_scope.

Module Pos2Nat.
Lemma inj_1 : Pos.to_nat 1 = 1%nat. Proof. reflexivity. Qed.
Lemma inj_xO p : Pos.to_nat p~0 = (2 * Pos.to_nat p)%nat. Proof. rewrite Pos.to_nat_xO. apply Nat.double_twice. Qed.
Lemma inj_xI p : Pos.to_nat p~1 = S (2 * Pos.to_nat p). Proof. exact (f_equal S (inj_xO p)). Qed.
Lemma inj_succ p : Pos.to_nat (Pos.succ p) = S (Pos.to_nat p). Proof. apply Pos.to_nat_succ. Qed.
Lemma inj_add p q : Pos.to_nat (p + q) = (Pos.to_nat p + Pos.to_nat q)%nat. Proof. apply Pos.to_nat_add. Qed.
Lemma inj_mul p q : Pos.to_nat (p * q) = (Pos.to_nat p * Pos.to_nat q)%nat. Proof. apply Pos.to_nat_mul. Qed.
Lemma inj_compare p q : (p ?= q) = (Pos.to_nat p ?= Pos.to_nat q)%nat. Proof. apply Pos.to_nat_compare. Qed.
Lemma inj_lt p q : p < q <-> (Pos.to_nat p < Pos.to_nat q)%nat. Proof. apply Pos.to_nat_lt. Qed.
Lemma inj_le p q : p <= q <-> (Pos.to_nat p <= Pos.to_nat q)%nat. Proof. apply Pos.to_nat_le. Qed.
Lemma inj p q : Pos.to_nat p = Pos.to_nat q -> p = q. Proof. apply Pos.to_nat_eq. Qed.
Lemma is_succ p : exists n, Pos.to_nat p = S n. Proof. apply Pos.to_nat_is_succ. Qed.
Lemma is_pos p : (0 < Pos.to_nat p)%nat. Proof. destruct (is_succ p) as [n ->]. apply Nat.lt_0_succ. Qed.

Lemma id p : Pos.of_nat (Pos.to_nat p) = p.
Proof.
  induction p as [| p IH] using Pos.peano_ind; [reflexivity |].
  rewrite inj_succ. destruct (is_succ p) as [n same]. rewrite same in *. exact (f_equal Pos.succ IH).
Qed.
End Pos2Nat.

Module SuccNat2Pos.
Lemma id_succ n : Pos.to_nat (Pos.of_succ_nat n) = S n. Proof. apply Pos.to_nat_of_succ. Qed.
End SuccNat2Pos.
