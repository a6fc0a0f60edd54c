/** Reduces a type just enough to show the inductive type, or the given reference, that it ends in. */
import { userError } from '../../base/errors';
import type { GlobalRef } from '../../base/names';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, mkApp, mkProd, type IndTerm, type Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { showGlobal } from '../show';
import { isRef, view } from '../terms';
import { normalBetaIota, whnf } from '../whnf';
import { transparentValue } from './evaluable';
import { hnfHeadOnly, Simplifier } from './simpl';

export interface InductiveType {
  readonly inductive: IndTerm;
  /** The type, reduced. */
  readonly type: Term;
}

function reduceToInductive(env: Env, sigma: EvarMap, original: Term, quantified: boolean): InductiveType {
  let type = hnfHeadOnly(env, sigma, original);
  if (type.kind === 'Prod') {
    if (!quantified) userError('Not an inductive definition.');
    const inner = reduceToInductive(env.pushAssumption(type.binder, type.type), sigma, type.body, true);
    return { inductive: inner.inductive, type: mkProd(type.binder, type.type, inner.type) };
  }
  // As a last resort, even what is `Opaque` unfolds.
  if (headOf(type).kind !== 'Ind') type = whnf(env, sigma, type);
  const inductive = headOf(type);
  return inductive.kind === 'Ind' ? { inductive, type } : userError('Not an inductive product.');
}

/** Goes under products. Fails with "Not an inductive product." */
export const reduceToQuantifiedInductive = (env: Env, sigma: EvarMap, type: Term): InductiveType =>
  reduceToInductive(env, sigma, type, true);
export const reduceToAtomicInductive = (env: Env, sigma: EvarMap, type: Term): InductiveType =>
  reduceToInductive(env, sigma, type, false);

/** Goes under products. */
export function reduceToQuantifiedRef(env: Env, sigma: EvarMap, ref: GlobalRef, original: Term): Term {
  const fail = () => userError(() => `Cannot recognize a statement based on ${showGlobal(env, ref)}.`);
  if (ref.kind === 'Inductive') {
    const { inductive, type } = reduceToInductive(env, sigma, original, true);
    return inductive.ref.canon === ref.canon ? type : fail();
  }
  for (let type = view(sigma, original); ;) {
    if (type.kind === 'Prod') {
      return mkProd(
        type.binder,
        type.type,
        reduceToQuantifiedRef(env.pushAssumption(type.binder, type.type), sigma, ref, type.body),
      );
    }
    const [head, args] = [headOf(type), argsOf(type)];
    if (isRef(sigma, ref, head)) return type;
    const next = new Simplifier(env, sigma).step(head, args) ?? mkApp(transparentValue(env, head) ?? fail(), args);
    type = normalBetaIota(env, sigma, next);
  }
}
