/** New existential variables in any environment, and new instances of universe-polymorphic globals. */
import type { Loc } from '../base/loc';
import { ANONYMOUS, type GlobalRef, type Ident } from '../base/names';
import { mapDecl, NamedContext, relRange, type Decl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { NO_INSTANCE, PROP, SET, SPROP, type Instance, type Sort, type SortFamily } from '../kernel/sorts';
import { instantiate, replaceVar, replaceVars } from '../kernel/substitution';
import { mkApp, mkEvar, mkRef, mkSort, mkVar, type EvarTerm, type Term } from '../kernel/term';
import { instanceConstraints } from '../kernel/universes';
import { libRef } from '../state/registered';
import type { EvarMap, EvarOptions } from './evar-map';
import { freshIdent, initialOfType, isSectionVariable, mangled } from './naming';
import type { Rigidity } from './universe-state';

/** An environment whose bound variables have been turned into hypotheses, as the context of an evar must be. */
export class NamedView {
  private cachedInstance: readonly Term[] | null = null;
  /** Elaboration goes down and up through binders, so remembering one child makes nearly every lookup a hit. */
  private child: { readonly decl: Decl; readonly view: NamedView } | null = null;

  constructor(
    readonly original: NamedContext,
    readonly context: NamedContext,
    /** The hypothesis that stands for each bound variable, outermost first. */
    private readonly variables: readonly Term[],
    /** The original hypotheses that gave their names up to bound variables. */
    private readonly renamed: ReadonlyMap<Ident, Term>,
  ) {}

  /** What each hypothesis of `context` is in the environment. */
  get instance(): readonly Term[] {
    const { original, variables } = this;
    if (variables.length === 0) return original.identity;
    return (this.cachedInstance ??= original.identity.concat(relRange(variables.length)));
  }

  /** Moves a term from the environment into `context`. */
  convert(term: Term): Term {
    return instantiate(this.renamed.size > 0 ? replaceVars(this.renamed, term) : term, this.variables);
  }

  /** The user's name wins: an older hypothesis of that name is renamed, unless it is a section variable. */
  push(env: Env, sigma: EvarMap, decl: Decl): NamedView {
    if (this.child?.decl === decl) return this.child.view;
    const { name, relevant } = decl.binder;
    const wanted = name === ANONYMOUS ? initialOfType(env.popRels(env.relCount), sigma, decl.type) : name;
    const isFree = name !== ANONYMOUS && !this.context.has(name);
    const spare = isFree ? name : freshIdent(mangled(env, wanted), this.context);
    const displaces = name !== ANONYMOUS && !isFree && !isSectionVariable(env, name);
    const base = displaces ? this.rename(name, spare) : this;
    const { type, value } = mapDecl(decl, (term) => base.convert(term));
    const id = displaces ? name : spare;
    const context = base.context.push({ id, relevant, type, value });
    const view = new NamedView(this.original, context, [...base.variables, mkVar(id)], base.renamed);
    this.child = { decl, view };
    return view;
  }

  private rename(from: Ident, to: Ident): NamedView {
    const variable = mkVar(to);
    const change = (term: Term) => replaceVar(from, variable, term);
    const decls = this.context.decls.map((decl) => (decl.id === from ? { ...decl, id: to } : mapDecl(decl, change)));
    const renamed = new Map(this.renamed);
    const original = this.original.decls[this.context.position(from)];
    if (original) renamed.set(original.id, variable);
    return new NamedView(this.original, NamedContext.of(decls), this.variables.map(change), renamed);
  }
}

const NO_RENAMING = new Map<Ident, Term>();
let root = new NamedView(NamedContext.empty, NamedContext.empty, [], NO_RENAMING);
let latest: { env: Env; view: NamedView } | null = null;

export function namedView(env: Env, sigma: EvarMap): NamedView {
  if (latest?.env === env) return latest.view;
  if (root.original !== env.named) root = new NamedView(env.named, env.named, [], NO_RENAMING);
  const view = env.relContext().reduce((outer, decl) => outer.push(env, sigma, decl), root);
  latest = { env, view };
  return view;
}

/** A new existential variable that may use the whole environment. A `filter` covers hypotheses, then bound variables. */
export function newEvar(env: Env, sigma: EvarMap, type: Term, options: EvarOptions = {}): EvarTerm {
  const { filter, candidates } = options;
  if (env.relCount === 0 && !filter) return mkEvar(sigma.declare(env.named, type, options), env.named.identity);
  const named = namedView(env, sigma);
  const converted = candidates ? { ...options, candidates: candidates.map((term) => named.convert(term)) } : options;
  const id = sigma.declare(named.context, named.convert(type), converted);
  return mkEvar(id, filter ? named.instance.filter((_, i) => filter[i]) : named.instance);
}

/** An unknown type, in a new sort. */
export function newTypeEvar(env: Env, sigma: EvarMap, options: EvarOptions = {}, rigidity: Rigidity = 'flexible') {
  const sort = sigma.newSort(rigidity, options.source?.loc);
  return { term: newEvar(env, sigma, mkSort(sort), { ...options, resolvable: false }), sort };
}

/** `Type`, at a new level. */
export const newType = (sigma: EvarMap, rigidity: Rigidity = 'flexible'): Term => mkSort(sigma.newSort(rigidity));

export function freshSortIn(sigma: EvarMap, family: SortFamily, rigidity: Rigidity = 'flexible'): Sort {
  return family === 'Type' ? sigma.newSort(rigidity) : { SProp: SPROP, Prop: PROP, Set: SET }[family];
}

export interface InstanceOptions {
  readonly rigidity?: Rigidity;
  /** The levels to use instead of new ones, as many as the global has parameters. */
  readonly instance?: Instance;
  readonly loc?: Loc;
}

/** Levels for a use of the global; the constraints that it requires of them are added to `sigma`. */
export function freshInstance(env: Env, sigma: EvarMap, ref: GlobalRef, options: InstanceOptions = {}): Instance {
  const universes = env.universesOf(ref);
  if (!universes) return NO_INSTANCE;
  const instance =
    options.instance ??
    universes.names.map(() => sigma.newLevel(options.rigidity ?? 'flexible', undefined, options.loc));
  sigma.universes = sigma.universes.withConstraints(instanceConstraints(universes, instance));
  return instance;
}

export const freshGlobal = (env: Env, sigma: EvarMap, ref: GlobalRef, options?: InstanceOptions): Term =>
  mkRef(ref, freshInstance(env, sigma, ref, options));

/** A `Register`ed global applied to arguments. Nothing is checked, not even that the universes fit. */
export const libTerm = (env: Env, sigma: EvarMap, key: string, ...args: Term[]): Term =>
  mkApp(freshGlobal(env, sigma, libRef(env, key)), args);
