(** A tactic that searches, by backtracking, for a proof built from hypotheses and connectives. *)
From elpi Require Import elpi.

Elpi Tactic search.
Elpi Accumulate lp:{{
  pred proves i:term, o:term.
  proves {{ True }} {{ I }}.
  proves {{ lp:A /\ lp:B }} {{ conj lp:Left lp:Right }} :- proves A Left, proves B Right.
  proves {{ lp:A \/ _ }} {{ or_introl lp:Left }} :- proves A Left.
  proves {{ _ \/ lp:B }} {{ or_intror lp:Right }} :- proves B Right.
  proves (prod Name Premise Rest) (fun Name Premise Proof) :-
    pi x\ proves Premise x => proves (Rest x) (Proof x).

  pred hypothesis i:prop, o:prop.
  hypothesis (decl Variable _ Statement) (proves Statement Variable).

  solve (goal Context _ Statement _ [] as Goal) Goals :-
    std.map-filter Context hypothesis Known,
    Known => proves Statement Proof,
    refine Proof Goal Goals.
  solve _ _ :- coq.ltac.fail _ "no proof was found".
}}.
Elpi Typecheck.

Tactic Notation "search" := elpi search.

Lemma rearrange (P Q R : Prop) : P -> Q -> (R \/ Q) /\ (R -> P /\ R).
Proof. search. Qed.

Goal forall P : Prop, P.
Proof. Fail search. Abort.
