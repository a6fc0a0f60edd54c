/** The prover's state, and the cursor through which a command changes it. */
import { cons } from '../base/list';
import type { Key, PMap } from '../base/pmap';
import type { Supply } from '../base/supply';
import type { Table, Tables } from '../base/table';
import type { Env } from '../kernel/env';
import type { SafeEnvironment } from '../kernel/safe-environment';
import { currentPlace, scopeTable, type ObjectKind } from './objects';

/** Immutable: going back to an earlier sentence is keeping its state. */
export interface State {
  readonly safe: SafeEnvironment;
  readonly tables: Tables;
  readonly supply: Supply;
}

export class Session {
  private cachedEnv: Env | null = null;
  private cachedFor: SafeEnvironment | null = null;
  private owner: object | null = null;

  constructor(
    /** Assign the result of each kernel operation here. */
    public safe: SafeEnvironment,
    public tables: Tables,
  ) {}

  /** The global environment, with the current tables. Read it again after any change. */
  get env(): Env {
    if (this.cachedEnv?.tables !== this.tables || this.cachedFor !== this.safe) {
      this.cachedEnv = this.safe.env.withTables(this.tables);
      this.cachedFor = this.safe;
    }
    return this.cachedEnv;
  }

  /** A change made this way alone lasts until the end of the current section or module. */
  set<T>(table: Table<T>, value: T): void {
    this.tables = this.tables.with(table, value);
  }

  update<T>(table: Table<T>, change: (value: T) => T): void {
    this.set(table, change(table.get(this)));
  }

  /** Inside `replaying`, it changes the map in place. */
  setEntry<K extends Key, V>(table: Table<PMap<K, V>>, key: K, value: V): void {
    const old = table.get(this);
    const map = old.setAs(this.owner, key, value);
    if (map !== old) this.set(table, map);
  }

  /** For replaying many library objects. The action must keep none of the intermediate tables, but through `fork`. */
  replaying(action: () => void): void {
    if (this.owner) return action();
    this.owner = {};
    try {
      action();
    } finally {
      this.owner = null;
    }
  }

  /** Puts a library object into effect, and records it in the current section or module. */
  add<T>(kind: ObjectKind<T>, data: T): void {
    const place = currentPlace(this);
    if (kind.declare) kind.declare(this, data, place);
    else {
      kind.load?.(this, data, place);
      kind.open?.(this, data, place);
    }
    this.record(kind, data);
  }

  /** Records an object whose effect has already taken place. */
  record<T>(kind: ObjectKind<T>, data: T): void {
    this.update(scopeTable, (scope) => ({ ...scope, objects: cons({ kind: kind.name, data }, scope.objects) }));
  }

  /** An independent session in the same state, for changes that are to be thrown away. */
  fork(): Session {
    this.owner &&= {};
    return new Session(this.safe, this.tables);
  }
}
