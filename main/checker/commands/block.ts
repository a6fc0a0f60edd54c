/** Elaborates and declares a block of inductive types, whether they are written with constructors or with fields. */
import { enumeration, hov, space, words } from '../base/doc';
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import { info } from '../base/messages';
import type { Block, Constructor, Ident, Inductive } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { newEvar } from '../elaborate/fresh';
import { argumentsOf, closeTerm, Locals, variablesOf } from '../elaborate/schemes/locals';
import { declaredInTypeObject } from '../elaborate/schemes/lookup';
import { mapWithEnv, normalize, normalizeContext, view } from '../elaborate/terms';
import { tryUnify } from '../elaborate/unify/unify';
import { finalizeUniverses, universesEntry, type UniverseDeclaration } from '../elaborate/universe-declaration';
import { sortOfArity, whnfProdsAndLets } from '../elaborate/whnf';
import { composeProd, contextArgs, decomposeProdLets, liftContext, type Context } from '../kernel/context';
import type { Finiteness } from '../kernel/declarations';
import type { BlockEntry, UniversesEntry } from '../kernel/entries';
import type { Env } from '../kernel/env';
import { levelOfUniverse, type Level } from '../kernel/sorts';
import { instantiate, lift, liftAbove } from '../kernel/substitution';
import { HAS_EVAR, mkApp, mkProp, mkRel, mkSort, type Term } from '../kernel/term';
import { levelsOf, occursBetween } from '../kernel/traversal';
import type { Variance } from '../kernel/universes';
import type { Attributes } from '../state/command';
import { termNames } from '../state/nametab';
import { inSection } from '../state/objects';
import { defineFlag } from '../state/options';
import type { Session } from '../state/session';
import type { BindingKind, Glob } from '../syntax/glob';
import { sameGlob } from '../syntax/glob-ops';
import { declareArguments } from '../syntax/implicits';
import { checkNewName } from './declare';
import type { TypeExpr } from './inductive-grammar';
import { settleSorts } from './inductive-sorts';
import { checkDistinct, Reader } from './reader';
import { declareLevelNames } from './universes';

const autoTemplate = defineFlag('Auto Template Polymorphism', true);
const cumulativity = defineFlag('Polymorphic Inductive Cumulativity', false);
export const uniformParameters = defineFlag('Uniform Inductive Parameters', false);

export interface BlockOptions {
  readonly finiteness: Finiteness;
  readonly polymorphic: boolean;
  readonly cumulative: boolean;
  /** Undefined when the user did not say. */
  readonly template: boolean | undefined;
  readonly isPrivate: boolean;
}

export function blockOptions(session: Session, attributes: Attributes, finiteness: Finiteness): BlockOptions {
  const template = attributes.flag('universes', 'template');
  const polymorphic = template ? !!attributes.flag('universes', 'polymorphic') : attributes.polymorphic(session);
  if (template && polymorphic) userError('Template-polymorphism and universe polymorphism are not compatible.');
  const cumulative = attributes.flag('universes', 'cumulative');
  if (cumulative !== undefined && !polymorphic)
    userError('The cumulative attribute can only be used in a polymorphic context.');
  const isPrivate = !!attributes.take('private') && !!attributes.flag('private', 'matching');
  return {
    finiteness,
    polymorphic,
    cumulative: polymorphic && (cumulative ?? cumulativity.get(session)),
    template,
    isPrivate,
  };
}

interface Arity {
  readonly term: Term;
  readonly free: Level | null;
  /** Whether its sort is written out, and not behind a definition. */
  readonly isSyntactic: boolean;
  readonly implicits: readonly BindingKind[];
}

export interface ReadConstructor {
  readonly name: Located<Ident>;
  readonly type: Term;
  /** Those of the parameters included. */
  readonly implicits: readonly BindingKind[];
}

export interface DeclaredBlock {
  readonly block: Block;
  readonly universes: UniversesEntry;
  readonly sigma: EvarMap;
}

function endsInAnonymousType(glob: Glob): boolean {
  while (glob.kind === 'Prod' || glob.kind === 'LetIn' || glob.kind === 'Cast') glob = glob.body;
  return glob.kind === 'Sort' && glob.sort.kind === 'anonymous';
}

