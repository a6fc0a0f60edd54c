(** The kernel's integers of 63 bits, and its operations on them. *)
Require Export CarryType.

Primitive int := #int63_type.
Register int as num.int63.type.

(** The types in which the operations answer. *)
Register bool as kernel.ind_bool.
Register comparison as kernel.ind_cmp.
Register carry as kernel.ind_carry.
Register prod as kernel.ind_pair.

(** Arithmetic modulo 2^63. A final [s] means that the arguments are signed. *)
Primitive add := #int63_add.
Primitive sub := #int63_sub.
Primitive mul := #int63_mul.
Primitive div := #int63_div.
Primitive mod := #int63_mod.
Primitive divs := #int63_divs.
Primitive mods := #int63_mods.

(** Arithmetic that keeps what overflows. *)
Primitive addc := #int63_addc.
Primitive addcarryc := #int63_addcarryc.
Primitive subc := #int63_subc.
Primitive subcarryc := #int63_subcarryc.
Primitive mulc := #int63_mulc.
Primitive diveucl := #int63_diveucl.
Primitive diveucl_21 := #int63_div21.

(** Bits. *)
Primitive land := #int63_land.
Primitive lor := #int63_lor.
Primitive lxor := #int63_lxor.
Primitive lsl := #int63_lsl.
Primitive lsr := #int63_lsr.
Primitive asr := #int63_asr.
Primitive addmuldiv := #int63_addmuldiv.
Primitive head0 := #int63_head0.
Primitive tail0 := #int63_tail0.

(** Comparisons. *)
Primitive eqb := #int63_eq.
Primitive ltb := #int63_lt.
Primitive leb := #int63_le.
Primitive compare := #int63_compare.
Primitive ltsb := #int63_lts.
Primitive lesb := #int63_les.
Primitive compares := #int63_compares.
Register eqb as num.int63.eqb.

(** Literals. *)
Variant pos_neg_int63 : Set := Pos (d : int) | Neg (d : int).
Record int_wrapper : Set := wrap_int { int_wrap : int }.
Register pos_neg_int63 as num.int63.pos_neg_int63.
Register wrap_int as num.int63.wrap_int.

Definition parser (literal : pos_neg_int63) : option int := match literal with Neg _ => None | Pos n => Some n end.
Definition printer (wrapped : int_wrapper) : pos_neg_int63 := Pos wrapped.(int_wrap).

Declare Scope uint63_scope.
Number Notation int parser printer : uint63_scope.

Module Export PrimInt63Notations.
  Delimit Scope uint63_scope with uint63.
  Bind Scope uint63_scope with int.
End PrimInt63Notations.
