/**
 * `eauto`: depth-first search over all the open goals together, so that it comes back on the choices that solved an
 * existential variable. Its depth bounds the number of steps that leave goals in the whole proof, not along a branch.
 */
import { reversed } from '../../base/arrays';
import type { Doc } from '../../base/doc';
import { checkInterrupt } from '../../base/interrupt';
import { cons, type List } from '../../base/list';
import type { EvarSnapshot } from '../../elaborate/evar-map';
import type { NamedDecl } from '../../kernel/context';
import { HAS_EVAR, mkVar, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { onGoal, type Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { unifyTerms as unifyUnder } from '../evars';
import { DEFAULT_DEPTH, type SearchOptions } from './auto';
import { type Candidate, databaseNamed, databasesFor, queryFor, type HintDatabase } from './database';
import { showHint, type Hint } from './hints';
import { hintsOfHypothesis, hintsOfLemmas, localDatabase } from './local-hints';
import {
  type Comparison,
  applyLemma,
  autoFlags,
  exactLemma,
  externOutcomes,
  introduceProduct,
  solveExactly,
  unfoldInGoal,
} from './steps';
import { Trace } from './trace';
import { reportLooseHints } from './loose-hints';
import { traceSearch } from '../../base/debugging';

const FULLY: Comparison = { flags: autoFlags(Transparency.full), evenIfClosed: false };

interface Task {
  readonly goal: Goal;
  readonly local: () => HintDatabase;
}

function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

export const solveByHypothesis = (goal: Goal, { id, type }: NamedDecl): boolean =>
  solveExactly(goal, () => ({ term: mkVar(id), type }), FULLY) !== null;

const costOf = ({ action, cost }: Hint): number => (action.kind === 'unfold' ? 1 : cost);
const byCost = (a: Candidate, b: Candidate): number => costOf(a.hint) - costOf(b.hint);

/** A step that leaves goals. A tactic must be run to know how many, so it comes with its outcome. */
interface Opening {
  readonly candidate: Candidate;
  readonly premises: number;
  readonly outcome: { readonly goals: readonly Goal[]; readonly state: EvarSnapshot } | null;
}

const afterIntroduction = (goal: Goal, local: () => HintDatabase) =>
  once(() => local().add(hintsOfHypothesis(goal, goal.context.decls[goal.context.length - 1])));

class Search {
  /** The hints of the proof so far. */
  readonly used: Hint[] = [];

  constructor(
    private readonly databases: readonly HintDatabase[],
    private readonly lemmas: readonly Hint[],
    private readonly trace: Trace | null,
    private readonly maxDepth: number,
  ) {}

  taskFor(goal: Goal): Task {
    return { goal, local: once(() => localDatabase(goal, this.lemmas, Transparency.full)) };
  }

  /** On failure, `sigma` is as it was. `position` is for `debug eauto`: the rank of each choice made so far. */
  solve(tasks: List<Task>, depth: number, position: string | null): boolean {
    if (!tasks) return true;
    const { head: task, tail: rest } = tasks;
    const goal = task.goal.current;
    if (!goal) return this.solve(rest, depth, position);
    if (depth === 0) return false;
    checkInterrupt();
    const { env, sigma } = goal;
    const start = sigma.snapshot();
    const steps = this.trace?.length ?? 0;
    let choices = 0;
    const proceed = (step: () => Doc, next: List<Task>, remaining: number): boolean => {
      const inner = position && `${position}.${++choices}`;
      if (inner) traceSearch([`${inner} depth=${remaining} `, step()]);
      else this.trace?.record(this.maxDepth - depth, step(), true);
      if (this.solve(next, remaining, inner)) return true;
      sigma.restore(start);
      this.trace?.backtrack(steps);
      return false;
    };

    // A goal without existential variables has no bearing on the others: once it is closed for free, that is final.
    const { hypotheses } = goal;
    const isIsolated =
      !position && !(goal.conclusion.flags & HAS_EVAR) && !hypotheses.some(({ type }) => type.flags & HAS_EVAR);
    for (let i = hypotheses.length - 1; i >= 0; i--) {
      if (!solveByHypothesis(goal, hypotheses[i])) continue;
      if (proceed(() => `exact ${hypotheses[i].id}`, rest, depth)) return true;
      if (isIsolated) return false;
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

    const follow = ({ hint }: Candidate, goals: readonly Goal[]): boolean => {
      const taskOf = (subgoal: Goal) =>
        subgoal.context === goal.context ? { goal: subgoal, local: task.local } : this.taskFor(subgoal);
      const next = goals.reduceRight<List<Task>>((later, subgoal) => cons(taskOf(subgoal), later), rest);
      this.used.push(hint);
      if (proceed(() => showHint(env, sigma, hint), next, goals.length === 0 ? depth : depth - 1)) return true;
      this.used.pop();
      return false;
    };

    // The hints that close the goal come first, by cost; then the others, by cost and by the number of their goals.
    const openings: Opening[] = [];
    for (const candidate of this.candidates(goal, task.local(), Infinity).sort(byCost)) {
      const { action } = candidate.hint;
      const premises = action.kind === 'extern' ? 0 : action.kind === 'unfold' ? 1 : action.premises;
      const goals = premises === 0 && this.use(goal, candidate, task.local);
      if (premises > 0) openings.push({ candidate, premises, outcome: null });
      else if (goals && goals.length > 0) {
        openings.push({ candidate, premises: goals.length, outcome: { goals, state: sigma.snapshot() } });
        sigma.restore(start);
      } else if (goals) {
        if (follow(candidate, goals)) return true;
        if (isIsolated) return false;
      }
    }
    for (const { candidate, outcome } of openings.sort(
      (a, b) => byCost(a.candidate, b.candidate) || a.premises - b.premises,
    )) {
      if (outcome) sigma.restore(outcome.state);
      const goals = outcome ? outcome.goals : this.use(goal, candidate, task.local);
      if (goals && follow(candidate, goals)) return true;
    }
    return false;
  }

  private candidates(goal: Goal, local: HintDatabase, maxCost: number): Candidate[] {
    const { conclusion } = goal;
    const query = queryFor(goal.env, conclusion);

    return [local, ...this.databases].flatMap((source) =>
      source.lookupForAuto(query, maxCost).map((hint) => ({ hint, source })),
    );
  }

  private use(goal: Goal, { hint, source }: Candidate, local: () => HintDatabase): readonly Goal[] | null {
    const { action } = hint;
    const flags = autoFlags(source.settings.transparency);
    switch (action.kind) {
      case 'exact':
        return exactLemma(goal, action, FULLY);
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
    const limit = depth ?? DEFAULT_DEPTH;
    const search = new Search(sources, hintsOfLemmas(goal, lemmas, true), trace, limit);
    const position = trace?.level === 'debug' ? '1' : null;
    if (position) traceSearch(`${position} depth=${limit} `);
    const solved = search.solve(cons(search.taskFor(goal), null), limit, position);
    trace?.finish(solved);
    reportLooseHints(goal.env, goal.sigma, search.used);
    return solved ? [] : goal;
  });
}

/** `unify a b with database`. */
export const unifyTerms = (a: Term, b: Term, database: string | null): Tactic =>
  onGoal((goal) =>
    unifyUnder(goal, a, b, database === null ? undefined : databaseNamed(goal.env, database).settings.transparency),
  );
