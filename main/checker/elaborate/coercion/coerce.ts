/** Insertion of coercions. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap, Relation } from '../evar-map';
import type { Judgment, TypeJudgment } from '../terms';
import type { Loc } from '../../base/loc';
export interface CoerceOptions {
  readonly loc?: Loc;
  readonly program?: boolean;
  /** Whether class search may run when unification fails. */ readonly classes?: boolean;
  /** Refuses to coerce from or to an unknown type. */ readonly rigidOnly?: boolean;
  readonly transparency?: import('../../kernel/transparency').Transparency;
}
/** Throws "The term ... has type ... while it is expected to have type ...". */
export function coerceTo(
  env: Env,
  sigma: EvarMap,
  judgment: Judgment,
  expected: Term,
  options: CoerceOptions = {},
): Judgment {
  return notBuilt('coerceTo');
}

export function coerceToSort(env: Env, sigma: EvarMap, judgment: Judgment, loc?: Loc): TypeJudgment {
  return notBuilt('coerceToSort');
}
