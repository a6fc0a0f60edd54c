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
import { Transparency } from './transparency';
import { sameInstance } from './traversal';
import { bind, latest, NO_VALUES, Shape, Value, variableAt, type Bindings } from './values';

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

export class Machine {
  /** Pending arguments, the first on top. Each run owns the part above its `base`. */
  private readonly stack: Value[] = [];
  /** The shared values of definitions, by name or, for bound variables, by index. */
  private definitions: Map<Constant | Ident | number, Value> | null = null;
  private polymorphic: Map<Constant, { head: ConstTerm; value: Value }[]> | null = null;

  constructor(
    readonly env: Env,
    private readonly flags: ReductionFlags,
    private readonly holes: Holes | null,
    private eager: boolean,
  ) {}

  delay(term: Term, bindings: Bindings | null): Value {
    if (term.kind === 'Rel') return this.lookup(term.index, bindings);
    return new Value(Shape.Delayed, term, term.loose === 0 ? null : bindings, NO_VALUES);
  }

  force(original: Value): Value {
    const value = latest(original);
    if (value.shape !== Shape.Delayed) return value.blocker && this.eager ? this.unfold(value) : value;
    const result = this.run(value.term, value.bindings, null, this.stack.length);
    value.bindings = null;
    return (value.next = result);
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
    const head = this.force(fn);
    return this.run(head.term, null, head, this.pushArgs(args));
  }

  /** Unfolds the head that blocks the value, and goes on evaluating. */
  unfold(value: Value): Value {
    if (value.next) return this.force(value);
    const { shape, term, bindings, inner, args } = value;
    let result: Value;
    if (!inner) result = this.unfoldHead(value);
    else {
      const unblocked = this.unfold(inner);
      if (shape === Shape.Fix) result = this.apply(new Value(shape, term, bindings, NO_VALUES), args);
      else if (shape === Shape.Projection) result = this.apply(this.project(term as ProjTerm, unblocked), args);
      else {
        // Running the match again, on a variable bound to the scrutinee, would need a new term; so enter it midway.
        result = this.run(term, bindings, null, this.pushArgs(args), unblocked);
      }
    }
    return (value.next = result);
  }

  private unfoldHead(value: Value): Value {
    const { term, args } = value;
    if (term.kind === 'Const') {
      const { definition } = this.env.constant(term.ref);
      if (definition.kind === 'primitive') return this.callPrimitive(definition.operation, value);
    }
    return this.apply(this.definitionOf(value), args);
  }

