/** The options in parentheses after a notation, and their grammar. */
import { userError } from '../../base/errors';
import type { Loc, Located } from '../../base/loc';
import type { Ident } from '../../base/names';
import { ident, natural, string } from '../grammar/basic';
import { after, between, choice, seq, type Associativity } from '../grammar/entry';
import { located, lookahead, many1, oneOf, opt, rule, type Parser } from '../grammar/parser';
import { CONSTR, type BinderStyle, type EntryName, type Slot } from './types';

/** A slot whose level may still depend on the notation's. A null `entry` is the notation's own. */
export type SlotRequest =
  | Exclude<Slot, { kind: 'term' }>
  | {
      readonly kind: 'term';
      readonly entry: EntryName | null;
      readonly level: number | 'next' | null;
      readonly as: BinderStyle | null;
    };

export class Modifiers {
  entry: EntryName = CONSTR;
  level: number | null = null;
  associativity: Associativity | null = null;
  only: 'parsing' | 'printing' | null = null;
  format: Located<string> | null = null;
  readonly slots = new Map<Ident, SlotRequest>();
  readonly scopes = new Map<Ident, string>();

  /** Otherwise the notation takes the syntax that is already declared for it. */
  get affectSyntax(): boolean {
    return this.level !== null || this.associativity !== null || this.slots.size > 0;
  }
}

type Modifier = (modifiers: Modifiers) => void;

function setLevel(level: number | null, loc: Loc): Modifier {
  return (modifiers) => {
    if (level !== null && modifiers.level !== null) userError('A level is already assigned.', loc);
    modifiers.level = level ?? modifiers.level;
  };
}

function setSlots(ids: readonly Ident[], slot: SlotRequest, loc: Loc): Modifier {
  return ({ slots }) => {
    for (const id of ids) {
      if (slots.has(id)) userError(`${id} is already assigned to an entry or constr level.`, loc);
      slots.set(id, slot);
    }
  };
}

const numericLevel = seq(['at', 'level', natural], (level) => level);
const level = choice<number | 'next'>(
  rule(['at', 'level', natural], (level) => level),
  rule(['at', 'next', 'level'], () => 'next'),
);
const binderStyle = after(
  'as',
  choice<BinderStyle>(
    rule([oneOf('ident', 'name', 'pattern')], (style) => style),
    rule(['strict', 'pattern'], () => 'strict pattern'),
  ),
);

const slotRequest = choice<SlotRequest>(
  rule([oneOf('ident', 'name', 'global', 'bigint')], (kind) => ({ kind })),
  rule(['binder'], () => ({ kind: 'binder', open: true })),
  rule(['closed', 'binder'], () => ({ kind: 'binder', open: false })),
  rule(['pattern', opt(numericLevel)], (level) => ({ kind: 'pattern', strict: false, level: level ?? 0 })),
  rule(['strict', 'pattern', opt(numericLevel)], (level) => ({ kind: 'pattern', strict: true, level: level ?? 0 })),
  rule(['constr', opt(level), opt(binderStyle)], (level, as) => ({ kind: 'term', entry: CONSTR, level, as })),
  rule(['custom', ident, opt(level), opt(binderStyle)], (entry, level, as) => ({ kind: 'term', entry, level, as })),
  rule([level, opt(binderStyle)], (level, as) => ({ kind: 'term', entry: null, level, as })),
  rule([binderStyle], (as) => ({ kind: 'term', entry: null, level: null, as })),
);

const namesFormat = lookahead((input) => input.is('format') && input.peek(1).kind === 'string');
const associativity = (word: string, value: Associativity) =>
  rule([word, 'associativity'], (loc): Modifier => (modifiers) => {
    if (modifiers.associativity) userError('An associativity is given more than once.', loc);
    modifiers.associativity = value;
  });

const modifier = choice<Modifier>(
  rule(['at', 'level', natural], setLevel),
  rule(['in', 'custom', ident, opt(numericLevel)], (entry, level, loc) => (modifiers) => {
    modifiers.entry = entry;
    setLevel(level, loc)(modifiers);
  }),
  associativity('left', 'left'),
  associativity('right', 'right'),
  associativity('no', 'none'),
  rule(['only', oneOf('parsing', 'printing')], (only, loc) => (modifiers) => {
    if (modifiers.only === only) userError(`"only ${only}" is given more than once.`, loc);
    if (modifiers.only) userError('A notation cannot be both "only printing" and "only parsing".', loc);
    modifiers.only = only;
  }),
  rule([namesFormat, 'format', located(string), opt(string)], (_, format, extra, loc) => (modifiers) => {
    // With two strings, it is a format for some other printer.
    if (extra !== null) return;
    if (modifiers.format) userError('A format is given more than once.', loc);
    modifiers.format = format;
  }),
  rule([many1(ident, ','), slotRequest], setSlots),
  rule([many1(ident, ','), 'in', 'scope', ident], (ids, scope, loc) => ({ scopes }) => {
    for (const id of ids) {
      if (scopes.has(id)) userError(`Notation scope for argument ${id} can be specified only once.`, loc);
      scopes.set(id, scope);
    }
  }),
);

/** Reading them is delayed, so that their errors are those of the command, which `Fail` can expect. */
export const syntaxModifiers: Parser<() => Modifiers> = opt(between('(', many1(modifier, ','), ')')).map(
  (written) => () => {
    const modifiers = new Modifiers();
    for (const apply of written ?? []) apply(modifiers);
    return modifiers;
  },
);
