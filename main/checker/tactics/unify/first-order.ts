/** Runs the two stages of the tactic unifier on a problem in which no predicate has to be guessed. */
import { attempt, CoqError } from '../../base/errors';
import type { EvarMap, Relation } from '../../elaborate/evar-map';
import { notGoal, resolveClasses } from '../../elaborate/pretype/options';
import { tryTypeOf } from '../../elaborate/retyping';
import { viewUncast } from '../../elaborate/terms';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, mkApp, type Term } from '../../kernel/term';
import { flagsForTypes, type UnifyFlags } from './flags';
import { holeInfo } from './holes';
import { Matcher } from './matcher';
import { retractCoercible, settle } from './settle';

function solveWith(env: Env, sigma: EvarMap, flags: UnifyFlags, match: (matcher: Matcher) => boolean): CoqError | null {
  const start = sigma.snapshot();
  const matcher = new Matcher(sigma);
  const failure = attempt(() => {
    retractCoercible(sigma, matcher.holes);
    if (!match(matcher)) return matcher.error();
    const unsettled = settle(env, sigma, flags.merge, matcher.holes, matcher.evars);
    if (!unsettled && flags.resolveClasses) resolveClasses(env, sigma, { filter: notGoal, split: false, fail: true });
    return unsettled;
  });
  if (failure) sigma.restore(start);
  return failure;
}

function hasUnknownHead(sigma: EvarMap, term: Term): boolean {
  const head = headOf(viewUncast(sigma, term));
  if (head.kind !== 'Meta') return head.kind === 'Evar';
  const { value } = holeInfo(sigma, head.id);
  return !value || hasUnknownHead(sigma, value);
}

/** Null on success. A failure leaves `sigma` as it was. */
export function tryFirstOrder(
  env: Env,
  sigma: EvarMap,
  relation: Relation,
  left: Term,
  right: Term,
  flags: UnifyFlags,
): CoqError | null {
  const typesFit = (matcher: Matcher, known: Term, unknown: Term): boolean => {
    const [a, b] = [tryTypeOf(env, sigma, known), tryTypeOf(env, sigma, unknown)];
    return !a || !b || matcher.match(env, flagsForTypes(flags.core), 'leq', a, b);
  };
  return solveWith(env, sigma, flags, (matcher) => {
    const fit = hasUnknownHead(sigma, left)
      ? typesFit(matcher, right, left)
      : !hasUnknownHead(sigma, right) || typesFit(matcher, left, right);
    return fit && matcher.match(env, flags.core, relation, left, right, false);
  });
}

/** Unifies two applications head with head and argument with argument, pairing these from the right. */
export function tryArgumentwise(env: Env, sigma: EvarMap, left: Term, right: Term, flags: UnifyFlags): CoqError | null {
  const count = Math.min(argsOf(left).length, argsOf(right).length);
  const parts = (term: Term): Term[] => {
    const args = argsOf(term);
    return [mkApp(headOf(term), args.slice(0, args.length - count)), ...args.slice(args.length - count)];
  };
  const [lefts, rights] = [parts(left), parts(right)];
  return solveWith(env, sigma, flags, (matcher) =>
    lefts.every((part, i) => matcher.match(env, flags.core, 'eq', part, rights[i])),
  );
}

/** Compares the types of the values given by `with` to those of their holes. */
export const tryBindingTypes = (env: Env, sigma: EvarMap, flags: UnifyFlags): CoqError | null =>
  solveWith(env, sigma, flags.resolveClasses ? { ...flags, resolveClasses: false } : flags, () => true);
