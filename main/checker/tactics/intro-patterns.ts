/** Introduction patterns: naming, destructing, rewriting with and discarding hypotheses as they are introduced. */
import { plural, words } from '../base/doc';
import { userError, withLoc } from '../base/errors';
import type { Located } from '../base/loc';
import type { Ident } from '../base/names';
import { AVOID_NOTHING, avoidBoth, type Avoid } from '../elaborate/naming';
import { reduceToQuantifiedInductive } from '../elaborate/reduce/to-inductive';
import { dependsOnVar, expandEvars } from '../elaborate/terms';
import { whnf } from '../elaborate/whnf';
import type { NamedContext } from '../kernel/context';
import { NO_ARGS, argsOf, mkVar } from '../kernel/term';
import { type Step, forGoals, goalList, type Goal, type Goals } from '../proof/goal';
import { applyInHypothesis } from './apply';
import {
  ANONYMOUS_PATTERN,
  AT_BOTTOM,
  isNamingPattern,
  withoutBindings,
  type IntroPattern,
  type Lemma,
  type OrAndPattern,
  type Position,
} from './arguments';
import { CANNOT_CLEAR_WILDCARD, clear } from './clear';
import { caseAnalysis } from './eliminate';
import { equalityHooks } from './hooks';
import { alreadyUsed, rename } from './hypotheses';
import { Introduction, freshHypothesisName, namingOf, type Naming } from './intro';
import { isUnitOrEquality } from './shapes';

/** A goal on the way through a list of patterns. */
export interface Branch {
  readonly goal: Goal;
  /** The hypotheses of `_` patterns. They go only at the very end, as later ones may depend on them. */
  readonly doomed: readonly Located<Ident>[];
  /** What the naming patterns of the list have introduced so far. */
  readonly named: readonly Ident[];
  /** A premise of a view or of a rewriting, which the remaining patterns leave alone. */
  readonly aside: boolean;
}

export interface PatternOptions {
  readonly withEvars: boolean;
  readonly avoid: Avoid;
  readonly position: Position;
}

export const startBranch = (goal: Goal): Branch => ({ goal, doomed: [], named: [], aside: false });

/** Continues the branches that are still open and not aside. */
export function forBranches(branches: readonly Branch[], step: (branch: Branch) => readonly Branch[]): Branch[] {
  return branches.flatMap((branch) => {
    const goal = branch.goal.current;
    return !goal ? [] : branch.aside ? [branch] : step({ ...branch, goal });
  });
}

/** The first goal continues the branch. */
const withSideGoals = (branch: Branch, goals: Goals): Branch[] =>
  goalList(goals).map((goal, i) => (i === 0 ? { ...branch, goal } : { ...startBranch(goal), aside: true }));

/** The goal of a finished branch, without the hypotheses of its `_` patterns. */
export function closeBranch({ goal, doomed }: Branch): Goal {
  const present = doomed.filter(({ value }) => goal.context.has(value));
  return withLoc(present[0]?.loc, () =>
    clear(
      goal,
      present.map(({ value }) => value),
      CANNOT_CLEAR_WILDCARD,
    ),
  );
}

const closeBranches = (branches: readonly Branch[], then: Step = (goal) => goal): Goal[] =>
  forBranches(branches, (branch) => goalList(then(closeBranch(branch))).map(startBranch)).map((branch) => branch.goal);

/** The names that the patterns give explicitly, which generated names must leave free. */
export function explicitNames(patterns: readonly IntroPattern[], into = new Set<Ident>()): Set<Ident> {
  for (const pattern of patterns) {
    if (pattern.kind === 'name') into.add(pattern.id);
    else if (pattern.kind === 'or') explicitNames(pattern.branches.flat(), into);
    else if (pattern.kind === 'and' || pattern.kind === 'injection') explicitNames(pattern.patterns, into);
    else if (pattern.kind === 'view') explicitNames([pattern.pattern], into);
  }
  return into;
}

/** Fails early if a name is taken, by a hypothesis that is not `freed` or by an earlier pattern of the same branch. */
export function checkNamesFree(
  context: NamedContext,
  patterns: readonly IntroPattern[],
  freed: readonly Ident[] = [],
  seen: readonly Ident[] = [],
): void {
  const names = [...seen];
  for (const [i, pattern] of patterns.entries()) {
    if (pattern.kind === 'name') {
      if (context.has(pattern.id) && !freed.includes(pattern.id)) alreadyUsed(pattern.id, pattern.loc);
      if (names.includes(pattern.id)) userError(`${pattern.id} is used twice.`, pattern.loc);
      names.push(pattern.id);
      continue;
    }
    const lists =
      pattern.kind === 'or'
        ? pattern.branches
        : 'patterns' in pattern
          ? [pattern.patterns]
          : pattern.kind === 'view'
            ? [[pattern.pattern]]
            : null;
    if (lists)
      return lists.forEach((list) => checkNamesFree(context, [...list, ...patterns.slice(i + 1)], freed, names));
  }
}

