(** Equality on [nat] is decidable. *)

Require Import Coq.Arith.PeanoNat Coq.Logic.Decidable.
Require Coq.Logic.Eqdep_dec.

Notation eq_nat_dec := Nat.eq_dec (only parsing).

Definition O_or_S (n : nat) : {m : nat | S m = n} + {0 = n} :=
  match n with 0 => inright eq_refl | S m => inleft (exist _ m eq_refl) end.

Definition dec_eq_nat (n m : nat) : decidable (n = m) := Nat.eq_decidable n m.
Definition UIP_nat := Eqdep_dec.UIP_dec Nat.eq_dec.

#[global] Hint Resolve O_or_S Nat.eq_dec : arith.
