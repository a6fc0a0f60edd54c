/** The type of a term that is known to be well typed. It checks nothing and changes nothing. */
import { CoqError } from '../base/errors';
import { ANONYMOUS, type Name } from '../base/names';
import type { Env } from '../kernel/env';
import {
  caseType,
  isTemplate,
  templateSort,
  typeOfGlobal,
  typeOfProjection,
  typeOfTemplate,
} from '../kernel/inductive';
import { primitiveType } from '../kernel/primitives';
import { successorSort, type Sort, type SortFamily } from '../kernel/sorts';
import { subst1 } from '../kernel/substitution';
import {
  binderOf,
  mkLetIn,
  headOf,
  mkApp,
  mkConst,
  mkProd,
  mkSort,
  NO_ARGS,
  type IndTerm,
  type ProjTerm,
  type Term,
} from '../kernel/term';
import { productSort } from '../kernel/universes';
import { argumentNames } from '../syntax/implicits';
import type { EvarMap } from './evar-map';
import { findInductive } from './inductive-types';
import { view, viewUncast } from './terms';
import { asSort, sortOfArity, tryApplyType, whnfBeta } from './whnf';

class RetypingError extends CoqError {}

function illTyped(reason: string): never {
  throw new RetypingError(`Ill-typed term: ${reason}.`);
}

const inductiveTypeOf = (env: Env, sigma: EvarMap, term: Term) =>
  findInductive(env, sigma, typeOf(env, sigma, term)) ?? illTyped('not in an inductive type');

/** The type of a template polymorphic inductive type at these arguments, which may be too few. */
export function typeOfTemplateApplication(env: Env, sigma: EvarMap, { ref }: IndTerm, args: readonly Term[]): Term {
  const sortOfParam = (i: number) => (i < args.length ? sortOfArity(env, sigma, typeOf(env, sigma, args[i])) : null);
  if (args.length === env.block(ref.block).paramCount + env.inductive(ref).indexCount)
    return mkSort(templateSort(env, ref, sortOfParam));
  return tryApplyType(env, sigma, typeOfTemplate(env, ref, sortOfParam), args) ?? illTyped('not a function');
}

/** `Arguments : rename` changes the names by which tactics refer to the arguments of a global. */
function renameProducts(type: Term, names: readonly Name[], from: number): Term {
  if (from === names.length) return type;
  if (type.kind === 'LetIn') return mkLetIn(type.binder, type.value, type.type, renameProducts(type.body, names, from));
  if (type.kind !== 'Prod') return type;
  const binder = names[from] === ANONYMOUS ? type.binder : binderOf(names[from], type.binder.relevant);
  return mkProd(binder, type.type, renameProducts(type.body, names, from + 1));
}

export function typeOf(env: Env, sigma: EvarMap, subject: Term): Term {
  const term = view(sigma, subject);
  switch (term.kind) {
    case 'App': {
      const { head, args } = term;
      if (head.kind === 'Ind' && isTemplate(env, head.ref)) return typeOfTemplateApplication(env, sigma, head, args);
      const type = tryApplyType(env, sigma, typeOf(env, sigma, head), args) ?? illTyped('not a function');
      return type.kind === 'Cast' ? viewUncast(sigma, type) : type;
    }
    case 'Rel':
      return term.index <= env.relCount ? env.relType(term.index) : illTyped('unbound index');
    case 'Var':
      return env.named.get(term.id)?.type ?? illTyped(`unbound variable ${term.id}`);
    case 'Const':
    case 'Ind':
    case 'Construct': {
      const type = typeOfGlobal(env, term.ref, term.instance);
      const names = argumentNames(env, term.ref);
      return names ? renameProducts(type, names, 0) : type;
    }
    case 'Evar':
      return sigma.typeOf(term);
    case 'Meta':
      return sigma.metas.get(term.id)?.type ?? illTyped('unknown metavariable');
    case 'Sort':
    case 'Prod':
      return mkSort(sortOf(env, sigma, term));
    case 'Cast':
      return term.type;
    case 'Lambda':
      return mkProd(term.binder, term.type, typeOf(env.pushAssumption(term.binder, term.type), sigma, term.body));
    case 'LetIn':
      return subst1(term.value, typeOf(env.pushDefinition(term.binder, term.value, term.type), sigma, term.body));
    case 'Case': {
      const { indexCount } = env.inductive(term.info.inductive);
      const indices = indexCount === 0 ? NO_ARGS : inductiveTypeOf(env, sigma, term.scrutinee).indices;
      return whnfBeta(env, sigma, caseType(term.motive, indices, term.scrutinee));
    }
    case 'Fix':
    case 'CoFix':
      return term.block.types[term.index];
    case 'Proj':
      return typeOfProjection(env, term.projection, inductiveTypeOf(env, sigma, term.record), term.record);
    case 'Int':
      return primitiveType(env, 'int63_type');
    case 'Float':
      return primitiveType(env, 'float64_type');
    case 'Array':
      return mkApp(primitiveType(env, 'array_type', term.instance), [term.elementType]);
  }
}

function unlessIllTyped<T>(compute: () => T): T | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RetypingError) return null;
    throw error;
  }
}

/** Null when the term turns out to be ill typed; `typeOf` throws a `CoqError` then. */
export const tryTypeOf = (env: Env, sigma: EvarMap, term: Term): Term | null =>
  unlessIllTyped(() => typeOf(env, sigma, term));

/** The sort of a type. */
export function sortOf(env: Env, sigma: EvarMap, type: Term): Sort {
  const term = view(sigma, type);
  if (term.kind === 'Sort') return successorSort(sigma.universes.normalizeSort(term.sort));
  if (term.kind !== 'Prod') return asSort(env, sigma, typeOf(env, sigma, term)) ?? illTyped('not a type');
  const codomain = sortOf(env.pushAssumption(term.binder, term.type), sigma, term.body);
  if (!codomain.universe) return codomain;
  return productSort(sortOf(env, sigma, term.type), codomain, env.flags.impredicativeSet);
}

export const trySortOf = (env: Env, sigma: EvarMap, type: Term): Sort | null =>
  unlessIllTyped(() => sortOf(env, sigma, type));

export const sortFamilyOf = (env: Env, sigma: EvarMap, type: Term): SortFamily => sortOf(env, sigma, type).kind;

/** False for a type in `SProp`: what a binder of that type records. */
export function isRelevantType(env: Env, sigma: EvarMap, type: Term): boolean {
  const term = view(sigma, type);
  const head = headOf(term);
  if (head.kind === 'Sort') return true;
  if (head.kind === 'Ind') return env.inductive(head.ref).relevant;
  if (head.kind === 'Prod') return isRelevantType(env.pushAssumption(head.binder, head.type), sigma, head.body);
  return trySortOf(env, sigma, term)?.kind !== 'SProp';
}

/** A primitive projection as its constant applied to the parameters and the record. */
export function expandProjection(env: Env, sigma: EvarMap, term: ProjTerm, args = NO_ARGS): Term {
  const { instance, params } = inductiveTypeOf(env, sigma, term.record);
  return mkApp(mkConst(term.projection.constant, instance), [...params, term.record, ...args]);
}

export const tryExpandProjection = (env: Env, sigma: EvarMap, term: ProjTerm): Term | null =>
  unlessIllTyped(() => expandProjection(env, sigma, term));
