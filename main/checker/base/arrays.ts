/** Array helpers that the standard library of ES2022 lacks. */

/** Like `map`, but returns the array itself when no element changed. */
export function mapShared<T>(items: readonly T[], change: (item: T, index: number) => T): readonly T[] {
  for (let i = 0; i < items.length; i++) {
    const item = change(items[i], i);
    if (item === items[i]) continue;
    const copy = items.slice();
    copy[i] = item;
    for (i++; i < items.length; i++) copy[i] = change(items[i], i);
    return copy;
  }
  return items;
}

export function tabulate<T>(length: number, make: (index: number) => T): T[] {
  const items: T[] = [];
  for (let i = 0; i < length; i++) items.push(make(i));
  return items;
}

export function reversed<T>(items: readonly T[]): T[] {
  return items.slice().reverse();
}

/** Whether the arrays have one length and are related pointwise. */
export function allPairs<A, B>(as: readonly A[], bs: readonly B[], related: (a: A, b: B) => boolean): boolean {
  if (as.length !== bs.length) return false;
  for (let i = 0; i < as.length; i++) if (!related(as[i], bs[i])) return false;
  return true;
}

export function findLastIndex<T>(items: readonly T[], test: (item: T, index: number) => boolean): number {
  let i = items.length - 1;
  while (i >= 0 && !test(items[i], i)) i--;
  return i;
}
