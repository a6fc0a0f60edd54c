(** Lists that hold the same elements in some order. *)

Require Import Coq.Lists.List Coq.Setoids.Setoid Coq.Classes.Morphisms.
Import ListNotations.
Set Implicit Arguments.

Inductive Permutation (A : Type) : list A -> list A -> Prop :=
| perm_nil : Permutation [] []
| perm_skip x l l' : Permutation l l' -> Permutation (x :: l) (x :: l')
| perm_swap x y l : Permutation (y :: x :: l) (x :: y :: l)
| perm_trans l l' l'' : Permutation l l' -> Permutation l' l'' -> Permutation l l''.

(** The same relation, from exchanges of any two elements. *)
Inductive Permutation_transp (A : Type) : list A -> list A -> Prop :=
| perm_t_refl l : Permutation_transp l l
| perm_t_swap x y l1 l2 : Permutation_transp (l1 ++ y :: x :: l2) (l1 ++ x :: y :: l2)
| perm_t_trans l l' l'' : Permutation_transp l l' -> Permutation_transp l' l'' -> Permutation_transp l l''.

#[local] Hint Constructors Permutation : core.

Section Laws.
  Variable A : Type.
  Implicit Types (l m : list A) (a x : A).

  Lemma Permutation_refl l : Permutation l l. Proof. induction l; auto. Qed.
  Lemma Permutation_sym l l' : Permutation l l' -> Permutation l' l. Proof. induction 1; eauto. Qed.

  Lemma Permutation_trans l l' l'' : Permutation l l' -> Permutation l' l'' -> Permutation l l''.
  Proof. apply perm_trans. Qed.

  #[local] Hint Resolve Permutation_refl : core.

  Lemma Permutation_length l l' : Permutation l l' -> length l = length l'.
  Proof. induction 1; simpl; congruence. Qed.

  Lemma Permutation_in l l' x : Permutation l l' -> In x l -> In x l'.
  Proof. induction 1; simpl; tauto. Qed.

  Lemma Permutation_nil l : Permutation [] l -> l = [].
  Proof. intro same. apply length_zero_iff_nil. symmetry. exact (Permutation_length same). Qed.

  Lemma Permutation_nil_cons l x : ~ Permutation [] (x :: l).
  Proof. intro same. discriminate (Permutation_nil same). Qed.

  Lemma Permutation_app_head l tl tl' : Permutation tl tl' -> Permutation (l ++ tl) (l ++ tl').
  Proof. induction l; simpl; auto. Qed.

  Lemma Permutation_app_tail l l' tl : Permutation l l' -> Permutation (l ++ tl) (l' ++ tl).
  Proof. induction 1; simpl; eauto. Qed.

  Lemma Permutation_app l m l' m' : Permutation l l' -> Permutation m m' -> Permutation (l ++ m) (l' ++ m').
  Proof. eauto using Permutation_app_head, Permutation_app_tail. Qed.

  Lemma Permutation_Add a l l' : Add a l l' -> Permutation (a :: l) l'.
  Proof. induction 1; eauto. Qed.

  Lemma Permutation_middle l1 l2 a : Permutation (a :: l1 ++ l2) (l1 ++ a :: l2).
  Proof. apply Permutation_Add, Add_app. Qed.

  Lemma Permutation_cons_app l l1 l2 a : Permutation l (l1 ++ l2) -> Permutation (a :: l) (l1 ++ a :: l2).
  Proof. eauto using Permutation_middle. Qed.

  Lemma Permutation_cons_append l x : Permutation (x :: l) (l ++ [x]).
  Proof. apply Permutation_cons_app. rewrite app_nil_r. trivial. Qed.

  Lemma Permutation_app_comm l l' : Permutation (l ++ l') (l' ++ l).
  Proof. induction l; simpl; [rewrite app_nil_r | apply Permutation_cons_app]; trivial. Qed.

  Lemma Permutation_rev l : Permutation l (rev l).
  Proof. induction l; simpl; eauto using Permutation_cons_append. Qed.

  Local Lemma same_insertion a l m whole : Add a l whole -> Add a m whole -> Permutation l m.
  Proof.
    intro first. revert m. induction first as [l | x l whole added IH]; intros m second; inversion second; subst;
      auto using Permutation_sym, Permutation_Add.
  Qed.

  Lemma Permutation_Add_inv a l1 l2 :
    Permutation l1 l2 -> forall l1' l2', Add a l1' l1 -> Add a l2' l2 -> Permutation l1' l2'.
  Proof.
    intro same. assert (follows : forall rest, Add a rest l1 -> exists2 rest', Add a rest' l2 & Permutation rest rest').
    { induction same as [| x l l' same IH | x y l | l l' l'' _ first _ second]; intros rest added.
      - inversion added.
      - inversion added as [| ? tail ? later]; subst; [| destruct (IH tail later)]; eauto using Add_head, Add_cons.
      - inversion added as [| ? tail ? later]; [| inversion later]; subst; eauto using Add_head, Add_cons.
      - destruct (first rest added) as [middle added' ?]. destruct (second middle added'). eauto. }
    intros l1' l2' first second. destruct (follows l1' first). eauto using same_insertion.
  Qed.

  Lemma Permutation_cons_inv l l' a : Permutation (a :: l) (a :: l') -> Permutation l l'.
  Proof. intro same. exact (Permutation_Add_inv same (Add_head a l) (Add_head a l')). Qed.

  Lemma Permutation_cons_app_inv l l1 l2 a : Permutation (a :: l) (l1 ++ a :: l2) -> Permutation l (l1 ++ l2).
  Proof. intro same. exact (Permutation_Add_inv same (Add_head a l) (Add_app a l1 l2)). Qed.

  Lemma Permutation_app_inv_l l l1 l2 : Permutation (l ++ l1) (l ++ l2) -> Permutation l1 l2.
  Proof. induction l; simpl; eauto using Permutation_cons_inv. Qed.

  Lemma Permutation_length_1_inv a l : Permutation [a] l -> l = [a].
  Proof.
    intro same. destruct l as [| b [| c l]]; try discriminate (Permutation_length same).
    destruct (Permutation_in a same (in_eq a [])) as [-> | []]. reflexivity.
  Qed.

  Lemma Permutation_NoDup l l' : Permutation l l' -> NoDup l -> NoDup l'.
  Proof.
    induction 1 as [| x l l' same IH | x y l |]; auto; rewrite !NoDup_cons_iff.
    - generalize (Permutation_in x (Permutation_sym same)). tauto.
    - simpl. intuition congruence.
  Qed.
End Laws.

Lemma Permutation_map (A B : Type) (f : A -> B) l l' : Permutation l l' -> Permutation (map f l) (map f l').
Proof. induction 1; simpl; eauto. Qed.

#[global] Hint Resolve Permutation_refl perm_nil perm_skip : core.

#[global] Instance Permutation_Equivalence A : Equivalence (@Permutation A) :=
  @Build_Equivalence _ _ (@Permutation_refl A) (@Permutation_sym A) (@Permutation_trans A).

#[global] Instance Permutation_cons A : Proper (eq ==> @Permutation A ==> @Permutation A) (@cons A).
Proof. intros x y [] l l'. apply perm_skip. Qed.

#[global] Instance Permutation_app' A : Proper (@Permutation A ==> @Permutation A ==> @Permutation A) (@app A).
Proof. intros l l' first m m' second. exact (Permutation_app first second). Qed.

#[global] Instance Permutation_length' A : Proper (@Permutation A ==> eq) (@length A) := @Permutation_length A.

#[global] Instance Permutation_in' A : Proper (eq ==> @Permutation A ==> iff) (@In A).
Proof. intros x y [] l l' same. split; apply Permutation_in; auto using Permutation_sym. Qed.

#[global] Instance Permutation_Forall A (P : A -> Prop) : Proper (@Permutation A ==> Basics.impl) (Forall P).
Proof.
  intros l l' same every. apply Forall_forall. intros x inside.
  exact (proj1 (Forall_forall P l) every x (Permutation_in x (Permutation_sym same) inside)).
Qed.
