/** Settles postponed unification problems by guessing, once nothing more can be learnt about them. */
import { userError } from '../../base/errors';
import { mkArrow } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { argsOf, binderOf, headOf, mkApp, mkProd, mkProp, mkRel, type EvarTerm, type Term } from '../../kernel/term';
import { findLibRef } from '../../state/registered';
import { cannotUnify } from '../errors';
import type { EvarMap, PostponedProblem } from '../evar-map';
import { freshGlobal } from '../fresh';
import { typeOf } from '../retyping';
import { equalTerms, headEvar, view, viewUncast } from '../terms';
import { assumptionArguments, asVariable } from './aliases';
import { absorbArguments } from './define';
import { DIFFERENT, firstOf, TOO_HARD, type Mismatch, type Outcome } from './failure';
import { checkAndDefine, instantiateEvar, resumePostponed, solveEvarPair, solveSameEvar } from './instantiate';
import { matchSecondOrder } from './second-order';
import { unifyAll } from './spines';
import { Unifier, type UnifyOptions } from './unify';

export interface HeuristicOptions extends UnifyOptions {
  /** Whether `?P t = u` may be solved by abstracting `t` in `u`. */
  readonly higherOrder?: boolean;
}

/** `?f a b = g c d e` is solved by `?f := g c`. */
function guessFirstOrder(unifier: Unifier, env: Env, evar: EvarTerm, args: readonly Term[], term: Term): Outcome {
  const kept = argsOf(term).length - args.length;
  if (kept < 0) return DIFFERENT;
  const fn = mkApp(headOf(term), argsOf(term).slice(0, kept));
  const mismatch = unifyAll(unifier, env, argsOf(term).slice(kept), args);
  if (mismatch || unifier.sigma.isDefined(evar.id)) return mismatch ?? unifier.unify(env, fn, evar, 'eq');
  return instantiateEvar(unifier, env, evar, fn, 'eq', { choose: true, keepDefinitions: true });
}

/** `?e[x, x, ?u] = x`, as the return type of a `match` gives, is solved by the oldest hypothesis that fits. */
function guessHypothesis(unifier: Unifier, evar: Term, variable: Term): Outcome | undefined {
  const { sigma } = unifier;
  if (evar.kind !== 'Evar' || !unifier.isAllowed(evar.id) || !asVariable(sigma, variable)) return undefined;
  const fits = (arg: Term) => equalTerms(sigma, arg, variable);
  if (!assumptionArguments(sigma, evar).every((arg) => fits(arg) || view(sigma, arg).kind === 'Evar')) return undefined;
  const position = evar.args.findIndex(fits);
  if (position < 0) return TOO_HARD;
  sigma.define(evar.id, sigma.info(evar.id).context.identity[position]);
  return null;
}

function guess(unifier: Unifier, { env, left, right, relation }: PostponedProblem, higherOrder: boolean): Outcome {
  const { sigma } = unifier;
  const [a, b] = [left, right].map((side) => unifier.reduceEliminations(env, viewUncast(sigma, side)));
  for (const [evar, variable] of [
    [a, b],
    [b, a],
  ]) {
    const outcome = guessHypothesis(unifier, evar, variable);
    if (outcome !== undefined) return outcome;
  }
  const [f, g] = [headOf(a), headOf(b)];
  if (f.kind === 'Evar' && g.kind === 'Evar') {
    if (f.id === g.id)
      return (
        unifyAll(unifier, env, argsOf(a), argsOf(b)) ??
        (sigma.isDefined(f.id)
          ? unifier.unify(env, f, g, 'eq')
          : solveSameEvar(unifier, env, f, g.args, relation, true))
      );
    if (f === a && g === b) return solveEvarPair(unifier, env, f, g, relation, { choose: true });
  }
  const orders = [
    [a, b],
    [b, a],
  ].filter(([side]) => {
    const head = headOf(side);
    return head.kind === 'Evar' && unifier.isAllowed(head.id);
  });
  if (orders.length === 0) return unifier.unify(env, a, b, relation);
  const [flexible, term] = orders.find(([side, other]) => argsOf(side).length <= argsOf(other).length) ?? orders[0];
  const [evar, args] = [headOf(flexible) as EvarTerm, argsOf(flexible)];
  return firstOf(
    sigma,
    () => guessFirstOrder(unifier, env, evar, args, term),
    () => {
      if (!higherOrder) return TOO_HARD;
      const solved = matchSecondOrder(env, sigma, absorbArguments(env, sigma, evar, args), term);
      return solved ? null : { kind: 'not-convertible', env, left: flexible, right: term };
    },
  );
}

