(** Operations on positive binary numbers. Their properties are in [BinPos]. *)

Require Export Coq.Numbers.BinNums.

Notation "p ~ 1" := (xI p) (at level 7, left associativity, format "p '~' '1'") : positive_scope.
Notation "p ~ 0" := (xO p) (at level 7, left associativity, format "p '~' '0'") : positive_scope.
Local Notation "1" := xH.
Local Open Scope positive_scope.

Module Pos.
Definition t := positive.

Fixpoint succ (x : positive) : positive := match x with p~1 => (succ p)~0 | p~0 => p~1 | 1 => 1~0 end.

(** [add_carry x y] is [x + y + 1]. *)
Fixpoint add (x y : positive) {struct x} : positive :=
  match x with
  | p~1 => match y with q~1 => (add_carry p q)~0 | q~0 => (add p q)~1 | 1 => (succ p)~0 end
  | p~0 => match y with q~1 => (add p q)~1 | q~0 => (add p q)~0 | 1 => p~1 end
  | 1 => match y with q~1 => (succ q)~0 | q~0 => q~1 | 1 => 1~0 end
  end
with add_carry (x y : positive) {struct x} : positive :=
  match x with
  | p~1 => match y with q~1 => (add_carry p q)~1 | q~0 => (add_carry p q)~0 | 1 => (succ p)~1 end
  | p~0 => match y with q~1 => (add_carry p q)~0 | q~0 => (add p q)~1 | 1 => (succ p)~0 end
  | 1 => match y with q~1 => (succ q)~1 | q~0 => (succ q)~0 | 1 => 1~1 end
  end.
Infix "+" := add : positive_scope.

Fixpoint mul (x y : positive) : positive := match x with p~1 => y + (mul p y)~0 | p~0 => (mul p y)~0 | 1 => y end.
Infix "*" := mul : positive_scope.

(** [2 * x - 1]. *)
Fixpoint pred_double (x : positive) : positive := match x with p~1 => p~0~1 | p~0 => (pred_double p)~1 | 1 => 1 end.
Definition pred (x : positive) : positive := match x with p~1 => p~0 | p~0 => pred_double p | 1 => 1 end.
Definition pred_N (x : positive) : N := match x with p~1 => Npos p~0 | p~0 => Npos (pred_double p) | 1 => N0 end.

(** Signed subtraction, on which that of [positive], [N] and [Z] rests. *)
Module Signed.
  Definition double (x : Z) : Z := match x with Z0 => Z0 | Zpos p => Zpos p~0 | Zneg p => Zneg p~0 end.
  Definition succ_double (x : Z) : Z :=
    match x with Z0 => Zpos 1 | Zpos p => Zpos p~1 | Zneg p => Zneg (pred_double p) end.
  Definition pred_double (x : Z) : Z :=
    match x with Z0 => Zneg 1 | Zpos p => Zpos (pred_double p) | Zneg p => Zneg p~1 end.

  Fixpoint pos_sub (x y : positive) {struct y} : Z :=
    match x with
    | p~1 => match y with q~1 => double (pos_sub p q) | q~0 => succ_double (pos_sub p q) | 1 => Zpos p~0 end
    | p~0 =>
        match y with q~1 => pred_double (pos_sub p q) | q~0 => double (pos_sub p q) | 1 => Zpos (Pos.pred_double p) end
    | 1 => match y with q~1 => Zneg q~0 | q~0 => Zneg (Pos.pred_double q) | 1 => Z0 end
    end.
End Signed.

(** [1] unless [y < x]. *)
Definition sub (x y : positive) : positive := match Signed.pos_sub x y with Zpos z => z | _ => 1 end.
Infix "-" := sub : positive_scope.

Definition iter {A} (f : A -> A) : A -> positive -> A :=
  fix iter_fix (x : A) (n : positive) : A :=
    match n with
    | n'~1 => f (iter_fix (iter_fix x n') n')
    | n'~0 => iter_fix (iter_fix x n') n'
    | 1 => f x
    end.

Definition pow (x : positive) := iter (mul x) 1.
Infix "^" := pow : positive_scope.

Definition div2 (p : positive) : positive := match p with q~1 | q~0 => q | 1 => 1 end.
Definition div2_up (p : positive) : positive := match p with q~1 => succ q | q~0 => q | 1 => 1 end.
Fixpoint size (p : positive) : positive := match p with q~1 | q~0 => succ (size q) | 1 => 1 end.

Fixpoint testbit (p : positive) (n : N) : bool :=
  match n with
  | N0 => match p with _~0 => false | _ => true end
  | Npos k => match p with q~1 | q~0 => testbit q (pred_N k) | 1 => false end
  end.

(** * Comparison *)

