(** Arithmetic on [nat]. *)

Require Export Coq.Arith.Arith_base Coq.setoid_ring.ArithRing.
