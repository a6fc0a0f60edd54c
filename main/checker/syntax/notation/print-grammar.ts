/** `Print Grammar` and `Print Custom Grammar`. */
import { hov, join, newline, space, vbox, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import { notice } from '../../base/messages';
import type { HasTables } from '../../base/table';
import { ident } from '../grammar/basic';
import { command, defineCommand } from '../grammar/commands';
import { EntryLevel, type Entry } from '../grammar/entry';
import type { Item } from '../grammar/parser';
import { binderTerm, constr, pattern, term } from '../grammar/terms';
import { associativityOf, customEntries, grammarsOf } from './rules';
import { CONSTR, type EntryName } from './types';
import { isNumeral } from '../lexer';

/** The entries that `Print Grammar` knows, by the name that it takes. */
const printableGrammars = new Map<string, readonly Entry<unknown>[]>([
  [CONSTR, [constr, binderTerm, term]],
  ['pattern', [pattern]],
  ['vernac', [command]],
]);

function showItem(item: Item, entry: Entry<unknown>, level: number): string {
  if (typeof item === 'string') return `${isNumeral(item) ? 'NUMBER ' : ''}"${item}"`;
  if (item === entry) return 'SELF';
  if (!(item instanceof EntryLevel)) return item.description.replace(/^\[(.*)\]$/, '$1');
  if (item.entry === entry && (item === entry.next || item.level === level - 1)) return 'NEXT';
  return item.level === Infinity ? showItem(item.entry, entry, level) : `${item.entry.name} LEVEL "${item.level}"`;
}

function showEntry(holder: HasTables, entry: Entry<unknown>, notations: EntryName | null): Doc {
  const levels = entry.describe(holder).map(({ level, associativity, rules }) => {
    const side = notations === null ? associativity : (associativityOf(holder, notations, level) ?? 'right');
    const shown = rules.map((items) =>
      hov(
        0,
        join(
          items.map((item) => showItem(item, entry, level)),
          [';', space],
        ),
      ),
    );
    return [
      `"${level}" ${side === 'none' ? 'NON' : side.toUpperCase()}A`,
      newline,
      '  ',
      vbox(0, '[ ', join(shown, [space, '| ']), ' ]'),
    ];
  });
  return [`Entry ${entry.name} is`, newline, '[ ', join(levels, [newline, '| ']), ' ]', newline];
}

defineCommand(
  ['Print', 'Grammar', ident],
  (name) => (session) => {
    const entries = printableGrammars.get(name) ?? userError('Unknown or unprintable grammar entry.');
    notice(entries.map((entry) => showEntry(session, entry, entry === term || entry === pattern ? CONSTR : null)));
  },
  { role: 'query' },
);

defineCommand(
  ['Print', 'Custom', 'Grammar', ident],
  (name) => (session) => {
    if (!customEntries.get(session).has(name)) userError(`Undeclared custom entry: ${name}.`);
    notice(showEntry(session, grammarsOf(name).terms, name));
  },
  { role: 'query' },
);
