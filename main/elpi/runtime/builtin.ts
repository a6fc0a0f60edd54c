/** Predicates that are written in TypeScript. */
import type { Hypotheses } from './hypotheses';
import type { Machine } from './machine';
import type { Term } from './term';

export interface Call {
  readonly machine: Machine;
  readonly name: string;
  /** The number of names in scope. */
  readonly depth: number;
  readonly hypotheses: Hypotheses;
}

/** It succeeds at most once. Its arguments are dereferenced. */
export type Builtin = (args: readonly Term[], call: Call) => boolean;
