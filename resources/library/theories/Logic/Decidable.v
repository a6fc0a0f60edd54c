(** Propositions for which the excluded middle holds. *)

Definition decidable (P : Prop) := P \/ ~ P.

Local Ltac by_decision := unfold decidable; tauto.

Lemma dec_True : decidable True.
Proof. by_decision. Qed.

Lemma dec_False : decidable False.
Proof. by_decision. Qed.

Lemma dec_not (A : Prop) : decidable A -> decidable (~ A).
Proof. by_decision. Qed.

Lemma dec_and (A B : Prop) : decidable A -> decidable B -> decidable (A /\ B).
Proof. by_decision. Qed.

Lemma dec_or (A B : Prop) : decidable A -> decidable B -> decidable (A \/ B).
Proof. by_decision. Qed.

Lemma dec_imp (A B : Prop) : decidable A -> decidable B -> decidable (A -> B).
Proof. by_decision. Qed.

Lemma dec_iff (A B : Prop) : decidable A -> decidable B -> decidable (A <-> B).
Proof. by_decision. Qed.

Lemma dec_not_not (P : Prop) : decidable P -> (~ P -> False) -> P.
Proof. by_decision. Qed.

Lemma not_not (P : Prop) : decidable P -> ~ ~ P -> P.
Proof. by_decision. Qed.

Lemma not_or (A B : Prop) : ~ (A \/ B) -> ~ A /\ ~ B.
Proof. by_decision. Qed.

Lemma not_and (A B : Prop) : decidable A -> ~ (A /\ B) -> ~ A \/ ~ B.
Proof. by_decision. Qed.

Lemma not_imp (A B : Prop) : decidable A -> ~ (A -> B) -> A /\ ~ B.
Proof. by_decision. Qed.
