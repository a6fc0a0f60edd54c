(** Normal forms of polynomial expressions in a commutative ring or semiring. [ring] and [lia] both compute with them. *)

Require Import Coq.PArith.BinPos Coq.Arith.PeanoNat.
Local Open Scope list_scope.

(** A carrier [R], with coefficients on which one can compute. In a semiring, [opp] is the identity and [minus_one] is 1. *)
Record structure (R : Type) := {
  zero : R;
  one : R;
  add : R -> R -> R;
  mul : R -> R -> R;
  sub : R -> R -> R;
  opp : R -> R;
  coefficient : Type;
  c_zero : coefficient;
  c_one : coefficient;
  minus_one : coefficient;
  c_add : coefficient -> coefficient -> coefficient;
  c_mul : coefficient -> coefficient -> coefficient;
  c_eqb : coefficient -> coefficient -> bool;
  embed : coefficient -> R;
  add_zero : forall x, add zero x = x;
  add_comm : forall x y, add x y = add y x;
  add_assoc : forall x y z, add x (add y z) = add (add x y) z;
  mul_zero : forall x, mul zero x = zero;
  mul_one : forall x, mul one x = x;
  mul_comm : forall x y, mul x y = mul y x;
  mul_assoc : forall x y z, mul x (mul y z) = mul (mul x y) z;
  distributes : forall x y z, mul (add x y) z = add (mul x z) (mul y z);
  sub_is : forall x y, sub x y = add x (opp y);
  opp_is : forall x, opp x = mul (embed minus_one) x;
  embed_zero : embed c_zero = zero;
  embed_one : embed c_one = one;
  embed_add : forall a b, embed (c_add a b) = add (embed a) (embed b);
  embed_mul : forall a b, embed (c_mul a b) = mul (embed a) (embed b);
  embed_eqb : forall a b, c_eqb a b = true -> embed a = embed b
}.

Inductive expression (C : Type) :=
| Constant (c : C)
| Unknown (index : nat)
| Add (a b : expression C)
| Sub (a b : expression C)
| Mul (a b : expression C)
| Opp (a : expression C)
| Power (a : expression C) (exponent : positive).

Fixpoint nth {A} (default : A) (n : nat) (items : list A) {struct items} : A :=
  match items, n with
  | nil, _ => default
  | item :: _, O => item
  | _ :: rest, S m => nth default m rest
  end.

(** A monomial lists its unknowns in increasing order. Products preserve this order on monomials, in which 1 is last. *)
Fixpoint compare_monomials (m n : list nat) : comparison :=
  match m, n with
  | nil, nil => Eq
  | nil, _ => Gt
  | _, nil => Lt
  | x :: m', y :: n' => match Nat.compare x y with Eq => compare_monomials m' n' | verdict => verdict end
  end.

Lemma same_monomial m : forall n, compare_monomials m n = Eq -> m = n.
Proof.
  induction m as [|x m IH]; intros [|y n]; simpl; try discriminate; [reflexivity|].
  destruct (Nat.compare x y) eqn:E; try discriminate.
  intros H. apply Nat.compare_eq_iff in E. rewrite E, (IH n H). reflexivity.
Qed.

Fixpoint insert (x : nat) (m : list nat) : list nat :=
  match m with
  | nil => x :: nil
  | y :: rest => if Nat.leb x y then x :: m else y :: insert x rest
  end.

Fixpoint mul_monomials (m n : list nat) : list nat :=
  match m with nil => n | x :: rest => insert x (mul_monomials rest n) end.

