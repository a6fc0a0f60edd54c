/**
 * The call-by-need machine behind reduction and conversion.
 *
 * It evaluates to weak head normal form. When it is not `eager` it stops at definitions, and marks the value with the
 * head that blocks it, so that conversion can choose what to unfold.
 */
import { checkInterrupt } from '../base/interrupt';
import type { Constant, Ident } from '../base/names';
import type { Env } from './env';
import { PRIMITIVE_OPERATIONS, type PrimitiveHost } from './primitives';
import { instantiateLevels, lift } from './substitution';
import {
  mkArray,
  mkProj,
  mkProp,
  type Binder,
  type CaseTerm,
  type CoFixTerm,
  type ConstructTerm,
  type ConstTerm,
  type EvarTerm,
  type FixTerm,
  type MetaTerm,
  type ProjTerm,
  type Term,
  mkCoFix,
  mkFix,
} from './term';
import { Transparency, type Unfoldable } from './transparency';
import { sameInstance } from './traversal';
import { bind, latest, StuckValue, NO_VALUES, Shape, Value, variableAt, type Bindings } from './values';
import { isCanonicalProof } from './uniqueness';

export interface ReductionFlags {
  readonly beta: boolean;
  readonly match: boolean;
  readonly fix: boolean;
  readonly cofix: boolean;
  readonly zeta: boolean;
  /** Whether to unfold the local definitions that are bound by index. */
  readonly deltaRels: boolean;
  /** The constants and named variables to unfold. The machine does not consult the strategy. */
  readonly delta: Transparency;
  /** Leaves the matches that only `Definitional UIP` reduces, as `cbv` does. */
  readonly inspectsProofs?: true;
}

export const NO_REDUCTION: ReductionFlags = {
  beta: false,
  match: false,
  fix: false,
  cofix: false,
  zeta: false,
  deltaRels: false,
  delta: Transparency.empty,
};
export const BETA: ReductionFlags = { ...NO_REDUCTION, beta: true };
export const BETA_IOTA: ReductionFlags = { ...BETA, match: true, fix: true, cofix: true };
export const BETA_IOTA_ZETA: ReductionFlags = { ...BETA_IOTA, zeta: true };
export const ALL_REDUCTIONS: ReductionFlags = { ...BETA_IOTA_ZETA, deltaRels: true, delta: Transparency.full };
export const ALL_BUT_ZETA: ReductionFlags = { ...ALL_REDUCTIONS, zeta: false };

/** The values of the holes that a term may have outside the kernel. An existential's is already instantiated. */
export interface Holes {
  evar(evar: EvarTerm): Term | null;
  meta?(meta: MetaTerm): Term | null;
}

const enum Awaiting {
  Result,
  /** Of the match or projection `term`, under `bindings`. */
  Scrutinee,
  Record,
  /** The decreasing argument of a fixpoint. */
  Decreasing,
}

/** A computation that waits for a value. Its own arguments are on the stack above `base`. */
class Frame {
  constructor(
    readonly awaiting: Awaiting,
    readonly term: Term,
    readonly bindings: Bindings | null,
    /** The fixpoint that waits; for the others, the thunk in which to store the result. */
    public value: Value | null,
    readonly base: number,
    readonly next: Frame | null,
  ) {}
}

/** A match that waits should not keep alive variables that only its scrutinee uses. */
function hasOpenBranches({ motive, branches }: CaseTerm): boolean {
  for (let i = 0; i < branches.length; i++) if (branches[i].loose > 0) return true;
  return motive.loose > 0;
}

/** Above the depth of any term. */
const FIRST_FRESH_LEVEL = 1 << 28;

export class Machine {
  /** Pending arguments, the first on top. Each run owns the part above its `base`. */
  private readonly stack: Value[] = [];
  /** The shared values of definitions, by name or, for bound variables, by index. */
  private definitions: Map<Constant | Ident | number, Value> | null = null;
  private polymorphic: Map<Constant, { head: ConstTerm; value: Value }[]> | null = null;

  private freshCount = 0;
  /** While `unfoldBefore` runs: the definition that waits on the other side of a conversion. */
  private rival: Unfoldable | null = null;
  private winsTies = false;