/** The name under which a pattern receives its hypothesis. */
export function namingFor(pattern: IntroPattern, avoid: Avoid): Naming {
  if (isNamingPattern(pattern)) return namingOf(pattern, avoid);
  if (pattern.kind === 'view') return namingFor(pattern.pattern, avoid);
  if (pattern.kind === 'wildcard') return { kind: 'from', id: '_wildcard', avoid };
  return { kind: 'auto', avoid: avoidBoth(avoid, explicitNames([pattern])) };
}

/**
 * One list of patterns for each constructor. `signatures` has a flag for each argument, false for a `let`: a conjunctive
 * pattern may skip those, and otherwise must be complete.
 */
export function branchPatterns(
  pattern: OrAndPattern | null,
  signatures: readonly (readonly boolean[])[],
  checkLength = true,
): readonly (readonly IntroPattern[])[] {
  if (!pattern || (pattern.kind === 'or' && pattern.branches.length === 1 && pattern.branches[0].length === 0))
    return signatures.map(() => []);
  if (pattern.kind === 'or' && pattern.branches.length === signatures.length) return pattern.branches;
  const expects = (text: string) => userError(words(`Expects ${text}.`), pattern.loc);
  if (signatures.length !== 1) return expects(`a disjunctive pattern with ${signatures.length} branches`);
  const [signature] = signatures;
  const count = signature.filter(Boolean).length;
  const conjunctive = `a conjunctive pattern made of ${count}${count === signature.length ? '' : ` or ${signature.length}`} patterns`;
  if (pattern.kind === 'or') return expects(`a disjunctive pattern with 1 branch or ${conjunctive}`);
  const { patterns } = pattern;
  if (patterns.some(({ kind }) => kind === 'forthcoming')) userError('Unexpected non atomic pattern.', pattern.loc);
  if (!checkLength || patterns.length === signature.length) return [patterns];
  if (patterns.length !== count) expects(conjunctive);
  let used = 0;
  return [signature.map((isArgument) => (isArgument ? patterns[used++] : ANONYMOUS_PATTERN))];
}

function destructPattern(branch: Branch, id: Ident, pattern: OrAndPattern, options: PatternOptions): Branch[] {
  const { goal } = branch;
  const { inductive } = reduceToQuantifiedInductive(goal.env, goal.sigma, goal.hypothesis(id).type);
  const signatures = goal.env.inductive(inductive.ref).constructors.map(({ args }) => args.map((arg) => !arg.value));
  const lists = branchPatterns(pattern, signatures);
  const cases = forGoals(caseAnalysis(goal, withoutBindings(mkVar(id)), true), (left) => clear(left, [id]));
  // The premises of a quantified hypothesis come before its cases.
  const extra = cases.length - lists.length;
  return cases.flatMap((left, i) =>
    i < extra
      ? [{ ...startBranch(left), aside: true }]
      : forBranches([{ ...branch, goal: left }], (open) =>
          runPatterns(open, lists[i - extra], options, signatures[i - extra].length),
        ),
  );
}

/** `->` and `<-`: substitutes when the side to rewrite is a variable, and otherwise rewrites in the conclusion. */
function rewritePattern(branch: Branch, id: Ident, leftToRight: boolean, withEvars: boolean): Branch[] {
  const { goal } = branch;
  const { env, sigma } = goal;
  const type = expandEvars(sigma, whnf(env, sigma, goal.hypothesis(id).type));
  const args = isUnitOrEquality(env, sigma, type) ? argsOf(type) : NO_ARGS;
  const without = (variable: Ident): Branch => ({
    ...branch,
    doomed: branch.doomed.filter(({ value }) => value !== variable),
  });
  if (args.length === 3) {
    const [from, to] = leftToRight ? [args[1], args[2]] : [args[2], args[1]];
    if (from.kind === 'Var' && !dependsOnVar(env, sigma, from.id, to))
      return withSideGoals(without(from.id), equalityHooks.substitute.call(goal, from.id, id, to, leftToRight));
  }
  // With a predicate such as `eq_true b`, the arrow points away from the argument.
  const variable = args.length === 1 && args[0].kind === 'Var' ? args[0].id : null;
  const settings = { leftToRight: leftToRight !== (args.length === 1), withEvars, everywhere: variable !== null };
  const goals = forGoals(equalityHooks.rewrite.call(goal, id, settings), (left) =>
    clear(left, variable ? [variable, id] : [id]),
  );
  return withSideGoals(variable ? without(variable) : branch, goals);
}

