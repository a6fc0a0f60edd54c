/** Type checking of terms with existential variables, which it may solve. */
import { notBuilt } from '../base/errors';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import type { EvarMap, Relation } from './evar-map';
import type { Sort } from '../kernel/sorts';
import type { Judgment } from './terms';
/** Throws a type error. With `refresh`, the type has no algebraic universe, so that it can go into a term. */
export function inferType(env: Env, sigma: EvarMap, term: Term, refresh = false): Term {
  return notBuilt('inferType');
}

export function inferSort(env: Env, sigma: EvarMap, type: Term): Sort {
  return notBuilt('inferSort');
}

export function checkType(env: Env, sigma: EvarMap, term: Term, type: Term): void {
  return notBuilt('checkType');
}

/** Checks only the application itself, trusting the function and the arguments. */
export function checkApplication(env: Env, sigma: EvarMap, fn: Term, args: readonly Term[]): Judgment {
  return notBuilt('checkApplication');
}
