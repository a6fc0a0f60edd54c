(** The axiom of the excluded middle. Once it is loaded, [tauto] proves classical tautologies. *)

Axiom classic : forall P : Prop, P \/ ~ P.

Lemma NNPP (p : Prop) : ~ ~ p -> p.
Proof. destruct (classic p); tauto. Qed.

Register NNPP as core.nnpp.type.

Lemma Peirce (P : Prop) : ((P -> False) -> P) -> P.
Proof. destruct (classic P); tauto. Qed.

Lemma not_imply_elim (P Q : Prop) : ~ (P -> Q) -> P.
Proof. destruct (classic P); tauto. Qed.

Lemma not_imply_elim2 (P Q : Prop) : ~ (P -> Q) -> ~ Q.
Proof. destruct (classic P); tauto. Qed.

Lemma imply_to_or (P Q : Prop) : (P -> Q) -> ~ P \/ Q.
Proof. destruct (classic P); tauto. Qed.

Lemma imply_to_and (P Q : Prop) : ~ (P -> Q) -> P /\ ~ Q.
Proof. destruct (classic P); tauto. Qed.

Lemma or_to_imply (P Q : Prop) : ~ P \/ Q -> P -> Q.
Proof. destruct (classic P); tauto. Qed.

Lemma not_and_or (P Q : Prop) : ~ (P /\ Q) -> ~ P \/ ~ Q.
Proof. destruct (classic P); tauto. Qed.

Lemma or_not_and (P Q : Prop) : ~ P \/ ~ Q -> ~ (P /\ Q).
Proof. destruct (classic P); tauto. Qed.

Lemma not_or_and (P Q : Prop) : ~ (P \/ Q) -> ~ P /\ ~ Q.
Proof. destruct (classic P); tauto. Qed.

Lemma and_not_or (P Q : Prop) : ~ P /\ ~ Q -> ~ (P \/ Q).
Proof. destruct (classic P); tauto. Qed.
