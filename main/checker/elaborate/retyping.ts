/** The type of a term that is known to be well typed. */
import { notBuilt } from '../base/errors';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import type { EvarMap, Relation } from './evar-map';
import type { Sort, SortFamily } from '../kernel/sorts';
export function typeOf(env: Env, sigma: EvarMap, term: Term): Term {
  return notBuilt('typeOf');
}

/** Null when the term turns out to be ill typed; `typeOf` throws a `CoqError` then. */
export function tryTypeOf(env: Env, sigma: EvarMap, term: Term): Term | null {
  return notBuilt('tryTypeOf');
}

/** The sort of a type. */
export function sortOf(env: Env, sigma: EvarMap, type: Term): Sort {
  return notBuilt('sortOf');
}

export function sortFamilyOf(env: Env, sigma: EvarMap, type: Term): SortFamily {
  return notBuilt('sortFamilyOf');
}

/** False for a type in `SProp`: what a binder of that type records. */
export function isRelevantType(env: Env, sigma: EvarMap, type: Term): boolean {
  return notBuilt('isRelevantType');
}

/** A primitive projection as its constant applied to the parameters and the record. */
export function expandProjection(
  env: Env,
  sigma: EvarMap,
  term: import('../kernel/term').ProjTerm,
  args?: readonly Term[],
): Term {
  return notBuilt('expandProjection');
}
