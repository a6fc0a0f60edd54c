/** Replaces algebraic universes by levels, since an inferred type that goes into a term may mention only those. */
import type { Env } from '../../kernel/env';
import { levelOfUniverse, type Sort } from '../../kernel/sorts';
import { HAS_EVAR, HAS_LEVEL, mkProd, mkSort, type Term } from '../../kernel/term';
import { mapTerm } from '../../kernel/traversal';
import type { EvarMap } from '../evar-map';
import { view } from '../terms';
import type { Rigidity } from '../universe-state';

export interface RefreshOptions {
  /** Leaves a global level alone. */
  readonly onlyAlgebraic?: boolean;
  /** Of the new level; rigid by default. */
  readonly rigidity?: Rigidity;
  /** Replaces `Set` too, when going up. */
  readonly refreshSet?: boolean;
}

function newSortNear(sigma: EvarMap, sort: Sort, above: boolean, rigidity: Rigidity): Term {
  const fresh = sigma.newSort(rigidity);
  if (above) sigma.constrainSorts(sort, 'leq', fresh);
  else if (!sigma.tryConstrainSorts(fresh, 'leq', sort)) return mkSort(sort);
  return mkSort(fresh);
}

function refreshArity(sigma: EvarMap, type: Term, above: boolean, options: RefreshOptions): Term {
  const term = view(sigma, type);
  if (term.kind === 'Prod') {
    const body = refreshArity(sigma, term.body, above, options);
    return body === term.body ? type : mkProd(term.binder, term.type, body);
  }
  if (term.kind !== 'Sort') return type;
  const sort = sigma.universes.normalizeSort(term.sort);
  if (!sort.universe || (sort.kind === 'Set' && !(options.refreshSet && above))) return type;
  const level = sort.kind === 'Type' ? levelOfUniverse(sort.universe) : null;
  // A level of the declaration itself is kept, rigid or not: `Definition f@{u} (m : Type@{u} -> Prop) a := m a` has no other.
  if (level && sigma.universes.local(level)) {
    if (sigma.universes.isFlexible(level)) sigma.universes = sigma.universes.withRigidity(level, 'flexible');
    return type;
  }
  return level && options.onlyAlgebraic ? type : newSortNear(sigma, sort, above, options.rigidity ?? 'rigid');
}

function isArity(sigma: EvarMap, type: Term): boolean {
  let term = view(sigma, type);
  while (term.kind === 'Prod' || term.kind === 'LetIn' || term.kind === 'Cast') term = view(sigma, term.body);
  return term.kind === 'Sort';
}

/**
 * Gives each unknown argument of a template polymorphic type a level of its own, so that `list ?A` is in the sort of
 * whatever `?A` turns out to be rather than in the one that `list` was declared with.
 */
function refreshInside(env: Env, sigma: EvarMap, root: Term, options: RefreshOptions): Term {
  const visit = (subterm: Term, lowering: boolean): Term => {
    if (!(subterm.flags & (HAS_EVAR | HAS_LEVEL))) return subterm;
    const term = view(sigma, subterm);
    if (term.kind === 'Evar') {
      if (!lowering) return term;
      const { type } = sigma.info(term.id);
      const lowered = refreshArity(sigma, type, false, { ...options, rigidity: 'flexible' });
      if (lowered !== type) sigma.update(term.id, { type: lowered });
      return term;
    }
    if (term.kind === 'Sort') {
      const sort = sigma.universes.normalizeSort(term.sort);
      return sort.universe?.some(({ offset }) => offset > 0) ? newSortNear(sigma, sort, true, 'flexible') : term;
    }
    if (term.kind === 'App') {
      const template = term.head.kind === 'Ind' && env.block(term.head.ref.block).template;
      if (template) {
        template.levels.forEach((level, i) => i < term.args.length && visit(term.args[i], level !== null));
        return term;
      }
      if (subterm === root && term.head.kind === 'Evar') visit(term.head, true);
    }
    return mapTerm(term, (child) => visit(child, lowering));
  };
  return visit(root, false);
}

/** Replaces the sort at the end of an arity by a new level above it (`leq`) or below it (`geq`); `eq` does the least. */
export function refreshUniverses(
  env: Env,
  sigma: EvarMap,
  type: Term,
  direction: 'leq' | 'geq' | 'eq',
  options: RefreshOptions = {},
): Term {
  if (!(type.flags & (HAS_EVAR | HAS_LEVEL)) && !options.refreshSet) return type;
  if (!isArity(sigma, type)) return refreshInside(env, sigma, type, options);
  if (direction === 'eq') return refreshArity(sigma, type, true, { onlyAlgebraic: true, rigidity: 'flexible' });
  return refreshArity(sigma, type, direction === 'leq', options);
}

/** An inferred type, made fit to be the type of a binder or of an existential variable. */
export const refreshAlgebraic = (env: Env, sigma: EvarMap, type: Term): Term =>
  refreshUniverses(env, sigma, type, 'leq', { onlyAlgebraic: true, rigidity: 'flexible' });
