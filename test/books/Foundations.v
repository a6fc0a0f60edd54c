(** A first course: inductive data, proofs by induction, logic, and inductive propositions. *)
From Coq Require Import Arith List Lia Bool.
Import ListNotations.

Module Numbers.
  Inductive bin := Z | B0 (n : bin) | B1 (n : bin).

  Fixpoint incr (m : bin) : bin :=
    match m with Z => B1 Z | B0 n => B1 n | B1 n => B0 (incr n) end.
  Fixpoint value (m : bin) : nat :=
    match m with Z => 0 | B0 n => 2 * value n | B1 n => S (2 * value n) end.

  Example five : value (incr (B0 (B0 (B1 Z)))) = 5.
  Proof. simpl. reflexivity. Qed.

  Theorem value_incr : forall b, value (incr b) = 1 + value b.
  Proof.
    intros b. induction b as [| n IHn | n IHn].
    - reflexivity.
    - reflexivity.
    - simpl. rewrite -> IHn. simpl. rewrite <- plus_n_O.
      assert (H : forall a c, a + S c = S (a + c)). { intros a c. symmetry. apply plus_n_Sm. }
      rewrite H. reflexivity.
  Qed.

  Fixpoint double n := match n with O => O | S n' => S (S (double n')) end.

  Theorem double_injective : forall n m, double n = double m -> n = m.
  Proof.
    intros n m. generalize dependent n. induction m as [| m' IHm'].
    - simpl. intros n eq. destruct n as [| n'] eqn:E. + reflexivity. + discriminate eq.
    - intros n eq. destruct n as [| n'] eqn:E.
      + discriminate eq.
      + f_equal. apply IHm'. simpl in eq. injection eq as goal. apply goal.
  Qed.

  Theorem thrice : forall (f : bool -> bool) b, f (f (f b)) = f b.
  Proof. intros f b. destruct b; destruct (f true) eqn:T; destruct (f false) eqn:F; congruence. Qed.

  Theorem swap_sum : forall n m p, n + (m + p) = m + (n + p).
  Proof.
    intros. rewrite !Nat.add_assoc. replace (n + m) with (m + n). reflexivity. apply Nat.add_comm.
  Qed.
End Numbers.

Module Polymorphism.
  Inductive seq (X : Type) : Type := none | more (x : X) (l : seq X).
  Arguments none {X}. Arguments more {X}.
  Notation "x ::: y" := (more x y) (at level 60, right associativity).
  Notation "<< x ; .. ; y >>" := (more x .. (more y none) ..).

  Fixpoint fold {X Y} (f : X -> Y -> Y) (l : seq X) (b : Y) : Y :=
    match l with none => b | h ::: t => f h (fold f t b) end.
  Example product : fold mult <<1; 2; 3; 4>> 1 = 24. Proof. reflexivity. Qed.

  Fixpoint unzip {X Y} (l : list (X * Y)) : list X * list Y :=
    match l with [] => ([], []) | (x, y) :: t => match unzip t with (lx, ly) => (x :: lx, y :: ly) end end.

  Theorem combine_unzip : forall X Y (l : list (X * Y)) l1 l2, unzip l = (l1, l2) -> combine l1 l2 = l.
  Proof.
    induction l as [| [x y] t IH]; intros l1 l2 H; simpl in H.
    - inversion H. reflexivity.
    - destruct (unzip t) as [lx ly]. injection H as <- <-. simpl. now rewrite IH.
  Qed.

  Definition numeral := forall X : Type, (X -> X) -> X -> X.
  Definition two : numeral := fun X f x => f (f x).
  Definition power (n m : numeral) : numeral := fun X => m (X -> X) (n X).
  Example four : power two two nat S 0 = 4. Proof. reflexivity. Qed.
End Polymorphism.

Module Logic.
  Theorem distribute : forall P Q R : Prop, P \/ (Q /\ R) <-> (P \/ Q) /\ (P \/ R).
  Proof.
    intros P Q R. split.
    - intros [HP | [HQ HR]]; split; auto.
    - intros [[HP | HQ] [HP' | HR]]; try (left; assumption). right. split; assumption.
  Qed.

  Theorem irrefutable : forall P : Prop, ~ ~ (P \/ ~ P).
  Proof. unfold not. intros P H. apply H. right. intros HP. apply H. left. exact HP. Qed.

  Lemma in_mapped : forall A B (f : A -> B) l y, In y (map f l) <-> exists x, f x = y /\ In x l.
  Proof.
    intros A B f l y. split.
    - induction l as [| h t IH]; simpl. + intros [].
      + intros [E | H]. * exists h. auto. * apply IH in H. destruct H as [x [E I]]. exists x. auto.
    - intros (x & <- & I). now apply in_map.
  Qed.

  Lemma zero_product : forall n m p, n * m * p = 0 <-> n = 0 \/ m = 0 \/ p = 0.
  Proof. intros. rewrite Nat.mul_eq_0, Nat.mul_eq_0, or_assoc. reflexivity. Qed.
End Logic.

Module Propositions.
  Inductive even : nat -> Prop := even_0 : even 0 | even_SS (n : nat) (H : even n) : even (S (S n)).

  Theorem odd_five : ~ even 5.
  Proof. intros H. inversion H as [| n H3 E]. inversion H3. inversion H1. Qed.

  Theorem even_rest : forall n m, even (n + m) -> even n -> even m.
  Proof. intros n m Hnm Hn. induction Hn. - apply Hnm. - apply IHHn. inversion Hnm. assumption. Qed.

  Inductive regex (T : Type) := Empty | Char (t : T) | Then (a b : regex T) | Star (a : regex T).
  Arguments Empty {T}. Arguments Char {T} _. Arguments Then {T} _ _. Arguments Star {T} _.

  Reserved Notation "s =~ re" (at level 80).
  Inductive matches {T} : list T -> regex T -> Prop :=
  | MEmpty : [] =~ Empty
  | MChar x : [x] =~ Char x
  | MThen s1 a s2 b (H1 : s1 =~ a) (H2 : s2 =~ b) : s1 ++ s2 =~ Then a b
  | MStop a : [] =~ Star a
  | MAgain s1 s2 a (H1 : s1 =~ a) (H2 : s2 =~ Star a) : s1 ++ s2 =~ Star a
  where "s =~ re" := (matches s re).

  Lemma star_app : forall T (s1 s2 : list T) a, s1 =~ Star a -> s2 =~ Star a -> s1 ++ s2 =~ Star a.
  Proof.
    intros T s1 s2 a H1. remember (Star a) as re eqn:Heq. generalize dependent s2.
    induction H1 as [| x | ? ? ? ? ? IH1 ? IH2 | b | s s' b M1 IH1 M2 IH2]; try discriminate.
    - intros s2 H. apply H.
    - intros s2 H. rewrite <- app_assoc. apply MAgain. + apply M1. + apply IH2; assumption.
  Qed.

  Lemma equal_reflects : forall n m, reflect (n = m) (n =? m).
  Proof. intros. apply iff_reflect. rewrite Nat.eqb_eq. reflexivity. Qed.

  Theorem filtered : forall n l, filter (fun x => n =? x) l <> [] -> In n l.
  Proof.
    intros n l. induction l as [| m l' IHl']; simpl. - contradiction.
    - destruct (equal_reflects n m) as [-> | Hneq]; auto.
  Qed.

  Fixpoint insert i l := match l with [] => [i] | h :: t => if i <=? h then i :: l else h :: insert i t end.
  Inductive sorted : list nat -> Prop :=
  | sorted_nil : sorted [] | sorted_one x : sorted [x]
  | sorted_more x y l : x <= y -> sorted (y :: l) -> sorted (x :: y :: l).
  #[local] Hint Constructors sorted : core.

  Lemma insert_sorted : forall a l, sorted l -> sorted (insert a l).
  Proof.
    intros a l S. induction S; simpl in *; auto;
    repeat match goal with |- context [?x <=? ?y] => destruct (Nat.leb_spec x y) end; auto; repeat constructor; auto; lia.
  Qed.
End Propositions.
