/** Constraints between universe levels, sets of levels with their constraints, and the arithmetic of sorts. */
import { tabulate } from '../base/arrays';
import type { Name } from '../base/names';
import { boundLevel, maxOf, sortOfUniverse, type Instance, type Level, type Sort, type SortFamily } from './sorts';
import { instantiateLevel } from './substitution';

export type Relation = '<' | '<=' | '=';

export interface Constraint {
  readonly left: Level;
  readonly relation: Relation;
  readonly right: Level;
}

export interface UniverseContext {
  readonly levels: readonly Level[];
  readonly constraints: readonly Constraint[];
}

/** The universe parameters of a polymorphic declaration: one name for each `boundLevel`. */
export interface AbstractUniverses {
  readonly names: readonly Name[];
  readonly constraints: readonly Constraint[];
}

export type Variance = 'irrelevant' | 'covariant' | 'invariant';

export const mapConstraints = (constraints: readonly Constraint[], change: (level: Level) => Level): Constraint[] =>
  constraints.map(({ left, relation, right }) => ({ left: change(left), relation, right: change(right) }));

/** What a use of the declaration at this instance requires. */
export const instanceConstraints = (universes: AbstractUniverses, instance: Instance): Constraint[] =>
  mapConstraints(universes.constraints, (level) => instantiateLevel(level, instance));

/** The instance made of the declaration's own parameters. */
export const boundInstance = (universes: AbstractUniverses | null): Instance =>
  tabulate(universes?.names.length ?? 0, boundLevel);

/** Sends each of the levels to the parameter of its position. */
export function levelAbstraction(levels: readonly Level[]): (level: Level) => Level {
  const positions = new Map(levels.map((level, i) => [level, boundLevel(i)]));
  return (level) => positions.get(level) ?? level;
}

/** The least sort above both. */
export function maxSort(a: Sort, b: Sort): Sort {
  if (!a.universe) return b.kind === 'SProp' ? a : b;
  return b.universe ? sortOfUniverse(maxOf([...a.universe, ...b.universe])) : a;
}

/** The sort of a product. */
export function productSort(domain: Sort, codomain: Sort, impredicativeSet: boolean): Sort {
  if (!codomain.universe || !domain.universe || (impredicativeSet && codomain.kind === 'Set')) return codomain;
  return maxSort(domain, codomain);
}

const FAMILIES: readonly SortFamily[] = ['SProp', 'Prop', 'Set', 'Type'];

/** The order of eliminations, which unlike cumulativity puts `SProp` below `Prop`. */
export const familyAtMost = (a: SortFamily, b: SortFamily): boolean => FAMILIES.indexOf(a) <= FAMILIES.indexOf(b);
export const familiesUpTo = (family: SortFamily): SortFamily[] => FAMILIES.slice(0, FAMILIES.indexOf(family) + 1);

/** The variance of primitive arrays, whose values do not depend on their level. */
export const IRRELEVANT_LEVEL: readonly Variance[] = ['irrelevant'];
