/** Replaces algebraic universes by levels. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap, Relation } from '../evar-map';

/** Replaces the sort at the end of an arity by a new level above (`leq`), below (`geq`) or equal to it. */
export function refreshUniverses(
  env: Env,
  sigma: EvarMap,
  type: Term,
  direction: 'leq' | 'geq' | 'eq',
  options: {
    readonly onlyAlgebraic?: boolean;
    readonly rigidity?: import('../universe-state').Rigidity;
    readonly refreshSet?: boolean;
  } = {},
): Term {
  return notBuilt('refreshUniverses');
}
