(** The laws of the Boolean operations, and reflection of propositions in Booleans. *)

Open Scope bool_scope.

Ltac destr_bool := intros; destruct_all bool; simpl in *; trivial; try discriminate.

Local Ltac truth_table := intros; destruct_all bool; simpl in *; intuition congruence.

Definition Is_true (b : bool) : Prop := if b then True else False.
Definition eqb (b1 b2 : bool) : bool := if b1 then (if b2 then true else false) else (if b2 then false else true).
Definition ifb (b1 b2 b3 : bool) : bool := if b1 then b2 else b3.

#[local] Definition le (b1 b2 : bool) : Prop := if b1 then b2 = true else True.
#[local] Definition lt (b1 b2 : bool) : Prop := if b1 then False else b2 = true.
#[local] Definition compare (b1 b2 : bool) : comparison :=
  if b1 then (if b2 then Eq else Gt) else (if b2 then Lt else Eq).

Declare Scope lazy_bool_scope.
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity) : lazy_bool_scope.
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity) : lazy_bool_scope.

(** * Equality and order *)

Definition bool_dec (b1 b2 : bool) : {b1 = b2} + {b1 <> b2}.
Proof. destruct b1, b2; (left; reflexivity) || (right; discriminate). Defined.

Lemma compare_spec b1 b2 : CompareSpec (b1 = b2) (lt b1 b2) (lt b2 b1) (compare b1 b2).
Proof. destruct b1, b2; constructor; reflexivity. Qed.

Lemma diff_true_false : true <> false.
Proof. truth_table. Qed.

Lemma diff_false_true : false <> true.
Proof. truth_table. Qed.

Lemma eq_true_false_abs b : b = true -> b = false -> False.
Proof. truth_table. Qed.

Lemma not_true_is_false b : b <> true -> b = false.
Proof. truth_table. Qed.

Lemma not_false_is_true b : b <> false -> b = true.
Proof. truth_table. Qed.

Lemma not_true_iff_false b : b <> true <-> b = false.
Proof. truth_table. Qed.

Lemma not_false_iff_true b : b <> false <-> b = true.
Proof. truth_table. Qed.

Lemma eq_iff_eq_true b1 b2 : b1 = b2 <-> (b1 = true <-> b2 = true).
Proof. truth_table. Qed.

Lemma eq_true_iff_eq b1 b2 : (b1 = true <-> b2 = true) -> b1 = b2.
Proof. truth_table. Qed.

Lemma absurd_eq_true b : False -> b = true.
Proof. truth_table. Qed.

Lemma trans_eq_bool (x y z : bool) : x = y -> y = z -> x = z.
Proof. truth_table. Qed.

Lemma eqb_reflx b : eqb b b = true.
Proof. truth_table. Qed.

Lemma eqb_prop a b : eqb a b = true -> a = b.
Proof. truth_table. Qed.

Lemma eqb_true_iff a b : eqb a b = true <-> a = b.
Proof. truth_table. Qed.

Lemma eqb_false_iff a b : eqb a b = false <-> a <> b.
Proof. truth_table. Qed.

Lemma le_implb b1 b2 : le b1 b2 <-> implb b1 b2 = true.
Proof. truth_table. Qed.

(** * Negation *)

Lemma negb_involutive b : negb (negb b) = b.
Proof. truth_table. Qed.

Lemma negb_involutive_reverse b : b = negb (negb b).
Proof. truth_table. Qed.

Lemma negb_sym b b' : b' = negb b -> b = negb b'.
Proof. truth_table. Qed.

Lemma no_fixpoint_negb b : negb b <> b.
Proof. truth_table. Qed.

Lemma negb_true_iff b : negb b = true <-> b = false.
Proof. truth_table. Qed.

Lemma negb_false_iff b : negb b = false <-> b = true.
Proof. truth_table. Qed.

Lemma eq_true_not_negb b : b <> true -> negb b = true.
Proof. truth_table. Qed.

Lemma negb_andb b1 b2 : negb (b1 && b2) = negb b1 || negb b2.
Proof. truth_table. Qed.

Lemma negb_orb b1 b2 : negb (b1 || b2) = negb b1 && negb b2.
Proof. truth_table. Qed.

Lemma if_negb (A : Type) (b : bool) (x y : A) : (if negb b then x else y) = (if b then y else x).
Proof. truth_table. Qed.

(** * Conjunction *)

Lemma andb_true_l b : true && b = b.
Proof. truth_table. Qed.

Lemma andb_true_r b : b && true = b.
Proof. truth_table. Qed.

Lemma andb_false_l b : false && b = false.
Proof. truth_table. Qed.

