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

Notation "@ 'id' T" := (fun x : T => x) (at level 10, T at level 8, only parsing) : fun_scope.
Definition idfun {T} (x : T) := x.
Arguments idfun {T} x /.
Definition phant_id T1 T2 v1 v2 := phantom T1 v1 -> phantom T2 v2.

Notation some := (@Some _) (only parsing).
Notation void := Empty_set.
Notation sval := (@proj1_sig _ _).
Lemma svalP {T} {P : T -> Prop} (u : sig P) : P (sval u). Proof. exact (proj2_sig u). Qed.

(** [H.1] and [H.2] also take a conjunction apart. *)
Coercion pair_of_and P Q (both : P /\ Q) := (proj1 both, proj2 both).

(** A function that [/=] unfolds as soon as it is applied. *)
#[universes(template)] Variant simpl_fun (aT rT : Type) := SimplFun of aT -> rT.
Definition fun_of_simpl aT rT (f : simpl_fun aT rT) x := match f with SimplFun body => body x end.
Coercion fun_of_simpl : simpl_fun >-> Funclass.
Notation "[ 'fun' x => E ]" := (SimplFun (fun x => E))
  (at level 0, x name, format "[ 'fun'  x  =>  E ]") : fun_scope.
Notation "[ 'fun' x : T => E ]" := (SimplFun (fun x : T => E)) (at level 0, x name, only parsing) : fun_scope.
Notation "[ 'fun' x y => E ]" := (fun x => [fun y => E]) (at level 0, x name, y name, only parsing) : fun_scope.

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
Lemma rrefl A B C (r : C -> B -> A) : r =2 r. Proof. intros x y; reflexivity. Qed.
#[global] Hint Resolve frefl rrefl : core.

Definition comp A B C (f : B -> A) (g : C -> B) x := f (g x).
Arguments comp {A B C} f g x /.
Notation "f \o g" := (comp f g) (at level 50, format "f  \o '/ '  g") : fun_scope.

Definition catcomp A B C (g : C -> B) (f : B -> A) := comp f g.
Arguments catcomp {A B C} g f x /.
Notation "f \; g" := (catcomp f g) (at level 60, right associativity) : fun_scope.
Definition pcomp A B C (f : B -> option A) (g : C -> option B) x := obind f (g x).

(** * What a function preserves *)

Section Preservation.
  Variables (aT rT sT : Type) (f : aT -> rT).
  Definition morphism_1 aF rF := forall x, f (aF x) = rF (f x).
  Definition morphism_2 aOp rOp := forall x y, f (aOp x y) = rOp (f x) (f y).
  Definition homomorphism_1 (aP : aT -> Prop) (rP : rT -> Prop) := forall x, aP x -> rP (f x).
  Definition homomorphism_2 (aR : aT -> aT -> Prop) (rR : rT -> rT -> Prop) := forall x y, aR x y -> rR (f x) (f y).
  Definition monomorphism_1 (aP : aT -> sT) (rP : rT -> sT) := forall x, rP (f x) = aP x.
  Definition monomorphism_2 (aR : aT -> aT -> sT) (rR : rT -> rT -> sT) := forall x y, rR (f x) (f y) = aR x y.
End Preservation.

Notation "{ 'morph' f : x / a >-> r }" := (morphism_1 f (fun x => a) (fun x => r))
  (at level 0, f at level 99, x name, format "{ 'morph'  f  :  x  /  a  >->  r }") : type_scope.
Notation "{ 'morph' f : x / a }" := (morphism_1 f (fun x => a) (fun x => a))
  (at level 0, f at level 99, x name, format "{ 'morph'  f  :  x  /  a }") : type_scope.
Notation "{ 'morph' f : x y / a >-> r }" := (morphism_2 f (fun x y => a) (fun x y => r))
  (at level 0, f at level 99, x name, y name, format "{ 'morph'  f  :  x  y  /  a  >->  r }") : type_scope.
Notation "{ 'morph' f : x y / a }" := (morphism_2 f (fun x y => a) (fun x y => a))
  (at level 0, f at level 99, x name, y name, format "{ 'morph'  f  :  x  y  /  a }") : type_scope.
