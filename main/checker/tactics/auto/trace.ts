/** What `info_auto` and `debug auto` print, and their kin for `trivial` and `eauto`. */
import type { Doc } from '../../base/doc';
import { traceResult, traceSearch } from '../../base/debugging';
import type { HasTables } from '../../base/table';
import { defineFlag } from '../../state/options';

export type TraceLevel = 'info' | 'debug';
type Search = 'auto' | 'trivial' | 'eauto';

const flagsOf = (title: string) => ({
  info: defineFlag(`Info ${title}`, false),
  debug: defineFlag(`Debug ${title}`, false),
});
const FLAGS = { auto: flagsOf('Auto'), trivial: flagsOf('Trivial'), eauto: flagsOf('Eauto') };

export class Trace {
  /** The steps of the proof so far. */
  private readonly steps: Doc[] = [];

  private constructor(readonly level: TraceLevel) {}

  static start(holder: HasTables, search: Search, asked: TraceLevel | undefined): Trace | null {
    const level = asked ?? (['debug', 'info'] as const).find((name) => FLAGS[search][name].get(holder));
    if (!level) return null;
    traceResult(`(* ${level} ${search}: *)`);
    return new Trace(level);
  }

  get length(): number {
    return this.steps.length;
  }

  /** Forgets the steps after the first `length`. */
  backtrack(length: number): void {
    this.steps.length = length;
  }

  record(depth: number, step: Doc, succeeded: boolean): void {
    if (this.level === 'debug')
      traceSearch(['*'.repeat(depth + 1), ' ', step, succeeded ? '. (*success*)' : '. (*fail*)'], 'notice');
    else if (succeeded) this.steps.push([' '.repeat(depth), step, '.']);
  }

  finish(solved: boolean): void {
    if (this.level === 'info') for (const step of solved ? this.steps : ['idtac.']) traceResult(step);
  }
}
