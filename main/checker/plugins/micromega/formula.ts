/** Arithmetic formulas as read from a goal, and what their negations claim. */
import type { Term } from '../../kernel/term';
import { assume, isAbsurd, type Fact, type Sign } from './solver/facts';
import { add, addConstant, constant, multiply, power, scale, variable, type Polynomial } from './solver/polynomial';
import type { Fraction } from './solver/simplex';
import type { Claim, Tableau } from './solver/tableau';

/** `term` is what was read. The `code` of a constant is its coefficient for the library's checker. */
export type Expression = { readonly term: Term } & (
  | { readonly kind: 'constant'; readonly value: Fraction; readonly code: Term }
  | { readonly kind: 'variable'; readonly index: number }
  | { readonly kind: 'add' | 'sub' | 'mul'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'opp'; readonly body: Expression }
  | { readonly kind: 'pow'; readonly body: Expression; readonly exponent: bigint }
);

export type Relation = '=' | '<>' | '<=' | '>=' | '<' | '>';

export interface Comparison {
  readonly kind: 'comparison';
  readonly relation: Relation;
  readonly left: Expression;
  readonly right: Expression;
}

/** A proposition, or a boolean. `equal` is the equality of two booleans. */
export type Formula = { readonly term: Term; readonly isBoolean: boolean } & (
  | Comparison
  | { readonly kind: 'true' | 'false' | 'opaque' }
  | { readonly kind: 'not'; readonly body: Formula }
  | { readonly kind: 'and' | 'or' | 'implies' | 'iff' | 'equal'; readonly left: Formula; readonly right: Formula }
);

interface Quotient {
  readonly numerator: Polynomial;
  readonly denominator: bigint;
}

function plus(a: Quotient, sign: bigint, b: Quotient): Quotient {
  if (a.denominator === b.denominator) return { ...a, numerator: add(a.numerator, scale(sign, b.numerator)) };
  const numerator = add(scale(b.denominator, a.numerator), scale(sign * a.denominator, b.numerator));
  return { numerator, denominator: a.denominator * b.denominator };
}

export function quotientOf(expression: Expression): Quotient {
  switch (expression.kind) {
    case 'constant':
      return { numerator: constant(expression.value.numerator), denominator: expression.value.denominator };
    case 'variable':
      return { numerator: variable(expression.index), denominator: 1n };
    case 'add':
    case 'sub':
      return plus(quotientOf(expression.left), expression.kind === 'add' ? 1n : -1n, quotientOf(expression.right));
    case 'mul': {
      const [a, b] = [quotientOf(expression.left), quotientOf(expression.right)];
      return { numerator: multiply(a.numerator, b.numerator), denominator: a.denominator * b.denominator };
    }
    case 'opp': {
      const body = quotientOf(expression.body);
      return { ...body, numerator: scale(-1n, body.numerator) };
    }
    case 'pow': {
      const { numerator, denominator } = quotientOf(expression.body);
      return { numerator: power(numerator, expression.exponent), denominator: denominator ** expression.exponent };
    }
  }
}

const NEGATIONS: Readonly<Record<Relation, Relation>> = {
  '=': '<>',
  '<>': '=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '<': '>=',
};

/** Gives each comparison its facts, always the same objects, since certificates refer to facts by identity. */
export class Normalizer {
  private readonly known = [
    new Map<Comparison, readonly Fact[] | null>(),
    new Map<Comparison, readonly Fact[] | null>(),
  ];
  /** A fact's polynomial is that of its comparison times this. */
  readonly denominators = new Map<Fact, bigint>();

  /** `simplifies` drops what is trivial, as the checkers of Coq's library do. */
  constructor(
    readonly integers: boolean,
    private readonly simplifies: boolean,
  ) {}

  /** The facts of which one holds if the comparison has this truth value; null if it has it trivially. */
  cases(comparison: Comparison, truth: boolean): readonly Fact[] | null {
    const known = this.known[Number(truth)];
    if (!known.has(comparison)) known.set(comparison, this.computeCases(comparison, truth));
    return known.get(comparison)!;
  }

