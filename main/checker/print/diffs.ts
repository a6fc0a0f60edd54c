/** `Set Diffs`: marks the words of a text that an earlier version of it did not have. */
import { isDocList, newline, tagged, type Doc } from '../base/doc';
import { userError } from '../base/errors';
import type { HasTables } from '../base/table';
import { defineStringOption } from '../state/options';

const diffs = defineStringOption('Diffs', 'off', {
  onSet(_, value) {
    if (value !== 'off' && value !== 'on' && value !== 'removed')
      userError('Diffs option only accepts the following values: "off", "on", "removed".');
  },
});

export const showsDiffs = (holder: HasTables): boolean => diffs.get(holder) !== 'off';

function mapWords(doc: Doc, change: (word: string) => Doc | null): Doc {
  if (typeof doc === 'string')
    return doc.split(/( +)/).map((word) => (word.trim() === '' ? word : (change(word) ?? word)));
  if (isDocList(doc)) return doc.map((part) => mapWords(part, change));
  return 'body' in doc ? { ...doc, body: mapWords(doc.body, change) } : doc;
}

function wordsOf(doc: Doc): string[] {
  const words: string[] = [];
  mapWords(doc, (word) => (words.push(word), null));
  return words;
}

/** Beyond this many pairs of words, all that lies between the common start and the common end counts as changed. */
const MOST_PAIRS = 250_000;

/** The positions, in each list, of a longest common subsequence. */
export function commonWords(a: readonly string[], b: readonly string[]): [Set<number>, Set<number>] {
  const kept: [Set<number>, Set<number>] = [new Set(), new Set()];
  const keep = (i: number, j: number) => void [kept[0].add(i), kept[1].add(j)];
  let [start, endA, endB] = [0, a.length, b.length];
  for (; start < endA && start < endB && a[start] === b[start]; start++) keep(start, start);
  while (start < endA && start < endB && a[endA - 1] === b[endB - 1]) keep(--endA, --endB);
  const [rows, width] = [endA - start, endB - start + 1];
  if (rows * width > MOST_PAIRS) return kept;
  const lengths = new Uint32Array((rows + 1) * width);
  const same = (i: number, j: number) => a[start + i] === b[start + j];
  for (let i = rows - 1; i >= 0; i--)
    for (let j = width - 2, at = i * width + j; j >= 0; j--, at--)
      lengths[at] = same(i, j) ? lengths[at + width + 1] + 1 : Math.max(lengths[at + width], lengths[at + 1]);
  for (let [i, j] = [0, 0]; i < rows && j < width - 1;) {
    if (same(i, j)) keep(start + i++, start + j++);
    else if (lengths[(i + 1) * width + j] >= lengths[i * width + j + 1]) i++;
    else j++;
  }
  return kept;
}

function marked(doc: Doc, kept: ReadonlySet<number>, tag: 'added' | 'removed'): Doc {
  let position = 0;
  return mapWords(doc, (word) => (kept.has(position++) ? null : tagged(tag, word)));
}

/** The newer text with its new words tagged `added`; with `showsRemoved`, after the older one with its lost words tagged `removed`. */
export function withDiffs(
  holder: HasTables,
  older: Doc,
  newer: Doc,
  showsRemoved = diffs.get(holder) === 'removed',
): Doc {
  const before = wordsOf(older);
  const [keptBefore, keptAfter] = commonWords(before, wordsOf(newer));
  const removed =
    showsRemoved && keptBefore.size < before.length ? [marked(older, keptBefore, 'removed'), newline] : [];
  return [removed, marked(newer, keptAfter, 'added')];
}
