(* The bundled library has no Reals, so only the included one can offer this. *)
Axiom R : Set.
