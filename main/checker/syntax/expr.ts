/** Terms as the user wrote them, before any name or notation is resolved. */
import type { Loc, Located } from '../base/loc';
import { ANONYMOUS, type Ident, type Name } from '../base/names';
import type { CaseInfo, CastKind } from '../kernel/term';
import type { Qualid } from '../state/nametab';
import type { BindingKind, HoleName } from './glob';

export type SortNameExpr =
  { readonly kind: 'SProp' | 'Prop' | 'Set' } | { readonly kind: 'name'; readonly name: Qualid };
export type LevelExpr = SortNameExpr | { readonly kind: 'anonymous'; readonly rigid: boolean };
export type SortExpr =
  | { readonly kind: 'anonymous'; readonly rigid: boolean }
  | { readonly kind: 'max'; readonly members: readonly { readonly name: SortNameExpr; readonly offset: number }[] };

export interface UniverseConstraintExpr {
  readonly left: SortNameExpr;
  readonly relation: '<' | '<=' | '=';
  readonly right: SortNameExpr;
}

/** `@{u v + | u < v +}`. `variances` has, for each name, the mark that cumulative inductive types allow. */
export interface UniverseDeclExpr {
  readonly names: readonly Located<Ident>[];
  readonly variances: readonly ('*' | '+' | '=' | null)[];
  readonly extensibleNames: boolean;
  readonly constraints: readonly UniverseConstraintExpr[];
  readonly extensibleConstraints: boolean;
}

/** A name being declared. */
export interface IdentDecl {
  readonly name: Located<Ident>;
  readonly universes: UniverseDeclExpr | null;
}

/** A global named directly, or by a notation as in `"+"%nat`. */
export type SmartQualid = Qualid | { readonly notation: string; readonly delimiter: string | null; readonly loc?: Loc };

export type BinderExpr =
  | {
      readonly kind: 'Assum';
      readonly names: readonly Located<Name>[];
      readonly binding: BindingKind;
      /** Null when left out. */
      readonly type: Expr | null;
      /** For a binder after a backquote; `literal` when its type is marked with `!`. */
      readonly generalized?: { readonly literal: boolean };
    }
  | { readonly kind: 'Def'; readonly name: Located<Name>; readonly value: Expr; readonly type: Expr | null }
  | { readonly kind: 'Pattern'; readonly pattern: PatternExpr };

/** `{struct x}`, `{wf R x}` or `{measure m R}`. */
export type RecursionOrder = { readonly loc?: Loc } & (
  | { readonly kind: 'struct'; readonly argument: Located<Ident> }
  | { readonly kind: 'wf'; readonly relation: Expr; readonly argument: Located<Ident> }
  | {
      readonly kind: 'measure';
      readonly measure: Expr;
      readonly argument: Located<Ident> | null;
      readonly relation: Expr | null;
    }
);

export interface FunctionExpr {
  readonly name: Located<Ident>;
  readonly binders: readonly BinderExpr[];
  readonly order: RecursionOrder | null;
  readonly type: Expr | null;
  readonly body: Expr;
}

/** `name` is that of `(x := t)`; it is a numeral for `(1 := t)`. */
export interface Argument {
  readonly value: Expr;
  readonly name: Located<string> | null;
}

export interface ScrutineeExpr {
  readonly term: Expr;
  readonly alias: Located<Name> | null;
  readonly inClause: PatternExpr | null;
}

/** `p, q | r, s => body` has two alternatives of two patterns. */
export interface ClauseExpr {
  readonly alternatives: readonly (readonly PatternExpr[])[];
  readonly body: Expr;
  readonly loc?: Loc;
}

/** What a notation's variable was parsed as. */
export type NotationArgument =
  | { readonly kind: 'term'; readonly term: Expr }
  | { readonly kind: 'terms'; readonly terms: readonly Expr[] }
  | { readonly kind: 'binder'; readonly pattern: PatternExpr; readonly binding: BindingKind }
  | { readonly kind: 'binders'; readonly binders: readonly BinderExpr[] };

/** `text` is an unsigned numeral as written: `1_000`, `0xff`, `1.5e3`. */
export type Literal =
  | { readonly kind: 'Number'; readonly negative: boolean; readonly text: string }
  | { readonly kind: 'String'; readonly text: string };

/** Identifies the syntax of a notation: `_ + _`, after the name of its entry and a tab if that is a custom one. */
export type NotationKey = string;

