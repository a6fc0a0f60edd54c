/**
 * The context around an induction: which hypotheses are generalised before it, and how each case is introduced after it.
 * A constructor's arguments take the subject's place, induction hypotheses go last, and the generalised hypotheses
 * return to where they were.
 */
import { space, join, plural } from '../../base/doc';
import { CoqError } from '../../base/errors';
import type { Ident } from '../../base/names';
import type { Avoid } from '../../elaborate/naming';
import type { NamedDecl } from '../../kernel/context';
import type { Goal } from '../../proof/goal';
import { defineWarning } from '../../state/warnings';
import {
  showIntroPattern,
  ANONYMOUS_PATTERN,
  AT_BOTTOM,
  AT_TOP,
  isNamingPattern,
  type IntroPattern,
  type Position,
} from '../arguments';
import { clear, tryClear } from '../clear';
import { unfoldBody } from '../convert';
import { CannotMove, declDependsOn } from '../hypotheses';
import { Introduction, exactly, namingOf } from '../intro';
import {
  checkNamesFree,
  closeBranch,
  explicitNames,
  forBranches,
  runPatterns,
  startBranch,
  type Branch,
} from '../intro-patterns';
import type { BranchShape } from './principle';

const unusedPattern = defineWarning('unused-intro-pattern', 'tactics');
const cannotRemove = defineWarning('cannot-remove-as-expected', 'tactics');

export interface ContextPlan {
  /** The hypotheses to generalise, oldest first, each with the place that it returns to. */
  readonly dependents: readonly { readonly decl: NamedDecl; readonly position: Position }[];
  /** Those, the subject and its indices, newest first. */
  readonly removed: readonly Ident[];
  readonly subjectPosition: Position;
  readonly hypothesesMentionSubject: boolean;
}

/** With `selected` hypotheses, just those are generalised; otherwise all that depend on the subject or its indices. */
export function planContext(
  goal: Goal,
  subject: Ident | null,
  indices: ReadonlySet<Ident>,
  selected: readonly Ident[],
): ContextPlan {
  const { hypotheses } = goal;
  const removed = new Set<Ident>();
  const generalised: { decl: NamedDecl; index: number; older: Position }[] = [];
  let hypothesesMentionSubject = false;
  let older: Position = AT_TOP;
  hypotheses.forEach((decl, index) => {
    if (decl.id === subject || indices.has(decl.id)) return void removed.add(decl.id);
    if (
      selected.length > 0
        ? selected.includes(decl.id)
        : removed.size > 0 && declDependsOn(goal, decl, (id) => removed.has(id))
    ) {
      generalised.push({ decl, index, older });
      removed.add(decl.id);
      hypothesesMentionSubject ||= selected.length === 0 && declDependsOn(goal, decl, (id) => id === subject);
    }
    older = { kind: 'before', id: decl.id };
  });
  const aboveNextSurvivor = (index: number): Position => {
    const survivor = hypotheses.find(({ id }, i) => i > index && !removed.has(id));
    return survivor ? { kind: 'after', id: survivor.id } : AT_BOTTOM;
  };
  const subjectIndex = subject === null ? hypotheses.length : goal.context.position(subject);
  return {
    dependents: generalised.map(({ decl, index, older }) => ({
      decl,
      position: index < subjectIndex ? older : aboveNextSurvivor(index),
    })),
    removed: [...removed].reverse(),
    subjectPosition: aboveNextSurvivor(subjectIndex),
    hypothesesMentionSubject,
  };
}

/** Clears what the elimination has replaced. One that the goal still needs stays, with a warning. */
export function removeEliminated(start: Goal, removed: readonly Ident[]): Goal {
  const all = start.attempt(() => clear(start, removed));
  if (!(all instanceof CoqError)) return all;
  return removed.reduce((before, id) => {
    const goal = unfoldBody(before, id);
    const cleared = tryClear(goal, [id]);
    if (cleared === goal) cannotRemove(goal.env, `Cannot remove ${id}.`);
    return cleared;
  }, start);
}

/** How far the introduction of one case has come. */
interface Progress {
  readonly next: number;
  readonly patterns: readonly IntroPattern[];
  /** The first induction hypothesis. What was to go at the bottom goes above it. */
  readonly firstHypothesis: Ident | null;
}

class CaseIntroduction {
  private readonly avoid: Avoid;

  constructor(
    private readonly plan: ContextPlan,
    private readonly shape: BranchShape,
    patterns: readonly IntroPattern[],
    private readonly withEvars: boolean,
  ) {
    this.avoid = explicitNames(patterns, new Set([...shape.avoid, ...plan.dependents.map(({ decl }) => decl.id)]));
  }

