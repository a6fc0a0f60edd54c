(** Switches on [Derive ... SuchThat ... As ...]. *)

Declare ML Module "derive_plugin".
