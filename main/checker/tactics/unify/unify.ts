/** The unifier of `apply`, `rewrite`, `elim` and `auto`. It is weaker than that of elaboration, in ways that scripts rely on. */
import { attempt, type CoqError } from '../../base/errors';
import type { EvarMap, Relation } from '../../elaborate/evar-map';
import { NO_REDUCTION, whnfWith } from '../../elaborate/whnf';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, type MetaTerm, type Term } from '../../kernel/term';
import { NoOccurrence } from './errors';
import { tryArgumentwise, tryFirstOrder } from './first-order';
import { DEFAULT_FLAGS } from './flags';
import { hasHoles } from './holes';
import { solveByAbstraction, solveByTypedAbstraction } from './second-order';

export { tryFirstOrder };

/** Null on success. A failure leaves `sigma` as it was. */
export function tryTacticUnify(
  env: Env,
  sigma: EvarMap,
  relation: Relation,
  left: Term,
  right: Term,
  flags = DEFAULT_FLAGS,
): CoqError | null {
  const expose = (term: Term) => (hasHoles(term) ? whnfWith(env, sigma, NO_REDUCTION, term) : term);
  const [a, b] = [expose(left), expose(right)];
  const isAppliedHole = (term: Term) => term.kind === 'App' && term.head.kind === 'Meta';
  if (!isAppliedHole(a) && !isAppliedHole(b)) return tryFirstOrder(env, sigma, relation, left, right, flags);

  const [flexible, other] = headOf(a).kind === 'Meta' ? [a, right] : [b, left];
  const { id } = headOf(flexible) as MetaTerm;
  const abstracting = (solve: typeof solveByAbstraction): CoqError | null => {
    const start = sigma.snapshot();
    const failure = attempt(() => solve(env, sigma, id, argsOf(flexible), other, flags));
    if (failure) sigma.restore(start);
    return failure;
  };
  const argumentwise = () => tryArgumentwise(env, sigma, a, b, flags);

  // A goal that `pattern` has prepared says itself what the predicate is.
  if ((headOf(a).kind === 'Lambda' || headOf(b).kind === 'Lambda') && argsOf(a).length === argsOf(b).length)
    return argumentwise() && abstracting(solveByAbstraction);
  const failure = abstracting(solveByAbstraction);
  if (!failure || failure instanceof NoOccurrence) return failure;
  return argumentwise() && abstracting(solveByTypedAbstraction) && failure;
}

export function tacticUnify(
  env: Env,
  sigma: EvarMap,
  relation: Relation,
  left: Term,
  right: Term,
  flags = DEFAULT_FLAGS,
): void {
  const failure = tryTacticUnify(env, sigma, relation, left, right, flags);
  if (failure) throw failure;
}
