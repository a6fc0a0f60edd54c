/** `elim` and `case`: applying an elimination principle to a term, without touching the context. */
import { CoqError, attempt, userError } from '../base/errors';
import type { Ident, Inductive } from '../base/names';
import { freshGlobal } from '../elaborate/fresh';
import { reduceToAtomicInductive, reduceToQuantifiedInductive } from '../elaborate/reduce/to-inductive';
import { sortFamilyOf } from '../elaborate/retyping';
import { caseScheme, isDependentByDefault } from '../elaborate/schemes/case';
import { findEliminator } from '../elaborate/schemes/lookup';
import { equalTerms, occursTerm } from '../elaborate/terms';
import type { Env } from '../kernel/env';
import type { SortFamily } from '../kernel/sorts';
import { mkVar, type Term } from '../kernel/term';
import type { Goal } from '../proof/goal';
import { withoutBindings, type QuantifiedHypothesis, type TermWithBindings } from './arguments';
import { refineInHypothesis } from './cut';
import { introsUntil } from './intro';
import { matchOnVariable, nameCaseArguments } from './match';
import { chainClause, independentHoles, makeBoundClause, makeClause, type Clause } from './unify/clause';
import { ELIM_FLAGS, type UnifyFlags } from './unify/flags';
import { resolveClause } from './unify/resolve';
import { tacticUnify } from './unify/unify';

export interface Eliminator extends TermWithBindings {
  /** Which argument of the principle is the eliminated term, from 0; by default the last. */
  readonly index?: number;
}

export interface EliminationOptions {
  readonly withEvars?: boolean;
  readonly flags?: UnifyFlags;
}

/** The sort that an elimination in the conclusion, or in a hypothesis, goes into. */
export const eliminationSort = (goal: Goal, id: Ident | null = null): SortFamily =>
  sortFamilyOf(goal.env, goal.sigma, id === null ? goal.conclusion : goal.hypothesis(id).type);

export const inductionPrinciple = (goal: Goal, inductive: Inductive, sort: SortFamily): Term =>
  freshGlobal(goal.env, goal.sigma, findEliminator(goal.env, inductive, sort));

/** Records and variants have no induction principle, so induction on them is case analysis. */
export const hasInductionPrinciple = (env: Env, inductive: Inductive): boolean =>
  env.block(inductive.block).finiteness !== 'variant';

const illFormed = (): never => userError('The type of elimination clause is not well-formed.');

function principleClause(goal: Goal, { term, bindings, index }: Eliminator, type = goal.typeOf(term)) {
  const clause = makeBoundClause(goal.env, goal.sigma, term, type, bindings);
  return { clause, hole: clause.holes.at(index ?? -1) ?? illFormed() };
}

/** Eliminates what the clause proves. The principle's premises come first, and then the clause's. */
export function eliminateClause(
  goal: Goal,
  subject: Clause,
  eliminator: Eliminator,
  options: EliminationOptions = {},
  type?: Term,
): Goal[] {
  const { withEvars, flags = ELIM_FLAGS } = options;
  const { clause, hole } = principleClause(goal, eliminator, type);
  return resolveClause(goal, chainClause(hole, clause, subject, flags), { withEvars, flags });
}

/** The same in a hypothesis, which goes to the principle's one premise and is replaced by its conclusion. */
export function eliminateClauseIn(
  goal: Goal,
  id: Ident,
  subject: Clause,
  eliminator: Eliminator,
  options: EliminationOptions = {},
): Goal[] {
  const { env, sigma } = goal;
  const { withEvars = false, flags = ELIM_FLAGS } = options;
  const { clause, hole } = principleClause(goal, eliminator);
  const premises = independentHoles(clause).filter((other) => other !== hole);
  if (premises.length !== 1) illFormed();
  const { type } = goal.hypothesis(id);
  const applied = chainClause(hole, clause, subject, flags);
  const result = chainClause(premises[0], applied, makeClause(env, sigma, mkVar(id), type, 0), flags);
  if (equalTerms(sigma, type, result.type)) userError(`Nothing to rewrite in ${id}.`);
  return refineInHypothesis(goal, result, id, true, withEvars);
}

function eliminateTerm(
  goal: Goal,
  subject: TermWithBindings,
  type: Term,
  eliminator: Eliminator,
  withEvars: boolean,
  principleType?: Term,
): Goal[] {
  const clause = makeBoundClause(goal.env, goal.sigma, subject.term, type, subject.bindings);
  return eliminateClause(goal, clause, eliminator, { withEvars }, principleType);
}

/** `case`. */
export function caseAnalysis(goal: Goal, subject: TermWithBindings, withEvars = false): Goal[] {
  const { env, sigma } = goal;
  const { inductive, type } = reduceToQuantifiedInductive(env, sigma, goal.typeOf(subject.term));
  const dependent = isDependentByDefault(env, inductive.ref) || occursTerm(sigma, subject.term, goal.conclusion);
  const direct =
    subject.term.kind === 'Var' &&
    subject.bindings.kind === 'none' &&
    matchOnVariable(goal, subject.term.id, type, dependent);
  if (direct) return direct;
  const principle = caseScheme(env, sigma, inductive, dependent, eliminationSort(goal));
  const goals = eliminateTerm(goal, subject, type, withoutBindings(principle.term), withEvars, principle.type);
  return dependent ? nameCaseArguments(goals, inductive.ref) : goals;
}

/** `elim`, by default with the type's own induction principle. */
export function elim(
  goal: Goal,
  subject: TermWithBindings,
  eliminator: Eliminator | null = null,
  withEvars = false,
): Goal[] {
  const { env, sigma } = goal;
  const stated = goal.typeOf(subject.term);
  const reduced = attempt(() => reduceToQuantifiedInductive(env, sigma, stated));
  if (eliminator)
    return eliminateTerm(goal, subject, reduced instanceof CoqError ? stated : reduced.type, eliminator, withEvars);
  if (reduced instanceof CoqError) throw reduced;
  const { ref } = reduced.inductive;
  if (!hasInductionPrinciple(env, ref)) return caseAnalysis(goal, subject, withEvars);
  return eliminateTerm(
    goal,
    subject,
    reduced.type,
    withoutBindings(inductionPrinciple(goal, ref, eliminationSort(goal))),
    withEvars,
  );
}

/** `elimtype`, or without `recursive` `casetype`: the term to eliminate becomes the last goal. */
export function eliminateType(goal: Goal, statement: Term, recursive = true): Goal[] {
  const { env, sigma } = goal;
  const { inductive, type } = reduceToAtomicInductive(env, sigma, statement);
  const sort = eliminationSort(goal);
  const principle = recursive
    ? inductionPrinciple(goal, inductive.ref, sort)
    : caseScheme(env, sigma, inductive, isDependentByDefault(env, inductive.ref), sort).term;
  const { clause, hole } = principleClause(goal, withoutBindings(principle));
  tacticUnify(env, sigma, 'leq', type, clause.holeType(hole), ELIM_FLAGS);
  return resolveClause(goal, clause, { flags: ELIM_FLAGS });
}

/** `simple induction` or `simple destruct`: introduces up to the hypothesis, and eliminates it. */
export function simpleElimination(goal: Goal, target: QuantifiedHypothesis, recursive: boolean): Goal[] {
  const reached = introsUntil(goal, target);
  const subject = withoutBindings(mkVar(reached.lastHypothesis.id));
  return recursive ? elim(reached, subject) : caseAnalysis(reached, subject);
}