function readArity(reader: Reader, { arity, decl }: TypeExpr): Arity {
  const { env, sigma } = reader;
  const glob = arity && reader.intern(arity, 'type');
  if (!glob || glob.kind === 'Hole') {
    const sort = sigma.newSort('rigid', decl.name.loc);
    return { term: mkSort(sort), free: levelOfUniverse(sort.universe!), isSyntactic: true, implicits: [] };
  }
  const { term, implicits } = reader.elaborate(glob, 'type');
  const sort = sortOfArity(env, sigma, term) ?? userError('Not an arity', glob.loc);
  const free = endsInAnonymousType(glob) && sort.universe ? levelOfUniverse(sort.universe) : null;
  if (free) sigma.universes = sigma.universes.withRigidity(free, 'rigid');
  return { term, free, isSyntactic: decomposeProdLets(term).body.kind === 'Sort', implicits };
}

const VARIANCES: Readonly<Record<'*' | '+' | '=', Variance>> = {
  '*': 'irrelevant',
  '+': 'covariant',
  '=': 'invariant',
};

/** Gives the types to the kernel, and makes their names and arguments known. */
export function declareBlock(
  session: Session,
  entry: BlockEntry,
  implicitsOf: (ref: Inductive | Constructor) => readonly BindingKind[] = () => [],
): Block {
  const { safe, block } = session.safe.addBlock(entry);
  session.safe = safe;
  const members = entry.types.flatMap(({ name, constructors }, i): [Ident, Inductive | Constructor][] => [
    [name, block.inductive(i)],
    ...constructors.map((constructor, k): [Ident, Constructor] => [constructor.name, block.inductive(i).construct(k)]),
  ]);
  for (const [name, ref] of members) termNames.declare(session, name, ref);
  for (const [, ref] of members) declareArguments(session, ref, implicitsOf(ref));
  return block;
}

/** A block whose parameters and arities have been read. Constructors live under `uniform`, the types, and `params`. */
export class BlockReader {
  /** For the constructors. */
  readonly reader: Reader;
  readonly paramImplicits: readonly BindingKind[];
  private readonly outer: Reader;
  private readonly universes: UniverseDeclaration;
  /** The parameters that recursive occurrences leave out. */
  private readonly uniform: Context;
  private readonly params: Context;
  private readonly arities: readonly Arity[];
  private readonly mayBeTemplate: boolean;

  constructor(
    private readonly session: Session,
    private readonly exprs: readonly TypeExpr[],
    private readonly options: BlockOptions,
  ) {
    const [first] = exprs;
    if (!exprs.every(({ params, varying }) => sameGlob([params, varying], [first.params, first.varying])))
      userError('Parameters should be syntactically the same for each inductive type.');
    const { polymorphic, template } = options;
    if (template && exprs.length > 1) userError('Template polymorphism is not allowed with mutual inductives.');
    this.mayBeTemplate = !polymorphic && exprs.length === 1 && (template ?? autoTemplate.get(session));
    const outer = (this.outer = Reader.start(session.env, { polymorphic, program: false }));
    if (this.mayBeTemplate) outer.sigma.universes = outer.sigma.universes.withPropAsLowerBound();
    this.universes = outer.universes(first.decl.universes);

    const splits = first.varying !== null || (uniformParameters.get(session) && first.contents.kind === 'constructors');
    const uniform = outer.binders(splits ? first.params : []);
    const params = uniform.inner.binders(splits ? (first.varying ?? []) : first.params);
    [this.uniform, this.params] = [uniform.context, params.context];
    this.paramImplicits = [...uniform.implicits, ...params.implicits];
    this.arities = exprs.map((expr) => readArity(params.inner, expr));

    const withTypes = this.arities.reduce((reader, arity, i) => {
      const name = exprs[i].decl.name.value;
      const type = lift(i, composeProd(params.context, arity.term));
      const knowing = reader.knowing(name, type, [...params.implicits, ...arity.implicits]);
      return knowing.withEnv(knowing.env.push(reader.declaration(name, type)));
    }, uniform.inner);
    const where = exprs.flatMap((expr) => expr.where);
    this.reader = withTypes
      .withNotations(session, where)
      .under(liftContext(exprs.length, params.context), params.inner);
  }

