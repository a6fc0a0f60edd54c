/** Extracts types: tells programs from proofs and types, and describes inductive types and constants as ML sees them. */
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import {
  ANONYMOUS,
  type Constant,
  type Constructor,
  type Ident,
  type Inductive,
  type KernelName,
  type ModulePath,
} from '../../base/names';
import { Opaque } from '../../base/opaque';
import type { EvarMap } from '../../elaborate/evar-map';
import { definedValue } from '../../elaborate/reduce/elimination';
import { sortFamilyOf, typeOf } from '../../elaborate/retyping';
import { showGlobal } from '../../elaborate/show';
import { sortOfArity, whnf, whnfBetaIotaZeta, whnfProds } from '../../elaborate/whnf';
import type { Context } from '../../kernel/context';
import type { ConstantBody, ModuleBody, ModuleField } from '../../kernel/declarations';
import type { Env } from '../../kernel/env';
import { opaqueBody, substituteFields } from '../../kernel/fields';
import { isRecursiveBlock } from '../../kernel/inductive';
import { lift } from '../../kernel/substitution';
import { argsOf, headOf, mkApp, mkRel, type Term } from '../../kernel/term';
import {
  arrow,
  arrows,
  ERASED_PROOF,
  ERASED_TYPE,
  mapType,
  splitArrows,
  substituteType,
  unifyTypes,
  UNKNOWN,
  type MlType,
} from './ml';
import { accessOpaque, conservativeTypes, keepSingleton, settings, typeExpand, type Replacement } from './settings';

/** What the inhabitants of a type are. A `predicate` is a family of propositions. */
export type Nature = 'program' | 'proof' | 'type' | 'predicate';

export interface ConstructorInfo {
  /** One for each argument after the parameters; null when it is erased. */
  readonly args: readonly (MlType | null)[];
}

export interface InductiveInfo {
  readonly ref: Inductive;
  /** A `wrapper` has one constructor with one argument left, and is just that argument. */
  readonly shape: 'proposition' | 'variant' | 'lazy' | 'wrapper' | 'record';
  readonly variables: readonly Ident[];
  readonly constructors: readonly ConstructorInfo[];
  /** For a record: the field of each argument that is left, which has the name of its projection. */ readonly fields: readonly KernelName[];
}

export interface Signature {
  /** With its erased arguments, and without abbreviations. */
  readonly type: MlType;
  /** For each leading argument, whether the extracted function takes it. */
  readonly kept: readonly boolean[];
  /** It takes one erased argument, or else it would be evaluated at once, although what it assumes may be false. */
  readonly isDelayed: boolean;
  /** As it is declared. */
  readonly shown: MlType;
}

/** The ML variable of each bound type variable, by its position in the environment. */
type TypeVariables = ReadonlyMap<number, number>;

export function memoized<K, V>(cache: Map<K, V>, key: K, compute: () => V): V {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key)!;
}

export class TypeExtractor {
  private readonly revealed = new Map<ModulePath, ModuleField | undefined>();
  private readonly inductives = new Map<Inductive, InductiveInfo>();
  private readonly abbreviations = new Map<Constant, { variables: Ident[]; body: MlType | null }>();
  private readonly natures = new Map<Constant, Nature>();
  private readonly signatures = new Map<Constant, Signature>();

  constructor(
    /** It gains the insides of the functors, module types and sealed modules that are met. */
    public env: Env,
    readonly sigma: EvarMap,
  ) {}

  /** Makes the inside of a module visible, and gives the module as it was declared; nothing if it is still open. */
  reveal(path: ModulePath): ModuleField | undefined {
    return memoized(this.revealed, path, () => {
      if (path.kind === 'Dot') this.reveal(path.parent);
      const field = this.env.findModule(path);
      if (!field) return undefined;
      const { params, hidden } = field.body;
      if (hidden)
        this.enter({ ...field.body, fields: Opaque.of(substituteFields(hidden.pending, hidden.fields.force())) });
      else if (params.length > 0 || field.kind === 'module-type') this.enter(field.body);
      return field;
    });
  }

