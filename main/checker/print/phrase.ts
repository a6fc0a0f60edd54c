/** Printed pieces of terms, which know how tightly they bind, and the layout of those that need no context. */
import { hov, isDocList, join, space, tagged, type Doc } from '../base/doc';
import type { Literal } from '../syntax/expr';
import type { BindingKind, GlobLevel, GlobSort, GlobSortName } from '../syntax/glob';
import { qualidText, type Qualid } from '../state/nametab';
import { negated } from '../syntax/intern/notations';
import { floatText } from '../syntax/notation/literal-codecs';

export const LEVEL = {
  atom: 0,
  suffix: 1,
  simple: 8,
  argument: 9,
  application: 10,
  negative: 35,
  cast: 100,
  top: 200,
} as const;

export interface Phrase {
  readonly doc: Doc;
  readonly level: number;
  /** For an application: the function and its arguments, so that more can be added. */
  readonly parts?: readonly Doc[];
  /** For a numeral that a minus sign before it would be read as a part of. */
  readonly isNegatable?: boolean;
}

export const atom = (doc: Doc): Phrase => ({ doc, level: LEVEL.atom });

/** The tags by which an editor colours a term. */
export const keyword = (text: string): Doc => tagged('keyword', text);
export const variable = (name: string): Doc => (name === '_' ? name : tagged('variable', name));
export const reference = (name: Qualid): Doc => tagged('reference', qualidText(name));
export const symbol = (text: string): Doc => tagged('notation', text);
export const existential = (name: string): Doc => tagged('evar', `?${name}`);

export const parenthesized = (doc: Doc): Doc => hov(1, '(', doc, ')');
export const atLevel = (level: number, phrase: Phrase): Doc =>
  phrase.level <= level ? phrase.doc : parenthesized(phrase.doc);
export const commaList = (items: readonly Doc[]): Doc => join(items, [',', space]);

export function applied(head: Phrase, args: readonly Doc[]): Phrase {
  if (args.length === 0) return head;
  const parts = [...(head.parts ?? [atLevel(LEVEL.argument, head)]), ...args];
  return { doc: hov(2, join(parts, space)), level: LEVEL.application, parts };
}

/** `@name args`, which needs parentheses even without arguments. */
export const explicitApplication = (name: Doc, args: readonly Doc[]): Phrase =>
  applied({ doc: ['@', name], level: LEVEL.application, parts: [['@', name]] }, args);

export const delimited = (phrase: Phrase, key: string | null): Phrase =>
  key === null ? phrase : { doc: [atLevel(LEVEL.suffix, phrase), `%${key}`], level: LEVEL.suffix };

export function literalPhrase(literal: Literal): Phrase {
  if (literal.kind === 'String') return atom(tagged('string', `"${literal.text.replaceAll('"', '""')}"`));
  const doc = tagged('number', (literal.negative ? '-' : '') + literal.text);
  return literal.negative
    ? { doc, level: LEVEL.negative, isNegatable: true }
    : { doc, level: LEVEL.atom, isNegatable: negated(literal) !== null };
}

export function bracketed(binding: BindingKind, doc: Doc, parenthesize: boolean): Doc {
  if (binding === 'explicit') return parenthesize ? ['(', doc, ')'] : doc;
  return binding === 'maximal' ? ['{', doc, '}'] : ['[', doc, ']'];
}

export type LevelNamer = (name: GlobSortName) => string;

export function instanceDoc(levels: readonly GlobLevel[] | null, nameOf: LevelNamer): Doc {
  return levels
    ? `@{${levels.map((level) => (level.kind !== 'anonymous' ? nameOf(level) : level.rigid ? 'Type' : '_')).join(' ')}}`
    : [];
}

export function sortPhrase(sort: GlobSort, nameOf: LevelNamer): Phrase {
  if (sort.kind === 'anonymous') return atom(tagged('type', sort.rigid ? 'Type' : 'Type@{_}'));
  const members = sort.members.map(({ name, offset }) => nameOf(name) + (offset > 0 ? `+${offset}` : ''));
  const [{ name, offset }] = sort.members;
  if (members.length > 1) return atom(tagged('type', `Type@{max(${members.join(',')})}`));
  return atom(
    tagged('type', name.kind === 'named' || name.kind === 'level' || offset > 0 ? `Type@{${members[0]}}` : name.kind),
  );
}

export function decimalFloatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'infinity' : 'neg_infinity';
  return (value < 0 || Object.is(value, -0) ? '-' : '') + floatText(Math.abs(value));
}

/** As C's `%a` gives it, for a finite number. */
export function hexadecimalFloatText(value: number): string {
  const bits = new BigUint64Array(new Float64Array([value]).buffer)[0];
  const biased = Number((bits >> 52n) & 0x7ffn);
  const fraction = BigInt.asUintN(52, bits).toString(16).padStart(13, '0').replace(/0+$/, '');
  const exponent = value === 0 ? 0 : Math.max(biased, 1) - 1023;
  return `${bits >> 63n ? '-' : ''}0x${biased > 0 ? 1 : 0}${fraction ? `.${fraction}` : ''}p${exponent < 0 ? '' : '+'}${exponent}`;
}

/** With `...` for the boxes that are nested deeper than `depth`. */
export function truncated(doc: Doc, depth: number): Doc {
  if (typeof doc === 'string') return doc;
  if (isDocList(doc)) return doc.map((part) => truncated(part, depth));
  if (doc.kind === 'tag') return { ...doc, body: truncated(doc.body, depth) };
  if (doc.kind !== 'box') return doc;
  return depth > 0 ? { ...doc, body: truncated(doc.body, depth - 1) } : '...';
}
