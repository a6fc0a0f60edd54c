(** Hedberg's theorem: where equality is decidable, its proofs are unique. No axiom is needed. *)

Require Export Coq.Logic.EqdepFacts.

Lemma eq_proofs_unicity [A : Type] :
  (forall x y : A, x = y \/ x <> y) -> forall [x y : A] (p1 p2 : x = y), p1 = p2.
Proof.
  intros decide x.
  (* Every proof is a function of the one that the decision procedure chooses. *)
  pose (chosen y (p : x = y) := match decide x y with or_introl e => e | or_intror no => False_ind _ (no p) end).
  assert (factors : forall y (p : x = y), eq_trans (eq_sym (chosen x eq_refl)) (chosen y p) = p).
  { intros y []. apply eq_trans_sym_inv_l. }
  intros y p1 p2. rewrite <- (factors y p1), <- (factors y p2). f_equal.
  unfold chosen. destruct (decide x y) as [e | no]; [reflexivity | case (no p1)].
Qed.

Lemma UIP_dec [A : Type] : (forall x y : A, {x = y} + {x <> y}) -> forall [x y : A] (p1 p2 : x = y), p1 = p2.
Proof. intro decide. apply eq_proofs_unicity. intros x y. destruct (decide x y); auto. Qed.

Lemma K_dec_type [A : Type] :
  (forall x y : A, {x = y} + {x <> y}) -> forall [x : A] (P : x = x -> Prop), P eq_refl -> forall p : x = x, P p.
Proof. intros decide x P base p. rewrite (UIP_dec decide p eq_refl). exact base. Qed.

Lemma eq_rect_eq_dec [A : Type] :
  (forall x y : A, {x = y} + {x <> y}) ->
  forall [p : A] (Q : A -> Type) (x : Q p) (h : p = p), x = eq_rect p Q x p h.
Proof. intros decide p Q x h. rewrite (UIP_dec decide h eq_refl). reflexivity. Qed.

Lemma inj_pair2_eq_dec (A : Type) :
  (forall x y : A, {x = y} + {x <> y}) ->
  forall (P : A -> Type) (p : A) (x y : P p), existT P p x = existT P p y -> x = y.
Proof. intros decide P p x y same. exact (eq_trans (eq_rect_eq_dec decide P x (projT1_eq same)) (projT2_eq same)). Qed.
