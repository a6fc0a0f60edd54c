/** Ties the knot of mutually recursive definitions, whose bodies mention each other as variables. */
import { enumeration, hov, ordinal, space } from '../base/doc';
import { attempt, CoqError, userError } from '../base/errors';
import { checkInterrupt } from '../base/interrupt';
import { info } from '../base/messages';
import type { Ident } from '../base/names';
import type { NamedDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { checkCoFix, checkFix } from '../kernel/guard';
import { abstractVars } from '../kernel/substitution';
import { binderOf, mkCoFix, mkFix, type RecursiveBlock, type Term } from '../kernel/term';

export interface Recursion {
  /** The variables that stand for the functions. */
  readonly functions: readonly NamedDecl[];
  /** For each function, the arguments (from 0) that may be the decreasing one. Null for cofixpoints. */
  readonly candidates: readonly (readonly number[])[] | null;
}

function* combinations(choices: readonly (readonly number[])[]): Generator<number[]> {
  if (choices.length === 0) yield [];
  else for (const first of choices[0]) for (const rest of combinations(choices.slice(1))) yield [first, ...rest];
}

function guardedBlock(env: Env, block: RecursiveBlock, candidates: readonly (readonly number[])[]): RecursiveBlock {
  const isForced = candidates.every((positions) => positions.length === 1);
  for (const decreasing of combinations(candidates)) {
    checkInterrupt();
    const tried = { ...block, decreasing };
    const failure = attempt(() => checkFix(env, tried));
    if (!(failure instanceof CoqError)) return tried;
    if (isForced) throw failure;
  }
  return userError('Cannot guess decreasing argument of fix.');
}

/** The guarded (co)fixpoint for each function. The types and bodies must be normalised. */
export function recursiveTerms(
  env: Env,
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
  if (!candidates) checkCoFix(env, block);
  const guarded = candidates ? guardedBlock(env, block, candidates) : block;
  return ids.map((_, i) => (candidates ? mkFix : mkCoFix)(i, guarded));
}

export function announceRecursive(ids: readonly Ident[], first: Term): void {
  const subject = [enumeration(ids), space, ids.length === 1 ? 'is' : 'are'];
  if (first.kind !== 'Fix') return info(hov(0, subject, ' corecursively defined'));
  const positions = enumeration(first.block.decreasing.map((position) => ordinal(position + 1)));
  const guard = ids.length === 1 ? ['on ', positions, ' argument'] : ['respectively on ', positions, ' arguments'];
  info(hov(0, subject, ' recursively defined', space, '(guarded ', guard, ')'));
}
