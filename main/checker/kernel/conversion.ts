/** Convertibility and cumulativity of terms, unfolding as little as the strategy suggests. */
import { allPairs } from '../base/arrays';
import { checkInterrupt } from '../base/interrupt';
import type { Env } from './env';
import { ALL_REDUCTIONS, Machine, type Holes } from './machine';
import { sortOfLevel, type Instance, type Sort } from './sorts';
import {
  mkProj,
  mkRel,
  type ArrayTerm,
  type CaseTerm,
  type ConstructTerm,
  type EvarTerm,
  type FixTerm,
  type IndTerm,
  type LambdaTerm,
  type ProjTerm,
  type Term,
} from './term';
import type { Transparency, Unfoldable } from './transparency';
import { sameInstance, sameTerm } from './traversal';
import type { UniverseGraph } from './universe-graph';
import { IRRELEVANT_LEVEL, type Variance } from './universes';
import { bind, IRRELEVANT_VARIABLE, latest, Shape, type Bindings, type Value } from './values';
import { compiledConversion } from './compile/evaluate';

/** How universes are compared. The kernel checks them; unification adds constraints. */
export interface UniverseComparison {
  /** `a <= b` when `cumulative`, else `a = b`. */
  sorts(cumulative: boolean, a: Sort, b: Sort): boolean;
  /** `unfoldable` tells that failure is not final, since the two constants can be unfolded instead. */
  instances(unfoldable: boolean, a: Instance, b: Instance): boolean;
  /** For the levels of a cumulative type that do not matter. */
  irrelevantLevels?(a: Instance[number], b: Instance[number]): void;
  /** For comparisons with effects: returns a function that undoes all those made after this call. */
  checkpoint?(): () => void;
}

export interface ConversionOptions {
  readonly universes?: UniverseComparison;
  readonly holes?: Holes | null;
  readonly transparency?: Transparency;
  /** Between two constants of equal level, unfold the left one first. */
  readonly leftFirst?: boolean;
  /** Evaluates both sides in full, as compiled code if it can, which is what `vm_compute` casts ask. */
  readonly eager?: boolean;
}

class GraphComparison implements UniverseComparison {
  constructor(private readonly graph: UniverseGraph) {}

  sorts(cumulative: boolean, a: Sort, b: Sort): boolean {
    return cumulative ? this.graph.checkLeq(a, b) : this.graph.checkEq(a, b);
  }

  instances(_unfoldable: boolean, a: Instance, b: Instance): boolean {
    return allPairs(a, b, (x, y) => this.graph.check(x, '=', y));
  }
}

const unfoldableOf = ({ term }: Value): Unfoldable | null =>
  term.kind === 'Const' ? term.ref : term.kind === 'Var' ? term.id : null;

function sameHead(a: Value, b: Value): boolean {
  if (a.shape === Shape.Variable) return a.level === b.level;
  const [left, right] = [a.term, b.term];
  switch (left.kind) {
    case 'Const':
    case 'Ind':
    case 'Construct':
      return left.kind === right.kind && left.ref.canon === right.ref.canon;
    case 'Case':
      return left.info.inductive.canon === (right as CaseTerm).info.inductive.canon;
    case 'Proj':
      return left.projection.canon === (right as ProjTerm).projection.canon;
    case 'Fix':
    case 'CoFix': {
      const { index, block } = right as FixTerm;
      return (
        left.index === index &&
        left.block.bodies.length === block.bodies.length &&
        allPairs(left.block.decreasing, block.decreasing, Object.is)
      );
    }
    case 'Evar':
    case 'Var':
    case 'Meta':
      return left.kind === right.kind && left.id === right.id;
    case 'Int':
    case 'Float':
      return left.kind === right.kind && Object.is(left.value, right.value);
    default:
      return left.kind === right.kind;
  }
}

/** Whether two values have the same heads and numbers of arguments, all the way down what they are stuck on. */
function sameSkeleton(a: Value, b: Value): boolean {
  if (a.shape !== b.shape || a.args.length !== b.args.length || !sameHead(a, b)) return false;
  return !a.blocker || !b.blocker || !a.inner || !b.inner || sameSkeleton(a.inner, b.inner);
}

