(** Terms. *)

From Ltac2 Require Import Init.

Ltac2 @ external type : constr -> constr := "ltac2" "constr_type".
Ltac2 @ external pretype : preterm -> constr := "ltac2" "constr_pretype".
Ltac2 @ external has_evar : constr -> bool := "ltac2" "constr_has_evar".

(** Up to the names of binders, and casts. *)
Ltac2 @ external equal : constr -> constr -> bool := "ltac2" "constr_equal".

(** [in_context x t tactic] is [fun x : t => p], where the tactic builds [p]. *)
Ltac2 @ external in_context : ident -> constr -> (unit -> unit) -> constr := "ltac2" "constr_in_context".

Module Binder.
  Ltac2 @ external make : ident option -> constr -> binder := "ltac2" "constr_binder_make".
  Ltac2 @ external name : binder -> ident option := "ltac2" "constr_binder_name".
  Ltac2 @ external type : binder -> constr := "ltac2" "constr_binder_type".
End Binder.

(** The kernel's view, with de Bruijn indices. What is built here may be ill typed. *)
Module Unsafe.
  Ltac2 Type case.
  Ltac2 Type case_invert := [ NoInvert | CaseInvert (constr array) ].

  (* The checker relies on the order of the constructors. *)
  Ltac2 Type kind := [
  | Rel (int)
  | Var (ident)
  | Meta (meta)
  | Evar (evar, constr array)
  | Sort (sort)
  | Cast (constr, cast, constr)
  | Prod (binder, constr)
  | Lambda (binder, constr)
  | LetIn (binder, constr, constr)
  | App (constr, constr array)
  | Constant (constant, instance)
  | Ind (inductive, instance)
  | Constructor (constructor, instance)
  | Case (case, constr, case_invert, constr, constr array)
  | Fix (int array, int, binder array, constr array)
  | CoFix (int, binder array, constr array)
  | Proj (projection, constr)
  | Uint63 (uint63)
  | Float (float)
  | Array (instance, constr array, constr, constr)
  ].

  Ltac2 @ external kind : constr -> kind := "ltac2" "constr_kind".
  Ltac2 @ external make : kind -> constr := "ltac2" "constr_make".
  Ltac2 @ external check : constr -> constr result := "ltac2" "constr_check".
  Ltac2 @ external case : inductive -> case := "ltac2" "constr_case".
  Ltac2 @ external constructor : inductive -> int -> constructor := "ltac2" "constr_constructor".

  (** [substnl terms n t] puts the terms for the indices from [n + 1] on. *)
  Ltac2 @ external substnl : constr list -> int -> constr -> constr := "ltac2" "constr_substnl".

  (** [closenl names n t] puts the indices from [n] on for the variables. *)
  Ltac2 @ external closenl : ident list -> int -> constr -> constr := "ltac2" "constr_closenl".
End Unsafe.

Ltac2 is_var t := match Unsafe.kind t with Unsafe.Var _ => true | _ => false end.
Ltac2 is_evar t := match Unsafe.kind t with Unsafe.Evar _ _ => true | _ => false end.
Ltac2 is_const t := match Unsafe.kind t with Unsafe.Constant _ _ => true | _ => false end.
Ltac2 is_ind t := match Unsafe.kind t with Unsafe.Ind _ _ => true | _ => false end.
Ltac2 is_constructor t := match Unsafe.kind t with Unsafe.Constructor _ _ => true | _ => false end.
Ltac2 is_proj t := match Unsafe.kind t with Unsafe.Proj _ _ => true | _ => false end.
Ltac2 is_fix t := match Unsafe.kind t with Unsafe.Fix _ _ _ _ => true | _ => false end.
Ltac2 is_cofix t := match Unsafe.kind t with Unsafe.CoFix _ _ _ => true | _ => false end.
