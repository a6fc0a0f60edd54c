/**
 * Errors. A `CoqError` is the user's: `try`, `first` and `Fail` catch it. It is not a JavaScript `Error`, because
 * capturing a stack is too slow for backtracking. Anything else that is thrown is an interruption or a bug of ours,
 * and must be passed on: write `catch (error) { if (!(error instanceof CoqError)) throw error; ... }`, or use `attempt`.
 */
import type { Doc } from './doc';
import type { Loc } from './loc';

export type LazyDoc = Doc | (() => Doc);

export class CoqError {
  constructor(
    private readonly text: LazyDoc,
    public loc?: Loc,
  ) {}

  /** A subclass that carries data instead of text is worded by the function given to `explainError`. */
  get doc(): Doc {
    const explain = explainers.get(this.constructor);
    if (explain) return explain(this as never);
    return typeof this.text === 'function' ? this.text() : this.text;
  }

  /** Gives the error a place if it has none yet. */
  at(loc: Loc | undefined): this {
    this.loc ??= loc;
    return this;
  }
}

const explainers = new Map<unknown, (error: never) => Doc>();

/** Lets a layer that can print terms word the errors of a class defined below it. */
export function explainError<E extends CoqError>(type: new (...args: never[]) => E, explain: (error: E) => Doc): void {
  explainers.set(type, explain);
}

/** Ends the sentence whatever tactics surround it, and `Fail` does not count it as a failure. */
export class FatalError {
  constructor(
    readonly doc: Doc,
    public loc?: Loc,
  ) {}
}

export function userError(text: LazyDoc, loc?: Loc): never {
  throw new CoqError(text, loc);
}

/** Reports a feature of Coq that Bantam lacks. No script can mistake it for an ordinary failure. */
export function notBuilt(feature: string, loc?: Loc): never {
  throw new FatalError(`${feature} is not supported by Bantam.`, loc);
}

/** Reports a broken invariant of ours. */
export function anomaly(text: string): never {
  throw new Error(text);
}

/** The action's result, or the user error that it threw. */
export function attempt<T>(action: () => T): T | CoqError {
  try {
    return action();
  } catch (error) {
    if (error instanceof CoqError) return error;
    throw error;
  }
}

/** Runs the action, placing at `loc` the errors that have no place. */
export function withLoc<T>(loc: Loc | undefined, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof CoqError || error instanceof FatalError) error.loc ??= loc;
    throw error;
  }
}
