/** Tactics that make or solve existential variables: `evar`, `instantiate` and `unify`. */
import { userError } from '../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import { GOAL_SOURCE, type EvarMap } from '../elaborate/evar-map';
import { newEvar } from '../elaborate/fresh';
import { freshIdent, initialOfType } from '../elaborate/naming';
import type { HypothesisPart } from '../elaborate/reduce/find-subterm';
import { occursEvar } from '../elaborate/terms';
import { inferSort } from '../elaborate/typing';
import { unify } from '../elaborate/unify/unify';
import type { Env } from '../kernel/env';
import { HAS_EVAR, type EvarTerm, type Term } from '../kernel/term';
import { Transparency } from '../kernel/transparency';
import { iterTerm } from '../kernel/traversal';
import type { Goal } from '../proof/goal';
import { freshHypothesisName } from './intro';
import { pose, setTerm } from './local-definition';
import { coreFlags, uniformFlags } from './unify/flags';
import { tacticUnify } from './unify/unify';

/** `evar (name : type)`. */
export function poseEvar(goal: Goal, name: Name, type: Term): Goal {
  const { env, sigma } = goal;
  inferSort(env, sigma, type);
  const id = name === ANONYMOUS ? freshHypothesisName(goal, initialOfType(env, sigma, type)) : name;
  const evarName = freshIdent(id, { has: (candidate) => sigma.byName(candidate) !== undefined });
  return pose(goal, id, newEvar(env, sigma, type, { source: GOAL_SOURCE, name: evarName }));
}

/** Every occurrence, from right to left, which is how `instantiate (n := ...)` counts. */
function evarOccurrences(term: Term): EvarTerm[] {
  const found: EvarTerm[] = [];
  const visit = (t: Term): void => {
    if (t.kind === 'Evar') found.push(t);
    else if (t.flags & HAS_EVAR) iterTerm(t, visit);
  };
  visit(term);
  return found.reverse();
}

function nthEvar(term: Term, position: number): EvarTerm {
  if (position < 1) userError('Incorrect existential variable index.');
  return evarOccurrences(term)[position - 1] ?? userError('Not enough uninstantiated existential variables.');
}

export type EvarReference =
  | { readonly kind: 'name'; readonly name: Ident }
  /** In the conclusion when `place` is null. */
  | {
      readonly kind: 'position';
      readonly position: number;
      readonly place: { readonly id: Ident; readonly part: HypothesisPart } | null;
    };

function findEvar(goal: Goal, reference: EvarReference): number {
  if (reference.kind === 'name') return goal.sigma.byName(reference.name) ?? userError('Unknown existential variable.');
  const { position, place } = reference;
  if (!place) return nthEvar(goal.conclusion, position).id;
  const { type, value } = goal.hypothesis(place.id);
  if (place.part === 'whole' && value) userError('Please be more specific: in type or value?');
  return nthEvar(place.part === 'value' ? (value ?? userError('Not a defined hypothesis.')) : type, position).id;
}

/** `solution` elaborates the term in the variable's own environment, against its type. */
export function instantiateEvar(
  goal: Goal,
  reference: EvarReference,
  solution: (env: Env, sigma: EvarMap, type: Term) => Term,
): Goal {
  const { sigma } = goal;
  const evar = goal.other(findEvar(goal, reference));
  const term = solution(evar.env, sigma, evar.conclusion);
  if (occursEvar(sigma, evar.id, term))
    userError('Instance is not well-typed in the environment of the existential variable: it would depend on itself.');
  unify(evar.env, sigma, evar.term, term);
  return goal;
}

/** `hget_evar`: names the nth existential variable of the conclusion. */
export const nameEvar = (goal: Goal, position: number): Goal =>
  setTerm(goal, ANONYMOUS, nthEvar(goal.conclusion, position));

/** `unify a b`, unfolding only what `transparency` allows. */
export function unifyTerms(goal: Goal, a: Term, b: Term, transparency = Transparency.full): Goal {
  const core = coreFlags({ delta: transparency, closedConversion: transparency });
  const flags = uniformFlags(core, { subterm: { ...core, delta: Transparency.empty } });
  tacticUnify(goal.env, goal.sigma, 'eq', a, b, flags);
  return goal;
}
