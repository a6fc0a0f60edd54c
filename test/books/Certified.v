(** Certified programming: one tactic for most proofs, dependent types, general recursion, and proof by reflection. *)
Require Import Bool Arith List Lia Eqdep Program.Equality.
Set Implicit Arguments.
Set Asymmetric Patterns.

Ltac absent P := match goal with _ : P |- _ => fail 1 | _ => idtac end.
Ltac take_apart :=
  match goal with
  | H : ex _ |- _ => destruct H
  | H : existT _ ?T _ = existT _ ?T _ |- _ => generalize (inj_pair2 _ _ _ _ _ H); clear H
  | H : ?F ?X = ?F ?Y |- ?G =>
      absent (X = Y); injection H; match goal with |- X = Y -> G => try clear H; intros; try subst end
  end.
Ltac rewrite_all_of := repeat match goal with H : _ |- _ => rewrite H by solve [auto] end.
Ltac tidy := simpl in *; intuition; try subst; repeat (take_apart; intuition; try subst); try congruence.
Ltac grind := tidy; autorewrite with core in *; rewrite_all_of; tidy; autorewrite with core in *; tidy; try lia.
#[local] Hint Rewrite app_assoc_reverse : core.

Module Compiler.
  Inductive exp : Set := Const : nat -> exp | Plus : exp -> exp -> exp.
  Inductive instr : Set := Push : nat -> instr | Add : instr.
  Fixpoint meaning e := match e with Const n => n | Plus a b => meaning a + meaning b end.
  Fixpoint compile e := match e with Const n => Push n :: nil | Plus a b => compile b ++ compile a ++ Add :: nil end.
  Fixpoint run p (s : list nat) : option (list nat) :=
    match p, s with
    | nil, _ => Some s
    | Push n :: p', _ => run p' (n :: s)
    | Add :: p', a :: b :: s' => run p' (a + b :: s')
    | _, _ => None
    end.

  Lemma compile_then : forall e p s, run (compile e ++ p) s = run p (meaning e :: s).
  Proof. induction e; grind. Qed.
End Compiler.

Module Subsets.
  Notation "'Yes'" := (left _ _).
  Notation "'No'" := (right _ _).
  Notation "'Reduce' x" := (if x then Yes else No) (at level 50).

  Definition predecessor : forall n : nat, n > 0 -> {m : nat | n = S m}.
    refine (fun n => match n with O => fun _ => False_rec _ _ | S n' => fun _ => exist _ n' _ end); abstract grind.
  Defined.

  Definition same : forall n m : nat, {n = m} + {n <> m}.
    refine (fix f (n m : nat) : {n = m} + {n <> m} :=
      match n, m with O, O => Yes | S n', S m' => Reduce (f n' m') | _, _ => No end); congruence.
  Defined.

  Example decides : (if same 3 3 then proj1_sig (predecessor (le_n 1)) else 7) = 0.
  Proof. reflexivity. Qed.
End Subsets.

Module Indexed.
  Section hlist.
    Variables (A : Type) (B : A -> Type) (elm : A).
    Inductive hlist : list A -> Type := HNil : hlist nil | HCons : forall x ls, B x -> hlist ls -> hlist (x :: ls).
    Inductive member : list A -> Type :=
    | HFirst : forall ls, member (elm :: ls)
    | HNext : forall x ls, member ls -> member (x :: ls).

    Definition head ls (h : hlist ls) := match h in hlist ls return match ls with nil => unit | x :: _ => B x end with
      | HNil => tt | HCons _ _ x _ => x end.
    Definition rest ls (h : hlist ls) := match h in hlist ls return hlist (tl ls) with HNil => HNil | HCons _ _ _ t => t end.
    Fixpoint hget ls (m : member ls) : hlist ls -> B elm :=
      match m with HFirst _ => fun h => head h | HNext _ _ m' => fun h => hget m' (rest h) end.
  End hlist.
  Arguments HNil {A B}. Arguments HCons [A B x ls]. Arguments HFirst {A elm ls}. Arguments HNext [A elm x ls].

  Inductive type : Set := Nat | Arrow (a b : type).
  Inductive exp : list type -> type -> Type :=
  | Num : forall G, nat -> exp G Nat
  | Sum : forall G, exp G Nat -> exp G Nat -> exp G Nat
  | Var : forall G t, member t G -> exp G t
  | App : forall G a b, exp G (Arrow a b) -> exp G a -> exp G b
  | Abs : forall G a b, exp (a :: G) b -> exp G (Arrow a b).
  Arguments Num {G}.

  Fixpoint meaning_of (t : type) : Set := match t with Nat => nat | Arrow a b => meaning_of a -> meaning_of b end.
  Fixpoint meaning G t (e : exp G t) : hlist meaning_of G -> meaning_of t :=
    match e with
    | Num _ n => fun _ => n
    | Sum _ a b => fun s => meaning a s + meaning b s
    | Var _ _ m => fun s => hget m s
    | App _ _ _ f a => fun s => (meaning f s) (meaning a s)
    | Abs _ _ _ b => fun s x => meaning b (HCons x s)
    end.
  Example doubles : meaning (App (Abs (Sum (Var HFirst) (Var HFirst))) (Num 21)) HNil = 42.
  Proof. reflexivity. Qed.

  Inductive vector (A : Set) : nat -> Set := Nil : vector A 0 | Cons : forall n, A -> vector A n -> vector A (S n).
  Lemma shape : forall A n (v : vector A (S n)), exists x t, v = Cons x t.
  Proof. intros; dependent destruction v; eauto. Qed.

  Lemma cast_nothing : forall (A : Type) (pf : A = A) (x : A), match pf in _ = T return T with eq_refl => x end = x.
  Proof. intros; rewrite (UIP_refl _ _ pf); reflexivity. Qed.
