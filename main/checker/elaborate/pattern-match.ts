/** Matches terms against patterns, syntactically. */
import { notBuilt } from '../base/errors';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import type { EvarMap } from './evar-map';
import type { Ident } from '../base/names';
import type { TermPattern } from './pattern';

/** A matched term may mention binders of the pattern: `binders` names them, outermost first, and the last is `Rel 1`. */
export interface BoundTerm {
  readonly binders: readonly Ident[];
  readonly term: Term;
}

export interface PatternMatch {
  readonly terms: ReadonlyMap<Ident, BoundTerm>;
  /** For each named binder of the pattern, the name that it has in the term. */
  readonly binderNames: ReadonlyMap<Ident, Ident>;
}

/** With `underBinders`, as in Ltac, `?x` may capture variables bound by the pattern's named binders. */
export function matchPattern(
  _env: Env,
  _sigma: EvarMap,
  _pattern: TermPattern,
  _term: Term,
  _underBinders = false,
): PatternMatch | null {
  return notBuilt('matching');
}

export interface SubtermMatch extends PatternMatch {
  /** The whole term with a hole in place of the subterm, for `fillContext`. */
  context(): Term;
}

/** The matches of `context [pattern]`, in Ltac's order. */
export function matchSubterms(
  _env: Env,
  _sigma: EvarMap,
  _pattern: TermPattern,
  _term: Term,
): Iterator<SubtermMatch> & Iterable<SubtermMatch> {
  return notBuilt('matching');
}

export function fillContext(_context: Term, _filler: Term): Term {
  return notBuilt('matching');
}
