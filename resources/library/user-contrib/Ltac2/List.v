(** Lists. A function argument is applied from left to right, but in [fold_right] and the [find_rev] family. *)

From Ltac2 Require Import Init.
From Ltac2 Require Bool Control Int.

Ltac2 cons x l := x :: l.

Ltac2 rec fold_left f l acc := match l with [] => acc | x :: l => fold_left f l (f acc x) end.
Ltac2 rec fold_right f acc l := match l with [] => acc | x :: l => f x (fold_right f acc l) end.

Ltac2 length l := fold_left (fun n _ => Int.add n 1) l 0.
Ltac2 compare_lengths l1 l2 := Int.compare (length l1) (length l2).
Ltac2 compare_length_with l n := Int.compare (length l) n.

Ltac2 rev_append l1 l2 := fold_left (fun acc x => x :: acc) l1 l2.
Ltac2 rev l := rev_append l [].
Ltac2 append l1 l2 := fold_right cons l2 l1.
Ltac2 concat ls := fold_right append [] ls.
Ltac2 flatten := concat.

(** * Elements *)

#[local] Ltac2 or_invalid name o := match o with Some x => x | None => Control.throw_invalid_argument name end.
#[local] Ltac2 or_not_found o := match o with Some x => x | None => Control.throw Not_found end.

Ltac2 hd_opt l := match l with [] => None | x :: _ => Some x end.
Ltac2 hd l := or_invalid "List.hd" (hd_opt l).
Ltac2 tl l := match l with [] => [] | _ :: l => l end.
Ltac2 last_opt l := hd_opt (rev l).
Ltac2 last l := or_invalid "List.last" (last_opt l).
Ltac2 removelast l := rev (tl (rev l)).

Ltac2 nth_opt l n :=
  Control.assert_valid_argument "List.nth" (Int.ge n 0);
  let rec from i l := if Int.equal i n then hd_opt l else match l with [] => None | _ :: l => from (Int.add i 1) l end in
  from 0 l.
Ltac2 nth l n := match nth_opt l n with Some x => x | None => Control.throw_out_of_bounds "List.nth" end.

#[local] Ltac2 rec cut name n l :=
  if Int.equal n 0 then ([], l)
  else match l with
       | [] => Control.throw_out_of_bounds name
       | x :: l => let (front, back) := cut name (Int.sub n 1) l in (x :: front, back)
       end.

Ltac2 firstn n l :=
  Control.assert_valid_argument "List.firstn" (Int.ge n 0);
  let (front, _) := cut "List.firstn" n l in front.
Ltac2 skipn n l :=
  Control.assert_valid_argument "List.skipn" (Int.ge n 0);
  let (_, back) := cut "List.skipn" n l in back.
Ltac2 lastn n l :=
  Control.assert_valid_argument "List.lastn" (Int.ge n 0);
  let (back, _) := cut "List.lastn" n (rev l) in rev back.

(** * Building *)

Ltac2 init n f :=
  Control.assert_valid_argument "List.init" (Int.ge n 0);
  let rec from i := if Int.equal i n then [] else f i :: from (Int.add i 1) in
  from 0.
Ltac2 repeat x n := init n (fun _ => x).

(** The numbers from [start] whose next step does not pass [stop]. *)
Ltac2 rec seq start step stop :=
  let next := Int.add start step in
  if Int.gt next stop then [] else start :: seq next step stop.

(** * Iteration *)

Ltac2 rev_map f l := fold_left (fun acc x => f x :: acc) l [].
Ltac2 map f l := rev (rev_map f l).
Ltac2 flat_map f l := concat (map f l).
Ltac2 iter f l := fold_left (fun () x => f x) l ().

#[local] Ltac2 rec zip name l1 l2 :=
  match (l1, l2) with
  | ([], []) => []
  | (x :: l1, y :: l2) => (x, y) :: zip name l1 l2
  | _ => Control.throw_invalid_argument name
  end.

