/** How a notation is printed: by the default spacing rules, or as its `format` says. */
import type { BoxKind } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import { isVariableSymbol, tokensOf, unquote, withoutBreaks, type NotationSymbol } from './symbols';
import type { Layout } from './types';

const text = (text: string): Layout => ({ kind: 'text', text });
const breakOf = (spaces: number, offset = 0): Layout => ({ kind: 'break', spaces, offset });

const isOperator = (token: string) => /^[-+*=/<>@\\&~$]/.test(token);
const isComma = (token: string) => /^[,;]/.test(token);
/** A token such as `[*]`, with a bracket at each end, does neither. */
const [OPENING, CLOSING] = [/^[{[(]/, /[}\])]$/];
const opens = (token: string) => OPENING.test(token) && !CLOSING.test(token);
const closes = (token: string) => CLOSING.test(token) && !OPENING.test(token);

/** With `inList`, the symbols are a separator, and an operand follows them. */
function spaced(symbols: readonly NotationSymbol[], inList: boolean): Layout[] {
  const result: Layout[] = [];
  let index = 0;
  symbols.forEach((symbol, i) => {
    const [previous, next] = [symbols[i - 1], symbols[i + 1]];
    const operandNext = next ? isVariableSymbol(next) : inList;
    const breakAfter = (spaces: number) => (next ? next.kind !== 'break' : inList) && result.push(breakOf(spaces));
    if (symbol.kind === 'break') result.push(breakOf(symbol.spaces));
    else if (symbol.kind !== 'token') {
      if (symbol.kind === 'variable') result.push({ kind: 'argument', index: index++ });
      else
        result.push({
          kind: 'list',
          index: index++,
          separator: symbol.separator.length > 0 ? spaced(symbol.separator, true) : [breakOf(1)],
        });
      if (next?.kind !== 'token' || !(isOperator(next.text) || isComma(next.text) || closes(next.text))) breakAfter(1);
    } else if (previous && isVariableSymbol(previous) && isOperator(symbol.text)) {
      result.push(text(` ${symbol.text}`));
      breakAfter(1);
    } else if (!inList && !symbols.slice(i).some(isVariableSymbol))
      result.push(text(symbol.text + (next?.kind === 'token' ? ' ' : '')));
    else if (isComma(symbol.text) || isOperator(symbol.text)) {
      result.push(text(symbol.text));
      breakAfter(1);
    } else if (closes(symbol.text) && next?.kind === 'token') result.push(text(symbol.text), breakOf(0));
    else result.push(text(symbol.text + ((opens(symbol.text) && operandNext) || next?.kind === 'break' ? '' : ' ')));
  });
  return result;
}

export function defaultLayout(symbols: readonly NotationSymbol[]): Layout[] {
  const body = spaced(symbols, false);
  return body.some(({ kind }) => kind === 'break' || kind === 'list')
    ? [{ kind: 'box', box: 'hov', indent: 0, body }]
    : body;
}

/** A piece of a format. Words are still to be matched with the notation's symbols. */
type Piece =
  | Exclude<Layout, { kind: 'box' }>
  | { readonly kind: 'word'; readonly text: string }
  | { readonly kind: 'box'; readonly box: BoxKind; readonly indent: number; readonly body: Piece[] };

const FORMAT_WORD = /( *)(?:'(\/\/|\/ *|\[(?:hv|v)? *|\])'(?= |$)|([^ ]+))/g;

