/**
 * `eauto`: depth-first search over all the open goals together, so that it comes back on the choices that solved an
 * existential variable. Its depth bounds the number of steps that leave goals in the whole proof, not along a branch.
 */
import { reversed } from '../../base/arrays';
import type { Doc } from '../../base/doc';
import { checkInterrupt } from '../../base/interrupt';
import { cons, type List } from '../../base/list';
import type { NamedDecl } from '../../kernel/context';
import { HAS_EVAR, mkVar, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { onGoal, type Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { unifyTerms as unifyUnder } from '../evars';
import { DEFAULT_DEPTH, type SearchOptions } from './auto';
import { databaseNamed, databasesFor, queryFor, type HintDatabase } from './database';
import { showHint, type Hint } from './hints';
import { hintsOfHypothesis, hintsOfLemmas, localDatabase } from './local-hints';
import {
  applyLemma,
  autoFlags,
  exactLemma,
  externOutcomes,
  introduceProduct,
  solveExactly,
  unfoldInGoal,
} from './steps';
import { Trace } from './trace';

const FULL_FLAGS = autoFlags(Transparency.full);

interface Task {
  readonly goal: Goal;
  readonly local: () => HintDatabase;
  /** How many hints lie between it and the root. */
  readonly level: number;
}

interface Candidate {
  readonly hint: Hint;
  readonly source: HintDatabase;
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

export const solveByHypothesis = (goal: Goal, { id, type }: NamedDecl): boolean =>
  solveExactly(goal, () => ({ term: mkVar(id), type }), FULL_FLAGS) !== null;

const costOf = ({ action, cost }: Hint): number => (action.kind === 'unfold' ? 1 : cost);
/** A tactic may leave any number. */
const premisesOf = ({ action }: Hint): number =>
  'premises' in action ? action.premises : action.kind === 'unfold' ? 1 : Number.MAX_SAFE_INTEGER;

/** The hints that surely close the goal come first. */
const byPromise = ({ hint: a }: Candidate, { hint: b }: Candidate): number =>
  Number(premisesOf(a) > 0) - Number(premisesOf(b) > 0) || costOf(a) - costOf(b) || premisesOf(a) - premisesOf(b);

const afterIntroduction = (goal: Goal, local: () => HintDatabase) =>
  once(() => local().add(hintsOfHypothesis(goal, goal.context.decls[goal.context.length - 1])));

class Search {
  constructor(
    private readonly databases: readonly HintDatabase[],
    private readonly lemmas: readonly Hint[],
    private readonly trace: Trace | null,
  ) {}

  taskFor(goal: Goal, level: number): Task {
    return { goal, level, local: once(() => localDatabase(goal, this.lemmas, Transparency.full)) };
  }

  /** On failure, `sigma` is as it was. */
  solve(tasks: List<Task>, depth: number): boolean {
    if (!tasks) return true;
    const { head: task, tail: rest } = tasks;
    const goal = task.goal.current;
    if (!goal) return this.solve(rest, depth);
    if (depth === 0) return false;
    checkInterrupt();
    const { env, sigma } = goal;
    const start = sigma.snapshot();
    const steps = this.trace?.length ?? 0;
    const proceed = (step: () => Doc, next: List<Task>, remaining: number): boolean => {
      this.trace?.record(task.level, step(), true);
      if (this.solve(next, remaining)) return true;
      sigma.restore(start);
      this.trace?.backtrack(steps);
      return false;
    };

    // A goal without existential variables has no bearing on the others: once it is closed for free, that is final.
    const isIsolated = !(goal.conclusion.flags & HAS_EVAR);
    const { hypotheses } = goal;
    for (let i = hypotheses.length - 1; i >= 0; i--) {
      if (!solveByHypothesis(goal, hypotheses[i])) continue;
      if (proceed(() => `exact ${hypotheses[i].id}`, rest, depth)) return true;
      if (isIsolated && !hypotheses.some(({ type }) => type.flags & HAS_EVAR)) return false;
    }
    const introduced = introduceProduct(goal);
    if (
      introduced &&
      proceed(
        () => 'intro',
        cons({ ...task, goal: introduced, local: afterIntroduction(introduced, task.local) }, rest),
        depth,
      )
    )
      return true;

    for (const candidate of this.candidates(goal, task.local(), Infinity).sort(byPromise)) {
      const goals = this.use(goal, candidate, task.local);
      if (!goals) continue;
      const level = task.level + 1;
      const next = goals.reduceRight<List<Task>>(
        (later, subgoal) =>
          cons(
            subgoal.context === goal.context
              ? { goal: subgoal, local: task.local, level }
              : this.taskFor(subgoal, level),
            later,
          ),
        rest,
      );
      if (proceed(() => showHint(env, sigma, candidate.hint), next, goals.length === 0 ? depth : depth - 1))
        return true;
    }
    return false;
  }

  private candidates(goal: Goal, local: HintDatabase, maxCost: number): Candidate[] {
    const { conclusion } = goal;
    const query = queryFor(goal.env, conclusion);
    const modes = conclusion.flags & HAS_EVAR ? undefined : [];
    return [local, ...this.databases].flatMap((source) =>
      (source.lookup(query, modes, maxCost) ?? []).map((hint) => ({ hint, source })),
    );
  }

  private use(goal: Goal, { hint, source }: Candidate, local: () => HintDatabase): readonly Goal[] | null {
    const { action } = hint;
    const flags = autoFlags(source.settings.transparency);
    switch (action.kind) {
      case 'exact':
        return exactLemma(goal, action, FULL_FLAGS);
      case 'apply':
      case 'eapply':
        return applyLemma(goal, action, { flags, withEvars: action.kind === 'eapply' });
      case 'unfold':
        return unfoldInGoal(goal, action.target, false);
      case 'extern':
        return externOutcomes(goal, hint, action.body).next().value ?? null;
      case 'immediate': {
        const start = goal.sigma.snapshot();
        if (
          applyLemma(goal, action, { flags, withEvars: true })?.every(
            ({ current }) => !current || this.solveTrivially(current, local),
          )
        )
          return [];
        goal.sigma.restore(start);
        return null;
      }
    }
  }

  private solveTrivially(goal: Goal, local: () => HintDatabase): boolean {
    if (reversed(goal.hypotheses).some((decl) => solveByHypothesis(goal, decl))) return true;
    const start = goal.sigma.snapshot();
    const introduced = introduceProduct(goal);
    if (introduced && this.solveTrivially(introduced, afterIntroduction(introduced, local))) return true;
    for (const candidate of this.candidates(goal, local(), 0)) {
      goal.sigma.restore(start);
      if (this.use(goal, candidate, local)?.length === 0) return true;
    }
    return false;
  }
}

export function eauto({ depth, lemmas = [], databases = [], debug }: SearchOptions = {}): Tactic {
  return onGoal((goal) => {
    const sources = databasesFor(goal.env, databases);
    const trace = Trace.start(goal.env, 'eauto', debug);
    const search = new Search(sources, hintsOfLemmas(goal, lemmas, true), trace);
    const solved = search.solve(cons(search.taskFor(goal, 0), null), depth ?? DEFAULT_DEPTH);
    trace?.finish(solved);
    return solved ? [] : goal;
  });
}

/** `unify a b with database`. */
export const unifyTerms = (a: Term, b: Term, database: string | null): Tactic =>
  onGoal((goal) =>
    unifyUnder(goal, a, b, database === null ? undefined : databaseNamed(goal.env, database).settings.transparency),
  );
