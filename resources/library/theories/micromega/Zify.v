(** The types [nat], [N] and [positive] and their operations, in terms of the integers; and [zify]. *)

Require Import Coq.Arith.PeanoNat Coq.PArith.BinPos Coq.NArith.BinNat Coq.ZArith.ZCore Coq.Setoids.Setoid.
Require Import Coq.micromega.ZifyClasses.
Declare ML Module "zify_plugin:coq-core.plugins.zify".
Local Open Scope Z_scope.

Local Lemma of_nat_min n m : Z.of_nat (Nat.min n m) = Z.min (Z.of_nat n) (Z.of_nat m).
Proof.
  destruct (Z.min_spec (Z.of_nat n) (Z.of_nat m)) as [[H ->]|[H ->]]; apply f_equal.
  - apply Nat.min_l, Nat.lt_le_incl, Z.of_nat_lt, H.
  - apply Nat.min_r, Z.of_nat_le, H.
Qed.

Local Lemma of_nat_max n m : Z.of_nat (Nat.max n m) = Z.max (Z.of_nat n) (Z.of_nat m).
Proof.
  destruct (Z.max_spec (Z.of_nat n) (Z.of_nat m)) as [[H ->]|[H ->]]; apply f_equal.
  - apply Nat.max_r, Nat.lt_le_incl, Z.of_nat_lt, H.
  - apply Nat.max_l, Z.of_nat_le, H.
Qed.

Local Lemma of_nat_pred n : Z.of_nat (Nat.pred n) = Z.max 0 (Z.of_nat n - 1).
Proof. rewrite <- Nat.sub_1_r. apply Z.of_nat_sub. Qed.

Local Lemma of_nat_abs z : Z.of_nat (Z.abs_nat z) = Z.abs z.
Proof. destruct z; [reflexivity | apply Z.of_nat_to_nat_pos ..]. Qed.

Local Lemma pos_as_nat p : Zpos p = Z.of_nat (Pos.to_nat p).
Proof. symmetry. apply Z.of_nat_to_nat_pos. Qed.

(** * Integers *)

#[global] Instance Inj_Z_Z : InjTyp Z Z := mkinj Z Z (fun z => z) (fun _ => True) (fun _ => I).
Add Zify InjTyp Inj_Z_Z.
#[global] Instance Inj_nat_Z : InjTyp nat Z := mkinj nat Z Z.of_nat (fun z => 0 <= z) Z.of_nat_nonneg.
Add Zify InjTyp Inj_nat_Z.
#[global] Instance Inj_N_Z : InjTyp N Z := mkinj N Z Z.of_N (fun z => 0 <= z) Z.of_N_nonneg.
Add Zify InjTyp Inj_N_Z.
#[global] Instance Inj_pos_Z : InjTyp positive Z := mkinj positive Z Zpos (fun z => 0 < z) Z.pos_positive.
Add Zify InjTyp Inj_pos_Z.
#[global] Instance Op_Z_eq : BinRel (@eq Z) := { TR := @eq Z; TRInj := fun _ _ => iff_refl _ }.
Add Zify BinRel Op_Z_eq.
#[global] Instance Op_Z_le : BinRel Z.le := { TR := Z.le; TRInj := fun _ _ => iff_refl _ }.
Add Zify BinRel Op_Z_le.
#[global] Instance Op_Z_lt : BinRel Z.lt := { TR := Z.lt; TRInj := fun _ _ => iff_refl _ }.
Add Zify BinRel Op_Z_lt.
#[global] Instance Op_Z_ge : BinRel Z.ge := { TR := Z.ge; TRInj := fun _ _ => iff_refl _ }.
Add Zify BinRel Op_Z_ge.
#[global] Instance Op_Z_gt : BinRel Z.gt := { TR := Z.gt; TRInj := fun _ _ => iff_refl _ }.
Add Zify BinRel Op_Z_gt.
#[global] Instance Op_Z_add : BinOp Z.add := { TBOp := Z.add; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_add.
#[global] Instance Op_Z_sub : BinOp Z.sub := { TBOp := Z.sub; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_sub.
#[global] Instance Op_Z_mul : BinOp Z.mul := { TBOp := Z.mul; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_mul.
#[global] Instance Op_Z_min : BinOp Z.min := { TBOp := Z.min; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_min.
#[global] Instance Op_Z_max : BinOp Z.max := { TBOp := Z.max; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_max.
#[global] Instance Op_Z_pow : BinOp Z.pow := { TBOp := Z.pow; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_pow.
#[global] Instance Op_Z_div : BinOp Z.div := { TBOp := Z.div; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_div.
#[global] Instance Op_Z_modulo : BinOp Z.modulo := { TBOp := Z.modulo; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_modulo.
#[global] Instance Op_Z_quot : BinOp Z.quot := { TBOp := Z.quot; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_quot.
#[global] Instance Op_Z_rem : BinOp Z.rem := { TBOp := Z.rem; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Z_rem.
#[global] Instance Op_Z_opp : UnOp Z.opp := { TUOp := Z.opp; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Z_opp.
#[global] Instance Op_Z_abs : UnOp Z.abs := { TUOp := Z.abs; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Z_abs.
#[global] Instance Op_Z_sgn : UnOp Z.sgn := { TUOp := Z.sgn; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Z_sgn.
#[global] Instance Op_Z_succ : UnOp Z.succ := { TUOp := fun x => x + 1; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Z_succ.
#[global] Instance Op_Z_pred : UnOp Z.pred := { TUOp := fun x => x - 1; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Z_pred.
#[global] Instance ZmaxSpec : BinOpSpec Z.max :=
  { BPred n m r := n < m /\ r = m \/ m <= n /\ r = n; BSpec := Z.max_spec }.