Lemma andb_false_r b : b && false = false.
Proof. truth_table. Qed.

Lemma andb_diag b : b && b = b.
Proof. truth_table. Qed.

Lemma andb_negb_l b : negb b && b = false.
Proof. truth_table. Qed.

Lemma andb_negb_r b : b && negb b = false.
Proof. truth_table. Qed.

Lemma andb_comm b1 b2 : b1 && b2 = b2 && b1.
Proof. truth_table. Qed.

Lemma andb_assoc b1 b2 b3 : b1 && (b2 && b3) = b1 && b2 && b3.
Proof. truth_table. Qed.

Lemma andb_true_iff b1 b2 : b1 && b2 = true <-> b1 = true /\ b2 = true.
Proof. truth_table. Qed.

Lemma andb_false_iff b1 b2 : b1 && b2 = false <-> b1 = false \/ b2 = false.
Proof. truth_table. Qed.

Lemma andb_true_eq a b : true = a && b -> true = a /\ true = b.
Proof. truth_table. Defined.

Lemma andb_false_intro1 b1 b2 : b1 = false -> b1 && b2 = false.
Proof. truth_table. Qed.

Lemma andb_false_intro2 b1 b2 : b2 = false -> b1 && b2 = false.
Proof. truth_table. Qed.

Lemma andb_false_elim b1 b2 : b1 && b2 = false -> {b1 = false} + {b2 = false}.
Proof. truth_table. Defined.

Lemma andb_lazy_alt (a b : bool) : a && b = (if a then b else false).
Proof. truth_table. Qed.

(** * Disjunction *)

Lemma orb_true_l b : true || b = true.
Proof. truth_table. Qed.

Lemma orb_true_r b : b || true = true.
Proof. truth_table. Qed.

Lemma orb_false_l b : false || b = b.
Proof. truth_table. Qed.

Lemma orb_false_r b : b || false = b.
Proof. truth_table. Qed.

Lemma orb_diag b : b || b = b.
Proof. truth_table. Qed.

Lemma orb_negb_l b : negb b || b = true.
Proof. truth_table. Qed.

Lemma orb_negb_r b : b || negb b = true.
Proof. truth_table. Qed.

Lemma orb_comm b1 b2 : b1 || b2 = b2 || b1.
Proof. truth_table. Qed.

Lemma orb_assoc b1 b2 b3 : b1 || (b2 || b3) = b1 || b2 || b3.
Proof. truth_table. Qed.

Lemma orb_true_iff b1 b2 : b1 || b2 = true <-> b1 = true \/ b2 = true.
Proof. truth_table. Qed.

Lemma orb_false_iff b1 b2 : b1 || b2 = false <-> b1 = false /\ b2 = false.
Proof. truth_table. Qed.

Lemma orb_prop a b : a || b = true -> a = true \/ b = true.
Proof. truth_table. Qed.

Lemma orb_true_intro b1 b2 : b1 = true \/ b2 = true -> b1 || b2 = true.
Proof. truth_table. Qed.

Lemma orb_true_elim b1 b2 : b1 || b2 = true -> {b1 = true} + {b2 = true}.
Proof. truth_table. Defined.

Lemma orb_false_intro b1 b2 : b1 = false -> b2 = false -> b1 || b2 = false.
Proof. truth_table. Qed.

Lemma orb_false_elim b1 b2 : b1 || b2 = false -> b1 = false /\ b2 = false.
Proof. truth_table. Qed.

Lemma orb_lazy_alt (a b : bool) : a || b = (if a then true else b).
Proof. truth_table. Qed.

(** * Several operations *)

Lemma andb_orb_distrib_l b1 b2 b3 : (b1 || b2) && b3 = b1 && b3 || b2 && b3.
Proof. truth_table. Qed.

Lemma andb_orb_distrib_r b1 b2 b3 : b1 && (b2 || b3) = b1 && b2 || b1 && b3.
Proof. truth_table. Qed.

Lemma orb_andb_distrib_l b1 b2 b3 : b1 && b2 || b3 = (b1 || b3) && (b2 || b3).
Proof. truth_table. Qed.

Lemma orb_andb_distrib_r b1 b2 b3 : b1 || b2 && b3 = (b1 || b2) && (b1 || b3).
Proof. truth_table. Qed.

Lemma absorption_andb b1 b2 : b1 && (b1 || b2) = b1.
Proof. truth_table. Qed.

Lemma absorption_orb b1 b2 : b1 || b1 && b2 = b1.
Proof. truth_table. Qed.

