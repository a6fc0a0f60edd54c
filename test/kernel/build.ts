/** A small language for writing kernel terms with names, and an environment with a few types to test on. */
import { CoqError } from '../../main/checker/base/errors';
import { layout } from '../../main/checker/base/layout';
import type { Block } from '../../main/checker/base/names';
import { abstractNamedContext, mkArrow, namedDecl } from '../../main/checker/kernel/context';
import { NO_UNIVERSES, type BlockEntry } from '../../main/checker/kernel/entries';
import { InductiveError, TypingError } from '../../main/checker/kernel/errors';
import { SafeEnvironment } from '../../main/checker/kernel/safe-environment';
import { freshLevel, sortOfLevel, type Level } from '../../main/checker/kernel/sorts';
import { abstractVar, abstractVars } from '../../main/checker/kernel/substitution';
import {
  binderOf,
  mkApp,
  mkCase,
  mkCoFix,
  mkConst,
  mkConstruct,
  mkFix,
  mkInd,
  mkLambda,
  mkLetIn,
  mkProd,
  mkProp,
  mkSet,
  mkSort,
  mkVar,
  type IndTerm,
  type Term,
} from '../../main/checker/kernel/term';

export type Named = Term | string;
export const term = (named: Named): Term => (typeof named === 'string' ? mkVar(named) : named);
export const app = (head: Named, ...args: Named[]): Term => mkApp(term(head), args.map(term));
export const fun = (id: string, type: Named, body: Named): Term =>
  mkLambda(binderOf(id), term(type), abstractVar(id, term(body)));
export const forall = (id: string, type: Named, body: Named): Term =>
  mkProd(binderOf(id), term(type), abstractVar(id, term(body)));
export const letIn = (id: string, value: Named, type: Named, body: Named): Term =>
  mkLetIn(binderOf(id), term(value), term(type), abstractVar(id, term(body)));
export const arrow = (...types: Named[]): Term => types.map(term).reduceRight((result, type) => mkArrow(type, result));
export const typeAt = (level: Level): Term => mkSort(sortOfLevel(level));

export const match = (type: IndTerm, paramCount: number, scrutinee: Named, motive: Term, ...branches: Named[]): Term =>
  mkCase(
    { inductive: type.ref, paramCount, relevant: true, style: 'regular' },
    motive,
    term(scrutinee),
    branches.map(term),
  );

const recursive = (id: string, type: Term, body: Term, decreasing: number[]) => ({
  binders: [binderOf(id)],
  types: [type],
  bodies: [abstractVar(id, body)],
  decreasing,
});
export const fix = (id: string, type: Term, body: Term, decreasing = 0): Term =>
  mkFix(0, recursive(id, type, body, [decreasing]));
export const cofix = (id: string, type: Term, body: Term): Term => mkCoFix(0, recursive(id, type, body, []));

/** A mutable handle on a safe environment. */
export class World {
  constructor(public safe = SafeEnvironment.start('Test')) {}

  fork(): World {
    return new World(this.safe);
  }

  level(): Level {
    const level = freshLevel();
    this.safe = this.safe.addUniverses({ levels: [level], constraints: [] });
    return level;
  }

  define(label: string, body: Term, type: Term | null = null, opaque = false): Term {
    const { safe, constant } = this.safe.addConstant(label, {
      kind: 'definition',
      body,
      type,
      opaque,
      universes: NO_UNIVERSES,
    });
    this.safe = safe;
    return mkConst(constant);
  }

  assume(label: string, type: Term, inline: number | null = null): Term {
    const { safe, constant } = this.safe.addConstant(label, {
      kind: 'parameter',
      type,
      universes: NO_UNIVERSES,
      inline,
    });
    this.safe = safe;
    return mkConst(constant);
  }

  /** The type and its constructors. */
  inductive(
    name: string,
    params: [string, Term][],
    arity: Term,
    constructors: [string, Term][],
    options: Partial<BlockEntry> = {},
  ): [IndTerm, ...Term[]] {
    const ids = params.map(([id]) => id);
    const added: { safe: SafeEnvironment; block: Block } = this.safe.addBlock({
      finiteness: 'inductive',
      record: 'none',
      universes: NO_UNIVERSES,
      params: abstractNamedContext(params.map(([id, type]) => namedDecl(id, type))),
      types: [
        {
          name,
          arity: abstractVars(ids, arity),
          constructors: constructors.map(([label, type]) => ({
            name: label,
            type: abstractVars([name, ...ids], type),
          })),
        },
      ],
      ...options,
    });
    this.safe = added.safe;
    const inductive = added.block.inductive(0);
    return [mkInd(inductive), ...constructors.map((_, i) => mkConstruct(inductive.construct(i)))];
  }
}

export const base = new World();
export const [nat, zero, succ] = base.inductive('nat', [], mkSet, [
  ['O', term('nat')],
  ['S', arrow('nat', 'nat')],
]);
export const [bool, yes, no] = base.inductive('bool', [], mkSet, [
  ['true', term('bool')],
  ['false', term('bool')],
]);
export const [falsity] = base.inductive('False', [], mkProp, []);
export const [truth, trivial] = base.inductive('True', [], mkProp, [['I', term('True')]]);
export const [eq, refl] = base.inductive(
  'eq',
  [
    ['A', typeAt(base.level())],
    ['x', term('A')],
  ],
  arrow('A', mkProp),
  [['refl', app('eq', 'A', 'x', 'x')]],
);
const element = freshLevel();
export const [list, nil, cons] = base.inductive(
  'list',
  [['A', typeAt(element)]],
  typeAt(element),
  [
    ['nil', app('list', 'A')],
    ['cons', arrow('A', app('list', 'A'), app('list', 'A'))],
  ],
  { template: true, universes: { kind: 'monomorphic', levels: [element], constraints: [] } },
);

export const number = (n: number): Term => (n === 0 ? zero : app(succ, number(n - 1)));
export const onNat = (scrutinee: Named, result: Named, ifZero: Named, id: string, ifSucc: Named): Term =>
  match(nat, 0, scrutinee, fun('_n', nat, result), ifZero, fun(id, nat, ifSucc));
export const plus = base.define(
  'plus',
  fix(
    'f',
    arrow(nat, nat, nat),
    fun('n', nat, fun('m', nat, onNat('n', nat, 'm', 'p', app(succ, app('f', 'p', 'm'))))),
  ),
);

/** The kind of problem for which the kernel refuses the action, or `accepted`. */
export function verdict(action: () => unknown): string {
  try {
    action();
    return 'accepted';
  } catch (error) {
    if (error instanceof TypingError)
      return error.problem.kind === 'ill-formed-recursive-body' ? error.problem.violation.kind : error.problem.kind;
    if (error instanceof InductiveError) return error.problem.kind;
    if (error instanceof CoqError)
      return error.constructor === CoqError ? layout(error.doc, 1000) : error.constructor.name;
    throw error;
  }
}
