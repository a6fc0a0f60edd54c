(** The kernel's floating-point numbers, in IEEE 754's binary64 format, and its operations on them. *)
Require Import PrimInt63 FloatClass.

Primitive float := #float64_type.
Register float as num.float.type.

Variant float_comparison : Set := FEq | FLt | FGt | FNotComparable.
Register float_comparison as kernel.ind_f_cmp.
Register float_class as kernel.ind_f_class.

(** Arithmetic, rounded to the nearest. *)
Primitive add := #float64_add.
Primitive sub := #float64_sub.
Primitive mul := #float64_mul.
Primitive div := #float64_div.
Primitive opp := #float64_opp.
Primitive abs := #float64_abs.
Primitive sqrt := #float64_sqrt.

(** Comparisons, for which the two zeros are equal and [nan] equals nothing. *)
Primitive eqb := #float64_eq.
Primitive ltb := #float64_lt.
Primitive leb := #float64_le.
Primitive compare := #float64_compare.

(** The representation. *)
Primitive classify := #float64_classify.
Primitive of_uint63 := #float64_of_uint63.
Primitive normfr_mantissa := #float64_normfr_mantissa.
Primitive frshiftexp := #float64_frshiftexp.
Primitive ldshiftexp := #float64_ldshiftexp.
Primitive next_up := #float64_next_up.
Primitive next_down := #float64_next_down.

(** Literals. *)
Record float_wrapper : Set := wrap_float { float_wrap : float }.
Register wrap_float as num.float.wrap_float.

Definition parser (literal : float) : float := literal.
Definition printer (wrapped : float_wrapper) : float := wrapped.(float_wrap).

Declare Scope float_scope.
Number Notation float parser printer : float_scope.

Module Export PrimFloatNotations.
  Delimit Scope float_scope with float.
  Bind Scope float_scope with float.
  Infix "+" := add : float_scope.
  Infix "-" := sub : float_scope.
  Infix "*" := mul : float_scope.
  Infix "/" := div : float_scope.
  Notation "- x" := (opp x) : float_scope.
  Infix "=?" := eqb (at level 70, no associativity) : float_scope.
  Infix "<?" := ltb (at level 70, no associativity) : float_scope.
  Infix "<=?" := leb (at level 70, no associativity) : float_scope.
  Infix "?=" := compare (at level 70, no associativity) : float_scope.
End PrimFloatNotations.

Definition zero : float := 0.
Definition one : float := 1.
Definition two : float := 2.
Definition neg_zero := Eval lazy in opp 0.
Definition infinity := Eval lazy in div 1 0.
Definition neg_infinity := Eval lazy in div 1 neg_zero.
Definition nan := Eval lazy in div 0 0.
Register infinity as num.float.infinity.
Register neg_infinity as num.float.neg_infinity.
Register nan as num.float.nan.
