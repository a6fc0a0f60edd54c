/** Membership in a polynomial ideal, by Buchberger's algorithm, with the cofactors that show it. */
import { checkInterrupt } from '../../base/interrupt';
import {
  ZERO,
  accumulate,
  constant,
  constantPart,
  content,
  divide,
  gcd,
  multiply,
  scale,
  subtract,
  term,
  type Monomial,
  type Polynomial,
} from '../micromega/solver/polynomial';

/** `denominator * polynomial` is the sum of the generators times their `cofactors`. The last generator is the target. */
interface Member {
  readonly polynomial: Polynomial;
  readonly cofactors: readonly Polynomial[];
  readonly denominator: bigint;
}

interface Leading {
  readonly member: Member;
  readonly monomial: Monomial;
  /** A polynomial in the parameters. */
  readonly coefficient: Polynomial;
}

/** `multiplier * target` is the sum of the generators times their `cofactors`. */
export interface Membership {
  readonly multiplier: Polynomial;
  readonly cofactors: readonly Polynomial[];
}

const divisorOf = (p: Polynomial) => gcd(content(p), constantPart(p));

/** By degree, and then in reverse lexicographic order. */
function isGreater(a: Monomial, b: Monomial): boolean {
  if (a.length !== b.length) return a.length > b.length;
  let i = a.length - 1;
  while (i > 0 && a[i] === b[i]) i--;
  return a[i] < b[i];
}

/** What is left of `a` once the variables of `b` are taken out of it. */
const without = (a: Monomial, b: Monomial): Monomial => b.split('').reduce((rest, x) => rest.replace(x, ''), a);
const divides = (a: Monomial, b: Monomial) => without(a, b) === '';

function leadingOf(member: Member, parameterCount: number): Leading | null {
  const split = (monomial: Monomial) => monomial.split('').filter((x) => x.charCodeAt(0) <= parameterCount).length;
  let [best, coefficient]: [Monomial | null, Map<Monomial, bigint>] = [null, new Map()];
  for (const [monomial, factor] of member.polynomial) {
    const boundary = parameterCount > 0 ? split(monomial) : 0;
    const main = monomial.slice(boundary);
    if (best === null || (main !== best && isGreater(main, best))) [best, coefficient] = [main, new Map()];
    if (main === best) accumulate(coefficient, monomial.slice(0, boundary), factor);
  }
  return best === null ? null : { member, monomial: best, coefficient };
}

/** The combination of the two in which their leading terms cancel. */
function cancel(a: Leading, b: Leading): Member {
  const proportional =
    a.coefficient.size > 1 &&
    subtract(scale(divisorOf(b.coefficient), a.coefficient), scale(divisorOf(a.coefficient), b.coefficient)).size === 0;
  const [forB, forA] = [a, b].map(({ coefficient }) => (proportional ? constant(divisorOf(coefficient)) : coefficient));
  const left = multiply(forA, term(1n, without(b.monomial, a.monomial)));
  const right = multiply(forB, term(1n, without(a.monomial, b.monomial)));
  const [x, y] = [a.member, b.member];
  const difference = subtract(multiply(left, x.polynomial), multiply(right, y.polynomial));
  const cofactors = x.cofactors.map((cofactor, i) =>
    subtract(multiply(scale(y.denominator, left), cofactor), multiply(scale(x.denominator, right), y.cofactors[i])),
  );
  const size = divisorOf(difference) || 1n;
  const denominator = x.denominator * y.denominator * size;
  const common = cofactors.reduce((divisor, cofactor) => gcd(divisor, divisorOf(cofactor)), denominator);
  return {
    polynomial: divide(difference, size),
    cofactors: cofactors.map((cofactor) => divide(cofactor, common)),
    denominator: denominator / common,
  };
}

/** The variables up to `parameterCount` are parameters: the multiplier may mention them. */
export function findMembership(
  generators: readonly Polynomial[],
  target: Polynomial,
  parameterCount: number,
): Membership | null {
  const all = [...generators, target];
  const members = all.map((polynomial, i): Member => ({
    polynomial,
    cofactors: all.map((_, j) => (i === j ? constant(1n) : ZERO)),
    denominator: 1n,
  }));
  const basis: Leading[] = [];
  const pairs: { a: Leading; b: Leading; degree: number }[] = [];

  function reduce(start: Member): Member {
    for (let member = start; ;) {
      checkInterrupt();
      const leading = leadingOf(member, parameterCount);
      const reducer = leading && basis.find(({ monomial }) => divides(monomial, leading.monomial));
      if (!leading || !reducer) return member;
      member = cancel(leading, reducer);
    }
  }

  function extend(member: Member): void {
    const added = leadingOf(reduce(member), parameterCount);
    if (!added) return;
    for (const old of basis) {
      const missing = without(old.monomial, added.monomial).length;
      // A pair whose leading monomials share no variable reduces to zero.
      if (missing < old.monomial.length) pairs.push({ a: added, b: old, degree: added.monomial.length + missing });
    }
    basis.push(added);
    pairs.sort((p, q) => p.degree - q.degree);
  }

  members.slice(0, -1).forEach(extend);
  let rest = reduce(members[generators.length]);
  while (rest.polynomial.size > 0) {
    const pair = pairs.shift();
    if (!pair) return null;
    extend(cancel(pair.a, pair.b));
    rest = reduce(rest);
  }
  const multiplier = rest.cofactors[generators.length];
  const common =
    rest.cofactors.reduce((divisor, cofactor) => gcd(divisor, divisorOf(cofactor)), 0n) *
    (constantPart(multiplier) < 0n ? -1n : 1n);
  return {
    multiplier: divide(multiplier, common),
    cofactors: rest.cofactors.slice(0, -1).map((cofactor) => divide(cofactor, -common)),
  };
}
