/**
 * Resolved untyped terms: names are looked up, notations expanded and implicit arguments inserted as holes.
 * They are plain data, so tactics and notations can hold them.
 */
import type { Loc } from '../base/loc';
import type { Constant, Constructor, GlobalRef, Ident, Inductive, Name } from '../base/names';
import type { Level } from '../kernel/sorts';
import type { CaseInfo, CastKind } from '../kernel/term';

/** `(x : A)`, `{x : A}` and `[x : A]`. */
export type BindingKind = 'explicit' | 'maximal' | 'nonmaximal';

/** A universe as written. `named` is one that no global has the name of: it is, or becomes, local to the declaration. */
export type GlobSortName =
  | { readonly kind: 'SProp' | 'Prop' | 'Set' }
  | { readonly kind: 'level'; readonly level: Level }
  | { readonly kind: 'named'; readonly id: Ident; readonly loc?: Loc };

/** In an instance, `Type` is a rigid anonymous level and `_` a flexible one. */
export type GlobLevel = GlobSortName | { readonly kind: 'anonymous'; readonly rigid: boolean };

/** `Type` is anonymous and rigid, `Type@{_}` flexible; `Prop` is the maximum of the single member `Prop`. */
export type GlobSort =
  | { readonly kind: 'anonymous'; readonly rigid: boolean }
  | { readonly kind: 'max'; readonly members: readonly { readonly name: GlobSortName; readonly offset: number }[] };

/** Why there is a hole. `position` counts the arguments of `ref` from 1. */
export type HoleOrigin =
  | { readonly kind: 'placeholder' | 'internal' | 'case-type' | 'impossible-case' | 'named' }
  | {
      readonly kind: 'implicit';
      readonly ref: GlobalRef;
      readonly position: number;
      readonly name: Name;
      /** False when Program may leave the argument as an obligation. */
      readonly force: boolean;
    }
  | { readonly kind: 'binder-type'; readonly name: Name }
  | { readonly kind: 'field'; readonly field: Constant; readonly record: Inductive };

/** `?[id]`, or `?[?id]` when `fresh`. */
export interface HoleName {
  readonly id: Ident;
  readonly fresh: boolean;
}

/** `args` leaves out the parameters; it has either all of the constructor's lets or none. */
export type GlobPattern = { readonly loc?: Loc } & (
  | { readonly kind: 'PatVar'; readonly name: Name }
  | {
      readonly kind: 'PatConstruct';
      readonly ref: Constructor;
      readonly args: readonly GlobPattern[];
      readonly alias: Name;
    }
);

/** `term as alias in I _ names`. A variable without `as` has itself as its alias. `names` are those of the indices. */
export interface GlobScrutinee {
  readonly term: Glob;
  readonly alias: Name;
  readonly inClause: { readonly inductive: Inductive; readonly names: readonly Name[]; readonly loc?: Loc } | null;
}

/** Disjunctive patterns are already expanded into several clauses. `ids` are the variables that the patterns bind. */
export interface GlobClause {
  readonly ids: readonly Ident[];
  readonly patterns: readonly GlobPattern[];
  readonly body: Glob;
  readonly loc?: Loc;
}

/** A local definition when `value` is not null. A type that was left out is a hole. */
export interface GlobBinder {
  readonly name: Name;
  readonly binding: BindingKind;
  readonly value: Glob | null;
  readonly type: Glob;
  readonly loc?: Loc;
}

/** `type` and `body` are under `binders`. `decreasing` counts from 0 and skips lets; null when it is to be guessed. */
export interface GlobFunction {
  readonly name: Ident;
  readonly binders: readonly GlobBinder[];
  readonly decreasing: number | null;
  readonly type: Glob;
  readonly body: Glob;
}

interface Node<K extends string> {
  readonly kind: K;
  readonly loc?: Loc;
}

