/** Prints extracted programs as Haskell. Braces and semicolons make the layout immaterial. */
import { hov, join, newline, space, vbox, type Doc } from '../../base/doc';
import { notBuilt } from '../../base/errors';
import type { Ident } from '../../base/names';
import { labelOf } from '../../elaborate/naming';
import { splitLambdas, type Ml, type MlOf, type MlType } from './ml';
import { Namer } from './names';
import { handlerOf, nameAt, paragraphs, parenthesized, Printer, quotedCodes, type Bound } from './printer';
import { refsOf, type Declaration } from './program';
import type { InductiveInfo, TypeExtractor } from './types';

const KEYWORDS =
  'Any as case class data default deriving do else family forall foreign hiding if import in infix infixl infixr ' +
  'instance let module newtype of qualified then type unsafeCoerce where _ __';

export class HaskellPrinter extends Printer {
  readonly extension = '.hs';

  constructor(types: TypeExtractor, files: Namer['files']) {
    super(types, new Namer({ keywords: KEYWORDS, capitalized: ['constructor', 'type'], modules: 'prefixes' }, files));
  }

  file(module: Ident | null, declarations: readonly Doc[], comment: string | null): Doc {
    const used = (helper: string, ...lines: string[]) => (this.helpers.has(helper) ? lines : []);
    const imports = [
      ...['Prelude', ...this.importedFiles()].map((name) => `import qualified ${name}`),
      ...used('cast', 'import Unsafe.Coerce (unsafeCoerce)'),
      ...used('any', 'import GHC.Exts (Any)'),
    ];
    return paragraphs(
      [
        comment ? [`{- ${comment.replaceAll('-}', '- }').replaceAll('{-', '{ -')} -}`] : [],
        [`module ${module ?? 'Main'} where`],
        imports,
        used('erased', '__ :: any', '__ = Prelude.error "Logical or arity value used"'),
      ],
      declarations,
    );
  }

  private type(type: MlType, variables: readonly Ident[], nested = false): Doc {
    switch (type.kind) {
      case 'variable':
        return variables[type.index] ?? `a${type.index + 1}`;
      case 'arrow':
        return parenthesized(nested, [
          this.type(type.domain, variables, true),
          space,
          '->',
          space,
          this.type(type.codomain, variables),
        ]);
      case 'named':
        if (this.isSubset(type.ref)) return this.type(type.args[0], variables, true);
        return parenthesized(
          nested && type.args.length > 0,
          join([this.global(type.ref), ...type.args.map((arg) => this.type(arg, variables, true))], space),
        );
      case 'erased':
        return '()';
      default:
        this.helpers.add('any');
        return 'Any';
    }
  }

  private match(bound: Bound, { inductive, scrutinee, branches }: MlOf<'match'>): Doc {
    const matcher = this.types.replacement(inductive)?.matcher;
    if (matcher) {
      const handlers = branches.map(handlerOf);
      return hov(2, join([matcher, ...[...handlers, scrutinee].map((part) => this.term(bound, part, true))], newline));
    }
    const lines = branches.map(({ construct, binders, body }) => {
      const { names, inner } = this.bind(bound, binders, body);
      const pattern = construct ? [this.global(construct), ...names].join(' ') : names[0];
      return hov(2, ' ', pattern, ' ->', space, this.term(inner, body, false));
    });
    return vbox(0, 'case ', this.term(bound, scrutinee, false), ' of {', newline, join(lines, [';', newline]), '}');
  }

  private equation(bound: Bound, name: string, term: Ml): Doc {
    const { binders, body } = splitLambdas(term);
    const { names, inner } = this.bind(bound, binders, body);
    return vbox(0, [name, ...names].join(' '), ' =', newline, '  ', hov(2, this.term(inner, body, false)));
  }

  private recursive(bound: Bound, term: MlOf<'recursive'>, args: readonly Ml[]): Doc {
    const { names, inner } = this.bindFunctions(bound, term);
    const equations = term.bodies.map((body, i) => this.equation(inner, names[i], body));
    const call = hov(2, join([names[term.index], ...args.map((arg) => this.term(bound, arg, true))], space));
    return vbox(0, vbox(1, 'let {', newline, join(equations, [';', newline]), '}'), newline, 'in ', call);
  }

