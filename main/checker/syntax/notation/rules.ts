/** Turns the syntax of a notation into rules of the grammars of terms and of patterns. */
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Session } from '../../state/session';
import { patternOfName, refExpr, type BinderExpr, type Expr, type NotationArgument, type PatternExpr } from '../expr';
import { bigNatural, locatedIdent, name, qualid } from '../grammar/basic';
import { choice, Entry, type Associativity } from '../grammar/entry';
import { keywordsOfItem, many1, rule, type Item, type Parser, type Rule } from '../grammar/parser';
import { binder, binderTerm, lconstr, openBinders, pattern, term, TERM_LEVELS, typeAnnotation } from '../grammar/terms';
import type { BindingKind } from '../glob';
import { isNumeral } from '../lexer';
import { syntaxes } from './tables';
import { CONSTR, keyText, slotsOf, type EntryName, type NotationSyntax, type Slot, type SyntaxItem } from './types';
import { allPairs } from '../../base/arrays';

export const customEntries = new Table<PMap<EntryName, { readonly local: boolean }>>('custom entries', PMap.empty());

const grammars = new Map([[CONSTR, { terms: term, patterns: pattern }]]);

export function grammarsOf(entry: EntryName) {
  let found = grammars.get(entry);
  const options = { levels: [] };
  if (!found)
    grammars.set(
      entry,
      (found = {
        terms: new Entry(`custom:${entry}`, options),
        patterns: new Entry(`custom_pattern:${entry}`, options),
      }),
    );
  return found;
}

const binderArgument = (pattern: PatternExpr, binding: BindingKind = 'explicit'): NotationArgument => ({
  kind: 'binder',
  pattern,
  binding,
});
const typed = (bound: Parameters<typeof patternOfName>[0], type: Expr | null, loc: Loc): PatternExpr =>
  type ? { kind: 'Cast', pattern: patternOfName(bound), type, loc } : patternOfName(bound);

const oneClosedBinder = choice<NotationArgument>(
  rule(['(', name, ':', lconstr, ')'], (bound, type, loc) => binderArgument(typed(bound, type, loc))),
  rule(['{', name, typeAnnotation, '}'], (bound, type, loc) => binderArgument(typed(bound, type, loc), 'maximal')),
  rule(['[', name, typeAnnotation, ']'], (bound, type, loc) => binderArgument(typed(bound, type, loc), 'nonmaximal')),
  rule(["'", pattern.at(0)], (bound) => binderArgument(bound)),
  rule([name], (bound) => binderArgument(patternOfName(bound))),
);
const oneOpenBinder = choice<NotationArgument>(
  rule([name, typeAnnotation], (bound, type, loc) => binderArgument(typed(bound, type, loc))),
  rule([oneClosedBinder], (argument) => argument),
);

const numberLiteral = bigNatural.map(
  (value, loc) =>
    ({ kind: 'Literal', literal: { kind: 'Number', negative: false, text: String(value) }, loc }) as const,
);
const NAME_PATTERNS = { ident: locatedIdent.map(patternOfName), name: name.map(patternOfName) };
const globalTerm = qualid.map(refExpr);
const globalPattern = qualid.map((name, loc): PatternExpr => ({ kind: 'Atom', name, loc }));

/** What differs between the rules for terms and those for patterns. */
interface Target<Argument> {
  readonly grammar: 'terms' | 'patterns';
  readonly global: Parser<unknown>;
  single(slot: Slot, value: unknown): Argument;
  list(values: unknown[]): Argument;
}

const TERMS: Target<NotationArgument> = {
  grammar: 'terms',
  global: globalTerm,
  single(slot, value) {
    if (slot.kind === 'binder') return value as NotationArgument;
    const isTerm = slot.kind === 'term' || slot.kind === 'global' || slot.kind === 'bigint';
    return isTerm ? { kind: 'term', term: value as Expr } : binderArgument(value as PatternExpr);
  },
  list: (values) => ({ kind: 'terms', terms: values as Expr[] }),
};

const PATTERNS: Target<PatternExpr | PatternExpr[]> = {
  grammar: 'patterns',
  global: globalPattern,
  single: (_, value) => value as PatternExpr,
  list: (values) => values as PatternExpr[],
};

function parserOf(target: Target<unknown>, slot: Slot): Parser<unknown> {
  switch (slot.kind) {
    case 'term': {
      const level = slot.level ?? (slot.entry === CONSTR ? 200 : Infinity);
      return grammarsOf(slot.entry)[target.grammar].at(level);
    }
    case 'ident':
    case 'name':
      return NAME_PATTERNS[slot.kind];
    case 'global':
      return target.global;
    case 'bigint':
      return numberLiteral;
    case 'pattern':
      return pattern.at(slot.level);
    case 'binder':
      return slot.open ? oneOpenBinder : oneClosedBinder;
  }
}

