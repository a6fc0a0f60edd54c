(** Bytes. *)

From Ltac2 Require Import Init.

Ltac2 @ external of_int : int -> char := "ltac2" "char_of_int".
Ltac2 @ external to_int : char -> int := "ltac2" "char_to_int".
