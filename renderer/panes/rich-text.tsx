/** Terms and source lines as coloured text. They only ever become text nodes. */
import type { Piece, Place, RichText } from '../../preload/protocol';
import { baseName } from '../store';

const CLASSES = new Map(
  Object.entries({
    keyword: 'is-keyword',
    type: 'is-sort',
    reference: 'is-reference',
    evar: 'is-evar',
    number: 'is-number',
    string: 'is-string',
  }),
);
/** Colouring a huge text would make a node of every word. */
const MOST_COLOURED_PIECES = 5000;

function coloured({ text, tag = '', changed = tag === 'added' || tag === 'removed' }: Piece) {
  const style = CLASSES.get(tag);
  return changed ? <mark class={style}>{text}</mark> : style ? <span class={style}>{text}</span> : text;
}

export function Rich({ text }: { text: RichText }) {
  return (
    <span class="code">
      {text.length > MOST_COLOURED_PIECES ? text.map((piece) => piece.text).join('') : text.map(coloured)}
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
