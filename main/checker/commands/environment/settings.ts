/** `Set`, `Unset`, `Test`, and `Add` and `Remove` for tables. */
import { join, newline, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { notice } from '../../base/messages';
import type { Locality } from '../../state/command';
import type { Qualid } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import { allOptions, findOption, findOptionTable, type Option, type OptionValue } from '../../state/options';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { integer, qualid, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, choice } from '../../syntax/grammar/entry';
import { FAIL, many1, opt, parser, rule } from '../../syntax/grammar/parser';

interface Setting {
  readonly name: string;
  readonly value: OptionValue;
  readonly locality: Locality | 'default';
}

function apply(session: Session, { name, value }: Setting): void {
  const option = findOption(name, session);
  option?.set(session, option.hooks.combine?.(option.get(session), value) ?? value);
}

const settingObject = defineObject<Setting>({
  name: 'option',
  category: 'options',
  declare: apply,
  load: (session, setting) => (setting.locality === 'global' ? apply(session, setting) : undefined),
  open: (session, setting) => (setting.locality === 'export' ? apply(session, setting) : undefined),
  isLocal: ({ locality }) => locality === 'local' || locality === 'default',
  discharge: (setting) => (setting.locality === 'local' ? null : setting),
});

const unknownOption = defineWarning('unknown-option', 'option');

function valueFor(option: Option<OptionValue>, given: number | string | boolean): OptionValue {
  if (given === false) return option.type === 'flag' ? false : option.type === 'number' ? null : option.initial;
  const givenType = typeof given === 'boolean' ? 'flag' : typeof given;
  if (givenType === option.type) return given;
  const described = (type: string) => (type === 'flag' ? 'bool' : type === 'number' ? 'int' : type);
  if (option.type === 'flag') userError('This is a flag. It does not take a value.');
  return userError(
    `Bad type of value for this option: expected ${described(option.type)}, got ${described(givenType)}.`,
  );
}

/** `given` is true after a bare `Set`, and false after `Unset`. */
export function changeSetting(
  session: Session,
  name: string,
  given: number | string | boolean,
  locality: Locality | undefined,
): void {
  const option = findOption(name, session);
  if (!option) return unknownOption(session, `There is no flag or option with this name: "${name}".`);
  session.add(settingObject, { name, value: valueFor(option, given), locality: locality ?? 'default' });
}

const settingName = parser('setting_name', (input) => {
  const words: string[] = [];
  const isWord = () => input.isIdent() || /^[A-Z]/.test(input.peek().kind === 'keyword' ? input.peek().text : '');
  while (isWord() && !input.is('for')) words.push(input.next().text);
  return words.length > 0 ? words.join(' ') : FAIL;
});
const settingValue = opt(
  choice<number | string>(
    rule([integer], (n) => n),
    rule([string], (text) => text),
  ),
);

defineCommand(
  ['Set', settingName, settingValue],
  (name, value) => (session, attributes) => changeSetting(session, name, value ?? true, attributes.locality()),
);
defineCommand(
  ['Unset', settingName],
  (name) => (session, attributes) => changeSetting(session, name, false, attributes.locality()),
);
defineCommand(
  ['Export', 'Set', settingName, settingValue],
  (name, value) => (session) => changeSetting(session, name, value ?? true, 'export'),
);
defineCommand(['Export', 'Unset', settingName], (name) => (session) => changeSetting(session, name, false, 'export'));

function describe(session: Session, option: Option<OptionValue>): string {
  const value = option.get(session);
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  return value === null ? 'undefined' : typeof value === 'string' ? `"${value}"` : String(value);
}

const tableNamed = (name: string, loc?: Loc) =>
  findOptionTable(name) ?? userError(`There is no flag, option or table with this name: "${name}".`, loc);
const tableItem = choice<Qualid | string>(
  rule([qualid], (name) => name),
  rule([string], (text) => text),
);

function show(session: Session, name: string): Doc {
  const option = findOption(name, session);
  if (!option) return tableNamed(name).print(session);
  return option.type === 'flag'
    ? `${name} is ${describe(session, option)}`
    : `Current value of ${name} is ${describe(session, option)}`;
}

const query = { role: 'query' } as const;
defineCommand(
  ['Test', settingName, opt(after('for', many1(tableItem)))],
  (name, items) => (session) => {
    if (!items) return notice(show(session, name));
    for (const item of items) notice(tableNamed(name).test(session, item));
  },
  query,
);
defineCommand(['Print', 'Table', settingName], (name) => (session) => notice(show(session, name)), query);
defineCommand(
  ['Print', 'Options'],
  () => (session) => {
    const lines = allOptions().map((option) => `  ${option.name}: ${describe(session, option)}`);
    notice(join(['Options:', ...lines.sort()], newline));
  },
  query,
);

/** A table's name and the items, which only the known names can tell apart. */
const tableAndItems = parser('table', (input) => {
  const [first, second] = [input.peek().text, input.peek(1).text];
  const table = findOptionTable(`${first} ${second}`) ?? findOptionTable(first);
  if (!table) return FAIL;
  input.position += table.name.split(' ').length;
  return { table, items: many1(tableItem).expect(input) };
});

for (const verb of ['Add', 'Remove'])
  defineCommand([verb, tableAndItems], ({ table, items }) => (session) => {
    for (const item of items) table.change(session, item, verb === 'Add');
  });
