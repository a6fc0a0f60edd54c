/** Runs a reduction expression. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import type { CastKind } from '../../kernel/term';
import type { RedExpr } from './red-expr';

export type Reduction = (env: Env, sigma: EvarMap, term: Term) => Term;

/** Only `pattern` changes `sigma`. */
export function reduce(_env: Env, _sigma: EvarMap, _expr: RedExpr, _term: Term): Term {
  return notBuilt('reduce');
}

/** The cast with which the kernel checks the step. */
export const castOfRedExpr = (expr: RedExpr): CastKind =>
  expr.kind === 'vm_compute' ? 'vm' : expr.kind === 'native_compute' ? 'native' : 'default';
