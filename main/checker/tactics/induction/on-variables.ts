/** Induction and case analysis on hypotheses, once the subject has been made one. */
import { enumeration, plural } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Ident, Inductive } from '../../base/names';
import { initialOfType } from '../../elaborate/naming';
import { ALL_OCCURRENCES } from '../../elaborate/reduce/occurrences';
import {
  reduceToQuantifiedInductive,
  reduceToQuantifiedRef,
  type InductiveType,
} from '../../elaborate/reduce/to-inductive';
import { caseScheme, isDependentByDefault } from '../../elaborate/schemes/case';
import { dependsOnVar, expandEvars, occursTerm, type Judgment } from '../../elaborate/terms';
import { composeNamedProd, composeProd, decomposeProd, decomposeProdLets } from '../../kernel/context';
import { argsOf, headOf, mkApp, mkVar, type Term } from '../../kernel/term';
import { sameTerm } from '../../kernel/traversal';
import { forGoals, type Goal } from '../../proof/goal';
import { EVERYWHERE, NO_BINDINGS, type Bindings, type OrAndPattern, type TermWithBindings } from '../arguments';
import { convertHypotheses, reduceIn } from '../convert';
import { eliminationSort, hasInductionPrinciple, inductionPrinciple } from '../eliminate';
import { assumptionsOf, generalizeTo } from '../generalize';
import { freshHypothesisName } from '../intro';
import { branchPatterns } from '../intro-patterns';
import { setTerm } from '../local-definition';
import { matchOnVariable, nameCaseArguments } from '../match';
import { chainClause, makeBoundClause, makeClause } from '../unify/clause';
import { ELIM_FLAGS } from '../unify/flags';
import { resolveClause } from '../unify/resolve';
import { introduceCase, planContext, removeEliminated, type ContextPlan } from './branches';
import { analysePrinciple, branchShapes, caseShapes, type BranchShape, type Principle } from './principle';

export interface InductionRequest {
  /** False for `destruct`. */
  readonly recursive: boolean;
  readonly withEvars: boolean;
  /** `using`. */
  readonly principle: (Principle & TermWithBindings) | null;
  readonly pattern: OrAndPattern | null;
}

/** Gives the first holes of the principle to `params` and the last to `args`, and unifies its conclusion with the goal. */
function applyPrinciple(
  goal: Goal,
  principle: Judgment,
  bindings: Bindings,
  params: readonly Ident[],
  args: readonly Ident[],
  withEvars: boolean,
): Goal[] {
  const { env, sigma } = goal;
  const start = makeBoundClause(env, sigma, principle.term, principle.type, bindings);
  const firstArg = start.holes.length - args.length;
  const plugs = [
    ...params.map((id, i) => ({ id, hole: start.holes[i] })),
    ...args.map((id, i) => ({ id, hole: start.holes[firstArg + i] })),
  ];
  const clause = plugs.reduce(
    (outer, { id, hole }) => chainClause(hole, outer, makeClause(env, sigma, mkVar(id), goal.hypothesis(id).type, 0)),
    start,
  );
  return resolveClause(goal, clause, { withEvars, flags: ELIM_FLAGS });
}

const subjectHead = (goal: Goal, id: Ident): Term => headOf(decomposeProd(goal.hypothesis(id).type).body);

function generalizeDependents(goal: Goal, plan: ContextPlan): Goal {
  const decls = plan.dependents.map(({ decl }) => decl);
  return decls.length === 0 ? goal : generalizeTo(goal, composeNamedProd(decls, goal.conclusion), assumptionsOf(decls));
}

/** Finishes the goals that `eliminate` leaves. A principle's other premises come after its cases, or in `destruct` before them. */
function finishCases(
  plan: ContextPlan,
  shapes: readonly BranchShape[],
  request: InductionRequest,
  eliminate: () => Goal[],
): Goal[] {
  const patterns = branchPatterns(
    request.pattern,
    shapes.map(({ args }) => args.map(({ isLet }) => !isLet)),
  );
  const goals = eliminate();
  if (goals.length < shapes.length) userError('Incorrect number of goals.');
  const first = request.recursive || request.principle ? 0 : goals.length - shapes.length;
  return forGoals(goals, (left, i) => {
    const goal = removeEliminated(left, plan.removed);
    const shape = shapes[i - first];
    return shape ? introduceCase(goal, plan, shape, patterns[i - first], request.withEvars) : goal;
  });
}

/**
 * Makes distinct variables of the indices of the subject's type, forgetting what they were. An index that the parameters
 * or a later index mention is left as it is, since abstracting it would call for inversion.
 */
function atomizeIndices(
  start: Goal,
  subject: Ident,
  reduced: Term,
  paramCount: number,
): { goal: Goal; indices: Set<Ident> } {
  const { sigma } = start;
  const { context, body } = decomposeProdLets(expandEvars(sigma, reduced));
  const args = argsOf(body).slice();
  const indices = new Set<Ident>();
  let goal = start;
  for (let i = args.length - 1; i >= paramCount; i--) {
    const index = args[i];
    const others = [...args.slice(0, paramCount), ...args.slice(i + 1)];
    if (index.kind === 'Var' && !others.some((other) => dependsOnVar(goal.env, sigma, index.id, other)))
      indices.add(index.id);
    else if (index.loose === 0 && !others.some((other) => occursTerm(sigma, index, other))) {
      const stem = index.kind === 'Var' ? index.id : initialOfType(goal.env, sigma, goal.typeOf(index));
      const id = freshHypothesisName(goal, stem, indices);
      goal = setTerm(goal, id, index, { places: EVERYWHERE });
      indices.add(id);
      args[i] = mkVar(id);
    }
  }
  const decl = goal.hypothesis(subject);
  const type = composeProd(context, mkApp(headOf(body), args));
  return {
    goal: sameTerm(type, decl.type) ? goal : convertHypotheses(goal, [{ ...decl, type }], { reorder: true }),
    indices,
  };
}

