/** Finds the existential variables that a goal or a term mentions. */
import type { EvarMap } from '../elaborate/evar-map';
import { HAS_EVAR, type Term } from '../kernel/term';
import { forEachChild } from '../kernel/traversal';

/** Adds to `found` the undefined ones. `seen` holds the terms already visited. */
export function evarsOfTerm(sigma: EvarMap, term: Term, found = new Set<number>(), seen = new Set<unknown>()) {
  const visit = (t: Term): void => {
    if (!(t.flags & HAS_EVAR) || seen.has(t)) return;
    seen.add(t);
    const value = t.kind === 'Evar' ? sigma.value(t) : null;
    if (value) return visit(value);
    if (t.kind === 'Evar') found.add(t.id);
    forEachChild(t, visit);
  };
  visit(term);
  return found;
}

export function evarsOfGoal(sigma: EvarMap, goal: number, found = new Set<number>(), seen = new Set<unknown>()) {
  const { context, type } = sigma.info(goal);
  evarsOfTerm(sigma, type, found, seen);
  for (const hypothesis of context.declarations) {
    evarsOfTerm(sigma, hypothesis.type, found, seen);
    if (hypothesis.value) evarsOfTerm(sigma, hypothesis.value, found, seen);
  }
  return found;
}
