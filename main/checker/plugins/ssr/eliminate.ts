/**
 * `case` and `elim`. The eliminator's predicate is made by matching each argument of its conclusion against the goal, as a
 * pattern: the one that the user gave for it, or else the one that the subject's type implies.
 */
import { reversed } from '../../base/arrays';
import { space, words } from '../../base/doc';
import { CoqError, attempt, userError } from '../../base/errors';
import type { Constant, Ident, Name } from '../../base/names';
import { nameContext } from '../../elaborate/naming';
import { ALL_RED_FLAGS } from '../../elaborate/reduce/red-expr';
import { reduceToQuantifiedInductive } from '../../elaborate/reduce/to-inductive';
import { allowsDependentElimination, caseScheme } from '../../elaborate/schemes/case';
import { expandEvars, isClosed, view, viewProds, viewProdsAndLets, type Judgment } from '../../elaborate/terms';
import { checkApplication, inferType } from '../../elaborate/typing';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { unify } from '../../elaborate/unify/unify';
import { whnf, whnfProds } from '../../elaborate/whnf';
import {
  assumptionCount,
  composeLambda,
  composeProd,
  contextArgs,
  decomposeProd,
  decomposeProdLets,
  mkArrow,
} from '../../kernel/context';
import { argsOf, headOf, mkApp, mkProd, mkRel, mkVar, type Term } from '../../kernel/term';
import { iterWithDepth, occursRel } from '../../kernel/traversal';
import { forGoals, type Goal } from '../../proof/goal';
import { isLibRef, libRef } from '../../state/registered';
import { defineWarning } from '../../state/warnings';
import { argumentNames } from '../../syntax/implicits';
import { EVERYWHERE, withoutBindings, type DestructionArgument } from '../../tactics/arguments';
import { convertConclusion, reduceIn } from '../../tactics/convert';
import { addHypothesis } from '../../tactics/cut';
import { eliminationSort, inductionPrinciple } from '../../tactics/eliminate';
import { injection } from '../../tactics/equality/injection';
import { revert } from '../../tactics/generalize';
import { exactly } from '../../tactics/intro';
import { equationOf, reflexivityOf } from '../../tactics/shapes';
import { Frame } from '../ltac/values';
import { clearPresent, clearsOf, introduceHidden, introduceNamed } from './discharge';
import type { Positions } from './matcher';
import { abstractSelected, evaluatePattern, evaluateSelection, redexOf, termPattern, type Pattern } from './patterns';
import type { DischargeItem, SsrPattern } from './syntax';
import {
  showPattern,
  unifyNow,
  firstCount,
  generalizeChecked,
  hiddenName,
  productOver,
  refineWith,
  resolveClassesIn,
  saturate,
  ssrError,
  ssrRef,
} from './terms';
import { traceTactic } from './settings';

export interface Elimination {
  /** The eliminated term, which may have holes; null for `_`. */
  readonly subject: Term | null;
  /** How to find it in the goal, when that is more than the term itself. */
  readonly pattern: SsrPattern | null;
  readonly selection: Positions | null;
  readonly clears: readonly Ident[];
  /** The patterns before `/`, for the last indices. */
  readonly dependents: readonly DischargeItem[];
  /** Null for the subject's own principle or case scheme. */
  readonly eliminator: Term | null;
  readonly isCase: boolean;
  readonly withEquation: boolean;
  /** The existential variables from this number on are holes. */
  readonly first: number;
}

export interface Eliminated {
  readonly goals: readonly Goal[];
  /** For each of the last goals, the names of its leading products. */
  readonly seeds: readonly (readonly Name[])[];
  /** Whether some case has an induction hypothesis. */
  readonly recursive: boolean;
  readonly cleared: readonly Ident[];
}

interface Shape {
  readonly argCount: number;
  readonly predicateIndex: number;
  /** Whether the conclusion mentions the last argument. */
  readonly dependent: boolean;
  readonly recursive: boolean;
  readonly seeds: readonly (readonly Name[])[];
}

function countRel(index: number, term: Term): number {
  if (term.loose < index) return 0;
  let count = term.kind === 'Rel' && term.index === index ? 1 : 0;
  iterWithDepth(term, index, (child, inner) => (count += countRel(inner, child)));
  return count;
}

