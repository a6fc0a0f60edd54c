(** Arithmetic on [nat], without [ring]. *)

Require Export Coq.Arith.Arith_prebase.
Require Export Coq.Arith.Le Coq.Arith.Lt Coq.Arith.Gt Coq.Arith.Plus Coq.Arith.Minus Coq.Arith.Mult.
Require Export Coq.Arith.Peano_dec Coq.Arith.Compare_dec Coq.Arith.EqNat Coq.Arith.Factorial Coq.Arith.Wf_nat.
