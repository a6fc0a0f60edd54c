/**
 * The trusted environment. It is immutable, and each operation checks what it adds, so every declaration reachable
 * from one is well typed. Only compiled libraries are taken on trust.
 */
import { userError } from '../base/errors';
import { cons, listToArray, type List } from '../base/list';
import {
  libraryPath,
  rootOfPath,
  type Block,
  type BoundPath,
  type Constant,
  type Ident,
  type Inductive,
  type ModulePath,
} from '../base/names';
import { Opaque } from '../base/opaque';
import { PSet } from '../base/pmap';
import { checkConstant } from './check-constant';
import { checkBlock } from './check-inductive';
import { namedDecl } from './context';
import { DEFAULT_TYPING_FLAGS, type Field, type ModuleBody, type ModuleField, type TypingFlags } from './declarations';
import type { BlockEntry, ConstantEntry, ModuleEntry, UniversesEntry } from './entries';
import { Env } from './env';
import { blockField, blockOfField, constantField, constantOfField, isModuleField, labelOfField } from './fields';
import { NO_SUBSTITUTION } from './module-substitution';
import { ModuleEvaluator, type EvaluatedModule } from './modules';
import { checkRegisteredShape } from './primitives';
import { Discharge, NO_SECTION_UNIVERSES, type SectionUniverses } from './sections';
import type { Level } from './sorts';
import { ModuleChecker } from './subtyping';
import type { Term } from './term';
import type { Strategy } from './transparency';
import { checkType, inferTypeSort } from './typing';
import { declareUniverses } from './universe-checks';
import type { UniverseContext } from './universes';

/** What a checked file adds to the environment, as plain data. */
export interface CompiledLibrary {
  readonly module: ModuleBody;
  readonly universes: UniverseContext;
  readonly primitives: readonly (readonly [string, Constant | Inductive])[];
  readonly impredicativeSet: boolean;
}

/** The additions that outlive the module or section in which they are made. */
type Effect =
  | { readonly kind: 'universes'; readonly universes: UniverseContext }
  | { readonly kind: 'library'; readonly library: CompiledLibrary }
  /** Some opaque body is not the one that was checked. */
  | { readonly kind: 'displayed-proof' }
  | { readonly kind: 'primitive'; readonly name: string; readonly ref: Constant | Inductive };

/** An open file, module or section. */
interface Frame {
  readonly kind: 'library' | 'section' | ModuleField['kind'];
  readonly path: ModulePath;
  readonly params: readonly ModuleBody[];
  /** Newest first, each with the polymorphic universes that the section had then. */
  readonly fields: List<{ readonly field: Field; readonly universes: SectionUniverses }>;
  /** Those of modules start with a dot. */
  readonly labels: PSet<string>;
  readonly universes: SectionUniverses;
  readonly outside: SafeEnvironment | null;
}

const newFrame = (
  kind: Frame['kind'],
  path: ModulePath,
  outside: SafeEnvironment | null,
  labels = PSet.empty<string>(),
): Frame => ({
  kind,
  path,
  params: [],
  fields: null,
  labels,
  universes: NO_SECTION_UNIVERSES,
  outside,
});

function applyEffect(env: Env, effect: Effect): Env {
  if (effect.kind === 'universes') return declareUniverses(env, effect.universes, true);
  if (effect.kind === 'displayed-proof') return env;
  if (effect.kind === 'primitive') return env.withPrimitive(effect.name, effect.ref);
  const { module, universes, primitives } = effect.library;
  return primitives.reduce(
    (result, [name, ref]) => result.withPrimitive(name, ref),
    declareUniverses(env, universes, true).withModule(module),
  );
}

function universesOf(effects: readonly Effect[]): UniverseContext {
  const contexts = effects.flatMap((effect) => (effect.kind === 'universes' ? [effect.universes] : []));
  return {
    levels: contexts.flatMap(({ levels }) => levels),
    constraints: contexts.flatMap(({ constraints }) => constraints),
  };
}

/** The elements that were put on a list since it was `earlier`, oldest first. */
function since<T>(list: List<T>, earlier: List<T>): T[] {
  const added: T[] = [];
  for (let rest = list; rest && rest !== earlier; rest = rest.tail) added.push(rest.head);
  return added.reverse();
}

/** How a module ends. */
export interface ModuleEnding {
  /** `:= expr`. The module must then have no fields of its own. */
  readonly body?: ModuleEntry | null;
  /** `: signature`, which hides all else. */
  readonly signature?: ModuleEntry | null;
  /** `<: signature`, which is only checked. */
  readonly checks?: readonly ModuleEntry[];
  /** `Declare Module`: the signature is assumed, like an axiom. */
  readonly assumed?: boolean;
}

