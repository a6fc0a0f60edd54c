(** The result of an operation on machine words, which says whether it wrapped around. *)

#[universes(template)]
Variant carry (A : Type) : Type := C0 (_ : A) | C1 (_ : A).
Arguments C0 [A] _.
Arguments C1 [A] _.