  private term(bound: Bound, term: Ml, nested: boolean): Doc {
    const call = (head: Doc, args: readonly Ml[]) =>
      parenthesized(nested && args.length > 0, join([head, ...args.map((arg) => this.term(bound, arg, true))], space));
    switch (term.kind) {
      case 'variable':
        return nameAt(bound, term.index);
      case 'global':
        return this.global(term.ref);
      case 'apply':
        if (term.head.kind === 'recursive') return parenthesized(nested, this.recursive(bound, term.head, term.args));
        if (term.head.kind !== 'cast') return hov(2, call(this.term(bound, term.head, true), term.args));
        this.helpers.add('cast');
        return hov(2, call('unsafeCoerce', [term.head.body, ...term.args]));
      case 'cast':
        this.helpers.add('cast');
        return hov(2, call('unsafeCoerce', [term.body]));
      case 'function': {
        const { binders, body } = splitLambdas(term);
        const { names, inner } = this.bind(bound, binders, body);
        return parenthesized(nested, ['\\', names.join(' '), ' ->', space, this.term(inner, body, false)]);
      }
      case 'let': {
        const { names, inner } = this.bind(bound, [term.binder], term.body);
        return parenthesized(
          nested,
          hov(
            0,
            hov(1, 'let {', names[0], ' =', space, this.term(bound, term.value, false), '}'),
            space,
            'in',
            space,
            this.term(inner, term.body, false),
          ),
        );
      }
      case 'construct': {
        const [code, codes] = [
          this.characterCode(term, 'Prelude.Char'),
          this.stringCodes(term, 'Prelude.String', 'Prelude.Char'),
        ];
        if (code !== null || codes) return codes ? quotedCodes(codes, '"', '\\&') : quotedCodes([code!], "'");
        return call(this.global(term.ref), term.args);
      }
      case 'match':
        return parenthesized(nested, this.match(bound, term));
      case 'recursive':
        return parenthesized(nested, this.recursive(bound, term, []));
      case 'erased':
        this.helpers.add('erased');
        return '__';
      case 'failure':
        return parenthesized(nested, `Prelude.error ${JSON.stringify(term.reason)}`);
      default:
        return notBuilt('The extraction of primitive values to Haskell');
    }
  }

  expression(term: Ml): Doc {
    return hov(2, this.term(null, term, false));
  }

  private inductive({ ref, shape, variables, constructors }: InductiveInfo): Doc {
    const argsOf = (i: number, nested: boolean) =>
      constructors[i].args.flatMap((arg) => (arg ? [this.type(arg, variables, nested)] : []));
    // When a type and its constructor want one name, the first to be mentioned gets it.
    const alternatives =
      shape === 'wrapper'
        ? []
        : constructors.map((_, i) => {
            const args = argsOf(i, true);
            return [this.global(ref.construct(i)), ...args];
          });
    const head = [this.global(ref), ...variables].join(' ');
    if (shape === 'wrapper')
      return [
        hov(2, 'type ', head, ' =', space, argsOf(0, false)),
        newline,
        `  -- singleton inductive, whose constructor was ${labelOf(this.types.env, ref.construct(0))}`,
      ];
    if (constructors.length === 0) return `type ${head} = () -- empty inductive`;
    const lines = alternatives.map((parts, i) => [newline, i === 0 ? '   ' : ' | ', hov(2, join(parts, space))]);
    return vbox(0, 'data ', head, ' =', lines);
  }

  declaration(declaration: Declaration): Doc | null {
    if (refsOf(declaration).every((ref) => this.isReplaced(ref))) return null;
    if (declaration.kind === 'inductive') {
      const types = declaration.types.filter(
        ({ shape, ref }) => shape !== 'proposition' && !this.types.replacement(ref),
      );
      return types.length === 0
        ? join(
            this.logical(declaration.types[0]).map((line) => `-- ${line}`),
            newline,
          )
        : join(
            types.map((type) => this.inductive(type)),
            newline,
          );
    }
    if (declaration.kind === 'abbreviation') {
      const { ref, variables, body } = declaration;
      const replacement = this.types.replacement(ref);
      const head = [this.global(ref), ...(replacement?.params ?? variables)].join(' ');
      return hov(
        2,
        'type ',
        head,
        ' =',
        space,
        replacement?.text ?? (body ? this.type(body, variables) : '() -- AXIOM TO BE REALIZED'),
      );
    }
    const shown = declaration.values.map(({ ref, type, body }) => {
      const name = this.global(ref);
      const given = this.types.replacement(ref)?.text ?? 'Prelude.error "AXIOM TO BE REALIZED"';
      return [
        hov(2, name, ' :: ', this.type(type, [])),
        newline,
        body ? this.equation(null, name, body) : `${name} = ${given}`,
      ];
    });
    return join(shown, [newline, newline]);
  }
}
