/** The arguments and attributes of Elpi commands: their syntax, and their form in Elpi, raw or elaborated. */
import { mkOption } from '../../../elpi/builtins/arguments';
import type { TermScope } from '../../../elpi/compile/scope';
import * as E from '../../../elpi/runtime/term';
import type { Expr as Code } from '../../../elpi/syntax/tree';
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import { withMessageSink } from '../../base/messages';
import type { Ident } from '../../base/names';
import { declareTypes } from '../../commands/inductive';
import { constructorType, typeDefinitions, type TypeExpr } from '../../commands/inductive-grammar';
import { Reader } from '../../commands/reader';
import { freshInstance } from '../../elaborate/fresh';
import { OPEN } from '../../elaborate/pretype/options';
import { composeLambda, composeProd } from '../../kernel/context';
import { Attributes, type Attribute } from '../../state/command';
import { qualidText } from '../../state/nametab';
import { binderNames } from '../../syntax/expr-ops';
import type { BinderExpr, Expr, IdentDecl } from '../../syntax/expr';
import { globAbstract, globApp, globHole, globSort, globVar, type Glob, type GlobBinder } from '../../syntax/glob';
import { integer, qualid, string } from '../../syntax/grammar/basic';
import { between, choice, seq } from '../../syntax/grammar/entry';
import { FAIL, oneOf, opt, parser, rule, type Parser } from '../../syntax/grammar/parser';
import { binders, lconstr, typeAnnotation } from '../../syntax/grammar/terms';
import { identDecl } from '../../syntax/grammar/universes';
import { intern, internBinders } from '../../syntax/intern/intern';
import { bindingWord, node, PLACE } from './data';
import { embed } from './embed';
import { embedInductive, flag, nested, Telescope } from './inductives';
import { inexpressible } from './inexpressible';
import { quoteAtRunTime, type Quoter } from './quotation';
import { Context, type World } from './world';
import { quotedAttributes } from '../../syntax/grammar/attributes';
import { reduce } from '../../elaborate/reduce/evaluate';
import { redExprEntry, type RawRedExpr } from '../../elaborate/reduce/grammar';
import { resolveRedExpr } from '../../elaborate/reduce/resolve';
import { normalize } from '../../elaborate/terms';
import { ANY_UNIVERSES } from '../../elaborate/universe-declaration';
import { blockOptions, uniformParameters, type BlockOptions } from '../../commands/block';
import { type Level } from '../../kernel/sorts';
import { embedUniverseDeclaration } from './universe-declarations';

export type SimpleArgument =
  { readonly kind: 'int'; readonly value: number } | { readonly kind: 'str'; readonly value: string };
type TypeKeyword = 'Inductive' | 'CoInductive' | 'Variant' | 'Record' | 'Structure' | 'Class';
type ConstantArgument = {
  readonly kind: 'constant';
  readonly decl: IdentDecl;
  readonly binders: readonly BinderExpr[];
  readonly type: Expr | null;
  readonly reduction: RawRedExpr | null;
  readonly body: Expr | null;
};

export type CommandArgument = { readonly attributes?: readonly Attribute[] } & BareArgument;

type BareArgument =
  | SimpleArgument
  | { readonly kind: 'term'; readonly expr: Expr }
  | ConstantArgument
  | { readonly kind: 'type'; readonly keyword: TypeKeyword; readonly exprs: readonly TypeExpr[] }
  | { readonly kind: 'context'; readonly binders: readonly BinderExpr[] };

/** Any keyword or symbol stands for its text, but for those in `stops`. */
export function simpleArgument(stops: readonly string[]): Parser<SimpleArgument> {
  return parser('elpi_argument', (input): SimpleArgument | typeof FAIL => {
    const number = integer.parse(input);
    if (number !== FAIL) return { kind: 'int', value: number };
    const name = qualid.parse(input);
    const text = name === FAIL ? string.parse(input) : qualidText(name);
    if (text !== FAIL) return { kind: 'str', value: text };
    const { kind, text: symbol } = input.peek();
    return (kind === 'keyword' || kind === 'qmark') && !stops.includes(symbol)
      ? { kind: 'str', value: input.next().text }
      : FAIL;
  });
}

export const termArgument: Parser<Expr> = between('(', lconstr, ')');

const dottedName = parser<IdentDecl>('qualified name', (input) => {
  const start = input.position;
  const name = qualid.parse(input);
  if (name !== FAIL && name.path.length > 0)
    return { name: { value: qualidText(name), loc: name.loc }, universes: null };
  input.position = start;
  return identDecl.parse(input);
});

const constantName = choice<IdentDecl>(
  rule([dottedName], (decl) => decl),
  rule(['_'], (loc) => ({ name: { value: '_', loc }, universes: null })),
);

