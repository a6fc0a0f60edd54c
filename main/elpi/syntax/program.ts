/** Parses the declarations of an Elpi program. */
import type { Source } from './lexer';
import { TermParser } from './terms';
import {
  argsOfGlobal,
  type ClauseAttributes,
  type Expr,
  type Item,
  type Rule,
  type Sequent,
  type TypeExpr,
} from './tree';

type Attributes = ClauseAttributes & { readonly index?: readonly number[]; readonly external?: boolean };
type Unplaced<T> = T extends unknown ? Omit<T, 'place'> : never;

const TEXT_ATTRIBUTES = new Map<string, keyof ClauseAttributes>([
  ['name', 'name'],
  ['before', 'before'],
  ['after', 'after'],
  ['replace', 'replace'],
  ['if', 'condition'],
]);
const MIXFIX = /^(infix[lr]?|prefixr?|postfixl?)$/;
/** Teyjus's declarations of what a module shows, which do not change what a program computes. */
const INTERFACE_ONLY = /^(module|sig|exportdef|useonly|closed|localkind)$/;

const KEYWORD = new RegExp(
  `^(pred|type|kind|local|mode|typeabbrev|macro|rule|shorten|accumulate|import|accum_sig|use_sig)$|${MIXFIX.source}|${INTERFACE_ONLY.source}`,
);
const NO_ATTRIBUTES: Attributes = {};

class ProgramParser extends TermParser {
  items(close: string | null): Item[] {
    const items: Item[] = [];
    while (close ? !this.accept(close) : this.peek().kind !== 'end') {
      if (this.peek().kind === 'end') this.fail('A block or namespace is never closed.');
      if (!close && this.is('end') && (this.peek(1).kind === 'end' || (this.is('.', 1) && this.peek(2).kind === 'end')))
        break;
      const start = this.peek();
      const parsed = this.item();
      const place = this.since(start);
      for (const item of parsed) items.push(Object.assign(item, { place }));
    }
    return items;
  }

  private separated<T>(parse: () => T): T[] {
    const values = [parse()];
    while (this.accept(',')) values.push(parse());
    return values;
  }

  private text(): string {
    return this.peek().kind === 'string' ? this.next().text : this.fail('String expected.');
  }

  private attributes(): Attributes {
    let attributes = NO_ATTRIBUTES;
    while (this.accept(':')) {
      const field = TEXT_ATTRIBUTES.get(this.peek().text);
      if (field && attributes[field] !== undefined) this.fail(`The attribute ${this.peek().text} is given twice.`);
      if (field && this.next()) attributes = { ...attributes, [field]: this.text() };
      else if (this.accept('external')) attributes = { ...attributes, external: true };
      else if (this.accept('index')) {
        const index: number[] = [];
        this.expect('(');
        while (!this.accept(')'))
          index.push(
            this.accept('_')
              ? 0
              : this.peek().kind === 'int'
                ? Number(this.next().text)
                : this.fail('A depth or _ is expected.'),
          );
        attributes = { ...attributes, index };
      } else this.fail('Unknown attribute.');
    }
    return this.accept('external') ? { ...attributes, external: true } : attributes;
  }

  private block(name: string | null, clique: readonly string[] | null): Unplaced<Item>[] {
    this.expect('{');
    return [{ kind: 'block', name, clique, items: this.items('}') }];
  }

  private item(): Unplaced<Item>[] {
    const attributes = this.attributes();
    if (this.is('{')) return this.block(null, null);
    if (this.accept('namespace')) return this.block(this.name(), null);
    if (this.accept('constraint')) {
      const clique: string[] = [];
      while (!this.is('{')) clique.push(this.name());
      return this.block(null, clique);
    }
    const items = this.sentence(attributes);
    this.expect('.');
    return items;
  }

