/** What a debugger hears of a run. Without a tracer, each event costs one test of a field. */
import type { Place } from '../errors';
import type { Rule } from '../syntax/tree';
import type { Constraint } from './constraints';
import type { Hypotheses } from './hypotheses';
import type { Clause } from './template';
import type { Term, Variable } from './term';

/** The goals that remain, which a tracer can only compare. */
export interface Continuation {
  readonly next: Continuation | null;
}

export interface TracedGoal {
  readonly continuation: Continuation | null;
  readonly goal: Term;
  readonly depth: number;
  readonly hypotheses: Hypotheses;
  /** Where the call is written, if it is. */
  readonly place: Place | null;
}

/** Terms are live: a tracer that keeps one must print it at once. */
export interface Tracer {
  called(goal: TracedGoal): void;
  /** `argument` is the first that did not unify, from 0. */
  clauseFailed(clause: Clause, argument: number): void;
  clauseChosen(clause: Clause): void;
  failed(goal: Term): void;
  /** Goes back to this goal, to try its other clauses. */
  backtracked(goal: Term): void;
  assigned(variable: Variable, value: Term): void;
  /** The goals whose other clauses will not be tried. */
  cut(discarded: readonly Term[]): void;
  assumed(hypothesis: Term): void;
  suspended(constraint: Constraint): void;
  resumed(constraint: Constraint): void;
  ruleFired(rule: Rule, before: readonly Constraint[], after: readonly Constraint[]): void;
}