class Converter {
  /** Pairs still to compare, each with its left side on top. */
  private readonly pending: Value[] = [];
  private readonly env: Env;
  private readonly universes: UniverseComparison;

  constructor(
    private readonly machine: Machine,
    private readonly options: ConversionOptions,
  ) {
    this.env = machine.env;
    this.universes = options.universes ?? new GraphComparison(machine.env.universes);
  }

  closures(a: Term, left: Bindings | null, b: Term, right: Bindings | null, cumulative = false): boolean {
    if (a === b && (left === right || a.loose === 0)) return true;
    this.pending.push(this.machine.delay(b, right), this.machine.delay(a, left));
    return this.drain(cumulative);
  }

  values(left: Value, right: Value, cumulative: boolean): boolean {
    this.pending.push(right, left);
    return this.drain(cumulative);
  }

  /** Compares the topmost pending pair, and all that this leaves. */
  private drain(cumulative: boolean): boolean {
    const { pending } = this;
    const base = pending.length - 2;
    let same = true;
    for (; same && pending.length > base; cumulative = false)
      same = this.outermost(pending.pop()!, pending.pop()!, cumulative);
    if (!same && pending.length > base) pending.length = base;
    return same;
  }

  /** May leave arguments in `pending`. So long data needs no deep recursion, and what has been compared can be freed. */
  private outermost(left: Value, right: Value, cumulative: boolean): boolean {
    let a = latest(left);
    let b = latest(right);
    if (a === b) return true;
    if (a.shape === Shape.Delayed && b.shape === Shape.Delayed && a.term === b.term && a.bindings === b.bindings)
      return true;
    const { machine } = this;
    a = machine.force(a);
    b = machine.force(b);
    // Proofs of strict propositions are all equal, and the two sides have one type.
    const sameTag = a.shape === Shape.Construct && a.args.length === 0 && a.term === b.term && b.args.length === 0;
    if (sameTag || (this.isIrrelevant(a) && this.isIrrelevant(b))) return true;
    for (;;) {
      checkInterrupt();
      if (a === b) return true;
      if (a.shape === Shape.Lambda || b.shape === Shape.Lambda) return this.functions(a, b);
      if (!a.blocker && !b.blocker)
        return sameSkeleton(a, b) ? this.rigid(a, b, cumulative) : this.recordEta(a, b) || this.recordEta(b, a);
      if (!a.blocker) b = machine.forceFully(b);
      else if (!b.blocker) a = machine.forceFully(a);
      else {
        if (sameSkeleton(a, b)) {
          const undo = this.universes.checkpoint?.();
          if (this.blocked(a, b)) return true;
          undo?.();
        }
        const [onLeft, onRight] = [unfoldableOf(a.blocker), unfoldableOf(b.blocker)];
        const { leftFirst = false } = this.options;
        if (this.env.strategy.unfoldsLeftFirst(onLeft, onRight, leftFirst))
          a = machine.unfoldBefore(a, onRight, leftFirst);
        else b = machine.unfoldBefore(b, onLeft, !leftFirst);
      }
    }
  }

  private isIrrelevant({ shape, term }: Value): boolean {
    if (shape === Shape.Variable) return term === IRRELEVANT_VARIABLE;
    switch (term.kind) {
      case 'Const':
        return !this.env.constant(term.ref).relevant;
      case 'Construct':
        return !this.env.inductive(term.ref.inductive).relevant;
      case 'Var':
        return this.env.named.get(term.id)?.relevant === false;
      case 'Case':
        return !term.info.relevant;
      case 'Proj':
        return !this.env.projection(term.projection).relevant;
      case 'Fix':
      case 'CoFix':
        return !term.block.binders[term.index].relevant;
      default:
        return false;
    }
  }

  private underBinder(a: Value, b: Value, cumulative: boolean): boolean {
    const [left, right] = [a.term as LambdaTerm, b.term as LambdaTerm];
    if (!this.closures(left.type, a.bindings, right.type, b.bindings)) return false;
    const variable = this.machine.fresh(left.binder, left.type, a.bindings);
    const inner = bind(variable, a.bindings);
    return this.closures(
      left.body,
      inner,
      right.body,
      a.bindings === b.bindings ? inner : bind(variable, b.bindings),
      cumulative,
    );
  }

