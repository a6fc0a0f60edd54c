/**
 * The state of the compilation of a `match`: a matrix of patterns, what remains to be done, and the type of the result.
 *
 * The type and the later steps must speak of things that are not bound yet, such as the value that a later column will
 * turn out to have. They do so through slots: metas with negative numbers, which are filled as the steps are taken.
 * Everything else in a problem lives in its environment.
 */
import type { List } from '../../base/list';
import type { Loc } from '../../base/loc';
import type { Constructor, Ident, Name } from '../../base/names';
import { mapDecl, type Decl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { HAS_META, mkMeta, type CaseInfo, type Term } from '../../kernel/term';
import { mapWithDepth } from '../../kernel/traversal';
import type { GlobPattern } from '../../syntax/glob';
import type { Scope } from '../pretype/context';
import type { Judgment } from '../terms';

/** The right-hand side of a clause, shared by all the rows that come from it. */
export interface Clause {
  /** The variables that its patterns bind. */
  readonly ids: readonly Ident[];
  mentions(id: Ident): boolean;
  elaborate(scope: Scope, expected: Term): Judgment;
}

export interface Row {
  /** One for each column among the steps. */
  readonly patterns: readonly GlobPattern[];
  /** The names given to the constructor patterns being taken apart, innermost first. */
  readonly aliases: List<Name>;
  /** The problem's environment, with the names that this row gives to its variables. */
  readonly scope: Scope;
  readonly clause: Clause;
}

/** A term that waits to be matched. */
export interface Column {
  readonly kind: 'column';
  /** Whether the user wrote it, as opposed to its being the argument of a constructor. */
  readonly initial: boolean;
  readonly term: Term;
  readonly type: Term;
  /** The variables, among the later columns, whose types depend on this one. */
  readonly dependents: readonly Term[];
  /** The slots that stand in the result type for its indices (lets included), and for itself. */
  readonly indexSlots: readonly Term[];
  readonly slot: Term;
  /** The names for the binders of the motive. */
  readonly indexNames: readonly Name[];
  readonly name: Name;
}

/** The end of a constructor pattern that some row names, where that name comes into scope. */
export interface AliasStep {
  readonly kind: 'alias';
  readonly initial: boolean;
  readonly name: Name;
  readonly original: Term;
  /** The constructor applied to its arguments. */
  readonly expanded: Judgment;
}

/** A variable that is bound again inside the branches, so that its type gets refined. `slot` stands for the new one. */
export interface Generalization {
  readonly kind: 'generalization';
  readonly original: Term;
  readonly decl: Decl;
  readonly slot: Term;
}

export type Step = Column | AliasStep | Generalization;

export interface Problem {
  readonly env: Env;
  readonly steps: readonly Step[];
  readonly result: Term;
  readonly rows: readonly Row[];
  /** What the columns consumed so far were found to be, latest first; null for anything. */
  readonly history: List<Constructor | null>;
}

/** What stays the same through the compilation of one `match`. */
export interface Setting {
  readonly scope: Scope;
  readonly style: CaseInfo['style'];
  readonly columnCount: number;
  readonly loc: Loc | undefined;
}

/** The metas from -1 to here are left to others. */
let lastSlot = -100;
export const newSlot = (): Term => mkMeta((lastSlot = lastSlot < -1e9 ? -101 : lastSlot - 1));

/** Replaces, at once, each of `targets` that is a slot or a de Bruijn index by the value at its position. */
export function replacing(targets: readonly Term[], values: readonly Term[]): (term: Term) => Term {
  const byNumber = new Map<number, Term>();
  let leastIndex = Infinity;
  targets.forEach((target, i) => {
    if (target.kind === 'Meta' && target.id < 0) byNumber.set(target.id, values[i]);
    if (target.kind !== 'Rel') return;
    byNumber.set(target.index, values[i]);
    leastIndex = Math.min(leastIndex, target.index);
  });
  const visit = (term: Term, depth: number): Term => {
    if (!(term.flags & HAS_META) && term.loose < leastIndex + depth) return term;
    if (term.kind !== 'Meta' && term.kind !== 'Rel') return mapWithDepth(term, depth, visit);
    const value =
      term.kind === 'Rel' ? byNumber.get(term.index - depth) : term.id < 0 ? byNumber.get(term.id) : undefined;
    return value ? lift(depth, value) : term;
  };
  return (term) => (byNumber.size === 0 ? term : visit(term, 0));
}

/** `changeOriginal` is for the terms that must go on denoting a variable of the environment. */
export function mapSteps(steps: readonly Step[], change: (term: Term) => Term, changeOriginal = change): Step[] {
  return steps.map((step): Step => {
    if (step.kind === 'column')
      return {
        ...step,
        term: change(step.term),
        type: change(step.type),
        dependents: step.dependents.map(changeOriginal),
      };
    const original = changeOriginal(step.original);
    if (step.kind === 'generalization') return { ...step, original, decl: mapDecl(step.decl, change) };
    return { ...step, original, expanded: { term: change(step.expanded.term), type: change(step.expanded.type) } };
  });
}

export const patternName = (pattern: GlobPattern): Name => (pattern.kind === 'PatVar' ? pattern.name : pattern.alias);

export const isIrrefutable = (env: Env, pattern: GlobPattern): boolean =>
  pattern.kind === 'PatVar' ||
  (env.inductive(pattern.ref.inductive).constructors.length === 1 &&
    pattern.args.every((arg) => isIrrefutable(env, arg)));

export const ANY_PATTERN: GlobPattern = { kind: 'PatVar', name: '_' };
