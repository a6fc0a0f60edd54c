/** SSReflect's `rewrite` and `unlock`: equations, unfolding and simplification, at the subterms that a pattern selects. */
import { newline, space, type Doc } from '../../base/doc';
import { CoqError, attempt, userError, withLoc } from '../../base/errors';
import { variableRef } from '../../base/names';
import { GOAL_SOURCE } from '../../elaborate/evar-map';
import { freshGlobal, libTerm, newEvar } from '../../elaborate/fresh';
import { ALL_OCCURRENCES, onlyOccurrences, type Occurrences } from '../../elaborate/reduce/occurrences';
import type { Evaluable } from '../../elaborate/reduce/red-expr';
import { hnf, hnfHeadOnly, tryRed } from '../../elaborate/reduce/simpl';
import { unfold } from '../../elaborate/reduce/unfold';
import { isRelevantType } from '../../elaborate/retyping';
import { equalTerms, expandEvars } from '../../elaborate/terms';
import { checkApplication, inferType } from '../../elaborate/typing';

import { normalBetaIota, normalBetaIotaZeta, whnfBetaIotaZeta } from '../../elaborate/whnf';
import { composeLambda, composeProd, mkArrow } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { asInductiveType, constructorSignature } from '../../kernel/inductive';
import { abstractVar, subst1 } from '../../kernel/substitution';
import {
  HAS_EVAR,
  argsOf,
  binderOf,
  headOf,
  mkApp,
  mkCast,
  mkLambda,
  mkProd,
  mkProp,
  mkRel,
  mkVar,
  type CastTerm,
  type LambdaTerm,
  type Term,
} from '../../kernel/term';
import { sameTermIgnoringUniverses, stripCasts } from '../../kernel/traversal';
import { forGoals, onGoal, type Goal, type Goals } from '../../proof/goal';
import { andThen, idtac, type Tactic } from '../../proof/tactic';
import { repeat, repeatTimes, tryTactic } from '../../proof/tacticals';
import { qualidOf, termNames } from '../../state/nametab';
import { defineFlag } from '../../state/options';
import { findLibRef, isLibRef } from '../../state/registered';
import { recordOfField } from '../../syntax/records';
import { withoutBindings } from '../../tactics/arguments';
import { clear } from '../../tactics/clear';
import { convertConclusion } from '../../tactics/convert';
import { eliminationSort } from '../../tactics/eliminate';
import { asEquality, transportLemma } from '../../tactics/equality/equation';
import { rewriteOnce, type RewriteTarget } from '../../tactics/equality/rewrite';
import { generalizeTo } from '../../tactics/generalize';
import { exactly, introduceAll } from '../../tactics/intro';
import { isUnitOrEquality } from '../../tactics/shapes';
import { variableOfTerm } from '../ltac/terms';
import type { Frame } from '../ltac/values';
import { simplSafely, clearPresent, clearsOf } from './discharge';
import { caseOfTerm } from './eliminate';
import { simplify } from './intros';
import { listInstances, EVERY_POSITION, Matcher, NoMatch, type Miss, type Positions, type Replace } from './matcher';
import { evaluatePattern, evaluateSelection, matcherOf, redexOf, replaceSelected, type Pattern } from './patterns';
import type { Multiplier, RewriteItem, Selection, Simplification, SsrTerm } from './syntax';
import {
  unifyNow,
  showPattern,
  abstractHoles,
  discardingHoles,
  evaluateIndex,
  hiddenName,
  openTerm,
  probe,
  refineWith,
  resolveClassesIn,
  saturate,
  ssrError,
  ssrRef,
} from './terms';
import { traceTactic } from './settings';

const oldGoalOrder = defineFlag('SsrOldRewriteGoalsOrder', false);

export interface RewriteSettings {
  readonly leftToRight: boolean;
  readonly selection: Positions | null;
  readonly pattern: Pattern | null;
  /** For `under`: the new term may keep holes, and passes through this function. */
  readonly under?: (replacement: Term) => Term;
}