const definitionBody = seq([':=', opt(between('Eval', redExprEntry, 'in')), lconstr], (reduction, body) => ({
  reduction,
  body,
}));

/** In Elpi, `Class C := m : T` is a record with one field. */
function withMethodAsField(expr: TypeExpr): TypeExpr {
  if (expr.contents.kind === 'fields') return expr;
  const fields = expr.contents.constructors.map((method) => ({
    ...method,
    type: constructorType(method),
    value: null,
    priority: null,
    where: [],
    attributes: [],
  }));
  return { ...expr, contents: { kind: 'fields', constructorName: null, fields, alias: null } };
}

const declarationArgument = choice<CommandArgument>(
  rule(
    [oneOf('Inductive', 'CoInductive', 'Variant', 'Record', 'Structure', 'Class'), typeDefinitions],
    (keyword, exprs) => ({ kind: 'type', keyword, exprs: keyword === 'Class' ? exprs.map(withMethodAsField) : exprs }),
  ),
  rule(
    [oneOf('Definition', 'Axiom'), constantName, binders, typeAnnotation, opt(definitionBody)],
    (_, decl, given, type, defined) => ({
      kind: 'constant',
      decl,
      binders: given,
      type,
      reduction: null,
      body: null,
      ...defined,
    }),
  ),
  rule(['Context', binders], (given) => ({ kind: 'context', binders: given })),
  rule([termArgument], (expr) => ({ kind: 'term', expr })),
);
const wordArgument = simpleArgument(['.', '...', '(', ')']);

export const commandArgument: Parser<CommandArgument> = parser('elpi_argument', (input) => {
  const attributes = quotedAttributes.expect(input);
  if (attributes.length > 0) return { ...declarationArgument.expect(input), attributes };
  const declaration = declarationArgument.parse(input);
  return declaration === FAIL ? wordArgument.parse(input) : declaration;
});

export const embedSimple = ({ kind, value }: SimpleArgument): E.Term =>
  node(kind, typeof value === 'number' ? E.mkInt(value) : E.mkString(value));

export function embedAttributes(
  attributes: readonly Attribute[],
  file: string,
  loc: Loc = { start: 0, end: 0 },
): E.Term {
  const attribute = (name: string, value: E.Term) => node('attribute', E.mkString(name), value);
  const convert = ({ name, value, children }: Attribute): E.Term =>
    attribute(
      name,
      children ? node('node', E.mkList(children.map(convert))) : node('leaf-str', E.mkString(value ?? '')),
    );
  const place = attribute('elpi.loc', node('leaf-loc', E.mkData(PLACE, { file, start: loc.start, end: loc.end })));
  return node('attributes', E.mkList([place, ...attributes.map(convert)]));
}

/** `upoly-decl ...` when the declaration is polymorphic. Its levels exist from then on. */
function universeDeclaration(
  reader: Reader,
  { universes }: IdentDecl,
  { attributes = [] }: CommandArgument,
): E.Term | null {
  const declared = reader.universes(universes);
  if (!new Attributes(attributes).polymorphic(reader.env))
    return universes && userError('Only a polymorphic declaration can bind universes here.');
  return embedUniverseDeclaration({ ...declared, variances: null });
}

const declaration = (tag: string, universes: E.Term | null, ...args: E.Term[]): E.Term =>
  universes ? node(`upoly-${tag}`, ...args, universes) : node(tag, ...args);

export function elaboratedArgument(world: World, argument: CommandArgument): E.Term {
  const { session, sigma, top } = world;
  const reader = new Reader(session.env, sigma, OPEN);
  switch (argument.kind) {
    case 'term':
      return node('trm', embed(world, top, reader.term(argument.expr).term));
    case 'constant': {
      const universes = universeDeclaration(reader, argument.decl, argument);
      const { context, inner, implicits } = reader.binders(argument.binders);
      const declared = argument.type && inner.type(argument.type).term;
      const body = argument.body && inner.term(argument.body, declared);
      const type = composeProd(context, declared ?? body?.type ?? inner.elaborate(globHole(), 'type').term);
      const { reduction } = argument;
      const reduced =
        body && reduction
          ? reduce(inner.env, sigma, resolveRedExpr(inner.env, sigma, reduction), normalize(sigma, body.term))
          : body?.term;
      const value = reduced ? embed(world, top, composeLambda(context, reduced)) : null;
      return declaration(
        'const-decl',
        universes,
        E.mkString(argument.decl.name.value),
        mkOption(value),
        new Telescope(world, top).arity(type, implicits),
      );
    }
    case 'context': {
      const { context, implicits } = reader.binders(argument.binders);
      const items = (scope: Telescope, i: number, explicit: number): E.Term => {
        if (i === context.length) return node('context-end');
        const { binder, type, value } = context[i];
        const kind = node(bindingWord(value ? 'explicit' : implicits[explicit]));
        return node(
          'context-item',
          E.mkString(binder.name),
          kind,
          scope.embed(type),
          mkOption(value && scope.embed(value)),
          scope.under((inner) => items(inner, i + 1, explicit + Number(!value))),
        );
      };
      return node('ctx-decl', items(new Telescope(world, top), 0, 0));
    }
    case 'type':
      return elaboratedType(world, argument);
    default:
      return embedSimple(argument);
  }
}

