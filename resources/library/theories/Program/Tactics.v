(** Tactics for taking hypotheses apart, and the one that obligations start with. *)

Ltac on_last_hyp tac := lazymatch goal with H : _ |- _ => tac H end.
Ltac revert_last := match goal with H : _ |- _ => revert H end.
Ltac reverse := repeat revert_last.

Ltac revert_until id :=
  lazymatch goal with H : _ |- _ => tryif constr_eq H id then idtac else (revert H; revert_until id) end.

Ltac clear_except keep :=
  repeat match goal with H : _ |- _ => tryif constr_eq H keep then fail else clear H end.

Ltac clear_dup := match goal with H : ?P, J : ?P |- _ => first [clear J | clear H] end.
Ltac clear_dups := repeat clear_dup.

Ltac destruct_one_pair :=
  match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : _ * _ |- _ => destruct H
  end.

(** The witness keeps the name of the hypothesis, except after [exists]. *)
Ltac destruct_one_ex :=
  match goal with
  | H : ex _ |- _ => let proof := fresh "H" in destruct H as [H proof]
  | H : sig _ |- _ => let proof := fresh "H" in destruct H as [H proof]
  | H : sigT _ |- _ => let proof := fresh "X" in destruct H as [H proof]
  | H : ex2 _ _ |- _ => destruct H as [H ? ?]
  | H : sig2 _ _ |- _ => destruct H as [H ? ?]
  | H : sigT2 _ _ |- _ => destruct H as [H ? ?]
  end.

Ltac destruct_pairs := repeat destruct_one_pair.
Ltac destruct_exists := repeat destruct_one_ex.
Ltac destruct_conjs := repeat first [destruct_one_pair | destruct_one_ex].

Ltac discriminates := match goal with H : ?x <> ?x |- _ => case (H eq_refl) | _ => discriminate end.

Ltac subst_no_fail := repeat match goal with H : ?x = ?y |- _ => first [subst x | subst y] end.
Tactic Notation "subst" "*" := subst_no_fail.

Ltac inject H := progress (inversion H; subst_no_fail; clear_dups); clear H.
Ltac autoinjections := repeat match goal with H : _ _ = _ _ |- _ => inject H end.

(** [refine] with as many holes for arguments as it takes. *)
Ltac rapply p :=
  let rec attempt fuel term :=
    lazymatch fuel with S ?less => first [refine term | attempt less uconstr:(term _)] end in
  attempt 16 p.

(** Runs [tac] on a fully applied occurrence of [f] in [T]. *)
Ltac on_application f tac T :=
  let rec head term := lazymatch term with ?g _ => head g | _ => term end in
  match T with
  | context [?g ?x] =>
      let h := head g in
      constr_eq h f;
      lazymatch type of (g x) with forall _, _ => fail | _ => tac (g x) end
  end.

Ltac on_call f tac := match goal with |- ?T => on_application f tac T | H : ?T |- _ => on_application f tac T end.
Ltac destruct_call f := on_call f ltac:(fun call => destruct call).
Ltac destruct_calls f := repeat destruct_call f.
Tactic Notation "destruct_call" constr(f) := destruct_call f.
Tactic Notation "destruct_call" constr(f) "as" simple_intropattern(names) :=
  on_call f ltac:(fun call => destruct call as names).

(** Marks the type of a function that [Program Fixpoint] is defining. *)
Definition fix_proto {A : Type} (a : A) := a.
Register fix_proto as program.tactic.fix_proto.

Ltac destruct_rec_calls := match goal with H : fix_proto _ |- _ => destruct_calls H; clear H end.
Ltac destruct_all_rec_calls := repeat destruct_rec_calls; unfold fix_proto in *.

Ltac program_simplify :=
  simpl; intros; destruct_all_rec_calls;
  repeat (destruct_conjs; simpl proj1_sig in * );
  subst_no_fail; autoinjections; try discriminates;
  try solve [red; intros; destruct_conjs; autoinjections; discriminates].

Ltac program_solve_wf :=
  lazymatch goal with
  | |- well_founded _ => auto with *
  | |- ?T => lazymatch type of T with Prop => auto end
  end.

Create HintDb program discriminated.

Ltac program_simpl := program_simplify; try typeclasses eauto 10 with program; try program_solve_wf.

#[global] Obligation Tactic := program_simpl.
