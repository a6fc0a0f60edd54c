(** Extracts strings to lists of OCaml characters. *)

Require Import String.
Require Export ExtrOcamlChar.

Extract Inductive string => "char list" [ "[]" "(::)" ].
