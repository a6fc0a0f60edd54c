/**
 * The pieces that grammar rules are made of.
 *
 *     rule(['clear', opt('-'), many(ident)], (keep, ids, loc) => ...)
 *
 * A string stands for that token and yields no value. Symbols become keywords by being used; words stay identifiers
 * unless `reserveKeywords` says otherwise. The action gets the other items' values, then the rule's range.
 */
import type { Loc, Located } from '../../base/loc';
import { isIdentifier, isNumeral, type TokenKind } from '../lexer';
import { markAsQuotation } from './keywords';
import type { TokenStream } from './stream';

/** What a parser returns, with nothing consumed, when the input does not start as it expects. Later on, it throws. */
export const FAIL: unique symbol = Symbol('no parse');
export type Parsed<T> = T | typeof FAIL;

export abstract class Parser<T> {
  /** Parsers with one key are interchangeable, so rules that start with them share that prefix. */
  abstract readonly key: unknown;
  /** For error messages. */
  abstract readonly description: string;
  /** Tokens are tried first, and what can be empty last. */
  readonly rank: 'token' | 'phrase' | 'optional' = 'phrase';

  abstract parse(input: TokenStream): Parsed<T>;

  /** Parses without regard to levels. It is the second try that makes `A /\ forall x, B` legal. */
  parseLoosely(_input: TokenStream): Parsed<T> {
    return FAIL;
  }

  /** Extends a result with operators of looser levels. It is the second try that makes `{ 1 + 1 }` legal. */
  resume(_input: TokenStream, _start: number, _value: T): Parsed<T> {
    return FAIL;
  }

  /** The symbols that the lexer must know for this parser. */
  keywords(): readonly string[] {
    return [];
  }

  /** For hand-written parsers: a failure is an error. */
  expect(input: TokenStream): T {
    const value = this.parse(input);
    return value === FAIL ? input.error(`${this.description} expected`) : value;
  }

  map<U>(change: (value: T, loc: Loc) => U): Parser<U> {
    const parse = (input: TokenStream) => {
      const start = input.position;
      const value = this.parse(input);
      return value === FAIL ? FAIL : change(value, input.locFrom(start));
    };
    return new Primitive(this.description, parse, this.rank, undefined, this.keywords());
  }
}

class Primitive<T> extends Parser<T> {
  readonly key: unknown;

  constructor(
    readonly description: string,
    readonly parse: (input: TokenStream) => Parsed<T>,
    override readonly rank: Parser<T>['rank'],
    key?: unknown,
    private readonly symbols: readonly string[] = [],
  ) {
    super();
    this.key = key ?? this;
  }

  override keywords(): readonly string[] {
    return this.symbols;
  }
}

/** A hand-written parser. `keywords` are the symbols that it needs and that no rule mentions. */
export function parser<T>(name: string, parse: (input: TokenStream) => Parsed<T>, keywords: string[] = []): Parser<T> {
  return new Primitive(`[${name}]`, parse, 'phrase', undefined, keywords);
}

/** Consumes nothing, and lets its rule go on only if the test holds. Its value is `null`. */
export function lookahead(test: (input: TokenStream) => boolean): Parser<null> {
  return parser('lookahead', (input) => (test(input) ? null : FAIL));
}

/** Any token of that kind; yields its text. */
export function tokenOf(kind: TokenKind, description = `[${kind}]`): Parser<string> {
  return new Primitive(description, (input) => (input.peek().kind === kind ? input.next().text : FAIL), 'token', kind);
}

/** The text after a keyword such as `lp:`, delimiters included, which is not cut into tokens. */
export function quotation(keyword: string): Parser<Located<string>> {
  markAsQuotation(keyword);
  const parse = (input: TokenStream) => {
    const { kind, text, start, end } = input.peek();
    if (kind !== 'quotation' || !text.startsWith(keyword)) return FAIL;
    input.next();
    return { value: text.slice(keyword.length), loc: { start: start + keyword.length, end } };
  };
  return new Primitive(`[quotation ${keyword}]`, parse, 'token', `quotation ${keyword}`, [keyword]);
}

export type Item = string | Parser<unknown>;

