(** The axiom that transport along a loop does nothing, and its consequences. *)

Require Export Coq.Logic.EqdepFacts.

Module Eq_rect_eq.
  Axiom eq_rect_eq : forall (U : Type) (p : U) (Q : U -> Type) (x : Q p) (h : p = p), x = eq_rect p Q x p h.
End Eq_rect_eq.

Module Export EqdepTheory.
  Lemma eq_rect_eq (U : Type) (p : U) (Q : U -> Type) (x : Q p) (h : p = p) : x = eq_rect p Q x p h.
  Proof. apply Eq_rect_eq.eq_rect_eq. Qed.

  Lemma eq_rec_eq (U : Type) (p : U) (Q : U -> Set) (x : Q p) (h : p = p) : x = eq_rec p Q x p h.
  Proof. apply eq_rect_eq. Qed.

  Lemma UIP_refl (U : Type) (x : U) (p : x = x) : p = eq_refl x.
  Proof.
    transitivity (eq_rect x (eq x) eq_refl x p); [| symmetry; apply eq_rect_eq].
    exact (match p as e in _ = y return e = eq_rect x (eq x) eq_refl y e with eq_refl => eq_refl end).
  Qed.

  Lemma UIP (U : Type) (x y : U) (p1 p2 : x = y) : p1 = p2.
  Proof. destruct p2. apply UIP_refl. Qed.

  Lemma Streicher_K (U : Type) (x : U) (P : x = x -> Prop) : P (eq_refl x) -> forall p : x = x, P p.
  Proof. intros base p. rewrite (UIP_refl U x p). exact base. Qed.

  Lemma inj_pair2 (U : Type) (P : U -> Type) (p : U) (x y : P p) : existT P p x = existT P p y -> x = y.
  Proof. intro same. exact (eq_trans (eq_rect_eq U p P x (projT1_eq same)) (projT2_eq same)). Qed.

  Lemma eq_dep_eq (U : Type) (P : U -> Type) (p : U) (x y : P p) : eq_dep U P p x p y -> x = y.
  Proof. intro same. apply inj_pair2, eq_dep_eq_sigT, same. Qed.

  Notation inj_pairT2 := inj_pair2.
End EqdepTheory.

#[global] Hint Resolve eq_dep_eq inj_pair2 : eqdep.