  private sentence(given: Attributes): Unplaced<Item>[] {
    if (given === NO_ATTRIBUTES && !KEYWORD.test(this.peek().text))
      return [{ kind: 'clause', attributes: given, clause: this.term() }];
    const { index, external, ...attributes } = given;
    const start = this.peek();
    const keyword = start.kind === 'word' ? start.text : '';
    const typed = (name: string, type: TypeExpr): Unplaced<Item> => ({
      kind: 'type',
      name,
      type,
      external: external ?? false,
      index: index ?? null,
    });
    if (MIXFIX.test(keyword))
      this.fail(
        'Mixfix directives are not supported: an operator takes the precedence of the family that its first characters name.',
      );
    if (INTERFACE_ONLY.test(keyword)) {
      while (!this.is('.') && this.peek().kind !== 'end') this.position++;
      return [];
    }
    if (this.accept('pred')) {
      const name = this.name();
      const args: { input: boolean; type: TypeExpr }[] = [];
      for (; !this.is('.'); this.accept(',')) args.push(this.modedType());
      const type = args.reduceRight<TypeExpr>((to, arg) => ({ kind: 'arrow', from: arg.type, to }), {
        kind: 'apply',
        name: 'prop',
        args: [],
      });
      return [typed(name, type), { kind: 'mode', name, inputs: args.map(({ input }) => input) }];
    }
    if (this.accept('type') || this.accept('kind') || this.accept('local')) {
      const names = this.separated(() => this.name());
      const type = keyword === 'local' && this.is('.') ? null : this.type();
      if (keyword === 'kind') return names.map((name) => ({ kind: 'kind', name, arity: arrowCount(type!) }));
      return names.flatMap((name): Unplaced<Item>[] => [
        ...(keyword === 'local' ? [{ kind: 'local', name } as const] : []),
        ...(type ? [typed(name, type)] : []),
      ]);
    }
    if (this.accept('mode')) return this.separated(() => this.mode());
    if (this.accept('typeabbrev')) return [this.abbreviation()];
    if (this.accept('macro')) return [this.macro()];
    if (this.accept('rule')) return [{ kind: 'rule', attributes, rule: this.rule(attributes.name) }];
    if (this.accept('shorten')) return this.shortened().map(({ short, full }) => ({ kind: 'shorten', short, full }));
    if (['accumulate', 'import', 'accum_sig', 'use_sig'].some((word) => this.accept(word))) {
      const files = this.separated(() => (this.peek().kind === 'string' ? this.text() : this.name()));
      return files.map((file) => ({ kind: 'accumulate', file, signatureOnly: keyword.endsWith('sig') }));
    }
    return [{ kind: 'clause', attributes, clause: this.term() }];
  }

  private isInput(): boolean {
    return this.accept('i') || (!this.accept('o') && this.fail('A mode, i or o, is expected.'));
  }

  private modedType(): { input: boolean; type: TypeExpr } {
    const input = this.isInput();
    this.expect(':');
    return { input, type: this.type() };
  }

  private mode(): Unplaced<Item> {
    this.expect('(');
    const name = this.name();
    const inputs: boolean[] = [];
    while (!this.accept(')')) inputs.push(this.isInput());
    return { kind: 'mode', name, inputs };
  }

  private abbreviation(): Unplaced<Item> {
    const start = this.peek();
    const hasParameters = this.accept('(');
    const name = this.name();
    const parameters: string[] = [];
    while (hasParameters && !this.accept(')')) parameters.push(this.name());
    const body = this.type();
    return { kind: 'abbreviation', abbreviation: { name, parameters, body, place: this.since(start) } };
  }

  private macro(): Unplaced<Item> {
    if (!this.peek().text.startsWith('@')) this.fail('The name of a macro must begin with @.');
    const name = this.name();
    const parameters: string[] = [];
    while (!this.accept(':-')) parameters.push(this.name());
    return { kind: 'macro', macro: { name, parameters, body: this.term() } };
  }

  /** `a.b.{ c, d.{ e } }` shortens `a.b.c` to `c` and `a.b.d.e` to `e`. */
  private shortened(): { short: string; full: string }[] {
    const name = this.name();
    if (!this.is('.') || !this.is('{', 1)) return [{ short: name, full: name }];
    this.position += 2;
    const members = this.separated(() => this.shortened()).flat();
    this.expect('}');
    return members.map(({ short, full }) => ({ short, full: `${name}.${full}` }));
  }

  private sequent(): Sequent {
    const start = this.position;
    if (this.accept('(') && !this.is(')', 1)) {
      const first = this.term();
      if (this.accept(':>') || this.accept(':')) {
        const rest = splitSequent(this.term());
        this.expect(')');
        return { ...rest, eigen: first };
      }
    }
    this.position = start;
    // A name before the backslash that separates kept from removed constraints is no binder.
    if (!this.is('\\', 1)) return splitSequent(this.atom());
    const token = this.peek();
    return splitSequent({ kind: 'name', name: this.name(), place: this.since(token) });
  }

  private rule(name: string | undefined): Rule {
    const start = this.peek();
    const sequents = () => {
      const all: Sequent[] = [];
      while (this.startsAtom()) all.push(this.sequent());
      return all;
    };
    const kept = sequents();
    const removed = this.accept('\\') ? sequents() : [];
    const guard = this.accept('|') ? this.term() : null;
    const result = this.accept('<=>') ? this.sequent() : null;
    return { kept, removed, guard, result, name, place: this.since(start) };
  }
}

const arrowCount = (type: TypeExpr): number => (type.kind === 'arrow' ? 1 + arrowCount(type.to) : 0);

function splitSequent(expr: Expr): Sequent {
  const sides = argsOfGlobal(expr, '?-');
  return sides ? { eigen: null, context: sides[0], goal: sides[1] } : { eigen: null, context: null, goal: expr };
}

export const parseProgram = (source: Source): Item[] => new ProgramParser(source).items(null);
