/** Tactics that arrange other tactics over goals. Unless a comment says otherwise, each treats the goals one by one. */
import { plural } from '../base/doc';
import { CoqError, type LazyDoc } from '../base/errors';
import { withTimeout } from '../base/interrupt';
import { cons, listToArray, type List } from '../base/list';
import type { Loc } from '../base/loc';
import { unsolvedGoals } from './goal-list';
import { sameGoals } from './progress';
import {
  andThen,
  bindResult,
  fail,
  idtac,
  loop,
  orRetry,
  run,
  success,
  type ProofState,
  type Result,
  type Tactic,
} from './tactic';

/** The failure of `fail n`. Each `try`, `first`, `+` or `match` that it passes lowers its level, and stops it at 0. */
export class TacticFailure extends CoqError {
  constructor(
    readonly level: number,
    readonly reason: LazyDoc | null,
    loc?: Loc,
  ) {
    super(() => {
      const text = typeof reason === 'function' ? reason() : reason;
      return ['Tactic failure', text ? [': ', text] : '', level > 0 ? ` (level ${level}).` : '.'];
    }, loc);
  }

  lowered(): TacticFailure {
    const copy = new TacticFailure(this.level - 1, this.reason, this.loc);
    // Keeps what a tactic language has attached to the error, such as its call trace.
    for (const [key, value] of Object.entries(this)) if (!(key in copy)) Object.assign(copy, { [key]: value });
    return copy;
  }
}

/** What a catching tactical must fail with instead of catching `error`, if anything. */
export const uncatchable = (error: CoqError): CoqError | null =>
  error instanceof TacticFailure && error.level > 0 ? error.lowered() : null;

interface Walk {
  readonly index: number;
  /** The goals that each goal so far has left, the latest first. */
  readonly left: List<readonly number[]>;
}

/** Gives the nth goal, alone in focus, to `pick(n)`. Goals that get solved before their turn are skipped. */
function distribute(goals: readonly number[], pick: (index: number) => Tactic<unknown>, start: ProofState) {
  const walk = loop<Walk>({ index: 0, left: null }, ({ index: first, left }, { sigma }) => {
    for (let index = first; index < goals.length; index++) {
      const goal = sigma.advance(goals[index]);
      if (goal === null) continue;
      return (state) =>
        bindResult(pick(index)(state.withGoals([goal])), (_, after) =>
          success({ index: index + 1, left: cons(after.goals, left) }, after),
        );
    }
    return null;
  });
  return bindResult(walk(start), ({ left }, state) => withUnsolved(state, listToArray(left).reverse().flat()));
}

const withUnsolved = (state: ProofState, goals: readonly number[]): Result<void> =>
  success(undefined, state.withGoals(unsolvedGoals(state.sigma, goals)));

const dropValue = (_: unknown, state: ProofState): Result<void> => success(undefined, state);

/** Runs the tactic on each goal in turn, with that goal alone in focus. */
export function eachGoal(tactic: Tactic<unknown>): Tactic {
  return (state) => onEachGoal(tactic, state);
}

export function onEachGoal(tactic: Tactic<unknown>, state: ProofState): Result<void> {
  const { goals } = state;
  if (goals.length === 0) return success(undefined, state);
  if (goals.length > 1) return distribute(goals, () => tactic, state);
  const goal = state.sigma.advance(goals[0]);
  if (goal === null) return success(undefined, state.withGoals([]));
  return bindResult(tactic(goal === goals[0] ? state : state.withGoals([goal])), dropValue);
}

/** The tactics of `[a | b .. | c]`: `repeated` takes the goals that `first` and `last` leave between them. */
export interface Branches {
  readonly first: readonly Tactic<unknown>[];
  readonly repeated?: Tactic<unknown> | null;
  readonly last?: readonly Tactic<unknown>[];
}

function dispatchOr(branches: Branches, mismatch: (expected: string, given: number) => CoqError): Tactic {
  const { first, repeated, last = [] } = branches;
  const given = first.length + last.length;
  return (state) => {
    const count = state.goals.length;
    if (repeated ? count < given : count !== given)
      return mismatch(`Incorrect number of goals (expected ${count} ${plural(count, 'tactic')}`, given);
    const pick = (index: number) => first[index] ?? last[index - count + last.length] ?? repeated;
    return distribute(state.goals, pick, state);
  };
}

/** `[> ...]`, on all the focused goals together. */
export const dispatch = (branches: Branches): Tactic =>
  dispatchOr(branches, (expected, given) => new CoqError(`${expected}, was given ${given}).`));

/** `tactic; [...]`. */
export function thenDispatch(tactic: Tactic<unknown>, branches: Branches): Tactic {
  const spread = dispatchOr(branches, (expected) => new TacticFailure(0, `${expected})`));
  return eachGoal(andThen(tactic, spread));
}

