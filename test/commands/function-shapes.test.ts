// `Function` on bodies whose cases do not follow the arguments one by one.
import { expect, test } from 'vitest';
import { check } from '../support/check';

test.each([
  [
    'overlapping clauses over a type with a parameter',
    `Function f (A : Type) (l m : list A) := match l, m with nil, _ => m | _, nil => l | cons _ a, cons _ b => f A a b end.`,
    'forall l m, f nat l m = f nat l m. intros. functional induction (f nat l m); [ | | clear IHl0]',
  ],
  [
    'a match on a tuple',
    `Function f (x y : nat) := match (x, y) with (0, _) => 0 | (_, 0) => 0 | (S a, S b) => f a b end.`,
    'forall x y, f x y = 0. intros. functional induction (f x y); [ | | rewrite IHn]',
  ],
  [
    'a function in each branch',
    `Function f (n : nat) : nat -> nat := match n with 0 => fun m => 0 | S p => fun m => f p (S m) end.`,
    'forall n m, f n m = 0. intros. functional induction (f n m); [ | rewrite IHn0]',
  ],
])('%s', (_, definition, proof) => {
  const { error, warnings } = check(`Require Import FunInd. ${definition}
    Goal ${proof}; reflexivity. Qed. Check R_f_complete.`);
  expect([error, warnings]).toEqual([null, []]);
});

test('the equation of a well-founded function has no local definition', () => {
  const { output } = check(`Require Import Recdef.
    Function f (n : nat) {measure id n} : nat := match n with 0 => 0 | S p => let q := p in f q end.
    Proof. intros. apply le_n. Qed. Check f_equation.`);
  expect(output.replace(/\s+/g, ' ')).toContain('| S p => f p');
});