function caseOnHypothesis(
  start: Goal,
  subject: Ident,
  selected: readonly Ident[],
  { inductive, type }: InductiveType,
  request: InductionRequest,
): Goal[] {
  const { env, sigma } = start;
  const { goal, indices } = atomizeIndices(start, subject, type, env.block(inductive.ref.block).paramCount);
  const plan = planContext(goal, subject, indices, selected);
  const dependent =
    isDependentByDefault(env, inductive.ref) ||
    plan.hypothesesMentionSubject ||
    dependsOnVar(goal.env, sigma, subject, goal.conclusion);
  return finishCases(plan, caseShapes(env, inductive.ref, subject, dependent), request, () => {
    const generalized = generalizeDependents(goal, plan);
    const direct = matchOnVariable(generalized, subject, goal.hypothesis(subject).type, dependent);
    if (direct) return direct;
    const scheme = caseScheme(env, sigma, inductive, dependent, eliminationSort(generalized));
    const goals = applyPrinciple(generalized, scheme, NO_BINDINGS, [], [subject], request.withEvars);
    return dependent ? nameCaseArguments(goals, inductive.ref) : goals;
  });
}

function principleOf(goal: Goal, inductive: Inductive): Principle & TermWithBindings {
  const term = inductionPrinciple(goal, inductive, eliminationSort(goal));
  return { ...analysePrinciple(goal.sigma, { term, type: goal.typeOf(term) }), bindings: NO_BINDINGS };
}

/** `selected` lists the hypotheses of an `in` clause. */
export function inductionOnHypothesis(
  start: Goal,
  subject: Ident,
  selected: readonly Ident[],
  request: InductionRequest,
): Goal[] {
  const { env, sigma } = start;
  const stated = start.hypothesis(subject).type;
  /** The principle depends on the sort of the goal, which generalising may change. */
  const eliminate = (type: Term, paramCount: number, principleFor: (goal: Goal) => Principle & TermWithBindings) => {
    const { goal, indices } = atomizeIndices(start, subject, type, paramCount);
    const plan = planContext(goal, subject, indices, selected);
    const generalized = generalizeDependents(goal, plan);
    const principle = principleFor(generalized);
    return finishCases(plan, branchShapes(goal, principle, subject, subjectHead(goal, subject)), request, () =>
      applyPrinciple(generalized, principle, principle.bindings, [], [subject], request.withEvars),
    );
  };
  const given = request.principle;
  if (given) {
    const type = reduceToQuantifiedRef(env, sigma, given.eliminates ?? userError('Cannot find induction type'), stated);
    return eliminate(type, given.paramCount, () => given);
  }
  const own = reduceToQuantifiedInductive(env, sigma, stated);
  const { ref } = own.inductive;
  if (!request.recursive || !hasInductionPrinciple(env, ref))
    return caseOnHypothesis(start, subject, selected, own, request);
  return eliminate(own.type, principleOf(start, ref).paramCount, (goal) => principleOf(goal, ref));
}

function wrongArgumentCount({ paramCount, indexCount, functional }: Principle): never {
  const parts = [
    ...(functional ? ['the function name'] : []),
    ...(paramCount > 0 ? [`${paramCount} ${plural(paramCount, 'parameter')}`] : []),
    ...(indexCount > 0 ? [`${indexCount} ${plural(indexCount, 'argument')}`] : []),
  ];
  return userError(['Not the right number of induction arguments (expected ', enumeration(parts), ').']);
}

/** For a principle that eliminates no particular argument: `ids` are its parameters, its indices, and its function call. */
export function inductionOnSeveral(
  goal: Goal,
  ids: readonly Ident[],
  principle: Principle & TermWithBindings,
  request: InductionRequest,
): Goal[] {
  const { paramCount, indexCount, functional } = principle;
  if (ids.length !== paramCount + indexCount + (functional ? 1 : 0)) wrongArgumentCount(principle);
  const [params, abstracted] = [ids.slice(0, paramCount), ids.slice(paramCount)];
  const last = ids[ids.length - 1];
  // `lt_wf_ind` takes its subject first, where it looks like a parameter.
  const plan = planContext(goal, null, new Set(abstracted.length > 0 ? abstracted : [last]), []);
  return finishCases(plan, branchShapes(goal, principle, last, subjectHead(goal, last)), request, () => {
    const targets = abstracted.map((id) => ({ subject: mkVar(id), occurrences: ALL_OCCURRENCES }));
    const patterned = reduceIn(generalizeDependents(goal, plan), { kind: 'pattern', targets });
    return applyPrinciple(
      patterned,
      principle,
      principle.bindings,
      params,
      abstracted.slice(0, indexCount),
      request.withEvars,
    );
  });
}