export class SafeEnvironment {
  private constructor(
    readonly env: Env,
    private readonly frame: Frame,
    private readonly effects: List<Effect>,
  ) {}

  /** The empty environment of the library with this dotted name. */
  static start(library: string, flags: TypingFlags = DEFAULT_TYPING_FLAGS): SafeEnvironment {
    return new SafeEnvironment(Env.empty.withFlags(flags), newFrame('library', libraryPath(library), null), null);
  }

  /** The module that receives new declarations. */
  get modulePath(): ModulePath {
    return this.frame.path;
  }

  get inSection(): boolean {
    return this.frame.kind === 'section';
  }

  /** Whether an open section has polymorphic universes, which rules out monomorphic declarations. */
  get hasSectionUniverses(): boolean {
    const { universes, outside } = this.frame;
    return this.inSection && (universes.levels.length > 0 || outside!.hasSectionUniverses);
  }

  /** The fields of the innermost open file, module or section, in order. */
  get fields(): Field[] {
    return listToArray(this.frame.fields)
      .map(({ field }) => field)
      .reverse();
  }

  /** Whether a constant, type or constructor of the current module has this name. */
  hasLabel(label: Ident): boolean {
    return this.frame.labels.has(label);
  }

  private with(env: Env, change?: Partial<Frame>): SafeEnvironment {
    return new SafeEnvironment(env, change ? { ...this.frame, ...change } : this.frame, this.effects);
  }

  private perform(effect: Effect): SafeEnvironment {
    return new SafeEnvironment(applyEffect(this.env, effect), this.frame, cons(effect, this.effects));
  }

  private addFields(added: readonly Field[]): SafeEnvironment {
    let { labels, fields } = this.frame;
    for (const field of added) {
      for (const label of field.kind === 'block' ? field.labels : [labelOfField(field)]) {
        const key = isModuleField(field) ? `.${label}` : label;
        if (labels.has(key)) userError(`The label ${label} is already declared.`);
        labels = labels.add(key);
      }
      fields = cons({ field, universes: this.frame.universes }, fields);
    }
    return this.with(this.env.withFields(added), { labels, fields });
  }

  withFlags(flags: TypingFlags): SafeEnvironment {
    if (flags.impredicativeSet !== this.env.flags.impredicativeSet)
      userError('The impredicativity of Set is fixed for a whole file.');
    return this.with(this.env.withFlags(flags));
  }

  /** Like the flags, it goes back to what it was at the end of a module or section. */
  withStrategy(strategy: Strategy): SafeEnvironment {
    return this.with(this.env.withStrategy(strategy));
  }

  // Declarations

  /** Global levels (those that exist already are skipped) and constraints. */
  addUniverses({ levels: given, constraints }: UniverseContext): SafeEnvironment {
    const levels = given.filter((level) => !this.env.universes.has(level));
    if (levels.length === 0 && constraints.length === 0) return this;
    if (
      this.hasSectionUniverses &&
      constraints.some(({ left, right }) => this.isSectionLevel(left) || this.isSectionLevel(right))
    )
      userError('Cannot add monomorphic constraints which refer to section polymorphic universes.');
    return this.perform({ kind: 'universes', universes: { levels, constraints } });
  }

  private isSectionLevel(level: Level): boolean {
    return this.inSection && (this.frame.universes.levels.includes(level) || this.frame.outside!.isSectionLevel(level));
  }

  private prepare(universes: UniversesEntry): SafeEnvironment {
    if (universes.kind === 'polymorphic') return this;
    if (this.hasSectionUniverses)
      userError('Cannot add a universe monomorphic declaration when section polymorphic universes are present.');
    return this.addUniverses(universes);
  }

  addConstant(label: Ident, entry: ConstantEntry): { safe: SafeEnvironment; constant: Constant } {
    const constant = this.modulePath.member(label).constant();
    const prepared = this.prepare(entry.universes);
    let safe = prepared.addFields([constantField(constant, checkConstant(prepared.env, entry))]);
    if (entry.kind === 'primitive' && entry.operation.endsWith('_type'))
      safe = safe.register(entry.operation, constant);
    return { safe, constant };
  }

  /** The constants that stand for primitive projections are not added: they are ordinary definitions. */
  addBlock(entry: BlockEntry): { safe: SafeEnvironment; block: Block } {
    const block = this.modulePath.member(entry.types[0]?.name ?? '').block();
    const prepared = this.prepare(entry.universes);
    const body = checkBlock(prepared.env, block, entry, (level) => !this.env.universes.has(level));
    return { safe: prepared.addFields([blockField(block, body)]), block };
  }

  private register(name: string, ref: Constant | Inductive): SafeEnvironment {
    const known = this.env.primitive(name);
    if (known?.canon === ref.canon) return this;
    if (known) userError(`The primitive type ${name} is already registered.`);
    for (let { frame } = this; frame.outside; frame = frame.outside.frame)
      if (frame.kind !== 'module' || frame.params.length > 0)
        userError('A primitive type cannot be registered in a section, a functor or a module type.');
    return this.perform({ kind: 'primitive', name, ref });
  }

