/** Colouring of Ltac2: its commands, and its code in `ltac2:( )`. The terms that it quotes are coloured as Coq's. */
import type { StringStream } from '@codemirror/language';

export interface Ltac2Scan {
  /** For each parenthesis that is open, innermost last: `2` if it holds Ltac2, else `c`. The first is the sentence. */
  languages: string;
  /** What the next parenthesis opens, when a quotation has just been named. */
  quoted: string;
  /** In the head of a command, where the next name is declared. */
  isInHead: boolean;
}

export const startOfLtac2Scan = (): Ltac2Scan => ({ languages: 'c', quoted: '', isInHead: false });

const WORD = /^[\p{L}_][\p{L}\p{N}_']*(?:\.[\p{L}_][\p{L}\p{N}_']*)*/u;
const QUOTATION = /^(?:ltac2|ltac1(?:val)?|ltac|(?:open_)?constr|preterm|pat|ident|reference):(?=\()/;
const HEAD_WORDS = /^(?:Type|Notation|Eval|Set|rec|mutable|external)$/;

function inHead(stream: StringStream, scan: Ltac2Scan): string | null | undefined {
  if (stream.match(/^(?:@|\(?'\w+(?:\s*,\s*'\w+)*\)?)/)) return 'meta';
  const word = stream.match(WORD) ? stream.current() : '';
  scan.isInHead = HEAD_WORDS.test(word) && !/^(Eval|Set|Notation)$/.test(word);
  return HEAD_WORDS.test(word) ? 'keyword' : word ? 'variableName.definition' : undefined;
}

/** Undefined, with nothing read, for a token that looks the same in Coq. */
export function ltac2Token(stream: StringStream, scan: Ltac2Scan): string | null | undefined {
  const head = scan.isInHead ? inHead(stream, scan) : undefined;
  if (head !== undefined) return head;
  const [language, { quoted }] = [scan.languages.at(-1)!, scan];
  scan.quoted = '';
  if (stream.eat('(')) scan.languages += quoted || language;
  else if (stream.eat(')')) scan.languages = scan.languages.slice(0, Math.max(1, scan.languages.length - 1));
  else if (stream.match(QUOTATION) || (language === '2' && stream.match(/^'(?=\()/))) {
    scan.quoted = stream.current() === 'ltac2:' ? '2' : 'c';
    return 'meta';
  } else if (stream.match(/^(?:lazy_|multi_)?match!/)) return 'controlKeyword';
  else if (stream.match(/^\$[\p{L}_][\p{L}\p{N}_']*/u)) return 'meta';
  else if (language !== '2') return undefined;
  else if (stream.match(/^[@&'][\p{L}_][\p{L}\p{N}_']*/u)) return 'meta';
  else if (stream.match(/^(?:rec|mutable|goal|reverse|context)(?![\p{L}\p{N}_'])/u)) return 'controlKeyword';
  // The last part of a constructor's name has a capital.
  else if (stream.match(/^(?:(?:\p{Lu}[\p{L}\p{N}_']*\.)*\p{Lu}[\p{L}\p{N}_']*|true|false)(?!\.?[\p{L}\p{N}_'])/u))
    return 'typeName';
  else return undefined;
  return null;
}