(** [r] is the verdict of the less significant bits, which stands if the others are equal. *)
Fixpoint compare_cont (r : comparison) (x y : positive) {struct y} : comparison :=
  match x with
  | p~1 => match y with q~1 => compare_cont r p q | q~0 => compare_cont Gt p q | 1 => Gt end
  | p~0 => match y with q~1 => compare_cont Lt p q | q~0 => compare_cont r p q | 1 => Gt end
  | 1 => match y with 1 => r | _ => Lt end
  end.

Definition compare := compare_cont Eq.
Infix "?=" := compare (at level 70, no associativity) : positive_scope.

Fixpoint eqb (p q : positive) {struct q} : bool :=
  match p, q with
  | p~1, q~1 | p~0, q~0 => eqb p q
  | 1, 1 => true
  | _, _ => false
  end.

Definition leb (x y : positive) : bool := match x ?= y with Gt => false | _ => true end.
Definition ltb (x y : positive) : bool := match x ?= y with Lt => true | _ => false end.
Definition min (p p' : positive) : positive := match p ?= p' with Gt => p' | _ => p end.
Definition max (p p' : positive) : positive := match p ?= p' with Gt => p | _ => p' end.

Definition lt (x y : positive) := (x ?= y) = Lt.
Definition gt (x y : positive) := (x ?= y) = Gt.
Definition le (x y : positive) := (x ?= y) <> Gt.
Definition ge (x y : positive) := (x ?= y) <> Lt.

(** * Conversions *)

Definition iter_op {A} (op : A -> A -> A) :=
  fix iter (p : positive) (a : A) : A :=
    match p with q~1 => op a (iter q (op a a)) | q~0 => iter q (op a a) | 1 => a end.

Definition to_nat (x : positive) : nat := iter_op plus x (S O).
Arguments to_nat x : simpl never.

Fixpoint of_succ_nat (n : nat) : positive := match n with O => 1 | S x => succ (of_succ_nat x) end.
Fixpoint of_nat (n : nat) : positive := match n with O => 1 | S x => match x with O => 1 | S _ => succ (of_nat x) end end.

Fixpoint of_uint_acc (d : Decimal.uint) (acc : positive) : positive :=
  match d with
  | Decimal.Nil => acc
  | Decimal.D0 l => of_uint_acc l (1~0~1~0 * acc)
  | Decimal.D1 l => of_uint_acc l (1 + 1~0~1~0 * acc)
  | Decimal.D2 l => of_uint_acc l (1~0 + 1~0~1~0 * acc)
  | Decimal.D3 l => of_uint_acc l (1~1 + 1~0~1~0 * acc)
  | Decimal.D4 l => of_uint_acc l (1~0~0 + 1~0~1~0 * acc)
  | Decimal.D5 l => of_uint_acc l (1~0~1 + 1~0~1~0 * acc)
  | Decimal.D6 l => of_uint_acc l (1~1~0 + 1~0~1~0 * acc)
  | Decimal.D7 l => of_uint_acc l (1~1~1 + 1~0~1~0 * acc)
  | Decimal.D8 l => of_uint_acc l (1~0~0~0 + 1~0~1~0 * acc)
  | Decimal.D9 l => of_uint_acc l (1~0~0~1 + 1~0~1~0 * acc)
  end.

Fixpoint of_uint (d : Decimal.uint) : N :=
  match d with
  | Decimal.Nil => N0
  | Decimal.D0 l => of_uint l
  | Decimal.D1 l => Npos (of_uint_acc l 1)
  | Decimal.D2 l => Npos (of_uint_acc l 1~0)
  | Decimal.D3 l => Npos (of_uint_acc l 1~1)
  | Decimal.D4 l => Npos (of_uint_acc l 1~0~0)
  | Decimal.D5 l => Npos (of_uint_acc l 1~0~1)
  | Decimal.D6 l => Npos (of_uint_acc l 1~1~0)
  | Decimal.D7 l => Npos (of_uint_acc l 1~1~1)
  | Decimal.D8 l => Npos (of_uint_acc l 1~0~0~0)
  | Decimal.D9 l => Npos (of_uint_acc l 1~0~0~1)
  end.

Fixpoint of_hex_uint_acc (d : Hexadecimal.uint) (acc : positive) : positive :=
  match d with
  | Hexadecimal.Nil => acc
  | Hexadecimal.D0 l => of_hex_uint_acc l (1~0~0~0~0 * acc)
  | Hexadecimal.D1 l => of_hex_uint_acc l (1 + 1~0~0~0~0 * acc)
  | Hexadecimal.D2 l => of_hex_uint_acc l (1~0 + 1~0~0~0~0 * acc)
  | Hexadecimal.D3 l => of_hex_uint_acc l (1~1 + 1~0~0~0~0 * acc)
  | Hexadecimal.D4 l => of_hex_uint_acc l (1~0~0 + 1~0~0~0~0 * acc)
  | Hexadecimal.D5 l => of_hex_uint_acc l (1~0~1 + 1~0~0~0~0 * acc)
  | Hexadecimal.D6 l => of_hex_uint_acc l (1~1~0 + 1~0~0~0~0 * acc)
  | Hexadecimal.D7 l => of_hex_uint_acc l (1~1~1 + 1~0~0~0~0 * acc)
  | Hexadecimal.D8 l => of_hex_uint_acc l (1~0~0~0 + 1~0~0~0~0 * acc)
  | Hexadecimal.D9 l => of_hex_uint_acc l (1~0~0~1 + 1~0~0~0~0 * acc)
  | Hexadecimal.Da l => of_hex_uint_acc l (1~0~1~0 + 1~0~0~0~0 * acc)
  | Hexadecimal.Db l => of_hex_uint_acc l (1~0~1~1 + 1~0~0~0~0 * acc)
  | Hexadecimal.Dc l => of_hex_uint_acc l (1~1~0~0 + 1~0~0~0~0 * acc)
  | Hexadecimal.Dd l => of_hex_uint_acc l (1~1~0~1 + 1~0~0~0~0 * acc)
  | Hexadecimal.De l => of_hex_uint_acc l (1~1~1~0 + 1~0~0~0~0 * acc)
  | Hexadecimal.Df l => of_hex_uint_acc l (1~1~1~1 + 1~0~0~0~0 * acc)
  end.

Fixpoint of_hex_uint (d : Hexadecimal.uint) : N :=
  match d with
  | Hexadecimal.Nil => N0
  | Hexadecimal.D0 l => of_hex_uint l
  | Hexadecimal.D1 l => Npos (of_hex_uint_acc l 1)
  | Hexadecimal.D2 l => Npos (of_hex_uint_acc l 1~0)
  | Hexadecimal.D3 l => Npos (of_hex_uint_acc l 1~1)
  | Hexadecimal.D4 l => Npos (of_hex_uint_acc l 1~0~0)
  | Hexadecimal.D5 l => Npos (of_hex_uint_acc l 1~0~1)
  | Hexadecimal.D6 l => Npos (of_hex_uint_acc l 1~1~0)
  | Hexadecimal.D7 l => Npos (of_hex_uint_acc l 1~1~1)
  | Hexadecimal.D8 l => Npos (of_hex_uint_acc l 1~0~0~0)
  | Hexadecimal.D9 l => Npos (of_hex_uint_acc l 1~0~0~1)
  | Hexadecimal.Da l => Npos (of_hex_uint_acc l 1~0~1~0)
  | Hexadecimal.Db l => Npos (of_hex_uint_acc l 1~0~1~1)
  | Hexadecimal.Dc l => Npos (of_hex_uint_acc l 1~1~0~0)
  | Hexadecimal.Dd l => Npos (of_hex_uint_acc l 1~1~0~1)
  | Hexadecimal.De l => Npos (of_hex_uint_acc l 1~1~1~0)
  | Hexadecimal.Df l => Npos (of_hex_uint_acc l 1~1~1~1)
  end.

Definition of_num_uint (d : Number.uint) : N :=
  match d with Number.UIntDecimal l => of_uint l | Number.UIntHexadecimal l => of_hex_uint l end.

(** The sign, true when negative, and the digits. *)
Definition sign_and_digits (d : Number.int) : bool * Number.uint :=
  match d with
  | Number.IntDecimal (Decimal.Pos l) => (false, Number.UIntDecimal l)
  | Number.IntDecimal (Decimal.Neg l) => (true, Number.UIntDecimal l)
  | Number.IntHexadecimal (Hexadecimal.Pos l) => (false, Number.UIntHexadecimal l)
  | Number.IntHexadecimal (Hexadecimal.Neg l) => (true, Number.UIntHexadecimal l)
  end.

Definition of_num_int (d : Number.int) : option positive :=
  let (negative, digits) := sign_and_digits d in
  if negative then None else match of_num_uint digits with N0 => None | Npos p => Some p end.

Fixpoint to_little_uint (p : positive) : Decimal.uint :=
  match p with
  | q~1 => Decimal.Little.succ_double (to_little_uint q)
  | q~0 => Decimal.Little.double (to_little_uint q)
  | 1 => Decimal.D1 Decimal.Nil
  end.

Definition to_uint (p : positive) := Decimal.rev (to_little_uint p).
Definition to_num_uint (p : positive) := Number.UIntDecimal (to_uint p).
End Pos.

Number Notation positive Pos.of_num_int Pos.to_num_uint : positive_scope.
