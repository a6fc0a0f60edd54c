/** `auto` and `trivial`: depth-first search with hints, in which each goal is solved on its own and once. */
import type { Doc } from '../../base/doc';
import { CoqError } from '../../base/errors';
import { checkInterrupt } from '../../base/interrupt';
import type { Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { onGoal, type Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import type { Delayed } from '../arguments';
import { tryAssumption } from '../exact';
import { databasesFor, queryFor, type HintDatabase } from './database';
import { showHint, type Hint } from './hints';
import { hintsOfHypothesis, hintsOfLemmas, localDatabase } from './local-hints';
import { applyLemma, autoFlags, exactLemma, externOutcomes, introduceProduct, unfoldInGoal } from './steps';
import { Trace, type TraceLevel } from './trace';
import { reportLooseHints } from './loose-hints';

export interface SearchOptions {
  /** By default 5. */
  readonly depth?: number | null;
  readonly lemmas?: readonly Delayed<Term>[];
  /** Besides `core`; null for all. */
  readonly databases?: readonly string[] | null;
  readonly debug?: TraceLevel;
}

export const DEFAULT_DEPTH = 5;
const OPTIONS = { flags: autoFlags(Transparency.empty) };

/** The depth of `trivial`, which uses only hints of cost 0 and gives up on any goal that they leave. */
const TRIVIAL = -1;

class Search {
  /** The hints of the proof so far. */
  readonly used: Hint[] = [];

  constructor(
    private readonly databases: readonly HintDatabase[],
    private trace: Trace | null,
    private readonly maxDepth: number,
  ) {}

  /** On failure, `sigma` is as it was. `local` is built only if the hypotheses do not settle the goal at once. */
  solve(goal: Goal, depth: number, local: () => HintDatabase): boolean {
    if (depth === 0) return false;
    checkInterrupt();
    const { sigma } = goal;
    const start = sigma.snapshot();
    const steps = this.trace?.length ?? 0;
    const usedBefore = this.used.length;
    const undo = (): false => {
      sigma.restore(start);
      this.used.length = usedBefore;
      this.trace?.backtrack(steps);
      return false;
    };
    if (this.noted(depth, 'assumption', !(tryAssumption(goal) instanceof CoqError))) return true;
    const database = local();
    const introduced = introduceProduct(goal);
    this.noted(depth, 'intro', introduced !== null);
    const extended = (inner: Goal) => () =>
      database.add(hintsOfHypothesis(inner, inner.context.decls[inner.context.length - 1]));
    if (introduced && (this.solve(introduced, depth, extended(introduced)) || undo())) return true;

    const { conclusion } = goal;
    const query = queryFor(goal.env, conclusion);

    for (const source of [database, ...this.databases])
      for (const hint of source.lookupForAuto(query, depth === TRIVIAL ? 0 : Infinity)) {
        const { name } = source.settings;
        const text = this.trace ? [showHint(goal.env, sigma, hint), name === null ? '' : ` (in ${name})`] : '';
        this.used.push(hint);
        if (this.use(goal, hint, depth, database, text) || undo()) return true;
      }
    return false;
  }

  private noted(depth: number, step: Doc, succeeded: boolean): boolean {
    this.trace?.record(depth === TRIVIAL ? 0 : this.maxDepth - depth, step, succeeded);
    return succeeded;
  }

  private solveAll(goals: readonly Goal[], depth: number, local: HintDatabase): boolean {
    return goals.every(({ current }) => !current || this.solve(current, depth, () => local));
  }

  private use(goal: Goal, hint: Hint, depth: number, local: HintDatabase, text: Doc): boolean {
    const finish = (goals: readonly Goal[] | null): boolean =>
      this.noted(depth, text, goals !== null) &&
      goals !== null &&
      this.solveAll(goals, depth === TRIVIAL ? 0 : depth - 1, local);
    const { action } = hint;
    switch (action.kind) {
      case 'exact':
        return finish(exactLemma(goal, action, 'conversion'));
      case 'apply':
        return finish(applyLemma(goal, action, OPTIONS));
      case 'eapply':
        return false;
      case 'unfold':
        return finish(unfoldInGoal(goal, action.target, true));
      case 'immediate': {
        const goals = applyLemma(goal, action, OPTIONS);
        return finish(goals && new Search(this.databases, null, 0).solveAll(goals, TRIVIAL, local) ? [] : null);
      }
      case 'extern': {
        const steps = this.trace?.length ?? 0;
        for (const goals of externOutcomes(goal, hint, action.body)) {
          if (finish(goals)) return true;
          this.trace?.backtrack(steps);
        }
        return false;
      }
    }
  }
}

function search(
  goal: Goal,
  name: 'auto' | 'trivial',
  depth: number,
  { lemmas = [], databases = [], debug }: SearchOptions,
): boolean {
  const sources = databasesFor(goal.env, databases);
  const given = hintsOfLemmas(goal, lemmas, false);
  const trace = Trace.start(goal.env, name, debug);
  const searcher = new Search(sources, trace, depth);
  const solved = searcher.solve(goal, depth, () => localDatabase(goal, given, Transparency.empty));
  trace?.finish(solved);
  reportLooseHints(goal.env, goal.sigma, searcher.used);
  return solved;
}

/** Whether `auto` solves the goal. If not, nothing has changed. */
export const solveByAuto = (goal: Goal, options: SearchOptions = {}): boolean =>
  search(goal, 'auto', options.depth ?? DEFAULT_DEPTH, options);

export const auto = (options: SearchOptions = {}): Tactic => onGoal((goal) => (solveByAuto(goal, options) ? [] : goal));

export const trivial = (options: SearchOptions = {}): Tactic =>
  onGoal((goal) => (search(goal, 'trivial', TRIVIAL, options) ? [] : goal));