/** One equation of a rule, which may be a tuple of several. */
interface Rule {
  readonly proof: Term;
  readonly statement: Term;
  /** Whether `from` is the statement's left side. */
  readonly forwards: boolean;
  readonly from: Term;
  readonly to: Term;
}

/** Whether the statement applies a relation that the setoid library knows as one to rewrite with. */
export function isRewriteRelation(goal: Goal, statement: Term): boolean {
  const { env } = goal;
  const ref =
    findLibRef(env, 'rewrite.prop.RewriteRelation') ??
    termNames.locate(env, qualidOf('Coq.Classes.RelationClasses.RewriteRelation'));
  const args = argsOf(statement);
  if (!ref || ref.kind === 'KernelName' || args.length < 2) return false;
  const relation = mkApp(headOf(statement), args.slice(0, -2));
  const found = probe(goal, () => {
    const wanted = checkApplication(env, goal.sigma, freshGlobal(env, goal.sigma, ref), [
      goal.typeOf(args[args.length - 1]),
      relation,
    ]);
    resolveClassesIn(goal, newEvar(env, goal.sigma, wanted.term), true);
    return true;
  });
  return found !== null;
}

function rulesOf(goal: Goal, proof: Term, stated: Term, forwards: boolean, reduce = false): Rule[] {
  const { env, sigma } = goal;
  const type = expandEvars(sigma, reduce ? hnf(env, sigma, stated) : whnfBetaIotaZeta(env, sigma, stated));
  if (type.kind === 'Prod') {
    const applied = saturate(goal, { term: proof, type }, 1);
    return rulesOf(goal, applied.term, applied.type, forwards);
  }
  const [head, args] = [headOf(type), argsOf(type)];
  const oriented = (left: Term, right: Term, along = forwards): Rule[] => [
    { proof, statement: type, forwards: along, from: forwards ? left : right, to: forwards ? right : left },
  ];
  if (head.kind === 'Ind' && isLibRef(env, 'core.prod.type', head.ref)) {
    const pair = expandEvars(sigma, hnfHeadOnly(env, sigma, proof));
    const component = (i: number) =>
      headOf(pair).kind === 'Construct'
        ? argsOf(pair)[2 + i]
        : libTerm(env, sigma, `core.prod.proj${i + 1}`, ...args, proof);
    // `=^~ rule` pairs the rule with a proof of `True`.
    if (args[0].kind === 'Ind' && isLibRef(env, 'core.True.type', args[0].ref))
      return rulesOf(goal, component(1), args[1], !forwards);
    return [0, 1].flatMap((i) => rulesOf(goal, component(i), args[i], forwards));
  }
  const family = args.length > 0 && isUnitOrEquality(env, sigma, type) && asInductiveType(env, type);
  if (family && family.indices.length > 0) {
    const fixed = constructorSignature(env, family, 0).indices.at(-1) as Term;
    const index = args[args.length - 1];
    const isParameter = env.constructorBody(family.inductive.construct(0)).indices.at(-1)?.kind === 'Rel';
    return isParameter ? oriented(fixed, index) : oriented(index, fixed, args.length === 1 ? forwards : !forwards);
  }
  if (isRewriteRelation(goal, type)) return oriented(args[args.length - 2], args[args.length - 1]);
  if (!reduce) return rulesOf(goal, proof, type, forwards, true);
  return ssrError(goal, (show) => ['not a rewritable relation: ', show(type), space, 'in rule ', show(proof)]);
}

/** Prints the subterms that the rule could rewrite. */
export function listRedexes(goal: Goal, frame: Frame, written: SsrTerm, leftToRight: boolean): Goal {
  const first = goal.sigma.nextId;
  const lemma = openTerm(goal, frame, written);
  const rules = rulesOf(goal, lemma, goal.typeOf(lemma), leftToRight);
  listInstances(
    goal,
    rules.map((rule) => ({ pattern: rule.from, source: rule.proof, payload: rule })),
    first,
  );
  return goal;
}

