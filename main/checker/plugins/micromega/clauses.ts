/**
 * Coq's library checks one certificate for each clause of a formula's conjunctive normal form. This module predicts
 * those clauses: which of them remain, their order, and the order of the facts in each.
 */
import { reversed } from '../../base/arrays';
import { checkInterrupt } from '../../base/interrupt';
import type { Formula, Normalizer } from './formula';
import { hasSign, signOfSum, type Fact } from './solver/facts';
import { constantPart, shapeOf } from './solver/polynomial';

/** Facts that must be shown not to hold together. */
export type Clause = readonly Fact[];

const VALID: readonly Clause[] = [];
const UNPROVABLE: readonly Clause[] = [[]];
const isUnprovable = (clauses: readonly Clause[]) => clauses.length === 1 && clauses[0].length === 0;

export function clausesOf(root: Formula, normalizer: Normalizer): readonly Clause[] {
  const shapes = new Map<Fact, { own: string; opposite: string; denominator: bigint }>();

  function describe(fact: Fact) {
    const denominator = normalizer.denominators.get(fact) ?? 1n;
    if (!shapes.has(fact))
      shapes.set(fact, {
        own: shapeOf(fact.polynomial, denominator),
        opposite: shapeOf(fact.polynomial, -denominator),
        denominator,
      });
    return shapes.get(fact)!;
  }

  /** The library drops a clause as soon as the sum of two of its facts is absurd. */
  function clash(a: Fact, b: Fact): boolean {
    const [first, second] = [describe(a), describe(b)];
    if (first.own !== second.opposite) return false;
    const sum = constantPart(a.polynomial) * second.denominator + constantPart(b.polynomial) * first.denominator;
    return !hasSign(sum, signOfSum(a.sign, b.sign));
  }

  function merge(added: Clause, base: Clause): Clause | null {
    const merged = [...base];
    for (const fact of added) {
      if (clash(fact, fact) || merged.some((other) => clash(fact, other))) return null;
      merged.push(fact);
    }
    return merged;
  }

  function both(a: readonly Clause[], b: readonly Clause[]): readonly Clause[] {
    if (isUnprovable(a) || isUnprovable(b)) return UNPROVABLE;
    return b.length === 0 ? a : reversed(a).concat(b);
  }

  function either(a: readonly Clause[], b: readonly Clause[]): readonly Clause[] {
    if (a.length === 0 || b.length === 0) return VALID;
    if (isUnprovable(b)) return a;
    return a.reduceRight<readonly Clause[]>((later, clause) => {
      checkInterrupt();
      const merged =
        clause.length === 0
          ? b
          : b
              .map((other) => merge(clause, other))
              .filter((kept): kept is Clause => !!kept)
              .reverse();
      return reversed(later).concat(merged);
    }, VALID);
  }

  /** The clauses that prove that the formula has this truth value. */
  function visit(formula: Formula, truth: boolean): readonly Clause[] {
    switch (formula.kind) {
      case 'opaque':
        return UNPROVABLE;
      case 'true':
      case 'false':
        return truth === (formula.kind === 'true') ? VALID : UNPROVABLE;
      case 'comparison':
        return normalizer.cases(formula, !truth)?.map((fact) => [fact]) ?? UNPROVABLE;
      case 'not':
        return visit(formula.body, !truth);
      case 'and':
      case 'or':
        return (truth === (formula.kind === 'and') ? both : either)(
          visit(formula.left, truth),
          visit(formula.right, truth),
        );
      case 'implies':
        return (truth ? either : both)(visit(formula.left, !truth), visit(formula.right, truth));
      case 'iff':
      case 'equal': {
        const { left, right } = formula;
        if (right.kind === 'true' || right.kind === 'false') return visit(left, truth === (right.kind === 'true'));
        return either(both(visit(left, !truth), visit(right, false)), both(visit(left, truth), visit(right, true)));
      }
    }
  }

  return visit(root, true);
}
