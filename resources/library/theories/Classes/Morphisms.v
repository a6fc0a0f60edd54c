(** Functions that respect relations, and the search by which [rewrite] finds that a context does.

    [rewrite] asks for [Proper (R1 ==> ... ==> Rn ==> R) f], where the relations that it does not know are holes, and
    for [ProperProxy Ri x] at each argument that stays as it is. A declared instance seldom has just that signature.
    The hints below reach it by weakening, by turning every relation round, and by dropping arguments of [f]. *)

Require Import Coq.Program.Basics Coq.Relations.Relation_Definitions.
Require Export Coq.Classes.RelationClasses.

Class Proper {A : Type} (R : relation A) (m : A) : Prop := proper_prf : R m m.

(** [Proper] again, with a search of its own that prefers equality. *)
Class ProperProxy {A : Type} (R : relation A) (m : A) : Prop := proper_proxy : R m m.

(** The first [arity] arguments of [of] are never rewritten. *)
Class Params {A : Type} (of : A) (arity : nat) : Prop := {}.

Definition respectful {A B : Type} (R : relation A) (R' : relation B) : relation (A -> B) :=
  fun f g => forall x y, R x y -> R' (f x) (g y).

Definition pointwise_relation A {B} (R : relation B) : relation (A -> B) := fun f g => forall a, R (f a) (g a).

Definition forall_def {A : Type} (P : A -> Type) : Type := forall x : A, P x.
Definition forall_relation {A : Type} {P : A -> Type} (sig : forall a, relation (P a)) : relation (forall x, P x) :=
  fun f g => forall a, sig a (f a) (g a).

Declare Scope signature_scope.
Delimit Scope signature_scope with signature.

Module Export ProperNotations.
  Notation "R ++> R'" := (@respectful _ _ R%signature R'%signature) (at level 55, right associativity) : signature_scope.
  Notation "R ==> R'" := (@respectful _ _ R%signature R'%signature) (at level 55, right associativity) : signature_scope.
  Notation "R --> R'" := (@respectful _ _ (flip R%signature) R'%signature)
    (at level 55, right associativity) : signature_scope.
End ProperNotations.

Arguments Proper {A}%type R%signature m.
Arguments respectful {A B}%type (R R')%signature _ _.
Arguments pointwise_relation A%type {B}%type R%signature _ _.
Arguments forall_relation {A P}%type sig%signature _ _.
#[global] Typeclasses Opaque respectful pointwise_relation forall_relation.
#[global] Hint Unfold Reflexive Symmetric Transitive : core.

Local Open Scope signature_scope.
Local Ltac unfolding := repeat red; unfold Proper, ProperProxy, subrelation, respectful, flip, impl in *.

(** * Arguments that stay as they are *)

Lemma eq_proper_proxy {A} (x : A) : ProperProxy eq x.
Proof. exact eq_refl. Qed.

Lemma reflexive_proper_proxy {A} {R : relation A} (H : Reflexive R) (x : A) : ProperProxy R x.
Proof. exact (H x). Qed.

Lemma proper_proper_proxy {A} {R : relation A} (x : A) (H : Proper R x) : ProperProxy R x.
Proof. exact H. Qed.

#[global] Hint Extern 1 (ProperProxy ?R _) =>
  first [class_apply @eq_proper_proxy | class_apply @reflexive_proper_proxy] : typeclass_instances.
#[global] Hint Extern 2 (ProperProxy ?R _) => not_evar R; class_apply @proper_proper_proxy : typeclass_instances.

(** * Weakening a signature *)

Lemma subrelation_refl {A} (R : relation A) : subrelation R R.
Proof. exact (fun _ _ related => related). Qed.

Lemma subrelation_respectful {A B} {RA' RA : relation A} (subl : subrelation RA' RA)
  {RB RB' : relation B} (subr : subrelation RB RB') : subrelation (RA ==> RB) (RA' ==> RB').
Proof. intros f g respects x y related. exact (subr _ _ (respects x y (subl _ _ related))). Qed.

Lemma eq_subrelation {A} {R : relation A} (H : Reflexive R) : subrelation eq R.
Proof. intros x y []. exact (H x). Qed.

Lemma flip1 {A} {R' R : relation A} (H : subrelation R' R) : subrelation (flip (flip R')) R.
Proof. exact H. Qed.

Lemma flip2 {A} {R R' : relation A} (H : subrelation R R') : subrelation R (flip (flip R')).
Proof. exact H. Qed.

Lemma forall_subrelation {A} (P : A -> Type) (R S : forall x : A, relation (P x)) :
  (forall a, subrelation (R a) (S a)) -> subrelation (forall_relation R) (forall_relation S).
Proof. intros weaker f g related a. exact (weaker a _ _ (related a)). Qed.

#[global] Instance iff_impl_subrelation : subrelation iff impl | 2 := fun _ _ both => proj1 both.
#[global] Instance iff_flip_impl_subrelation : subrelation iff (flip impl) | 2 := fun _ _ both => proj2 both.

#[global] Instance pointwise_subrelation {A B} {R R' : relation B} (sub : subrelation R R') :
  subrelation (pointwise_relation A R) (pointwise_relation A R') | 4 := fun f g related a => sub _ _ (related a).

Local Ltac weaken_structurally R S :=
  tryif first [is_evar R | is_evar S | constr_eq R S] then class_apply @subrelation_refl
  else first [class_apply @subrelation_respectful | class_apply @subrelation_refl].

#[global] Hint Extern 1 (subrelation (flip (flip _)) _) => class_apply @flip1 : typeclass_instances.
#[global] Hint Extern 1 (subrelation _ (flip (flip _))) => class_apply @flip2 : typeclass_instances.
#[global] Hint Extern 3 (subrelation ?R ?S) => weaken_structurally R S : typeclass_instances.
#[global] Hint Extern 4 (subrelation (forall_relation _) (forall_relation _)) =>
  apply forall_subrelation; intro : typeclass_instances.

Lemma subrelation_proper {A} {R' : relation A} {m : A} (mor : Proper R' m) {R : relation A} (sub : subrelation R' R) :
  Proper R m.
Proof. exact (sub m m mor). Qed.

(** [rewrite] puts this token in the context of its query. Weakening spends it, and so happens once. *)
CoInductive apply_subrelation : Prop := do_subrelation.

#[global] Hint Extern 5 (Proper _ _) =>
  lazymatch goal with token : apply_subrelation |- _ => clear token; class_apply @subrelation_proper end
  : typeclass_instances.

(** * Turning a signature round *)

Class Converse {A} (R R' : relation A) : Prop := converse : forall x y, R x y <-> R' y x.

Lemma converse_of_flip {A} (R : relation A) : Converse (flip R) R.
Proof. exact (fun x y => iff_refl _). Qed.

Lemma converse_is_flip {A} (R : relation A) : Converse R (flip R).
Proof. exact (fun x y => iff_refl _). Qed.

Lemma converse_respectful {A B} (R R' : relation A) (S S' : relation B) :
  Converse R R' -> Converse S S' -> Converse (R ==> S) (R' ==> S').
Proof. intros argument result f g. split; intros respects x y related; apply result, respects, argument, related. Qed.

Lemma proper_by_converse {A} (R R' : relation A) (m : A) : Converse R R' -> Proper R' m -> Proper R m.
Proof. intros opposite respects. exact (proj2 (opposite m m) respects). Qed.

Local Ltac find_converse :=
  lazymatch goal with
  | |- Converse (_ ==> _) _ => apply converse_respectful; find_converse
  | |- Converse (flip _) _ => apply converse_of_flip
  | |- Converse ?R _ => tryif is_evar R then apply converse_of_flip else apply converse_is_flip
  end.

(** The token that stops a signature from being turned back. *)
CoInductive normalization_done : Prop := did_normalization.

#[global] Hint Extern 6 (Proper (_ ==> _) _) =>
  lazymatch goal with
  | _ : normalization_done |- _ => fail
  | _ : apply_subrelation |- _ =>
      pose proof did_normalization; notypeclasses refine (proper_by_converse _ _ _ _ _); shelve_unifiable;
      [find_converse |]
  end : typeclass_instances.

Definition proper_flip_proper {A} {R : relation A} {m : A} (mor : Proper R m) : Proper (flip R) m := mor.

Lemma flip_proper {A B C} {RA : relation A} {RB : relation B} {RC : relation C} {f : A -> B -> C}
  (mor : Proper (RA ==> RB ==> RC) f) : Proper (RB ==> RA ==> RC) (flip f).
Proof. intros b b' bs a a' as'. exact (mor a a' as' b b' bs). Qed.

Lemma complement_proper {A} {RA R : relation A} (mR : Proper (RA ==> RA ==> iff) R) :
  Proper (RA ==> RA ==> iff) (complement R).
Proof. intros a a' first b b' second. exact (not_iff_compat (mR a a' first b b' second)). Qed.

#[global] Hint Extern 1 (Proper _ (flip _)) => apply @flip_proper : typeclass_instances.
#[global] Hint Extern 1 (Proper _ (complement _)) => apply @complement_proper : typeclass_instances.
#[global] Hint Extern 2 (Proper (flip _) _) => class_apply @proper_flip_proper : typeclass_instances.

(** * Dropping an argument *)

Lemma Reflexive_partial_app_morphism {A B} {R : relation A} {R' : relation B} {m : A -> B}
  (H : Proper (R ==> R') m) {x : A} (H0 : ProperProxy R x) : Proper R' (m x).
Proof. exact (H x x H0). Qed.

(** Succeeds when the last argument of [term] is one of the declared parameters of its head. *)
Local Ltac ends_with_parameter term :=
  let rec walk f count :=
    lazymatch f with
    | ?g _ => walk g (S count)
    | _ =>
        let declared := constr:(_ : Params f _) in
        lazymatch type of declared with Params _ ?arity => unify (count - arity) 0 end
    end in
  walk term 0.

#[global] Hint Extern 4 (Proper _ (?m ?x)) =>
  tryif ends_with_parameter (m x) then fail else class_apply @Reflexive_partial_app_morphism : typeclass_instances.

(** * Every function respects equality *)

Lemma proper_eq {A} (x : A) : Proper eq x.
Proof. exact eq_refl. Qed.

Lemma reflexive_proper {A} {R : relation A} {H : Reflexive R} (x : A) : Proper R x.
Proof. exact (H x). Qed.

#[global] Instance reflexive_eq_dom_reflexive {A B} {R' : relation B} {H : Reflexive R'} : Reflexive (@eq A ==> R').
Proof. intros f x y []. exact (H (f x)). Qed.

#[global] Hint Extern 7 (Proper _ _) =>
  lazymatch goal with
  | _ : normalization_done |- _ => fail
  | _ => first [class_apply @proper_eq | class_apply @reflexive_proper]
  end : typeclass_instances.

(** * A transitive relation respects itself *)

Section Transitivity.
  Context {A : Type} {R : relation A}.

  #[global] Instance trans_contra_co_morphism (H : Transitive R) : Proper (R --> R ++> impl) R.
  Proof. unfolding. eauto. Qed.

  #[global] Instance trans_contra_inv_impl_morphism (H : Transitive R) {x} : Proper (R --> flip impl) (R x) | 3.
  Proof. unfolding. eauto. Qed.

  #[global] Instance trans_co_impl_morphism (H : Transitive R) {x} : Proper (R ++> impl) (R x) | 3.
  Proof. unfolding. eauto. Qed.

  #[global] Instance trans_co_eq_inv_impl_morphism (H : Transitive R) : Proper (R ==> eq ==> flip impl) R | 2.
  Proof. intros a b related c d []. exact (H a b c related). Qed.

  #[global] Instance per_partial_app_morphism (H : PER R) {x} : Proper (R ==> iff) (R x) | 2.
  Proof. destruct H as [back chain]. intros a b related. split; eauto. Qed.

  #[global] Instance PER_morphism (H : PER R) : Proper (R ==> R ==> iff) R | 1.
  Proof.
    destruct H as [back chain]. intros a b ab c d cd. split; intro related.
    - exact (chain _ _ _ (back _ _ ab) (chain _ _ _ related cd)).
    - exact (chain _ _ _ ab (chain _ _ _ related (back _ _ cd))).
  Qed.
End Transitivity.

#[global] Instance compose_proper {A B C} (RA : relation A) (RB : relation B) (RC : relation C) :
  Proper ((RB ==> RC) ==> (RA ==> RB) ==> RA ==> RC) (@compose A B C).
Proof. intros g g' gs f f' fs x y related. exact (gs _ _ (fs _ _ related)). Qed.

Section Pointwise.
  Context {A B : Type} {eqB : relation B}.

  #[global] Instance pointwise_reflexive (reflb : Reflexive eqB) : Reflexive (pointwise_relation A eqB) | 9 :=
    fun f a => reflb (f a).
  #[global] Instance pointwise_symmetric (symb : Symmetric eqB) : Symmetric (pointwise_relation A eqB) | 9 :=
    fun f g related a => symb _ _ (related a).
  #[global] Instance pointwise_transitive (transb : Transitive eqB) : Transitive (pointwise_relation A eqB) | 9 :=
    fun f g h first second a => transb _ _ _ (first a) (second a).
  #[global] Instance pointwise_equivalence (eqb : Equivalence eqB) : Equivalence (pointwise_relation A eqB) | 9.
  Proof. split; exact _. Qed.
End Pointwise.

(** * Proving signatures *)

(** Like [f_equal], for any relation. *)
Ltac f_equiv :=
  first
    [ lazymatch goal with
      | |- ?R (?f ?x) (?g _) =>
          let T := type of x in
          let argument := open_constr:(_ : T -> T -> Prop) in
          let respects := fresh in
          assert (respects : (argument ==> R) f g); [f_equiv | apply respects; clear respects; try reflexivity]
      end
    | lazymatch goal with |- ?R ?f ?f => solve [change (Proper R f); typeclasses eauto | reflexivity] end
    | idtac ].

Ltac solve_proper :=
  repeat lazymatch goal with
         | |- Proper _ _ => red
         | |- respectful _ _ _ _ => let related := fresh in intros ? ? related; try setoid_rewrite related
         end;
  first [reflexivity | exact (fun proof => proof)].
