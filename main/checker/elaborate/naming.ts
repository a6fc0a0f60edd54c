/** Fresh names. Scripts refer to generated names, so each function here must choose exactly as Coq does. */
import { ANONYMOUS, rootOfPath, type GlobalRef, type Ident, type Name } from '../base/names';
import type { HasTables } from '../base/table';
import { composeProd, renameDecl, type Context, type Decl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { binderOf, isGlobalTerm, mkLetIn, mkProd, type Term } from '../kernel/term';
import { iterWithDepth } from '../kernel/traversal';
import { shortestGlobalName, termNames } from '../state/nametab';
import { currentModule } from '../state/objects';
import { defineFlag, defineStringOption } from '../state/options';
import type { EvarMap } from './evar-map';
import { dependsOnRel, view } from './terms';

/** A `Set` or a `NamedContext`, for instance. */
export interface Avoid {
  has(id: Ident): boolean;
}

export const AVOID_NOTHING: Avoid = { has: () => false };
export const avoidBoth = (a: Avoid, b: Avoid): Avoid => ({ has: (id) => a.has(id) || b.has(id) });

function subscriptStart(id: Ident): number {
  let start = id.length;
  while (start > 0 && id[start - 1] >= '0' && id[start - 1] <= '9') start--;
  return start;
}

export const hasSubscript = (id: Ident): boolean => subscriptStart(id) < id.length;
export const withoutSubscript = (id: Ident): Ident => id.slice(0, subscriptStart(id));

/** `x`, `x0`, `x1`, ..., `x9`, `x10`; leading zeros are kept, so `x09` comes after `x08`. */
function nextSubscript(id: Ident): Ident {
  const start = subscriptStart(id);
  if (start === id.length) return `${id}0`;
  const digits = id.slice(start);
  const next = digits.length < 15 ? Number(digits) + 1 : BigInt(digits) + 1n;
  return id.slice(0, start) + String(next).padStart(digits.length, '0');
}

const restartSubscript = (id: Ident): Ident => (hasSubscript(id) ? `${withoutSubscript(id)}0` : id);

/** The first free name from `id` on. */
export function freshIdentFrom(id: Ident, avoid: Avoid): Ident {
  while (avoid.has(id)) id = nextSubscript(id);
  return id;
}

/** `id` if it is free, or else the first free name with its stem. */
export const freshIdent = (id: Ident, avoid: Avoid): Ident =>
  avoid.has(id) ? freshIdentFrom(restartSubscript(id), avoid) : id;

export const freshName = (name: Name, avoid: Avoid, fallback: Ident = 'H'): Ident =>
  freshIdent(name === ANONYMOUS ? fallback : name, avoid);

const globalNamed = (holder: HasTables, id: Ident) => termNames.locate(holder, { path: [], id });

export const isSectionVariable = (holder: HasTables, id: Ident): boolean =>
  globalNamed(holder, id)?.kind === 'Variable';

/** Whether `id` denotes a global, other than one at the top of another file: those may be shadowed freely. */
function isNearbyGlobal(holder: HasTables, id: Ident): boolean {
  const ref = globalNamed(holder, id);
  if (!ref || ref.kind === 'KernelName') return false;
  if (ref.kind === 'Variable') return true;
  const { module } = ref.kind === 'Constant' ? ref.name : (ref.kind === 'Inductive' ? ref : ref.inductive).block.name;
  return module.kind !== 'Library' || module === rootOfPath(currentModule(holder));
}

const mangleNames = defineFlag('Mangle Names', false);
const mangleLightly = defineFlag('Mangle Names Light', false);
const manglePrefix = defineStringOption('Mangle Names Prefix', '_');

/** `Mangle Names` makes a script fail wherever it relies on a generated name. */
export function mangled(holder: HasTables, id: Ident): Ident {
  if (!mangleNames.get(holder)) return id;
  const prefix = withoutSubscript(manglePrefix.get(holder) ?? '_');
  return mangleLightly.get(holder) ? prefix + id : `${prefix}0`;
}

/** A name for a hypothesis. It avoids only `avoid` and nearby globals, so put the goal's hypotheses in `avoid`. */
export function freshIdentInGoal(holder: HasTables, id: Ident, avoid: Avoid): Ident {
  const has = (x: Ident) => avoid.has(x) || (isNearbyGlobal(holder, x) && !isSectionVariable(holder, x));
  return freshIdentFrom(mangled(holder, avoid.has(id) ? restartSubscript(id) : id), { has });
}

/** A name for a new global. */
export function freshGlobalIdent(holder: HasTables, id: Ident, avoid = AVOID_NOTHING): Ident {
  const has = (x: Ident) => avoid.has(x) || isNearbyGlobal(holder, x);
  return freshIdentFrom(avoid.has(id) ? restartSubscript(id) : id, { has });
}

/** The names of the hypotheses and of the bound variables. */
export function namesInScope(env: Env): Avoid {
  if (env.relCount === 0) return env.named;
  return avoidBoth(env.named, new Set(env.relContext().map((decl) => decl.binder.name)));
}

/** The last component of a global's name. */
export function labelOf(env: Env, ref: GlobalRef): Ident {
  if (ref.kind === 'Variable') return ref.id;
  if (ref.kind === 'Constant') return ref.name.label;
  return ref.kind === 'Inductive' ? env.inductive(ref).name : env.constructorBody(ref).name;
}

/** `Nat` gives `n`, and `_Nat` gives `_n`. */
export function lowercaseInitial(id: Ident): Ident {
  const [, prefix, letter] = /^([_']*)(.?)/u.exec(id)!;
  return prefix + letter.toLowerCase();
}

/** The letter after which a variable of this type is named. */
export function initialOfType(env: Env, sigma: EvarMap, type: Term): Ident {
  for (let depth = 0; ;) {
    const term = view(sigma, type);
    switch (term.kind) {
      case 'Prod':
      case 'Lambda':
      case 'LetIn':
        depth++;
        type = term.body;
        break;
      case 'Cast':
        type = term.body;
        break;
      case 'App':
        type = term.head;
        break;
      case 'Proj':
        return lowercaseInitial(term.projection.label);
      case 'Const':
      case 'Ind':
      case 'Construct':
        return lowercaseInitial(labelOf(env, term.ref));
      case 'Var':
        return lowercaseInitial(term.id);
      case 'Sort':
        return term.sort.kind === 'SProp' ? 'P' : sigma.universes.normalizeSort(term.sort).kind[0];
      case 'Rel': {
        const index = term.index - depth;
        if (index <= 0) return 'p';
        if (index > env.relCount) return 'y';
        const { name } = env.rel(index).binder;
        if (name !== ANONYMOUS) return lowercaseInitial(name);
        [type, depth] = [env.relType(index), 0];
        break;
      }
      case 'Fix':
      case 'CoFix':
        return lowercaseInitial(term.block.binders[term.index].name);
      case 'Int':
      case 'Float':
      case 'Array':
        return term.kind[0].toLowerCase();
      default:
        return 'y';
    }
  }
}

/** `name`, or if that is anonymous the initial of the type. */
export const nameFromType = (env: Env, sigma: EvarMap, type: Term, name: Name = ANONYMOUS): Ident =>
  name === ANONYMOUS ? initialOfType(env, sigma, type) : name;

/** An anonymous assumption is named after its type, and a definition after its value. */
const nameDecl = (env: Env, sigma: EvarMap, decl: Decl): Decl =>
  decl.binder.name === ANONYMOUS ? renameDecl(decl, initialOfType(env, sigma, decl.value ?? decl.type)) : decl;

export function nameContext(env: Env, sigma: EvarMap, context: Context): Context {
  return context.map((decl) => {
    const named = nameDecl(env, sigma, decl);
    env = env.push(named);
    return named;
  });
}

export const composeProdNaming = (env: Env, sigma: EvarMap, context: Context, body: Term): Term =>
  composeProd(nameContext(env, sigma, context), body);

/** The unqualified names by which the body of a binder refers to things outside it. `outer` is outermost first. */
export function visibleNames(holder: HasTables, sigma: EvarMap, outer: readonly Name[], body: Term): Set<Ident> {
  const names = new Set<Ident>();
  const seen = new Set<GlobalRef>();
  const visit = (subterm: Term, depth: number): void => {
    const term = view(sigma, subterm);
    if (term.kind === 'Var') names.add(term.id);
    else if (term.kind === 'Rel' && term.index > depth)
      names.add(outer[outer.length - (term.index - depth)] ?? ANONYMOUS);
    else if (!isGlobalTerm(term)) iterWithDepth(term, depth, visit);
    else if (!seen.has(term.ref)) {
      seen.add(term.ref);
      const { path, id } = shortestGlobalName(holder, term.ref);
      if (path.length === 0) names.add(id);
    }
  };
  visit(body, 1);
  return names;
}

/** Gives the leading products the names that they are printed with, by which `with (x := t)` refers to them. */
export function renameAsDisplayed(holder: HasTables, sigma: EvarMap, type: Term, avoid = AVOID_NOTHING): Term {
  const taken = new Set<Ident>();
  const outer: Name[] = [];
  const visit = (subterm: Term): Term => {
    const term = view(sigma, subterm);
    if (term.kind === 'Cast') return visit(term.body);
    if (term.kind !== 'Prod' && term.kind !== 'LetIn') return term;
    const dependent = term.kind === 'LetIn' || dependsOnRel(sigma, 1, term.body);
    let { name } = term.binder;
    if (dependent || name !== ANONYMOUS) {
      name = freshName(name, avoidBoth(avoidBoth(taken, avoid), visibleNames(holder, sigma, outer, term.body)));
      taken.add(name);
    }
    const binder = binderOf(dependent ? name : ANONYMOUS, term.binder.relevant);
    outer.push(binder.name);
    const body = visit(term.body);
    return term.kind === 'Prod' ? mkProd(binder, term.type, body) : mkLetIn(binder, term.value, term.type, body);
  };
  return visit(type);
}
