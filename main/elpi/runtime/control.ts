/** What remains to be done, and what remains to be tried. The interpreter and generated code share both. */
import type { Hypotheses } from './hypotheses';
import type { Machine } from './machine';
import type { Term } from './term';

/** Does some work, and gives the frame to go on with, or null to fail. */
export type Resume<T> = (machine: Machine, data: T, next: Frame) => Frame | null;

export class Frame {
  constructor(
    readonly run: Resume<never>,
    readonly data: unknown,
    readonly next: Frame,
  ) {}
}

export const frame = <T>(run: Resume<T>, data: T, next: Frame): Frame => new Frame(run, data, next);

/** The end of a query. It is never run, and nothing comes after it. */
export const DONE = new Frame(() => null, null, null as never);

/** A frame to go on with after a failure, once the trail is back at `mark`. */
export class Choice {
  constructor(
    readonly run: Resume<never>,
    readonly data: unknown,
    readonly next: Frame,
    readonly mark: number,
    readonly older: Choice | null,
  ) {}
}

/** How generated code calls a predicate. `candidates` is 0, but for the code's own use. */
export type Entry = (
  machine: Machine,
  depth: number,
  hypotheses: Hypotheses,
  next: Frame,
  candidates: number,
  ...args: Term[]
) => Frame | null;

/** How the interpreter enters generated code. `barrier` is what a cut leaves. */
export type Gate = (
  machine: Machine,
  depth: number,
  hypotheses: Hypotheses,
  next: Frame,
  barrier: Choice | null,
  args: readonly Term[],
) => Frame | null;

/** The code for all of a predicate's clauses, or for one. */
export interface Code {
  readonly arity: number;
  readonly inputs: readonly boolean[];
  /** The `standardControl` of the program that it was made for. */
  readonly standardControl: number;
  readonly gate: Gate;
  readonly entry: Entry | null;
}

/** What is worth generating code for once it has run often enough. */
export interface Profiled {
  runs: number;
  code: Code | null;
}
