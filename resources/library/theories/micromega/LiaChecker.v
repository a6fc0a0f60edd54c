(** The checker of the certificates that [lia] and [nia] find. A certificate refutes the negation of a formula, by case
    analysis and by deriving signs of polynomials. *)

Require Import Coq.ZArith.ZCore Coq.setoid_ring.Polynomial.
Local Open Scope Z_scope.
Local Open Scope list_scope.

Definition integers : structure Z :=
  Build_structure Z 0 1 Z.add Z.mul Z.sub Z.opp Z 0 1 (-1) Z.add Z.mul Z.eqb (fun z => z)
    Z.add_0_l Z.add_comm Z.add_assoc Z.mul_0_l Z.mul_1_l Z.mul_comm Z.mul_assoc Z.mul_add_distr_r
    (fun _ _ => eq_refl) (fun x => eq_trans (f_equal Z.opp (eq_sym (Z.mul_1_l x))) (eq_sym (Z.mul_opp_l 1 x)))
    eq_refl eq_refl (fun _ _ => eq_refl) (fun _ _ => eq_refl) (fun a b => proj1 (Z.eqb_eq a b)).

Local Notation poly := (polynomial Z integers).
Local Notation normal := (normalise Z integers).

Inductive relation := Equal | AtMost | Below | AtLeast | Above.

Inductive formula :=
| Truth
| Falsity
| Other (P : Prop)
| Compare (r : relation) (a b : expression Z)
| Not (f : formula)
| And (f g : formula)
| Or (f g : formula)
| Implies (f g : formula)
| Iff (f g : formula).

Inductive claim := Always | Never | Null (p : poly) | Nonneg (p : poly) | Both (c d : claim) | Either (c d : claim).

Definition at_most a b := Nonneg (normal (Sub Z b a)).
Definition below a b := at_most (Add Z a (Constant Z 1)) b.

(** What follows if the formula has that truth value. *)
Fixpoint claim_of (truth : bool) (f : formula) : claim :=
  match f with
  | Truth => if truth then Always else Never
  | Falsity => if truth then Never else Always
  | Other _ => Always
  | Compare Equal a b => if truth then Null (normal (Sub Z b a)) else Either (below a b) (below b a)
  | Compare AtMost a b | Compare AtLeast b a => if truth then at_most a b else below b a
  | Compare Below a b | Compare Above b a => if truth then below a b else at_most b a
  | Not g => claim_of (negb truth) g
  | And g h => (if truth then Both else Either) (claim_of truth g) (claim_of truth h)
  | Or g h => (if truth then Either else Both) (claim_of truth g) (claim_of truth h)
  | Implies g h => (if truth then Either else Both) (claim_of (negb truth) g) (claim_of truth h)
  | Iff g h =>
      Both (Either (claim_of (negb truth) g) (claim_of true h)) (Either (claim_of truth g) (claim_of false h))
  end.

Fixpoint assume (c : claim) (known : list claim) : list claim :=
  match c with
  | Always => known
  | Both d e => assume d (assume e known)
  | _ => c :: known
  end.

Inductive derivation :=
| Known (position : nat)
| Positive (n : positive)
| Square (e : expression Z)
| Multiple (e : expression Z) (equation : derivation)
| Sum (d e : derivation)
| Product (d e : derivation)
(** The premise is about [divisor * quotient + r], where [r] is a number below [divisor]. *)
| Divide (premise : derivation) (divisor : positive) (quotient : expression Z).

Inductive refutation :=
| Absurd (d : derivation)
| Derive (d : derivation) (rest : refutation)
| Cases (position : nat) (first second : refutation)
| Branch (e : expression Z) (if_nonneg if_negative : refutation).

Definition as_number (p : poly) : option Z :=
  match p with
  | Nothing _ _ => Some 0
  | Term _ _ c nil (Nothing _ _) => Some c
  | _ => None
  end.

Definition remainder (p : poly) (divisor : positive) (quotient : expression Z) : option Z :=
  match as_number (plus Z integers p (normal (Opp Z (Mul Z (Constant Z (Zpos divisor)) quotient)))) with
  | Some r => if r <? Zpos divisor then Some r else None
  | None => None
  end.

