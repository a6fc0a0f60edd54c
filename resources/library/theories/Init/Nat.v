(** Operations on natural numbers. Their properties are in [Coq.Arith.PeanoNat]. *)

Require Import Coq.Init.Notations Coq.Init.Logic Coq.Init.Datatypes.
Require Coq.Init.Decimal Coq.Init.Hexadecimal Coq.Init.Number.
Local Open Scope nat_scope.

(* Numerals are read by the functions at the end of this file, so they are not available yet. *)
Local Notation "0" := O.
Local Notation "1" := (S 0).
Local Notation "2" := (S 1).
Local Notation "3" := (S 2).
Local Notation "4" := (S 3).
Local Notation "5" := (S 4).
Local Notation "6" := (S 5).
Local Notation "7" := (S 6).
Local Notation "8" := (S 7).
Local Notation "9" := (S 8).
Local Notation "10" := (S 9).
Local Notation "11" := (S 10).
Local Notation "12" := (S 11).
Local Notation "13" := (S 12).
Local Notation "14" := (S 13).
Local Notation "15" := (S 14).
Local Notation "16" := (S 15).

Definition t := nat.
Definition zero := 0.
Definition one := 1.
Definition two := 2.
Definition succ := S.
Definition pred (n : nat) : nat := match n with 0 => n | S u => u end.

(** Each operation recurses on the argument that proofs by [simpl] expect. *)

Fixpoint add (n m : nat) : nat := match n with 0 => m | S p => S (add p m) end.
Infix "+" := add : nat_scope.

Fixpoint mul (n m : nat) : nat := match n with 0 => 0 | S p => m + mul p m end.
Infix "*" := mul : nat_scope.

Fixpoint sub (n m : nat) : nat := match n, m with S k, S l => sub k l | _, _ => n end.
Infix "-" := sub : nat_scope.

Fixpoint pow (n m : nat) {struct m} : nat := match m with 0 => 1 | S m => n * pow n m end.
Infix "^" := pow : nat_scope.

Definition double (n : nat) := n + n.
Definition square (n : nat) := n * n.

Register pred as num.nat.pred.
Register add as num.nat.add.
Register mul as num.nat.mul.
Register sub as num.nat.sub.

(** * Comparison *)

Fixpoint eqb (n m : nat) : bool :=
  match n with
  | 0 => match m with 0 => true | S _ => false end
  | S n' => match m with 0 => false | S m' => eqb n' m' end
  end.

Fixpoint leb (n m : nat) : bool :=
  match n with
  | 0 => true
  | S n' => match m with 0 => false | S m' => leb n' m' end
  end.

Definition ltb (n m : nat) := leb (S n) m.

Fixpoint compare (n m : nat) : comparison :=
  match n with
  | 0 => match m with 0 => Eq | S _ => Lt end
  | S n' => match m with 0 => Gt | S m' => compare n' m' end
  end.

Infix "=?" := eqb (at level 70) : nat_scope.
Infix "<=?" := leb (at level 70) : nat_scope.
Infix "<?" := ltb (at level 70) : nat_scope.
Infix "?=" := compare (at level 70) : nat_scope.

Fixpoint max (n m : nat) : nat :=
  match n with
  | 0 => m
  | S n' => match m with 0 => n | S m' => S (max n' m') end
  end.

Fixpoint min (n m : nat) : nat :=
  match n with
  | 0 => 0
  | S n' => match m with 0 => 0 | S m' => S (min n' m') end
  end.

(** * Parity and division *)

