/** A compiled piece of program. It is plain data, so it is compiled once and can be saved. */
import type { Place } from '../errors';
import type { Abbreviation, ClauseAttributes, Expr, Macro, Rule, TypeExpr } from '../syntax/tree';

export interface UnitClause {
  readonly attributes: ClauseAttributes;
  /** Scoped, and without spills. */
  readonly clause: Expr;
  /** The only predicate that it defines, if that is known without looking at `clause`. */
  readonly predicate?: string;
}

export interface TypeDeclaration {
  readonly name: string;
  readonly type: TypeExpr;
  readonly external: boolean;
  readonly index: readonly number[] | null;
  readonly place: Place;
}

export interface Clique {
  readonly predicates: readonly string[];
  readonly rules: readonly { readonly condition?: string; readonly rule: Rule }[];
}

export interface Unit {
  readonly clauses: readonly UnitClause[];
  readonly kinds: readonly { readonly name: string; readonly arity: number }[];
  readonly types: readonly TypeDeclaration[];
  readonly abbreviations: readonly Abbreviation[];
  readonly modes: readonly { readonly name: string; readonly inputs: readonly boolean[]; readonly place: Place }[];
  readonly cliques: readonly Clique[];
  /** Those that later units may use. */
  readonly macros: readonly Macro[];
  /** The files that it accumulated, which later units do not load again. */
  readonly files: readonly string[];
}

export const EMPTY_UNIT: Unit = {
  clauses: [],
  kinds: [],
  types: [],
  abbreviations: [],
  modes: [],
  cliques: [],
  macros: [],
  files: [],
};
