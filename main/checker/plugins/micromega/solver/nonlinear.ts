/**
 * Consequences of non-linear facts, for a linear solver that takes each monomial as an unknown.
 * Scripts rely on `lia` substituting equations into products and multiplying constant bounds, and on nothing more.
 */
import { combine, isAbsurd, isRefutation, product, square, sum, tighten, type Fact } from './facts';
import {
  abs,
  constant,
  constantPart,
  isConstant,
  isLinear,
  monomialsOf,
  shapeOf,
  term,
  type Monomial,
  type Polynomial,
} from './polynomial';

const monomialsIn = (facts: readonly Fact[]) => [...new Set(facts.flatMap((fact) => monomialsOf(fact.polynomial)))];
const productsIn = (facts: readonly Fact[]) => monomialsIn(facts).filter((monomial) => monomial.length > 1);
const without = (monomial: Monomial, variable: Monomial): Monomial => monomial.replace(variable, '');

function distinct(facts: readonly Fact[]): Fact[] {
  const known = new Map<string, Fact>();
  for (const fact of facts) {
    const key = `${fact.sign} ${constantPart(fact.polynomial)} ${shapeOf(fact.polynomial)}`;
    if (!known.has(key) && (!isConstant(fact.polynomial) || isAbsurd(fact))) known.set(key, fact);
  }
  return [...known.values()];
}

/** The variables that occur in a polynomial alone, and in none of its products. */
function solvableVariables(p: Polynomial): Monomial[] {
  const monomials = monomialsOf(p);
  return monomials.filter((x) => x.length === 1 && monomials.every((other) => other === x || !other.includes(x)));
}

/** The fact with `x` replaced throughout by what the equation says it is. */
function rewrite(fact: Fact, x: Monomial, equation: Fact): Fact {
  const pivot = equation.polynomial.get(x)!;
  for (let current = fact; ;) {
    const quotient = new Map<Monomial, bigint>();
    for (const [monomial, coefficient] of current.polynomial)
      if (monomial.includes(x)) quotient.set(without(monomial, x), pivot > 0n ? -coefficient : coefficient);
    if (quotient.size === 0) return current;
    current = sum([
      [constant(abs(pivot)), current],
      [quotient, equation],
    ]);
  }
}

/** Eliminates, one after the other, the variables that `choose` picks in equations. */
function substitute(facts: readonly Fact[], choose: (p: Polynomial, all: readonly Fact[]) => Monomial | undefined) {
  let current = facts;
  for (;;) {
    const equations = current.filter((fact) => fact.sign === '=').sort((a, b) => sizeOf(a) - sizeOf(b));
    const all = current;
    const equation = equations.find((fact) => choose(fact.polynomial, all) !== undefined);
    if (!equation) return current;
    const x = choose(equation.polynomial, all)!;
    current = distinct(current.filter((fact) => fact !== equation).map((fact) => rewrite(fact, x, equation)));
  }
}

const sizeOf = (fact: Fact) => monomialsOf(fact.polynomial).length;
const unitVariables = (p: Polynomial) => solvableVariables(p).filter((x) => abs(p.get(x)!) === 1n);

/** A variable whose elimination creates no product: it equals a constant, or it is in none. */
function harmlessVariable(p: Polynomial, all: readonly Fact[]): Monomial | undefined {
  const products = productsIn(all);
  return unitVariables(p).find((x) => monomialsOf(p).length === 1 || !products.some((m) => m.includes(x)));
}

/** Each non-linear fact rewritten by each equation, for each variable that the equation can be solved for. */
function rewrittenOnce(facts: readonly Fact[]): Fact[] {
  const results: Fact[] = [];
  for (const equation of facts.filter((fact) => fact.sign === '='))
    for (const x of solvableVariables(equation.polynomial))
      for (const fact of facts)
        if (fact !== equation && productsIn([fact]).some((m) => m.includes(x)))
          results.push(rewrite(fact, x, equation));
  return results;
}

