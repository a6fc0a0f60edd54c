(** [ring] on [Z]. *)

Require Import Coq.ZArith.ZCore Coq.micromega.LiaCore.
Require Export Coq.setoid_ring.Ring.

Lemma Zth : ring_theory 0%Z 1%Z Z.add Z.mul Z.sub Z.opp eq.
Proof. split; lia. Qed.

Add Ring Zr : LiaChecker.integers.
