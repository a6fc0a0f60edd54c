/** `induction` and `destruct`: turns each subject into a hypothesis, on which the elimination then acts. */
import { join, plural } from '../../base/doc';
import { CoqError, userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { GOAL_SOURCE, type EvarMap } from '../../elaborate/evar-map';
import { initialOfType } from '../../elaborate/naming';
import { tryRed } from '../../elaborate/reduce/simpl';
import { isRelevantType } from '../../elaborate/retyping';
import { showEvar } from '../../elaborate/show';
import { dependsOnVar, replaceTerm, view } from '../../elaborate/terms';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { whnf, whnfProds } from '../../elaborate/whnf';
import { composeNamedLambda, composeProd, decomposeProdLets, namedDecl } from '../../kernel/context';
import { HAS_META, headOf, mkVar, type Term } from '../../kernel/term';
import { forGoals, type Goal } from '../../proof/goal';
import { unifiableGoals } from '../../proof/goal-list';
import { abstractInGoal, contextWith, equationDecl, patternFinder, withoutBody } from '../abstraction';
import {
  EVERYWHERE,
  selectsOccurrences,
  withoutBindings,
  type DestructionArgument,
  type InductionClause,
  type Places,
  type TermWithBindings,
} from '../arguments';
import { clear, tryClear } from '../clear';
import { finishElaboration } from '../delayed';
import { shelveDependentGoals } from '../exact';
import { declDependsOn } from '../hypotheses';
import { freshHypothesisName, reachHypothesis } from '../intro';
import { explicitNames } from '../intro-patterns';
import { setTerm } from '../local-definition';
import { checkBindingTypes, makeBoundClause, type Clause } from '../unify/clause';
import { DEFAULT_FLAGS } from '../unify/flags';
import { holesToEvars, releaseHoles } from '../unify/holes';
import { tryTacticUnify } from '../unify/unify';
import { inductionOnHypothesis, inductionOnSeveral, type InductionRequest } from './on-variables';
import { analysePrinciple, type Principle } from './principle';

/** Tells whether a term of that type is something that the principle eliminates, or still lacks arguments. */
function subjectTypeTest(
  { env, sigma }: Goal,
  principle: InductionRequest['principle'],
): (type: Term, within?: EvarMap) => boolean {
  if (!principle) return (type, within = sigma) => headOf(whnf(env, within, type)).kind === 'Ind';
  return (type, within = sigma) => {
    const trial = within.fork();
    const clause = makeBoundClause(env, trial, principle.term, principle.type, principle.bindings);
    const expected = clause.holeType(clause.holes.at(-1) ?? userError('Scheme cannot be applied.'));
    return !tryTacticUnify(env, trial, 'leq', type, expected, DEFAULT_FLAGS);
  };
}

/** The subject applied to its bindings, and to new existential variables for its other arguments. */
function applyFully(goal: Goal, { term, bindings }: TermWithBindings, reduce: boolean, mustBeClosed: boolean): Term {
  const { env, sigma } = goal;
  const stated = goal.typeOf(term);
  const { context, body } = reduce ? whnfProds(env, sigma, stated) : decomposeProdLets(stated);
  if (context.length === 0 && bindings.kind === 'none') return term;
  const bind = (type: Term): Clause => {
    const clause = goal.attempt(() => makeBoundClause(env, sigma, term, type, bindings));
    if (!(clause instanceof CoqError)) return clause;
    const unfolded = tryRed(env, sigma, type);
    if (!unfolded) throw clause;
    return bind(unfolded);
  };
  const clause = bind(composeProd(context, body));
  checkBindingTypes(clause);
  if (mustBeClosed && clause.value.flags & HAS_META) userError('Need a fully applied argument.');
  const applied = holesToEvars(env, sigma, clause.value);
  releaseHoles(sigma);
  return applied;
}

/** With an `in` clause, clears the hypotheses that it leaves out although they depend on the subject. */
function clearUnselected(goal: Goal, subject: Ident, selected: readonly Ident[], places: Places): Goal {
  if (!places.hypotheses) return goal;
  const isAffected = (id: Ident) => id === subject || selected.includes(id);
  const unselected = goal.hypotheses.filter(
    (decl) => !selected.includes(decl.id) && declDependsOn(goal, decl, isAffected),
  );
  return clear(
    goal,
    unselected.map(({ id }) => id),
  );
}

/** Fails if one of the goals is an argument that the others mention. */
export function failOnUnfilled(goals: readonly Goal[]): void {
  const { env, sigma } = goals[0];
  const unfilled = unifiableGoals(
    sigma,
    goals.map(({ id }) => id),
  );
  if (unfilled.length === 0) return;
  const names = unfilled.map((id) => {
    const { origin } = sigma.info(id).source;
    return 'name' in origin && origin.name ? origin.name : (sigma.nameOf(id) ?? showEvar(env, sigma, id));
  });
  userError([`Unable to find an instance for the ${plural(names.length, 'variable')} `, join(names, ', '), '.']);
}

/** A subject as it was elaborated, with the state before that, in which its holes did not exist. */
interface Subject extends TermWithBindings {
  readonly before: EvarMap;
}

/** Replaces the instances of the subject by a new variable, and eliminates that. */
function inductionOnTerm(
  goal: Goal,
  subject: Subject,
  clause: InductionClause,
  request: InductionRequest,
  consumed: Ident | null,
): Goal[] {
  const { env, sigma } = goal;
  const { equation } = clause;
  const places = clause.places ?? EVERYWHERE;
  const stated = goal.typeOf(subject.term);
  const id = freshHypothesisName(goal, initialOfType(env, sigma, stated), explicitNames(equation ? [equation] : []));
  const acceptsType = subjectTypeTest(goal, request.principle);
  const prefix = !acceptsType(stated);

  const unapplied = sigma.snapshot();
  const pattern = applyFully(goal, subject, !request.principle, false);
  const finder = patternFinder(goal, pattern, { before: subject.before, prefix, acceptsType });
  const abstraction = abstractInGoal(goal, id, pattern, finder, places);
  const instance = finder.instance();

  let equationId: Ident | null = null;
  const bindSubject = (term: Term, keepBodies: boolean): Term => {
    const type = refreshUniverses(env, sigma, goal.typeOf(term), 'leq', { onlyAlgebraic: true });
    const variable = namedDecl(id, type, term, isRelevantType(env, sigma, type));
    const proof = equation && equationDecl(goal, equation, id, type, term, mkVar(id));
    equationId = proof && proof.id;
    const visible = [keepBodies ? variable : withoutBody(variable), ...(proof ? [withoutBody(proof)] : [])];
    const context = contextWith(goal, abstraction, visible);
    const rest = sigma.declare(context, abstraction.conclusion, { source: GOAL_SOURCE, principal: true });
    return composeNamedLambda(proof ? [variable, proof] : [variable], sigma.term(rest));
  };
  const eliminate = (main: Goal): Goal[] => {
    const selected = places.hypotheses?.map((place) => place.id) ?? [];
    return inductionOnHypothesis(
      main,
      id,
      equationId && selected.length > 0 ? [equationId, ...selected] : selected,
      request,
    );
  };
  if (instance)
    return forGoals(
      goal.refine(() => bindSubject(instance, true)),
      eliminate,
    );

  // No instance fixes the subject's arguments, so they become goals.
  sigma.restore(unapplied);
  const term = finishElaboration(goal, subject.before, false, subject.term);
  let goals = goal.refine(() =>
    bindSubject(applyFully(goal, { ...subject, term }, !request.principle, !request.withEvars && !!equation), false),
  );
  if (request.withEvars) goals = shelveDependentGoals(goals);
  else failOnUnfilled(goals);
  if (consumed) goals = forGoals(goals, (left) => tryClear(left, [consumed]));
  const cases = forGoals(goals.slice(-1), eliminate);
  return request.recursive ? [...cases, ...goals.slice(0, -1)] : [...goals.slice(0, -1), ...cases];
}

/** The hypothesis that the subject is, if eliminating it may also remove it. */
function consumableHypothesis(
  goal: Goal,
  { term, bindings }: Subject,
  clause: InductionClause,
  withEvars: boolean,
): Ident | null {
  const variable = view(goal.sigma, term);
  const places = clause.places ?? EVERYWHERE;
  if (variable.kind !== 'Var' || goal.isSectionVariable(variable.id)) return null;
  if (
    bindings.kind !== 'none' ||
    withEvars ||
    clause.equation ||
    clause.argument.clear !== null ||
    selectsOccurrences(places)
  )
    return null;
  return places.conclusion.kind === 'none' && dependsOnVar(goal.env, goal.sigma, variable.id, goal.conclusion)
    ? null
    : variable.id;
}

function evaluateSubject(start: Goal, { subject }: DestructionArgument): { goal: Goal; subject: Subject } {
  const before = start.sigma.fork();
  if (subject.kind === 'term') return { goal: start, subject: { ...subject.term(start.env, start.sigma), before } };
  const { goal, id } = reachHypothesis(start, subject.kind === 'name' ? subject.id : subject.index);
  return { goal, subject: { ...withoutBindings(mkVar(id)), before: goal.sigma.fork() } };
}

function inductionOnClause(start: Goal, clause: InductionClause, request: InductionRequest): Goal[] {
  const { goal, subject } = evaluateSubject(start, clause.argument);
  const id = consumableHypothesis(goal, subject, clause, request.withEvars);
  if (id === null || !subjectTypeTest(goal, request.principle)(goal.hypothesis(id).type))
    return inductionOnTerm(goal, subject, clause, request, id);
  const places = clause.places ?? EVERYWHERE;
  const selected = places.hypotheses?.map((place) => place.id) ?? [];
  return inductionOnHypothesis(clearUnselected(goal, id, selected, places), id, selected, request);
}

/** `induction a, b using principle`, or one subject with a principle that does not end in the eliminated term. */
function inductionOnAll(
  start: Goal,
  clauses: readonly InductionClause[],
  principle: Principle & TermWithBindings,
  request: InductionRequest,
): Goal[] {
  let goal = start;
  let terms = clauses.map((clause, i) => {
    if (clause.places) userError("'in' clause not supported here.");
    if (clause.equation) userError("'eqn' clause not supported here.");
    if (clause.pattern && i < clauses.length - 1)
      userError("'as' clause with multiple arguments and 'using' clause can only occur last.");
    const evaluated = evaluateSubject(goal, clause.argument);
    const { term, bindings, before } = evaluated.subject;
    if (bindings.kind !== 'none') userError('Cannot use bindings here.');
    goal = evaluated.goal;
    return finishElaboration(goal, before, false, term);
  });
  const ids: Ident[] = [];
  for (let i = 0; i < terms.length; i++) {
    const term = terms[i];
    if (term.kind === 'Var' && !goal.isSectionVariable(term.id) && !request.withEvars) {
      ids.push(term.id);
      continue;
    }
    const id = freshHypothesisName(goal, initialOfType(goal.env, goal.sigma, goal.typeOf(term)));
    terms = terms.map((later) => replaceTerm(start.sigma, term, mkVar(id), later));
    goal = setTerm(goal, id, term, { places: EVERYWHERE });
    ids.push(id);
  }
  return inductionOnSeveral(goal, ids, principle, request);
}

export interface InductionOptions {
  /** False for `destruct`. */
  readonly recursive: boolean;
  readonly withEvars?: boolean;
  readonly using?: TermWithBindings | null;
}

/** A subject that is a term should be elaborated without class search or heuristics: an occurrence fills its holes. */
export function inductionOrDestruct(
  goal: Goal,
  clauses: readonly InductionClause[],
  options: InductionOptions,
): Goal[] {
  const { recursive, withEvars = false, using } = options;
  const principle = using
    ? { ...analysePrinciple(goal.sigma, { term: using.term, type: goal.typeOf(using.term) }), bindings: using.bindings }
    : null;
  if (principle && (clauses.length > 1 || !principle.eliminates))
    return inductionOnAll(goal, clauses, principle, {
      recursive,
      withEvars,
      principle,
      pattern: clauses[clauses.length - 1].pattern,
    });
  // Only the first subject is given induction hypotheses.
  const step = (left: Goal, clause: InductionClause, i: number) =>
    inductionOnClause(left, clause, { recursive: recursive && i === 0, withEvars, principle, pattern: clause.pattern });
  return clauses.reduce<Goal[]>((goals, clause, i) => forGoals(goals, (left) => step(left, clause, i)), [goal]);
}
