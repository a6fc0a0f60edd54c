(** Globals and their names. *)

From Ltac2 Require Import Init.
From Ltac2 Require Std.

(** By its absolute name. *)
Ltac2 @ external get : ident list -> Std.reference option := "ltac2" "env_get".

(** All those whose name ends this way. *)
Ltac2 @ external expand : ident list -> Std.reference list := "ltac2" "env_expand".

Ltac2 @ external path : Std.reference -> ident list := "ltac2" "env_path".
Ltac2 @ external instantiate : Std.reference -> constr := "ltac2" "env_instantiate".
