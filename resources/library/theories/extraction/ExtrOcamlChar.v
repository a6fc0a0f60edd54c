(** Extracts characters to OCaml's [char]. *)

Require Import Ascii.
Require Export ExtrOcamlBasic.

(** The bits of a character come least significant first. *)
Extract Inductive ascii => "char"
  [ "(fun (a, b, c, d, e, f, g, h) ->
  Char.chr (Stdlib.List.fold_left (fun n bit -> 2 * n + Stdlib.Bool.to_int bit) 0 [h; g; f; e; d; c; b; a]))" ]
  "(fun continue letter ->
  let bit i = (Char.code letter lsr i) land 1 = 1 in
  continue (bit 0) (bit 1) (bit 2) (bit 3) (bit 4) (bit 5) (bit 6) (bit 7))".

Extract Inlined Constant Ascii.eqb => "(=)".
Extract Inlined Constant ascii_dec => "(=)".
