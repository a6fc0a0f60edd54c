(** Classical logic. *)

Require Export Coq.Logic.Classical_Prop Coq.Logic.Classical_Pred_Type.
