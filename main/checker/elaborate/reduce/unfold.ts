/** `unfold`, `fold` and `pattern`. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import type { Evaluable, Selected } from './red-expr';

/** Defined, and not made `Opaque`. */
export const isEvaluable = (_env: Env, _ref: Evaluable): boolean => notBuilt('unfold');
export const unfold = (_env: Env, _sigma: EvarMap, _targets: readonly Selected<Evaluable>[], _term: Term): Term =>
  notBuilt('unfold');
export const fold = (_env: Env, _sigma: EvarMap, _terms: readonly Term[], _term: Term): Term => notBuilt('fold');
export const abstractPattern = (_env: Env, _sigma: EvarMap, _targets: readonly Selected<Term>[], _term: Term): Term =>
  notBuilt('pattern');
