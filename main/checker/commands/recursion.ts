/** Ties the knot of mutually recursive definitions, whose bodies mention each other as variables. */
import { enumeration, hov, ordinal, space } from '../base/doc';
import { info } from '../base/messages';
import type { Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { checkGuard, guessDecreasing } from '../elaborate/pretype/guard';
import type { NamedDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { abstractVars } from '../kernel/substitution';
import { binderOf, mkCoFix, mkFix, type RecursiveBlock, type Term } from '../kernel/term';

export interface Recursion {
  /** The variables that stand for the functions. */
  readonly functions: readonly NamedDecl[];
  /** For each function, the arguments (from 0) that may be the decreasing one. Null for cofixpoints. */
  readonly candidates: readonly (readonly number[])[] | null;
}

/** The guarded (co)fixpoint for each function. The bodies must have no solved existential variable. */
export function recursiveTerms(
  env: Env,
  sigma: EvarMap,
  { functions, candidates }: Recursion,
  types: readonly Term[],
  bodies: readonly Term[],
): Term[] {
  const ids = functions.map(({ id }) => id);
  const block: RecursiveBlock = {
    binders: functions.map(({ id, relevant }) => binderOf(id, relevant)),
    types,
    bodies: bodies.map((body) => abstractVars(ids, body)),
    decreasing: [],
  };
  const guarded = candidates ? guessDecreasing(env, sigma, block, candidates) : checkGuard(env, sigma, block);
  return ids.map((_, i) => (candidates ? mkFix : mkCoFix)(i, guarded));
}

export function announceRecursive(ids: readonly Ident[], first: Term): void {
  const subject = [enumeration(ids), space, ids.length === 1 ? 'is' : 'are'];
  if (first.kind !== 'Fix') return info(hov(0, subject, ' corecursively defined'));
  const positions = enumeration(first.block.decreasing.map((position) => ordinal(position + 1)));
  const guard = ids.length === 1 ? ['on ', positions, ' argument'] : ['respectively on ', positions, ' arguments'];
  info(hov(0, subject, ' recursively defined', space, '(guarded ', guard, ')'));
}
