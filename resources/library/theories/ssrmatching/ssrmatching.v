(** Contextual patterns, such as [(X in _ = X)], with which SSReflect's tactics select subterms. *)

Declare ML Module "ssrmatching_plugin".

Module SsrMatchingSyntax.
  Reserved Notation "( a 'in' b )" (at level 0).
  Reserved Notation "( a 'as' b )" (at level 0).
  Reserved Notation "( a 'in' b 'in' c )" (at level 0).
  Reserved Notation "( a 'as' b 'in' c )" (at level 0).

  Declare Scope ssrpatternscope.
  Delimit Scope ssrpatternscope with pattern.

  (** The tactics recognise this shape, so that a pattern can have a name. *)
  Notation "( X 'in' t )" := (_ : fun X => t) (only parsing) : ssrpatternscope.
  Notation LHS := (X in X = _)%pattern.
  Notation RHS := (X in _ = X)%pattern.
End SsrMatchingSyntax.
Export SsrMatchingSyntax.

Tactic Notation "ssrpattern" ssrpatternarg(p) := ssrpattern p.
