(** Characters of eight bits, written ["a"%char]. *)

Require Import Coq.Bool.Bool Coq.PArith.BinPos Coq.NArith.BinNat.

(** The least significant bit comes first. *)
Inductive ascii : Set := Ascii (_ _ _ _ _ _ _ _ : bool).

Declare Scope char_scope.
Delimit Scope char_scope with char.
Bind Scope char_scope with ascii.

Register ascii as core.ascii.type.
Register Ascii as core.ascii.ascii.

Definition zero := Ascii false false false false false false false false.
Definition one := Ascii true false false false false false false false.

Definition shift (c : bool) (a : ascii) : ascii := let (b0, b1, b2, b3, b4, b5, b6, _) := a in Ascii c b0 b1 b2 b3 b4 b5 b6.

(** * Equality *)

Local Open Scope lazy_bool_scope.

Definition eqb (a b : ascii) : bool :=
  let (a0, a1, a2, a3, a4, a5, a6, a7) := a in
  let (b0, b1, b2, b3, b4, b5, b6, b7) := b in
  eqb a0 b0 &&& eqb a1 b1 &&& eqb a2 b2 &&& eqb a3 b3 &&& eqb a4 b4 &&& eqb a5 b5 &&& eqb a6 b6 &&& eqb a7 b7.

Infix "=?" := eqb (at level 70) : char_scope.

Lemma eqb_refl x : (x =? x)%char = true.
Proof. destruct x. simpl. rewrite !eqb_reflx. reflexivity. Qed.

Lemma eqb_eq n m : (n =? m)%char = true <-> n = m.
Proof.
  split; [| intros ->; apply eqb_refl]. destruct n, m. simpl.
  repeat match goal with |- context [Bool.eqb ?a ?b] => destruct (eqb_spec a b) as [-> | _]; [| discriminate] end.
  reflexivity.
Qed.

Definition eqb_spec (a b : ascii) : reflect (a = b) (a =? b)%char := iff_reflect _ _ (iff_sym (eqb_eq a b)).
Definition ascii_dec (a b : ascii) : {a = b} + {a <> b} := reflect_dec _ _ (eqb_spec a b).

Lemma eqb_neq x y : (x =? y)%char = false <-> x <> y.
Proof. destruct (eqb_spec x y); split; congruence. Qed.

Lemma eqb_sym x y : (x =? y)%char = (y =? x)%char.
Proof. destruct (eqb_spec x y), (eqb_spec y x); congruence. Qed.

(** * Conversions *)

Fixpoint low_bits (count : nat) (p : positive) : ascii :=
  match count with
  | O => zero
  | S less => match p with xI q => shift true (low_bits less q) | xO q => shift false (low_bits less q) | xH => one end
  end.

Definition ascii_of_pos : positive -> ascii := low_bits 8.
Definition ascii_of_N (n : N) : ascii := match n with N0 => zero | Npos p => ascii_of_pos p end.
Definition ascii_of_nat (a : nat) : ascii := ascii_of_N (N.of_nat a).

Definition N_of_ascii (a : ascii) : N :=
  let push (b : bool) (n : N) := if b then N.succ_double n else N.double n in
  let (b0, b1, b2, b3, b4, b5, b6, b7) := a in
  push b0 (push b1 (push b2 (push b3 (push b4 (push b5 (push b6 (push b7 N0))))))).

Definition nat_of_ascii (a : ascii) : nat := N.to_nat (N_of_ascii a).

Lemma ascii_N_embedding (a : ascii) : ascii_of_N (N_of_ascii a) = a.
Proof. destruct a as [[] [] [] [] [] [] [] []]; exact eq_refl. Qed.

Lemma ascii_nat_embedding (a : ascii) : ascii_of_nat (nat_of_ascii a) = a.
Proof. unfold ascii_of_nat, nat_of_ascii. rewrite N.of_nat_to_nat. apply ascii_N_embedding. Qed.

Definition compare (a b : ascii) : comparison := N.compare (N_of_ascii a) (N_of_ascii b).
Definition ltb (a b : ascii) : bool := match compare a b with Lt => true | _ => false end.
Definition leb (a b : ascii) : bool := match compare a b with Gt => false | _ => true end.

Infix "?=" := compare (at level 70) : char_scope.
Infix "<?" := ltb (at level 70) : char_scope.
Infix "<=?" := leb (at level 70) : char_scope.

Definition ascii_of_byte (b : Byte.byte) : ascii :=
  let '(b0, (b1, (b2, (b3, (b4, (b5, (b6, b7))))))) := Byte.to_bits b in Ascii b0 b1 b2 b3 b4 b5 b6 b7.

Definition byte_of_ascii (a : ascii) : Byte.byte :=
  let (b0, b1, b2, b3, b4, b5, b6, b7) := a in Byte.of_bits (b0, (b1, (b2, (b3, (b4, (b5, (b6, b7))))))).

Module Export AsciiSyntax.
  String Notation ascii ascii_of_byte byte_of_ascii : char_scope.
End AsciiSyntax.
