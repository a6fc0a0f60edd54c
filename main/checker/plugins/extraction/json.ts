/** Prints extracted programs as JSON, for other tools to translate further. */
import { join, newline, vbox, type Doc } from '../../base/doc';
import type { Ident } from '../../base/names';
import { splitLambdas, type Branch, type Ml, type MlType } from './ml';
import { Namer, type Spelling } from './names';
import { nameAt, Printer, type Bound } from './printer';
import type { Declaration } from './program';
import { TypeExtractor, type InductiveInfo } from './types';

type Json = string | number | boolean | readonly Json[] | { readonly [key: string]: Json };

const SPELLING: Spelling = { keywords: '', capitalized: ['constructor'], modules: 'prefixes' };

const lines = (value: Json): Doc => join(JSON.stringify(value, null, 2).split('\n'), newline);

export class JsonPrinter extends Printer {
  readonly extension = '.json';

  constructor(types: TypeExtractor, files: Namer['files']) {
    super(types, new Namer(SPELLING, files));
  }

  override file(module: Ident | null, declarations: readonly Doc[], comment: string | null): Doc {
    const header = {
      what: 'module',
      name: module ?? 'Main',
      ...(comment && { comment }),
      need_magic: this.helpers.has('cast'),
      need_dummy: this.helpers.has('erased'),
      used_modules: this.importedFiles(),
    };
    const fields = Object.entries(header).map(([key, value]) => [newline, `"${key}": ${JSON.stringify(value)},`]);
    const listed = vbox(2, '"declarations": [', newline, join(declarations, [',', newline]));
    return [vbox(2, '{', fields, newline, listed, newline, ']'), newline, '}', newline];
  }

  private type(type: MlType, variables: readonly Ident[]): Json {
    switch (type.kind) {
      case 'variable':
        return type.index < variables.length
          ? { what: 'type:var', name: variables[type.index] }
          : { what: 'type:varidx', name: type.index + 1 };
      case 'arrow':
        return {
          what: 'type:arrow',
          left: this.type(type.domain, variables),
          right: this.type(type.codomain, variables),
        };
      case 'named':
        return {
          what: 'type:glob',
          name: this.global(type.ref),
          args: type.args.map((arg) => this.type(arg, variables)),
        };
      default:
        return { what: type.kind === 'erased' ? 'type:dummy' : 'type:unknown' };
    }
  }

  /** A function, even one of no arguments. */
  private lambda(bound: Bound, term: Ml | null): Json {
    if (!term) return { what: 'expr:lambda', argnames: [], body: { what: 'expr:axiom' } };
    const { binders, body } = splitLambdas(term);
    const { names, inner } = this.bind(bound, binders, body);
    return { what: 'expr:lambda', argnames: names, body: this.term(inner, body) };
  }

  private branch(bound: Bound, { construct, binders, body }: Branch): Json {
    const { names, inner } = this.bind(bound, binders, body);
    const other: Json = names[0] === '_' ? { what: 'pat:wild' } : { what: 'pat:rel', name: names[0] };
    return {
      what: 'case',
      pat: construct ? { what: 'pat:constructor', name: this.global(construct), argnames: names } : other,
      body: this.term(inner, body),
    };
  }

  private term(bound: Bound, term: Ml): Json {
    const all = (parts: readonly Ml[]) => parts.map((part) => this.term(bound, part));
    switch (term.kind) {
      case 'variable':
        return { what: 'expr:rel', name: nameAt(bound, term.index) };
      case 'global':
        return { what: 'expr:global', name: this.global(term.ref) };
      case 'apply':
        return { what: 'expr:apply', func: this.term(bound, term.head), args: all(term.args) };
      case 'function':
        return this.lambda(bound, term);
      case 'let': {
        const { names, inner } = this.bind(bound, [term.binder], term.body);
        return {
          what: 'expr:let',
          name: names[0],
          nameval: this.term(bound, term.value),
          body: this.term(inner, term.body),
        };
      }
      case 'construct':
        return { what: 'expr:constructor', name: this.global(term.ref), args: all(term.args) };
      case 'match':
        return {
          what: 'expr:case',
          expr: this.term(bound, term.scrutinee),
          cases: term.branches.map((branch) => this.branch(bound, branch)),
        };
      case 'recursive': {
        const { names, inner } = this.bindFunctions(bound, term);
        return {
          what: 'expr:fix',
          funcs: term.bodies.map((body, i) => ({ what: 'fix:item', name: names[i], body: this.lambda(inner, body) })),
          for: term.index,
        };
      }
      case 'cast':
        this.helpers.add('cast');
        return { what: 'expr:coerce', value: this.term(bound, term.body) };
      case 'erased':
        this.helpers.add('erased');
        return { what: 'expr:dummy' };
      case 'failure':
        return { what: 'expr:exception', msg: term.reason };
      case 'int':
        return { what: 'expr:int', int: String(term.value) };
      case 'float':
        return { what: 'expr:float', float: String(term.value) };
      case 'array':
        return { what: 'expr:array', elems: all(term.elements), default: this.term(bound, term.fallback) };
    }
  }

  expression(term: Ml): Doc {
    return lines(this.term(null, term));
  }

  private inductive({ ref, variables, constructors }: InductiveInfo): Json {
    return {
      what: 'decl:ind',
      name: this.global(ref),
      argnames: variables,
      constructors: constructors.map(({ args }, i) => ({
        name: this.global(ref.construct(i)),
        argtypes: args.flatMap((arg) => (arg ? [this.type(arg, variables)] : [])),
      })),
    };
  }

  declaration(declaration: Declaration): Doc | null {
    if (declaration.kind === 'inductive') {
      const types = declaration.types.filter(({ shape }) => shape !== 'proposition');
      return types.length === 0
        ? null
        : join(
            types.map((type) => lines(this.inductive(type))),
            [',', newline],
          );
    }
    if (declaration.kind === 'abbreviation') {
      const { ref, variables, body } = declaration;
      return lines({
        what: 'decl:type',
        name: this.global(ref),
        argnames: variables,
        value: body ? this.type(body, variables) : { what: 'type:axiom' },
      });
    }
    const what = declaration.recursive ? 'fixgroup:item' : 'decl:term';
    const items = declaration.values.map(({ ref, type, body }) => ({
      what,
      name: this.global(ref),
      type: this.type(type, []),
      value: this.lambda(null, body),
    }));
    return declaration.recursive
      ? lines({ what: 'decl:fixgroup', fixlist: items })
      : join(items.map(lines), [',', newline]);
  }
}
