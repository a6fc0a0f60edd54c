/** The latest steps of a run, numbered from 1, in bounded memory. */
import type { DebugStep } from '../../checker/base/debugging';

const KEPT_STEPS = 20_000;
/** A longer chain of callers is cut, so that a deep recursion does not keep every step alive. */
const DEEPEST_STACK = 2000;

export interface Recorded {
  /** A note has the number of the step that it belongs to. */
  readonly number: number;
  readonly step: DebugStep;
  readonly depth: number;
}

const depths = new WeakMap<DebugStep, number>();

export function stackOf(step: DebugStep): DebugStep[] {
  const stack = [step];
  for (let caller = step.parent; caller && stack.length < DEEPEST_STACK; caller = caller.parent) stack.push(caller);
  return stack;
}

export class History {
  /** How many steps there have been, notes apart. */
  count = 0;
  /** The first of the deepest failures, which outlives the dropping of old steps. */
  deepestFailure: Recorded | null = null;
  private items: Recorded[] = [];

  get all(): readonly Recorded[] {
    return this.items;
  }

  get dropped(): number {
    return (this.items.find(({ step }) => step.kind !== 'note')?.number ?? this.count + 1) - 1;
  }

  add(step: DebugStep): Recorded {
    const depth = step.parent ? (depths.get(step.parent) ?? 0) + 1 : 0;
    if (step.kind === 'call') depths.set(step, depth);
    const recorded = { number: step.kind === 'note' ? this.count : ++this.count, step, depth };
    if (step.kind === 'failure' && depth > (this.deepestFailure?.depth ?? -1)) this.deepestFailure = recorded;
    if (this.items.push(recorded) >= 2 * KEPT_STEPS) this.items = this.items.slice(-KEPT_STEPS);
    return recorded;
  }

  find(test: (recorded: Recorded) => boolean): Recorded | undefined {
    return this.items.find((recorded) => recorded.step.kind !== 'note' && test(recorded));
  }

  notesOf(number: number): Recorded[] {
    return this.items.filter((recorded) => recorded.number === number && recorded.step.kind === 'note');
  }
}
