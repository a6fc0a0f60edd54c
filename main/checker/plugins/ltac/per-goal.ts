/** An expression that looks at the goal has one value for each focused goal. These functions thread such values. */
import { Goal } from '../../proof/goal';
import { bindResult, success, type ProofState, type Result } from '../../proof/tactic';
import type { Evaluation } from './argument';
import type { Frame, Value } from './values';

/** One value for all the focused goals, or an array with one for each. */
export type Outcome = Value | Value[];

interface Left {
  readonly goal: number;
  readonly value: Value;
}

/** Runs `step` with each goal alone in focus. The goals that a step leaves share its outcome. */
function distribute(start: ProofState, step: (index: number, state: ProofState) => Result<Outcome>): Result<Outcome> {
  function from(index: number, left: readonly Left[], state: ProofState): Result<Outcome> {
    if (index === start.goals.length) {
      const open = left.filter(({ goal }) => state.sigma.advance(goal) !== null);
      const values = open.map(({ value }) => value);
      return success(values, state.withGoals(open.map(({ goal }) => state.sigma.advance(goal)!)));
    }
    const goal = state.sigma.advance(start.goals[index]);
    if (goal === null) return from(index + 1, left, state);
    return bindResult(step(index, state.withGoals([goal])), (outcome, after) => {
      const added = after.goals.map((goal, i) => ({ goal, value: Array.isArray(outcome) ? outcome[i] : outcome }));
      return from(index + 1, [...left, ...added], after);
    });
  }
  return from(0, [], start);
}

export function bindOutcome(
  result: Result<Outcome>,
  proceed: (value: Value, state: ProofState) => Result<Outcome>,
): Result<Outcome> {
  return bindResult(result, (outcome, state) =>
    Array.isArray(outcome) ? distribute(state, (i, one) => proceed(outcome[i], one)) : proceed(outcome, state),
  );
}

/** Gives `step` states whose only goal is unsolved. */
export function inEachGoal(state: ProofState, step: (state: ProofState) => Result<Outcome>): Result<Outcome> {
  const { goals, sigma } = state;
  return goals.length === 1 && sigma.isUndefined(goals[0]) ? step(state) : distribute(state, (_, one) => step(one));
}

/** For evaluating in the only goal of the state, with a private `sigma`. */
export function inGoal({ env, sigma, goals }: ProofState, frame: Frame): Evaluation {
  const goal = new Goal(env, sigma.fork(), goals[0]);
  return { frame, env: goal.env, sigma: goal.sigma, goal };
}

/** For evaluating what needs no goal and changes nothing. */
export function outsideGoals({ env, sigma, goals }: ProofState, frame: Frame): Evaluation {
  return { frame, env, sigma, goal: null, focused: goals };
}