/** The rule that applies and its instance, with the conclusion abstracted over the selected occurrences of that. */
function findRedex(goal: Goal, lemma: Term, first: number, { leftToRight, selection, pattern }: RewriteSettings) {
  const { env, sigma } = goal;
  const rules = rulesOf(goal, lemma, goal.typeOf(lemma), leftToRight);
  const [side, other] = leftToRight ? ['LHS', 'RHS'] : ['RHS', 'LHS'];
  const progresses = (rule: Rule, redex: Term) => !equalTerms(sigma, redex, rule.to);
  if (pattern && redexOf(pattern)) {
    let redex: Term = mkProp;
    const body = replaceSelected(
      goal,
      pattern,
      selection,
      goal.conclusion,
      (_, instance, depth) => ((redex = instance), mkRel(depth + 1)),
    );
    const rule = rules.find((candidate) => {
      const saved = sigma.snapshot();
      return (unifyNow(goal, candidate.from, redex) && progresses(candidate, redex)) || (sigma.restore(saved), false);
    });
    return {
      body,
      redex,
      rule: rule ?? ssrError(goal, (show) => ['pattern ', show(redex), ` does not match ${side} of `, show(lemma)]),
    };
  }
  const frozen = sigma.fork();
  const describe = (miss: Miss) => () => {
    const source: Doc = [
      `The ${side} of `,
      showPattern(env, frozen, lemma),
      rules.length === 1 ? [newline, '    ', showPattern(env, frozen, rules[0].from), newline] : space,
    ];
    if (miss === 'no-progress') return ['all matches of ', source, `are equal to the ${other}`];
    return [
      source,
      miss === 'no-class' ? 'matches but type classes inference fails' : 'does not match any subterm of the goal',
    ];
  };
  const candidates = rules.map((rule) => ({
    pattern: rule.from,
    source: rule.proof,
    payload: rule,
    mustBeClosed: true,
    accepts: (redex: Term) => progresses(rule, redex),
  }));
  const matcher = new Matcher(goal, candidates, (id) => id >= first, selection ?? EVERY_POSITION, describe);
  const body = replaceSelected(goal, pattern, null, goal.conclusion, (local, region, outer) =>
    matcher.replaceIn(local, region, outer, (_, __, depth) => mkRel(depth + 1)),
  );
  matcher.finish((show, instance) => [`the ${side}`, space, show(instance), space, 'of ', show(lemma)]);
  const { payload, term } = matcher.found ?? userError('The pattern selects no term.');
  return { body, redex: term, rule: payload };
}

/** For other relations than `eq`: Coq's own rewriting does the work, on a variable that stands for the selected occurrences. */
function rewriteByRelation(goal: Goal, rule: Rule, redex: Term, predicate: LambdaTerm, first: number): Goal[] {
  const { env, sigma } = goal;
  const args = argsOf(rule.statement).slice();
  const target: RewriteTarget = { leftToRight: rule.forwards, hypothesis: null, occurrences: ALL_OCCURRENCES };
  if (isUnitOrEquality(env, sigma, rule.statement)) {
    const { closed } = abstractHoles(goal, rule.proof, first);
    return rewriteOnce(convertConclusion(goal, mkApp(predicate, [redex])), withoutBindings(closed), target);
  }
  const [variable, name] = ['pattern_value', 'rewrite_rule'].map((stem) => hiddenName(stem, goal.context));
  args[args.length - (rule.forwards ? 2 : 1)] = mkVar(variable);
  const abstracted = abstractHoles(goal, mkCast(rule.proof, 'default', mkApp(headOf(rule.statement), args)), first);
  const { body: proof, type } = abstracted.body as CastTerm;
  const premise = abstractVar(variable, composeProd(abstracted.context, type));
  const product = mkProd(predicate.binder, predicate.type, mkArrow(premise, predicate.body));
  const prepared = introduceAll(generalizeTo(goal, product, [redex, composeLambda(abstracted.context, proof)]), [
    exactly(variable),
    exactly(name),
  ]).goal;
  return forGoals(rewriteOnce(prepared, withoutBindings(mkVar(name)), target), (left) => clear(left, [variable, name]));
}

