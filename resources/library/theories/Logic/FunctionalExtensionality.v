(** The axiom that functions with equal values are equal. *)

Axiom functional_extensionality_dep :
  forall {A} {B : A -> Type} (f g : forall x : A, B x), (forall x, f x = g x) -> f = g.

Lemma functional_extensionality {A B} (f g : A -> B) : (forall x, f x = g x) -> f = g.
Proof. exact (functional_extensionality_dep f g). Qed.

Lemma equal_f {A B : Type} {f g : A -> B} : f = g -> forall x, f x = g x.
Proof. intros [] x; reflexivity. Qed.

Lemma equal_f_dep {A B} {f g : forall x : A, B x} : f = g -> forall x, f x = g x.
Proof. intros [] x; reflexivity. Qed.

Lemma eta_expansion {A B} (f : A -> B) : f = fun x => f x.
Proof. reflexivity. Qed.

Tactic Notation "extensionality" ident(x) :=
  lazymatch goal with |- ?f = ?g => apply (functional_extensionality_dep f g); intro x end.
