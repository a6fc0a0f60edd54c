/** Changes the subterms that match a pattern, as `simpl (f _)` and `change p with t` do. */
import { mapShared } from '../../base/arrays';
import type { Env } from '../../kernel/env';
import { argsOf, mkApp, mkConst, type Term } from '../../kernel/term';
import { mapLeftToRight } from '../case-parts';
import type { EvarMap } from '../evar-map';
import { liftPattern, type TermPattern } from '../pattern';
import { matchPattern, type PatternMatch } from '../pattern-match';
import { expandProjection } from '../retyping';
import { view } from '../terms';
import { overlappingOccurrences } from './find-subterm';
import { OccurrenceCounter, selectsAll, type Occurrences } from './occurrences';

/** With `byHead`, an application is selected when its head matches. */
export function changeMatching(
  env: Env,
  sigma: EvarMap,
  pattern: TermPattern,
  occurrences: Occurrences,
  byHead: boolean,
  change: (env: Env, subterm: Term, match: PatternMatch) => Term,
  term: Term,
): Term {
  const counter = new OccurrenceCounter(occurrences);
  let enclosing = 0;
  const below = (local: Env, subterm: Term): Term => {
    if (subterm.kind === 'App' && byHead) {
      const args = mapShared(subterm.args, (arg) => visit(local, arg));
      return args === subterm.args ? subterm : mkApp(subterm.head, args);
    }
    // The parameters of a projection count as occurrences, although they are not there to be changed.
    if (subterm.kind === 'Proj' && !byHead && !selectsAll(occurrences))
      for (const param of argsOf(expandProjection(local, sigma, subterm)).slice(0, -1)) visit(local, param);
    return mapLeftToRight(local, sigma, subterm, visit);
  };
  const visit = (local: Env, original: Term): Term => {
    if (counter.done) return original;
    const subterm = view(sigma, original);
    const head =
      subterm.kind === 'App' ? subterm.head : subterm.kind === 'Proj' ? mkConst(subterm.projection.constant) : null;
    const tested = byHead ? head : subterm;
    const match =
      tested &&
      matchPattern(
        local,
        sigma,
        env.relCount === 0 ? pattern : liftPattern(local.relCount - env.relCount, pattern),
        tested,
      );
    if (!match || !counter.next()) return below(local, subterm);
    if (enclosing > 0) overlappingOccurrences(enclosing, counter.count);
    if (counter.expectsMore) {
      enclosing = counter.count;
      below(local, subterm);
      enclosing = 0;
    }
    return change(local, subterm, match);
  };
  const result = visit(env, term);
  counter.checkAllMet();
  return result;
}
