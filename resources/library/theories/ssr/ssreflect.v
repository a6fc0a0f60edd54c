(** The SSReflect proof language: its syntax, and the few definitions that its tactics rest on. *)

Require Import Bool ssrmatching.
Require Export ssrunder.
Declare ML Module "ssreflect_plugin".

Set Implicit Arguments.
Unset Strict Implicit.
Unset Printing Implicit Defensive.

Module SsrSyntax.
  (** Nobody writes this notation. It reserves three words, and its last tells [rewrite] to take SSReflect's form. *)
  Reserved Notation "'is' x 'of' y 'isn't' z 'SsrSyntax_is_Imported'" (at level 201).
End SsrSyntax.
Export SsrMatchingSyntax SsrSyntax.

Declare Scope form_scope.
Delimit Scope form_scope with FORM.
Open Scope form_scope.
Declare Scope ssripat_scope.
Delimit Scope ssripat_scope with ssripat.

(** * Conditionals test Booleans, through coercions if need be *)

Declare Scope boolean_if_scope.
Delimit Scope boolean_if_scope with BOOL_IF.
Declare Scope general_if_scope.
Delimit Scope general_if_scope with GEN_IF.

Local Notation any_if c a b := (if c then a else b) (only parsing).
Notation "'if' c 'then' vT 'else' vF" := (any_if c vT vF)
  (at level 200, c, vT, vF at level 200, only parsing) : general_if_scope.
Notation "'if' c 'then' vT 'else' vF" := (match c%bool in bool with true => vT | _ => vF end) : boolean_if_scope.
Notation "'if' c 'return' R 'then' vT 'else' vF" := (match c as c in bool return R with true => vT | _ => vF end)
  (at level 200, c, R, vT, vF at level 200, only parsing) : boolean_if_scope.
Notation "'if' c 'as' x 'return' R 'then' vT 'else' vF" :=
  (match c%bool as x in bool return R with true => vT | _ => vF end)
  (at level 200, c, R, vT, vF at level 200, x name, only parsing) : boolean_if_scope.
Open Scope boolean_if_scope.

(** * Types of terms, and terms that only carry a type *)

Definition argumentType T P (_ : forall x : T, P x) := T.
Definition dependentReturnType T P (_ : forall x : T, P x) := P.
Definition returnType aT rT (_ : aT -> rT) := rT.
Notation "{ 'type' 'of' c 'for' s }" := (dependentReturnType c s) (at level 0) : type_scope.

#[universes(template)] Variant phantom T (p : T) := Phantom.
Arguments phantom : clear implicits.
Arguments Phantom : clear implicits.
#[universes(template)] Variant phant (p : Type) := Phant.

(** [[the S of v]] is the canonical instance of the structure [S] that coerces to [v]. *)
Module TheCanonical.
  #[universes(template)] Variant put vT sT (v1 v2 : vT) (s : sT) := Put.
  Definition get vT sT v s (p : @put vT sT v v s) := match p with Put _ _ _ => s end.
End TheCanonical.

Notation "[ 'the' sT 'of' v ]" := (TheCanonical.get ((fun s : sT => TheCanonical.Put v s s) _))
  (at level 0, only parsing) : form_scope.
Notation "[ 'the' sT 'of' v ]" := (@TheCanonical.get _ sT v _ _)
  (at level 0, only printing, format "[ 'the'  sT  'of'  v ]") : form_scope.

(** * Keeping terms from being matched or simplified *)

Definition protect_term (A : Type) (x : A) : A := x.
Notation unkeyed x := (let flex := x in flex).
Notation nosimpl t := (let 'tt := tt in t).

Lemma master_key : unit.
Proof. constructor. Qed.

Definition locked A := match master_key with tt => fun x : A => x end.
Definition locked_with (k : unit) := match k with tt => fun (T : Type) (x : T) => x end.

Lemma lock A (x : A) : x = locked x.
Proof. unfold locked; destruct master_key; reflexivity. Qed.

Lemma not_locked_false_eq_true : locked false <> true.
Proof. rewrite <- lock; discriminate. Qed.

#[universes(template)] Structure unlockable T (v : T) := Unlockable { unlocked : T; _ : unlocked = v }.

Lemma unlock T x C : @unlocked T x C = x.
Proof. destruct C; assumption. Qed.

Notation "[ 'unlockable' 'of' C ]" := (@Unlockable _ _ C (unlock _)) (at level 0) : form_scope.
Notation "[ 'unlockable' 'fun' C ]" := (@Unlockable _ (fun _ => _) C (unlock _)) (at level 0) : form_scope.

Lemma locked_withE T k (x : T) : unkeyed (locked_with k x) = x.
Proof. destruct k; reflexivity. Qed.

Canonical locked_with_unlockable T k x := @Unlockable T x (locked_with k x) (locked_withE k x).

Lemma unlock_with T k (x : T) : unlocked (locked_with_unlockable k x) = x.
Proof. apply unlock. Qed.

(** [rewrite (=^~ rules)] uses the rules from right to left. *)
Definition ssr_converse R (r : R) := (I, r).
Notation "=^~ r" := (ssr_converse r) (at level 100) : form_scope.

(** * Closing goals *)

Local Ltac close_with step :=
  trivial; hnf; intros;
  first [ solve [ step; repeat step ]
        | solve [ destruct not_locked_false_eq_true; assumption ]
        | match goal with denial : ~ _ |- _ => solve [ case denial; trivial ] end ].

Local Ltac close_atom := first [ solve [ trivial ] | solve [ apply: eq_sym; trivial ] | discriminate | contradiction ].

Ltac done := close_with ltac:(idtac; first [ close_atom | split ]).
Ltac ssrdone0 := close_with ltac:(idtac; close_atom).

(** * What [congr], [abstract] and [under] use *)

Fixpoint nary_congruence_statement (n : nat) : (forall B, (B -> B -> Prop) -> Prop) -> Prop :=
  match n with
  | 0 => fun k => forall B, k B (fun x1 x2 => x1 = x2)
  | S m => fun k => forall A, nary_congruence_statement m
             (fun B related => k (A -> B) (fun f1 f2 => forall x1 x2, x1 = x2 -> related (f1 x1) (f2 x2)))
  end.

Lemma nary_congruence n : nary_congruence_statement n (fun B related => forall y : B, related y y).
Proof.
  enough (general : forall k : forall B, (B -> B -> Prop) -> Prop,
    (forall B (related : B -> B -> Prop), (forall y, related y y) -> k B related) -> nary_congruence_statement n k)
    by (apply general; auto).
  induction n as [|n IH]; simpl; intros k on_reflexive A.
  - apply on_reflexive; reflexivity.
  - apply IH; intros B related reflexive; apply on_reflexive; intros f x1 x2 <-; apply reflexive.
Qed.

Lemma ssr_congr_arrow Plemma Pgoal : Plemma = Pgoal -> Plemma -> Pgoal.
Proof. destruct 1; exact (fun p => p). Qed.
Arguments ssr_congr_arrow : clear implicits.

Definition abstract_lock := unit.
Definition abstract_key := tt.
Definition abstract (statement : Type) (id : nat) (lock : abstract_lock) := match lock with tt => statement end.

Lemma abstract_context T (P : T -> Type) x : (forall Q, Q = P -> Q x) -> P x.
Proof. intro general; exact (general P eq_refl). Qed.

Definition over := over_rel.
Definition UnderE := Under_relE.
#[global] Hint Extern 0 (Over_rel _ _ _ _) => solve [ apply: over_rel_done ] : core.
Ltac over := by [ apply: under_rel_done | rewrite over ].

Register protect_term as plugins.ssreflect.protect_term.
Register master_key as plugins.ssreflect.master_key.
Register locked as plugins.ssreflect.locked.
Register nary_congruence as plugins.ssreflect.nary_congruence.
Register ssr_congr_arrow as plugins.ssreflect.ssr_congr_arrow.
Register abstract_lock as plugins.ssreflect.abstract_lock.
Register abstract_key as plugins.ssreflect.abstract_key.
Register abstract as plugins.ssreflect.abstract.
Register Under_rel.Under_rel as plugins.ssreflect.Under_rel.
Register Under_rel_from_rel as plugins.ssreflect.Under_rel_from_rel.

(** * Equivalences as views *)

Section Equivalence.
  Variables (P Q : Prop) (eqPQ : P <-> Q).
  Lemma iffLR : P -> Q. Proof. exact (proj1 eqPQ). Qed.
  Lemma iffRL : Q -> P. Proof. exact (proj2 eqPQ). Qed.
  Lemma iffLRn : ~ P -> ~ Q. Proof. exact (fun no q => no (iffRL q)). Qed.
  Lemma iffRLn : ~ Q -> ~ P. Proof. exact (fun no p => no (iffLR p)). Qed.
End Equivalence.

Hint View for move/ iffLRn|2 iffRLn|2 iffLR|2 iffRL|2.
Hint View for apply/ iffRLn|2 iffLRn|2 iffRL|2 iffLR|2.

(** * Views that rearrange the first assumptions *)

Module Export ipat.
  Local Ltac name_of_top :=
    lazymatch goal with
    | |- forall x : _, _ => fresh x
    | |- let x := _ in _ => fresh x
    | _ => fresh "_top_"
    end.

  Ltac ssr_apply_top := let f := fresh "_top_" in move=> f /f; clear f.
  Ltac ssr_swap_top := move; let x := name_of_top in intro x; move; let y := name_of_top in intro y; revert y x.
  Ltac ssr_dup_top :=
    move; let x := name_of_top in intro x; let copy := fresh x in
    first [ let body := eval unfold x in x in pose (copy := body) | pose proof x as copy ]; revert copy x.

  Notation "'[' 'apply' ']'" := (ltac:(ssr_apply_top)) (at level 0, only parsing) : ssripat_scope.
  Notation "'[' 'swap' ']'" := (ltac:(ssr_swap_top)) (at level 0, only parsing) : ssripat_scope.
  Notation "'[' 'dup' ']'" := (ltac:(ssr_dup_top)) (at level 0, only parsing) : ssripat_scope.
End ipat.
