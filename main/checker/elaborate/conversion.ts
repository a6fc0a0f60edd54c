/** Conversion of terms with existential variables, which it never solves. */
import { notBuilt } from '../base/errors';
import type { Env } from '../kernel/env';
import type { Term } from '../kernel/term';
import type { EvarMap, Relation } from './evar-map';
import type { Transparency } from '../kernel/transparency';
/** Adds to `sigma` the universe constraints that it takes; changes nothing when it gives false. */
export function convert(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  transparency?: Transparency,
): boolean {
  return notBuilt('convert');
}

/** Under the present universe constraints. */
export function isConvertible(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  transparency?: Transparency,
): boolean {
  return notBuilt('isConvertible');
}
