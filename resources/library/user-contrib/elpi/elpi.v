(** Turns Coq-Elpi on, and registers the globals that its programs reach as [lib:elpi.name]. *)
From Coq Require Ltac Bool.

Declare ML Module "coq-elpi.elpi".

(** The elaborator reads this as a hole. *)
Definition hole : True := I.

(** Printed where a program has left a global unknown. *)
Variant unknown_gref : Prop := .

Register hole as elpi.hole.
Register unknown_gref as elpi.unknown_gref.
Register False as elpi.False.
Register eq as elpi.eq.
Register eq_refl as elpi.erefl.
Register bool as elpi.bool.
Register true as elpi.true.
Register false as elpi.false.
Register andb as elpi.andb.
Register Bool.reflect as elpi.reflect.
Register Bool.ReflectT as elpi.ReflectT.
Register Bool.ReflectF as elpi.ReflectF.
