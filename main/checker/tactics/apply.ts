/** `apply` and its kin, on the conclusion and on a hypothesis. */
import { reversed } from '../base/arrays';
import { brk, space } from '../base/doc';
import { CoqError, attempt, userError, withLoc } from '../base/errors';
import { ANONYMOUS, type Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { tryRed } from '../elaborate/reduce/simpl';
import { reduceToQuantifiedInductive } from '../elaborate/reduce/to-inductive';
import { isRelevantType, sortFamilyOf, typeOf } from '../elaborate/retyping';
import { quoteTerm } from '../elaborate/show';
import { expandEvars, viewProdsAndLets, viewUncast, type Judgment } from '../elaborate/terms';
import { normalBetaIota, whnfBetaIota } from '../elaborate/whnf';
import { assumptionCount, composeLambda, composeProd, contextArgs } from '../kernel/context';
import { asInductiveType, caseInfo, constructorSignature, isRecursiveBlock, projectionsOf } from '../kernel/inductive';
import { lift, subst1 } from '../kernel/substitution';
import {
  mkLetIn,
  binderOf,
  headOf,
  mkApp,
  mkCase,
  mkConst,
  mkLambda,
  mkProj,
  mkRel,
  mkVar,
  type Term,
} from '../kernel/term';
import { occursBetween } from '../kernel/traversal';
import { familyAtMost } from '../kernel/universes';
import { forFirstGoal, forGoals, forLastGoal, type Goal } from '../proof/goal';
import { defineFlag } from '../state/options';
import { recordOf } from '../syntax/records';
import { NO_BINDINGS, type Bindings, type Lemma } from './arguments';
import { clearOnRequest, tryClear } from './clear';
import { addHypothesis, refineInHypothesis } from './cut';
import { usingDelayed } from './delayed';
import { isTuple } from './shapes';
import { chainClause, independentHoles, makeBoundClause, makeClause, pushProduct, type Clause } from './unify/clause';
import { DEFAULT_FLAGS, noDeltaFlags, type UnifyFlags } from './unify/flags';
import { tryResolveClause } from './unify/resolve';

const universalUnderConjunction = defineFlag('Universal Lemma Under Conjunction', false);

export interface ApplyOptions {
  /** `eapply`. */
  readonly withEvars?: boolean;
  /** `simple apply`: it neither unfolds while unifying, nor looks inside conjunctions. */
  readonly simple?: boolean;
  /** False to unfold as `apply` does, but not look inside conjunctions. */
  readonly descend?: boolean;
}

const flagsFor = (goal: Goal, simple = false): UnifyFlags =>
  simple ? noDeltaFlags(goal.env.strategy.transparency) : DEFAULT_FLAGS;

/** The number of leading products, seeing through lets and casts. */
function productCount(sigma: EvarMap, type: Term): number {
  let count = 0;
  for (let term = viewUncast(sigma, type); term.kind === 'Prod' || term.kind === 'LetIn';) {
    if (term.kind === 'Prod') count++;
    term = viewUncast(sigma, term.kind === 'Prod' ? term.body : subst1(term.value, term.body));
  }
  return count;
}

interface Component extends Judgment {
  /** False in a recursive type, where the search would not end. */
  readonly descend: boolean;
}

/**
 * The components of a lemma that ends in a conjunction or a record, under the lemma's own premises. They come in the
 * order in which scripts expect them tried: a record's from the first, and others' from the last, so `<-` before `->`.
 */
function* components(goal: Goal, lemma: Judgment): Generator<Component> {
  const { sigma } = goal;
  const reduced = attempt(() => reduceToQuantifiedInductive(goal.env, sigma, lemma.type));
  if (reduced instanceof CoqError) return;
  const { context, body } = viewProdsAndLets(sigma, expandEvars(sigma, reduced.type));
  const env = goal.env.pushContext(context);
  const family = isTuple(env, sigma, body) && asInductiveType(env, body);
  if (!family) return;
  const descend = !isRecursiveBlock(env.block(family.inductive.block));
  const whole = mkApp(lift(context.length, lemma.term), contextArgs(context));
  const component = (body: Term, conclusion: Term) => {
    const [term, type] = [composeLambda(context, body), composeProd(context, conclusion)];
    if (context.length === 0) return { term, type, descend };
    // The `let` keeps the premises, which must become goals, from being reduced away with a projection.
    return { term: mkLetIn(binderOf('H', isRelevantType(goal.env, sigma, type)), term, type, mkRel(1)), type, descend };
  };
  const { args } = constructorSignature(env, family, 0);
  const count = assumptionCount(args);

  const record = recordOf(env, family.inductive);
  if (record) {
    const primitive = projectionsOf(env, family.inductive);
    for (const { constant } of record.fields.slice(0, count)) {
      if (!constant) continue;
      const projection = primitive?.find((candidate) => candidate.constant.canon === constant.canon);
      const term = projection
        ? mkProj(projection, false, whole)
        : mkApp(mkConst(constant, family.instance), [...family.params, whole]);
      yield component(term, typeOf(env, sigma, term));
    }
    return;
  }
  for (let index = 1; index <= count; index++) {
    const earlier = args.length - index;
    const field = args[earlier];
    if (field.value || occursBetween(1, earlier, field.type)) continue;
    const type = lift(-earlier, field.type);
    // A component that could be any statement would make every goal match.
    if (headOf(whnfBetaIota(env, sigma, type)).kind === 'Evar') continue;
    if (type.kind === 'Rel' && !universalUnderConjunction.get(env)) continue;
    const sort = sortFamilyOf(env, sigma, type);
    if (!familyAtMost(sort, env.inductive(family.inductive).eliminatesTo)) continue;
    const motive = mkLambda(binderOf(ANONYMOUS, env.inductive(family.inductive).relevant), body, lift(1, type));
    const info = caseInfo(env, family.inductive, 'regular', sort !== 'SProp');
    yield component(mkCase(info, motive, whole, [composeLambda(args, mkRel(index))]), type);
  }
}

/** The first success of `use` on the lemma or, depth first, on its components; or else its failure on the lemma. */
function withComponents(
  goal: Goal,
  lemma: Judgment,
  descend: boolean,
  use: (lemma: Judgment) => Goal[] | CoqError,
): Goal[] | CoqError {
  const result = use(lemma);
  if (!(result instanceof CoqError) || !descend) return result;
  for (const component of components(goal, lemma)) {
    const inner = withComponents(goal, component, component.descend, use);
    if (!(inner instanceof CoqError)) return inner;
  }
  return result;
}

/** Matches the lemma's conclusion with the goal, unfolding its head one step at a time until that works. */
function resolveWith(
  goal: Goal,
  lemma: Judgment,
  bindings: Bindings,
  { withEvars, simple }: ApplyOptions,
): Goal[] | CoqError {
  const { env, sigma } = goal;
  const kept = productCount(sigma, goal.conclusion);
  const flags = flagsFor(goal, simple);
  const resolve = (type: Term, keep: number) => {
    const maxProducts = productCount(sigma, type) - keep;
    if (maxProducts < 0) return new CoqError('Applied theorem does not have enough premises.');
    return goal.attempt(() => {
      const clause = makeBoundClause(env, sigma, lemma.term, type, bindings, { maxProducts, forApply: true });
      return tryResolveClause(goal, clause, { withEvars, flags });
    });
  };
  let type = normalBetaIota(env, sigma, lemma.type);
  const first = resolve(type, kept);
  if (!(first instanceof CoqError)) return first;
  for (let next = tryRed(env, sigma, type); next; next = tryRed(env, sigma, type)) {
    const result = resolve((type = next), kept);
    if (!(result instanceof CoqError)) return result;
  }
  // The lemma may end in a variable, which second-order unification can make the whole goal.
  const last = kept > 0 ? resolve(type, 0) : first;
  return last instanceof CoqError ? first : last;
}

/** `apply`, with its failure returned. */
export function tryApply(
  goal: Goal,
  term: Term,
  bindings: Bindings = NO_BINDINGS,
  options: ApplyOptions = {},
): Goal[] | CoqError {
  const lemma = { term, type: goal.typeOf(term) };
  return withComponents(goal, lemma, options.descend ?? !options.simple, (part) =>
    resolveWith(goal, part, bindings, options),
  );
}

export function apply(goal: Goal, term: Term, bindings: Bindings = NO_BINDINGS, options: ApplyOptions = {}): Goal[] {
  const result = tryApply(goal, term, bindings, options);
  if (result instanceof CoqError) throw result;
  return result;
}

/** `apply a, b`: each lemma goes to the last goal that the one before it left. */
export function applyLemmas(start: Goal, lemmas: readonly Lemma[], options: ApplyOptions = {}): Goal[] {
  const applyOne = (goal: Goal, { clear, lemma, loc }: Lemma) =>
    usingDelayed(goal, options.withEvars ?? false, lemma, ({ term, bindings }) => {
      const goals = withLoc(loc, () => apply(goal, term, bindings, options));
      return forGoals(goals, (left) => clearOnRequest(left, clear, term));
    });
  return lemmas.reduce<Goal[]>((goals, lemma) => forLastGoal(goals, (goal) => applyOne(goal, lemma)), [start]);
}

/**
 * Plugs the hypothesis into the last premise of the lemma that takes it, unfolding the lemma if none does. The hypothesis
 * is first applied to as few arguments as it takes.
 */
function feedHypothesis(goal: Goal, lemma: Judgment, bindings: Bindings, id: Ident, flags: UnifyFlags): Clause {
  const { env, sigma } = goal;
  const type = normalBetaIota(env, sigma, lemma.type);
  const premise = makeClause(env, sigma, mkVar(id), goal.hypothesis(id).type, 0);
  let clause: Clause | null = makeBoundClause(env, sigma, lemma.term, type, bindings);
  for (; clause; clause = pushProduct(clause)) {
    const outer = clause;
    for (const hole of reversed(independentHoles(outer))) {
      const start = sigma.snapshot();
      for (let inner: Clause | null = premise; inner; inner = pushProduct(inner)) {
        const given = inner;
        const chained = goal.attempt(() => chainClause(hole, outer, given, flags));
        if (!(chained instanceof CoqError)) return chained;
      }
      sigma.restore(start);
    }
  }
  const frozen = sigma.fork();
  return userError(() => [
    'Unable to apply lemma of type',
    brk(1, 1),
    quoteTerm(env, frozen, type),
    space,
    'on hypothesis of type',
    brk(1, 1),
    quoteTerm(env, frozen, premise.templateType),
    '.',
  ]);
}

/** `apply lemma in id`, with the result named `target`. The main goal comes first, and then the other premises. */
export function applyInHypothesis(
  goal: Goal,
  id: Ident,
  target: Ident,
  { clear, lemma, loc }: Lemma,
  options: ApplyOptions = {},
): Goal[] {
  const { withEvars = false, simple } = options;
  const flags = flagsFor(goal, simple);
  goal.hypothesis(id);
  const naming = { kind: 'auto', avoid: new Set([id, target]) } as const;
  const use = (here: Goal, part: Component, bindings: Bindings): Goal[] | CoqError => {
    const direct = here.attempt(() =>
      refineInHypothesis(here, feedHypothesis(here, part, bindings, id, flags), target, target === id, withEvars),
    );
    if (!(direct instanceof CoqError) || !part.descend) return direct;
    // A component is a hypothesis that stays in the premises, where it takes a name that scripts count on.
    for (const component of components(here, part)) {
      const result = here.attempt(() => {
        const { main, id: held } = addHypothesis(here, naming, component.type, false, () => component.term);
        const goals = use(main, { ...component, term: mkVar(held) }, bindings);
        return goals instanceof CoqError ? goals : forFirstGoal(goals, (first) => tryClear(first, [held]));
      });
      if (!(result instanceof CoqError)) return result;
    }
    return direct;
  };
  return usingDelayed(goal, withEvars, lemma, ({ term, bindings }) => {
    const result = use(goal, { term, type: goal.typeOf(term), descend: options.descend ?? !simple }, bindings);
    if (result instanceof CoqError) throw result.at(loc);
    return forFirstGoal(result, (main) => clearOnRequest(main, clear, term));
  });
}
