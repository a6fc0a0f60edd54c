(** Strings as lists of characters, written ["text"%string]. *)

Require Import Coq.Bool.Bool Coq.Strings.Ascii.
Require Coq.Lists.List Coq.Arith.Arith_base.

Inductive string : Set := EmptyString : string | String : ascii -> string -> string.

Declare Scope string_scope.
Delimit Scope string_scope with string.
Bind Scope string_scope with string.
Local Open Scope string_scope.

Register string as core.string.type.
Register EmptyString as core.string.empty.
Register String as core.string.string.

(** * Equality and order *)

Fixpoint eqb (s1 s2 : string) : bool :=
  match s1 with
  | EmptyString => match s2 with EmptyString => true | String _ _ => false end
  | String c1 s1' =>
      match s2 with EmptyString => false | String c2 s2' => if Ascii.eqb c1 c2 then eqb s1' s2' else false end
  end.

Infix "=?" := eqb (at level 70) : string_scope.

Lemma eqb_eq n m : (n =? m) = true <-> n = m.
Proof.
  revert m; induction n as [| a n IH]; intros [| b m]; simpl; try (split; congruence).
  destruct (Ascii.eqb_spec a b), (IH m) as [there back]; split; try congruence.
  - intro rest. f_equal; auto.
  - intros [= _ rest]. auto.
Qed.

Definition eqb_spec s1 s2 : reflect (s1 = s2) (s1 =? s2) := iff_reflect _ _ (iff_sym (eqb_eq s1 s2)).
Definition string_dec (s1 s2 : string) : {s1 = s2} + {s1 <> s2} := reflect_dec _ _ (eqb_spec s1 s2).

Lemma eqb_refl x : (x =? x) = true. Proof. apply eqb_eq. reflexivity. Qed.
Lemma eqb_neq x y : (x =? y) = false <-> x <> y. Proof. destruct (eqb_spec x y); split; congruence. Qed.
Lemma eqb_sym x y : (x =? y) = (y =? x). Proof. destruct (eqb_spec x y), (eqb_spec y x); congruence. Qed.

Fixpoint compare (s1 s2 : string) : comparison :=
  match s1, s2 with
  | EmptyString, EmptyString => Eq
  | EmptyString, _ => Lt
  | _, EmptyString => Gt
  | String c1 s1', String c2 s2' => match Ascii.compare c1 c2 with Eq => compare s1' s2' | verdict => verdict end
  end.

Definition ltb (s1 s2 : string) : bool := match compare s1 s2 with Lt => true | _ => false end.
Definition leb (s1 s2 : string) : bool := match compare s1 s2 with Gt => false | _ => true end.

Infix "?=" := compare (at level 70) : string_scope.
Infix "<?" := ltb (at level 70) : string_scope.
Infix "<=?" := leb (at level 70) : string_scope.

(** * Operations *)

Fixpoint append (s1 s2 : string) : string :=
  match s1 with EmptyString => s2 | String c s1' => String c (append s1' s2) end.

Infix "++" := append (at level 60, right associativity) : string_scope.

Fixpoint length (s : string) : nat := match s with EmptyString => 0 | String _ s' => S (length s') end.

Fixpoint get (n : nat) (s : string) {struct s} : option ascii :=
  match s with EmptyString => None | String c s' => match n with 0 => Some c | S n' => get n' s' end end.

(** At most [m] characters, from position [n] on. *)
Fixpoint substring (n m : nat) (s : string) {struct s} : string :=
  match n, m, s with
  | 0, 0, _ => EmptyString
  | _, _, EmptyString => s
  | 0, S m', String c s' => String c (substring 0 m' s')
  | S n', _, String _ s' => substring n' m s'
  end.

Fixpoint concat (sep : string) (ls : list string) : string :=
  match ls with nil => EmptyString | cons x xs => match xs with nil => x | _ => x ++ sep ++ concat sep xs end end.

Fixpoint prefix (s1 s2 : string) {struct s2} : bool :=
  match s1, s2 with
  | EmptyString, _ => true
  | String a s1', String b s2' => if ascii_dec a b then prefix s1' s2' else false
  | _, _ => false
  end.

(** * Conversions *)

Fixpoint string_of_list_ascii (s : list ascii) : string :=
  match s with nil => EmptyString | cons c rest => String c (string_of_list_ascii rest) end.

Fixpoint list_ascii_of_string (s : string) : list ascii :=
  match s with EmptyString => nil | String c rest => cons c (list_ascii_of_string rest) end.

Definition string_of_list_byte (s : list Byte.byte) : string := string_of_list_ascii (List.map ascii_of_byte s).
Definition list_byte_of_string (s : string) : list Byte.byte := List.map byte_of_ascii (list_ascii_of_string s).

Module Export StringSyntax.
  String Notation string string_of_list_byte list_byte_of_string : string_scope.
End StringSyntax.
