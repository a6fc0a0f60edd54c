/** The steps of unification that tactics take on their own. A failure leaves `sigma` as it was. */
import type { Env } from '../../kernel/env';
import type { EvarTerm, Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { atomically, type Direction, type UnifyFailure } from './failure';
import * as steps from './instantiate';
import { Unifier, type UnifyOptions } from './unify';

/** Solves an undefined variable so that this instance is equal to, included in (`leq`) or includes the term. */
export const solveEvar = (
  env: Env,
  sigma: EvarMap,
  evar: EvarTerm,
  term: Term,
  direction: Direction = 'eq',
  options: UnifyOptions & steps.SolveOptions = {},
): UnifyFailure | null =>
  atomically(sigma, () => steps.instantiateEvar(new Unifier(sigma, options), env, evar, term, direction, options));

/** Makes two instances of one variable equal, by pruning the hypotheses on which they differ. */
export const solveSameEvar = (
  env: Env,
  sigma: EvarMap,
  evar: EvarTerm,
  other: EvarTerm,
  options: UnifyOptions = {},
): UnifyFailure | null =>
  atomically(sigma, () => steps.solveSameEvar(new Unifier(sigma, options), env, evar, other.args, 'eq'));

/** Defines a variable by a term of its own context, after unifying their types. */
export const defineChecked = (
  env: Env,
  sigma: EvarMap,
  id: number,
  body: Term,
  options: UnifyOptions = {},
): UnifyFailure | null => atomically(sigma, () => steps.checkAndDefine(new Unifier(sigma, options), env, id, body));

/** Takes up again the postponed problems whose head has been solved. */
export const reconsiderPostponed = (sigma: EvarMap, options: UnifyOptions = {}): UnifyFailure | null =>
  atomically(sigma, () => steps.resumePostponed(new Unifier(sigma, options)));