Add Zify BinOpSpec ZmaxSpec.
#[global] Instance ZminSpec : BinOpSpec Z.min :=
  { BPred n m r := n < m /\ r = n \/ m <= n /\ r = m; BSpec := Z.min_spec }.
Add Zify BinOpSpec ZminSpec.
#[global] Instance ZabsSpec : UnOpSpec Z.abs :=
  { UPred n r := 0 <= n /\ r = n \/ n < 0 /\ r = - n; USpec := Z.abs_spec }.
Add Zify UnOpSpec ZabsSpec.
#[global] Instance ZsgnSpec : UnOpSpec Z.sgn :=
  { UPred n r := 0 < n /\ r = 1 \/ 0 = n /\ r = 0 \/ n < 0 /\ r = -1; USpec := Z.sgn_spec }.
Add Zify UnOpSpec ZsgnSpec.

(** * Unary numbers *)

#[global] Instance Op_nat_eq : BinRel (@eq nat) := { TR := @eq Z; TRInj := Z.of_nat_eq }.
Add Zify BinRel Op_nat_eq.
#[global] Instance Op_le : BinRel le := { TR := Z.le; TRInj := Z.of_nat_le }.
Add Zify BinRel Op_le.
#[global] Instance Op_lt : BinRel lt := { TR := Z.lt; TRInj := Z.of_nat_lt }.
Add Zify BinRel Op_lt.
#[global] Instance Op_ge : BinRel ge := { TR := fun x y => y <= x; TRInj := fun n m => Z.of_nat_le m n }.
Add Zify BinRel Op_ge.
#[global] Instance Op_gt : BinRel gt := { TR := fun x y => y < x; TRInj := fun n m => Z.of_nat_lt m n }.
Add Zify BinRel Op_gt.
#[global] Instance Op_S : UnOp S := { TUOp := fun x => x + 1; TUOpInj := Z.of_nat_succ }.
Add Zify UnOp Op_S.
#[global] Instance Op_pred : UnOp Nat.pred := { TUOp := fun x => Z.max 0 (x - 1); TUOpInj := of_nat_pred }.
Add Zify UnOp Op_pred.
#[global] Instance Op_plus : BinOp Nat.add := { TBOp := Z.add; TBOpInj := Z.of_nat_add }.
Add Zify BinOp Op_plus.
#[global] Instance Op_mul : BinOp Nat.mul := { TBOp := Z.mul; TBOpInj := Z.of_nat_mul }.
Add Zify BinOp Op_mul.
#[global] Instance Op_sub : BinOp Nat.sub := { TBOp := fun x y => Z.max 0 (x - y); TBOpInj := Z.of_nat_sub }.
Add Zify BinOp Op_sub.
#[global] Instance Op_min : BinOp Nat.min := { TBOp := Z.min; TBOpInj := of_nat_min }.
Add Zify BinOp Op_min.
#[global] Instance Op_max : BinOp Nat.max := { TBOp := Z.max; TBOpInj := of_nat_max }.
Add Zify BinOp Op_max.
#[global] Instance Op_double : UnOp Nat.double := { TUOp := fun x => x + x; TUOpInj := fun n => Z.of_nat_add n n }.
Add Zify UnOp Op_double.

