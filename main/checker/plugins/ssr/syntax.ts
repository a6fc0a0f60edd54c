/** The arguments of SSReflect's tactics, as plain data. Their terms are elaborated only when a tactic reaches them. */

import type { Loc, Located } from '../../base/loc';
import type { Ident } from '../../base/names';
import type { Expr } from '../../syntax/expr';
import type { Code, NumberOrVariable } from '../ltac/code';
import { resolve } from '../ltac/resolve';
import type { Scope } from '../ltac/scope';
import { resolveTerm, type TermCode } from '../ltac/terms';

export interface SsrTerm {
  readonly node: 'term';
  /** A name in parentheses is not cleared, and `@name` keeps its body. */
  readonly mark: 'plain' | 'parens' | 'at';
  readonly code: TermCode;
  /** Whether its names are resolved only when the tactic runs, even in a definition: so are views and forward steps. */
  readonly late?: boolean;
  /** The `X` of `X in t`, when this is `t`. */
  readonly binds?: Ident | null;
  readonly loc?: Loc;
}

export interface SsrTactic {
  readonly node: 'tactic';
  readonly code: Code;
}

export type Hypothesis = Located<Ident>;

/** `t`, `in t`, `X in t`, `in X in t`, `e in X in t` and `e as X in t`. */
export interface SsrPattern {
  /** What comes before the first `in` or `as`. In `a in t`, only elaborating `t` tells whether `a` is a binder. */
  readonly subject: SsrTerm | null;
  readonly link: 'in' | 'as' | null;
  readonly binder: Ident | null;
  readonly context: SsrTerm | null;
}

/** `{1 3}`, `{-2}`, `{+}` and `{-}`. */
export interface Selection {
  readonly except: boolean;
  readonly positions: readonly NumberOrVariable[];
}

/** What braces before an item hold. With `clears`, even none, an item that is a hypothesis is cleared too. */
export interface Switch {
  readonly clears: readonly Hypothesis[] | null;
  readonly selection: Selection | null;
}

/** `/=`, `//` and `//=`. A number picks the user's `ssrsimplN` or `ssrdoneN`. */
export interface Simplification {
  readonly simpl: number | boolean;
  readonly done: number | boolean;
}

/** `[^ x]`, `[^~ x]` and `[^~ 1]`. */
export interface BlockName {
  readonly prefix: string;
  readonly suffix: string;
}

export type Intro = { readonly loc?: Loc } & (
  | { readonly kind: 'name'; readonly id: Ident }
  /** `?`, `_`, `*`, `+`, `>` and `-`. A block pattern gives the `stem` of a hidden name. */
  | { readonly kind: 'anonymous' | 'drop' | 'all' | 'temporary' | 'dependent' | 'nothing'; readonly stem?: string }
  | { readonly kind: 'case' | 'injection'; readonly branches: readonly (readonly Intro[])[] }
  | { readonly kind: 'block'; readonly name: BlockName }
  | { readonly kind: 'rewrite'; readonly leftToRight: boolean; readonly selection: Selection | null }
  | { readonly kind: 'view'; readonly views: readonly SsrTerm[] }
  | { readonly kind: 'clear'; readonly hypotheses: readonly Hypothesis[] }
  | { readonly kind: 'simplify'; readonly how: Simplification }
  | { readonly kind: 'abstract'; readonly ids: readonly Ident[] }
);

export interface DischargeItem extends Switch {
  readonly pattern: SsrPattern;
}

/** What follows `:`. `dependents` are those before a `/`. */
export interface Discharge {
  readonly dependents: readonly DischargeItem[];
  readonly items: readonly DischargeItem[];
  readonly clears: readonly Hypothesis[];
}

/** `/view equation: discharge => intros`, as after `move`, `case`, `elim` and `apply`. */
export interface Defective {
  readonly views: readonly SsrTerm[];
  readonly equation: Intro | null;
  readonly discharge: Discharge;
  readonly intros: readonly Intro[];
}

/** An item of `in` or of `wlog`: `x`, `@x`, `(x)`, `(x := t)`, `(@x := t)`, or just hypotheses to clear. */
export interface Generalized {
  readonly clears: readonly Hypothesis[];
  readonly name: Hypothesis | null;
  readonly mark: SsrTerm['mark'];
  readonly pattern: SsrPattern | null;
}

export interface InClause {
  readonly items: readonly Generalized[];
  readonly conclusion: boolean;
}

/** `n!`, `n?`, `!` and `?`. A null count is no limit. */
export interface Multiplier {
  readonly count: NumberOrVariable | null;
  readonly required: boolean;
}

export interface RewriteItem extends Switch {
  readonly leftToRight: boolean;
  readonly multiplier: Multiplier | null;
  readonly pattern: SsrPattern | null;
  readonly rule:
    | { readonly kind: 'equation' | 'definition'; readonly term: SsrTerm }
    | { readonly kind: 'simplify'; readonly how: Simplification };
  readonly loc?: Loc;
}

/** A tactic, or alternatives in brackets, of which any may be left out. */
export type Alternatives = readonly (SsrTactic | null)[];

/** What comes between `have` and its colon. */
export interface Heading {
  readonly clears: readonly Hypothesis[] | null;
  readonly intros: readonly Intro[];
  /** The names of the binders, which the statement's own proof introduces. */
  readonly binders: readonly Intro[];
  readonly simplify: readonly Intro[];
}

export const plainPattern = (subject: SsrTerm): SsrPattern => ({ subject, link: null, binder: null, context: null });

export const termOfExpr = (expr: Expr, mark: SsrTerm['mark'] = 'plain'): SsrTerm => ({
  node: 'term',
  mark,
  code: { expr },
  loc: expr.loc,
});

export const lateTerm = (expr: Expr): SsrTerm => ({ ...termOfExpr(expr), late: true });

/** Resolves the terms and tactics anywhere in an argument. */
export function resolveSyntax<T>(data: T, scope: Scope): T {
  if (Array.isArray(data)) return data.map((item) => resolveSyntax(item, scope)) as T;
  if (typeof data !== 'object' || data === null) return data;
  const node = data as Partial<SsrTerm> | Partial<SsrTactic>;
  if (node.node === 'tactic') return { ...data, code: resolve((node as SsrTactic).code, scope.nested()) };
  if (node.node !== 'term')
    return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, resolveSyntax(value, scope)])) as T;
  const { code, late, binds } = node as SsrTerm;
  if (!scope.strict || late || !('expr' in code)) return data;
  return { ...data, code: resolveTerm(code.expr, binds ? scope.with([binds]) : scope) };
}
