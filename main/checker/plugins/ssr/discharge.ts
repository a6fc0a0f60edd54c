/** Moves terms and hypotheses to the front of the conclusion: the `:` and `in` tacticals, and what `move=>` does to bring one back. */
import { reversed } from '../../base/arrays';
import { userError, withLoc } from '../../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { simpl, tryRed } from '../../elaborate/reduce/simpl';
import { expandEvars } from '../../elaborate/terms';
import { ALL_BUT_ZETA, normalBetaIota, whnfBeta, whnfWith } from '../../elaborate/whnf';
import { composeNamedLambda, decomposeProdLets, namedDecl, type NamedDecl } from '../../kernel/context';
import { abstractVar, subst1 } from '../../kernel/substitution';
import {
  HAS_EVAR,
  mkProd,
  type LetInTerm,
  argsOf,
  binderOf,
  headOf,
  mkApp,
  mkLetIn,
  mkVar,
  type ProdTerm,
  type Term,
} from '../../kernel/term';
import { forGoals, type Goal, type Goals, type Step } from '../../proof/goal';
import { clear } from '../../tactics/clear';
import { convertConclusion, unfoldBody } from '../../tactics/convert';
import { exactly, introduceAll } from '../../tactics/intro';
import { pose } from '../../tactics/local-definition';
import { evaluateHypothesis, evaluateIdent } from '../ltac/coerce';
import type { Frame } from '../ltac/values';
import type { Positions } from './matcher';
import { abstractSelected, evaluatePattern, evaluateSelection, type Abstraction } from './patterns';
import type { DischargeItem, Generalized, Hypothesis, InClause, SsrTerm, Switch } from './syntax';
import {
  showPattern,
  abstractHoles,
  clearableName,
  evaluationIn,
  generalizeChecked,
  hiddenName,
  hypothesisNames,
  ownHoles,
  productOver,
  resolveClassesIn,
  ssrError,
} from './terms';
import { type Env } from '../../kernel/env';
import { type EvarMap } from '../../elaborate/evar-map';
import { space } from '../../base/doc';
import { traceTactic } from './settings';

/** Introduces the first assumption, exposing it by reduction if need be. */
export function introduceTop(
  start: Goal,
  choose: (name: Name, goal: Goal) => Ident,
): { goal: Goal; id: Ident; name: Name } {
  const { env, sigma } = start;
  let top = start.conclusion;
  const exposed = top.kind === 'Prod' || top.kind === 'LetIn';
  while (top.kind !== 'Prod' && top.kind !== 'LetIn') {
    const reduced = expandEvars(sigma, whnfWith(env, sigma, ALL_BUT_ZETA, top));
    const head = headOf(reduced);
    if (reduced.kind === 'Prod' || reduced.kind === 'LetIn') top = reduced;
    else if (head.kind === 'LetIn') top = mkApp(subst1(head.value, head.body), argsOf(reduced));
    else return ssrError(start, (show) => ['No assumption in ', show(reduced)]);
  }
  const { binder } = top;
  const id = choose(binder.name, start);
  if (start.context.has(id)) userError(`${id} already used`);
  const decl = namedDecl(id, whnfBetaOnly(start, top.type), top.kind === 'LetIn' ? top.value : null, binder.relevant);
  const rest = subst1(mkVar(id), top.body);
  const context = start.context.push(decl);
  const conclusion = exposed ? rest : normalBetaIota(env.withNamed(context), sigma, rest);
  return {
    goal: start.become(conclusion, context, (proof) => composeNamedLambda([decl], proof)),
    id,
    name: binder.name,
  };
}

const whnfBetaOnly = ({ env, sigma }: Goal, type: Term): Term =>
  type.kind === 'App' && type.head.kind === 'Lambda' ? whnfBeta(env, sigma, type) : type;

const DISCHARGED = /^_discharged_.*_$/;

/** The name is made from `stem`, or else from the binder's. */
export const introduceHidden = (goal: Goal, stem?: string) =>
  introduceTop(goal, (name, { context }) =>
    DISCHARGED.test(name) && !context.has(name)
      ? name
      : hiddenName(stem ?? (name === ANONYMOUS ? 'Hyp' : name), context),
  );

export const introduceNamed = (goal: Goal, id: Ident): Goal => introduceTop(goal, () => id).goal;