(** * Binary numbers *)

Local Lemma n_eq n m : n = m <-> Z.of_N n = Z.of_N m.
Proof. rewrite (Z.of_N_as_nat n), (Z.of_N_as_nat m), N.to_nat_eq. apply Z.of_nat_eq. Qed.
#[global] Instance Op_N_eq : BinRel (@eq N) := { TR := @eq Z; TRInj := n_eq }.
Add Zify BinRel Op_N_eq.
Local Lemma n_le n m : N.le n m <-> Z.of_N n <= Z.of_N m.
Proof. rewrite (Z.of_N_as_nat n), (Z.of_N_as_nat m), N.to_nat_le. apply Z.of_nat_le. Qed.
#[global] Instance Op_N_le : BinRel N.le := { TR := Z.le; TRInj := n_le }.
Add Zify BinRel Op_N_le.
Local Lemma n_lt n m : N.lt n m <-> Z.of_N n < Z.of_N m.
Proof. rewrite (Z.of_N_as_nat n), (Z.of_N_as_nat m), N.to_nat_lt. apply Z.of_nat_lt. Qed.
#[global] Instance Op_N_lt : BinRel N.lt := { TR := Z.lt; TRInj := n_lt }.
Add Zify BinRel Op_N_lt.
#[global] Instance Op_N_ge : BinRel N.ge :=
  { TR := fun x y => y <= x; TRInj := fun n m => iff_trans (N.ge_le_iff n m) (n_le m n) }.
Add Zify BinRel Op_N_ge.
#[global] Instance Op_N_gt : BinRel N.gt :=
  { TR := fun x y => y < x; TRInj := fun n m => iff_trans (N.gt_lt_iff n m) (n_lt m n) }.
Add Zify BinRel Op_N_gt.
Local Lemma n_add n m : Z.of_N (N.add n m) = Z.of_N n + Z.of_N m.
Proof. rewrite !Z.of_N_as_nat, N.to_nat_add. apply Z.of_nat_add. Qed.
#[global] Instance Op_N_add : BinOp N.add := { TBOp := Z.add; TBOpInj := n_add }.
Add Zify BinOp Op_N_add.
Local Lemma n_mul n m : Z.of_N (N.mul n m) = Z.of_N n * Z.of_N m.
Proof. rewrite !Z.of_N_as_nat, N.to_nat_mul. apply Z.of_nat_mul. Qed.
#[global] Instance Op_N_mul : BinOp N.mul := { TBOp := Z.mul; TBOpInj := n_mul }.
Add Zify BinOp Op_N_mul.
Local Lemma n_min n m : Z.of_N (N.min n m) = Z.min (Z.of_N n) (Z.of_N m).
Proof. rewrite !Z.of_N_as_nat, N.to_nat_min. apply of_nat_min. Qed.
#[global] Instance Op_N_min : BinOp N.min := { TBOp := Z.min; TBOpInj := n_min }.
Add Zify BinOp Op_N_min.
Local Lemma n_max n m : Z.of_N (N.max n m) = Z.max (Z.of_N n) (Z.of_N m).
Proof. rewrite !Z.of_N_as_nat, N.to_nat_max. apply of_nat_max. Qed.
#[global] Instance Op_N_max : BinOp N.max := { TBOp := Z.max; TBOpInj := n_max }.
Add Zify BinOp Op_N_max.
Local Lemma n_sub n m : Z.of_N (N.sub n m) = Z.max 0 (Z.of_N n - Z.of_N m).
Proof. rewrite !Z.of_N_as_nat, N.to_nat_sub. apply Z.of_nat_sub. Qed.
#[global] Instance Op_N_sub : BinOp N.sub := { TBOp := fun x y => Z.max 0 (x - y); TBOpInj := n_sub }.
Add Zify BinOp Op_N_sub.
Local Lemma n_succ n : Z.of_N (N.succ n) = Z.of_N n + 1.
Proof. rewrite (Z.of_N_as_nat n), (Z.of_N_as_nat (N.succ n)), N.to_nat_succ. apply Z.of_nat_succ. Qed.
#[global] Instance Op_N_succ : UnOp N.succ := { TUOp := fun x => x + 1; TUOpInj := n_succ }.
Add Zify UnOp Op_N_succ.
Local Lemma n_pred n : Z.of_N (N.pred n) = Z.max 0 (Z.of_N n - 1).
Proof. rewrite !Z.of_N_as_nat, N.to_nat_pred. apply of_nat_pred. Qed.
#[global] Instance Op_N_pred : UnOp N.pred := { TUOp := fun x => Z.max 0 (x - 1); TUOpInj := n_pred }.
Add Zify UnOp Op_N_pred.

