/** Prints extracted programs as OCaml. */
import { hov, hv, join, newline, space, vbox, type Doc } from '../../base/doc';
import type { Constructor, Ident } from '../../base/names';
import { shift, splitLambdas, uses, usesAny, type Branch, type Ml, type MlOf, type MlType } from './ml';
import { Namer } from './names';
import { handlerOf, infixOf, nameAt, paragraphs, parenthesized, Printer, quotedCodes, type Bound } from './printer';
import { refsOf, type Declaration, type Value } from './program';
import type { InductiveInfo, TypeExtractor } from './types';

const KEYWORDS =
  'and as asr assert begin class constraint do done downto else end exception external false for fun function functor ' +
  'if in include inherit initializer land lazy let lor lsl lsr lxor match method mod module mutable new nonrec object ' +
  'of open or parser private rec sig struct then to true try type unit val virtual when while with _ __';

function floatLiteral(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'infinity' : 'neg_infinity';
  const bits = new BigUint64Array(new Float64Array([value]).buffer)[0];
  const exponent = Number((bits >> 52n) & 0x7ffn);
  const fraction = (bits & (2n ** 52n - 1n)).toString(16).padStart(13, '0').replace(/0+$/, '');
  const power = value === 0 ? 0 : Math.max(exponent, 1) - 1023;
  return `${bits >> 63n ? '-' : ''}0x${exponent > 0 ? 1 : 0}${fraction && '.'}${fraction}p${power < 0 ? '' : '+'}${power}`;
}

const comment = (text: string): Doc =>
  `(* ${text.replaceAll('*)', '* )').replaceAll('(*', '( *').replaceAll('"', "''")} *)`;

const tuple = (items: readonly Doc[]): Doc => parenthesized(items.length > 1, join(items, [',', space]));

export class OCamlPrinter extends Printer {
  readonly extension = '.ml';

  constructor(types: TypeExtractor, files: Namer['files']) {
    super(types, new Namer({ keywords: KEYWORDS, capitalized: ['constructor'], modules: 'paths' }, files));
  }

  file(_module: Ident | null, declarations: readonly Doc[], heading: string | null, isInterface: boolean): Doc {
    const helpers = [
      ...(this.helpers.size > 0 ? ['type __ = Obj.t'] : []),
      ...(this.helpers.has('value') && !isInterface ? ['let __ = let rec f _ = Obj.repr f in Obj.repr f'] : []),
    ];
    return paragraphs(
      [heading ? [comment(heading)] : [], this.importedFiles().map((name) => `open ${name}`), helpers],
      declarations,
    );
  }

  private field({ ref, fields }: InductiveInfo, index: number): string {
    return this.names.global(
      this.types.inductive(ref.canon).fields[index],
      ref.block.name,
      fields[index].label,
      'value',
      '',
      ref.canon.block.name.module,
    );
  }

  private type(type: MlType, variables: readonly Ident[], nested = false): Doc {
    const part = (inner: MlType, isNested: boolean) => this.type(inner, variables, isNested);
    switch (type.kind) {
      case 'variable':
        return `'${variables[type.index] ?? `a${type.index + 1}`}`;
      case 'arrow':
        return parenthesized(nested, [part(type.domain, true), space, '->', space, part(type.codomain, false)]);
      case 'named': {
        const { ref, args } = type;
        if (this.isSubset(ref)) return part(args[0], true);
        const name = this.global(ref);
        const operator = args.length === 2 ? infixOf(name) : null;
        if (operator) return parenthesized(nested, [part(args[0], true), operator, part(args[1], true)]);
        return args.length === 0 ? name : [tuple(args.map((arg) => part(arg, args.length === 1))), space, name];
      }
      default:
        this.helpers.add('type');
        return '__';
    }
  }

