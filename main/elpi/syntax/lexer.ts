/** Cuts Elpi source into tokens. */
import { ElpiError, type Place } from '../errors';
import { operatorOf, type Operator } from './operators';
import { LONGEST_NUMERAL, NUMERAL_TOO_LONG } from '../../checker/base/limits';
import { lookalikeAdvice } from '../../checker/base/lookalikes';

export interface Token extends Place {
  /** A `word` is an identifier or an operator. The text of a string or quotation is its content. */
  readonly kind: 'word' | 'int' | 'float' | 'string' | 'quotation' | 'mark' | 'end';
  readonly text: string;
  readonly operator: Operator | undefined;
}

/** A text, and where it stands: `offset` is that of its first character in `file`. */
export interface Source {
  readonly file: string;
  readonly text: string;
  readonly offset: number;
}

const ID = "[A-Za-z0-9_+*/^<>`'?@#~=&!$-]";
const SYMBOL = `(?:${ID}|:)`;
const SKIP = /% *elpi:skip +(\d+).*\n?/y;
const BLANK = /(?:\s+|%(?! *elpi:skip +\d).*|#line .*)*/y;
/** In order: a float, an integer, a mark that starts like an operator, a word, another mark. */
const TOKEN = new RegExp(
  [
    '(-?\\d*\\.\\d+)',
    '(-?\\d+)',
    '<=>|:>',
    `([a-z@](?:${ID}|\\.(?=[A-Za-z]))*|[A-Z_]${ID}*|:-|::|\\?-|(?:==|--|\\|\\||&&|[+*^<>#~?'\`])${SYMBOL}*|=>|=<|->|[=/&;!-])`,
    '[()[\\]{}|,.:\\\\]',
  ].join('|'),
  'y',
);
const STRING = /"(?:[^"\\]|\\[^]|"")*"/y;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', b: '\b' }));

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

export function tokenize({ file, text, offset }: Source): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const place = (start: number, end: number): Place => ({ file, start: offset + start, end: offset + end });
  const fail = (message: string, length: number): never => {
    throw new ElpiError('syntax', message, place(at, at + length));
  };

  /** Where the bracket that opens here closes, counting those that nest in it. */
  const closing = (open: string, close: string, what: string): number => {
    for (let i = at + open.length, depth = 1; i < text.length;) {
      const step = text.startsWith(close, i) ? -1 : text.startsWith(open, i) ? 1 : 0;
      depth += step;
      if (depth === 0) return i;
      i += step === 0 ? 1 : open.length;
    }
    return fail(`This ${what} is never closed.`, open.length);
  };

  const add = (kind: Token['kind'], content: string, start: number, end: number): void => {
    const operator = kind === 'word' || (kind === 'mark' && content === ',') ? operatorOf(content) : undefined;
    tokens.push({ kind, text: content, operator, file, start: offset + start, end: offset + end });
  };

  for (;;) {
    BLANK.lastIndex = at;
    BLANK.test(text);
    at = BLANK.lastIndex;
    if (at >= text.length) break;
    const first = text[at];
    if (first === '%') {
      const skip = matchAt(SKIP, text, at)!;
      at += skip[0].length;
      for (let lines = Number(skip[1]); lines > 0 && at < text.length; lines--)
        at = text.indexOf('\n', at) + 1 || text.length;
    } else if (first === '/' && text[at + 1] === '*') at = closing('/*', '*/', 'comment') + 2;
    else if (first === '{' && text[at + 1] === '{') {
      const open = matchAt(/\{+/y, text, at)![0];
      const end = closing(open, '}'.repeat(open.length), 'quotation');
      add('quotation', text.slice(at + open.length, end), at, end + open.length);
      at = end + open.length;
    } else if (first === '"') {
      const [written] = matchAt(STRING, text, at) ?? fail('This string is never closed.', 1);
      const content = written
        .slice(1, -1)
        .replace(/\\([^])|""/g, (whole, escaped?: string) =>
          escaped === undefined || escaped === '"' ? '"' : escaped === '\\' ? '\\' : (ESCAPES.get(escaped) ?? whole),
        );
      add('string', content, at, (at += written.length));
    } else {
      const found =
        matchAt(TOKEN, text, at) ??
        fail(
          `Unexpected character ${JSON.stringify(String.fromCodePoint(text.codePointAt(at)!))}${lookalikeAdvice(first)}.`,
          1,
        );
      const written = found[0];
      const kind = found[3] ? 'word' : found[2] ? 'int' : found[1] ? 'float' : 'mark';
      if ((kind === 'int' || kind === 'float') && written.length > LONGEST_NUMERAL)
        fail(NUMERAL_TOO_LONG, written.length);
      add(kind, written, at, (at += written.length));
    }
  }
  add('end', '', at, at);
  return tokens;
}
