import { describe, expect, test } from 'vitest';
import * as checking from '../support/check';

const PREAMBLE = 'Require Coq.Program.Tactics. Obligation Tactic := idtac. ';
const accepts = (source: string) => checking.accepts(PREAMBLE + source);
const rejects = (source: string) => checking.rejects(PREAMBLE + source);

describe('Program', () => {
  const above = 'Program Definition above (n : nat) (unused : bool) : { m | n < m } := S n.';

  test('a definition exists once its obligations are proved', () => {
    expect(rejects(`${above} Definition use := above.`)).toContain('was not found');
    accepts(`${above} Next Obligation. intros. constructor. Qed.
      Definition use : proj1_sig (above 1 true) = 2 := eq_refl.`);
  });

  test('an obligation keeps only the hypotheses that it uses', () => {
    accepts(`${above} Solve Obligations with (intros; constructor).
      Definition use : forall n, n < S n := above_obligation_1.`);
  });

  test('the obligation tactic is tried at once', () => {
    accepts(`Obligation Tactic := intros; constructor. ${above} Definition use := above.`);
  });

  test('a section cannot end with obligations left', () => {
    expect(rejects(`Section S. ${above} End S.`)).toContain('Unsolved obligations');
    accepts(`Section S. ${above} Admit Obligations. End S. Definition use := above.`);
  });

  test('an obligation waits for those that it mentions', () => {
    const pair = 'Program Definition p : { n : nat & n = 1 } := existT _ _ _.';
    expect(rejects(`${pair} Obligation 2.`)).toContain('depends on obligation(s) 1');
    accepts(`${pair} Next Obligation. exact 1. Defined. Next Obligation. reflexivity. Qed. Definition use := p.`);
  });

  test('the missing methods of an instance are obligations', () => {
    accepts(`
      Class Idempotent (f : nat -> nat) := { again : forall n, f (f n) = f n }.
      #[local] Program Instance constant : Idempotent (fun _ => 0).
      Next Obligation. reflexivity. Qed.
      Definition use : Idempotent (fun _ => 0) := _.`);
  });

  test('a measure makes an obligation of each recursive call', () => {
    accepts(`Require Import Program.Wf. Obligation Tactic := idtac.
      Program Fixpoint down (base n : nat) {measure n} : nat := match n with 0 => base | S m => S (down base m) end.
      Next Obligation. intros. subst. constructor. Qed.
      Admit Obligations.
      Definition use : nat -> nat -> nat := down.`);
  });

  test('a structural fixpoint may have obligations', () => {
    accepts(`
      Program Fixpoint copy (n : nat) : { m | m = n } := match n with 0 => 0 | S p => S (copy p) end.
      Next Obligation. reflexivity. Qed.
      Next Obligation. intros. cbv beta. destruct (copy p) as [m same]. simpl. rewrite same. reflexivity. Defined.
      Definition use : proj1_sig (copy 2) = 2 := eq_refl.`);
  });
});

test('an obligation may be opened with its statement', () => {
  const zero = 'Program Definition zero : { n | n = 0 } := 0.';
  accepts(`${zero} Obligation 1 : 0 = _. reflexivity. Qed.`);
  expect(rejects(`${zero} Obligation 1 : 1 = 0.`)).toContain('Unable to unify');
});

test('the proof that a measure decreases makes no argument implicit', () => {
  accepts(`Require Import Program.Wf. Set Implicit Arguments.
    Program Fixpoint down (n : nat) {measure n} : nat := match n with 0 => 0 | S m => down m end. Admit Obligations.`);
});