Fixpoint even (n : nat) : bool := match n with 0 => true | 1 => false | S (S n') => even n' end.
Definition odd (n : nat) := negb (even n).
Fixpoint div2 (n : nat) : nat := match n with 0 | 1 => 0 | S (S n') => S (div2 n') end.

(** Counts [x] down, for the divisor [S y]: [q] is the quotient so far, and [y - u] the remainder. *)
Fixpoint divmod (x y q u : nat) : nat * nat :=
  match x with
  | 0 => (q, u)
  | S x' => match u with 0 => divmod x' y (S q) y | S u' => divmod x' y q u' end
  end.

Definition div (x y : nat) := match y with 0 => y | S y' => fst (divmod x y' 0 y') end.
Definition modulo (x y : nat) := match y with 0 => x | S y' => y' - snd (divmod x y' 0 y') end.
Infix "/" := div : nat_scope.
Infix "mod" := modulo (at level 40, no associativity) : nat_scope.

Fixpoint gcd (a b : nat) : nat := match a with 0 => b | S a' => gcd (b mod S a') (S a') end.

Definition iter (n : nat) {A} (f : A -> A) (x : A) : A := nat_rect (fun _ => A) x (fun _ => f) n.

(** * Roots and logarithms, rounded down *)

(** Counts [k] down; [p] is the result so far, [r] the steps before it grows, and [q] the length of its stretch. *)
Fixpoint sqrt_iter (k p q r : nat) : nat :=
  match k with
  | 0 => p
  | S k' => match r with 0 => sqrt_iter k' (S p) (S (S q)) (S (S q)) | S r' => sqrt_iter k' p q r' end
  end.
Definition sqrt (n : nat) := sqrt_iter n 0 0 0.

(** Likewise, with [q] the number reached. *)
Fixpoint log2_iter (k p q r : nat) : nat :=
  match k with
  | 0 => p
  | S k' => match r with 0 => log2_iter k' (S p) (S q) q | S r' => log2_iter k' p (S q) r' end
  end.
Definition log2 (n : nat) := log2_iter (pred n) 0 1 0.

(** * Conversion from and to numerals, in constant stack *)

Fixpoint tail_add (n m : nat) : nat := match n with 0 => m | S n => tail_add n (S m) end.
Fixpoint tail_addmul (r n m : nat) : nat := match n with 0 => r | S n => tail_addmul (tail_add m r) n m end.
Definition tail_mul (n m : nat) := tail_addmul 0 n m.

Fixpoint of_uint_acc (d : Decimal.uint) (acc : nat) : nat :=
  match d with
  | Decimal.Nil => acc
  | Decimal.D0 d => of_uint_acc d (tail_mul 10 acc)
  | Decimal.D1 d => of_uint_acc d (tail_add 1 (tail_mul 10 acc))
  | Decimal.D2 d => of_uint_acc d (tail_add 2 (tail_mul 10 acc))
  | Decimal.D3 d => of_uint_acc d (tail_add 3 (tail_mul 10 acc))
  | Decimal.D4 d => of_uint_acc d (tail_add 4 (tail_mul 10 acc))
  | Decimal.D5 d => of_uint_acc d (tail_add 5 (tail_mul 10 acc))
  | Decimal.D6 d => of_uint_acc d (tail_add 6 (tail_mul 10 acc))
  | Decimal.D7 d => of_uint_acc d (tail_add 7 (tail_mul 10 acc))
  | Decimal.D8 d => of_uint_acc d (tail_add 8 (tail_mul 10 acc))
  | Decimal.D9 d => of_uint_acc d (tail_add 9 (tail_mul 10 acc))
  end.

Fixpoint of_hex_uint_acc (d : Hexadecimal.uint) (acc : nat) : nat :=
  match d with
  | Hexadecimal.Nil => acc
  | Hexadecimal.D0 d => of_hex_uint_acc d (tail_mul 16 acc)
  | Hexadecimal.D1 d => of_hex_uint_acc d (tail_add 1 (tail_mul 16 acc))
  | Hexadecimal.D2 d => of_hex_uint_acc d (tail_add 2 (tail_mul 16 acc))
  | Hexadecimal.D3 d => of_hex_uint_acc d (tail_add 3 (tail_mul 16 acc))
  | Hexadecimal.D4 d => of_hex_uint_acc d (tail_add 4 (tail_mul 16 acc))
  | Hexadecimal.D5 d => of_hex_uint_acc d (tail_add 5 (tail_mul 16 acc))
  | Hexadecimal.D6 d => of_hex_uint_acc d (tail_add 6 (tail_mul 16 acc))
  | Hexadecimal.D7 d => of_hex_uint_acc d (tail_add 7 (tail_mul 16 acc))
  | Hexadecimal.D8 d => of_hex_uint_acc d (tail_add 8 (tail_mul 16 acc))
  | Hexadecimal.D9 d => of_hex_uint_acc d (tail_add 9 (tail_mul 16 acc))
  | Hexadecimal.Da d => of_hex_uint_acc d (tail_add 10 (tail_mul 16 acc))
  | Hexadecimal.Db d => of_hex_uint_acc d (tail_add 11 (tail_mul 16 acc))
  | Hexadecimal.Dc d => of_hex_uint_acc d (tail_add 12 (tail_mul 16 acc))
  | Hexadecimal.Dd d => of_hex_uint_acc d (tail_add 13 (tail_mul 16 acc))
  | Hexadecimal.De d => of_hex_uint_acc d (tail_add 14 (tail_mul 16 acc))
  | Hexadecimal.Df d => of_hex_uint_acc d (tail_add 15 (tail_mul 16 acc))
  end.

Definition of_uint (d : Decimal.uint) := of_uint_acc d 0.
Definition of_hex_uint (d : Hexadecimal.uint) := of_hex_uint_acc d 0.
Definition of_num_uint (d : Number.uint) :=
  match d with Number.UIntDecimal d => of_uint d | Number.UIntHexadecimal d => of_hex_uint d end.

Fixpoint to_little_uint (n : nat) (acc : Decimal.uint) :=
  match n with 0 => acc | S n => to_little_uint n (Decimal.Little.succ acc) end.
Fixpoint to_little_hex_uint (n : nat) (acc : Hexadecimal.uint) :=
  match n with 0 => acc | S n => to_little_hex_uint n (Hexadecimal.Little.succ acc) end.

Definition to_uint (n : nat) := Decimal.rev (to_little_uint n Decimal.zero).
Definition to_hex_uint (n : nat) := Hexadecimal.rev (to_little_hex_uint n Hexadecimal.zero).
Definition to_num_uint (n : nat) := Number.UIntDecimal (to_uint n).
Definition to_num_hex_uint (n : nat) := Number.UIntHexadecimal (to_hex_uint n).
