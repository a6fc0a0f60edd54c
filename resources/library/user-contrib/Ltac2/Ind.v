(** Inductive types. Types and constructors are counted from 0. *)

From Ltac2 Require Import Init.

Ltac2 Type t := inductive.
Ltac2 Type data.

Ltac2 @ external equal : t -> t -> bool := "ltac2" "ind_equal".
Ltac2 @ external index : t -> int := "ltac2" "ind_index".
Ltac2 @ external data : t -> data := "ltac2" "ind_data".
Ltac2 @ external repr : data -> t := "ltac2" "ind_repr".
Ltac2 @ external nblocks : data -> int := "ltac2" "ind_nblocks".
Ltac2 @ external get_block : data -> int -> data := "ltac2" "ind_get_block".
Ltac2 @ external nconstructors : data -> int := "ltac2" "ind_nconstructors".
Ltac2 @ external get_constructor : data -> int -> constructor := "ltac2" "ind_get_constructor".
