/** Declarations of inductive types and records, from Coq to Elpi and back. */
import { itemsOf, stringOf, wrongArgument } from '../../../elpi/builtins/arguments';
import { applyTo } from '../../../elpi/runtime/reduce';
import * as E from '../../../elpi/runtime/term';
import { userError } from '../../base/errors';
import { ANONYMOUS, type GlobalRef, type Ident, type Inductive, type Name } from '../../base/names';
import { declareTypes } from '../../commands/inductive';
import type { ContentsExpr, FieldExpr, TypeExpr } from '../../commands/inductive-grammar';
import { coercionGraph } from '../../elaborate/coercion/graph';
import { defineGlobExtension } from '../../elaborate/pretype/context';
import { hasUndefinedEvars, normalize } from '../../elaborate/terms';
import { inferType } from '../../elaborate/typing';
import type { UniverseState } from '../../elaborate/universe-state';
import { composeNamedProd, decomposeProd, type NamedDecl } from '../../kernel/context';
import type { Env } from '../../kernel/env';
import { typeOfConstructor, typeOfInductive } from '../../kernel/inductive';
import { SET_LEVEL, type Instance, type Level } from '../../kernel/sorts';
import { betaApply, mapLevels, replaceVars } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkRel, type Term } from '../../kernel/term';
import { mapTerm, mapWithDepth } from '../../kernel/traversal';
import { Attributes, type Attribute } from '../../state/command';
import type { BinderExpr, Expr, SortNameExpr, UniverseDeclExpr } from '../../syntax/expr';
import type { BindingKind } from '../../syntax/glob';
import { declareArguments, implicitsOf } from '../../syntax/implicits';
import { defineTermExtension } from '../../syntax/intern/context';
import { recordOf } from '../../syntax/records';
import { bindingOf, bindingWord, boolOf, isGiven, mkBool, node, oneOf, parts } from './data';
import { embed } from './embed';
import { inexpressible } from './inexpressible';
import type { Reader } from './readback';
import { Context, type World } from './world';
import { ignoredFields } from '../../commands/canonical';
import { type EvarMap } from '../../elaborate/evar-map';
import { mapConstraints } from '../../kernel/universes';
import { universeNames } from '../../state/nametab';
import { universesFor, type PolymorphicDeclaration } from './universe-declarations';

export function bindingsOf(env: Env, ref: GlobalRef): BindingKind[] {
  return (implicitsOf(env, ref)[0] ?? []).map((argument) =>
    !argument ? 'explicit' : argument.maximal ? 'maximal' : 'nonmaximal',
  );
}

/** Goes through the products of a type, giving each a name in Elpi. */
export class Telescope {
  constructor(
    private readonly world: World,
    private readonly context: Context,
    private readonly rels: readonly E.Term[] = [],
  ) {}

  embed(term: Term): E.Term {
    return embed(this.world, this.context, term, this.rels);
  }

  under(body: (inner: Telescope) => E.Term): E.Term {
    const { depth } = this.context;
    return E.mkLambda(
      depth,
      body(new Telescope(this.world, this.context.at(depth + 1), [...this.rels, E.mkName(depth)])),
    );
  }

  /** One `parameter` for each binding, and then what `rest` makes of the remaining type. */
  parameters(type: Term, bindings: readonly BindingKind[], rest: (inner: Telescope, type: Term) => E.Term): E.Term {
    if (bindings.length === 0) return rest(this, type);
    if (type.kind !== 'Prod') return inexpressible('let-in in inductive parameters');
    const body = this.under((inner) => inner.parameters(type.body, bindings.slice(1), rest));
    return node('parameter', E.mkString(type.binder.name), node(bindingWord(bindings[0])), this.embed(type.type), body);
  }

  arity(type: Term, bindings: readonly BindingKind[]): E.Term {
    return this.parameters(type, bindings, (inner, result) => node('arity', inner.embed(result)));
  }
}

/** derive.eqType depends on seeing a constructor's type so. */
function withoutRedexes(term: Term): Term {
  return term.kind === 'App' && term.head.kind === 'Lambda'
    ? withoutRedexes(betaApply(term.head, term.args))
    : mapTerm(term, withoutRedexes);
}

const padded = (bindings: readonly BindingKind[], from: number, to: number): BindingKind[] =>
  Array.from({ length: to - from }, (_, i) => bindings[from + i] ?? 'explicit');

