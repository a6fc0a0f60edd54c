(** Booleans as propositions, and the reflection lemmas that let views pass between the two. *)

Require Bool.
Require Import ssreflect ssrfun.

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Notation reflect := Bool.reflect.
Notation ReflectT := Bool.ReflectT.
Notation ReflectF := Bool.ReflectF.

Open Scope bool_scope.
Coercion is_true : bool >-> Sortclass.
Coercion isSome T (u : option T) := if u is Some _ then true else false.
Coercion is_left A B (u : {A} + {B}) := if u is left _ then true else false.

Definition addb b := if b then negb else id.
Notation "~~ b" := (negb b) (at level 35, right associativity) : bool_scope.
Notation "b ==> c" := (implb b c) (at level 55, right associativity) : bool_scope.
Notation "b (+) c" := (addb b c) (at level 50, left associativity) : bool_scope.

Definition pred T := T -> bool.
Definition rel T := T -> pred T.
Definition decidable P := {P} + {~ P}.

Lemma is_true_true : true. Proof. reflexivity. Qed.
Lemma not_false_is_true : ~ false. Proof. discriminate. Qed.
#[global] Hint Resolve is_true_true not_false_is_true : core.
Definition isT := is_true_true.
Definition notF := not_false_is_true.

Local Ltac table :=
  repeat intro; unfold is_true in *; repeat match goal with b : bool |- _ => destruct b end; simpl in *;
  try first [ reflexivity | discriminate | intuition congruence ].

(** * Negation and contraposition *)

Lemma negbT b : b = false -> ~~ b. Proof. table. Qed.
Lemma negbTE b : ~~ b -> b = false. Proof. table. Qed.
Lemma negbF b : (b : bool) -> ~~ b = false. Proof. table. Qed.
Lemma negbFE b : ~~ b = false -> b. Proof. table. Qed.
Lemma negbK : involutive negb. Proof. table. Qed.
Lemma negbNE b : ~~ ~~ b -> b. Proof. table. Qed.
Lemma contra (c b : bool) : (c -> b) -> ~~ b -> ~~ c. Proof. table. Qed.
Lemma contraL (c b : bool) : (c -> ~~ b) -> b -> ~~ c. Proof. table. Qed.
Lemma contraR (c b : bool) : (~~ c -> b) -> ~~ b -> c. Proof. table. Qed.
Lemma contraLR (c b : bool) : (~~ c -> ~~ b) -> b -> c. Proof. table. Qed.
Lemma negb_inj : injective negb. Proof. table. Qed.
Lemma negbLR b c : b = ~~ c -> ~~ b = c. Proof. table. Qed.
Lemma negbRL b c : ~~ b = c -> b = ~~ c. Proof. table. Qed.
Lemma contraT b : (~~ b -> false) -> b. Proof. table. Qed.
Lemma wlog_neg b : (~~ b -> b) -> b. Proof. table. Qed.
Lemma contraFT (c b : bool) : (~~ c -> b) -> b = false -> c. Proof. table. Qed.
Lemma contraFN (c b : bool) : (c -> b) -> b = false -> ~~ c. Proof. table. Qed.
Lemma contraTF (c b : bool) : (c -> ~~ b) -> b -> c = false. Proof. table. Qed.
Lemma contraNF (c b : bool) : (c -> b) -> ~~ b -> c = false. Proof. table. Qed.
Lemma contraFF (c b : bool) : (c -> b) -> b = false -> c = false. Proof. table. Qed.
Lemma contra_not (P Q : Prop) : (Q -> P) -> ~ P -> ~ Q. Proof. tauto. Qed.
Lemma contraNnot (P : Prop) (b : bool) : (P -> b) -> ~~ b -> ~ P. Proof. table. Qed.
Lemma contra_notN (P : Prop) (b : bool) : (b -> P) -> ~ P -> ~~ b. Proof. table. Qed.
Definition contraNN := contra.
Definition contraTN := contraL.
Definition contraNT := contraR.
Definition contraTT := contraLR.

