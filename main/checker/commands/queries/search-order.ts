/** The order of search results: short statements first, and among equals the order that Coq's own search gives. */
import { listToArray } from '../../base/list';
import type { GlobalRef, ModulePath } from '../../base/names';
import type { Env } from '../../kernel/env';
import { isGlobalTerm, type Term } from '../../kernel/term';
import { iterTerm } from '../../kernel/traversal';
import { compareModules, kernelNameOf, nameObject, type NameDeclaration } from '../../state/nametab';
import { scopeTable, type LibraryObject, type Scope } from '../../state/objects';
import { objectsOf } from '../modules/contents';

interface Result {
  readonly ref: GlobalRef;
  readonly type: Term;
}

function weight(type: Term): number {
  const symbols = new Set<GlobalRef>();
  let size = -1;
  const visit = (term: Term): void => {
    size++;
    if (isGlobalTerm(term)) symbols.add(term.ref);
    iterTerm(term, visit);
  };
  visit(type);
  return 3 * symbols.size + size;
}

const moduleOf = (ref: GlobalRef): ModulePath | null => (ref.kind === 'Variable' ? null : kernelNameOf(ref).module);

/** Hypotheses, then finished modules, then what is open; within a finished module as declared, and otherwise newest first. */
function inDeclarationOrder<R extends Result>(env: Env, results: readonly R[]): R[] {
  const open: Scope[] = [];
  for (let scope: Scope | null = scopeTable.get(env); scope; scope = scope.parent) open.unshift(scope);
  const finished = [...new Set(results.flatMap(({ ref }) => moduleOf(ref) ?? []))].filter(
    (module) => !open.some((scope) => scope.module === module),
  );
  finished.sort(compareModules);
  const objects: LibraryObject[] = [
    ...finished.flatMap((module) => objectsOf(env, module)),
    ...open.reverse().flatMap((scope) => listToArray(scope.objects)),
  ];
  const ranks = new Map<unknown, number>();
  objects.forEach(
    ({ kind, data }, rank) => kind === nameObject.name && ranks.set((data as NameDeclaration).target, rank),
  );
  // A block of inductive types is gone through at once, each type before its constructors.
  const rankOf = ({ ref }: R): number[] => {
    if (ref.kind === 'Variable') return [-1 - env.named.position(ref.id), 0, 0];
    if (ref.kind === 'Constant') return [ranks.get(ref) ?? 0, 0, 0];
    const { block, index } = ref.kind === 'Inductive' ? ref : ref.inductive;
    return [ranks.get(block.inductive(0)) ?? 0, index, ref.kind === 'Inductive' ? -1 : ref.index];
  };
  const ranked = results.map((result) => ({ result, rank: rankOf(result) }));
  return ranked
    .sort(({ rank: a }, { rank: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2])
    .map(({ result }) => result);
}

/** A heap whose left half is as large as its right half, or larger by one. Its shape decides among equal weights. */
type Heap<T> = { readonly top: T; readonly left: Heap<T>; readonly right: Heap<T> } | null;
type Weighed = { readonly weight: number };

const heapOf = <T>(top: T, left: Heap<T>, right: Heap<T>): Heap<T> => ({ top, left, right });
const precedes = (item: Weighed, heap: Heap<Weighed>): boolean => !heap || item.weight <= heap.top.weight;

function insert<T extends Weighed>(heap: Heap<T>, item: T): Heap<T> {
  if (!heap) return heapOf(item, null, null);
  const [top, sunk] = precedes(item, heap) ? [item, heap.top] : [heap.top, item];
  return heapOf(top, insert(heap.right, sunk), heap.left);
}

function takeLeaf<T>({ top, left, right }: NonNullable<Heap<T>>): [T, Heap<T>] {
  if (!left) return [top, null];
  const [leaf, rest] = takeLeaf(left);
  return [leaf, heapOf(top, right, rest)];
}

function replaceTop<T extends Weighed>({ left, right }: NonNullable<Heap<T>>, item: T): Heap<T> {
  if (left && !precedes(item, left) && precedes(left.top, right))
    return heapOf(left.top, replaceTop(left, item), right);
  return right && !precedes(item, right) ? heapOf(right.top, left, replaceTop(right, item)) : heapOf(item, left, right);
}

function removeTop<T extends Weighed>({ left, right }: NonNullable<Heap<T>>): Heap<T> {
  if (!left || !right) return left;
  if (precedes(left.top, right)) return heapOf(left.top, right, removeTop(left));
  const [leaf, rest] = takeLeaf(left);
  return heapOf(right.top, replaceTop(right, leaf), rest);
}

export function orderResults<R extends Result>(env: Env, results: readonly R[]): R[] {
  let heap: Heap<R & Weighed> = null;
  for (const result of inDeclarationOrder(env, results))
    heap = insert(heap, { ...result, weight: weight(result.type) });
  const ordered: R[] = [];
  for (; heap; heap = removeTop(heap)) ordered.push(heap.top);
  return ordered;
}
