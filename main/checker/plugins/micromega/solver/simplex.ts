/**
 * The simplex method over the rationals, on integer rows. Each monomial counts as an unknown of its own.
 * A constraint enters the tableau only once the current point violates it, since most never do.
 */
import { checkInterrupt } from '../../../base/interrupt';
import { UNIT, abs, accumulate, gcd, type Monomial, type Polynomial } from './polynomial';

/** `polynomial >= 0`, or `> 0`. */
export interface Inequality {
  readonly polynomial: Polynomial;
  readonly strict: boolean;
}

export interface Fraction {
  readonly numerator: bigint;
  /** Positive. */
  readonly denominator: bigint;
}

/** An unknown, `UNIT` for the constant, the slack of the inequality with that index, or `EPSILON`. */
type Column = Monomial | number;
/** An infinitesimal that strict inequalities must exceed. */
const EPSILON = -1;

/** `scale * basic = sum of cells`, where `scale` is positive and every non-basic column is 0 at the current point. */
interface Row {
  scale: bigint;
  cells: Map<Column, bigint>;
}

const LARGE_TABLEAU = 40;

const isSlack = (column: Column): column is number => typeof column === 'number' && column !== EPSILON;
const isUnknown = (column: Column): column is Monomial => typeof column === 'string' && column !== UNIT;

function isNegative({ cells }: Row): boolean {
  return (cells.get(UNIT) ?? cells.get(EPSILON) ?? 0n) < 0n;
}

function substitute(row: Row, column: Column, definition: Row): void {
  const factor = row.cells.get(column);
  if (factor === undefined) return;
  const { cells } = row;
  cells.delete(column);
  if (definition.scale !== 1n) {
    row.scale *= definition.scale;
    for (const [key, value] of cells) cells.set(key, value * definition.scale);
  }
  for (const [key, value] of definition.cells) accumulate(cells, key, factor * value);
  let common = row.scale;
  for (const value of cells.values()) if (common === 1n || (common = gcd(common, value)) === 1n) return;
  row.scale /= common;
  for (const [key, value] of cells) cells.set(key, value / common);
}

export class Simplex {
  private readonly rows = new Map<Column, Row>();
  private readonly waiting: Set<number>;

  constructor(private readonly inequalities: readonly Inequality[]) {
    this.waiting = new Set(inequalities.keys());
  }

  /** Moves to a feasible point and gives `null`, or else the multipliers, by index, of an absurd combination. */
  solve(): Map<number, bigint> | null {
    for (let round = 0; ; round++) {
      const conflict = this.repair();
      if (conflict) return conflict;
      const violated = this.shortestViolated();
      if (violated === null) return null;
      // Forgetting could go round in circles, so it stops after a while.
      if (this.rows.size > LARGE_TABLEAU && round < 4 * this.inequalities.length) this.forgetLooseRows();
      this.enter(violated);
    }
  }

  private forgetLooseRows(): void {
    for (const basic of this.rows.keys()) if (isSlack(basic) && this.rows.delete(basic)) this.waiting.add(basic);
  }

  /** At the current point, with the infinitesimal taken as 0. */
  valueOf(polynomial: Polynomial): Fraction {
    return this.evaluate(polynomial, UNIT);
  }

  /** The least upper bound of a polynomial, or `null`. The point must be feasible, and no inequality strict. */
  maximize(polynomial: Polynomial): Fraction | null {
    for (const index of this.waiting) this.enter(index);
    const objective = this.express(polynomial);
    for (;;) {
      checkInterrupt();
      const entering = this.improvingColumn(objective);
      if (entering === null) return { numerator: objective.cells.get(UNIT) ?? 0n, denominator: objective.scale };
      const leaving = this.firstToReachZero(entering, objective.cells.get(entering)! > 0n ? 1n : -1n);
      if (leaving === null) return null;
      substitute(objective, entering, this.pivot(leaving, entering));
    }
  }