/** Gives each variable that has candidates the first that works, starting with the newest variable. */
function pickCandidates(unifier: Unifier, env: Env): boolean {
  const { sigma } = unifier;
  const id = sigma
    .undefinedEvars()
    .reverse()
    .find((evar) => sigma.info(evar).candidates && unifier.isAllowed(evar));
  if (id === undefined) return true;
  const before = sigma.snapshot();
  return sigma.info(id).candidates!.some((candidate) => {
    if (!(checkAndDefine(unifier, env, id, candidate) ?? resumePostponed(unifier)) && pickCandidates(unifier, env))
      return true;
    sigma.restore(before);
    return false;
  });
}

/** A branch that cannot happen, and whose type nothing constrains, gets a trivially inhabited one. */
function fillImpossibleCases(unifier: Unifier, env: Env): void {
  const { sigma } = unifier;
  for (const id of sigma.undefinedEvars()) {
    if (sigma.isDefined(id) || sigma.info(id).source.origin.kind !== 'impossible-case') continue;
    const registered = findLibRef(env, 'core.IDProp.idProp');
    const type = registered
      ? typeOf(env, sigma, freshGlobal(env, sigma, registered))
      : mkProd(binderOf('A'), mkProp, mkArrow(mkRel(1), mkRel(1)));
    const before = sigma.snapshot();
    if (checkAndDefine(unifier, env, id, type)) sigma.restore(before);
  }
}

function unsolvable(sigma: EvarMap, { env, left, right }: PostponedProblem, reason: Mismatch | null): never {
  const evar = headEvar(sigma, left) ?? headEvar(sigma, right);
  throw cannotUnify(env, sigma, left, right, reason).at(evar ? sigma.info(evar.id).source.loc : undefined);
}

/** Throws when one has no solution; `sigma` is then left half-way. */
export function solvePostponed(env: Env, sigma: EvarMap, options: HeuristicOptions = {}): void {
  if (sigma.undefinedCount === 0 && sigma.problems.length === 0) return;
  const unifier = new Unifier(sigma, options);
  const chooseCandidates = () => pickCandidates(unifier, env) || userError('Unsolvable existential variables.');
  chooseCandidates();
  for (let pending = sigma.takeProblems(); pending.length > 0;) {
    const stuck: PostponedProblem[] = [];
    for (const problem of pending) {
      const before = sigma.snapshot();
      const reason = guess(unifier, problem, options.higherOrder ?? false);
      if (reason && reason !== TOO_HARD) unsolvable(sigma, problem, reason);
      if (!reason) chooseCandidates();
      if (!reason && sigma.problems.length === 0) continue;
      sigma.restore(before);
      stuck.unshift(problem);
    }
    if (stuck.length === pending.length)
      unsolvable(sigma, stuck[0], { kind: 'postponed', problem: stuck[0], reason: TOO_HARD });
    pending = stuck;
  }
  fillImpossibleCases(unifier, env);
}

/** Throws if any problem is still postponed. */
export function checkNoPostponed(_env: Env, sigma: EvarMap): void {
  const oldest = sigma.problems.at(-1);
  if (oldest) unsolvable(sigma, oldest, null);
}
