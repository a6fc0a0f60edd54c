(** Decision procedures for the order on [Z], and induction from zero upwards. *)

Require Import Coq.ZArith.BinInt Coq.micromega.LiaCore.
Local Open Scope Z_scope.

Definition Z_lt_dec (x y : Z) : {x < y} + {~ x < y}.
Proof. unfold Z.lt. destruct (x ?= y); [right | left | right]; congruence. Defined.

Definition Z_le_dec (x y : Z) : {x <= y} + {~ x <= y}.
Proof. unfold Z.le. destruct (x ?= y); [left | left | right]; congruence. Defined.

Definition Z_gt_dec (x y : Z) : {x > y} + {~ x > y}.
Proof. destruct (Z_lt_dec y x); [left | right]; lia. Defined.

Definition Z_ge_dec (x y : Z) : {x >= y} + {~ x >= y}.
Proof. destruct (Z_le_dec y x); [left | right]; lia. Defined.

Definition Z_lt_ge_dec (x y : Z) : {x < y} + {x >= y}.
Proof. destruct (Z_lt_dec x y); [left | right]; lia. Defined.

Definition Z_lt_le_dec (x y : Z) : {x < y} + {y <= x}.
Proof. destruct (Z_lt_dec x y); [left | right]; lia. Defined.

Definition Z_le_gt_dec (x y : Z) : {x <= y} + {x > y}.
Proof. destruct (Z_le_dec x y); [left | right]; lia. Defined.

Definition Z_gt_le_dec (x y : Z) : {x > y} + {x <= y}.
Proof. destruct (Z_lt_dec y x); [left | right]; lia. Defined.

Definition Z_ge_lt_dec (x y : Z) : {x >= y} + {x < y}.
Proof. destruct (Z_le_dec y x); [left | right]; lia. Defined.

Lemma natlike_ind (P : Z -> Prop) :
  P 0 -> (forall x : Z, 0 <= x -> P x -> P (Z.succ x)) -> forall x : Z, 0 <= x -> P x.
Proof. apply Z.nonneg_ind. Qed.
