/**
 * The backtracking tactic monad. A tactic takes the focused goals to a failure, or to a success that may offer a next
 * one. It fails by returning a `CoqError` or, more slowly, by throwing it: call it through `run` to see either.
 */
import { CoqError, type LazyDoc } from '../base/errors';
import { checkInterrupt } from '../base/interrupt';
import { cons, type List } from '../base/list';
import type { Loc } from '../base/loc';
import type { EvarMap } from '../elaborate/evar-map';
import type { Env } from '../kernel/env';

export class ProofState {
  constructor(
    /** The global environment, without the lemmas of `abstract`: see `withSideEffects`. */
    readonly env: Env,
    /** Shared between states, so never change it: fork it first. */
    readonly sigma: EvarMap,
    /** The focused goals, as existential variables. Unification may have solved some: see `unsolvedGoals`. */
    readonly goals: readonly number[],
  ) {}

  withGoals(goals: readonly number[]): ProofState {
    return new ProofState(this.env, this.sigma, goals);
  }

  withSigma(sigma: EvarMap): ProofState {
    return new ProofState(this.env, sigma, this.goals);
  }
}

/** Gives the next outcome, being told why the last one was refused. */
export type Retry<A> = (error: CoqError) => Result<A>;

export interface Success<A> {
  readonly value: A;
  readonly state: ProofState;
  /** `null` when there is surely no other success. */
  readonly next: Retry<A> | null;
}

export type Result<A> = Success<A> | CoqError;
export type Tactic<A = void> = (state: ProofState) => Result<A>;

export const success = <A>(value: A, state: ProofState, next: Retry<A> | null = null): Success<A> => ({
  value,
  state,
  next,
});

/** Calls a tactic on a state, or a `Retry` on an error, and returns a thrown failure. */
export function run<I, A>(step: (input: I) => Result<A>, input: I): Result<A> {
  try {
    return step(input);
  } catch (error) {
    if (error instanceof CoqError) return error;
    throw error;
  }
}

export const idtac: Tactic = (state) => success(undefined, state);

export function unit<A>(value: A): Tactic<A> {
  return (state) => success(value, state);
}

export function raise(error: CoqError): Tactic<never> {
  return () => error;
}

export function fail(text: LazyDoc, loc?: Loc): Tactic<never> {
  return () => new CoqError(text, loc);
}

/** Chooses the tactic when it is run. */
export function withState<A>(choose: (state: ProofState) => Tactic<A>): Tactic<A> {
  return (state) => choose(state)(state);
}

/** Runs `action` on a private copy of the existential variables, which the tactic that it returns then starts from. */
export function withSigma<A>(action: (env: Env, sigma: EvarMap) => Tactic<A>): Tactic<A> {
  return (state) => {
    const sigma = state.sigma.fork();
    return action(state.env, sigma)(state.withSigma(sigma));
  };
}

/** The outcomes of `result`, and then those of `rest`. */
export function orRetry<A>(result: Result<A>, rest: Retry<A>): Result<A> {
  if (result instanceof CoqError) return rest(result);
  const { next } = result;
  return success(result.value, result.state, next ? (error) => orRetry(run(next, error), rest) : rest);
}

/** Continues each success of `first` in turn. */
export function bindResult<A, B>(first: Result<A>, proceed: (value: A, state: ProofState) => Result<B>): Result<B> {
  for (let result = first; ;) {
    if (result instanceof CoqError) return result;
    const { value, state, next } = result;
    if (!next) return proceed(value, state);
    const outcome = run((input: A) => proceed(input, state), value);
    if (!(outcome instanceof CoqError)) return orRetry(outcome, (error) => bindResult(run(next, error), proceed));
    checkInterrupt();
    result = run(next, outcome);
  }
}

export function bind<A, B>(first: Tactic<A>, then: (value: A) => Tactic<B>): Tactic<B> {
  const proceed = (value: A, state: ProofState) => then(value)(state);
  return (state) => bindResult(first(state), proceed);
}

export function map<A, B>(tactic: Tactic<A>, change: (value: A) => B): Tactic<B> {
  const proceed = (value: A, state: ProofState) => success(change(value), state);
  return (state) => bindResult(tactic(state), proceed);
}

/** `first`, then `second` on all the resulting goals together. */
export function andThen<B>(first: Tactic<unknown>, second: Tactic<B>): Tactic<B> {
  const proceed = (_: unknown, state: ProofState) => second(state);
  return (state) => bindResult(first(state), proceed);
}

export function sequence(...tactics: Tactic<unknown>[]): Tactic {
  return tactics.reduceRight<Tactic>((rest, tactic) => andThen(tactic, rest), idtac);
}

/**
 * Feeds each step's value to the next until `step` gives `null`, backtracking into earlier steps on failure.
 * The stack does not grow, nor does memory while the steps have a single success.
 */
export function loop<S>(start: S, step: (value: S, state: ProofState) => Tactic<S> | null): Tactic<S> {
  function resume(from: Result<S>, open: List<Retry<S>>): Result<S> {
    let result = from;
    let choices = open;
    for (;;) {
      checkInterrupt();
      if (result instanceof CoqError) {
        if (!choices) return result;
        result = run(choices.head, result);
        choices = choices.tail;
        continue;
      }
      if (result.next) choices = cons(result.next, choices);
      const tactic = step(result.value, result.state);
      if (!tactic) break;
      result = run(tactic, result.state);
    }
    const pending = choices;
    return success(result.value, result.state, pending && ((error) => resume(error, pending)));
  }
  return (state) => resume(success(start, state), null);
}

/** Runs a tactic for each item in order, and collects the values. */
export function traverse<T, A>(items: readonly T[], each: (item: T, index: number) => Tactic<A>): Tactic<A[]> {
  const from = (index: number, values: readonly A[]): Tactic<A[]> =>
    index === items.length
      ? unit(values.slice())
      : (state) => bindResult(each(items[index], index)(state), (a, next) => from(index + 1, [...values, a])(next));
  return from(0, []);
}

/** All the successes of `first`, then those of `second`. Unlike Ltac's `+`, it ignores failure levels. */
export function plus<A>(first: Tactic<A>, second: (error: CoqError) => Tactic<A>): Tactic<A> {
  return (state) => orRetry(run(first, state), (error) => second(error)(state));
}

export function once<A>(tactic: Tactic<A>): Tactic<A> {
  return (state) => {
    const result = tactic(state);
    return result instanceof CoqError || !result.next ? result : success(result.value, result.state);
  };
}

export function exactlyOnce<A>(tactic: Tactic<A>): Tactic<A> {
  return (state) => {
    const result = tactic(state);
    if (result instanceof CoqError || !result.next) return result;
    const error = new CoqError('This tactic has more than one success.');
    return run(result.next, error) instanceof CoqError ? success(result.value, result.state) : error;
  };
}

/** Runs the first attempt and every retry inside `around`, which may time them, keep a frame or change their errors. */
export function wrap<A>(tactic: Tactic<A>, around: (attempt: () => Result<A>) => Result<A>): Tactic<A> {
  function guarded(attempt: () => Result<A>): Result<A> {
    const result = around(attempt);
    if (result instanceof CoqError || !result.next) return result;
    const { next } = result;
    return success(result.value, result.state, (error) => guarded(() => run(next, error)));
  }
  return (state) => guarded(() => run(tactic, state));
}
