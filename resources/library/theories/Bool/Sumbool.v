(** From Booleans to decisions and back. *)

Definition sumbool_of_bool (b : bool) : {b = true} + {b = false} :=
  if b return {b = true} + {b = false} then left eq_refl else right eq_refl.

Definition bool_of_sumbool {A B : Prop} : {A} + {B} -> {b : bool | if b then A else B} :=
  fun H => match H with left a => exist _ true a | right b => exist _ false b end.

Definition sumbool_not (A B : Prop) (H : {A} + {B}) : {B} + {A} :=
  match H with left a => right a | right b => left b end.
