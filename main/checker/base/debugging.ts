/** How the tactic languages tell a debugger what they do. With none attached, a report costs one test of `listener`. */
import type { Doc } from './doc';
import type { LazyDoc } from './errors';
import type { Loc } from './loc';
import { emit, notice } from './messages';

/** Where a piece of code is written. */
export interface CodePlace {
  /** A file's path or a library's logical name; null for the sentence that is running. */
  readonly file: string | null;
  readonly loc: Loc;
  /** The name of the definition around it, which finds the place again after the text has moved. */
  readonly owner?: string;
}

export type ShownValue = readonly [name: string, value: LazyDoc];

/** The debugger keeps steps in order to go back to them, so their lazy parts must not depend on anything that changes. */
export interface DebugStep {
  readonly language: 'ltac' | 'ltac2' | 'elpi';
  /**
   * A `search` is a line of the trace of `auto` or its kin. Stepping stops at all but `note`s, which are details of the
   * step before: an assignment, a rule that did not apply.
   */
  readonly kind: 'call' | 'branch' | 'failure' | 'backtrack' | 'search' | 'note';
  /** The tactic or predicate, for breakpoints. */
  readonly name: string;
  readonly text: LazyDoc;
  readonly place: CodePlace | null;
  /**
   * The call inside which it happens, in either language. For a failure, the call that failed. To bound memory, the
   * middle of a long chain of tail calls is later cut out.
   */
  parent: DebugStep | null;
  variables?(raw: boolean): readonly ShownValue[];
  /** The hypothetical clauses and the suspended goals. */
  context?(): readonly ShownValue[];
  /** The `ProofState` at that moment, if there is one. */
  readonly proofState?: object;
  /** The same, with the variables that stand for terms defined in its first goal. */
  stateForQueries?(): object;
  /** Whether the user asked to see it as it happens. */
  readonly isListed?: boolean;
  /** For a failure: an error that ends the search, so that no deeper failure matters. */
  readonly isFatal?: boolean;
  /** What the listener has noted of a call. A weak map would take longer than the run itself. */
  call?: { readonly number: number; readonly depth: number; hasReturned: boolean };
}

export interface DebugListener {
  /** May block while the user looks, and may throw `Interrupted`. */
  step(step: DebugStep): void;
  /** The call has succeeded, so what failed inside it did no harm. */
  returned(call: DebugStep): void;
}

export const debugging: {
  listener: DebugListener | null;
  /** The innermost call that is running: the parent of the first steps of whatever it calls. */
  current: DebugStep | null;
  /** For `Set Ltac Debug` and traces: asks the front end for a listener until the sentence ends. It may give none. */
  attach(mode: 'pause' | 'listen'): void;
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

/** For work that is no part of what the user is debugging, such as a query or the compiling of a library. */
export function withoutDebugger<T>(action: () => T): T {
  const outer = { ...debugging };
  Object.assign(debugging, { listener: null, current: null, attach() {} });
  try {
    return action();
  } finally {
    Object.assign(debugging, outer);
  }
}

/** False if no debugger is there to list it. */
function list(kind: 'search' | 'note', text: Doc): boolean {
  debugging.attach('listen');
  const { listener, current: parent } = debugging;
  const proofState = parent?.proofState;
  listener?.step({ language: 'ltac', kind, name: '', text, place: null, parent, proofState, isListed: true });
  return listener !== null;
}

/** A line of a trace that may be endless. A debugger takes it instead of the messages, and keeps only the latest. */
export function traceSearch(doc: Doc, level: 'debug' | 'notice' = 'debug'): void {
  if (!list('search', doc)) emit({ level, doc });
}

/** What `Info`, `info_auto` or the profiler has found: a message, which a debugger also gets. */
export function traceResult(doc: Doc): void {
  list('note', doc);
  notice(doc);
}