(** * Conditionals *)

Variant if_spec A (b : bool) (vT vF : A) (not_b : Prop) : bool -> A -> Set :=
| IfSpecTrue of b : if_spec b vT vF not_b true vT
| IfSpecFalse of not_b : if_spec b vT vF not_b false vF.

Lemma ifP A (b : bool) (vT vF : A) : if_spec b vT vF (b = false) b (if b then vT else vF).
Proof. destruct b; constructor; reflexivity. Qed.
Lemma ifPn A (b : bool) (vT vF : A) : if_spec b vT vF (~~ b) b (if b then vT else vF).
Proof. destruct b; constructor; reflexivity. Qed.

Section Conditionals.
  Variables (A B : Type) (f : A -> B) (b : bool) (vT vF : A).
  Lemma ifT : b -> (if b then vT else vF) = vT. Proof. case b; first [ reflexivity | discriminate ]. Qed.
  Lemma ifF : b = false -> (if b then vT else vF) = vF. Proof. case b; first [ reflexivity | discriminate ]. Qed.
  Lemma ifN : ~~ b -> (if b then vT else vF) = vF. Proof. case b; first [ reflexivity | discriminate ]. Qed.
  Lemma if_same : (if b then vT else vT) = vT. Proof. case b; reflexivity. Qed.
  Lemma if_neg : (if ~~ b then vT else vF) = if b then vF else vT. Proof. case b; reflexivity. Qed.
  Lemma fun_if : f (if b then vT else vF) = if b then f vT else f vF. Proof. case b; reflexivity. Qed.
End Conditionals.

(** * Using a reflection *)

Section Reflection.
  Variables (P Q : Prop) (b c : bool) (Pb : reflect P b).
  Local Ltac cases := destruct Pb; destruct c; unfold is_true; simpl; intuition congruence.

  Lemma introTF : (if c then P else ~ P) -> b = c. Proof. cases. Qed.
  Lemma introNTF : (if c then ~ P else P) -> ~~ b = c. Proof. cases. Qed.
  Lemma elimTF : b = c -> if c then P else ~ P. Proof. cases. Qed.
  Lemma elimNTF : ~~ b = c -> if c then ~ P else P. Proof. cases. Qed.
  Lemma equivPif : (Q -> P) -> (P -> Q) -> if b then Q else ~ Q. Proof. destruct Pb; tauto. Qed.
  Lemma xorPif : Q \/ P -> ~ (Q /\ P) -> if b then ~ Q else Q. Proof. destruct Pb; tauto. Qed.
End Reflection.

Section NegatedReflection.
  Variables (P Q : Prop) (b c : bool) (Pb : reflect P (~~ b)).

  Lemma introTFn : (if c then ~ P else P) -> b = c.
  Proof. intro known; rewrite <- (introNTF Pb known); symmetry; apply negbK. Qed.
  Lemma elimTFn : b = c -> if c then ~ P else P.
  Proof. intro same; apply (elimNTF Pb); rewrite <- same; apply negbK. Qed.
  Lemma equivPifn : (Q -> P) -> (P -> Q) -> if b then ~ Q else Q.
  Proof. intros to from; generalize (equivPif Pb to from); case b; trivial. Qed.
End NegatedReflection.

