/** What the printers of all target languages share: legal and distinct names, and literals. */
import { join, newline, vbox, type Doc } from '../../base/doc';
import { cons, type List } from '../../base/list';
import type { Constant, Constructor, Ident, Inductive } from '../../base/names';
import { freshIdentFrom, labelOf } from '../../elaborate/naming';
import { isLibRef } from '../../state/registered';
import { ERASED_BINDER, lambdas, shift, uses, type Branch, type Ml, type MlBinder, type MlOf } from './ml';
import { inCase, Namer } from './names';
import type { Declaration, Extractable } from './program';
import { declarationsIn, kernelNameOf, type Element } from './structure';
import type { InductiveInfo, TypeExtractor } from './types';

/** The names of the bound variables, innermost first. */
export type Bound = List<Ident>;

export function nameAt(bound: Bound, index: number): Ident {
  for (; index > 1; index--) bound = bound!.tail;
  return bound!.head;
}

/** The lines, then the declarations, with blank lines between. */
export function paragraphs(groups: readonly (readonly Doc[])[], declarations: readonly Doc[]): Doc {
  const headers = groups.filter((lines) => lines.length > 0).map((lines) => join(lines, newline));
  return vbox(0, join([...headers, ...declarations], [newline, newline]), newline);
}

export const parenthesized = (wanted: boolean, doc: Doc): Doc => (wanted ? ['(', doc, ')'] : doc);

/** The operator of a replacement such as `(::)`. */
export const infixOf = (text: string): string | null =>
  /^\([^()]+\)$/.test(text) && !/\w/.test(text) ? text.slice(1, -1) : null;

/** A branch as the function that a replacement for `match` is given. */
export const handlerOf = ({ binders, body }: Branch): Ml =>
  binders.length > 0 ? lambdas(binders, body) : lambdas([ERASED_BINDER], shift(1, body));

export abstract class Printer {
  /** Which of the helpers that a file may have to start with are used. */
  readonly helpers = new Set<string>();

  constructor(
    protected readonly types: TypeExtractor,
    public names: Namer,
  ) {}

  abstract readonly extension: string;
  abstract declaration(declaration: Declaration): Doc | null;
  abstract expression(term: Ml): Doc;
  /** The whole text, around the declarations that have just been printed. */
  abstract file(module: Ident | null, declarations: readonly Doc[], comment: string | null, isInterface: boolean): Doc;

  /** A language without modules just has their members. */
  elements(elements: readonly Element[], _isInterface = false): Doc[] {
    return declarationsIn(elements).flatMap((declaration) => {
      const doc = this.declaration(declaration);
      return doc ? [doc] : [];
    });
  }

  protected importedFiles(): Ident[] {
    return this.names.opened.map((path) => this.names.module(path));
  }

  /** Whether the global is written in place at each use, and so has no declaration. */
  protected isReplaced(ref: Extractable): boolean {
    return !!this.types.replacement(ref)?.inline;
  }

  /** `{x : A | P}` is written as `A`. */
  protected isSubset(ref: Extractable): boolean {
    return (
      ref.kind === 'Inductive' &&
      isLibRef(this.types.env, 'core.sig.type', ref) &&
      this.types.inductive(ref).shape === 'wrapper'
    );
  }

  protected legal(name: string): string {
    return name;
  }

  protected global(ref: Constant | Inductive | Constructor, prefix = ''): string {
    const replacement = this.types.replacement(ref);
    if (replacement?.inline) return replacement.text;
    const isValue = ref.kind === 'Constant' && ['program', 'proof'].includes(this.types.natureOfConstant(ref));
    const space = isValue ? 'value' : ref.kind === 'Constructor' ? 'constructor' : 'type';
    const holder = kernelNameOf(ref.kind === 'Constructor' ? ref.inductive : ref);
    if (ref.kind !== 'Constant') this.types.reveal(holder.module);
    // The copy of a type must repeat the names of its constructors.
    const named = ref.kind === 'Constructor' ? ref.canon : ref;
    const home = kernelNameOf(named.kind === 'Constructor' ? named.inductive : named).module;
    return this.legal(
      this.names.global(
        named.kind === 'Constant' ? named.name : named,
        holder,
        labelOf(this.types.env, ref),
        space,
        prefix,
        home,
      ),
    );
  }

  /** What stands for a type in `Prop`, as the lines of a comment. */
  protected logical({ ref }: InductiveInfo): string[] {
    const { name, constructors } = this.types.env.inductive(ref);
    return [
      `${name} : logical inductive`,
      `with constructors : ${constructors.map((constructor) => constructor.name).join(' ')}`,
    ];
  }

  protected bindFunctions(bound: Bound, { names }: MlOf<'recursive'>): { names: Ident[]; inner: Bound } {
    return this.bind(
      bound,
      names.map((name) => ({ name })),
      null,
    );
  }

  /** Names the binders of `body`, outermost first. Those that it does not use are `_`. */
  protected bind(
    bound: Bound,
    binders: readonly Pick<MlBinder, 'name'>[],
    body: Ml | null,
  ): { names: Ident[]; inner: Bound } {
    const isTaken = (id: Ident) => {
      for (let rest = bound; rest; rest = rest.tail) if (rest.head === id) return true;
      return this.names.taken.has(id);
    };
    const names = binders.map(({ name }, i) => {
      const isUsed = !body || uses(body, binders.length - i) > 0;
      const chosen = isUsed
        ? freshIdentFrom(name === '_' ? 'x' : this.legal(inCase(name, false)), { has: isTaken })
        : '_';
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
