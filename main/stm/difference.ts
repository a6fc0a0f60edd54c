/** Marks the words of a text that an earlier text lacks. */
import type { Piece, RichText } from '../../preload/protocol';

/** Beyond this many pairs of words, everything between the common start and end counts as changed. */
const LARGEST_TABLE = 250_000;

const splitWords = (text: RichText): Piece[] =>
  text.flatMap((piece) =>
    [...piece.text.matchAll(/\s+|[\p{L}\p{N}_'.]+|[^]/gu)].map(([word]) => ({ ...piece, text: word })),
  );
const isBlank = ({ text }: Piece): boolean => text.trim() === '';

/** The words of `now` outside a longest common subsequence. */
function added(old: readonly Piece[], now: readonly Piece[]): Piece[] {
  let start = 0;
  let end = 0;
  const shorter = Math.min(old.length, now.length);
  while (start < shorter && old[start].text === now[start].text) start++;
  while (end < shorter - start && old[old.length - 1 - end].text === now[now.length - 1 - end].text) end++;
  const [a, b] = [old.slice(start, old.length - end), now.slice(start, now.length - end)];
  if (a.length * b.length > LARGEST_TABLE) return b;
  const common = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--)
    for (let k = b.length - 1; k >= 0; k--)
      common[i][k] = a[i].text === b[k].text ? common[i + 1][k + 1] + 1 : Math.max(common[i + 1][k], common[i][k + 1]);
  const result: Piece[] = [];
  for (let i = 0, k = 0; k < b.length;) {
    if (i < a.length && a[i].text === b[k].text) [i, k] = [i + 1, k + 1];
    else if (i < a.length && common[i + 1][k] >= common[i][k + 1]) i++;
    else result.push(b[k++]);
  }
  return result;
}

export function joinPieces(pieces: RichText): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (last && last.tag === piece.tag && last.changed === piece.changed)
      joined[joined.length - 1] = { ...last, text: last.text + piece.text };
    else joined.push(piece);
  }
  return joined;
}

export function markChanges(old: RichText, now: RichText): RichText {
  const words = splitWords(now);
  const visible = (pieces: readonly Piece[]) => pieces.filter((piece) => !isBlank(piece));
  const changed = new Set(added(visible(splitWords(old)), visible(words)));
  const isChanged = (word: Piece, i: number) =>
    changed.has(word) || (word.text === ' ' && changed.has(words[i - 1]) && changed.has(words[i + 1]));
  return joinPieces(words.map((word, i) => (isChanged(word, i) ? { ...word, changed: true } : word)));
}