/** Facts of the form `m - c >= 0` or `c - m >= 0`: for each monomial, the best below and above. */
function constantBounds(facts: readonly Fact[]): Map<Monomial, Fact[]> {
  const bounds = new Map<Monomial, Fact[]>();
  const note = (candidate: Fact) => {
    const fact = tighten(candidate);
    if (isRefutation(fact) || sizeOf(fact) !== 1) return;
    const [monomial] = monomialsOf(fact.polynomial);
    const known = bounds.get(monomial) ?? [];
    const rival = known.find((other) => other.polynomial.get(monomial) === fact.polynomial.get(monomial));
    if (rival && constantPart(rival.polynomial) <= constantPart(fact.polynomial)) return;
    bounds.set(monomial, [...known.filter((other) => other !== rival), fact]);
  };
  const sides = facts.flatMap((fact) => (fact.sign === '=' ? [fact, combine([[-1n, fact]])] : [fact]));
  sides.forEach(note);
  // One step of propagation through facts on two variables.
  for (const fact of sides.filter((side) => sizeOf(side) === 2))
    for (const monomial of monomialsOf(fact.polynomial)) {
      const coefficient = fact.polynomial.get(monomial)!;
      for (const bound of bounds.get(monomial) ?? [])
        if (bound.polynomial.get(monomial)! * coefficient < 0n)
          note(
            combine([
              [1n, fact],
              [abs(coefficient), bound],
            ]),
          );
    }
  return bounds;
}

const MAX_BOUNDS_PER_PRODUCT = 16;

/** The products of constant bounds on the factors of each monomial. */
function boundProducts(facts: readonly Fact[]): Fact[] {
  const bounds = constantBounds(facts);
  const results = new Map<Monomial, Fact[]>();
  const boundsOn = (monomial: Monomial): Fact[] => {
    if (monomial.length === 1) return bounds.get(monomial) ?? [];
    let found = results.get(monomial);
    if (!found) {
      const inner = [...new Set(monomial.split(''))].map((x) => boundsOn(without(monomial, x)));
      const products = boundsOn(monomial[0]).flatMap((left) => inner[0].map((right) => product(left, right)));
      results.set(monomial, (found = products.slice(0, MAX_BOUNDS_PER_PRODUCT)));
    }
    return found;
  };
  productsIn(facts).forEach(boundsOn);
  return [...results.values()].flat();
}

/** What `lia` knows of products. */
export function withMildConsequences(facts: readonly Fact[]): Fact[] {
  const harmless = substitute(facts, harmlessVariable);
  const substituted = substitute(harmless, (p) => unitVariables(p)[0]);
  const versions = [...new Set([facts, harmless, substituted])];
  return distinct([...versions.flat(), ...versions.flatMap(boundProducts), ...rewrittenOnce(harmless)]);
}

function squareRoot(monomial: Monomial): Monomial | null {
  let root = '';
  for (let i = 0; i < monomial.length; i += 2) {
    if (monomial[i] !== monomial[i + 1]) return null;
    root += monomial[i];
  }
  return root;
}

/** What `nia` and `nra` know: that squares are not negative, and the products of all pairs of facts. */
export function withProducts(given: readonly Fact[], overIntegers: boolean): Fact[] {
  const reduced = substitute(given, harmlessVariable);
  const facts = distinct([...reduced, ...(overIntegers ? boundProducts(reduced) : []), ...rewrittenOnce(reduced)]);
  const variables = new Set(monomialsIn(facts).flatMap((monomial) => monomial.split('')));
  const roots = new Set([...variables, ...productsIn(facts).flatMap((monomial) => squareRoot(monomial) ?? [])]);
  const factors = [...facts, ...[...roots].map((root) => square(term(1n, root)))];
  const products = factors.flatMap((left, i) => factors.slice(i).map((right) => product(left, right)));
  return distinct([...given, ...factors, ...products]);
}

/** Squares of sums and differences of two variables, and of a variable and 1: a cheap part of what `psatz` finds. */
export function binomialSquares(facts: readonly Fact[]): Fact[] {
  const roots = ['', ...new Set(monomialsIn(facts).flatMap((monomial) => monomial.split('')))];
  return roots.flatMap((a, i) =>
    roots.slice(i + 1).flatMap((b) => [1n, -1n].map((sign) => square(new Map([...term(1n, a), ...term(sign, b)])))),
  );
}

export const areLinear = (facts: readonly Fact[]): boolean => facts.every((fact) => isLinear(fact.polynomial));