/** Applies a pattern to a hypothesis that is already there, under the name that `namingFor` gave. */
function applyPatternTo(branch: Branch, id: Ident, pattern: IntroPattern, options: PatternOptions): Branch[] {
  const { goal } = branch;
  const doomed = [{ value: id, loc: pattern.loc }, ...branch.doomed];
  return withLoc(pattern.loc, () => {
    switch (pattern.kind) {
      case 'name':
      case 'fresh':
      case 'anonymous':
        return [branch];
      case 'forthcoming':
        return userError('Introduction pattern for one hypothesis expected.');
      case 'wildcard':
        return [{ ...branch, doomed }];
      case 'or':
      case 'and':
        return destructPattern(branch, id, pattern, options);
      case 'rewrite':
        return rewritePattern(branch, id, pattern.leftToRight, options.withEvars);
      case 'injection': {
        const injected = equalityHooks.decompose.call(goal, id);
        return injected
          ? runPatterns({ ...branch, goal: injected.goal, doomed }, pattern.patterns, options, injected.count)
          : [];
      }
      case 'view': {
        const lemma: Lemma = {
          clear: null,
          lemma: (env, sigma) => withoutBindings(pattern.term(env, sigma)),
          loc: pattern.loc,
        };
        const viewed = withSideGoals(branch, applyInHypothesis(goal, id, id, lemma, options));
        return forBranches(viewed, (main) => applyPatternTo(main, id, pattern.pattern, options));
      }
    }
  });
}

function tooManyPatterns(pattern: IntroPattern, bound: number): never {
  const [what, expected] = pattern.kind === 'name' ? ['name', 'introduction pattern'] : ['introduction pattern', ''];
  const limit =
    bound === 0
      ? expected
        ? `no ${expected}s`
        : 'none'
      : `at most ${bound}${expected && ` ${plural(bound, expected)}`}`;
  return userError(
    words(`Unexpected ${what} (${limit} ${bound === 1 ? 'was' : 'were'} expected in the branch).`),
    pattern.loc,
  );
}

/** A `_` pattern gives way to a later pattern that wants its name. */
function freeName(branch: Branch, id: Ident, avoid: Avoid): Branch {
  const moved = freshHypothesisName(branch.goal, `${id}'`, avoid);
  const doomed = branch.doomed.map((entry) => (entry.value === id ? { ...entry, value: moved } : entry));
  return { ...branch, doomed, goal: rename(branch.goal, [[id, moved]]) };
}

/** With a `bound`, introduces exactly that many products, completing the patterns with `?`. */
export function runPatterns(
  start: Branch,
  patterns: readonly IntroPattern[],
  options: PatternOptions,
  bound: number | null = null,
  done = 0,
): Branch[] {
  let branch = start;
  let introduction = new Introduction(start.goal);
  const named = [...start.named];
  const reached = (): Branch => ({ ...branch, goal: introduction.finish(), named });
  let count = done;
  for (let i = 0; i < patterns.length || (bound !== null && count < bound); i++) {
    const pattern = patterns[i] ?? ANONYMOUS_PATTERN;
    const rest = patterns.slice(i + 1);
    const avoid =
      pattern.kind === 'name' || rest.length === 0 ? options.avoid : avoidBoth(options.avoid, explicitNames(rest));
    if (pattern.kind === 'forthcoming') {
      const wanted = () => (pattern.onlyDependent ? introduction.nextIsDependent : introduction.hasNext);
      for (; count !== bound && wanted(); count++) introduction.next({ kind: 'auto', avoid }, options.position);
      continue;
    }
    if (bound !== null && count >= bound) tooManyPatterns(pattern, bound);
    const naming = namingFor(pattern, avoid);
    if (naming.kind === 'exact' && branch.doomed.some(({ value }) => value === naming.id)) {
      branch = freeName(reached(), naming.id, avoid);
      introduction = new Introduction(branch.goal);
    }
    const id = withLoc(pattern.loc, () => introduction.next(naming, options.position));
    count++;
    if (isNamingPattern(pattern)) named.push(id);
    else if (pattern.kind === 'wildcard')
      branch = { ...branch, doomed: [{ value: id, loc: pattern.loc }, ...branch.doomed] };
    else
      return forBranches(applyPatternTo(reached(), id, pattern, options), (open) =>
        runPatterns(open, rest, options, bound, count),
      );
  }
  return [reached()];
}

export interface IntroOptions extends Partial<PatternOptions> {
  /** The exact number of products to introduce. */
  readonly bound?: number;
  /** For `destructAs`: goes on in the resulting goals, but not in the premises of views and rewritings. */
  readonly then?: Step;
}

const completeOptions = ({
  withEvars = false,
  avoid = AVOID_NOTHING,
  position = AT_BOTTOM,
}: IntroOptions): PatternOptions => ({ withEvars, avoid, position });

/** `intros patterns`. With no pattern it does nothing: plain `intros` is `intros **`. */
export function introPatterns(goal: Goal, patterns: readonly IntroPattern[], options: IntroOptions = {}): Goal[] {
  checkNamesFree(goal.context, patterns);
  return closeBranches(runPatterns(startBranch(goal), patterns, completeOptions(options), options.bound));
}

/** What `as pattern` does to the hypothesis that a tactic has made. */
export function destructAs(goal: Goal, id: Ident, pattern: IntroPattern, options: IntroOptions = {}): Goal[] {
  return closeBranches(applyPatternTo(startBranch(goal), id, pattern, completeOptions(options)), options.then);
}
