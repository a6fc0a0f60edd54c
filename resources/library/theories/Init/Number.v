(** Numerals in either base. *)

Require Coq.Init.Decimal Coq.Init.Hexadecimal.

Variant uint := UIntDecimal (u : Decimal.uint) | UIntHexadecimal (u : Hexadecimal.uint).
Variant signed_int := IntDecimal (i : Decimal.int) | IntHexadecimal (i : Hexadecimal.int).
Notation int := signed_int.
Variant number := Decimal (d : Decimal.decimal) | Hexadecimal (h : Hexadecimal.hexadecimal).

Register uint as num.num_uint.type.
Register signed_int as num.num_int.type.
Register number as num.number.type.

Definition uint_of_uint (i : uint) := i.
Definition int_of_int (i : int) := i.
