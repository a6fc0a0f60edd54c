(** A notation for whichever equivalence is declared on a type. *)

Require Export Coq.Classes.RelationClasses.
Require Import Coq.Relations.Relation_Definitions.

Definition equiv {A} {R : relation A} {H : Equivalence R} : relation A := R.

Declare Scope equiv_scope.
Notation "x === y" := (equiv x y) (at level 70, no associativity) : equiv_scope.
Notation "x =/= y" := (complement equiv x y) (at level 70, no associativity) : equiv_scope.