Section Normalisation.
  Variables (R : Type) (K : structure R).
  Local Notation C := (coefficient R K).
  Local Infix "+" := (add R K).
  Local Infix "*" := (mul R K).
  Local Notation "[ c ]" := (embed R K c).

  (** The terms are in the order of their monomials, and no coefficient is zero. Soundness relies on neither. *)
  Inductive polynomial := Nothing | Term (c : C) (m : list nat) (rest : polynomial).

  Definition term c m p := if c_eqb R K c (c_zero R K) then p else Term c m p.

  Fixpoint plus (p : polynomial) : polynomial -> polynomial :=
    match p with
    | Nothing => fun q => q
    | Term a m p' =>
        fix merge q :=
          match q with
          | Nothing => p
          | Term b n q' =>
              match compare_monomials m n with
              | Lt => Term a m (plus p' q)
              | Eq => term (c_add R K a b) m (plus p' q')
              | Gt => Term b n (merge q')
              end
          end
    end.

  Fixpoint scale (a : C) (m : list nat) (q : polynomial) : polynomial :=
    match q with
    | Nothing => Nothing
    | Term b n rest => term (c_mul R K a b) (mul_monomials m n) (scale a m rest)
    end.

  Fixpoint times (p q : polynomial) : polynomial :=
    match p with Nothing => Nothing | Term a m rest => plus (scale a m q) (times rest q) end.

  Definition negate := scale (minus_one R K) nil.

  Fixpoint normalise (e : expression C) : polynomial :=
    match e with
    | Constant _ c => term c nil Nothing
    | Unknown _ x => Term (c_one R K) (x :: nil) Nothing
    | Add _ a b => plus (normalise a) (normalise b)
    | Sub _ a b => plus (normalise a) (negate (normalise b))
    | Mul _ a b => times (normalise a) (normalise b)
    | Opp _ a => negate (normalise a)
    | Power _ a n => Pos.iter (times (normalise a)) (Term (c_one R K) nil Nothing) n
    end.

  Fixpoint same (p q : polynomial) : bool :=
    match p, q with
    | Nothing, Nothing => true
    | Term a m p', Term b n q' =>
        match compare_monomials m n with Eq => if c_eqb R K a b then same p' q' else false | _ => false end
    | _, _ => false
    end.

  Variable values : list R.

  Fixpoint evaluate (e : expression C) : R :=
    match e with
    | Constant _ c => [c]
    | Unknown _ x => nth (zero R K) x values
    | Add _ a b => evaluate a + evaluate b
    | Sub _ a b => sub R K (evaluate a) (evaluate b)
    | Mul _ a b => evaluate a * evaluate b
    | Opp _ a => opp R K (evaluate a)
    | Power _ a n => Pos.iter (mul R K (evaluate a)) (one R K) n
    end.

  Fixpoint product (m : list nat) : R :=
    match m with nil => one R K | x :: rest => nth (zero R K) x values * product rest end.

  Fixpoint value (p : polynomial) : R :=
    match p with Nothing => zero R K | Term c m rest => [c] * product m + value rest end.

  Local Lemma add_swap x y z : x + (y + z) = y + (x + z).
  Proof. rewrite !add_assoc, (add_comm R K x). reflexivity. Qed.

  Local Lemma mul_swap x y z : x * (y * z) = y * (x * z).
  Proof. rewrite !mul_assoc, (mul_comm R K x). reflexivity. Qed.

  Lemma value_constant c : value (Term c nil Nothing) = [c].
  Proof. simpl. rewrite add_comm, add_zero, mul_comm. apply mul_one. Qed.

  Lemma value_term c m p : value (term c m p) = value (Term c m p).
  Proof.
    unfold term. destruct (c_eqb R K c _) eqn:E; [|reflexivity].
    simpl. rewrite (embed_eqb R K _ _ E), embed_zero, mul_zero, add_zero. reflexivity.
  Qed.

  Lemma value_plus p : forall q, value (plus p q) = value p + value q.
  Proof.
    induction p as [|a m p IHp]; [intros q; symmetry; apply add_zero|].
    induction q as [|b n q IHq]; [rewrite add_comm; symmetry; apply add_zero|].
    simpl in *. destruct (compare_monomials m n) eqn:E.
    - apply same_monomial in E. subst n. rewrite value_term. simpl.
      rewrite IHp, embed_add, distributes, <- !add_assoc. apply f_equal, add_swap.
    - simpl. rewrite IHp. apply add_assoc.
    - simpl. rewrite IHq. apply add_swap.
  Qed.

  Lemma product_mul m n : product (mul_monomials m n) = product m * product n.
  Proof.
    induction m as [|x m IH]; simpl; [symmetry; apply mul_one|].
    rewrite <- mul_assoc, <- IH. clear IH.
    induction (mul_monomials m n) as [|y rest IH]; simpl; [reflexivity|].
    destruct (Nat.leb x y); simpl; [reflexivity|]. rewrite IH. apply mul_swap.
  Qed.

  Lemma value_scale a m q : value (scale a m q) = value q * ([a] * product m).
  Proof.
    induction q as [|b n q IH]; simpl; [symmetry; apply mul_zero|].
    rewrite value_term. simpl. rewrite IH, distributes, embed_mul, product_mul.
    apply (f_equal (fun x => x + _)).
    rewrite (mul_comm R K ([b] * _)), <- !mul_assoc. apply f_equal, mul_swap.
  Qed.

  Lemma value_times p q : value (times p q) = value p * value q.
  Proof.
    induction p as [|a m p IH]; simpl; [symmetry; apply mul_zero|].
    rewrite value_plus, value_scale, IH, distributes, (mul_comm R K (value q)). reflexivity.
  Qed.

  Lemma value_negate p : value (negate p) = opp R K (value p).
  Proof.
    unfold negate. rewrite value_scale, opp_is. simpl.
    rewrite (mul_comm R K [_]), mul_one. apply mul_comm.
  Qed.

  Lemma value_normalise e : value (normalise e) = evaluate e.
  Proof.
    induction e as [c|x|a IHa b IHb|a IHa b IHb|a IHa b IHb|a IHa|a IHa n]; cbn [normalise evaluate].
    - rewrite value_term. apply value_constant.
    - simpl. rewrite add_comm, add_zero, embed_one, mul_one, mul_comm. apply mul_one.
    - rewrite value_plus, IHa, IHb. reflexivity.
    - rewrite value_plus, value_negate, sub_is, IHa, IHb. reflexivity.
    - rewrite value_times, IHa, IHb. reflexivity.
    - rewrite value_negate, IHa. reflexivity.
    - rewrite !Pos.iter_nat. induction (Pos.to_nat n) as [|k IH].
      + exact (eq_trans (value_constant _) (embed_one R K)).
      + simpl. rewrite value_times, IH, IHa. reflexivity.
  Qed.

  Lemma value_same p : forall q, same p q = true -> value p = value q.
  Proof.
    induction p as [|a m p IH]; intros [|b n q]; simpl; try discriminate; [reflexivity|].
    destruct (compare_monomials m n) eqn:M; try discriminate.
    destruct (c_eqb R K a b) eqn:E; try discriminate.
    intros H. rewrite (same_monomial _ _ M), (embed_eqb R K _ _ E), (IH q H). reflexivity.
  Qed.

  Theorem equal_by_normalisation a b : same (normalise a) (normalise b) = true -> evaluate a = evaluate b.
  Proof. rewrite <- !value_normalise. apply value_same. Qed.
End Normalisation.

Register structure as bantam.ring.structure.
Register Constant as bantam.ring.constant.
Register Unknown as bantam.ring.variable.
Register Add as bantam.ring.add.
Register Sub as bantam.ring.sub.
Register Mul as bantam.ring.mul.
Register Opp as bantam.ring.opp.
Register Power as bantam.ring.pow.
Register equal_by_normalisation as bantam.ring.soundness.