const onlyType = (exprs: readonly TypeExpr[]): TypeExpr =>
  exprs.length === 1 ? exprs[0] : inexpressible('mutual inductive', exprs[1].decl.name.loc);

function typeOptions({ session }: World, decl: IdentDecl, attributes: readonly Attribute[]): BlockOptions {
  const options = blockOptions(session, new Attributes(attributes), 'inductive');
  if (options.template) userError('A template polymorphic type cannot be given to Elpi.');
  if (decl.universes && !options.polymorphic) userError('Only a polymorphic declaration can bind universes here.');
  return options;
}

/** The ordinary command runs on a copy of the session, and the result is read from there. */
function elaboratedType(world: World, { keyword, exprs, attributes = [] }: CommandArgument & { kind: 'type' }): E.Term {
  const { sigma } = world;
  const { decl, params, varying } = onlyType(exprs);
  const { polymorphic, cumulative } = typeOptions(world, decl, attributes);
  const trial = world.session.fork();
  const untemplated = polymorphic
    ? attributes
    : [nested('universes', flag('polymorphic', false), flag('template', false))];
  withMessageSink(
    () => {},
    () => declareTypes(trial, new Attributes(untemplated), keyword, exprs),
  );
  sigma.universes = sigma.universes.withContext(trial.safe.additionsSince(world.session.safe).universes, 'flexible');
  const inductive = trial.safe.modulePath.member(decl.name.value).block().inductive(0);
  const instance = freshInstance(trial.env, sigma, inductive);
  const uniform = varying ? params.flatMap(binderNames).length : undefined;
  const written = decl.universes;
  const bound = instance.slice(0, written?.names.length ?? 0);
  for (const level of instance) sigma.universes = sigma.universes.withRigidity(level, 'rigid');
  const isKnown = (level: Level) => bound.includes(level) || world.session.env.universes.has(level);
  const universes = !polymorphic
    ? null
    : embedUniverseDeclaration({
        levels: bound,
        variances: cumulative ? (written?.variances ?? []) : null,
        extensibleLevels: written?.extensibleNames ?? true,
        constraints: sigma.universes
          .constraints()
          .filter(
            ({ left, right }) => isKnown(left) && isKnown(right) && (bound.includes(left) || bound.includes(right)),
          ),
        extensibleConstraints: written?.extensibleConstraints ?? true,
      });
  return declaration(
    'indt-decl',
    universes,
    embedInductive(world, new Context(trial.env, 0), inductive, instance, uniform),
  );
}

/** Reads declarations as they are written, with no elaboration. */
class RawReader {
  constructor(
    private readonly world: World,
    private readonly quoter: Quoter,
  ) {}

  private options(scope: TermScope) {
    return { ltacVars: { has: (id: Ident) => this.quoter.binds(scope, id) } };
  }

  glob(scope: TermScope, expr: Expr, isType = true): Glob {
    return intern(this.world.session.env, expr, { ...this.options(scope), expecting: isType ? 'type' : undefined });
  }

  binders(scope: TermScope, given: readonly BinderExpr[]): GlobBinder[] {
    return internBinders(this.world.session.env, given, this.options(scope)).binders;
  }

  parameters(scope: TermScope, [first, ...others]: readonly GlobBinder[], rest: (inner: TermScope) => Code): Code {
    if (!first) return rest(scope);
    if (first.value) inexpressible('let-in in parameters', first.loc);
    return this.quoter.parameter(scope, first.name, first.binding, first.type, (inner) =>
      this.parameters(inner, others, rest),
    );
  }

  arity(scope: TermScope, given: readonly GlobBinder[], type: Expr | null, otherwise: Glob): Code {
    return this.parameters(scope, given, (inner) =>
      this.quoter.node('arity', this.quoter.term(inner, type ? this.glob(inner, type) : otherwise)),
    );
  }

  context(scope: TermScope, [first, ...others]: readonly GlobBinder[]): Code {
    const { quoter } = this;
    if (!first) return quoter.node('context-end');
    const value = first.value ? quoter.node('some', quoter.term(scope, first.value)) : quoter.node('none');
    const rest = quoter.under(scope, first.name, (inner) => this.context(inner, others));
    return quoter.node(
      'context-item',
      quoter.data(E.STRING, first.name),
      quoter.node(bindingWord(first.binding)),
      quoter.term(scope, first.type),
      value,
      rest,
    );
  }

