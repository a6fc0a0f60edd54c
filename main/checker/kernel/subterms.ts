/** What the guard conditions know of a term: whether it is a part of the decreasing argument, and which of its parts are. */
import type { Inductive } from '../base/names';
import { assumption, type Decl } from './context';
import type { BlockBody } from './declarations';
import type { Env } from './env';
import { findInductiveType } from './inductive';
import { unfoldInductive } from './positivity';
import { reduceToLambdasAndLets, reduceToProducts, reduceToProductsAndLets, whnf } from './reduction';
import { IntMap } from '../base/intmap';
import { argsOf, headOf, type CaseTerm, type FixTerm, type IndTerm, type RecursiveBlock, type Term } from './term';
import { lift } from './substitution';
import { occursBetween } from './traversal';

/** A cyclic map of the recursive positions of a type: for each constructor and argument, its own tree if it is one. */
export interface RecursionTree {
  readonly inductive: Inductive | null;
  constructors: (RecursionTree | null)[][];
}

const trees = new WeakMap<BlockBody, RecursionTree[]>();

export function recursionTree(env: Env, inductive: Inductive): RecursionTree {
  const block = env.block(inductive.block);
  if (!trees.has(block)) {
    const nodes = block.recursion.map((node): RecursionTree => ({ inductive: node.inductive, constructors: [] }));
    nodes.forEach(
      (node, i) =>
        (node.constructors = block.recursion[i].constructors.map((args) => args.map((k) => nodes[k] ?? null))),
    );
    trees.set(block, nodes);
  }
  return trees.get(block)![inductive.index];
}

const sameType = (a: RecursionTree, b: RecursionTree): boolean => a.inductive?.canon === b.inductive?.canon;

/** The positions that are recursive in both. */
function intersect(left: RecursionTree | null, right: RecursionTree | null): RecursionTree | null {
  const made: [RecursionTree, RecursionTree, RecursionTree][] = [];
  const visit = (a: RecursionTree | null, b: RecursionTree | null): RecursionTree | null => {
    if (!a || !b || !sameType(a, b)) return null;
    if (a === b) return a;
    const known = made.find(([x, y]) => x === a && y === b);
    if (known) return known[2];
    const both: RecursionTree = { inductive: a.inductive, constructors: [] };
    made.push([a, b, both]);
    both.constructors = a.constructors.map((args, i) => args.map((arg, k) => visit(arg, b.constructors[i][k])));
    return both;
  };
  return visit(left, right);
}

/** Whether every recursive position of `part` is one of `whole`. */
export function isIncluded(part: RecursionTree, whole: RecursionTree): boolean {
  const assumed: [RecursionTree, RecursionTree][] = [];
  const visit = (a: RecursionTree | null, b: RecursionTree | null): boolean => {
    if (!a || a === b) return true;
    if (!b || !sameType(a, b)) return false;
    if (assumed.some(([x, y]) => x === a && y === b)) return true;
    assumed.push([a, b]);
    return a.constructors.every((args, i) => args.every((arg, k) => visit(arg, b.constructors[i][k])));
  };
  return visit(part, whole);
}

/** The positions that the type itself shows to be recursive, among those of `guide`. */
function treeOfType(
  env: Env,
  guide: RecursionTree | null,
  type: Term,
  open: ReadonlyMap<number, RecursionTree>,
): RecursionTree | null {
  if (!guide) return null;
  const { context, body } = reduceToProducts(env, type);
  const inner = env.pushContext(context);
  const head = headOf(body);
  if (head.kind === 'Rel') return open.get(inner.relCount - head.index) ?? null;
  if (head.kind === 'Const' && !guide.inductive && env.isArrayType(head.ref))
    return { inductive: null, constructors: [[treeOfType(inner, guide.constructors[0][0], argsOf(body)[0], open)]] };
  return head.kind === 'Ind' && head.ref.canon === guide.inductive?.canon
    ? treeOfInductive(inner, guide, head, argsOf(body), open)
    : null;
}