  private firstToReachZero(column: Column, direction: bigint): number | null {
    let best: { slack: number; room: bigint; rate: bigint } | null = null;
    for (const [slack, { cells }] of this.rows) {
      const rate = -direction * (cells.get(column) ?? 0n);
      if (!isSlack(slack) || rate <= 0n) continue;
      const room = cells.get(UNIT) ?? 0n;
      const order: bigint = best ? room * best.rate - best.room * rate : -1n;
      if (order < 0n || (order === 0n && slack < best!.slack)) best = { slack, room, rate };
    }
    return best && best.slack;
  }

  private evaluate(polynomial: Polynomial, part: Column): Fraction {
    let [numerator, denominator] = [part === UNIT ? (polynomial.get(UNIT) ?? 0n) : 0n, 1n];
    for (const [monomial, coefficient] of polynomial) {
      const row = this.rows.get(monomial);
      const value = row?.cells.get(part);
      if (!row || value === undefined) continue;
      numerator = numerator * row.scale + coefficient * value * denominator;
      denominator *= row.scale;
    }
    return { numerator, denominator };
  }

  /** Whether the current point satisfies an inequality. */
  satisfies({ polynomial, strict }: Inequality): boolean {
    const { numerator } = this.evaluate(polynomial, UNIT);
    if (numerator !== 0n) return numerator > 0n;
    const margin = this.evaluate(polynomial, EPSILON).numerator;
    return strict ? margin > 0n : margin >= 0n;
  }

  private shortestViolated(): number | null {
    let [best, bestSize]: [number | null, number] = [null, Infinity];
    for (const index of this.waiting) {
      const inequality = this.inequalities[index];
      const { size } = inequality.polynomial;
      if (size < bestSize && !this.satisfies(inequality)) [best, bestSize] = [index, size];
    }
    return best;
  }

  private express(polynomial: Polynomial, strict = false): Row {
    const row: Row = { scale: 1n, cells: new Map(polynomial) };
    if (strict) row.cells.set(EPSILON, -1n);
    for (const monomial of polynomial.keys()) {
      const definition = this.rows.get(monomial);
      if (definition) substitute(row, monomial, definition);
    }
    return row;
  }

  private enter(index: number): void {
    const { polynomial, strict } = this.inequalities[index];
    this.waiting.delete(index);
    this.rows.set(index, this.express(polynomial, strict));
  }

  /** Taking the least index, here and in `repair`, is Bland's rule against cycling. */
  private improvingColumn({ cells }: Row): Column | null {
    let unknown: Monomial | null = null;
    let slack: number | null = null;
    for (const [column, value] of cells) {
      if (isUnknown(column)) {
        if (unknown === null || abs(value) < abs(cells.get(unknown)!)) unknown = column;
      } else if (isSlack(column) && value > 0n && (slack === null || column < slack)) slack = column;
    }
    return unknown ?? slack;
  }

  private repair(): Map<number, bigint> | null {
    for (;;) {
      checkInterrupt();
      let negative = Infinity;
      for (const [basic, row] of this.rows) if (isSlack(basic) && basic < negative && isNegative(row)) negative = basic;
      const row = this.rows.get(negative);
      if (!row) return null;
      const entering = this.improvingColumn(row);
      if (entering !== null) {
        this.pivot(negative, entering);
        continue;
      }
      const multipliers = new Map([[negative, row.scale]]);
      for (const [column, value] of row.cells) if (isSlack(column)) multipliers.set(column, -value);
      return multipliers;
    }
  }

  private pivot(leaving: number, entering: Column): Row {
    const old = this.rows.get(leaving)!;
    const coefficient = old.cells.get(entering)!;
    const sign = coefficient > 0n ? 1n : -1n;
    const definition: Row = { scale: abs(coefficient), cells: new Map([[leaving, sign * old.scale]]) };
    for (const [column, value] of old.cells) if (column !== entering) definition.cells.set(column, -sign * value);
    this.rows.delete(leaving);
    for (const row of this.rows.values()) substitute(row, entering, definition);
    this.rows.set(entering, definition);
    return definition;
  }
}
