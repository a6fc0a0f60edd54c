// Which hints a search sees, how long they last, and what its traces say.
import { expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

test('auto converts with an exact hint, and only eauto unifies', () => {
  accepts(`
    Parameter P : nat -> Prop. Axiom at_zero : P 0.
    #[local] Hint Resolve at_zero : core.
    Goal exists n, P n. Proof. eexists. Fail solve [auto]. eauto. Qed.`);
});

test('finds a hint for a function under its eta-expansion', () => {
  accepts(`
    Goal forall P : (nat -> nat) -> nat -> Prop, (forall n, P S n) -> P (fun x => S x) 0.
    Proof. auto. Qed.`);
});

test('declares one direction of an equivalence, which can then be removed', () => {
  accepts(`
    Parameter A B : Prop. Axiom same : A <-> B.
    #[local] Hint Resolve -> same : core.
    Goal A -> B. Proof. auto. Qed.
    #[local] Remove Hints same_proj_l2r : core.
    Goal A -> B. Proof. Fail solve [auto]. exact same_proj_l2r. Qed.`);
});

test('does not bring a removed hint back when its module is imported again', () => {
  accepts(`
    Parameter A : Prop. Axiom a : A.
    Module M. #[export] Hint Resolve a : core. End M.
    Import M. #[local] Remove Hints a : core. Import M.
    Goal A. Proof. Fail solve [auto]. Abort.`);
});

test('keeps a global mode after its section, with the new arguments free', () => {
  accepts(`
    Section S. Variable T : Type. Class Known (x : T) := {}. #[global] Hint Mode Known + : typeclass_instances. End S.
    #[local] Instance zero : Known nat 0 := {}.
    Goal Known nat 0. Proof. typeclasses eauto. Qed.
    Goal exists n, inhabited (Known nat n). Proof. eexists. constructor. Fail typeclasses eauto. Abort.`);
  expect(rejects('Section S. #[global] Hint Resolve I : core.')).toContain('global attribute in sections');
});

const LOOSE = `Parameter A : Prop. Axiom a : A. Module M. #[global] Hint Resolve a : core. End M.`;

test('refuses or reports a hint that was not imported, on request', () => {
  accepts(`${LOOSE} Set Loose Hint Behavior "Strict".
    Goal A. Proof. Fail solve [auto]. Fail solve [eauto]. Abort.
    Import M. Goal A. Proof. auto. Qed.`);
  const { warnings } = check(`${LOOSE} Set Loose Hint Behavior "Warn". Goal A. Proof. auto. Qed.`);
  expect(warnings.join()).toContain('Hint used but not imported: exact a from M');
  expect(rejects('Set Loose Hint Behavior "Loud".')).toContain('Lax, Warn, Strict');
});

test('keeps the universe constraints of the instances in a lemma after using', () => {
  accepts(`
    Class Marked (A : Type) := {}.
    Parameter Good : Type -> Prop.
    Definition Small := Type.
    Axiom good : forall {A : Small} {m : Marked A} (x : A), x = x -> inhabited A.
    Lemma use (T : Type) (m : Marked T) (x : T) : inhabited T. Proof. eauto using good with nocore core. Qed.`);
});

test('indents the steps of eauto by the depth that they have used up', () => {
  const output = accepts(`Goal (True /\\ True) /\\ True. Proof. info_eauto. Qed.`);
  expect(output.split('\n').slice(-5)).toEqual([
    'simple apply conj.',
    ' simple apply conj.',
    '  exact I.',
    '  exact I.',
    '  exact I.',
  ]);
});
