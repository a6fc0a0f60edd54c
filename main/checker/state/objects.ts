/**
 * Library objects: the recorded effects (names, notations, hints, tactics...) that outlive the place where they were
 * declared. One mechanism saves them, replays them at `Require` and `Import`, substitutes them in functor applications
 * and discharges them from sections.
 */
import { anomaly } from '../base/errors';
import type { List } from '../base/list';
import { libraryPath, type GlobalRef, type Ident, type ModulePath } from '../base/names';
import { Table, type HasTables } from '../base/table';
import type { Env } from '../kernel/env';
import type { Instance } from '../kernel/sorts';
import type { Term } from '../kernel/term';
import type { Session } from './session';
import type { Substitution } from './substitute';

/** Where an object is being replayed. Most kinds ignore it. */
export interface Place {
  readonly module: ModulePath;
  /** The dotted path that qualifies names here, sections included. */
  readonly path: readonly Ident[];
  /** How many components of `path` a user must write to reach a name declared here. */
  readonly depth: number;
}

/** What an object learns when its section ends. */
export interface SectionEnd {
  /** The environment, with its tables, just before `End`. */
  readonly inside: Env;
  /** The environment after it, with the earlier objects of the section already replayed. */
  readonly outside: Env;
  /** Whether the reference is one of the variables or local definitions that disappear. */
  isLocal(ref: GlobalRef): boolean;
  /** The variables over which this `End` generalised a global, outermost first. Those with a body became lets. */
  abstracted(ref: GlobalRef): readonly { readonly id: Ident; readonly hasBody: boolean }[];
  /** The section's polymorphic universes that now come first in the global's instances. */
  levels(ref: GlobalRef): Instance;
  /** The term with each generalised global applied to its variables, which remain `Var`s. */
  term(term: Term): Term;
}

export interface ObjectKind<T> {
  /** Unique, and stable: compiled files hold it. */
  readonly name: string;
  /** The effect where the object is written. By default, `load` and then `open`. */
  declare?(session: Session, data: T, place: Place): void;
  /** The effect of `Require`, and of the end of each enclosing module; not of module types or functors. */
  load?(session: Session, data: T, place: Place): void;
  /** The effect of `Import` of the very module that holds the object. */
  open?(session: Session, data: T, place: Place): void;
  /** The category that selects `open` in `Import(hints) M`: notations, hints, coercions, canonicals, ltac.notations... */
  readonly category?: string;
  /** True for objects that are declared again after the module that holds them, as `Require` is. */
  readonly escapes?: boolean;
  /** True for objects that end with their module or file. */
  isLocal?(data: T): boolean;
  /** What becomes of the object after its section; it is then declared again. By default, and for `null`, it ends there. */
  discharge?(data: T, end: SectionEnd): T | null;
  /** Replaces the generic substitution of names and terms; `null` drops the object from the new module. */
  substitute?(data: T, substitution: Substitution): T | null;
}

export interface LibraryObject {
  readonly kind: string;
  readonly data: unknown;
}

const kinds = new Map<string, ObjectKind<unknown>>();

/** `T` must be plain data: see `substitute.ts`. */
export function defineObject<T>(kind: ObjectKind<T>): ObjectKind<T> {
  if (kinds.has(kind.name)) anomaly(`two kinds of library object are named ${kind.name}`);
  kinds.set(kind.name, kind);
  return kind;
}

export function objectKind(object: LibraryObject): ObjectKind<unknown> {
  return kinds.get(object.kind) ?? anomaly(`unknown kind of library object: ${object.kind}`);
}

/** The innermost open file, module or section. */
export interface Scope {
  readonly kind: 'library' | 'module' | 'module-type' | 'section';
  readonly module: ModulePath;
  readonly path: readonly Ident[];
  /** Newest first. */
  readonly objects: List<LibraryObject>;
  readonly parent: Scope | null;
}

export const scopeTable = new Table<Scope>('scope', {
  kind: 'library',
  module: libraryPath('Top'),
  path: ['Top'],
  objects: null,
  parent: null,
});

export const currentModule = (holder: HasTables): ModulePath => scopeTable.get(holder).module;
export const inSection = (holder: HasTables): boolean => scopeTable.get(holder).kind === 'section';

/** Whether the innermost module is a module type. */
export function inModuleType(holder: HasTables): boolean {
  let scope = scopeTable.get(holder);
  while (scope.kind === 'section' && scope.parent) scope = scope.parent;
  return scope.kind === 'module-type';
}

export function currentPlace(holder: HasTables): Place {
  const { module, path } = scopeTable.get(holder);
  return { module, path, depth: 0 };
}

export type ScopeEndCheck = (session: Session, scope: Scope) => void;
const scopeEndChecks: ScopeEndCheck[] = [];

/** Adds a check that runs before a section, a module or the file ends, and refuses by throwing. */
export const onScopeEnd = (check: ScopeEndCheck): void => void scopeEndChecks.push(check);

export function checkScopeCanEnd(session: Session): void {
  for (const check of scopeEndChecks) check(session, scopeTable.get(session));
}
