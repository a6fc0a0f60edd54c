/** Exact division and greatest common divisors of polynomials with integer coefficients. */
import { checkInterrupt } from '../../base/interrupt';
import {
  UNIT,
  ZERO,
  accumulate,
  constant,
  constantPart,
  content,
  divideMonomials,
  gcd,
  isConstant,
  multiply,
  multiplyMonomials,
  scale,
  subtract,
  term,
  type Monomial,
  type Polynomial,
} from '../micromega/solver/polynomial';

/** Whether the first monomial is the greater. The variables with lower numbers weigh more. */
export type MonomialOrder = (a: Monomial, b: Monomial) => boolean;

/** By degree, and then in reverse lexicographic order. */
export const byDegree: MonomialOrder = (a, b) => {
  if (a.length !== b.length) return a.length > b.length;
  let i = a.length - 1;
  while (i > 0 && a[i] === b[i]) i--;
  return a[i] < b[i];
};

export const lexicographic: MonomialOrder = (a, b) => (a.startsWith(b) ? a !== b : !b.startsWith(a) && a < b);

export function greatest(monomials: Iterable<Monomial>, isGreater: MonomialOrder): Monomial {
  let best = UNIT;
  for (const monomial of monomials) if (isGreater(monomial, best)) best = monomial;
  return best;
}

export const integerContent = (p: Polynomial): bigint => gcd(content(p), constantPart(p));

/** Null unless the division is exact. */
export function quotient(p: Polynomial, divisor: Polynomial): Polynomial | null {
  const lead = greatest(divisor.keys(), byDegree);
  const [rest, result] = [new Map(p), new Map<Monomial, bigint>()];
  while (rest.size > 0) {
    checkInterrupt();
    const top = greatest(rest.keys(), byDegree);
    const monomial = divideMonomials(top, lead);
    if (monomial === null || rest.get(top)! % divisor.get(lead)! !== 0n) return null;
    const factor = rest.get(top)! / divisor.get(lead)!;
    result.set(monomial, factor);
    for (const [other, size] of divisor) accumulate(rest, multiplyMonomials(monomial, other), -factor * size);
  }
  return result;
}

/** The coefficients of the powers of one variable, from the lowest. */
function coefficientsOf(p: Polynomial, x: string): Polynomial[] {
  const all: Map<Monomial, bigint>[] = [];
  for (const [monomial, size] of p) {
    const rest = monomial.split(x).join('');
    (all[monomial.length - rest.length] ??= new Map()).set(rest, size);
  }
  return Array.from(all, (coefficient) => coefficient ?? ZERO);
}

const contentIn = (p: Polynomial, x: string): Polynomial =>
  coefficientsOf(p, x)
    .sort((a, b) => a.size - b.size)
    .reduce(commonDivisor, ZERO);

/** Up to its sign. Euclid's algorithm in one variable, on pseudo-remainders whose coefficients have no common divisor. */
export function commonDivisor(p: Polynomial, q: Polynomial): Polynomial {
  if (p.size === 0 || q.size === 0) return p.size === 0 ? q : p;
  if (isConstant(p) || isConstant(q)) return constant(gcd(integerContent(p), integerContent(q)));
  if (p.size < q.size) return commonDivisor(q, p);
  if (quotient(p, q)) return q;
  const degreeIn = (r: Polynomial, x: string) => coefficientsOf(r, x).length - 1;
  const variables = [...new Set([...p.keys(), ...q.keys()].join(''))];
  const leastDegrees = variables.map((x) => Math.min(degreeIn(p, x), degreeIn(q, x)));
  const x = variables[leastDegrees.indexOf(Math.min(...leastDegrees))];
  const [ofP, ofQ] = [contentIn(p, x), contentIn(q, x)];
  const common = commonDivisor(ofP, ofQ);
  let [a, b] = [quotient(p, ofP)!, quotient(q, ofQ)!];
  if (degreeIn(a, x) === 0) return common;
  while (degreeIn(b, x) > 0) {
    const ofB = coefficientsOf(b, x);
    for (let ofA = coefficientsOf(a, x); ofA.length >= ofB.length; ofA = coefficientsOf(a, x)) {
      checkInterrupt();
      const shifted = multiply(ofA.at(-1)!, term(1n, x.repeat(ofA.length - ofB.length)));
      a = subtract(multiply(ofB.at(-1)!, a), multiply(shifted, b));
    }
    if (a.size === 0) return multiply(common, b);
    [a, b] = [b, quotient(a, contentIn(a, x))!];
  }
  return common;
}

/** The least `u` and `v` with `u * p = v * q`, of which `u` has a positive leading coefficient. */
export function cofactorsOf(p: Polynomial, q: Polynomial): [Polynomial, Polynomial] {
  const common = commonDivisor(p, q);
  const [u, v] = [quotient(q, common)!, quotient(p, common)!];
  const sign = u.get(greatest(u.keys(), byDegree))! < 0n ? -1n : 1n;
  return [scale(sign, u), scale(sign, v)];
}
