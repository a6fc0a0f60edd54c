/** What is declared about variable names: `Implicit Types` and `Generalizable Variables`. */
import type { Ident } from '../base/names';
import { PMap, PSet } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import { defineObject } from '../state/objects';
import type { Glob } from './glob';

/** Declarations about `n` also hold for `n1`, `n'` and `n_2`. */
export const nameRoot = (id: Ident): Ident => id[0] + id.slice(1).replace(/[\d_']+$/, '');

export const implicitTypes = new Table<PMap<Ident, Glob>>('implicit types', PMap.empty());
export const implicitTypeOf = (holder: HasTables, id: Ident): Glob | undefined =>
  implicitTypes.get(holder).get(nameRoot(id));

const generalizable = new Table<PSet<Ident> | 'all'>('generalizable variables', PSet.empty());

export function isGeneralizable(holder: HasTables, id: Ident): boolean {
  const declared = generalizable.get(holder);
  return declared === 'all' || declared.has(nameRoot(id));
}

export const generalizableObject = defineObject<{
  readonly ids: readonly Ident[] | 'all' | 'none';
  readonly local: boolean;
}>({
  name: 'generalizable',
  load: (session, { ids }) =>
    session.update(generalizable, (old) =>
      ids === 'none' ? PSet.empty<Ident>() : ids === 'all' || old === 'all' ? 'all' : old.union(ids),
    ),
  isLocal: (data) => data.local,
});
