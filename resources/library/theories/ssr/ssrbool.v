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

Variant if_spec A (b : bool) (vT vF : A) (not_b : Prop) : bool -> A -> Set :=
| IfSpecTrue of b : if_spec b vT vF not_b true vT
| IfSpecFalse of not_b : if_spec b vT vF not_b false vF.

Lemma ifP A (b : bool) (vT vF : A) : if_spec b vT vF (b = false) b (if b then vT else vF).
Proof. destruct b; constructor; reflexivity. Qed.
Lemma ifPn A (b : bool) (vT vF : A) : if_spec b vT vF (~~ b) b (if b then vT else vF).
Proof. destruct b; constructor; reflexivity. Qed.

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
Notation "[ /\ P1 , P2 & P3 ]" := (and3 P1 P2 P3) (at level 0) : type_scope.
Notation "[ \/ P1 , P2 | P3 ]" := (or3 P1 P2 P3) (at level 0) : type_scope.
Notation "[ && b1 , b2 , .. , bn & c ]" := (b1 && (b2 && .. (bn && c) ..)) (at level 0) : bool_scope.
Notation "[ || b1 , b2 , .. , bn | c ]" := (b1 || (b2 || .. (bn || c) ..)) (at level 0) : bool_scope.

Local Ltac reflected :=
  intros; repeat match goal with b : bool |- _ => destruct b end; constructor; unfold is_true; simpl;
  first [ intuition congruence | solve [ constructor; reflexivity ] | intros []; discriminate ].

Lemma idP {b1 : bool} : reflect b1 b1. Proof. reflected. Qed.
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
