/** A mutable map whose keys are terms, compared syntactically but for universes. */
import type { Term } from '../kernel/term';
import { hashTerm, sameTermIgnoringUniverses } from '../kernel/traversal';

export class TermTable<V> {
  private readonly buckets = new Map<number, [Term, V][]>();
  /** In the order of insertion. */
  readonly entries: [Term, V][] = [];

  get(key: Term): V | undefined {
    return this.buckets.get(hashTerm(key))?.find(([other]) => sameTermIgnoringUniverses(other, key))?.[1];
  }

  /** The value of the key, which `make` gives if there is none yet. */
  ensure(key: Term, make: () => V): V {
    const known = this.get(key);
    if (known !== undefined) return known;
    const entry: [Term, V] = [key, make()];
    this.buckets.set(hashTerm(key), [...(this.buckets.get(hashTerm(key)) ?? []), entry]);
    this.entries.push(entry);
    return entry[1];
  }
}
