/**
 * Environments: the global declarations, universes, hypotheses and bound variables under which a term has meaning.
 * Anyone may build one; only those inside a `SafeEnvironment` are trusted.
 */
import { anomaly } from '../base/errors';
import type {
  Block,
  Constant,
  Constructor,
  GlobalRef,
  Ident,
  Inductive,
  KernelName,
  ModulePath,
  Projection,
} from '../base/names';
import { PMap } from '../base/pmap';
import { Tables } from '../base/table';
import { assumption, NamedContext, type Context, type Decl, type NamedDecl } from './context';
import {
  DEFAULT_TYPING_FLAGS,
  type BlockBody,
  type BlockField,
  type ConstantBody,
  type ConstantField,
  type ConstructorBody,
  type Field,
  type InductiveBody,
  type ModuleBody,
  type ModuleField,
  type ProjectionBody,
  type TypingFlags,
} from './declarations';
import { blockOfField, constantOfField, indexOfFields } from './fields';
import type { Instance } from './sorts';
import { instantiateLevels, lift } from './substitution';
import type { Binder, RecursiveBlock, Term } from './term';
import { Strategy } from './transparency';
import { UniverseGraph } from './universe-graph';
import type { AbstractUniverses } from './universes';

/** A bound variable, with a link that skips back far enough to make lookup logarithmic. */
interface RelNode {
  readonly decl: Decl;
  readonly size: number;
  readonly previous: RelNode | null;
  readonly jump: RelNode | null;
}

function pushNode(previous: RelNode | null, decl: Decl): RelNode {
  if (!previous) return { decl, size: 1, previous, jump: null };
  const { jump, size } = previous;
  const merges = jump !== null && jump.jump !== null && size - jump.size === jump.size - jump.jump.size;
  return { decl, size: size + 1, previous, jump: merges ? jump.jump : previous };
}

interface GlobalParts {
  /** The members of the modules that are still open. Those of other modules are found through `modules`. */
  readonly members: PMap<KernelName, ConstantField | BlockField>;
  /** Libraries, functor parameters, and the submodules of open modules. */
  readonly modules: PMap<ModulePath, ModuleField>;
  /** The types that primitive values and operations refer to, by their registered names. */
  readonly primitives: PMap<string, Constant | Inductive>;
  readonly strategy: Strategy;
  readonly flags: TypingFlags;
}

let globalsCount = 0;

/** What all the local environments of one sentence share. Names remember their last lookup by its `stamp`. */
class Globals {
  readonly stamp = ++globalsCount;
  constructor(readonly parts: GlobalParts) {}
}

export class Env {
  static readonly empty = new Env(
    new Globals({
      members: PMap.empty(),
      modules: PMap.empty(),
      primitives: PMap.empty(),
      strategy: Strategy.initial,
      flags: DEFAULT_TYPING_FLAGS,
    }),
    UniverseGraph.initial,
    NamedContext.empty,
    null,
    Tables.empty,
  );

  private constructor(
    /** Its identity tells whether two environments have the same global declarations. */
    readonly globals: Globals,
    readonly universes: UniverseGraph,
    /** Section variables, and in a goal the hypotheses. */
    readonly named: NamedContext,
    private readonly rels: RelNode | null,
    /** The state outside the kernel, which the kernel never reads. */
    readonly tables: Tables,
  ) {}

  withTables(tables: Tables): Env {
    return new Env(this.globals, this.universes, this.named, this.rels, tables);
  }

  withUniverses(universes: UniverseGraph): Env {
    return universes === this.universes ? this : new Env(this.globals, universes, this.named, this.rels, this.tables);
  }

  /** The global declarations and universes of `other`, with the local contexts and tables of this one. */
  withGlobalsOf(other: Env): Env {
    return new Env(other.globals, other.universes, this.named, this.rels, this.tables);
  }

  // Bound variables

  get relCount(): number {
    return this.rels ? this.rels.size : 0;
  }

  private withRels(rels: RelNode | null): Env {
    return rels === this.rels ? this : new Env(this.globals, this.universes, this.named, rels, this.tables);
  }

  private relNode(size: number): RelNode | null {
    let node = this.rels;
    while (node && node.size > size) node = node.jump && node.jump.size >= size ? node.jump : node.previous;
    return node;
  }

  push(decl: Decl): Env {
    return this.withRels(pushNode(this.rels, decl));
  }

  pushAssumption(binder: Binder, type: Term): Env {
    return this.push({ binder, type, value: null });
  }

  pushDefinition(binder: Binder, value: Term, type: Term): Env {
    return this.push({ binder, type, value });
  }

  pushContext(context: Context): Env {
    return this.withRels(context.reduce<RelNode | null>(pushNode, this.rels));
  }

  /** The environment of the bodies of a (co)fixpoint. */
  pushRecursive({ binders, types }: Pick<RecursiveBlock, 'binders' | 'types'>): Env {
    return this.pushContext(types.map((type, i) => assumption(binders[i], lift(i, type))));
  }

  popRels(count: number): Env {
    return this.withRels(this.relNode(this.relCount - count));
  }

  /** The declaration of `Rel index`, not lifted. */
  rel(index: number): Decl {
    return (this.relNode(this.relCount - index + 1) ?? anomaly(`unbound de Bruijn index ${index}`)).decl;
  }

  /** Lifted into this environment. */
  relType(index: number): Term {
    return lift(index, this.rel(index).type);
  }

  /** Lifted into this environment. */
  relValue(index: number): Term | null {
    const value = this.relNode(this.relCount - index + 1)?.decl.value;
    return value ? lift(index, value) : null;
  }

