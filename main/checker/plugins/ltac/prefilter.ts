/** Cheap tests that rule out most attempts to match: scripts like `crush` try many patterns on each hypothesis. */
import type { GlobalRef } from '../../base/names';
import { mapPattern, type TermPattern } from '../../elaborate/pattern';
import { headOf, isGlobalTerm, type Term } from '../../kernel/term';
import { iterTerm } from '../../kernel/traversal';

/** Kinds of head that stay what they are, whatever is solved or unfolded. */
const isPlain = ({ kind }: Term) => kind !== 'Evar' && kind !== 'Cast' && kind !== 'Proj' && kind !== 'Meta';

/** False only if the pattern surely does not match the whole term. */
export function mayMatch(pattern: TermPattern, term: Term): boolean {
  const head = headOf(term);
  if (!isPlain(head)) return true;
  const wanted = pattern.kind === 'App' ? pattern.head : pattern;
  if (wanted.kind === 'Ref' && wanted.ref.kind !== 'Variable')
    return isGlobalTerm(head) && head.ref.canon === wanted.ref.canon;
  return (pattern.kind !== 'Prod' && pattern.kind !== 'Lambda') || term.kind === pattern.kind;
}

/** A global that the term mentions, or `Case` if it has a match. */
type Feature = GlobalRef | 'Case';

const patternFeatures = new WeakMap<TermPattern, readonly Feature[]>();
/** Null for a term that may show more than it holds: one with existential variables or primitive projections. */
const termFeatures = new WeakMap<Term, ReadonlySet<Feature> | null>();

function featuresOfPattern(whole: TermPattern): readonly Feature[] {
  const features: Feature[] = [];
  const visit = (pattern: TermPattern): TermPattern => {
    if (pattern.kind === 'Ref' && pattern.ref.kind !== 'Variable') features.push(pattern.ref.canon);
    if (pattern.kind !== 'Case' && pattern.kind !== 'If') return mapPattern(pattern, visit);
    // Matching reconstructs the binders of branches, whose types the term need not mention.
    features.push('Case');
    return pattern;
  };
  visit(whole);
  return features;
}

function featuresOfTerm(whole: Term): ReadonlySet<Feature> | null {
  const features = new Set<Feature>();
  let isKnown = true;
  const visit = (term: Term): void => {
    if (isGlobalTerm(term)) features.add(term.ref.canon);
    else if (term.kind === 'Evar' || term.kind === 'Proj') isKnown = false;
    else if (isKnown) iterTerm(term, visit);
    if (term.kind === 'Case') features.add('Case');
  };
  visit(whole);
  return isKnown ? features : null;
}

/** False only if the pattern surely matches no subterm. */
export function mayMatchInside(pattern: TermPattern, term: Term): boolean {
  if (!patternFeatures.has(pattern)) patternFeatures.set(pattern, featuresOfPattern(pattern));
  const needed = patternFeatures.get(pattern)!;
  if (needed.length === 0) return true;
  if (!termFeatures.has(term)) termFeatures.set(term, featuresOfTerm(term));
  const present = termFeatures.get(term);
  return !present || needed.every((feature) => present.has(feature));
}
