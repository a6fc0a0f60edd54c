/** The tokens of one sentence, read on demand, with the state whose grammar parses them. */
import type { Loc } from '../../base/loc';
import { lookalikeAdvice } from '../../base/lookalikes';
import type { HasTables, Tables } from '../../base/table';
import { isTerminator, readToken, SyntaxError, type Keywords, type Token } from '../lexer';
import { keywordsOf } from './keywords';
import { Hook } from '../../base/hook';

/** Hears of each identifier that starts with `_` as it is read. SSReflect reserves some of those. */
export const underscoredIdentifier = new Hook<(input: TokenStream, token: Token) => void>('Reserved names', () => {});

export class TokenStream implements HasTables {
  readonly tables: Tables;
  /** How many tokens have been consumed. A parser goes back by assigning an earlier value. */
  position = 0;
  private readonly tokens: Token[] = [];
  private readonly keywords: Keywords;

  constructor(
    holder: HasTables,
    readonly text: string,
    private readonly offset = 0,
  ) {
    this.tables = holder.tables;
    this.keywords = keywordsOf(holder);
  }

  /** Looking past a final dot that is not consumed yet gives `end`: the text there may need other keywords. */
  peek(ahead = 0): Token {
    const { tokens } = this;
    const index = this.position + ahead;
    while (tokens.length <= index) {
      const last = tokens.length > 0 ? tokens[tokens.length - 1] : null;
      if (last && tokens.length > this.position && isTerminator(last))
        return { kind: 'end', text: '', start: last.end, end: last.end };
      tokens.push(readToken(this.text, last ? last.end : this.offset, this.keywords, !last));
    }
    return tokens[index];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind === 'ident' && token.text[0] === '_') underscoredIdentifier.call(this, token);
    this.position++;
    return token;
  }

  /** Whether that token is this keyword or identifier. */
  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'keyword' || token.kind === 'ident');
  }

  isIdent(ahead = 0): boolean {
    return this.peek(ahead).kind === 'ident';
  }

  /** Whether no blank separates that token from the next. */
  touchesNext(ahead = 0): boolean {
    return this.peek(ahead).end === this.peek(ahead + 1).start;
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.position++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.error(`'${text}' expected`);
  }

  /** The offset after the last token consumed. */
  get end(): number {
    return this.position > 0 ? this.tokens[this.position - 1].end : this.offset;
  }

  /** The range of the tokens consumed since `position` had this value. */
  locFrom(position: number): Loc {
    const { end } = this;
    return { start: position < this.position ? this.tokens[position].start : end, end };
  }

  /** The first identifier read that holds a non-breaking space, which Coq takes for a letter. */
  get spacedName(): Token | undefined {
    return this.tokens.find(({ kind, text }) => kind !== 'string' && kind !== 'quotation' && text.includes('\u00a0'));
  }

  /** Reports a syntax error at the next token. */
  error(message: string): never {
    const { kind, text, start, end } = this.peek();
    const advice = lookalikeAdvice(`${kind === 'string' ? '' : text}${this.spacedName?.text ?? ''}`);
    throw new SyntaxError(`Syntax error: ${message}${advice}.`, { start, end });
  }
}
