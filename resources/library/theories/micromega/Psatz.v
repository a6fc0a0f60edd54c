(** Arithmetic on the integers. The bundled library has no rational or real numbers. *)

Require Export Coq.micromega.Lia.
