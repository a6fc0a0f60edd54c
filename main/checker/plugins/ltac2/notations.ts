/** `Ltac2 Notation`: new syntax for expressions, and abbreviations. */
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { ANONYMOUS, type Name } from '../../base/names';
import { unit } from '../../proof/tactic';
import type { Attributes, Deprecation } from '../../state/command';
import { currentModule, defineObject } from '../../state/objects';
import type { Session } from '../../state/session';
import { defineWarning } from '../../state/warnings';
import type { Expr } from '../../syntax/expr';
import { withoutLocations } from '../../syntax/glob-ops';
import { name, natural, string } from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { after, between, choice, Entry } from '../../syntax/grammar/entry';
import {
  keywordsOfItem,
  many,
  many1,
  oneOf,
  opt,
  rule,
  type Item,
  type Parser,
  type Rule,
} from '../../syntax/grammar/parser';
import { constr } from '../../syntax/grammar/terms';
import { ARGUMENT_SYNTAXES, quoted } from './arguments';
import { values } from './code';
import { addRules, anyExpression, expression, plugin } from './grammar';
import { defineQuotationType, resolveNames } from './infer';
import { defineQuotationValue } from './interpreter';
import { isConstructorName, letIn, list, named, option, quote, thunk, tuple, type Syntax } from './syntax';
import { UNIT } from './types';
import { UNIT_VALUE } from './values';

/** A token, a number, or a name with arguments: `list1(thunk(constr), ",")`. */
type Shape = string | number | { readonly name: Name; readonly args: readonly Shape[]; readonly loc?: Loc };

const shape = new Entry<Shape>('ltac2_scope');
addRules<Shape>(
  shape,
  0,
  rule([string], (token) => token),
  rule([natural], (level) => level),
  rule([name, opt(between('(', many1(shape, ','), ')'))], ({ value, loc }, args) => ({
    name: value,
    args: args ?? [],
    loc,
  })),
);

/** An item of a rule, and how its value becomes an expression. */
interface Reader {
  readonly item: Parser<unknown>;
  read(value: unknown): Syntax;
}

const plain = (item: Parser<Syntax>): Reader => ({ item, read: (value) => value as Syntax });
const parserOf = ({ item, read }: Reader): Parser<Syntax> => item.map(read);

function sequenceOf(
  shapes: readonly Shape[],
  build: (values: Syntax[], loc: Loc) => Syntax,
  level: number,
): Rule<Syntax> {
  const parts = shapes.map((part) => (typeof part === 'string' ? part : readerOf(part, level)));
  const readers = parts.filter((part) => typeof part !== 'string');
  return {
    items: parts.map((part): Item => (typeof part === 'string' ? part : part.item)),
    action: (results, loc) =>
      build(
        readers.map(({ read }, i) => read(results[i])),
        loc,
      ),
  };
}

function readerOf(written: Shape, level: number): Reader {
  if (typeof written === 'string') return { item: oneOf(written), read: () => tuple() };
  if (typeof written === 'number') return userError('Invalid parsing token');
  const { name, args, loc } = written;
  const [first, second] = args;
  const invalid = () => userError(`Invalid arguments in scope ${name}`, loc);
  const inner = () => readerOf(first ?? invalid(), level);
  switch (name) {
    case 'keyword':
    case 'terminal':
      return typeof first === 'string' ? inner() : invalid();
    case 'self':
      return plain(expression);
    case 'next':
      return plain(expression.at(level - 1));
    case 'tactic':
      return first === undefined || (typeof first === 'number' && first <= 6)
        ? plain(expression.at(first ?? 5))
        : invalid();
    case 'thunk': {
      const { item, read } = inner();
      return { item, read: (value) => thunk(read(value)) };
    }
    case 'opt':
      return plain(opt(parserOf(inner())).map(option));
    case 'list0':
    case 'list1':
      return plain(
        (name === 'list0' ? many : many1)(parserOf(inner()), ...(typeof second === 'string' ? [second] : [])).map(list),
      );
    case 'seq':
      return plain(choice(sequenceOf(args, (items) => tuple(...items), level)));
    case 'constr':
    case 'open_constr': {
      const delimiters = args.map((arg) => (typeof arg === 'object' ? arg.name : invalid()));
      return plain(
        quoted(
          name,
          constr.map((term, loc) =>
            delimiters.reduce<Expr>((body, delimiter) => ({ kind: 'Delimited', delimiter, body, loc }), term),
          ),
        ),
      );
    }
    default:
      return plain(ARGUMENT_SYNTAXES.get(name) ?? userError(`Unknown scope ${name}`, loc));
  }
}