  private enter(body: ModuleBody): void {
    this.env = [...body.params, { ...body, params: [], hidden: null }].reduce(
      (env, module) => env.withModule(module),
      this.env,
    );
  }

  /** An extractor that sees a sealed module through its signature. */
  outside(body: ModuleBody): TypeExtractor {
    const other = new TypeExtractor(this.env, this.sigma);
    other.enter(body);
    other.revealed.set(body.path, { kind: 'module', body });
    return other;
  }

  /** Only OCaml can give a type a second name, and only a module needs it to. */
  spelling(ref: Inductive): Inductive {
    return settings.get(this.env).language === 'OCaml' && ref.block.name.module.kind !== 'Library' ? ref : ref.canon;
  }

  constant(ref: Constant): ConstantBody {
    this.reveal(ref.name.module);
    return this.env.constant(ref);
  }

  /** Null for an axiom or a primitive. */
  bodyOf(ref: Constant): Term | null {
    const { definition } = this.constant(ref);
    if (definition.kind === 'opaque' && accessOpaque.get(this.env)) return opaqueBody(definition);
    return definition.kind === 'defined' ? definition.body : null;
  }

  replacement(ref: Constant | Inductive | Constructor): Replacement | undefined {
    const { replacements, inlining } = settings.get(this.env);
    const given = replacements.get(ref.canon);
    return given && ref.kind === 'Constant' && inlining.get(ref.canon) ? { ...given, inline: true } : given;
  }

  natureOf(env: Env, type: Term): Nature {
    const sort = sortOfArity(env, this.sigma, type);
    if (sort) return sort.universe ? 'type' : 'predicate';
    const family = sortFamilyOf(env, this.sigma, type);
    if (family === 'Set' || family === 'Type') return 'program';
    const head = headOf(whnf(env, this.sigma, type));
    if (head.kind === 'Ind' && env.inductive(head.ref).sort.universe)
      userError(
        words(
          `The informative inductive type ${showGlobal(env, head.ref)} has a Prop instance. This happens when a ` +
            'sort-polymorphic singleton inductive type has logical parameters, such as (I,I) : (True * True) : Prop. ' +
            'The Ocaml extraction cannot handle this situation yet.',
        ),
      );
    return 'proof';
  }

  natureOfConstant(ref: Constant): Nature {
    return memoized(this.natures, ref, () => {
      const { type } = this.constant(ref);
      return this.natureOf(this.env, type);
    });
  }

  /** Which arguments of a family of types are themselves types. */
  private typeArguments(arity: Term): { context: Context; isType: boolean[] } {
    const { context } = whnfProds(this.env, this.sigma, arity);
    return {
      context,
      isType: context.map((decl, i) => this.natureOf(this.env.pushContext(context.slice(0, i)), decl.type) === 'type'),
    };
  }

  private variableNames({ context, isType }: { context: Context; isType: boolean[] }): Ident[] {
    const names: Ident[] = [];
    for (const { binder } of context.filter((_, i) => isType[i])) {
      const stem = /^[a-z][a-z0-9_]*$/i.test(binder.name) ? binder.name[0].toLowerCase() + binder.name.slice(1) : 'x';
      let name = stem;
      for (let n = 0; names.includes(name); n++) name = `${stem}${n}`;
      names.push(name);
    }
    return names;
  }

  /** The type that a family of types is, whatever its remaining arguments. */
  private extractFamily(env: Env, variables: TypeVariables, family: Term): MlType {
    const { context } = whnfProds(env, this.sigma, typeOf(env, this.sigma, family));
    const args = context.map((_, i) => mkRel(context.length - i));
    return this.extract(env.pushContext(context), variables, mkApp(lift(context.length, family), args));
  }

