(** Extracts the basic data types to those that OCaml has built in. *)

Require Coq.extraction.Extraction.

Extract Inductive unit => "unit" [ "()" ].
Extract Inductive prod => "( * )" [ "" ].
Extract Inductive list => "list" [ "[]" "( :: )" ].

(** Once their proofs are erased, decisions are booleans and partial results are options. *)
Extract Inductive bool => "bool" [ "true" "false" ].
Extract Inductive sumbool => "bool" [ "true" "false" ].
Extract Inductive option => "option" [ "Some" "None" ].
Extract Inductive sumor => "option" [ "Some" "None" ].

(** OCaml's operators evaluate their second operand only if they need it. *)
Extract Inlined Constant andb => "(&&)".
Extract Inlined Constant orb => "(||)".