/** Rewrites with a term whose holes are numbered from `first`. */
export function rewriteWith(goal: Goal, lemma: Term, first: number, settings: RewriteSettings): Goal[] {
  const { env, sigma } = goal;
  const { body, redex, rule } = findRedex(goal, lemma, first, settings);
  resolveClassesIn(goal, rule.proof);
  const statement = expandEvars(sigma, rule.statement);
  traceTactic(env, () => ['rewriting with', space, showPattern(env, sigma, statement)]);
  const equality = asEquality(env, sigma, statement);
  const type = equality?.type ?? goal.typeOf(redex);
  const predicate = mkLambda(binderOf('_pattern_value_', isRelevantType(env, sigma, type)), type, body);
  const failure = goal.attempt(() => inferType(env, sigma, predicate));
  if (failure instanceof CoqError)
    ssrError(goal, (show) =>
      goal.conclusion.flags & HAS_EVAR
        ? 'Rewriting impacts evars'
        : ['Dependent type error in rewrite of ', show(predicate), newline, 'Type error was: ', failure.doc],
    );

  const transport = equality?.key === 'core.eq' && transportLemma(env, equality, eliminationSort(goal), rule.forwards);
  let goals: Goal[];
  if (transport) {
    const replacement = expandEvars(sigma, rule.to);
    const shown = settings.under?.(replacement) ?? replacement;
    const rest = newEvar(env, sigma, subst1(shown, body), { source: GOAL_SOURCE });
    const principle = checkApplication(env, sigma, freshGlobal(env, sigma, transport), [type, shown, predicate]).term;
    goals = refineWith(goal, mkApp(principle, [rest, redex, rule.proof]), first, !!settings.under);
  } else goals = rewriteByRelation(goal, { ...rule, statement }, redex, predicate, first);
  return oldGoalOrder.get(env) && !settings.under ? goals : [...goals.slice(1), ...goals.slice(0, 1)];
}

function evaluableOf(goal: Goal, term: Term): Evaluable {
  const head = headOf(stripCasts(term));
  if (head.kind === 'Var') return variableRef(head.id);
  if (head.kind === 'Proj') return head.projection.constant;
  return head.kind === 'Const' ? head.ref : ssrError(goal, (show) => ['The term ', show(term), ' is not unfoldable']);
}

const unfoldIn = (goal: Goal, env: Env, defined: Term, term: Term, occurrences: Occurrences = ALL_OCCURRENCES): Term =>
  unfold(env, goal.sigma, [{ subject: evaluableOf(goal, defined), occurrences }], term);

/** A name means the constant itself, even if it was given holes for its implicit arguments. */
function withoutImplicits(written: SsrTerm, term: Term): Term {
  const onlyHoles = term.kind === 'App' && term.head.kind === 'Const' && term.args.every((arg) => arg.kind === 'Evar');
  return onlyHoles && written.mark === 'plain' ? headOf(term) : term;
}

/** Unfolds the head of the term until it is `wanted`, and then that too. */
function unfoldUntil(goal: Goal, env: Env, wanted: Term, original: Term): Term {
  const { sigma } = goal;
  const isWanted = (head: Term) =>
    sameTermIgnoringUniverses(head, wanted) ||
    (head.kind === 'Proj' && wanted.kind === 'Const' && head.projection.constant.canon === wanted.ref.canon);
  for (let term = original; ;) {
    if (!isWanted(headOf(term))) term = whnfBetaIotaZeta(env, sigma, term);
    const head = headOf(term);
    if (isWanted(head)) return mkApp(unfoldIn(goal, env, wanted, head), argsOf(term));
    if (head.kind !== 'Const' && head.kind !== 'Var')
      return ssrError(goal, (show) => [
        'The term ',
        show(original),
        ' contains no ',
        show(wanted),
        ' even after unfolding',
      ]);
    term = mkApp(unfoldIn(goal, env, head, head), argsOf(term));
  }
}

