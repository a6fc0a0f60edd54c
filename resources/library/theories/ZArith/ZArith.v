(** Binary integers. *)

Require Export Coq.Numbers.BinNums Coq.PArith.BinPos Coq.NArith.BinNat Coq.ZArith.BinInt.
Require Export Coq.ZArith.Znat Coq.ZArith.ZArith_dec Coq.setoid_ring.ZArithRing Coq.Arith.Arith_base.
Require Import Coq.micromega.Lia.

#[global] Hint Extern 10 (_ = _ :> Z) => lia : zarith.
#[global] Hint Extern 10 (_ <> _ :> Z) => lia : zarith.
#[global] Hint Extern 10 (_ <= _)%Z => lia : zarith.
#[global] Hint Extern 10 (_ < _)%Z => lia : zarith.
#[global] Hint Extern 10 (_ >= _)%Z => lia : zarith.
#[global] Hint Extern 10 (_ > _)%Z => lia : zarith.