export const thenLast = (tactic: Tactic<unknown>, onLast: Tactic<unknown>): Tactic =>
  thenDispatch(tactic, { first: [], repeated: idtac, last: [onLast] });

/** `first + second`. */
export function or(first: Tactic<unknown>, second: Tactic<unknown>): Tactic {
  return eachGoal((state) => orRetry(run(first, state), (error) => uncatchable(error) ?? second(state)));
}

/** The successes of `first` if it has any, or else those of `second`. */
export function orElse(first: Tactic<unknown>, second: Tactic<unknown>): Tactic {
  return eachGoal((state) => {
    const result = run(first, state);
    return result instanceof CoqError ? (uncatchable(result) ?? second(state)) : result;
  });
}

/** `first || second`. */
export const orElseIfStuck = (first: Tactic<unknown>, second: Tactic<unknown>): Tactic =>
  orElse(progress(first), second);

export const tryTactic = (tactic: Tactic<unknown>): Tactic => orElse(tactic, idtac);

/** `tryif`. */
export function ifThenElse(test: Tactic<unknown>, then: Tactic<unknown>, otherwise: Tactic<unknown>): Tactic {
  return eachGoal((state) => {
    const result = run(test, state);
    if (result instanceof CoqError) return uncatchable(result) ?? otherwise(state);
    return bindResult(result, (_, after) => then(after));
  });
}

const NO_APPLICABLE_TACTIC = 'No applicable tactic.';

export function first(tactics: readonly Tactic<unknown>[]): Tactic {
  const attempt: Tactic<unknown> = (state) => {
    for (const tactic of tactics) {
      const result = run(tactic, state);
      if (!(result instanceof CoqError)) return result;
      const escaping = uncatchable(result);
      if (escaping) return escaping;
    }
    return new CoqError(NO_APPLICABLE_TACTIC);
  };
  return tactics.length === 0 ? fail(NO_APPLICABLE_TACTIC) : eachGoal(attempt);
}

/** Fails if the tactic leaves a goal. */
export function complete<A>(tactic: Tactic<A>): Tactic<A> {
  const check = (value: A, state: ProofState) =>
    unsolvedGoals(state.sigma, state.goals).length > 0
      ? new CoqError('Proof is not complete.')
      : success(value, state.withGoals([]));
  return (state) => bindResult(tactic(state), check);
}

export const solve = (tactics: readonly Tactic<unknown>[]): Tactic => first(tactics.map(complete));

/** Fails if the focused goals, taken together, come out the same. */
export function progressOnAll<A>(tactic: Tactic<A>): Tactic<A> {
  return (before) =>
    bindResult(tactic(before), (value, after) =>
      sameGoals(before, after) ? new CoqError('Failed to progress.') : success(value, after),
    );
}

export const progress = (tactic: Tactic<unknown>): Tactic => eachGoal(progressOnAll(tactic));

/** `do count tactic`, on all the focused goals together. */
export function repeatTimes(count: number, tactic: Tactic<unknown>): Tactic {
  const steps = loop(0, (done) =>
    done >= count ? null : (state) => bindResult(tactic(state), (_, after) => success(done + 1, after)),
  );
  return (state) => bindResult(steps(state), dropValue);
}

interface Worklist {
  readonly todo: List<number>;
  readonly finished: List<number>;
}

const pushAll = (goals: readonly number[], rest: List<number>): List<number> =>
  goals.reduceRight((list, goal) => cons(goal, list), rest);

/** Applies the tactic depth first, for as long as it progresses. */
export function repeat(tactic: Tactic<unknown>): Tactic {
  const step = progressOnAll(tactic);
  const work = (goals: readonly number[]) =>
    loop<Worklist>({ todo: pushAll(goals, null), finished: null }, ({ todo, finished }) => {
      if (!todo) return null;
      return (state) => {
        const goal = state.sigma.advance(todo.head);
        if (goal === null) return success({ todo: todo.tail, finished }, state);
        const result = run(step, state.withGoals([goal]));
        if (result instanceof CoqError)
          return uncatchable(result) ?? success({ todo: todo.tail, finished: cons(goal, finished) }, state);
        return bindResult(result, (_, after) => success({ todo: pushAll(after.goals, todo.tail), finished }, after));
      };
    });
  return (state) =>
    bindResult(work(state.goals)(state), ({ finished }, after) => withUnsolved(after, listToArray(finished).reverse()));
}

/** Keeps the first success only. It acts on all the focused goals together. */
export function timeout<A>(seconds: number, tactic: Tactic<A>): Tactic<A> {
  return (state) => {
    const result = withTimeout(
      seconds,
      () => run(tactic, state),
      () => new TacticFailure(0, '[Proofview.tclTIMEOUT] Tactic timeout!'),
    );
    return result instanceof CoqError ? result : success(result.value, result.state);
  };
}