/** One space separates two words; the others are printed, or belong to the break that follows. */
function parseFormat({ value: format, loc }: Located<string>): Piece[] {
  const levels: Piece[][] = [[]];
  for (const match of format.matchAll(FORMAT_WORD)) {
    const [, blank, directive, word] = match;
    const spaces = Math.max(0, blank.length - (match.index === 0 ? 0 : 1));
    const pieces = levels[levels.length - 1];
    const inner = directive ? directive.length - directive.trimEnd().length : 0;
    if (directive?.[0] === '/') {
      pieces.push(directive === '//' ? { kind: 'newline' } : { kind: 'break', spaces, offset: inner });
      continue;
    }
    if (spaces > 0) pieces.push({ kind: 'text', text: ' '.repeat(spaces) });
    if (!directive) pieces.push({ kind: 'word', text: word });
    else if (directive !== ']') {
      const body: Piece[] = [];
      pieces.push({ kind: 'box', box: (directive.slice(1).trimEnd() || 'hov') as BoxKind, indent: inner, body });
      levels.push(body);
    } else if (levels.pop() && levels.length === 0) userError('Ending a box that was not opened in the format.', loc);
  }
  if (levels.length > 1) userError('Non terminated box in format.', loc);
  const trailing = format.length - format.trimEnd().length;
  return trailing > 0 ? [...levels[0], { kind: 'text', text: ' '.repeat(trailing) }] : levels[0];
}

const isWord = (piece: Piece | undefined, word: string) => piece?.kind === 'word' && piece.text === word;

/** Whether the piece is the variable alone, perhaps in boxes. */
function isMember(piece: Piece, id: string): boolean {
  if (piece.kind !== 'box') return isWord(piece, id);
  const contents = piece.body.filter(({ kind }) => kind === 'word' || kind === 'box');
  return contents.length === 1 && isMember(contents[0], id);
}

function mismatch(loc?: Loc): never {
  return userError('The format does not match the notation.', loc);
}

/** Consumes from `symbols` what the pieces print. */
function matchPieces(
  pieces: readonly Piece[],
  symbols: NotationSymbol[],
  counter: { next: number },
  loc?: Loc,
): Layout[] {
  const result: Layout[] = [];
  for (let i = 0; i < pieces.length; i++) {
    const piece = pieces[i];
    const [next] = symbols;
    if (next?.kind === 'list' && isMember(piece, next.id)) {
      const dots = pieces.findIndex((other, j) => j > i && isWord(other, '..'));
      const end = pieces.findIndex((other, j) => j > dots && isMember(other, next.last));
      if (dots < 0 || end < 0) mismatch(loc);
      const before = pieces.slice(i + 1, dots);
      const mirrored = JSON.stringify([piece, before], (_, value: unknown) => (value === next.id ? next.last : value));
      if (mirrored !== JSON.stringify([pieces[end], pieces.slice(dots + 1, end)]))
        userError('The format is not the same on the right- and left-hand sides of the special token "..".', loc);
      const tokens = withoutBreaks(next.separator);
      const separator = matchPieces(before, tokens, counter, loc);
      if (tokensOf(tokens).length > 0) mismatch(loc);
      const framing = piece.kind === 'box' && {
        frame: matchPieces([piece], [{ kind: 'variable', id: next.id }], { next: 0 }, loc),
      };
      result.push({ kind: 'list', index: counter.next++, separator, ...framing });
      symbols.shift();
      i = end;
    } else if (piece.kind === 'box') result.push({ ...piece, body: matchPieces(piece.body, symbols, counter, loc) });
    else if (piece.kind !== 'word') result.push(piece);
    else {
      const symbol = symbols.shift() ?? mismatch(loc);
      if (symbol.kind === 'token' && symbol.text === unquote(piece.text)) result.push(text(symbol.text));
      else if (symbol.kind === 'variable' && symbol.id === piece.text)
        result.push({ kind: 'argument', index: counter.next++ });
      else mismatch(loc);
    }
  }
  return result;
}

export function formatLayout(symbols: readonly NotationSymbol[], format: Located<string>): Layout[] {
  const remaining = withoutBreaks(symbols).filter((symbol) => symbol.kind !== 'token' || symbol.text.trim() !== '');
  const layout = matchPieces(parseFormat(format), remaining, { next: 0 }, format.loc);
  return remaining.length === 0 ? layout : mismatch(format.loc);
}
