/** Finds the occurrences of a subterm, from left to right, and replaces the selected ones. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import type { Ident } from '../../base/names';
import type { Occurrences, OccurrenceCounter } from './occurrences';

export type HypothesisPart = 'whole' | 'type' | 'value';

/**
 * `test` sees each subterm that has no variable bound inside the searched term, and tells whether it is an occurrence.
 * It may keep state, such as the unifier found so far; it is called with `selected` false when a match would only be
 * counted, and should then leave its state alone.
 */
export type SubtermTest = (subterm: Term, selected: boolean) => boolean;

/** Replaces by `replacement` (lifted under binders). The caller shares `counter` between terms, and calls `checkAllMet`. */
export function replaceOccurrences(
  _env: Env,
  _sigma: EvarMap,
  _counter: OccurrenceCounter,
  _test: SubtermTest,
  _replacement: () => Term,
  _term: Term,
  _hypothesis?: Ident,
): Term {
  return notBuilt('occurrences');
}

/** Replaces occurrences of `subterm`, up to universes (which it unifies), by `Rel 1`. `term` is not lifted. */
export function abstractOccurrences(
  _env: Env,
  _sigma: EvarMap,
  _occurrences: Occurrences,
  _subterm: Term,
  _term: Term,
): Term {
  return notBuilt('occurrences');
}
