/**
 * Kinds of tactic argument, and the combinators that make new ones. A kind says how an argument is parsed, resolved
 * to plain data, evaluated in a goal and printed, so that a tactic made of kinds needs only its `run` function.
 */
import { isDocList, isEmptyDoc, space, type Doc } from '../../base/doc';
import type { Loc } from '../../base/loc';
import type { Ident } from '../../base/names';
import type { EvarMap } from '../../elaborate/evar-map';
import type { Env } from '../../kernel/env';
import type { Goal } from '../../proof/goal';
import { choice } from '../../syntax/grammar/entry';
import { located, lookahead, many, many1, opt, type Item, type Parser } from '../../syntax/grammar/parser';
import type { TokenStream } from '../../syntax/grammar/stream';
import type { Delayed } from '../../tactics/arguments';
import type { Scope } from './scope';
import type { Frame } from './values';

/** Where an argument is evaluated. Evaluation may change `sigma`. */
export interface Evaluation {
  readonly frame: Frame;
  readonly env: Env;
  readonly sigma: EvarMap;
  readonly goal: Goal | null;
  /** The focused goals, when it is evaluated once for them all. */
  readonly focused?: readonly number[];
}

interface Specification<Raw, Resolved, V> {
  /** What it gives must be plain data. */
  readonly parser: Parser<Raw>;
  resolve(raw: Raw, scope: Scope): Resolved;
  evaluate(data: Resolved, at: Evaluation): V;
  show(data: Resolved, env: Env): Doc;
  /** The Ltac variable that the argument is, if it is just one. In a list, such a variable may stand for many. */
  variable?(data: Resolved): Ident | null;
}

export type Argument<V> = Specification<unknown, unknown, V>;

export const argument = <Raw, Resolved, V>(specification: Specification<Raw, Resolved, V>): Argument<V> =>
  specification;

/** An argument that is its own value. */
export function literal<V>(parser: Parser<V>, show: (value: V) => Doc): Argument<V> {
  return argument({ parser, resolve: (raw) => raw, evaluate: (data) => data, show });
}

export function mapped<A, B>(kind: Argument<A>, change: (value: A, at: Evaluation) => B): Argument<B> {
  return { ...kind, evaluate: (data, at) => change(kind.evaluate(data, at), at) };
}

/** Evaluated only when the tactic asks, in the environment that it then has. */
export function delayed<V>(kind: Argument<V>): Argument<Delayed<V>> {
  return {
    ...kind,
    evaluate:
      (data, { frame }) =>
      (env, sigma) =>
        kind.evaluate(data, { frame, env, sigma, goal: null }),
  };
}

/** With the range of its text. */
export function placed<V>(kind: Argument<V>): Argument<{ readonly value: V; readonly loc?: Loc }> {
  return argument({
    parser: located(kind.parser),
    resolve: ({ value, loc }, scope) => ({ value: kind.resolve(value, scope), loc }),
    evaluate: ({ value, loc }, at) => ({ value: kind.evaluate(value, at), loc }),
    show: ({ value }, env) => kind.show(value, env),
  });
}

/** Lets its rule go on only if the next tokens pass the test. Its value is `null`. */
export const when = (test: (input: TokenStream) => boolean): Argument<null> => literal(lookahead(test), () => '');

export function optional<V>(kind: Argument<V>): Argument<V | null> {
  // The wrapper tells a missing argument from one whose data is null.
  return argument({
    parser: opt(kind.parser),
    resolve: (raw, scope) => (raw === null ? null : { given: kind.resolve(raw, scope) }),
    evaluate: (data, at) => data && kind.evaluate(data.given, at),
    show: (data, env) => (data ? kind.show(data.given, env) : ''),
  });
}

export const withDefault = <V>(kind: Argument<V>, fallback: V): Argument<V> =>
  mapped(optional(kind), (given) => given ?? fallback);

/** Whether the token is there. */
export const flag = (token: string): Argument<boolean> => literal(opt(token), (present) => (present ? token : ''));

function repeated<V>(kind: Argument<V>, parser: Parser<unknown[]>, separator: readonly string[]): Argument<V[]> {
  function expand(data: unknown, at: Evaluation): V[] {
    const id = kind.variable?.(data);
    const value = id ? at.frame.get(id) : undefined;
    if (!id || value?.kind !== 'list') return [kind.evaluate(data, at)];
    return value.items.map((item) => kind.evaluate(data, { ...at, frame: at.frame.with(id, item) }));
  }
  return argument({
    parser,
    resolve: (raws, scope) => raws.map((raw) => kind.resolve(raw, scope)),
    evaluate: (items, at) => items.flatMap((data) => expand(data, at)),
    show: (items, env) => spaced(items.flatMap((data, i) => [...(i > 0 ? separator : []), kind.show(data, env)])),
  });
}

