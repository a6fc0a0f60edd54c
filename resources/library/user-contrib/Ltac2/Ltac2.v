(** The whole of Ltac2: its notations, and its modules under their qualified names. *)

From Ltac2 Require Export Init.
From Ltac2 Require Array Bool Char Constr Control Env Fresh Ident Ind Int List.
From Ltac2 Require Ltac1 Message Option Pattern Printf Std String.
From Ltac2 Require Export Notations.
