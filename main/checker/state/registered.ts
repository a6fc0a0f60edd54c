/** The globals that `Register` has made known to tactics, so that these serve any library. */
import { userError } from '../base/errors';
import type { GlobalRef } from '../base/names';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import { defineObject } from './objects';

const registered = new Table<PMap<string, GlobalRef>>('registered', PMap.empty());

export const registrationObject = defineObject<{ readonly key: string; readonly ref: GlobalRef }>({
  name: 'register',
  load: (session, { key, ref }) => session.update(registered, (refs) => refs.set(key, ref)),
  discharge: (data, end) => (end.isLocal(data.ref) ? null : data),
});

export const findLibRef = (holder: HasTables, key: string): GlobalRef | undefined => registered.get(holder).get(key);

export function libRef(holder: HasTables, key: string): GlobalRef {
  return findLibRef(holder, key) ?? userError(`not found in table: ${key}`);
}

export function isLibRef(holder: HasTables, key: string, ref: GlobalRef): boolean {
  return findLibRef(holder, key)?.canon === ref.canon;
}

export const allLibRefs = (holder: HasTables): [string, GlobalRef][] => registered.get(holder).entries();