export function keywordsOfItem(item: Item): readonly string[] {
  if (typeof item !== 'string') return item.keywords();
  return isIdentifier(item) || isNumeral(item) ? [] : [item];
}

/** One of these tokens; yields its text. */
export function oneOf<const W extends readonly string[]>(...words: W): Parser<W[number]> {
  const parse = (input: TokenStream) => words.find((word) => input.accept(word)) ?? FAIL;
  const description = words.map((word) => `'${word}'`).join(' or ');
  return new Primitive(description, parse, 'token', description, words.flatMap(keywordsOfItem));
}

const keyNumbers = new Map<unknown, number>();

function compositeKey(combinator: string, ...parts: Parser<unknown>[]): string {
  const numbers = parts.map(({ key }) => {
    if (!keyNumbers.has(key)) keyNumbers.set(key, keyNumbers.size);
    return keyNumbers.get(key);
  });
  return `${combinator}(${numbers.join()})`;
}

/** The value, or `null`; for a token, whether it is there. */
export function opt(token: string): Parser<boolean>;
export function opt<T>(item: Parser<T>): Parser<T | null>;
export function opt<T>(item: string | Parser<T>): Parser<T | boolean | null> {
  if (typeof item === 'string')
    return new Primitive(`'${item}'`, (input) => input.accept(item), 'optional', `opt ${item}`, keywordsOfItem(item));
  const parse = (input: TokenStream) => {
    const value = item.parse(input);
    return value === FAIL ? null : value;
  };
  return new Primitive(item.description, parse, 'optional', compositeKey('opt', item), item.keywords());
}

class Repetition<T> extends Parser<T[]> {
  readonly key: string;
  readonly description: string;
  override readonly rank: 'phrase' | 'optional';

  constructor(
    private readonly item: Parser<T>,
    private readonly separator: readonly string[],
    nonEmpty: boolean,
  ) {
    super();
    this.rank = nonEmpty ? 'phrase' : 'optional';
    this.key = compositeKey(`${this.rank} list ${separator.join(' ')}`, item);
    this.description = item.description;
  }

  parse(input: TokenStream): Parsed<T[]> {
    const first = this.item.parse(input);
    if (first === FAIL) return this.rank === 'phrase' ? FAIL : [];
    return this.rest(input, first);
  }

  override parseLoosely(input: TokenStream): Parsed<T[]> {
    const first = this.separator.length > 0 ? this.item.parseLoosely(input) : FAIL;
    return first === FAIL ? FAIL : this.rest(input, first);
  }

  private rest(input: TokenStream, first: T): T[] {
    const { item, separator } = this;
    const values = [first];
    while (separator.every((token, i) => input.is(token, i))) {
      const start = input.position;
      input.position += separator.length;
      let value = item.parse(input);
      if (value === FAIL && separator.length > 0) value = item.parseLoosely(input);
      if (value === FAIL && separator.length > 0)
        input.error(`${item.description} expected after '${separator.at(-1)}'`);
      if (value === FAIL || input.position === start) break;
      values.push(value);
    }
    return values;
  }

  override keywords(): readonly string[] {
    return [...this.item.keywords(), ...this.separator.flatMap(keywordsOfItem)];
  }
}

/** Any number of items, with these tokens between them. */
export const many = <T>(item: Parser<T>, ...separator: string[]): Parser<T[]> => new Repetition(item, separator, false);
/** At least one. */
export const many1 = <T>(item: Parser<T>, ...separator: string[]): Parser<T[]> => new Repetition(item, separator, true);

export const located = <T>(item: Parser<T>): Parser<Located<T>> => item.map((value, loc) => ({ value, loc }));

export type Values<I extends readonly Item[]> = I extends readonly [infer First, ...infer Rest extends readonly Item[]]
  ? First extends Parser<infer T>
    ? [T, ...Values<Rest>]
    : Values<Rest>
  : [];

export interface Rule<T> {
  readonly items: readonly Item[];
  /** Gets the values of the items that are not strings. */
  readonly action: (values: unknown[], loc: Loc) => T;
}

export function rule<const I extends readonly Item[], T>(
  items: I,
  action: (...values: [...Values<I>, Loc]) => T,
): Rule<T> {
  return { items, action: (values, loc) => (action as (...all: unknown[]) => T)(...values, loc) };
}
