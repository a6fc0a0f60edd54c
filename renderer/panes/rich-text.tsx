/** Terms and source lines as coloured text. They only ever become text nodes. */
import type { Piece, Place, RichText } from '../../preload/protocol';
import { QUALIFIED_NAME, SORTS, TERM_KEYWORDS } from '../editor/language';
import { baseName } from '../store';

const TOKEN = new RegExp(`(\\??${QUALIFIED_NAME.source}|\\d+|"[^"\\s]*"|[∀∃])`, 'u');
/** Colouring a huge text would make a node of every word. */
const LONGEST_COLOURED = 20_000;

function classOf(token: string): string | null {
  if (TERM_KEYWORDS.has(token)) return 'is-keyword';
  if (SORTS.has(token)) return 'is-sort';
  return token[0] === '?' ? 'is-evar' : /^\d/.test(token) ? 'is-number' : null;
}

function coloured({ text }: Piece) {
  if (text.length > LONGEST_COLOURED) return text;
  return text
    .split(TOKEN)
    .map((part, i) => (i % 2 === 1 && classOf(part) ? <span class={classOf(part)!}>{part}</span> : part));
}

/** `plain` is for prose, in which words such as "in" and "with" are no keywords. */
export function Rich({ text, plain = false }: { text: RichText; plain?: boolean }) {
  return (
    <span class="code">
      {text.map((piece) => (piece.changed ? <mark>{coloured(piece)}</mark> : plain ? piece.text : coloured(piece)))}
    </span>
  );
}

export function PlaceLine({ place, replacement }: { place: Place; replacement?: string }) {
  const { path, line, lineText, column, from, to } = place;
  const end = column + to - from;
  return (
    <>
      <span class="where">
        {path ? baseName(path) : 'unsaved'}:{line}
      </span>
      <span class="code line">
        {lineText.slice(0, column).trimStart()}
        <mark>{replacement ?? lineText.slice(column, end)}</mark>
        {lineText.slice(end)}
      </span>
    </>
  );
}
