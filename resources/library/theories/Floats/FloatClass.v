(** The kinds of floating-point numbers. The prefix is the sign. *)

Variant float_class : Set := PNormal | NNormal | PSubn | NSubn | PZero | NZero | PInf | NInf | NaN.
