/** Parses Elpi's terms and types. */
import { ElpiError, type Place } from '../errors';
import { tokenize, type Source, type Token } from './lexer';
import { CONJUNCTION_LEVEL, type Operator } from './operators';
import { apply, argsOfGlobal, global, type Expr, type TypeExpr } from './tree';
import { DEEPEST_NESTING, NESTING_TOO_DEEP } from '../../checker/base/limits';

export const isVariableName = (name: string): boolean => /^[A-Z_]/.test(name);

export class TermParser {
  private readonly tokens: readonly Token[];
  protected position = 0;
  private depth = 0;

  constructor(source: Source) {
    this.tokens = tokenize(source);
  }

  peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.tokens[this.tokens.length - 1];
  }

  protected next(): Token {
    return this.tokens[this.position++];
  }

  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'word' || token.kind === 'mark');
  }

  accept(text: string): boolean {
    if (this.is(text)) this.position++;
    else return false;
    return true;
  }

  fail(message: string): never {
    const { file, start, end } = this.peek();
    throw new ElpiError('syntax', message, { file, start, end });
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`'${text}' expected.`);
  }

  /** From that token to the last one read. */
  protected since({ file, start }: Place): Place {
    return { file, start, end: this.tokens[this.position - 1].end };
  }

  private operator(ahead = 0): Operator | undefined {
    return this.peek(ahead).operator;
  }

  private isName(ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.kind === 'word' && !token.operator && token.text !== 'as';
  }

  /** An identifier, or an operator or `[]` in parentheses. */
  name(): string {
    if (this.isName()) return this.next().text;
    if (!this.is('(') || !this.isParenthesizedName()) this.fail('Name expected.');
    const name = this.is('[', 1) ? '[]' : this.peek(1).text;
    this.position += name === '[]' ? 4 : 3;
    return name;
  }

  private isParenthesizedName(): boolean {
    if (this.is('[', 1)) return this.is(']', 2) && this.is(')', 3);
    return (this.operator(1) !== undefined || this.is('as', 1)) && this.is(')', 2);
  }

  startsAtom(): boolean {
    const { kind, text } = this.peek();
    return kind === 'word'
      ? this.isName()
      : kind === 'mark'
        ? text === '(' || text === '[' || text === '{'
        : kind !== 'end';
  }

  /** An error ends the whole parse, so it need not restore the depth. */
  private nested<T>(parse: () => T): T {
    if (++this.depth > DEEPEST_NESTING) this.fail(NESTING_TOO_DEEP);
    const parsed = parse();
    this.depth--;
    return parsed;
  }

  /** The operators of at least this level. */
  term(level = 0): Expr {
    return this.nested(() => this.operation(level));
  }

  private operation(level: number): Expr {
    const start = this.peek();
    let left = this.operand();
    let { depth } = this;
    for (
      let operator = this.operator();
      operator && operator.level >= level && operator.fixity !== 'prefix';
      operator = this.operator()
    ) {
      if (++depth > DEEPEST_NESTING) this.fail(NESTING_TOO_DEEP);
      const token = this.next();
      const head = global(token.text === '&' ? ',' : token.text, this.since(token));
      const right =
        operator.fixity === 'postfix' ? null : this.term(operator.level + Number(operator.fixity !== 'right'));
      const chained = right && operator.level === CONJUNCTION_LEVEL && argsOfGlobal(right, ',');
      left = apply(head, chained ? [left].concat(chained) : right ? [left, right] : [left], this.since(start));
    }
    return left;
  }

  private operand(): Expr {
    const start = this.peek();
    const prefix = this.operator();
    if (prefix?.fixity === 'prefix')
      return apply(global(this.next().text, this.since(start)), [this.term(prefix.level)], this.since(start));
    const head = this.atom();
    const args: Expr[] = [];
    while (this.startsAtom()) args.push(this.atom());
    const last = args[args.length - 1];
    if (head.kind === 'name' && (head.name === 'pi' || head.name === 'sigma') && last?.kind === 'lambda')
      return args.slice(0, -1).reduceRight<Expr>(
        (body, binder) => {
          if (binder.kind !== 'name')
            throw new ElpiError('syntax', `Only names may come between ${head.name} and its backslash.`, binder.place);
          return apply(
            head,
            [{ kind: 'lambda', name: binder.name, body, place: this.since(binder.place) }],
            this.since(start),
          );
        },
        apply(head, [last], this.since(start)),
      );
    return apply(head, args, this.since(start));
  }

  /** A lambda is an atom too, whose body goes as far as it can. */
  atom(): Expr {
    const start = this.peek();
    if (!this.startsAtom()) this.fail('Term expected.');
    if (start.kind === 'word' || (this.is('(') && this.isParenthesizedName())) {
      const name = this.name();
      if (!this.accept('\\')) return { kind: 'name', name, place: this.since(start) };
      const body = this.term();
      return { kind: 'lambda', name, body, place: this.since(start) };
    }
    this.position++;
    const place = this.since(start);
    if (start.kind === 'quotation') {
      const brackets = (start.end - start.start - start.text.length) / 2;
      const [marker = '', language = null] = /^:([\w.]+)/.exec(start.text) ?? [];
      return {
        kind: 'quotation',
        language,
        text: start.text.slice(marker.length),
        place: { ...place, start: place.start + brackets + marker.length, end: place.end - brackets },
      };
    }
    if (start.kind !== 'mark')
      return {
        kind: 'data',
        type: start.kind,
        value: start.kind === 'string' ? start.text : Number(start.text),
        place,
      };
    if (start.text === '[') return this.list(start);
    let inner = this.term();
    if (start.text === '(' && this.accept('as'))
      inner = apply(global('as', place), [inner, this.term()], this.since(start));
    this.expect(start.text === '(' ? ')' : '}');
    return start.text === '(' ? inner : { kind: 'spill', goal: inner, place: this.since(start) };
  }

  private list(open: Token): Expr {
    const items: Expr[] = [];
    while (!this.is(']') && !this.is('|')) {
      items.push(this.listItem());
      if (!this.accept(',')) break;
    }
    const tail = this.accept('|') ? this.term() : null;
    this.expect(']');
    const place = this.since(open);
    return items.reduceRight(
      (rest, item) => apply(global('::', place), [item, rest], place),
      tail ?? global('[]', place),
    );
  }

  /** Every operator but the comma, which separates the items. */
  private listItem(): Expr {
    const start = this.peek();
    const left = this.term(CONJUNCTION_LEVEL + 1);
    if (!this.is(':-') && !this.is(';') && !this.is('&')) return left;
    const token = this.next();
    return apply(
      global(token.text === '&' ? ',' : token.text, this.since(token)),
      [left, this.listItem()],
      this.since(start),
    );
  }

  type(): TypeExpr {
    return this.nested(() => this.arrowType());
  }

  private arrowType(): TypeExpr {
    let from = this.typeAtom();
    if (from.kind === 'apply' && from.args.length === 0) {
      const args: TypeExpr[] = [];
      while (this.startsAtom() && !this.is(':', 1)) args.push(this.typeAtom());
      from = from.name === 'ctype' && args[0]?.kind === 'primitive' ? args[0] : { ...from, args };
    }
    return this.accept('->') ? { kind: 'arrow', from, to: this.type() } : from;
  }

  protected typeAtom(): TypeExpr {
    if (this.peek().kind === 'string') return { kind: 'primitive', name: this.next().text };
    if (this.accept('(')) {
      const inner = this.type();
      this.expect(')');
      return inner;
    }
    if (!this.isName()) this.fail('Type expected.');
    const name = this.next().text;
    return isVariableName(name)
      ? { kind: 'variable', name }
      : { kind: 'apply', name: name === 'o' ? 'prop' : name, args: [] };
  }
}

/** A whole text as one term, with or without a final dot. */
export function parseTerm(source: Source): Expr {
  const parser = new TermParser(source);
  const term = parser.term();
  parser.accept('.');
  if (parser.peek().kind !== 'end') parser.fail('The term should end here.');
  return term;
}
