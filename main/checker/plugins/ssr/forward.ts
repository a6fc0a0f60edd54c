/** `have`, `suff`, `wlog`, `pose` and `set`. */
import { tabulate } from '../../base/arrays';
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { coerceTo } from '../../elaborate/coercion/coerce';
import { namedView, newTypeEvar } from '../../elaborate/fresh';
import { isRelevantType } from '../../elaborate/retyping';
import { hasUndefinedEvars, expandEvars } from '../../elaborate/terms';
import { inferSort } from '../../elaborate/typing';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { normalBetaIota } from '../../elaborate/whnf';
import { composeLambda, composeProd, decomposeProdLets, mkArrow } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { replaceVars } from '../../kernel/substitution';
import { binderOf, mkApp, mkCast, mkLetIn, mkProd, mkProp, mkVar, type ProdTerm, type Term } from '../../kernel/term';
import { stripCasts } from '../../kernel/traversal';
import { forGoals, goalList, type Goal, type Goals } from '../../proof/goal';
import { andThen, type Tactic } from '../../proof/tactic';
import { first } from '../../proof/tacticals';
import { defineFlag } from '../../state/options';
import { clear } from '../../tactics/clear';
import { convertConclusion } from '../../tactics/convert';
import { generalizeTo } from '../../tactics/generalize';
import { tacticOfCode } from '../ltac/interpreter';
import { elaborateGlob, COMPLETE, WITH_HOLES, evaluateTerm } from '../ltac/terms';
import type { Frame } from '../ltac/values';
import { declareAbstract, openAbstract, revealAbstract } from './abstract';
import { bindItems, clearPresent, introduceNamed } from './discharge';
import { runIntros } from './intros';
import { abstractSelected, evaluatePattern, evaluateSelection } from './patterns';
import type { Alternatives, Generalized, Heading, Intro, Selection, SsrPattern, SsrTerm } from './syntax';
import {
  globOfTerm,
  abstractHoles,
  evaluationIn,
  hiddenName,
  hypothesisNames,
  openTerm,
  productOver,
  requireTactic,
  resolveClassesIn,
  ssrError,
} from './terms';

const noClassesInHave = defineFlag('SsrHave NoTCResolution', false);

/** `by alternatives`: the first that, followed by `done`, solves the goal. */
export function byAlternatives(env: Env, frame: Frame, alternatives: Alternatives): Tactic<unknown> {
  const done = requireTactic(env, 'done');
  const tactics = alternatives.map((tactic) => (tactic ? andThen(tacticOfCode(tactic.code, frame), done) : done));
  return tactics.length === 1 ? tactics[0] : first(tactics);
}

const closeBy = (goals: Goals, frame: Frame, by: Alternatives | null): Goals =>
  by ? forGoals(goals, (goal) => goal.run(byAlternatives(goal.env, frame, by))) : goals;

/** A statement, quantified over the holes that it keeps. `extra` counts those. */
function statementOf(goal: Goal, frame: Frame, written: SsrTerm, withClasses: boolean): { type: Term; extra: number } {
  const firstHole = goal.sigma.nextId;
  // As in Coq, the statement is not read in the scope of types.
  const term = elaborateGlob(globOfTerm(goal, frame, written), evaluationIn(goal, frame), WITH_HOLES, 'type');
  if (withClasses) resolveClassesIn(goal, term);
  const { context, body } = abstractHoles(goal, term, firstHole);
  const stated = decomposeProdLets(body);
  return { type: composeProd([...context, ...stated.context], stripCasts(stated.body)), extra: context.length };
}

/** The statement, and the conclusion with the statement as its first assumption. */
function cutBy(goal: Goal, statement: Term, transparent = false): { side: Goal; main: Goal } {
  const { env, sigma, conclusion } = goal;
  const type = normalBetaIota(env, sigma, statement);
  const binder = binderOf(ANONYMOUS, isRelevantType(env, sigma, type));
  const side = goal.subgoal(type);
  const rest = normalBetaIota(env, sigma, conclusion);
  const main = transparent
    ? goal.become(mkLetIn(binder, side.term, type, rest))
    : goal.become(mkProd(binder, type, rest), goal.context, (proof) => mkApp(proof, [side.term]));
  return { side, main };
}

export interface Have {
  readonly heading: Heading;
  /** `have @x`: the hypothesis keeps its proof as its body. */
  readonly transparent: boolean;
  readonly statement: SsrTerm | null;
  /** Cast to the statement, if both are given. */
  readonly proof: SsrTerm | null;
  /** False for `have : T :=` without a proof. */
  readonly withClasses: boolean;
  readonly by: Alternatives | null;
}

