(** A small imperative language in a custom entry, with its semantics and a Hoare logic; then a typed lambda calculus. *)
Set Warnings "-notation-overridden,-parsing".
From Coq Require Import Bool.Bool Init.Nat Arith.Arith Arith.EqNat Lia Lists.List Strings.String.
From Coq Require Import Logic.FunctionalExtensionality.
Import ListNotations.

Definition total (A : Type) := string -> A.
Definition update {A} (m : total A) (x : string) (v : A) : total A := fun y => if String.eqb x y then v else m y.
Notation "'_' '!->' v" := (fun _ : string => v) (at level 100, right associativity).
Notation "x '!->' v ';' m" := (update m x v) (at level 100, v at next level, right associativity).

Lemma update_same : forall A (m : total A) x, (x !-> m x ; m) = m.
Proof.
  intros. apply functional_extensionality. intro y. unfold update.
  destruct (String.eqb_spec x y); subst; reflexivity.
Qed.

Module Imp.
  Inductive aexp := ANum (n : nat) | AId (x : string) | APlus (a b : aexp) | AMinus (a b : aexp).
  Inductive bexp := BTrue | BLe (a b : aexp) | BNot (b : bexp).
  Inductive com := CSkip | CAsgn (x : string) (a : aexp) | CSeq (c d : com) | CIf (b : bexp) (c d : com) | CWhile (b : bexp) (c : com).
  Coercion AId : string >-> aexp.
  Coercion ANum : nat >-> aexp.
  Definition X : string := "X".
  Definition Y : string := "Y".

  Declare Custom Entry com.
  Declare Scope com_scope.
  Notation "<{ e }>" := e (at level 0, e custom com at level 99) : com_scope.
  Notation "( x )" := x (in custom com, x at level 99) : com_scope.
  Notation "x" := x (in custom com at level 0, x constr at level 0) : com_scope.
  Notation "f x .. y" := (.. (f x) .. y)
    (in custom com at level 0, only parsing, f constr at level 0, x constr at level 9, y constr at level 9) : com_scope.
  Notation "x + y" := (APlus x y) (in custom com at level 50, left associativity).
  Notation "x - y" := (AMinus x y) (in custom com at level 50, left associativity).
  Notation "'true'" := true (at level 1).
  Notation "'true'" := BTrue (in custom com at level 0).
  Notation "x <= y" := (BLe x y) (in custom com at level 70, no associativity).
  Notation "'~' b" := (BNot b) (in custom com at level 75, right associativity).
  Notation "'skip'" := CSkip (in custom com at level 0) : com_scope.
  Notation "x := y" := (CAsgn x y) (in custom com at level 0, x constr at level 0, y at level 85, no associativity) : com_scope.
  Notation "x ; y" := (CSeq x y) (in custom com at level 90, right associativity) : com_scope.
  Notation "'if' x 'then' y 'else' z 'end'" := (CIf x y z) (in custom com at level 89, x at level 99, y at level 99, z at level 99) : com_scope.
  Notation "'while' x 'do' y 'end'" := (CWhile x y) (in custom com at level 89, x at level 99, y at level 99) : com_scope.
  Open Scope com_scope.

  Definition state := total nat.
  Fixpoint aeval (st : state) (a : aexp) : nat :=
    match a with
    | ANum n => n
    | AId x => st x
    | <{ a + b }> => aeval st a + aeval st b
    | <{ a - b }> => aeval st a - aeval st b
    end.
  Fixpoint beval (st : state) (b : bexp) : bool :=
    match b with <{ true }> => true | <{ a <= c }> => aeval st a <=? aeval st c | <{ ~ c }> => negb (beval st c) end.

  Fixpoint drop_zeros (a : aexp) : aexp :=
    match a with
    | APlus (ANum 0) e => drop_zeros e
    | <{ e + f }> => <{ drop_zeros e + drop_zeros f }>
    | _ => a
    end.

  Theorem drop_zeros_sound : forall st a, aeval st (drop_zeros a) = aeval st a.
  Proof.
    induction a; try reflexivity.
    destruct a1 eqn:E; try (simpl; simpl in IHa1; rewrite ?IHa1, IHa2; reflexivity).
    destruct n; simpl; rewrite IHa2; reflexivity.
  Qed.

  Reserved Notation "st '=[' c ']=>' st'" (at level 40, c custom com at level 99, st constr, st' constr at next level).
  Inductive ceval : com -> state -> state -> Prop :=
  | E_Skip : forall st, st =[ skip ]=> st
  | E_Asgn : forall st a n x, aeval st a = n -> st =[ x := a ]=> (x !-> n ; st)
  | E_Seq : forall c d st st' st'', st =[ c ]=> st' -> st' =[ d ]=> st'' -> st =[ c ; d ]=> st''
  | E_Then : forall st st' b c d, beval st b = true -> st =[ c ]=> st' -> st =[ if b then c else d end ]=> st'
  | E_Else : forall st st' b c d, beval st b = false -> st =[ d ]=> st' -> st =[ if b then c else d end ]=> st'
  | E_Exit : forall b st c, beval st b = false -> st =[ while b do c end ]=> st
  | E_Loop : forall st st' st'' b c, beval st b = true -> st =[ c ]=> st' ->
      st' =[ while b do c end ]=> st'' -> st =[ while b do c end ]=> st''
  where "st =[ c ]=> st'" := (ceval c st st').

  Example run : (_ !-> 0) =[ X := 2; if X <= 1 then Y := 3 else Y := X + 4 end ]=> (Y !-> 6 ; X !-> 2 ; _ !-> 0).
  Proof. eapply E_Seq. - apply E_Asgn. reflexivity. - apply E_Else. reflexivity. apply E_Asgn. reflexivity. Qed.

  Ltac inv H := inversion H; subst; clear H.
  Ltac use_determinism :=
    match goal with H : forall s, _ =[ ?c ]=> s -> _, K : _ =[ ?c ]=> _ |- _ => rewrite (H _ K) in * end.

  Theorem deterministic : forall c st st1 st2, st =[ c ]=> st1 -> st =[ c ]=> st2 -> st1 = st2.
  Proof.
    intros c st st1 st2 E1 E2. generalize dependent st2.
    induction E1; intros st2 E2; inv E2; try congruence; try use_determinism; auto.
  Qed.

  Theorem never_stops : forall st st', ~ st =[ while true do skip end ]=> st'.
  Proof.
    intros st st' contra. remember <{ while true do skip end }> as loop eqn:Hloop.
    induction contra; try discriminate; inversion Hloop; subst; auto. discriminate.
  Qed.

  Theorem self_assignment : forall x st st', st =[ x := x ]=> st' <-> st =[ skip ]=> st'.
  Proof.
    split; intro H; inv H.
    - simpl. rewrite update_same. constructor.
    - rewrite <- (update_same _ st' x) at 2. now constructor.
  Qed.

  Definition Assertion := state -> Prop.
  Definition triple (P : Assertion) c (Q : Assertion) := forall st st', st =[ c ]=> st' -> P st -> Q st'.
  Notation "{{ P }} c {{ Q }}" := (triple P c Q) (at level 90, c custom com at level 99).

  Theorem hoare_asgn : forall Q x a, {{ fun st => Q (x !-> aeval st a ; st) }} x := a {{ Q }}.
  Proof. unfold triple. intros Q x a st st' HE HQ. inversion HE. subst. assumption. Qed.

  Theorem hoare_weaken : forall (P P' Q Q' : Assertion) c,
    {{ P' }} c {{ Q' }} -> (forall st, P st -> P' st) -> (forall st, Q' st -> Q st) -> {{ P }} c {{ Q }}.
  Proof. unfold triple. eauto. Qed.

  Theorem hoare_while : forall (P : Assertion) b c,
    {{ fun st => P st /\ beval st b = true }} c {{ P }} -> {{ P }} while b do c end {{ fun st => P st /\ beval st b = false }}.
  Proof.
    intros P b c Hbody st st' Heval HP. remember <{ while b do c end }> as whole eqn:Hwhole.
    induction Heval; try (inversion Hwhole; subst; clear Hwhole); eauto.
  Qed.

  Example counts_to_three : {{ fun st => st X <= 3 }} while X <= 2 do X := X + 1 end {{ fun st => st X = 3 }}.
  Proof.
    eapply hoare_weaken; [apply hoare_while with (P := fun st => st X <= 3) | auto |].
    - eapply hoare_weaken; [apply hoare_asgn | | intros st H; exact H].
      intros st [_ H]. apply Nat.leb_le in H. unfold update. simpl in *. lia.
    - intros st [H1 H2]. apply Nat.leb_gt in H2. simpl in H2. lia.
  Qed.
End Imp.

Module Lambda.
  Inductive ty := Bool | Arrow (A B : ty).
  Inductive tm := var (x : string) | app (f a : tm) | abs (x : string) (A : ty) (b : tm) | tru | test (c a b : tm).
  Inductive value : tm -> Prop := v_abs x A b : value (abs x A b) | v_tru : value tru.

  Reserved Notation "'[' x ':=' s ']' t" (at level 20).
  Fixpoint subst x s t :=
    match t with
    | var y => if String.eqb x y then s else t
    | abs y A b => if String.eqb x y then t else abs y A ([x := s] b)
    | app f a => app ([x := s] f) ([x := s] a)
    | tru => tru
    | test c a b => test ([x := s] c) ([x := s] a) ([x := s] b)
    end
  where "'[' x ':=' s ']' t" := (subst x s t).

  Reserved Notation "t '-->' t'" (at level 40).
  Inductive step : tm -> tm -> Prop :=
  | beta x A b v : value v -> app (abs x A b) v --> [x := v] b
  | in_function f f' a : f --> f' -> app f a --> app f' a
  | in_argument v a a' : value v -> a --> a' -> app v a --> app v a'
  | test_tru a b : test tru a b --> a
  | in_test c c' a b : c --> c' -> test c a b --> test c' a b
  where "t '-->' t'" := (step t t').

  Definition context := total (option ty).
  Definition empty : context := _ !-> None.
  Reserved Notation "G '|--' t '\in' A" (at level 40).
  Inductive typed : context -> tm -> ty -> Prop :=
  | T_Var G x A : G x = Some A -> G |-- var x \in A
  | T_Abs G x A B b : (x !-> Some A ; G) |-- b \in B -> G |-- abs x A b \in Arrow A B
  | T_App G f a A B : G |-- f \in Arrow A B -> G |-- a \in A -> G |-- app f a \in B
  | T_Tru G : G |-- tru \in Bool
  | T_Test G c a b A : G |-- c \in Bool -> G |-- a \in A -> G |-- b \in A -> G |-- test c a b \in A
  where "G '|--' t '\in' A" := (typed G t A).
  #[local] Hint Constructors value step typed : core.

  Ltac by_inverts n :=
    match goal with H : ?T |- _ => match type of T with Prop =>
      solve [inversion H; match n with S (S ?m) => subst; by_inverts (S m) end] end end.

  Theorem progress : forall t A, empty |-- t \in A -> value t \/ exists t', t --> t'.
  Proof with eauto.
    intros t A Ht. remember empty as G. induction Ht; subst G...
    - discriminate H.
    - right. destruct IHHt1 as [V | [f' S]]... destruct IHHt2 as [W | [a' S]]...
      inversion V; subst; try by_inverts 1...
    - right. destruct IHHt1 as [V | [c' S]]... destruct V; try by_inverts 1...
  Qed.

  Lemma weaken : forall G t A, G |-- t \in A -> forall G', (forall x B, G x = Some B -> G' x = Some B) -> G' |-- t \in A.
  Proof.
    induction 1; intros G' more; eauto.
    constructor. apply IHtyped. unfold update. intros y C. destruct (String.eqb x y); auto.
  Qed.

  Lemma substitution : forall t G x U v A, (x !-> Some U ; G) |-- t \in A -> empty |-- v \in U -> G |-- [x := v] t \in A.
  Proof.
    induction t; intros G y U v T Ht Hv; inversion Ht; clear Ht; subst; simpl; eauto.
    - unfold update in H1. destruct (String.eqb y x); auto. injection H1 as ->. apply (weaken _ _ _ Hv). discriminate.
    - destruct (String.eqb_spec y x); subst; constructor.
      + apply (weaken _ _ _ H4). unfold update. intros z C. destruct (String.eqb x z); auto.
      + apply IHt with U; auto. apply (weaken _ _ _ H4). unfold update. intros z C.
        destruct (String.eqb_spec x z), (String.eqb_spec y z); congruence.
  Qed.

  Theorem preservation : forall t t' A, empty |-- t \in A -> t --> t' -> empty |-- t' \in A.
  Proof with eauto.
    intros t t' A HT. generalize dependent t'. remember empty as G.
    induction HT; intros t' HE; subst; try solve [inversion HE; subst; eauto].
    inversion HE; subst... apply substitution with A... inversion HT1...
  Qed.
End Lambda.
