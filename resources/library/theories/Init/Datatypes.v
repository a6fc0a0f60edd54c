(** The basic data types. *)

Require Import Coq.Init.Notations Coq.Init.Ltac Coq.Init.Logic.
Set Implicit Arguments.

Inductive Empty_set : Set := .
Inductive unit : Set := tt.

(** * Booleans *)

Inductive bool : Set := true | false.
Add Printing If bool.

Declare Scope bool_scope.
Delimit Scope bool_scope with bool.
Bind Scope bool_scope with bool.

Definition negb (b : bool) : bool := if b then false else true.
Definition andb (b1 b2 : bool) : bool := if b1 then b2 else false.
Definition orb (b1 b2 : bool) : bool := if b1 then true else b2.
Definition implb (b1 b2 : bool) : bool := if b1 then b2 else true.
Definition xorb (b1 b2 : bool) : bool := if b1 then (if b2 then false else true) else (if b2 then true else false).
Infix "&&" := andb : bool_scope.
Infix "||" := orb : bool_scope.

Definition is_true (b : bool) := b = true.
Inductive eq_true : bool -> Prop := is_eq_true : eq_true true.

Inductive BoolSpec (P Q : Prop) : bool -> Prop :=
| BoolSpecT : P -> BoolSpec P Q true
| BoolSpecF : Q -> BoolSpec P Q false.

Lemma andb_prop (a b : bool) : andb a b = true -> a = true /\ b = true.
Proof. case a; simpl; intro both; split; trivial. case b; trivial. Qed.

Lemma andb_true_intro (b1 b2 : bool) : b1 = true /\ b2 = true -> andb b1 b2 = true.
Proof. intros [-> second]; exact second. Qed.

#[global] Hint Resolve andb_prop andb_true_intro : bool.
#[global] Hint Constructors eq_true : eq_true.
#[global] Hint Constructors BoolSpec : core.

(** * Natural numbers *)

Inductive nat : Set := O : nat | S : nat -> nat.

Declare Scope hex_nat_scope.
Declare Scope nat_scope.
Delimit Scope hex_nat_scope with xnat.
Delimit Scope nat_scope with nat.
Bind Scope nat_scope with nat.
Arguments S _%nat.

(** * Options, sums and pairs *)

#[universes(template)] Inductive option (A : Type) : Type := Some : A -> option A | None : option A.
Arguments Some {A} a.
Arguments None {A}.

Definition option_map (A B : Type) (f : A -> B) (o : option A) : option B :=
  match o with Some a => Some (f a) | None => None end.

#[universes(template)] Inductive sum (A B : Type) : Type := inl : A -> sum A B | inr : B -> sum A B.
Notation "x + y" := (sum x y) : type_scope.
Arguments inl {A B} _, [A] B _.
Arguments inr {A B} _, A [B] _.

#[universes(template)] Inductive prod (A B : Type) : Type := pair : A -> B -> prod A B.
Add Printing Let prod.
Notation "x * y" := (prod x y) : type_scope.
Notation "( x , y , .. , z )" := (pair .. (pair x y) .. z) : core_scope.
Arguments pair {A B} _ _.

#[global] Hint Resolve pair inl inr : core.

Definition fst {A B : Type} (p : A * B) : A := let (x, _) := p in x.
Definition snd {A B : Type} (p : A * B) : B := let (_, y) := p in y.

Lemma surjective_pairing (A B : Type) (p : A * B) : p = (fst p, snd p).
Proof. case p; intros; exact eq_refl. Qed.

Lemma injective_projections (A B : Type) (p1 p2 : A * B) : fst p1 = fst p2 -> snd p1 = snd p2 -> p1 = p2.
Proof. case p1; intros a b; case p2; intros c d. exact (f_equal2 pair (y1 := c) (y2 := d) (x1 := a) (x2 := b)). Qed.

Lemma pair_equal_spec (A B : Type) (a1 a2 : A) (b1 b2 : B) : (a1, b1) = (a2, b2) <-> a1 = a2 /\ b1 = b2.
Proof.
  split.
  - intro same. exact (conj (f_equal fst same) (f_equal snd same)).
  - intros [[] []]. exact eq_refl.
Qed.

Definition curry {A B C : Type} (f : A * B -> C) (x : A) (y : B) : C := f (x, y).
Definition uncurry {A B C : Type} (f : A -> B -> C) (p : A * B) : C := let (x, y) := p in f x y.

