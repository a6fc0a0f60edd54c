(** Equality between terms whose types need not be convertible. [JMeq_eq] rests on the axiom [eq_rect_eq]. *)

Require Coq.Logic.Eqdep.
Set Implicit Arguments.

Unset Elimination Schemes.
Inductive JMeq (A : Type) (x : A) : forall B : Type, B -> Prop := JMeq_refl : JMeq x x.
Set Elimination Schemes.

Arguments JMeq_refl {A x}, [A] x.
#[global] Hint Resolve JMeq_refl : core.

Lemma JMeq_sym (A B : Type) (x : A) (y : B) : JMeq x y -> JMeq y x.
Proof. intro same. exact (match same with JMeq_refl => JMeq_refl end). Qed.

#[global] Hint Immediate JMeq_sym : core.

Lemma JMeq_trans (A B C : Type) (x : A) (y : B) (z : C) : JMeq x y -> JMeq y z -> JMeq x z.
Proof. intros first second. exact (match second with JMeq_refl => first end). Qed.

Lemma JMeq_eq (A : Type) (x y : A) : JMeq x y -> x = y.
Proof.
  intro same. apply (Eqdep.EqdepTheory.inj_pair2 Type (fun T => T)).
  exact (match same with JMeq_refl => eq_refl end).
Qed.

Lemma JMeq_rect (A : Type) (x : A) (P : A -> Type) : P x -> forall y, JMeq x y -> P y.
Proof. intros base y same. case (JMeq_eq same). exact base. Qed.

Lemma JMeq_rec (A : Type) (x : A) (P : A -> Set) : P x -> forall y, JMeq x y -> P y.
Proof. apply JMeq_rect. Qed.

Lemma JMeq_ind (A : Type) (x : A) (P : A -> Prop) : P x -> forall y, JMeq x y -> P y.
Proof. apply JMeq_rect. Qed.

Lemma JMeq_rect_r (A : Type) (x : A) (P : A -> Type) : P x -> forall y, JMeq y x -> P y.
Proof. intros base y same. exact (JMeq_rect P base (JMeq_sym same)). Qed.

Lemma JMeq_rec_r (A : Type) (x : A) (P : A -> Set) : P x -> forall y, JMeq y x -> P y.
Proof. apply JMeq_rect_r. Qed.

Lemma JMeq_ind_r (A : Type) (x : A) (P : A -> Prop) : P x -> forall y, JMeq y x -> P y.
Proof. apply JMeq_rect_r. Qed.

Lemma JMeq_congr (A : Type) (x : A) (B : Type) (f : A -> B) (y : A) : JMeq x y -> f x = f y.
Proof. intro same. exact (f_equal f (JMeq_eq same)). Qed.

Register JMeq as core.JMeq.type.
Register JMeq_refl as core.JMeq.refl.
Register JMeq_sym as core.JMeq.sym.
Register JMeq_trans as core.JMeq.trans.
Register JMeq_ind as core.JMeq.ind.
Register JMeq_congr as core.JMeq.congr.
