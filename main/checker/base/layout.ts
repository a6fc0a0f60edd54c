/** Lays a `Doc` out in lines of a given width. */
import { isDocList, type BoxKind, type Doc } from './doc';

export interface Span {
  readonly text: string;
  /** The innermost tag around this text. */
  readonly tag?: string;
}

export const DEFAULT_WIDTH = 78;

interface Token {
  readonly kind: 'text' | 'open' | 'close' | 'break' | 'newline';
  readonly text: string;
  readonly tag: string | undefined;
  readonly box: BoxKind;
  readonly indent: number;
  /** A text's width; a box's width on one line; for a break, the width up to the next break of its box. */
  size: number;
}

function widthOf(text: string): number {
  let width = text.length;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) & 0xfc00) === 0xdc00) width--;
  return width;
}

function measure(doc: Doc): Token[] {
  const tokens: Token[] = [];
  let total = 0;
  let pending: Token | null = null;
  const emit = (
    kind: Token['kind'],
    text: string,
    tag: string | undefined,
    box: BoxKind,
    indent: number,
    size: number,
  ) => {
    const token = { kind, text, tag, box, indent, size };
    tokens.push(token);
    return token;
  };
  const settleBreak = () => {
    if (pending) pending.size += total;
  };
  const walk = (part: Doc, tag: string | undefined): void => {
    if (typeof part === 'string') total += emit('text', part, tag, 'h', 0, widthOf(part)).size;
    else if (isDocList(part)) for (const item of part) walk(item, tag);
    else if (part.kind === 'tag') walk(part.body, part.tag);
    else if (part.kind === 'newline') emit('newline', '', tag, 'h', 0, 0);
    else if (part.kind === 'break') {
      const token = emit('break', ' '.repeat(part.spaces), tag, 'h', part.offset, -total);
      total += part.spaces;
      // As in Format, the width that a break protects includes the spaces of the next one.
      settleBreak();
      pending = token;
    } else {
      const open = emit('open', '', tag, part.box, part.indent, -total);
      const outer = pending;
      pending = null;
      walk(part.body, tag);
      settleBreak();
      pending = outer;
      open.size += total;
      emit('close', '', tag, 'h', 0, 0);
    }
  };
  walk({ kind: 'box', box: 'hov', indent: 0, body: doc }, undefined);
  return tokens;
}

export function layoutSpans(doc: Doc, width = DEFAULT_WIDTH): Span[] {
  const maxIndent = Math.max(Math.floor((64 * width) / 100), width - 30);
  const spans: { text: string; tag?: string }[] = [];
  const boxes: { kind: BoxKind; column: number }[] = [];
  let column = 0;
  let lineIndent = 0;
  let atLineStart = true;
  const write = (text: string, tag: string | undefined) => {
    const last = spans[spans.length - 1];
    if (last && last.tag === tag) last.text += text;
    else if (text) spans.push(tag === undefined ? { text } : { text, tag });
  };
  const breakLine = (indent: number) => {
    column = lineIndent = Math.max(0, Math.min(indent, maxIndent));
    write(`\n${' '.repeat(column)}`, undefined);
    atLineStart = true;
  };
  for (const token of measure(doc)) {
    const box = boxes[boxes.length - 1];
    const fits = token.size <= width - column;
    if (token.kind === 'text') {
      write(token.text, token.tag);
      column += token.size;
      atLineStart &&= token.text === '';
    } else if (token.kind === 'open') {
      if (column > maxIndent && box && box.kind !== 'h' && column > box.column) breakLine(box.column);
      const flat = token.box !== 'v' && token.size <= width - column;
      boxes.push({ kind: flat ? 'h' : token.box, column: column + token.indent });
    } else if (token.kind === 'close') boxes.pop();
    else if (token.kind === 'newline') breakLine(box.column);
    else {
      const indent = box.column + token.indent;
      const breaks =
        box.kind === 'hov'
          ? !fits
          : box.kind === 'b'
            ? !atLineStart && (!fits || lineIndent > indent)
            : box.kind !== 'h';
      if (breaks) breakLine(indent);
      else {
        write(token.text, token.tag);
        column += token.text.length;
      }
    }
  }
  return spans;
}

export function layout(doc: Doc, width = DEFAULT_WIDTH): string {
  return layoutSpans(doc, width)
    .map((span) => span.text)
    .join('');
}
