/** Where in a term something is being printed, and the interface through which the parts of the printer call each other. */
import type { Name } from '../base/names';
import type { PSet } from '../base/pmap';
import type { Env } from '../kernel/env';
import type { Glob } from '../syntax/glob';
import { typeScope } from '../syntax/notation/scopes';
import type { EntryLevel, PrintingRule } from '../syntax/notation/tables';
import { CONSTR, type LocalScopes } from '../syntax/notation/types';
import type { LevelNamer, Phrase } from './phrase';

export const ANY_TERM: EntryLevel = { entry: CONSTR, level: null };

export interface Position {
  /** Whether the reader knows the type, from which implicit arguments and coercions can then be inferred. */
  readonly typed: boolean;
  readonly place: EntryLevel;
  readonly scopes: LocalScopes;
  /** The variables that hide globals. */
  readonly bound: PSet<Name>;
  /** Whether the term stands for a pattern of a `match`. */
  readonly inPattern: boolean;
}

export interface Printer {
  readonly env: Env;
  /** `Printing All`. */
  readonly raw: boolean;
  /** A rule not to use, since it is its own definition that is being printed. */
  readonly without?: PrintingRule;
  readonly levelName: LevelNamer;
  phrase(position: Position, glob: Glob): Phrase;
}

export const inScope = (position: Position, temporary: string | null, typed: boolean): Position => ({
  ...position,
  typed,
  scopes: { temporary, stack: position.scopes.stack },
});

export const subterm = (position: Position, typed: boolean): Position => inScope(position, null, typed);
export const asType = (env: Env, position: Position): Position => inScope(position, typeScope(env), true);
export const under = (position: Position, names: readonly Name[]): Position => ({
  ...position,
  bound: position.bound.union(names),
});
