(** The two marks that [under] and [over] put on a relation. They are sealed, so that no tactic sees through them. *)

Require Import ssrclasses.

Module Type UNDER_REL.
  Parameter Under_rel Over_rel : forall (A : Type) (eqA : A -> A -> Prop), A -> A -> Prop.
  Parameter Under_relE : forall A eqA, Under_rel A eqA = eqA.
  Parameter Under_rel_from_rel : forall A (eqA : A -> A -> Prop) x y, Under_rel A eqA x y -> eqA x y.
  Parameter over_rel : forall A eqA x y, Under_rel A eqA x y = Over_rel A eqA x y.
  Parameter under_rel_done : forall A eqA (EeqA : Reflexive eqA) x, Under_rel A eqA x x.
  Parameter over_rel_done : forall A eqA (EeqA : Reflexive eqA) x, Over_rel A eqA x x.
  Notation "''Under[' x ]" := (Under_rel _ _ x _) (at level 8, format "''Under['  x  ]", only printing).
End UNDER_REL.

Module Export Under_rel : UNDER_REL.
  Definition Under_rel (A : Type) (eqA : A -> A -> Prop) := eqA.
  Definition Over_rel (A : Type) (eqA : A -> A -> Prop) := eqA.
  Definition Under_relE A eqA : Under_rel A eqA = eqA := eq_refl.
  Definition Under_rel_from_rel A (eqA : A -> A -> Prop) x y (related : Under_rel A eqA x y) : eqA x y := related.
  Definition over_rel A eqA x y : Under_rel A eqA x y = Over_rel A eqA x y := eq_refl.
  Definition under_rel_done A eqA (EeqA : Reflexive eqA) x : Under_rel A eqA x x := EeqA x.
  Definition over_rel_done A eqA (EeqA : Reflexive eqA) x : Over_rel A eqA x x := EeqA x.
End Under_rel.
