/** `move`, `case`, `elim` and `apply`: each acts on the first item of its discharge, or else on the first assumption. */
import { userError, withLoc } from '../../base/errors';
import { hnf } from '../../elaborate/reduce/simpl';
import { abstractTerm } from '../../elaborate/terms';
import { mkArrow } from '../../kernel/context';
import { mkProp, mkRel, type Term, type VarTerm } from '../../kernel/term';
import { forGoals, forLastGoal, type Goal, type Goals } from '../../proof/goal';
import { globVar } from '../../syntax/glob';
import { reduceWith } from '../../tactics/convert';
import { equationOf, reflexivityOf } from '../../tactics/shapes';
import { evaluateIdent } from '../ltac/coerce';
import type { Frame } from '../ltac/values';
import {
  selectWithoutHoles,
  clearPresent,
  clearsOf,
  closeSelected,
  discharge,
  introduceTop,
  selectItem,
  withTop,
} from './discharge';
import { eliminate, inject, introduceEquation, isEquation, type Eliminated } from './eliminate';
import { IntroMachine, branchesOf, runIntros, type Item } from './intros';
import { evaluateSelection } from './patterns';
import {
  plainPattern,
  type Defective,
  type Discharge,
  type DischargeItem,
  type Intro,
  type SsrPattern,
  type SsrTerm,
} from './syntax';
import {
  evaluationIn,
  generalizeChecked,
  globOfTerm,
  hiddenName,
  hypothesisNames,
  nameOfTerm,
  openGlob,
  openTerm,
  productOver,
} from './terms';
import { applyGlob, applyView, applyViewBackwards, globOfView } from './views';

/** Makes the conclusion a product if head reduction can. */
export function exposeProduct(goal: Goal): Goal {
  const { kind } = goal.conclusion;
  return kind === 'Prod' || kind === 'LetIn' ? goal : reduceWith(goal, hnf);
}

/** Discharges all items but the first, and gives that one. Without items, the first assumption stands in. */
function firstItem(goal: Goal, frame: Frame, { items, clears }: Discharge): { goal: Goal; item: DischargeItem } {
  if (items.length > 0) return { goal: discharge(goal, frame, items.slice(1), clears), item: items[0] };
  const top = introduceTop(goal, (name, { context }) =>
    name.startsWith('_discharged_') ? name : hiddenName('top_assumption', context),
  );
  return {
    goal: top.goal,
    item: {
      clears,
      selection: null,
      pattern: plainPattern({ node: 'term', mark: 'plain', code: { glob: globVar(top.id) } }),
    },
  };
}

const throughViews = (goal: Goal, frame: Frame, views: readonly SsrTerm[], subject: Term): Term =>
  views.reduce(
    (term, view) => withLoc(view.loc, () => applyView(goal, frame, globOfView(goal, frame, view), term)),
    subject,
  );

/** Puts an item after the first one that introduces something, or with `atCase` only after a leading `[...]`. */
function insertEquation(intros: readonly Intro[], equation: Item, atCase: boolean): Item[] {
  const found = intros.findIndex(({ kind }) => kind !== 'simplify' && kind !== 'clear');
  const at = found < 0 ? intros.length : found;
  const kind = intros[at]?.kind;
  const after = atCase ? kind === 'case' || kind === 'block' : kind !== undefined && kind !== 'all';
  if (after) return [...intros.slice(0, at + 1), equation, ...intros.slice(at + 1)];
  return [...intros.slice(0, at), ...(atCase ? [] : [{ kind: 'anonymous' } as const]), equation, ...intros.slice(at)];
}

export function ssrMove(start: Goal, frame: Frame, { views, equation, discharge: given, intros }: Defective): Goals {
  const cleared: Intro[] =
    given.clears.length > 0 ? [{ kind: 'clear', hypotheses: given.clears }, { kind: 'nothing' }] : [];
  if (given.dependents.length > 0) userError("dependents switch `/' in move tactic");
  if (views.length > 0 && equation) userError('incompatible view and equation in move tactic');
  if (views.length > 0 && given.items.length === 0)
    return runIntros(start, frame, [{ kind: 'view', views }, ...cleared, ...intros]);
  if (views.length > 0) {
    const goal = discharge(start, frame, given.items.slice(1));
    const selected = selectWithoutHoles(goal, frame, given.items[0]);
    const term = closeSelected(goal, { term: throughViews(goal, frame, views, selected.term), first: selected.first });
    const product = productOver(goal, term, abstractTerm(goal.sigma, term, goal.conclusion), nameOfTerm(selected.term));
    return runIntros(clearPresent(generalizeChecked(goal, product, [term]), selected.clears), frame, [
      ...cleared,
      ...intros,
    ]);
  }
  if (equation) {
    if (intros.length === 0) userError('no proper intro pattern for equation in move tactic');
    const { goal, item } = firstItem(start, frame, given);
    const { term, body } = selectWithoutHoles(goal, frame, item);
    const type = goal.typeOf(term);
    const product = productOver(goal, term, mkArrow(equationOf(goal, type, term, mkRel(1)), body));
    const generalized = generalizeChecked(goal, product, [term, reflexivityOf(goal, type, term)]);
    return runIntros(generalized, frame, insertEquation(intros, equation, false));
  }
  return runIntros(
    discharge(given.items.length > 0 ? start : exposeProduct(start), frame, given.items, given.clears),
    frame,
    intros,
  );
}

