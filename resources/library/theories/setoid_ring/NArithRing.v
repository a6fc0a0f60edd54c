(** [ring] on [N]. *)

Require Import Coq.NArith.BinNat Coq.micromega.LiaCore.
Require Export Coq.setoid_ring.Ring.

Lemma Nth : semi_ring_theory 0%N 1%N N.add N.mul eq.
Proof. split; lia. Qed.

Local Lemma counted n : n = Structures.of_nat N 0%N 1%N N.add (N.to_nat n).
Proof.
  rewrite <- (N.of_nat_to_nat n) at 1. induction (N.to_nat n) as [|k IH]; [reflexivity|].
  rewrite (Structures.of_nat_succ _ _ _ _ _ Nth), <- IH. lia.
Qed.

Definition binary_naturals := Structures.with_naturals _ _ _ _ _ Nth (fun n => n) counted.

Register N.add as num.N.add.
Add Ring Nr : binary_naturals.
