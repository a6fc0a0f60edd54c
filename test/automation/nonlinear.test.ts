// What the arithmetic solver knows of products, and what it must not know.
import { expect, test } from 'vitest';
import { assume, type Fact } from '../../main/checker/plugins/micromega/solver/facts';
import {
  add,
  constant,
  multiply,
  power,
  scale,
  subtract,
  variable,
  type Polynomial,
} from '../../main/checker/plugins/micromega/solver/polynomial';
import { refuteClaim, type Theory } from '../../main/checker/plugins/micromega/solver/tableau';
import { accepts } from '../support/check';

const [x, y] = [variable(1), variable(2)];
const atLeast = (a: Polynomial, b: Polynomial | bigint) =>
  assume(subtract(a, typeof b === 'bigint' ? constant(b) : b), '>=');

function refutes(effort: Theory['effort'], ...facts: Fact[]): boolean {
  const parts = facts.map((fact) => ({ kind: 'fact', fact, source: null }) as const);
  return refuteClaim({ kind: 'and', parts, source: null }, { integers: true, effort }) !== null;
}

test('lia multiplies distances from zero, and no other bounds', () => {
  const bounds = [atLeast(x, 2n), atLeast(y, 3n)];
  expect(refutes('linear', ...bounds, atLeast(constant(5n), multiply(x, y)))).toBe(true);
  const belowFactor = atLeast(x, add(multiply(x, y), constant(1n)));
  expect(refutes('linear', ...bounds, belowFactor)).toBe(false);
  expect(refutes('products', ...bounds, belowFactor)).toBe(true);
});

test('the bound on a high power has a certificate that the checker takes', () => {
  const product = Array.from({ length: 30 }, () => 'x').join(' * ');
  accepts(
    `Require Import ZArith Lia. Open Scope Z_scope. Goal forall x, 1 <= x -> 0 < ${product}. Proof. intros. lia. Qed.`,
  );
});

test('psatz completes the squares of a positive form, and of no other', () => {
  const form = (middle: bigint) =>
    add(add(scale(4n, power(x, 2n)), scale(middle, multiply(x, y))), scale(9n, power(y, 2n)));
  const negative = (middle: bigint) => atLeast(constant(-1n), form(middle));
  expect(refutes('products', negative(-12n))).toBe(false);
  expect(refutes('squares', negative(-12n))).toBe(true);
  expect(refutes('one-sum-of-squares', negative(-12n))).toBe(true);
  expect(refutes('squares', negative(-13n))).toBe(false);
});
