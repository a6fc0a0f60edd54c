(** Proof by reflection: Elpi turns two concatenations into syntax trees, and a verified function compares them. *)
From elpi Require Import elpi.
Require Import List.
Import ListNotations.

Inductive tree (A : Type) := Empty | Leaf (part : list A) | Join (first second : tree A).
Arguments Empty {A}.
Arguments Leaf {A}.
Arguments Join {A}.

Fixpoint meaning {A} (t : tree A) : list A :=
  match t with Empty => [] | Leaf part => part | Join a b => meaning a ++ meaning b end.

(** The same list, with its parts associated to the right. *)
Fixpoint onto {A} (t : tree A) (rest : list A) : list A :=
  match t with Empty => rest | Leaf part => part ++ rest | Join a b => onto a (onto b rest) end.

Lemma onto_meaning {A} (t : tree A) : forall rest, onto t rest = meaning t ++ rest.
Proof.
  induction t as [| part | a IHa b IHb]; intro rest; simpl; try reflexivity.
  rewrite IHa, IHb. apply app_assoc.
Qed.

Lemma by_flattening {A} (a b : tree A) : onto a [] = onto b [] -> meaning a = meaning b.
Proof. rewrite !onto_meaning, !app_nil_r. trivial. Qed.

Elpi Tactic flatten.
Elpi Accumulate lp:{{
  pred reify i:term, o:term.
  reify {{ nil }} {{ Empty }} :- !.
  reify {{ lp:First ++ lp:Second }} {{ Join lp:A lp:B }} :- !, reify First A, reify Second B.
  reify Other {{ Leaf lp:Other }}.

  solve (goal _ _ {{ lp:Left = lp:Right }} _ [] as Goal) Goals :-
    reify Left A, reify Right B,
    refine {{ by_flattening lp:A lp:B eq_refl }} Goal Goals.
}}.
Elpi Typecheck.

Lemma regroup (x y z : list nat) : (x ++ []) ++ (y ++ z) ++ x = ((x ++ y) ++ z) ++ [] ++ x.
Proof. elpi flatten. Qed.
