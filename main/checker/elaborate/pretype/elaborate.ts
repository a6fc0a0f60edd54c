/** The entry points of elaboration, and what happens to the existential variables that it leaves. */
import { attempt, CoqError } from '../../base/errors';
import type { Env } from '../../kernel/env';
import { mkSort, type Term } from '../../kernel/term';
import type { Glob } from '../../syntax/glob';
import { unsolvedEvar } from '../errors';
import type { EvarMap } from '../evar-map';
import { normalizeJudgment, someEvar, type Judgment } from '../terms';
import { checkNoPostponed, solvePostponed } from '../unify/heuristics';
import { Scope } from './context';
import {
  CLOSED,
  NO_LTAC_VARIABLES,
  notGoal,
  notGoalOrObligation,
  resolveClasses,
  type ElaborationFlags,
  type Expectation,
} from './options';
import { pretype, pretypeType } from './pretype';

/** Picks the undefined variables that `initial` did not have, not even before they were restricted. */
function newSince(sigma: EvarMap, initial: EvarMap | undefined): (evar: number) => boolean {
  if (!initial) return () => true;
  let inherited: Set<number | null> | undefined;
  return (evar) => {
    if (initial.isUndefined(evar)) return false;
    inherited ??= new Set(initial.undefinedEvars().map((id) => sigma.advance(id)));
    return !inherited.has(evar);
  };
}

function searchInstances(
  env: Env,
  sigma: EvarMap,
  initial: EvarMap | undefined,
  program: boolean,
  fail: boolean,
): void {
  const isNew = newSince(sigma, initial);
  const eligible = program ? notGoalOrObligation : notGoal;
  resolveClasses(env, sigma, { filter: (evar, current) => eligible(evar, current) && isNew(evar), fail });
  if (program) resolveClasses(env, sigma, { filter: isNew, fail: false });
}

/** Throws Coq's error for the first unsolved variable that `initial` does not have. */
function checkAllSolved(env: Env, sigma: EvarMap, initial?: EvarMap, program = false): void {
  searchInstances(env, sigma, initial, program, true);
  checkNoPostponed(env, sigma);
  const isNew = newSince(sigma, initial);
  for (const id of sigma.undefinedEvars()) {
    const { origin } = sigma.info(id).source;
    if (isNew(id) && (origin.kind !== 'implicit' || origin.forced)) throw unsolvedEvar(env, sigma, id);
  }
}

/** The same for the variables of one term. */
export function checkNoEvars(env: Env, sigma: EvarMap, term: Term, initial?: EvarMap): void {
  someEvar(sigma, term, ({ id }) => {
    if (initial?.has(id)) return false;
    throw unsolvedEvar(env, sigma, id);
  });
}

/** Runs class search, `solveHole` and the heuristics, as the flags say. Variables that `initial` has are left alone. */
export function solveRemainingEvars(
  env: Env,
  sigma: EvarMap,
  flags: ElaborationFlags = CLOSED,
  initial?: EvarMap,
): void {
  if (flags.classes === 'yes') searchInstances(env, sigma, initial, flags.program, false);
  if (flags.solveHole)
    for (const id of sigma.undefinedEvars().filter(newSince(sigma, initial))) {
      const solution = sigma.isUndefined(id) && flags.solveHole(env, sigma, id);
      if (solution && sigma.isUndefined(id)) sigma.define(id, solution);
    }
  if (flags.heuristics) {
    const before = sigma.snapshot();
    const error = attempt(() => solvePostponed(env, sigma));
    if (error instanceof CoqError) {
      if (flags.failOnEvars) throw error;
      sigma.restore(before);
    }
  }
  if (flags.failOnEvars) checkAllSolved(env, sigma, initial, flags.program);
}

export function elaborate(
  env: Env,
  sigma: EvarMap,
  glob: Glob,
  expected: Expectation = null,
  flags = CLOSED,
  variables = NO_LTAC_VARIABLES,
): Judgment {
  const initial = sigma.fork();
  const scope = new Scope(env, sigma, flags, variables);
  let result: Judgment;
  if (expected === 'type') {
    const { term, sort } = pretypeType(scope, glob, null);
    result = { term, type: mkSort(sort) };
  } else result = pretype(scope, glob, expected);
  if (sigma.snapshot() !== initial.snapshot() || sigma.problems.length > 0)
    solveRemainingEvars(env, sigma, flags, initial);
  return flags.expandEvars ? normalizeJudgment(sigma, result) : result;
}