/**
 * The type's uniform parameters come first, and the name that stands for it already has them. `written` says how many they are, if the user has.
 */
export function embedInductive(
  world: World,
  context: Context,
  inductive: Inductive,
  instance: Instance,
  written?: number,
): E.Term {
  const { env } = context;
  const { types, params, paramCount, uniformParamCount, finiteness } = env.block(inductive.block);
  if (types.length > 1) inexpressible('mutual inductive');
  if (params.length > paramCount) inexpressible('let-in in inductive parameters');
  const { name, constructors } = types[0];
  const record = recordOf(env, inductive);
  const uniform = record ? paramCount : (written ?? uniformParamCount);
  const bindings = bindingsOf(env, inductive);
  const afterUniform = (index: number) =>
    decomposeProd(typeOfConstructor(env, inductive.construct(index), instance), uniform).body;

  /** Adds a binder for the type outside the term, and uses it. */
  const overType = (term: Term, depth: number): Term => {
    const head = headOf(term);
    if (head.kind === 'Ind' && head.ref.canon === inductive.canon)
      return mkApp(
        mkRel(depth + 1),
        argsOf(term)
          .slice(uniform)
          .map((arg) => overType(arg, depth)),
      );
    return term.kind === 'Rel' && term.index > depth ? mkRel(term.index + 1) : mapWithDepth(term, depth, overType);
  };

  const fields = (scope: Telescope, type: Term, index: number): E.Term => {
    if (type.kind === 'LetIn') return inexpressible('let-in in record fields');
    if (type.kind !== 'Prod') return node('end-record');
    const { constant } = record!.fields[index];
    const coercion = constant && coercionGraph.get(env).coercion(constant);
    const marks = [
      node('coercion', node(!coercion ? 'off' : coercion.reversible ? 'reversible' : 'regular')),
      node('canonical', mkBool(!constant || !ignoredFields.get(env).has(constant.canon))),
    ];
    return node(
      'field',
      E.mkList(marks),
      E.mkString(type.binder.name),
      scope.embed(type.type),
      scope.under((inner) => fields(inner, type.body, index + 1)),
    );
  };

  return new Telescope(world, context).parameters(
    typeOfInductive(env, inductive, instance),
    padded(bindings, 0, uniform),
    (scope, arity) => {
      if (record)
        return node(
          'record',
          E.mkString(name),
          scope.embed(arity),
          E.mkString(constructors[0].name),
          fields(scope, afterUniform(0), 0),
        );
      const listed = scope.under((inner) =>
        E.mkList(
          constructors.map((constructor, i) => {
            const own = bindingsOf(env, inductive.construct(i));
            const lastImplicit = own.reduce((last, binding, k) => (binding === 'explicit' ? last : k + 1), 0);
            const count = Math.max(paramCount, lastImplicit);
            return node(
              'constructor',
              E.mkString(constructor.name),
              inner.arity(overType(withoutRedexes(afterUniform(i)), 0), padded(own, uniform, count)),
            );
          }),
        ),
      );
      return node(
        'inductive',
        E.mkString(name),
        mkBool(finiteness !== 'coinductive'),
        scope.arity(arity, padded(bindings, uniform, paramCount)),
        listed,
      );
    },
  );
}

/** A finished term inside a declaration that goes through the ordinary command. Its free variables are that command's binders. */
interface Inserted {
  readonly term: Term;
  /** What each variable is called there. */
  readonly names: ReadonlyMap<Ident, Name>;
  /** Brings the levels of the whole declaration into the command's state, and says what each is there. */
  readonly levels: (sigma: EvarMap) => (level: Level) => Level;
}

defineTermExtension<Inserted>('elpi term', (data) => data);

defineGlobExtension('elpi term', ({ env, sigma }, { data }) => {
  const { term, names, levels } = data as Inserted;
  const bound = env
    .relContext()
    .map(({ binder }) => binder.name)
    .reverse();
  const placed = replaceVars(
    { get: (id) => (names.has(id) ? mkRel(bound.indexOf(names.get(id)!) + 1) : undefined) },
    mapLevels(term, levels(sigma)),
  );
  return { term: placed, type: inferType(env, sigma, placed) };
});

const located = <T>(value: T) => ({ value });

