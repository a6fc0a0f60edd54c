/** The guard conditions: recursive calls go to strict subterms, and corecursive calls stand under constructors. */
import { checkInterrupt } from '../base/interrupt';
import { assumption, definition } from './context';
import type { Env } from './env';
import { typingError, type GuardViolation } from './errors';
import { applyPattern, findInductiveType } from './inductive';
import { reduceToProducts, whnf } from './reduction';
import { betaApply, instantiate, subst1 } from './substitution';
import {
  argumentsThroughMotive,
  isIncluded,
  recursionTree,
  SizeEnv,
  sizeThroughMotive,
  type LazySize,
  type RecursionTree,
} from './subterms';
import {
  argsOf,
  headOf,
  mkApp,
  mkCase,
  mkFix,
  mkProj,
  type CaseTerm,
  type FixTerm,
  type RecursiveBlock,
  type Term,
} from './term';
import { freeRels, iterTerm, occursBetween } from './traversal';

class Unguarded {
  constructor(
    readonly env: Env,
    readonly violation: GuardViolation,
    /** Reducing a redex can repair the call only if the redex binds the variable at this position. */
    readonly dependsOn = -1,
  ) {}
}

function blaming<T>(env: Env, block: RecursiveBlock, index: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Unguarded)) throw error;
    return typingError(env, {
      kind: 'ill-formed-recursive-body',
      block,
      index,
      bodyEnv: error.env,
      violation: error.violation,
    });
  }
}

/** An argument that waits for a lambda or a recursive function. Those that a match binds have no term. */
interface Pending {
  readonly size: LazySize;
  readonly source: { readonly scope: SizeEnv; readonly term: Term } | null;
}

const sized = (size: LazySize): Pending => ({ size, source: null });

class RecursionChecker {
  /** The block's functions are the variables at the positions from `base`. */
  constructor(
    private readonly base: number,
    private readonly decreasing: readonly number[],
    private readonly trees: readonly RecursionTree[],
  ) {}

  private hasCall(env: Env, term: Term): boolean {
    return occursBetween(env.relCount - this.base - this.trees.length + 1, this.trees.length, term);
  }

  /** Checks the calls in `term`, which is applied to `outer`. When that fails, a redex at its head is tried reduced. */
  visit(scope: SizeEnv, term: Term, outer: readonly Pending[] = []): void {
    if (!this.hasCall(scope.env, term)) return;
    checkInterrupt();
    const head = headOf(term);
    const args = argsOf(term);
    const stack = [...args.map((arg) => ({ size: scope.delay(arg), source: { scope, term: arg } })), ...outer];
    let inBody = false;
    try {
      for (const arg of args) this.visit(scope, arg);
      if (head.kind !== 'LetIn') return this.visitHead(scope, head, stack);
      this.visit(scope, head.type);
      this.visit(scope, head.value);
      inBody = true;
      this.visit(scope.push(definition(head.binder, head.value, head.type)), head.body, stack);
    } catch (error) {
      const mayHelp = error instanceof Unguarded && error.dependsOn >= scope.env.relCount && !inBody;
      const reduced = mayHelp ? reduceHead(scope.env, head, args) : null;
      if (!reduced) throw error;
      this.visit(scope, reduced, outer);
    }
  }

  private visitHead(scope: SizeEnv, head: Term, stack: readonly Pending[]): void {
    switch (head.kind) {
      case 'Rel': {
        const callee = scope.env.relCount - head.index - this.base;
        if (callee >= 0 && callee < this.trees.length) this.checkCall(scope, callee, stack[this.decreasing[callee]]);
        return;
      }
      case 'Case':
        return this.visitMatch(scope, head, stack);
      case 'Fix':
        return this.visitFix(scope, head, stack);
      case 'CoFix':
        for (const type of head.block.types) this.visit(scope, type);
        for (const body of head.block.bodies) this.visit(scope.pushRecursive(head.block), body);
        return;
      case 'Lambda':
      case 'Prod':
        this.visit(scope, head.type);
        return this.visit(scope.push(assumption(head.binder, head.type), stack[0]?.size), head.body, stack.slice(1));
      case 'Cast':
        this.visit(scope, head.type);
        return this.visit(scope, head.body, stack);
      case 'Evar':
        return;
      default:
        return iterTerm(head, (child) => this.visit(scope, child));
    }
  }