const clearing = ({ clears }: Heading): Intro[] => (clears ? [{ kind: 'clear', hypotheses: clears }] : []);

function haveProof(goal: Goal, frame: Frame, written: SsrTerm, transparent: boolean): Goal {
  const firstHole = goal.sigma.nextId;
  const { context, body } = abstractHoles(goal, openTerm(goal, frame, written), firstHole);
  const proof = composeLambda(context, body.kind === 'Cast' ? body.body : body);
  const { side, main } = cutBy(
    goal,
    body.kind === 'Cast'
      ? composeProd(context, body.type)
      : refreshUniverses(goal.env, goal.sigma, goal.typeOf(proof), 'geq', { onlyAlgebraic: true }),
    transparent,
  );
  side.solve(proof);
  return main;
}

export function have(
  start: Goal,
  frame: Frame,
  { heading, transparent, statement, proof, withClasses, by }: Have,
): Goals {
  const promised = heading.intros.flatMap((intro) => (intro.kind === 'abstract' ? intro.ids : []));
  const goal = promised.reduce((current, id) => declareAbstract(current, id), start);
  const intros = [...clearing(heading), ...heading.intros.filter(({ kind }) => kind !== 'abstract')];
  const finish = (main: Goal) => runIntros(runIntros(main, frame, intros), frame, heading.simplify);
  if (proof) {
    const proofs = promised.map((id) => openAbstract(goal, id).proof);
    const mains = finish(haveProof(goal, frame, proof, transparent));
    return [...proofs.flatMap((promise) => goalList(revealAbstract(promise))), ...mains];
  }
  const { type, extra } = statementOf(goal, frame, statement as SsrTerm, withClasses && !noClassesInHave.get(goal.env));
  const { side, main } = cutBy(goal, type, transparent);
  const binders =
    heading.binders.length > 0 ? [...tabulate(extra, (): Intro => ({ kind: 'anonymous' })), ...heading.binders] : [];
  return [...goalList(closeBy(runIntros(side, frame, binders), frame, by)), ...forGoals(main, finish)];
}

/** `have suff H : P` and, with `namedFirst`, `suff have H : P`: both state `P -> G`. */
export function haveSuffices(
  goal: Goal,
  frame: Frame,
  { heading, statement, proof, by }: Have,
  namedFirst: boolean,
): Goals {
  const all = [...clearing(heading), ...heading.intros];
  if (proof) {
    if (namedFirst) userError('Suff have does not accept a proof term');
    const premise = statement
      ? statementOf(goal, frame, statement, false).type
      : newTypeEvar(goal.env, goal.sigma).term;
    const wanted = mkArrow(premise, goal.conclusion);
    const term = evaluateTerm(proof.code, evaluationIn(goal, frame), COMPLETE, wanted);
    const { side, main } = cutBy(goal, expandEvars(goal.sigma, wanted));
    side.solve(term);
    return runIntros(main, frame, all);
  }
  const { side, main } = cutBy(
    goal,
    mkArrow(statementOf(goal, frame, statement as SsrTerm, true).type, goal.conclusion),
  );
  const sides = closeBy(runIntros(side, frame, namedFirst ? heading.intros : []), frame, by);
  return [...goalList(sides), ...runIntros(main, frame, namedFirst ? clearing(heading) : all)];
}

export function suffices(goal: Goal, frame: Frame, { heading, statement, by }: Have): Goals {
  const { side, main } = cutBy(goal, statementOf(goal, frame, statement as SsrTerm, false).type);
  const mains = closeBy(runIntros(main, frame, heading.intros), frame, by);
  const cleared = forGoals(side, (current) => clear(current, hypothesisNames(current, frame, heading.clears ?? [])));
  return [...goalList(mains), ...runIntros(cleared, frame, [...heading.binders, ...heading.simplify])];
}

export interface WithoutLoss {
  readonly heading: Heading;
  readonly items: readonly Generalized[];
  readonly statement: SsrTerm;
  readonly by: Alternatives | null;
  /** `wlog`, `wlog suff` or `gen have`. */
  readonly variant: 'wlog' | 'suffices' | 'general';
  /** In `gen have name, ...`: what to call the general statement. */
  readonly generalName: Name | null;
}

