/**
 * Membership in a polynomial ideal, by Buchberger's algorithm. The certificate derives each member of the basis from
 * earlier ones, since their cofactors over the generators alone grow too fast.
 */
import { checkInterrupt } from '../../base/interrupt';
import {
  UNIT,
  ZERO,
  add,
  constant,
  constantPart,
  divide,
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
import { byDegree, cofactorsOf, greatest, integerContent, type MonomialOrder } from './divisors';

/** For each monomial in the unknowns, its coefficient: a polynomial in the parameters. */
type Terms = Map<Monomial, Polynomial>;

interface Member {
  readonly terms: Terms;
  readonly lead: Monomial;
  /** How many terms it has once they are expanded. */
  readonly size: number;
  /** From zero, these give `divisor` times the member. A generator has none. */
  readonly steps: readonly Step[];
  readonly divisor: bigint;
}

/** Multiplies a polynomial by `scaling`, and subtracts `factor * shift * member`. */
interface Step {
  readonly scaling: Polynomial;
  readonly factor: Polynomial;
  readonly shift: Monomial;
  readonly member: Member;
}

interface Derivation {
  readonly terms: Terms;
  readonly steps: Step[];
}

interface Pair {
  readonly a: Member;
  readonly b: Member;
  readonly multiple: Monomial;
}

/**
 * Each row gives a new polynomial, as the cofactors of the earlier ones, latest first, and then of the generators.
 * `cofactors` give `multiplier * target` in the same way.
 */
export interface Membership {
  readonly multiplier: Polynomial;
  readonly rows: readonly (readonly Polynomial[])[];
  readonly cofactors: readonly Polynomial[];
}

const ONE = constant(1n);
const divides = (a: Monomial, b: Monomial): boolean => a.length <= b.length && divideMonomials(b, a) !== null;
const leastMultiple = (a: Monomial, b: Monomial): Monomial =>
  multiplyMonomials(
    b,
    b.split('').reduce((rest, x) => rest.replace(x, ''), a),
  );

function termsOf(polynomial: Polynomial, parameterCount: number): Terms {
  const terms = new Map<Monomial, Map<Monomial, bigint>>();
  for (const [monomial, size] of polynomial) {
    const boundary = monomial.split('').filter((x) => x.charCodeAt(0) <= parameterCount).length;
    const main = monomial.slice(boundary);
    terms.set(main, (terms.get(main) ?? new Map<Monomial, bigint>()).set(monomial.slice(0, boundary), size));
  }
  return terms;
}

function perform({ terms, steps }: Derivation, step: Step): void {
  const { scaling, factor, shift, member } = step;
  if (!isConstant(scaling) || constantPart(scaling) !== 1n)
    for (const [monomial, coefficient] of terms) {
      checkInterrupt();
      terms.set(monomial, multiply(scaling, coefficient));
    }
  for (const [monomial, coefficient] of member.terms) {
    checkInterrupt();
    const at = multiplyMonomials(shift, monomial);
    const difference = subtract(terms.get(at) ?? ZERO, multiply(factor, coefficient));
    if (difference.size > 0) terms.set(at, difference);
    else terms.delete(at);
  }
  steps.push(step);
}

function multipleOf(member: Member, shift: Monomial): Derivation {
  const derivation: Derivation = { terms: new Map(), steps: [] };
  perform(derivation, { scaling: ONE, factor: constant(-1n), shift, member });
  return derivation;
}

function cancel(derivation: Derivation, monomial: Monomial, member: Member): void {
  const [scaling, factor] = cofactorsOf(derivation.terms.get(monomial)!, member.terms.get(member.lead)!);
  perform(derivation, { scaling, factor, shift: divideMonomials(monomial, member.lead)!, member });
}

/** Only the members that the steps need enter the certificate, each as an integer multiple of itself. */
function certificate(generators: readonly Member[], final: readonly Step[]): Membership {
  const listed = generators.slice().reverse();
  const multiples = new Map(generators.map((member) => [member, 1n]));
  const rows: Polynomial[][] = [];

  /** The steps multiply their start by `scaling`, and subtract this combination of the listed members, over `denominator`. */
  function combination(steps: readonly Step[]) {
    for (const { member } of steps) list(member);
    const denominator = steps.reduce((all, { member }) => {
      const own = multiples.get(member)!;
      return (all * own) / gcd(all, own);
    }, 1n);
    const cofactors = new Map<Member, Polynomial>();
    const scaling = steps.reduceRight((later, { scaling, factor, shift, member }) => {
      checkInterrupt();
      const part = multiply(later, multiply(factor, term(denominator / multiples.get(member)!, shift)));
      cofactors.set(member, add(cofactors.get(member) ?? ZERO, part));
      return multiply(later, scaling);
    }, ONE);
    return { scaling, denominator, row: listed.map((member) => cofactors.get(member) ?? ZERO).reverse() };
  }

  const commonFactor = (row: readonly Polynomial[], start: bigint) =>
    row.reduce((divisor, cofactor) => gcd(divisor, integerContent(cofactor)), start);

  function list(member: Member): void {
    if (multiples.has(member)) return;
    const { row, denominator } = combination(member.steps);
    const common = commonFactor(row, denominator * member.divisor);
    rows.push(row.map((cofactor) => divide(cofactor, -common)));
    multiples.set(member, (denominator * member.divisor) / common);
    listed.push(member);
  }

  const { row, denominator, scaling } = combination(final);
  const multiplier = scale(denominator, scaling);
  const common = commonFactor(row, integerContent(multiplier));
  return { multiplier: divide(multiplier, common), rows, cofactors: row.map((cofactor) => divide(cofactor, common)) };
}

/** The variables up to `parameterCount` are parameters: the multiplier may mention them. */
export function findMembership(
  polynomials: readonly Polynomial[],
  target: Polynomial,
  parameterCount: number,
  isGreater: MonomialOrder = byDegree,
): Membership | null {
  const memberOf = (terms: Terms, steps: readonly Step[], divisor: bigint): Member => {
    const size = [...terms.values()].reduce((sum, coefficient) => sum + coefficient.size, 0);
    return { terms, lead: greatest(terms.keys(), isGreater), size, steps, divisor };
  };
  /** The shortest first. */
  const basis: Member[] = [];
  let pairs: Pair[] = [];

  function reduce(derivation: Derivation): void {
    while (derivation.terms.size > 0) {
      const top = greatest(derivation.terms.keys(), isGreater);
      const reducer = basis.find(({ lead }) => divides(lead, top));
      if (!reducer) return;
      cancel(derivation, top, reducer);
    }
  }

  /** The criteria of Gebauer and Möller leave out the pairs that others account for. */
  function addPairs(added: Member): void {
    const { lead } = added;
    const isCoprime = ({ b, multiple }: Pair) => multiple.length === lead.length + b.lead.length;
    const candidates = basis
      .map((b): Pair => ({ a: added, b, multiple: leastMultiple(lead, b.lead) }))
      .sort((p, q) => p.multiple.length - q.multiple.length || Number(isCoprime(q)) - Number(isCoprime(p)));
    const minimal: Pair[] = [];
    for (const pair of candidates)
      if (!minimal.some(({ multiple }) => divides(multiple, pair.multiple))) minimal.push(pair);
    const isChained = ({ a, b, multiple }: Pair) =>
      divides(lead, multiple) && [a, b].every((end) => leastMultiple(lead, end.lead) !== multiple);
    pairs = [...pairs.filter((pair) => !isChained(pair)), ...minimal.filter((pair) => !isCoprime(pair))].sort(
      (p, q) => Number(isGreater(p.multiple, q.multiple)) - Number(isGreater(q.multiple, p.multiple)),
    );
  }

  function extend(derivation: Derivation): void {
    reduce(derivation);
    const { terms, steps } = derivation;
    if (terms.size === 0) return;
    const divisor = [...terms.values()].reduce((all, coefficient) => gcd(all, integerContent(coefficient)), 0n);
    for (const [monomial, coefficient] of terms) terms.set(monomial, divide(coefficient, divisor));
    const added = memberOf(terms, steps, divisor);
    addPairs(added);
    basis.push(added);
    basis.sort((a, b) => a.size - b.size);
  }

  const generators = polynomials.map((polynomial) => memberOf(termsOf(polynomial, parameterCount), [], 1n));
  for (const generator of generators.slice().sort((a, b) => a.size - b.size)) extend(multipleOf(generator, UNIT));
  const rest: Derivation = { terms: termsOf(target, parameterCount), steps: [] };
  for (reduce(rest); rest.terms.size > 0; reduce(rest)) {
    const pair = pairs.shift();
    if (!pair) return null;
    const difference = multipleOf(pair.a, divideMonomials(pair.multiple, pair.a.lead)!);
    cancel(difference, pair.multiple, pair.b);
    extend(difference);
  }
  return certificate(generators, rest.steps);
}
