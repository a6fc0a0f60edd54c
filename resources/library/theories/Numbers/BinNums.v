(** Binary numbers. A [positive] is its bits from the least significant on, ending with the leading one. *)

Inductive positive : Set := xI : positive -> positive | xO : positive -> positive | xH : positive.

Declare Scope positive_scope.
Delimit Scope positive_scope with positive.
Bind Scope positive_scope with positive.
Arguments xI _%positive.
Arguments xO _%positive.

Inductive N : Set := N0 : N | Npos : positive -> N.

Declare Scope N_scope.
Delimit Scope N_scope with N.
Bind Scope N_scope with N.

Inductive Z : Set := Z0 : Z | Zpos : positive -> Z | Zneg : positive -> Z.

Declare Scope Z_scope.
Delimit Scope Z_scope with Z.
Bind Scope Z_scope with Z.

Register positive as num.pos.type.
Register xI as num.pos.xI.
Register xO as num.pos.xO.
Register xH as num.pos.xH.
Register N as num.N.type.
Register N0 as num.N.N0.
Register Npos as num.N.Npos.
Register Z as num.Z.type.
Register Z0 as num.Z.Z0.
Register Zpos as num.Z.Zpos.
Register Zneg as num.Z.Zneg.
