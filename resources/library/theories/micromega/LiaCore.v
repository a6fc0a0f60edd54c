(** [lia] and [nia], for the part of the library that comes before the theory of division. *)

Require Coq.micromega.LiaChecker Coq.micromega.Zify.
Declare ML Module "micromega_plugin:coq-core.plugins.micromega".

Ltac lia := Zify.zify; certify_linear_arithmetic.
Ltac nia := Zify.zify; certify_nonlinear_arithmetic.
