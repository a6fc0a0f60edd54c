/** Reads the string that declares a notation: its tokens, variables and recursive patterns. */
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import type { Ident } from '../../base/names';
import type { NotationKey } from '../expr';
import { isIdentifier } from '../lexer';
import { CONSTR, type EntryName } from './types';

export type NotationSymbol =
  | { readonly kind: 'token'; readonly text: string }
  | { readonly kind: 'variable'; readonly id: Ident }
  /** `id separator .. separator last`. */
  | { readonly kind: 'list'; readonly id: Ident; readonly last: Ident; readonly separator: readonly NotationSymbol[] }
  /** Spaces beyond the first between two symbols, which ask for a break when printing. */
  | { readonly kind: 'break'; readonly spaces: number };

export type VariableSymbol = NotationSymbol & { readonly kind: 'variable' | 'list' };

export const isVariableSymbol = (symbol: NotationSymbol): symbol is VariableSymbol =>
  symbol.kind === 'variable' || symbol.kind === 'list';
export const withoutBreaks = (symbols: readonly NotationSymbol[]) => symbols.filter(({ kind }) => kind !== 'break');
export const tokensOf = (symbols: readonly NotationSymbol[]): string[] =>
  symbols.flatMap((s) => (s.kind === 'token' ? [s.text] : []));
export const unquote = (word: string): string =>
  word.length > 2 && word[0] === "'" && word.endsWith("'") ? word.slice(1, -1) : word;

const ELLIPSIS: NotationSymbol = { kind: 'token', text: '..' };

function foldRecursivePatterns(symbols: NotationSymbol[], loc?: Loc): NotationSymbol[] {
  const dots = symbols.indexOf(ELLIPSIS);
  if (dots < 0) return symbols;
  let [before, after] = [dots - 1, dots + 1];
  while (before >= 0 && !isVariableSymbol(symbols[before])) before--;
  while (after < symbols.length && !isVariableSymbol(symbols[after])) after++;
  const [first, last] = [symbols[before], symbols[after]];
  if (first?.kind !== 'variable' || last?.kind !== 'variable')
    userError('The special symbol ".." must occur in a configuration of the form\n"x symbs .. symbs y".', loc);
  const separator = symbols.slice(before + 1, dots);
  const [left, right] = [tokensOf(separator), tokensOf(symbols.slice(dots + 1, after))];
  const odd = left.find((token, i) => token !== right[i]) ?? right[left.length];
  if (odd !== undefined) userError(`The token "${odd}" occurs on one side of ".." but not on the other side.`, loc);
  const list: NotationSymbol = { kind: 'list', id: first.id, last: last.id, separator };
  return [...symbols.slice(0, before), list, ...foldRecursivePatterns(symbols.slice(after + 1), loc)];
}

/** A notation that is only printed may repeat a variable, or be blank. */
export function parseNotationString(text: string, loc?: Loc, mayRepeat = false): NotationSymbol[] {
  const symbols: NotationSymbol[] = [];
  for (const [, spaces, word] of text.trim().matchAll(/(\s*)(\S+)/g)) {
    if (spaces.length > 1) symbols.push({ kind: 'break', spaces: spaces.length - 1 });
    if (word === '_') userError('_ must be quoted.', loc);
    if (!mayRepeat && isIdentifier(word) && symbols.some((s) => s.kind === 'variable' && s.id === word))
      userError(`Variable ${word} occurs more than once.`, loc);
    symbols.push(
      word === '..'
        ? ELLIPSIS
        : isIdentifier(word)
          ? { kind: 'variable', id: word }
          : { kind: 'token', text: unquote(word) },
    );
  }
  if (symbols.length === 0 && mayRepeat) return [{ kind: 'token', text: text.slice(1) }];
  if (symbols.length === 0) userError('A notation must include at least one symbol.', loc);
  return foldRecursivePatterns(symbols, loc);
}

export function notationKey(entry: EntryName, symbols: readonly NotationSymbol[]): NotationKey {
  const words = (symbol: NotationSymbol): string[] => {
    if (symbol.kind === 'list')
      return ['_', ...symbol.separator.flatMap(words), '..', ...symbol.separator.flatMap(words), '_'];
    return symbol.kind === 'break'
      ? []
      : symbol.kind === 'variable'
        ? ['_']
        : [symbol.text === '_' ? "'_'" : symbol.text];
  };
  return (entry === CONSTR ? '' : `${entry}\t`) + symbols.flatMap(words).join(' ');
}
