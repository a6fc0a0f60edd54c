/** What the printers of all target languages share: legal and distinct names, and literals. */
import type { Doc } from '../../base/doc';
import { cons, type List } from '../../base/list';
import type { Constant, Constructor, Ident, Inductive } from '../../base/names';
import { freshIdentFrom, labelOf } from '../../elaborate/naming';
import { isLibRef } from '../../state/registered';
import { ERASED_BINDER, lambdas, shift, uses, type Branch, type Ml, type MlBinder } from './ml';
import { refsOf, type Declaration } from './program';
import type { TypeExtractor } from './types';

/** The names of the bound variables, innermost first. */
export type Bound = List<Ident>;

export function nameAt(bound: Bound, index: number): Ident {
  for (; index > 1; index--) bound = bound!.tail;
  return bound!.head;
}

export const parenthesized = (wanted: boolean, doc: Doc): Doc => (wanted ? ['(', doc, ')'] : doc);

/** The operator of a replacement such as `(::)`. */
export const infixOf = (text: string): string | null =>
  /^\([^()]+\)$/.test(text) && !/\w/.test(text) ? text.slice(1, -1) : null;

/** A branch as the function that a replacement for `match` is given. */
export const handlerOf = ({ binders, body }: Branch): Ml =>
  binders.length > 0 ? lambdas(binders, body) : lambdas([ERASED_BINDER], shift(1, body));

const asciiOnly = (id: Ident): Ident =>
  id.replace(/[^\w']/gu, (letter) => `_UU${letter.codePointAt(0)!.toString(16).padStart(4, '0')}_`);

export abstract class Printer {
  private readonly names = new Map<Constant | Inductive | Constructor, Ident>();
  private readonly taken: Set<Ident>;
  /** Which of the helpers that a file may have to start with are used. */
  protected readonly helpers = new Set<string>();

  constructor(
    protected readonly types: TypeExtractor,
    keywords: string,
  ) {
    this.taken = new Set(keywords.split(' '));
  }

  abstract readonly extension: string;
  protected abstract isCapitalized(ref: Constant | Inductive | Constructor): boolean;
  abstract declaration(declaration: Declaration): Doc | null;
  abstract expression(term: Ml): Doc;
  abstract comment(text: string): Doc;
  /** What comes before the declarations printed since the last call. `imports` are other extracted modules. */
  abstract preamble(module: Ident | null, imports: readonly Ident[]): Doc;

  /** Names what the declarations declare, in their order, so that no variable hides it. */
  reserve(declarations: readonly Declaration[]): void {
    for (const declaration of declarations) {
      for (const ref of refsOf(declaration)) this.global(ref);
      if (declaration.kind !== 'inductive') continue;
      for (const { ref, constructors, shape } of declaration.types)
        if (shape !== 'wrapper') constructors.forEach((_, i) => this.global(ref.construct(i)));
    }
  }

  protected legal(id: Ident, capitalized: boolean): Ident {
    const plain = asciiOnly(id);
    if (plain.startsWith('_')) return `${capitalized ? 'Coq' : 'coq'}${plain}`;
    return (capitalized ? plain[0].toUpperCase() : plain[0].toLowerCase()) + plain.slice(1);
  }

  protected global(given: Constant | Inductive | Constructor): string {
    const ref = given.canon;
    const replacement = this.types.replacement(ref);
    if (replacement?.inline) return replacement.text;
    let name = this.names.get(ref);
    if (!name) {
      name = freshIdentFrom(this.legal(labelOf(this.types.env, ref), this.isCapitalized(ref)), this.taken);
      this.names.set(ref, name);
      this.taken.add(name);
    }
    return name;
  }

  /** Names the binders of `body`, outermost first. Those that it does not use are `_`. */
  protected bind(
    bound: Bound,
    binders: readonly Pick<MlBinder, 'name'>[],
    body: Ml | null,
  ): { names: Ident[]; inner: Bound } {
    const isTaken = (id: Ident) => {
      for (let rest = bound; rest; rest = rest.tail) if (rest.head === id) return true;
      return this.taken.has(id);
    };
    const names = binders.map(({ name }, i) => {
      const isUsed = !body || uses(body, binders.length - i) > 0;
      const chosen = isUsed ? freshIdentFrom(name === '_' ? 'x' : this.legal(name, false), { has: isTaken }) : '_';
      bound = cons(chosen, bound);
      return chosen;
    });
    return { names, inner: bound };
  }

  /** The code of a character, when the term is one and its type has been replaced by `type`. */
  protected characterCode(term: Ml, type: string): number | null {
    if (term.kind !== 'construct' || !isLibRef(this.types.env, 'core.ascii.type', term.ref.inductive)) return null;
    if (
      this.types.replacement(term.ref.inductive)?.text !== type ||
      !term.args.every((bit) => bit.kind === 'construct')
    )
      return null;
    return term.args.reduceRight(
      (code, bit) => code * 2 + (bit.kind === 'construct' && bit.ref.index === 0 ? 1 : 0),
      0,
    );
  }

  protected stringCodes(term: Ml, type: string, characterType: string): number[] | null {
    const codes: number[] = [];
    for (let rest = term; rest.kind === 'construct'; rest = rest.args[1]) {
      if (
        !isLibRef(this.types.env, 'core.string.type', rest.ref.inductive) ||
        this.types.replacement(rest.ref.inductive)?.text !== type
      )
        break;
      if (rest.args.length === 0) return codes;
      const code = this.characterCode(rest.args[0], characterType);
      if (code === null) break;
      codes.push(code);
    }
    return null;
  }
}

/** Between those quotes, with decimal escapes. `separator` ends an escape in a string. */
export function quotedCodes(codes: readonly number[], quote: string, separator = ''): string {
  const escaped = codes.map((code) => {
    const letter = String.fromCharCode(code);
    if (letter === quote || letter === '\\') return `\\${letter}`;
    return code >= 32 && code < 127 ? letter : `\\${String(code).padStart(3, '0')}${separator}`;
  });
  return quote + escaped.join('') + quote;
}