export const list = <V>(kind: Argument<V>, ...separator: string[]): Argument<V[]> =>
  repeated(kind, many(kind.parser, ...separator), separator);
export const list1 = <V>(kind: Argument<V>, ...separator: string[]): Argument<V[]> =>
  repeated(kind, many1(kind.parser, ...separator), separator);

/** A token, or an argument. */
export type Piece = string | Argument<unknown>;

export type ValuesOf<P extends readonly Piece[]> = P extends readonly [
  infer First,
  ...infer Rest extends readonly Piece[],
]
  ? First extends Argument<infer V>
    ? [V, ...ValuesOf<Rest>]
    : ValuesOf<Rest>
  : [];

/** A row of pieces. Its data has one member for each argument. */
export class Row {
  readonly items: readonly Item[];
  private readonly kinds: readonly Argument<unknown>[];

  constructor(readonly pieces: readonly Piece[]) {
    this.items = pieces.map((piece) => (typeof piece === 'string' ? piece : piece.parser));
    this.kinds = pieces.filter((piece): piece is Argument<unknown> => typeof piece !== 'string');
  }

  resolve(raws: readonly unknown[], scope: Scope): unknown[] {
    return this.kinds.map((kind, i) => kind.resolve(raws[i], scope));
  }

  evaluate(data: readonly unknown[], at: Evaluation): unknown[] {
    return this.kinds.map((kind, i) => kind.evaluate(data[i], at));
  }

  show(data: readonly unknown[], env: Env): Doc {
    let next = 0;
    return spaced(this.pieces.map((piece) => (typeof piece === 'string' ? piece : piece.show(data[next++], env))));
  }
}

export interface Form<V> {
  readonly row: Row;
  readonly build: (values: unknown[], at: Evaluation) => V;
}

/** One alternative of `anyOf`. `build` gets the values of the arguments, then where they were evaluated. */
export function form<const P extends readonly Piece[], V>(
  pieces: P,
  build: (...values: [...ValuesOf<P>, Evaluation]) => V,
): Form<V> {
  return { row: new Row(pieces), build: (values, at) => (build as (...all: unknown[]) => V)(...values, at) };
}

export function anyOf<V>(...forms: Form<V>[]): Argument<V> {
  return argument({
    parser: choice(
      ...forms.map(({ row }, index) => ({
        items: row.items,
        action: (args: unknown[]) => ({ index, args: [...args] }),
      })),
    ),
    resolve: ({ index, args }, scope) => ({ index, args: forms[index].row.resolve(args, scope) }),
    evaluate: ({ index, args }, at) => forms[index].build(forms[index].row.evaluate(args, at), at),
    show: ({ index, args }, env) => forms[index].row.show(args, env),
  });
}

export function group<const P extends readonly Piece[], V>(
  pieces: P,
  build: (...values: [...ValuesOf<P>, Evaluation]) => V,
): Argument<V> {
  return anyOf(form(pieces, build));
}

/** An optional argument after a token: `by tactic`, `in H`. */
export const optionalAfter = <V>(token: string, kind: Argument<V>): Argument<V | null> =>
  optional(anyOf<V>({ row: new Row([token, kind]), build: ([value]) => value as V }));

const HUGS_NEXT = new Set(['(', '!', '?', '>']);
const HUGS_PREVIOUS = new Set([')', ',']);
const HUGS_NUMBER = new Set(['!', '?']);

/** The token at one end of a part. Whatever is in a box is not a token. */
function tokenAt(part: Doc, end: 0 | -1): string {
  return typeof part === 'string' ? part : isDocList(part) && part.length > 0 ? tokenAt(part.at(end)!, end) : '';
}

/** The parts that are not empty, with spaces where Coq prints some. */
export function spaced(parts: readonly Doc[]): Doc {
  const shown = parts.filter((part) => !isEmptyDoc(part));
  const isTight = (before: Doc, after: Doc) =>
    HUGS_NEXT.has(tokenAt(before, -1)) ||
    HUGS_PREVIOUS.has(tokenAt(after, 0)) ||
    (/^\d+$/.test(tokenAt(before, -1)) && HUGS_NUMBER.has(tokenAt(after, 0)));
  return shown.map((part, i) => (i === 0 || isTight(shown[i - 1], part) ? part : [space, part]));
}