  /** At least one side is a lambda; the other is eta-expanded if need be. */
  private functions(a: Value, b: Value): boolean {
    if (a.shape === b.shape) return this.underBinder(a, b, false);
    const { term, bindings } = a.shape === Shape.Lambda ? a : b;
    const args = [this.machine.fresh((term as LambdaTerm).binder, (term as LambdaTerm).type, bindings)];
    return this.values(this.machine.apply(a, args), this.machine.apply(b, args), false);
  }

  /** A primitive record equals the tuple of its projections. */
  private recordEta(tuple: Value, other: Value): boolean {
    if (tuple.shape !== Shape.Construct || other.shape === Shape.Construct) return false;
    const { inductive } = (tuple.term as ConstructTerm).ref;
    const { finiteness, paramCount, types } = this.env.block(inductive.block);
    const { projections } = types[inductive.index];
    if (!projections || finiteness !== 'variant' || tuple.args.length !== paramCount + projections.length) return false;
    return projections.every(({ label }, i) => {
      const field = mkProj(inductive.projection(paramCount, i, label), true, mkRel(1));
      return this.values(tuple.args[paramCount + i], this.machine.delay(field, bind(other, null)), false);
    });
  }

  /** For two values of the same skeleton that cannot unfold. The last arguments go first: the others are often types. */
  private rigid(a: Value, b: Value, cumulative: boolean): boolean {
    if (a.shape === Shape.Product) return this.underBinder(a, b, cumulative);
    if (a.inner && a.shape !== Shape.Fix && !this.values(a.inner, b.inner!, false)) return false;
    if (!this.heads(a, b, cumulative)) return false;
    for (let i = 0; i < a.args.length; i++) this.pending.push(b.args[i], a.args[i]);
    return true;
  }

  /** For two blocked values of the same skeleton. What they are stuck on is compared without unfolding it. */
  private blocked(a: Value, b: Value): boolean {
    const { term, args, inner } = a;
    const skipped = inner && b.inner && term.kind === 'Fix' ? term.block.decreasing[term.index] : -1;
    if (!this.heads(a, b, false)) return false;
    for (let i = args.length - 1; i >= 0; i--)
      if (i !== skipped && !this.values(args[i], b.args[i], false)) return false;
    return inner === b.inner || (inner !== null && b.inner !== null && this.blocked(inner, b.inner));
  }

  private allClosures(
    as: readonly Term[],
    left: Bindings | null,
    bs: readonly Term[],
    right: Bindings | null,
  ): boolean {
    return allPairs(as, bs, (a, b) => this.closures(a, left, b, right));
  }

  private heads(a: Value, b: Value, cumulative: boolean): boolean {
    const { term } = a;
    if (term === b.term && a.bindings === b.bindings) return true;
    switch (term.kind) {
      case 'Sort':
        return this.universes.sorts(cumulative, term.sort, (b.term as typeof term).sort);
      case 'Const': {
        const { instance } = b.term as typeof term;
        if (sameInstance(term.instance, instance)) return true;
        return a.args.length === 1 && this.env.isArrayType(term.ref)
          ? this.cumulativeInstances(false, IRRELEVANT_LEVEL, term.instance, instance)
          : this.universes.instances(a.blocker !== null, term.instance, instance);
      }
      case 'Ind':
      case 'Construct':
        return this.inductiveInstances(term, (b.term as typeof term).instance, a.args.length, cumulative);
      case 'Case': {
        const { motive, branches } = b.term as CaseTerm;
        const sameUnderPattern = (left: Term, right: Term) => this.underPattern(left, a.bindings, right, b.bindings);
        return sameUnderPattern(term.motive, motive) && allPairs(term.branches, branches, sameUnderPattern);
      }
      case 'Fix':
      case 'CoFix': {
        const { types, bodies } = (b.term as FixTerm).block;
        if (!this.allClosures(term.block.types, a.bindings, types, b.bindings)) return false;
        let [left, right] = [a.bindings, b.bindings];
        for (const [i, binder] of term.block.binders.entries()) {
          const variable = this.machine.fresh(binder, types[i], b.bindings);
          [left, right] = [bind(variable, left), bind(variable, right)];
        }
        return this.allClosures(term.block.bodies, left, bodies, right);
      }
      case 'Evar':
        return this.allClosures(term.args, a.bindings, (b.term as EvarTerm).args, b.bindings);
      case 'Array':
        return this.cumulativeInstances(false, IRRELEVANT_LEVEL, term.instance, (b.term as ArrayTerm).instance);
      default:
        return true;
    }
  }

