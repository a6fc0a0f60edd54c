(** [lia] decides linear arithmetic on [Z], [nat], [N] and [positive]; [nia] also tries products of the hypotheses. *)

Require Export Coq.micromega.LiaCore.

(** So that the qualified names [Lia.lia] and [Lia.nia] exist. *)
Ltac lia := LiaCore.lia.
Ltac nia := LiaCore.nia.
