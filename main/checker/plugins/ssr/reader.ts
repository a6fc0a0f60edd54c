/**
 * Reads the parts that SSReflect's tactics share. Their punctuation is read character by character, because notations
 * make tokens such as `[||` and `|-` out of what are separate symbols here.
 */
import { userError } from '../../base/errors';
import type { Expr } from '../../syntax/expr';
import { ident, locatedIdent, natural } from '../../syntax/grammar/basic';
import { FAIL, type Parser } from '../../syntax/grammar/parser';
import type { TokenStream } from '../../syntax/grammar/stream';
import { constr, lconstr } from '../../syntax/grammar/terms';
import type { NumberOrVariable } from '../ltac/code';
import { tacticEntry } from '../ltac/registry';
import { variableOfTerm } from '../ltac/terms';
import {
  plainPattern,
  termOfExpr,
  type Alternatives,
  type Discharge,
  type DischargeItem,
  type Generalized,
  type Hypothesis,
  type InClause,
  type Intro,
  type Multiplier,
  type RewriteItem,
  type Selection,
  type Simplification,
  type SsrPattern,
  type SsrTactic,
  type SsrTerm,
  type Switch,
} from './syntax';

const NO_SWITCH: Switch = { clears: null, selection: null };

export class Reader {
  /** How many characters of the next token have been read. */
  private used = 0;

  constructor(readonly input: TokenStream) {}

  sees(symbol: string): boolean {
    const { input } = this;
    let text = '';
    for (let i = 0; text.length < this.used + symbol.length; i++) {
      const token = input.peek(i);
      if ((token.kind !== 'keyword' && token.kind !== 'qmark') || (i > 0 && !input.touchesNext(i - 1))) return false;
      text += token.text;
    }
    return text.startsWith(symbol, this.used);
  }

  eat(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.used += symbol.length;
    while (this.used > 0 && this.used >= this.input.peek().text.length) this.used -= this.input.next().text.length;
    return true;
  }

  expect(symbol: string): void {
    if (!this.eat(symbol)) this.input.error(`'${symbol}' expected`);
  }

  eatColon(): boolean {
    return !this.sees(':=') && this.eat(':');
  }

  /** The result, or null with nothing consumed. */
  optionally<T>(read: () => T | null): T | null {
    const [position, used] = [this.input.position, this.used];
    const result = read();
    if (result === null) [this.input.position, this.used] = [position, used];
    return result;
  }

  maybe<T>(item: Parser<T>): T | null {
    const result = this.used > 0 ? FAIL : item.parse(this.input);
    return result === FAIL ? null : result;
  }

  repeat<T>(read: () => T | null): T[] {
    const items: T[] = [];
    for (let item = read(); item !== null; item = read()) items.push(item);
    return items;
  }

  // Terms and patterns

  maybeTerm(entry: Parser<Expr> = constr): SsrTerm | null {
    const mark = this.input.is('(') ? 'parens' : this.input.is('@') ? 'at' : 'plain';
    const expr = this.maybe(entry);
    return expr && termOfExpr(expr, mark);
  }

  term(entry: Parser<Expr> = constr): SsrTerm {
    return this.maybeTerm(entry) ?? this.input.error('term expected');
  }

  /** A term, which in parentheses may be a pattern with a context. */
  maybePattern(entry: Parser<Expr> = constr): SsrPattern | null {
    const whole = this.maybeTerm(entry);
    const expr = whole && 'expr' in whole.code ? whole.code.expr : null;
    if (!whole || expr?.kind !== 'Notation' || !/^\( _ (in|as) _( in _)? \)$/.test(expr.key))
      return whole && plainPattern(whole);
    const parts = expr.args.map((arg) =>
      arg.kind === 'term' ? termOfExpr(arg.term, 'parens') : this.input.error('term expected'),
    );
    return this.contextual(parts[0], expr.key.includes('as') ? 'as' : 'in', parts.slice(1));
  }

  private contextual(subject: SsrTerm | null, link: 'in' | 'as', rest: readonly SsrTerm[]): SsrPattern {
    const binder =
      rest.length > 1 ? (variableOfTerm(rest[0].code) ?? this.input.error('identifier expected before "in"')) : null;
    const subjectName = binder === null && subject ? variableOfTerm(subject.code) : null;
    return {
      subject: subject && { ...subject, late: subjectName !== null },
      link,
      binder,
      context: { ...rest[rest.length - 1], binds: binder ?? subjectName },
    };
  }