  private checkCall(scope: SizeEnv, callee: number, argument: Pending | undefined): void {
    if (!argument) throw new Unguarded(scope.env, { kind: 'not-enough-arguments', callee }, Infinity);
    const size = argument.size();
    if (size === 'dead' || (size?.strict && isIncluded(this.trees[callee], size.tree))) return;
    if (!argument.source) throw new Unguarded(scope.env, { kind: 'not-enough-arguments', callee }, Infinity);
    const { env, sizes } = argument.source.scope;
    const variables = (strict: boolean): number[] =>
      sizes.entries().flatMap(([position, lazy]) => {
        const known = lazy();
        return known && known !== 'dead' && known.strict === strict ? [env.relCount - position] : [];
      });
    const { term } = argument.source;
    const violation = {
      kind: 'illegal-argument',
      callee,
      argument: term,
      equal: variables(false),
      smaller: variables(true),
    } as const;
    throw new Unguarded(env, violation, env.relCount - Math.min(...freeRels(term)));
  }

  private visitMatch(scope: SizeEnv, match: CaseTerm, stack: readonly Pending[]): void {
    this.visit(scope, match.scrutinee);
    this.visit(scope, match.motive);
    const sizes = argumentsThroughMotive(
      scope.env,
      stack.map(({ size }) => size),
      match.motive,
    );
    const passed = stack.map(({ source }, i) => ({ size: sizes[i], source }));
    scope
      .patternSizes(match)
      .forEach((bound, i) => this.visit(scope, match.branches[i], [...bound.map(sized), ...passed]));
  }

  /** An inner fixpoint only recurs on parts of its argument, so its variable inherits the size of that argument. */
  private visitFix(scope: SizeEnv, { block, index }: FixTerm, stack: readonly Pending[]): void {
    for (const type of block.types) this.visit(scope, type);
    const inside = scope.pushRecursive(block);
    const argument = stack[block.decreasing[index]];
    block.bodies.forEach((body, i) => {
      const entered =
        i === index &&
        argument &&
        inside.enterFunction(
          body,
          block.decreasing[i],
          () => argument.size,
          (at, type) => this.visit(at, type),
        );
      if (entered) this.visit(entered.scope, entered.body);
      else this.visit(inside, body);
    });
  }
}

function constructorForm(env: Env, term: Term): Term | null {
  const value = whnf(env, term);
  return headOf(value).kind === 'Construct' ? value : null;
}

/** One step of head reduction, or null if there is none. */
function reduceHead(env: Env, head: Term, args: readonly Term[]): Term | null {
  const applied = (fn: Term | null | undefined) => (fn ? betaApply(fn, args) : null);
  switch (head.kind) {
    case 'Rel':
      return applied(env.relValue(head.index));
    case 'Var':
      return applied(env.named.get(head.id)?.value);
    case 'Const':
      return applied(env.constantValue(head.ref, head.instance));
    case 'Lambda':
      return args.length > 0 ? applied(head) : null;
    case 'LetIn':
      return applied(subst1(head.value, head.body));
    case 'Cast':
      return args.length > 0 ? applied(head.body) : null;
    case 'Case': {
      const value = whnf(env, head.scrutinee);
      const constructor = headOf(value);
      if (constructor.kind === 'CoFix')
        return whnf(env, mkApp(mkCase(head.info, head.motive, value, head.branches), args));
      if (constructor.kind !== 'Construct') return null;
      return applied(applyPattern(head.branches[constructor.ref.index], argsOf(value).slice(head.info.paramCount)));
    }
    case 'Proj': {
      const value = constructorForm(env, head.record);
      return (
        value &&
        applied(
          argsOf(value)[head.projection.paramCount + head.projection.index] ?? mkProj(head.projection, true, value),
        )
      );
    }
    case 'Fix': {
      const { block, index } = head;
      const position = block.decreasing[index];
      const value = position < args.length && constructorForm(env, args[position]);
      if (!value) return null;
      const unfolded = instantiate(
        block.bodies[index],
        block.bodies.map((_, i) => mkFix(i, block)),
      );
      return betaApply(
        unfolded,
        args.map((arg, i) => (i === position ? value : arg)),
      );
    }
    default:
      return null;
  }
}

