(** What every file starts with, unless it is checked with [-noinit]. *)

Require Export Coq.Init.Notations Coq.Init.Logic Coq.Init.Datatypes Coq.Init.Specif.
Require Coq.Init.Byte Coq.Init.Decimal Coq.Init.Hexadecimal Coq.Init.Number Coq.Init.Nat.
Require Export Coq.Init.Peano Coq.Init.Wf Coq.Init.Ltac Coq.Init.Tactics Coq.Init.Tauto.

Declare ML Module "cc_plugin:coq-core.plugins.cc".
Declare ML Module "firstorder_plugin:coq-core.plugins.firstorder".

(** Numerals. A large [nat] stays an application of the conversion function, as its unary form would be huge. *)

Number Notation Number.uint Number.uint_of_uint Number.uint_of_uint : hex_uint_scope.
Number Notation Number.uint Number.uint_of_uint Number.uint_of_uint : dec_uint_scope.
Number Notation Number.int Number.int_of_int Number.int_of_int : hex_int_scope.
Number Notation Number.int Number.int_of_int Number.int_of_int : dec_int_scope.
Number Notation nat Nat.of_num_uint Nat.to_num_hex_uint (abstract after 5001) : hex_nat_scope.
Number Notation nat Nat.of_num_uint Nat.to_num_uint (abstract after 5001) : nat_scope.

Export Byte.ByteSyntaxNotations.

Add Search Blacklist "_subproof" "_subterm" "Private_".
