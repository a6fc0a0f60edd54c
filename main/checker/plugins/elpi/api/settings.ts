/** Options, and the order in which conversion unfolds constants. */
import { dataOf, intOf, itemsOf, mkOption, stringOf, type Builtins } from '../../../../elpi/builtins/arguments';
import { runtimeError } from '../../../../elpi/errors';
import * as E from '../../../../elpi/runtime/term';
import { changeSetting } from '../../../commands/environment/settings';
import { setStrategy } from '../../../commands/queries/strategy';
import { EXPAND_LEVEL, OPAQUE_LEVEL } from '../../../kernel/transparency';
import { defineObject } from '../../../state/objects';
import { addedOptions, findOption, Option, type OptionValue } from '../../../state/options';
import { boolOf, CONSTANT, isGiven, mkBool, node, oneOf, optionOf, parts, wordFor, wordOf } from '../data';
import { effect, predicate, type Request } from './request';

const TYPES = { 'coq.option.bool': 'flag', 'coq.option.int': 'number', 'coq.option.string': 'string' } as const;

const nameOf = (words: E.Term): string => itemsOf(words).map(stringOf).join(' ');
const optionNamed = ({ session }: Request, words: E.Term) =>
  findOption(nameOf(words), session) ?? runtimeError(`There is no option named ${nameOf(words)}.`);

function valueOf(term: E.Term): { readonly type: Option<OptionValue>['type']; readonly value: OptionValue } {
  const type = wordOf(TYPES, term);
  if (type === 'flag') return { type, value: boolOf(parts(term)[1]) };
  const given = optionOf(parts(term)[1]);
  return { type, value: given && (type === 'number' ? intOf(given) : stringOf(given)) };
}

const optionObject = defineObject<ReturnType<typeof valueOf> & { readonly name: string; readonly deprecated: boolean }>(
  {
    name: 'elpi option',
    load(session, { name, type, value, deprecated }) {
      const option = new Option<OptionValue>(name, type, type === 'flag' ? false : null, { deprecated });
      session.update(addedOptions, (options) => options.set(name, option));
      option.set(session, value);
    },
    discharge: (data) => data,
  },
);

export const settingPredicates: Builtins = [
  predicate('coq.option.get', 2, (request, words) => {
    const option = optionNamed(request, words);
    const value = option.get(request.session);
    const data =
      typeof value === 'boolean'
        ? mkBool(value)
        : mkOption(value === null ? null : typeof value === 'number' ? E.mkInt(value) : E.mkString(value));
    return [node(wordFor(TYPES, option.type), data)];
  }),
  effect('coq.option.set', 2, (request, words, value) =>
    changeSetting(request.session, optionNamed(request, words).name, valueOf(value).value ?? false, request.locality),
  ),
  predicate('coq.option.available?', 2, ({ session }, words) => {
    const option = findOption(nameOf(words), session);
    return option !== undefined && [mkBool(option.hooks.deprecated ?? false)];
  }),
  effect('coq.option.add', 3, ({ session }, words, value, deprecated) => {
    if (findOption(nameOf(words), session)) runtimeError(`The option ${nameOf(words)} already exists.`);
    session.add(optionObject, {
      name: nameOf(words),
      ...valueOf(value),
      deprecated: isGiven(deprecated) && boolOf(deprecated),
    });
  }),
  effect('coq.strategy.set', 2, (request, constants, strategy) => {
    const tag = oneOf(strategy, 'opaque', 'expand', 'level');
    for (const constant of itemsOf(constants))
      setStrategy(
        request.session,
        dataOf(CONSTANT, constant),
        tag === 'level' ? intOf(parts(strategy)[1]) : tag,
        request.locality === 'local',
      );
  }),
  predicate('coq.strategy.get', 2, ({ env }, constant) => {
    const ref = dataOf(CONSTANT, constant);
    const level = env.strategy.level(ref.kind === 'Variable' ? ref.id : ref);
    return [
      level === OPAQUE_LEVEL ? node('opaque') : level === EXPAND_LEVEL ? node('expand') : node('level', E.mkInt(level)),
    ];
  }),
];