function shapeOf(goal: Goal, type: Term): Shape {
  const { context, body } = whnfProds(goal.env, goal.sigma, type);
  const head = headOf(body);
  if (head.kind !== 'Rel')
    return ssrError(goal, (show) => [
      words(
        "The eliminator has the wrong shape. A (applied) bound variable was expected as the conclusion of the eliminator's type: ",
      ),
      show(type),
    ]);
  const predicateIndex = context.length - head.index;
  const premises = context
    .slice(predicateIndex + 1)
    .map((decl, i) => ({ type: decl.type, uses: countRel(i + 1, decl.type) }));
  return {
    argCount: context.length,
    predicateIndex,
    dependent: occursRel(1, body),
    recursive: premises.some(({ uses }) => uses > 1),
    seeds: premises
      .filter(({ uses }) => uses > 0)
      .map((premise) => decomposeProdLets(premise.type).context.map(({ binder }) => binder.name)),
  };
}

/** The eliminator, and the subject applied far enough to be of an inductive type if the eliminator comes from that. */
function chooseEliminator(
  goal: Goal,
  { subject, eliminator, isCase }: Elimination,
): { eliminator: Judgment; subject: Judgment | null; seeds?: Name[][] } {
  const { env, sigma } = goal;
  const judged = (term: Term): Judgment => ({ term, type: goal.typeOf(term) });
  if (eliminator) return { eliminator: judged(eliminator), subject: subject && judged(subject) };
  if (!subject) return userError('Indeterminate pattern and no eliminator');
  const { inductive, type } = reduceToQuantifiedInductive(env, sigma, goal.typeOf(subject));
  const applied = saturate(goal, { term: subject, type }, assumptionCount(viewProdsAndLets(sigma, type).context));
  const sort = eliminationSort(goal);
  if (!isCase) return { eliminator: judged(inductionPrinciple(goal, inductive.ref, sort)), subject: applied };
  const seeds = env.inductive(inductive.ref).constructors.map(({ args }, index) => {
    const renamed =
      argumentNames(env, inductive.ref.construct(index))?.slice(env.block(inductive.ref.block).paramCount) ?? [];
    return args.map(
      ({ binder, value }, i) => (value ? undefined : renamed[assumptionCount(args.slice(0, i))]) ?? binder.name,
    );
  });
  return {
    eliminator: caseScheme(env, sigma, inductive, allowsDependentElimination(env, inductive.ref), sort),
    subject: applied,
    seeds,
  };
}

/** The subject with the fewest further arguments for which `fits` holds. */
function saturateUntil(goal: Goal, subject: Judgment, fits: (applied: Judgment) => boolean): Judgment | null {
  const limit = () => whnfProds(goal.env, goal.sigma, subject.type).context.length;
  return firstCount(goal, limit, (count) => {
    const applied = saturate(goal, subject, count);
    return fits(applied) ? applied : userError('The subject does not fit.');
  });
}

/** An argument of the predicate, and how to find it. */
interface Target {
  readonly inferred: Term;
  readonly pattern: Pattern;
  readonly selection: Positions | null;
}

/** Abstracts the targets, the first as `Rel 1`. One that is still a mere hole waits for the others to fill it. */
function abstractTargets(goal: Goal, targets: readonly Target[]): Term {
  const { sigma } = goal;
  let body = goal.conclusion;
  const abstractOne = ({ inferred, pattern: given, selection }: Target, index: number): boolean => {
    const pattern = given.context?.variable && !given.subject ? { ...given, subject: inferred } : given;
    const redex = redexOf(pattern) as Term;
    if (redex !== inferred) unifyNow(goal, inferred, redex);
    const known = view(sigma, redex);
    if (!pattern.context && known.kind === 'Evar' && known.id >= pattern.first) return false;
    const found = abstractSelected(goal, pattern, selection, body, index);
    if (!unifyNow(goal, inferred, found.term))
      ssrError(goal, (show) => [
        words('The given pattern matches the term '),
        show(found.term),
        words(' while the inferred pattern '),
        show(inferred),
        " doesn't",
      ]);
    body = found.body;
    return true;
  };
  for (let pending = targets; pending.length > 0;) {
    const postponed = pending.filter((target) => !abstractOne(target, targets.indexOf(target) + 1));
    if (postponed.length === pending.length)
      userError('Some patterns are undefined even after all the defined ones matched');
    pending = postponed;
  }
  return body;
}

const protect = (goal: Goal, term: Term): Term =>
  checkApplication(goal.env, goal.sigma, ssrRef(goal, 'protect_term'), [
    refreshUniverses(goal.env, goal.sigma, goal.typeOf(term), 'geq'),
    term,
  ]).term;