  type(outer: TermScope, keyword: TypeKeyword, { decl, params, varying, arity, contents }: TypeExpr): Code {
    const { quoter } = this;
    const text = (value: string) => quoter.data(E.STRING, value);
    const id = decl.name.value;
    const uniform = this.binders(outer, params);
    if (varying === null && contents.kind !== 'fields' && !uniformParameters.get(this.world.session))
      quoter.family = {
        id,
        parameters: uniform.filter(({ binding }) => binding === 'explicit').map(({ name }) => name),
      };
    return this.parameters(outer, uniform, (scope) => {
      if (contents.kind === 'fields') {
        const fields = (inner: TermScope, i: number): Code => {
          if (i === contents.fields.length) return quoter.node('end-record');
          const { name, coercion, type, value, attributes } = contents.fields[i];
          if (value || !type) inexpressible('let-in in record fields', name.loc);
          const isOff = (word: string) =>
            attributes.some((attribute) => attribute.name === word && attribute.value === 'no');
          const marks = [
            quoter.node('coercion', quoter.node(!coercion ? 'off' : isOff('reversible') ? 'regular' : 'reversible')),
            quoter.node('canonical', quoter.node(isOff('canonical') ? 'ff' : 'tt')),
          ];
          return quoter.node(
            'field',
            quoter.list(marks),
            text(name.value),
            quoter.term(inner, this.glob(inner, type)),
            quoter.under(inner, name.value, (next) => fields(next, i + 1)),
          );
        };
        return quoter.node(
          'record',
          text(id),
          quoter.term(scope, arity ? this.glob(scope, arity) : globSort('Type')),
          text(contents.constructorName?.value ?? `Build_${id}`),
          fields(scope, 0),
        );
      }
      const changing = this.binders(scope, varying ?? []);
      const family = globApp(
        globVar(id),
        changing.map(({ name }) => globVar(name)),
      );
      const constructors = quoter.under(scope, id, (inner) =>
        quoter.list(
          contents.constructors.map(({ name, binders: own, conclusion }) =>
            quoter.node(
              'constructor',
              text(name.value),
              this.parameters(inner, changing, (under) =>
                this.arity(under, this.binders(under, own), conclusion, family),
              ),
            ),
          ),
        ),
      );
      return quoter.node(
        'inductive',
        text(id),
        quoter.node(keyword === 'CoInductive' ? 'ff' : 'tt'),
        this.arity(scope, changing, arity, globSort('Type')),
        constructors,
      );
    });
  }
}

export function rawArgument(world: World, argument: CommandArgument): E.Term {
  const quote = (build: (reader: RawReader, scope: TermScope, quoter: Quoter) => Code) =>
    quoteAtRunTime(world.top, (quoter, scope) => {
      quoter.levelNamed = (id) => world.sigma.universes.levelNamed(id);
      return build(new RawReader(world, quoter), scope, quoter);
    });
  const universes = (decl: IdentDecl) =>
    universeDeclaration(new Reader(world.session.env, world.sigma, OPEN), decl, argument);
  switch (argument.kind) {
    case 'term':
      return node(
        'trm',
        quote((reader, scope, quoter) => quoter.term(scope, reader.glob(scope, argument.expr, false))),
      );
    case 'constant': {
      const { decl, binders: given, type, reduction, body } = argument;
      if (reduction) userError('A command that takes raw arguments cannot be given a definition with Eval.');
      const declared = universes(decl);
      const value =
        body &&
        quote((_, scope, quoter) => {
          const { binders: bound, locals } = internBinders(world.session.env, given);
          return quoter.term(scope, globAbstract('Lambda', bound, intern(world.session.env, body, { locals })));
        });
      return declaration(
        'const-decl',
        declared,
        E.mkString(decl.name.value),
        mkOption(value),
        quote((reader, scope) => reader.arity(scope, reader.binders(scope, given), type, globHole())),
      );
    }
    case 'context':
      return node(
        'ctx-decl',
        quote((reader, scope) => reader.context(scope, reader.binders(scope, argument.binders))),
      );
    case 'type': {
      const expr = onlyType(argument.exprs);
      const { polymorphic, cumulative } = typeOptions(world, expr.decl, argument.attributes ?? []);
      if (expr.decl.universes)
        userError('A command that takes raw arguments cannot be given a type that binds universes.');
      return declaration(
        'indt-decl',
        polymorphic ? embedUniverseDeclaration({ ...ANY_UNIVERSES, variances: cumulative ? [] : null }) : null,
        quote((reader, scope) => reader.type(scope, argument.keyword, expr)),
      );
    }
    default:
      return embedSimple(argument);
  }
}
