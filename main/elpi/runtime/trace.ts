/** What a debugger hears of a run. Without a tracer, each event costs one test of a field. */
import type { Place } from '../errors';
import type { Rule } from '../syntax/tree';
import type { Constraint } from './constraints';
import type { Hypotheses } from './hypotheses';
import type { Clause, Slots } from './template';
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

/** The variables of a query or of one use of a clause: for each name its slot. */
export interface NamedSlots {
  readonly names: ReadonlyMap<string, number> | null;
  readonly slots: Slots;
}

/** A `choice` is any object that stands for a choice point, and comes back when that is resumed or cut. */
export interface Tracer {
  /** Runs a whole search: that of a query, or one nested in a built-in or in the guard of a rule. */
  searching(search: () => boolean, query: NamedSlots | null): boolean;
  called(goal: TracedGoal): void;
  /** `argument` is the first that did not unify, from 0. Clauses that indexing passes over need not be reported. */
  clauseFailed(clause: Clause, argument: number): void;
  clauseChosen(clause: Clause, slots: Slots, choice: object | null): void;
  /** The goal that was last called or resumed has failed. */
  failed(): void;
  backtracked(choice: object): void;
  assigned(variable: Variable, value: Term): void;
  cut(discarded: readonly object[], continuation: Continuation | null, place: Place | null): void;
  assumed(hypothesis: Term, continuation: Continuation | null): void;
  suspended(constraint: Constraint): void;
  resumed(constraint: Constraint): void;
  /** The patterns of the rule match these constraints, and its guard is next. */
  ruleMatched(rule: Rule, constraints: readonly Constraint[]): void;
  ruleFired(rule: Rule, before: readonly Constraint[], after: readonly Constraint[]): void;
}