const isProtected = ({ env }: Goal, term: Term): boolean => {
  const head = headOf(term);
  return head.kind === 'Const' && isLibRef(env, 'plugins.ssreflect.protect_term', head.ref);
};

export function eliminate(goal: Goal, frame: Frame, request: Elimination): Eliminated {
  const { env, sigma } = goal;
  const { dependents, withEquation, first } = request;
  const chosen = chooseEliminator(goal, request);
  const shape = shapeOf(goal, chosen.eliminator.type);
  const applied = saturate(goal, chosen.eliminator, shape.argCount);
  const predicate = applied.args[shape.predicateIndex];
  const inferred = reversed(argsOf(whnf(env, sigma, applied.type)));
  const unifies = (a: Term, b: Term) => unifyNow(goal, a, b, 'leq');

  // The subject is either the eliminator's last premise, or the predicate's last argument.
  const last = applied.args[shape.argCount - 1];
  const asPremise =
    chosen.subject &&
    !shape.dependent &&
    headOf(goal.typeOf(last)).kind !== 'Evar' &&
    saturateUntil(goal, chosen.subject, ({ term, type }) => unifies(type, goal.typeOf(last)) && unifies(last, term));
  const targets: Target[] = [];
  if (!asPremise) {
    const head = inferred[0] ?? userError('Unable to apply the eliminator: its predicate has no argument.');
    const given = chosen.subject;
    const subject = given && saturateUntil(goal, given, ({ type }) => unifies(type, goal.typeOf(head)));
    if (given && !subject)
      ssrError(goal, (show) => [
        words('Unable to apply the eliminator to the term '),
        show(given.term),
        words(" or to unify it's type with "),
        show(goal.typeOf(head)),
      ]);
    const written =
      request.pattern && subject?.term === request.subject
        ? { ...evaluatePattern(goal, frame, request.pattern), first }
        : null;
    targets.push({
      inferred: head,
      pattern: written ?? termPattern(subject?.term ?? head, first),
      selection: request.selection,
    });
  }
  const headCount = targets.length;
  if (dependents.length > inferred.length - headCount) userError('Too many dependent abstractions');
  let clears = [...request.clears];
  inferred.slice(headCount).forEach((index, i) => {
    const item = dependents[dependents.length - 1 - i];
    const pattern = item ? { ...evaluatePattern(goal, frame, item.pattern), first } : termPattern(index, first);
    // The index that the equation is about stays in the context.
    if (item && !(withEquation && i === dependents.length - 1))
      clears.push(...clearsOf(goal, frame, item, item.pattern.subject, redexOf(pattern) ?? index));
    targets.push({ inferred: index, pattern, selection: item ? evaluateSelection(goal, frame, item.selection) : null });
  });

  let body = abstractTargets(goal, targets);
  const { context } = whnfProds(env, sigma, goal.typeOf(predicate), inferred.length);
  let reflexivity: Term[] = [];
  if (withEquation && !shape.recursive) {
    const index = Math.max(1, dependents.length + headCount);
    const term = expandEvars(sigma, inferred[index - 1] ?? last);
    const type = refreshUniverses(env, sigma, goal.typeOf(term), 'geq', { onlyAlgebraic: true });
    const sort = goal.typeOf(equationOf(goal, type, term, term));
    const protection = checkApplication(env, sigma, ssrRef(goal, 'protect_term'), [
      refreshUniverses(env, sigma, sort, 'geq', { onlyAlgebraic: true }),
    ]).term;
    body = mkArrow(mkApp(protection, [equationOf(goal, type, term, mkRel(index))]), body);
    reflexivity = [reflexivityOf(goal, type, term)];
    if (dependents.length === 0) clears = [];
  }
  let motive = expandEvars(sigma, composeLambda(nameContext(env, sigma, context), body));
  traceTactic(env, () => ['eliminating with the predicate', space, showPattern(env, sigma, motive)]);
  inferType(env, sigma, motive);
  if (withEquation && shape.recursive) motive = protect(goal, motive);
  unify(env, sigma, predicate, motive);

  const proof = mkApp(applied.term, reflexivity);
  resolveClassesIn(goal, proof);
  const goals = forGoals(refineWith(goal, proof, first, false), (left) => clearPresent(left, clears));
  return { goals, seeds: chosen.seeds ?? shape.seeds, recursive: shape.recursive, cleared: clears };
}

