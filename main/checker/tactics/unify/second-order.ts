/** Solves `?P a b = t` by finding `a` and `b` in `t` and abstracting over all their occurrences. */
import { attempt, CoqError } from '../../base/errors';
import { convert } from '../../elaborate/conversion';
import type { EvarMap } from '../../elaborate/evar-map';
import { newEvar } from '../../elaborate/fresh';
import { nameFromType } from '../../elaborate/naming';
import { abstractOccurrences } from '../../elaborate/reduce/find-subterm';
import { ALL_OCCURRENCES } from '../../elaborate/reduce/occurrences';
import {
  equalTerms,
  expandEvars,
  hasUndefinedEvars,
  occursTerm,
  view,
  viewUncast,
  type Judgment,
} from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { absorbArguments } from '../../elaborate/unify/define';
import { matchSecondOrder } from '../../elaborate/unify/second-order';
import { whnfProds } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { binderOf, mkLambda, type Term } from '../../kernel/term';
import {
  abstractionOverHole,
  illTypedAbstraction,
  NoOccurrence,
  nonLinearAbstraction,
  wrongAbstractionType,
} from './errors';
import { CHAIN_FLAGS, withoutDelta, withoutOpenDelta, type UnifyFlags } from './flags';
import { assignHole, EXACT, hasHoles, holeInfo, holesToEvars, typeOfHole } from './holes';
import { settle } from './settle';
import { keyedUnification, unifyWithSubterm } from './subterm';
import { decomposeLambda } from '../../kernel/context';

/** The predicate, with the domains of `predicateType`, that gives `term` when applied to `subterms`. */
export function abstractOver(
  env: Env,
  sigma: EvarMap,
  predicateType: Term,
  term: Term,
  subterms: readonly Term[],
): Judgment {
  const { context } = whnfProds(env, sigma, predicateType, subterms.length);
  if (context.length < subterms.length) throw illTypedAbstraction(env, sigma, term, subterms, null);
  const predicate = subterms.reduceRight((body, given, i) => {
    const { binder, type } = context[i];
    const subterm = view(sigma, given);
    const name =
      subterm.kind === 'Var'
        ? subterm.id
        : nameFromType(env.pushContext(context.slice(0, i)), sigma, type, binder.name);
    const abstracted = hasHoles(subterm) ? body : abstractOccurrences(env, sigma, ALL_OCCURRENCES, subterm, body);
    return mkLambda(binderOf(name, binder.relevant), type, abstracted);
  }, term);
  const type = attempt(() => inferType(env, sigma, predicate));
  if (type instanceof CoqError) throw illTypedAbstraction(env, sigma, predicate, subterms, type);
  return { term: predicate, type };
}

function findInstance(env: Env, sigma: EvarMap, pattern: Term, term: Term, flags: UnifyFlags): Term | CoqError {
  if (keyedUnification.get(env)) {
    const plain = unifyWithSubterm(env, sigma, pattern, term, withoutOpenDelta(flags));
    return plain instanceof CoqError ? unifyWithSubterm(env, sigma, pattern, term, flags) : plain;
  }
  const isOpen = hasHoles(pattern) || hasUndefinedEvars(sigma, pattern);
  return unifyWithSubterm(env, sigma, pattern, term, isOpen ? flags : withoutDelta(flags));
}

function headValue(sigma: EvarMap, term: Term): Term {
  const viewed = viewUncast(sigma, term);
  const value = viewed.kind === 'Meta' && holeInfo(sigma, viewed.id).value;
  return value ? headValue(sigma, value) : viewed;
}

/** The last argument is looked for first. */
function findInstances(
  env: Env,
  sigma: EvarMap,
  hole: number,
  args: readonly Term[],
  term: Term,
  flags: UnifyFlags,
): Term[] | CoqError {
  const { name } = holeInfo(sigma, hole);
  const searchFlags = { ...flags, core: flags.subterm };
  const instances: Term[] = [];
  for (let i = args.length - 1; i >= 0; i--) {
    const pattern = headValue(sigma, args[i]);
    if (pattern.kind === 'Meta' && !flags.allowConstantMotive)
      return abstractionOverHole(name, holeInfo(sigma, pattern.id).name);
    let found = pattern.kind === 'Meta' ? pattern : findInstance(env, sigma, pattern, term, searchFlags);
    // The search does not enter the instance of an existential variable, where `rewrite` must still reach.
    if (found instanceof NoOccurrence && (flags.allowConstantMotive || occursTerm(sigma, pattern, term)))
      found = pattern;
    if (found instanceof CoqError) return found;
    const instance = found;
    if (!flags.allowConstantMotive && instances.some((other) => equalTerms(sigma, other, instance)))
      return nonLinearAbstraction(env, sigma, name, instance);
    instances.unshift(instance);
  }
  return instances;
}

/** After a failure, which may also be thrown, `sigma` is for the caller to restore. */
export function solveByAbstraction(
  env: Env,
  sigma: EvarMap,
  hole: number,
  args: readonly Term[],
  term: Term,
  flags: UnifyFlags,
): CoqError | null {
  const instances = findInstances(env, sigma, hole, args, term, flags);
  if (instances instanceof CoqError) return instances;
  const expected = typeOfHole(env, sigma, hole);
  const predicate = abstractOver(env, sigma, expected, term, instances);
  if (!convert(env, sigma, predicate.type, expected, 'leq'))
    return wrongAbstractionType(env, sigma, holeInfo(sigma, hole).name, predicate.term, expected, predicate.type);
  return settle(env, sigma, flags.merge, [{ hole, value: predicate.term, status: EXACT }], []);
}

/** The last resort: lets typing choose which occurrences to abstract, but for the last argument, where all must go.
 * With no argument known the predicate is constant, as in `apply Empty_set_rect`. */
export function solveByTypedAbstraction(
  env: Env,
  sigma: EvarMap,
  hole: number,
  args: readonly Term[],
  term: Term,
): CoqError | null {
  const type = typeOfHole(env, sigma, hole);
  const closedType = holesToEvars(env, sigma, type);
  if (args.every((arg) => headValue(sigma, arg).kind === 'Meta') && !hasHoles(term))
    return solveByAbstraction(env, sigma, hole, args, term, CHAIN_FLAGS);
  const predicate = newEvar(env, sigma, closedType);
  if (
    [type, term, ...args].some(hasHoles) ||
    !matchSecondOrder(env, sigma, absorbArguments(env, sigma, predicate, args), term)
  )
    return illTypedAbstraction(env, sigma, term, args, null);
  const solution = expandEvars(sigma, predicate);
  if (occursTerm(sigma, args[args.length - 1], decomposeLambda(solution, args.length).body, false))
    return illTypedAbstraction(env, sigma, term, args, null);
  assignHole(sigma, hole, solution, EXACT);
  return null;
}
