/** What is known at a point of a term while its names and notations are being resolved. */
import { anomaly } from '../../base/errors';
import { ANONYMOUS, type Ident, type Name } from '../../base/names';
import { PMap } from '../../base/pmap';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import { scopesOfArguments, type ArgumentScopes } from '../argument-scopes';
import type { BindingKind, Glob } from '../glob';
import { computeImplicits, type Implicits } from '../implicits';
import { scopeOfType, typeScope } from '../notation/scopes';
import type { LocalScopes } from '../notation/types';

/** How the arguments of a local variable are read. */
export interface LocalInfo {
  readonly implicits: Implicits;
  readonly scopes: ArgumentScopes;
}
export const PLAIN: LocalInfo = { implicits: [], scopes: [] };

export type Locals = PMap<Ident, LocalInfo>;
export const NO_LOCALS: Locals = PMap.empty();

/** For a function, type or field that is being defined: it is read as it will be once declared. */
export function localInfo(env: Env, type: Term, manual: readonly BindingKind[]): LocalInfo {
  return { implicits: computeImplicits(env, () => type, manual), scopes: scopesOfArguments(env, type) };
}

/** For a variable whose type or value has these leading binders. */
export function infoOfBinders(binders: readonly { readonly name: Name; readonly binding: BindingKind }[]): LocalInfo {
  if (binders.every(({ binding }) => binding === 'explicit')) return PLAIN;
  // A name that an earlier argument has leaves this one to be given by its position.
  const nameAt = (i: number) =>
    binders.findIndex(({ name }) => name === binders[i].name) < i ? ANONYMOUS : binders[i].name;
  const signature = binders.map(({ binding }, i) =>
    binding === 'explicit'
      ? null
      : { name: nameAt(i), independentRank: null, maximal: binding === 'maximal', occurrences: null },
  );
  return { implicits: [signature], scopes: [] };
}

export function leadingBinders(kind: 'Lambda' | 'Prod', glob: Glob): { name: Name; binding: BindingKind }[] {
  const binders = [];
  for (; glob.kind === kind; glob = glob.body) binders.push(glob);
  return binders;
}

export interface InternOptions {
  /** That the term is a type, or its expected type, without solved evars at the head. It selects the scope. */
  readonly expecting?: 'type' | Term;
  /** They count as bound even if the environment lacks them. */
  readonly locals?: Locals;
  readonly ltacVars?: { has(id: Ident): boolean };
  /** `?x` and `@?x` are pattern variables. */
  readonly patternMode?: boolean;
  /** An unknown identifier is a variable instead of an error. */
  readonly allowUnbound?: boolean;
  /** Passed on to term extensions. */
  readonly extensionState?: unknown;
}

/** What the body of a notation does with one of its variables. */
export interface VariableUse {
  /** Those of its first occurrence as a term. */
  scopes: LocalScopes | null;
  /** Those of a later occurrence, if they differ. */
  conflict: LocalScopes | null;
  binds: boolean;
}

/** What stays the same throughout one term. */
export class Interning {
  /** Whether some `@f` was left as an application to no arguments. */
  hasBareExplicit = false;
  /** Whether some binder was written in braces or brackets. */
  hasImplicitBinder = false;
  private relNames: Set<Name> | null = null;

  constructor(
    readonly env: Env,
    readonly options: InternOptions,
    /** Not null in the body of a notation. */
    readonly notationVariables: ReadonlyMap<Ident, VariableUse> | null = null,
  ) {}

  hasRel(id: Ident): boolean {
    if (this.env.relCount === 0) return false;
    return (this.relNames ??= new Set(this.env.relContext().map(({ binder }) => binder.name))).has(id);
  }

  get root(): Context {
    const { expecting, locals = NO_LOCALS, allowUnbound = false } = this.options;
    const scope = !expecting ? null : expecting === 'type' ? typeScope(this.env) : scopeOfType(this.env, expecting);
    return new Context(this, locals, scope, [], allowUnbound);
  }
}

export class Context implements LocalScopes {
  constructor(
    readonly whole: Interning,
    readonly locals: Locals,
    readonly temporary: string | null,
    readonly stack: readonly string[],
    readonly allowsUnbound: boolean,
  ) {}

  get env(): Env {
    return this.whole.env;
  }

  /** Whether a binder around the term, or one in it, binds the name. Hypotheses do not count. */
  binds(id: Ident): boolean {
    return this.locals.has(id) || this.whole.hasRel(id);
  }

  bind(name: Name, info = PLAIN): Context {
    if (name === ANONYMOUS) return this;
    const use = this.whole.notationVariables?.get(name);
    if (use) use.binds = true;
    return new Context(this.whole, this.locals.set(name, info), this.temporary, this.stack, this.allowsUnbound);
  }

  /** Whether the name is a variable of the notation being defined, which is then noted as being used here. */
  usesNotationVariable(id: Ident): boolean {
    const use = this.whole.notationVariables?.get(id);
    if (!use) return false;
    const here = { temporary: this.temporary, stack: this.stack };
    use.scopes ??= here;
    const flat = ({ temporary, stack }: LocalScopes) => [temporary ?? [], stack].flat().join();
    if (flat(use.scopes) !== flat(here)) use.conflict ??= here;
    return true;
  }

  bindAll(names: readonly Name[]): Context {
    return names.reduce<Context>((context, name) => context.bind(name), this);
  }

  /** With this scope for the head of the term. */
  expecting(scope: string | null): Context {
    return scope === this.temporary
      ? this
      : new Context(this.whole, this.locals, scope, this.stack, this.allowsUnbound);
  }

  get forType(): Context {
    return this.expecting(typeScope(this.env));
  }

  entering({ temporary, stack }: LocalScopes): Context {
    if (stack.length === 0) return this.expecting(temporary);
    return new Context(this.whole, this.locals, temporary, [...stack, ...this.stack], this.allowsUnbound);
  }

  get generalizing(): Context {
    return new Context(this.whole, this.locals, this.temporary, this.stack, true);
  }
}

export interface ExtensionContext {
  readonly env: Env;
  /** The variables that the term binds around the extension, and those of `options.locals`. */
  readonly bound: readonly Ident[];
  /** Those of the notation being defined; their values come as the `bindings` of the resolved node. */
  readonly notationVars: readonly Ident[];
  readonly options: InternOptions;
}

const extensions = new Map<string, (data: unknown, context: ExtensionContext) => unknown>();

/** Says how the data of an `Extension` expression with this tag becomes the plain data of the resolved node. */
export function defineTermExtension<Raw>(
  tag: string,
  resolve: (data: Raw, context: ExtensionContext) => unknown,
): void {
  extensions.set(tag, (data, context) => resolve(data as Raw, context));
}

export function internExtension({ whole, locals }: Context, tag: string, data: unknown): unknown {
  const resolve = extensions.get(tag) ?? anomaly(`unknown term extension ${tag}`);
  const notationVars = [...(whole.notationVariables?.keys() ?? [])];
  return resolve(data, { env: whole.env, bound: locals.keys(), notationVars, options: whole.options });
}
