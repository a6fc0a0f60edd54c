// congruence on dependent constructors, and how rewriting strategies match their lemmas.
import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

test('congruence sees through a dependency that the parameters remove', () => {
  accepts(`
    Goal forall x y : nat, existT (fun _ => nat) 0 x = existT _ 0 y -> x = y. Proof. congruence. Qed.
    Goal forall x y : nat, x = y -> existT (fun _ => nat) x 0 = existT _ y 0. Proof. congruence. Qed.
    Goal forall (P : nat -> Type) (x y : P 0), existT P 0 x = existT P 0 y -> x = y. Proof. Fail congruence. Abort.`);
});

test('congruence says when a constructor only lacks arguments', () => {
  const goal = (conclusion: string) =>
    `Goal forall a b : nat, @pair nat nat a = pair b -> ${conclusion}. Proof. congruence.`;
  expect(rejects(goal('a = b'))).toContain('some arguments are missing');
  expect(rejects(goal('a = 0'))).toContain('congruence failed');
});

test('a strategy unfolds for a lemma on its own, but not for those after terms', () => {
  accepts(`
    Require Import Setoid Morphisms.
    Parameter f : nat -> nat. Axiom fixed : forall n, f n = n. Definition g := f.
    Goal g 1 = 1. Proof. Fail rewrite_strat (outermost (terms fixed)). rewrite_strat (outermost fixed). reflexivity. Qed.`);
});
