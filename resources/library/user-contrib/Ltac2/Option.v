(** Optional values. *)

From Ltac2 Require Import Init.
From Ltac2 Require Control.

Ltac2 ret x := Some x.
Ltac2 map_default f fallback o := match o with None => fallback | Some x => f x end.
Ltac2 default fallback o := map_default (fun x => x) fallback o.
Ltac2 bind o f := map_default f None o.
Ltac2 map f o := bind o (fun x => Some (f x)).
Ltac2 lift := map.
Ltac2 may f o := map_default f () o.

Ltac2 get o := match o with None => Control.throw No_value | Some x => x end.

(** Like [get], but it can be backtracked from. *)
Ltac2 get_bt o := match o with None => Control.zero No_value | Some x => x end.
