/** Cuts source text into tokens, given the keywords that are in force. */
import { FatalError, CoqError } from '../base/errors';
import type { Loc } from '../base/loc';
import { LONGEST_NUMERAL, NUMERAL_TOO_LONG } from '../base/limits';
import { lookalikeAdvice } from '../base/lookalikes';

/**
 * `field` is `.name` after an identifier; `qmark` is a `?` that touches an identifier; a `bullet` is a run of `-`, `+`
 * or `*` that starts a sentence.
 */
export type TokenKind = 'keyword' | 'ident' | 'field' | 'number' | 'string' | 'qmark' | 'bullet' | 'quotation' | 'end';

export interface Token extends Loc {
  readonly kind: TokenKind;
  /** A string's contents, a field without its dot, a quotation with its keyword and delimiters. */
  readonly text: string;
}

export interface Keywords {
  /** The longest keyword at this offset, or `''`. */
  longestAt(text: string, offset: number): string;
  isQuotation(keyword: string): boolean;
}

export class SyntaxError extends CoqError {}

// The non-breaking space counts as a letter, and files that were typed with one by mistake depend on that.
const LETTER = '\\p{L}_\\u00a0';
const IDENT_PART = `${LETTER}\\p{Nd}\\p{Nl}\\p{No}'`;
// Superscript digits are symbols, so that `x²` can be a notation.
const IDENT = new RegExp(`[${LETTER}](?:(?![²³¹⁰-⁹])[${IDENT_PART}])*`, 'uy');
const NUMBER =
  /0[xX][\da-fA-F][\da-fA-F_]*(?:\.[\da-fA-F_]+)?(?:[pP][+-]?\d[\d_]*)?|\d[\d_]*(?:\.[\d_]+)?(?:[eE][+-]?\d[\d_]*)?/y;

function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

const isAsciiLetter = (code: number) => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
const isDigit = (code: number) => code >= 48 && code <= 57;
const isBlank = (code: number) => code === 32 || code === 10 || code === 9 || code === 13;

/** Where the identifier at this offset ends; the offset itself if there is none. */
function identEnd(text: string, offset: number): number {
  let end = offset;
  let code = text.charCodeAt(end);
  if (isAsciiLetter(code)) while (isAsciiLetter(code) || isDigit(code) || code === 39) code = text.charCodeAt(++end);
  return code > 127 ? matchEnd(IDENT, text, offset) : end;
}

export const isIdentifier = (text: string): boolean => text !== '_' && text !== '' && identEnd(text, 0) === text.length;
export const isNumeral = (text: string): boolean => text !== '' && matchEnd(NUMBER, text, 0) === text.length;

function lexerError(message: string, start: number, end: number): never {
  throw new SyntaxError(`Syntax Error: Lexer: ${message}`, { start, end });
}

function undefinedToken(text: string, offset: number): never {
  const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
  return lexerError(`Undefined token${lookalikeAdvice(character)}`, offset, offset + character.length);
}

/** The offset after the string whose opening quote is at `start`. */
function stringEnd(text: string, start: number): number {
  for (let at = start + 1; ; at += 2) {
    at = text.indexOf('"', at);
    if (at < 0) lexerError('Unterminated string', start, text.length);
    if (text[at + 1] !== '"') return at + 1;
  }
}

function commentEnd(text: string, start: number): number {
  let depth = 0;
  for (let at = start; at < text.length;) {
    const code = text.charCodeAt(at);
    if (code === 34) at = stringEnd(text, at);
    else if (code === 40 && text[at + 1] === '*') {
      depth++;
      at += 2;
    } else if (code === 42 && text[at + 1] === ')') {
      at += 2;
      if (--depth === 0) return at;
    } else at++;
  }
  // Coq places this error on the last line.
  return lexerError('Unterminated comment', text.length, text.length);
}

/** The offset of the first character that is neither blank nor in a comment. */
export function skipBlanks(text: string, offset: number): number {
  for (;;) {
    const code = text.charCodeAt(offset);
    if (isBlank(code)) offset++;
    else if (code === 40 && text[offset + 1] === '*') offset = commentEnd(text, offset);
    else return offset;
  }
}

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

/** A quotation is an identifier, or text between runs of one kind of bracket, which may nest. */
function quotationEnd(text: string, keywordStart: number, start: number): number {
  const closer = CLOSERS.get(text[start]);
  if (!closer) return identEnd(text, start) > start ? identEnd(text, start) : undefinedToken(text, start);
  let width = 1;
  while (text[start + width] === text[start]) width++;
  const [open, close] = [text[start].repeat(width), closer.repeat(width)];
  let depth = 0;
  for (let at = start; at < text.length;) {
    const change = text.startsWith(open, at) ? 1 : text.startsWith(close, at) ? -1 : 0;
    at += change === 0 ? 1 : width;
    depth += change;
    if (depth === 0) return at;
  }
  return lexerError('Unterminated quotation', keywordStart, text.length);
}

const token = (kind: TokenKind, text: string, start: number, end: number): Token => ({ kind, text, start, end });

export const isTerminator = (t: Token): boolean => t.kind === 'keyword' && (t.text === '.' || t.text === '...');

/** The first token at or after `offset`. */
export function readToken(text: string, offset: number, keywords: Keywords, startsSentence: boolean): Token {
  const start = skipBlanks(text, offset);
  if (start >= text.length) return token('end', '', text.length, text.length);
  const first = text[start];
  if (first === '"') {
    const end = stringEnd(text, start);
    return token('string', text.slice(start + 1, end - 1).replaceAll('""', '"'), start, end);
  }
  if (isDigit(text.charCodeAt(start))) {
    const end = matchEnd(NUMBER, text, start);
    if (end - start > LONGEST_NUMERAL) throw new FatalError(NUMERAL_TOO_LONG, { start, end });
    if (keywords.longestAt(text, start).length <= end - start)
      return token('number', text.slice(start, end), start, end);
  }
  if (startsSentence && (first === '-' || first === '+' || first === '*')) {
    let end = start;
    while (text[end] === first) end++;
    return token('bullet', text.slice(start, end), start, end);
  }
  if (first === '?' && identEnd(text, start + 1) > start + 1) return token('qmark', '?', start, start + 1);

  const keyword = keywords.longestAt(text, start);
  const end = start + keyword.length;
  const wordStart = first === '.' ? start + 1 : start;
  const wordEnd = identEnd(text, wordStart);
  if (wordEnd > wordStart && wordEnd > end)
    return token(first === '.' ? 'field' : 'ident', text.slice(wordStart, wordEnd), start, wordEnd);
  if (keyword === '') undefinedToken(text, start);
  if (keywords.isQuotation(keyword)) {
    const close = quotationEnd(text, start, end);
    return token('quotation', text.slice(start, close), start, close);
  }
  const result = token('keyword', keyword, start, end);
  if (isTerminator(result) && end < text.length && !isBlank(text.charCodeAt(end))) {
    if (text.charCodeAt(end) > 127) undefinedToken(text, end);
    lexerError('Undefined token', start, end);
  }
  return result;
}