  /** Two branches or motives of matches on convertible terms have one type, so their domains need no comparing. */
  private underPattern(a: Term, left: Bindings | null, b: Term, right: Bindings | null): boolean {
    for (; a.kind === 'Lambda' && b.kind === 'Lambda'; a = a.body, b = b.body) {
      const variable = this.machine.fresh(a.binder, a.type, left);
      const inner = bind(variable, left);
      right = left === right ? inner : bind(variable, right);
      left = inner;
    }
    return this.closures(a, left, b, right);
  }

  private inductiveInstances(
    head: IndTerm | ConstructTerm,
    other: Instance,
    argCount: number,
    cumulative: boolean,
  ): boolean {
    const { instance } = head;
    if (sameInstance(instance, other)) return true;
    const inductive = head.kind === 'Ind' ? head.ref : head.ref.inductive;
    const { variance, paramCount, types } = this.env.block(inductive.block);
    const body = types[inductive.index];
    const saturated =
      argCount === paramCount + (head.kind === 'Ind' ? body.indexCount : body.constructors[head.ref.index].argCount);
    if (!variance || !saturated) return this.universes.instances(false, instance, other);
    // Two constructors are compared at a common supertype, so none of their levels matters.
    return this.cumulativeInstances(
      cumulative,
      head.kind === 'Ind' ? variance : variance.map(() => 'irrelevant'),
      instance,
      other,
    );
  }

  private cumulativeInstances(cumulative: boolean, variance: readonly Variance[], a: Instance, b: Instance): boolean {
    return variance.every((kind, i) => {
      if (kind !== 'irrelevant')
        return this.universes.sorts(cumulative && kind === 'covariant', sortOfLevel(a[i]), sortOfLevel(b[i]));
      this.universes.irrelevantLevels?.(a[i], b[i]);
      return true;
    });
  }
}

const DEFAULT_OPTIONS: ConversionOptions = {};

/** Whether `a` is convertible to `b`, or when `cumulative` a subtype of it. Both must be well typed. */
export function convert(env: Env, a: Term, b: Term, cumulative: boolean, options = DEFAULT_OPTIONS): boolean {
  if (a.kind === 'Sort' && b.kind === 'Sort')
    return (options.universes ?? new GraphComparison(env.universes)).sorts(cumulative, a.sort, b.sort);
  if (sameTerm(a, b)) return true;
  if (options.eager && !options.transparency) {
    const universes: UniverseComparison = options.universes ?? new GraphComparison(env.universes);
    const undo = universes.checkpoint?.();
    const verdict = compiledConversion(env, a, b, cumulative, universes);
    if (verdict !== null) return verdict;
    undo?.();
  }
  const flags = options.transparency ? { ...ALL_REDUCTIONS, delta: options.transparency } : ALL_REDUCTIONS;
  const machine = new Machine(env, flags, options.holes ?? null, options.eager ?? false);
  return new Converter(machine, options).closures(a, null, b, null, cumulative);
}

/** For two values of one type, of a machine that has all reductions but perhaps delta. */
export const convertValues = (machine: Machine, a: Value, b: Value): boolean =>
  new Converter(machine, DEFAULT_OPTIONS).values(a, b, false);

export const convertible = (env: Env, a: Term, b: Term): boolean => convert(env, a, b, false);
export const isSubtype = (env: Env, a: Term, b: Term): boolean => convert(env, a, b, true);