Section Corollaries.
  Variables (P Q : Prop) (b : bool) (Pb : reflect P b).

  Lemma introT : P -> b. Proof. exact (introTF (c := true) Pb). Qed.
  Lemma introF : ~ P -> b = false. Proof. exact (introTF (c := false) Pb). Qed.
  Lemma introN : ~ P -> ~~ b. Proof. exact (introNTF (c := true) Pb). Qed.
  Lemma elimT : b -> P. Proof. exact (elimTF (c := true) Pb). Qed.
  Lemma elimF : b = false -> ~ P. Proof. exact (elimTF (c := false) Pb). Qed.
  Lemma elimN : ~~ b -> ~ P. Proof. exact (elimNTF (c := true) Pb). Qed.
  Lemma iffP : (P -> Q) -> (Q -> P) -> reflect Q b. Proof. destruct Pb; constructor; auto. Qed.
  Lemma equivP : (P <-> Q) -> reflect Q b. Proof. intro same; apply iffP; apply same. Qed.
  Lemma rwP : P <-> b. Proof. exact (conj introT elimT). Qed.
  Lemma decP : decidable P. Proof. destruct Pb; [left | right]; assumption. Qed.

  Variant alt_spec : bool -> Type := AltTrue of P : alt_spec true | AltFalse of ~~ b : alt_spec false.
  Lemma altP : alt_spec b.
  Proof. generalize AltFalse; case Pb; [ intros p _; exact (AltTrue p) | intros _ no; exact (no eq_refl) ]. Qed.
End Corollaries.

Lemma introP (Q : Prop) (b : bool) : (b -> Q) -> (~~ b -> ~ Q) -> reflect Q b.
Proof. destruct b; constructor; auto. Qed.
Lemma sameP P b c : reflect P b -> reflect P c -> b = c.
Proof. destruct 1; destruct 1; tauto. Qed.

Hint View for move/ elimTF|3 elimNTF|3 elimTFn|3 introT|2 introN|2.
Hint View for apply/ introTF|3 introNTF|3 introTFn|3 elimT|2 elimN|2.
Hint View for apply// equivPif|3 xorPif|3 equivPifn|3.
Coercion elimT : reflect >-> Funclass.

(** * The connectives *)

Inductive and3 (P1 P2 P3 : Prop) : Prop := And3 of P1 & P2 & P3.
Inductive or3 (P1 P2 P3 : Prop) : Prop := Or31 of P1 | Or32 of P2 | Or33 of P3.
Inductive and4 (P1 P2 P3 P4 : Prop) : Prop := And4 of P1 & P2 & P3 & P4.
Notation "[ /\ P1 & P2 ]" := (and P1 P2) (at level 0, only parsing) : type_scope.
Notation "[ \/ P1 | P2 ]" := (or P1 P2) (at level 0, only parsing) : type_scope.
Notation "[ /\ P1 , P2 , P3 & P4 ]" := (and4 P1 P2 P3 P4) (at level 0) : type_scope.
Notation "[ /\ P1 , P2 & P3 ]" := (and3 P1 P2 P3) (at level 0) : type_scope.
Notation "[ \/ P1 , P2 | P3 ]" := (or3 P1 P2 P3) (at level 0) : type_scope.
Notation "[ && b1 , b2 , .. , bn & c ]" := (b1 && (b2 && .. (bn && c) ..)) (at level 0) : bool_scope.
Notation "[ || b1 , b2 , .. , bn | c ]" := (b1 || (b2 || .. (bn || c) ..)) (at level 0) : bool_scope.

Local Ltac reflected :=
  intros; repeat match goal with b : bool |- _ => destruct b end; constructor; unfold is_true; simpl;
  first [ intuition congruence | solve [ constructor; reflexivity ] | intros []; discriminate ].