  /** `Register I as kernel.ind_bool`, where `name` is `ind_bool`, and the like. */
  registerInductive(name: string, inductive: Inductive): SafeEnvironment {
    checkRegisteredShape(this.env, name, inductive);
    return this.register(name, inductive);
  }

  /** What was declared since an earlier environment; no fields if a module or section has begun or ended in between. */
  additionsSince(earlier: SafeEnvironment): { fields: Field[]; universes: UniverseContext } {
    const fields = this.frame.outside === earlier.frame.outside ? since(this.frame.fields, earlier.frame.fields) : [];
    return { fields: fields.map(({ field }) => field), universes: universesOf(since(this.effects, earlier.effects)) };
  }

  /**
   * Makes the newest constant, an axiom or opaque proof, show another body, so that an editor can change a proof without
   * checking again what follows. Typing never reads such a body, and the result can no longer be exported.
   */
  withDisplayedProof(proof: Opaque<Term>): SafeEnvironment {
    const { fields } = this.frame;
    const newest = fields?.head.field;
    if (
      !fields ||
      newest?.kind !== 'constant' ||
      !['opaque', 'undefined'].includes(constantOfField(newest).definition.kind)
    )
      return userError('The newest declaration has no opaque proof.');
    const field = constantField(newest.ref, {
      ...constantOfField(newest),
      definition: { kind: 'opaque', proof, pending: NO_SUBSTITUTION },
    });
    return this.with(this.env.withFields([field]), { fields: cons({ ...fields.head, field }, fields.tail) }).perform({
      kind: 'displayed-proof',
    });
  }

  // Sections

  openSection(): SafeEnvironment {
    return new SafeEnvironment(this.env, newFrame('section', this.modulePath, this, this.frame.labels), this.effects);
  }

  private requireSection(): void {
    if (!this.inSection) userError('No open section.');
  }

  /** Monomorphic universes become global; polymorphic ones belong to the section, and its end generalises them. */
  addSectionUniverses(entry: UniversesEntry): SafeEnvironment {
    if (entry.kind === 'monomorphic') return this.addUniverses(entry);
    this.requireSection();
    const { levels, names, constraints } = this.frame.universes;
    return this.with(declareUniverses(this.env, entry, false), {
      universes: {
        levels: [...levels, ...entry.levels],
        names: [...names, ...entry.levels.map((_, i) => entry.names[i] ?? '_')],
        constraints: [...constraints, ...entry.constraints],
      },
    });
  }

  /** A section variable, or with a value a local definition. Add its universes first. */
  addVariable(id: Ident, declared: Term, value: Term | null = null): SafeEnvironment {
    this.requireSection();
    const { env } = this;
    if (env.named.has(id)) userError(`${id} already exists.`);
    const { type, sort } = inferTypeSort(env, declared);
    return this.with(env.pushNamed(namedDecl(id, type, value && checkType(env, value, type), sort.kind !== 'SProp')));
  }

  /** The environment before the innermost frame, with the effects that happened since. */
  private leave(): SafeEnvironment {
    const outside = this.frame.outside!;
    const recent = since(this.effects, outside.effects);
    const { levels, constraints } = this.frame.universes;
    const keepsGraph = levels.length === 0 && constraints.length === 0;
    const start = keepsGraph
      ? outside.env.withUniverses(this.env.universes.withTypeInType(outside.env.universes.typeInType))
      : outside.env;
    const env = recent.filter(({ kind }) => kind !== 'universes' || !keepsGraph).reduce(applyEffect, start);
    return new SafeEnvironment(env, outside.frame, this.effects);
  }

  closeSection(): { safe: SafeEnvironment; discharge: Discharge } {
    this.requireSection();
    let safe = this.leave();
    const discharge = new Discharge(this.env.named.decls.slice(safe.env.named.length));
    for (const { field, universes } of listToArray(this.frame.fields).reverse()) {
      if (field.kind === 'constant')
        safe = safe.addFields([
          constantField(field.ref, discharge.constant(field.ref, constantOfField(field), universes)),
        ]);
      if (field.kind === 'block')
        safe = safe.addFields([
          blockField(field.ref, discharge.block(safe.env, field.ref, blockOfField(field), universes)),
        ]);
    }
    return { safe, discharge };
  }

  // Modules

  private requireNoSection(): void {
    if (this.inSection) userError('Modules and Module Types are not allowed inside sections.');
  }

