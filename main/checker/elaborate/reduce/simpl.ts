/** `simpl`, `hnf` and `red`: reductions that give recursive calls their names back. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';

export const simpl = (_env: Env, _sigma: EvarMap, _term: Term): Term => notBuilt('simpl');
export const whnfSimpl = (_env: Env, _sigma: EvarMap, _term: Term): Term => notBuilt('simpl');
export const hnf = (_env: Env, _sigma: EvarMap, _term: Term): Term => notBuilt('hnf');
/** Unfolds the head constant of the conclusion; null if there is none. */
export const tryRed = (_env: Env, _sigma: EvarMap, _term: Term): Term | null => notBuilt('red');
export const red = (_env: Env, _sigma: EvarMap, _term: Term): Term => notBuilt('red');
