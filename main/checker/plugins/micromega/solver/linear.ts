/**
 * Refutes conjunctions of linear facts, over the rationals or the integers.
 *
 * Over the integers, equations are eliminated by unimodular changes of unknowns, and the search then branches along
 * the direction in which the polyhedron is narrowest. A polyhedron that is bounded in no direction has an integer
 * point, so the procedure is complete.
 */
import { checkInterrupt } from '../../../base/interrupt';
import { combine, dichotomy, isRefutation, supportOf, tighten, type Case, type Fact, type Refutation } from './facts';
import {
  UNIT,
  ZERO,
  abs,
  addConstant,
  addScaled,
  constantPart,
  content,
  divide,
  floorDivide,
  isConstant,
  monomialsOf,
  scale,
  shapeOf,
  term,
  type Monomial,
  type Polynomial,
} from './polynomial';
import { Simplex, type Fraction } from './simplex';

/** A refutation over the rationals, or a solver that stands at a solution. */
export function relax(facts: readonly Fact[]): Refutation | Simplex {
  const sides = facts.flatMap((fact) => (fact.sign === '=' ? [1n, -1n] : [1n]).map((side) => ({ side, fact })));
  const simplex = new Simplex(
    sides.map(({ side, fact }) => ({ polynomial: scale(side, fact.polynomial), strict: fact.sign === '>' })),
  );
  const conflict = simplex.solve();
  if (!conflict) return simplex;
  const terms = [...conflict].map(([index, factor]) => [factor * sides[index].side, sides[index].fact] as const);
  return { kind: 'absurd', fact: combine(terms) };
}

const isWhole = ({ numerator, denominator }: Fraction) => numerator % denominator === 0n;
const floor = ({ numerator, denominator }: Fraction) => floorDivide(numerator, denominator);
const unknownsOf = (polynomials: readonly Polynomial[]) => [...new Set(polynomials.flatMap(monomialsOf))];

export function standsAtIntegers(simplex: Simplex, polynomials: readonly Polynomial[]): boolean {
  return unknownsOf(polynomials).every((unknown) => isWhole(simplex.valueOf(term(1n, unknown))));
}

/** A fact `view >= 0` or `view = 0`, where `view` is its polynomial in the current unknowns. */
interface Bound {
  readonly fact: Fact;
  readonly view: Polynomial;
}

/** Opposite bounds. */
type Equation = readonly [Bound, Bound];

const opposite = ({ fact, view }: Bound): Bound => ({ fact: combine([[-1n, fact]]), view: scale(-1n, view) });

class IntegerProblem {
  constructor(
    private bounds: readonly Bound[],
    /** The current unknowns that differ from the original ones, in terms of those. */
    private readonly basis: Map<Monomial, Polynomial>,
  ) {}

  refute(budget: { nodes: number }): Refutation | null {
    for (;;) {
      checkInterrupt();
      const outcome = this.simplify();
      if (!outcome) break;
      if (isRefutation(outcome)) return outcome;
      this.eliminate(outcome);
    }
    const { bounds } = this;
    const simplex = new Simplex(bounds.map(({ view }) => ({ polynomial: view, strict: false })));
    const conflict = simplex.solve();
    if (conflict)
      return { kind: 'absurd', fact: combine([...conflict].map(([i, factor]) => [factor, bounds[i].fact])) };
    const views = bounds.map(({ view }) => view);
    if (standsAtIntegers(simplex, views) || --budget.nodes < 0) return null;
    const cut = (budget.nodes === Infinity ? narrowestCut : simplestCut)(simplex, views);
    return cut && this.branch(cut, budget);
  }

  private branch(view: Polynomial, budget: { nodes: number }): Refutation | null {
    const views = [view, addConstant(scale(-1n, view), -1n)];
    const cases: Case[] = [];
    for (const [i, assumption] of dichotomy(this.original(view)).entries()) {
      const bounds = [...this.bounds, { fact: assumption, view: views[i] }];
      const refutation = new IntegerProblem(bounds, new Map(this.basis)).refute(budget);
      if (!refutation || !supportOf(refutation).has(assumption)) return refutation;
      cases.push({ assumption, refutation });
    }
    return { kind: 'branch', cases: [cases[0], cases[1]] };
  }

  private original(view: Polynomial): Polynomial {
    let total = ZERO;
    for (const [unknown, factor] of view)
      total = addScaled(total, factor, this.basis.get(unknown) ?? term(1n, unknown));
    return total;
  }