  private computeCases({ relation: given, left, right }: Comparison, truth: boolean): readonly Fact[] | null {
    const { numerator: excess, denominator } = plus(quotientOf(left), -1n, quotientOf(right));
    const deficit = scale(-1n, excess);
    const fact = (polynomial: Polynomial, sign: Sign) =>
      sign === '>' && this.integers ? assume(addConstant(polynomial, -1n), '>=') : assume(polynomial, sign);
    // The library's checkers orient an equation one way over the integers and the other way elsewhere.
    const [first, second] = this.integers ? [deficit, excess] : [excess, deficit];
    const casesOf = (relation: Relation): Fact[] => {
      if (relation === '=') return [fact(first, '=')];
      if (relation === '<>') return [fact(first, '>'), fact(second, '>')];
      return [fact(relation[0] === '>' ? excess : deficit, relation.length === 1 ? '>' : '>=')];
    };
    if (!this.simplifies) return casesOf(truth ? given : NEGATIONS[given]);
    if (!truth && casesOf(given).every(isAbsurd)) return null;
    const facts = casesOf(truth ? given : NEGATIONS[given]).filter((candidate) => !isAbsurd(candidate));
    for (const kept of facts) this.denominators.set(kept, denominator);
    return facts;
  }

  /** What follows if the formula has this truth value. */
  claim(source: Formula, truth: boolean): Claim<Formula> {
    const all = (...parts: Claim<Formula>[]): Claim<Formula> => ({ kind: 'and', parts, source });
    const some = (...parts: Claim<Formula>[]): Claim<Formula> => ({ kind: 'or', parts, source });
    switch (source.kind) {
      case 'opaque':
        return all();
      case 'true':
      case 'false':
        return truth === (source.kind === 'true') ? all() : some();
      case 'comparison': {
        const parts = this.cases(source, truth)?.map((fact): Claim<Formula> => ({ kind: 'fact', fact, source }));
        return !parts ? all() : parts.length === 1 ? parts[0] : some(...parts);
      }
      case 'not':
        return this.claim(source.body, !truth);
      case 'and':
      case 'or':
        return (truth === (source.kind === 'and') ? all : some)(
          this.claim(source.left, truth),
          this.claim(source.right, truth),
        );
      case 'implies':
        return (truth ? some : all)(this.claim(source.left, !truth), this.claim(source.right, truth));
      case 'iff':
      case 'equal': {
        const { left, right } = source;
        if (this.simplifies && (right.kind === 'true' || right.kind === 'false'))
          return this.claim(left, truth === (right.kind === 'true'));
        return all(
          some(this.claim(left, !truth), this.claim(right, true)),
          some(this.claim(left, truth), this.claim(right, false)),
        );
      }
    }
  }
}

export function subTableaux<S>(tableau: Tableau<S>): Tableau<S>[] {
  return tableau.kind === 'closed' ? [tableau] : [tableau, ...tableau.cases.flatMap(subTableaux)];
}

/** The formula with the parts that hold nothing in `used` made opaque, or null if that is all of it. */
export function prune(formula: Formula, used: ReadonlySet<Formula>): Formula | null {
  const hidden = (part: Formula): Formula =>
    part.kind === 'true' || part.kind === 'false'
      ? part
      : { kind: 'opaque', term: part.term, isBoolean: part.isBoolean };
  switch (formula.kind) {
    case 'opaque':
    case 'true':
    case 'false':
    case 'comparison':
      return used.has(formula) ? formula : null;
    case 'not': {
      const body = prune(formula.body, used);
      return body && { ...formula, body };
    }
    default: {
      const [left, right] = [prune(formula.left, used), prune(formula.right, used)];
      return (
        (left ?? right) && { ...formula, left: left ?? hidden(formula.left), right: right ?? hidden(formula.right) }
      );
    }
  }
}
