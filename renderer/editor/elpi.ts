/** Colouring of Elpi, in its own files and inside `lp:{{ }}`. */
import { StreamLanguage, type StringStream } from '@codemirror/language';

const KEYWORDS =
  /^(?:pred|type|kind|typeabbrev|mode|macro|external|constraint|rule|namespace|shorten|accumulate|pi|sigma|is|as|uvar|if|not)$/;
const NAME = /^[\p{L}_@][\p{L}\p{N}_'?@#$^&!<>=+*/-]*(?:\.\p{L}[\p{L}\p{N}_'?!<>=+*-]*)*/u;

export interface ElpiScan {
  inComment: boolean;
  inString: boolean;
}

export function elpiToken(stream: StringStream, scan: ElpiScan): string | null {
  if (scan.inComment || (!scan.inString && stream.match('/*'))) {
    scan.inComment = !stream.match(/^.*?\*\//);
    if (scan.inComment) stream.skipToEnd();
    return 'comment';
  }
  if (scan.inString || stream.eat('"')) {
    scan.inString = !stream.match(/^(?:[^"\\]|\\.)*"/);
    if (scan.inString) stream.skipToEnd();
    return 'string';
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^%(?:(?!\}\}).)*/)) return 'comment';
  if (stream.match(/^(?::-|=>|<=>|\?-|!|\\|[io]:)/)) return 'meta';
  if (stream.match(/^\d+(?:\.\d+)?/)) return 'number';
  if (!stream.match(NAME)) stream.match(/^[^]/u);
  const word = stream.current();
  return KEYWORDS.test(word)
    ? 'controlKeyword'
    : /^[\p{Lu}_]/u.test(word)
      ? 'typeName'
      : word[0] === '@'
        ? 'macroName'
        : null;
}

export const ELPI_COMMENTS = { commentTokens: { line: '%' } };

export const elpi = StreamLanguage.define<ElpiScan>({
  name: 'elpi',
  startState: () => ({ inComment: false, inString: false }),
  token: elpiToken,
  languageData: ELPI_COMMENTS,
});