/** Runs a step on the first assumption, as a hypothesis that is cleared afterwards. */
export function withTop(start: Goal, step: (goal: Goal, top: Term) => Goals): Goal[] {
  const { goal, id } = introduceTop(start, (_, { context }) => hiddenName('top_assumption', context));
  return forGoals(step(goal, mkVar(id)), (left) => clearPresent(left, [id]));
}

export const clearPresent = (goal: Goal, ids: readonly Ident[]): Goal =>
  clear(
    goal,
    [...new Set(ids)].filter((id) => goal.context.has(id)),
  );

/** An item of a discharge, found in the conclusion. */
export interface Selected extends Abstraction {
  readonly clears: readonly Ident[];
  readonly selection: Positions | null;
  /** The number of the first hole of `term`. */
  readonly first: number;
}

/** The hypotheses that an item clears: those in its braces, and itself if it is a bare name. */
export function clearsOf(goal: Goal, frame: Frame, { clears }: Switch, written: SsrTerm | null, term: Term): Ident[] {
  if (!clears) return [];
  return [
    ...hypothesisNames(goal, frame, clears),
    ...(written && written.mark !== 'parens' ? clearableName(goal, term) : []),
  ];
}

export function selectItem(goal: Goal, frame: Frame, item: DischargeItem): Selected {
  const pattern = evaluatePattern(goal, frame, item.pattern);
  const selection = evaluateSelection(goal, frame, item.selection);
  const found = abstractSelected(goal, pattern, selection, goal.conclusion);
  if (!found.matched && selection && ownHoles(goal, found.term, pattern.first).length > 0)
    userError("generalized term didn't match");
  const clears = clearsOf(goal, frame, item, pattern.context ? null : item.pattern.subject, found.term);
  return { ...found, clears, selection, first: pattern.first };
}

/** Only `case` and `elim` take an item that keeps holes. */
export function selectWithoutHoles(goal: Goal, frame: Frame, item: DischargeItem): Selected {
  const selected = selectItem(goal, frame, item);
  return selected.term.flags & HAS_EVAR ? userError("generalized term didn't match") : selected;
}

/** The term with the holes that no occurrence has filled turned into binders. */
export function closeSelected(goal: Goal, { term, first }: Pick<Selected, 'term' | 'first'>, minimal = true): Term {
  resolveClassesIn(goal, term);
  return abstractHoles(goal, term, first, minimal).closed;
}

function dischargeItem(goal: Goal, frame: Frame, item: DischargeItem): Goal {
  const selected = selectWithoutHoles(goal, frame, item);
  const { term } = selected;
  traceTactic(goal.env, () => ['generalising', space, showPattern(goal.env, goal.sigma, term)]);
  if (item.pattern.subject?.mark !== 'at' || term.kind !== 'Var')
    return clearPresent(generalizeChecked(goal, productOver(goal, term, selected.body), [term]), selected.clears);
  const { type, value, relevant } = goal.hypothesis(term.id);
  const bound = mkLetIn(
    binderOf(term.id, relevant),
    value ?? userError('@ can be used with let-ins only'),
    type,
    selected.body,
  );
  return clearPresent(convertConclusion(goal, bound, { check: true }), selected.clears);
}

/** `: a b {x}`: clears, and then pushes the items from the last to the first. */
export function discharge(
  goal: Goal,
  frame: Frame,
  items: readonly DischargeItem[],
  clears: readonly Hypothesis[] = [],
): Goal {
  const cleared = clear(goal, hypothesisNames(goal, frame, clears));
  return items.reduceRight(
    (current, item) => withLoc(item.pattern.subject?.loc, () => dischargeItem(current, frame, item)),
    cleared,
  );
}

export interface Generalization {
  readonly type: Term;
  readonly args: readonly Term[];
  /** The names of the items, in order. */
  readonly names: readonly Ident[];
  /** What to clear once they are bound. */
  readonly clears: readonly Ident[];
}

