/** The single steps that the searches are made of. A step that fails says so with null, and leaves `sigma` as it was. */
import { attempt, CoqError } from '../../base/errors';
import { convert } from '../../elaborate/conversion';
import { matchPattern } from '../../elaborate/pattern-match';
import { ALL_OCCURRENCES } from '../../elaborate/reduce/occurrences';
import type { Evaluable } from '../../elaborate/reduce/red-expr';
import { unfold } from '../../elaborate/reduce/unfold';
import { equalTerms, hasUndefinedEvars, viewProds, type Judgment } from '../../elaborate/terms';
import { Transparency } from '../../kernel/transparency';
import { freeVars, stripCasts } from '../../kernel/traversal';
import type { Goal } from '../../proof/goal';
import { unsolvedGoals } from '../../proof/goal-list';
import { ProofState, run, type Result } from '../../proof/tactic';
import { introduce } from '../intro';
import { makeClause } from '../unify/clause';
import { coreFlags, uniformFlags, type UnifyFlags } from '../unify/flags';
import { tryResolveClause, type ResolveOptions } from '../unify/resolve';
import { tryTacticUnify } from '../unify/unify';
import { instanceOfLemma, runHintTactic, type Hint, type LemmaAction } from './hints';

const flagsByTransparency = new WeakMap<Transparency, UnifyFlags>();

/** Closed subterms are compared by conversion; in the others, only what `delta` allows unfolds. */
export function autoFlags(delta: Transparency): UnifyFlags {
  let flags = flagsByTransparency.get(delta);
  if (!flags) {
    const core = coreFlags({
      delta,
      eagerHoles: false,
      checkAppliedHoleTypes: false,
      patterns: false,
      betaIota: false,
    });
    flags = uniformFlags(core, { subterm: { ...core, delta: Transparency.empty }, resolveClasses: true });
    flagsByTransparency.set(delta, flags);
  }
  return flags;
}

function attemptStep(goal: Goal, step: () => readonly Goal[] | CoqError | null): readonly Goal[] | null {
  const start = goal.sigma.snapshot();
  const result = attempt(step);
  if (result && !(result instanceof CoqError)) return result;
  goal.sigma.restore(start);
  return null;
}

/** A hint about a section variable is of no use once the goal has lost it. */
function isInScope({ env, context }: Goal, { lemma }: LemmaAction): boolean {
  if (!('ref' in lemma)) return [...freeVars(lemma.term)].every((id) => context.has(id));
  if (lemma.ref.kind === 'Variable') return context.has(lemma.ref.id);
  return env.declarationOf(lemma.ref).sectionVariables.every((id) => context.has(id));
}

/** `kept` is how many products of the lemma are to match those of the goal. */
export function applyLemma(goal: Goal, action: LemmaAction, options: ResolveOptions, kept = 0): readonly Goal[] | null {
  if (!isInScope(goal, action)) return null;
  const { env, sigma } = goal;
  return attemptStep(goal, () => {
    const { term, type } = instanceOfLemma(env, sigma, action);
    const products = kept === 0 ? Infinity : viewProds(sigma, type).context.length - kept;
    return products < 0 ? null : tryResolveClause(goal, makeClause(env, sigma, term, type, products), options);
  });
}

/** How a proof's type is compared with the goal: `auto` converts, class search unifies, and `eauto` does what it takes. */
export type Comparison = 'conversion' | { readonly flags: UnifyFlags; readonly evenIfClosed: boolean };

export function solveExactly(goal: Goal, proof: () => Judgment, comparison: Comparison): readonly Goal[] | null {
  const { env, sigma, conclusion } = goal;
  return attemptStep(goal, () => {
    const { term, type } = proof();
    const unifies =
      comparison !== 'conversion' &&
      (comparison.evenIfClosed || hasUndefinedEvars(sigma, conclusion) || hasUndefinedEvars(sigma, type));
    if (
      unifies
        ? tryTacticUnify(env, sigma, 'eq', type, conclusion, comparison.flags)
        : !convert(env, sigma, type, conclusion, 'leq')
    )
      return null;
    goal.solve(term);
    return [];
  });
}

export const exactLemma = (goal: Goal, action: LemmaAction, comparison: Comparison): readonly Goal[] | null =>
  isInScope(goal, action) ? solveExactly(goal, () => instanceOfLemma(goal.env, goal.sigma, action), comparison) : null;

export function unfoldInGoal(goal: Goal, subject: Evaluable, mustProgress: boolean): readonly Goal[] | null {
  const { env, sigma, conclusion } = goal;
  if (subject.kind === 'Variable' && !goal.context.has(subject.id)) return null;
  return attemptStep(goal, () => {
    const unfolded = unfold(env, sigma, [{ subject, occurrences: ALL_OCCURRENCES }], conclusion);
    if (equalTerms(sigma, unfolded, conclusion)) return mustProgress ? null : [goal];
    return [goal.become(unfolded)];
  });
}

/** Searches introduce only what is a product as it stands. */
export function introduceProduct(goal: Goal): Goal | null {
  const { kind } = stripCasts(goal.conclusion);
  return kind === 'Prod' || kind === 'LetIn' ? introduce(goal).goal : null;
}

/** The goals of each success of a `Hint Extern`, with `sigma` set to it. At the end `sigma` is as it was. */
export function* externOutcomes(goal: Goal, { pattern }: Hint, body: unknown): Generator<readonly Goal[], void> {
  const { env, sigma } = goal;
  const match = pattern && matchPattern(env, sigma, pattern, goal.conclusion);
  if (pattern && !match) return;
  const start = sigma.snapshot();
  let result: Result<unknown> = run(
    runHintTactic.call(body, match),
    new ProofState(env.withNamed(goal.sectionContext), sigma.fork(), [goal.id]),
  );
  while (!(result instanceof CoqError)) {
    sigma.restore(result.state.sigma.snapshot());
    yield unsolvedGoals(sigma, result.state.goals).map((id) => goal.other(id));
    if (!result.next) break;
    result = run(result.next, new CoqError('Proof search failed.'));
  }
  sigma.restore(start);
}