Ltac2 combine l1 l2 := zip "List.combine" l1 l2.
Ltac2 split l := (map (fun (x, _) => x) l, map (fun (_, y) => y) l).
Ltac2 enumerate l := combine (init (length l) (fun i => i)) l.
Ltac2 iteri f l := iter (fun (i, x) => f i x) (enumerate l).
Ltac2 mapi f l := map (fun (i, x) => f i x) (enumerate l).

Ltac2 iter2 f l1 l2 := iter (fun (x, y) => f x y) (zip "List.iter2" l1 l2).
Ltac2 map2 f l1 l2 := map (fun (x, y) => f x y) (zip "List.map2" l1 l2).
Ltac2 rev_map2 f l1 l2 := rev_map (fun (x, y) => f x y) (zip "List.rev_map2" l1 l2).
Ltac2 fold_left2 f l1 l2 acc := fold_left (fun acc (x, y) => f acc x y) (zip "List.fold_left2" l1 l2) acc.
Ltac2 fold_right2 f acc l1 l2 := fold_right (fun (x, y) acc => f x y acc) acc (zip "List.fold_right2" l1 l2).

Ltac2 list_prod l1 l2 := flat_map (fun x => map (fun y => (x, y)) l2) l1.

(** Every function from the first list to the second, as a list of pairs. *)
Ltac2 list_power l1 l2 := fold_right (fun x rest => flat_map (fun f => map (fun y => (x, y) :: f) l2) rest) [[]] l1.

(** * Searching *)

Ltac2 rec find_opt test l := match l with [] => None | x :: l => if test x then Some x else find_opt test l end.
Ltac2 find test l := or_not_found (find_opt test l).
Ltac2 find_rev_opt test l := find_opt test (rev l).
Ltac2 find_rev test l := find test (rev l).

Ltac2 exist test l := match find_opt test l with None => false | Some _ => true end.
Ltac2 for_all test l := Bool.neg (exist (fun x => Bool.neg (test x)) l).
Ltac2 exist2 test l1 l2 := exist (fun (x, y) => test x y) (zip "List.exist2" l1 l2).
Ltac2 for_all2 test l1 l2 := for_all (fun (x, y) => test x y) (zip "List.for_all2" l1 l2).
Ltac2 mem equal x l := exist (equal x) l.

Ltac2 partition test l :=
  let (yes, no) := fold_left (fun (yes, no) x => if test x then (x :: yes, no) else (yes, x :: no)) l ([], []) in
  (rev yes, rev no).
Ltac2 filter test l := let (yes, _) := partition test l in yes.
Ltac2 filter_out test l := let (_, no) := partition test l in no.
Ltac2 find_all := filter.
Ltac2 remove equal x l := filter_out (equal x) l.
Ltac2 count_occ equal x l := length (filter (equal x) l).

(** Keeps the last occurrence of each element. *)
Ltac2 nodup equal l := fold_right (fun x kept => if mem equal x kept then kept else x :: kept) [] l.

(** * Association lists *)

Ltac2 assoc_opt equal key l :=
  match find_opt (fun (other, _) => equal key other) l with None => None | Some (_, value) => Some value end.
Ltac2 assoc equal key l := or_not_found (assoc_opt equal key l).
Ltac2 mem_assoc equal key l := exist (fun (other, _) => equal key other) l.
Ltac2 remove_assoc equal key l := filter_out (fun (other, _) => equal key other) l.

(** * Sorting *)

Ltac2 rec merge compare l1 l2 :=
  match (l1, l2) with
  | (x :: xs, y :: ys) => if Int.gt (compare x y) 0 then y :: merge compare l1 ys else x :: merge compare xs l2
  | _ => append l1 l2
  end.

Ltac2 rec sort compare l :=
  let half := Int.div (length l) 2 in
  if Int.equal half 0 then l else merge compare (sort compare (firstn half l)) (sort compare (skipn half l)).

Ltac2 sort_uniq compare l :=
  let add x kept := match kept with [] => [x] | y :: _ => if Int.equal (compare x y) 0 then kept else x :: kept end in
  fold_right add [] (sort compare l).