/** Binds the items of `in` or `wlog` around a type, under the names that `rename` gives. */
export function bindItems(
  goal: Goal,
  frame: Frame,
  items: readonly Generalized[],
  inner: Term,
  keepBodies: boolean,
  rename: (id: Ident) => Ident,
): Generalization {
  const { env, sigma } = goal;
  const at = evaluationIn(goal, frame);
  const [args, names, clears]: [Term[], Ident[], Ident[]] = [[], [], []];
  let type = inner;
  for (const item of reversed(items)) {
    clears.push(...hypothesisNames(goal, frame, item.clears));
    if (!item.name) continue;
    const id = item.pattern ? evaluateIdent(item.name.value, at) : evaluateHypothesis(item.name, at);
    if (names.includes(id)) userError(`Duplicate generalization ${id}`, item.name.loc);
    names.unshift(id);
    let term: Term = mkVar(id);
    let value: Term | null = null;
    let body: Term;
    if (item.pattern) {
      const pattern = evaluatePattern(goal, frame, item.pattern);
      ({ term, body } = abstractSelected(goal, pattern, null, type));
      if (ownHoles(goal, term, pattern.first).length > 0)
        userError('Failed to match the pattern: it has holes.', item.name.loc);
      if (item.mark === 'at') value = tryRed(env, sigma, term) ?? term;
    } else {
      body = abstractVar(id, type);
      if (item.mark === 'at' || (item.mark === 'plain' && keepBodies)) value = goal.hypothesis(id).value;
      clears.push(id);
    }
    const product = productOver(goal, term, body, rename(id)) as ProdTerm;
    type = value ? mkLetIn(product.binder, value, product.type, body) : product;
    if (!value) args.unshift(term);
  }
  return { type, args, names, clears };
}

const dischargedName = (id: Ident): Ident => `_discharged_${id}_`;

/** The number of leading binders up to the last local definition that `in` has discharged. */
function dischargedDepth(term: Term): number {
  if (term.kind !== 'Prod' && term.kind !== 'LetIn') return 0;
  const depth = dischargedDepth(term.body);
  return depth > 0 || (term.kind === 'LetIn' && DISCHARGED.test(term.binder.name)) ? depth + 1 : 0;
}

/** `simpl`, but the local definitions that `in` has discharged stay, so that it can put them back. */
export function simplSafely(env: Env, sigma: EvarMap, term: Term): Term {
  if (dischargedDepth(term) === 0) return simpl(env, sigma, term);
  const { binder, type, body } = term as ProdTerm | LetInTerm;
  const domain = simpl(env, sigma, type);
  const rest = simplSafely(env.pushAssumption(binder, domain), sigma, body);
  return term.kind === 'LetIn'
    ? mkLetIn(binder, simpl(env, sigma, term.value), domain, rest)
    : mkProd(binder, domain, rest);
}

/** Gives the discharged hypotheses their names back, in a goal that the tactic has left. */
function restore(start: Goal, names: readonly Ident[], hidden: NamedDecl | null): Goal {
  const marked = names.map(dischargedName);
  const { context, body } = decomposeProdLets(start.conclusion);
  const stillHidden = hidden !== null && body.kind === 'Var' && body.id === hidden.id;
  const intact =
    marked.every((id, i) => context[i]?.binder.name === id) &&
    (!hidden || (stillHidden && context.length === marked.length));
  if (
    !intact &&
    (stillHidden || marked.some((id) => start.context.has(id) || context.some(({ binder }) => binder.name === id)))
  )
    userError('tampering with discharged assumptions of "in" tactical');
  const goal = intact
    ? introduceAll(
        start,
        names.map((id) => exactly(id)),
      ).goal
    : start;
  return hidden ? clear(unfoldBody(goal, hidden.id), [hidden.id]) : goal;
}

/** Runs the step with the hypotheses of the clause in the conclusion, which is itself hidden unless the clause ends in `*`. */
export function inHypotheses(start: Goal, frame: Frame, clause: InClause | null, step: Step): Goals {
  if (!clause) return step(start);
  let goal = start;
  let hidden: NamedDecl | null = null;
  if (!clause.conclusion) {
    hidden = namedDecl(hiddenName('the_hidden_goal', goal.context), goal.typeOf(goal.conclusion), goal.conclusion);
    const id = hidden.id;
    goal = convertConclusion(pose(goal, id, goal.conclusion), mkVar(id));
  }
  const { type, args, names, clears } = bindItems(goal, frame, clause.items, goal.conclusion, true, dischargedName);
  const prepared = clearPresent(generalizeChecked(goal, type, args), clears);
  return forGoals(step(prepared), (left) => restore(left, names, hidden));
}
