/** The fields of record types, for `{| f := t |}` and `t.(f)`. */
import type { Constant, Inductive, Name } from '../base/names';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import { defineObject } from '../state/objects';
import type { Session } from '../state/session';

export interface RecordField {
  readonly name: Name;
  /** Null when the projection could not be defined. */
  readonly constant: Constant | null;
  /** A field given by `:=`, which is no argument of the constructor. */
  readonly isDefinition: boolean;
}

export interface RecordInfo {
  readonly inductive: Inductive;
  /** Lets apart. */
  readonly paramCount: number;
  readonly fields: readonly RecordField[];
}

const records = new Table<PMap<Inductive | Constant, RecordInfo>>('records', PMap.empty());

const recordObject = defineObject<RecordInfo>({
  name: 'record',
  load(session, record) {
    const keys = [record.inductive, ...record.fields.flatMap(({ constant }) => constant ?? [])];
    session.update(records, (all) => keys.reduce((table, key) => table.set(key.canon, record), all));
  },
  discharge: (record, end) => ({ ...record, paramCount: end.outside.block(record.inductive.block).paramCount }),
});

export const declareRecord = (session: Session, record: RecordInfo): void => session.add(recordObject, record);
export const recordOf = (holder: HasTables, inductive: Inductive) => records.get(holder).get(inductive.canon);
export const recordOfField = (holder: HasTables, field: Constant) => records.get(holder).get(field.canon);
