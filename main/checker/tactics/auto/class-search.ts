/**
 * The search for instances of type classes: depth first, with no bound by default, and with backtracking into every
 * choice that another goal could depend on. A goal whose arguments have none of the declared modes waits for the others.
 */
import { reversed } from '../../base/arrays';
import { checkInterrupt } from '../../base/interrupt';
import { traceSearch } from '../../base/debugging';
import { variableRef } from '../../base/names';
import type { EvarMap, EvarSnapshot } from '../../elaborate/evar-map';
import { patternOfTerm } from '../../elaborate/pattern-build';
import { matchPattern } from '../../elaborate/pattern-match';
import { sortFamilyOf } from '../../elaborate/retyping';
import { showArgument } from '../../elaborate/show';
import { equalTerms, expandEvars, undefinedEvarsOf } from '../../elaborate/terms';
import { whnf } from '../../elaborate/whnf';
import { decomposeProdLets, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { HAS_EVAR, headOf, type Term } from '../../kernel/term';
import { Transparency } from '../../kernel/transparency';
import { Goal, onGoal } from '../../proof/goal';
import { unsolvedGoals } from '../../proof/goal-list';
import { ProofState, success, type Result, type Tactic } from '../../proof/tactic';
import { TacticFailure } from '../../proof/tacticals';
import { defineFlag, defineNumberOption } from '../../state/options';
import { type TypeClass, classOfType, findClass } from '../../syntax/classes';
import { evarsSince } from '../delayed';
import { makeClause } from '../unify/clause';
import { changeCoreFlags, coreFlags, uniformFlags, type UnifyFlags } from '../unify/flags';
import { resolveClause } from '../unify/resolve';
import { cutAfter, eitherCut, isCut, NO_CUT, type Cut } from './cuts';
import {
  type Query,
  type Candidate,
  CLASS_DATABASE,
  databaseNamed,
  findDatabase,
  HintDatabase,
  queryFor,
} from './database';
import { solveByHypothesis } from './eauto';
import {
  instanceOfLemma,
  nameOfHint,
  NO_HINT_INFO,
  resolveHints,
  showHint,
  type Hint,
  type LemmaAction,
} from './hints';
import { applyLemma, exactLemma, externOutcomes, introduceProduct, unfoldInGoal } from './steps';
import { reportLooseHints } from './loose-hints';
import { cons, listToArray, type List } from '../../base/list';
import { type Doc, space } from '../../base/doc';

export const searchDepth = defineNumberOption('Typeclasses Depth', null);
export const iterativeDeepening = defineFlag('Typeclasses Iterative Deepening', false);
export const debugClasses = defineFlag('Typeclasses Debug', false);
const debugVerbosity = defineNumberOption('Typeclasses Debug Verbosity', null);
const limitIntros = defineFlag('Typeclasses Limit Intros', true);
const filteredUnification = defineFlag('Typeclasses Filtered Unification', false);

const flagsByTransparency = new WeakMap<Transparency, UnifyFlags>();

function classFlags(delta: Transparency): UnifyFlags {
  let flags = flagsByTransparency.get(delta);
  if (!flags) {
    flags = uniformFlags(
      coreFlags({ closedConversion: delta, delta, typeDelta: delta, checkAppliedHoleTypes: false, eta: false }),
    );
    flagsByTransparency.set(delta, flags);
  }
  return flags;
}

export const isClassType = (env: Env, sigma: EvarMap, type: Term): boolean =>
  classOfType(env, expandEvars(sigma, type)) !== undefined;

/** The undefined existential variables of its statement and of its hypotheses. */
export function evarsOfGoal(sigma: EvarMap, goal: number): Set<number> {
  const { type, context } = sigma.info(goal);
  const found = undefinedEvarsOf(sigma, type);
  for (const decl of context.decls) {
    undefinedEvarsOf(sigma, decl.type, found);
    if (decl.value) undefinedEvarsOf(sigma, decl.value, found);
  }
  return found;
}

/** A hypothesis may also end in a class after reduction, unless its head is a constant. */
function provesClass(env: Env, sigma: EvarMap, type: Term): boolean {
  if (classOfType(env, type)) return true;
  const { context, body } = decomposeProdLets(type);
  const head = headOf(body);
  if (head.kind === 'Const' || head.kind === 'Ind' || head.kind === 'Sort') return false;
  const inner = env.pushContext(context);
  const reduced = whnf(inner, sigma, body);
  return !equalTerms(sigma, reduced, body) && provesClass(inner, sigma, expandEvars(sigma, reduced));
}

/** Whether the goal is, without any unfolding, an instance of the hint's pattern or else of its conclusion. */
function matchesAsWritten({ env, sigma, conclusion }: Goal, { pattern }: Hint, action: LemmaAction): boolean {
  const scratch = sigma.fork();
  const { term, type } = instanceOfLemma(env, scratch, action);
  const { context, body } = decomposeProdLets(conclusion);
  const expected = pattern ?? patternOfTerm(env, scratch, makeClause(env, scratch, term, type).type);
  return matchPattern(env.pushContext(context), sigma, expected, body) !== null;
}

/** `stuck`: the goal has no mode. `refuted`: it has one, but no solution. `limit`: a deeper search might succeed. */
type Failure = 'none' | 'stuck' | 'refuted' | 'limit';

/** Yields once for each solution, with `sigma` set to it; then tells why there is no other, with `sigma` at any state. */
type Solutions<T = void> = Generator<T, Failure>;

interface Branch {
  readonly local: HintDatabase;
  readonly cut: Cut;
  readonly depth: number;
  /** Whether another goal may depend on which solution this one gets. */
  readonly matters: boolean;
  /** For the trace: `2.1-3` is the third subgoal of the first hint that applied to the second goal. */
  readonly position: string;
}

interface Task {
  readonly goal: Goal;
  readonly branch: (goal: Goal) => Branch;
}

export interface ClassSearchSettings {
  readonly databases: readonly HintDatabase[];
  /** Whether only classes count, among the hypotheses and among the existential variables that hints leave. */
  readonly onlyClasses: boolean;
  /** Whether the goals that are stuck or refuted may be left over. */
  readonly bestEffort: boolean;
  /** Whether the caller may ask for other solutions. */
  readonly exhaustive: boolean;
  readonly depth: number | null;
  readonly deepening: boolean;
}

/** Of what goes wrong after a first step, only the limit is worth knowing: no goal waits for the sake of its subgoals. */
const worse = (first: Failure, later: Failure): Failure => (later === 'limit' ? later : first);

/** Goals share most of their hypotheses, and every term with an implicit instance starts a search. */
const hypothesisHints = new WeakMap<NamedDecl, readonly Hint[]>();

export class ClassSearch {
  /** Whether the last search that failed was cut short by its depth. */
  reachedLimit = false;
  /** The hints of the present solution, latest first. */
  private used: List<Hint> = null;
  private lastShown: { readonly goal: Goal; readonly doc: Doc } | null = null;
  private limit = Infinity;
  /** The latest state in which only goals that are stuck or refuted were left: the answer of last resort. */
  private partial: { readonly state: EvarSnapshot; readonly goals: readonly Goal[] } | null = null;
  private readonly transparency: Transparency;
  private readonly verbose: boolean;

  constructor(
    private readonly env: Env,
    private readonly sigma: EvarMap,
    private readonly settings: ClassSearchSettings,
  ) {
    this.transparency = settings.databases[0]?.settings.transparency ?? Transparency.full;
    this.verbose = debugClasses.get(env) || !!debugVerbosity.get(env);
  }

  /** Each solution, with the goals that it leaves. */
  *solutions(goals: readonly Goal[]): Generator<readonly Goal[], void> {
    const { depth, deepening, databases, exhaustive } = this.settings;
    const cut = databases.reduce<Cut>((all, { settings }) => eitherCut(settings.cut, all), NO_CUT);
    const tasks = goals.map((goal, i) => ({
      goal,
      branch: (current: Goal) => ({
        local: this.localDatabase(current),
        cut,
        depth: 1,
        position: String(i + 1),
        matters: exhaustive || this.isShared(current, goals),
      }),
    }));
    const start = this.sigma.snapshot();
    const deepest = depth ?? Infinity;
    for (this.limit = deepening ? 1 : deepest; ; this.limit++) {
      this.reachedLimit = (yield* this.solveInAnyOrder(tasks, [], false)) === 'limit';
      this.sigma.restore(start);
      if (!this.reachedLimit || this.limit >= deepest) break;
    }
    if (!this.partial) return;
    this.sigma.restore(this.partial.state);
    yield this.partial.goals;
  }

  /** A subgoal is traced twice in a row, and printing costs far more than the search. */
  private shown(goal: Goal): Doc {
    if (this.lastShown?.goal !== goal)
      this.lastShown = { goal, doc: showArgument(goal.env, this.sigma, goal.conclusion) };
    return this.lastShown.doc;
  }

  private isShared(goal: Goal, siblings: readonly Goal[]): boolean {
    return siblings.some(({ id }) => id !== goal.id && evarsOfGoal(this.sigma, id).has(goal.id));
  }

  /** The goals of the root: one that is stuck is taken up again after the others, as long as any makes progress. */
  private *solveInAnyOrder(
    tasks: readonly Task[],
    waiting: readonly Task[],
    progressed: boolean,
  ): Solutions<readonly Goal[]> {
    if (tasks.length === 0) {
      if (waiting.length > 0 && progressed) return yield* this.solveInAnyOrder(waiting, [], false);
      if (waiting.length === 0) {
        reportLooseHints(this.env, this.sigma, listToArray(this.used));
        yield [];
      } else if (this.settings.bestEffort)
        this.partial = { state: this.sigma.snapshot(), goals: waiting.map(({ goal }) => goal) };
      return 'none';
    }
    const [task, ...later] = tasks;
    const goal = task.goal.current;
    if (!goal) return yield* this.solveInAnyOrder(later, waiting, true);
    const start = this.sigma.snapshot();
    const solutions = this.solve(goal, task.branch(goal));
    let failure: Failure = 'none';
    let step = solutions.next();

    for (; !step.done; step = solutions.next())
      failure = worse(failure, yield* this.solveInAnyOrder(later, waiting, true));
    if (failure === 'limit' || (step.value !== 'stuck' && step.value !== 'refuted')) return worse(failure, step.value);
    this.sigma.restore(start);
    return yield* this.solveInAnyOrder(later, [...waiting, task], progressed);
  }

  private *solveInOrder(tasks: readonly Task[], index = 0): Solutions {
    if (index === tasks.length) {
      yield;
      return 'none';
    }
    const goal = tasks[index].goal.current;
    if (!goal) return yield* this.solveInOrder(tasks, index + 1);
    const solutions = this.solve(goal, tasks[index].branch(goal));
    for (let failure: Failure = 'none'; ;) {
      const step = solutions.next();
      if (step.done) return worse(failure, step.value);
      failure = worse(failure, yield* this.solveInOrder(tasks, index + 1));
    }
  }

  private *solve(goal: Goal, branch: Branch): Solutions {
    if (branch.depth > this.limit) return 'limit';
    checkInterrupt();
    const start = this.sigma.snapshot();
    const failure = yield* this.solveByHints(goal, branch);
    this.sigma.restore(start);
    const introduced = introduceProduct(goal);
    if (!introduced) return failure;
    const local = branch.local.add(this.hintsOf(introduced, introduced.lastHypothesis));
    return worse(
      failure,
      yield* this.solve(introduced, {
        ...branch,
        local,
        depth: branch.depth + 1,
        position: this.verbose ? `${branch.position}.1-1` : '',
      }),
    );
  }

  /** Null if the goal is stuck. */
  private candidates(query: Query, local: HintDatabase, maxCost = Infinity): Candidate[] | null {
    const { databases } = this.settings;
    const modes = databases.flatMap((source) => source.modesOf(query.head));
    const found: Candidate[] = [];
    let [isStuck, sources] = [true, 0];
    for (const source of [local, ...databases]) {
      const hints = source.lookup(query, source === local ? modes : undefined, maxCost);
      if (!hints) continue;
      isStuck = false;
      if (hints.length > 0) sources++;
      for (const hint of hints) found.push({ hint, source });
    }
    return isStuck ? null : sources > 1 ? found.sort((a, b) => a.hint.cost - b.hint.cost) : found;
  }

  /** Any solution of a closed goal will do if nothing depends on it, or if it is a proof. */
  private isIndifferent({ env, sigma, conclusion }: Goal, branch: Branch, typeClass: TypeClass | undefined): boolean {
    if (conclusion.flags & HAS_EVAR) return false;
    return !branch.matters || !!typeClass?.unique || sortFamilyOf(env, sigma, conclusion) === 'Prop';
  }

  private *solveByHints(goal: Goal, branch: Branch): Solutions {
    const { sigma, verbose } = this;
    const { env, conclusion } = goal;
    const query = queryFor(env, conclusion);
    const typeClass = query.head ? findClass(env, query.head) : undefined;
    const isIndifferent = this.isIndifferent(goal, branch, typeClass);
    const shown = verbose ? this.shown(goal) : '';
    this.lastShown = null;
    if (verbose)
      traceSearch([`${branch.position}: looking for `, shown, ` ${isIndifferent ? 'without' : 'with'} backtracking`]);
    const found = this.candidates(query, branch.local);
    if (!found) return 'stuck';
    const frozen = this.settings.onlyClasses && typeClass?.strict ? undefinedEvarsOf(sigma, conclusion) : null;
    const [start, used] = [sigma.snapshot(), this.used];
    let failure: Failure = 'none';
    let applied = 0;
    for (const { hint, source } of found) {
      const cut = cutAfter(branch.cut, nameOfHint(hint));
      if (isCut(cut)) continue;
      const usual = classFlags(source.settings.transparency);
      const flags = frozen ? changeCoreFlags(usual, { isFrozen: (evar) => frozen.has(evar) }) : usual;
      sigma.restore(start);
      const first = sigma.nextId;
      for (const goals of this.use(goal, hint, flags, branch.local)) {
        this.used = cons(hint, used);
        const position = verbose ? `${branch.position}.${++applied}` : '';
        if (verbose)
          traceSearch([
            `${position}: `,
            showHint(env, sigma, hint),
            ' on',
            space,
            shown,
            `, ${goals.length} subgoal(s)`,
          ]);
        const left = evarsSince(sigma, first).filter((id) => !goals.some((subgoal) => subgoal.id === id));
        const solutions = this.solveSubgoals(goal, goals, left, { ...branch, cut, depth: branch.depth + 1, position });
        for (let step = solutions.next(); ; step = solutions.next()) {
          if (step.done) {
            failure = worse(failure, step.value);
            break;
          }
          yield;
          if (isIndifferent) return 'none';
        }
      }
    }
    this.used = used;
    if (verbose && applied === 0)
      traceSearch([`${branch.position}: no match for `, shown, `, ${found.length} possibilities`]);
    const hasMode = this.settings.databases.every((source) => source.modesOf(query.head).length > 0);
    return failure === 'none' && hasMode && this.settings.bestEffort ? 'refuted' : failure;
  }

  /** `left` has the other existential variables of the hint. Those of a class become goals if unification spares them. */
  private *solveSubgoals(
    parent: Goal,
    goals: readonly Goal[],
    left: readonly number[],
    branch: Branch,
    earlier = 0,
  ): Solutions {
    const { sigma } = this;
    const tasks = goals.map((goal, i) => ({
      goal,
      branch: (current: Goal) => {
        const position = this.verbose ? `${branch.position}-${earlier + i + 1}` : '';
        if (this.verbose) traceSearch([`${position} : `, this.shown(current)]);
        const local = current.context === parent.context ? branch.local : this.localDatabase(current);
        const matters = branch.matters || (goals.length > 1 && this.isShared(current, goals));
        return { local, cut: branch.cut, depth: branch.depth, matters, position };
      },
    }));
    const solutions = this.solveInOrder(tasks);
    for (let failure: Failure = 'none'; ;) {
      const step = solutions.next();
      if (step.done) return worse(failure, step.value);
      const open = this.settings.onlyClasses && left.length > 0 ? unsolvedGoals(sigma, left) : [];
      const wanted = open.filter((id) => isClassType(parent.env, sigma, sigma.info(id).type));
      for (const id of wanted) sigma.setResolvable(id, false);
      const more = wanted.map((id) => parent.other(id));
      if (more.length === 0) yield;
      else failure = worse(failure, yield* this.solveSubgoals(parent, more, [], branch, earlier + goals.length));
    }
  }

  private use(goal: Goal, hint: Hint, flags: UnifyFlags, local: HintDatabase): Iterable<readonly Goal[]> {
    const { action } = hint;
    if (action.kind === 'extern') return externOutcomes(goal, hint, action.body);
    if (action.kind !== 'unfold' && filteredUnification.get(goal.env) && !matchesAsWritten(goal, hint, action))
      return [];
    let goals: readonly Goal[] | null;
    if (action.kind === 'unfold') goals = unfoldInGoal(goal, action.target, true);
    else if (action.kind === 'exact') goals = exactLemma(goal, action, { flags, evenIfClosed: true });
    else {
      // A lemma `C -> A -> B` proves the goal `A -> B` without an introduction, and so without an eta-expansion.
      const products = decomposeProdLets(goal.conclusion).context.length;
      const options = { flags, withEvars: action.kind !== 'apply', withClasses: false };
      goals = products > 0 && !limitIntros.get(goal.env) ? null : applyLemma(goal, action, options, products);
      if (goals && action.kind === 'immediate')
        goals = goals.every(({ current }) => !current || this.solveTrivially(current, local)) ? [] : null;
    }
    return goals ? [goals] : [];
  }

  private solveTrivially(goal: Goal, local: HintDatabase): boolean {
    if (reversed(goal.hypotheses).some((decl) => solveByHypothesis(goal, decl))) return true;
    const start = this.sigma.snapshot();
    const introduced = introduceProduct(goal);
    if (introduced && this.solveTrivially(introduced, local.add(this.hintsOf(introduced, introduced.lastHypothesis))))
      return true;
    for (const { hint, source } of this.candidates(queryFor(goal.env, goal.conclusion), local, 0) ?? []) {
      this.sigma.restore(start);
      for (const goals of this.use(goal, hint, classFlags(source.settings.transparency), local))
        if (goals.length === 0) return true;
    }
    return false;
  }

  private hintsOf({ env }: Goal, decl: NamedDecl): readonly Hint[] {
    if (this.settings.onlyClasses && !provesClass(env, this.sigma, decl.type)) return [];
    let hints = hypothesisHints.get(decl);
    if (!hints) {
      hints = resolveHints(env, this.sigma, { ref: variableRef(decl.id) }, NO_HINT_INFO, false);
      if (!(decl.type.flags & HAS_EVAR)) hypothesisHints.set(decl, hints);
    }
    return hints;
  }

  /** The newest hypothesis is tried first. A section variable is an instance only if it was declared as one. */
  private localDatabase(goal: Goal): HintDatabase {
    const isLocal = ({ id, type }: NamedDecl) => {
      const declared = this.settings.onlyClasses && goal.isSectionVariable(id) && goal.sectionContext.get(id);
      return !declared || !equalTerms(this.sigma, declared.type, type);
    };
    return HintDatabase.create(null, this.transparency, true).add(
      goal.hypotheses.filter(isLocal).flatMap((decl) => this.hintsOf(goal, decl)),
    );
  }
}

export interface TypeclassesEautoOptions {
  readonly depth?: number | null;
  /** Null for the instances alone. */
  readonly databases?: readonly string[] | null;
  readonly strategy?: 'dfs' | 'bfs' | null;
  readonly bestEffort?: boolean;
}

/** `typeclasses eauto`, on all the focused goals together, with a success for each solution. */
export function typeclassesEauto({
  depth,
  databases,
  strategy,
  bestEffort = false,
}: TypeclassesEautoOptions = {}): Tactic {
  return (state) => {
    const { env } = state;
    const sigma = state.sigma.fork();
    const bound = depth ?? searchDepth.get(env);
    const search = new ClassSearch(env, sigma, {
      databases: (databases ?? [CLASS_DATABASE]).flatMap((name) => findDatabase(env, name) ?? []),
      onlyClasses: !databases,
      bestEffort,
      exhaustive: true,
      depth: bound,
      deepening: strategy ? strategy === 'bfs' : iterativeDeepening.get(env),
    });
    const solutions = search.solutions(unsolvedGoals(sigma, state.goals).map((id) => new Goal(env, sigma, id)));
    // A generator cannot go back, so each outcome is remembered for the callers that ask for it again.
    const outcomes = (): (() => Result<void>) => {
      let result: Result<void> | undefined;
      return () => {
        if (result) return result;
        const step = solutions.next();
        if (!step.done)
          return (result = success(
            undefined,
            new ProofState(
              env,
              sigma.fork(),
              step.value.map(({ id }) => id),
            ),
            outcomes(),
          ));
        const reason = search.reachedLimit
          ? 'reached its limit'
          : bound === null
            ? 'failed'
            : 'failed without reaching its limit';
        return (result = new TacticFailure(0, `Proof search ${reason}`));
      };
    };
    return outcomes()();
  };
}

/** Applies the term as the search would apply a hint of that database. */
export function autoApply(term: Term, database: string): Tactic {
  return onGoal((goal) => {
    const { env, sigma } = goal;
    const flags = classFlags(databaseNamed(env, database).settings.transparency);
    return resolveClause(goal, makeClause(env, sigma, term, goal.typeOf(term)), {
      flags,
      withEvars: true,
      withClasses: false,
    });
  });
}
