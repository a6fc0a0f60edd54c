(** Switches on the commands that extract programs to OCaml, Haskell and Scheme. *)

Declare ML Module "extraction_plugin".
