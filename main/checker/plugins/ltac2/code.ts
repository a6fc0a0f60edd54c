/** Ltac2 once it is typed, and the tables of its definitions. All of it is plain data. */
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import type { Ident, KernelName, Name } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Deprecation } from '../../state/command';
import { NameSpace, qualidText } from '../../state/nametab';
import { defineObject, inSection } from '../../state/objects';
import type { Session } from '../../state/session';
import { isResolved, type Reference, type Syntax } from './syntax';

export type Type =
  /** The parameter of a scheme or of a type definition, from 0. */
  | { readonly kind: 'parameter'; readonly index: number }
  /** Only during inference. `depth` counts the lets around its place of birth. */
  | { readonly kind: 'unknown'; value: Type | null; depth: number }
  | { readonly kind: 'arrow'; readonly args: readonly [Type, Type] }
  | { readonly kind: 'tuple'; readonly args: readonly Type[] }
  | { readonly kind: 'named'; readonly name: KernelName; readonly args: readonly Type[] };

export interface Scheme {
  readonly parameters: number;
  readonly type: Type;
}

/** The rank of a constructor in its type, or the name of one of an open type. Tuples and records have 0. */
export type Tag = number | KernelName;

/** What a tuple, record or constructor is called, for printing. */
export type Label = KernelName | readonly KernelName[] | null;

export type Pattern =
  /** The type is for the debugger. */
  | { readonly kind: 'variable'; readonly name: Name; readonly type?: Type }
  | { readonly kind: 'block'; readonly tag: Tag; readonly label: Label; readonly args: readonly Pattern[] };

/** Where a call is written: in the definition `owner`, or else in the sentence. Unlike a `loc`, it is kept when stored. */
export interface CallSite {
  readonly range: Loc;
  readonly owner: KernelName | null;
}

export type Code =
  | { readonly kind: 'literal'; readonly value: bigint | string }
  | { readonly kind: 'local'; readonly id: Ident }
  | { readonly kind: 'global'; readonly name: KernelName }
  | { readonly kind: 'external'; readonly name: string; readonly arity: number }
  | {
      readonly kind: 'block';
      readonly tag: Tag;
      readonly label: Label;
      readonly args: readonly Code[];
      readonly mutable: boolean;
    }
  | { readonly kind: 'fun'; readonly params: readonly Pattern[]; readonly body: Code }
  | { readonly kind: 'apply'; readonly fn: Code; readonly args: readonly Code[]; readonly site: CallSite | null }
  | { readonly kind: 'let'; readonly recursive: boolean; readonly bindings: readonly Branch[]; readonly body: Code }
  | { readonly kind: 'match'; readonly subject: Code; readonly branches: readonly Branch[] }
  | {
      readonly kind: 'field';
      readonly record: Code;
      readonly name: KernelName;
      readonly index: number;
      readonly assigned: Code | null;
    }
  | { readonly kind: 'quotation'; readonly tag: string; readonly data: unknown };

export interface Branch {
  readonly pattern: Pattern;
  readonly value: Code;
  /** For a case of a `match`. */
  readonly site?: CallSite | null;
}

export type ValueDefinition = { readonly deprecation: Deprecation | null } & (
  | { readonly kind: 'value'; readonly scheme: Scheme; readonly code: Code; readonly mutable: boolean }
  | { readonly kind: 'abbreviation'; readonly body: Syntax }
);

export type TypeDefinition = { readonly parameters: number } & (
  | { readonly kind: 'abstract' | 'open' }
  | { readonly kind: 'alias'; readonly type: Type }
  | { readonly kind: 'variant' | 'record'; readonly members: readonly KernelName[] }
);

export interface ConstructorDefinition {
  readonly type: KernelName;
  readonly tag: Tag;
  readonly args: readonly Type[];
}

export interface FieldDefinition {
  readonly type: KernelName;
  readonly index: number;
  readonly mutable: boolean;
  readonly fieldType: Type;
}

/** One kind of definition, with its names. */
class Definitions<T> {
  readonly names: NameSpace<KernelName>;
  private readonly table: Table<PMap<KernelName, T>>;
  private readonly object;

  constructor(private readonly noun: string) {
    this.names = new NameSpace(`Ltac2 ${noun}`);
    this.table = new Table(`Ltac2 ${noun}s`, PMap.empty());
    this.object = defineObject<{ readonly name: KernelName; readonly definition: T }>({
      name: `ltac2-${noun}`,
      load: (session, { name, definition }) => this.set(session, name, definition),
    });
  }

  /** Only until the end of the current section or module. */
  set(session: Session, name: KernelName, definition: T): void {
    session.update(this.table, (all) => all.set(name, definition));
  }

  declare(session: Session, name: KernelName, definition: T, local: boolean): void {
    session.add(this.object, { name, definition });
    this.names.declare(session, name.label, name, {
      local: local ? 'module' : inSection(session) ? 'section' : undefined,
    });
  }

  get(holder: HasTables, name: KernelName): T {
    return (
      this.table.get(holder).get(name) ?? userError(`Unbound ${this.noun} ${name.text}: its module is not loaded.`)
    );
  }

  resolve(holder: HasTables, name: Reference): KernelName {
    if (isResolved(name)) return name;
    return this.names.locate(holder, name) ?? userError(`Unbound ${this.noun} ${qualidText(name)}`, name.loc);
  }

  show(holder: HasTables, name: KernelName): string {
    const shortest = this.names.shortestName(holder, name);
    return shortest ? qualidText(shortest) : name.text;
  }
}

export const values = new Definitions<ValueDefinition>('value');
export const types = new Definitions<TypeDefinition>('type constructor');
export const constructors = new Definitions<ConstructorDefinition>('constructor');
export const fields = new Definitions<FieldDefinition>('projection');