(** A derivation that makes no sense proves the trivial claim. *)
Fixpoint derive (known : list claim) (d : derivation) : claim :=
  match d with
  | Known n => nth Always n known
  | Positive n => Nonneg (normal (Constant Z (Zpos n)))
  | Square e => Nonneg (normal (Mul Z e e))
  | Multiple e d => match derive known d with Null p => Null (times Z integers (normal e) p) | _ => Always end
  | Sum d e =>
      match derive known d, derive known e with
      | Null p, Null q => Null (plus Z integers p q)
      | Null p, Nonneg q | Nonneg p, Null q | Nonneg p, Nonneg q => Nonneg (plus Z integers p q)
      | _, _ => Always
      end
  | Product d e =>
      match derive known d, derive known e with
      | Nonneg p, Nonneg q => Nonneg (times Z integers p q)
      | Null p, Nonneg q | Nonneg p, Null q | Null p, Null q => Null (times Z integers p q)
      | _, _ => Always
      end
  | Divide d divisor quotient =>
      match derive known d with
      | Nonneg p => if remainder p divisor quotient then Nonneg (normal quotient) else Always
      | Null p =>
          match remainder p divisor quotient with
          | Some 0 => Null (normal quotient)
          | Some (Zpos _) => Never
          | _ => Always
          end
      | _ => Always
      end
  end.

Definition is_absurd (c : claim) : bool :=
  match c with
  | Never => true
  | Null p => match as_number p with Some (Zpos _) | Some (Zneg _) => true | _ => false end
  | Nonneg p => match as_number p with Some (Zneg _) => true | _ => false end
  | _ => false
  end.

Fixpoint refutes (known : list claim) (r : refutation) : bool :=
  match r with
  | Absurd d => is_absurd (derive known d)
  | Derive d rest => refutes (derive known d :: known) rest
  | Cases n first second =>
      match nth Always n known with
      | Either c d => andb (refutes (assume c known) first) (refutes (assume d known) second)
      | _ => false
      end
  | Branch e first second =>
      andb (refutes (at_most (Constant Z 0) e :: known) first) (refutes (below e (Constant Z 0) :: known) second)
  end.

Definition proves (f : formula) (r : refutation) : bool := refutes (assume (claim_of false f) nil) r.

(** The quotient of a division cannot be negative unless the dividend is. *)
Local Lemma quotient_nonneg d q r : r < Zpos d -> 0 <= Zpos d * q + r -> 0 <= q.
Proof.
  intros Hr H. destruct (Z.le_gt_cases 0 q) as [|Hq]; [assumption|]. exfalso.
  apply Z.le_succ_l, Z.le_0_sub in Hq. apply Z.le_succ_l, Z.le_0_sub in Hr.
  assert (Hd : 0 <= Zpos d) by discriminate.
  pose proof (Z.add_nonneg_nonneg _ _ (Z.add_nonneg_nonneg _ _ H Hr) (Z.mul_nonneg_nonneg _ _ Hd Hq)) as total.
  pose (D := Unknown Z 0). pose (Q := Unknown Z 1). pose (R := Unknown Z 2). pose (next e := Add Z e (Constant Z 1)).
  pose (sum := Add Z (Add Z (Add Z (Mul Z D Q) R) (Sub Z D (next R))) (Mul Z D (Sub Z (Constant Z 0) (next Q)))).
  pose proof (equal_by_normalisation Z integers (Zpos d :: q :: r :: nil) sum (Constant Z (-1)) eq_refl) as E.
  exact (eq_ind _ (fun z => 0 <= z) total _ E eq_refl).
Qed.