(** * Positive numbers *)

Local Lemma pos_eq n m : n = m <-> Zpos n = Zpos m.
Proof. rewrite (pos_as_nat n), (pos_as_nat m), Pos.to_nat_eq. apply Z.of_nat_eq. Qed.
#[global] Instance Op_Pos_eq : BinRel (@eq positive) := { TR := @eq Z; TRInj := pos_eq }.
Add Zify BinRel Op_Pos_eq.
Local Lemma pos_le n m : Pos.le n m <-> Zpos n <= Zpos m.
Proof. rewrite (pos_as_nat n), (pos_as_nat m), Pos.to_nat_le. apply Z.of_nat_le. Qed.
#[global] Instance Op_Pos_le : BinRel Pos.le := { TR := Z.le; TRInj := pos_le }.
Add Zify BinRel Op_Pos_le.
Local Lemma pos_lt n m : Pos.lt n m <-> Zpos n < Zpos m.
Proof. rewrite (pos_as_nat n), (pos_as_nat m), Pos.to_nat_lt. apply Z.of_nat_lt. Qed.
#[global] Instance Op_Pos_lt : BinRel Pos.lt := { TR := Z.lt; TRInj := pos_lt }.
Add Zify BinRel Op_Pos_lt.
#[global] Instance Op_Pos_ge : BinRel Pos.ge :=
  { TR := fun x y => y <= x; TRInj := fun n m => iff_trans (Pos.ge_le_iff n m) (pos_le m n) }.
Add Zify BinRel Op_Pos_ge.
#[global] Instance Op_Pos_gt : BinRel Pos.gt :=
  { TR := fun x y => y < x; TRInj := fun n m => iff_trans (Pos.gt_lt_iff n m) (pos_lt m n) }.
Add Zify BinRel Op_Pos_gt.
#[global] Instance Op_Pos_add : BinOp Pos.add := { TBOp := Z.add; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Pos_add.
#[global] Instance Op_Pos_mul : BinOp Pos.mul := { TBOp := Z.mul; TBOpInj := fun _ _ => eq_refl }.
Add Zify BinOp Op_Pos_mul.
Local Lemma pos_min n m : Zpos (Pos.min n m) = Z.min (Zpos n) (Zpos m).
Proof. rewrite !pos_as_nat, Pos.to_nat_min. apply of_nat_min. Qed.
#[global] Instance Op_Pos_min : BinOp Pos.min := { TBOp := Z.min; TBOpInj := pos_min }.
Add Zify BinOp Op_Pos_min.
Local Lemma pos_max n m : Zpos (Pos.max n m) = Z.max (Zpos n) (Zpos m).
Proof. rewrite !pos_as_nat, Pos.to_nat_max. apply of_nat_max. Qed.
#[global] Instance Op_Pos_max : BinOp Pos.max := { TBOp := Z.max; TBOpInj := pos_max }.
Add Zify BinOp Op_Pos_max.
Local Lemma pos_succ n : Zpos (Pos.succ n) = Zpos n + 1.
Proof. rewrite (pos_as_nat n), (pos_as_nat (Pos.succ n)), Pos.to_nat_succ. apply Z.of_nat_succ. Qed.
#[global] Instance Op_Pos_succ : UnOp Pos.succ := { TUOp := fun x => x + 1; TUOpInj := pos_succ }.
Add Zify UnOp Op_Pos_succ.
#[global] Instance Op_xO : UnOp xO := { TUOp := fun x => 2 * x; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_xO.
#[global] Instance Op_xI : UnOp xI := { TUOp := fun x => 2 * x + 1; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_xI.