  private constructed(ref: Constructor, args: readonly Doc[], nested: boolean): Doc {
    const info = this.types.inductive(ref.inductive);
    if (info.shape === 'record')
      return [
        '{ ',
        join(
          args.map((arg, i) => [this.field(info, i), ' =', space, arg]),
          [';', space],
        ),
        ' }',
      ];
    const name = this.global(ref);
    const operator = args.length === 2 ? infixOf(name) : null;
    if (operator) return parenthesized(nested, [args[0], operator, args[1]]);
    if (args.length === 0) return name;
    return name === '' ? tuple(args) : parenthesized(nested, [name, space, tuple(args)]);
  }

  private branch(bound: Bound, { construct, binders, body }: Branch): [Doc, Doc] {
    const { names, inner } = this.bind(bound, binders, body);
    return [
      construct ? this.constructed(construct, names, false) : names[0],
      this.term(inner, body, this.isOpenEnded(body)),
    ];
  }

  private branches(bound: Bound, branches: readonly Branch[]): Doc {
    const lines = branches.map((branch) => {
      const [pattern, body] = this.branch(bound, branch);
      return hv(2, hov(4, '| ', pattern, ' ->'), space, hov(2, body));
    });
    return join(lines, newline);
  }

  /** Whether the term would take the branches that follow for its own. */
  private isOpenEnded(term: Ml): boolean {
    return term.kind === 'function' || (term.kind === 'match' && term.branches.length > 1 && !this.isConditional(term));
  }

  private isConditional({ inductive, branches }: MlOf<'match'>): boolean {
    return (
      branches.length === 2 &&
      ['true', 'false'].every(
        (text, i) => branches[i].construct && this.types.replacement(inductive.construct(i))?.text === text,
      )
    );
  }

  private isPlainMatch(match: MlOf<'match'>): boolean {
    return (
      this.types.inductive(match.inductive).shape === 'variant' && !this.types.replacement(match.inductive)?.matcher
    );
  }

  private definition(pattern: Doc, value: Doc, body: Doc): Doc {
    return hv(0, hv(0, hov(2, 'let ', pattern, ' =', space, value), space, 'in'), space, hov(0, body));
  }

  private match(bound: Bound, match: MlOf<'match'>, nested: boolean): Doc {
    const { inductive, scrutinee, branches } = match;
    const info = this.types.inductive(inductive);
    const { shape } = info;
    const matcher = this.types.replacement(inductive)?.matcher;
    if (matcher) {
      const handlers = branches.map((branch) => this.term(bound, handlerOf(branch), true));
      return parenthesized(
        nested,
        hov(
          2,
          matcher,
          newline,
          handlers.map((handler) => [handler, newline]),
          this.term(bound, scrutinee, true),
        ),
      );
    }
    const [{ body: first, binders }] = branches;
    const [called, args] = first.kind === 'apply' ? [first.head, first.args] : [first, []];
    if (
      shape === 'record' &&
      called.kind === 'variable' &&
      called.index <= binders.length &&
      !args.some((arg) => usesAny(arg, binders.length))
    ) {
      const projected = [this.term(bound, scrutinee, true), '.', this.field(info, binders.length - called.index)];
      return this.call(
        bound,
        projected,
        args.map((arg) => shift(-binders.length, arg)),
        nested,
      );
    }
    const subject =
      shape === 'lazy' ? ['Lazy.force', space, this.term(bound, scrutinee, true)] : this.term(bound, scrutinee, false);
    if (branches.length === 1) {
      const [pattern, body] = this.branch(bound, branches[0]);
      return parenthesized(nested, this.definition(pattern, subject, body));
    }
    if (!this.isConditional(match))
      return parenthesized(nested, vbox(0, 'match ', subject, ' with', newline, this.branches(bound, branches)));
    const [yes, no] = branches.map(({ body }) => this.term(bound, body, this.isOpenEnded(body)));
    return parenthesized(
      nested,
      hv(0, hov(2, 'if ', subject), space, hov(2, 'then ', yes), space, hov(2, 'else ', no)),
    );
  }

