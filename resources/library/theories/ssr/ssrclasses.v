(** The relations under which [over] can close a goal, without the library of setoids. *)

Class Reflexive {A : Type} (R : A -> A -> Prop) := reflexivity : forall x : A, R x x.

#[global] Instance eq_Reflexive {A : Type} : Reflexive (@eq A) := fun x => eq_refl.
#[global] Instance iff_Reflexive : Reflexive iff := fun P => conj (fun p => p) (fun p => p).
