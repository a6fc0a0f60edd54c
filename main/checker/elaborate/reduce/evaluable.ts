/** What the reduction tactics may unfold, and normal forms by the kernel's lazy machine. */
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import type { GlobalRef } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { ReductionFlags } from '../../kernel/machine';
import { normalize } from '../../kernel/reduction';
import { HAS_META, mkMeta, type EvarTerm, type Term } from '../../kernel/term';
import type { Unfoldable } from '../../kernel/transparency';
import { mapTerm } from '../../kernel/traversal';
import type { EvarMap } from '../evar-map';
import { showGlobal } from '../show';
import type { Evaluable } from './red-expr';

/** Below the number of any other meta that a term being reduced may hold. */
const FIRST_PLACEHOLDER = -10;

export const unfoldableOf = (ref: Evaluable): Unfoldable => (ref.kind === 'Variable' ? ref.id : ref);

/** Defined, and not made `Opaque`. */
export function isEvaluable(env: Env, ref: Evaluable): boolean {
  const { transparency } = env.strategy;
  if (ref.kind === 'Variable') return transparency.variable(ref.id) && !!env.named.get(ref.id)?.value;
  return transparency.constant(ref) && env.constant(ref).definition.kind === 'defined';
}

/** Any constant or variable passes: whether it has a body is found out when it is unfolded. */
export function toEvaluable(env: Env, ref: GlobalRef, loc?: Loc): Evaluable {
  if (ref.kind === 'Constant' || ref.kind === 'Variable') return ref;
  return userError(`Cannot turn ${ref.kind.toLowerCase()} ${showGlobal(env, ref)} into an evaluable reference.`, loc);
}

/** The body of a constant or variable that is not `Opaque`; null for any other term. */
export function transparentValue(env: Env, head: Term): Term | null {
  switch (head.kind) {
    case 'Const':
      return env.strategy.transparency.constant(head.ref) ? env.constantValue(head.ref, head.instance) : null;
    case 'Var':
      return env.strategy.transparency.variable(head.id) ? (env.named.get(head.id)?.value ?? null) : null;
    case 'Rel':
      return env.relValue(head.index);
    default:
      return null;
  }
}

export const lazyNormalForm = (env: Env, sigma: EvarMap, flags: ReductionFlags, term: Term): Term =>
  normalize(env, term, flags, {
    evar: (evar) => sigma.value(evar),
    meta: (meta) => sigma.metas.get(meta.id)?.value ?? null,
  });

/** The same normal form, except that the instances of unsolved existential variables are left alone, as by `cbv`. */
export function strictNormalForm(env: Env, sigma: EvarMap, flags: ReductionFlags, term: Term): Term {
  const hidden: Term[] = [];
  const hide = (evar: EvarTerm) =>
    evar.loose > 0 || evar.args.length === 0 ? null : mkMeta(FIRST_PLACEHOLDER - hidden.push(evar));
  const result = normalize(
    env,
    term,
    { ...flags, inspectsProofs: true },
    {
      evar: (evar) => sigma.value(evar) ?? hide(evar),
      meta: (meta) => sigma.metas.get(meta.id)?.value ?? null,
    },
  );
  const restore = (part: Term): Term => {
    if (!(part.flags & HAS_META)) return part;
    return part.kind === 'Meta' ? (hidden[FIRST_PLACEHOLDER - part.id - 1] ?? part) : mapTerm(part, restore);
  };
  return hidden.length > 0 ? restore(result) : result;
}
