/** The values of the lazy machine, and their reading back as terms. */
import { lift } from './substitution';
import { mkApp, mkArray, mkCase, mkProj, mkRel, type ArrayTerm, type CaseTerm, type ProjTerm, type Term } from './term';
import { mapWithDepth } from './traversal';

export const enum Shape {
  /** `term` under `bindings`, not yet evaluated. */
  Delayed,
  /** `term` is a constructor. */
  Construct,
  /** `term` is a constant, named variable, inductive type, sort, meta or number. */
  Atom,
  /** The bound variable number `level`, counted from the outside, so that values never need lifting. */
  Variable,
  /** These are `term` under `bindings`. */
  Lambda,
  Product,
  Let,
  Evar,
  CoFix,
  /** Likewise; `inner` is the decreasing argument, if it is there and is no constructor. */
  Fix,
  /** `term` under `bindings`, stuck on `inner`. */
  Case,
  Projection,
  /** `term` gives the instance; `args` are the elements, then the default, then their type. */
  Array,
}

/** What the indices of a term stand for, innermost first. Those beyond it are the environment's. */
export interface Bindings {
  readonly value: Value;
  readonly rest: Bindings | null;
}

export const NO_VALUES: readonly Value[] = [];

/** A head applied to `args`. Long evaluations keep millions of them, so it has few fields. */
export class Value {
  /** The result of evaluating or unfolding this value, through which everything that shares it benefits. */
  next: Value | null = null;

  constructor(
    readonly shape: Shape,
    readonly term: Term,
    public bindings: Bindings | null,
    readonly args: readonly Value[],
  ) {}

  get inner(): Value | null {
    return null;
  }

  /** The innermost head, when it has a definition whose unfolding would let evaluation go on. */
  get blocker(): Value | null {
    return null;
  }

  get level(): number {
    return 0;
  }

  withArgs(args: readonly Value[]): Value {
    return new Value(this.shape, this.term, this.bindings, args);
  }
}

/** A variable, an atom, or a computation that is stuck on one. */
export class StuckValue extends Value {
  stuckOn: Value | null = null;
  blockedBy: Value | null = null;
  position = 0;

  override get inner(): Value | null {
    return this.stuckOn;
  }

  override get blocker(): Value | null {
    return this.blockedBy;
  }

  override get level(): number {
    return this.position;
  }

  override withArgs(args: readonly Value[]): StuckValue {
    const applied = new StuckValue(this.shape, this.term, this.bindings, args);
    applied.stuckOn = this.stuckOn;
    applied.blockedBy = this.blockedBy;
    applied.position = this.position;
    return applied;
  }
}

export function latest(value: Value): Value {
  let last = value.next;
  if (!last) return value;
  while (last.next) last = last.next;
  return (value.next = last);
}

export const bind = (value: Value, rest: Bindings | null): Bindings => ({ value, rest });

/** A variable's `term` only records its relevance, and its `bindings` its type. */
const RELEVANT_VARIABLE = mkRel(1);
export const IRRELEVANT_VARIABLE = mkRel(2);

export function variableAt(level: number, relevant = true, type: Value | null = null): StuckValue {
  const term = relevant ? RELEVANT_VARIABLE : IRRELEVANT_VARIABLE;
  const variable = new StuckValue(Shape.Variable, term, type && bind(type, null), NO_VALUES);
  variable.position = level;
  return variable;
}

/** Turns values into terms without reducing them further. `base` is the number of the environment's bound variables. */
export class Quoter {
  private readonly done = new Map<Value, { readonly term: Term; readonly depth: number }>();

  constructor(private readonly base: number) {}

  /** `depth` counts all the binders around the result, those of the environment included. */
  value(original: Value, depth: number): Term {
    const value = latest(original);
    if (value.shape === Shape.Delayed && !value.bindings) return lift(depth - this.base, value.term);
    const known = this.done.get(value);
    if (known && (known.depth <= depth || known.term.loose === 0)) return lift(depth - known.depth, known.term);
    const term = rebuild(
      value,
      depth,
      (part) => this.value(part, depth),
      (part) => this.closure(part, value.bindings, depth),
    );
    this.done.set(value, { term, depth });
    return term;
  }

  private closure(term: Term, bindings: Bindings | null, depth: number): Term {
    if (!bindings) return lift(depth - this.base, term);
    const visit = (subterm: Term, bound: number): Term => {
      if (subterm.loose <= bound) return subterm;
      if (subterm.kind !== 'Rel') return mapWithDepth(subterm, bound, visit);
      let index = subterm.index - bound;
      for (let rest: Bindings | null = bindings; rest; rest = rest.rest)
        if (--index === 0) return this.value(rest.value, depth + bound);
      return mkRel(index + depth + bound - this.base);
    };
    return visit(term, 0);
  }
}

/** The term of a value, given how to read the values in it and the terms that are under its bindings. */
export function rebuild(
  value: Value,
  depth: number,
  ofValue: (part: Value) => Term,
  ofTerm: (part: Term) => Term,
): Term {
  const args = value.args.map(ofValue);
  switch (value.shape) {
    case Shape.Construct:
    case Shape.Atom:
      return mkApp(value.term, args);
    case Shape.Variable:
      return mkApp(mkRel(depth - value.level), args);
    case Shape.Case: {
      const { info, motive, branches } = value.term as CaseTerm;
      return mkApp(mkCase(info, ofTerm(motive), ofValue(value.inner!), branches.map(ofTerm)), args);
    }
    case Shape.Projection: {
      const { projection, unfolded } = value.term as ProjTerm;
      return mkApp(mkProj(projection, unfolded, ofValue(value.inner!)), args);
    }
    case Shape.Array: {
      const [fallback, type] = args.splice(-2);
      return mkArray((value.term as ArrayTerm).instance, args, fallback, type);
    }
    default:
      return mkApp(ofTerm(value.term), args);
  }
}
