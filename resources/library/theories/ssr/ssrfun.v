(** Functions: composition, extensional equality, cancellation, and the usual laws of operations. *)

Require Import ssreflect.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Declare Scope fun_scope.
Delimit Scope fun_scope with FUN.
Open Scope fun_scope.
Declare Scope pair_scope.
Delimit Scope pair_scope with PAIR.
Open Scope pair_scope.

Notation "p .1" := (fst p) (at level 2, left associativity, format "p .1") : pair_scope.
Notation "p .2" := (snd p) (at level 2, left associativity, format "p .2") : pair_scope.
Notation "f ^~ y" := (fun x => f x y) (at level 10, y at level 8, no associativity, format "f ^~  y") : fun_scope.
Notation "@^~ x" := (fun f => f x) (at level 10, x at level 8, no associativity, format "@^~  x") : fun_scope.
Notation "'fun' => e" := (fun _ => e) (at level 200, only parsing) : fun_scope.
Notation "[ 'eta' f ]" := (fun x => f x) (at level 0, format "[ 'eta'  f ]") : fun_scope.
Notation id := (fun x => x).

Notation erefl := eq_refl.
Definition esym := eq_sym.
Definition nesym := not_eq_sym.
Definition etrans := eq_trans.
Definition congr1 := f_equal.
Definition congr2 := f_equal2.
Prenex Implicits esym nesym.

Definition oapp aT rT (f : aT -> rT) (default : rT) (u : option aT) := if u is Some y then f y else default.
Definition odflt T (default : T) (u : option T) := oapp id default u.
Definition obind aT rT (f : aT -> option rT) := oapp f None.
Definition omap aT rT (f : aT -> rT) := obind (fun x => Some (f x)).

Definition eqfun A B (f g : B -> A) : Prop := forall x, f x = g x.
Definition eqrel A B C (r s : C -> B -> A) : Prop := forall x y, r x y = s x y.
Notation "f =1 g" := (eqfun f g) (at level 70, no associativity) : type_scope.
Notation "f =2 g" := (eqrel f g) (at level 70, no associativity) : type_scope.

Lemma frefl A B (f : B -> A) : f =1 f. Proof. intro; reflexivity. Qed.
Lemma fsym A B (f g : B -> A) : f =1 g -> g =1 f. Proof. intros same x; symmetry; apply same. Qed.
Lemma ftrans A B (f g h : B -> A) : f =1 g -> g =1 h -> f =1 h.
Proof. intros first second x; exact (eq_trans (first x) (second x)). Qed.
#[global] Hint Resolve frefl : core.

Definition comp A B C (f : B -> A) (g : C -> B) x := f (g x).
Arguments comp {A B C} f g x /.
Notation "f \o g" := (comp f g) (at level 50, format "f  \o '/ '  g") : fun_scope.

Section Injections.
  Variables (rT aT : Type) (f : aT -> rT).
  Definition injective := forall x1 x2, f x1 = f x2 -> x1 = x2.
  Definition cancel g := forall x, g (f x) = x.
  Definition pcancel g := forall x, g (f x) = Some x.

  Lemma can_inj g : cancel g -> injective.
  Proof. intros undo x y same; rewrite <- (undo x), same; apply undo. Qed.
  Lemma pcan_inj g : pcancel g -> injective.
  Proof. intros undo x y same; generalize (undo x); rewrite -> same, undo; congruence. Qed.
  Lemma canLR g x y : cancel g -> x = f y -> g x = y.
  Proof. intros undo ->; apply undo. Qed.
  Lemma canRL g x y : cancel g -> f x = y -> x = g y.
  Proof. intros undo <-; symmetry; apply undo. Qed.
End Injections.

Variant bijective A B (f : B -> A) : Prop := Bijective g of cancel f g & cancel g f.
Definition involutive A (f : A -> A) := cancel f f.

Lemma Some_inj T : injective (@Some T). Proof. intros x y; congruence. Qed.
Lemma inj_comp A B C (f : B -> A) (h : C -> B) : injective f -> injective h -> injective (f \o h).
Proof. intros outer inner x y same; apply inner, outer, same. Qed.
Lemma bij_inj A B (f : B -> A) : bijective f -> injective f.
Proof. intros [g undo _]; exact (can_inj undo). Qed.
Lemma inv_inj A (f : A -> A) : involutive f -> injective f. Proof. apply can_inj. Qed.
Lemma inv_bij A (f : A -> A) : involutive f -> bijective f. Proof. intro undo; exists f; exact undo. Qed.

Section Laws.
  Variables S T R : Type.
  Definition left_id e (op : S -> T -> T) := forall x, op e x = x.
  Definition right_id e (op : S -> T -> S) := forall x, op x e = x.
  Definition left_zero z (op : S -> T -> S) := forall x, op z x = z.
  Definition right_zero z (op : S -> T -> T) := forall x, op x z = z.
  Definition left_injective (op : S -> T -> R) := forall x, injective (op^~ x).
  Definition right_injective (op : S -> T -> R) := forall y, injective (op y).
  Definition commutative (op : S -> S -> T) := forall x y, op x y = op y x.
  Definition left_commutative (op : S -> T -> T) := forall x y z, op x (op y z) = op y (op x z).
  Definition right_commutative (op : S -> T -> S) := forall x y z, op (op x y) z = op (op x z) y.
  Definition left_distributive (op : S -> T -> S) add := forall x y z, op (add x y) z = add (op x z) (op y z).
  Definition right_distributive (op : S -> T -> T) add := forall x y z, op x (add y z) = add (op x y) (op x z).
  Definition self_inverse e (op : S -> S -> T) := forall x, op x x = e.
  Definition idempotent (op : S -> S -> S) := forall x, op x x = x.
  Definition associative (op : S -> S -> S) := forall x y z, op x (op y z) = op (op x y) z.
End Laws.
