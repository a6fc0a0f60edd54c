/** Ltac2 as it is written, and helpers for the notations and quotations that expand to it. All of it is plain data. */
import type { Loc, Located } from '../../base/loc';
import { ANONYMOUS, libraryPath, type Ident, type KernelName, type ModulePath, type Name } from '../../base/names';
import type { Qualid } from '../../state/nametab';

/** A name as written, or one that is already resolved. */
export type Reference = Qualid | KernelName;
export const isResolved = (name: Reference): name is KernelName => 'kind' in name;

export type TypeSyntax = { readonly loc?: Loc } & (
  | { readonly kind: 'variable'; readonly name: Name }
  | { readonly kind: 'arrow'; readonly from: TypeSyntax; readonly to: TypeSyntax }
  | { readonly kind: 'tuple'; readonly items: readonly TypeSyntax[] }
  | { readonly kind: 'named'; readonly name: Reference; readonly args: readonly TypeSyntax[] }
);

export type PatternSyntax = { readonly loc?: Loc } & (
  | { readonly kind: 'variable'; readonly name: Name }
  | { readonly kind: 'constructor'; readonly name: Reference; readonly args: readonly PatternSyntax[] }
  | { readonly kind: 'tuple'; readonly items: readonly PatternSyntax[] }
  | { readonly kind: 'cast'; readonly pattern: PatternSyntax; readonly type: TypeSyntax }
);

export interface Binding {
  readonly pattern: PatternSyntax;
  readonly value: Syntax;
}

export type Syntax = { readonly loc?: Loc } & (
  | { readonly kind: 'literal'; readonly value: bigint | string }
  | { readonly kind: 'name' | 'constructor'; readonly name: Reference }
  | { readonly kind: 'tuple'; readonly items: readonly Syntax[] }
  | { readonly kind: 'fun'; readonly params: readonly PatternSyntax[]; readonly body: Syntax }
  | { readonly kind: 'apply'; readonly fn: Syntax; readonly args: readonly Syntax[] }
  | { readonly kind: 'let'; readonly recursive: boolean; readonly bindings: readonly Binding[]; readonly body: Syntax }
  | { readonly kind: 'cast'; readonly value: Syntax; readonly type: TypeSyntax }
  | { readonly kind: 'sequence'; readonly first: Syntax; readonly second: Syntax }
  | { readonly kind: 'match'; readonly subject: Syntax; readonly branches: readonly Binding[] }
  | { readonly kind: 'record'; readonly fields: readonly { readonly name: Reference; readonly value: Syntax }[] }
  | { readonly kind: 'field'; readonly record: Syntax; readonly name: Reference; readonly assigned: Syntax | null }
  /** `constr:(...)` and the like: see `defineQuotation`. */
  | { readonly kind: 'quotation'; readonly tag: string; readonly data: unknown }
);

/** A name of one of the modules that come with the language: `Std.NoBindings`. */
export function coreName(dotted: string): KernelName {
  const [module, ...rest] = dotted.includes('.') ? dotted.split('.') : ['Init', dotted];
  return rest
    .slice(0, -1)
    .reduce<ModulePath>((path, label) => path.dot(label), libraryPath(`Ltac2.${module}`))
    .member(rest[rest.length - 1]);
}

export const isConstructorName = (id: Ident): boolean => id === 'true' || id === 'false' || /^\p{Lu}/u.test(id);

export const apply = (fn: Syntax, args: readonly Syntax[], loc?: Loc): Syntax =>
  args.length === 0 ? fn : { kind: 'apply', fn, args, loc };
export const construct = (name: string, ...args: Syntax[]): Syntax =>
  apply({ kind: 'constructor', name: coreName(name) }, args);
export const call = (name: string, ...args: Syntax[]): Syntax => apply({ kind: 'name', name: coreName(name) }, args);
export const variable = ({ value: id, loc }: Located<Ident>): Syntax => ({
  kind: 'name',
  name: { path: [], id, loc },
  loc,
});
export const tuple = (...items: Syntax[]): Syntax => (items.length === 1 ? items[0] : { kind: 'tuple', items });
export const integer = (value: number): Syntax => ({ kind: 'literal', value: BigInt(value) });
export const boolean = (value: boolean): Syntax => construct(String(value));
export const option = (value: Syntax | null): Syntax => (value ? construct('Some', value) : construct('None'));
export const list = (items: readonly Syntax[]): Syntax =>
  items.reduceRight((rest, item) => construct('::', item, rest), construct('[]'));
export const quote = (tag: string, data: unknown, loc?: Loc): Syntax => ({ kind: 'quotation', tag, data, loc });

export const record = (fields: Record<string, Syntax>): Syntax => ({
  kind: 'record',
  fields: Object.entries(fields).map(([name, value]) => ({ name: coreName(`Std.${name}`), value })),
});

export const named = (name: Name, loc?: Loc): PatternSyntax => ({ kind: 'variable', name, loc });
export const lambda = (params: readonly PatternSyntax[], body: Syntax, loc?: Loc): Syntax =>
  params.length === 0 ? body : { kind: 'fun', params, body, loc };
export const thunk = (body: Syntax): Syntax =>
  lambda([{ kind: 'cast', pattern: named(ANONYMOUS), type: { kind: 'tuple', items: [] } }], body, body.loc);

export function letIn(bindings: readonly Binding[], body: Syntax, loc?: Loc): Syntax {
  return bindings.length === 0 ? body : { kind: 'let', recursive: false, bindings, body, loc };
}

export function namesOfPattern(pattern: PatternSyntax): Ident[] {
  if (pattern.kind === 'variable') return pattern.name === ANONYMOUS ? [] : [pattern.name];
  return (
    pattern.kind === 'cast' ? [pattern.pattern] : pattern.kind === 'tuple' ? pattern.items : pattern.args
  ).flatMap(namesOfPattern);
}
