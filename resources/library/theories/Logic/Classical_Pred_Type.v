(** De Morgan's laws for the quantifiers. *)

Require Import Coq.Logic.Classical_Prop.

Lemma not_ex_all_not (U : Type) (P : U -> Prop) : ~ (exists n : U, P n) -> forall n : U, ~ P n.
Proof. intros none n holds. apply none. exists n. exact holds. Qed.

Lemma all_not_not_ex (U : Type) (P : U -> Prop) : (forall n : U, ~ P n) -> ~ (exists n : U, P n).
Proof. intros none [n holds]. exact (none n holds). Qed.

Lemma ex_not_not_all (U : Type) (P : U -> Prop) : (exists n : U, ~ P n) -> ~ (forall n : U, P n).
Proof. intros [n fails] all. exact (fails (all n)). Qed.

Lemma not_ex_not_all (U : Type) (P : U -> Prop) : ~ (exists n : U, ~ P n) -> forall n : U, P n.
Proof. intros none n. exact (NNPP _ (not_ex_all_not U _ none n)). Qed.

Lemma not_all_not_ex (U : Type) (P : U -> Prop) : ~ (forall n : U, ~ P n) -> exists n : U, P n.
Proof. intro some. apply NNPP. intro none. exact (some (not_ex_all_not U P none)). Qed.

Lemma not_all_ex_not (U : Type) (P : U -> Prop) : ~ (forall n : U, P n) -> exists n : U, ~ P n.
Proof. intro some. apply NNPP. intro none. exact (some (not_ex_not_all U P none)). Qed.