  /** What is between the brackets of `rewrite [pattern]`. */
  openPattern(): SsrPattern {
    const { input } = this;
    const first = input.is('in') ? null : (this.maybePattern(lconstr) ?? input.error('pattern expected'));
    if (first && !input.is('in') && !input.is('as')) return first;
    const link = input.next().text as 'in' | 'as';
    const rest = [this.term(lconstr)];
    if (input.accept('in')) rest.push(this.term(lconstr));
    return this.contextual(first && first.subject, link, rest);
  }

  views(): SsrTerm[] {
    return this.repeat(() => (this.simplificationAhead() || !this.eat('/') ? null : { ...this.term(), late: true }));
  }

  // Switches

  /** `{x y}` or `{1 2}`. Null if the brace starts a term instead. */
  braces(): Switch | null {
    return this.optionally<Switch>(() => {
      if (!this.eat('{')) return null;
      const except = this.eat('-');
      if (except || this.eat('+') || this.input.peek().kind === 'number') {
        const positions = this.repeat<NumberOrVariable>(() => this.maybe(natural) ?? this.maybe(locatedIdent));
        if (positions.includes(0)) userError('Index not positive');
        // `{+}` is all of them and `{-}` none.
        return this.eat('}')
          ? { clears: null, selection: { except: except !== (positions.length === 0), positions } }
          : null;
      }
      const clears = this.repeat(() => this.maybe(locatedIdent));
      if (!this.eat('}')) return null;
      const twice = clears.find(({ value }, i) => clears.findIndex((other) => other.value === value) < i);
      return twice ? userError(`Duplicate assumption ${twice.value}`, twice.loc) : { clears, selection: null };
    });
  }

  clears(): readonly Hypothesis[] | null {
    return this.optionally(() => this.braces()?.clears ?? null);
  }

  private simplificationAhead(): boolean {
    let found = false;
    this.optionally(() => ((found = this.simplification() !== null), null));
    return found;
  }

  simplification(): Simplification | null {
    return this.optionally<Simplification>(() => {
      if (this.eat('//=')) return { simpl: true, done: true };
      if (this.eat('/=')) return { simpl: true, done: false };
      if (!this.eat('/')) return null;
      const first = this.maybe(natural);
      if (first !== null && this.eat('=')) return { simpl: first, done: false };
      if (!this.eat('/')) return null;
      const numbered = () => {
        const number = this.maybe(natural);
        return this.sees('=>') || !this.eat('=') ? null : (number ?? true);
      };
      return { simpl: this.optionally(numbered) ?? false, done: first ?? true };
    });
  }

  multiplier(): Multiplier | null {
    return this.optionally<Multiplier>(() => {
      const count = this.maybe(natural);
      return this.eat('!') ? { count, required: true } : this.eat('?') ? { count, required: false } : null;
    });
  }

  // Introduction

  arrow(selection: Selection | null = null): Intro | null {
    if (this.eat('->')) return { kind: 'rewrite', leftToRight: true, selection };
    return this.eat('<-') ? { kind: 'rewrite', leftToRight: false, selection } : null;
  }

  private branches(): Intro[][] {
    const branches = [this.intros()];
    while (this.eat('|')) branches.push(this.intros());
    this.expect(']');
    return branches;
  }

  private bracketed(): Intro {
    const { input } = this;
    if (this.eat(':')) {
      const ids = this.repeat(() => this.maybe(ident));
      this.expect(']');
      return { kind: 'abstract', ids };
    }
    if (this.eat('=')) return { kind: 'injection', branches: this.branches() };
    if (!this.eat('^')) return { kind: 'case', branches: this.branches() };
    const name = this.eat('~')
      ? { prefix: '', suffix: input.next().text }
      : { prefix: ident.expect(input), suffix: '' };
    this.expect(']');
    return { kind: 'block', name };
  }

  private intro(): Intro | null {
    if (this.used === 0 && this.input.isIdent()) {
      // Even a reserved name may be introduced.
      const id = this.input.peek().text;
      return id !== 'do' && this.input.accept(id) ? { kind: 'name', id } : null;
    }
    const braces = this.braces();
    if (braces?.clears) return { kind: 'clear', hypotheses: braces.clears };
    if (braces) return this.arrow(braces.selection) ?? this.input.error('Only identifiers are allowed here');
    const how = this.simplification();
    if (how) return { kind: 'simplify', how };
    if (this.sees('/')) return { kind: 'view', views: this.views() };
    if (this.eat('[')) return this.bracketed();
    const arrow = this.arrow();
    if (arrow) return arrow;
    for (const [symbol, kind] of INTRO_SYMBOLS) if (this.eat(symbol)) return { kind };
    return null;
  }

  intros(): Intro[] {
    return this.repeat(() => {
      const start = this.input.position;
      const intro = this.intro();
      return intro && { ...intro, loc: this.input.locFrom(start) };
    });
  }