  private callPrimitive(name: string, call: Value): Value {
    const { term, args } = call;
    const operation = PRIMITIVE_OPERATIONS.get(name);
    const result =
      operation &&
      args.length >= operation.arity &&
      operation.run(this.primitiveHost(), args, (term as ConstTerm).instance);
    return result ? this.apply(result, args.slice(operation.arity)) : new Value(Shape.Atom, term, null, args);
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
  private definitionOf(head: Value): Value {
    const { term } = head;
    if (term.kind === 'Const' && term.instance.length > 0) return this.polymorphicDefinition(term);
    const key = term.kind === 'Const' ? term.ref : term.kind === 'Var' ? term.id : this.env.relCount - head.level;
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
    if (decl.value && this.flags.deltaRels) variable.blocker = variable;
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

  private head(term: Term, unfoldable: boolean, base: number): Value {
    const value = new Value(Shape.Atom, term, null, this.popArgs(base));
    if (!unfoldable) return value;
    value.blocker = value;
    return this.eager ? this.unfoldHead(value) : value;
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

  /** Unfolds the cofixpoints at the head of a value that is being inspected. */
  private observe(value: Value): Value {
    while (value.shape === Shape.CoFix && this.flags.cofix) {
      const { block, index } = value.term as CoFixTerm;
      value = this.run(block.bodies[index], this.recursiveBindings(value), null, this.pushArgs(value.args));
    }
    return value;
  }

  private project(term: ProjTerm, of: Value): Value {
    const { projection } = term;
    const unfolded = term.unfolded || this.flags.delta.constant(projection.constant);
    const record = unfolded ? this.observe(of) : of;
    if (unfolded && record.shape === Shape.Construct && this.flags.match)
      return record.args[projection.paramCount + projection.index];
    const stuck = new Value(
      Shape.Projection,
      unfolded === term.unfolded ? term : mkProj(projection, true, term.record),
      null,
      NO_VALUES,
    );
    stuck.inner = record;
    stuck.blocker = record.blocker;
    return stuck;
  }

  /**
   * Applies `fn`, or when that is null `term` under `bindings`, to the arguments above `base`, which it consumes.
   * `scrutinee` replaces that of `term`, which is then a match. Tail calls are turns of the loop.
   */
  private run(
    term: Term,
    bindings: Bindings | null,
    fn: Value | null,
    base: number,
    scrutinee: Value | null = null,
  ): Value {
    const { stack, flags } = this;
    for (;;) {
      if (fn) {
        if (stack.length === base) return fn;
        if (fn.shape === Shape.Lambda && flags.beta) {
          term = fn.term;
          bindings = fn.bindings;
        } else if (fn.shape === Shape.Fix && !fn.inner) {
          const { block, index } = fn.term as FixTerm;
          this.pushArgs(fn.args);
          const position = stack.length - 1 - block.decreasing[index];
          const decreasing = position >= base && flags.fix ? this.force(stack[position]) : null;
          if (decreasing?.shape !== Shape.Construct) {
            const stuck = fn.withArgs(this.popArgs(base));
            stuck.inner = decreasing;
            stuck.blocker = decreasing && decreasing.blocker;
            return stuck;
          }
          checkInterrupt();
          term = block.bodies[index];
          bindings = this.recursiveBindings(fn);
        } else return fn.withArgs(this.popArgs(base, fn.args));
        fn = null;
      }
      switch (term.kind) {
        case 'App': {
          const { args } = term;
          for (let i = args.length - 1; i >= 0; i--) stack.push(this.delay(args[i], bindings));
          term = term.head;
          break;
        }
        case 'Rel':
          fn = this.force(this.lookup(term.index, bindings));
          break;
        case 'Lambda':
          if (stack.length === base || !flags.beta) return new Value(Shape.Lambda, term, bindings, this.popArgs(base));
          bindings = bind(stack.pop()!, bindings);
          term = term.body;
          break;
        case 'Construct':
          return new Value(Shape.Construct, term, null, this.popArgs(base));
        case 'Case': {
          const subject = this.observe(scrutinee ?? this.run(term.scrutinee, bindings, null, stack.length));
          scrutinee = null;
          if (subject.shape !== Shape.Construct || !flags.match) {
            const stuck = new Value(Shape.Case, term, bindings, this.popArgs(base));
            stuck.inner = subject;
            stuck.blocker = subject.blocker;
            return stuck;
          }
          const { args } = subject;
          let used = term.info.paramCount;
          term = (term as CaseTerm).branches[(subject.term as ConstructTerm).ref.index];
          // A branch's binders belong to the match, so they are entered whatever the flags say of beta and zeta.
          for (; used < args.length; term = term.body) {
            if (term.kind === 'Lambda') bindings = bind(args[used++], bindings);
            else if (term.kind === 'LetIn') bindings = bind(this.delay(term.value, bindings), bindings);
            else break;
          }
          for (let i = args.length - 1; i >= used; i--) stack.push(args[i]);
          break;
        }
        case 'Const': {
          checkInterrupt();
          if (!flags.delta.constant(term.ref)) return this.head(term, false, base);
          const { definition } = this.env.constant(term.ref);
          if (definition.kind !== 'defined') return this.head(term, definition.kind === 'primitive', base);
          const { body } = definition;
          // A function has nothing to share, so it skips the table of definitions.
          if (!this.eager || term.instance.length > 0 || (body.kind !== 'Lambda' && body.kind !== 'Fix'))
            return this.head(term, true, base);
          term = body;
          bindings = null;
          break;
        }
        case 'Fix':
          fn = new Value(Shape.Fix, term, term.loose === 0 ? null : bindings, NO_VALUES);
          break;
        case 'Var':
          return this.head(term, flags.delta.variable(term.id) && !!this.env.named.get(term.id)?.value, base);
        case 'Prod':
          return new Value(Shape.Product, term, bindings, this.popArgs(base));
        case 'LetIn':
          if (!flags.zeta) return new Value(Shape.Let, term, bindings, this.popArgs(base));
          bindings = bind(this.delay(term.value, bindings), bindings);
          term = term.body;
          break;
        case 'Cast':
          term = term.body;
          break;
        case 'Proj':
          fn = this.force(this.project(term, this.run(term.record, bindings, null, stack.length)));
          break;
        case 'CoFix':
          return new Value(Shape.CoFix, term, bindings, this.popArgs(base));
        case 'Evar': {
          const body = this.holes?.evar(term);
          if (!body) return new Value(Shape.Evar, term, bindings, this.popArgs(base));
          term = body;
          break;
        }
        case 'Meta': {
          const body = this.holes?.meta?.(term);
          if (!body) return this.head(term, false, base);
          term = body;
          bindings = null;
          break;
        }
        case 'Array': {
          const scope = bindings;
          const parts = [...term.elements, term.fallback, term.elementType].map((part) => this.delay(part, scope));
          fn = new Value(Shape.Array, term, null, parts);
          break;
        }
        default:
          return this.head(term, false, base);
      }
    }
  }
}
