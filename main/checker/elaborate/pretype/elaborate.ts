/** The entry points of elaboration. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap, Relation } from '../evar-map';
import type { Judgment } from '../terms';
import type { Glob } from '../../syntax/glob';
import { CLOSED, NO_LTAC_VARIABLES, type ElaborationFlags, type Expectation } from './options';
export function elaborate(
  env: Env,
  sigma: EvarMap,
  glob: Glob,
  expected: Expectation = null,
  flags = CLOSED,
  variables = NO_LTAC_VARIABLES,
): Judgment {
  return notBuilt('elaborate');
}

/** Runs class search, `solveHole` and the heuristics, as the flags say. Variables that `initial` has are left alone. */
export function solveRemainingEvars(
  env: Env,
  sigma: EvarMap,
  flags: ElaborationFlags = CLOSED,
  initial?: EvarMap,
): void {
  return notBuilt('solveRemainingEvars');
}

/** Throws Coq's error for the first unsolved variable that `initial` does not have. */
export function checkAllSolved(env: Env, sigma: EvarMap, initial?: EvarMap): void {
  return notBuilt('checkAllSolved');
}

/** The same for the variables of one term. */
export function checkNoEvars(env: Env, sigma: EvarMap, term: Term, initial?: EvarMap): void {
  return notBuilt('checkNoEvars');
}
