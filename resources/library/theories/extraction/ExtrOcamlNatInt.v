(** Extracts natural numbers to OCaml's [int]. Nothing guards against overflow. *)

Require Import Arith.
Require Export ExtrOcamlBasic.

Extract Inductive nat => "int" [ "0" "Stdlib.succ" ] "(fun zero next n -> if n = 0 then zero () else next (n - 1))".

Extract Constant Nat.add => "( + )".
Extract Constant Nat.mul => "( * )".
Extract Constant Nat.sub => "fun a b -> if a < b then 0 else a - b".
Extract Inlined Constant Nat.eqb => "(=)".
Extract Inlined Constant Nat.leb => "(<=)".
Extract Inlined Constant Nat.eq_dec => "(=)".

Extract Constant Init.Nat.add => "( + )".
Extract Constant Init.Nat.mul => "( * )".
Extract Constant Init.Nat.sub => "fun a b -> if a < b then 0 else a - b".