export type Expr = { readonly loc?: Loc } & (
  | { readonly kind: 'Ref'; readonly name: Qualid; readonly levels: readonly LevelExpr[] | null }
  | { readonly kind: 'App'; readonly head: Expr; readonly args: readonly Argument[] }
  /** `@name args`. */
  | {
      readonly kind: 'ExplicitApp';
      readonly name: Qualid;
      readonly levels: readonly LevelExpr[] | null;
      readonly args: readonly Expr[];
    }
  /** `record.(name args)`, or `record.(@name args)`. */
  | {
      readonly kind: 'Proj';
      readonly explicit: boolean;
      readonly name: Qualid;
      readonly levels: readonly LevelExpr[] | null;
      readonly args: readonly Argument[];
      readonly record: Expr;
    }
  | { readonly kind: 'Lambda' | 'Prod'; readonly binders: readonly BinderExpr[]; readonly body: Expr }
  | {
      readonly kind: 'LetIn';
      readonly name: Located<Name>;
      readonly value: Expr;
      readonly type: Expr | null;
      readonly body: Expr;
    }
  | {
      readonly kind: 'Fix';
      readonly cofix: boolean;
      readonly name: Located<Ident>;
      readonly functions: readonly FunctionExpr[];
    }
  | { readonly kind: 'Record'; readonly fields: readonly { readonly name: Qualid; readonly value: Expr }[] }
  | {
      readonly kind: 'Match';
      readonly style: CaseInfo['style'];
      readonly returnType: Expr | null;
      readonly scrutinees: readonly ScrutineeExpr[];
      readonly clauses: readonly ClauseExpr[];
    }
  | {
      readonly kind: 'LetTuple';
      readonly names: readonly Located<Name>[];
      readonly alias: Located<Name> | null;
      readonly returnType: Expr | null;
      readonly term: Expr;
      readonly body: Expr;
    }
  | {
      readonly kind: 'If';
      readonly term: Expr;
      readonly alias: Located<Name> | null;
      readonly returnType: Expr | null;
      readonly ifTrue: Expr;
      readonly ifFalse: Expr;
    }
  | { readonly kind: 'Hole'; readonly name: HoleName | null }
  /** `?name`: an existential variable, or a pattern variable in a pattern. */
  | {
      readonly kind: 'Evar';
      readonly name: Ident;
      readonly instance: readonly { readonly id: Ident; readonly value: Expr }[];
    }
  /** `@?id x y`. */
  | { readonly kind: 'SecondOrder'; readonly id: Ident; readonly args: readonly Expr[] }
  | { readonly kind: 'Sort'; readonly sort: SortExpr }
  | { readonly kind: 'Cast'; readonly body: Expr; readonly cast: CastKind; readonly type: Expr }
  /** The arguments are in the order of the text. Parentheses around a numeral are the key `( _ )`. */
  | { readonly kind: 'Notation'; readonly key: NotationKey; readonly args: readonly NotationArgument[] }
  /** `.. body ..`, in the definition of a notation. */
  | { readonly kind: 'Ellipsis'; readonly body: Expr }
  /** A term after a backquote. */
  | { readonly kind: 'Generalize'; readonly binding: BindingKind; readonly body: Expr }
  | { readonly kind: 'Literal'; readonly literal: Literal }
  | { readonly kind: 'Delimited'; readonly delimiter: string; readonly body: Expr }
  | {
      readonly kind: 'Array';
      readonly levels: readonly LevelExpr[] | null;
      readonly elements: readonly Expr[];
      readonly fallback: Expr;
      readonly type: Expr | null;
    }
  /** A plugin's syntax: see `defineTermExtension`. */
  | { readonly kind: 'Extension'; readonly tag: string; readonly data: unknown }
);
export type ExprOf<K extends Expr['kind']> = Expr & { readonly kind: K };

export type PatternExpr = { readonly loc?: Loc } & (
  | { readonly kind: 'Wildcard' }
  /** A variable, or a constructor without arguments. */
  | { readonly kind: 'Atom'; readonly name: Qualid }
  | { readonly kind: 'App'; readonly name: Qualid; readonly explicit: boolean; readonly args: readonly PatternExpr[] }
  | { readonly kind: 'Alias'; readonly pattern: PatternExpr; readonly name: Located<Name> }
  | { readonly kind: 'Or'; readonly alternatives: readonly PatternExpr[] }
  /** An argument is a list where the notation is recursive. `extra` are the patterns that it is applied to. */
  | {
      readonly kind: 'Notation';
      readonly key: NotationKey;
      readonly args: readonly (PatternExpr | PatternExpr[])[];
      readonly extra: readonly PatternExpr[];
    }
  | { readonly kind: 'Literal'; readonly literal: Literal }
  | { readonly kind: 'Record'; readonly fields: readonly { readonly name: Qualid; readonly value: PatternExpr }[] }
  | { readonly kind: 'Delimited'; readonly delimiter: string; readonly pattern: PatternExpr }
  | { readonly kind: 'Cast'; readonly pattern: PatternExpr; readonly type: Expr }
);

export const refExpr = (name: Qualid): Expr => ({ kind: 'Ref', name, levels: null, loc: name.loc });
export const identExpr = (id: Ident, loc?: Loc): Expr => refExpr({ path: [], id, loc });
export const holeExpr = (loc?: Loc): Expr => ({ kind: 'Hole', name: null, loc });

export function appExpr(head: Expr, args: readonly Expr[], loc?: Loc): Expr {
  if (args.length === 0) return head;
  const given = args.map((value) => ({ value, name: null }));
  return head.kind === 'App'
    ? { ...head, args: [...head.args, ...given], loc }
    : { kind: 'App', head, args: given, loc };
}

export function abstractExpr(kind: 'Lambda' | 'Prod', binders: readonly BinderExpr[], body: Expr, loc?: Loc): Expr {
  return binders.length === 0 ? body : { kind, binders, body, loc };
}

/** The identifier that the term is, if it is just one. */
export function identOfExpr(expr: Expr): Ident | null {
  return expr.kind === 'Ref' && expr.name.path.length === 0 && !expr.levels ? expr.name.id : null;
}

export function patternOfName({ value, loc }: Located<Name>): PatternExpr {
  return value === ANONYMOUS ? { kind: 'Wildcard', loc } : { kind: 'Atom', name: { path: [], id: value, loc }, loc };
}