/** Changes the instances of `sought` in the regions of the pattern. With `optional`, there need not be any. */
function changeInstances(
  goal: Goal,
  sought: Term,
  first: number,
  { selection, pattern }: RewriteSettings,
  optional: boolean,
  change: Replace,
): Term {
  const matcher = matcherOf(goal, sought, (id) => id >= first, selection);
  const result = replaceSelected(goal, pattern, null, goal.conclusion, (env, region, depth) => {
    const changed = attempt(() => matcher.replaceIn(env, region, depth, change));
    if (!(changed instanceof CoqError)) return changed;
    if (!(changed instanceof NoMatch)) throw changed;
    return optional
      ? region
      : ssrError(goal, (show) => ['No occurrence of ', show(sought), space, 'in ', show(region)]);
  });
  matcher.finish();
  return result;
}

function unfoldDefinition(goal: Goal, term: Term, first: number, settings: RewriteSettings): Goal {
  const { env, sigma } = goal;
  const { selection, pattern } = settings;
  const everywhere = !selection && !pattern;
  const atRedex: Replace = (local, redex) => {
    if (term.kind !== 'App') return unfoldUntil(goal, local, term, redex);
    if (!unifyNow(goal, redex, term))
      ssrError(goal, (show) => ['The term ', show(redex), space, 'does not unify with ', show(term)]);
    return unfoldIn(goal, local, term, expandEvars(sigma, term));
  };
  const isProjection = term.kind === 'Const' && !!recordOfField(env, term.ref);
  const unfolded =
    pattern && redexOf(pattern)
      ? replaceSelected(goal, pattern, selection, goal.conclusion, atRedex)
      : everywhere && isProjection
        ? unfoldIn(goal, env, term, goal.conclusion)
        : changeInstances(goal, term, first, settings, everywhere, (local, occurrence) =>
            unfoldIn(goal, local, term, term.kind === 'App' ? expandEvars(sigma, term) : occurrence),
          );
  return convertConclusion(goal, (everywhere ? normalBetaIotaZeta : normalBetaIota)(env, sigma, unfolded));
}

function foldDefinition(goal: Goal, term: Term, first: number, settings: RewriteSettings): Goal {
  const { env, sigma } = goal;
  const { selection, pattern } = settings;
  const atRedex: Replace = (_, redex) =>
    !unifyNow(goal, redex, term)
      ? ssrError(goal, (show) => ['fold pattern ', show(term), space, 'does not match redex ', show(redex)])
      : term;
  const head = headOf(term);
  const isIdentity = argsOf(term).length === 1 && head.kind === 'Lambda' && head.body.kind === 'Rel';
  const folded =
    pattern && redexOf(pattern)
      ? replaceSelected(goal, pattern, selection, goal.conclusion, atRedex)
      : changeInstances(
          goal,
          isIdentity ? argsOf(term)[0] : (tryRed(env, sigma, term) ?? term),
          first,
          settings,
          true,
          () => term,
        );
  return convertConclusion(goal, expandEvars(sigma, folded), { check: true });
}

function simplifyAt(goal: Goal, how: Simplification, { selection, pattern }: RewriteSettings): Goals {
  if (typeof how.simpl === 'number' && pattern) userError('Custom simpl tactic does not support patterns');
  if (how.simpl !== true || !pattern) return simplify(goal, how);
  const simplified = replaceSelected(goal, pattern, selection, goal.conclusion, (env, redex) =>
    simplSafely(env, goal.sigma, redex),
  );
  return simplify(convertConclusion(goal, simplified), { ...how, simpl: false });
}

