(** What instance search needs before any class is declared. *)

Require Import Coq.Program.Basics.

#[global] Typeclasses Opaque id const flip compose arrow impl iff not all.

(** Applies a lemma with the transparency that instance search uses. *)
Ltac class_apply lemma := autoapply lemma with typeclass_instances.
