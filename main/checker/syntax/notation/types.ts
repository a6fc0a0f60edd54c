/** What is recorded about notations: their syntax, their layout and their meaning. All of it is plain data. */
import type { BoxKind } from '../../base/doc';
import type { Ident, KernelName } from '../../base/names';
import type { Deprecation } from '../../state/command';
import type { NotationKey } from '../expr';
import type { Glob } from '../glob';
import type { Associativity } from '../grammar/entry';

/** A custom entry's name, or `CONSTR`. */
export type EntryName = string;
export const CONSTR: EntryName = 'constr';

/** What may be written for a variable that binds. A strict pattern is printed only if it is not a mere name. */
export type BinderStyle = 'ident' | 'name' | 'pattern' | 'strict pattern';

/** How a variable of a notation is parsed. */
export type Slot =
  /** `level` is the loosest that needs no parentheses; null for any. `as` makes the term a binder. */
  | { readonly kind: 'term'; readonly entry: EntryName; readonly level: number | null; readonly as: BinderStyle | null }
  | { readonly kind: 'ident' | 'name' | 'global' | 'bigint' }
  | { readonly kind: 'pattern'; readonly strict: boolean; readonly level: number }
  /** An open binder needs no parentheses around `x : A`. */
  | { readonly kind: 'binder'; readonly open: boolean };

export type SyntaxItem =
  | { readonly kind: 'token'; readonly text: string }
  /** With a `separator`, it is the list `x sep .. sep y`. */
  | { readonly kind: 'slot'; readonly slot: Slot; readonly separator: readonly string[] | null };

/** How a notation is printed. `index` counts its variables in the order of the text, a recursive pair as one. */
export type Layout =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'break'; readonly spaces: number; readonly offset: number }
  | { readonly kind: 'newline' }
  | { readonly kind: 'box'; readonly box: BoxKind; readonly indent: number; readonly body: readonly Layout[] }
  | { readonly kind: 'argument'; readonly index: number }
  /** `frame` is a box around each member, which it holds as an argument. */
  | {
      readonly kind: 'list';
      readonly index: number;
      readonly separator: readonly Layout[];
      readonly frame?: readonly Layout[];
    };

export interface NotationSyntax {
  readonly key: NotationKey;
  readonly entry: EntryName;
  readonly level: number;
  readonly associativity: Associativity;
  readonly items: readonly SyntaxItem[];
  readonly layout: readonly Layout[];
  /** Whether `layout` comes from a `format`. */
  readonly hasFormat: boolean;
  /** Whether it extends the grammar; false for `only printing`. */
  readonly parses: boolean;
  /** For `{ A } + { B }`: the syntax that is parsed instead, in which the braces belong to the operands. */
  readonly unbraced: NotationSyntax | null;
}

/** The scopes that a position opens: `temporary` for the head of the term only, `stack` (innermost first) for all of it. */
export interface LocalScopes {
  readonly temporary: string | null;
  readonly stack: readonly string[];
}
export const NO_SCOPES: LocalScopes = { temporary: null, stack: [] };

export interface NotationVariable {
  /** For a recursive pair, the first name. */
  readonly id: Ident;
  readonly isList: boolean;
  /** Whether the body uses it as a binder or pattern variable. It may use it as a term too. */
  readonly binds: boolean;
  readonly slot: Slot;
  readonly scopes: LocalScopes;
}

/**
 * `body` refers to the variables as `Var`s and as names of binders, and has no locations. If it is a bare `Ref`, the
 * implicit arguments are inserted where it is used; `@f` is an application to no arguments.
 */
export interface Interpretation {
  readonly variables: readonly NotationVariable[];
  readonly body: Glob;
  readonly prints: boolean;
  readonly deprecation: Deprecation | null;
}

export interface Notation extends Interpretation {
  readonly kind: 'notation';
  /** With this notation's own format, if it has one. */
  readonly syntax: NotationSyntax;
  /** Null for a lonely notation. */
  readonly scope: string | null;
  readonly parses: boolean;
  /** As declared: `x + y`. */
  readonly text: string;
}

export interface Abbreviation extends Interpretation {
  readonly kind: 'abbreviation';
  readonly name: KernelName;
}

export const slotsOf = (syntax: NotationSyntax): Slot[] =>
  syntax.items.flatMap((item) => (item.kind === 'slot' ? [item.slot] : []));

/** The key without its entry, for messages. */
export const keyText = ({ key, entry }: Pick<NotationSyntax, 'key' | 'entry'>): string =>
  entry === CONSTR ? key : key.slice(entry.length + 1);
