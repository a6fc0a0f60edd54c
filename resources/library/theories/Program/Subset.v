(** Equality of the elements of subset types, by proof irrelevance. *)

Require Export Coq.Logic.ProofIrrelevance.

Lemma subset_eq A (P : A -> Prop) (n m : sig P) : n = m <-> proj1_sig n = proj1_sig m.
Proof.
  split; [intros ->; reflexivity |].
  destruct n, m. apply subset_eq_compat.
Qed.

Ltac pi := repeat f_equal; apply proof_irrelevance.