  constructor(
    readonly env: Env,
    private readonly flags: ReductionFlags,
    private readonly holes: Holes | null,
    private eager: boolean,
  ) {}

  delay(term: Term, bindings: Bindings | null): Value {
    if (term.kind === 'Rel') return this.lookup(term.index, bindings);
    if (term.kind === 'Construct') return new Value(Shape.Construct, term, null, NO_VALUES);
    return new Value(Shape.Delayed, term, term.loose === 0 ? null : bindings, NO_VALUES);
  }

  /** A variable unlike all others, those that reading back makes included. */
  fresh({ relevant }: Binder, type: Term, bindings: Bindings | null): Value {
    return variableAt(FIRST_FRESH_LEVEL + this.freshCount++, relevant, this.delay(type, bindings));
  }

  force(original: Value): Value {
    const value = latest(original);
    const isDone = value.shape !== Shape.Delayed && !(value.blocker && this.passes(value.blocker.term));
    return isDone ? value : this.run(value, this.stack.length, null);
  }

  /** Evaluates until no definition blocks the value. */
  forceFully(value: Value): Value {
    const { eager } = this;
    this.eager = true;
    const result = this.force(value);
    this.eager = eager;
    return result;
  }

  apply(fn: Value, args: readonly Value[]): Value {
    return this.run(fn, this.pushArgs(args), null);
  }

  /** Like `unfold`, but goes on through every constant that the strategy would unfold before `rival`, which is not one. */
  unfoldBefore(value: Value, rival: Unfoldable | null, winsTies: boolean): Value {
    const [outer, outerWins] = [this.rival, this.winsTies];
    this.rival = typeof rival === 'object' && rival ? rival.canon : rival;
    this.winsTies = winsTies;
    const result = this.unfold(value);
    this.rival = outer;
    this.winsTies = outerWins;
    return result;
  }

  /** Whether evaluation goes on through this head, which has a definition. */
  private passes(head: Term): boolean {
    if (this.eager) return true;
    const { rival } = this;
    if (rival === null || head.kind !== 'Const' || head.ref.canon === rival) return false;
    return this.env.strategy.unfoldsLeftFirst(head.ref, rival, this.winsTies);
  }

  /** Unfolds the head that blocks the value, and goes on evaluating. */
  unfold(value: Value): Value {
    if (value.next) return this.force(value);
    const { shape, term, bindings, inner, args } = value;
    if (!inner) return (value.next = this.unfoldHead(value));
    const unblocked = this.unfold(inner);
    if (shape === Shape.Fix) return (value.next = this.apply(new Value(shape, term, bindings, NO_VALUES), args));
    const base = this.pushArgs(args);
    const frame = new Frame(
      shape === Shape.Case ? Awaiting.Scrutinee : Awaiting.Record,
      term,
      bindings,
      null,
      base,
      null,
    );
    return (value.next = this.run(unblocked, this.stack.length, frame));
  }

  private unfoldHead(value: Value): Value {
    const { term, args } = value;
    if (term.kind === 'Const') {
      const { definition } = this.env.constant(term.ref);
      if (definition.kind === 'primitive') return this.callPrimitive(definition.operation, value);
    }
    return this.apply(this.definitionOf(term, value.level), args);
  }

  private isPrimitive(head: Term): boolean {
    return (
      head.kind === 'Const' &&
      this.flags.delta.constant(head.ref) &&
      this.env.constant(head.ref).definition.kind === 'primitive'
    );
  }

  private callPrimitive(name: string, call: Value): Value {
    const { term, args } = call;
    const operation = PRIMITIVE_OPERATIONS.get(name);
    const result =
      operation &&
      args.length >= operation.arity &&
      operation.run(this.primitiveHost(), args, (term as ConstTerm).instance);
    return result ? this.apply(result, args.slice(operation.arity)) : new StuckValue(Shape.Atom, term, null, args);
  }

  private host: PrimitiveHost<Value> | null = null;

  private primitiveHost(): PrimitiveHost<Value> {
    return (this.host ??= {
      env: this.env,
      literal: (value) => this.forceFully(value).term,
      ofTerm: (term) => this.delay(term, null),
      array: (value) => {
        const array = this.forceFully(value);
        return array.shape === Shape.Array ? array.args : null;
      },
      ofArray: (instance, parts) => new Value(Shape.Array, mkArray(instance, [], mkProp, mkProp), null, parts),
    });
  }