End Indexed.

Module Infinite.
  CoInductive stream (A : Type) := Next : A -> stream A -> stream A.
  CoFixpoint ones : stream nat := Next 1 ones.
  CoFixpoint zeroes : stream nat := Next 0 zeroes.
  CoFixpoint smap A B (f : A -> B) (s : stream A) : stream B := match s with Next h t => Next (f h) (smap f t) end.
  CoInductive alike A : stream A -> stream A -> Prop := Alike : forall h s t, alike s t -> alike (Next h s) (Next h t).

  Lemma force : forall A (s : stream A), s = match s with Next h t => Next h t end.
  Proof. destruct s; reflexivity. Qed.
  Theorem ones_again : alike ones (smap S zeroes).
  Proof. cofix again. rewrite (force ones), (force (smap S zeroes)). simpl. constructor. Guarded. assumption. Qed.

  Definition halvings : nat -> nat.
    refine (Fix lt_wf (fun _ => nat) (fun n (smaller : forall m, m < n -> nat) =>
      if le_lt_dec n 1 then 0 else S (smaller (Nat.div2 n) _))).
    apply Nat.lt_div2; lia.
  Defined.
End Infinite.

Module Reflection.
  Section monoid.
    Variables (A : Set) (e : A) (f : A -> A -> A).
    Infix "+" := f.
    Hypothesis assoc : forall a b c, (a + b) + c = a + (b + c).
    Hypothesis left_unit : forall a, e + a = a.
    Hypothesis right_unit : forall a, a + e = a.

    Inductive syntax : Set := Unit | Atom (a : A) | Op (l r : syntax).
    Fixpoint denote s := match s with Unit => e | Atom a => a | Op l r => denote l + denote r end.
    Fixpoint flatten s := match s with Unit => nil | Atom a => a :: nil | Op l r => flatten l ++ flatten r end.
    Definition total := fold_right f e.

    Lemma total_app : forall l r, total (l ++ r) = total l + total r.
    Proof. induction l; grind. Qed.
    Lemma flatten_sound : forall s, denote s = total (flatten s).
    Proof. induction s; simpl; rewrite ?total_app; congruence. Qed.
    Theorem by_flattening : forall s t, total (flatten s) = total (flatten t) -> denote s = denote t.
    Proof. intros; repeat rewrite flatten_sound; assumption. Qed.

    Ltac reify t :=
      match t with
      | e => Unit
      | ?l + ?r => let l' := reify l in let r' := reify r in constr:(Op l' r')
      | _ => constr:(Atom t)
      end.
    Ltac monoid :=
      match goal with |- ?l = ?r =>
        let l' := reify l in let r' := reify r in change (denote l' = denote r'); apply by_flattening; simpl end.

    Theorem regroup : forall a b c d, a + e + b + c + d = a + (b + c) + d.
    Proof. intros; monoid; reflexivity. Qed.
  End monoid.

  Inductive sum_is : nat -> nat -> nat -> Prop :=
  | sum_zero : forall m, sum_is 0 m m
  | sum_next : forall n m r, sum_is n m r -> sum_is (S n) m (S r).
  #[local] Hint Constructors sum_is : core.
  Example subtraction : exists x, sum_is x 3 7. Proof. eauto 6. Qed.

  Ltac instantiate_with H :=
    repeat match type of H with forall x : ?T, _ =>
      let x := fresh "x" in evar (x : T); let v := eval unfold x in x in clear x; specialize (H v) end.
  Goal forall P : nat -> nat -> Prop, (forall a b, P a b) -> P 1 2.
  Proof. intros P H. instantiate_with H. exact H. Qed.
End Reflection.
