(** Names that are not in use. *)

From Ltac2 Require Import Init.
From Ltac2 Require Control List.

(** Sets of names to avoid. *)
Module Free.
  Ltac2 Type t.

  Ltac2 @ external of_ids : ident list -> t := "ltac2" "fresh_free_of_ids".
  Ltac2 @ external of_constr : constr -> t := "ltac2" "fresh_free_of_constr".
  Ltac2 @ external union : t -> t -> t := "ltac2" "fresh_free_union".

  Ltac2 of_goal () := of_ids (List.rev_map (fun (name, _, _) => name) (Control.hyps ())).
End Free.

Ltac2 @ external fresh : Free.t -> ident -> ident := "ltac2" "fresh_fresh".

Ltac2 in_goal base := fresh (Free.of_goal ()) base.