function rewriteOnceBy(goal: Goal, frame: Frame, item: RewriteItem, under: RewriteSettings['under']): Goals {
  const { rule, leftToRight } = item;
  const first = goal.sigma.nextId;
  const pattern = item.pattern && evaluatePattern(goal, frame, item.pattern);
  const settings = { leftToRight, pattern, selection: evaluateSelection(goal, frame, item.selection), under };
  if (rule.kind === 'simplify') return simplifyAt(goal, rule.how, settings);
  const term = openTerm(goal, frame, rule.term);
  if (rule.kind === 'equation') return rewriteWith(goal, term, first, settings);
  return leftToRight
    ? unfoldDefinition(goal, withoutImplicits(rule.term, term), first, settings)
    : foldDefinition(goal, term, first, settings);
}

/** Repeats a step on all the goals that it leaves. */
export function multiply(multiplier: Multiplier | null, count: number | null, step: Tactic<unknown>): Tactic<unknown> {
  if (!multiplier) return step;
  if (count === null) return multiplier.required ? andThen(step, repeat(step)) : repeat(step);
  const atMost = (left: number): Tactic<unknown> =>
    left === 0 ? idtac : tryTactic(andThen(step, (state) => atMost(left - 1)(state)));
  return multiplier.required ? repeatTimes(count, step) : atMost(count);
}

export function rewriteItem(goal: Goal, frame: Frame, item: RewriteItem, under?: RewriteSettings['under']): Goals {
  const { multiplier, rule } = item;
  const written = rule.kind === 'simplify' ? null : rule.term;
  const named =
    item.clears && written && variableOfTerm(written.code) ? probe(goal, () => openTerm(goal, frame, written)) : null;
  const clears = clearsOf(goal, frame, item, written, named ?? mkProp);
  const step = (current: Goal) =>
    withLoc(item.loc, () => discardingHoles(current, () => rewriteOnceBy(current, frame, item, under)));
  const count = multiplier?.count == null ? null : evaluateIndex(goal, frame, multiplier.count);
  if (multiplier?.count === 0) userError('Index not positive', item.loc);
  const goals = multiplier ? goal.run(multiply(multiplier, count, onGoal(step))) : step(goal);
  return forGoals(goals, (left) => clearPresent(left, clears));
}

/** Each item applies to all the goals that the earlier ones leave. */
export const ssrRewrite = (start: Goal, frame: Frame, items: readonly RewriteItem[]): Goals =>
  items.reduce<Goals>((goals, item) => forGoals(goals, (goal) => rewriteItem(goal, frame, item)), start);

/** Unfolds the given definitions and `locked`, and then opens the lock by case analysis of its key. */
export function unlock(
  start: Goal,
  frame: Frame,
  items: readonly { readonly selection: Selection | null; readonly term: SsrTerm }[],
): Goals {
  const { env, sigma } = start;
  const open = (goal: Goal, term: Term, first: number, selection: Positions | null) => {
    const settings = { leftToRight: true, selection, pattern: null };
    const unfolded = changeInstances(goal, term, first, settings, true, (local, occurrence) =>
      unfoldIn(goal, local, term, occurrence, onlyOccurrences([1])),
    );
    return convertConclusion(goal, (selection ? normalBetaIota : normalBetaIotaZeta)(env, sigma, unfolded));
  };
  const unfolded = items.reduce((goal, { selection, term }) => {
    const first = sigma.nextId;
    return open(
      goal,
      withoutImplicits(term, openTerm(goal, frame, term)),
      first,
      evaluateSelection(goal, frame, selection),
    );
  }, start);
  return caseOfTerm(open(unfolded, ssrRef(start, 'locked'), sigma.nextId, null), ssrRef(start, 'master_key')).goals;
}
