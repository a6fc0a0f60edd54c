/** `replace`, and `dependent rewrite`, which also rewrites with the components of dependent pairs. */
import { reversed } from '../../base/arrays';
import { attempt, CoqError, userError } from '../../base/errors';
import type { Ident } from '../../base/names';
import { isConvertible } from '../../elaborate/conversion';
import { freshGlobal, libTerm } from '../../elaborate/fresh';
import { nameFromType } from '../../elaborate/naming';
import { abstractTerm, view } from '../../elaborate/terms';
import { checkApplication, inferType } from '../../elaborate/typing';
import { refreshUniverses } from '../../elaborate/unify/refresh';
import { tryUnify } from '../../elaborate/unify/unify';
import { applyBeta, normalBetaIota } from '../../elaborate/whnf';
import { betaApply } from '../../kernel/substitution';
import { binderOf, mkApp, mkLambda, mkRel, mkVar, type Term } from '../../kernel/term';
import { forGoals, onGoal, type Goal, type Goals } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { complete, TacticFailure } from '../../proof/tacticals';
import { isLibRef } from '../../state/registered';
import { apply } from '../apply';
import { withoutBindings, type Places } from '../arguments';
import { clear } from '../clear';
import { addHypothesis, assertHypothesis } from '../cut';
import { eliminationSort } from '../eliminate';
import { tryAssumption } from '../exact';
import { AUTO_NAMING, exactly } from '../intro';
import { asEquality, expectEquality, transportLemma } from './equation';
import { orNull, rewriteInPlaces } from './rewrite';

function assumption(goal: Goal): Goals {
  const result = tryAssumption(goal);
  if (result instanceof CoqError) throw result;
  return result;
}

/** The equation `to = from` is the last goal, unless a hypothesis states it one way or the other. */
export function replace(from: Term, to: Term, places: Places, by: Tactic<unknown> | null): Tactic {
  return onGoal((goal) => {
    const { env, sigma } = goal;
    const type = goal.typeOf(to);
    if (tryUnify(env, sigma, type, goal.typeOf(from)))
      throw new TacticFailure(0, 'Terms do not have convertible types');
    const equation = libTerm(env, sigma, 'core.eq.type', refreshUniverses(env, sigma, type, 'leq'), to, from);
    inferType(env, sigma, equation);
    const { main, side, id } = assertHypothesis(goal, AUTO_NAMING, equation);
    const rewritten = main.orUnchanged(() => rewriteInPlaces(main, withoutBindings(mkVar(id)), false, places));
    const goals = forGoals(rewritten, (left) => clear(left, [id]));
    const flipped = () => forGoals(apply(side, libTerm(env, sigma, 'core.eq.sym')), assumption);
    const proved =
      orNull(side, assumption) ?? orNull(side, flipped) ?? (by ? orNull(side, () => side.run(complete(by))) : [side]);
    return [...goals, ...(proved ?? userError('No applicable tactic.'))];
  });
}

/** `replace -> t`: rewrites with the newest hypothesis that has `t` on that side, or with null on either. */
export function replaceTerm(leftToRight: boolean | null, term: Term, places: Places): Tactic {
  return onGoal((goal) => {
    const { env, sigma } = goal;
    for (const { id, type } of reversed(goal.hypotheses)) {
      const equality = asEquality(env, sigma, type);
      if (!equality) continue;
      const direction = (leftToRight === null ? [true, false] : [leftToRight]).find((left) =>
        isConvertible(env, sigma, term, left ? equality.left : equality.right),
      );
      if (direction !== undefined) return rewriteInPlaces(goal, withoutBindings(mkVar(id)), direction, places);
    }
    return userError('No such assumption.');
  });
}

interface Component {
  readonly from: Term;
  readonly to: Term;
  readonly type: Term;
  /** How to get it from the whole, which is `Rel 1`. */
  readonly path: Term;
}

function asPair({ env, sigma }: Goal, term: Term): { readonly key: string; readonly args: readonly Term[] } | null {
  const pair = view(sigma, term);
  if (pair.kind !== 'App' || pair.head.kind !== 'Construct' || pair.args.length !== 4) return null;
  const { ref } = pair.head;
  const key = ['core.sigT', 'core.sig'].find((prefix) => isLibRef(env, `${prefix}.intro`, ref));
  return key ? { key, args: pair.args } : null;
}

/** Takes nested pairs apart for as long as both sides are pairs. */
function componentsOf(goal: Goal, whole: Component): Component[] {
  const [from, to] = [asPair(goal, whole.from), asPair(goal, whole.to)];
  if (!from || !to) return [whole];
  const [domain, family, first, second] = from.args;
  const project = (name: string) => libTerm(goal.env, goal.sigma, `${from.key}.${name}`, domain, family, whole.path);
  return [
    { from: first, to: to.args[2], type: domain, path: project('proj1') },
    ...componentsOf(goal, {
      from: second,
      to: to.args[3],
      type: applyBeta(goal.sigma, family, [first]),
      path: project('proj2'),
    }),
  ];
}

/** It is no error if there is nothing to rewrite. */
export function rewriteDependently(
  goal: Goal,
  leftToRight: boolean,
  proof: Term,
  hypothesis: Ident | null = null,
): Goal {
  const { env, sigma } = goal;
  const equality = expectEquality(env, sigma, goal.typeOf(proof));
  const [from, to] = leftToRight ? [equality.left, equality.right] : [equality.right, equality.left];
  const subject = hypothesis === null ? goal.conclusion : goal.hypothesis(hypothesis).type;
  const components = componentsOf(goal, { from, to, type: equality.type, path: mkRel(1) });
  const binding = (type: Term, body: Term) => mkLambda(binderOf(nameFromType(env, sigma, type)), type, body);
  const template = components.reduceRight(
    (body, part) => binding(part.type, abstractTerm(sigma, part.from, body)),
    subject,
  );
  const predicate = binding(
    equality.type,
    betaApply(
      template,
      components.map((part) => part.path),
    ),
  );
  const result = normalBetaIota(
    env,
    sigma,
    betaApply(
      template,
      components.map((part) => part.to),
    ),
  );
  if (predicate.body.loose === 0) return hypothesis === null && result !== subject ? goal.become(result) : goal;
  if (attempt(() => inferType(env, sigma, predicate)) instanceof CoqError)
    userError('Cannot find a well-typed generalization of the goal that makes the proof progress.');

  const lemma = transportLemma(env, equality, eliminationSort(goal, hypothesis), leftToRight === (hypothesis === null));
  const principle = freshGlobal(env, sigma, lemma ?? userError('Cannot find rewrite principle.'));
  const transport = (source: Term, target: Term, premise: Term) =>
    mkApp(checkApplication(env, sigma, principle, [equality.type, source, predicate]).term, [premise, target, proof]);
  if (hypothesis === null) return goal.become(result, goal.context, (rest) => transport(to, from, rest));
  return addHypothesis(goal, exactly(hypothesis), result, true, () => transport(from, to, mkVar(hypothesis))).main;
}

export const dependentRewrite = (leftToRight: boolean, proof: Term, hypothesis: Ident | null): Tactic =>
  onGoal((goal) => rewriteDependently(goal, leftToRight, proof, hypothesis));

/** The equation becomes the last goal. */
export function cutRewrite(leftToRight: boolean, equation: Term, hypothesis: Ident | null): Tactic {
  return onGoal((goal) => {
    const side = goal.subgoal(equation);
    return [rewriteDependently(goal, leftToRight, side.term, hypothesis), side];
  });
}
