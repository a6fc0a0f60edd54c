(** Combinators on functions. *)

Arguments id {A} x.

Definition const {A B} (a : A) := fun _ : B => a.
Definition apply {A B} (f : A -> B) (x : A) := f x.
Definition flip {A B C} (f : A -> B -> C) x y := f y x.
Definition compose {A B C} (g : B -> C) (f : A -> B) := fun x : A => g (f x).

(** The arrow as a constant, so that it can be an argument. *)
Definition arrow (A B : Type) := A -> B.
Definition impl (A B : Prop) : Prop := A -> B.

Declare Scope program_scope.
Notation "g ∘ f" := (compose g f) (at level 40, left associativity) : program_scope.

#[global] Hint Unfold compose : core.