  /** Built anew at each call. */
  relContext(): Context {
    const context: Decl[] = [];
    for (let node = this.rels; node; node = node.previous) context.push(node.decl);
    return context.reverse();
  }

  // Named variables

  /** Also forgets the bound variables. */
  withNamed(named: NamedContext): Env {
    return named === this.named && !this.rels ? this : new Env(this.globals, this.universes, named, null, this.tables);
  }

  pushNamed(decl: NamedDecl): Env {
    return new Env(this.globals, this.universes, this.named.push(decl), this.rels, this.tables);
  }

  variable(id: Ident): NamedDecl {
    return this.named.get(id) ?? anomaly(`unbound variable ${id}`);
  }

  // Global declarations

  private withGlobals(change: Partial<GlobalParts>): Env {
    return new Env(
      new Globals({ ...this.globals.parts, ...change }),
      this.universes,
      this.named,
      this.rels,
      this.tables,
    );
  }

  get flags(): TypingFlags {
    return this.globals.parts.flags;
  }

  withFlags(flags: TypingFlags): Env {
    if (flags === this.flags) return this;
    return this.withGlobals({ flags }).withUniverses(this.universes.withTypeInType(!flags.checkUniverses));
  }

  get strategy(): Strategy {
    return this.globals.parts.strategy;
  }

  withStrategy(strategy: Strategy): Env {
    return strategy === this.strategy ? this : this.withGlobals({ strategy });
  }

  primitive(name: string): Constant | Inductive | undefined {
    return this.globals.parts.primitives.get(name);
  }

  isArrayType(constant: Constant): boolean {
    return constant.canon === this.primitive('array_type')?.canon;
  }

  withPrimitive(name: string, ref: Constant | Inductive): Env {
    return this.withGlobals({ primitives: this.globals.parts.primitives.set(name, ref) });
  }

  withFields(fields: readonly Field[]): Env {
    let { members, modules } = this.globals.parts;
    for (const field of fields) {
      if (field.kind === 'constant' || field.kind === 'block') members = members.set(field.ref.name, field);
      else modules = modules.set(field.body.path, field);
    }
    return this.withGlobals({ members, modules });
  }

  withModule(body: ModuleBody): Env {
    return this.withFields([{ kind: 'module', body }]);
  }

  /** The fields of a module that can be named from outside: not those of a functor or a module type. */
  private visibleFields(path: ModulePath) {
    const found = this.findModule(path);
    return found?.kind === 'module' && found.body.params.length === 0
      ? indexOfFields(found.body.fields.force())
      : undefined;
  }

  /** A finished module or module type. */
  findModule(path: ModulePath): ModuleField | undefined {
    const known = this.globals.parts.modules.get(path);
    return known ?? (path.kind === 'Dot' ? this.visibleFields(path.parent)?.modules.get(path.label) : undefined);
  }

  /** The constant or block of this name. Its `ref` tells the canonical name. */
  findMember(name: KernelName): ConstantField | BlockField | undefined {
    return this.globals.parts.members.get(name) ?? this.visibleFields(name.module)?.members.get(name.label);
  }

  /** Whether the type was declared `Private` in a module that has ended, so that nothing may match on it. */
  isHiddenPrivate({ block }: Inductive): boolean {
    return this.block(block).isPrivate && !this.globals.parts.members.has(block.name);
  }

  findConstant(constant: Constant): ConstantBody | undefined {
    if (constant.foundIn === this.globals.stamp) return constant.found as ConstantBody;
    const field = this.findMember(constant.name);
    if (field?.kind !== 'constant') return undefined;
    const body = constantOfField(field);
    constant.found = body;
    constant.foundIn = this.globals.stamp;
    return body;
  }

  findBlock(block: Block): BlockBody | undefined {
    if (block.foundIn === this.globals.stamp) return block.found as BlockBody;
    const field = this.findMember(block.name);
    if (field?.kind !== 'block') return undefined;
    const body = blockOfField(field);
    block.found = body;
    block.foundIn = this.globals.stamp;
    return body;
  }

  constant(constant: Constant): ConstantBody {
    return this.findConstant(constant) ?? anomaly(`unknown constant ${constant.name.text}`);
  }

  constantType(constant: Constant, instance: Instance): Term {
    return instantiateLevels(this.constant(constant).type, instance);
  }

  /** Null for axioms, opaque proofs and primitives. It ignores the strategy. */
  constantValue(constant: Constant, instance: Instance): Term | null {
    const { definition } = this.constant(constant);
    return definition.kind === 'defined' ? instantiateLevels(definition.body, instance) : null;
  }

  block(block: Block): BlockBody {
    return this.findBlock(block) ?? anomaly(`unknown inductive type ${block.name.text}`);
  }

  inductive(inductive: Inductive): InductiveBody {
    return this.block(inductive.block).types[inductive.index];
  }

  constructorBody(constructor: Constructor): ConstructorBody {
    return this.inductive(constructor.inductive).constructors[constructor.index];
  }

  projection(projection: Projection): ProjectionBody {
    return (
      this.inductive(projection.inductive).projections?.[projection.index] ??
      anomaly(`unknown projection ${projection.label}`)
    );
  }

  /** The declaration that holds a global: a constant, or the block of a type or constructor. */
  declarationOf(ref: Constant | Inductive | Constructor): ConstantBody | BlockBody {
    if (ref.kind === 'Constant') return this.constant(ref);
    return this.block(ref.kind === 'Inductive' ? ref.block : ref.inductive.block);
  }

  /** Null when the reference is not universe polymorphic. */
  universesOf(ref: GlobalRef): AbstractUniverses | null {
    return ref.kind === 'Variable' ? null : this.declarationOf(ref).universes;
  }
}
