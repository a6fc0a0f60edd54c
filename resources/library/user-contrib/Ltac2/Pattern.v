(** Matching of terms and goals. Each way to match is one success, and there being none is [Match_failure]. *)

From Ltac2 Require Import Init.
From Ltac2 Require Control.

Ltac2 Type t := pattern.
Ltac2 Type context.
Ltac2 Type match_kind := [ MatchPattern | MatchContext ].

Ltac2 @ external empty_context : unit -> context := "ltac2" "pattern_empty_context".
Ltac2 @ external instantiate : context -> constr -> constr := "ltac2" "pattern_instantiate".

(** The variables come in alphabetical order. *)
Ltac2 @ external matches : t -> constr -> (ident * constr) list := "ltac2" "pattern_matches".
Ltac2 @ external matches_vect : t -> constr -> constr array := "ltac2" "pattern_matches_vect".
Ltac2 @ external matches_subterm : t -> constr -> context * (ident * constr) list := "ltac2" "pattern_matches_subterm".
Ltac2 @ external matches_subterm_vect : t -> constr -> context * constr array := "ltac2" "pattern_matches_subterm_vect".

(** The flag tries the oldest hypotheses first. It gives the hypotheses' names and contexts, the variables, and the
    conclusion's context. *)
Ltac2 @ external matches_goal :
  bool -> (match_kind * t) list -> match_kind * t -> ident array * context array * constr array * context :=
  "ltac2" "pattern_matches_goal".

(** One success for each way in which a branch matches: the branch's body, not yet run. *)
#[local] Ltac2 rec select try_branch branches :=
  match branches with
  | [] => Control.zero Match_failure
  | first :: others => Control.plus (fun () => try_branch first) (fun _ => select try_branch others)
  end.

#[local] Ltac2 on_term subject (kind, pattern, body) :=
  let (context, terms) :=
    match kind with
    | MatchPattern => (empty_context (), matches_vect pattern subject)
    | MatchContext => matches_subterm_vect pattern subject
    end in
  fun () => body context terms.

#[local] Ltac2 on_goal reverse ((hypotheses, conclusion), body) :=
  let (names, contexts, terms, context) := matches_goal reverse hypotheses conclusion in
  fun () => body names contexts terms context.

(** What [multi_match!], [match!] and [lazy_match!] call. *)
Ltac2 multi_match0 subject branches := select (on_term subject) branches ().
Ltac2 one_match0 subject branches := Control.once (fun () => multi_match0 subject branches).
Ltac2 lazy_match0 subject branches := Control.once (fun () => select (on_term subject) branches) ().

Ltac2 multi_goal_match0 reverse branches := select (on_goal reverse) branches ().
Ltac2 one_goal_match0 reverse branches := Control.once (fun () => multi_goal_match0 reverse branches).
Ltac2 lazy_goal_match0 reverse branches := Control.once (fun () => select (on_goal reverse) branches) ().
