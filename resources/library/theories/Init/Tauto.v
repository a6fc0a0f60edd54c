(** [tauto] and [intuition]: proof search in Dyckhoff's contraction-free sequent calculus.

    Scripts that go on after [intuition] depend on the order of the rules below, which fixes the names of the new
    hypotheses. [mode] says which inductive types count as connectives. *)

Require Import Coq.Init.Notations Coq.Init.Ltac Coq.Init.Logic Coq.Init.Datatypes.
Declare ML Module "tauto_plugin:coq-core.plugins.tauto".

Local Ltac introduce_premises :=
  repeat lazymatch goal with
         | |- _ -> _ => intro
         | |- ~ _ => unfold not at 1; intro
         end.

Local Ltac close_by_axiom mode :=
  match goal with
  | |- ?G => is_unit_or_eq mode G; constructor 1
  | H : ?A |- _ => is_empty mode A; elimtype A; assumption
  | |- _ => assumption
  end.

(** The invertible rules for an implication [H : A -> B] in the context, by the form of [A]. *)
Local Ltac premise_is_trivial mode H A B :=
  is_unit_or_eq mode A; cut B; [intro; clear H | cut A; [exact H | constructor 1; fail]].

Local Ltac curry_equivalence H A B C :=
  assert ((A -> B) -> (B -> A) -> C) by (intros ? ?; apply H; split; assumption); clear H.

Local Ltac invertible_step mode :=
  match goal with
  | H : ?A |- _ => is_conj mode A; elim H; do 2 intro; clear H
  | H : _ <-> _ |- _ => elim H; do 2 intro; clear H
  | H : ~ _ |- _ => red in H
  | H : ?A |- _ => is_disj mode A; elim H; intro; clear H
  | H : ?A -> ?B, a : ?A |- _ => assert B by exact (H a); clear H
  | H : ?A -> ?B |- _ => premise_is_trivial mode H A B
  | H : ?A -> ?B |- _ => flatten_contravariant_conj mode A B H
  | H : (?A <-> ?B) -> ?C |- _ => curry_equivalence H A B C
  | H : ?A -> ?B |- _ => flatten_contravariant_disj mode A B H
  | |- ?G => is_conj mode G; split
  | |- _ <-> _ => split
  | |- ~ _ => red
  end.

Local Ltac saturate mode := introduce_premises; repeat (invertible_step mode; introduce_premises).

(** [leaf] is tried on what logic cannot close; if it does not fail, its goals are left to the user. *)
Local Ltac search mode unfold_connectives leaf :=
  let rec go :=
    saturate mode;
    (close_by_axiom mode
     || match reverse goal with
        | H : (?A -> ?B) -> ?C |- _ =>
            cut C;
            [ intro; clear H; go
            | cut (A -> B);
              [ exact H
              | generalize (fun b : B => H (fun _ : A => b)); intro; clear H; solve [go] ] ]
        | H : ~ ?A -> ?C |- _ =>
            cut C; [intro; clear H; go | cut (~ A); [exact H | clear H; intro; solve [go]]]
        | |- ?G => is_disj mode G; solve [left; go | right; go]
        end
     || match goal with
        | |- forall _, _ => intro; go
        | |- _ => unfold_connectives; leaf
        end
     || leaf) in
  go.

Local Ltac intuition_with mode leaf := search mode ltac:(reduction_not_iff) leaf.

Local Ltac decide_tautology mode :=
  first
    [ intuition_with mode ltac:(fail)
    | apply_nnpp; first [intuition_with mode ltac:(fail) | fail 2 "Classical tauto failed"]
    | fail 1 "tauto failed" ].

Ltac tauto := with_uniform_flags ltac:(fun mode => decide_tautology mode).
Ltac dtauto := with_power_flags ltac:(fun mode => decide_tautology mode).

Ltac intuition_solver := auto with *.

Ltac intuition := with_uniform_flags ltac:(fun mode => intuition_with mode ltac:(intuition_solver)).
Ltac dintuition := with_power_flags ltac:(fun mode => intuition_with mode ltac:(intuition_solver)).

Tactic Notation "intuition" := intuition.
Tactic Notation "intuition" tactic(leaf) := with_uniform_flags ltac:(fun mode => intuition_with mode leaf).
Tactic Notation "dintuition" := dintuition.
Tactic Notation "dintuition" tactic(leaf) := with_power_flags ltac:(fun mode => intuition_with mode leaf).
