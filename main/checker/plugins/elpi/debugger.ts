/** Reports a run of Elpi to the debugger. Its terms change as the run goes on, so each is printed at once. */
import type { Place } from '../../../elpi/errors';
import type { Constraint } from '../../../elpi/runtime/constraints';
import type { Machine } from '../../../elpi/runtime/machine';
import type { Term } from '../../../elpi/runtime/term';
import type { Continuation, Tracer } from '../../../elpi/runtime/trace';
import { debugging, type DebugStep } from '../../base/debugging';

/** A goal that is being proved, and what remains after it. */
interface OpenGoal {
  readonly step: DebugStep;
  readonly continuation: Continuation | null;
  readonly outer: OpenGoal | null;
}

/** How far into a continuation to look: further than conjunctions are nested in any rule. */
const NESTING = 64;

function leadsTo(from: Continuation | null, to: Continuation | null): boolean {
  for (let i = 0; from && from !== to && i < NESTING; i++) from = from.next;
  return from === to;
}

const argumentsOf = (goal: Term): object =>
  'args' in goal && Array.isArray(goal.args) && goal.args.length > 0 ? goal.args : goal;

/** The machine keeps no stack of calls, but a goal is still open while its continuation has not begun. */
export function debuggingTracer({ printer }: Machine): Tracer {
  const caller = debugging.current;
  const proofState = caller?.proofState;
  const goals = new WeakMap<object, OpenGoal>();
  let current: OpenGoal | null = null;
  const show = (term: Term) => printer.show(term);
  const store = (constraints: readonly Constraint[]) => `{${constraints.map(({ goal }) => show(goal)).join(', ')}}`;

  const stepOf = (kind: DebugStep['kind'], text: string, place: Place | null): DebugStep => ({
    language: 'elpi',
    kind,
    name: kind === 'call' ? text.split(/\s/, 1)[0] : (current?.step.name ?? ''),
    text,
    place: place && { file: place.file, loc: place },
    parent: current?.step ?? caller,
    proofState,
  });
  const report = (kind: DebugStep['kind'], text: string, place: Place | null = null) =>
    debugging.listener?.(stepOf(kind, text, place));

  return {
    called({ goal, place, continuation }) {
      while (current && !leadsTo(continuation, current.continuation)) current = current.outer;
      const args = argumentsOf(goal);
      const shown = Array.isArray(args) ? args.map((arg: Term, i) => [`#${i + 1}`, show(arg)] as const) : [];
      const step = { ...stepOf('call', show(goal), place), variables: () => shown };
      goals.set(args, (current = { step, continuation, outer: current }));
      debugging.current = step;
      debugging.listener?.(step);
    },
    backtracked(goal) {
      current = goals.get(argumentsOf(goal)) ?? current;
      report('backtrack', `back to ${show(goal)}`);
    },
    clauseChosen: ({ place }) => report('branch', place ? 'by the rule' : 'by a hypothesis', place),
    clauseFailed: ({ place }, argument) =>
      report('note', `this rule does not apply: argument ${argument + 1} does not unify`, place),
    failed: (goal) => report('failure', `${show(goal)} fails`),
    assigned: (_, value) => report('note', `assigned ${show(value)}`),
    cut: (discarded) => report('note', `cut${discarded.map((goal) => `, discarding ${show(goal)}`).join('')}`),
    assumed: (hypothesis) => report('note', `assuming ${show(hypothesis)}`),
    suspended: ({ goal }) => report('note', `suspended: ${show(goal)}`),
    resumed: ({ goal }) => report('note', `resumed: ${show(goal)}`),
    ruleFired: ({ place }, before, after) =>
      report('branch', `constraint rule: ${store(before)} becomes ${store(after)}`, place),
  };
}
