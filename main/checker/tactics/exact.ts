/** Solves a goal with a given term: `exact`, `assumption` and `refine`. */
import { findLastIndex } from '../base/arrays';
import { CoqError } from '../base/errors';
import { convert } from '../elaborate/conversion';
import { GOAL_SOURCE } from '../elaborate/evar-map';
import { equalTerms, expandEvars } from '../elaborate/terms';
import { inferType } from '../elaborate/typing';
import { normalBetaIota } from '../elaborate/whnf';
import { HAS_EVAR, mkCast, mkVar, type CastKind, type Term } from '../kernel/term';
import { onGoal, type Goal } from '../proof/goal';
import { unifiableGoals } from '../proof/goal-list';
import type { Tactic } from '../proof/tactic';
import { TacticFailure } from '../proof/tacticals';
import type { Delayed } from './arguments';
import { coreFlags, uniformFlags } from './unify/flags';
import { tryTacticUnify } from './unify/unify';

/** Leaves the check to the kernel, by way of a cast if one is given. */
export function exactNoCheck(goal: Goal, term: Term, cast?: CastKind): Goal[] {
  return goal.refine(() => (cast ? mkCast(term, cast, goal.conclusion) : term));
}

/** For a term that was elaborated without regard to the goal. */
export function exact(goal: Goal, term: Term): Goal[] {
  const { env, sigma } = goal;
  if (!convert(env, sigma, inferType(env, sigma, term), goal.conclusion, 'leq'))
    throw new TacticFailure(0, 'Not convertible');
  return exactNoCheck(goal, term);
}

const EXISTENTIAL_FLAGS = uniformFlags(
  coreFlags({ eagerHoles: false, checkAppliedHoleTypes: false, patterns: false, betaIota: false }),
  { resolveClasses: true },
);

/** Relates a type to the conclusion, solving existential variables if either has any. */
function matchConclusion(goal: Goal, type: Term, conclusion: Term): CoqError | null {
  const { env, sigma } = goal;
  if ((type.flags | conclusion.flags) & HAS_EVAR)
    return tryTacticUnify(env, sigma, 'leq', type, conclusion, EXISTENTIAL_FLAGS);
  return convert(env, sigma, type, conclusion, 'leq') ? null : new TacticFailure(0, 'Not convertible');
}

export function eexact(goal: Goal, term: Term): Goal[] {
  const failure = matchConclusion(
    goal,
    expandEvars(goal.sigma, inferType(goal.env, goal.sigma, term)),
    goal.conclusion,
  );
  if (failure) throw failure;
  return exactNoCheck(goal, term);
}

/** Solves the goal by the newest hypothesis that passes the test. */
function solveByHypothesis(goal: Goal, test: (type: Term) => boolean): boolean {
  const { hypotheses } = goal;
  const found = findLastIndex(hypotheses, (decl) => test(decl.type));
  if (found >= 0) goal.solve(mkVar(hypotheses[found].id));
  return found >= 0;
}

/** It prefers a hypothesis that needs no conversion. Its failure is returned. */
export function tryAssumption(goal: Goal): Goal[] | CoqError {
  const { env, sigma, conclusion } = goal;
  const solved =
    solveByHypothesis(goal, (type) => equalTerms(sigma, type, conclusion)) ||
    solveByHypothesis(goal, (type) => convert(env, sigma, type, conclusion, 'leq'));
  return solved ? [] : new CoqError('No such assumption.');
}

function tryEassumption(goal: Goal): Goal[] | CoqError {
  const { conclusion } = goal;
  return solveByHypothesis(goal, (type) => !matchConclusion(goal, type, conclusion))
    ? []
    : new CoqError('No applicable tactic.');
}

export const assumptionTactic: Tactic = onGoal(tryAssumption);
export const eassumptionTactic: Tactic = onGoal(tryEassumption);

/** `simple refine`: every hole becomes a goal. The term must have been elaborated against the conclusion. */
export const simpleRefine = (goal: Goal, term: Delayed<Term>): Goal[] => goal.refine(() => term(goal.env, goal.sigma));

/** Shelves the goals that others mention. */
export function shelveDependentGoals(goals: readonly Goal[]): Goal[] {
  if (goals.length === 0) return [];
  const { sigma } = goals[0];
  const unifiable = unifiableGoals(
    sigma,
    goals.map((goal) => goal.id),
  );
  sigma.shelve(unifiable);
  return goals.filter((goal) => !unifiable.includes(goal.id));
}

export function refine(goal: Goal, term: Delayed<Term>): Goal[] {
  const goals = simpleRefine(goal, term);
  for (const { env, sigma, id, conclusion } of goals)
    sigma.update(id, {
      type: normalBetaIota(env, sigma, conclusion),
      source: { ...sigma.info(id).source, ...GOAL_SOURCE },
    });
  return shelveDependentGoals(goals.map(({ id }) => goal.other(id)));
}
