(** Notations for programming with subset types. *)

Require Export Coq.Program.Tactics.
Require Import Coq.Program.Basics Coq.Bool.Sumbool.

Notation "{ ( x , y ) : A | P }" := (sig (fun pair : A => let (x, y) := pair in P))
  (x name, y name) : type_scope.

Delimit Scope program_scope with prg.
Notation "!" := (False_rect _ _) : program_scope.
Notation "` t" := (proj1_sig t) (at level 10, t at next level, format "` t") : program_scope.

Notation dec := sumbool_of_bool.
Notation in_left := (@left _ _ _).
Notation in_right := (@right _ _ _).