(** Older names, which are the wrong way round. *)
Definition prod_uncurry_subdef (A B C : Type) : (A * B -> C) -> A -> B -> C := curry.
Definition prod_curry_subdef (A B C : Type) : (A -> B -> C) -> A * B -> C := uncurry.
#[deprecated(since = "8.13", note = "Use curry instead.")] Notation prod_uncurry := prod_uncurry_subdef.
#[deprecated(since = "8.13", note = "Use uncurry instead.")] Notation prod_curry := prod_curry_subdef.

(** * Lists *)

#[universes(template)] Inductive list (A : Type) : Type := nil : list A | cons : A -> list A -> list A.
Arguments nil {A}.
Arguments cons {A} a l.

Declare Scope list_scope.
Delimit Scope list_scope with list.
Bind Scope list_scope with list.
Infix "::" := cons (at level 60, right associativity) : list_scope.

(* The type stays outside the recursion, as [simpl] and nested recursion both expect. *)
Section ListOperations.
  Variable A : Type.
  Fixpoint length (l : list A) : nat := match l with nil => O | cons _ l' => S (length l') end.
  Fixpoint app (l m : list A) : list A := match l with nil => m | cons a l1 => cons a (app l1 m) end.
End ListOperations.

Infix "++" := app (at level 60, right associativity) : list_scope.

(** * Three-way comparison *)

Inductive comparison : Set := Eq | Lt | Gt.

Definition CompOpp (r : comparison) : comparison := match r with Eq => Eq | Lt => Gt | Gt => Lt end.

Lemma CompOpp_involutive c : CompOpp (CompOpp c) = c.
Proof. case c; exact eq_refl. Qed.

Lemma CompOpp_iff c c' : CompOpp c = c' <-> c = CompOpp c'.
Proof. split; [intros <-; apply eq_sym | intros ->]; apply CompOpp_involutive. Qed.

Lemma CompOpp_inj c c' : CompOpp c = CompOpp c' -> c = c'.
Proof. intro same. exact (eq_trans (proj1 (CompOpp_iff _ _) same) (CompOpp_involutive c')). Qed.

Inductive CompareSpec (Peq Plt Pgt : Prop) : comparison -> Prop :=
| CompEq : Peq -> CompareSpec Peq Plt Pgt Eq
| CompLt : Plt -> CompareSpec Peq Plt Pgt Lt
| CompGt : Pgt -> CompareSpec Peq Plt Pgt Gt.

Definition CompSpec {A} (eq lt : A -> A -> Prop) (x y : A) : comparison -> Prop :=
  CompareSpec (eq x y) (lt x y) (lt y x).

#[global] Hint Constructors CompareSpec : core.
#[global] Hint Unfold CompSpec : core.

(** * Identities *)

Definition ID := forall A : Type, A -> A.
Definition id : ID := fun A x => x.
Definition IDProp := forall A : Prop, A -> A.
Definition idProp : IDProp := fun A x => x.

(** * What tactics need to find *)

Register Empty_set as core.Empty_set.type.
Register unit as core.unit.type.
Register tt as core.unit.tt.
Register bool as core.bool.type.
Register true as core.bool.true.
Register false as core.bool.false.
Register negb as core.bool.negb.
Register andb as core.bool.andb.
Register orb as core.bool.orb.
Register implb as core.bool.implb.
Register xorb as core.bool.xorb.
Register andb_prop as core.bool.andb_prop.
Register andb_true_intro as core.bool.andb_true_intro.
Register eq_true as core.eq_true.type.
Register nat as num.nat.type.
Register O as num.nat.O.
Register S as num.nat.S.
Register option as core.option.type.
Register Some as core.option.Some.
Register None as core.option.None.
Register sum as core.sum.type.
Register inl as core.sum.inl.
Register inr as core.sum.inr.
Register prod as core.prod.type.
Register pair as core.prod.intro.
Register prod_rect as core.prod.rect.
Register fst as core.prod.proj1.
Register snd as core.prod.proj2.
Register list as core.list.type.
Register nil as core.list.nil.
Register cons as core.list.cons.
Register comparison as core.comparison.type.
Register Eq as core.comparison.Eq.
Register Lt as core.comparison.Lt.
Register Gt as core.comparison.Gt.
Register idProp as core.IDProp.idProp.
