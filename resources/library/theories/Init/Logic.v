(** Connectives, quantifiers and equality. *)

Require Export Coq.Init.Notations.
Require Import Coq.Init.Ltac.
Set Implicit Arguments.

Notation "A -> B" := (forall _ : A, B) : type_scope.

Create HintDb core.
#[global] Hint Variables Opaque : core.
#[global] Hint Constants Opaque : core.

(** * Connectives *)

Inductive True : Prop := I : True.
Inductive False : Prop := .

Definition not (A : Prop) := A -> False.
Definition notT (A : Type) := A -> False.
Notation "~ x" := (not x) : type_scope.

Inductive and (A B : Prop) : Prop := conj : A -> B -> and A B.
Notation "A /\ B" := (and A B) : type_scope.

Inductive or (A B : Prop) : Prop := or_introl : A -> or A B | or_intror : B -> or A B.
Notation "A \/ B" := (or A B) : type_scope.
Arguments or_introl [A B] _, [A] B _.
Arguments or_intror [A B] _, A [B] _.

Definition iff (A B : Prop) := (A -> B) /\ (B -> A).
Notation "A <-> B" := (iff A B) : type_scope.

Lemma proj1 (A B : Prop) : A /\ B -> A.
Proof. intros [a _]; exact a. Qed.

Lemma proj2 (A B : Prop) : A /\ B -> B.
Proof. intros [_ b]; exact b. Qed.

Lemma absurd (A C : Prop) : A -> ~ A -> C.
Proof. intros a no; case (no a). Qed.

Lemma iff_refl (A : Prop) : A <-> A.
Proof. exact (conj (fun a => a) (fun a => a)). Qed.

Lemma iff_sym (A B : Prop) : (A <-> B) -> (B <-> A).
Proof. intros [f g]; exact (conj g f). Qed.

Lemma iff_trans (A B C : Prop) : (A <-> B) -> (B <-> C) -> (A <-> C).
Proof. intros [f g] [h k]; exact (conj (fun a => h (f a)) (fun c => g (k c))). Qed.

#[global] Hint Unfold not : core.
#[global] Hint Unfold iff : extcore.
#[global] Hint Resolve I conj or_introl or_intror : core.

(** Takes every connective apart, which is enough for the laws below. *)
Local Ltac by_cases :=
  unfold iff, not;
  repeat match goal with
         | H : _ /\ _ |- _ => destruct H
         | H : _ \/ _ |- _ => destruct H
         | |- _ /\ _ => split
         | |- _ -> _ => intro
         end;
  auto.

Lemma and_comm (A B : Prop) : A /\ B <-> B /\ A.
Proof. by_cases. Qed.

Lemma and_assoc (A B C : Prop) : (A /\ B) /\ C <-> A /\ B /\ C.
Proof. by_cases. Qed.

Lemma or_comm (A B : Prop) : A \/ B <-> B \/ A.
Proof. by_cases. Qed.

Lemma or_assoc (A B C : Prop) : (A \/ B) \/ C <-> A \/ B \/ C.
Proof. by_cases. Qed.

Lemma and_iff_compat_l (A B C : Prop) : (B <-> C) -> (A /\ B <-> A /\ C).
Proof. by_cases. Qed.

Lemma and_iff_compat_r (A B C : Prop) : (B <-> C) -> (B /\ A <-> C /\ A).
Proof. by_cases. Qed.

Lemma or_iff_compat_l (A B C : Prop) : (B <-> C) -> (A \/ B <-> A \/ C).
Proof. by_cases. Qed.

Lemma or_iff_compat_r (A B C : Prop) : (B <-> C) -> (B \/ A <-> C \/ A).
Proof. by_cases. Qed.

Lemma imp_iff_compat_l (A B C : Prop) : (B <-> C) -> ((A -> B) <-> (A -> C)).
Proof. by_cases. Qed.

Lemma imp_iff_compat_r (A B C : Prop) : (B <-> C) -> ((B -> A) <-> (C -> A)).
Proof. by_cases. Qed.

Lemma not_iff_compat (A B : Prop) : (A <-> B) -> (~ A <-> ~ B).
Proof. by_cases. Qed.

Lemma neg_false (A : Prop) : ~ A <-> (A <-> False).
Proof. by_cases; contradiction. Qed.

Lemma iff_and (A B : Prop) : (A <-> B) -> (A -> B) /\ (B -> A).
Proof. exact (fun both => both). Qed.

Lemma iff_to_and (A B : Prop) : (A <-> B) <-> (A -> B) /\ (B -> A).
Proof. apply iff_refl. Qed.

(** * Quantifiers *)

Inductive ex (A : Type) (P : A -> Prop) : Prop := ex_intro : forall x : A, P x -> @ex A P.
Inductive ex2 (A : Type) (P Q : A -> Prop) : Prop := ex_intro2 : forall x : A, P x -> Q x -> @ex2 A P Q.
Definition all (A : Type) (P : A -> Prop) := forall x : A, P x.

Notation "'exists' x .. y , p" := (ex (fun x => .. (ex (fun y => p)) ..))
  (at level 200, x binder, right associativity, format "'[' 'exists'  '/  ' x  ..  y ,  '/  ' p ']'") : type_scope.
