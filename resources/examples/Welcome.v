(* Welcome to Bantam.

   Alt+Down    checks the next sentence
   Alt+Up      takes it back
   Alt+Right   checks as far as the cursor
   F1          lists every command *)

Fixpoint double (n : nat) : nat :=
  match n with
  | O => O
  | S p => S (S (double p))
  end.

Compute double 21.

Theorem double_is_sum : forall n, double n = n + n.
Proof.
  induction n as [| p IH].
  - reflexivity.
  - simpl.
    rewrite IH.
    rewrite <- plus_n_Sm.
    reflexivity.
Qed.

(* Your turn: prove this one, and end it with Qed. *)
Theorem double_distributes :
  forall n m, double (n + m) = double n + double m.
Proof.
  intros n m.
Admitted.