Lemma implb_true_iff b1 b2 : implb b1 b2 = true <-> (b1 = true -> b2 = true).
Proof. truth_table. Qed.

Lemma implb_orb b1 b2 : implb b1 b2 = negb b1 || b2.
Proof. truth_table. Qed.

Lemma xorb_false_l b : xorb false b = b.
Proof. truth_table. Qed.

Lemma xorb_false_r b : xorb b false = b.
Proof. truth_table. Qed.

Lemma xorb_true_l b : xorb true b = negb b.
Proof. truth_table. Qed.

Lemma xorb_true_r b : xorb b true = negb b.
Proof. truth_table. Qed.

Lemma xorb_nilpotent b : xorb b b = false.
Proof. truth_table. Qed.

Lemma xorb_comm b b' : xorb b b' = xorb b' b.
Proof. truth_table. Qed.

Lemma xorb_assoc_reverse b b' b'' : xorb (xorb b b') b'' = xorb b (xorb b' b'').
Proof. truth_table. Qed.

Lemma xorb_eq b b' : xorb b b' = false -> b = b'.
Proof. truth_table. Qed.

(** * Booleans as propositions *)

Lemma Is_true_eq_true x : Is_true x -> x = true.
Proof. truth_table. Qed.

Lemma Is_true_eq_left x : x = true -> Is_true x.
Proof. truth_table. Qed.

Lemma Is_true_eq_right x : true = x -> Is_true x.
Proof. truth_table. Qed.

Lemma eqb_refl x : Is_true (eqb x x).
Proof. truth_table. Qed.

Lemma eqb_eq x y : Is_true (eqb x y) -> x = y.
Proof. truth_table. Qed.

Lemma andb_prop_intro b1 b2 : Is_true b1 /\ Is_true b2 -> Is_true (b1 && b2).
Proof. truth_table. Qed.

Lemma andb_prop_elim a b : Is_true (a && b) -> Is_true a /\ Is_true b.
Proof. truth_table. Qed.

Lemma orb_prop_intro a b : Is_true a \/ Is_true b -> Is_true (a || b).
Proof. truth_table. Qed.

Lemma orb_prop_elim a b : Is_true (a || b) -> Is_true a \/ Is_true b.
Proof. truth_table. Qed.

Lemma negb_prop_intro b : ~ Is_true b -> Is_true (negb b).
Proof. truth_table. Qed.

Lemma negb_prop_elim b : Is_true (negb b) -> ~ Is_true b.
Proof. truth_table. Qed.

Lemma eq_bool_prop_intro b1 b2 : (Is_true b1 <-> Is_true b2) -> b1 = b2.
Proof. truth_table. Qed.

Lemma eq_bool_prop_elim b1 b2 : b1 = b2 -> (Is_true b1 <-> Is_true b2).
Proof. truth_table. Qed.

Inductive reflect (P : Prop) : bool -> Set :=
| ReflectT : P -> reflect P true
| ReflectF : ~ P -> reflect P false.

Lemma reflect_iff P b : reflect P b -> (P <-> b = true).
Proof. intros [yes | no]; intuition discriminate. Qed.

Definition iff_reflect P b : (P <-> b = true) -> reflect P b.
Proof. destruct b; constructor; intuition discriminate. Defined.

Definition reflect_dec P b : reflect P b -> {P} + {~ P} :=
  fun H => match H with ReflectT _ yes => left yes | ReflectF _ no => right no end.

Definition eqb_spec (b b' : bool) : reflect (b = b') (eqb b b').
Proof. destruct b, b'; constructor; congruence. Defined.

#[global] Hint Extern 1 (false <> true) => exact diff_false_true : core.
#[global] Hint Resolve absurd_eq_true trans_eq_bool : core.

#[global] Hint Constructors reflect : bool.
#[global] Hint Unfold le lt Is_true : bool.
#[global] Hint Immediate Is_true_eq_right Is_true_eq_left : bool.
#[global] Hint Resolve diff_true_false diff_false_true eq_true_not_negb : bool.
#[global] Hint Resolve orb_true_intro orb_false_intro orb_true_r orb_false_r orb_false_l orb_negb_r : bool.
#[global] Hint Resolve orb_comm orb_assoc andb_comm andb_assoc : bool.
#[global] Hint Resolve andb_false_elim andb_negb_r andb_prop_intro andb_prop_elim : bool.

Module BoolNotations.
  Infix "<=" := le : bool_scope.
  Infix "<" := lt : bool_scope.
  Infix "?=" := compare (at level 70) : bool_scope.
  Infix "=?" := eqb (at level 70) : bool_scope.
End BoolNotations.
