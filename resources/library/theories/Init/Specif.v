(** Types that pair data with proofs. *)

Require Import Coq.Init.Notations Coq.Init.Ltac Coq.Init.Logic Coq.Init.Datatypes.
Set Implicit Arguments.
Set Reversible Pattern Implicit.

(** * Subsets and dependent pairs *)

#[universes(template)] Inductive sig (A : Type) (P : A -> Prop) : Type := exist : forall x : A, P x -> sig P.
#[universes(template)]
Inductive sig2 (A : Type) (P Q : A -> Prop) : Type := exist2 : forall x : A, P x -> Q x -> sig2 P Q.
#[universes(template)] Inductive sigT (A : Type) (P : A -> Type) : Type := existT : forall x : A, P x -> sigT P.
#[universes(template)]
Inductive sigT2 (A : Type) (P Q : A -> Type) : Type := existT2 : forall x : A, P x -> Q x -> sigT2 P Q.

Arguments sig (A P)%type.
Arguments sig2 (A P Q)%type.
Arguments sigT (A P)%type.
Arguments sigT2 (A P Q)%type.
Add Printing Let sig.
Add Printing Let sig2.
Add Printing Let sigT.
Add Printing Let sigT2.

Notation "{ x | P }" := (sig (fun x => P)) : type_scope.
Notation "{ x | P & Q }" := (sig2 (fun x => P) (fun x => Q)) : type_scope.
Notation "{ x : A | P }" := (sig (A := A) (fun x => P)) : type_scope.
Notation "{ x : A | P & Q }" := (sig2 (A := A) (fun x => P) (fun x => Q)) : type_scope.
Notation "{ x & P }" := (sigT (fun x => P)) : type_scope.
Notation "{ x & P & Q }" := (sigT2 (fun x => P) (fun x => Q)) : type_scope.
Notation "{ x : A & P }" := (sigT (A := A) (fun x => P)) : type_scope.
Notation "{ x : A & P & Q }" := (sigT2 (A := A) (fun x => P) (fun x => Q)) : type_scope.

Notation "{ ' pat | P }" := (sig (fun pat => P)) : type_scope.
Notation "{ ' pat | P & Q }" := (sig2 (fun pat => P) (fun pat => Q)) : type_scope.
Notation "{ ' pat : A | P }" := (sig (A := A) (fun pat => P)) : type_scope.
Notation "{ ' pat : A | P & Q }" := (sig2 (A := A) (fun pat => P) (fun pat => Q)) : type_scope.
Notation "{ ' pat & P }" := (sigT (fun pat => P)) : type_scope.
Notation "{ ' pat & P & Q }" := (sigT2 (fun pat => P) (fun pat => Q)) : type_scope.
Notation "{ ' pat : A & P }" := (sigT (A := A) (fun pat => P)) : type_scope.
Notation "{ ' pat : A & P & Q }" := (sigT2 (A := A) (fun pat => P) (fun pat => Q)) : type_scope.

Definition proj1_sig (A : Type) (P : A -> Prop) (e : sig P) : A := let (a, _) := e in a.
Definition proj2_sig (A : Type) (P : A -> Prop) (e : sig P) : P (proj1_sig e) :=
  match e with exist _ _ b => b end.

Definition projT1 (A : Type) (P : A -> Type) (x : sigT P) : A := let (a, _) := x in a.
Definition projT2 (A : Type) (P : A -> Type) (x : sigT P) : P (projT1 x) :=
  match x with existT _ _ h => h end.

Module SigTNotations.
  Notation "( x ; y )" := (existT _ x y) (at level 0, format "( x ;  '/  ' y )").
  Notation "x .1" := (projT1 x) (at level 1, left associativity, format "x .1").
  Notation "x .2" := (projT2 x) (at level 1, left associativity, format "x .2").
End SigTNotations.

Definition sig_of_sigT (A : Type) (P : A -> Prop) (X : sigT P) : sig P := exist P (projT1 X) (projT2 X).
Definition sigT_of_sig (A : Type) (P : A -> Prop) (X : sig P) : sigT P := existT P (proj1_sig X) (proj2_sig X).
Definition ex_of_sig (A : Type) (P : A -> Prop) (X : sig P) : ex P := ex_intro P (proj1_sig X) (proj2_sig X).

Definition sig_eta {A P} (p : {a : A | P a}) : p = exist _ (proj1_sig p) (proj2_sig p) :=
  match p with exist _ _ _ => eq_refl end.
Definition sigT_eta {A P} (p : {a : A & P a}) : p = existT _ (projT1 p) (projT2 p) :=
  match p with existT _ _ _ => eq_refl end.

(** Two pairs are equal when their components are, the second after transport along the first. *)
Section PairEquality.
  Local Unset Implicit Arguments.

  Definition projT1_eq {A} {P : A -> Type} {u v : {a : A & P a}} (p : u = v) : projT1 u = projT1 v :=
    f_equal (fun x => projT1 x) p.

  Definition projT2_eq {A} {P : A -> Type} {u v : {a : A & P a}} (p : u = v) :
      eq_rect _ (fun a => P a) (projT2 u) _ (projT1_eq p) = projT2 v :=
    match p with eq_refl => eq_refl end.

  Lemma eq_existT_curried {A : Type} {P : A -> Type} {u1 v1 : A} {u2 : P u1} {v2 : P v1}
      (p : u1 = v1) (q : eq_rect u1 P u2 v1 p = v2) : existT P u1 u2 = existT P v1 v2.
  Proof. case q; case p; exact eq_refl. Defined.

  Lemma eq_exist_curried {A : Type} {P : A -> Prop} {u1 v1 : A} {u2 : P u1} {v2 : P v1}
      (p : u1 = v1) (q : eq_rect u1 P u2 v1 p = v2) : exist P u1 u2 = exist P v1 v2.
  Proof. case q; case p; exact eq_refl. Defined.
End PairEquality.

(** * Decisions *)

Inductive sumbool (A B : Prop) : Set := left : A -> sumbool A B | right : B -> sumbool A B.
Notation "{ A } + { B }" := (sumbool A B) : type_scope.
Add Printing If sumbool.
Arguments left {A B} _, [A] B _.
Arguments right {A B} _, A [B] _.

#[universes(template)]
Inductive sumor (A : Type) (B : Prop) : Type := inleft : A -> sumor A B | inright : B -> sumor A B.
Notation "A + { B }" := (sumor A B) : type_scope.
Add Printing If sumor.
Arguments inleft {A B} _, [A] B _.
Arguments inright {A B} _, A [B] _.

#[global] Hint Resolve left right inleft inright : core.
#[global] Hint Resolve exist exist2 existT existT2 : core.

(** * Options as exceptions *)

Definition Exc (A : Type) := option A.
Definition value (A : Type) := @Some A.
Definition error {A : Type} := @None A.
Definition except := False_rec.
Arguments except [P] _.

(** * What tactics need to find *)

Register sig as core.sig.type.
Register exist as core.sig.intro.
Register sig_rect as core.sig.rect.
Register proj1_sig as core.sig.proj1.
Register proj2_sig as core.sig.proj2.
Register sigT as core.sigT.type.
Register existT as core.sigT.intro.
Register sigT_rect as core.sigT.rect.
Register projT1 as core.sigT.proj1.
Register projT2 as core.sigT.proj2.
Register sumbool as core.sumbool.type.
