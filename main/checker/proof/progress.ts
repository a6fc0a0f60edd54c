/** Tells whether a tactic changed the goals, for `progress` and `repeat`. */
import { allPairs } from '../base/arrays';
import { equateUpToUniverses, expandEvars } from '../elaborate/terms';
import type { NamedDecl } from '../kernel/context';
import { HAS_EVAR, HAS_LEVEL, type Term } from '../kernel/term';
import { sameTermIgnoringUniverses } from '../kernel/traversal';
import type { ProofState } from './tactic';

/** A goal that was only replaced by a copy is the same; one in which an existential variable got a value is not. */
export function sameGoals(before: ProofState, after: ProofState): boolean {
  if (before.goals.length !== after.goals.length) return false;
  const same = (old: Term, now: Term): boolean => {
    if (old === now && !(old.flags & HAS_EVAR)) return true;
    const [a, b] = [expandEvars(before.sigma, old), expandEvars(after.sigma, now)];
    if (!sameTermIgnoringUniverses(a, b)) return false;
    return !((a.flags | b.flags) & HAS_LEVEL) || equateUpToUniverses(after.env, after.sigma.fork(), a, b);
  };
  const sameDecl = (a: NamedDecl, b: NamedDecl): boolean =>
    a.id === b.id && same(a.type, b.type) && (a.value && b.value ? same(a.value, b.value) : a.value === b.value);
  return before.goals.every((goal, i) => {
    if (before.sigma.isUndefined(goal) !== after.sigma.isUndefined(after.goals[i])) return false;
    const [a, b] = [before.sigma.info(goal), after.sigma.info(after.goals[i])];
    return same(a.type, b.type) && allPairs(a.context.decls, b.context.decls, sameDecl);
  });
}