(** * Conversions *)

#[global] Instance Op_Z_of_nat : UnOp Z.of_nat := { TUOp := fun x => x; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Z_of_nat.
#[global] Instance Op_Z_of_N : UnOp Z.of_N := { TUOp := fun x => x; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Z_of_N.
#[global] Instance Op_Zpos : UnOp Zpos := { TUOp := fun x => x; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Zpos.
#[global] Instance Op_Npos : UnOp Npos := { TUOp := fun x => x; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Npos.
#[global] Instance Op_Zneg : UnOp Zneg := { TUOp := Z.opp; TUOpInj := fun _ => eq_refl }.
Add Zify UnOp Op_Zneg.
#[global] Instance Op_Pos_to_nat : UnOp Pos.to_nat := { TUOp := fun x => x; TUOpInj := Z.of_nat_to_nat_pos }.
Add Zify UnOp Op_Pos_to_nat.
#[global] Instance Op_N_to_nat : UnOp N.to_nat :=
  { TUOp := fun x => x; TUOpInj := fun n => eq_sym (Z.of_N_as_nat n) }.
Add Zify UnOp Op_N_to_nat.
#[global] Instance Op_Z_to_nat : UnOp Z.to_nat := { TUOp := Z.max 0; TUOpInj := Z.of_nat_to_nat }.
Add Zify UnOp Op_Z_to_nat.
#[global] Instance Op_Z_abs_nat : UnOp Z.abs_nat := { TUOp := Z.abs; TUOpInj := of_nat_abs }.
Add Zify UnOp Op_Z_abs_nat.
#[global] Instance Op_Pos_of_succ_nat : UnOp Pos.of_succ_nat := { TUOp := fun x => x + 1; TUOpInj := Z.of_nat_succ }.
Add Zify UnOp Op_Pos_of_succ_nat.
Local Lemma n_of_nat n : Z.of_N (N.of_nat n) = Z.of_nat n.
Proof. destruct n; reflexivity. Qed.
#[global] Instance Op_N_of_nat : UnOp N.of_nat := { TUOp := fun x => x; TUOpInj := n_of_nat }.
Add Zify UnOp Op_N_of_nat.
Local Lemma n_of_Z z : Z.of_N (Z.to_N z) = Z.max 0 z.
Proof. destruct z; reflexivity. Qed.
#[global] Instance Op_Z_to_N : UnOp Z.to_N := { TUOp := Z.max 0; TUOpInj := n_of_Z }.
Add Zify UnOp Op_Z_to_N.
Local Lemma n_abs z : Z.of_N (Z.abs_N z) = Z.abs z.
Proof. destruct z; reflexivity. Qed.
#[global] Instance Op_Z_abs_N : UnOp Z.abs_N := { TUOp := Z.abs; TUOpInj := n_abs }.
Add Zify UnOp Op_Z_abs_N.
Local Lemma pos_of_Z z : Zpos (Z.to_pos z) = Z.max 1 z.
Proof. destruct z as [|[]|]; reflexivity. Qed.
#[global] Instance Op_Z_to_pos : UnOp Z.to_pos := { TUOp := Z.max 1; TUOpInj := pos_of_Z }.
Add Zify UnOp Op_Z_to_pos.

(** Redefine these with [::=] to extend the tactic. *)
Ltac zify_pre_hook := idtac.
Ltac zify_post_hook := idtac.

Ltac zify := intros; zify_pre_hook; zify_elim_let; zify_op; zify_iter_specs; zify_post_hook; zify_saturate.
