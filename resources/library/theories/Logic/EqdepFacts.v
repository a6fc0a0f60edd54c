(** Equality between members of a family at different indices. *)

Inductive eq_dep (U : Type) (P : U -> Type) (p : U) (x : P p) : forall q : U, P q -> Prop :=
  eq_dep_intro : eq_dep U P p x p x.

#[global] Hint Resolve eq_dep_intro : core.

Lemma eq_dep_refl (U : Type) (P : U -> Type) (p : U) (x : P p) : eq_dep U P p x p x.
Proof. constructor. Qed.

Lemma eq_dep_sym (U : Type) (P : U -> Type) (p q : U) (x : P p) (y : P q) : eq_dep U P p x q y -> eq_dep U P q y p x.
Proof. intros []; constructor. Qed.

Lemma eq_dep_eq_sigT (U : Type) (P : U -> Type) (p q : U) (x : P p) (y : P q) :
  eq_dep U P p x q y -> existT P p x = existT P q y.
Proof. intros []; reflexivity. Qed.

Lemma eq_sigT_eq_dep (U : Type) (P : U -> Type) (p q : U) (x : P p) (y : P q) :
  existT P p x = existT P q y -> eq_dep U P p x q y.
Proof. intro same. exact (eq_ind (existT P p x) (fun s => eq_dep U P p x (projT1 s) (projT2 s)) (eq_dep_intro U P p x) _ same). Qed.
