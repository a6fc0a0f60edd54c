/** Cuts Elpi source into tokens. */
import { ElpiError, type Place } from '../errors';
import { LONGEST_NUMERAL, NUMERAL_TOO_LONG } from '../../checker/base/limits';
import { lookalikeAdvice } from '../../checker/base/lookalikes';

export interface Token extends Place {
  /** A `word` is an identifier or an operator. The text of a string or quotation is its content. */
  readonly kind: 'word' | 'int' | 'float' | 'string' | 'quotation' | 'mark' | 'end';
  readonly text: string;
}

/** A text, and where it stands: `offset` is that of its first character in `file`. */
export interface Source {
  readonly file: string;
  readonly text: string;
  readonly offset: number;
}

const ID = "[A-Za-z0-9_+*/^<>`'?@#~=&!$-]";
const SYMBOL = `(?:${ID}|:)`;
const BLANK = /(?:\s+|%(?! *elpi:skip +\d).*|#line .*)+/y;
const SKIP = /% *elpi:skip +(\d+).*\n?/y;
const PATTERNS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['float', /-?\d*\.\d+/y],
  ['int', /-?\d+/y],
  ['mark', /<=>|:>/y],
  ['word', new RegExp(`[a-z@](?:${ID}|\\.(?=[A-Za-z]))*|[A-Z_]${ID}*`, 'y')],
  ['word', new RegExp(`:-|::|\\?-|(?:==|--|\\|\\||&&|[+*^<>#~?'\`])${SYMBOL}*|=>|=<|->|[=/&;!-]`, 'y')],
  ['mark', /[()[\]{}|,.:\\]/y],
];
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

  while (at < text.length) {
    const skip = matchAt(SKIP, text, at);
    const blank = skip ? null : matchAt(BLANK, text, at);
    if (skip) {
      at += skip[0].length;
      for (let lines = Number(skip[1]); lines > 0 && at < text.length; lines--)
        at = text.indexOf('\n', at) + 1 || text.length;
    } else if (blank) at += blank[0].length;
    else if (text.startsWith('/*', at)) at = closing('/*', '*/', 'comment') + 2;
    else if (text.startsWith('{{', at)) {
      const open = matchAt(/\{+/y, text, at)![0];
      const end = closing(open, '}'.repeat(open.length), 'quotation');
      tokens.push({ kind: 'quotation', text: text.slice(at + open.length, end), ...place(at + open.length, end) });
      at = end + open.length;
    } else if (text[at] === '"') {
      const [written] = matchAt(STRING, text, at) ?? fail('This string is never closed.', 1);
      const content = written
        .slice(1, -1)
        .replace(/\\([^])|""/g, (whole, escaped?: string) =>
          escaped === undefined || escaped === '"' ? '"' : escaped === '\\' ? '\\' : (ESCAPES.get(escaped) ?? whole),
        );
      tokens.push({ kind: 'string', text: content, ...place(at, (at += written.length)) });
    } else {
      const [kind, pattern] =
        PATTERNS.find(([, candidate]) => matchAt(candidate, text, at)) ??
        fail(
          `Unexpected character ${JSON.stringify(String.fromCodePoint(text.codePointAt(at)!))}${lookalikeAdvice(text[at])}.`,
          1,
        );
      const [written] = matchAt(pattern, text, at)!;
      if ((kind === 'int' || kind === 'float') && written.length > LONGEST_NUMERAL)
        fail(NUMERAL_TOO_LONG, written.length);
      tokens.push({ kind, text: written, ...place(at, (at += written.length)) });
    }
  }
  tokens.push({ kind: 'end', text: '', ...place(at, at) });
  return tokens;
}