  /** The type of that index applied to the parameters, seen from under `depth` binders of a constructor. */
  family(index: number, depth: number): Term {
    return mkApp(mkRel(depth + this.params.length + this.exprs.length - index), contextArgs(this.params, depth));
  }

  /** Local definitions count. */
  hasIndices(index: number): boolean {
    const { sigma } = this.outer;
    return whnfProdsAndLets(this.arityEnv, sigma, this.arities[index].term).context.length > 0;
  }

  private get arityEnv(): Env {
    return this.outer.env.pushContext(this.uniform).pushContext(this.params);
  }

  /** A conclusion that was left out, wholly or in part, is the type being defined. */
  inferConclusion(index: number, type: Term): void {
    const { env, sigma } = this.reader;
    if (!(normalize(sigma, type).flags & HAS_EVAR)) return;
    const { context, body } = whnfProdsAndLets(env, sigma, type);
    const inner = env.pushContext(context);
    const arity = lift(context.length, liftAbove(this.exprs.length, this.params.length, this.arities[index].term));
    const before = sigma.snapshot();
    const values: Term[] = [];
    const indices = whnfProdsAndLets(inner, sigma, arity).context.flatMap((decl) => {
      const value = decl.value
        ? instantiate(decl.value, values)
        : newEvar(inner, sigma, instantiate(decl.type, values));
      values.push(value);
      return decl.value ? [] : [value];
    });
    if (tryUnify(inner, sigma, body, mkApp(this.family(index, context.length), indices))) sigma.restore(before);
  }

  /** Implicit parameters of a recursive occurrence that nothing determines are the parameters themselves. */
  private inferParameters(type: Term): void {
    const { env: base, sigma } = this.reader;
    const visit = (env: Env, subterm: Term): Term => {
      const term = view(sigma, subterm);
      if (!(term.flags & HAS_EVAR) || term.kind === 'Evar') return term;
      const depth = env.relCount - base.relCount;
      if (term.kind === 'App' && term.head.kind === 'Rel' && this.isType(term.head.index - depth))
        contextArgs(this.params, depth).forEach((param, i) => {
          if (i < term.args.length && view(sigma, term.args[i]).kind === 'Evar')
            tryUnify(env, sigma, term.args[i], param);
        });
      return mapWithEnv(env, term, visit);
    };
    visit(base, type);
  }

  private isType(index: number): boolean {
    return index > this.params.length && index <= this.params.length + this.exprs.length;
  }

  private checkNames(constructors: readonly (readonly ReadConstructor[])[]): void {
    const typeNames = this.exprs.map(({ decl }) => decl.name);
    const names = constructors.flat().map(({ name }) => name);
    checkDistinct(typeNames, (id) => `The name ${id} is used more than once.`);
    checkDistinct(names, (id) => `The constructor name ${id} is used more than once.`);
    checkDistinct(
      [...typeNames, ...names],
      (id) => `The following names are used both as type names and constructor names: ${id}.`,
    );
    for (const name of [...typeNames, ...names]) checkNewName(this.session, name);
  }

  private checkNotRecursive(types: readonly Term[], isRecord: boolean): void {
    const { env, sigma } = this.reader;
    const recurs = (type: Term) =>
      whnfProdsAndLets(env, sigma, type).context.some((decl, depth) =>
        occursBetween(depth + this.params.length + 1, this.exprs.length, decl.type),
      );
    if (!types.some(recurs)) return;
    userError(
      words(
        isRecord
          ? 'Records declared with the keywords Record or Structure cannot be recursive. You can, however, define ' +
              'recursive records using the Inductive or CoInductive command.'
          : 'Types declared with the keyword Variant cannot be recursive. Recursive types are defined with the ' +
              'Inductive and CoInductive command.',
      ),
    );
  }

