/** Finds the occurrences of a subterm, from left to right, and replaces the selected ones. */
import { userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import type { Env } from '../../kernel/env';
import { lift } from '../../kernel/substitution';
import { argsOf, mkRel, type Term } from '../../kernel/term';
import { withoutHeadCasts } from '../../kernel/traversal';
import { mapLeftToRight } from '../case-parts';
import type { EvarMap } from '../evar-map';
import { dependsOnRels, equalIgnoringUniverses, equateUpToUniverses, expandEvars, view, viewUncast } from '../terms';
import { OccurrenceCounter, type Occurrences } from './occurrences';

export type HypothesisPart = 'whole' | 'type' | 'value';

/**
 * `test` sees each subterm that has no variable bound inside the searched term, and tells whether it is an occurrence.
 * It may keep state, such as the unifier found so far; it is called with `selected` false when a match would only be
 * counted, and should then leave its state alone.
 */
export type SubtermTest = (subterm: Term, selected: boolean) => boolean;

export const overlappingOccurrences = (outer: number, inner: number, place = ''): never =>
  userError(`The subterm at occurrence ${outer} overlaps with the subterm at occurrence ${inner}${place}.`);

/** Replaces by `replacement` (lifted under binders). The caller shares `counter` between terms, and calls `checkAllMet`. */
export function replaceOccurrences(
  env: Env,
  sigma: EvarMap,
  counter: OccurrenceCounter,
  test: SubtermTest,
  replacement: () => Term,
  term: Term,
  hypothesis?: Ident,
): Term {
  let enclosing = 0;
  const visit = (local: Env, original: Term): Term => {
    if (counter.done) return original;
    const subterm = view(sigma, original);
    const depth = local.relCount - env.relCount;
    const movable = depth === 0 || subterm.loose === 0 || !dependsOnRels(sigma, 1, depth, subterm);
    const found =
      movable && test(subterm.loose === 0 ? subterm : lift(-depth, expandEvars(sigma, subterm)), counter.selectsNext);
    if (!found || !counter.next()) return mapLeftToRight(local, sigma, subterm, visit);
    if (enclosing > 0)
      overlappingOccurrences(enclosing, counter.count, hypothesis ? ` in hypothesis ${hypothesis}` : '');
    if (counter.expectsMore) {
      enclosing = counter.count;
      mapLeftToRight(local, sigma, subterm, visit);
      enclosing = 0;
    }
    return lift(depth, replacement());
  };
  return visit(env, term);
}

/** The test for being `sought`, up to universes, which it unifies. */
export function sameAsTest(env: Env, sigma: EvarMap, original: Term): SubtermTest {
  const sought = withoutHeadCasts(viewUncast(sigma, original));
  return (subterm, selected) =>
    subterm.kind === sought.kind &&
    argsOf(withoutHeadCasts(subterm)).length === argsOf(sought).length &&
    equalIgnoringUniverses(sigma, sought, subterm) &&
    (!selected || equateUpToUniverses(env, sigma, sought, subterm));
}

/** Replaces occurrences of `subterm`, up to universes (which it unifies), by `Rel 1`. `term` is not lifted. */
export function abstractOccurrences(
  env: Env,
  sigma: EvarMap,
  occurrences: Occurrences,
  subterm: Term,
  term: Term,
): Term {
  const counter = new OccurrenceCounter(occurrences);
  const result = replaceOccurrences(env, sigma, counter, sameAsTest(env, sigma, subterm), () => mkRel(1), term);
  counter.checkAllMet();
  return result;
}
