(** Lists: the operations, the predicates, and then their laws. *)

Require Import Coq.Arith.PeanoNat.
Require Coq.Bool.Bool Coq.Setoids.Setoid.
Set Implicit Arguments.
Local Open Scope bool_scope.
Open Scope list_scope.

Module ListNotations.
  Notation "[ ]" := nil (format "[ ]") : list_scope.
  Notation "[ x ]" := (cons x nil) : list_scope.
  Notation "[ x ; y ; .. ; z ]" := (cons x (cons y .. (cons z nil) ..))
    (format "[ '[' x ;  '/' y ;  '/' .. ;  '/' z ']' ]") : list_scope.
End ListNotations.
Import ListNotations.

(** * Operations

    Types and functions are section variables, so that they stay outside the recursion. That is what lets a function on
    trees recurse through [map] or [fold_right]. *)

Section OneType.
  Variable A : Type.

  Definition hd (default : A) (l : list A) : A := match l with [] => default | x :: _ => x end.
  Definition hd_error (l : list A) : option A := match l with [] => None | x :: _ => Some x end.
  Definition tl (l : list A) : list A := match l with [] => [] | _ :: m => m end.

  Fixpoint nth (n : nat) (l : list A) (default : A) {struct l} : A :=
    match n with
    | 0 => match l with [] => default | x :: _ => x end
    | S m => match l with [] => default | _ :: t => nth m t default end
    end.

  Fixpoint nth_error (l : list A) (n : nat) {struct n} : option A :=
    match n with
    | 0 => match l with [] => None | x :: _ => Some x end
    | S m => match l with [] => None | _ :: t => nth_error t m end
    end.

  Definition nth_default (default : A) (l : list A) (n : nat) : A :=
    match nth_error l n with Some x => x | None => default end.

  Fixpoint last (l : list A) (d : A) : A :=
    match l with [] => d | a :: t => match t with [] => a | _ :: _ => last t d end end.

  Fixpoint removelast (l : list A) : list A :=
    match l with [] => [] | a :: t => match t with [] => [] | _ :: _ => a :: removelast t end end.

  Fixpoint firstn (n : nat) (l : list A) : list A :=
    match n with 0 => [] | S m => match l with [] => [] | a :: t => a :: firstn m t end end.

  Fixpoint skipn (n : nat) (l : list A) : list A :=
    match n with 0 => l | S m => match l with [] => [] | _ :: t => skipn m t end end.

  Fixpoint rev (l : list A) : list A := match l with [] => [] | x :: l' => rev l' ++ [x] end.
  Fixpoint rev_append (l l' : list A) : list A := match l with [] => l' | a :: t => rev_append t (a :: l') end.
  Definition rev' (l : list A) : list A := rev_append l [].

  Fixpoint concat (l : list (list A)) : list A := match l with [] => [] | x :: t => x ++ concat t end.
  Fixpoint repeat (x : A) (n : nat) : list A := match n with 0 => [] | S k => x :: repeat x k end.

  Variable f : A -> bool.

  Fixpoint existsb (l : list A) : bool := match l with [] => false | a :: t => f a || existsb t end.
  Fixpoint forallb (l : list A) : bool := match l with [] => true | a :: t => f a && forallb t end.
  Fixpoint filter (l : list A) : list A := match l with [] => [] | x :: t => if f x then x :: filter t else filter t end.
  Fixpoint find (l : list A) : option A := match l with [] => None | x :: t => if f x then Some x else find t end.

  Fixpoint partition (l : list A) : list A * list A :=
    match l with
    | [] => ([], [])
    | x :: t => let (g, d) := partition t in if f x then (x :: g, d) else (g, x :: d)
    end.
End OneType.

Section TwoTypes.
  Variables A B : Type.

  Definition map (f : A -> B) := fix map (l : list A) : list B := match l with [] => [] | a :: t => f a :: map t end.

  Definition flat_map (f : A -> list B) :=
    fix flat_map (l : list A) : list B := match l with [] => [] | x :: t => f x ++ flat_map t end.

  Definition fold_left (f : A -> B -> A) :=
    fix fold_left (l : list B) (a0 : A) : A := match l with [] => a0 | b :: t => fold_left t (f a0 b) end.

  Definition fold_right (f : B -> A -> A) (a0 : A) :=
    fix fold_right (l : list B) : A := match l with [] => a0 | b :: t => f b (fold_right t) end.

  Fixpoint split (l : list (A * B)) : list A * list B :=
    match l with [] => ([], []) | (x, y) :: t => let (xs, ys) := split t in (x :: xs, y :: ys) end.

  Fixpoint combine (l : list A) (l' : list B) : list (A * B) :=
    match l, l' with x :: t, y :: t' => (x, y) :: combine t t' | _, _ => [] end.
End TwoTypes.

Definition list_prod (A B : Type) :=
  fix list_prod (l : list A) (l' : list B) : list (A * B) :=
    match l with [] => [] | x :: t => map (fun y : B => (x, y)) l' ++ list_prod t l' end.

Fixpoint seq (start len : nat) {struct len} : list nat :=
  match len with 0 => [] | S rest => start :: seq (S start) rest end.

Definition list_sum (l : list nat) := fold_right plus 0 l.
Definition list_max (l : list nat) := fold_right max 0 l.

(** * Predicates *)

Section Predicates.
  Variable A : Type.

  Fixpoint In (a : A) (l : list A) : Prop := match l with [] => False | b :: m => b = a \/ In a m end.
  Definition incl (l m : list A) := forall a : A, In a l -> In a m.
  Definition lel (l m : list A) := length l <= length m.

  (** The second list is the first with [a] put in somewhere. *)
  Inductive Add (a : A) : list A -> list A -> Prop :=
  | Add_head l : Add a l (a :: l)
  | Add_cons x l l' : Add a l l' -> Add a (x :: l) (x :: l').

  Inductive NoDup : list A -> Prop :=
  | NoDup_nil : NoDup []
  | NoDup_cons x l : ~ In x l -> NoDup l -> NoDup (x :: l).

  Variable P : A -> Prop.

  Inductive Exists : list A -> Prop :=
  | Exists_cons_hd x l : P x -> Exists (x :: l)
  | Exists_cons_tl x l : Exists l -> Exists (x :: l).

  Inductive Forall : list A -> Prop :=
  | Forall_nil : Forall []
  | Forall_cons x l : P x -> Forall l -> Forall (x :: l).
End Predicates.

Inductive Forall2 (A B : Type) (R : A -> B -> Prop) : list A -> list B -> Prop :=
| Forall2_nil : Forall2 R [] []
| Forall2_cons x y l l' : R x y -> Forall2 R l l' -> Forall2 R (x :: l) (y :: l').

Definition ForallPairs (A : Type) (R : A -> A -> Prop) (l : list A) := forall a b, In a l -> In b l -> R a b.

Inductive ForallOrdPairs (A : Type) (R : A -> A -> Prop) : list A -> Prop :=
| FOP_nil : ForallOrdPairs R []
| FOP_cons a l : Forall (R a) l -> ForallOrdPairs R l -> ForallOrdPairs R (a :: l).

#[global] Hint Constructors Exists Forall Forall2 : core.

Local Ltac by_induction l := induction l; simpl; congruence.
Local Ltac by_membership l := induction l; simpl; intuition congruence.

Section Laws.
  Variable A : Type.
  Implicit Types l m : list A.

  (** * Concatenation *)

  Lemma nil_cons (x : A) l : [] <> x :: l. Proof. discriminate. Qed.
  Lemma length_zero_iff_nil l : length l = 0 <-> l = []. Proof. destruct l; split; trivial; discriminate. Qed.
  Lemma app_nil_l l : [] ++ l = l. Proof. reflexivity. Qed.
  Lemma app_nil_r l : l ++ [] = l. Proof. by_induction l. Qed.
  Lemma app_nil_end l : l = l ++ []. Proof. by_induction l. Qed.
  Lemma app_assoc l m n : l ++ m ++ n = (l ++ m) ++ n. Proof. by_induction l. Qed.
  Lemma app_assoc_reverse l m n : (l ++ m) ++ n = l ++ m ++ n. Proof. by_induction l. Qed.
  Lemma app_comm_cons (x y : list A) (a : A) : a :: x ++ y = (a :: x) ++ y. Proof. reflexivity. Qed.
  Lemma app_cons_not_nil (x y : list A) (a : A) : [] <> x ++ a :: y. Proof. by_induction x. Qed.
  Lemma app_length l l' : length (l ++ l') = length l + length l'. Proof. by_induction l. Qed.
  Lemma last_length l a : length (l ++ [a]) = S (length l). Proof. by_induction l. Qed.
  Lemma app_eq_nil l l' : l ++ l' = [] -> l = [] /\ l' = []. Proof. destruct l; [auto | discriminate]. Qed.

  Lemma app_eq_unit (x y : list A) (a : A) : x ++ y = [a] -> x = [] /\ y = [a] \/ x = [a] /\ y = [].
  Proof. destruct x as [| b [| c x]]; simpl; intro same; [auto | inversion same; auto | discriminate]. Qed.

  Lemma app_inv_head l l1 l2 : l ++ l1 = l ++ l2 -> l1 = l2.
  Proof. induction l as [| a l IH]; simpl; intro same; [| apply IH]; congruence. Qed.

  (** * Membership *)

  Lemma in_eq (a : A) l : In a (a :: l). Proof. left; reflexivity. Qed.
  Lemma in_cons (a b : A) l : In b l -> In b (a :: l). Proof. right; assumption. Qed.
  Lemma in_nil (a : A) : ~ In a []. Proof. exact (fun absurd => absurd). Qed.
  Lemma in_inv (a b : A) l : In b (a :: l) -> a = b \/ In b l. Proof. trivial. Qed.
  Lemma not_in_cons (x a : A) l : ~ In x (a :: l) <-> x <> a /\ ~ In x l. Proof. simpl; intuition congruence. Qed.
  Lemma in_app_iff l l' (a : A) : In a (l ++ l') <-> In a l \/ In a l'. Proof. induction l; simpl; tauto. Qed.
  Lemma in_app_or l m (a : A) : In a (l ++ m) -> In a l \/ In a m. Proof. apply in_app_iff. Qed.
  Lemma in_or_app l m (a : A) : In a l \/ In a m -> In a (l ++ m). Proof. apply in_app_iff. Qed.
  Lemma in_elt (x : A) l1 l2 : In x (l1 ++ x :: l2). Proof. apply in_or_app; right; apply in_eq. Qed.

  Lemma in_split x l : In x l -> exists l1 l2, l = l1 ++ x :: l2.
  Proof.
    induction l as [| a l IH]; [contradiction |]. intros [-> | later]; [exists [], l; reflexivity |].
    destruct (IH later) as [before [after ->]]. exists (a :: before), after. reflexivity.
  Qed.

  Lemma incl_nil_l l : incl [] l. Proof. intros a []. Qed.
  Lemma incl_refl l : incl l l. Proof. exact (fun _ inside => inside). Qed.
  Lemma incl_tl (a : A) l m : incl l m -> incl l (a :: m). Proof. unfold incl; simpl; auto. Qed.
  Lemma incl_tran l m n : incl l m -> incl m n -> incl l n. Proof. unfold incl; auto. Qed.
  Lemma incl_appl l m n : incl l n -> incl l (n ++ m). Proof. unfold incl; auto using in_or_app. Qed.
  Lemma incl_appr l m n : incl l n -> incl l (m ++ n). Proof. unfold incl; auto using in_or_app. Qed.
  Lemma incl_cons (a : A) l m : In a m -> incl l m -> incl (a :: l) m. Proof. intros here rest b [<- | later]; auto. Qed.

  Lemma incl_app l m n : incl l n -> incl m n -> incl (l ++ m) n.
  Proof. intros first second a inside. destruct (in_app_or _ _ _ inside); auto. Qed.

  (** * Reversal *)

  Lemma rev_app_distr (x y : list A) : rev (x ++ y) = rev y ++ rev x.
  Proof. induction x as [| a x IH]; simpl; [apply app_nil_end | rewrite IH; apply app_assoc_reverse]. Qed.

  Lemma rev_unit l (a : A) : rev (l ++ [a]) = a :: rev l. Proof. apply rev_app_distr. Qed.
  Lemma rev_involutive l : rev (rev l) = l. Proof. induction l; simpl; rewrite ?rev_unit; congruence. Qed.
  Lemma rev_length l : length (rev l) = length l. Proof. induction l; simpl; rewrite ?last_length; congruence. Qed.

  Lemma in_rev l x : In x l <-> In x (rev l).
  Proof. induction l as [| a l IH]; simpl; [| generalize (in_app_iff (rev l) [a] x); simpl]; tauto. Qed.

  Lemma rev_append_rev l l' : rev_append l l' = rev l ++ l'.
  Proof. revert l'; induction l as [| a l IH]; intro l'; simpl; [| rewrite IH, <- app_assoc]; reflexivity. Qed.

  Lemma rev_alt l : rev l = rev_append l []. Proof. rewrite rev_append_rev. apply app_nil_end. Qed.

  Lemma rev_ind (P : list A -> Prop) : P [] -> (forall (x : A) l, P l -> P (l ++ [x])) -> forall l, P l.
  Proof. intros empty step l. rewrite <- (rev_involutive l). induction (rev l); simpl; auto. Qed.

  Lemma app_inv_tail l l1 l2 : l1 ++ l = l2 ++ l -> l1 = l2.
  Proof.
    intro same. rewrite <- (rev_involutive l1), <- (rev_involutive l2). f_equal.
    apply app_inv_head with (rev l). rewrite <- !rev_app_distr, same. reflexivity.
  Qed.

  Lemma app_inj_tail (x y : list A) (a b : A) : x ++ [a] = y ++ [b] -> x = y /\ a = b.
  Proof.
    intro same. assert (a = b) as -> by (apply (f_equal (@rev A)) in same; rewrite !rev_unit in same; congruence).
    split; [exact (app_inv_tail _ _ _ same) | reflexivity].
  Qed.

  (** * Positions *)

  Local Ltac by_position l n :=
    revert n; induction l as [| first rest IH]; intros [| n]; simpl; intros; auto using le_S_n, le_n_S, le_0_n;
    try solve [congruence | exfalso; eapply Nat.nle_succ_0; eassumption].

  Lemma nth_In (n : nat) l (d : A) : n < length l -> In (nth n l d) l.
  Proof. unfold lt. by_position l n. Qed.

  Lemma nth_overflow l n d : length l <= n -> nth n l d = d. Proof. by_position l n. Qed.
  Lemma nth_indep l n d d' : n < length l -> nth n l d = nth n l d'. Proof. unfold lt. by_position l n. Qed.
  Lemma app_nth1 l l' d n : n < length l -> nth n (l ++ l') d = nth n l d. Proof. unfold lt. by_position l n. Qed.

  Lemma app_nth2 l l' d n : n >= length l -> nth n (l ++ l') d = nth (n - length l) l' d.
  Proof. unfold ge. by_position l n. Qed.

  Lemma In_nth l x d : In x l -> exists n, n < length l /\ nth n l d = x.
  Proof.
    induction l as [| a l IH]; [contradiction |].
    intros [-> | later]; [exists 0 | destruct (IH later) as [n [bound found]]; exists (S n)];
      split; trivial; apply le_n_S; auto using le_0_n.
  Qed.

  Lemma nth_error_None l n : nth_error l n = None <-> length l <= n.
  Proof. split; by_position l n. Qed.

  Lemma nth_error_Some l n : nth_error l n <> None <-> n < length l.
  Proof. generalize (nth_error_None l n), (Nat.lt_nge n (length l)). tauto. Qed.

  Lemma nth_error_In l n x : nth_error l n = Some x -> In x l.
  Proof. by_position l n; [left; congruence | eauto]. Qed.

  Lemma nth_error_nth l (n : nat) (x d : A) : nth_error l n = Some x -> nth n l d = x. Proof. by_position l n. Qed.

  Lemma nth_error_app1 l l' n : n < length l -> nth_error (l ++ l') n = nth_error l n.
  Proof. unfold lt. by_position l n. Qed.

  Lemma nth_error_app2 l l' n : length l <= n -> nth_error (l ++ l') n = nth_error l' (n - length l).
  Proof. by_position l n. Qed.

  Lemma firstn_nil n : firstn n [] = @nil A. Proof. by_induction n. Qed.
  Lemma skipn_nil n : skipn n [] = @nil A. Proof. by_induction n. Qed.
  Lemma firstn_all l : firstn (length l) l = l. Proof. by_induction l. Qed.
  Lemma skipn_all l : skipn (length l) l = []. Proof. by_induction l. Qed.
  Lemma firstn_skipn n l : firstn n l ++ skipn n l = l. Proof. by_position l n. Qed.
  Lemma firstn_length n l : length (firstn n l) = min n (length l). Proof. by_position l n. Qed.
  Lemma skipn_length n l : length (skipn n l) = length l - n. Proof. by_position l n. Qed.

  Lemma last_last l a d : last (l ++ [a]) d = a.
  Proof. induction l as [| b [| c l] IH]; trivial. Qed.

  Lemma app_removelast_last l d : l <> [] -> l = removelast l ++ [last l d].
  Proof.
    induction l as [| a [| b l] IH]; intro some; [congruence | reflexivity |].
    refine (f_equal (cons a) (IH _)). discriminate.
  Qed.

  Lemma repeat_length (x : A) n : length (repeat x n) = n. Proof. by_induction n. Qed.
  Lemma repeat_spec n (x y : A) : In y (repeat x n) -> y = x. Proof. by_membership n. Qed.

  Lemma concat_app (l1 l2 : list (list A)) : concat (l1 ++ l2) = concat l1 ++ concat l2.
  Proof. induction l1; simpl; rewrite <- ?app_assoc; congruence. Qed.

  (** * Boolean tests *)

  Lemma existsb_exists (f : A -> bool) l : existsb f l = true <-> (exists x, In x l /\ f x = true).
  Proof.
    induction l as [| a l IH]; simpl; [split; [discriminate | intros [x [[] _]]] |].
    destruct (f a) eqn:test; simpl; [split; eauto |]. split.
    - intro found. destruct (proj1 IH found) as [x [later holds]]. eauto.
    - intros [x [[-> | later] holds]]; [congruence | apply IH; eauto].
  Qed.

  Lemma forallb_forall (f : A -> bool) l : forallb f l = true <-> (forall x, In x l -> f x = true).
  Proof.
    induction l as [| a l [there back]]; simpl; [tauto |]. split.
    - intros both x [<- | later]; destruct (andb_prop _ _ both); auto.
    - intro every. apply andb_true_intro. auto.
  Qed.

  Lemma forallb_app (f : A -> bool) l1 l2 : forallb f (l1 ++ l2) = forallb f l1 && forallb f l2.
  Proof. induction l1 as [| a l IH]; simpl; [| destruct (f a)]; trivial. Qed.

  Lemma existsb_app (f : A -> bool) l1 l2 : existsb f (l1 ++ l2) = existsb f l1 || existsb f l2.
  Proof. induction l1 as [| a l IH]; simpl; [| destruct (f a)]; trivial. Qed.

  Lemma filter_In (f : A -> bool) x l : In x (filter f l) <-> In x l /\ f x = true.
  Proof. induction l as [| a l IH]; simpl; [| destruct (f a) eqn:test; simpl]; intuition congruence. Qed.

  Lemma filter_app (f : A -> bool) l l' : filter f (l ++ l') = filter f l ++ filter f l'.
  Proof. induction l as [| a l IH]; simpl; [| destruct (f a); simpl]; congruence. Qed.

  Lemma find_some (f : A -> bool) l x : find f l = Some x -> In x l /\ f x = true.
  Proof. induction l as [| a l IH]; simpl; [discriminate | destruct (f a) eqn:test; [intros [= <-] |]; tauto]. Qed.

  (** * Insertion and duplicates *)

  Lemma Add_app (a : A) l1 l2 : Add a (l1 ++ l2) (l1 ++ a :: l2). Proof. induction l1; constructor; trivial. Qed.
  Lemma Add_length (a : A) l l' : Add a l l' -> length l' = S (length l). Proof. induction 1; simpl; congruence. Qed.

  Lemma Add_in (a : A) l l' : Add a l l' -> forall x, In x l' <-> In x (a :: l).
  Proof. intros added x. induction added; simpl in *; tauto. Qed.

  Lemma Add_inv (a : A) l : In a l -> exists l', Add a l' l.
  Proof. intro inside. destruct (in_split _ _ inside) as [before [after ->]]. eauto using Add_app. Qed.

  Lemma incl_Add_inv (a : A) l u v : ~ In a l -> incl (a :: l) v -> Add a u v -> incl l u.
  Proof.
    intros absent included added x inside.
    destruct (proj1 (Add_in added x) (included x (or_intror inside))) as [-> | found]; tauto.
  Qed.

  Lemma NoDup_cons_iff (a : A) l : NoDup (a :: l) <-> ~ In a l /\ NoDup l.
  Proof. split; [inversion 1; auto | intros []; constructor; assumption]. Qed.

  Lemma NoDup_Add (a : A) l l' : Add a l l' -> (NoDup l' <-> NoDup l /\ ~ In a l).
  Proof.
    induction 1 as [l | x l l' added IH]; [generalize (NoDup_cons_iff a l); tauto |].
    generalize (NoDup_cons_iff x l), (NoDup_cons_iff x l'), (Add_in added x), (@eq_sym A x a), (@eq_sym A a x).
    simpl. tauto.
  Qed.

  Lemma NoDup_remove l l' (a : A) : NoDup (l ++ a :: l') -> NoDup (l ++ l') /\ ~ In a (l ++ l').
  Proof. apply NoDup_Add, Add_app. Qed.

  Lemma NoDup_incl_length l l' : NoDup l -> incl l l' -> length l <= length l'.
  Proof.
    intro distinct. revert l'. induction distinct as [| a l absent _ IH]; intros l' included; [apply le_0_n |].
    destruct (Add_inv a l' (included a (in_eq a l))) as [rest added]. rewrite (Add_length added).
    exact (le_n_S _ _ (IH rest (incl_Add_inv absent included added))).
  Qed.

  (** * Properties of some or all elements *)

  Lemma Exists_nil (P : A -> Prop) : Exists P [] <-> False. Proof. split; inversion 1. Qed.

  Lemma Exists_cons (P : A -> Prop) x l : Exists P (x :: l) <-> P x \/ Exists P l.
  Proof. split; inversion 1; auto. Qed.

  Lemma Exists_exists (P : A -> Prop) l : Exists P l <-> (exists x, In x l /\ P x).
  Proof.
    split; [induction 1 as [| x l _ [y []]]; simpl; eauto |].
    intros [x [inside holds]]. induction l as [| a l IH]; [contradiction | destruct inside as [-> | later]; auto].
  Qed.

  Lemma Exists_app (P : A -> Prop) l1 l2 : Exists P (l1 ++ l2) <-> Exists P l1 \/ Exists P l2.
  Proof.
    induction l1 as [| a l IH]; simpl; [generalize (Exists_nil P) |
      generalize (Exists_cons P a l), (Exists_cons P a (l ++ l2))]; tauto.
  Qed.

  Lemma Forall_inv (P : A -> Prop) (a : A) l : Forall P (a :: l) -> P a. Proof. inversion 1; trivial. Qed.
  Lemma Forall_inv_tail (P : A -> Prop) (a : A) l : Forall P (a :: l) -> Forall P l. Proof. inversion 1; trivial. Qed.

  Lemma Forall_cons_iff (P : A -> Prop) (a : A) l : Forall P (a :: l) <-> P a /\ Forall P l.
  Proof. split; inversion 1; auto. Qed.

  Lemma Forall_forall (P : A -> Prop) l : Forall P l <-> (forall x, In x l -> P x).
  Proof. split; [induction 1; simpl; intros y []; subst; auto | induction l; simpl; auto 6]. Qed.

  Lemma Forall_app (P : A -> Prop) l1 l2 : Forall P (l1 ++ l2) <-> Forall P l1 /\ Forall P l2.
  Proof.
    induction l1 as [| a l IH]; simpl; [generalize (Forall_nil P) |
      generalize (Forall_cons_iff P a l), (Forall_cons_iff P a (l ++ l2))]; tauto.
  Qed.

  Lemma Forall_impl (P Q : A -> Prop) : (forall a, P a -> Q a) -> forall l, Forall P l -> Forall Q l.
  Proof. induction 2; auto. Qed.
End Laws.

(** * Lists over a decidable equality *)

Section Decidable.
  Variable A : Type.
  Hypothesis eq_dec : forall x y : A, {x = y} + {x <> y}.

  Definition in_dec (a : A) (l : list A) : {In a l} + {~ In a l}.
  Proof.
    induction l as [| b l later]; [right; apply in_nil |].
    destruct (eq_dec b a) as [same | differ]; [left; left; exact same |].
    destruct later as [inside | absent]; [left; right; exact inside | right; intros []; contradiction].
  Defined.

  Definition list_eq_dec (l l' : list A) : {l = l'} + {l <> l'}.
  Proof.
    revert l'; induction l as [| a l rest]; intros [| b l']; [left; reflexivity | right; discriminate .. |].
    destruct (eq_dec a b); [destruct (rest l'); [left | right] | right]; congruence.
  Defined.

  Fixpoint remove (x : A) (l : list A) : list A :=
    match l with [] => [] | y :: t => if eq_dec x y then remove x t else y :: remove x t end.

  Fixpoint count_occ (l : list A) (x : A) : nat :=
    match l with [] => 0 | y :: t => let n := count_occ t x in if eq_dec y x then S n else n end.

  Fixpoint nodup (l : list A) : list A :=
    match l with [] => [] | x :: xs => if in_dec x xs then nodup xs else x :: nodup xs end.

  Lemma remove_In (l : list A) (x : A) : ~ In x (remove x l).
  Proof. induction l as [| a l IH]; simpl; [| destruct (eq_dec x a); simpl]; intuition congruence. Qed.

  Lemma count_occ_In (l : list A) x : In x l <-> count_occ l x > 0.
  Proof.
    induction l as [| a l IH]; simpl; [split; inversion 1 |].
    destruct (eq_dec a x); [split; auto using Nat.lt_0_succ | tauto].
  Qed.

  Lemma nodup_In (l : list A) x : In x (nodup l) <-> In x l.
  Proof. induction l as [| a l IH]; simpl; [| destruct (in_dec a l); simpl]; intuition (subst; auto). Qed.

  Lemma NoDup_nodup (l : list A) : NoDup (nodup l).
  Proof.
    induction l as [| a l IH]; simpl; [constructor | destruct (in_dec a l); trivial].
    constructor; generalize (nodup_In l a); tauto.
  Qed.
End Decidable.

(** * Mapping and folding *)

Section Mapping.
  Variables A B : Type.

  Lemma map_cons (f : A -> B) (x : A) (l : list A) : map f (x :: l) = f x :: map f l. Proof. reflexivity. Qed.
  Lemma map_length (f : A -> B) l : length (map f l) = length l. Proof. by_induction l. Qed.
  Lemma map_app (f : A -> B) l l' : map f (l ++ l') = map f l ++ map f l'. Proof. by_induction l. Qed.
  Lemma map_eq_nil (f : A -> B) l : map f l = [] -> l = []. Proof. by_induction l. Qed.
  Lemma in_map (f : A -> B) (l : list A) (x : A) : In x l -> In (f x) (map f l). Proof. by_membership l. Qed.

  Lemma map_rev (f : A -> B) l : map f (rev l) = rev (map f l).
  Proof. induction l; simpl; rewrite ?map_app; simpl; congruence. Qed.

  Lemma map_nth (f : A -> B) l d n : nth n (map f l) (f d) = f (nth n l d).
  Proof. revert n; induction l; intros []; simpl; trivial. Qed.

  Lemma in_map_iff (f : A -> B) l y : In y (map f l) <-> (exists x, f x = y /\ In x l).
  Proof.
    split; [| intros [x [<- inside]]; apply in_map, inside].
    induction l as [| a l IH]; simpl; [contradiction |]. intros [here | later]; [| destruct (IH later) as [x []]]; eauto.
  Qed.

  Lemma map_ext_in (f g : A -> B) l : (forall a, In a l -> f a = g a) -> map f l = map g l.
  Proof. induction l; simpl; intro same; f_equal; auto. Qed.

  Lemma map_ext (f g : A -> B) : (forall a, f a = g a) -> forall l, map f l = map g l.
  Proof. auto using map_ext_in. Qed.

  Lemma flat_map_concat_map (f : A -> list B) l : flat_map f l = concat (map f l). Proof. by_induction l. Qed.

  Lemma in_flat_map (f : A -> list B) l y : In y (flat_map f l) <-> (exists x, In x l /\ In y (f x)).
  Proof.
    apply iff_trans with (Exists (fun x => In y (f x)) l); [| apply Exists_exists].
    induction l as [| a l IH]; simpl; [split; inversion 1 |].
    generalize (in_app_iff (f a) (flat_map f l) y), (Exists_cons (fun x => In y (f x)) a l). tauto.
  Qed.

  Lemma fold_left_app (f : A -> B -> A) (l l' : list B) (i : A) :
    fold_left f (l ++ l') i = fold_left f l' (fold_left f l i).
  Proof. revert i; induction l; simpl; trivial. Qed.

  Lemma fold_right_app (f : A -> B -> B) l l' i : fold_right f i (l ++ l') = fold_right f (fold_right f i l') l.
  Proof. by_induction l. Qed.

  Lemma fold_left_rev_right (f : A -> B -> B) l i : fold_right f i (rev l) = fold_left (fun x y => f y x) l i.
  Proof. revert i; induction l; intro i; simpl; rewrite ?fold_right_app; trivial. Qed.

  Lemma combine_length (l : list A) (l' : list B) : length (combine l l') = min (length l) (length l').
  Proof. revert l'; induction l; intros []; simpl; auto. Qed.

  Lemma split_combine (l : list (A * B)) : forall l1 l2, split l = (l1, l2) -> combine l1 l2 = l.
  Proof.
    induction l as [| [x y] l IH]; simpl; [| destruct (split l)]; intros ? ? [= <- <-]; simpl; [| rewrite IH]; trivial.
  Qed.

  Lemma Forall2_app (R : A -> B -> Prop) l1 l2 l1' l2' :
    Forall2 R l1 l1' -> Forall2 R l2 l2' -> Forall2 R (l1 ++ l2) (l1' ++ l2').
  Proof. induction 1; simpl; auto. Qed.
End Mapping.

Lemma map_id (A : Type) (l : list A) : map (fun x => x) l = l. Proof. by_induction l. Qed.

Lemma map_map (A B C : Type) (f : A -> B) (g : B -> C) l : map g (map f l) = map (fun x => g (f x)) l.
Proof. by_induction l. Qed.

(** * Intervals *)

Lemma seq_length len start : length (seq start len) = len.
Proof. revert start; induction len; simpl; auto. Qed.

Lemma seq_shift len start : map S (seq start len) = seq (S start) len.
Proof. revert start; induction len; intro start; simpl; congruence. Qed.

Lemma seq_app len1 len2 start : seq start (len1 + len2) = seq start len1 ++ seq (start + len1) len2.
Proof.
  revert start; induction len1 as [| len IH]; intro start; simpl; [rewrite Nat.add_0_r | rewrite IH, Nat.add_succ_r];
    reflexivity.
Qed.

Lemma in_seq len start n : In n (seq start len) <-> start <= n < start + len.
Proof.
  revert start; induction len as [| len IH]; intro start; simpl.
  - rewrite Nat.add_0_r. generalize (Nat.le_ngt start n). tauto.
  - rewrite Nat.add_succ_r. specialize (IH (S start)).
    assert (start = n -> n < S (start + len)) by (intros ->; apply le_n_S, Nat.le_add_r).
    generalize (Nat.lt_eq_cases start n). unfold lt in *. simpl in IH. tauto.
Qed.

Lemma seq_NoDup len start : NoDup (seq start len).
Proof.
  revert start; induction len as [| len IH]; intro start; constructor; [| apply IH].
  intro inside. apply in_seq in inside. exact (Nat.lt_irrefl start (proj1 inside)).
Qed.

#[global] Hint Resolve app_assoc app_assoc_reverse app_comm_cons app_cons_not_nil app_nil_end : datatypes.
#[global] Hint Resolve app_eq_unit app_inj_tail nil_cons : datatypes.
#[global] Hint Immediate app_eq_nil : datatypes.
#[global] Hint Resolve in_eq in_cons in_inv in_nil in_app_or in_or_app : datatypes.
#[global] Hint Resolve incl_refl incl_tl incl_tran incl_appl incl_appr incl_cons incl_app : datatypes.
#[global] Hint Rewrite rev_involutive rev_unit map_nth map_length seq_length app_length rev_length app_nil_r : list.

(** Other names, and the prelude's definitions as members of this module. *)

Notation list := list (only parsing).
Notation nil := nil (only parsing).
Notation cons := cons (only parsing).
Notation length := length (only parsing).
Notation app := app (only parsing).
Notation head := hd_error (only parsing).
Notation tail := tl (only parsing).
Notation app_ass := app_assoc_reverse (only parsing).
Notation ass_app := app_assoc (only parsing).
Notation In_dec := in_dec (only parsing).
Notation In_split := in_split (only parsing).
Notation In_rev := in_rev (only parsing).
Notation distr_rev := rev_app_distr (only parsing).