Lemma idP {b1 : bool} : reflect b1 b1. Proof. reflected. Qed.
Lemma boolP (b1 : bool) : alt_spec b1 b1 b1. Proof. exact (altP idP). Qed.
Lemma and4P {b1 b2 b3 b4 : bool} : reflect [/\ b1, b2, b3 & b4] [&& b1, b2, b3 & b4]. Proof. reflected. Qed.
Lemma negP {b1 : bool} : reflect (~ b1) (~~ b1). Proof. reflected. Qed.
Lemma negPn {b1 : bool} : reflect b1 (~~ ~~ b1). Proof. reflected. Qed.
Lemma negPf {b1 : bool} : reflect (b1 = false) (~~ b1). Proof. reflected. Qed.
Lemma andP {b1 b2 : bool} : reflect (b1 /\ b2) (b1 && b2). Proof. reflected. Qed.
Lemma orP {b1 b2 : bool} : reflect (b1 \/ b2) (b1 || b2). Proof. reflected. Qed.
Lemma and3P {b1 b2 b3 : bool} : reflect [/\ b1, b2 & b3] [&& b1, b2 & b3]. Proof. reflected. Qed.
Lemma or3P {b1 b2 b3 : bool} : reflect [\/ b1, b2 | b3] [|| b1, b2 | b3]. Proof. reflected. Qed.
Lemma nandP {b1 b2 : bool} : reflect (~~ b1 \/ ~~ b2) (~~ (b1 && b2)). Proof. reflected. Qed.
Lemma norP {b1 b2 : bool} : reflect (~~ b1 /\ ~~ b2) (~~ (b1 || b2)). Proof. reflected. Qed.
Lemma implyP {b1 b2 : bool} : reflect (b1 -> b2) (b1 ==> b2). Proof. reflected. Qed.

Lemma andTb : left_id true andb. Proof. table. Qed.
Lemma andFb : left_zero false andb. Proof. table. Qed.
Lemma andbT : right_id true andb. Proof. table. Qed.
Lemma andbF : right_zero false andb. Proof. table. Qed.
Lemma andbb : idempotent andb. Proof. table. Qed.
Lemma andbC : commutative andb. Proof. table. Qed.
Lemma andbA : associative andb. Proof. table. Qed.
Lemma andbCA : left_commutative andb. Proof. table. Qed.
Lemma andbAC : right_commutative andb. Proof. table. Qed.
Lemma orTb b : true || b. Proof. table. Qed.
Lemma orFb : left_id false orb. Proof. table. Qed.
Lemma orbT b : b || true. Proof. table. Qed.
Lemma orbF : right_id false orb. Proof. table. Qed.
Lemma orbb : idempotent orb. Proof. table. Qed.
Lemma orbC : commutative orb. Proof. table. Qed.
Lemma orbA : associative orb. Proof. table. Qed.
Lemma orbCA : left_commutative orb. Proof. table. Qed.
Lemma orbAC : right_commutative orb. Proof. table. Qed.
Lemma andbN b : b && ~~ b = false. Proof. table. Qed.
Lemma andNb b : ~~ b && b = false. Proof. table. Qed.
Lemma orbN b : b || ~~ b = true. Proof. table. Qed.
Lemma orNb b : ~~ b || b = true. Proof. table. Qed.
Lemma andb_orl : left_distributive andb orb. Proof. table. Qed.
Lemma andb_orr : right_distributive andb orb. Proof. table. Qed.
Lemma orb_andl : left_distributive orb andb. Proof. table. Qed.
Lemma orb_andr : right_distributive orb andb. Proof. table. Qed.
Lemma negb_and (a b : bool) : ~~ (a && b) = ~~ a || ~~ b. Proof. table. Qed.
Lemma negb_or (a b : bool) : ~~ (a || b) = ~~ a && ~~ b. Proof. table. Qed.
Lemma implybE a b : (a ==> b) = ~~ a || b. Proof. table. Qed.
Lemma addbC : commutative addb. Proof. table. Qed.
Lemma addbA : associative addb. Proof. table. Qed.
Lemma addbb : self_inverse false addb. Proof. table. Qed.
Lemma addFb : left_id false addb. Proof. table. Qed.
Lemma addbF : right_id false addb. Proof. table. Qed.
Lemma addTb b : true (+) b = ~~ b. Proof. table. Qed.
Lemma addbT b : b (+) true = ~~ b. Proof. table. Qed.
Lemma andbACA : interchange andb andb. Proof. table. Qed.
Lemma orbACA : interchange orb orb. Proof. table. Qed.
Lemma andb_idl (a b : bool) : (b -> a) -> a && b = b. Proof. table. Qed.
Lemma andb_idr (a b : bool) : (a -> b) -> a && b = a. Proof. table. Qed.
Lemma orb_idl (a b : bool) : (a -> b) -> a || b = b. Proof. table. Qed.
Lemma orb_idr (a b : bool) : (b -> a) -> a || b = a. Proof. table. Qed.
Lemma andbK a b : a && b || a = a. Proof. table. Qed.
Lemma orbK a b : (a || b) && a = a. Proof. table. Qed.
Lemma implybT b : b ==> true. Proof. table. Qed.
Lemma implybF b : (b ==> false) = ~~ b. Proof. table. Qed.
Lemma implyFb b : false ==> b. Proof. table. Qed.
Lemma implyTb b : (true ==> b) = b. Proof. table. Qed.
Lemma implybb b : b ==> b. Proof. table. Qed.
Lemma negb_imply a b : ~~ (a ==> b) = a && ~~ b. Proof. table. Qed.