  private resolve(position: Position, firstHypothesis: Ident | null): Position {
    return position.kind === 'bottom' && firstHypothesis !== null ? { kind: 'after', id: firstHypothesis } : position;
  }

  /** The pattern for the next argument, and those left for the following ones. */
  private takePattern({ next, patterns }: Progress): [IntroPattern, readonly IntroPattern[]] {
    const { args, recursiveName, hypothesisName } = this.shape;
    const { role, dependent } = args[next];
    const automatic: IntroPattern =
      role === 'other'
        ? ANONYMOUS_PATTERN
        : { kind: 'fresh', id: role === 'recursive' ? recursiveName : hypothesisName };
    const at = patterns.findIndex((pattern) => dependent || pattern.kind !== 'forthcoming' || !pattern.onlyDependent);
    if (at < 0) return [automatic, []];
    const [pattern, rest] = [patterns[at], patterns.slice(at + 1)];
    if (pattern.kind === 'forthcoming') return [automatic, patterns.slice(at)];
    if (pattern.kind === 'anonymous') return [automatic, rest];
    // `as [| m]` names the hypothesis after `m`.
    const namesHypothesis =
      pattern.kind === 'name' && patterns.length === 1 && role === 'recursive' && args[next + 1]?.role === 'hypothesis';
    return [pattern, namesHypothesis ? [{ kind: 'fresh', id: `IH${pattern.id}` }] : rest];
  }

  run(branch: Branch, from: Progress): Branch[] {
    const { args } = this.shape;
    const { avoid, withEvars } = this;
    const introduction = new Introduction(branch.goal);
    let progress = from;
    while (progress.next < args.length) {
      const isHypothesis = args[progress.next].role === 'hypothesis';
      const [pattern, patterns] = this.takePattern(progress);
      const { next, firstHypothesis } = progress;
      const position = isHypothesis ? AT_BOTTOM : this.resolve(this.plan.subjectPosition, firstHypothesis);
      const after = (named: Ident | undefined): Progress => ({
        next: next + 1,
        patterns,
        firstHypothesis: firstHypothesis ?? (isHypothesis ? (named ?? null) : null),
      });
      if (!isNamingPattern(pattern) || branch.doomed.length > 0) {
        const start = { ...branch, goal: introduction.finish(), named: [] };
        const introduced = orAtBottom(
          position,
          (to) => runPatterns(start, [pattern], { withEvars, avoid, position: to }),
          start.goal,
        );
        return forBranches(introduced, (open) => this.run(open, after(open.named.at(-1))));
      }
      progress = after(orAtBottom(position, (to) => introduction.next(namingOf(pattern, avoid), to), branch.goal));
    }
    return [this.finish({ ...branch, goal: introduction.finish() }, progress)];
  }

  private finish(branch: Branch, { patterns, firstHypothesis }: Progress): Branch {
    const unused = patterns.filter((pattern) => pattern.kind !== 'forthcoming');
    if (unused.length > 0)
      unusedPattern(branch.goal.env, [
        `Unused introduction ${plural(unused.length, 'pattern')}: `,
        join(
          unused.map((pattern) => showIntroPattern(pattern, () => '_')),
          space,
        ),
      ]);
    const introduction = new Introduction(closeBranch(branch));
    for (const { decl, position } of this.plan.dependents)
      introduction.next(exactly(decl.id), this.resolve(position, firstHypothesis));
    return startBranch(introduction.finish());
  }
}

/** An argument that depends on an induction hypothesis cannot go above it. */
function orAtBottom<T>(position: Position, introduceAt: (position: Position) => T, goal: Goal): T {
  if (position.kind === 'bottom') return introduceAt(position);
  const result = goal.attempt(() => introduceAt(position));
  if (result instanceof CannotMove) return introduceAt(AT_BOTTOM);
  if (result instanceof CoqError) throw result;
  return result;
}

/** Introduces the arguments of one case, and then the generalised hypotheses. */
export function introduceCase(
  goal: Goal,
  plan: ContextPlan,
  shape: BranchShape,
  patterns: readonly IntroPattern[],
  withEvars: boolean,
): Goal[] {
  checkNamesFree(goal.context, patterns);
  const introduction = new CaseIntroduction(plan, shape, patterns, withEvars);
  return introduction.run(startBranch(goal), { next: 0, patterns, firstHypothesis: null }).map((branch) => branch.goal);
}