/** Part of a rule, which makes arguments of the values of its items. */
interface Part<Argument> {
  readonly items: readonly Item[];
  read(values: unknown[]): Argument[];
}

/** How many times `separator slot` is repeated after a list, which the list must leave over. */
function trailingRepeats(
  items: readonly SyntaxItem[],
  index: number,
  slot: Slot,
  separator: readonly string[],
): number {
  const unit: SyntaxItem[] = [
    ...separator.map((text) => ({ kind: 'token' as const, text })),
    { kind: 'slot', slot, separator: null },
  ];
  const repeats = (at: number) => JSON.stringify(items.slice(at, at + unit.length)) === JSON.stringify(unit);
  let count = 0;
  while (repeats(index + 1 + count * unit.length)) count++;
  return count;
}

/** A list is spelt out as one item or more than one, so that `[ x ; .. ; y ]` shares its beginning with `[ x ]`. */
function listParts<A>(
  target: Target<A>,
  first: Item,
  slot: Slot,
  separator: readonly string[],
  trailing: number,
): Part<A>[] {
  const item = parserOf(target, slot);
  const shortest = [first, ...Array.from({ length: trailing }, () => [...separator, item]).flat()];
  const read = (values: unknown[]) => {
    const members = values.flat();
    const left = members.splice(members.length - trailing);
    return [target.list(members), ...left.map((value) => target.single(slot, value))];
  };
  return [
    { items: [...shortest, ...separator, many1(item, ...separator)], read },
    { items: shortest, read },
  ];
}

function rulesOf<A, T>(syntax: NotationSyntax, target: Target<A>, build: (args: A[], loc: Loc) => T): Rule<T>[] {
  let alternatives: Part<A>[][] = [[]];
  for (let i = 0; i < syntax.items.length; i++) {
    const item = syntax.items[i];
    let options: Part<A>[];
    if (item.kind === 'token') options = [{ items: [item.text], read: () => [] }];
    else {
      const { slot, separator } = item;
      const isLeftOperand =
        i === 0 &&
        slot.kind === 'term' &&
        slot.entry === syntax.entry &&
        (!separator || (slot.level ?? Infinity) >= syntax.level);
      // The body of a binder notation extends as far as it can, whatever the associativity.
      const isBinderBody =
        i === syntax.items.length - 1 &&
        syntax.level === 200 &&
        slot.kind === 'term' &&
        slot.entry === CONSTR &&
        slot.level === 199;
      const first = isLeftOperand
        ? grammarsOf(syntax.entry)[target.grammar]
        : parserOf(target, isBinderBody ? { ...slot, level: 200 } : slot);
      if (!separator) options = [{ items: [first], read: ([value]) => [target.single(slot, value)] }];
      else if (slot.kind === 'binder') {
        const read = (values: unknown[]) => [{ kind: 'binders', binders: values.flat(2) as BinderExpr[] } as A];
        options = [{ items: [slot.open ? openBinders : many1(binder, ...separator)], read }];
      } else {
        const trailing = trailingRepeats(syntax.items, i, slot, separator);
        options = listParts(target, first, slot, separator, trailing);
        i += trailing * (separator.length + 1);
      }
    }
    alternatives = alternatives.flatMap((parts) => options.map((option) => [...parts, option]));
  }
  return alternatives.map((parts) => {
    const readers = parts
      .map(({ items, read }) => ({ read, count: items.filter((item) => typeof item !== 'string').length }))
      .filter(({ count }) => count > 0);
    const action = (values: unknown[], loc: Loc) => {
      let next = 0;
      return build(
        readers.flatMap(({ read, count }) => read(values.slice(next, (next += count)))),
        loc,
      );
    };
    return { items: parts.flatMap(({ items }) => items), action };
  });
}

/** A word becomes a keyword where a term could otherwise swallow it, or where it starts a notation above level 0. */
function keywordsOf({ items, level }: NotationSyntax): string[] {
  return items.flatMap((item, i) => {
    const previous = items[i - 1];
    if (item.kind === 'slot') {
      const separator = item.separator ?? [];
      return [...(item.slot.kind === 'term' ? separator.slice(0, 1) : []), ...separator.flatMap(keywordsOfItem)];
    }
    const reserved = previous ? previous.kind === 'slot' && previous.slot.kind === 'term' : level !== 0;
    return reserved && !isNumeral(item.text) ? [item.text] : keywordsOfItem(item.text);
  });
}

const associativities = new Table<PMap<string, Associativity>>(
  'level associativities',
  PMap.from(TERM_LEVELS.map(([level, associativity]) => [`${CONSTR} ${level}`, associativity])),
);

export const associativityOf = (holder: HasTables, entry: EntryName, level: number): Associativity | undefined =>
  associativities.get(holder).get(`${entry} ${level}`);

