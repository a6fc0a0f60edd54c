(** Switches on Ltac2 and declares its basic types. The checker relies on the order of the constructors. *)

Declare ML Module "ltac2_plugin:coq-core.plugins.ltac2".
#[export] Set Default Proof Mode "Ltac2".

Ltac2 Type bool := [ true | false ].
Ltac2 Type 'a option := [ None | Some ('a) ].
Ltac2 Type 'a ref := { mutable contents : 'a }.
Ltac2 Type 'a array.
Ltac2 Type int with char with string with ident with message.
Ltac2 Type ('a, 'b, 'c, 'd) format.

(** Terms and their parts. *)
Ltac2 Type constr with preterm with pattern with binder.
Ltac2 Type constant with inductive with constructor with projection with instance.
Ltac2 Type sort with cast with meta with evar with uint63 with float.

(** An error of the checker itself. *)
Ltac2 Type err.

Ltac2 Type exn := [ .. ].
Ltac2 Type exn ::= [
| Assertion_failure
| Division_by_zero
| Internal (err)
| Invalid_argument (message option)
| Match_failure
| No_value
| Not_focussed
| Not_found
| Out_of_bounds (message option)
| Tactic_failure (message option)
].

Ltac2 Type 'a result := [ Val ('a) | Err (exn) ].
