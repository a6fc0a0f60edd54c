/** Prints terms with numerals, notations and abbreviations. */
import { box, brk, join, newline, type Doc } from '../base/doc';
import type { GlobalRef } from '../base/names';
import type { Tables } from '../base/table';
import type { Env } from '../kernel/env';
import { qualidOf, termNames } from '../state/nametab';
import { globApp, type Glob } from '../syntax/glob';
import { literalOfGlob } from '../syntax/notation/literals';
import {
  entryAccepts,
  entryCoercionPath,
  headReference,
  notationAvailability,
  printingRulesFor,
  type EntryLevel,
  type PrintingRule,
} from '../syntax/notation/tables';
import { CONSTR, type Abbreviation, type Layout, type Notation, type NotationVariable } from '../syntax/notation/types';
import { allArguments, argumentsOf, visibleArguments, type Arguments } from './application';
import { alternativesPhrase, bindersDoc, boundNames } from './binders';
import { ANY_TERM, under, type Position, type Printer } from './context';
import { binderName, matchNotation, type Captured } from './notation-match';
import { printingFlags } from './options';
import {
  applied,
  atLevel,
  atom,
  delimited,
  explicitApplication,
  LEVEL,
  literalPhrase,
  parenthesized,
  reference,
  symbol,
  type Phrase,
} from './phrase';
import { byPreference } from './preference';
import { implicitsOf, selectSignature } from '../syntax/implicits';

/** Thrown when a custom entry cannot express a term. The notation that put it there is then given up. */
export const NOT_IN_ENTRY = Symbol('not in entry');

type ArgumentLayout = (index: number, separator: Doc, framed?: (member: Doc) => Doc) => Doc;

function layoutDoc(layout: readonly Layout[], argument: ArgumentLayout): Doc {
  return layout.map((item) => {
    switch (item.kind) {
      case 'text':
        return item.text.trim() === '' ? item.text : symbol(item.text);
      case 'break':
        return brk(item.spaces, item.offset);
      case 'newline':
        return newline;
      case 'box':
        return box(item.box, item.indent, layoutDoc(item.body, argument));
      case 'argument':
        return argument(item.index, []);
      case 'list': {
        const { index, separator, frame } = item;
        return argument(index, layoutDoc(separator, argument), frame && ((member) => layoutDoc(frame, () => member)));
      }
    }
  });
}

/** The loosest level that a variable takes without parentheses. In custom entries, coercions supply those. */
function levelOfVariable(env: Env, { syntax }: Notation, index: number, { slot }: NotationVariable): number {
  if (slot.kind === 'pattern') return slot.level;
  if (slot.kind !== 'term' || slot.entry !== CONSTR) return Infinity;
  const item = syntax.items.filter(({ kind }) => kind === 'slot')[index];
  const atEdge = item === syntax.items[0] || item === syntax.items[syntax.items.length - 1];
  const followsAssociativity = slot.level === syntax.level || slot.level === syntax.level - 1;
  return atEdge && followsAssociativity && printingFlags.parentheses.get(env) ? LEVEL.atom : (slot.level ?? LEVEL.top);
}

/** Wraps a phrase in notations such as `<{ e }>`, given outermost first. */
export function throughCoercions(env: Env, path: readonly Notation[], phrase: Phrase): Phrase {
  return path.reduceRight((inner, notation): Phrase => {
    const operand = atLevel(levelOfVariable(env, notation, 0, notation.variables[0]), inner);
    return { doc: layoutDoc(notation.syntax.layout, () => operand), level: notation.syntax.level };
  }, phrase);
}

function variablePosition(position: Position, { slot, scopes }: NotationVariable, stack: readonly string[]): Position {
  const place: EntryLevel = slot.kind === 'term' && slot.entry !== CONSTR ? slot : ANY_TERM;
  return {
    ...position,
    typed: true,
    place,
    scopes: { temporary: scopes.temporary, stack: [...scopes.stack, ...stack] },
  };
}

function capturedPhrase(printer: Printer, position: Position, captured: Captured): Phrase {
  if (captured.kind === 'term') return printer.phrase(under(position, captured.bound), captured.term);
  return captured.kind === 'binder' ? alternativesPhrase(printer, position, captured.binder.alternatives) : atom([]);
}

function notationPhrase(
  printer: Printer,
  outer: Position,
  notation: Notation,
  values: readonly Captured[],
  stack: readonly string[],
): Phrase {
  const { syntax, variables } = notation;
  const binders = values
    .flatMap((value) => (value.kind === 'list' ? value.members : [value]))
    .flatMap((value) => (value.kind === 'binder' ? [value.binder] : []));
  const position = under(outer, binders.flatMap(boundNames));
  const argument: ArgumentLayout = (index, separator, framed) => {
    const [variable, value] = [variables[index], values[index]];
    const inner = variablePosition(position, variable, stack);
    const members = value.kind === 'list' ? value.members : [value];
    const { slot } = variable;
    if (slot.kind === 'binder' && members.every((member) => member.kind === 'binder')) {
      const written = members.map((member) => member.binder);
      const isPattern = !variable.isList && binderName(written[0]) === null;
      return bindersDoc(printer, { ...inner, bound: outer.bound }, written, {
        open: slot.open && !isPattern,
        separator,
      });
    }
    const level = levelOfVariable(printer.env, notation, index, variable);
    const operands = members.map((member) => {
      const phrase = capturedPhrase(printer, inner, member);
      // `- 1` would be read back as a numeral.
      return syntax.key === '- _' && phrase.isNegatable ? parenthesized(phrase.doc) : atLevel(level, phrase);
    });
    return join(framed ? operands.map(framed) : operands, separator);
  };
  if (/^- \d\S*$/.test(syntax.key)) return literalPhrase({ kind: 'Number', negative: true, text: syntax.key.slice(2) });
  return { doc: layoutDoc(syntax.layout, argument), level: syntax.level };
}

