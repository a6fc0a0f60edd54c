(** Operations on binary natural numbers. Their properties are in [BinNat]. *)

Require Export Coq.Numbers.BinNums.
Require Import Coq.PArith.BinPos.
Local Open Scope N_scope.

Module N.
Definition t := N.
Notation pos := Npos.

Definition succ (n : N) : N := match n with N0 => pos 1 | pos p => pos (Pos.succ p) end.
Definition pred (n : N) : N := match n with N0 => N0 | pos p => Pos.pred_N p end.
Definition double (n : N) : N := match n with N0 => N0 | pos p => pos p~0 end.
Definition succ_double (x : N) : N := match x with N0 => pos 1 | pos p => pos p~1 end.
Definition div2 (n : N) : N := match n with pos p~1 | pos p~0 => pos p | _ => N0 end.
Definition even (n : N) : bool := match n with N0 | pos _~0 => true | _ => false end.
Definition odd (n : N) : bool := negb (even n).
Definition testbit (a n : N) : bool := match a with N0 => false | pos p => Pos.testbit p n end.

Definition add (n m : N) : N :=
  match n with N0 => m | pos p => match m with N0 => n | pos q => pos (p + q) end end.

Definition sub (n m : N) : N :=
  match n with
  | N0 => N0
  | pos p => match m with N0 => n | pos q => match Pos.Signed.pos_sub p q with Zpos r => pos r | _ => N0 end end
  end.

Definition mul (n m : N) : N :=
  match n with N0 => N0 | pos p => match m with N0 => N0 | pos q => pos (p * q) end end.

Definition pow (n p : N) : N :=
  match p with N0 => pos 1 | pos e => match n with N0 => N0 | pos q => pos (q ^ e) end end.

Definition iter (n : N) {A} (f : A -> A) (x : A) : A := match n with N0 => x | pos p => Pos.iter f x p end.

Definition compare (n m : N) : comparison :=
  match n with
  | N0 => match m with N0 => Eq | pos _ => Lt end
  | pos p => match m with N0 => Gt | pos q => (p ?= q)%positive end
  end.

Definition eqb (n m : N) : bool :=
  match n, m with N0, N0 => true | pos p, pos q => Pos.eqb p q | _, _ => false end.

Infix "+" := add : N_scope.
Infix "-" := sub : N_scope.
Infix "*" := mul : N_scope.
Infix "?=" := compare (at level 70, no associativity) : N_scope.

Definition max (n m : N) : N := match n ?= m with Gt => n | _ => m end.
Definition leb (x y : N) : bool := match x ?= y with Gt => false | _ => true end.
Definition ltb (x y : N) : bool := match x ?= y with Lt => true | _ => false end.
Definition min (n m : N) : N := match n ?= m with Gt => m | _ => n end.

Definition eq := @Logic.eq N.
Definition lt (x y : N) := (x ?= y) = Lt.
Definition gt (x y : N) := (x ?= y) = Gt.
Definition le (x y : N) := (x ?= y) <> Gt.
Definition ge (x y : N) := (x ?= y) <> Lt.

(** One step of long division by [b]: [r] is the remainder so far, with the next bit brought down. *)
Definition division_step (b q r : N) : N * N := if leb b r then (succ_double q, r - b) else (double q, r).

Fixpoint pos_div_eucl (a : positive) (b : N) : N * N :=
  match a with
  | (p~1)%positive => let (q, r) := pos_div_eucl p b in division_step b q (succ_double r)
  | (p~0)%positive => let (q, r) := pos_div_eucl p b in division_step b q (double r)
  | xH => division_step b N0 (pos 1)
  end.

Definition div_eucl (a b : N) : N * N :=
  match a with N0 => (N0, N0) | pos p => match b with N0 => (N0, a) | pos _ => pos_div_eucl p b end end.
Definition div (a b : N) : N := fst (div_eucl a b).
Definition modulo (a b : N) : N := snd (div_eucl a b).

Definition to_nat (a : N) : nat := match a with N0 => O | pos p => Pos.to_nat p end.
Definition of_nat (n : nat) : N := match n with O => N0 | S k => pos (Pos.of_succ_nat k) end.

Definition of_num_uint (d : Number.uint) : N := Pos.of_num_uint d.
Definition to_uint (n : N) : Decimal.uint := match n with N0 => Decimal.zero | pos p => Pos.to_uint p end.
Definition to_num_uint (n : N) := Number.UIntDecimal (to_uint n).
End N.

Number Notation N N.of_num_uint N.to_num_uint : N_scope.
