(** Induction and case analysis on instances of inductive families.

    The indices are replaced by variables with equations, heterogeneous where they must be, and the equations are
    solved afterwards. Solving them may use the axiom [eq_rect_eq]. *)

Require Export Coq.Logic.JMeq.
Require Import Coq.Program.Tactics Coq.Logic.Eqdep.

Notation "x ~= y" := (@JMeq _ x _ y) (at level 70, no associativity).

(** Marks where the premises that the user wrote begin. *)
Definition block {A : Type} (a : A) := a.
Ltac block_goal := lazymatch goal with |- ?G => change (block G) end.
Ltac unblock_goal := unfold block in *.

(** * Solving the equation at the front of the goal *)

Lemma solution_left {A} (B : A -> Type) (t : A) : B t -> forall x, x = t -> B x.
Proof. intros b x ->; exact b. Defined.

Lemma solution_right {A} (B : A -> Type) (t : A) : B t -> forall x, t = x -> B x.
Proof. intros b x <-; exact b. Defined.

Lemma deletion {A B} (t : A) : B -> t = t -> B.
Proof. intros b _; exact b. Defined.

Lemma simplification_heq {A B} (x y : A) : (x = y -> B) -> JMeq x y -> B.
Proof. intros use same; exact (use (JMeq_eq same)). Defined.

Lemma simplification_existT2 {A} (P : A -> Type) {B} (p : A) (x y : P p) :
  (x = y -> B) -> existT P p x = existT P p y -> B.
Proof. intros use same; exact (use (inj_pair2 A P p x y same)). Defined.

Lemma simplification_existT1 {A} (P : A -> Type) {B} (p q : A) (x : P p) (y : P q) :
  (p = q -> existT P p x = existT P q y -> B) -> existT P p x = existT P q y -> B.
Proof. intros use same; exact (use (f_equal (@projT1 A P) same) same). Defined.

Lemma simplification_K {A} (x : A) (B : x = x -> Type) : B eq_refl -> forall p : x = x, B p.
Proof. intros b p; rewrite (UIP_refl A x p); exact b. Defined.

Local Ltac solve_equation :=
  let H := fresh in
  lazymatch goal with
  | |- @JMeq ?A ?x ?B ?y -> _ => first [refine (@simplification_heq A _ x y _) | intro]
  | |- existT ?P ?p ?x = existT _ ?q ?y -> _ =>
      first [refine (simplification_existT2 P p x y _) | refine (simplification_existT1 P p q x y _)]
  | |- ?t = ?t -> _ => intros _
  | |- forall _ : ?t = ?t, _ => refine (simplification_K t _ _)
  | |- forall _ : ?a = ?b, _ =>
      intro H;
      first [is_var a; subst a | is_var b; subst b | discriminate H | injection H; clear H
            | (revert H; change b with a; intros _) | idtac]
  end.

Ltac simplify_one_dep_elim :=
  lazymatch goal with
  | |- block _ => fail
  | |- _ => first [solve_equation | intro]
  end.

Ltac simplify_dep_elim := repeat simplify_one_dep_elim.

(** Discharges the equations in front of the induction hypotheses, where unification can. *)
Ltac simplify_IH_hyps := repeat match goal with H : context [block _] |- _ => specialize_eqs H; unfold block in H end.

Local Ltac finish := simplify_dep_elim; simplify_IH_hyps; unblock_goal.

Ltac simpl_dep_elim := finish.

Ltac simpl_one_JMeq := match goal with H : @JMeq ?A _ ?A _ |- _ => apply JMeq_eq in H end.
Ltac simpl_JMeq := repeat simpl_one_JMeq.

Ltac simpl_existT :=
  match goal with H : existT _ ?p _ = existT _ ?p _ |- _ => apply inj_pair2 in H end.
Ltac simpl_existTs := repeat simpl_existT.

(** * The tactics *)

Local Ltac abstract_indices H := try intros until H; block_goal.

Ltac do_depelim' prepare tac H := abstract_indices H; prepare H; generalize_eqs H; tac H; finish.
Ltac do_depelim tac H := do_depelim' ltac:(fun _ => idtac) tac H.

Local Ltac do_induction prepare tac H := abstract_indices H; prepare H; generalize_eqs_vars H; tac H; finish.
Ltac do_depind tac H := do_induction ltac:(fun _ => idtac) tac H.

Ltac do_case H := first [destruct H | elim H; clear H].
Ltac do_ind H := first [induction H | elim H; clear H].

Tactic Notation "dependent" "destruction" ident(H) := do_depelim ltac:(fun x => do_case x) H.
Tactic Notation "dependent" "destruction" ident(H) "using" constr(scheme) :=
  do_depelim ltac:(fun x => destruct x using scheme) H.
Tactic Notation "dependent" "destruction" ident(H) "generalizing" ne_hyp_list(others) :=
  do_depelim' ltac:(fun _ => revert others) ltac:(fun x => do_case x) H.

Tactic Notation "dependent" "induction" ident(H) := do_depind ltac:(fun x => do_ind x) H.
Tactic Notation "dependent" "induction" ident(H) "using" constr(scheme) :=
  do_depind ltac:(fun x => induction x using scheme) H.
Tactic Notation "dependent" "induction" ident(H) "generalizing" ne_hyp_list(others) :=
  do_induction ltac:(fun _ => revert others) ltac:(fun x => do_ind x) H.