  /** An optional `=> intros`. */
  arrowIntros(): Intro[] | null {
    return this.eat('=>') ? this.intros() : null;
  }

  // Discharge

  /** The items up to a `/` or the end, and the hypotheses to clear after them. */
  private dischargeItems(): { items: DischargeItem[]; clears: readonly Hypothesis[] } {
    const items: DischargeItem[] = [];
    for (;;) {
      const braces = this.braces();
      const pattern = this.maybePattern();
      if (!pattern)
        return braces?.selection ? this.input.error('term expected') : { items, clears: braces?.clears ?? [] };
      items.push({ ...(braces ?? { clears: [], selection: null }), pattern });
    }
  }

  /** What follows the colon. */
  discharge(): Discharge {
    const first = this.dischargeItems();
    if (first.items.length === 0) this.input.error('term expected after ":"');
    if (this.simplificationAhead() || !this.eat('/')) return { dependents: [], ...first };
    return { dependents: first.items, ...this.dischargeItems() };
  }

  generalized(): Generalized | null {
    const clears = this.clears();
    if (clears) return { clears, name: null, mark: 'plain', pattern: null };
    return this.optionally<Generalized>(() => {
      const parenthesised = this.eat('(');
      const at = this.eat('@');
      const name = this.maybe(locatedIdent);
      if (!name) return null;
      const pattern = parenthesised && this.eat(':=') ? this.maybePattern(lconstr) : null;
      if (parenthesised) this.expect(')');
      return { clears: [], name, mark: at ? 'at' : parenthesised ? 'parens' : 'plain', pattern };
    });
  }

  /** An optional `in H1 H2 |- *`. */
  inClause(): InClause | null {
    if (this.used > 0 || !this.input.accept('in')) return null;
    const items = this.repeat(() => {
      const item = this.generalized();
      if (item) this.eat(',');
      return item;
    });
    const turnstile = this.eat('|-');
    const conclusion = this.eat('*');
    if (items.length === 0 && !(turnstile && conclusion)) userError('assumptions should be named explicitly');
    return items.length === 0 ? null : { items, conclusion };
  }

  // Rewriting

  private rewriteRule(): RewriteItem['rule'] | null {
    const how = this.simplification();
    if (how) return { kind: 'simplify', how };
    if (this.eat('/')) return { kind: 'definition', term: this.term() };
    const term = this.maybeTerm();
    return term && { kind: 'equation', term };
  }

  rewriteItem(): RewriteItem | null {
    const start = this.input.position;
    return this.optionally<RewriteItem>(() => {
      if (this.sees('->')) return null;
      const leftToRight = !this.eat('-');
      const multiplier = this.multiplier();
      const braces = this.braces();
      const pattern = this.eat('[') ? this.openPattern() : null;
      if (pattern) this.expect(']');
      // Braces that no rule follows only clear.
      const beforeItem =
        braces?.clears && !pattern && (this.sees('-') || this.sees('{') || this.input.peek().kind === 'number');
      const rule = (beforeItem ? null : this.rewriteRule()) ?? (braces?.clears && !pattern ? ONLY_CLEAR : null);
      if (rule?.kind === 'simplify') {
        const loc = this.input.locFrom(start);
        if (!leftToRight) userError('Right-to-left switch on simplification', loc);
        if (braces?.selection && !pattern) userError('Missing redex for simplification occurrence', loc);
      }
      return (
        rule && { leftToRight, multiplier, ...(braces ?? NO_SWITCH), pattern, rule, loc: this.input.locFrom(start) }
      );
    });
  }

  // Tactics

  maybeTactic(level: number): SsrTactic | null {
    const code = this.maybe(level === 5 ? tacticEntry : tacticEntry.at(level));
    return code && { node: 'tactic', code };
  }

  tactic(level: number): SsrTactic {
    return this.maybeTactic(level) ?? this.input.error('tactic expected');
  }

  /** A tactic of that level, or `[a | b]`. */
  alternatives(level: number): Alternatives {
    if (this.sees('[>') || !this.eat('[')) return [this.tactic(level)];
    const tactics = [this.maybeTactic(5)];
    while (this.eat('|')) tactics.push(this.maybeTactic(5));
    this.expect(']');
    return tactics;
  }
}

const ONLY_CLEAR: RewriteItem['rule'] = { kind: 'simplify', how: { simpl: false, done: false } };

const INTRO_SYMBOLS = [
  ['_', 'drop'],
  ['?', 'anonymous'],
  ['*', 'all'],
  ['+', 'temporary'],
  ['>', 'dependent'],
  ['-', 'nothing'],
] as const;
