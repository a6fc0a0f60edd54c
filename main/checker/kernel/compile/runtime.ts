/**
 * The values of compiled code, and the operations on them that it does not do inline.
 *
 * Types are not known at run time. Generated code tells data from all else by the field `t`, and functions from all else
 * by the field `n`. What cannot be computed further keeps the term that it came from, as a `Closure`, whose parts are
 * compiled only if someone asks for them.
 */
import { tabulate } from '../../base/arrays';
import { pollInterrupt } from '../../base/interrupt';
import type { Projection } from '../../base/names';
import type { Instance } from '../sorts';
import type { CaseTerm, CoFixTerm, ConstTerm, FixTerm, IndTerm, ProdTerm, SortTerm, Term, VarTerm } from '../term';
import { Wide, type Integer } from './integers';

/**
 * A constructor's position and, as `a0`, `a1`..., its arguments without the parameters. Spare fields are null.
 * Some types have tags of their own, and numbers for their small values: see `packing.ts`.
 */
export interface Data {
  readonly t: number;
  readonly [field: `a${number}`]: Value | null | undefined;
}

export type Value = Data | Fn | Neutral | Suspension | PersistentArray | Integer | Float;
export type Code = (...args: Value[]) => Value;

/** Only its type tells a primitive integer from packed data. */
export const isInteger = (value: Value): value is Integer => typeof value === 'number' || value instanceof Wide;

export class Float {
  constructor(readonly value: number) {}
}

const fieldNames: `a${number}`[] = [];
export const fieldOf = (data: Data, index: number): Value | null => data[(fieldNames[index] ??= `a${index}`)] ?? null;

/** A place in a term at which evaluation may stop. */
export interface Site<T extends Term> {
  readonly term: T;
  /** Evaluates a part of `term`, given the values captured at the site and then those of the binders inside it. */
  evaluate(part: Term, captured: readonly Value[], inner: readonly Value[]): Value;
}

export class Closure<T extends Term> {
  constructor(
    readonly site: Site<T>,
    readonly captured: readonly Value[],
  ) {}

  get term(): T {
    return this.site.term;
  }

  evaluate(part: Term, inner: readonly Value[] = []): Value {
    return this.site.evaluate(part, this.captured, inner);
  }
}

export type Head =
  /** A bound variable, counted from the outside of the environment. */
  | { readonly kind: 'variable'; readonly level: number }
  | { readonly kind: 'atom'; readonly term: VarTerm | ConstTerm | IndTerm | SortTerm }
  | { readonly kind: 'product'; readonly closure: Closure<ProdTerm> }
  | { readonly kind: 'match'; readonly closure: Closure<CaseTerm>; readonly scrutinee: Neutral }
  | { readonly kind: 'projection'; readonly projection: Projection; readonly record: Neutral }
  | RecursiveHead;

export interface RecursiveHead {
  readonly kind: 'recursion';
  readonly closure: Closure<FixTerm | CoFixTerm>;
  readonly index: number;
}

const NONE: readonly Value[] = [];

/** A type, or a computation that is stuck. */
export class Neutral {
  readonly t = -1;
  readonly n = 0;
  constructor(
    readonly head: Head,
    readonly args: readonly Value[] = NONE,
  ) {}
}

/** A cofixpoint with arguments. It is unfolded once, when it is first inspected. */
export class Suspension {
  readonly t = -2;
  readonly n = 0;
  forced: Value | null = null;
  constructor(
    readonly head: RecursiveHead,
    readonly args: readonly Value[] = NONE,
  ) {}
}

/** A function that waits for `n` arguments. For a fixpoint, `origin` gives what it is while it cannot unfold. */
export class Fn {
  constructor(
    readonly n: number,
    readonly f: Code,
    readonly origin: (() => Neutral) | null,
  ) {}
}

/** The newest version of an array owns the elements; each older one records how it differs from the next. */
export class PersistentArray {
  private index = 0;
  private element: Value = 0;
  private newer: PersistentArray | null = null;

  constructor(
    private elements: Value[] | null,
    readonly fallback: Value,
    readonly type: Value,
    readonly instance: Instance,
  ) {}

  /** Makes this version the owner. The result is valid until another version is used. */
  get contents(): Value[] {
    if (this.elements) return this.elements;
    const older: PersistentArray[] = [this];
    let owner = this.newer!;
    for (; !owner.elements; owner = owner.newer!) older.push(owner);
    const { elements } = owner;
    for (const version of older.reverse()) {
      owner.handOver(version, version.index, version.element);
      owner = version;
    }
    return elements;
  }