  /** The value of a head that is known to have a definition. */
  private definitionOf(term: Term, level = 0): Value {
    if (term.kind === 'Const' && term.instance.length > 0) return this.polymorphicDefinition(term);
    const key = term.kind === 'Const' ? term.ref : term.kind === 'Var' ? term.id : this.env.relCount - level;
    let value = (this.definitions ??= new Map()).get(key);
    if (!value) {
      const { env } = this;
      const body =
        typeof key === 'number'
          ? lift(key, env.rel(key).value!)
          : typeof key === 'string'
            ? env.variable(key).value!
            : env.constantValue(key, [])!;
      this.definitions.set(key, (value = this.delay(body, null)));
    }
    return value;
  }

  private polymorphicDefinition(head: ConstTerm): Value {
    let known = (this.polymorphic ??= new Map()).get(head.ref);
    if (!known) this.polymorphic.set(head.ref, (known = []));
    for (const entry of known) if (sameInstance(entry.head.instance, head.instance)) return entry.value;
    const value = this.delay(instantiateLevels(this.env.constantValue(head.ref, [])!, head.instance), null);
    known.push({ head, value });
    return value;
  }

  private lookup(index: number, bindings: Bindings | null): Value {
    for (let rest = bindings; rest; rest = rest.rest) if (--index === 0) return rest.value;
    const level = this.env.relCount - index;
    if (level < 0) return variableAt(level);
    const decl = this.env.rel(index);
    const variable = variableAt(level, decl.binder.relevant);
    if (decl.value && this.flags.deltaRels) variable.blockedBy = variable;
    return variable;
  }

  /** Returns the base of the arguments. */
  private pushArgs(args: readonly Value[]): number {
    const base = this.stack.length;
    for (let i = args.length - 1; i >= 0; i--) this.stack.push(args[i]);
    return base;
  }

  private popArgs(base: number, before: readonly Value[] = NO_VALUES): readonly Value[] {
    const { stack } = this;
    const count = before.length + stack.length - base;
    if (count === before.length) return before;
    const args = new Array<Value>(count);
    for (let i = 0; i < count; i++) args[i] = i < before.length ? before[i] : stack.pop()!;
    return args;
  }

  private atom(term: Term, unfoldable: boolean, base: number): Value {
    const value = new StuckValue(Shape.Atom, term, null, this.popArgs(base));
    if (unfoldable) value.blockedBy = value;
    return value;
  }

  private stuck(shape: Shape, term: Term, bindings: Bindings | null, inner: Value | null, base: number): Value {
    const value = new StuckValue(shape, term, bindings, this.popArgs(base));
    value.stuckOn = inner;
    value.blockedBy = inner && inner.blocker;
    return value;
  }

  private ignoresProof({ info, branches }: CaseTerm, proof: Value): boolean {
    if (branches.length !== 1 || !info.relevant || !this.env.inductive(info.inductive).hasUniqueProofs) return false;
    const { beta, match, fix, cofix, zeta, inspectsProofs } = this.flags;
    return !inspectsProofs && beta && match && fix && cofix && zeta && isCanonicalProof(this, proof);
  }

  /** The bindings under which the bodies of a (co)fixpoint run. */
  private recursiveBindings(fix: Value): Bindings | null {
    const term = fix.term as FixTerm | CoFixTerm;
    const { block } = term;
    let { bindings } = fix;
    for (let i = 0; i < block.bodies.length; i++) {
      if (i === term.index && fix.args.length === 0) bindings = bind(fix, bindings);
      else {
        const sibling = i === term.index ? term : term.kind === 'Fix' ? mkFix(i, block) : mkCoFix(i, block);
        bindings = bind(new Value(fix.shape, sibling, fix.bindings, NO_VALUES), bindings);
      }
    }
    return bindings;
  }