  /** Every module, even one defined by an expression, is started, given its parameters, and ended. */
  startModule(label: Ident, kind: ModuleField['kind']): SafeEnvironment {
    this.requireNoSection();
    if (this.frame.labels.has(`.${label}`)) userError(`The label ${label} is already declared.`);
    return new SafeEnvironment(this.env, newFrame(kind, this.modulePath.dot(label), this), this.effects);
  }

  private checkingModules<T>(action: (evaluator: ModuleEvaluator, checker: ModuleChecker) => T): {
    safe: SafeEnvironment;
    result: T;
  } {
    this.requireNoSection();
    const checker = new ModuleChecker(this.env);
    const result = action(new ModuleEvaluator(this.env, checker), checker);
    return { safe: this.addUniverses({ levels: [], constraints: checker.constraints }), result };
  }

  /** What an expression would denote under `target`. It adds nothing. */
  evaluate(entry: ModuleEntry, target: ModulePath): EvaluatedModule {
    return this.checkingModules((evaluator) => evaluator.evaluate(entry, target)).result;
  }

  addParameter(path: BoundPath, signature: ModuleEntry): { safe: SafeEnvironment; signature: EvaluatedModule } {
    if (this.frame.fields || !this.frame.outside || this.env.findModule(path))
      userError('A functor takes its distinct parameters before its fields.');
    const { safe, result } = this.checkingModules((evaluator) => asSignature(evaluator.evaluate(signature, path)));
    return {
      safe: safe.with(safe.env.withModule(result.body), { params: [...this.frame.params, result.body] }),
      signature: result,
    };
  }

  private get structure(): ModuleBody {
    return { path: this.modulePath, params: [], fields: Opaque.of(this.fields), hidden: null };
  }

  /** Copies the fields of a module or module type. A functor is first applied to the current module. */
  include(entry: ModuleEntry): { safe: SafeEnvironment; included: EvaluatedModule } {
    const { safe, result } = this.checkingModules((evaluator) =>
      evaluator.evaluate(entry, this.modulePath, this.structure),
    );
    return { safe: safe.addFields(result.body.fields.force()), included: result };
  }

  /** `origin` is the signature if there is one, else the defining expression, else null. */
  endModule(ending: ModuleEnding = {}): { safe: SafeEnvironment; module: ModuleBody; origin: EvaluatedModule | null } {
    const { kind, path, params, fields } = this.frame;
    if (kind !== 'module' && kind !== 'module-type') return userError('No open module.');
    if ((ending.body || ending.assumed) && fields) userError('A module defined by an expression has no other fields.');
    const { safe, result } = this.checkingModules((evaluator, checker) => {
      const defined = ending.body ? evaluator.evaluate(ending.body, path) : null;
      if (defined && defined.kind !== kind) userError(`${defined.source.text} is not a ${kind.replace('-', ' ')}.`);
      const implementation = defined?.body ?? this.structure;
      const sealed = ending.signature ? asSignature(evaluator.evaluate(ending.signature, path)) : null;
      const wanted = (ending.checks ?? []).map((entry) => asSignature(evaluator.evaluate(entry, path)));
      for (const { body } of sealed && !ending.assumed ? [sealed, ...wanted] : wanted)
        checker.checkSubtype(this.env, implementation, body);
      const hidden = ending.assumed
        ? null
        : (implementation.hidden ?? { fields: implementation.fields, pending: NO_SUBSTITUTION });
      return { body: sealed ? { ...sealed.body, hidden } : implementation, origin: sealed ?? defined };
    });
    const module = { ...result.body, params: [...params, ...result.body.params] };
    return { safe: safe.leave().addFields([{ kind, body: module }]), module, origin: result.origin };
  }

  // Libraries

  export(): CompiledLibrary {
    if (this.frame.outside) userError('A module or section is still open.');
    const effects = listToArray(this.effects).reverse();
    if (effects.some(({ kind }) => kind === 'displayed-proof'))
      userError('An environment with proofs for display cannot be saved.');
    return {
      module: this.structure,
      universes: universesOf(effects),
      primitives: effects.flatMap((effect) =>
        effect.kind === 'primitive' ? [[effect.name, effect.ref] as const] : [],
      ),
      impredicativeSet: this.env.flags.impredicativeSet,
    };
  }

  /** The libraries that it requires must have been imported, in the versions against which it was checked. */
  import(library: CompiledLibrary): SafeEnvironment {
    const { path } = library.module;
    if (path === rootOfPath(this.modulePath))
      userError(`Cannot load a library with the same name as the current one (${path.text}).`);
    if (library.impredicativeSet && !this.env.flags.impredicativeSet) userError('Needs option -impredicative-set.');
    return this.env.findModule(path) ? this : this.perform({ kind: 'library', library });
  }
}

function asSignature(module: EvaluatedModule): EvaluatedModule {
  return module.kind === 'module-type' ? module : userError(`${module.source.text} is not a module type.`);
}