  /** Tightens the bounds and keeps the best in each direction. Gives a refutation or an equation if that shows one. */
  private simplify(): Refutation | Equation | null {
    const best = new Map<string, Bound>();
    const equations: Equation[] = [];
    const kept: Bound[] = [];
    for (const old of this.bounds) {
      const fact = tighten(old.fact);
      if (isRefutation(fact)) return fact;
      if (isConstant(old.view)) continue;
      const bound = fact === old.fact ? old : { fact, view: divide(old.view, content(old.view)) };
      if (fact.sign === '=') {
        kept.push(bound);
        equations.push([bound, opposite(bound)]);
        continue;
      }
      const shape = shapeOf(bound.view);
      const rival = best.get(shape);
      if (!rival || constantPart(bound.view) < constantPart(rival.view)) best.set(shape, bound);
    }
    for (const bound of best.values()) {
      kept.push(bound);
      const facing = best.get(shapeOf(bound.view, -1n));
      if (facing && constantPart(bound.view) + constantPart(facing.view) === 0n) equations.push([bound, facing]);
    }
    this.bounds = kept;
    const hasUnit = ([{ view }]: Equation) => abs(view.get(smallestUnknown(view))!) === 1n;
    return equations.find(hasUnit) ?? equations[0] ?? null;
  }

  private eliminate(equation: Equation): void {
    let [up, down] = equation;
    let unknown = smallestUnknown(up.view);
    // Euclid's algorithm on the coefficients, whose content is 1.
    while (abs(up.view.get(unknown)!) !== 1n) {
      const shift = new Map(divide(up.view, up.view.get(unknown)!));
      shift.delete(unknown);
      shift.delete(UNIT);
      this.basis.set(unknown, this.original(addScaled(shift, 1n, term(1n, unknown))));
      const replaced = unknown;
      const rename = ({ fact, view }: Bound) => ({ fact, view: addScaled(view, -(view.get(replaced) ?? 0n), shift) });
      this.bounds = this.bounds.map(rename);
      [up, down] = [rename(up), rename(down)];
      unknown = smallestUnknown(up.view);
    }
    if (up.view.get(unknown)! < 0n) [up, down] = [down, up];
    // Adding a pair of inequalities to an equation would lose one of its sides.
    const sides = (bound: Bound) =>
      bound.fact.sign === '=' && up.fact.sign !== '=' ? [bound, opposite(bound)] : [bound];
    const cancel = (bound: Bound): Bound => {
      const coefficient = bound.view.get(unknown)!;
      const side = coefficient > 0n ? down : up;
      const fact = combine([
        [1n, bound.fact],
        [abs(coefficient), side.fact],
      ]);
      return { fact, view: addScaled(bound.view, abs(coefficient), side.view) };
    };
    this.bounds = this.bounds.flatMap((bound) => (bound.view.has(unknown) ? sides(bound).map(cancel) : [bound]));
  }
}

function smallestUnknown(view: Polynomial): Monomial {
  return monomialsOf(view).reduce((best, next) => (abs(view.get(next)!) < abs(view.get(best)!) ? next : best));
}

/** Far cheaper than `narrowestCut`, for searches that may give up: it rounds the first unknown that is not whole. */
function simplestCut(simplex: Simplex, views: readonly Polynomial[]): Polynomial | null {
  const unknowns = unknownsOf(views)
    .sort((a, b) => a.length - b.length)
    .map((unknown) => term(1n, unknown));
  const direction = unknowns.find((unknown) => !isWhole(simplex.valueOf(unknown)));
  return direction ? addConstant(direction, -floor(simplex.valueOf(direction)) - 1n) : null;
}

/** A polynomial `p` such that branching on `p >= 0` narrows the polyhedron where it is narrowest, if it is bounded. */
function narrowestCut(simplex: Simplex, views: readonly Polynomial[]): Polynomial | null {
  const directions = [
    ...unknownsOf(views).map((unknown) => term(1n, unknown)),
    ...views.filter((view) => monomialsOf(view).length > 1),
  ];
  const values = directions.map((direction) => simplex.valueOf(direction));
  let best: { cut: Polynomial; width: bigint } | null = null;
  for (const [i, direction] of directions.entries()) {
    const top = simplex.maximize(direction);
    const negatedBottom = top && simplex.maximize(scale(-1n, direction));
    if (!top || !negatedBottom) continue;
    const [low, high] = [-floor(negatedBottom), floor(top)];
    const width = high - low;
    if (best && best.width <= width) continue;
    let threshold = floorDivide(low + high, 2n) + 1n;
    // With one possible value, the two sides are cut off in turn, which leaves an equation.
    if (width === 0n) threshold = isBoundedBy(views, direction, low) ? high + 1n : low;
    else if (width > 0n && !isWhole(values[i])) threshold = floor(values[i]) + 1n;
    best = { cut: addConstant(direction, -threshold), width };
    if (width <= 1n) break;
  }
  return best && best.cut;
}

function isBoundedBy(views: readonly Polynomial[], direction: Polynomial, low: bigint): boolean {
  const shape = shapeOf(direction);
  return views.some((view) => constantPart(view) === constantPart(direction) - low && shapeOf(view) === shape);
}

/** Gives `null` when there is an integer solution, or when `nodes` branchings did not settle the matter. */
export function refuteOverIntegers(facts: readonly Fact[], nodes = Infinity): Refutation | null {
  const bounds = facts.map((fact) => ({ fact, view: fact.polynomial }));
  return new IntegerProblem(bounds, new Map()).refute({ nodes });
}
