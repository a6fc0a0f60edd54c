/** `Tactic Notation`. */
import { userError } from '../../base/errors';
import type { KernelName } from '../../base/names';
import { freshIndex, supplyLibrary } from '../../base/supply';
import { currentModule, defineObject } from '../../state/objects';
import { ident, natural, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, between, choice, seq } from '../../syntax/grammar/entry';
import { keywordsOfItem, many, many1, opt, rule, type Parser, type Rule } from '../../syntax/grammar/parser';
import type { Code } from './code';
import {
  notations,
  simpleTacticEntry,
  tacticEntry,
  valueKinds,
  type NotationItem,
  type TacticNotation,
} from './registry';
import { resolve } from './resolve';
import { Scope } from './scope';

type Nonterminal = Exclude<NotationItem, string>;

/** The parser for a nonterminal of a notation of that level, and the kind of value that it gives. */
function nonterminal({ type, separator }: Nonterminal, level: number): { parser: Parser<unknown>; kind: string } {
  const [, nonEmpty, listed, separated] = /^(ne_)?(.+)_list(_sep)?$/.exec(type) ?? [];
  if (!!separated !== (separator !== null))
    userError(separated ? 'Missing separator.' : 'Separator is only for arguments with suffix _list_sep.');
  const base = listed ?? type;
  const found = valueKinds.find(`${base} argument`) ?? userError(`Unknown entry ${type}.`);
  let { parser } = found.argument;
  if (listed)
    return { parser: (nonEmpty ? many1 : many)(parser, ...(separator ? [separator] : [])), kind: `${base} list` };
  if (level > 0 && base === `tactic${level}` && level < 5) parser = tacticEntry;
  else if (level > 0 && parser === tacticEntry) parser = tacticEntry.at(5);
  return { parser, kind: `${base} argument` };
}

function grammarRule(name: KernelName, { items, level }: TacticNotation): Rule<Code> {
  const pieces = items.map((item) => (typeof item === 'string' ? item : nonterminal(item, level)));
  const kinds = pieces.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.kind]));
  return {
    items: pieces.map((piece) => (typeof piece === 'string' ? piece : piece.parser)),
    action: (values, loc) => {
      const args = kinds.map((type, i): Code => ({ kind: 'Data', type, data: values[i], loc }));
      return { kind: 'TacticNotation', name, args, loc };
    },
  };
}

interface Declaration {
  readonly name: KernelName;
  readonly notation: TacticNotation;
}

/** Code that uses the notation needs this, even where its syntax is not imported. */
const meaningObject = defineObject<Declaration>({
  name: 'tactic notation',
  load: (session, { name, notation }) => session.update(notations, (all) => all.set(name, notation)),
});

const syntaxObject = defineObject<{ readonly name: KernelName; readonly local: boolean }>({
  name: 'tactic notation syntax',
  category: 'ltac.notations',
  isLocal: ({ local }) => local,
  open(session, { name }) {
    const notation = notations.get(session).get(name);
    if (!notation) return;
    const { items, level } = notation;
    const tokens = items.flatMap((item) => (typeof item === 'string' ? item : item.separator || []));
    const entry = level === 0 ? simpleTacticEntry : tacticEntry;
    entry.extend(session, { level }, tokens.flatMap(keywordsOfItem), () => [grammarRule(name, notation)]);
  },
});

const item = choice<NotationItem>(
  rule([string], (token, loc) => token || userError('Invalid empty string in a tactic notation.', loc)),
  rule(
    [
      ident,
      opt(
        between(
          '(',
          seq([ident, opt(after(',', string))], (id, separator) => ({ id, separator })),
          ')',
        ),
      ),
    ],
    (type, given) => ({
      type,
      id: given?.id ?? '_',
      separator: given?.separator ?? null,
    }),
  ),
);

const atLevel = opt(seq(['(', 'at', 'level', natural, ')'], (level) => level));

defineCommand(
  ['Tactic', 'Notation', atLevel, many1(item), ':=', tacticEntry],
  (given, items, code) => (session, attributes) => {
    const level = given ?? 0;
    if (level > 5) userError(`Invalid Tactic Notation level: ${level}.`);
    if (level === 0 && typeof items[0] !== 'string')
      userError('Notation for simple tactic must start with an identifier.');
    const nonterminals = items.filter((piece): piece is Nonterminal => typeof piece !== 'string');
    for (const piece of nonterminals) nonterminal(piece, level);
    const parameters = nonterminals.map(({ id }) => id);
    const body = resolve(code, new Scope(session.env, true).with(parameters));
    const name = currentModule(session).member(`notation#${supplyLibrary()}#${freshIndex()}`);
    const local = attributes.isLocal() ?? false;
    session.add(meaningObject, {
      name,
      notation: { level, items, parameters, body, deprecation: attributes.deprecation() },
    });
    session.add(syntaxObject, { name, local });
  },
  { plugin: 'ltac' },
);
