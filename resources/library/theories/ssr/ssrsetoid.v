(** Lets [over] close a goal for any relation that the library of setoids knows to be reflexive. *)

Require ssrclasses.
Require Import RelationClasses.

#[global] Instance compat_Reflexive {A} {R : A -> A -> Prop} (known : Reflexive R) : ssrclasses.Reflexive R | 12 := known.
