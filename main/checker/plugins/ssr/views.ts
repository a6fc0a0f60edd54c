/** Views: lemmas that transform an assumption or the conclusion, through the adaptors that `Hint View` declares. */
import { CoqError, attempt, userError } from '../../base/errors';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import { whnfProds } from '../../elaborate/whnf';
import { headOf, type Term } from '../../kernel/term';
import { showGlob } from '../../print/terms';
import type { Goal } from '../../proof/goal';
import type { Tactic } from '../../proof/tactic';
import { defineObject } from '../../state/objects';
import type { Expr } from '../../syntax/expr';
import { globApp, globVar, type Glob } from '../../syntax/glob';
import { sameGlob } from '../../syntax/glob-ops';
import type { Code } from '../ltac/code';
import { tacticOfCode } from '../ltac/interpreter';
import { WITH_CLASSES, elaborateGlob } from '../ltac/terms';
import { termValue, type Frame } from '../ltac/values';
import { termOfExpr, type SsrTerm } from './syntax';
import {
  argumentLimit,
  arityOf,
  evaluationIn,
  firstCount,
  globOfTerm,
  holes,
  openGlob,
  probe,
  refineWith,
  ssrError,
  trialGlob,
} from './terms';

/** `move/`, `apply/` and `apply//`. */
export type ViewKind = 'forward' | 'backward' | 'equivalence';

const adaptors = new Table<PMap<ViewKind, readonly Glob[]>>('view hints', PMap.empty());

export const viewHints = (holder: HasTables, kind: ViewKind): readonly Glob[] => adaptors.get(holder).get(kind) ?? [];

export const viewHintObject = defineObject<{ readonly kind: ViewKind; readonly hints: readonly Glob[] }>({
  name: 'view hints',
  open(session, { kind, hints }) {
    const older = viewHints(session, kind);
    const added = hints.filter((hint) => !older.some((known) => sameGlob(known, hint)));
    session.update(adaptors, (all) => all.set(kind, [...added, ...older]));
  },
});

/** A view may be a notation of `ssripat_scope`, such as `[dup]`, and may stand for a tactic. */
export function globOfView(goal: Goal, frame: Frame, view: SsrTerm): Glob {
  if (!('expr' in view.code) || view.code.expr.kind !== 'Notation') return globOfTerm(goal, frame, view);
  const scoped = attempt(() =>
    globOfTerm(
      goal,
      frame,
      termOfExpr({ kind: 'Delimited', delimiter: 'ssripat', body: (view.code as { expr: Expr }).expr }),
    ),
  );
  return scoped instanceof CoqError ? globOfTerm(goal, frame, view) : scoped;
}

export function tacticOfView(goal: Goal, frame: Frame, glob: Glob): Tactic<unknown> | null {
  if (glob.kind !== 'Extension' || glob.tag !== 'ltac') return null;
  const inner = glob.bindings.reduce(
    (outer, { id, value }) => outer.with(id, { kind: 'untyped', glob: value, frame, env: goal.env }),
    frame,
  );
  return tacticOfCode(glob.data as Code, inner);
}

/** The view applied to holes for all its arguments, and whether it then proves an inductive statement. */
function saturated(goal: Goal, frame: Frame, glob: Glob): { readonly glob: Glob; readonly inductive: boolean } {
  const shape = probe(goal, () => whnfProds(goal.env, goal.sigma, goal.typeOf(openGlob(goal, frame, glob))));
  return {
    glob: globApp(glob, holes(shape?.context.length ?? 0)),
    inductive: !!shape && headOf(shape.body).kind === 'Ind',
  };
}

function firstSuccess<T, R>(goal: Goal, items: readonly T[], use: (item: T) => R): R | null {
  for (const item of items) {
    const result = goal.attempt(() => use(item));
    if (!(result instanceof CoqError)) return result;
  }
  return null;
}

const SUBJECT = '%subject';

/** What the view makes of a proof. The result may have holes. */
export function applyView(goal: Goal, outer: Frame, view: Glob, subject: Term): Term {
  const frame = outer.with(SUBJECT, termValue(subject));
  const argument = globVar(SUBJECT);
  // `(_ a b)` specialises the subject.
  if (view.kind === 'App' && view.head.kind === 'Hole') return openGlob(goal, frame, globApp(argument, view.args));
  const { glob, inductive } = saturated(goal, frame, view);
  const adapted =
    inductive &&
    firstSuccess(goal, viewHints(goal.env, 'forward'), (hint) =>
      trialGlob(goal, frame, globApp(hint, [glob, argument])),
    );
  const direct = (count: number) => trialGlob(goal, frame, globApp(view, [...holes(count), argument]));
  const result = adapted || firstCount(goal, () => argumentLimit(goal, frame, view), direct);
  if (result) return result;
  const shown = openGlob(goal, frame, view);
  return ssrError(goal, (show) => ['Cannot apply view ', show(shown)]);
}

/** The term, applied to as few holes as give it the type of the conclusion, proves the goal. */
export function applyGlob(goal: Goal, frame: Frame, lemma: Glob, args: readonly Glob[] = []): Goal[] {
  const first = goal.sigma.nextId;
  const limit = () =>
    Math.max(argumentLimit(goal, frame, lemma), probe(goal, () => arityOf(goal, openGlob(goal, frame, lemma))) ?? 0) -
    args.length;
  const proof = firstCount(goal, limit, (count) =>
    againstConclusion(goal, frame, globApp(lemma, [...holes(count), ...args])),
  );
  if (proof) return refineWith(goal, proof, first);
  return userError(() => ['Cannot apply lemma ', showGlob(goal.env, lemma, 8)], lemma.loc);
}

export const againstConclusion = (goal: Goal, frame: Frame, glob: Glob): Term =>
  elaborateGlob(glob, evaluationIn(goal, frame), WITH_CLASSES, goal.conclusion);

/** `apply/view`. The second of exactly two views is first tried on both sides of an equivalence. */
export function applyViewBackwards(goal: Goal, frame: Frame, view: Glob, kind: 'backward' | 'equivalence'): Goal[] {
  const first = goal.sigma.nextId;
  const { glob } = saturated(goal, frame, view);
  const uses = (of: ViewKind, premises: number) =>
    viewHints(goal.env, of).map((hint) => globApp(hint, [glob, ...holes(premises)]));
  const candidates = [...(kind === 'equivalence' ? uses(kind, 2) : []), ...uses('backward', 1)];
  const adapted = firstSuccess(goal, candidates, (use) => refineWith(goal, againstConclusion(goal, frame, use), first));
  const result = adapted ?? goal.attempt(() => applyGlob(goal, frame, view));
  return result instanceof CoqError
    ? userError(() => ['Cannot apply view ', showGlob(goal.env, view, 8)], view.loc)
    : result;
}
