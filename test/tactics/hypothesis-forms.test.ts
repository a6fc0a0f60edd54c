// Forward reasoning and dependent elimination on hypotheses that are more than a plain fact.
import { describe, expect, test } from 'vitest';
import { accepts } from '../support/check';
import { leaves, refuses } from './goals';

describe('apply in a hypothesis that has premises', () => {
  const preamble = `Parameters (A B C D : Prop) (P Q : nat -> Prop).
    Axioms (step : B -> C) (both : (A -> B) -> B -> C) (same : B <-> C) (each : forall n, P n -> Q n).`;
  leaves(
    '(A -> B) -> D',
    [
      ['intro H; apply step in H', 'H : C |- D', 'H : A -> B |- A'],
      ['intro H; apply both in H', 'H : C |- D', 'H : A -> B |- A -> B', 'H : A -> B |- A'],
      ['intro H; apply same in H', 'H : C |- D', 'H : A -> B, H0 : B -> C |- A'],
      ['intros H%step', 'H : C |- D', 'H : A -> B |- A'],
    ],
    preamble,
  );
  leaves('(forall n, P n) -> D', [['intro H; apply (each 2) in H', 'H : Q 2 |- D']], preamble);
  refuses('(forall n, P n) -> D', [['intro H; apply each in H', 'Unable to find an instance']], preamble);
});

describe('a pattern of change matches at other implicit arguments', () => {
  leaves(
    'forall a : nat, @size number a = @length number nil',
    [['intro; change (size a) with 1', 'a |- 1 = length nil']],
    'Definition number := nat. Definition size {A} (a : A) := 1.',
  );
});

describe('a pattern after eapply follows the hypothesis down', () => {
  leaves('(forall n, True -> n = 0 -> n = n /\\ True) -> True -> 0 = 0 -> False', [
    ['intros L H K; eapply L in H as [? ?]; [clear L | exact K]', 'K : 0 = 0, H : 0 = 0, H0 : True |- False'],
  ]);
});

describe('stepr does not look inside a conjunction', () => {
  leaves(
    'R 0 1',
    [['stepr 2', '|- R 0 2', '|- 2 = 1']],
    `Parameter R : nat -> nat -> Prop. Definition both a b := R a b /\\ R b a.
    Axioms (plain : forall x y z, R x y -> y = z -> R x z) (double : forall x y z, both x y -> y = z -> both x z).
    Declare Right Step plain. Declare Right Step double.`,
  );
});

describe('specialize', () => {
  leaves('(forall a, let b := S a in forall c, b = c) -> True', [
    ['intro H; specialize H with (c := 1)', 'H : forall a : nat, let b := S a in b = 1 |- True'],
    ['intro H; specialize (H 0 1) as ?', 'H0 : 1 = 1 |- True'],
  ]);
});

describe('dependent destruction', () => {
  const preamble = `Require Import Coq.Program.Equality.
    Inductive walk {A} (R : A -> A -> Prop) : A -> A -> Prop := stay a : walk R a a.
    Inductive code : Type -> Type := number : code nat.`;
  test.each([
    'forall (a : nat) (H : a = a), True',
    'forall (R : nat -> nat -> Prop) a (H : walk R a a), True',
    'forall H : code nat, True',
  ])('may generalise a type in %s', (statement) => {
    accepts(`${preamble} Goal ${statement}. intros; dependent destruction H; exact I. Qed.`);
  });
});

test('firstorder tries the instance that occurs most deeply, and then goes by decreasing names', () => {
  const output = accepts(`Parameters (P Q : nat -> Prop) (R : nat -> nat -> Prop) (G : Prop).
    Set Firstorder Depth 1.
    Goal forall b a c, (forall n, P n -> Q n) -> (forall n, R n (S n) -> Q (S n)) -> P b -> P a -> P c -> R a (S a) -> G.
    intros. try firstorder (match goal with H : Q ?n |- _ => idtac n end; fail). Abort.`);
  expect(output.split('\n')).toEqual(['(S a)', 'c', 'b', 'a']);
});

test('a non-breaking space is a letter', () => {
  accepts('Goal option nat -> nat. intros [\u00a0 |]. exact \u00a0. exact 0. Qed.');
});

test('a pattern finds a primitive projection that has been unfolded', () => {
  const output = accepts(`Set Primitive Projections. Record box (A : Type) := { content : A }.
    Goal forall b, content nat b = 0. intro. unfold content. match goal with |- content ?A ?x = _ => idtac A x end. Abort.`);
  expect(output).toBe('nat b');
});

test('a morphism without a signature is also stated without Proper', () => {
  const output = accepts(
    `Require Import Setoid. Module Type M. Declare Morphism not : negation. Check negation. End M.`,
  );
  expect(output).toContain('~ x <-> ~ y');
});

test('lia makes a lemma depend on the hypotheses of its section that zify translates', () => {
  const output = accepts(`Require Import Lia. Section S. Variable k : nat. Hypothesis large : 2 <= k.
    Lemma grows n : n < n + 1. lia. Qed. End S. Check grows.`);
  expect(output).toContain('forall k : nat, 2 <= k -> forall n : nat, n < n + 1');
});