function withNotation(
  printer: Printer,
  position: Position,
  notation: Notation,
  values: readonly Captured[],
  extra: Arguments,
): Phrase | null {
  const { env } = printer;
  const hasExtra = extra.offset < extra.args.length;
  const path = entryCoercionPath(env, hasExtra ? ANY_TERM : position.place, notation.syntax);
  const outerPath = hasExtra ? entryCoercionPath(env, position.place, ANY_TERM) : [];
  const available = notationAvailability(env, notation, position.scopes);
  if (!path || !outerPath || !available) return null;
  const args = hasExtra ? visibleArguments(printer, { ...position, place: ANY_TERM }, extra) : [];
  if (!args) return null;
  const { stack } = position.scopes;
  const phrase = notationPhrase(
    printer,
    position,
    notation,
    values,
    available.delimiter !== null && notation.scope ? [notation.scope, ...stack] : stack,
  );
  return throughCoercions(
    env,
    outerPath,
    applied(throughCoercions(env, path, delimited(phrase, available.delimiter)), args),
  );
}

function withAbbreviation(
  printer: Printer,
  outer: Position,
  { name, variables }: Abbreviation,
  values: readonly Captured[],
  extra: Arguments,
): Phrase | null {
  const { env } = printer;
  const position = { ...outer, place: ANY_TERM };
  const written =
    termNames.shortestName(env, name, (id) => position.bound.has(id) || env.named.has(id)) ?? qualidOf(name.text);
  const own = values.map((value, i) =>
    atLevel(
      LEVEL.argument,
      capturedPhrase(printer, variablePosition(position, variables[i], position.scopes.stack), value),
    ),
  );
  const visible = visibleArguments(printer, position, extra);
  const phrase = visible
    ? applied(atom(reference(written)), [...own, ...visible])
    : explicitApplication(reference(written), [...own, ...allArguments(printer, position, extra)]);
  if (phrase.level === LEVEL.atom && entryAccepts(env, outer.place, 'global')) return phrase;
  const path = entryCoercionPath(env, outer.place, ANY_TERM);
  return path && throughCoercions(env, path, phrase);
}

const preferredRules = new WeakMap<Tables, Map<GlobalRef | null, PrintingRule[]>>();

function rulesFor(env: Env, head: GlobalRef | null): PrintingRule[] {
  let known = preferredRules.get(env.tables);
  if (!known) preferredRules.set(env.tables, (known = new Map()));
  let rules = known.get(head);
  if (!rules)
    known.set(
      head,
      (rules = head
        ? [...byPreference(printingRulesFor(env, head)), ...rulesFor(env, null)]
        : byPreference(printingRulesFor(env, null))),
    );
  return rules;
}

/** How many arguments the rule accounts for; null if it must match the whole application. */
function coveredArguments(body: Glob): number | null {
  if (body.kind === 'Ref') return 0;
  if (body.kind === 'Iteration') return body.step.kind === 'App' ? coveredArguments(body.step) : null;
  return body.kind === 'App' && body.head.kind === 'Ref' ? body.args.length : null;
}

export const showsInHexadecimal = (env: Env, glob: Glob): boolean =>
  glob.kind === 'Float' &&
  Number.isFinite(glob.value) &&
  (!printingFlags.floats.get(env) || printingFlags.all.get(env));

/** With `minArgs`, only the rules that account for that many arguments are tried. */
export function notationFor(printer: Printer, position: Position, glob: Glob, minArgs = 0): Phrase | null {
  const { env } = printer;
  if (printer.raw) return null;
  const number =
    printingFlags.rawLiterals.get(env) || showsInHexadecimal(env, glob)
      ? null
      : literalOfGlob(env, glob, position.scopes);
  const path = number && entryCoercionPath(env, position.place, ANY_TERM);
  if (number && path) {
    const phrase = literalPhrase(number.literal);
    return throughCoercions(env, path, delimited(position.inPattern ? atom(phrase.doc) : phrase, number.delimiter));
  }
  if (!printingFlags.notations.get(env)) return null;

  const [head, args] = glob.kind === 'App' ? [glob.head, glob.args] : [glob, []];
  for (const rule of rulesFor(env, headReference(glob))) {
    const covered = coveredArguments(rule.body);
    if (rule === printer.without || (covered ?? 0) < minArgs || (covered ?? 0) > args.length) continue;
    const values = matchNotation(
      env,
      rule,
      covered === null ? glob : globApp(head, args.slice(0, covered)),
      position.inPattern ? 'pattern' : 'term',
    );
    if (!values) continue;
    const given = argumentsOf(printer, head, args);
    // A rule for `@f`, or for the whole application, leaves no implicit argument to insert.
    const isExplicit = covered === null || (covered === 0 && rule.body.kind === 'App');
    const extra = {
      ...given,
      offset: covered ?? args.length,
      implicits: isExplicit || head.kind !== 'Ref' ? [] : selectSignature(implicitsOf(env, head.ref), args.length),
    };
    try {
      const phrase =
        rule.kind === 'notation'
          ? withNotation(printer, position, rule, values, extra)
          : withAbbreviation(printer, position, rule, values, extra);
      if (phrase) return phrase;
    } catch (error) {
      if (error !== NOT_IN_ENTRY) throw error;
    }
  }
  return null;
}