/** Checks a well-typed block of fixpoints. Existential variables count as guarded. */
export function checkFix(env: Env, block: RecursiveBlock): void {
  const inside = new SizeEnv(env).pushRecursive(block);
  const count = block.bodies.length;
  const trees: RecursionTree[] = [];
  const functions = block.bodies.map((body, i) =>
    blaming(env, block, i, () => {
      const sizeOfArgument = (at: Env, type: Term): LazySize => {
        const inductive = findInductiveType(at, type)?.inductive;
        if (!inductive || at.block(inductive.block).finiteness !== 'inductive')
          throw new Unguarded(at, { kind: 'recursion-not-on-inductive', type });
        if (!at.inductive(inductive).relevant && block.binders[i].relevant && env.flags.checkUniverses)
          throw new Unguarded(at, { kind: 'irrelevant-inductive' });
        const size = { strict: false, tree: (trees[i] = recursionTree(at, inductive)) };
        return () => size;
      };
      const checkDomain = ({ env: at }: SizeEnv, type: Term): void => {
        if (occursBetween(at.relCount - inside.env.relCount + 1, count, type))
          throw new Unguarded(at, { kind: 'call-in-abstraction-type', term: type });
      };
      const entered =
        block.decreasing[i] >= 0 && inside.enterFunction(body, block.decreasing[i], sizeOfArgument, checkDomain);
      if (!entered) throw new Unguarded(inside.env, { kind: 'not-enough-abstractions' });
      return entered;
    }),
  );
  if (!env.flags.checkGuard) return;
  const checker = new RecursionChecker(env.relCount, block.decreasing, trees);
  functions.forEach(({ scope, body }, i) => blaming(env, block, i, () => checker.visit(scope, body)));
}

/** Checks a well-typed block of cofixpoints. */
export function checkCoFix(outer: Env, block: RecursiveBlock): void {
  const count = block.bodies.length;
  const hasCall = (env: Env, term: Term) =>
    term.kind !== 'Evar' && occursBetween(env.relCount - outer.relCount - count + 1, count, term);

  const visit = (env: Env, original: Term, guarded: boolean, tree: RecursionTree): void => {
    if (!hasCall(env, original)) return;
    const term = whnf(env, original);
    if (!hasCall(env, term)) return;
    const head = headOf(term);
    const args = argsOf(term);
    const forbid = (
      kind: Extract<GuardViolation, { term: Term }>['kind'],
      places: readonly Term[],
      blamed = head,
    ): void => {
      if (places.some((place) => hasCall(env, place))) throw new Unguarded(env, { kind, term: blamed });
    };
    if (head.kind === 'Rel' && hasCall(env, head)) {
      if (!guarded) forbid('unguarded-call', [head], original);
      if (args.some((arg) => hasCall(env, arg))) throw new Unguarded(env, { kind: 'nested-recursive-occurrences' });
    } else if (head.kind === 'Construct' && head.ref.inductive.canon === tree.inductive?.canon) {
      args.slice(env.block(head.ref.inductive.block).paramCount).forEach((arg, i) => {
        const position = tree.constructors[head.ref.index][i];
        if (position) visit(env, arg, true, position);
        else forbid('call-in-non-recursive-argument', [arg], arg);
      });
    } else if (head.kind === 'Lambda') {
      forbid('call-in-abstraction-type', [head.type], head.type);
      visit(env.pushAssumption(head.binder, head.type), head.body, guarded, tree);
    } else if (head.kind === 'CoFix') {
      forbid('unguarded-call', args);
      forbid('call-in-definition-type', head.block.types);
      for (const body of head.block.bodies) visit(env.pushRecursive(head.block), body, guarded, tree);
    } else if (head.kind === 'Case') {
      const size = sizeThroughMotive(env, { strict: true, tree }, head.motive);
      if (!size || size === 'dead') throw new Unguarded(env, { kind: 'motive-not-coinductive', term: head });
      forbid('call-in-motive', [head.motive]);
      forbid('call-in-scrutinee', [head.scrutinee]);
      forbid('call-in-branch', args);
      for (const branch of head.branches) visit(env, branch, guarded, size.tree);
    } else if (head.kind === 'Evar') for (const arg of args) visit(env, arg, guarded, tree);
    else forbid('not-guarded-form', [term], original);
  };

  block.types.forEach((type, i) =>
    blaming(outer, block, i, () => {
      const { context, body } = reduceToProducts(outer, type);
      const env = outer.pushContext(context);
      const inductive = findInductiveType(env, body)?.inductive;
      if (!inductive || env.block(inductive.block).finiteness !== 'coinductive')
        throw new Unguarded(env, { kind: 'codomain-not-coinductive', term: body });
      if (outer.flags.checkGuard)
        visit(outer.pushRecursive(block), block.bodies[i], false, recursionTree(env, inductive));
    }),
  );
}
