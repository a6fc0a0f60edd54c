/** Ways to define the functions that `Ltac2 @ external` declarations name. The declared type vouches for the arguments. */
import type { EvarMap } from '../../../elaborate/evar-map';
import type { Env } from '../../../kernel/env';
import { onGoal, type Goal, type Goals } from '../../../proof/goal';
import { map, success, type ProofState, type Tactic } from '../../../proof/tactic';
import { externals, inFocus } from '../interpreter';
import { UNIT_VALUE, type Value } from '../values';

/** It gets the state last, to read it or to `panic`. Returning nothing is returning `()`. */
export function defineFunction<A extends unknown[]>(name: string, compute: (...args: A) => Value): void {
  externals.set(name, (args, state: ProofState) => success(compute(...([...args, state] as A)) ?? UNIT_VALUE, state));
}

export function defineEffect<A extends unknown[]>(name: string, tactic: (...args: A) => Tactic<Value>): void {
  externals.set(name, (args, state) => tactic(...([...args] as unknown as A))(state));
}

/** For a tactic whose result is `()`. */
export function defineAction<A extends unknown[]>(name: string, tactic: (...args: A) => Tactic<unknown>): void {
  defineEffect(name, (...args: A) => map(tactic(...args), () => UNIT_VALUE));
}

export function defineGoalAction<A extends unknown[]>(name: string, step: (goal: Goal, ...args: A) => Goals): void {
  defineAction(name, (...args: A) => onGoal((goal) => step(goal, ...args)));
}

/** For a function of the environment of the only goal. */
export function defineFocused<A extends unknown[]>(
  name: string,
  compute: (env: Env, sigma: EvarMap, ...args: A) => Value,
): void {
  defineEffect(name, (...args: A) => inFocus((env, sigma) => compute(env, sigma, ...args)));
}