  private handOver(heir: PersistentArray, index: number, element: Value): void {
    const elements = this.elements!;
    this.index = index;
    this.element = elements[index];
    this.newer = heir;
    this.elements = null;
    elements[index] = element;
    heir.elements = elements;
    heir.newer = null;
  }

  get(index: Integer): Value {
    const { contents } = this;
    return typeof index === 'number' && index < contents.length ? contents[index] : this.fallback;
  }

  set(index: Integer, element: Value): PersistentArray {
    if (typeof index !== 'number' || index >= this.contents.length) return this;
    const changed = new PersistentArray(null, this.fallback, this.type, this.instance);
    this.handOver(changed, index, element);
    return changed;
  }
}

export const variableAt = (level: number): Neutral => new Neutral({ kind: 'variable', level });

/** Takes its arguments from `args`, starting at `at`. Spreading them would cost more than most functions do. */
function call({ n, f }: Fn, args: readonly Value[], at: number): Value {
  if (n === 1) return f(args[at]);
  if (n === 2) return f(args[at], args[at + 1]);
  if (n === 3) return f(args[at], args[at + 1], args[at + 2]);
  if (n === 4) return f(args[at], args[at + 1], args[at + 2], args[at + 3]);
  return n === 5 ? f(args[at], args[at + 1], args[at + 2], args[at + 3], args[at + 4]) : f(...args.slice(at, at + n));
}

type Binder = (f: Code, given: readonly Value[]) => Code;
/** By the number of arguments that a function takes, and then the number that it is given. */
const binders: Binder[][] = [];

function binderFor(arity: number, count: number): Binder {
  const all = tabulate(arity, (i) => (i < count ? `given[${i}]` : `x${i}`));
  return new Function('f', 'given', `return(${all.slice(count).join()})=>f(${all.join()})`) as Binder;
}

function withSome({ n, f, origin }: Fn, given: readonly Value[]): Fn {
  const bind = ((binders[n] ??= [])[given.length] ??= binderFor(n, given.length));
  return new Fn(n - given.length, bind(f, given), origin && (() => apply(origin(), given) as Neutral));
}

export function apply(fn: Value, args: readonly Value[]): Value {
  let used = 0;
  while (fn instanceof Fn && used + fn.n <= args.length) {
    const at = used;
    used += fn.n;
    fn = call(fn, args, at);
  }
  if (used === args.length) return fn;
  const rest = used === 0 ? args : args.slice(used);
  if (fn instanceof Fn) return withSome(fn, rest);
  if (fn instanceof Suspension) return new Suspension(fn.head, fn.args.concat(rest));
  const stuck = fn as Neutral;
  return new Neutral(stuck.head, stuck.args.length === 0 ? rest : stuck.args.concat(rest));
}

/** Unfolds cofixpoints until a constructor shows, or evaluation is stuck. */
export function force(value: Value): Value {
  while (value instanceof Suspension) {
    const { closure, index } = value.head;
    const { bodies } = closure.term.block;
    const functions = () => bodies.map((_, i) => new Suspension({ kind: 'recursion', closure, index: i }));
    value = value.forced ??= apply(closure.evaluate(bodies[index], functions()), value.args);
  }
  return value;
}

const POLL_INTERVAL = 1 << 18;
const fuel = { left: 100 };

/** The engine inlines it. Were the test written out at each place, each would be compiled again when it first held. */
function tick(): void {
  if (--fuel.left >= 0) return;
  fuel.left = POLL_INTERVAL;
  pollInterrupt();
}

/** All that generated code may refer to, besides the constants of its own unit. */
export const RUNTIME = {
  Fn,
  apply,
  force,
  tick,
  product: (site: Site<ProdTerm>, captured: Value[]) =>
    new Neutral({ kind: 'product', closure: new Closure(site, captured) }),
  stuckMatch: (site: Site<CaseTerm>, captured: Value[], scrutinee: Neutral) =>
    new Neutral({ kind: 'match', closure: new Closure(site, captured), scrutinee }),
  stuckProjection: (projection: Projection, record: Neutral) => new Neutral({ kind: 'projection', projection, record }),
  stuckFix: (site: Site<FixTerm>, captured: Value[], index: number, args: Value[]) =>
    new Neutral({ kind: 'recursion', closure: new Closure(site, captured), index }, args),
  cofix: (site: Site<CoFixTerm>, captured: Value[]) =>
    new Suspension({ kind: 'recursion', closure: new Closure(site, captured), index: site.term.index }),
  array: (instance: Instance, elements: Value[], fallback: Value, type: Value) =>
    new PersistentArray(elements, fallback, type, instance),
};
