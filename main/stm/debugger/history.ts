/** The latest steps of a run, numbered from 1, in bounded memory; and which of its failures mattered. */
import type { DebugStep } from '../../checker/base/debugging';
import type { LazyDoc } from '../../checker/base/errors';
import { layout } from '../../checker/base/layout';

const KEPT_LINES = 20_000;
const DEEPEST_SEARCH = 5000;

export interface Recorded {
  /** A note has the number of the step that it belongs to. */
  readonly number: number;
  readonly step: DebugStep;
  readonly depth: number;
}

export function plainText(doc: LazyDoc, longest = 4000): string {
  const text = layout(typeof doc === 'function' ? doc() : doc, 100);
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}

export class History {
  /** The first of the deepest failures, which outlives the dropping of old steps. */
  deepestFailure: Recorded | null = null;
  private items: Recorded[] = [];

  /** The failures that no call around them has recovered from, each later and deeper than the one before. */
  private readonly culprits: Recorded[] = [];

  /** `count` is how many steps there have been, notes apart. */
  constructor(public count = 0) {}

  get all(): readonly Recorded[] {
    return this.items;
  }

  get dropped(): number {
    return (this.find(() => true)?.number ?? this.count + 1) - 1;
  }

  get culprit(): Recorded | undefined {
    return this.culprits.at(-1);
  }

  /** `depth` is given for a step whose callers may be unknown. */
  add(step: DebugStep, depth?: number): Recorded {
    const caller = step.parent?.call;
    const number = step.kind === 'note' ? this.count : ++this.count;
    const recorded = { number, step, depth: depth ?? (caller ? caller.depth + 1 : 0) };
    // Once a call or its caller has succeeded, a failure inside only means that there is no further solution.
    const hasReturned = caller?.hasReturned ?? false;
    if (step.kind === 'call') step.call = { number, depth: recorded.depth, hasReturned };
    if (step.kind === 'failure') {
      if (recorded.depth > (this.deepestFailure?.depth ?? -1)) this.deepestFailure = recorded;
      if (step.isFatal || (!hasReturned && recorded.depth > (this.culprit?.depth ?? -1))) this.culprits.push(recorded);
      if (this.culprits.length >= 2 * KEPT_LINES) this.culprits.splice(0, KEPT_LINES);
    }
    if (this.items.push(recorded) >= 2 * KEPT_LINES) this.items = this.items.slice(-KEPT_LINES);
    return recorded;
  }

  returned(step: DebugStep): void {
    const { call } = step;
    if (!call) return;
    const isInside = (failure: Recorded): boolean => {
      if (failure.number < call.number || failure.depth <= call.depth) return false;
      // On its first return, all that has happened since the call was inside it.
      if (!call.hasReturned) return true;
      let inner = failure.step.parent;
      for (let i = 0; inner && inner !== step && i < DEEPEST_SEARCH; i++) inner = inner.parent;
      return inner === step;
    };
    while (this.culprit && isInside(this.culprit)) this.culprits.pop();
    call.hasReturned = true;
  }

  /** For a loaded trace, which does not say when calls returned. */
  blame(step: DebugStep | undefined): void {
    this.culprits.splice(0, Infinity, ...this.items.filter((recorded) => recorded.step === step));
  }

  /** The step and the calls around it, innermost first. */
  stackOf(recorded: Recorded): Recorded[] {
    const stack = [recorded];
    for (let step = recorded.step.parent; step; step = step.parent) {
      const { call } = step;
      if (call) stack.push({ step, number: call.number, depth: call.depth });
    }
    return stack;
  }

  find(test: (recorded: Recorded) => boolean): Recorded | undefined {
    return this.items.find((recorded) => recorded.step.kind !== 'note' && test(recorded));
  }

  notesOf(number: number): Recorded[] {
    return this.items.filter((recorded) => recorded.number === number && recorded.step.kind === 'note');
  }
}