class DeclarationReader {
  private readonly names = new Map<Ident, Name>();
  private readonly terms: Term[] = [];
  private restricted: UniverseState | null = null;

  constructor(
    private readonly world: World,
    private readonly reader: Reader,
    private readonly universes: PolymorphicDeclaration | null,
  ) {}

  private get bound(): readonly Level[] {
    return this.universes?.levels ?? [];
  }

  private nameOf(level: Level): Ident {
    return this.world.sigma.universes.local(level)?.name ?? `u${this.bound.indexOf(level)}_`;
  }

  /** The command makes levels of its own for those that the declaration binds. */
  private universesExpr(): UniverseDeclExpr | null {
    if (!this.universes) return null;
    const { variances, extensibleLevels, constraints, extensibleConstraints } = this.universes;
    const written = (level: Level): SortNameExpr => {
      if (level === SET_LEVEL) return { kind: 'Set' };
      const name = this.bound.includes(level)
        ? { path: [], id: this.nameOf(level) }
        : universeNames.shortestName(this.world.session, level);
      return {
        kind: 'name',
        name: name ?? userError('A constraint of the declaration is on a level that it does not bind.'),
      };
    };
    return {
      names: this.bound.map((level) => located(this.nameOf(level))),
      variances: variances ?? [],
      extensibleNames: extensibleLevels,
      constraints: constraints.map(({ left, relation, right }) => ({
        left: written(left),
        relation,
        right: written(right),
      })),
      extensibleConstraints,
    };
  }

  private readonly levels: Inserted['levels'] = (sigma) => {
    const own = (this.restricted ??= universesFor(this.world.sigma.universes, this.bound, this.terms));
    const rename = (level: Level) =>
      this.bound.includes(level) ? sigma.universes.levelNamed(this.nameOf(level))! : level;
    // Coq-Elpi minimises no level of an inductive type.
    const context = { levels: own.levels().map(rename), constraints: mapConstraints(own.constraints(), rename) };
    sigma.universes = sigma.universes.withContext(context, 'rigid');
    return rename;
  };

  private insert(term: Term): Expr {
    const { sigma } = this.world;
    if (hasUndefinedEvars(sigma, term))
      userError('The declaration of the inductive type has holes. Type-check it first.');
    const data: Inserted = { term: normalize(sigma, term), names: this.names, levels: this.levels };
    this.terms.push(data.term);
    return { kind: 'Extension', tag: 'elpi term', data };
  }

  /** Unless `exact`, the binder takes the fresh name that it has in the context. */
  private enter(context: Context, id: Name, type: Term, lambda: E.Term, exact = false) {
    const entered = this.reader.under(context, id, type, null, lambda);
    this.names.set(entered.decl.id, exact ? id : entered.decl.id);
    return entered;
  }

  private parameters(
    start: Context,
    whole: E.Term,
  ): { binders: BinderExpr[]; decls: NamedDecl[]; context: Context; rest: E.Term } {
    const result = { binders: [] as BinderExpr[], decls: [] as NamedDecl[], context: start, rest: whole };
    for (
      let [tag, id, kind, type, lambda] = parts(whole);
      tag === 'parameter';
      [tag, id, kind, type, lambda] = parts(result.rest)
    ) {
      const domain = this.reader.term(result.context, type);
      const { decl, inner, body } = this.enter(result.context, isGiven(id) ? stringOf(id) : ANONYMOUS, domain, lambda);
      result.binders.push({
        kind: 'Assum',
        names: [located(decl.id)],
        binding: bindingOf(kind),
        type: this.insert(domain),
      });
      result.decls.push(decl);
      Object.assign(result, { context: inner, rest: body });
    }
    return result;
  }

  private conclusion(context: Context, arity: E.Term): Term {
    oneOf(arity, 'arity');
    return this.reader.term(context, parts(arity)[1]);
  }

