/** Checked declarations as the environment holds them. All are plain data. Their unchecked forms are in entries.ts. */
import type { Block, Constant, Ident, Inductive, ModulePath } from '../base/names';
import type { Opaque } from '../base/opaque';
import type { Context } from './context';
import type { ModuleSubstitution } from './module-substitution';
import type { Level, Sort, SortFamily } from './sorts';
import type { Term } from './term';
import type { AbstractUniverses, Constraint, Variance } from './universes';

export interface TypingFlags {
  readonly checkGuard: boolean;
  readonly checkPositivity: boolean;
  readonly checkUniverses: boolean;
  readonly impredicativeSet: boolean;
  readonly indicesMatter: boolean;
  readonly allowSProp: boolean;
  /** `Definitional UIP`. */
  readonly allowUip: boolean;
}

export const DEFAULT_TYPING_FLAGS: TypingFlags = {
  checkGuard: true,
  checkPositivity: true,
  checkUniverses: true,
  impredicativeSet: false,
  indicesMatter: false,
  allowSProp: true,
  allowUip: false,
};

export type ConstantDefinition =
  /** An axiom or parameter. `inline` is the level of `Parameter Inline`. */
  | { readonly kind: 'undefined'; readonly inline: number | null }
  | { readonly kind: 'defined'; readonly body: Term }
  /** Read it with `opaqueBody`, which applies `pending`. */
  | { readonly kind: 'opaque'; readonly proof: Opaque<Term>; readonly pending: ModuleSubstitution }
  | { readonly kind: 'primitive'; readonly operation: string };

export interface ConstantBody {
  readonly type: Term;
  readonly relevant: boolean;
  readonly definition: ConstantDefinition;
  /** Null when monomorphic. Otherwise the terms mention `boundLevel`s. */
  readonly universes: AbstractUniverses | null;
  /** The variables of open sections on which it depends, outermost first. */
  readonly sectionVariables: readonly Ident[];
  readonly flags: TypingFlags;
}

export interface ConstructorBody {
  readonly name: Ident;
  /** Closed: it starts with the parameters, and mentions the block's types as `Ind`s. */
  readonly type: Term;
  /** Its arguments and lets after the parameters, in head normal form, under the block's `params`. */
  readonly args: Context;
  /** The number of arguments, lets and parameters apart. */
  readonly argCount: number;
  /** The indices of its conclusion, under `params` and `args`. */
  readonly indices: readonly Term[];
}

export interface ProjectionBody {
  readonly label: Ident;
  readonly relevant: boolean;
  /** Under the block's `params` and then the record, which is `Rel 1`. */
  readonly type: Term;
}

export interface InductiveBody {
  readonly name: Ident;
  /** Closed: it starts with the parameters. */
  readonly type: Term;
  /** With their lets, under the block's `params`. */
  readonly indices: Context;
  /** Lets apart. */
  readonly indexCount: number;
  readonly sort: Sort;
  readonly relevant: boolean;
  /** The greatest sort into which a match may go, in the order SProp, Prop, Set, Type. */
  readonly eliminatesTo: SortFamily;
  /** A strict proposition with one constant constructor, declared under `Definitional UIP`. */
  readonly hasUniqueProofs: boolean;
  readonly constructors: readonly ConstructorBody[];
  /** One for each argument of a primitive record's constructor; otherwise null. */
  readonly projections: readonly ProjectionBody[] | null;
}

/** A type of the block, or another type through which the block's recursion passes. */
export interface RecursionNode {
  /** Null for primitive arrays. */
  readonly inductive: Inductive | null;
  /** For each constructor and each of its arguments (lets apart), the node that the argument belongs to, or -1. */
  readonly constructors: readonly (readonly number[])[];
}

export interface TemplateUniverses {
  /** For each parameter (lets apart), the level of its sort if it varies with the argument. */
  readonly levels: readonly (Level | null)[];
  /** What those levels were declared with. */
  readonly constraints: readonly Constraint[];
}

/** `variant` is for `Variant`, `Record` and `Class`, which may not be recursive. */
export type Finiteness = 'inductive' | 'coinductive' | 'variant';

export interface BlockBody {
  readonly finiteness: Finiteness;
  /** `primitive` when the types have primitive projections. */
  readonly record: 'none' | 'plain' | 'primitive';
  readonly params: Context;
  /** Lets apart. */
  readonly paramCount: number;
  /** How many leading parameters (lets apart) every recursive occurrence repeats unchanged. */
  readonly uniformParamCount: number;
  readonly types: readonly InductiveBody[];
  /** The first nodes are the block's own types, in order. */
  readonly recursion: readonly RecursionNode[];
  readonly universes: AbstractUniverses | null;
  /** One for each universe parameter of a cumulative block. */
  readonly variance: readonly Variance[] | null;
  readonly template: TemplateUniverses | null;
  /** `Private`: matching is allowed only in the module that declares it. */
  readonly isPrivate: boolean;
  readonly sectionVariables: readonly Ident[];
  readonly flags: TypingFlags;
}

/**
 * The members of a module. A body stays as it was first checked, with the substitutions of later functor applications
 * `pending`, so that including a thousand lemmas costs little until one is used. Read bodies through fields.ts.
 */
export interface ConstantField {
  readonly kind: 'constant';
  readonly ref: Constant;
  readonly source: Opaque<ConstantBody>;
  readonly pending: ModuleSubstitution;
  /** What the field stands for when its source has no transparent body but it was copied from a known module. */
  readonly alias: Term | null;
  /** Known without reading the source. */
  readonly summary: { readonly transparent: boolean; readonly inline: number | null; readonly levelCount: number };
}

export interface BlockField {
  readonly kind: 'block';
  readonly ref: Block;
  readonly source: Opaque<BlockBody>;
  readonly pending: ModuleSubstitution;
  /** The names of all its types and constructors. */
  readonly labels: readonly Ident[];
}

export interface ModuleField {
  readonly kind: 'module' | 'module-type';
  readonly body: ModuleBody;
}

export type Field = ConstantField | BlockField | ModuleField;

/** A module or a module type. Its fields are named under `path`; for a functor they are those of its result. */
export interface ModuleBody {
  readonly path: ModulePath;
  /** A functor's parameters, each under its own bound path. */
  readonly params: readonly ModuleBody[];
  readonly fields: Opaque<readonly Field[]>;
  /** The fields that a signature hides. Only `Print Assumptions` and extraction may look at them. */
  readonly hidden: { readonly fields: Opaque<readonly Field[]>; readonly pending: ModuleSubstitution } | null;
}