Notation "{ 'homo' f : x / a >-> r }" := (homomorphism_1 f (fun x => a) (fun x => r))
  (at level 0, f at level 99, x name, format "{ 'homo'  f  :  x  /  a  >->  r }") : type_scope.
Notation "{ 'homo' f : x / a }" := (homomorphism_1 f (fun x => a) (fun x => a))
  (at level 0, f at level 99, x name, format "{ 'homo'  f  :  x  /  a }") : type_scope.
Notation "{ 'homo' f : x y / a >-> r }" := (homomorphism_2 f (fun x y => a) (fun x y => r))
  (at level 0, f at level 99, x name, y name, format "{ 'homo'  f  :  x  y  /  a  >->  r }") : type_scope.
Notation "{ 'homo' f : x y / a }" := (homomorphism_2 f (fun x y => a) (fun x y => a))
  (at level 0, f at level 99, x name, y name, format "{ 'homo'  f  :  x  y  /  a }") : type_scope.
Notation "{ 'mono' f : x / a >-> r }" := (monomorphism_1 f (fun x => a) (fun x => r))
  (at level 0, f at level 99, x name, format "{ 'mono'  f  :  x  /  a  >->  r }") : type_scope.
Notation "{ 'mono' f : x / a }" := (monomorphism_1 f (fun x => a) (fun x => a))
  (at level 0, f at level 99, x name, format "{ 'mono'  f  :  x  /  a }") : type_scope.
Notation "{ 'mono' f : x y / a >-> r }" := (monomorphism_2 f (fun x y => a) (fun x y => r))
  (at level 0, f at level 99, x name, y name, format "{ 'mono'  f  :  x  y  /  a  >->  r }") : type_scope.
Notation "{ 'mono' f : x y / a }" := (monomorphism_2 f (fun x y => a) (fun x y => a))
  (at level 0, f at level 99, x name, y name, format "{ 'mono'  f  :  x  y  /  a }") : type_scope.

(** * Cancellation *)

Section Injections.
  Variables (rT aT : Type) (f : aT -> rT).
  Definition injective := forall x1 x2, f x1 = f x2 -> x1 = x2.
  Definition cancel g := forall x, g (f x) = x.
  Definition pcancel g := forall x, g (f x) = Some x.
  Definition ocancel (g : aT -> option rT) h := forall x, oapp h x (g x) = x.

  Lemma can_pcan g : cancel g -> pcancel (fun y => Some (g y)).
  Proof. intros undo x; exact (f_equal Some (undo x)). Qed.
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
Lemma inj_id A : injective (@id A). Proof. intros x y same; exact same. Qed.
Lemma can_comp A B C (f : B -> A) (h : C -> B) f' h' : cancel f f' -> cancel h h' -> cancel (f \o h) (h' \o f').
Proof. intros outer inner x; exact (eq_trans (f_equal h' (outer (h x))) (inner x)). Qed.
Lemma eq_inj A B (f g : B -> A) : injective f -> f =1 g -> injective g.
Proof. intros injf same x y; rewrite <- !same; apply injf. Qed.
Lemma inj_can_sym A B (f : B -> A) f' : cancel f f' -> injective f' -> cancel f' f.
Proof. intros undo inj x; exact (inj _ _ (undo (f' x))). Qed.
Lemma bij_comp A B C (f : B -> A) (h : C -> B) : bijective f -> bijective h -> bijective (f \o h).
Proof. intros [f' f1 f2] [h' h1 h2]; exact (Bijective (can_comp f1 h1) (can_comp h2 f2)). Qed.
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
  Definition interchange (op1 op2 : S -> S -> S) :=
    forall x y z t, op1 (op2 x y) (op2 z t) = op2 (op1 x z) (op1 y t).
  Definition left_inverse e inv (op : S -> T -> R) := forall x, op (inv x) x = e.
  Definition right_inverse e inv (op : S -> T -> R) := forall x, op x (inv x) = e.
  Definition left_loop inv (op : S -> T -> T) := forall x, cancel (op x) (op (inv x)).
  Definition right_loop inv (op : S -> T -> S) := forall y, cancel (op^~ y) (op^~ (inv y)).
End Laws.
