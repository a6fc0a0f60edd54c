/** Changes to a text. Those of one list are in order, and all refer to the text before them. */
import type { Range, TextEdit } from '../../preload/protocol';

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let copied = 0;
  for (const { from, to, insert } of edits) {
    if (from < copied || to < from || to > text.length) throw new Error('An edit does not fit the text.');
    result += text.slice(copied, from) + insert;
    copied = to;
  }
  return result + text.slice(copied);
}

/** Where an offset goes. It stays before what is inserted at it, and goes after what replaces the text before it. */
export function mapOffset(edits: readonly TextEdit[], offset: number): number {
  let mapped = offset;
  for (const { from, to, insert } of edits) if (from < offset) mapped += insert.length - (Math.min(to, offset) - from);
  return mapped;
}

/** A sentence that cost a thread its life. The next thread reports it instead of running it. */
export interface Breakdown extends Range {
  readonly message: string;
}

/** An edit in or before such a sentence may have mended it. */
export const outlasting = (breakdowns: readonly Breakdown[], edits: readonly TextEdit[]): Breakdown[] =>
  breakdowns.filter(({ to }) => edits.every(({ from }) => from > to));
