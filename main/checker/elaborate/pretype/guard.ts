/** Runs the kernel's guard condition on recursive functions being elaborated, and guesses their decreasing arguments. */
import { attempt, CoqError, userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import type { Env } from '../../kernel/env';
import { TypingError } from '../../kernel/errors';
import { checkCoFix, checkFix } from '../../kernel/guard';
import type { RecursiveBlock } from '../../kernel/term';
import { illTyped } from '../errors';
import type { EvarMap } from '../evar-map';
import { normalize, normalizeContext, normalizeNamed } from '../terms';

function withoutSolvedEvars(env: Env, sigma: EvarMap, block: RecursiveBlock): [Env, RecursiveBlock] {
  const [types, bodies] = [block.types, block.bodies].map((terms) => terms.map((term) => normalize(sigma, term)));
  const normal = env.withNamed(normalizeNamed(sigma, env.named)).pushContext(normalizeContext(sigma, env.relContext()));
  return [normal, { ...block, types, bodies }];
}

/** A block without decreasing arguments is a cofixpoint. Gives the block, normalised. */
export function checkGuard(env: Env, sigma: EvarMap, block: RecursiveBlock, loc?: Loc): RecursiveBlock {
  const [local, normal] = withoutSolvedEvars(env, sigma, block);
  try {
    (block.decreasing.length > 0 ? checkFix : checkCoFix)(local, normal);
  } catch (error) {
    if (error instanceof TypingError) illTyped(error.env, sigma, error.problem, loc);
    throw error;
  }
  return normal;
}

/** The block, normalised, with the first choice among each function's `possible` arguments that passes the guard. */
export function guessDecreasing(
  env: Env,
  sigma: EvarMap,
  block: RecursiveBlock,
  possible: readonly (readonly number[])[],
  loc?: Loc,
): RecursiveBlock {
  if (possible.every((choices) => choices.length === 1))
    return checkGuard(env, sigma, { ...block, decreasing: possible.map(([only]) => only) }, loc);
  const [local, normal] = withoutSolvedEvars(env, sigma, block);
  const strict = local.flags.checkGuard ? local : local.withFlags({ ...local.flags, checkGuard: true });
  const search = (decreasing: readonly number[]): RecursiveBlock | null => {
    if (decreasing.length === possible.length) {
      const candidate = { ...normal, decreasing };
      return attempt(() => checkFix(strict, candidate)) instanceof CoqError ? null : candidate;
    }
    for (const position of possible[decreasing.length]) {
      const found = search([...decreasing, position]);
      if (found) return found;
    }
    return null;
  };
  return search([]) ?? userError('Cannot guess decreasing argument of fix.', loc);
}
