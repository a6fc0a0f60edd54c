/** What the callers of the elaborator may choose, and what plugins add to it. */
import { Hook } from '../../base/hook';
import type { Ident } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import { defineFlag } from '../../state/options';
import type { Glob } from '../../syntax/glob';
import type { EvarMap } from '../evar-map';

export interface ElaborationFlags {
  /** `conversion` lets class search unblock a failing unification, but does not run it at the end. */
  readonly classes: 'yes' | 'conversion' | 'no';
  /** Whether postponed unification problems are settled by heuristics at the end. */
  readonly heuristics: boolean;
  /** Whether a new existential variable that stays unsolved is an error. */
  readonly failOnEvars: boolean;
  /** Whether solved existential variables are replaced in the result. */
  readonly expandEvars: boolean;
  readonly program: boolean;
  readonly polymorphic: boolean;
  /** Tried on each new existential variable that is left: it gives a solution in the variable's context, or null. */
  readonly solveHole?: (env: Env, sigma: EvarMap, evar: number) => Term | null;
}

/** Everything must be inferred. */
export const CLOSED: ElaborationFlags = {
  classes: 'yes',
  heuristics: true,
  failOnEvars: true,
  expandEvars: true,
  program: false,
  polymorphic: false,
};
/** Holes may remain. */
export const OPEN: ElaborationFlags = { ...CLOSED, failOnEvars: false };

const transparentObligations = defineFlag('Transparent Obligations', true);

/** How the obligations that `Program` makes are closed when a tactic solves them. */
export const obligationKind = (env: Env) => (transparentObligations.get(env) ? 'transparent' : 'opaque');

/** A term of that type, a type, or anything. */
export type Expectation = Term | 'type' | null;

/** The variables of the tactic language in which a term is written. */
export interface LtacVariables {
  /** `binders` name the de Bruijn indices of a term that was matched under binders, outermost first. */
  term(id: Ident): { readonly binders: readonly Ident[]; readonly term: Term } | undefined;
  untyped(id: Ident): { readonly glob: Glob; readonly variables: LtacVariables } | undefined;
  /** The name that a binder or an existential variable written `id` gets. */
  ident(id: Ident): Ident | undefined;
  /** Whether `id` has a value of any kind. */
  has(id: Ident): boolean;
  /** For the plugin itself, when it is asked to run a quotation. */
  readonly interpreter: unknown;
}

export const NO_LTAC_VARIABLES: LtacVariables = {
  term: () => undefined,
  untyped: () => undefined,
  ident: () => undefined,
  has: () => false,
  interpreter: null,
};

export interface ClassSearchOptions {
  /** Which of the resolvable existential variables to solve. */
  readonly filter: (evar: number, sigma: EvarMap) => boolean;
  /** Whether failure is an error. Otherwise it leaves the variables as they are. */
  readonly fail: boolean;
  /** Whether independent groups of variables are solved separately. */
  readonly split: boolean;
  /** By default, as `Typeclasses Unique Solutions` says. */
  readonly unique?: boolean;
}

export const classHooks = {
  /** It is called only when some resolvable variable passes the filter. */
  search: new Hook<(env: Env, sigma: EvarMap, options: ClassSearchOptions) => void>('Type class search', () => {}),
  /** Whether the type ends in a class. */
  isClassType: new Hook<(env: Env, sigma: EvarMap, type: Term) => boolean>('Type classes', () => false),
};

export const anyEvar = (): boolean => true;
export const notGoal = (evar: number, sigma: EvarMap): boolean => sigma.info(evar).source.origin.kind !== 'goal';

export function notGoalOrObligation(evar: number, sigma: EvarMap): boolean {
  const { kind } = sigma.info(evar).source.origin;
  return kind !== 'goal' && kind !== 'placeholder';
}

/** By default it looks at all resolvable variables but goals, splits, and fails. */
export function resolveClasses(env: Env, sigma: EvarMap, options: Partial<ClassSearchOptions> = {}): void {
  const { filter = notGoal, fail = true, split = true, unique } = options;
  if (sigma.resolvableEvars().some((evar) => filter(evar, sigma)))
    classHooks.search.call(env, sigma, { filter, fail, split, unique });
}
