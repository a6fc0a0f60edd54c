(** The values of Ltac. *)

From Ltac2 Require Import Init.

Ltac2 Type t.

(** The tactic of that absolute name. *)
Ltac2 @ external ref : ident list -> t := "ltac2" "ltac1_ref".
Ltac2 @ external run : t -> unit := "ltac2" "ltac1_run".
Ltac2 @ external lambda : (t -> t) -> t := "ltac2" "ltac1_lambda".

(** The result goes to the last argument, since it may differ from goal to goal. *)
Ltac2 @ external apply : t -> t list -> (t -> unit) -> unit := "ltac2" "ltac1_apply".

Ltac2 @ external of_constr : constr -> t := "ltac2" "ltac1_of_constr".
Ltac2 @ external to_constr : t -> constr option := "ltac2" "ltac1_to_constr".
Ltac2 @ external of_ident : ident -> t := "ltac2" "ltac1_of_ident".
Ltac2 @ external to_ident : t -> ident option := "ltac2" "ltac1_to_ident".
Ltac2 @ external of_list : t list -> t := "ltac2" "ltac1_of_list".
Ltac2 @ external to_list : t -> t list option := "ltac2" "ltac1_to_list".
