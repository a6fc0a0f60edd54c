(** Mutable arrays. *)

From Ltac2 Require Import Init.
From Ltac2 Require Bool Control Int List.

Ltac2 @ external empty : unit -> 'a array := "ltac2" "array_empty".
Ltac2 @ external make : int -> 'a -> 'a array := "ltac2" "array_make".
Ltac2 @ external length : 'a array -> int := "ltac2" "array_length".
Ltac2 @ external get : 'a array -> int -> 'a := "ltac2" "array_get".
Ltac2 @ external set : 'a array -> int -> 'a -> unit := "ltac2" "array_set".
Ltac2 @ external concat : 'a array list -> 'a array := "ltac2" "array_concat".
Ltac2 @ external lowlevel_fill : 'a array -> int -> int -> 'a -> unit := "ltac2" "array_fill".
Ltac2 @ external lowlevel_blit : 'a array -> int -> 'a array -> int -> int -> unit := "ltac2" "array_blit".

Ltac2 to_list a := List.init (length a) (get a).
Ltac2 of_list l := concat (List.map (make 1) l).

Ltac2 init n f :=
  Control.assert_valid_argument "Array.init" (Int.ge n 0);
  of_list (List.init n f).
Ltac2 make_matrix rows columns x := init rows (fun _ => make columns x).
Ltac2 copy a := concat [a].
Ltac2 append a b := concat [a; b].

#[local] Ltac2 check_range name a start count :=
  Control.assert_valid_argument name (Bool.and (Int.ge start 0) (Int.ge count 0));
  Control.assert_bounds name (Int.le (Int.add start count) (length a)).

Ltac2 lowlevel_sub a start count := init count (fun i => get a (Int.add start i)).
Ltac2 sub a start count := check_range "Array.sub" a start count; lowlevel_sub a start count.
Ltac2 fill a start count x := check_range "Array.fill" a start count; lowlevel_fill a start count x.
Ltac2 blit source from target to count :=
  check_range "Array.blit" source from count;
  check_range "Array.blit" target to count;
  lowlevel_blit source from target to count.

Ltac2 mapi f a := init (length a) (fun i => f i (get a i)).
Ltac2 map f a := mapi (fun _ => f) a.
Ltac2 iteri f a := let _ : unit array := mapi f a in ().
Ltac2 iter f a := iteri (fun _ => f) a.

Ltac2 map2 f a b :=
  Control.assert_valid_argument "Array.map2" (Int.equal (length a) (length b));
  mapi (fun i x => f x (get b i)) a.
Ltac2 iter2 f a b :=
  Control.assert_valid_argument "Array.iter2" (Int.equal (length a) (length b));
  iteri (fun i x => f x (get b i)) a.

(** Both folds give the accumulator first. *)
Ltac2 fold_left f acc a := List.fold_left f (to_list a) acc.
Ltac2 fold_right f acc a := List.fold_left f (List.rev (to_list a)) acc.

Ltac2 exist test a := List.exist test (to_list a).
Ltac2 for_all test a := List.for_all test (to_list a).
Ltac2 mem equal x a := exist (equal x) a.