/** `case` and `elim` make an equation only if it is given a name. */
const equationName = ({ equation }: Defective) => (equation?.kind === 'name' ? equation.id : null);

function finishElimination(frame: Frame, result: Eliminated, given: Defective): Goal[] {
  const [id, { intros }] = [equationName(given), given];
  const step = (goal: Goal) => introduceEquation(goal, evaluateIdent(id!, evaluationIn(goal, frame)), result);
  const items = id === null ? intros : insertEquation(intros, { kind: 'step', step }, true);
  return new IntroMachine(frame).finish(branchesOf(result.goals, result.seeds), items, true);
}

export function ssrCase(start: Goal, frame: Frame, given: Defective): Goals {
  const { views, equation } = given;
  const { goal, item } = firstItem(start, frame, given.discharge);
  const { term, first, clears, selection } = selectItem(goal, frame, item);
  const subject = throughViews(goal, frame, views, term);
  const { dependents } = given.discharge;
  if (!equation && dependents.length === 0 && !selection && isEquation(goal, subject)) {
    const goals = forGoals(inject(goal, closeSelected(goal, { term: subject, first }, false)), (left) =>
      clearPresent(left, clears),
    );
    return runIntros(goals, frame, given.intros, true);
  }
  // `case/v E: x` is `case E: x / (v x)`.
  const viewsIndex = views.length > 0 && equation !== null && dependents.length === 0;
  const parts = viewsIndex ? { dependents: [item], clears: [], selection: null } : { dependents, clears, selection };
  const result = eliminate(goal, frame, {
    ...parts,
    subject,
    pattern: null,
    eliminator: null,
    isCase: true,
    withEquation: equationName(given) !== null,
    first,
  });
  return finishElimination(frame, result, given);
}

function isWildcard({ subject, context }: SsrPattern): boolean {
  return !context && !!subject && ('expr' in subject.code ? subject.code.expr : subject.code.glob).kind === 'Hole';
}

export function ssrElim(start: Goal, frame: Frame, given: Defective): Goals {
  if (given.views.length > 1) userError('elim: only one elimination lemma can be provided');
  const { goal, item } = firstItem(start, frame, given.discharge);
  const first = goal.sigma.nextId;
  const eliminator = given.views.length > 0 ? openTerm(goal, frame, given.views[0]) : null;
  const selected = isWildcard(item.pattern) ? null : selectItem(goal, frame, item);
  const result = eliminate(goal, frame, {
    subject: selected && selected.term,
    pattern: selected?.matched && selected.term.kind !== 'Var' ? item.pattern : null,
    selection: evaluateSelection(goal, frame, item.selection),
    clears: selected?.clears ?? hypothesisNames(goal, frame, item.clears ?? []),
    dependents: given.discharge.dependents,
    eliminator,
    isCase: false,
    withEquation: equationName(given) !== null,
    first,
  });
  return finishElimination(frame, result, given);
}

/** `apply: lemma args`, `apply/view` and `apply`, without the intros. */
export function ssrApply(start: Goal, frame: Frame, { views, discharge: { items, clears } }: Defective): Goal[] {
  const doomed = hypothesisNames(start, frame, clears);
  if (views.length > 0) {
    const goals = views.reduce<Goal[]>(
      (earlier, view, i) => {
        const kind = i === 1 && views.length === 2 ? 'equivalence' : 'backward';
        return forLastGoal(earlier, (goal) => applyViewBackwards(goal, frame, globOfView(goal, frame, view), kind));
      },
      [discharge(start, frame, items)],
    );
    return forGoals(goals, (goal) => clearPresent(goal, doomed));
  }
  if (items.length === 0)
    return forGoals(
      withTop(start, (goal, top) => applyGlob(goal, frame, globVar((top as VarTerm).id))),
      (goal) => clearPresent(goal, doomed),
    );

  const globs = items.map((item) => {
    const written = item.pattern.subject ?? userError('A pattern cannot be applied.');
    const glob = globOfTerm(start, frame, written);
    const named =
      glob.kind === 'Var' && written.mark === 'plain' && frame.get(glob.id)?.kind !== 'untyped'
        ? openGlob(start, frame, glob)
        : mkProp;
    doomed.push(...clearsOf(start, frame, item, written, named));
    return glob;
  });
  return forGoals(applyGlob(start, frame, globs[0], globs.slice(1)), (goal) => clearPresent(goal, doomed));
}
