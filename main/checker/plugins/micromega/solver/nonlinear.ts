/**
 * Consequences of non-linear facts, for a linear solver that takes each monomial as an unknown.
 * Scripts rely on `lia` substituting equations into products and multiplying constant bounds, and on nothing more.
 */
import { type Refutation, combine, isAbsurd, isRefutation, product, square, sum, tighten, type Fact } from './facts';
import {
  add,
  multiplyMonomials,
  scale,
  subtract,
  content,
  divideMonomials,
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

/** `monomial >= size` or `monomial <= -size`: it keeps the monomial on one side of 0, at some distance. */
interface Magnitude {
  readonly fact: Fact;
  readonly isPositive: boolean;
  readonly size: bigint;
}

/** Adds the magnitude to those of its monomial, which keep the greatest on each side. */
function keepGreatest(known: Magnitude[], added: Magnitude): void {
  const rival = known.findIndex(({ isPositive }) => isPositive === added.isPositive);
  if (rival < 0) known.push(added);
  else if (known[rival].size < added.size) known[rival] = added;
}

function statedMagnitudes(facts: readonly Fact[]): Map<Monomial, Magnitude[]> {
  const magnitudes = new Map<Monomial, Magnitude[]>();
  const note = (fact: Fact | Refutation) => {
    if (isRefutation(fact) || sizeOf(fact) !== 1 || constantPart(fact.polynomial) > 0n) return;
    const [monomial] = monomialsOf(fact.polynomial);
    if (!magnitudes.has(monomial)) magnitudes.set(monomial, []);
    const isPositive = fact.polynomial.get(monomial)! > 0n;
    keepGreatest(magnitudes.get(monomial)!, { fact, isPositive, size: -constantPart(fact.polynomial) });
  };
  const sides = facts
    .filter((fact) => sizeOf(fact) <= 2)
    .flatMap((fact) => (fact.sign === '=' ? [fact, combine([[-1n, fact]])] : [fact]));
  for (const fact of sides) note(tighten(fact));
  // A bound passes through a fact on two unknowns only where rounding then improves it.
  for (const bound of sides.filter((fact) => sizeOf(fact) === 1)) {
    const [monomial] = monomialsOf(bound.polynomial);
    const own = bound.polynomial.get(monomial)!;
    for (const fact of sides) {
      const other = fact.polynomial.get(monomial) ?? 0n;
      if (own * other >= 0n || sizeOf(fact) !== 2) continue;
      const passed = combine([
        [abs(own), fact],
        [abs(other), bound],
      ]);
      if (constantPart(passed.polynomial) % content(passed.polynomial) !== 0n) note(tighten(passed));
    }
  }
  return magnitudes;
}

const ONE = square(constant(1n));

/** `b` is used once, since a certificate is a tree and `b` may itself be a long product. */
function multiplyMagnitudes(a: Magnitude, b: Magnitude): Magnitude {
  const plus = (fact: Fact, factor: bigint, other: Fact) =>
    factor === 0n
      ? fact
      : combine([
          [1n, fact],
          [factor, other],
        ]);
  const fact = plus(product(plus(a.fact, a.size, ONE), b.fact), b.size, a.fact);
  return { fact, isPositive: a.isPositive === b.isPositive, size: a.size * b.size };
}

/**
 * How far from 0 each product lies, given how far its factors do: `x >= 2` and `y >= 3` give `x * y >= 6`, but not
 * `x * y >= 2 * y`. The library's proofs about machine integers rely on `lia` knowing no more.
 */
function boundProducts(facts: readonly Fact[]): Fact[] {
  const stated = statedMagnitudes(facts);
  const derived = new Map<Monomial, Magnitude[]>();
  const magnitudesOf = (monomial: Monomial): Magnitude[] => {
    let found = derived.get(monomial);
    if (found) return found;
    found = [...(stated.get(monomial) ?? [])];
    for (const [factor, magnitudes] of stated) {
      const rest = factor[0] === monomial[0] && factor !== monomial ? divideMonomials(monomial, factor) : null;
      for (const a of rest ? magnitudes : [])
        for (const b of magnitudesOf(rest!)) keepGreatest(found, multiplyMagnitudes(a, b));
    }
    derived.set(monomial, found);
    return found;
  };
  return productsIn(facts).flatMap((monomial) => magnitudesOf(monomial).map(({ fact }) => fact));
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

/**
 * The squares of which `p` is a positive combination, if it is a positive quadratic form in the roots of its square
 * monomials. Each step completes one square, which takes all the terms in that root.
 */
export function completedSquares(p: Polynomial): Fact[] {
  const roots = [...new Set([...p.keys(), ''].flatMap((monomial) => squareRoot(monomial) ?? []))];
  roots.sort((a, b) => b.length - a.length);
  const squares: Fact[] = [];
  let rest = p;
  for (const [i, root] of roots.entries()) {
    const withRoot = (other: Monomial) => rest.get(multiplyMonomials(root, other)) ?? 0n;
    const leading = withRoot(root);
    if (leading <= 0n) continue;
    const isCrossTerm = (other: Monomial) => squareRoot(multiplyMonomials(root, other)) === null;
    const whole = roots
      .slice(i + 1)
      .filter(isCrossTerm)
      .reduce((total, other) => add(total, term(withRoot(other), other)), term(2n * leading, root));
    squares.push(square(whole));
    rest = subtract(scale(4n * leading, rest), squares[squares.length - 1].polynomial);
  }
  return squares;
}

/** Squares of sums and differences of two variables, and of a variable and 1: a cheap part of what `psatz` finds. */
export function binomialSquares(facts: readonly Fact[]): Fact[] {
  const roots = ['', ...new Set(monomialsIn(facts).flatMap((monomial) => monomial.split('')))];
  return roots.flatMap((a, i) =>
    roots.slice(i + 1).flatMap((b) => [1n, -1n].map((sign) => square(new Map([...term(1n, a), ...term(sign, b)])))),
  );
}

export const areLinear = (facts: readonly Fact[]): boolean => facts.every((fact) => isLinear(fact.polynomial));