interface Notation {
  readonly shapes: readonly Shape[];
  /** One for each shape that is no token. */
  readonly names: readonly Name[];
  readonly level: number;
  readonly body: Syntax;
  readonly deprecation: Deprecation | null;
  readonly local: boolean;
}

const deprecatedNotation = defineWarning('deprecated-ltac2-notation', 'deprecated');

// Parsing cannot warn, so the use of a deprecated notation leaves a mark for the type checker.
defineQuotationType<Deprecation & { readonly notation: string }>('deprecated', ({ since, note, notation }, { env }) => {
  deprecatedNotation(
    env,
    `Ltac2 notation ${notation} is deprecated${since ? ` since ${since}` : ''}.${note ? ` ${note}` : ''}`,
  );
  return [null, UNIT];
});
defineQuotationValue('deprecated', () => unit(UNIT_VALUE));

function textOf(written: Shape): string {
  if (typeof written !== 'object') return typeof written === 'string' ? `"${written}"` : String(written);
  return written.args.length === 0 ? written.name : `${written.name}(${written.args.map(textOf).join(', ')})`;
}

function ruleOf({ shapes, names, level, body, deprecation }: Notation): Rule<Syntax> {
  const expand = (args: readonly Syntax[], loc: Loc): Syntax => {
    const placed = { ...body, loc };
    const marked: Syntax = deprecation
      ? {
          kind: 'sequence',
          first: quote('deprecated', { ...deprecation, notation: shapes.map(textOf).join(' ') }),
          second: placed,
          loc,
        }
      : placed;
    return letIn(
      args.map((value, i) => ({ pattern: named(names[i]), value })),
      marked,
      loc,
    );
  };
  return sequenceOf(shapes, expand, level);
}

function reservedWords(written: Shape): string[] {
  if (typeof written !== 'object') return [];
  return written.name === 'keyword'
    ? written.args.filter((arg) => typeof arg === 'string')
    : written.args.flatMap(reservedWords);
}

const notationObject = defineObject<Notation>({
  name: 'ltac2-notation',
  category: 'ltac2.notations',
  open(session, notation) {
    const built = ruleOf(notation);
    expression.extend(
      session,
      { level: notation.level },
      [...built.items.flatMap(keywordsOfItem), ...notation.shapes.flatMap(reservedWords)],
      () => [built],
    );
  },
  isLocal: (notation) => notation.local,
});

function declareNotation(
  session: Session,
  attributes: Attributes,
  written: readonly Shape[],
  level: number | null,
  syntax: Syntax,
): void {
  const [local, deprecation] = [attributes.isLocal() ?? false, attributes.deprecation()];
  const bodyWith = (bound: readonly Name[]) => withoutLocations(resolveNames(session.env, syntax, bound));
  const [first] = written;
  if (
    written.length === 1 &&
    level === null &&
    typeof first === 'object' &&
    first.args.length === 0 &&
    first.name !== ANONYMOUS
  ) {
    if (isConstructorName(first.name)) userError(`The identifier ${first.name} must be lowercase`, first.loc);
    return values.declare(
      session,
      currentModule(session).member(first.name),
      { kind: 'abbreviation', body: bodyWith([]), deprecation },
      local,
    );
  }
  if (level !== null && level > 6) userError('Notation levels must range between 0 and 6');
  const shapes = written.map((token) =>
    typeof token === 'string'
      ? token
      : typeof token === 'object' && token.args.length === 1
        ? token.args[0]
        : userError('Invalid parsing token'),
  );
  const names = written.flatMap((token, i) =>
    typeof token === 'object' && typeof shapes[i] !== 'string' ? [token.name] : [],
  );
  session.add(notationObject, { shapes, names, level: level ?? 5, body: bodyWith(names), deprecation, local });
}

defineCommand(
  ['Ltac2', 'Notation', many1(shape), opt(after(':', natural)), ':=', anyExpression],
  (shapes, level, body) => (session, attributes) => declareNotation(session, attributes, shapes, level, body),
  { plugin },
);