  private applied(
    env: Env,
    variables: TypeVariables,
    ref: Constant | Inductive,
    arity: Term,
    args: readonly Term[],
  ): MlType {
    const types = this.typeArguments(arity).isType.flatMap((isType, i) =>
      isType ? [args[i] ? this.extractFamily(env, variables, args[i]) : UNKNOWN] : [],
    );
    return { kind: 'named', ref: ref.kind === 'Inductive' ? this.spelling(ref) : ref, args: types };
  }

  /** With `generalizes`, each leading product over a type makes a new variable. */
  extract(env: Env, variables: TypeVariables, original: Term, generalizes = false): MlType {
    const type = whnfBetaIotaZeta(env, this.sigma, original);
    if (type.kind === 'Sort') return ERASED_TYPE;
    if (type.kind === 'Prod') {
      const nature = this.natureOf(env, type.type);
      const inner = nature === 'type' && generalizes ? new Map(variables).set(env.relCount, variables.size) : variables;
      const codomain = this.extract(env.pushAssumption(type.binder, type.type), inner, type.body, generalizes);
      if (codomain.kind === 'erased') return codomain;
      return arrow(
        nature === 'program'
          ? this.extract(env, variables, type.type)
          : nature === 'proof'
            ? ERASED_PROOF
            : ERASED_TYPE,
        codomain,
      );
    }
    const family = sortFamilyOf(env, this.sigma, type);
    if (family === 'Prop' || family === 'SProp') return ERASED_PROOF;
    const [head, args] = [headOf(type), argsOf(type)];
    if (head.kind === 'Ind') return this.applied(env, variables, head.ref, env.inductive(head.ref).type, args);
    if (head.kind === 'Rel' && !env.rel(head.index).value) {
      const index = variables.get(env.relCount - head.index);
      return index === undefined ? UNKNOWN : { kind: 'variable', index };
    }
    const unfolded = () => {
      const value = definedValue(env, head);
      return value && this.extract(env, variables, mkApp(value, args), generalizes);
    };
    if (head.kind !== 'Const' || this.natureOfConstant(head.ref) !== 'type') return unfolded() ?? UNKNOWN;
    const named = this.applied(env, variables, head.ref, this.constant(head.ref).type, args);
    const precise = this.replacement(head.ref) ? null : unfolded();
    // The abbreviation is kept unless these very arguments tell more than its definition does.
    return !precise || unifyTypes(this.expanded(named), this.expanded(precise)) ? named : precise;
  }

  /** A constant that is a family of types. An axiom has no body. */
  abbreviation(ref: Constant): { variables: readonly Ident[]; body: MlType | null } {
    return memoized(this.abbreviations, ref, () => {
      const telescope = this.typeArguments(this.constant(ref).type);
      const { context, isType } = telescope;
      const value = this.replacement(ref) ? null : this.bodyOf(ref);
      const variables = new Map(
        context.flatMap((_, i) => (isType[i] ? [i] : [])).map((position, index) => [position, index]),
      );
      const args = context.map((_, i) => mkRel(context.length - i));
      const body = value && this.extract(this.env.pushContext(context), variables, mkApp(value, args));
      return { variables: this.variableNames(telescope), body };
    });
  }

  /** Without abbreviations and wrappers, as the target's type checker compares it. */
  expanded(type: MlType): MlType {
    if (type.kind !== 'named') return mapType(type, (part) => this.expanded(part));
    const body =
      type.ref.kind === 'Inductive'
        ? this.wrapped(type.ref)
        : typeExpand.get(this.env) && this.abbreviation(type.ref).body;
    return body
      ? this.expanded(substituteType(body, (index) => type.args[index]))
      : mapType(type, (part) => this.expanded(part));
  }

  private wrapped(ref: Inductive): MlType | null {
    this.reveal(ref.block.name.module);
    const block = this.env.block(ref.block);
    if (isRecursiveBlock(block) || block.types[ref.index].constructors.length !== 1) return null;
    const { shape, constructors } = this.inductive(ref);
    return shape === 'wrapper' ? constructors[0].args.find((arg) => arg)! : null;
  }

