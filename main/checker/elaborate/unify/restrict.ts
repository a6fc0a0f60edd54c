/** Narrows an existential variable to fewer hypotheses or fewer candidates, by replacing it with a new one. */
import { NamedContext } from '../../kernel/context';
import { mkEvar, type EvarTerm, type Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import { varsOf } from '../terms';
import { asVariable } from './aliases';

/** One flag for each hypothesis: whether it is kept. */
export type Filter = readonly boolean[];

export const applyFilter = <T>(filter: Filter, items: readonly T[]): T[] => items.filter((_, i) => filter[i]);

/** Also keeps what the variable's type mentions and, if asked, the local definitions that are more than renamings. */
export function widenFilter(sigma: EvarMap, id: number, filter: Filter, keepDefinitions: boolean): Filter {
  if (!filter.includes(false)) return filter;
  const { context, type } = sigma.info(id);
  const needed = varsOf(sigma, type);
  return context.decls.map(
    ({ id, value }, i) => filter[i] || needed.has(id) || (keepDefinitions && !!value && !asVariable(sigma, value)),
  );
}

/** The candidates, by default the variable's own, that use only kept hypotheses. */
export function filterCandidates(sigma: EvarMap, id: number, filter: Filter, candidates = sigma.info(id).candidates) {
  const { context } = sigma.info(id);
  const isKept = (name: string) => filter[context.position(name)] !== false;
  return candidates && candidates.filter((candidate) => [...varsOf(sigma, candidate)].every(isKept));
}

/** Gives the variable that takes the place of `id`, or `id` if nothing changes. */
export function restrictEvar(
  sigma: EvarMap,
  id: number,
  filter: Filter | null,
  candidates?: readonly Term[] | null,
): number {
  const info = sigma.info(id);
  const narrows = filter?.includes(false) ? filter : null;
  const kept = narrows
    ? filterCandidates(sigma, id, narrows, candidates ?? undefined)
    : (candidates ?? info.candidates);
  if (!narrows && kept?.length === info.candidates?.length) return id;
  const context = narrows ? NamedContext.of(applyFilter(narrows, info.context.decls)) : info.context;
  const unfiltered = info.unfiltered ?? (narrows && info.context);
  const restricted = sigma.add({ ...info, context, unfiltered, candidates: kept });
  sigma.defineAsAlias(id, sigma.term(restricted));
  sigma.unshelve([id]);
  sigma.removeFutureGoal(id);
  sigma.addFutureGoal(restricted);
  return restricted;
}

/** The same for an instance of the variable. */
export function restrictInstance(
  sigma: EvarMap,
  evar: EvarTerm,
  filter: Filter,
  candidates?: readonly Term[] | null,
): EvarTerm {
  const id = restrictEvar(sigma, evar.id, filter, candidates);
  return id === evar.id ? evar : mkEvar(id, applyFilter(filter, evar.args));
}