(** * Predicates and relations *)

Identity Coercion fun_of_pred : pred >-> Funclass.
Identity Coercion fun_of_rel : rel >-> Funclass.
Definition subpred T (p1 p2 : pred T) := forall x, p1 x -> p2 x.
Definition subrel T (r1 r2 : rel T) := forall x y, r1 x y -> r2 x y.

Definition simpl_pred T := simpl_fun T bool.
Definition SimplPred {T} (p : pred T) : simpl_pred T := SimplFun p.
Coercion pred_of_simpl T (sp : simpl_pred T) : pred T := fun_of_simpl sp.
Notation "[ 'pred' x | E ]" := (SimplPred (fun x => E%bool))
  (at level 0, x name, format "[ 'pred'  x  |  E ]") : fun_scope.
Notation "[ 'pred' x : T | E ]" := (SimplPred (fun x : T => E%bool)) (at level 0, x name, only parsing) : fun_scope.

Definition pred0 {T} := [pred _ : T | false].
Definition predT {T} := [pred _ : T | true].
Definition predI {T} (p1 p2 : pred T) := [pred x | p1 x && p2 x].
Definition predU {T} (p1 p2 : pred T) := [pred x | p1 x || p2 x].
Definition predC {T} (p : pred T) := [pred x | ~~ p x].
Definition predD {T} (p1 p2 : pred T) := [pred x | ~~ p2 x && p1 x].
Definition preim {aT rT} (f : aT -> rT) (d : pred rT) := [pred x | d (f x)].

Section Relations.
  Variables (T : Type) (R : rel T).
  Definition reflexive := forall x, R x x.
  Definition irreflexive := forall x, R x x = false.
  Definition symmetric := forall x y, R x y = R y x.
  Definition antisymmetric := forall x y, R x y && R y x -> x = y.
  Definition transitive := forall y x z, R x y -> R y z -> R x z.
  Definition total := forall x y, R x y || R y x.
End Relations.

(** * Membership, in any type that is declared a [predType] *)

