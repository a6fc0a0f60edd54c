/** The prover's state outside the kernel: an immutable record with one slot for each `Table` that the code declares. */

export interface HasTables {
  readonly tables: Tables;
}

export class Tables {
  static readonly empty = new Tables([]);

  private constructor(readonly slots: readonly unknown[]) {}

  /** So that `table.get` takes the record itself as well as an environment or a session. */
  get tables(): Tables {
    return this;
  }

  with<T>(table: Table<T>, value: T): Tables {
    const slots = this.slots.slice();
    while (slots.length < table.slot) slots.push(undefined);
    slots[table.slot] = value;
    return new Tables(slots);
  }

  /** These tables as they were in `earlier`, but for the persistent ones. */
  rolledBackTo(earlier: Tables): Tables {
    return persistentTables.reduce((tables, table) => tables.with(table, table.get(this)), earlier);
  }
}

let slotCount = 0;
const persistentTables: Table<unknown>[] = [];

/**
 * A slot of the state. Its values must be immutable, and never `undefined`.
 * The end of a section or module puts every table back as it was at the start, unless it is `persistent`, and then
 * replays the library objects that outlive it.
 */
export class Table<T> {
  readonly slot = slotCount++;

  constructor(
    readonly name: string,
    readonly initial: T,
    options: { readonly persistent?: boolean } = {},
  ) {
    if (options.persistent) persistentTables.push(this);
  }

  get(holder: HasTables): T {
    const { slots } = holder.tables;
    const value = this.slot < slots.length ? slots[this.slot] : undefined;
    return value === undefined ? this.initial : (value as T);
  }
}