function treeOfInductive(
  env: Env,
  guide: RecursionTree,
  head: IndTerm,
  args: readonly Term[],
  open: ReadonlyMap<number, RecursionTree>,
): RecursionTree {
  const { constructors } = unfoldInductive(env, head, args);
  const nodes = constructors.map((_, i): RecursionTree => ({
    inductive: head.ref.block.inductive(i),
    constructors: [],
  }));
  const inner = new Map([...open, ...nodes.map((node, i) => [env.relCount + i, node] as const)]);
  nodes.forEach((node, i) => {
    const positions = (nodes.length === 1 ? guide : recursionTree(env, node.inductive!)).constructors;
    node.constructors = constructors[i].map((constructor, k) => {
      let scope = constructor.env;
      return reduceToProducts(scope, constructor.type).context.map((decl, position) => {
        const tree = treeOfType(scope, positions[k][position], decl.type, inner);
        scope = scope.push(decl);
        return tree;
      });
    });
  });
  return nodes[head.ref.index];
}

/** `dead` is for code that cannot be reached, which may count as anything. */
export type Size = { readonly strict: boolean; readonly tree: RecursionTree } | 'dead' | null;
export type LazySize = () => Size;

const UNRELATED: LazySize = () => null;

function lazily(compute: LazySize): LazySize {
  let size: Size | undefined;
  return () => (size === undefined ? (size = compute()) : size);
}

const strictly = (tree: RecursionTree | null | undefined): Size => (tree ? { strict: true, tree } : null);

function meet(a: Size, b: Size): Size {
  if (a === 'dead' || b === 'dead') return a === 'dead' ? b : a;
  const tree = a && b && intersect(a.tree, b.tree);
  return tree && { strict: a!.strict && b!.strict, tree };
}

/** What remains of a size when the term is seen at this type. */
function restrictToType(env: Env, size: Size, type: Term): Size {
  if (!size) return null;
  if (size === 'dead') return headOf(reduceToProducts(env, type).body).kind === 'Ind' ? size : null;
  const tree = intersect(size.tree, treeOfType(env, size.tree, type, new Map()));
  return tree && { strict: size.strict, tree };
}

/** The result type of a match, if it depends on the indices or the scrutinee; such a match can change a term's type. */
function dependentResult(env: Env, motive: Term): { env: Env; type: Term } | null {
  const { context, body } = reduceToLambdasAndLets(env, motive);
  const inner = env.pushContext(context);
  const isFunction = context.length > 0 || headOf(body).kind === 'Evar';
  return isFunction && !occursBetween(1, context.length, body) ? null : { env: inner, type: body };
}

/** The size of a match whose branches have this size. Without it, a cast by a type equality could fake a subterm. */
export function sizeThroughMotive(env: Env, size: Size, motive: Term): Size {
  const result = size && dependentResult(env, motive);
  return result ? restrictToType(result.env, size, result.type) : size;
}

/** Likewise for the arguments that a match passes on to its branches. */
export function argumentsThroughMotive(env: Env, args: readonly LazySize[], motive: Term): readonly LazySize[] {
  const result = args.length > 0 && dependentResult(env, motive);
  if (!result) return args;
  const { context } = reduceToProducts(result.env, result.type);
  return args.map((size, i) =>
    i < context.length
      ? lazily(() => restrictToType(result.env.pushContext(context.slice(0, i)), size(), context[i].type))
      : UNRELATED,
  );
}

/** An environment with the sizes of its variables. */
export class SizeEnv {
  constructor(
    readonly env: Env,
    /** By position from the outside. */
    readonly sizes = IntMap.empty<LazySize>(),
  ) {}

  push(decl: Decl, size = UNRELATED): SizeEnv {
    return new SizeEnv(this.env.push(decl), size === UNRELATED ? this.sizes : this.sizes.set(this.env.relCount, size));
  }

