/** `unfold`, `fold` and `pattern`. */
import { userError } from '../../base/errors';
import type { Env } from '../../kernel/env';
import { BETA_IOTA_ZETA } from '../../kernel/machine';
import { subst1 } from '../../kernel/substitution';
import { binderOf, mkApp, mkLambda, mkProj, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { occursRel } from '../../kernel/traversal';
import { mapLeftToRight } from '../case-parts';
import type { EvarMap } from '../evar-map';
import { nameFromType } from '../naming';
import { isRelevantType, typeOf } from '../retyping';
import { showGlobal } from '../show';
import { abstractTerm, hasMetas, isRef, view } from '../terms';
import { inferType } from '../typing';
import { refreshUniverses } from '../unify/refresh';
import { normalBetaIotaZeta } from '../whnf';
import { isEvaluable, lazyNormalForm, transparentValue, unfoldableOf } from './evaluable';
import { abstractOccurrences } from './find-subterm';
import { OccurrenceCounter, selectsAll } from './occurrences';
import type { Evaluable, Selected } from './red-expr';
import { red } from './simpl';

export { isEvaluable };

function unfoldOne(env: Env, sigma: EvarMap, { subject: ref, occurrences }: Selected<Evaluable>, term: Term): Term {
  if (occurrences.kind === 'none') return term;
  if (!isEvaluable(env, ref)) {
    const name = showGlobal(env, ref);
    const assumed = ref.kind === 'Variable' && !env.named.get(ref.id)?.value;
    userError(assumed ? `Cannot coerce ${name} to an evaluable reference.` : `${name} is opaque.`);
  }
  if (selectsAll(occurrences))
    return lazyNormalForm(
      env,
      sigma,
      { ...BETA_IOTA_ZETA, delta: Transparency.empty.with(unfoldableOf(ref), true) },
      term,
    );
  const counter = new OccurrenceCounter(occurrences);
  const visit = (local: Env, original: Term): Term => {
    if (counter.done) return original;
    const subterm = view(sigma, original);
    if (isRef(sigma, ref, subterm)) return (counter.next() && transparentValue(local, subterm)) || subterm;
    const projects = subterm.kind === 'Proj' && !subterm.unfolded && subterm.projection.constant.canon === ref.canon;
    return mapLeftToRight(
      local,
      sigma,
      projects && counter.next() ? mkProj(subterm.projection, true, subterm.record) : subterm,
      visit,
    );
  };
  const result = visit(env, term);
  counter.checkAllMet();
  if (counter.count === 0) userError(`${showGlobal(env, ref)} does not occur.`);
  return normalBetaIotaZeta(env, sigma, result);
}

export const unfold = (env: Env, sigma: EvarMap, targets: readonly Selected<Evaluable>[], term: Term): Term =>
  targets.reduce((result, target) => unfoldOne(env, sigma, target, result), term);

export function fold(env: Env, sigma: EvarMap, terms: readonly Term[], term: Term): Term {
  return terms.reduce((result, folded) => {
    const unfolded = red(env, sigma, folded);
    // The normal form comes first, as it is what `unfold` leaves: `unfold f; fold f` must refold a fixpoint.
    const abstracted = abstractTerm(sigma, normalBetaIotaZeta(env, sigma, unfolded), result);
    return subst1(folded, occursRel(1, abstracted) ? abstracted : abstractTerm(sigma, unfolded, result));
  }, term);
}

export function abstractPattern(env: Env, sigma: EvarMap, targets: readonly Selected<Term>[], term: Term): Term {
  const abstraction = targets.reduceRight((body, { subject, occurrences }) => {
    const type = refreshUniverses(env, sigma, typeOf(env, sigma, subject), 'leq', { onlyAlgebraic: true });
    if (hasMetas(sigma, type)) userError('Cannot find a type for the generalisation.');
    const binder = binderOf(nameFromType(env, sigma, type), isRelevantType(env, sigma, type));
    return mkLambda(
      binder,
      type,
      hasMetas(sigma, subject) ? body : abstractOccurrences(env, sigma, occurrences, subject, body),
    );
  }, term);
  inferType(env, sigma, abstraction);
  return mkApp(
    abstraction,
    targets.map((target) => target.subject),
  );
}
