(** The factorial. *)

Require Import Coq.Arith.PeanoNat.

Fixpoint fact (n : nat) : nat := match n with 0 => 1 | S n => S n * fact n end.

Lemma fact_le n m : n <= m -> fact n <= fact m.
Proof. induction 1; simpl; eauto using Nat.le_trans, Nat.le_add_r. Qed.

Lemma lt_O_fact n : 0 < fact n. Proof. exact (fact_le 0 n (le_0_n n)). Qed.
Lemma fact_neq_0 n : fact n <> 0. Proof. apply Nat.neq_0_lt_0, lt_O_fact. Qed.
