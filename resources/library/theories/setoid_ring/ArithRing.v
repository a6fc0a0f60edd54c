(** [ring] on [nat]. *)

Require Import Coq.Arith.PeanoNat Coq.NArith.BinNat.
Require Export Coq.setoid_ring.Ring.

Definition natSRth : semi_ring_theory 0 1 Nat.add Nat.mul eq :=
  mk_srt _ _ _ _ _ Nat.add_0_l Nat.add_comm Nat.add_assoc Nat.mul_1_l Nat.mul_0_l Nat.mul_comm Nat.mul_assoc
    Nat.mul_add_distr_r.

Add Ring natr : natSRth.
