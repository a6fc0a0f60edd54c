/** Works out the syntax of a notation from its string and modifiers: its level, and how each variable is parsed. */
import { userError } from '../../base/errors';
import { isNumeral } from '../lexer';
import { defaultLayout, formatLayout } from './layout';
import type { Modifiers, SlotRequest } from './modifiers';
import {
  isVariableSymbol,
  notationKey,
  tokensOf,
  withoutBreaks,
  type NotationSymbol,
  type VariableSymbol,
} from './symbols';
import { CONSTR, type NotationSyntax, type Slot, type SyntaxItem } from './types';

const DEFAULT_REQUEST: SlotRequest = { kind: 'term', entry: null, level: null, as: null };

function requestOf({ slots }: Modifiers, symbol: VariableSymbol): SlotRequest {
  const first = slots.get(symbol.id);
  if (symbol.kind === 'variable') return first ?? DEFAULT_REQUEST;
  const last = slots.get(symbol.last);
  if (first && last && JSON.stringify(first) !== JSON.stringify(last))
    userError(`In recursive notation, variables ${symbol.id} and ${symbol.last} should have the same syntactic class.`);
  return first ?? last ?? DEFAULT_REQUEST;
}

function levelOf(symbols: readonly NotationSymbol[], modifiers: Modifiers): number {
  const [first, last] = [symbols[0], symbols[symbols.length - 1]];
  const { level, entry } = modifiers;
  if (first.kind !== 'variable')
    return level ?? (first.kind === 'token' && last.kind === 'token' ? 0 : userError('Cannot determine the level.'));
  const request = requestOf(modifiers, first);
  if (request.kind === 'term') {
    const isRecursive = (request.entry ?? entry) === entry;
    if (isRecursive && request.level !== null && modifiers.only !== 'printing')
      userError('The level of the leftmost non-terminal cannot be changed.');
    return level ?? userError('A left-recursive notation must have an explicit level.');
  }
  if (request.kind === 'pattern' || request.kind === 'binder') return level ?? userError('Need an explicit level.');
  return level ? userError('A notation starting with an atomic expression must be at level 0.') : 0;
}

function slotOf(request: SlotRequest, side: 'left' | 'right' | null, level: number, modifiers: Modifiers): Slot {
  if (request.kind !== 'term') return request;
  const entry = request.entry ?? modifiers.entry;
  const slot = (level: number | null): Slot => ({ kind: 'term', entry, level, as: request.as });
  if (request.level === 'next')
    return entry === modifiers.entry
      ? slot(level - 1)
      : userError('"next level" is only for sub-expressions in the same entry as where the notation lives.');
  if (request.level !== null || side === null || entry !== modifiers.entry) return slot(request.level);
  return slot(modifiers.associativity === side ? level : level - 1);
}

function itemsOf(symbols: readonly NotationSymbol[], level: number, modifiers: Modifiers): SyntaxItem[] {
  return symbols.flatMap((symbol, i): SyntaxItem[] => {
    if (!isVariableSymbol(symbol)) return symbol.kind === 'token' ? [symbol] : [];
    const side = symbol.kind === 'list' ? null : i === 0 ? 'left' : i === symbols.length - 1 ? 'right' : null;
    const slot = slotOf(requestOf(modifiers, symbol), side, level, modifiers);
    if (symbol.kind === 'variable') return [{ kind: 'slot', slot, separator: null }];
    const separator = tokensOf(symbol.separator);
    if (slot.kind !== 'term' && slot.kind !== 'binder')
      userError('Components of recursive patterns in notation must be terms or binders.');
    if (slot.kind === 'binder' && slot.open && separator.length > 0)
      userError(`as ${symbol.id} is a non-closed binder, no such "${separator.join(' ')}" is allowed to occur.`);
    return [{ kind: 'slot', slot, separator }];
  });
}

/** The symbols without the braces around single terms, which the notation `{ x }` parses. */
function unbrace(symbols: readonly NotationSymbol[], modifiers: Modifiers): readonly NotationSymbol[] {
  const is = (i: number, text: string) => tokensOf(symbols.slice(Math.max(i, 0), i + 1))[0] === text;
  const isBraced = (i: number) => {
    const symbol = symbols[i];
    if (symbol?.kind !== 'variable' || !is(i - 1, '{') || !is(i + 1, '}')) return false;
    const request = requestOf(modifiers, symbol);
    return request.kind === 'term' && (request.entry ?? CONSTR) === CONSTR;
  };
  return modifiers.entry !== CONSTR || symbols.length <= 3
    ? symbols
    : symbols.filter((_, i) => !isBraced(i - 1) && !isBraced(i + 1));
}

/** `0` and `- 1` are read as numerals, so notations for them need no rule. */
export function isNumeralNotation(symbols: readonly NotationSymbol[], { entry }: Modifiers): boolean {
  const tokens = tokensOf(symbols);
  if (entry !== CONSTR || symbols.some(isVariableSymbol)) return false;
  return isNumeral(tokens[tokens.length - 1]) && (tokens.length === 1 || (tokens.length === 2 && tokens[0] === '-'));
}

export function computeSyntax(written: readonly NotationSymbol[], modifiers: Modifiers): NotationSyntax {
  const symbols = withoutBreaks(written);
  const declared = symbols
    .filter(isVariableSymbol)
    .flatMap((symbol) => (symbol.kind === 'list' ? [symbol.id, symbol.last] : [symbol.id]));
  for (const id of modifiers.slots.keys()) if (!declared.includes(id)) userError(`${id} is unbound in the notation.`);
  if (
    modifiers.entry === CONSTR &&
    symbols.every((symbol) => symbol.kind === 'variable') &&
    modifiers.only !== 'printing'
  )
    userError('A notation must include at least one symbol.');
  const { entry, format } = modifiers;
  const level = levelOf(symbols, modifiers);
  const syntaxOf = (symbols: readonly NotationSymbol[], layout: NotationSyntax['layout']): NotationSyntax => ({
    key: notationKey(entry, symbols),
    entry,
    level,
    associativity: modifiers.associativity ?? 'none',
    items: itemsOf(symbols, level, modifiers),
    layout,
    hasFormat: format !== null,
    parses: modifiers.only !== 'printing' && !isNumeralNotation(symbols, modifiers),
    unbraced: null,
  });
  const syntax = syntaxOf(symbols, format ? formatLayout(written, format) : defaultLayout(written));
  const unbraced = unbrace(symbols, modifiers);
  return unbraced.length === symbols.length
    ? syntax
    : { ...syntax, unbraced: { ...syntaxOf(unbraced, defaultLayout(unbraced)), hasFormat: false } };
}
