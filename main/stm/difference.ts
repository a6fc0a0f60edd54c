/** Marks the words of a text that an earlier text lacks. */
import type { Piece, RichText } from '../../preload/protocol';
import { commonWords } from '../checker/print/diffs';

/** An operator such as `<=` is one word. */
const splitWords = (text: RichText): Piece[] =>
  text.flatMap((piece) =>
    [...piece.text.matchAll(/\s+|[\p{L}\p{N}_'.]+|[-+*/\\<>=:&|?~^]+|[^]/gu)].map(([word]) => ({
      ...piece,
      text: word,
    })),
  );
const isBlank = ({ text }: Piece): boolean => text.trim() === '';

/** The words of `now` outside a longest common subsequence. */
function added(old: readonly Piece[], now: readonly Piece[]): Piece[] {
  const [, kept] = commonWords(
    old.map(({ text }) => text),
    now.map(({ text }) => text),
  );
  return now.filter((_, i) => !kept.has(i));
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
