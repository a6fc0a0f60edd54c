/** Universe levels, algebraic universes and sorts. */
import { mapShared } from '../base/arrays';
import { hashString, mixHash } from '../base/hash';
import { Interned } from '../base/names';
import { freshIndex, supplyLibrary } from '../base/supply';

/** A universe variable, or `Set`. Levels are interned. */
class Level extends Interned {
  readonly kind = 'Level';
  constructor(
    /** `bound` is the `index`th universe parameter (from 0) of a polymorphic declaration. */
    readonly origin: 'set' | 'global' | 'bound',
    readonly library: string,
    readonly index: number,
  ) {
    super(mixHash(hashString(library), index));
  }
}
export type { Level };

export const SET_LEVEL = new Level('set', '', -1);

const globalLevels = new Map<string, Map<number, Level>>();
const boundLevels: Level[] = [];

export function globalLevel(library: string, index: number): Level {
  let levels = globalLevels.get(library);
  if (!levels) globalLevels.set(library, (levels = new Map()));
  let level = levels.get(index);
  if (!level) levels.set(index, (level = new Level('global', library, index)));
  return level;
}

export const boundLevel = (index: number): Level => (boundLevels[index] ??= new Level('bound', '', index));
export const freshLevel = (): Level => globalLevel(supplyLibrary(), freshIndex());

/** A total order, with `Set` first. */
export function compareLevels(a: Level, b: Level): number {
  if (a.library !== b.library) return a.library < b.library ? -1 : 1;
  return a.index - b.index;
}

export type Instance = readonly Level[];
export const NO_INSTANCE: Instance = [];

export interface ShiftedLevel {
  readonly level: Level;
  readonly offset: number;
}

/** The maximum of its members. Never empty, sorted by level, each level once. */
export type Universe = readonly ShiftedLevel[];

export const universeOf = (level: Level): Universe => [{ level, offset: 0 }];

export function maxOf(members: readonly ShiftedLevel[]): Universe {
  if (members.length === 1) return members;
  const sorted = members.slice().sort((a, b) => compareLevels(a.level, b.level) || b.offset - a.offset);
  return sorted.filter((member, i) => i === 0 || member.level !== sorted[i - 1].level);
}

/** Compare sorts by `kind` or with `sameSort`, never by identity. `Set` has its universe; `SProp` and `Prop` have none. */
export type Sort =
  | { readonly kind: 'SProp' | 'Prop'; readonly universe: null }
  | { readonly kind: 'Set' | 'Type'; readonly universe: Universe };
export type SortFamily = Sort['kind'];

export const SPROP: Sort = { kind: 'SProp', universe: null };
export const PROP: Sort = { kind: 'Prop', universe: null };
export const SET: Sort = { kind: 'Set', universe: universeOf(SET_LEVEL) };
/** The type of `SProp`, `Prop` and `Set`. */
export const TYPE1: Sort = { kind: 'Type', universe: [{ level: SET_LEVEL, offset: 1 }] };

/** The level that a universe is, if it is just one. */
export const levelOfUniverse = (u: Universe): Level | null => (u.length === 1 && u[0].offset === 0 ? u[0].level : null);

export const sortOfUniverse = (universe: Universe): Sort =>
  levelOfUniverse(universe) === SET_LEVEL ? SET : { kind: 'Type', universe };
export const sortOfLevel = (level: Level): Sort => sortOfUniverse(universeOf(level));

/** The type of a sort. */
export function successorSort(sort: Sort): Sort {
  if (!sort.universe) return TYPE1;
  return sortOfUniverse(sort.universe.map(({ level, offset }) => ({ level, offset: offset + 1 })));
}

export function sameSort(a: Sort, b: Sort): boolean {
  const [u, v] = [a.universe, b.universe];
  if (!u || !v) return a.kind === b.kind;
  return u.length === v.length && u.every((x, i) => x.level === v[i].level && x.offset === v[i].offset);
}

export function mapSortLevels(sort: Sort, change: (level: Level) => Level): Sort {
  if (sort.kind !== 'Type') return sort;
  const members = mapShared(sort.universe, (member) => {
    const level = change(member.level);
    return level === member.level ? member : { level, offset: member.offset };
  });
  return members === sort.universe ? sort : sortOfUniverse(maxOf(members));
}
