/** How the tactic languages tell a debugger what they do. With none attached, a report costs one test of `listener`. */
import type { Doc } from './doc';
import type { LazyDoc } from './errors';
import type { Loc } from './loc';

/** Where a piece of code is written. */
export interface CodePlace {
  /** A file's path or a library's logical name; null for the sentence that is running. */
  readonly file: string | null;
  readonly loc: Loc;
  /** The name of the definition around it, which finds the place again after the text has moved. */
  readonly owner?: string;
}

/** The debugger keeps steps in order to go back to them, so their lazy parts must not depend on anything that changes. */
export interface DebugStep {
  readonly language: 'ltac' | 'elpi';
  /** Stepping stops at all but `note`s, which are details of the step before: an assignment, a rule that did not apply. */
  readonly kind: 'call' | 'branch' | 'failure' | 'backtrack' | 'note';
  /** The tactic or predicate, for breakpoints. */
  readonly name: string;
  readonly text: LazyDoc;
  readonly place: CodePlace | null;
  /** The call inside which it happens, in either language. For a failure, the call that failed. */
  readonly parent: DebugStep | null;
  variables?(raw: boolean): readonly (readonly [name: string, value: Doc])[];
  /** The `ProofState` at that moment, if there is one. */
  readonly proofState?: object;
}

export const debugging: {
  /** May block while the user looks, and may throw `Interrupted`. */
  listener: ((step: DebugStep) => void) | null;
  /** The innermost call that is running: the parent of the first steps of whatever it calls. */
  current: DebugStep | null;
  /** For `Set Ltac Debug` and `Elpi Trace`: asks the front end for a listener until the sentence ends. It may give none. */
  attach(mode: 'pause' | 'trace'): void;
} = { listener: null, current: null, attach() {} };

/** Runs the action as the inside of a call. */
export function insideCall<T>(call: DebugStep | null, action: () => T): T {
  const outer = debugging.current;
  debugging.current = call;
  try {
    return action();
  } finally {
    debugging.current = outer;
  }
}
