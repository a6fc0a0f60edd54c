(** Operations on binary integers. Their properties are in [BinInt]. *)

Require Export Coq.Numbers.BinNums.
Require Import Coq.PArith.BinPos Coq.NArith.BinNat.
Local Open Scope Z_scope.

Module Z.
Definition t := Z.
Notation pos := Zpos.
Notation neg := Zneg.

Include Pos.Signed.

Definition opp (x : Z) : Z := match x with Z0 => Z0 | pos p => neg p | neg p => pos p end.

Definition add (x y : Z) : Z :=
  match x with
  | Z0 => y
  | pos x' => match y with Z0 => x | pos y' => pos (x' + y') | neg y' => pos_sub x' y' end
  | neg x' => match y with Z0 => x | pos y' => pos_sub y' x' | neg y' => neg (x' + y') end
  end.

Definition mul (x y : Z) : Z :=
  match x with
  | Z0 => Z0
  | pos x' => match y with Z0 => Z0 | pos y' => pos (x' * y') | neg y' => neg (x' * y') end
  | neg x' => match y with Z0 => Z0 | pos y' => neg (x' * y') | neg y' => pos (x' * y') end
  end.

Definition succ (x : Z) : Z := add x (pos 1).
Definition pred (x : Z) : Z := add x (neg 1).
Definition sub (m n : Z) : Z := add m (opp n).

Definition pow_pos (z : Z) := Pos.iter (mul z) (pos 1).
Definition pow (x y : Z) : Z := match y with Z0 => pos 1 | pos p => pow_pos x p | neg _ => Z0 end.

Definition abs (z : Z) : Z := match z with Z0 => Z0 | pos p | neg p => pos p end.
Definition sgn (z : Z) : Z := match z with Z0 => Z0 | pos _ => pos 1 | neg _ => neg 1 end.

(** * Comparison *)

Definition compare (x y : Z) : comparison :=
  match x with
  | Z0 => match y with Z0 => Eq | pos _ => Lt | neg _ => Gt end
  | pos x' => match y with pos y' => (x' ?= y')%positive | _ => Gt end
  | neg x' => match y with neg y' => CompOpp (x' ?= y')%positive | _ => Lt end
  end.

Definition eqb (x y : Z) : bool :=
  match x, y with Z0, Z0 => true | pos p, pos q | neg p, neg q => Pos.eqb p q | _, _ => false end.

Notation "- x" := (opp x) : Z_scope.
Infix "+" := add : Z_scope.
Infix "-" := sub : Z_scope.
Infix "*" := mul : Z_scope.
Infix "?=" := compare (at level 70, no associativity) : Z_scope.

Definition geb (x y : Z) : bool := match x ?= y with Lt => false | _ => true end.
Definition gtb (x y : Z) : bool := match x ?= y with Gt => true | _ => false end.
Definition max (n m : Z) : Z := match n ?= m with Lt => m | _ => n end.
Definition leb (x y : Z) : bool := match x ?= y with Gt => false | _ => true end.
Definition ltb (x y : Z) : bool := match x ?= y with Lt => true | _ => false end.
Definition min (n m : Z) : Z := match n ?= m with Gt => m | _ => n end.

Definition eq := @Logic.eq Z.
Definition lt (x y : Z) := (x ?= y) = Lt.
Definition gt (x y : Z) := (x ?= y) = Gt.
Definition le (x y : Z) := (x ?= y) <> Gt.
Definition ge (x y : Z) := (x ?= y) <> Lt.

(** * Conversions *)

Definition of_nat (n : nat) : Z := match n with O => Z0 | S k => pos (Pos.of_succ_nat k) end.
Definition of_N (n : N) : Z := match n with N0 => Z0 | Npos p => pos p end.
Definition to_nat (z : Z) : nat := match z with pos p => Pos.to_nat p | _ => O end.
Definition to_N (z : Z) : N := match z with pos p => Npos p | _ => N0 end.
Definition to_pos (z : Z) : positive := match z with pos p => p | _ => xH end.
Definition abs_nat (z : Z) : nat := match z with Z0 => O | pos p | neg p => Pos.to_nat p end.
Definition abs_N (z : Z) : N := match z with Z0 => N0 | pos p | neg p => Npos p end.

Definition iter (n : Z) {A} (f : A -> A) (x : A) : A := match n with pos p => Pos.iter f x p | _ => x end.

Definition of_num_int (d : Number.int) : Z :=
  let (negative, digits) := Pos.sign_and_digits d in
  let size := of_N (Pos.of_num_uint digits) in
  if negative then opp size else size.

Definition to_num_int (z : Z) : Number.int :=
  Number.IntDecimal (match z with neg p => Decimal.Neg (Pos.to_uint p) | _ => Decimal.Pos (N.to_uint (to_N z)) end).

(** * Division *)

(** Rounds towards zero, so the remainder has the sign of [a]. *)
Definition quotrem (a b : Z) : Z * Z :=
  let (q, r) := N.div_eucl (abs_N a) (abs_N b) in (sgn a * sgn b * of_N q, sgn a * of_N r).

Definition quot (a b : Z) : Z := fst (quotrem a b).
Definition rem (a b : Z) : Z := snd (quotrem a b).

(** Rounds down, so the remainder has the sign of [b]. *)
Definition div_eucl (a b : Z) : Z * Z :=
  match a with
  | Z0 => (Z0, Z0)
  | _ => let (q, r) := quotrem a b in match sgn r * sgn b with neg _ => (pred q, r + b) | _ => (q, r) end
  end.

Definition div (a b : Z) : Z := let (q, _) := div_eucl a b in q.
Definition modulo (a b : Z) : Z := let (_, r) := div_eucl a b in r.
Definition divide (x y : Z) := exists z, y = z * x.

(** * Bits, in two's complement *)

Definition even (z : Z) : bool := match z with Z0 | pos _~0 | neg _~0 => true | _ => false end.
Definition odd (z : Z) : bool := match z with Z0 | pos _~0 | neg _~0 => false | _ => true end.

Definition div2 (z : Z) : Z :=
  match z with Z0 | pos xH => Z0 | pos p => pos (Pos.div2 p) | neg p => neg (Pos.div2_up p) end.

Definition shiftl (a n : Z) : Z :=
  match n with Z0 => a | pos p => Pos.iter (mul (pos 2)) a p | neg p => Pos.iter div2 a p end.
Definition shiftr (a n : Z) : Z := shiftl a (opp n).

Definition testbit (a n : Z) : bool := match n with neg _ => false | _ => odd (shiftr a n) end.
Definition lnot (a : Z) : Z := pred (opp a).
Definition ones (n : Z) : Z := pred (shiftl (pos 1) n).

(** Combines [a] and [b] bit by bit, until [fuel] runs out and only their signs are left. *)
Fixpoint bitwise (op : bool -> bool -> bool) (fuel : positive) (a b : Z) : Z :=
  let rest :=
    match fuel with
    | xI less | xO less => bitwise op less (div2 a) (div2 b)
    | xH => if op (ltb a Z0) (ltb b Z0) then neg 1 else Z0
    end in
  if op (odd a) (odd b) then succ_double rest else double rest.

Local Notation on_bits op a b := (bitwise op (to_pos (abs a + abs b)) a b).
Definition land (a b : Z) : Z := on_bits andb a b.
Definition lor (a b : Z) : Z := on_bits orb a b.
Definition lxor (a b : Z) : Z := on_bits xorb a b.

Definition setbit (a n : Z) : Z := lor a (shiftl (pos 1) n).
End Z.

Number Notation Z Z.of_num_int Z.to_num_int : Z_scope.
