(** What [Function] needs for a recursion that follows a measure. *)

Require Export Coq.funind.FunInd.
Require Wf_nat.

Register Wf_nat.well_founded_ltof as num.nat.well_founded_ltof.
