(** The order on natural numbers, and the first facts of arithmetic. *)

Require Import Coq.Init.Notations Coq.Init.Ltac Coq.Init.Logic Coq.Init.Datatypes.
Require Coq.Init.Nat.
Open Scope nat_scope.
Local Notation "0" := O.

Notation pred := Nat.pred (only parsing).
Notation plus := Nat.add (only parsing).
Notation mult := Nat.mul (only parsing).
Notation minus := Nat.sub (only parsing).
Notation max := Nat.max (only parsing).
Notation min := Nat.min (only parsing).
Infix "+" := Nat.add : nat_scope.
Infix "*" := Nat.mul : nat_scope.
Infix "-" := Nat.sub : nat_scope.

(** * Congruence *)

Definition eq_S := f_equal S.
Definition f_equal_nat := f_equal (A := nat).
Definition f_equal_pred := f_equal pred.
Definition f_equal2_nat := f_equal2 (A1 := nat) (A2 := nat).
Definition f_equal2_plus := f_equal2 plus.
Definition f_equal2_mult := f_equal2 mult.

(** * The successor *)

Definition eq_add_S n m (H : S n = S m) : n = m := f_equal pred H.
Definition IsSucc (n : nat) : Prop := match n with O => False | S _ => True end.

Lemma pred_Sn n : n = pred (S n).
Proof. exact eq_refl. Qed.

Lemma not_eq_S n m : n <> m -> S n <> S m.
Proof. intros differ same. exact (differ (eq_add_S n m same)). Qed.

Lemma O_S n : 0 <> S n.
Proof. intro same. exact (eq_ind_r IsSucc (I : IsSucc (S n)) same). Qed.

Lemma n_Sn n : n <> S n.
Proof. exact (nat_ind (fun k => k <> S k) (O_S 0) (fun k => not_eq_S k (S k)) n). Qed.

(** * Sums and products *)

Lemma plus_O_n n : 0 + n = n.
Proof. exact eq_refl. Qed.

Lemma plus_Sn_m n m : S n + m = S (n + m).
Proof. exact eq_refl. Qed.

Lemma plus_n_O n : n = n + 0.
Proof. induction n as [| k same]; [exact eq_refl | exact (f_equal S same)]. Qed.

Lemma plus_n_Sm n m : S (n + m) = n + S m.
Proof. induction n as [| k same]; [exact eq_refl | exact (f_equal S same)]. Qed.

Lemma mult_n_O n : 0 = n * 0.
Proof. induction n as [| k same]; [exact eq_refl | exact same]. Qed.

Lemma mult_n_Sm n m : n * m + n = n * S m.
Proof.
  assert (regroup : forall a b c, a + b + S c = S (a + (b + c))).
  { intros a b c. induction a as [| a same]; [exact (eq_sym (plus_n_Sm b c)) | exact (f_equal S same)]. }
  induction n as [| k same]; simpl; [exact eq_refl |].
  case same. apply regroup.
Qed.

(* Newer hints are tried first, and [eq_refl] must come before [plus_n_O] lest [eauto] turn [?n] into [n + 0]. *)
#[global] Hint Resolve f_equal_nat : core.
#[global] Hint Immediate eq_add_S : core.
#[global] Hint Resolve not_eq_S O_S n_Sn f_equal2_nat : core.
#[global] Remove Hints eq_refl : core.
#[global] Hint Resolve plus_n_O eq_refl plus_n_Sm f_equal2_mult mult_n_O mult_n_Sm : core.

(** * Order *)

Inductive le (n : nat) : nat -> Prop := le_n : le n n | le_S : forall m : nat, le n m -> le n (S m).
Notation "n <= m" := (le n m) : nat_scope.

Definition lt (n m : nat) := S n <= m.
Definition ge (n m : nat) := m <= n.
Infix "<" := lt : nat_scope.
Infix ">=" := ge : nat_scope.
Definition gt (n m : nat) := m < n.
Infix ">" := gt : nat_scope.

Notation "x <= y <= z" := (x <= y /\ y <= z) : nat_scope.
Notation "x <= y < z" := (x <= y /\ y < z) : nat_scope.
Notation "x < y < z" := (x < y /\ y < z) : nat_scope.
Notation "x < y <= z" := (x < y /\ y <= z) : nat_scope.

#[global] Hint Constructors le : core.
#[global] Hint Unfold lt ge gt : core.

Register le as num.nat.le.
Register le_n as num.nat.le_n.
Register lt as num.nat.lt.
Register ge as num.nat.ge.
Register gt as num.nat.gt.

Lemma le_0_n n : 0 <= n.
Proof. exact (nat_ind (le 0) (le_n 0) (le_S 0) n). Qed.

Lemma le_n_S n m : n <= m -> S n <= S m.
Proof. exact (le_ind n (fun k => S n <= S k) (le_n _) (fun k _ => le_S _ (S k)) m). Qed.

Lemma le_pred n m : n <= m -> pred n <= pred m.
Proof. intro below. induction below as [| [| k] _ step]; [apply le_n | exact step | exact (le_S _ _ step)]. Qed.

Lemma le_S_n n m : S n <= S m -> n <= m.
Proof. exact (le_pred (S n) (S m)). Qed.

Lemma nat_case (n : nat) (P : nat -> Prop) : P 0 -> (forall m : nat, P (S m)) -> P n.
Proof. intros zero successor. exact (match n with O => zero | S k => successor k end). Qed.

Lemma nat_double_ind (R : nat -> nat -> Prop) :
  (forall n : nat, R 0 n) -> (forall n : nat, R (S n) 0) -> (forall n m : nat, R n m -> R (S n) (S m)) ->
  forall n m : nat, R n m.
Proof. intros left right both n. induction n; intros [| m]; auto. Qed.

Local Lemma min_and_max n m : n <= m -> (min n m = n /\ min m n = n) /\ max n m = m /\ max m n = m.
Proof.
  revert m. induction n as [| k smaller]; intros [| m] below; simpl; auto.
  - inversion below.
  - destruct (smaller m (le_S_n _ _ below)) as [[-> ->] [-> ->]]. auto.
Qed.

Lemma min_l n m : n <= m -> Nat.min n m = n.
Proof. apply min_and_max. Qed.

Lemma min_r n m : m <= n -> Nat.min n m = m.
Proof. intro below. exact (proj2 (proj1 (min_and_max m n below))). Qed.

Lemma max_l n m : m <= n -> Nat.max n m = n.
Proof. intro below. exact (proj2 (proj2 (min_and_max m n below))). Qed.

Lemma max_r n m : n <= m -> Nat.max n m = m.
Proof. apply min_and_max. Qed.
