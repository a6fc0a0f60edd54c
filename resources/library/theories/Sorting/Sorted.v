(** Sorted lists: by neighbours, or by all later elements. *)

Require Import Coq.Lists.List Coq.Classes.RelationClasses.
Import ListNotations.
Set Implicit Arguments.

Section Order.
  Variables (A : Type) (R : A -> A -> Prop).

  Inductive HdRel (a : A) : list A -> Prop :=
  | HdRel_nil : HdRel a []
  | HdRel_cons b l : R a b -> HdRel a (b :: l).

  Inductive Sorted : list A -> Prop :=
  | Sorted_nil : Sorted []
  | Sorted_cons a l : Sorted l -> HdRel a l -> Sorted (a :: l).

  Inductive LocallySorted : list A -> Prop :=
  | LSorted_nil : LocallySorted []
  | LSorted_cons1 a : LocallySorted [a]
  | LSorted_consn a b l : LocallySorted (b :: l) -> R a b -> LocallySorted (a :: b :: l).

  Inductive StronglySorted : list A -> Prop :=
  | SSorted_nil : StronglySorted []
  | SSorted_cons a l : StronglySorted l -> Forall (R a) l -> StronglySorted (a :: l).

  Lemma HdRel_inv a b l : HdRel a (b :: l) -> R a b. Proof. inversion 1; trivial. Qed.
  Lemma Sorted_inv a l : Sorted (a :: l) -> Sorted l /\ HdRel a l. Proof. inversion 1; auto. Qed.

  Lemma Sorted_LocallySorted_iff l : Sorted l <-> LocallySorted l.
  Proof.
    split; [induction 1 as [| a l _ IH first]; [| destruct first] | induction 1];
      auto using Sorted, HdRel, LocallySorted.
  Qed.

  Lemma StronglySorted_Sorted l : StronglySorted l -> Sorted l.
  Proof. induction 1 as [| a l _ IH later]; [| destruct later]; auto using Sorted, HdRel. Qed.

  Lemma Sorted_StronglySorted : Transitive R -> forall l, Sorted l -> StronglySorted l.
  Proof.
    intro chain. induction 1 as [| a l _ IH first]; constructor; trivial.
    destruct first as [| b rest before]; constructor; [exact before |].
    inversion IH. apply Forall_impl with (R b); [exact (fun c => chain a b c before) | trivial].
  Qed.
End Order.

#[global] Hint Constructors HdRel Sorted : core.
