(** Hexadecimal numerals as lists of digits, the most significant first. Number notations convert from and to these. *)

Require Import Coq.Init.Datatypes Coq.Init.Decimal.

Inductive uint := Nil | D0 (_ : uint) | D1 (_ : uint) | D2 (_ : uint) | D3 (_ : uint) | D4 (_ : uint)
  | D5 (_ : uint) | D6 (_ : uint) | D7 (_ : uint) | D8 (_ : uint) | D9 (_ : uint) | Da (_ : uint)
  | Db (_ : uint) | Dc (_ : uint) | Dd (_ : uint) | De (_ : uint) | Df (_ : uint).
Notation zero := (D0 Nil).

Variant signed_int := Pos (d : uint) | Neg (d : uint).
Notation int := signed_int.

(** An integer part, a fractional part and perhaps an exponent. *)
Variant hexadecimal := Hexadecimal (i : int) (f : uint) | HexadecimalExp (i : int) (f : uint) (e : Decimal.int).

Register uint as num.hexadecimal_uint.type.
Register signed_int as num.hexadecimal_int.type.
Register hexadecimal as num.hexadecimal.type.

Declare Scope hex_uint_scope.
Declare Scope hex_int_scope.
Delimit Scope hex_uint_scope with huint.
Delimit Scope hex_int_scope with hint.
Bind Scope hex_uint_scope with uint.
Bind Scope hex_int_scope with signed_int.

Fixpoint nb_digits (d : uint) : nat :=
  match d with
  | Nil => O
  | D0 d | D1 d | D2 d | D3 d | D4 d | D5 d | D6 d | D7 d | D8 d | D9 d | Da d | Db d | Dc d | Dd d | De d | Df d => S (nb_digits d)
  end.

(** Normal forms have no leading zero, and no negative zero. *)

Fixpoint nzhead (d : uint) : uint := match d with D0 d => nzhead d | _ => d end.

Definition unorm (d : uint) : uint := match nzhead d with Nil => zero | d => d end.

Definition norm (d : int) : int :=
  match d with
  | Pos d => Pos (unorm d)
  | Neg d => match nzhead d with Nil => Pos zero | d => Neg d end
  end.

Definition opp (d : int) : int := match d with Pos d => Neg d | Neg d => Pos d end.
Definition abs (d : int) : uint := match d with Pos d | Neg d => d end.

Fixpoint revapp (d d' : uint) : uint :=
  match d with
  | Nil => d'
  | D0 d => revapp d (D0 d')
  | D1 d => revapp d (D1 d')
  | D2 d => revapp d (D2 d')
  | D3 d => revapp d (D3 d')
  | D4 d => revapp d (D4 d')
  | D5 d => revapp d (D5 d')
  | D6 d => revapp d (D6 d')
  | D7 d => revapp d (D7 d')
  | D8 d => revapp d (D8 d')
  | D9 d => revapp d (D9 d')
  | Da d => revapp d (Da d')
  | Db d => revapp d (Db d')
  | Dc d => revapp d (Dc d')
  | Dd d => revapp d (Dd d')
  | De d => revapp d (De d')
  | Df d => revapp d (Df d')
  end.

Definition rev (d : uint) : uint := revapp d Nil.
Definition app (d d' : uint) : uint := revapp (rev d) d'.

(** Arithmetic on numerals written backwards, where carries go down the list. *)
Module Little.
  Fixpoint succ (d : uint) : uint :=
    match d with
    | Nil => D1 Nil
    | D0 d => D1 d
    | D1 d => D2 d
    | D2 d => D3 d
    | D3 d => D4 d
    | D4 d => D5 d
    | D5 d => D6 d
    | D6 d => D7 d
    | D7 d => D8 d
    | D8 d => D9 d
    | D9 d => Da d
    | Da d => Db d
    | Db d => Dc d
    | Dc d => Dd d
    | Dd d => De d
    | De d => Df d
    | Df d => D0 (succ d)
    end.

  Fixpoint double (d : uint) : uint :=
    match d with
    | Nil => Nil
    | D0 d => D0 (double d)
    | D1 d => D2 (double d)
    | D2 d => D4 (double d)
    | D3 d => D6 (double d)
    | D4 d => D8 (double d)
    | D5 d => Da (double d)
    | D6 d => Dc (double d)
    | D7 d => De (double d)
    | D8 d => D0 (succ_double d)
    | D9 d => D2 (succ_double d)
    | Da d => D4 (succ_double d)
    | Db d => D6 (succ_double d)
    | Dc d => D8 (succ_double d)
    | Dd d => Da (succ_double d)
    | De d => Dc (succ_double d)
    | Df d => De (succ_double d)
    end
  with succ_double (d : uint) : uint :=
    match d with
    | Nil => D1 Nil
    | D0 d => D1 (double d)
    | D1 d => D3 (double d)
    | D2 d => D5 (double d)
    | D3 d => D7 (double d)
    | D4 d => D9 (double d)
    | D5 d => Db (double d)
    | D6 d => Dd (double d)
    | D7 d => Df (double d)
    | D8 d => D1 (succ_double d)
    | D9 d => D3 (succ_double d)
    | Da d => D5 (succ_double d)
    | Db d => D7 (succ_double d)
    | Dc d => D9 (succ_double d)
    | Dd d => Db (succ_double d)
    | De d => Dd (succ_double d)
    | Df d => Df (succ_double d)
    end.
End Little.