/** A global or a section variable. */
export interface GlobRef extends Node<'Ref'> {
  readonly ref: GlobalRef;
  readonly levels: readonly GlobLevel[] | null;
}
/** A bound variable, a hypothesis, or a variable of Ltac or of a notation. */
export interface GlobVar extends Node<'Var'> {
  readonly id: Ident;
}
/** `?name@{x := t}`, outside patterns. */
export interface GlobEvar extends Node<'Evar'> {
  readonly name: Ident;
  readonly instance: readonly { readonly id: Ident; readonly value: Glob }[];
}
/** `?id` in a pattern, or the head of `@?id x y`. */
export interface GlobPatternVar extends Node<'PatternVar'> {
  readonly id: Ident;
  readonly secondOrder: boolean;
}
/** `args` is empty only for `@f` in the body of a notation. */
export interface GlobApp extends Node<'App'> {
  readonly head: Glob;
  readonly args: readonly Glob[];
}
export interface GlobAbstraction<K extends 'Lambda' | 'Prod' = 'Lambda' | 'Prod'> extends Node<K> {
  readonly name: Name;
  readonly binding: BindingKind;
  readonly type: Glob;
  readonly body: Glob;
}
export interface GlobLetIn extends Node<'LetIn'> {
  readonly name: Name;
  readonly value: Glob;
  readonly type: Glob | null;
  readonly body: Glob;
}
export interface GlobMatch extends Node<'Match'> {
  readonly style: CaseInfo['style'];
  readonly returnType: Glob | null;
  readonly scrutinees: readonly GlobScrutinee[];
  readonly clauses: readonly GlobClause[];
}
/** `let (names) as alias return returnType := term in body`. */
export interface GlobLetTuple extends Node<'LetTuple'> {
  readonly names: readonly Name[];
  readonly alias: Name;
  readonly returnType: Glob | null;
  readonly term: Glob;
  readonly body: Glob;
}
export interface GlobIf extends Node<'If'> {
  readonly term: Glob;
  readonly alias: Name;
  readonly returnType: Glob | null;
  readonly ifTrue: Glob;
  readonly ifFalse: Glob;
}
export interface GlobFix extends Node<'Fix'> {
  readonly cofix: boolean;
  readonly index: number;
  readonly functions: readonly GlobFunction[];
}
export interface GlobSortTerm extends Node<'Sort'> {
  readonly sort: GlobSort;
}
export interface GlobHole extends Node<'Hole'> {
  readonly origin: HoleOrigin;
  readonly name: HoleName | null;
}
export interface GlobCast extends Node<'Cast'> {
  readonly body: Glob;
  readonly cast: CastKind;
  readonly type: Glob;
}
export interface GlobInt extends Node<'Int'> {
  readonly value: bigint;
}
export interface GlobFloat extends Node<'Float'> {
  readonly value: number;
}
export interface GlobArray extends Node<'Array'> {
  readonly levels: readonly GlobLevel[] | null;
  readonly elements: readonly Glob[];
  readonly fallback: Glob;
  readonly type: Glob;
}
/**
 * A hole that a plugin fills, such as `ltac:(...)`; `data` is the plugin's plain data. When it comes from a notation,
 * `bindings` has the terms that the notation's variables stand for, which `data` knows as untyped Ltac variables.
 */
export interface GlobExtension extends Node<'Extension'> {
  readonly tag: string;
  readonly data: unknown;
  readonly bindings: readonly { readonly id: Ident; readonly value: Glob }[];
}
/**
 * Only in the body of a notation: the `..` pattern. `step` is repeated for each member of the list variable `list`.
 * In it, `list` stands for the member (a term, or a binder if `over` says so), and the variable `REST` for the other
 * repetitions and at last for `end`. The first member is outermost, unless `reversed`.
 */
export interface GlobIteration extends Node<'Iteration'> {
  readonly over: 'terms' | 'binders';
  readonly list: Ident;
  readonly step: Glob;
  readonly end: Glob;
  readonly reversed: boolean;
}
export const REST: Ident = '..';
/** The head of `.. inner ..` until the recursive pattern around it is recognised. */
export const ELLIPSIS: Ident = '.. _ ..';

/** `t.(f a)` is the application `f a t`. */
export type Glob =
  | GlobRef
  | GlobVar
  | GlobEvar
  | GlobPatternVar
  | GlobApp
  | GlobAbstraction<'Lambda'>
  | GlobAbstraction<'Prod'>
  | GlobLetIn
  | GlobMatch
  | GlobLetTuple
  | GlobIf
  | GlobFix
  | GlobSortTerm
  | GlobHole
  | GlobCast
  | GlobInt
  | GlobFloat
  | GlobArray
  | GlobExtension
  | GlobIteration;

export const globRef = (ref: GlobalRef, loc?: Loc): GlobRef => ({ kind: 'Ref', ref, levels: null, loc });
export const globVar = (id: Ident, loc?: Loc): GlobVar => ({ kind: 'Var', id, loc });

export function globHole(origin: HoleOrigin = { kind: 'placeholder' }, loc?: Loc): GlobHole {
  return { kind: 'Hole', origin, name: null, loc };
}

/** Flattens nested applications. */
export function globApp(head: Glob, args: readonly Glob[], loc?: Loc): Glob {
  if (args.length === 0) return head;
  return head.kind === 'App'
    ? { kind: 'App', head: head.head, args: head.args.concat(args), loc }
    : { kind: 'App', head, args, loc };
}

export function globSort(family: 'SProp' | 'Prop' | 'Set' | 'Type', loc?: Loc): GlobSortTerm {
  if (family === 'Type') return { kind: 'Sort', sort: { kind: 'anonymous', rigid: true }, loc };
  return { kind: 'Sort', sort: { kind: 'max', members: [{ name: { kind: family }, offset: 0 }] }, loc };
}

/** Closes `body` over the binders, by functions or products, and lets. */
export function globAbstract(kind: 'Lambda' | 'Prod', binders: readonly GlobBinder[], body: Glob, loc?: Loc): Glob {
  return binders.reduceRight<Glob>((inner, { name, binding, value, type }) => {
    if (!value) return { kind, name, binding, type, body: inner, loc };
    return { kind: 'LetIn', name, value, type: type.kind === 'Hole' ? null : type, body: inner, loc };
  }, body);
}
