/** The errors of pattern matching. */
import { hov, join, plural, quoted, space, words, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { Hook } from '../../base/hook';
import { listToArray } from '../../base/list';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Constructor, type Inductive } from '../../base/names';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { GlobPattern } from '../../syntax/glob';
import type { EvarMap } from '../evar-map';
import { quoteTerm, showGlobal, showTerm } from '../show';
import { ANY_PATTERN, type Problem, type Setting } from './problem';

export const showMatchPattern = new Hook<(env: Env, pattern: GlobPattern) => Doc>('Printing patterns');

const showPatterns = (env: Env, patterns: readonly GlobPattern[]): Doc =>
  hov(
    0,
    join(
      patterns.map((pattern) => showMatchPattern.call(env, pattern)),
      [',', space],
    ),
  );

export function nonExhaustive(
  { columnCount, loc }: Setting,
  { env, history }: Pick<Problem, 'env' | 'history'>,
): never {
  const decisions = listToArray(history);
  const next = (): GlobPattern => {
    const ref = decisions.pop();
    return ref
      ? { kind: 'PatConstruct', ref, args: env.constructorBody(ref).args.map(next), alias: ANONYMOUS }
      : ANY_PATTERN;
  };
  const missing = Array.from({ length: columnCount }, next);
  return userError(
    () => [
      `Non exhaustive pattern-matching: no clause found for ${plural(columnCount, 'pattern')}`,
      space,
      showPatterns(env, missing),
    ],
    loc,
  );
}

export const redundantClause = (env: Env, patterns: readonly GlobPattern[], loc?: Loc): never =>
  userError(
    () => [
      `${plural(patterns.length, 'Pattern')} `,
      quoted(showPatterns(env, patterns)),
      ' ',
      words(`${patterns.length === 1 ? 'is' : 'are'} redundant in this clause.`),
    ],
    loc,
  );

export const constructorOfOtherType = (env: Env, found: Constructor, expected: Inductive, loc?: Loc): never =>
  userError(
    () => [
      `Found a constructor of inductive type ${showGlobal(env, found.inductive)}`,
      space,
      `while a constructor of ${showGlobal(env, expected)}`,
      space,
      'is expected.',
    ],
    loc,
  );

export function constructorOfNonInductive(env: Env, sigma: EvarMap, found: Constructor, type: Term, loc?: Loc): never {
  const frozen = sigma.fork();
  return userError(
    () => [
      `Found the constructor ${showGlobal(env, found)}`,
      space,
      'while matching a term of type ',
      showTerm(env, frozen, type),
      space,
      'which is not an inductive type.',
    ],
    loc,
  );
}

export function wrongArgumentCount(env: Env, found: Constructor, given: number, loc?: Loc): never {
  const expected = env.constructorBody(found).argCount;
  const count = (n: number) => `${n === 0 ? 'no' : n} ${plural(n, 'argument')}`;
  const name = `${showGlobal(env, found)} (in type ${showGlobal(env, found.inductive)})`;
  return userError(
    words(
      `The constructor ${name} is expected to be applied to ${count(expected)} while it is actually applied to ${count(given)}.`,
    ),
    loc,
  );
}

export function cannotInferReturnType(env: Env, sigma: EvarMap, scrutinee: Term, loc?: Loc): never {
  const frozen = sigma.fork();
  return userError(
    () => ['Cannot infer the return type of pattern-matching on', space, quoteTerm(env, frozen, scrutinee), '.'],
    loc,
  );
}
