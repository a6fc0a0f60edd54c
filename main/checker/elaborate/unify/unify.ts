/** Unification for elaboration. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap, Relation } from '../evar-map';
import type { Transparency } from '../../kernel/transparency';
export interface UnifyOptions {
  /** What may be unfolded; by default, all that is not `Opaque`. */
  readonly transparency?: Transparency;
  /** Which existential variables may be solved; by default all. */
  readonly allowed?: (evar: number) => boolean;
}
/** Null on success, which may postpone problems. A failure leaves `sigma` as it was. */
export function tryUnify(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  options: UnifyOptions = {},
): UnifyFailure | null {
  return notBuilt('tryUnify');
}

/** The same, but throws "Unable to unify". */
export function unify(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  options: UnifyOptions = {},
): void {
  return notBuilt('unify');
}

export interface UnifyFailure {
  readonly kind: string;
}