Notation "'exists2' x , p & q" := (ex2 (fun x => p) (fun x => q))
  (at level 200, x name, p at level 200, right associativity) : type_scope.
Notation "'exists2' x : A , p & q" := (ex2 (A := A) (fun x => p) (fun x => q))
  (at level 200, x name, A at level 200, p at level 200, right associativity,
   format "'[' 'exists2'  '/  ' x  :  A ,  '/  ' '[' p  &  '/' q ']' ']'") : type_scope.

Definition ex_proj1 (A : Prop) (P : A -> Prop) (x : ex P) : A := let (a, _) := x in a.
Definition ex_proj2 (A : Prop) (P : A -> Prop) (x : ex P) : P (ex_proj1 x) :=
  match x with ex_intro _ _ b => b end.

Inductive inhabited (A : Type) : Prop := inhabits : A -> inhabited A.

Lemma exists_inhabited (A : Type) (P : A -> Prop) : (exists x, P x) -> inhabited A.
Proof. intros [x _]; exact (inhabits x). Qed.

Lemma inhabited_covariant (A B : Type) : (A -> B) -> inhabited A -> inhabited B.
Proof. intros f [a]; exact (inhabits (f a)). Qed.

(** * Equality *)

Inductive eq (A : Type) (x : A) : A -> Prop := eq_refl : @eq A x x.

Arguments eq {A} x _.
Arguments eq_refl {A x}, [A] x.
Arguments eq_ind [A] x P _ y _ : rename.
Arguments eq_rec [A] x P _ y _ : rename.
Arguments eq_rect [A] x P _ y _ : rename.

Notation "x = y :> A" := (@eq A x y) : type_scope.
Notation "x = y" := (eq x y) : type_scope.
Notation "x <> y :> T" := (~ x = y :> T) : type_scope.
Notation "x <> y" := (~ x = y) : type_scope.

#[global] Hint Resolve eq_refl : core.
#[global] Hint Resolve ex_intro ex_intro2 : core.

Definition eq_sym (A : Type) (x y : A) : x = y -> y = x :=
  fun H => match H with eq_refl => eq_refl end.

Definition eq_trans (A : Type) (x y z : A) : x = y -> y = z -> x = z :=
  fun H H0 => match H0 with eq_refl => H end.

Definition eq_trans_r (A : Type) (x y z : A) : x = y -> z = y -> x = z :=
  fun H H0 => eq_trans H (eq_sym H0).

Definition f_equal (A B : Type) (f : A -> B) (x y : A) : x = y -> f x = f y :=
  fun H => match H with eq_refl => eq_refl end.

Lemma not_eq_sym (A : Type) (x y : A) : x <> y -> y <> x.
Proof. intros differ same; exact (differ (eq_sym same)). Qed.

(** Transport from right to left, which [rewrite] uses. *)

Definition eq_sind_r (A : Type) (x : A) (P : A -> SProp) : P x -> forall y : A, y = x -> P y :=
  fun H y H0 => match eq_sym H0 with eq_refl => H end.
Definition eq_ind_r (A : Type) (x : A) (P : A -> Prop) : P x -> forall y : A, y = x -> P y :=
  fun H y H0 => eq_ind x (fun z => P z) H y (eq_sym H0).
Definition eq_rec_r (A : Type) (x : A) (P : A -> Set) : P x -> forall y : A, y = x -> P y :=
  fun H y H0 => eq_rec x (fun z => P z) H y (eq_sym H0).
Definition eq_rect_r (A : Type) (x : A) (P : A -> Type) : P x -> forall y : A, y = x -> P y :=
  fun H y H0 => eq_rect x (fun z => P z) H y (eq_sym H0).

Lemma f_equal2 (A1 A2 B : Type) (f : A1 -> A2 -> B) (x1 y1 : A1) (x2 y2 : A2) :
  x1 = y1 -> x2 = y2 -> f x1 x2 = f y1 y2.
Proof. intros [] []; exact eq_refl. Qed.

Lemma f_equal3 (A1 A2 A3 B : Type) (f : A1 -> A2 -> A3 -> B) (x1 y1 : A1) (x2 y2 : A2) (x3 y3 : A3) :
  x1 = y1 -> x2 = y2 -> x3 = y3 -> f x1 x2 x3 = f y1 y2 y3.
Proof. intros [] [] []; exact eq_refl. Qed.

Lemma f_equal4 (A1 A2 A3 A4 B : Type) (f : A1 -> A2 -> A3 -> A4 -> B)
    (x1 y1 : A1) (x2 y2 : A2) (x3 y3 : A3) (x4 y4 : A4) :
  x1 = y1 -> x2 = y2 -> x3 = y3 -> x4 = y4 -> f x1 x2 x3 x4 = f y1 y2 y3 y4.
Proof. intros [] [] [] []; exact eq_refl. Qed.

