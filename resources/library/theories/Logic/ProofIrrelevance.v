(** The axiom that a proposition has at most one proof. *)

Axiom proof_irrelevance : forall (P : Prop) (p1 p2 : P), p1 = p2.

Lemma subset_eq_compat (U : Type) (P : U -> Prop) (x y : U) (p : P x) (q : P y) :
  x = y -> exist P x p = exist P y q.
Proof. intros ->. rewrite (proof_irrelevance _ p q). reflexivity. Qed.

Lemma UIP (U : Type) (x y : U) (p1 p2 : x = y) : p1 = p2.
Proof. apply proof_irrelevance. Qed.

Lemma UIP_refl (U : Type) (x : U) (p : x = x) : p = eq_refl x.
Proof. apply UIP. Qed.

Lemma inj_pair2 (U : Type) (P : U -> Type) (p : U) (x y : P p) : existT P p x = existT P p y -> x = y.
Proof. intro same. generalize (projT2_eq same). rewrite (UIP_refl U p (projT1_eq same)). trivial. Qed.
