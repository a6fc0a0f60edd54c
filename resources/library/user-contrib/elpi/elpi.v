(** Turns Coq-Elpi on, and registers the globals that programs reach as [lib:elpi.name]. *)
From Coq Require Ltac Bool PrimInt63 PrimFloat.

Declare ML Module "coq-elpi.elpi".

(** The elaborator reads this as a hole. *)
Definition hole : True := I.

(** Printed where a program has left a global unknown. *)
Variant unknown_gref : Prop := .

(** In the return clause of a match that is to be elaborated, it leaves the type of the scrutinee open. *)
Variant unknown_inductive : Prop := unknown_constructor.

Register hole as elpi.hole.
Register unknown_inductive as elpi.unknown_inductive.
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
Register PrimInt63.int as elpi.uint63.
Register PrimFloat.float as elpi.float64.
