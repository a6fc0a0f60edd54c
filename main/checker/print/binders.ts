/** Prints binders and patterns. */
import { hov, join, space, type Doc } from '../base/doc';
import { ANONYMOUS, type Name } from '../base/names';
import { globHole, type BindingKind, type Glob, type GlobPattern } from '../syntax/glob';
import { globMentions, patternVariables, sameGlob } from '../syntax/glob-ops';
import { implicitTypeOf } from '../syntax/variables';
import { printablePattern } from './clauses';
import { ANY_TERM, asType, subterm, under, type Position, type Printer } from './context';
import { binderName, isInstanceOf, type WrittenBinder } from './notation-match';
import { printingFlags } from './options';
import { atLevel, atom, bracketed, LEVEL, parenthesized, variable, type Phrase } from './phrase';

export const patternPhrase = (printer: Printer, position: Position, pattern: GlobPattern): Phrase =>
  printer.phrase({ ...position, typed: true, inPattern: true }, printablePattern(printer.env, pattern));

export function alternativesPhrase(printer: Printer, position: Position, alternatives: readonly GlobPattern[]): Phrase {
  const phrases = alternatives.map((pattern) => patternPhrase(printer, position, pattern));
  return phrases.length === 1
    ? phrases[0]
    : atom(
        parenthesized(
          hov(
            0,
            join(
              phrases.map(({ doc }) => hov(0, doc)),
              [space, '| '],
            ),
          ),
        ),
      );
}

export const boundNames = ({ alternatives }: WrittenBinder): Name[] => patternVariables(alternatives[0]);

/** Whether `Implicit Types` makes it needless to write the type. */
function hasImplicitType({ env, raw }: Printer, name: Name, type: Glob): boolean {
  const declared =
    name !== ANONYMOUS && !raw && printingFlags.implicitTypes.get(env) ? implicitTypeOf(env, name) : undefined;
  return !!declared && isInstanceOf(declared, type);
}

/** Names that are declared together, as in `(x y : nat)`. */
interface Group {
  readonly names: Name[];
  readonly binding: BindingKind;
  readonly type: Glob;
  typeIsImplicit: boolean;
  readonly position: Position;
}

function groupDoc(printer: Printer, { names, binding, type, typeIsImplicit, position }: Group, closed: boolean): Doc {
  const list = join(names.map(variable), space);
  if (type.kind === 'Hole' || typeIsImplicit) return hov(1, bracketed(binding, list, false));
  return hov(1, bracketed(binding, [list, ' : ', printer.phrase(asType(printer.env, position), type).doc], closed));
}

function unusualBinder(printer: Printer, position: Position, binder: WrittenBinder): Doc {
  const { type, value, alternatives } = binder;
  if (!value) return ["'", atLevel(LEVEL.suffix, alternativesPhrase(printer, subterm(position, true), alternatives))];
  const annotation = type.kind === 'Hole' ? [] : [' : ', printer.phrase(asType(printer.env, position), type).doc];
  const body = printer.phrase(subterm(position, false), value).doc;
  return parenthesized([variable(binderName(binder) ?? ANONYMOUS), annotation, ' :=', space, body]);
}

export interface BinderLayout {
  /** Whether a single group goes without parentheses. */
  readonly open: boolean;
  readonly separator?: Doc;
  /** In a product, nothing is grouped after `_`. */
  readonly isProduct?: boolean;
}

/** Consecutive names of one type are grouped. */
export function bindersDoc(
  printer: Printer,
  start: Position,
  binders: readonly WrittenBinder[],
  { open, separator = space, isProduct }: BinderLayout,
): Doc {
  const items: (Group | { readonly doc: Doc })[] = [];
  let position = { ...start, place: ANY_TERM };
  for (const binder of binders) {
    const { binding, type } = binder;
    const name = binder.value ? null : binderName(binder);
    const last = items[items.length - 1];
    if (name === null) items.push({ doc: unusualBinder(printer, position, binder) });
    else if (
      last &&
      'names' in last &&
      last.binding === binding &&
      sameGlob(last.type, type) &&
      !last.names.some((other) => (other === ANONYMOUS ? isProduct : globMentions(other, type)))
    ) {
      last.names.push(name);
      last.typeIsImplicit &&= hasImplicitType(printer, name, type);
    } else items.push({ names: [name], binding, type, typeIsImplicit: hasImplicitType(printer, name, type), position });
    position = under(position, boundNames(binder));
  }
  return join(
    items.map((item) => ('doc' in item ? item.doc : groupDoc(printer, item, !open || items.length > 1))),
    separator,
  );
}

export const patternBinder = (alternatives: readonly GlobPattern[]): WrittenBinder => ({
  alternatives,
  binding: 'explicit',
  type: globHole(),
  value: null,
});