/** `left` binds the level if the first variable is a term at either end with its default level; `right`, if the last is. */
function imposedAssociativity({ items, associativity, entry, level }: NotationSyntax): Associativity {
  const operands = items.filter(({ kind }) => kind === 'slot');
  const operand = associativity === 'left' ? operands[0] : operands.at(-1);
  if (operand?.kind !== 'slot' || operand.separator || operand.slot.kind !== 'term' || operand.slot.entry !== entry)
    return 'none';
  const isDefault = operand.slot.level === (associativity === 'right' ? level : level - 1);
  return operand === items[0] || (operand === items.at(-1) && isDefault) ? associativity : 'none';
}

export function checkAssociativity(holder: HasTables, syntax: NotationSyntax): void {
  const [known, wanted] = [associativityOf(holder, syntax.entry, syntax.level), imposedAssociativity(syntax)];
  if (known && wanted !== 'none' && known !== wanted && syntax.parses)
    userError(
      `Level ${syntax.level} is already declared to have ${known} associativity while it is now expected to have ${wanted} associativity.`,
    );
}

function addRules(session: Session, syntax: NotationSyntax): void {
  const { key, entry, level, items } = syntax;
  const { terms, patterns } = grammarsOf(entry);
  const termRules = () => rulesOf(syntax, TERMS, (args, loc): Expr => ({ kind: 'Notation', key, args, loc }));
  if (entry === CONSTR && level === 200 && items[0].kind === 'token')
    binderTerm.extend(session, {}, keywordsOf(syntax), termRules);
  else terms.extend(session, { level }, keywordsOf(syntax), termRules);
  for (const slot of slotsOf(syntax)) {
    if (
      slot.kind !== 'term' ||
      slot.entry === CONSTR ||
      slot.level === null ||
      (slot.entry === entry && slot.level === level - 1)
    )
      continue;
    for (const grammar of Object.values(grammarsOf(slot.entry)))
      grammar.extend(session, { level: slot.level }, [], () => []);
  }
  // A notation such as divisibility must not take the place of disjunctive patterns.
  if (slotsOf(syntax).every(({ kind }) => kind !== 'binder') && !key.startsWith('( _ | '))
    patterns.extend(session, { level }, [], () =>
      rulesOf(syntax, PATTERNS, (args, loc): PatternExpr => ({ kind: 'Notation', key, args, extra: [], loc })),
    );
  const place = `${entry} ${level}`;
  if (!associativities.get(session).has(place))
    session.update(associativities, (all) =>
      all.set(place, imposedAssociativity(syntax) === 'left' ? 'left' : 'right'),
    );
}

function describeLevels(syntax: NotationSyntax): string {
  const describe = (slot: Slot) => {
    if (slot.kind !== 'term') return slot.kind;
    const isNext = slot.entry === syntax.entry && slot.level === syntax.level - 1;
    const level = slot.level === null ? '' : isNext ? ' at next level' : ` at level ${slot.level}`;
    return (slot.entry === CONSTR ? CONSTR : `custom ${slot.entry}`) + level;
  };
  const slots = slotsOf(syntax).map(describe);
  const place = syntax.entry === CONSTR ? '' : `in ${syntax.entry} `;
  return `${place}at level ${syntax.level}${slots.length > 0 ? ` with arguments ${slots.join(', ')}` : ''}`;
}

function sameLevels(a: NotationSyntax, b: NotationSyntax): boolean {
  const levels = (syntax: NotationSyntax) =>
    slotsOf(syntax).map((slot) => (slot.kind === 'term' ? (slot.level ?? 200) : null));
  const classes = (syntax: NotationSyntax) =>
    slotsOf(syntax).map((slot) =>
      slot.kind === 'term' && slot.entry !== CONSTR ? slot.entry : slot.kind === 'binder',
    );
  const others = levels(b);
  return (
    a.level === b.level &&
    allPairs(classes(a), classes(b), Object.is) &&
    levels(a).every((level, i) => level === null || others[i] === null || level === others[i])
  );
}

/** With `reserving`, the layout replaces the one that later notations of this syntax get by default. */
export function activateSyntax(session: Session, syntax: NotationSyntax, reserving: boolean): void {
  const known = syntaxes.get(session).get(syntax.key);
  if (known === syntax) return;
  if (known?.parses && syntax.parses && !sameLevels(known, syntax))
    userError(
      `Notation "${keyText(syntax)}" is already defined ${describeLevels(known)} while it is now required to be ${describeLevels(syntax)}.`,
    );
  const extendsGrammar = syntax.parses && !known?.parses;
  if (!known || extendsGrammar) session.setEntry(syntaxes, syntax.key, syntax);
  else if (reserving && syntax.hasFormat)
    session.update(syntaxes, (all) => all.set(syntax.key, { ...known, layout: syntax.layout, hasFormat: true }));
  if (!extendsGrammar) return;
  if (!syntax.unbraced) addRules(session, syntax);
  else if (!syntaxes.get(session).get(syntax.unbraced.key)?.parses) activateSyntax(session, syntax.unbraced, false);
}
