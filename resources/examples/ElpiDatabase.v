(** A database of default values, which one command fills and a tactic reads. It survives [Require]. *)
From elpi Require Import elpi.

Elpi Db defaults.db lp:{{
  pred default i:term, o:term.
  default {{ (lp:A * lp:B)%type }} {{ (lp:First, lp:Second) }} :- default A First, default B Second.
}}.

Elpi Command Prefer.
Elpi Accumulate Db defaults.db.
Elpi Accumulate lp:{{
  main [trm Value] :-
    std.assert-ok! (coq.typecheck Value Type) "the value is ill typed",
    coq.elpi.accumulate _ "defaults.db" (clause _ _ (default Type Value)).
}}.
Elpi Typecheck.
Elpi Export Prefer.

Elpi Tactic inhabit.
Elpi Accumulate Db defaults.db.
Elpi Accumulate lp:{{
  solve (goal _ _ Type _ [] as Goal) Goals :- default Type Value, refine Value Goal Goals.
}}.
Elpi Typecheck.

Prefer (7).
Prefer (false).

Definition sample : nat * (bool * nat) := ltac:(elpi inhabit).

Example sample_is : sample = (7, (false, 7)).
Proof. reflexivity. Qed.
