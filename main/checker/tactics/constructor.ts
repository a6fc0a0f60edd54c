/** `constructor`, `split`, `left`, `right` and `exists`. */
import { plural } from '../base/doc';
import { CoqError, userError } from '../base/errors';
import type { Constructor } from '../base/names';
import { freshGlobal } from '../elaborate/fresh';
import { reduceToQuantifiedInductive } from '../elaborate/reduce/to-inductive';
import { Goal, onGoal } from '../proof/goal';
import { ProofState, andThen, idtac, orRetry, run, type Result, type Tactic } from '../proof/tactic';
import { eachGoal } from '../proof/tacticals';
import { tryApply } from './apply';
import { NO_BINDINGS, type Bindings } from './arguments';
import { convertConclusion } from './convert';
import { intros } from './intro';

/** The goal with its conclusion reduced to an inductive type, and the products before that introduced. */
function exposeInductive(goal: Goal) {
  const { inductive, type } = reduceToQuantifiedInductive(goal.env, goal.sigma, goal.conclusion);
  const count = goal.env.inductive(inductive.ref).constructors.length;
  return { inductive: inductive.ref, count, expose: () => intros(convertConclusion(goal, type)) };
}

function applyConstructor(
  goal: Goal,
  constructor: Constructor,
  bindings: Bindings,
  withEvars: boolean,
): Goal[] | CoqError {
  return tryApply(goal, freshGlobal(goal.env, goal.sigma, constructor), bindings, { withEvars, descend: false });
}

export interface ConstructorOptions {
  readonly bindings?: Bindings;
  readonly withEvars?: boolean;
  /** How many constructors the type must have. */
  readonly expected?: number;
}

/** `constructor position`, from 1. */
export function nthConstructor(goal: Goal, position: number, options: ConstructorOptions = {}): Goal[] {
  const { bindings = NO_BINDINGS, withEvars = false, expected } = options;
  const { inductive, count, expose } = exposeInductive(goal);
  if (position < 1) userError('The constructors are numbered starting from 1.');
  if (expected !== undefined && count !== expected)
    userError(`Not an inductive goal with ${expected} ${plural(expected, 'constructor')}.`);
  if (position > count) userError('Not enough constructors.');
  const result = applyConstructor(expose(), inductive.construct(position - 1), bindings, withEvars);
  if (result instanceof CoqError) throw result;
  return result;
}

/** `split`; `exists t` is `split with t`. */
export const split = (goal: Goal, bindings?: Bindings, withEvars?: boolean): Goal[] =>
  nthConstructor(goal, 1, { bindings, withEvars, expected: 1 });
export const left = (goal: Goal, bindings?: Bindings, withEvars?: boolean): Goal[] =>
  nthConstructor(goal, 1, { bindings, withEvars, expected: 2 });
export const right = (goal: Goal, bindings?: Bindings, withEvars?: boolean): Goal[] =>
  nthConstructor(goal, 2, { bindings, withEvars, expected: 2 });

/** `constructor`, which has one success for each constructor that applies and after which `then` succeeds. */
export function anyConstructor(withEvars = false, then: Tactic<unknown> = idtac): Tactic {
  return eachGoal((state) => {
    const goal = new Goal(state.env, state.sigma.fork(), state.goals[0]);
    const { inductive, count, expose } = exposeInductive(goal);
    if (count === 0) return new CoqError('The type has no constructors.');
    const exposed = new ProofState(state.env, goal.sigma, [expose().id]);
    const from = (index: number): Result<unknown> => {
      const applied = onGoal((inner) => applyConstructor(inner, inductive.construct(index), NO_BINDINGS, withEvars));
      const result = run(andThen(applied, then), exposed);
      return index === count - 1 ? result : orRetry(result, () => from(index + 1));
    };
    return from(0);
  });
}