  /** Moves a constructor's type under the types, with all their parameters, and then the parameters. */
  private withTypesOutermost(uniform: Context, params: Context): (type: Term) => Term {
    if (uniform.length === 0) return (type) => type;
    const locals = new Locals(this.outer.env, this.outer.sigma);
    const types = this.exprs.map(({ decl }) => locals.assume(decl.name.value, mkProp));
    const fixed = locals.open(uniform);
    const others = locals.open(params, fixed);
    const applied = types.map(({ variable }) => mkApp(variable, argumentsOf(fixed)));
    const values = [...variablesOf(fixed), ...applied, ...variablesOf(others)];
    return (type) => closeTerm([...types, ...fixed, ...others], instantiate(type, values));
  }

  private variance(universes: UniversesEntry): BlockEntry['variance'] {
    const written = this.exprs[0].decl.universes?.variances ?? [];
    if (this.options.cumulative) return universes.levels.map((_, i) => (written[i] ? VARIANCES[written[i]] : null));
    return written.some((mark) => mark)
      ? userError('Universe variance was specified but this inductive will not be cumulative.')
      : null;
  }

  declare(constructors: readonly (readonly ReadConstructor[])[], record: BlockEntry['record']): DeclaredBlock {
    const { session, exprs, options } = this;
    const { sigma } = this.reader;
    this.checkNames(constructors);
    for (const { type } of constructors.flat()) this.inferParameters(type);
    this.outer.finish();
    sigma.minimizeUniverses();
    const shapes = this.arities.map(({ term, free }, i) => ({
      arity: normalize(sigma, term),
      free,
      constructors: constructors[i].map(({ type }) => normalize(sigma, type)),
    }));
    const constructorTypes = shapes.flatMap((shape) => shape.constructors);
    if (options.finiteness === 'variant') this.checkNotRecursive(constructorTypes, record !== 'none');
    const mayBeProp = !options.polymorphic || record !== 'none';
    const arities = settleSorts(this.arityEnv, this.reader.env, sigma, shapes, mayBeProp);
    finalizeUniverses(sigma, [composeProd([...this.uniform, ...this.params], mkProp), ...arities, ...constructorTypes]);

    const [uniform, params] = [normalizeContext(sigma, this.uniform), normalizeContext(sigma, this.params)];
    const reorder = this.withTypesOutermost(uniform, params);
    const universes = universesEntry(sigma, options.polymorphic, this.universes);
    const block = declareBlock(
      session,
      {
        finiteness: options.finiteness,
        record,
        params: [...uniform, ...params],
        types: exprs.map(({ decl }, i) => ({
          name: decl.name.value,
          arity: normalize(sigma, arities[i]),
          constructors: constructors[i].map(({ name, type }) => ({
            name: name.value,
            type: reorder(normalize(sigma, type)),
          })),
        })),
        universes,
        template: this.mayBeTemplate && (options.template ?? this.arities[0].isSyntactic),
        variance: this.variance(universes),
        isPrivate: options.isPrivate,
      },
      (ref) =>
        ref.kind === 'Inductive'
          ? [...this.paramImplicits, ...this.arities[ref.index].implicits]
          : constructors[ref.inductive.index][ref.index].implicits,
    );
    const hasLevelToVary = params
      .concat(uniform)
      .some(({ type }) => [...levelsOf(type)].some((level) => universes.levels.includes(level)));
    if (options.template && !hasLevelToVary && !session.env.block(block).template && !inSection(session))
      userError('Ill-formed template inductive declaration: not polymorphic on any universe.');
    exprs.forEach((_, i) => {
      const inductive = block.inductive(i);

      const conclusion = decomposeProdLets(arities[i]).body;
      if (this.mayBeTemplate && shapes[i].free && conclusion.kind === 'Sort' && conclusion.sort.kind === 'Prop')
        session.add(declaredInTypeObject, inductive);
    });
    declareLevelNames(session, exprs[0].decl.name.value, sigma, universes);
    const names = exprs.map(({ decl }) => decl.name.value);
    info(hov(0, enumeration(names), space, names.length === 1 ? 'is defined' : 'are defined'));
    return { block, universes, sigma };
  }
}
