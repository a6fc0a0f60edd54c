(** The different presentations of a closure agree. *)

Require Import Coq.Relations.Relation_Definitions Coq.Relations.Relation_Operators.

Section Agreement.
  Variables (A : Type) (R : relation A).
  #[local] Hint Constructors clos_trans clos_trans_1n clos_trans_n1 : core.
  #[local] Hint Constructors clos_refl_trans clos_refl_trans_1n clos_refl_trans_n1 : core.

  Lemma clos_rt_is_preorder : preorder A (clos_refl_trans A R).
  Proof. split; red; eauto. Qed.

  Lemma clos_t1n_trans x y : clos_trans_1n A R x y -> clos_trans A R x y.
  Proof. induction 1; eauto. Qed.

  Lemma clos_trans_t1n x y : clos_trans A R x y -> clos_trans_1n A R x y.
  Proof. induction 1 as [| x y z before left after right]; [auto | clear before after; induction left; eauto]. Qed.

  Lemma clos_tn1_trans x y : clos_trans_n1 A R x y -> clos_trans A R x y.
  Proof. induction 1; eauto. Qed.

  Lemma clos_trans_tn1 x y : clos_trans A R x y -> clos_trans_n1 A R x y.
  Proof. induction 1 as [| x y z before left after right]; [auto | clear before after; induction right; eauto]. Qed.

  Lemma clos_rt1n_rt x y : clos_refl_trans_1n A R x y -> clos_refl_trans A R x y.
  Proof. induction 1; eauto. Qed.

  Lemma clos_rt_rt1n x y : clos_refl_trans A R x y -> clos_refl_trans_1n A R x y.
  Proof. induction 1 as [| | x y z before left after right]; [eauto .. | clear before after; induction left; eauto]. Qed.

  Lemma clos_rtn1_rt x y : clos_refl_trans_n1 A R x y -> clos_refl_trans A R x y.
  Proof. induction 1; eauto. Qed.

  Lemma clos_rt_rtn1 x y : clos_refl_trans A R x y -> clos_refl_trans_n1 A R x y.
  Proof. induction 1 as [| | x y z before left after right]; [eauto .. | clear before after; induction right; eauto]. Qed.

  Lemma clos_rt_rt1n_iff x y : clos_refl_trans A R x y <-> clos_refl_trans_1n A R x y.
  Proof. exact (conj (clos_rt_rt1n x y) (clos_rt1n_rt x y)). Qed.

  Lemma clos_rt_rtn1_iff x y : clos_refl_trans A R x y <-> clos_refl_trans_n1 A R x y.
  Proof. exact (conj (clos_rt_rtn1 x y) (clos_rtn1_rt x y)). Qed.
End Agreement.
