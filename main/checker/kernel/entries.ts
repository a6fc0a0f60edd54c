/** What the rest of the prover submits to the kernel. Nothing here is trusted. */
import type { Ident, ModulePath, Name } from '../base/names';
import type { Context } from './context';
import type { Finiteness } from './declarations';
import type { Level } from './sorts';
import type { Term } from './term';
import type { AbstractUniverses, Constraint, UniverseContext, Variance } from './universes';

/** In both cases the entry's terms mention the levels themselves; the kernel abstracts polymorphic ones. */
export type UniversesEntry =
  /** The levels (those that exist already are skipped) and constraints become global. */
  | { readonly kind: 'monomorphic'; readonly levels: readonly Level[]; readonly constraints: readonly Constraint[] }
  | {
      readonly kind: 'polymorphic';
      readonly levels: readonly Level[];
      readonly constraints: readonly Constraint[];
      readonly names: readonly Name[];
    };

export const NO_UNIVERSES: UniversesEntry = { kind: 'monomorphic', levels: [], constraints: [] };

export interface DefinitionEntry {
  readonly kind: 'definition';
  readonly body: Term;
  /** Inferred when null. */
  readonly type: Term | null;
  readonly opaque: boolean;
  readonly universes: UniversesEntry;
  /** Levels that only the body of an opaque polymorphic proof mentions. */
  readonly privateUniverses?: UniverseContext;
  /** `Proof using`: the section variables to depend on, besides those of the type. */
  readonly using?: readonly Ident[] | null;
}

export interface ParameterEntry {
  readonly kind: 'parameter';
  readonly type: Term;
  readonly universes: UniversesEntry;
  readonly inline?: number | null;
  readonly using?: readonly Ident[] | null;
}

/** `Primitive x : type := #operation`; the types are the operations `int63_type`, `float64_type` and `array_type`. */
export interface PrimitiveEntry {
  readonly kind: 'primitive';
  readonly operation: string;
  readonly type: Term | null;
  readonly universes: UniversesEntry;
}

export type ConstantEntry = DefinitionEntry | ParameterEntry | PrimitiveEntry;

export interface InductiveEntry {
  readonly name: Ident;
  /** Under the parameters, and without them. */
  readonly arity: Term;
  /** Each type is under the block's types (as `Rel`s with their full arities, the first outermost), then the parameters. */
  readonly constructors: readonly { readonly name: Ident; readonly type: Term }[];
}

export interface BlockEntry {
  readonly finiteness: Finiteness;
  /** `primitive` is a wish: see whether the checked block has it. Projections are named after the constructor's binders. */
  readonly record: 'none' | 'plain' | 'primitive';
  readonly params: Context;
  readonly types: readonly InductiveEntry[];
  readonly universes: UniversesEntry;
  /**
   * Asks for template polymorphism on those monomorphic `universes.levels` that are sorts of parameters, occur in the
   * conclusion and have no lower bound. When there is none the block is simply monomorphic.
   */
  readonly template?: boolean;
  /** Makes a polymorphic block cumulative. One for each level: the variance to check, or null to infer it. */
  readonly variance?: readonly (Variance | null)[] | null;
  readonly isPrivate?: boolean;
}

/** A module or module type, applied to modules, then refined. */
export type ModuleExpr =
  | { readonly kind: 'path'; readonly path: ModulePath }
  | { readonly kind: 'apply'; readonly functor: ModuleExpr; readonly argument: ModulePath }
  | {
      readonly kind: 'with-module';
      readonly base: ModuleExpr;
      readonly labels: readonly Ident[];
      readonly module: ModulePath;
    }
  | {
      readonly kind: 'with-definition';
      readonly base: ModuleExpr;
      readonly labels: readonly Ident[];
      /** Its monomorphic universes must have been added before. */
      readonly body: Term;
      readonly universes: AbstractUniverses | null;
    };

export const DEFAULT_INLINE_LEVEL = 100;

export interface ModuleEntry {
  readonly expr: ModuleExpr;
  /** `Inline` parameters up to this level are replaced by their bodies in applications; null (`!F`) for none. */
  readonly inline: number | null;
}
