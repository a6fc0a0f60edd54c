/** `rewrite`: eliminates an equation, with a predicate that the unifier finds by abstracting over one of its sides. */
import { reversed } from '../../base/arrays';
import { CoqError, userError, withLoc } from '../../base/errors';
import { Hook } from '../../base/hook';
import { checkInterrupt } from '../../base/interrupt';
import type { Loc } from '../../base/loc';
import type { Ident } from '../../base/names';
import { freshGlobal } from '../../elaborate/fresh';
import { ALL_OCCURRENCES, selectsAll, type Occurrences } from '../../elaborate/reduce/occurrences';
import { dependsOnVar, occursTerm, undefinedEvarsOf, view, viewProdsAndLets } from '../../elaborate/terms';
import { whnfBetaIotaZeta, whnfProdsAndLets } from '../../elaborate/whnf';
import { composeProd } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { argsOf, headOf, mkVar, type IndTerm, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { sameTerm } from '../../kernel/traversal';
import { forFirstGoal, forGoals, goalList, onGoal, type Goal, type Goals, type Step } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { complete, uncatchable } from '../../proof/tacticals';
import {
  EVERYWHERE,
  IN_CONCLUSION,
  withoutBindings,
  type ClearFlag,
  type Delayed,
  type Places,
  type TermWithBindings,
} from '../arguments';
import { clearOnRequest } from '../clear';
import { usingDelayed } from '../delayed';
import { eliminateClause, eliminateClauseIn, eliminationSort, type Eliminator } from '../eliminate';
import { equalityHooks } from '../hooks';
import { makeBoundClause, poseDependentHoles, type Clause } from '../unify/clause';
import { NoOccurrence } from '../unify/errors';
import { changeCoreFlags, coreFlags, existingEvars, uniformFlags, type UnifyFlags } from '../unify/flags';
import { keyedUnification, unifiersOfSubterms } from '../unify/subterm';
import { asEquality, transportLemma } from './equation';
import { rewriteScheme } from './rewrite-scheme';

export interface RewriteTarget {
  readonly leftToRight: boolean;
  /** Null for the conclusion. */
  readonly hypothesis: Ident | null;
  readonly occurrences: Occurrences;
}

/** For other relations than equalities, and for `at`. The main goal comes first. */
export const setoidRewrite = new Hook<(goal: Goal, lemma: TermWithBindings, target: RewriteTarget) => Goals>(
  'Setoids',
  () => userError('Cannot find a relation to rewrite.'),
);

export interface RewriteOptions {
  readonly withEvars?: boolean;
  /** Runs on each side condition. */
  readonly by?: Tactic<unknown> | null;
  /** Whether to go on to the next match when `by` fails. */
  readonly everyMatch?: boolean;
  /** Whether the existential variables of the goal count as constants. */
  readonly freezeEvars?: boolean;
  /** Whether the proof of the equation may be rewritten to reflexivity where the statement mentions it; by default so. */
  readonly dependent?: boolean;
}

/** Closed subterms are compared by conversion, so `?x + 2` matches `y + (1 + 1)`; nothing else is unfolded. */
const REWRITE_FLAGS = uniformFlags(coreFlags({ delta: Transparency.empty, betaIota: false }));
const KEYED_FLAGS = uniformFlags(coreFlags({}));
const EVERY_MATCH_FLAGS = uniformFlags(
  coreFlags({ closedConversion: null, delta: Transparency.empty, typeDelta: Transparency.empty, betaIota: false }),
  { resolveClasses: true },
);

function freezing(flags: UnifyFlags, equation: Clause): UnifyFlags {
  const { sigma } = equation;
  if (sigma.undefinedCount === 0) return flags;
  const [existed, own] = [existingEvars(sigma), undefinedEvarsOf(sigma, equation.type)];
  return changeCoreFlags(flags, { isFrozen: (evar) => existed(evar) && !own.has(evar) });
}

/** An inductive type with one constructor, which has no argument. */
function equalityLikeHead(env: Env, statement: Term): IndTerm | null {
  const head = headOf(statement);
  if (head.kind !== 'Ind') return null;
  const { constructors } = env.inductive(head.ref);
  return constructors.length === 1 && constructors[0].argCount === 0 ? head : null;
}

/** A lemma's type, as far reduced as it takes to end in an equality. */
interface Statement {
  readonly type: Term;
  /** The conclusion of `type`, and its environment. */
  readonly equation: Term;
  readonly env: Env;
  readonly relation: IndTerm;
}

function principleFor(
  goal: Goal,
  { env, equation, relation }: Statement,
  target: RewriteTarget,
  dependent: boolean,
): Eliminator {
  const { sigma } = goal;
  const inConclusion = target.hypothesis === null;
  const sort = eliminationSort(goal, target.hypothesis);
  // `eq_true b` says that `b` is a constant, and the natural direction is towards that constant.
  const isPredicate = argsOf(equation).length === 1;
  if (isPredicate && !target.leftToRight) userError('Rewriting non-symmetric equality not allowed from right-to-left.');
  const replacesLeft = target.leftToRight && !isPredicate;

  const equality = dependent ? null : asEquality(env, sigma, equation);
  // A library's own `identity` type may have dependent principles, as the paths of homotopy type theory do.
  const lemma =
    equality && equality.key !== 'core.identity' && transportLemma(env, equality, sort, replacesLeft === inConclusion);
  if (lemma) return withoutBindings(freshGlobal(goal.env, sigma, lemma));
  const forwards = !inConclusion && !dependent && !isPredicate;
  return rewriteScheme(goal.env, sigma, relation, {
    overIndices: forwards ? replacesLeft : !replacesLeft,
    towardsReflexivity: !inConclusion && !forwards,
    dependent,
    sort,
  });
}

function eliminateEquation(
  goal: Goal,
  equation: Clause,
  principle: Eliminator,
  hypothesis: Ident | null,
  options: RewriteOptions,
): Goal[] {
  const usual = keyedUnification.get(goal.env) ? KEYED_FLAGS : REWRITE_FLAGS;
  const settings = { withEvars: options.withEvars, flags: options.freezeEvars ? freezing(usual, equation) : usual };
  if (hypothesis !== null)
    try {
      return eliminateClauseIn(goal, hypothesis, equation, principle, settings);
    } catch (error) {
      throw error instanceof NoOccurrence ? error.inHypothesis(hypothesis) : error;
    }
  const before = goal.conclusion;
  const goals = eliminateClause(goal, equation, principle, settings);
  if (goals.some((left) => sameTerm(left.conclusion, before)))
    userError('Tactic generated a subgoal identical to the original goal.');
  return goals;
}

const provingConditions = (goals: Goals, by: RewriteOptions['by']): Goal[] =>
  forGoals(goals, (goal, index) => (index > 0 && by ? goal.run(by) : goal));

function rewriteWithEquality(
  goal: Goal,
  lemma: TermWithBindings,
  statement: Statement,
  target: RewriteTarget,
  options: RewriteOptions,
): Goal[] {
  const { env, sigma } = goal;
  const { hypothesis } = target;
  const subject = hypothesis === null ? goal.conclusion : goal.hypothesis(hypothesis).type;
  const dependent = options.dependent !== false && occursTerm(sigma, lemma.term, subject, false);
  const principle = principleFor(goal, statement, target, dependent);
  const equation = makeBoundClause(env, sigma, lemma.term, statement.type, lemma.bindings);
  const proceed = () =>
    provingConditions(eliminateEquation(goal, equation, principle, hypothesis, options), options.by);
  if (!options.everyMatch) return proceed();

  const side =
    argsOf(equation.type).at(target.leftToRight ? -2 : -1) ??
    userError('The term provided is not an applied relation.');
  const flags = options.freezeEvars ? freezing(EVERY_MATCH_FLAGS, equation) : EVERY_MATCH_FLAGS;
  const states = unifiersOfSubterms(env, sigma, side, subject, flags);
  if (states.length === 0) throw new NoOccurrence(env, sigma.fork(), side, hypothesis);
  for (const state of states) {
    sigma.restore(state);
    const result = goal.attempt(() => (poseDependentHoles(equation, true), proceed()));
    if (!(result instanceof CoqError)) return result;
  }
  return userError('No applicable tactic.');
}

/** One step of rewriting, in one place. The main goal comes first, and then the side conditions. */
export function rewriteOnce(
  goal: Goal,
  lemma: TermWithBindings,
  target: RewriteTarget,
  options: RewriteOptions = {},
): Goal[] {
  const { env, sigma } = goal;
  const asSetoid = () => provingConditions(setoidRewrite.call(goal, lemma, target), options.by);
  if (!selectsAll(target.occurrences)) return asSetoid();

  const type = whnfBetaIotaZeta(env, sigma, goal.typeOf(lemma.term));
  const { context, body } = viewProdsAndLets(sigma, type);
  const inner = env.pushContext(context);
  const equation = view(sigma, body);
  const relation = equalityLikeHead(env, equation);
  if (relation) return rewriteWithEquality(goal, lemma, { type, equation, env: inner, relation }, target, options);

  const result = goal.attempt(asSetoid);
  if (!(result instanceof CoqError)) return result;
  const hidden = whnfProdsAndLets(inner, sigma, equation);
  const underlying = equalityLikeHead(env, hidden.body);
  if (!underlying) throw result;
  const unfolded = composeProd([...context, ...hidden.context], hidden.body);
  return rewriteWithEquality(
    goal,
    lemma,
    { type: unfolded, equation: hidden.body, env: inner.pushContext(hidden.context), relation: underlying },
    target,
    options,
  );
}

/** The step's goals, or null if it fails in a way that `try` would catch. */
export function orNull(goal: Goal, step: Step): readonly Goal[] | null {
  const result = goal.attempt(() => step(goal));
  if (!(result instanceof CoqError)) return goalList(result);
  const escaping = uncatchable(result);
  if (escaping) throw escaping;
  return null;
}

/** Repeats the step on the main goal while it succeeds, at most `limit` times. Later side conditions come first. */
export function repeatOnMainGoal(start: Goals, step: Step, limit = Infinity): readonly Goal[] {
  let goals = goalList(start);
  for (let count = 0; count < limit; count++) {
    checkInterrupt();
    const main = goals[0]?.current;
    const next = main && orNull(main, step);
    if (!next) break;
    goals = [...next, ...goals.slice(1)];
    if (next.length === 0) break;
  }
  return goals;
}

/** Each place that is named must be rewritten; of those that `*` stands for, at least one. */
export function rewriteInPlaces(
  goal: Goal,
  lemma: TermWithBindings,
  leftToRight: boolean,
  places: Places,
  options: RewriteOptions = {},
): readonly Goal[] {
  const inPlace =
    (hypothesis: Ident | null, occurrences: Occurrences): Step =>
    (main) =>
      rewriteOnce(main, lemma, { leftToRight, hypothesis, occurrences }, options);
  const steps = places.conclusion.kind === 'none' ? [] : [inPlace(null, places.conclusion)];
  let goals: readonly Goal[] = [goal];
  if (places.hypotheses) {
    for (const step of [...steps, ...places.hypotheses.map(({ id, occurrences }) => inPlace(id, occurrences))])
      goals = forFirstGoal(goals, step);
    return goals;
  }
  for (const step of steps) goals = repeatOnMainGoal(goals, step, 1);
  // Only now, since a hole of the lemma mentions every hypothesis until the conclusion has filled it.
  const others = reversed(goal.context.decls).filter(({ id }) => !dependsOnVar(goal.env, goal.sigma, id, lemma.term));
  for (const { id } of others) goals = repeatOnMainGoal(goals, inPlace(id, ALL_OCCURRENCES), 1);
  return goals[0] === goal ? userError('Nothing to rewrite.') : goals;
}

/** `n!`, `n?`, `?` and `!`. */
export type RewriteCount =
  { readonly kind: 'exactly' | 'upTo'; readonly n: number } | { readonly kind: 'star' | 'plus' };

export interface RewriteStep {
  readonly leftToRight: boolean;
  readonly count: RewriteCount;
  readonly clear: ClearFlag;
  readonly lemma: Delayed<TermWithBindings>;
  readonly loc?: Loc;
}

export function rewrite(
  steps: readonly RewriteStep[],
  places: Places,
  { withEvars, by }: { withEvars: boolean; by: Tactic<unknown> | null },
): Tactic {
  const options = { withEvars, by: by && complete(by) };
  return onGoal((start) => {
    let goals: readonly Goal[] = [start];
    for (const { leftToRight, count, clear, lemma, loc } of steps) {
      const once: Step = (goal) =>
        withLoc(loc, () =>
          usingDelayed(goal, withEvars, lemma, (value) => rewriteInPlaces(goal, value, leftToRight, places, options)),
        );
      const required = count.kind === 'exactly' ? count.n : count.kind === 'plus' ? 1 : 0;
      for (let i = 0; i < required; i++) goals = forFirstGoal(goals, once);
      if (count.kind !== 'exactly') goals = repeatOnMainGoal(goals, once, count.kind === 'upTo' ? count.n : Infinity);
      if (clear)
        goals = forGoals(goals, (goal) => clearOnRequest(goal, clear, lemma(goal.env, goal.sigma.fork()).term));
    }
    return goals;
  });
}

/** `rewrite*`: the first match whose side conditions `by` solves. */
export function rewriteStar(
  leftToRight: boolean,
  lemma: Delayed<Term>,
  hypothesis: Ident | null,
  occurrences: Occurrences,
  by: Tactic<unknown> | null,
): Tactic {
  const options = { withEvars: true, freezeEvars: true, by: by && complete(by), everyMatch: by !== null };
  return onGoal((goal) =>
    usingDelayed(goal, false, lemma, (term) =>
      rewriteOnce(goal, withoutBindings(term), { leftToRight, hypothesis, occurrences }, options),
    ),
  );
}

equalityHooks.rewrite.fill((goal, equation, { leftToRight, withEvars, everywhere }) =>
  rewriteInPlaces(goal, withoutBindings(mkVar(equation)), leftToRight, everywhere ? EVERYWHERE : IN_CONCLUSION, {
    withEvars,
  }),
);
