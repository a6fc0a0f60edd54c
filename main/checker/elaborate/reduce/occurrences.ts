/** Selections of occurrences, as written after `at`, and the counting that applies one. */
import { join, plural, space } from '../../base/doc';
import { userError } from '../../base/errors';

/** Positions count from 1. `N` is another type while positions may still be Ltac variables. */
export type Occurrences<N = number> =
  | { readonly kind: 'all' | 'atLeastOne' | 'none' }
  | { readonly kind: 'only' | 'allBut'; readonly positions: readonly N[] };

export const ALL_OCCURRENCES: Occurrences<never> = { kind: 'all' };
/** All of them, and it is an error if there is none. */
export const AT_LEAST_ONE_OCCURRENCE: Occurrences<never> = { kind: 'atLeastOne' };
export const NO_OCCURRENCES: Occurrences<never> = { kind: 'none' };
export const onlyOccurrences = <N>(positions: readonly N[]): Occurrences<N> => ({ kind: 'only', positions });

export const selectsAll = <N>(occurrences: Occurrences<N>): boolean =>
  occurrences.kind === 'all' || occurrences.kind === 'atLeastOne';

/** One position may stand for several, as an Ltac variable bound to a list does. */
export function mapOccurrences<A, B>(
  occurrences: Occurrences<A>,
  change: (position: A) => readonly B[],
): Occurrences<B> {
  if (!('positions' in occurrences)) return occurrences;
  const positions = occurrences.positions.flatMap(change);
  if (positions.length > 0) return { kind: occurrences.kind, positions };
  return occurrences.kind === 'only' ? NO_OCCURRENCES : ALL_OCCURRENCES;
}

function invalidOccurrences(positions: readonly number[]): never {
  const sorted = positions.slice().sort((a, b) => a - b);
  return userError([`Invalid occurrence ${plural(sorted.length, 'number')}: `, join(sorted.map(String), space), '.']);
}

/** Numbers the occurrences met by a traversal. */
export class OccurrenceCounter {
  /** How many were met so far. */
  count = 0;
  private readonly positions: readonly number[];
  private readonly onlyListed: boolean;
  private readonly last: number;

  constructor(occurrences: Occurrences) {
    this.positions = 'positions' in occurrences ? occurrences.positions : [];
    this.onlyListed = occurrences.kind === 'only' || occurrences.kind === 'none';
    this.last = Math.max(0, ...this.positions);
    const illegal = this.positions.filter((position) => position < 1);
    if (illegal.length > 0) invalidOccurrences(illegal);
  }

  get selectsNext(): boolean {
    return this.positions.includes(this.count + 1) === this.onlyListed;
  }

  /** Counts one more occurrence, and tells whether it is selected. */
  next(): boolean {
    return this.positions.includes(++this.count) === this.onlyListed;
  }

  /** Whether no later occurrence can be selected. */
  get done(): boolean {
    return this.onlyListed && this.count >= this.last;
  }

  /** Whether the selection names a later occurrence. */
  get expectsMore(): boolean {
    return this.count < this.last;
  }

  /** Fails if the selection names occurrences that were not met. */
  checkAllMet(): void {
    if (this.expectsMore) invalidOccurrences(this.positions.filter((position) => position > this.count));
  }
}
