import { expect, test } from 'vitest';
import { accepts, check } from '../support/check';

const SAME = `Set Definitional UIP.
Inductive same {A} (a : A) : A -> SProp := itself : same a a.
Definition move {A} (P : A -> Type) {x y} (e : same x y) (v : P x) : P y := match e with itself _ => v end.`;

test('a match on a strict equality reduces when its two sides are convertible', () => {
  accepts(`${SAME}
    Definition bound (e : same (1 + 1) 2) : move (fun _ => bool) e true = true := eq_refl.
    Axiom all : forall n : nat, same (0 + n) n.
    Definition applied : move (fun _ => bool) (all 3) true = true := eq_refl.`);
});

test('it stays when they differ', () => {
  const { error } = check(`${SAME} Axiom e : same 0 1. Definition no : move (fun _ => bool) e true = true := eq_refl.`);
  expect(error.message).toMatch(/while it is expected to have type/);
});

test('without the flag such a type has no informative match', () => {
  expect(check(SAME.replace('Set Definitional UIP.', '')).error.message).toMatch(/Incorrect elimination/);
});
