(** Relations and their closures. *)

Require Export Coq.Relations.Relation_Definitions Coq.Relations.Relation_Operators Coq.Relations.Operators_Properties.
