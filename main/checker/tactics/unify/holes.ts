/**
 * Holes: the `Meta` terms that stand for a lemma's missing arguments while one tactic runs. Unlike an existential
 * variable, a hole has no context and never outlives the tactic: it is solved, or becomes a goal or an existential.
 */
import { anomaly } from '../../base/errors';
import { IntMap } from '../../base/intmap';
import { ANONYMOUS, type Name } from '../../base/names';
import type { EvarMap, EvarSource, MetaInfo } from '../../elaborate/evar-map';
import { newEvar } from '../../elaborate/fresh';
import { normalBetaIota } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { HAS_META, mkMeta, type MetaTerm, type Term } from '../../kernel/term';
import { iterTerm, mapWithDepth, someChild } from '../../kernel/traversal';

/** The low bits of a hole's status: how the value relates to what the hole has to be. */
export const EXACT = 0;
export const UPPER_BOUND = 1;
export const LOWER_BOUND = 2;
export const BOUND_BITS = 3;
/** The type of the value has yet to be compared with that of the hole. */
export const UNCHECKED = 4;
/** The same, and a coercion may have to be inserted. */
export const COERCIBLE = 8;

export const hasHoles = (term: Term): boolean => (term.flags & HAS_META) !== 0;

/** Holes are numbered from 1 in the order in which they are made. */
export function newHole(sigma: EvarMap, type: Term, name: Name = ANONYMOUS): MetaTerm {
  const id = sigma.metas.size + 1;
  sigma.metas = sigma.metas.set(id, { type, name, value: null, status: EXACT });
  return mkMeta(id);
}

/** Forgets every hole. */
export function releaseHoles(sigma: EvarMap): void {
  if (sigma.metas.size > 0) sigma.metas = IntMap.empty();
}

export const holeInfo = (sigma: EvarMap, id: number): MetaInfo => sigma.metas.get(id) ?? anomaly(`unknown hole ${id}`);

export function assignHole(sigma: EvarMap, id: number, value: Term | null, status: number): void {
  const { type, name } = holeInfo(sigma, id);
  sigma.metas = sigma.metas.set(id, { type, name, value, status });
}

/** In order of first occurrence. Values are not looked up. */
export function holesOf(term: Term, into = new Set<number>()): number[] {
  collectHoles(term, into);
  return [...into];
}

export function collectHoles(term: Term, into: Set<number>): void {
  const visit = (part: Term): void => {
    if (part.kind === 'Meta') into.add(part.id);
    else if (hasHoles(part)) iterTerm(part, visit);
  };
  visit(term);
}

export function someHole(term: Term, test: (id: number) => boolean): boolean {
  const visit = (part: Term): boolean =>
    hasHoles(part) && (part.kind === 'Meta' ? test(part.id) : someChild(part, visit));
  return visit(term);
}

/** Whether the hole occurs in the term or in the values of its holes. */
export function reachesHole(sigma: EvarMap, id: number, term: Term): boolean {
  return someHole(term, (other) => {
    const { value } = holeInfo(sigma, other);
    return other === id || (value !== null && reachesHole(sigma, id, value));
  });
}

/** Replaces, from left to right, the holes for which `replacement` has a term. */
export function replaceHoles(term: Term, replacement: (id: number) => Term | null): Term {
  if (!hasHoles(term)) return term;
  const visit = (part: Term, depth: number): Term => {
    if (!hasHoles(part)) return part;
    if (part.kind !== 'Meta') return mapWithDepth(part, depth, visit);
    const value = replacement(part.id);
    return value ? lift(depth, value) : part;
  };
  return visit(term, 0);
}

/** Puts in the values of the solved holes, and reduces nothing. */
export function fillHoles(sigma: EvarMap, term: Term): Term {
  const valueOf = (id: number): Term | null => {
    const { value } = holeInfo(sigma, id);
    return value && replaceHoles(value, valueOf);
  };
  return replaceHoles(term, valueOf);
}

/**
 * Puts in the values of the solved holes. A term that had a hole also loses all its beta and iota redexes, which is why
 * `rewrite` and `elim` leave goals without any.
 */
export const instantiateHoles = (env: Env, sigma: EvarMap, term: Term): Term =>
  hasHoles(term) ? normalBetaIota(env, sigma, fillHoles(sigma, term)) : term;

export const typeOfHole = (env: Env, sigma: EvarMap, id: number): Term =>
  instantiateHoles(env, sigma, holeInfo(sigma, id).type);

export const sourceOfHole = (name: Name): EvarSource => ({
  origin: name === ANONYMOUS ? { kind: 'goal' } : { kind: 'variable-instance', name },
});

/** The term without holes: each unsolved one is solved by a new existential variable. */
export function holesToEvars(env: Env, sigma: EvarMap, term: Term): Term {
  return replaceHoles(term, (id) => {
    const { type, name, value } = holeInfo(sigma, id);
    if (value) return holesToEvars(env, sigma, value);
    const evarType = normalBetaIota(env, sigma, holesToEvars(env, sigma, type));
    const evar = newEvar(env, sigma, evarType, { source: sourceOfHole(name) });
    assignHole(sigma, id, evar, EXACT);
    return evar;
  });
}
