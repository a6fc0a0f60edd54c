/** The equalities that the library registers, and the lemmas that move a statement along one. */
import { userError } from '../../base/errors';
import { convert } from '../../elaborate/conversion';
import type { EvarMap } from '../../elaborate/evar-map';
import { ELIMINATOR_SUFFIXES } from '../../elaborate/schemes/lookup';
import { view } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import type { SortFamily } from '../../kernel/sorts';
import type { IndTerm, Term } from '../../kernel/term';
import { findLibRef, isLibRef } from '../../state/registered';
import { type GlobalRef } from '../../base/names';

/** `eq`, `identity`, or `JMeq` between terms of one type. */
export interface Equality {
  /** The prefix of the keys under which its lemmas are registered. */
  readonly key: 'core.eq' | 'core.JMeq' | 'core.identity';
  readonly relation: IndTerm;
  readonly type: Term;
  readonly left: Term;
  readonly right: Term;
}

/** It does not reduce the statement. */
export function asEquality(env: Env, sigma: EvarMap, statement: Term): Equality | null {
  const term = view(sigma, statement);
  if (term.kind !== 'App' || term.head.kind !== 'Ind') return null;
  const { head: relation, args } = term;
  const is = (key: string) => isLibRef(env, `${key}.type`, relation.ref);
  if (args.length === 4 && is('core.JMeq') && convert(env, sigma, args[0], args[2]))
    return { key: 'core.JMeq', relation, type: args[0], left: args[1], right: args[3] };
  const key = args.length !== 3 ? null : is('core.eq') ? 'core.eq' : is('core.identity') ? 'core.identity' : null;
  return key && { key, relation, type: args[0], left: args[1], right: args[2] };
}

export const expectEquality = (env: Env, sigma: EvarMap, statement: Term): Equality =>
  asEquality(env, sigma, statement) ?? userError('No primitive equality found.');

/**
 * `eq_ind` and its kin, of type `forall A x P, P x -> forall y, x = y -> P y`; when `reversed`, `eq_ind_r` and its kin,
 * which take `y = x`. Null if the library has not got so far.
 */
export function transportLemma(
  env: Env,
  { key, relation }: Equality,
  sort: SortFamily,
  reversed: boolean,
): GlobalRef | null {
  const { ref } = relation;
  const registered =
    key === 'core.eq' && findLibRef(env, `core.eq.${ELIMINATOR_SUFFIXES[sort].slice(1)}${reversed ? '_r' : ''}`);
  if (registered) return registered;
  const label = `${env.inductive(ref).name}${ELIMINATOR_SUFFIXES[sort]}${reversed ? '_r' : ''}`;
  const field = env.findMember(ref.block.canonical.module.member(label));
  return field?.kind === 'constant' ? field.ref : null;
}
