/** The integer solver against exhaustive search, with each refutation checked step by step. */
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  assume,
  hasSign,
  isAbsurd,
  supportOf,
  type Fact,
  type Refutation,
} from '../../main/checker/plugins/micromega/solver/facts';
import { refuteOverIntegers } from '../../main/checker/plugins/micromega/solver/linear';
import {
  add,
  constant,
  constantPart,
  content,
  scale,
  variable,
} from '../../main/checker/plugins/micromega/solver/polynomial';

function linear([offset, ...factors]: readonly number[], sign: '=' | '>='): Fact {
  return assume(
    factors.reduce((sum, factor, i) => add(sum, scale(BigInt(factor), variable(i + 1))), constant(BigInt(offset))),
    sign,
  );
}

function holdsAt({ polynomial, sign }: Fact, point: readonly number[]): boolean {
  let value = 0n;
  for (const [monomial, factor] of polynomial)
    value += factor * BigInt(monomial ? point[monomial.charCodeAt(0) - 1] : 1);
  return hasSign(value, sign);
}

function isWellDerived({ why }: Fact): boolean {
  if (why.kind === 'cut') return isWellDerived(why.premise);
  return (
    why.kind !== 'sum' ||
    why.terms.every(([factor, part]) => (part.sign === '=' || constantPart(factor) > 0n) && isWellDerived(part))
  );
}

function isValid(refutation: Refutation): boolean {
  if (refutation.kind === 'branch')
    return refutation.cases.every((one) => content(one.assumption.polynomial) === 1n && isValid(one.refutation));
  const { fact } = refutation;
  if (refutation.kind === 'absurd') return isWellDerived(fact) && isAbsurd(fact);
  return isWellDerived(fact) && fact.sign === '=' && constantPart(fact.polynomial) % content(fact.polynomial) !== 0n;
}

const RANGE = [-4, -3, -2, -1, 0, 1, 2, 3, 4];
const POINTS = RANGE.flatMap((x) => RANGE.flatMap((y) => RANGE.map((z) => [x, y, z])));
const BOX = [0, 1, 2].flatMap((axis) =>
  [1, -1].map((side) => linear([4, ...[0, 1, 2].map((i) => (i === axis ? side : 0))], '>=')),
);
const someFact = fc
  .tuple(
    fc.array(fc.integer({ min: -12, max: 12 }), { minLength: 4, maxLength: 4 }),
    fc.constantFrom('>=', '>=', '>=', '='),
  )
  .map(([row, sign]) => linear(row, sign));

test('it refutes exactly the bounded systems that have no integer point', async () => {
  await fc.assert(
    fc.property(fc.array(someFact, { maxLength: 5 }), (given) => {
      const facts = [...given, ...BOX];
      const refutation = refuteOverIntegers(facts);
      expect(refutation === null).toBe(POINTS.some((point) => facts.every((fact) => holdsAt(fact, point))));
      if (refutation)
        expect(isValid(refutation) && [...supportOf(refutation)].every((fact) => facts.includes(fact))).toBe(true);
    }),
    { numRuns: 400, seed: 1 },
  );
});

test('it ends on unbounded systems, and refutes none that has a point', async () => {
  await fc.assert(
    fc.property(fc.array(someFact, { maxLength: 4 }), (facts) => {
      const refutation = refuteOverIntegers(facts);
      if (refutation)
        expect(isValid(refutation) && !POINTS.some((point) => facts.every((fact) => holdsAt(fact, point)))).toBe(true);
    }),
    { numRuns: 1500, seed: 2 },
  );
});

test('it refutes a slanted prism that is unbounded along its axis', () => {
  const facts = [
    linear([-27, 11, 13, -24], '>='),
    linear([45, -11, -13, 24], '>='),
    linear([10, 7, -9, 2], '>='),
    linear([4, -7, 9, -2], '>='),
  ];
  expect(refuteOverIntegers(facts)).toSatisfy(
    (refutation: Refutation | null) => refutation !== null && isValid(refutation),
  );
});
