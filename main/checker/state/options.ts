/** Flags, options and tables: what `Set`, `Unset`, `Add`, `Remove` and `Test` act on. */
import { anomaly } from '../base/errors';
import type { Doc } from '../base/doc';
import { PMap } from '../base/pmap';
import { Table, type HasTables } from '../base/table';
import type { Qualid } from './nametab';
import type { Session } from './session';
import { join, space, hov } from '../base/doc';

export type OptionValue = boolean | number | string | null;

const values = new Table<PMap<string, OptionValue>>('options', PMap.empty());

export interface OptionHooks<T> {
  readonly deprecated?: boolean;
  /** Why the option changes nothing here, if it is accepted only so that Coq's scripts run. */
  readonly inert?: string;
  /** Runs after each change, for options that the kernel must know of. It may refuse by throwing. */
  onSet?(session: Session, value: T): void;
  /** Makes the new value from the old one and the one that the user wrote. */
  combine?(old: T, given: T): T;
}

const options = new Map<string, Option<OptionValue>>();

export class Option<T extends OptionValue> {
  constructor(
    /** As written after `Set`: "Printing All". */
    readonly name: string,
    readonly type: 'flag' | 'number' | 'string',
    readonly initial: T,
    readonly hooks: OptionHooks<T>,
  ) {}

  get(holder: HasTables): T {
    const value = values.get(holder).get(this.name);
    return value === undefined ? this.initial : (value as T);
  }

  /** Whether a command has given it a value, be it the initial one. */
  isSet(holder: HasTables): boolean {
    return values.get(holder).has(this.name);
  }

  /** The tables with this value, for one computation: `env.withTables(flag.with(env, true))`. */
  with(holder: HasTables, value: T) {
    return holder.tables.with(values, values.get(holder).set(this.name, value));
  }

  set(session: Session, value: T): void {
    session.tables = this.with(session, value);
    this.hooks.onSet?.(session, value);
  }
}

function registered<T extends OptionValue>(option: Option<T>): Option<T> {
  if (options.has(option.name)) anomaly(`the option ${option.name} is defined twice`);
  options.set(option.name, option);
  return option;
}

/** The options that the document itself has made, through a plugin. */
export const addedOptions = new Table<PMap<string, Option<OptionValue>>>('added options', PMap.empty());

export const defineFlag = (name: string, initial: boolean, hooks: OptionHooks<boolean> = {}) =>
  registered(new Option<boolean>(name, 'flag', initial, hooks));
/** `Unset` gives `null`. */
export const defineNumberOption = (name: string, initial: number | null, hooks: OptionHooks<number | null> = {}) =>
  registered(new Option<number | null>(name, 'number', initial, hooks));
/** `Unset` gives the initial value. */
export const defineStringOption = (name: string, initial: string | null, hooks: OptionHooks<string | null> = {}) =>
  registered(new Option<string | null>(name, 'string', initial, hooks));

const inertOptions = new Map<string, Option<OptionValue>>();

/** For an option of Coq's that has nothing to act on here. */
export function defineInertOption(
  name: string,
  type: Option<OptionValue>['type'],
  initial: OptionValue,
  reason: string,
): void {
  inertOptions.set(name, new Option(name, type, initial, { inert: reason }));
}

export const findOption = (name: string, holder?: HasTables): Option<OptionValue> | undefined =>
  options.get(name) ?? (holder && addedOptions.get(holder).get(name)) ?? inertOptions.get(name);
export const allOptions = (): Option<OptionValue>[] => [...new Map([...inertOptions, ...options]).values()];

/** A set of items behind `Add Printing Let x`, `Remove ...`, `Test ... for x` and `Print Table ...`. */
export interface OptionTable {
  readonly name: string;
  change(session: Session, item: Qualid | string, present: boolean): void;
  test(session: Session, item: Qualid | string): Doc;
  print(session: Session): Doc;
}

const optionTables = new Map<string, OptionTable>();
export const defineOptionTable = (table: OptionTable): void => void optionTables.set(table.name, table);
export const findOptionTable = (name: string): OptionTable | undefined => optionTables.get(name);
export const allOptionTables = (): OptionTable[] => [...optionTables.values()];

/** How `Print Table` lists the members. */
export const tableDoc = (title: string, members: readonly string[]): Doc =>
  hov(0, title, space, members.length === 0 ? 'None' : [join(members, space), '.']);
