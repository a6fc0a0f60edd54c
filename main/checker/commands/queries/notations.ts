/** The queries on notations and scopes. */
import { plural, brk, hov, join, newline, space, words, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { showGlobal } from '../../elaborate/show';
import type { Env } from '../../kernel/env';
import { unrolled } from '../../print/glob';
import { withPrinting } from '../../print/options';
import { commaList, keyword, LEVEL } from '../../print/phrase';
import { printGlob } from '../../print/terms';
import { globHole, type Glob } from '../../syntax/glob';
import { mapGlob } from '../../syntax/glob-ops';
import { ident, scopeDelimiter, string } from '../../syntax/grammar/basic';
import { seq } from '../../syntax/grammar/entry';
import { opt } from '../../syntax/grammar/parser';
import { isIdentifier } from '../../syntax/lexer';
import {
  searchScopes,
  allScopes,
  checkScope,
  classesBoundTo,
  delimitedScope,
  delimiterOf,
  scopeStack,
} from '../../syntax/notation/scopes';
import { notationKey, parseNotationString, unquote } from '../../syntax/notation/symbols';
import { findNotation, allNotations, syntaxes, type PrintingRule } from '../../syntax/notation/tables';
import {
  CONSTR,
  keyText,
  NO_SCOPES,
  slotsOf,
  type Notation,
  type NotationSyntax,
  type Slot,
} from '../../syntax/notation/types';
import { notationsMatching } from '../../syntax/references';
import { defineQuery } from './define';

/** The right-hand side of a notation or abbreviation, itself without notations. */
export function bodyDoc(env: Env, rule: PrintingRule, level: number): Doc {
  const symbols = rule.kind === 'notation' ? parseNotationString(rule.text, undefined, true) : [];
  const lastOf = new Map(
    symbols.flatMap((symbol) => (symbol.kind === 'list' ? [[symbol.id, symbol.last] as const] : [])),
  );
  const expand = (glob: Glob): Glob =>
    glob.kind === 'Extension'
      ? globHole()
      : mapGlob(glob.kind === 'Iteration' ? unrolled(glob, lastOf.get(glob.list)) : glob, expand);
  const plain = rule.kind === 'notation' ? withPrinting(env, { notations: false }) : env;
  return printGlob(plain, expand(rule.body), { level, typed: true, without: rule });
}

const meaningDoc = (env: Env, notation: Notation): Doc => [
  `"${notation.text}" :=`,
  brk(1, 2),
  bodyDoc(env, notation, LEVEL.simple),
];
/** The text of the notation, and then its entry. */
const sortKey = ({ syntax }: Notation): string => syntax.key.split('\t').reverse().join('\t');
const byKey = (notations: readonly Notation[]): Notation[] =>
  notations.slice().sort((a, b) => (sortKey(a) < sortKey(b) ? 1 : sortKey(a) > sortKey(b) ? -1 : 0));

const withHoles = (text: string): string[] =>
  text
    .split(' ')
    .filter(Boolean)
    .map((word) => (isIdentifier(word) ? '_' : unquote(word)));

/** Whether the words are the notation's own, with its `..` spelt out any number of times. */
function isInstanceOf(text: string, { items }: NotationSyntax): boolean {
  const escape = (token: string) =>
    token.replace(/[^\w]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  const tokens = (texts: readonly string[]) => texts.map((token) => `${escape(token)} `).join('');
  const shape = items.map((item) =>
    item.kind === 'token' ? tokens([item.text]) : item.separator ? `_ (?:${tokens(item.separator)}_ )*` : '_ ',
  );
  const written = withHoles(text);
  return written.length > 1 && new RegExp(`^${shape.join('')}$`, 'u').test(`${written.join(' ')} `);
}

defineQuery(['Locate', string, opt(scopeDelimiter)], (text, delimiter) => ({ env }) => {
  if (delimiter !== null) delimitedScope(env, delimiter);
  const matching = new Set([
    ...notationsMatching(env, text, false),
    ...allNotations(env).filter(({ syntax }) => isInstanceOf(text, syntax)),
  ]);
  const sorted = [...matching]
    .reverse()
    .sort((a, b) => Number(a.parses) - Number(b.parses))
    .sort((a, b) => ((a.scope ?? '') < (b.scope ?? '') ? -1 : a.scope === b.scope ? 0 : 1));
  const lines = byKey(sorted).map((notation) => {
    const { key } = notation.syntax;
    const rivals = sorted.filter(({ syntax }) => syntax.key === key);
    const innermost = searchScopes(env, NO_SCOPES, key, (scope) => rivals.find((other) => other.scope === scope));
    const isDefault = innermost?.scope === notation.scope;
    const only = notation.parses
      ? notation.prints
        ? []
        : [brk(1, 2), '(only parsing)']
      : [brk(1, 2), '(only printing)'];
    return hov(
      0,
      keyword('Notation'),
      ' ',
      meaningDoc(env, notation),
      notation.scope ? [brk(1, 2), `: ${notation.scope}`] : [],
      isDefault ? [brk(1, 2), '(default interpretation)'] : [],
      only,
    );
  });
  return lines.length > 0 ? join(lines, newline) : 'Unknown notation';
});

const listed = (env: Env, notations: readonly Notation[]): Doc[] =>
  byKey(notations).map((notation) => hov(0, meaningDoc(env, notation)));

function scopeDoc(env: Env, scope: string | null): Doc {
  const notations = listed(
    env,
    allNotations(env).filter((notation) => notation.scope === scope),
  );
  if (scope === null)
    return join(
      [notations.length > 0 ? plural(notations.length, 'Lonely notation') : 'No lonely notation', ...notations],
      newline,
    );
  const key = delimiterOf(env, scope);
  const classes = classesBoundTo(env, scope)
    .map((target) => (typeof target === 'string' ? target : showGlobal(env, target)))
    .sort()
    .reverse();
  const bound = classes.length > 0 ? [`Bound to ${classes.length > 1 ? 'classes' : 'class'} ${classes.join(' ')}`] : [];
  return join(
    [`Scope ${scope}`, key ? `Delimiting key is ${key}` : 'No delimiting key', ...bound, ...notations],
    newline,
  );
}

defineQuery(
  ['Print', 'Scope', ident],
  (scope) =>
    ({ env }) =>
      scopeDoc(env, checkScope(env, scope)),
);
defineQuery(
  ['Print', 'Scopes'],
  () =>
    ({ env }) =>
      join(
        [null, ...allScopes(env)].map((scope) => scopeDoc(env, scope)),
        [newline, newline],
      ),
);

defineQuery(['Print', 'Visibility', opt(ident)], (extra) => ({ env }) => {
  const local = { ...NO_SCOPES, temporary: extra && checkScope(env, extra) };
  const visible = allNotations(env).filter((notation) => findNotation(env, notation.syntax.key, local) === notation);
  const scopes = new Set([...(extra ? [extra] : []), ...scopeStack(env).map(({ scope }) => scope)]);
  const lonely = [...new Set(scopeStack(env).map((item) => item.lonely))]
    .reverse()
    .flatMap((key) => visible.filter(({ scope, syntax }) => scope === null && syntax.key === key));
  const sections = [...scopes].reverse().map((scope) =>
    scope
      ? [
          `Visible in scope ${scope}`,
          ...listed(
            env,
            visible.filter((notation) => notation.scope === scope),
          ),
        ]
      : ['Lonely notations', ...lonely.flatMap((notation) => listed(env, [notation]))],
  );
  return join(
    sections.map((lines) => join(lines, newline)),
    [newline, newline],
  );
});

function slotDoc(slot: Slot, syntax: NotationSyntax): Doc {
  if (slot.kind === 'binder') return slot.open ? 'binder' : 'closed binder';
  if (slot.kind === 'pattern')
    return `${slot.strict ? 'strict ' : ''}pattern${slot.level > 0 && !slot.strict ? ` at level ${slot.level}` : ''} at level ${slot.level}`;
  if (slot.kind !== 'term') return slot.kind;

  const level =
    slot.level === null ? [] : [space, slot.level === syntax.level - 1 ? 'at next level' : `at level ${slot.level}`];
  return [slot.entry === CONSTR ? 'constr' : `custom ${slot.entry}`, level, slot.as ? [space, `as ${slot.as}`] : []];
}

defineQuery(
  ['Print', 'Notation', string, opt(seq(['in', 'custom', ident], (entry) => entry))],
  (text, custom, loc) =>
    ({ env }) => {
      const known = syntaxes.get(env);

      const written = text.split(' ').filter(Boolean);
      // Where `_` marks the holes, a bare identifier is a token.
      const symbols = written.includes('_') ? written.map(unquote) : withHoles(text);
      const key = notationKey(
        custom ?? CONSTR,
        symbols.map((word) => (word === '_' ? { kind: 'variable', id: word } : { kind: 'token', text: word })),
      );
      const syntax =
        known.get(key) ??
        userError(
          words(
            `"${text}" cannot be interpreted as a known notation${custom ? ` in ${custom} entry` : ''}. Make sure that symbols are surrounded by spaces and that holes are explicitly denoted by "_".`,
          ),
          loc,
        );
      const slots = slotsOf(syntax).map((slot) => slotDoc(slot, syntax));
      const { items } = syntax.unbraced ?? syntax;
      const edge = items[syntax.associativity === 'left' ? 0 : items.length - 1];
      const associates =
        syntax.associativity !== 'none' &&
        edge.kind === 'slot' &&
        edge.slot.kind === 'term' &&
        edge.slot.level === syntax.level;
      const associativity = `${associates ? syntax.associativity : 'no'} associativity.`;
      const heading = `Notation "${keyText(syntax)}"${custom ? ` in ${custom}` : ''} at level ${syntax.level}`;
      return hov(
        0,
        heading,
        slots.length > 0 ? [space, 'with arguments', space, commaList(slots)] : [],
        ',',
        space,
        associativity,
      );
    },
);
