/** Recognises inductive types up to reduction. What derives from one is in kernel/inductive.ts. */
import type { Env } from '../kernel/env';
import { asInductiveType, type InductiveType } from '../kernel/inductive';
import type { Term } from '../kernel/term';
import type { EvarMap } from './evar-map';
import { whnf } from './whnf';

/** The type's parameters and indices, if it reduces to an inductive type. */
export const findInductive = (env: Env, sigma: EvarMap, type: Term): InductiveType | null =>
  asInductiveType(env, whnf(env, sigma, type));
