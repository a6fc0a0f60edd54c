/** `reflexivity`, `symmetry` and `transitivity`. */
import { reversed } from '../base/arrays';
import { CoqError, userError } from '../base/errors';
import type { Ident } from '../base/names';
import { freshGlobal } from '../elaborate/fresh';
import { whnf } from '../elaborate/whnf';
import { composeProd, decomposeProdLets } from '../kernel/context';
import { argsOf, headOf, mkApp, mkVar, type Term } from '../kernel/term';
import { forGoals, type Goal, type Goals } from '../proof/goal';
import { findLibRef } from '../state/registered';
import { apply } from './apply';
import { NO_BINDINGS, withoutBindings, type Bindings, type Places } from './arguments';
import { nthConstructor } from './constructor';
import { convertConclusion } from './convert';
import { cutGoal } from './cut';
import { caseAnalysis } from './eliminate';
import { exact } from './exact';
import { setoidHooks } from './hooks';
import { listPlaces } from './hypotheses';
import { AUTO_NAMING, introReplacing, introduce, introduceAll, intros } from './intro';
import { asEquation, isUnitOrEquality, type Equation } from './shapes';

/** Tries `onEquality` on the conclusion as it stands, then the declared relations, then `onEquality` after reduction. */
function onRelation(
  goal: Goal,
  onEquality: (goal: Goal, conclusion: Term) => Goals | null,
  onSetoid: () => Goals,
): Goals {
  const direct = onEquality(goal, goal.conclusion);
  if (direct) return direct;
  const declared = goal.attempt(onSetoid);
  if (!(declared instanceof CoqError)) return declared;
  const reduced = onEquality(goal, whnf(goal.env, goal.sigma, goal.conclusion));
  if (reduced) return reduced;
  throw declared;
}

export function reflexivity(start: Goal): Goals {
  const goal = intros(start);
  const byConstructor = (_: Goal, type: Term) =>
    isUnitOrEquality(goal.env, goal.sigma, type) ? nthConstructor(goal, 1) : null;
  return onRelation(goal, byConstructor, () => setoidHooks.reflexivity.call(goal));
}

/** The registered lemma of that name for the equation, if there is one. */
function equalityLemma({ env, sigma }: Goal, { registered }: Equation, name: string): Term | null {
  const ref = registered && findLibRef(env, `${registered}.${name}`);
  return ref ? freshGlobal(env, sigma, ref) : null;
}

/** Introduces an equation and eliminates it. */
function useEquation(goal: Goal): Goal[] {
  const introduced = introduce(goal);
  return caseAnalysis(introduced.goal, withoutBindings(mkVar(introduced.id)));
}

function symmetryOfEquality(goal: Goal, type: Term): Goals | null {
  const equation = asEquation(goal.env, goal.sigma, type);
  if (!equation) return null;
  const lemma = equalityLemma(goal, equation, 'sym');
  if (lemma) return apply(convertConclusion(goal, type), lemma);
  const [main, side] = cutGoal(goal, equation.relate(equation.right, equation.left, true));
  return [...forGoals(useEquation(main), (left) => nthConstructor(left, 1)), side];
}

export function symmetry(start: Goal): Goals {
  const goal = intros(start);
  return onRelation(goal, symmetryOfEquality, () => setoidHooks.symmetry.call(goal));
}

/** Reverses the last two arguments of the relation in which a hypothesis ends. */
export function symmetryInHypothesis(goal: Goal, id: Ident): Goal {
  const { env, sigma } = goal;
  const { context, body } = decomposeProdLets(goal.hypothesis(id).type);
  const equation = asEquation(env, sigma, body);
  const args = argsOf(body);
  if (args.length < 2) userError('Cannot find a relation to rewrite.');
  const flipped = equation
    ? equation.relate(equation.right, equation.left, true)
    : mkApp(headOf(body), [...args.slice(0, -2), ...reversed(args.slice(-2))]);
  const [main, side] = cutGoal(goal, composeProd(context, flipped));
  const { goal: inner, ids } = introduceAll(
    side,
    context.map(() => AUTO_NAMING),
  );
  const proof = mkApp(mkVar(id), ids.filter((_, i) => !context[i].value).map(mkVar));
  forGoals(symmetry(inner), (left) => apply(left, proof));
  return introReplacing(main, id);
}

export function symmetryIn(start: Goal, places: Places): Goal[] {
  return listPlaces(start, places).reduce<Goal[]>(
    (goals, { id }) => forGoals(goals, (goal) => (id === null ? symmetry(goal) : symmetryInHypothesis(goal, id))),
    [start],
  );
}

function transitivityOfEquality(goal: Goal, type: Term, middle: Term | null): Goals | null {
  const equation = asEquation(goal.env, goal.sigma, type);
  if (!equation) return null;
  const lemma = equalityLemma(goal, equation, 'trans');
  if (lemma) {
    const bindings: Bindings = middle ? { kind: 'implicit', terms: [middle] } : NO_BINDINGS;
    return apply(convertConclusion(goal, type), lemma, bindings, { withEvars: !middle });
  }
  if (!middle) return userError('etransitivity not supported for this relation.');
  const [rest, second] = cutGoal(goal, equation.relate(middle, equation.right, false));
  const [main, first] = cutGoal(rest, equation.relate(equation.left, middle, false));
  const { goal: both, ids } = introduceAll(main, [AUTO_NAMING, AUTO_NAMING]);
  forGoals(caseAnalysis(both, withoutBindings(mkVar(ids[1]))), (left) => exact(left, mkVar(ids[0])));
  return [first, second];
}

/** With a null `middle`, `etransitivity`. */
export function transitivity(start: Goal, middle: Term | null): Goals {
  const goal = intros(start);
  return onRelation(
    goal,
    (_, type) => transitivityOfEquality(goal, type, middle),
    () => setoidHooks.transitivity.call(goal, middle),
  );
}
