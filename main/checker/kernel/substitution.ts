/** Lifting and substitution of de Bruijn indices, named variables and universe levels. Unchanged subterms are shared. */
import { mapShared, reversed } from '../base/arrays';
import type { Ident } from '../base/names';
import { mapSortLevels, type Instance, type Level, type Sort } from './sorts';
import { HAS_LEVEL, HAS_VAR, mkApp, mkArray, mkRef, mkRel, mkSort, mkVar, type Term } from './term';
import { mapTerm, mapWithDepth } from './traversal';

/** Adds `amount`, which may be negative, to the free indices greater than `depth`. */
export function liftAbove(amount: number, depth: number, term: Term): Term {
  if (term.loose <= depth || amount === 0) return term;
  if (term.kind === 'Rel') return mkRel(term.index + amount);
  const visit = (subterm: Term, bound: number): Term => {
    if (subterm.loose <= bound) return subterm;
    return subterm.kind === 'Rel' ? mkRel(subterm.index + amount) : mapWithDepth(subterm, bound, visit);
  };
  return mapWithDepth(term, depth, visit);
}

export const lift = (amount: number, term: Term): Term => liftAbove(amount, 0, term);
export const liftAll = (amount: number, terms: readonly Term[]): readonly Term[] =>
  mapShared(terms, (term) => liftAbove(amount, 0, term));

/** Replaces the `end - start` indices above `depth` by `values[start..end)`, the last of which is the innermost. */
export function instantiateRange(term: Term, values: readonly Term[], start: number, end: number, depth = 0): Term {
  const count = end - start;
  if (term.loose <= depth || count === 0) return term;
  const visit = (subterm: Term, bound: number): Term => {
    if (subterm.loose <= bound) return subterm;
    if (subterm.kind !== 'Rel') return mapWithDepth(subterm, bound, visit);
    const index = subterm.index - bound;
    return index <= count ? liftAbove(bound, 0, values[end - index]) : mkRel(subterm.index - count);
  };
  return visit(term, depth);
}

/** Substitutes for the innermost variables above `depth`. `values` is outermost first, like arguments and contexts. */
export const instantiate = (term: Term, values: readonly Term[], depth = 0): Term =>
  instantiateRange(term, values, 0, values.length, depth);

export const subst1 = (value: Term, term: Term): Term =>
  term.loose === 0 ? term : instantiateRange(term, [value], 0, 1);

/** Like `instantiate`, but `values` is innermost first: `values[0]` replaces `Rel (depth + 1)`. */
export const substl = (values: readonly Term[], term: Term, depth = 0): Term =>
  term.loose <= depth ? term : instantiate(term, reversed(values), depth);

/** Applies a function, contracting the redexes that its leading lambdas form. */
export function betaApply(fn: Term, args: readonly Term[]): Term {
  let used = 0;
  for (; used < args.length && fn.kind === 'Lambda'; used++) fn = fn.body;
  return mkApp(instantiateRange(fn, args, 0, used), used === 0 ? args : args.slice(used));
}

/** Replaces the named variables for which `values` has a term; it is lifted under binders. */
export function replaceVars(values: { get(id: Ident): Term | undefined }, term: Term): Term {
  if ((term.flags & HAS_VAR) === 0) return term;
  const visit = (subterm: Term, depth: number): Term => {
    if ((subterm.flags & HAS_VAR) === 0) return subterm;
    if (subterm.kind !== 'Var') return mapWithDepth(subterm, depth, visit);
    const value = values.get(subterm.id);
    if (!value || (value.kind === 'Var' && value.id === subterm.id)) return subterm;
    return liftAbove(depth, 0, value);
  };
  return visit(term, 0);
}

export const replaceVar = (id: Ident, value: Term, term: Term): Term =>
  replaceVars({ get: (other) => (other === id ? value : undefined) }, term);

/** Turns variables, outermost first, into indices: the last becomes `Rel (depth + 1)`. Free indices are not lifted. */
export function abstractVars(ids: readonly Ident[], term: Term, depth = 0): Term {
  const get = (id: Ident) => {
    const position = ids.lastIndexOf(id);
    return position < 0 ? undefined : mkRel(ids.length - position + depth);
  };
  return replaceVars({ get }, term);
}

export const abstractVar = (id: Ident, term: Term): Term => replaceVar(id, mkRel(1), term);

/** The inverse of `abstractVars`. */
export const instantiateWithVars = (term: Term, ids: readonly Ident[]): Term => instantiate(term, ids.map(mkVar));

/** Changes the levels of instances, and the sorts; by default those level by level. */
export function mapLevels(
  term: Term,
  change: (level: Level) => Level,
  changeSort = (sort: Sort): Sort => mapSortLevels(sort, change),
): Term {
  const visit = (subterm: Term): Term => {
    if ((subterm.flags & HAS_LEVEL) === 0) return subterm;
    switch (subterm.kind) {
      case 'Sort': {
        const sort = changeSort(subterm.sort);
        return sort === subterm.sort ? subterm : mkSort(sort);
      }
      case 'Const':
      case 'Ind':
      case 'Construct': {
        const instance = mapShared(subterm.instance, change);
        return instance === subterm.instance ? subterm : mkRef(subterm.ref, instance);
      }
      case 'Array': {
        const { instance, elements, fallback, elementType } = subterm;
        return mkArray(mapShared(instance, change), mapShared(elements, visit), visit(fallback), visit(elementType));
      }
      default:
        return mapTerm(subterm, visit);
    }
  };
  return visit(term);
}

export const instantiateLevel = (level: Level, instance: Instance): Level =>
  level.origin === 'bound' ? instance[level.index] : level;

/** Replaces the universe parameters of a polymorphic declaration. */
export function instantiateLevels(term: Term, instance: Instance): Term {
  if (instance.length === 0 || (term.flags & HAS_LEVEL) === 0) return term;
  return mapLevels(term, (level) => instantiateLevel(level, instance));
}
