/** Why two terms do not unify, and what the parts of the unifier know of each other. */
import type { Env } from '../../kernel/env';
import type { EvarTerm, Term } from '../../kernel/term';
import type { EvarMap, PostponedProblem, Relation } from '../evar-map';
import type { UniverseInconsistency } from '../universe-state';

export type Mismatch =
  /** The terms speak for themselves. */
  | { readonly kind: 'different' }
  /** The problem may have solutions, but not one that we can find. */
  | { readonly kind: 'too-hard' }
  | { readonly kind: 'occurs'; readonly evar: number; readonly env: Env; readonly term: Term }
  | { readonly kind: 'out-of-scope'; readonly evar: EvarTerm; readonly env: Env; readonly term: Term }
  | { readonly kind: 'not-convertible'; readonly env: Env; readonly left: Term; readonly right: Term }
  | {
      readonly kind: 'no-candidate';
      readonly evar: EvarTerm;
      readonly env: Env;
      readonly candidate: Term;
      readonly term: Term;
    }
  | { readonly kind: 'meta-in-solution'; readonly evar: number }
  | {
      readonly kind: 'ill-typed';
      readonly evar: number;
      readonly env: Env;
      readonly actual: Term | null;
      readonly expected: Term;
    }
  | { readonly kind: 'universes'; readonly inconsistency: UniverseInconsistency }
  | { readonly kind: 'postponed'; readonly problem: PostponedProblem; readonly reason: Mismatch };

export const DIFFERENT: Mismatch = { kind: 'different' };
export const TOO_HARD: Mismatch = { kind: 'too-hard' };

/** Null is success. After a mismatch, `sigma` holds what had been guessed until then, and must be restored. */
export type Outcome = Mismatch | null;

/** A mismatch, with the existential variables as they were when it was found. */
export type UnifyFailure = Mismatch & { readonly sigma: EvarMap };

/** How an existential variable is to relate to a term: equal to it, included in it, or including it. */
export type Direction = 'eq' | 'leq' | 'geq';

export const opposite = (direction: Direction): Direction =>
  direction === 'eq' ? 'eq' : direction === 'leq' ? 'geq' : 'leq';

/** What the solver of existential variables needs of the unifier that calls it. */
export interface Unification {
  readonly sigma: EvarMap;
  isAllowed(evar: number): boolean;
  unify(env: Env, left: Term, right: Term, relation: Relation): Outcome;
  /** The unifier for the type of a solution of `evar`: it may unfold anything, but must not solve `evar` again. */
  forTypeOf(evar: number): Unification;
}

export function postponeDirected(
  sigma: EvarMap,
  env: Env,
  evar: Term,
  direction: Direction,
  term: Term,
  oldest = false,
): null {
  const [left, right] = direction === 'geq' ? [term, evar] : [evar, term];
  sigma.postpone({ relation: direction === 'eq' ? 'eq' : 'leq', env, left, right }, oldest);
  return null;
}

/** Runs a step that may fail. A failure is undone, and reported with the state that it had reached. */
export function atomically(sigma: EvarMap, step: () => Outcome): UnifyFailure | null {
  const before = sigma.snapshot();
  const mismatch = step();
  if (!mismatch) return null;
  const failure = { ...mismatch, sigma: sigma.fork() };
  sigma.restore(before);
  return failure;
}

/** The first alternative that succeeds, or the mismatch of the last. */
export function firstOf(sigma: EvarMap, ...alternatives: (() => Outcome)[]): Outcome {
  const before = sigma.snapshot();
  let outcome: Outcome = DIFFERENT;
  for (let i = 0; i < alternatives.length && outcome; i++) {
    sigma.restore(before);
    outcome = alternatives[i]();
  }
  return outcome;
}

/** Whether the terms would unify; nothing is kept. */
export function wouldUnify(unifier: Unification, env: Env, left: Term, right: Term): boolean {
  const before = unifier.sigma.snapshot();
  const outcome = unifier.unify(env, left, right, 'eq');
  unifier.sigma.restore(before);
  return outcome === null;
}