export function withoutLoss(
  goal: Goal,
  frame: Frame,
  { heading, items, statement, by, variant, generalName }: WithoutLoss,
): Goals {
  const { env, sigma } = goal;
  const template = variant === 'wlog' ? mkArrow(mkProp, goal.conclusion) : mkProp;
  const { type, args, names, clears } = bindItems(goal, frame, items, template, false, (id) => id);
  const { context, body } = decomposeProdLets(type, names.length);

  // The statement sees the generalised variables, which hide the hypotheses of their names.
  const { context: named } = namedView(env.pushContext(context), sigma);
  const scratch = goal.subgoal(mkProp, named);
  const stated = statementOf(scratch, frame, statement, false).type;
  sigma.remove(scratch.id);
  const instance = namedView(env.pushContext(context), sigma).instance;
  const premise = replaceVars(new Map(named.decls.map(({ id }, i) => [id, instance[i]])), stated);
  const general = composeProd(
    context,
    body.kind === 'Prod'
      ? mkProd(binderOf(ANONYMOUS, isRelevantType(scratch.env, sigma, stated)), premise, body.body)
      : premise,
  );
  inferSort(env, sigma, general);

  const { side, main } = cutBy(goal, general);
  const ownClears = hypothesisNames(goal, frame, heading.clears ?? []);
  const reintroduced = (current: Goal) =>
    names.reduce((inner, id) => introduceNamed(inner, id), clearPresent(current, [...ownClears, ...clears]));
  if (variant !== 'general') {
    const mains = runIntros(closeBy(main, frame, by), frame, variant === 'suffices' ? heading.intros : []);
    return [...mains, ...runIntros(forGoals(side, reintroduced), frame, variant === 'wlog' ? heading.intros : [])];
  }
  if (names.length === 0) userError('gen have requires some generalizations');
  const sides = by ? closeBy(side, frame, by) : reintroduced(side);
  const [leading, ...others] = heading.intros;
  const name = generalName ?? (leading?.kind === 'name' ? leading.id : null);
  const intros = generalName === null && name !== null ? others : heading.intros;
  const id = name === ANONYMOUS ? hiddenName('tmp', goal.context) : name;
  let current = id === null ? main : introduceNamed(main, id);
  if (id !== null && intros.length > 0) {
    const special = mkApp(mkVar(id), args);
    current = generalizeTo(current, mkArrow(current.typeOf(special), current.conclusion), [special]);
  }
  const mains = forGoals(runIntros(current, frame, intros), (left) =>
    clearPresent(left, [...ownClears, ...(name === ANONYMOUS && id ? [id] : [])]),
  );
  return [...goalList(sides), ...mains];
}

/** Names a term; a cast around it gives the type. */
function define(goal: Goal, id: Ident, term: Term, body: Term): Goal {
  const { env, sigma } = goal;
  const [value, type] =
    term.kind === 'Cast'
      ? [term.body, term.type]
      : [term, refreshUniverses(env, sigma, goal.typeOf(term), 'geq', { onlyAlgebraic: true })];
  const bound = mkLetIn(binderOf(id, isRelevantType(env, sigma, type)), value, type, body);
  return introduceNamed(convertConclusion(goal, bound, { check: body.loose > 0 }), id);
}

/** The holes of the term become arguments. */
export function ssrPose(goal: Goal, frame: Frame, id: Ident, written: SsrTerm): Goal {
  const firstHole = goal.sigma.nextId;
  return define(goal, id, abstractHoles(goal, openTerm(goal, frame, written), firstHole).closed, goal.conclusion);
}

export function ssrSet(
  goal: Goal,
  frame: Frame,
  id: Ident,
  written: SsrPattern,
  type: SsrTerm | null,
  selection: Selection | null,
): Goal {
  const { env, sigma } = goal;
  const pattern = evaluatePattern(goal, frame, written);
  const stated = type && evaluateTerm(type.code, evaluationIn(goal, frame), WITH_HOLES, 'type');
  const subject =
    pattern.subject && stated
      ? coerceTo(env, sigma, { term: pattern.subject, type: goal.typeOf(pattern.subject) }, stated).term
      : pattern.subject;
  const { term, body } = abstractSelected(
    goal,
    { ...pattern, subject },
    evaluateSelection(goal, frame, selection),
    goal.conclusion,
  );
  resolveClassesIn(goal, term);
  if (hasUndefinedEvars(sigma, term))
    ssrError(goal, (show) => ['The pattern ', show(term), words(' did not match and has holes. Did you mean pose?')]);
  return define(goal, id, expandEvars(sigma, stated ? mkCast(term, 'default', stated) : term), body);
}

/** `ssrpattern`: binds what the pattern selects, as `selected`, around the conclusion. */
export function selectPattern(goal: Goal, frame: Frame, written: SsrPattern): Goal {
  const { term, body, matched } = abstractSelected(goal, evaluatePattern(goal, frame, written), null, goal.conclusion);
  if (!matched)
    ssrError(goal, (show) => ['partial term ', show(term), words(' does not match any subterm of the goal')]);
  const { binder, type } = productOver(goal, term, body, 'selected') as ProdTerm;
  return convertConclusion(goal, mkLetIn(binder, term, type, body), { check: true });
}