  /** What follows the name of a function. */
  private functionBody(bound: Bound, term: Ml): Doc {
    const { binders, body } = splitLambdas(term);
    const { names, inner } = this.bind(bound, binders, body);
    const params = (listed: readonly Ident[]) => listed.map((name) => ` ${name}`);
    const isOnLast =
      binders.length > 0 && body.kind === 'match' && body.scrutinee.kind === 'variable' && body.scrutinee.index === 1;
    if (isOnLast && this.isPlainMatch(body) && uses(body, 1) === 1)
      return [params(names.slice(0, -1)), ' = function', newline, vbox(0, this.branches(inner, body.branches))];
    if (isOnLast && this.isPlainMatch(body))
      return [
        params(names),
        ' = match ',
        names.at(-1)!,
        ' with',
        newline,
        vbox(0, this.branches(inner, body.branches)),
      ];
    return [params(names), ' =', newline, '  ', hov(2, this.term(inner, body, false))];
  }

  private call(bound: Bound, head: Doc, args: readonly Ml[], nested: boolean): Doc {
    return hov(
      2,
      parenthesized(nested && args.length > 0, join([head, ...args.map((arg) => this.term(bound, arg, true))], space)),
    );
  }

  private recursive(bound: Bound, term: MlOf<'recursive'>, args: readonly Ml[]): Doc {
    const { names, inner } = this.bindFunctions(bound, term);
    const functions = term.bodies.map((body, i) => [names[i], this.functionBody(inner, body)]);
    return vbox(
      0,
      'let rec ',
      join(functions, [newline, 'and ']),
      newline,
      'in ',
      this.call(bound, names[term.index], args, false),
    );
  }

  private term(bound: Bound, term: Ml, nested: boolean): Doc {
    const call = (head: Doc, args: readonly Ml[]) => this.call(bound, head, args, nested);
    switch (term.kind) {
      case 'variable':
        return nameAt(bound, term.index);
      case 'global':
        return this.global(term.ref);
      case 'apply':
        if (term.head.kind === 'recursive') return parenthesized(nested, this.recursive(bound, term.head, term.args));
        return term.head.kind === 'cast'
          ? call('Obj.magic', [term.head.body, ...term.args])
          : call(this.term(bound, term.head, true), term.args);
      case 'cast':
        return call('Obj.magic', [term.body]);
      case 'function': {
        const { binders, body } = splitLambdas(term);
        const { names, inner } = this.bind(bound, binders, body);
        return parenthesized(nested, ['fun ', names.join(' '), ' ->', space, this.term(inner, body, false)]);
      }
      case 'let': {
        const { names, inner } = this.bind(bound, [term.binder], term.body);
        return parenthesized(
          nested,
          this.definition(
            names[0],
            this.term(bound, term.value, false),
            this.term(inner, term.body, !nested && this.isOpenEnded(term.body)),
          ),
        );
      }
      case 'construct': {
        const [code, codes] = [this.characterCode(term, 'char'), this.stringCodes(term, 'string', 'char')];
        if (code !== null || codes) return codes ? quotedCodes(codes, '"') : quotedCodes([code!], "'");
        const args = term.args.map((arg) => this.term(bound, arg, true));
        if (this.types.inductive(term.ref.inductive).shape !== 'lazy') return this.constructed(term.ref, args, nested);
        return parenthesized(nested, ['lazy ', this.constructed(term.ref, args, true)]);
      }
      case 'match':
        return this.match(bound, term, nested);
      case 'recursive':
        return parenthesized(nested, this.recursive(bound, term, []));
      case 'erased':
        this.helpers.add('value');
        return '__';
      case 'failure':
        return parenthesized(nested, ['assert false', space, comment(term.reason)]);
      case 'int':
        return `(Uint63.of_int (${BigInt.asIntN(63, term.value)}))`;
      case 'float':
        return `(Float64.of_float (${floatLiteral(term.value)}))`;
      case 'array': {
        const elements = join(
          term.elements.map((element) => this.term(bound, element, true)),
          [';', space],
        );
        return ['(ExtrNative.of_array [|', elements, '|]', space, this.term(bound, term.fallback, true), ')'];
      }
    }
  }

  expression(term: Ml): Doc {
    return hov(2, this.term(null, term, false));
  }

