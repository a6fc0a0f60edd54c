(** Switches on [Function], [Functional Scheme] and the tactic [functional induction]. *)

Require Coq.extraction.Extraction.
Declare ML Module "funind_plugin".
