/** Compares compiled values of one type, without reading them back. */
import { allPairs } from '../../base/arrays';
import { checkInterrupt } from '../../base/interrupt';
import type { Env } from '../env';
import type { UniverseComparison } from '../conversion';
import { sameInstance } from '../traversal';
import type { Term } from '../term';
import { equals } from './integers';
import {
  apply,
  fieldOf,
  Float,
  Fn,
  isInteger,
  Neutral,
  PersistentArray,
  Suspension,
  variableAt,
  type Closure,
  type Data,
  type Head,
  type Value,
} from './runtime';

const isStuck = (value: Value): value is Neutral | Suspension =>
  value instanceof Neutral || value instanceof Suspension;

/** Whether a value of a packed type is an object only because what is inside it is stuck. */
function endsStuck(value: Value): boolean {
  for (let inner: Value | null = value; inner; inner = fieldOf(inner as Data, 0)) if (isStuck(inner)) return true;
  return false;
}

/** It knows nothing of eta for records, irrelevance or variance, so only a clash of constructors or numbers is final. */
export class Comparison {
  clashed = false;
  private level: number;

  constructor(
    env: Env,
    private readonly universes: UniverseComparison,
  ) {
    this.level = env.relCount;
  }

  private fresh(count: number): Value[] {
    return Array.from({ length: count }, () => variableAt(this.level++));
  }

  private clash(): false {
    this.clashed = true;
    return false;
  }

  private all(as: readonly Value[], bs: readonly Value[]): boolean {
    return allPairs(as, bs, (a, b) => this.values(a, b, false));
  }

  /** With `cumulative`, whether the type `a` is included in `b`. */
  values(a: Value, b: Value, cumulative: boolean): boolean {
    // The last field of a constructor is compared in this loop, so that long lists need no stack.
    while (!Object.is(a, b)) {
      checkInterrupt();
      if (a instanceof Fn || b instanceof Fn) {
        const variable = this.fresh(1);
        [a, b] = [apply(a, variable), apply(b, variable)];
        continue;
      }
      if (isStuck(a) || isStuck(b))
        return isStuck(a) && isStuck(b) && this.heads(a.head, b.head, cumulative) && this.all(a.args, b.args);
      if (isInteger(a) && isInteger(b)) return equals(a, b) || this.clash();
      if (isInteger(a) || isInteger(b)) return !endsStuck(a) && !endsStuck(b) && this.clash();
      if (a instanceof Float || b instanceof Float)
        return (a instanceof Float && b instanceof Float && Object.is(a.value, b.value)) || this.clash();
      if (a instanceof PersistentArray || b instanceof PersistentArray)
        return (
          a instanceof PersistentArray &&
          b instanceof PersistentArray &&
          this.all([a.fallback, ...a.contents], [b.fallback, ...b.contents])
        );
      const [left, right]: Data[] = [a, b];
      if (left.t !== right.t) return this.clash();
      let last = 0;
      if (fieldOf(left, 0) === null) return true;
      for (; fieldOf(left, last + 1) !== null; last++)
        if (!this.values(fieldOf(left, last)!, fieldOf(right, last)!, false)) return false;
      [a, b, cumulative] = [fieldOf(left, last)!, fieldOf(right, last)!, false];
    }
    return true;
  }

  private parts<T extends Term>(
    a: Closure<T>,
    b: Closure<T>,
    pick: (term: T) => readonly Term[],
    binders = 0,
    cumulative = false,
  ): boolean {
    const variables = this.fresh(binders);
    return allPairs(pick(a.term), pick(b.term), (x, y) =>
      this.values(a.evaluate(x, variables), b.evaluate(y, variables), cumulative),
    );
  }

  private atoms(a: Term, b: Term, cumulative: boolean): boolean {
    if (a.kind === 'Sort') return b.kind === 'Sort' && this.universes.sorts(cumulative, a.sort, b.sort);
    if (a.kind === 'Var') return b.kind === 'Var' && a.id === b.id;
    return (
      (a.kind === 'Const' || a.kind === 'Ind') &&
      b.kind === a.kind &&
      a.ref.canon === b.ref.canon &&
      (sameInstance(a.instance, b.instance) || this.universes.instances(false, a.instance, b.instance))
    );
  }

  private heads(a: Head, b: Head, cumulative: boolean): boolean {
    switch (a.kind) {
      case 'variable':
        return b.kind === a.kind && a.level === b.level;
      case 'atom':
        return b.kind === a.kind && this.atoms(a.term, b.term, cumulative);
      case 'product':
        return (
          b.kind === a.kind &&
          this.parts(a.closure, b.closure, ({ type }) => [type]) &&
          this.parts(a.closure, b.closure, ({ body }) => [body], 1, cumulative)
        );
      case 'projection':
        return b.kind === a.kind && a.projection.canon === b.projection.canon && this.values(a.record, b.record, false);
      case 'match':
        return (
          b.kind === a.kind &&
          a.closure.term.info.inductive.canon === b.closure.term.info.inductive.canon &&
          this.values(a.scrutinee, b.scrutinee, false) &&
          this.parts(a.closure, b.closure, ({ motive, branches }) => [motive, ...branches])
        );
      case 'recursion': {
        if (b.kind !== a.kind || a.index !== b.index) return false;
        const [left, right] = [a.closure.term, b.closure.term];
        return (
          left.kind === right.kind &&
          allPairs(left.block.decreasing, right.block.decreasing, Object.is) &&
          this.parts(a.closure, b.closure, ({ block }) => block.types) &&
          this.parts(a.closure, b.closure, ({ block }) => block.bodies, left.block.bodies.length)
        );
      }
    }
  }
}