  private constructorInfo(ref: Constructor, isType: readonly boolean[]): ConstructorInfo {
    const { paramCount } = this.env.block(ref.inductive.block);
    const { context, body } = whnfProds(this.env, this.sigma, this.env.constructorBody(ref).type);
    // A bound type is the ML variable of the position where the conclusion has it, if there is one.
    const variables = new Map<number, number>();
    argsOf(body)
      .filter((_, i) => isType[i])
      .forEach((arg, index) => {
        if (arg.kind === 'Rel' && !variables.has(context.length - arg.index))
          variables.set(context.length - arg.index, index);
      });
    const implicit = settings.get(this.env).implicits.get(ref.canon) ?? [];
    const args = context.map(({ type }, i) => {
      const env = this.env.pushContext(context.slice(0, i));
      const isKept = i >= paramCount && !implicit.includes(i) && this.natureOf(env, type) === 'program';
      return isKept ? this.extract(env, variables, type) : null;
    });
    return { args: args.slice(paramCount) };
  }

  inductive(given: Inductive): InductiveInfo {
    const ref = this.spelling(given);
    return memoized(this.inductives, ref, () => {
      this.reveal(ref.block.name.module);
      const block = this.env.block(ref.block);
      const { type, sort, constructors: declared } = block.types[ref.index];
      if (!sort.universe) return { ref, shape: 'proposition', variables: [], constructors: [], fields: [] };
      const telescope = this.typeArguments(type);
      const constructors = declared.map((_, i) => this.constructorInfo(ref.construct(i), telescope.isType));
      const info = { ref, variables: this.variableNames(telescope), constructors, fields: [] };
      if (this.replacement(ref)) return { ...info, shape: 'variant' };
      if (block.finiteness === 'coinductive') return { ...info, shape: 'lazy' };
      const args = constructors.length === 1 && block.types.length === 1 ? constructors[0].args : [];
      const count = args.filter((arg) => arg).length;
      if (count === 1 && !isRecursiveBlock(block) && !keepSingleton.get(this.env)) return { ...info, shape: 'wrapper' };
      if (count === 0 || block.record === 'none') return { ...info, shape: 'variant' };
      const labels = declared[0].args
        .flatMap(({ binder, value }) => (value ? [] : [binder.name]))
        .filter((_, i) => args[i]);
      const { module, label: own } = ref.block.name;
      return {
        ...info,
        shape: 'record',
        fields: labels.map((label, i) => module.member(label === ANONYMOUS ? `${own}__${i}` : label)),
      };
    });
  }

  signature(ref: Constant): Signature {
    return memoized(this.signatures, ref, () => {
      const { type: declared } = this.constant(ref);
      const written = this.extract(this.env, new Map(), declared, true);
      const type = this.expanded(written);
      const implicit = settings.get(this.env).implicits.get(ref.canon) ?? [];
      const { domains } = splitArrows(type);
      const isDropped = (domain: MlType) =>
        domain.kind === 'erased' && (domain.of === 'type' || !conservativeTypes.get(this.env));
      const all = domains.map((domain, i) => !isDropped(domain) && !implicit.includes(i));
      const kept = all.slice(0, all.lastIndexOf(false) + 1);
      const isDelayed =
        settings.get(this.env).language !== 'Haskell' &&
        !all.includes(true) &&
        domains.some((domain) => domain.kind === 'erased' && domain.of === 'proof');
      const visible = splitArrows(splitArrows(written).domains.length >= kept.length ? written : type);
      const remaining = visible.domains.filter((_, i) => kept[i] ?? true);
      return { type, kept, isDelayed, shown: arrows(isDelayed ? [ERASED_PROOF] : remaining, visible.result) };
    });
  }
}