  /**
   * Applies `start` to the arguments above `base`, which it consumes, and hands the result to `frame`.
   *
   * Each turn of the loop either looks at `value` or, when that is null, evaluates `term` under `bindings`. What waits
   * for a result is a chain of frames and not a JavaScript call, because the collector scans the whole call stack every
   * time, which makes deep recursions quadratic.
   */
  private run(start: Value, base: number, frame: Frame | null): Value {
    const { stack, flags } = this;
    let value: Value | null = start;
    let { term, bindings } = start;
    // The constructor that the match `term` has met.
    let matched: Value | null = null;
    for (;;) {
      if (value === null && matched === null) {
        switch (term.kind) {
          case 'App': {
            const { args } = term;
            if (term.head.kind === 'Construct' && stack.length === base) {
              const fields = new Array<Value>(args.length);
              for (let i = 0; i < args.length; i++) fields[i] = this.delay(args[i], bindings);
              value = new Value(Shape.Construct, term.head, null, fields);
              break;
            }
            for (let i = args.length - 1; i >= 0; i--) stack.push(this.delay(args[i], bindings));
            term = term.head;
            continue;
          }
          case 'Rel':
            value = this.lookup(term.index, bindings);
            break;
          case 'Lambda':
            if (stack.length === base || !flags.beta) {
              value = new Value(Shape.Lambda, term, bindings, this.popArgs(base));
              break;
            }
            bindings = bind(stack.pop()!, bindings);
            term = term.body;
            continue;
          case 'Construct':
            value = new Value(Shape.Construct, term, null, this.popArgs(base));
            break;
          case 'Case': {
            const { scrutinee } = term;
            value = scrutinee.kind === 'Rel' ? latest(this.lookup(scrutinee.index, bindings)) : null;
            if (value?.shape === Shape.Construct && flags.match) {
              matched = value;
              value = null;
              break;
            }
            frame = new Frame(Awaiting.Scrutinee, term, hasOpenBranches(term) ? bindings : null, null, base, frame);
            base = stack.length;
            term = scrutinee;
            continue;
          }
          case 'Const': {
            checkInterrupt();
            const definition = flags.delta.constant(term.ref) ? this.env.constant(term.ref).definition : null;
            if (definition?.kind !== 'defined') value = this.atom(term, definition?.kind === 'primitive', base);
            else if (!this.passes(term)) value = this.atom(term, true, base);
            else if (term.instance.length > 0 || (definition.body.kind !== 'Lambda' && definition.body.kind !== 'Fix'))
              value = this.definitionOf(term);
            else {
              // A function has nothing to share, so it skips the table of definitions.
              term = definition.body;
              bindings = null;
              continue;
            }
            break;
          }
          case 'Fix':
            value = new Value(Shape.Fix, term, term.loose === 0 ? null : bindings, NO_VALUES);
            break;
          case 'Var':
            value = this.atom(term, flags.delta.variable(term.id) && !!this.env.named.get(term.id)?.value, base);
            break;
          case 'Prod':
            value = new Value(Shape.Product, term, bindings, this.popArgs(base));
            break;
          case 'LetIn':
            if (!flags.zeta) {
              value = new Value(Shape.Let, term, bindings, this.popArgs(base));
              break;
            }
            bindings = bind(this.delay(term.value, bindings), bindings);
            term = term.body;
            continue;
          case 'Cast':
            term = term.body;
            continue;
          case 'Proj': {
            const unfolds = !term.unfolded && flags.delta.constant(term.projection.constant);
            frame = new Frame(
              Awaiting.Record,
              unfolds ? mkProj(term.projection, true, term.record) : term,
              null,
              null,
              base,
              frame,
            );
            base = stack.length;
            term = term.record;
            continue;
          }
          case 'CoFix':
            value = new Value(Shape.CoFix, term, bindings, this.popArgs(base));
            break;
          case 'Evar':
          case 'Meta': {
            const body: Term | null | undefined =
              term.kind === 'Evar' ? this.holes?.evar(term) : this.holes?.meta?.(term);
            if (term.kind === 'Meta') bindings = null;
            if (body) {
              term = body;
              continue;
            }
            value = new Value(term.kind === 'Evar' ? Shape.Evar : Shape.Atom, term, bindings, this.popArgs(base));
            break;
          }
          case 'Array': {
            const parts: Value[] = [];
            for (const part of [...term.elements, term.fallback, term.elementType])
              parts.push(this.delay(part, bindings));
            value = new Value(Shape.Array, term, null, parts);
            break;
          }
          default:
            value = this.atom(term, false, base);
        }
      }

      if (matched !== null) {
        const { args } = matched;
        let used = (term as CaseTerm).info.paramCount;
        term = (term as CaseTerm).branches[(matched.term as ConstructTerm).ref.index];
        matched = null;
        // A branch's binders belong to the match, so they are entered whatever the flags say of beta and zeta.
        for (; used < args.length; term = term.body) {
          if (term.kind === 'Lambda') bindings = bind(args[used++], bindings);
          else if (term.kind === 'LetIn') bindings = bind(this.delay(term.value, bindings), bindings);
          else break;
        }
        for (let i = args.length - 1; i >= used; i--) stack.push(args[i]);
        continue;
      }

      const current: Value = latest(value!);
      const { shape } = current;
      value = null;
      if (shape === Shape.Delayed) {
        // A thunk whose result goes straight to the top frame shares that frame, so that tail calls take no room.
        if (stack.length > base || frame === null || frame.awaiting === Awaiting.Decreasing)
          frame = new Frame(Awaiting.Result, term, null, current, base, frame);
        else if (frame.value) current.next = frame.value;
        else frame.value = current;
        base = stack.length;
        term = current.term;
        bindings = current.bindings;
        current.bindings = null;
      } else if (current.blocker !== null && this.passes(current.blocker.term)) value = this.unfold(current);
      else if (stack.length > base) {
        if (shape === Shape.Lambda && flags.beta) ({ term, bindings } = current);
        else if (shape !== Shape.Fix || current.inner) {
          value = current.withArgs(this.popArgs(base, current.args));
          // A primitive that lacked arguments may have them now.
          if (value instanceof StuckValue && shape === Shape.Atom && this.isPrimitive(current.term))
            value.blockedBy ??= value;
        } else {
          const { block, index } = current.term as FixTerm;
          if (current.args.length > 0) this.pushArgs(current.args);
          const position = stack.length - 1 - block.decreasing[index];
          if (position < base || !flags.fix) value = this.stuck(shape, current.term, current.bindings, null, base);
          else if (latest(stack[position]).shape === Shape.Construct) {
            checkInterrupt();
            term = block.bodies[index];
            bindings = this.recursiveBindings(current);
          } else {
            frame = new Frame(Awaiting.Decreasing, current.term, null, current, base, frame);
            base = stack.length;
            value = stack[position];
          }
        }
      } else if (frame === null) return current;
      else if (
        shape === Shape.CoFix &&
        flags.cofix &&
        (frame.awaiting === Awaiting.Scrutinee || frame.awaiting === Awaiting.Record)
      ) {
        const { block, index } = current.term as CoFixTerm;
        if (frame.value) frame.value.next = current;
        frame.value = null;
        this.pushArgs(current.args);
        term = block.bodies[index];
        bindings = this.recursiveBindings(current);
      } else {
        const { awaiting, value: waiting } = frame as Frame;
        ({ term, bindings, base } = frame as Frame);
        frame = frame.next;
        if (waiting && awaiting !== Awaiting.Decreasing) waiting.next = current;
        if (awaiting === Awaiting.Result) value = current;
        else if (awaiting === Awaiting.Scrutinee) {
          if (shape === Shape.Construct && flags.match) matched = current;
          else if (this.ignoresProof(term as CaseTerm, current)) term = (term as CaseTerm).branches[0];
          else value = this.stuck(Shape.Case, term, bindings, current, base);
        } else if (awaiting === Awaiting.Record) {
          const { projection, unfolded } = term as ProjTerm;
          const reduces = unfolded && shape === Shape.Construct && flags.match;
          value = reduces
            ? current.args[projection.paramCount + projection.index]
            : this.stuck(Shape.Projection, term, null, current, base);
        } else if (shape !== Shape.Construct) value = this.stuck(Shape.Fix, term, waiting!.bindings, current, base);
        else {
          checkInterrupt();
          term = (term as FixTerm).block.bodies[(term as FixTerm).index];
          bindings = this.recursiveBindings(waiting!);
        }
      }
    }
  }
}