  private fields(context: Context, whole: E.Term): FieldExpr[] {
    if (oneOf(whole, 'field', 'end-record') === 'end-record') return [];
    const [, given, id, type, lambda] = parts(whole);
    const marks = (isGiven(given) ? itemsOf(given) : []).map(parts);
    const has = (tag: string, ...values: string[]) =>
      marks.some((mark) => mark[0] === tag && values.includes(parts(mark[1])[0]));
    const name = isGiven(id) ? stringOf(id) : ANONYMOUS;
    const domain = this.reader.term(context, type);
    const { inner, body } = this.enter(context, name, domain, lambda, true);
    const attributes = [
      ...(has('canonical', 'ff') ? [flag('canonical', false)] : []),
      ...(has('coercion', 'regular') ? [flag('reversible', false)] : []),
    ];
    const field = {
      name: located(name),
      coercion: has('coercion', 'regular', 'reversible'),
      type: this.insert(domain),
      value: null,
      priority: null,
      where: [],
      attributes,
    };
    return [field, ...this.fields(inner, body)];
  }

  read(start: Context, whole: E.Term): { keyword: 'Inductive' | 'CoInductive' | 'Record'; expr: TypeExpr } {
    const { binders: params, context, rest } = this.parameters(start, whole);
    const [tag, id, second, third, fourth] = parts(rest);
    if (tag !== 'record' && tag !== 'inductive') wrongArgument('An inductive declaration', rest);
    const common = {
      coercion: false,
      decl: { name: located(stringOf(id)), universes: this.universesExpr() },
      params,
      where: [],
    };
    if (tag === 'record') {
      const constructorName = isGiven(third) ? located(stringOf(third)) : null;
      const contents: ContentsExpr = {
        kind: 'fields',
        constructorName,
        fields: this.fields(context, fourth),
        alias: null,
      };
      return {
        keyword: 'Record',
        expr: { ...common, varying: null, arity: this.insert(this.reader.term(context, second)), contents },
      };
    }
    const varying = this.parameters(context, third);
    const arity = this.conclusion(varying.context, varying.rest);
    const { inner, body } = this.enter(context, stringOf(id), composeNamedProd(varying.decls, arity), fourth, true);
    const constructors = itemsOf(body).map((item) => {
      oneOf(item, 'constructor');
      let [, , type] = parts(item);
      let scope = inner;
      // Each constructor binds the varying parameters again, unless it writes them as products.
      for (const decl of varying.decls) {
        const [head, ...args] = parts(type);
        const product = head === 'arity' && parts(args[0])[0] === 'prod' ? parts(args[0])[3] : null;
        if (head !== 'parameter' && !product)
          wrongArgument('A constructor that binds the non-uniform parameters', item);
        const next = applyTo(product ?? args[3], [E.mkName(scope.depth)]);
        type = product ? node('arity', next) : next;
        scope = scope.naming(scope.depth, decl);
      }
      const own = this.parameters(scope, type);
      return {
        name: located(stringOf(parts(item)[1])),
        coercion: false,
        binders: own.binders,
        conclusion: this.insert(this.conclusion(own.context, own.rest)),
      };
    });
    const expr = {
      ...common,
      varying: varying.binders,
      arity: this.insert(arity),
      contents: { kind: 'constructors', constructors } as const,
    };
    return { keyword: boolOf(second) ? 'Inductive' : 'CoInductive', expr };
  }
}

export const flag = (name: string, value: boolean): Attribute => ({
  name,
  value: value ? 'yes' : 'no',
  children: null,
});

export const nested = (name: string, ...children: Attribute[]): Attribute => ({ name, value: null, children });

export function declareInductive(
  world: World,
  reader: Reader,
  depth: number,
  declaration: E.Term,
  { universes, isPrimitive }: { readonly universes: PolymorphicDeclaration | null; readonly isPrimitive: boolean },
): Inductive {
  const { session } = world;
  const { keyword, expr } = new DeclarationReader(world, reader, universes).read(
    new Context(session.env, depth),
    declaration,
  );
  const attributes = [
    nested(
      'universes',
      flag('polymorphic', !!universes),
      universes ? flag('cumulative', !!universes.variances) : flag('template', false),
    ),
    ...(isPrimitive ? [nested('projections', flag('primitive', true))] : []),
  ];
  declareTypes(session, new Attributes(attributes), keyword, [expr]);
  const inductive = session.safe.modulePath.member(expr.decl.name.value).block().inductive(0);
  // Unlike the Record command, Coq-Elpi gives the constructor the implicit parameters of the type.
  const bindings = bindingsOf(session.env, inductive);
  if (keyword === 'Record' && bindings.length > 0) declareArguments(session, inductive.construct(0), bindings);
  return inductive;
}