Section Soundness.
  Variable values : list Z.
  Local Notation "[ e ]" := (evaluate Z integers values e).
  Local Notation value_of := (value Z integers values).

  Fixpoint holds (f : formula) : Prop :=
    match f with
    | Truth => True
    | Falsity => False
    | Other P => P
    | Compare Equal a b => [a] = [b]
    | Compare AtMost a b => [a] <= [b]
    | Compare Below a b => [a] < [b]
    | Compare AtLeast a b => [a] >= [b]
    | Compare Above a b => [a] > [b]
    | Not g => ~ holds g
    | And g h => holds g /\ holds h
    | Or g h => holds g \/ holds h
    | Implies g h => holds g -> holds h
    | Iff g h => holds g <-> holds h
    end.

  Fixpoint true_claim (c : claim) : Prop :=
    match c with
    | Always => True
    | Never => False
    | Null p => value_of p = 0
    | Nonneg p => 0 <= value_of p
    | Both d e => true_claim d /\ true_claim e
    | Either d e => true_claim d \/ true_claim e
    end.

  Definition all_true (known : list claim) : Prop := forall n, true_claim (nth Always n known).

  Local Lemma at_most_true a b : [a] <= [b] -> true_claim (at_most a b).
  Proof. unfold at_most, true_claim. rewrite value_normalise. apply Z.le_0_sub. Qed.

  Local Lemma below_true a b : [a] < [b] -> true_claim (below a b).
  Proof. intros H. apply at_most_true, Z.le_succ_l, H. Qed.

  (** Stated with disjunctions, this needs no excluded middle on the propositions under [Other]. *)
  Local Definition decided (P : Prop) (if_true if_false : claim) : Prop :=
    (~ P \/ true_claim if_true) /\ (P \/ true_claim if_false).

  Local Lemma order_decided a b (P Q : Prop) :
    (P <-> [a] <= [b]) -> (Q <-> [b] < [a]) ->
    decided P (at_most a b) (below b a) /\ decided Q (below b a) (at_most a b).
  Proof.
    pose proof (at_most_true a b). pose proof (below_true b a). pose proof (Z.lt_nge [b] [a]).
    unfold decided. destruct (Z.le_gt_cases [a] [b]); tauto.
  Qed.

  Local Lemma equality_decided a b : decided ([a] = [b]) (Null (normal (Sub Z b a))) (Either (below a b) (below b a)).
  Proof.
    split.
    - destruct (Z.eq_dec [a] [b]) as [E|]; [right|left; assumption].
      unfold true_claim. rewrite value_normalise. change ([b] - [a] = 0). rewrite E. apply Z.sub_diag.
    - destruct (Z.lt_trichotomy [a] [b]) as [H|[H|H]]; [right; left|left|right; right]; try apply below_true; exact H.
  Qed.

  Local Lemma claim_of_decided f : decided (holds f) (claim_of true f) (claim_of false f).
  Proof.
    induction f as [| |P|r a b|g G|g G h H|g G h H|g G h H|g G h H].
    4: destruct r.
    4: apply equality_decided.
    4: exact (proj1 (order_decided a b _ _ (iff_refl _) (iff_refl _))).
    4: exact (proj2 (order_decided b a _ _ (iff_refl _) (iff_refl _))).
    4: exact (proj1 (order_decided b a _ _ (Z.ge_le_iff _ _) (iff_refl _))).
    4: exact (proj2 (order_decided a b _ _ (iff_refl _) (Z.gt_lt_iff _ _))).
    all: unfold decided in *; simpl; tauto.
  Qed.

  Local Lemma all_true_cons c known : true_claim c -> all_true known -> all_true (c :: known).
  Proof. intros H K [|n]; [exact H | apply K]. Qed.

  Local Lemma assume_true c : forall known, true_claim c -> all_true known -> all_true (assume c known).
  Proof.
    induction c as [| | | |c IHc d IHd|]; intros known H K; try (apply all_true_cons; assumption); [exact K|].
    destruct H. simpl. auto.
  Qed.

  Local Lemma as_number_value p z : as_number p = Some z -> value_of p = z.
  Proof.
    destruct p as [|c [|] [|]]; try discriminate; intros [= <-]; [reflexivity | apply (value_constant Z integers)].
  Qed.

  Local Lemma remainder_value p d q r : remainder p d q = Some r -> r < Zpos d /\ value_of p = Zpos d * [q] + r.
  Proof.
    unfold remainder. destruct (as_number _) as [z|] eqn:E; [|discriminate].
    destruct (z <? Zpos d) eqn:L; [|discriminate]. intros [= <-]. split; [apply Z.ltb_lt, L|].
    apply as_number_value in E. rewrite value_plus, value_normalise in E.
    rewrite <- E, Z.add_comm. symmetry. apply Z.sub_add.
  Qed.

  Local Lemma exact_division d q r : r < Zpos d -> 0 <= r -> Zpos d * q + r = 0 -> q = 0 /\ r = 0.
  Proof.
    intros L R E. assert (Q : 0 <= q) by (apply (quotient_nonneg d q r L); rewrite E; discriminate).
    destruct q, r; try discriminate E; try (elim Q; reflexivity); try (elim R; reflexivity). split; reflexivity.
  Qed.

  Local Lemma divide_true known d divisor q : true_claim (derive known d) -> true_claim (derive known (Divide d divisor q)).
  Proof.
    cbn [derive]. destruct (derive known d) as [| |p|p| |]; try exact (fun _ => I).
    all: destruct (remainder p divisor q) as [r|] eqn:E; [|exact (fun _ => I)].
    all: apply remainder_value in E; destruct E as [L E]; unfold true_claim at 1; rewrite E; intros H.
    - destruct r; [|discriminate (proj2 (exact_division _ _ _ L ltac:(discriminate) H)) | exact I].
      unfold true_claim. rewrite value_normalise. exact (proj1 (exact_division _ _ _ L (Z.le_refl 0) H)).
    - unfold true_claim. rewrite value_normalise. exact (quotient_nonneg _ _ _ L H).
  Qed.

  Local Lemma derive_true known d : all_true known -> true_claim (derive known d).
  Proof.
    intros K. induction d as [n|n|e|e d D|d D e E|d D e E|d D divisor q].
    - apply K.
    - unfold derive, true_claim. rewrite value_normalise. discriminate.
    - unfold derive, true_claim. rewrite value_normalise. apply Z.square_nonneg.
    - cbn [derive]. destruct (derive known d); try exact I.
      unfold true_claim in *. rewrite value_times, D. apply Z.mul_0_r.
    - cbn [derive]. destruct (derive known d); try exact I; destruct (derive known e); try exact I.
      all: unfold true_claim in *; rewrite value_plus.
      1: rewrite D; exact E.
      all: apply Z.add_nonneg_nonneg; first [assumption | rewrite D; discriminate | rewrite E; discriminate].
    - cbn [derive]. destruct (derive known d); try exact I; destruct (derive known e); try exact I.
      all: unfold true_claim in *; rewrite value_times.
      4: apply Z.mul_nonneg_nonneg; assumption.
      all: apply Z.mul_eq_0; auto.
    - apply divide_true, D.
  Qed.

  Local Lemma absurd_false c : is_absurd c = true -> ~ true_claim c.
  Proof.
    destruct c as [| |p|p| |]; simpl; try discriminate; [auto | |].
    all: destruct (as_number p) as [z|] eqn:E; [rewrite (as_number_value _ _ E) | discriminate].
    all: destruct z; try discriminate.
    intros _ H. apply H. reflexivity.
  Qed.

  Local Lemma refutes_false r : forall known, refutes known r = true -> ~ all_true known.
  Proof.
    induction r as [d|d rest IH|n first F second G|e first F second G]; intros known H K; cbn [refutes] in H.
    - exact (absurd_false _ H (derive_true _ _ K)).
    - exact (IH _ H (all_true_cons _ _ (derive_true _ _ K) K)).
    - pose proof (K n) as chosen. destruct (nth Always n known); try discriminate.
      apply andb_prop in H. destruct H as [H1 H2], chosen as [T|T].
      + exact (F _ H1 (assume_true _ _ T K)).
      + exact (G _ H2 (assume_true _ _ T K)).
    - apply andb_prop in H. destruct H as [H1 H2], (Z.le_gt_cases 0 [e]) as [T|T].
      + exact (F _ H1 (all_true_cons _ _ (at_most_true (Constant Z 0) e T) K)).
      + exact (G _ H2 (all_true_cons _ _ (below_true e (Constant Z 0) T) K)).
  Qed.

  Theorem soundness f r : proves f r = true -> holds f.
  Proof.
    intros H. destruct (proj2 (claim_of_decided f)) as [|T]; [assumption|].
    elim (refutes_false _ _ H). apply (assume_true _ _ T). intros n. exact I.
  Qed.
