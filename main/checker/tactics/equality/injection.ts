/** `discriminate`, `injection` and `simplify_eq`: constructors are disjoint and injective. */
import { reversed } from '../../base/arrays';
import { words } from '../../base/doc';
import { attempt, CoqError, userError } from '../../base/errors';
import { Hook } from '../../base/hook';
import type { GlobalRef, Ident, Inductive } from '../../base/names';
import { isConvertible } from '../../elaborate/conversion';
import { freshGlobal, libTerm } from '../../elaborate/fresh';
import { hnf, simpl } from '../../elaborate/reduce/simpl';
import { reduceToQuantifiedInductive } from '../../elaborate/reduce/to-inductive';
import { isRelevantType } from '../../elaborate/retyping';
import { view, viewApp, type Judgment } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import { applyBeta, normalBetaIota } from '../../elaborate/whnf';
import { mkArrow, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { caseInfo } from '../../kernel/inductive';
import {
  ANONYMOUS_BINDER,
  argsOf,
  HAS_LEVEL,
  headOf,
  mkApp,
  mkCase,
  mkLambda,
  mkVar,
  type IndTerm,
  type Term,
} from '../../kernel/term';
import { forFirstGoal, onGoal, type Goal, type Goals } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { defineFlag } from '../../state/options';
import { findLibRef, isLibRef } from '../../state/registered';
import {
  AT_BOTTOM,
  withoutBindings,
  type ClearFlag,
  type DestructionArgument,
  type IntroPattern,
  type TermWithBindings,
} from '../arguments';
import { clearOnRequest, tryClear } from '../clear';
import { usingSubject } from '../delayed';
import { equalityHooks } from '../hooks';
import { aboveNewerNeighbour } from '../hypotheses';
import { introduce } from '../intro';
import { introPatterns } from '../intro-patterns';
import { isEmptyType } from '../shapes';
import { makeBoundClause, poseDependentHoles } from '../unify/clause';
import { holesToGoals } from '../unify/resolve';
import { discriminator, findDifferences, injector, type Differences, type Path } from './differences';
import { expectEquality, type Equality } from './equation';
import { orNull, repeatOnMainGoal } from './rewrite';

const keepProofEqualities = defineFlag('Keep Proof Equalities', false);
const structuralInjection = defineFlag('Structural Injection', false);
const leftToRightPatterns = defineFlag('Injection L2R Pattern Order', true);

/** The proof that `Scheme Equality` has given of `forall x y, {x = y} + {x <> y}` for a type, if any. */
export const decidableEqualityOf = new Hook<(env: Env, inductive: Inductive) => GlobalRef | null>(
  'Scheme Equality',
  () => null,
);

interface ProvedEquality extends Equality {
  readonly proof: Term;
  /** The premises of the lemma that states it. */
  readonly conditions: readonly Goal[];
}

function openEquality(goal: Goal, { term, bindings }: TermWithBindings, withEvars = false): ProvedEquality {
  const { env, sigma } = goal;
  const type = goal.typeOf(term);
  const reduced = attempt(() => reduceToQuantifiedInductive(env, sigma, type).type);
  const clause = makeBoundClause(env, sigma, term, reduced instanceof CoqError ? type : reduced, bindings);
  poseDependentHoles(clause, withEvars);
  const equality = expectEquality(env, sigma, clause.type);
  const { term: proof, goals } = holesToGoals(goal, clause.value);
  return { ...equality, proof, conditions: goals };
}

const differencesOf = ({ env, sigma }: Goal, { left, right }: Equality, clashes: boolean): Differences =>
  findDifferences(env, sigma, left, right, { keepProofs: keepProofEqualities.get(env), clashes });

const leftSide = ({ left, type }: Equality): Judgment => ({ term: left, type });

function refute(goal: Goal, equality: ProvedEquality, path: Path, index: number): void {
  const { env, sigma, conclusion } = goal;
  const { key, type, left, right, proof } = equality;
  const predicate = discriminator(env, sigma, leftSide(equality), path, index);
  const transport = libTerm(env, sigma, `${key}.ind`, type, left, predicate);
  inferType(env, sigma, transport);
  const absurdity = mkApp(transport, [libTerm(env, sigma, 'core.True.I'), right, proof]);
  const falsity = libTerm(env, sigma, 'core.False.type') as IndTerm;
  const info = caseInfo(env, falsity.ref, 'regular', isRelevantType(env, sigma, conclusion));
  goal.solve(mkCase(info, mkLambda(ANONYMOUS_BINDER, falsity, conclusion), absurdity, []));
}

/** From `existT P x a = existT P x b` follows `a = b` when the type of `x` is known to have a decidable equality. */
function injectSecondComponents({ env, sigma }: Goal, equation: Judgment): Judgment {
  const lemma = findLibRef(env, 'core.eqdep_dec.inj_pair2');
  const [left, right] = argsOf(equation.type)
    .slice(1)
    .map((side) => viewApp(sigma, side));
  if (
    !lemma ||
    ![left, right].every(({ head }) => head.kind === 'Construct' && isLibRef(env, 'core.sigT.intro', head.ref))
  )
    return equation;
  const [domain, family, first, second] = left.args;
  const type = view(sigma, domain);
  const decide = type.kind === 'Ind' && decidableEqualityOf.call(env, type.ref);
  if (!decide || !isConvertible(env, sigma, first, right.args[2])) return equation;
  const args = [domain, freshGlobal(env, sigma, decide), family, first, second, right.args[3], equation.term];
  const term = mkApp(freshGlobal(env, sigma, lemma), args);
  inferType(env, sigma, term);
  return { term, type: libTerm(env, sigma, 'core.eq.type', applyBeta(sigma, family, [first]), second, right.args[3]) };
}

function projectEquality(goal: Goal, equality: ProvedEquality, path: Path): Judgment {
  const { env, sigma } = goal;
  const { key, type, left, right, proof } = equality;
  const { term: fn, type: result } = injector(env, sigma, leftSide(equality), path);
  const congruence = libTerm(
    env,
    sigma,
    `${key}.congr`,
    ...(key === 'core.JMeq' ? [type, left, result, fn, right] : [type, result, fn, left, right]),
  );
  inferType(env, sigma, congruence);
  const side = (term: Term) => simpl(env, sigma, normalBetaIota(env, sigma, mkApp(fn, [term])));
  const relation =
    key === 'core.JMeq' ? libTerm(env, sigma, 'core.eq.type') : freshGlobal(env, sigma, equality.relation.ref);
  const statement = mkApp(relation, [normalBetaIota(env, sigma, result), side(left), side(right)]);
  if (relation.flags & HAS_LEVEL) inferType(env, sigma, statement);
  return injectSecondComponents(goal, { term: mkApp(congruence, [proof]), type: statement });
}

/** Puts an equation for each path in front of the conclusion. */
function injectAt(goal: Goal, equality: ProvedEquality, paths: readonly Path[]): Goal {
  if (paths.length === 0) return goal;
  const equations = paths.map((path) => projectEquality(goal, equality, path));
  const statement = equations.reduceRight((rest, { type }) => mkArrow(type, rest), goal.conclusion);
  return goal.become(statement, goal.context, (rest) =>
    mkApp(
      rest,
      equations.map(({ term }) => term),
    ),
  );
}

function decompose(goal: Goal, equality: ProvedEquality): { readonly goal: Goal; readonly count: number } | null {
  const found = differencesOf(goal, equality, true);
  if (found.kind === 'pairs') return { goal: injectAt(goal, equality, found.paths), count: found.paths.length };
  refute(goal, equality, found.path, found.index);
  return null;
}

/** Solves the goal and gives null, or puts `count` equations in front of the conclusion. */
export function decomposeHypothesis(goal: Goal, id: Ident): { readonly goal: Goal; readonly count: number } | null {
  const equality = openEquality(goal, withoutBindings(mkVar(id)));
  return equality.conditions.length > 0 ? userError('Not a primitive equality here.') : decompose(goal, equality);
}

/** Without an argument, the equality is the one that the conclusion denies. Its conditions become the last goals. */
function onEquality(
  argument: DestructionArgument | null,
  withEvars: boolean,
  use: (goal: Goal, equality: ProvedEquality, clear: ClearFlag) => Goals,
): Tactic {
  const proceed = (goal: Goal, lemma: TermWithBindings): Goal[] => {
    const equality = openEquality(goal, lemma, withEvars);
    return forFirstGoal([goal, ...equality.conditions], () => use(goal, equality, argument && argument.clear));
  };
  return onGoal((start) => {
    if (argument) return usingSubject(start, withEvars, argument.subject, proceed);
    const { env, sigma } = start;
    const negation = view(sigma, hnf(env, sigma, start.conclusion));
    if (negation.kind !== 'Prod' || !isEmptyType(env, sigma, negation.body))
      userError('Not a negated primitive equality.');
    const { goal, id } = introduce(start);
    return proceed(goal, withoutBindings(mkVar(id)));
  });
}

function discriminateEquality(goal: Goal, equality: ProvedEquality): Goal[] {
  const found = differencesOf(goal, equality, true);
  if (found.kind !== 'clash') return userError('Not a discriminable equality.');
  refute(goal, equality, found.path, found.index);
  return [];
}

/** A cheap test that spares most hypotheses the reduction of their types. */
function mayBeEquality(env: Env, type: Term): boolean {
  const head = headOf(type);
  if (head.kind === 'Ind')
    return ['core.eq.type', 'core.JMeq.type', 'core.identity.type'].some((key) => isLibRef(env, key, head.ref));
  return head.kind !== 'Sort';
}

function discriminateAnywhere(start: Goal): Goals | CoqError {
  const [goal] = repeatOnMainGoal(start, (current) =>
    current.conclusion.kind === 'Evar' ? userError('No product.') : introduce(current).goal,
  );
  const refutes = ({ id, type }: NamedDecl) =>
    mayBeEquality(goal.env, type) &&
    orNull(goal, () => {
      const equality = openEquality(goal, withoutBindings(mkVar(id)));
      return equality.conditions.length > 0
        ? userError('Proof is not complete.')
        : discriminateEquality(goal, equality);
    });
  return reversed(goal.hypotheses).some(refutes) ? [] : new CoqError('No primitive equality found.');
}

export const discriminate = (argument: DestructionArgument | null, withEvars: boolean): Tactic =>
  argument ? onEquality(argument, withEvars, discriminateEquality) : onGoal(discriminateAnywhere);

function injectablePaths(goal: Goal, equality: Equality): readonly Path[] {
  const found = differencesOf(goal, equality, false);
  const paths = found.kind === 'pairs' ? found.paths : [];
  if (paths.length === 0) {
    const advice = keepProofEqualities.get(goal.env) ? '' : ' You can try to use option Set Keep Proof Equalities.';
    userError(
      words(
        `No information can be deduced from this equality and the injectivity of constructors. This may be because the terms are convertible, or due to pattern matching restrictions in the sort Prop.${advice}`,
      ),
    );
  }
  return paths[0].length === 0 ? userError('Nothing to inject.') : paths;
}

/** Without patterns the last equation comes first; with them the equations take the place of the hypothesis. */
export function injection(
  argument: DestructionArgument | null,
  withEvars: boolean,
  given: readonly IntroPattern[] | null,
): Tactic {
  return onEquality(argument, withEvars, (start, equality, clear) => {
    const patterns = given ?? (structuralInjection.get(start.env) ? [] : null);
    const inOrder = patterns !== null && (given === null || leftToRightPatterns.get(start.env));
    const paths = injectablePaths(start, equality);
    const goal = injectAt(start, equality, inOrder ? paths : reversed(paths));
    if (!patterns) return goal;
    const { proof } = equality;
    const position = proof.kind === 'Var' ? aboveNewerNeighbour(goal.context, proof.id) : AT_BOTTOM;
    const cleared = proof.kind === 'Var' && (clear ?? inOrder) ? tryClear(goal, [proof.id]) : goal;
    // `as [= ...]` is accepted for what it would mean without the brackets.
    const [only] = patterns;
    const names = patterns.length === 1 && only.kind === 'injection' ? only.patterns : patterns;
    return introPatterns(cleared, names, { withEvars, position, bound: inOrder ? paths.length : undefined });
  });
}

export const simpleInjection = (argument: DestructionArgument | null): Tactic =>
  onEquality(argument, false, (goal, equality) => injectAt(goal, equality, reversed(injectablePaths(goal, equality))));

export const simplifyEq = (argument: DestructionArgument | null, withEvars: boolean): Tactic =>
  onEquality(argument, withEvars, (goal, equality, clear) => {
    const result = decompose(goal, equality);
    return result ? clearOnRequest(result.goal, clear, equality.proof) : [];
  });

equalityHooks.decompose.fill(decomposeHypothesis);
