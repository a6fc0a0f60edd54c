/** The certificates of ideal membership that nsatz gives to its checker. */
import { expect, test } from 'vitest';
import {
  ZERO,
  add,
  constant,
  multiply,
  scale,
  subtract,
  variable,
  type Polynomial,
} from '../../main/checker/plugins/micromega/solver/polynomial';
import { findMembership } from '../../main/checker/plugins/nsatz/ideal';

const [x, y, z] = [1, 2, 3].map(variable);
const product = (...factors: Polynomial[]) => factors.reduce(multiply);

function multiplierFor(generators: Polynomial[], target: Polynomial, parameterCount = 0): Polynomial {
  const { multiplier, rows, cofactors } = findMembership(generators, target, parameterCount)!;
  const combine = (known: Polynomial[], row: readonly Polynomial[]) =>
    row.reduce((sum, cofactor, i) => add(sum, multiply(cofactor, known[i])), ZERO);
  const basis = rows.reduce((known, row) => [combine(known, row), ...known], generators);
  expect(subtract(combine(basis, cofactors), multiply(multiplier, target))).toEqual(ZERO);
  return multiplier;
}

test('a member that needs new basis elements is found', () => {
  const symmetric = [add(add(x, y), z), add(add(product(x, y), product(x, z)), product(y, z)), product(x, y, z)];
  expect(multiplierFor(symmetric, product(x, x, x))).toEqual(constant(1n));
});

test('the multiplier clears denominators', () => {
  expect(multiplierFor([scale(6n, x)], scale(2n, product(x, y)))).toEqual(constant(3n));
});

test('leading coefficients in the parameters share their common factors', () => {
  const [shared, other] = [add(product(x, y), constant(1n)), subtract(x, y)];
  const multiplier = multiplierFor([product(shared, other, z)], product(shared, add(x, y), z), 2);
  expect([other, scale(-1n, other)]).toContainEqual(multiplier);
});

test('a parameter may go into the multiplier, and an unknown may not', () => {
  expect(multiplierFor([product(x, y)], y, 1)).toEqual(x);
  expect(findMembership([product(x, y)], y, 0)).toBeNull();
});