Lemma f_equal5 (A1 A2 A3 A4 A5 B : Type) (f : A1 -> A2 -> A3 -> A4 -> A5 -> B)
    (x1 y1 : A1) (x2 y2 : A2) (x3 y3 : A3) (x4 y4 : A4) (x5 y5 : A5) :
  x1 = y1 -> x2 = y2 -> x3 = y3 -> x4 = y4 -> x5 = y5 -> f x1 x2 x3 x4 x5 = f y1 y2 y3 y4 y5.
Proof. intros [] [] [] [] []; exact eq_refl. Qed.

Notation refl_equal := eq_refl (only parsing).
Notation sym_eq := eq_sym (only parsing).
Notation sym_equal := eq_sym (only parsing).
Notation trans_eq := eq_trans (only parsing).
Notation trans_equal := eq_trans (only parsing).
Notation sym_not_eq := not_eq_sym (only parsing).
Notation sym_not_equal := not_eq_sym (only parsing).

#[global] Hint Immediate eq_sym not_eq_sym : core.
#[global] Hint Resolve inhabits : core.

Module EqNotations.
  Notation "'rew' H 'in' u" := (eq_rect _ _ u _ H) (at level 10, u at level 10, format "'[' 'rew'  H  in  '/' u ']'").
  Notation "'rew' [ P ] H 'in' u" := (eq_rect _ P u _ H)
    (at level 10, u at level 10, format "'[' 'rew'  [ P ]  '/    ' H  in  '/' u ']'").
  Notation "'rew' <- H 'in' u" := (eq_rect_r _ u H)
    (at level 10, u at level 10, format "'[' 'rew'  <-  H  in  '/' u ']'").
  Notation "'rew' <- [ P ] H 'in' u" := (eq_rect_r P u H)
    (at level 10, u at level 10, format "'[' 'rew'  <-  [ P ]  '/    ' H  in  '/' u ']'").
  Notation "'rew' -> H 'in' u" := (eq_rect _ _ u _ H) (at level 10, u at level 10, only parsing).
  Notation "'rew' -> [ P ] H 'in' u" := (eq_rect _ P u _ H) (at level 10, u at level 10, only parsing).
End EqNotations.

(** Proofs of equality form a groupoid. *)

Definition eq_trans_refl_l A (x y : A) (e : x = y) : eq_trans eq_refl e = e :=
  match e with eq_refl => eq_refl end.
Definition eq_trans_refl_r A (x y : A) (e : x = y) : eq_trans e eq_refl = e := eq_refl.
Definition eq_sym_involutive A (x y : A) (e : x = y) : eq_sym (eq_sym e) = e :=
  match e with eq_refl => eq_refl end.
Definition eq_trans_sym_inv_l A (x y : A) (e : x = y) : eq_trans (eq_sym e) e = eq_refl :=
  match e with eq_refl => eq_refl end.
Definition eq_trans_sym_inv_r A (x y : A) (e : x = y) : eq_trans e (eq_sym e) = eq_refl :=
  match e with eq_refl => eq_refl end.
Definition eq_trans_assoc A (x y z t : A) (e : x = y) (e' : y = z) (e'' : z = t) :
    eq_trans e (eq_trans e' e'') = eq_trans (eq_trans e e') e'' :=
  match e'' with eq_refl => eq_refl end.

(** * Unique existence *)

Definition subrelation (A B : Type) (R R' : A -> B -> Prop) := forall x y, R x y -> R' x y.
Definition unique (A : Type) (P : A -> Prop) (x : A) := P x /\ forall x' : A, P x' -> x = x'.
Definition uniqueness (A : Type) (P : A -> Prop) := forall x y, P x -> P y -> x = y.

Notation "'exists' ! x .. y , p" := (ex (unique (fun x => .. (ex (unique (fun y => p))) ..)))
  (at level 200, x binder, right associativity, format "'[' 'exists'  !  '/  ' x  ..  y ,  '/  ' p ']'") : type_scope.

Lemma unique_existence (A : Type) (P : A -> Prop) : (exists x, P x) /\ uniqueness P <-> exists! x, P x.
Proof.
  split.
  - intros [[x px] one]. exact (ex_intro _ x (conj px (fun y => one x y px))).
  - intros [x [px only]]. split; [exact (ex_intro _ x px) |].
    intros y z py pz. exact (eq_trans (eq_sym (only y py)) (only z pz)).
Qed.

(** * What tactics need to find *)

Register True as core.True.type.
Register I as core.True.I.
Register False as core.False.type.
Register not as core.not.type.
Register and as core.and.type.
Register conj as core.and.conj.
Register or as core.or.type.
Register iff as core.iff.type.
Register proj1 as core.iff.proj1.
Register proj2 as core.iff.proj2.
Register ex as core.ex.type.
Register ex_intro as core.ex.intro.
Register ex_proj1 as core.ex.proj1.
Register ex_proj2 as core.ex.proj2.
Register eq as core.eq.type.
Register eq_refl as core.eq.refl.
Register eq_ind as core.eq.ind.
Register eq_rect as core.eq.rect.
Register eq_sym as core.eq.sym.
Register eq_trans as core.eq.trans.
Register eq_ind_r as core.eq.ind_r.
Register f_equal as core.eq.congr.
Register f_equal2 as core.eq.congr2.