End Soundness.

Register Equal as bantam.lia.Equal.
Register AtMost as bantam.lia.AtMost.
Register Below as bantam.lia.Below.
Register AtLeast as bantam.lia.AtLeast.
Register Above as bantam.lia.Above.
Register Truth as bantam.lia.Truth.
Register Falsity as bantam.lia.Falsity.
Register Other as bantam.lia.Other.
Register Compare as bantam.lia.Compare.
Register Not as bantam.lia.Not.
Register And as bantam.lia.And.
Register Or as bantam.lia.Or.
Register Implies as bantam.lia.Implies.
Register Iff as bantam.lia.Iff.
Register Known as bantam.lia.Known.
Register Positive as bantam.lia.Positive.
Register Square as bantam.lia.Square.
Register Multiple as bantam.lia.Multiple.
Register Sum as bantam.lia.Sum.
Register Product as bantam.lia.Product.
Register Divide as bantam.lia.Divide.
Register Absurd as bantam.lia.Absurd.
Register Derive as bantam.lia.Derive.
Register Cases as bantam.lia.Cases.
Register Branch as bantam.lia.Branch.
Register soundness as bantam.lia.soundness.

Register Z.add as num.Z.add.
Register Z.sub as num.Z.sub.
Register Z.mul as num.Z.mul.
Register Z.opp as num.Z.opp.
Register Z.pow as num.Z.pow.
Register Z.le as num.Z.le.
Register Z.lt as num.Z.lt.
Register Z.ge as num.Z.ge.
Register Z.gt as num.Z.gt.
Register proves as bantam.lia.proves.
Register Z.succ as num.Z.succ.
