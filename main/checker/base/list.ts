/** Immutable linked lists, for stacks that many states share. */

export type List<T> = { readonly head: T; readonly tail: List<T> } | null;

export const cons = <T>(head: T, tail: List<T>): List<T> => ({ head, tail });

/** The elements from the head on. */
export function listToArray<T>(list: List<T>): T[] {
  const items: T[] = [];
  for (let rest = list; rest; rest = rest.tail) items.push(rest.head);
  return items;
}