  pushRecursive({ binders, types }: RecursiveBlock, sizeOf: (index: number) => LazySize = () => UNRELATED): SizeEnv {
    return types.reduce<SizeEnv>(
      (scope, type, i) => scope.push(assumption(binders[i], lift(i, type)), sizeOf(i)),
      this,
    );
  }

  /** Goes under the lambdas of a recursive function up to its decreasing argument, or returns null if they are missing. */
  enterFunction(
    body: Term,
    decreasing: number,
    sizeOf: (env: Env, type: Term) => LazySize,
    onDomain?: (scope: SizeEnv, type: Term) => void,
  ): { scope: SizeEnv; body: Term } | null {
    const fn = body.kind === 'Lambda' ? body : whnf(this.env, body);
    if (fn.kind !== 'Lambda') return null;
    onDomain?.(this, fn.type);
    const decl = assumption(fn.binder, fn.type);
    if (decreasing === 0) return { scope: this.push(decl, sizeOf(this.env, fn.type)), body: fn.body };
    return this.push(decl).enterFunction(fn.body, decreasing - 1, sizeOf, onDomain);
  }

  delay(term: Term): LazySize {
    return lazily(() => this.sizeOf(term, []));
  }

  /** The sizes of the arguments that each branch binds. */
  patternSizes({ info, scrutinee }: CaseTerm): LazySize[][] {
    const whole = this.delay(scrutinee);
    return this.env
      .inductive(info.inductive)
      .constructors.map(({ argCount }, i) =>
        Array.from({ length: argCount }, (_, k) => () => partOf(whole(), info.inductive, i, k)),
      );
  }

  /** The size of a term applied to arguments of the given sizes. */
  sizeOf(original: Term, pending: readonly LazySize[]): Size {
    const term = whnf(this.env, original);
    const head = headOf(term);
    if (head.kind === 'Rel') return this.sizes.get(this.env.relCount - head.index)?.() ?? null;
    const args = [...argsOf(term).map((arg) => this.delay(arg)), ...pending];
    switch (head.kind) {
      case 'Case': {
        const passed = argumentsThroughMotive(this.env, args, head.motive);
        const sizes = this.patternSizes(head).map((bound, i) => this.sizeOf(head.branches[i], [...bound, ...passed]));
        return sizeThroughMotive(this.env, sizes.reduce(meet, 'dead'), head.motive);
      }
      case 'Fix':
        return this.sizeOfFix(head, args);
      case 'Lambda':
        return this.push(assumption(head.binder, head.type), args[0]).sizeOf(head.body, args.slice(1));
      case 'Proj':
        return partOf(this.sizeOf(head.record, []), head.projection.inductive, 0, head.projection.index);
      case 'Const': {
        const { definition } = this.env.constant(head.ref);
        const isAccess = definition.kind === 'primitive' && definition.operation === 'array_get' && args.length >= 3;
        return isAccess ? partOf(args[1](), null, 0, 0) : null;
      }
      case 'Evar':
      case 'Meta':
        return 'dead';
      default:
        return null;
    }
  }

  /** By induction: a function returns a subterm if its body does so when the recursive calls do. */
  private sizeOfFix({ block, index }: FixTerm, args: readonly LazySize[]): Size {
    const { context, body } = reduceToProductsAndLets(this.env, block.types[index]);
    const result = findInductiveType(this.env.pushContext(context), body);
    if (!result || this.env.block(result.inductive.block).finiteness === 'coinductive') return null;
    const assumed = strictly(recursionTree(this.env, result.inductive));
    const decreasing = block.decreasing[index];
    const inside = this.pushRecursive(block, (i) => (i === index ? () => assumed : UNRELATED));
    const entered = inside.enterFunction(block.bodies[index], decreasing, () => args[decreasing] ?? UNRELATED);
    return entered && entered.scope.sizeOf(entered.body, []);
  }
}

function partOf(whole: Size, inductive: Inductive | null, constructor: number, argument: number): Size {
  if (!whole || whole === 'dead') return whole;
  return whole.tree.inductive?.canon === inductive?.canon
    ? strictly(whole.tree.constructors[constructor][argument])
    : null;
}
