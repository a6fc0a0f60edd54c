(** Failure, backtracking and goals. *)

From Ltac2 Require Import Init.
From Ltac2 Require Message.

(** [zero] fails and may be backtracked from. Nothing catches [throw]. *)
Ltac2 @ external zero : exn -> 'a := "ltac2" "zero".
Ltac2 @ external throw : exn -> 'a := "ltac2" "throw".
Ltac2 @ external plus : (unit -> 'a) -> (exn -> 'a) -> 'a := "ltac2" "plus".
Ltac2 @ external once : (unit -> 'a) -> 'a := "ltac2" "once".

(** The first success with the way to the next ones, or the failure. *)
Ltac2 @ external case : (unit -> 'a) -> ('a * (exn -> 'a)) result := "ltac2" "case".

(** The list of goals. *)
Ltac2 @ external enter : (unit -> unit) -> unit := "ltac2" "enter".
Ltac2 @ external focus : int -> int -> (unit -> 'a) -> 'a := "ltac2" "focus".
Ltac2 @ external dispatch : (unit -> unit) list -> unit := "ltac2" "dispatch".
Ltac2 @ external extend : (unit -> unit) list -> (unit -> unit) -> (unit -> unit) list -> unit := "ltac2" "extend".
Ltac2 @ external progress : (unit -> 'a) -> 'a := "ltac2" "progress".
Ltac2 @ external new_goal : evar -> unit := "ltac2" "new_goal".
Ltac2 @ external shelve : unit -> unit := "ltac2" "shelve".
Ltac2 @ external shelve_unifiable : unit -> unit := "ltac2" "shelve_unifiable".

(** These need a single goal. *)
Ltac2 @ external goal : unit -> constr := "ltac2" "goal".
Ltac2 @ external hyp : ident -> constr := "ltac2" "hyp".
Ltac2 @ external hyps : unit -> (ident * constr option * constr) list := "ltac2" "hyps".

Ltac2 @ external refine : (unit -> constr) -> unit := "ltac2" "refine".
Ltac2 @ external abstract : ident option -> (unit -> unit) -> unit := "ltac2" "abstract".

(** Fails unless the second function fills the holes that the first one made. *)
Ltac2 @ external with_holes : (unit -> 'a) -> ('a -> 'b) -> 'b := "ltac2" "with_holes".

Ltac2 @ external time : string option -> (unit -> 'a) -> 'a := "ltac2" "time".
Ltac2 @ external check_interrupt : unit -> unit := "ltac2" "check_interrupt".

#[local] Ltac2 reason text := Some (Message.of_string text).

Ltac2 backtrack_tactic_failure text := zero (Tactic_failure (reason text)).
Ltac2 throw_invalid_argument text := throw (Invalid_argument (reason text)).
Ltac2 throw_out_of_bounds text := throw (Out_of_bounds (reason text)).

Ltac2 assert_valid_argument text holds := if holds then () else throw_invalid_argument text.
Ltac2 assert_bounds text holds := if holds then () else throw_out_of_bounds text.
Ltac2 assert_true holds := if holds then () else throw Assertion_failure.
Ltac2 assert_false holds := assert_true (if holds then false else true).
