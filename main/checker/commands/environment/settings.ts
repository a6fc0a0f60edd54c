/** `Set`, `Unset`, `Test`, and `Add` and `Remove` for tables. */
import { join, newline, type Doc } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { notice } from '../../base/messages';
import type { Locality } from '../../state/command';
import type { Qualid } from '../../state/nametab';
import { defineObject } from '../../state/objects';
import {
  allOptionTables,
  allOptions,
  findOption,
  findOptionTable,
  type Option,
  type OptionValue,
} from '../../state/options';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import { integer, qualid, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, choice } from '../../syntax/grammar/entry';
import { oneOf, FAIL, many1, opt, parser, rule } from '../../syntax/grammar/parser';

interface Setting {
  readonly name: string;
  readonly value: OptionValue;
  readonly locality: Locality | 'default';
}

function apply(session: Session, { name, value }: Setting): void {
  const option = findOption(name, session);
  option?.set(session, option.hooks.combine ? option.hooks.combine(option.get(session), value) : value);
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

const deprecatedOption = defineWarning('deprecated-option', 'deprecated');
const inertOption = defineWarning('option-without-effect', 'option');

function valueFor(option: Option<OptionValue>, given: number | string | boolean): OptionValue {
  if (given === false && option.type === 'string' && option.hooks.combine)
    userError('This option does not support the "Unset" command.');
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
  if (option.hooks.deprecated) deprecatedOption(session, `Option ${name} is deprecated`);
  if (option.hooks.inert && valueFor(option, given) !== option.initial)
    inertOption(session, `${name} has no effect in Bantam: ${option.hooks.inert}.`);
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
  // The options that accumulate do so with or without the word `Append`.
  (name, value) => (session, attributes) =>
    changeSetting(
      session,
      typeof value === 'string' ? name.replace(/ Append$/, '') : name,
      value ?? true,
      attributes.locality(),
    ),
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
  ['Print', oneOf('Options', 'Tables')],
  () => (session) => {
    const line = (option: Option<OptionValue>) =>
      `  ${option.name}: ${describe(session, option)}${option.hooks.deprecated ? ' [DEPRECATED]' : ''}`;
    const tables = allOptionTables().map(({ name }) => `  ${name}`);
    notice(join(['Options:', ...allOptions().map(line).sort(), 'Tables:', ...tables], newline));
  },
  query,
);

const OTHER_ADDITIONS = [
  'Hints',
  'LoadPath',
  'Rec',
  'ML',
  'Zify',
  'Ring',
  'Field',
  'Relation',
  'Setoid',
  'Morphism',
  'Parametric',
];

/** A table's name and the items, which only the known names can tell apart. */
const tableAndItems = parser('table', (input) => {
  const [first, second] = [input.peek().text, input.peek(1).text];
  const table = findOptionTable(`${first} ${second}`) ?? findOptionTable(first);
  const name = table?.name ?? (input.isIdent(1) && !input.is('.', 2) ? `${first} ${second}` : first);
  const start = input.position;
  if (!input.isIdent()) return FAIL;
  input.position += name.split(' ').length;
  const items = many1(tableItem).parse(input);
  // Many other commands start with `Add` or `Remove`.
  if (items !== FAIL && (table || (input.is('.') && !OTHER_ADDITIONS.includes(first)))) return { name, items };
  input.position = start;
  return FAIL;
});

for (const verb of ['Add', 'Remove'])
  defineCommand([verb, tableAndItems], ({ name, items }, loc) => (session) => {
    const table = findOptionTable(name) ?? userError(`There is no table with this name: "${name}".`, loc);
    for (const item of items) table.change(session, item, verb === 'Add');
  });
