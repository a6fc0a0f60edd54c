(** Integers of 63 bits, which wrap around. *)

From Ltac2 Require Import Init.

Ltac2 @ external equal : int -> int -> bool := "ltac2" "int_equal".
Ltac2 @ external compare : int -> int -> int := "ltac2" "int_compare".
Ltac2 @ external add : int -> int -> int := "ltac2" "int_add".
Ltac2 @ external sub : int -> int -> int := "ltac2" "int_sub".
Ltac2 @ external mul : int -> int -> int := "ltac2" "int_mul".
Ltac2 @ external div : int -> int -> int := "ltac2" "int_div".
Ltac2 @ external mod : int -> int -> int := "ltac2" "int_mod".
Ltac2 @ external land : int -> int -> int := "ltac2" "int_land".
Ltac2 @ external lor : int -> int -> int := "ltac2" "int_lor".
Ltac2 @ external lxor : int -> int -> int := "ltac2" "int_lxor".
Ltac2 @ external lsl : int -> int -> int := "ltac2" "int_lsl".
Ltac2 @ external lsr : int -> int -> int := "ltac2" "int_lsr".
Ltac2 @ external asr : int -> int -> int := "ltac2" "int_asr".
Ltac2 @ external neg : int -> int := "ltac2" "int_neg".
Ltac2 @ external abs : int -> int := "ltac2" "int_abs".
Ltac2 @ external lnot : int -> int := "ltac2" "int_lnot".

Ltac2 gt x y := equal 1 (compare x y).
Ltac2 lt x y := gt y x.
Ltac2 le x y := if gt x y then false else true.
Ltac2 ge x y := le y x.
