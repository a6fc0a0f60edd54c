/** Settles postponed unification problems by guessing. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap, Relation } from '../evar-map';
import type { UnifyOptions } from './unify';
/** Throws when one has no solution. */
export function solvePostponed(env: Env, sigma: EvarMap, options: UnifyOptions = {}): void {
  return notBuilt('solvePostponed');
}

/** Throws if any problem is still postponed. */
export function checkNoPostponed(env: Env, sigma: EvarMap): void {
  return notBuilt('checkNoPostponed');
}
