(** [ring] proves equations, and [ring_simplify] normalises terms, in the structures that [Add Ring] has declared. *)

Require Export Coq.setoid_ring.Ring_theory.
Require Coq.setoid_ring.Structures.
Declare ML Module "bantam.plugins.polynomial_ring".

Definition booleans : Polynomial.structure bool.
Proof.
  apply (Polynomial.Build_structure bool false true xorb andb xorb (fun b => b) bool false true true xorb andb
    (fun a b => negb (xorb a b)) (fun b => b)).
  all: repeat (intros [] || reflexivity || discriminate).
Defined.

Add Ring bool_ring : booleans.
