(** Switches on the tactic language. *)

Declare ML Module "ltac_plugin:coq-core.plugins.ltac".
#[export] Set Default Proof Mode "Classic".