Structure predType T := PredType { pred_sort :> Type; #[canonical=no] topred : pred_sort -> pred T }.
Canonical predPredType T := @PredType T (pred T) id.
Canonical boolfunPredType T := @PredType T (T -> bool) id.
Canonical simplPredType T := @PredType T (simpl_pred T) (@pred_of_simpl T).
Notation "{ 'pred' T }" := (pred_sort (predPredType T)) (at level 0, format "{ 'pred'  T }") : type_scope.

Variant mem_pred T := Mem of pred T.
Coercion pred_of_mem {T} (mp : mem_pred T) : {pred T} := match mp with Mem p => fun x => p x end.
Canonical memPredType T := PredType (@pred_of_mem T).
Definition mem {T} {pT : predType T} (A : pT) : mem_pred T := Mem (fun x => topred A x).
Definition in_mem {T} (x : T) mp := pred_of_mem mp x.
Definition eq_mem {T} mp1 mp2 := forall x : T, in_mem x mp1 = in_mem x mp2.
Definition sub_mem {T} mp1 mp2 := forall x : T, in_mem x mp1 -> in_mem x mp2.
Arguments mem : simpl never.
Arguments in_mem : simpl never.

Notation "x \in A" := (in_mem x (mem A)) (at level 70, no associativity) : bool_scope.
Notation "x \notin A" := (~~ (x \in A)) (at level 70, no associativity) : bool_scope.
Notation "A =i B" := (eq_mem (mem A) (mem B)) (at level 70, no associativity) : type_scope.
Notation "{ 'subset' A <= B }" := (sub_mem (mem A) (mem B))
  (at level 0, A, B at level 69, format "{ 'subset'  A  <=  B }") : type_scope.

Lemma topredE T (pT : predType T) x (pp : pT) : topred pp x = (x \in pp). Proof. reflexivity. Qed.
Lemma unfold_in T x (p : pred T) : (x \in ([eta p] : pred T)) = p x. Proof. reflexivity. Qed.
Lemma simpl_predE T (p : pred T) : SimplPred p =1 p. Proof. intro; reflexivity. Qed.

(** Through this structure [inE] opens a predicate that is a [[pred x | ...]], and leaves other collections alone. *)
Structure manifest_simpl_pred T (p : pred T) :=
  ManifestSimplPred { simpl_pred_value :> simpl_pred T; _ : simpl_pred_value = SimplPred p }.
Canonical expose_simpl_pred T (p : pred T) := ManifestSimplPred (eq_refl (SimplPred p)).

Lemma in_simpl T x (p : pred T) (msp : manifest_simpl_pred p) : (x \in simpl_pred_value msp) = p x.
Proof. destruct msp as [sp same]; simpl; rewrite -> same; reflexivity. Qed.
Definition inE := (in_simpl, simpl_predE).

(** * Statements restricted to a domain: [{in A, forall x, P x}] *)

Section Domains.
  Variables (T1 T2 : Type) (d1 : mem_pred T1) (d2 : mem_pred T2).
  Definition prop_in1 (P : T1 -> Prop) (_ : phantom Prop (forall x, P x)) := forall x, in_mem x d1 -> P x.
  Definition prop_in11 (P : T1 -> T2 -> Prop) (_ : phantom Prop (forall x y, P x y)) :=
    forall x y, in_mem x d1 -> in_mem y d2 -> P x y.
  Definition prop_in2 (P : T1 -> T1 -> Prop) (_ : phantom Prop (forall x y, P x y)) :=
    forall x y, in_mem x d1 -> in_mem y d1 -> P x y.
End Domains.

Definition inPhantom := Phantom Prop.
Notation "{ 'in' d , P }" := (prop_in1 (mem d) (inPhantom P)) (at level 0, format "{ 'in'  d ,  P }") : type_scope.
Notation "{ 'in' d1 & d2 , P }" := (prop_in11 (mem d1) (mem d2) (inPhantom P))
  (at level 0, format "{ 'in'  d1  &  d2 ,  P }") : type_scope.
Notation "{ 'in' d & , P }" := (prop_in2 (mem d) (inPhantom P))
  (at level 0, format "{ 'in'  d  & ,  P }") : type_scope.

Lemma in1W T1 (D1 : {pred T1}) (P1 : T1 -> Prop) : (forall x, P1 x) -> {in D1, forall x, P1 x}.
Proof. intros all x _; apply all. Qed.
Lemma in2W T1 T2 (D1 : {pred T1}) (D2 : {pred T2}) (P2 : T1 -> T2 -> Prop) :
  (forall x y, P2 x y) -> {in D1 & D2, forall x y, P2 x y}.
Proof. intros all x y _ _; apply all. Qed.
Lemma can_in_inj T1 T2 (D1 : {pred T1}) (f : T1 -> T2) g : {in D1, cancel f g} -> {in D1 &, injective f}.
Proof. intros undo x y Dx Dy same; rewrite <- (undo x Dx), same; exact (undo y Dy). Qed.
