/** A persistent map from natural numbers (below 2^30), ordered by key: a radix trie that grows at the root. */

const BITS = 4;
const SLOT = (1 << BITS) - 1;
type Cells = readonly unknown[];
const BLANK: Cells = new Array<unknown>(SLOT + 1).fill(undefined);

/** Storing `undefined` removes the key, and the nodes that this leaves empty. */
function store(node: Cells | undefined, shift: number, key: number, value: unknown): Cells | undefined {
  const cells = (node ?? BLANK).slice();
  const at = (key >>> shift) & SLOT;
  cells[at] = shift === 0 ? value : store(cells[at] as Cells | undefined, shift - BITS, key, value);
  return cells[at] === undefined && cells.every((cell) => cell === undefined) ? undefined : cells;
}

function visit<V>(node: Cells, shift: number, prefix: number, action: (value: V, key: number) => void): void {
  for (let i = 0; i <= SLOT; i++) {
    const cell = node[i];
    if (cell === undefined) continue;
    if (shift === 0) action(cell as V, prefix | i);
    else visit(cell as Cells, shift - BITS, prefix | (i << shift), action);
  }
}

/** Values may not be `undefined`. */
export class IntMap<V> implements Iterable<[number, V]> {
  private static readonly none = new IntMap<never>(undefined, 0, 0);

  private constructor(
    private readonly root: Cells | undefined,
    private readonly shift: number,
    readonly size: number,
  ) {}

  static empty<V>(): IntMap<V> {
    return IntMap.none;
  }

  get(key: number): V | undefined {
    if (key >>> this.shift > SLOT) return undefined;
    let node: unknown = this.root;
    for (let shift = this.shift; shift >= 0 && node !== undefined; shift -= BITS)
      node = (node as Cells)[(key >>> shift) & SLOT];
    return node as V | undefined;
  }

  has(key: number): boolean {
    return this.get(key) !== undefined;
  }

  set(key: number, value: V): IntMap<V> {
    let { root, shift } = this;
    for (; key >>> shift > SLOT; shift += BITS) root = root && store(undefined, 0, 0, root);
    return new IntMap(store(root, shift, key, value), shift, this.has(key) ? this.size : this.size + 1);
  }

  delete(key: number): IntMap<V> {
    return this.has(key) ? new IntMap(store(this.root, this.shift, key, undefined), this.shift, this.size - 1) : this;
  }

  /** In increasing order of keys. */
  forEach(action: (value: V, key: number) => void): void {
    if (this.root) visit(this.root, this.shift, 0, action);
  }

  keys(): number[] {
    return this.entries().map(([key]) => key);
  }

  values(): V[] {
    return this.entries().map(([, value]) => value);
  }

  entries(): [number, V][] {
    const all: [number, V][] = [];
    this.forEach((value, key) => all.push([key, value]));
    return all;
  }

  [Symbol.iterator](): Iterator<[number, V]> {
    return this.entries()[Symbol.iterator]();
  }
}
