/** Sign conditions on polynomials, each with its derivation, and the refutations that are made of them. */
import {
  ZERO,
  add,
  addConstant,
  constant,
  constantPart,
  content,
  divide,
  isConstant,
  multiply,
  scale,
  type Polynomial,
} from './polynomial';

/** How the polynomial compares with 0. Over the integers, `>` is not used. */
export type Sign = '=' | '>=' | '>';

export type Derivation =
  | { readonly kind: 'assumed' }
  /** The multiplier of an inequality is a positive constant. */
  | { readonly kind: 'sum'; readonly terms: readonly (readonly [Polynomial, Fact])[] }
  | { readonly kind: 'product'; readonly left: Fact; readonly right: Fact }
  | { readonly kind: 'square'; readonly root: Polynomial }
  /** Division by the content of the polynomial, rounding the constant down. */
  | { readonly kind: 'cut'; readonly premise: Fact };

export interface Fact {
  readonly polynomial: Polynomial;
  readonly sign: Sign;
  readonly why: Derivation;
}

export type Refutation =
  /** A false comparison of constants. */
  | { readonly kind: 'absurd'; readonly fact: Fact }
  /** An equation whose content does not divide its constant. */
  | { readonly kind: 'indivisible'; readonly fact: Fact }
  /** The cases assume `p >= 0` and `-p - 1 >= 0`, for a polynomial `p` of content 1. */
  | { readonly kind: 'branch'; readonly cases: readonly [Case, Case] };

export interface Case {
  readonly assumption: Fact;
  readonly refutation: Refutation;
}

export const assume = (polynomial: Polynomial, sign: Sign): Fact => ({ polynomial, sign, why: { kind: 'assumed' } });

/** The two assumptions of a `branch`. */
export const dichotomy = (p: Polynomial): [Fact, Fact] => [
  assume(p, '>='),
  assume(addConstant(scale(-1n, p), -1n), '>='),
];

export const signOfSum = (a: Sign, b: Sign): Sign => (a === '>' || b === '>' ? '>' : a === '=' ? b : a);

export function sum(terms: readonly (readonly [Polynomial, Fact])[]): Fact {
  return {
    polynomial: terms.reduce((total, [factor, fact]) => add(total, multiply(factor, fact.polynomial)), ZERO),
    sign: terms.reduce<Sign>((sign, [, fact]) => signOfSum(sign, fact.sign), '='),
    why: { kind: 'sum', terms },
  };
}

export const combine = (terms: readonly (readonly [bigint, Fact])[]): Fact =>
  sum(terms.map(([factor, fact]) => [constant(factor), fact]));

export function product(left: Fact, right: Fact): Fact {
  const signs = [left.sign, right.sign];
  const sign = signs.includes('=') ? '=' : signs.includes('>=') ? '>=' : '>';
  return { polynomial: multiply(left.polynomial, right.polynomial), sign, why: { kind: 'product', left, right } };
}

export const square = (root: Polynomial): Fact => ({
  polynomial: multiply(root, root),
  sign: '>=',
  why: { kind: 'square', root },
});

export const hasSign = (value: bigint, sign: Sign): boolean =>
  sign === '=' ? value === 0n : sign === '>=' ? value >= 0n : value > 0n;

export const isAbsurd = ({ polynomial, sign }: Pick<Fact, 'polynomial' | 'sign'>): boolean =>
  isConstant(polynomial) && !hasSign(constantPart(polynomial), sign);

/** What is left of a fact on integers once divided by its content, or why no integers satisfy it. */
export function tighten(fact: Fact): Fact | Refutation {
  if (isAbsurd(fact)) return { kind: 'absurd', fact };
  const divisor = content(fact.polynomial);
  if (divisor <= 1n) return fact;
  if (fact.sign === '=' && constantPart(fact.polynomial) % divisor !== 0n) return { kind: 'indivisible', fact };
  return { polynomial: divide(fact.polynomial, divisor), sign: fact.sign, why: { kind: 'cut', premise: fact } };
}

export const isRefutation = (outcome: object): outcome is Refutation => 'kind' in outcome;

function premisesOf({ why }: Fact): Fact[] {
  switch (why.kind) {
    case 'sum':
      return why.terms.map(([, fact]) => fact);
    case 'product':
      return [why.left, why.right];
    case 'cut':
      return [why.premise];
    default:
      return [];
  }
}

/** The assumptions that a refutation rests on, but for those of its own branches. */
export function supportOf(refutation: Refutation): Set<Fact> {
  const support = new Set<Fact>();
  if (refutation.kind === 'branch') {
    for (const { assumption, refutation: inner } of refutation.cases)
      for (const fact of supportOf(inner)) if (fact !== assumption) support.add(fact);
    return support;
  }
  const reached = new Set([refutation.fact]);
  for (const fact of reached) {
    if (fact.why.kind === 'assumed') support.add(fact);
    for (const premise of premisesOf(fact)) reached.add(premise);
  }
  return support;
}

/** A fact as a combination of facts that are not themselves sums. */
export function flattenSum(fact: Fact, known = new Map<Fact, Map<Fact, Polynomial>>()): Map<Fact, Polynomial> {
  let parts = known.get(fact);
  if (parts) return parts;
  parts = new Map();
  if (fact.why.kind !== 'sum') parts.set(fact, constant(1n));
  else
    for (const [factor, premise] of fact.why.terms)
      for (const [part, inner] of flattenSum(premise, known)) {
        const total = add(parts.get(part) ?? ZERO, multiply(factor, inner));
        if (total.size === 0) parts.delete(part);
        else parts.set(part, total);
      }
  known.set(fact, parts);
  return parts;
}

/** The cuts on which a fact rests, each after those that it needs. */
export function cutsOf(root: Fact): { readonly cut: Fact; readonly premise: Fact }[] {
  const cuts: { cut: Fact; premise: Fact }[] = [];
  const seen = new Set<Fact>();
  const visit = (fact: Fact): void => {
    if (seen.has(fact)) return;
    seen.add(fact);
    for (const premise of fact.why.kind === 'sum' ? flattenSum(fact).keys() : premisesOf(fact)) visit(premise);
    if (fact.why.kind === 'cut') cuts.push({ cut: fact, premise: fact.why.premise });
  };
  visit(root);
  return cuts;
}
