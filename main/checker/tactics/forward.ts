/** Forward reasoning: `assert`, `enough`, `pose proof`, `specialize` and `apply ... in`. */
import { findLastIndex } from '../base/arrays';
import { anomaly, userError } from '../base/errors';
import type { Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { AVOID_NOTHING } from '../elaborate/naming';
import { viewApp, viewLambdasAndLets, viewUncast, type Judgment } from '../elaborate/terms';
import { whnf } from '../elaborate/whnf';
import { assumption, composeLambda, composeProd, type Decl } from '../kernel/context';
import { lift, subst1 } from '../kernel/substitution';
import { ANONYMOUS_BINDER, HAS_META, mkApp, mkRel, type Term } from '../kernel/term';
import { mapWithDepth } from '../kernel/traversal';
import { type Step, forFirstGoal, forGoals, goalList, type Goal, type Goals } from '../proof/goal';
import type { Tactic } from '../proof/tactic';
import { complete } from '../proof/tacticals';
import { applyInHypothesis, type ApplyOptions } from './apply';
import { ANONYMOUS_PATTERN, isNamingPattern, type IntroPattern, type Lemma, type TermWithBindings } from './arguments';
import { tryClear } from './clear';
import { addHypothesis, assertHypothesis, cutGoal } from './cut';
import { aboveNewerNeighbour } from './hypotheses';
import { chooseName, exactly, namingOf, type Naming } from './intro';
import { destructAs, namingFor } from './intro-patterns';
import { checkBindingTypes, makeBoundClause } from './unify/clause';
import { DEFAULT_FLAGS } from './unify/flags';
import { releaseHoles } from './unify/holes';

function solveBy(goal: Goal, tactic: Tactic<unknown> | null): Goals {
  const current = goal.current;
  return !current ? [] : tactic ? current.run(complete(tactic)) : current;
}

function stateAs(goal: Goal, statement: Term, pattern: IntroPattern | null): { side: Goal; mains: Goal[] } {
  const naming = namingFor(pattern ?? ANONYMOUS_PATTERN, AVOID_NOTHING);
  const { side, main, id } = assertHypothesis(goal, naming, statement);
  return { side, mains: pattern ? destructAs(main, id, pattern) : [main] };
}

/** `assert (statement) as pattern by tactic`. The statement comes first. */
export function assert(
  goal: Goal,
  statement: Term,
  pattern: IntroPattern | null,
  by: Tactic<unknown> | null = null,
): Goal[] {
  const { side, mains } = stateAs(goal, statement, pattern);
  return [...goalList(solveBy(side, by)), ...mains];
}

/** `enough`: the statement comes last, and `by` proves the old conclusion. */
export function enough(
  goal: Goal,
  statement: Term,
  pattern: IntroPattern | null,
  by: Tactic<unknown> | null = null,
): Goal[] {
  const { side, mains } = stateAs(goal, statement, pattern);
  return [...forGoals(mains, (main) => solveBy(main, by)), side];
}

/** The hypothesis that a term applies, if any. */
function appliedHypothesis(sigma: EvarMap, term: Term): Ident | null {
  const { head } = viewApp(sigma, viewLambdasAndLets(sigma, term).body);
  return head.kind === 'Var' ? head.id : null;
}

/** Adds the term as a hypothesis, which replaces `replaceable` if it gets that name. */
function addProof(
  goal: Goal,
  term: Term,
  type: Term,
  naming: Naming,
  replaceable: Ident | null,
  pattern: IntroPattern | null,
): Goal[] {
  const replace = naming.kind === 'exact' && naming.id === replaceable;
  const { main, id } = addHypothesis(goal, naming, type, replace, () => term);
  return pattern ? destructAs(main, id, pattern) : [main];
}

/** `pose proof term as pattern`, and `assert (H := term)`. */
export function poseProof(goal: Goal, term: Term, pattern: IntroPattern | null): Goal[] {
  const naming = namingFor(pattern ?? ANONYMOUS_PATTERN, AVOID_NOTHING);
  return addProof(goal, term, goal.typeOf(term), naming, appliedHypothesis(goal.sigma, term), pattern);
}

/** The name that a result gets when it stands for the hypothesis `id`: a pattern that takes it apart consumes `id`. */
function resultNaming(id: Ident, pattern: IntroPattern | null): Naming {
  if (pattern?.kind === 'view') return resultNaming(id, pattern.pattern);
  return pattern && isNamingPattern(pattern) ? namingOf(pattern) : exactly(id);
}

const NO_HOLE = 0;

/** The lemma at the values that the bindings give or imply, still abstracted over its other arguments. */
function instantiateLemma(goal: Goal, { term, bindings }: TermWithBindings): Judgment {
  const { env, sigma } = goal;
  const stated = goal.typeOf(term);
  if (bindings.kind === 'none') return { term, type: stated };
  const clause = makeBoundClause(env, sigma, term, stated, bindings);
  checkBindingTypes(clause, { ...DEFAULT_FLAGS, resolveClasses: true });
  const values = clause.holes.map((hole) => clause.holeValue(hole));
  releaseHoles(sigma);
  const isOpen = (value: Term) => value.kind === 'Meta';
  values.length = findLastIndex(values, (value) => !isOpen(value)) + 1;

  const context: Decl[] = [];
  const bound: number[] = [];
  const bindHoles = (t: Term, depth: number): Term => {
    if (!(t.flags & HAS_META)) return t;
    if (t.kind !== 'Meta') return mapWithDepth(t, depth, bindHoles);
    const position = bound.indexOf(t.id);
    return position >= 0
      ? mkRel(depth + bound.length - position)
      : userError('Cannot infer an instance for an argument of the lemma.');
  };
  let [applied, type] = [term, stated];
  for (const value of values) {
    for (type = viewUncast(sigma, type); type.kind === 'LetIn'; type = viewUncast(sigma, type.body)) {
      context.push({ binder: type.binder, type: type.type, value: type.value });
      bound.push(NO_HOLE);
      applied = lift(1, applied);
    }
    const product = whnf(env.pushContext(context), sigma, type);
    if (product.kind !== 'Prod') return anomaly('a clause has more holes than its lemma has products');
    if (value.kind === 'Meta' && !bound.includes(value.id)) {
      context.push(assumption(product.binder, product.type));
      bound.push(value.id);
      [applied, type] = [mkApp(lift(1, applied), [mkRel(1)]), product.body];
    } else {
      const arg = bindHoles(value, 0);
      [applied, type] = [mkApp(applied, [arg]), subst1(arg, product.body)];
    }
  }
  return { term: composeLambda(context, applied), type: composeProd(context, type) };
}

export function specialize(goal: Goal, lemma: TermWithBindings, pattern: IntroPattern | null = null): Goal[] {
  const { term, type } = instantiateLemma(goal, lemma);
  const id = appliedHypothesis(goal.sigma, lemma.term);
  if (id !== null) {
    const goals = addProof(goal, term, type, resultNaming(id, pattern), id, pattern);
    const isRenamed = pattern?.kind === 'anonymous' || pattern?.kind === 'fresh';
    return isRenamed ? forGoals(goals, (left) => tryClear(left, [id])) : goals;
  }
  if (pattern) return addProof(goal, term, type, namingFor(pattern, AVOID_NOTHING), null, pattern);
  const [main, side] = cutGoal(goal, type);
  side.solve(term);
  return [main];
}

/** `apply a, b in id as pattern`. The main goals come first, and `then` goes on in them. */
export function applyIn(
  start: Goal,
  id: Ident,
  lemmas: readonly Lemma[],
  pattern: IntroPattern | null,
  options: ApplyOptions = {},
  then: Step = (goal) => goal,
): Goal[] {
  const applyOne = (goal: Goal, lemma: Lemma, isLast: boolean): Goal[] => {
    if (!isLast) return applyInHypothesis(goal, id, id, lemma, options);
    if (!pattern) return forFirstGoal(applyInHypothesis(goal, id, id, lemma, options), then);
    const target = chooseName(
      goal.env,
      goal.sigma,
      resultNaming(id, pattern),
      assumption(ANONYMOUS_BINDER, goal.hypothesis(id).type),
    );
    return forFirstGoal(applyInHypothesis(goal, id, target, lemma, options), (main) =>
      destructAs(main, target, pattern, {
        withEvars: options.withEvars,
        // The hypothesis may have moved down, below those that its new existential variables can mention.
        position: aboveNewerNeighbour((target === id ? main : start).context, id),
        then,
      }),
    );
  };
  return lemmas.reduce<Goal[]>(
    (goals, lemma, i) => forFirstGoal(goals, (goal) => applyOne(goal, lemma, i === lemmas.length - 1)),
    [start],
  );
}