function unprotect(goal: Goal): Goal {
  const ref = libRef(goal.env, 'plugins.ssreflect.protect_term') as Constant;
  return reduceIn(
    goal,
    { kind: 'lazy', flags: { ...ALL_RED_FLAGS, zeta: false, delta: false, refs: [ref] } },
    EVERYWHERE,
  );
}

const tooManyNames = (): never => userError('Too many names in intro pattern');

/** `case E: x`: introduces up to the equation, which gets the name. */
function introduceCaseEquation(start: Goal, id: Ident): Goal {
  for (let goal = start; ; goal = introduceHidden(goal).goal) {
    const top = goal.conclusion;
    if (top.kind !== 'Prod' && top.kind !== 'LetIn') return tooManyNames();
    if (isProtected(goal, top.type))
      return introduceNamed(convertConclusion(goal, mkProd(top.binder, argsOf(top.type)[1], top.body)), id);
  }
}

/** `elim E: x`: names the value that the case is about again, with an equation for it. */
function introduceInductionEquation(start: Goal, id: Ident, subject: Ident | null): Goal {
  for (let goal = start; ; goal = introduceHidden(goal).goal) {
    const { conclusion } = goal;
    const { body } = decomposeProdLets(conclusion);
    if (!isProtected(goal, body)) return tooManyNames();
    const value = argsOf(body)[argsOf(body).length - 1];
    if (value.loose > 0) continue;
    const type = goal.typeOf(value);
    const product = productOver(goal, value, mkArrow(equationOf(goal, type, mkRel(1), value), conclusion));
    const generalized = generalizeChecked(goal, product, [value, reflexivityOf(goal, type, value)]);
    const name = subject !== null && !goal.context.has(subject) ? subject : hiddenName('K', goal.context);
    return unprotect(introduceNamed(introduceNamed(generalized, name), id));
  }
}

export const introduceEquation = (goal: Goal, id: Ident, { recursive, cleared }: Eliminated): Goal =>
  recursive
    ? introduceInductionEquation(goal, id, cleared.length === 1 ? cleared[0] : null)
    : introduceCaseEquation(goal, id);

export function isEquation(goal: Goal, term: Term): boolean {
  const reduced = attempt(() => reduceToQuantifiedInductive(goal.env, goal.sigma, goal.typeOf(term)));
  return !(reduced instanceof CoqError) && isLibRef(goal.env, 'core.eq.type', reduced.inductive.ref);
}

const nothingToInject = defineWarning('spurious-ssr-injection', 'ssr');

/** Puts the equations that injection finds in front of the conclusion, from left to right. Premises of the term come first. */
export function inject(start: Goal, term: Term): Goal[] {
  const { env, sigma } = start;
  const first = sigma.nextId;
  const { type } = reduceToQuantifiedInductive(env, sigma, start.typeOf(term));
  const { context, body } = viewProds(sigma, type);
  if (!isClosed(sigma, body)) userError("can't decompose a quantified equality");
  const proof = saturate(start, { term, type }, context.length).term;
  const side = start.subgoal(body);
  const { main, id } = addHypothesis(
    start,
    exactly(hiddenName('injection', start.context)),
    body,
    false,
    () => side.term,
  );
  const premises = refineWith(side, proof, first, false);

  const argument: DestructionArgument = {
    clear: false,
    subject: { kind: 'term', term: () => withoutBindings(mkVar(id)) },
  };
  const injected = main.tryRun(injection(argument, false, null));
  if (injected instanceof CoqError) {
    nothingToInject(
      env,
      'SSReflect: cannot obtain new equations out of this hypothesis. Did you write an extra [] in the intro pattern?',
    );
    return [...premises, revert(main, [id])];
  }
  const before = decomposeProd(main.conclusion).context.length;
  const reordered = forGoals(injected, (goal) => {
    const { context: equations, body: rest } = decomposeProd(
      goal.conclusion,
      decomposeProd(goal.conclusion).context.length - before,
    );
    const proofOf = (next: Term) => composeLambda(equations, mkApp(next, reversed(contextArgs(equations))));
    return clearPresent(
      equations.length > 1 ? goal.become(composeProd(reversed(equations), rest), goal.context, proofOf) : goal,
      [id],
    );
  });
  return [...premises, ...reordered];
}

/** Case analysis of a term, and nothing more. */
export function caseOfTerm(goal: Goal, subject: Term): Eliminated {
  const request = { subject, pattern: null, selection: null, clears: [], dependents: [], eliminator: null };
  return eliminate(goal, Frame.top, { ...request, isCase: true, withEquation: false, first: goal.sigma.nextId });
}
