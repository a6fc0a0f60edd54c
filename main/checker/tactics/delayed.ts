/** Evaluates the arguments that a tactic elaborates itself, and checks that it filled their holes. */
import type { EvarMap } from '../elaborate/evar-map';
import { checkNoEvars, solveRemainingEvars } from '../elaborate/pretype/elaborate';
import { CLOSED, OPEN } from '../elaborate/pretype/options';
import { expandEvars } from '../elaborate/terms';
import type { Env } from '../kernel/env';
import { mkVar, type Term } from '../kernel/term';
import type { Goal } from '../proof/goal';
import { withoutBindings, type Delayed, type DestructionSubject, type TermWithBindings } from './arguments';
import { reachHypothesis } from './intro';

/** The existential variable that `id` still amounts to, if any. */
function unsolvedAs(sigma: EvarMap, id: number): number | null {
  if (sigma.isUndefined(id)) return id;
  const body = sigma.body(id);
  return body?.kind === 'Evar' ? unsolvedAs(sigma, body.id) : null;
}

/** Fails if one of `holes` is still unsolved, unless it now stands for a variable that `before` had. */
export function checkHolesFilled(env: Env, sigma: EvarMap, holes: readonly number[], before: EvarMap): void {
  const open = holes.map((id) => unsolvedAs(sigma, id)).filter((id): id is number => id !== null && !before.has(id));
  if (open.length === 0) return;
  const inherited = new Set(before.undefinedEvars().map((id) => sigma.advance(id)));
  for (const id of open.reverse())
    if (!inherited.has(id) && !sigma.givenUp.includes(id)) checkNoEvars(env, sigma, sigma.term(id), before);
}

/** The undefined existential variables numbered from `first` on. */
export function evarsSince(sigma: EvarMap, first: number): number[] {
  const ids: number[] = [];
  for (let id = first; id < sigma.nextId; id++) if (sigma.isUndefined(id)) ids.push(id);
  return ids;
}

/** Uses the argument. Without `withEvars`, that must solve the existential variables that its elaboration left. */
export function usingDelayed<T, R>(goal: Goal, withEvars: boolean, argument: Delayed<T>, use: (value: T) => R): R {
  const { env, sigma } = goal;
  if (withEvars) return use(argument(env, sigma));
  const [before, first] = [sigma.fork(), sigma.nextId];
  const value = argument(env, sigma);
  const holes = evarsSince(sigma, first);
  const result = use(value);
  checkHolesFilled(env, sigma, holes, before);
  return result;
}

/** The term that a destruction argument denotes, and the goal after any introductions that it takes. */
export function usingSubject<R>(
  goal: Goal,
  withEvars: boolean,
  subject: DestructionSubject,
  use: (goal: Goal, term: TermWithBindings) => R,
): R {
  if (subject.kind === 'term') return usingDelayed(goal, withEvars, subject.term, (term) => use(goal, term));
  const reached = reachHypothesis(goal, subject.kind === 'name' ? subject.id : subject.index);
  return use(reached.goal, withoutBindings(mkVar(reached.id)));
}

/** Runs class search and the heuristics on what elaboration left pending since `before`. */
export function finishElaboration(goal: Goal, before: EvarMap, withEvars: boolean, term: Term): Term {
  solveRemainingEvars(goal.env, goal.sigma, withEvars ? OPEN : CLOSED, before);
  return expandEvars(goal.sigma, term);
}
