/** What Ltac code refers to: built-in tactics and kinds of value by their names, and the user's definitions. */
import { anomaly, userError } from '../../base/errors';
import type { Loc } from '../../base/loc';
import type { Ident, KernelName } from '../../base/names';
import { PMap } from '../../base/pmap';
import { Table, type HasTables } from '../../base/table';
import type { Tactic } from '../../proof/tactic';
import type { Deprecation } from '../../state/command';
import { NameSpace, qualidText } from '../../state/nametab';
import { Entry } from '../../syntax/grammar/entry';
import type { Argument, Row } from './argument';
import type { Code } from './code';
import type { Frame, Value } from './values';

export const tacticEntry = new Entry<Code>('ltac_expr', {
  levels: [
    [5, 'right'],
    [4, 'left'],
    [3, 'right'],
    [2, 'right'],
    [1, 'right'],
    [0, 'left'],
  ],
});
/** It backtracks, so that unrelated files and notations can define tactics that start alike. */
export const simpleTacticEntry = new Entry<Code>('simple_tactic', { backtracks: true });
export const tacticValueEntry = new Entry<Code>('tactic_value');

class Registry<T> {
  private readonly members = new Map<string, T>();

  constructor(private readonly what: string) {}

  add(name: string, member: T): void {
    if (this.members.has(name)) anomaly(`two ${this.what}s are named ${name}`);
    this.members.set(name, member);
  }

  find(name: string): T | undefined {
    return this.members.get(name);
  }

  get(name: string): T {
    return this.members.get(name) ?? anomaly(`unknown ${this.what} ${name}`);
  }
}

export interface Primitive {
  readonly row: Row;
  readonly level: number;
  /** Whether merely evaluating it runs it, as with `match`. */
  readonly eager?: boolean;
  run(args: readonly unknown[], frame: Frame): Tactic<unknown>;
}

export interface ValueKind {
  readonly argument: Argument<Value>;
  /** Whether it is evaluated in each goal, and not once for all. */
  readonly needsGoal: boolean;
  /** Whether it is written `name:(...)` outside a notation. */
  readonly quoted: boolean;
}

export const primitives = new Registry<Primitive>('primitive tactic');
export const builtins = new Registry<(frame: Frame) => Tactic<unknown>>('named tactic');
export const valueKinds = new Registry<ValueKind>('kind of Ltac value');

export interface Definition {
  readonly body: Code;
  readonly deprecation: Deprecation | null;
  /** The modules that redefined it, latest last. */
  readonly redefinitions: readonly string[];
}

/** A token, or an argument of the kind that `type` names. */
export type NotationItem = string | { readonly type: string; readonly separator: string | null; readonly id: Ident };

export interface TacticNotation {
  readonly level: number;
  readonly items: readonly NotationItem[];
  readonly parameters: readonly Ident[];
  readonly body: Code;
  readonly deprecation: Deprecation | null;
}

export const tacticNames = new NameSpace<KernelName>('tactic');
export const definitions = new Table<PMap<KernelName, Definition>>('Ltac definitions', PMap.empty());
export const notations = new Table<PMap<KernelName, TacticNotation>>('tactic notations', PMap.empty());

export function definitionOf(holder: HasTables, name: KernelName, loc?: Loc): Definition {
  return definitions.get(holder).get(name) ?? userError(`The tactic ${name.text} is not available here.`, loc);
}

export function notationOf(holder: HasTables, name: KernelName, loc?: Loc): TacticNotation {
  return notations.get(holder).get(name) ?? userError(`Unknown tactic alias: ${name.text}.`, loc);
}

export function tacticName(holder: HasTables, name: KernelName): string {
  const shortest = tacticNames.shortestName(holder, name);
  return shortest ? qualidText(shortest) : name.text;
}
