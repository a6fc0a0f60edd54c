/** Reduces a type just enough to show the inductive type, or the given reference, that it ends in. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import type { GlobalRef } from '../../base/names';
import type { IndTerm } from '../../kernel/term';

export interface InductiveType {
  readonly inductive: IndTerm;
  /** The type, reduced. */
  readonly type: Term;
}

/** Goes under products. Fails with "Not an inductive product." */
export const reduceToQuantifiedInductive = (_env: Env, _sigma: EvarMap, _type: Term): InductiveType =>
  notBuilt('reduce');
export const reduceToAtomicInductive = (_env: Env, _sigma: EvarMap, _type: Term): InductiveType => notBuilt('reduce');
export const reduceToQuantifiedRef = (_env: Env, _sigma: EvarMap, _ref: GlobalRef, _type: Term): Term =>
  notBuilt('reduce');
export const reduceToAtomicRef = (_env: Env, _sigma: EvarMap, _ref: GlobalRef, _type: Term): Term => notBuilt('reduce');
