/** Persistent priority queues, as Braun trees. The order among equal priorities decides the names that scripts see. */

export interface Prioritized {
  readonly priority: number;
}

export type Heap<T> = { readonly left: Heap<T>; readonly top: T; readonly right: Heap<T> } | null;

const dominates = <T extends Prioritized>(item: T, heap: Heap<T>) => !heap || item.priority >= heap.top.priority;

export function insert<T extends Prioritized>(heap: Heap<T>, item: T): Heap<T> {
  if (!heap) return { left: null, top: item, right: null };
  const [top, sinking] = dominates(item, heap) ? [item, heap.top] : [heap.top, item];
  return { left: insert(heap.right, sinking), top, right: heap.left };
}

function takeLeaf<T>({ left, top, right }: NonNullable<Heap<T>>): [T, Heap<T>] {
  if (!left) return [top, null];
  const [leaf, rest] = takeLeaf(left);
  return [leaf, { left: right, top, right: rest }];
}

function replaceTop<T extends Prioritized>({ left, right }: NonNullable<Heap<T>>, item: T): Heap<T> {
  if (left && !dominates(item, left) && dominates(left.top, right))
    return { left: replaceTop(left, item), top: left.top, right };
  if (right && !dominates(item, right)) return { left, top: right.top, right: replaceTop(right, item) };
  return { left, top: item, right };
}

export function withoutTop<T extends Prioritized>({ left, right }: NonNullable<Heap<T>>): Heap<T> {
  if (!left || !right) return left;
  if (dominates(left.top, right)) return { left: right, top: left.top, right: withoutTop(left) };
  const [leaf, rest] = takeLeaf(left);
  return { left: replaceTop(right, leaf), top: right.top, right: rest };
}

export const heapItems = <T>(heap: Heap<T>): T[] =>
  heap ? [...heapItems(heap.left), heap.top, ...heapItems(heap.right)] : [];
