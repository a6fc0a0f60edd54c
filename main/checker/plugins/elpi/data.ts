/** Coq's names, universes and primitive values as Elpi data, and helpers for building and reading Elpi terms. */
import { dataOf, stringOf, wrongArgument } from '../../../elpi/builtins/arguments';
import type { Place } from '../../../elpi/errors';
import { deref } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import { isFlexible } from '../../../elpi/runtime/unify';
import { allPairs } from '../../base/arrays';
import {
  variableRef,
  type Constant,
  type Constructor,
  type GlobalRef,
  type Ident,
  type Inductive,
  type KernelName,
  type ModulePath,
  type Name,
  type Projection,
  type Variable,
} from '../../base/names';
import { sameSort, type Instance, type Level, type Sort } from '../../kernel/sorts';
import type { Term } from '../../kernel/term';
import type { Env } from '../../kernel/env';
import { TokenStream } from '../../syntax/grammar/stream';
import type { Value } from '../ltac/values';
import type { BindingKind } from '../../syntax/glob';

/** Data are shown by the run that is going on, which knows the names of globals and levels. */
export const naming = {
  global: (ref: GlobalRef): string => ref.kind,
  sort: (sort: Sort): string => sort.kind,
  level: (level: Level): string => `${level.library}.${level.index}`,
};

const quoted = (text: string) => `«${text}»`;
const reference = <R extends GlobalRef>(name: string) =>
  E.defineDataType<R>({
    name,
    show: (ref) => quoted(naming.global(ref)),
    equal: (a, b) => a.canon === b.canon,
    key: (ref) => ref.canon,
  });
const modulePath = (name: string) => E.defineDataType<ModulePath>({ name, show: (path) => quoted(path.text) });

/** A section variable is a constant too. */
export const CONSTANT = reference<Constant | Variable>('constant');
export const INDUCTIVE = reference<Inductive>('inductive');
export const CONSTRUCTOR = reference<Constructor>('constructor');
export const MODULE = modulePath('modpath');
export const MODULE_TYPE = modulePath('modtypath');
export const ABBREVIATION = E.defineDataType<KernelName>({ name: 'abbreviation', show: (name) => quoted(name.text) });
/** The name of a binder is only a hint for printing, so all are equal. */
export const NAME = E.defineDataType<{ readonly id: Name }>({
  name: 'name',
  show: ({ id }) => `\`${id}\``,
  equal: () => true,
});
export const UNIVERSE = E.defineDataType<Sort>({
  name: 'univ',
  show: (sort) => quoted(naming.sort(sort)),
  equal: sameSort,
});
export const LEVEL = E.defineDataType<Level>({ name: 'univ.variable', show: (level) => quoted(naming.level(level)) });
export const INSTANCE = E.defineDataType<Instance>({
  name: 'univ-instance',
  show: (levels) => quoted(levels.map(naming.level).join(' ')),
  equal: (a, b) => allPairs(a, b, Object.is),
});
export const UINT63 = E.defineDataType<bigint>({ name: 'uint63', show: String });
export const FLOAT64 = E.defineDataType<{ readonly value: number }>({
  name: 'float64',
  show: ({ value }) => String(value),
  equal: (a, b) => Object.is(a.value, b.value),
});
export const PROJECTION = E.defineDataType<Projection>({
  name: 'projection',
  show: ({ constant }) => naming.global(constant),
  equal: (a, b) => a.canon === b.canon,
});
export const PLACE = E.defineDataType<Place>({
  name: 'Loc.t',
  show: ({ file, start, end }) => `File "${file}", characters ${start}-${end}`,
});
/** A term that has no other form in Elpi: a cofixpoint, mutual fixpoints or an array, without free names. */
export const FOREIGN = E.defineDataType<Term>({ name: 'coq.foreign', show: ({ kind }) => quoted(kind) });

export const TACTIC = E.defineDataType<Value>({ name: 'ltac1-tactic', show: () => quoted('tactic') });

export const node = (head: string, ...args: E.Term[]): E.Term => E.mkApp(E.mkGlobal(head), args);
export const mkBool = (value: boolean): E.Term => node(value ? 'tt' : 'ff');
export const mkBinderName = (id: Name): E.Term => E.mkData(NAME, { id });
export const mkStrings = (texts: readonly string[]): E.Term => E.mkList(texts.map(E.mkString));

/** The head constant's name, or `''`, and the arguments. */
export function parts(whole: E.Term): readonly [string, ...E.Term[]] {
  const term = deref(whole);
  if (term.kind === E.Kind.Global) return [term.value];
  return term.kind === E.Kind.App && term.head.kind === E.Kind.Global ? [term.head.value, ...term.args] : [''];
}

/** False for an argument that the caller left as a variable. */
export const isGiven = (term: E.Term): boolean => !isFlexible(deref(term));

export function oneOf<const W extends readonly string[]>(term: E.Term, ...words: W): W[number] {
  return words.find((word) => word === parts(term)[0]) ?? wrongArgument(words.join(' or '), term);
}

/** The meaning that the table gives to the head of the term. */
export const wordOf = <T extends object>(table: T, term: E.Term): T[keyof T] =>
  table[oneOf(term, ...Object.keys(table)) as keyof T];

/** The other way round. */
export const wordFor = <T extends object>(table: T, meaning: T[keyof T]): string =>
  Object.keys(table).find((word) => table[word as keyof T] === meaning)!;

export const boolOf = (term: E.Term): boolean => oneOf(term, 'tt', 'ff') === 'tt';
export const optionOf = (term: E.Term): E.Term | null =>
  oneOf(term, 'some', 'none') === 'some' ? parts(term)[1] : null;

export function mkGref(ref: GlobalRef): E.Term {
  if (ref.kind === 'Inductive') return node('indt', E.mkData(INDUCTIVE, ref));
  return ref.kind === 'Constructor' ? node('indc', E.mkData(CONSTRUCTOR, ref)) : node('const', E.mkData(CONSTANT, ref));
}

export function grefOf(term: E.Term): GlobalRef {
  const tag = oneOf(term, 'const', 'indt', 'indc');
  return dataOf<GlobalRef>(tag === 'const' ? CONSTANT : tag === 'indt' ? INDUCTIVE : CONSTRUCTOR, parts(term)[1]);
}

export const mkSectionVariable = (id: Name): E.Term => node('global', mkGref(variableRef(id)));

export function mkSortData(sort: Sort): E.Term {
  return sort.universe ? node('typ', E.mkData(UNIVERSE, sort)) : node(sort.kind === 'Prop' ? 'prop' : 'sprop');
}

export const bindingWord = (binding: BindingKind): string => (binding === 'nonmaximal' ? 'implicit' : binding);

export function bindingOf(term: E.Term): BindingKind {
  const word = isGiven(term) ? oneOf(term, 'explicit', 'implicit', 'maximal') : 'explicit';
  return word === 'implicit' ? 'nonmaximal' : word;
}

/** A string that Coq would read as one identifier. */
export function identOf(env: Env, term: E.Term): Ident {
  const input = new TokenStream(env, stringOf(term), 0);
  return input.isIdent() && input.peek().text === stringOf(term)
    ? stringOf(term)
    : wrongArgument('An identifier', term);
}
