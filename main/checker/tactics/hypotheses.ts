/** The order and the names of hypotheses: `move` and `rename`. */
import { reversed } from '../base/arrays';
import { CoqError, userError } from '../base/errors';
import type { Loc } from '../base/loc';
import type { Ident } from '../base/names';
import type { HypothesisPart } from '../elaborate/reduce/find-subterm';
import { ALL_OCCURRENCES, type Occurrences } from '../elaborate/reduce/occurrences';
import { someVariable } from '../elaborate/terms';
import { NamedContext, mapDecl, type NamedDecl } from '../kernel/context';
import { replaceVars } from '../kernel/substitution';
import { mkEvar, mkVar, type Term } from '../kernel/term';
import { noSuchHypothesis, type Goal } from '../proof/goal';
import { AT_BOTTOM, AT_TOP, type Places, type Position } from './arguments';

/** Counts the section variables on which the declaration's globals depend. */
export function declDependsOn(goal: Goal, decl: NamedDecl, test: (id: Ident) => boolean): boolean {
  const { env, sigma } = goal;
  return (
    someVariable(env, sigma, decl.type, test) || (decl.value !== null && someVariable(env, sigma, decl.value, test))
  );
}

export const alreadyUsed = (id: Ident, loc?: Loc): never => userError(`${id} is already used.`, loc);

function positionOf(context: NamedContext, id: Ident): number {
  const position = context.position(id);
  return position >= 0 ? position : noSuchHypothesis(id);
}

/** Where a new hypothesis takes the place of `id`, named by its older neighbour. */
export function belowOlderNeighbour(context: NamedContext, id: Ident): Position {
  const older = context.decls[positionOf(context, id) - 1];
  return older ? { kind: 'before', id: older.id } : AT_TOP;
}

/** The same, named by its newer neighbour. */
export function aboveNewerNeighbour(context: NamedContext, id: Ident): Position {
  const newer = context.decls[positionOf(context, id) + 1];
  return newer ? { kind: 'after', id: newer.id } : AT_BOTTOM;
}

export class CannotMove extends CoqError {}

/** Going up, a hypothesis takes along what it depends on; going down, what depends on it. */
export function moveInContext(goal: Goal, context: NamedContext, id: Ident, to: Position): NamedContext {
  const { decls } = context;
  const from = positionOf(context, id);
  const target = 'id' in to ? positionOf(context, to.id) : to.kind === 'top' ? -1 : decls.length;
  if (target === from) return moveInContext(goal, context, id, AT_BOTTOM);
  const step = target > from ? 1 : -1;
  const end = to.kind === 'after' ? target + step : target;
  if (end === from + step) return context;

  const carried = [decls[from]];
  const passed: NamedDecl[] = [];
  // Going down, the names carried; going up, the names that they need.
  const binding = new Set<Ident>();
  const carry = (decl: NamedDecl) =>
    step > 0 ? binding.add(decl.id) : declDependsOn(goal, decl, (x) => (binding.add(x), false));
  carry(decls[from]);
  for (let i = from + step; i !== end; i += step) {
    const decl = decls[i];
    if (!(step > 0 ? declDependsOn(goal, decl, (x) => binding.has(x)) : binding.has(decl.id))) passed.push(decl);
    else if (i === target)
      throw new CannotMove(`Cannot move ${id} after ${decl.id}: it occurs in the type of ${decl.id}.`);
    else {
      carried.push(decl);
      carry(decl);
    }
  }
  const crossed = [...passed, ...carried];
  return NamedContext.of(
    step > 0
      ? [...decls.slice(0, from), ...crossed, ...decls.slice(end)]
      : [...decls.slice(0, end + 1), ...crossed.reverse(), ...decls.slice(from + 1)],
  );
}

/** Adds a hypothesis at the bottom, and moves it. */
export function insertInContext(goal: Goal, context: NamedContext, decl: NamedDecl, to: Position): NamedContext {
  const extended = context.push(decl);
  return to.kind === 'bottom' ? extended : moveInContext(goal, extended, decl.id, to);
}

export function move(goal: Goal, id: Ident, to: Position): Goal {
  const context = moveInContext(goal, goal.context, id, to);
  return context === goal.context ? goal : goal.become(goal.conclusion, context);
}

/** Renames simultaneously. */
export function rename(goal: Goal, pairs: readonly (readonly [from: Ident, to: Ident])[]): Goal {
  const { context } = goal;
  const renaming = new Map(pairs);
  if (renaming.size < pairs.length || new Set(renaming.values()).size < pairs.length)
    userError('Not a one-to-one name mapping');
  for (const [from, to] of pairs) {
    positionOf(context, from);
    if (context.has(to) && !renaming.has(to)) alreadyUsed(to);
  }
  const variables = new Map(pairs.map(([from, to]) => [from, mkVar(to)]));
  const change = (term: Term) => replaceVars(variables, term);
  const decls = goal.hypotheses.map((decl) => ({ ...mapDecl(decl, change), id: renaming.get(decl.id) ?? decl.id }));
  return goal.become(change(goal.conclusion), NamedContext.of(decls), ({ id }) => mkEvar(id, context.identity));
}

/** A place of an `in` clause: a hypothesis, or with a null `id` the conclusion. */
export interface Place {
  readonly id: Ident | null;
  readonly part: HypothesisPart;
  readonly occurrences: Occurrences;
}

/** The hypotheses as they were written, or for `*` newest first; then the conclusion. */
export function listPlaces(goal: Goal, places: Places): Place[] {
  const whole = (id: Ident | null, occurrences: Occurrences): Place => ({ id, part: 'whole', occurrences });
  const hypotheses = places.hypotheses ?? reversed(goal.context.decls).map(({ id }) => whole(id, ALL_OCCURRENCES));
  return places.conclusion.kind === 'none' ? [...hypotheses] : [...hypotheses, whole(null, places.conclusion)];
}
