(** How to tell [zify] about a type or an operation: declare an instance of one of these classes, and give it to
    [Add Zify]. The lemmas at the end are those from which the tactic builds its proofs. *)

Class InjTyp (S T : Type) := mkinj { inj : S -> T; pred : T -> Prop; cstr : forall x, pred (inj x) }.

Class BinOp {S1 S2 S3 T1 T2 T3 : Type} (Op : S1 -> S2 -> S3)
  {I1 : InjTyp S1 T1} {I2 : InjTyp S2 T2} {I3 : InjTyp S3 T3} :=
  mkbop { TBOp : T1 -> T2 -> T3; TBOpInj : forall n m, inj (Op n m) = TBOp (inj n) (inj m) }.

Class UnOp {S1 S2 T1 T2 : Type} (Op : S1 -> S2) {I1 : InjTyp S1 T1} {I2 : InjTyp S2 T2} :=
  mkuop { TUOp : T1 -> T2; TUOpInj : forall x, inj (Op x) = TUOp (inj x) }.

Class CstOp {S T : Type} (Op : S) {I : InjTyp S T} := mkcst { TCst : T; TCstInj : inj Op = TCst }.

Class BinRel {S T : Type} (R : S -> S -> Prop) {I : InjTyp S T} :=
  mkbrel { TR : T -> T -> Prop; TRInj : forall n m, R n m <-> TR (inj n) (inj m) }.

(** A fact about every result of an operation, which [zify] adds for each use of it. *)
Class BinOpSpec {T1 T2 T3 : Type} (Op : T1 -> T2 -> T3) :=
  mkbspec { BPred : T1 -> T2 -> T3 -> Prop; BSpec : forall x y, BPred x y (Op x y) }.

Class UnOpSpec {T1 T2 : Type} (Op : T1 -> T2) := mkuspec { UPred : T1 -> T2 -> Prop; USpec : forall x, UPred x (Op x) }.

(** The same under conditions on the operands. *)
Class Saturate {T : Type} (Op : T -> T -> T) :=
  mksat { PArg1 : T -> Prop; PArg2 : T -> Prop; PRes : T -> Prop; SatOk : forall x y, PArg1 x -> PArg2 y -> PRes (Op x y) }.

Lemma under_unary (S1 S2 T1 T2 : Type) (op : S1 -> S2) (i1 : S1 -> T1) (i2 : S2 -> T2) (image : T1 -> T2) :
  (forall x, i2 (op x) = image (i1 x)) -> forall x a, i1 x = a -> i2 (op x) = image a.
Proof. intros H x a <-. apply H. Qed.

Lemma under_binary (S1 S2 S3 T1 T2 T3 : Type) (op : S1 -> S2 -> S3) (i1 : S1 -> T1) (i2 : S2 -> T2) (i3 : S3 -> T3)
  (image : T1 -> T2 -> T3) :
  (forall x y, i3 (op x y) = image (i1 x) (i2 y)) ->
  forall x a, i1 x = a -> forall y b, i2 y = b -> i3 (op x y) = image a b.
Proof. intros H x a <- y b <-. apply H. Qed.

Lemma under_relation (S T : Type) (R : S -> S -> Prop) (i : S -> T) (image : T -> T -> Prop) :
  (forall x y, R x y <-> image (i x) (i y)) -> forall x a, i x = a -> forall y b, i y = b -> R x y <-> image a b.
Proof. intros H x a <- y b <-. apply H. Qed.

Definition preserves_iff (connective : Prop -> Prop -> Prop) :=
  forall A B C D : Prop, A <-> C -> B <-> D -> connective A B <-> connective C D.

Lemma under_and : preserves_iff and. Proof. red. tauto. Qed.
Lemma under_or : preserves_iff or. Proof. red. tauto. Qed.
Lemma under_iff : preserves_iff iff. Proof. red. tauto. Qed.
Lemma under_implication : preserves_iff (fun A B => A -> B). Proof. red. tauto. Qed.
Lemma under_not (A B : Prop) : A <-> B -> ~ A <-> ~ B. Proof. tauto. Qed.
Lemma forwards (A B : Prop) : A <-> B -> A -> B. Proof. tauto. Qed.
Lemma backwards (A B : Prop) : A <-> B -> B -> A. Proof. tauto. Qed.

Register InjTyp as ZifyClasses.InjTyp.
Register BinOp as ZifyClasses.BinOp.
Register UnOp as ZifyClasses.UnOp.
Register CstOp as ZifyClasses.CstOp.
Register BinRel as ZifyClasses.BinRel.
Register BinOpSpec as ZifyClasses.BinOpSpec.
Register UnOpSpec as ZifyClasses.UnOpSpec.
Register Saturate as ZifyClasses.Saturate.
Register eq as ZifyClasses.eq.
Register eq_refl as ZifyClasses.eq_refl.
Register and as ZifyClasses.and.
Register or as ZifyClasses.or.
Register iff as ZifyClasses.iff.
Register not as ZifyClasses.not.
Register iff_refl as ZifyClasses.iff_refl.
Register True as ZifyClasses.True.
Register I as ZifyClasses.I.
Register under_unary as ZifyClasses.mkapp.
Register under_binary as ZifyClasses.mkapp2.
Register under_relation as ZifyClasses.mkrel.
Register under_and as ZifyClasses.and_morph.
Register under_or as ZifyClasses.or_morph.
Register under_iff as ZifyClasses.iff_morph.
Register under_implication as ZifyClasses.impl_morph.
Register under_not as ZifyClasses.not_morph.
Register forwards as ZifyClasses.rew_iff.
Register backwards as ZifyClasses.rew_iff_rev.