  protected typeHead(variables: readonly string[], name: string): Doc {
    const quoted = variables.map((id) => (id.startsWith("'") ? id : `'${id}`));
    return [quoted.length > 0 ? [parenthesized(quoted.length > 1, quoted.join(', ')), ' '] : [], name];
  }

  private inductive(info: InductiveInfo): Doc {
    const { ref, shape, variables, constructors } = info;
    const name = this.global(ref);
    // The copy of a type in another module is the same type, with the same constructors.
    const original = (prefix: string): Doc =>
      ref === ref.canon ? [] : [' = ', this.typeHead(variables, this.global(ref.canon, prefix))];
    const argsOf = (i: number, nested: boolean) =>
      constructors[i].args.flatMap((arg) => (arg ? [this.type(arg, variables, nested)] : []));
    const head = this.typeHead(variables, name);
    if (shape === 'wrapper') {
      const original = this.types.env.inductive(ref).constructors[0].name;
      return [
        hov(2, head, ' =', space, argsOf(0, false)),
        newline,
        '  ',
        comment(`singleton inductive, whose constructor was ${original}`),
      ];
    }
    if (shape === 'record')
      return [
        head,
        original(''),
        ' = { ',
        hov(
          0,
          join(
            argsOf(0, true).map((type, i) => [this.field(info, i), ' : ', type]),
            [';', space],
          ),
        ),
        ' }',
      ];
    const alternatives = constructors.map((_, i) => {
      const args = argsOf(i, true);
      return [
        newline,
        hov(3, '| ', this.global(ref.construct(i)), args.length > 0 ? [' of ', join(args, [space, '* '])] : []),
      ];
    });
    const cases = alternatives.length > 0 ? alternatives : ' |';
    if (shape !== 'lazy') return [head, original(''), ' =', cases];
    const forced = this.typeHead(variables, this.global(ref, '__'));
    return [head, ' = ', forced, ' Lazy.t', newline, 'and ', forced, original('__'), ' =', cases];
  }

  private valueType({ ref, type }: Value): Doc {
    return ['val ', this.global(ref), ' :', space, this.type(type, [])];
  }

  /** With `isInterface`, as the `.mli` has it. */
  declaration(declaration: Declaration, isInterface = false): Doc | null {
    if (refsOf(declaration).every((ref) => this.isReplaced(ref))) return null;
    if (declaration.kind === 'inductive') {
      const types = declaration.types.filter(
        ({ shape, ref }) => shape !== 'proposition' && !this.types.replacement(ref),
      );
      if (types.length === 0) return join(this.logical(declaration.types[0]).map(comment), newline);
      return vbox(
        0,
        'type ',
        join(
          types.map((type) => this.inductive(type)),
          [newline, 'and '],
        ),
      );
    }
    if (declaration.kind === 'abbreviation') {
      const { ref, variables, body } = declaration;
      const replacement = this.types.replacement(ref);
      const head = this.typeHead(replacement?.params ?? variables, this.global(ref));
      const definition = replacement?.text ?? (body && this.type(body, variables));
      return hov(
        2,
        'type ',
        head,
        definition ? [' =', space, definition] : isInterface ? [] : ' (* AXIOM TO BE REALIZED *)',
      );
    }
    const { values, recursive } = declaration;
    // The functions of a group are all in scope in each of them.
    for (const { ref } of values) this.global(ref);
    const shown = values.map((value, i) => {
      if (isInterface) return hov(2, this.valueType(value));
      const { ref, body } = value;
      const given = this.types.replacement(ref)?.text;
      const definition = body
        ? this.functionBody(null, body)
        : given
          ? [' = ', given]
          : [' =', newline, '  failwith "AXIOM TO BE REALIZED"'];
      const keyword = i > 0 ? 'and ' : recursive ? 'let rec ' : 'let ';
      return [
        hov(4, '(** val ', this.global(ref), ' :', space, hov(0, this.type(value.type, [])), ' **)'),
        newline,
        newline,
        vbox(0, keyword, this.global(ref), definition),
      ];
    });
    return join(shown, [newline, newline]);
  }
}
