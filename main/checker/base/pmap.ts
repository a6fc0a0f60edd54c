/** Persistent hash maps and sets (hash array mapped tries). */
import { hashString } from './hash';

/** Keys are compared with `===`, so an object key must be interned, as names and levels are. */
export type Key = string | number | { readonly hash: number };

const hashOf = (key: Key): number =>
  typeof key === 'string' ? hashString(key) : typeof key === 'number' ? key & 0x3fffffff : key.hash;

const BITS = 4;
const SLOT = (1 << BITS) - 1;
const HASH_BITS = 32;

/**
 * `cells` holds two entries for each bit of `bitmap`: a key and its value, or `null` and a sub-trie.
 * Once the hash is used up, a node is a plain list of pairs and its bitmap is unused.
 */
class Trie {
  constructor(
    public bitmap: number,
    readonly cells: unknown[],
    /** The run of changes that made this node, and may go on changing it. */
    readonly owner: object | null = null,
  ) {}
}
const EMPTY = new Trie(0, []);

function cellOf(bitmap: number, bit: number): number {
  let x = bitmap & (bit - 1);
  x -= (x >> 1) & 0x5555;
  x = (x & 0x3333) + ((x >> 2) & 0x3333);
  x = (x + (x >> 4)) & 0x0f0f;
  return ((x + (x >> 8)) & 0x1f) << 1;
}

function collisionCell(node: Trie, key: Key): number {
  for (let i = 0; i < node.cells.length; i += 2) if (node.cells[i] === key) return i;
  return -1;
}

const ABSENT = Symbol('absent');

function lookup(root: Trie, key: Key): unknown {
  const hash = hashOf(key);
  let node = root;
  for (let shift = 0; shift < HASH_BITS; shift += BITS) {
    const bit = 1 << ((hash >>> shift) & SLOT);
    if ((node.bitmap & bit) === 0) return ABSENT;
    const at = cellOf(node.bitmap, bit);
    const found = node.cells[at];
    if (found !== null) return found === key ? node.cells[at + 1] : ABSENT;
    node = node.cells[at + 1] as Trie;
  }
  const at = collisionCell(node, key);
  return at < 0 ? ABSENT : node.cells[at + 1];
}

function replaced(node: Trie, at: number, key: Key | null, value: unknown): Trie {
  const cells = node.cells.slice();
  cells[at] = key;
  cells[at + 1] = value;
  return new Trie(node.bitmap, cells);
}

/** Whether the last `insert` added a key rather than replacing its value. */
let grew = false;

function insert(node: Trie, shift: number, hash: number, key: Key, value: unknown): Trie {
  const { bitmap, cells } = node;
  if (shift >= HASH_BITS) {
    const at = collisionCell(node, key);
    grew = at < 0;
    return grew ? new Trie(0, [...cells, key, value]) : replaced(node, at, key, value);
  }
  const bit = 1 << ((hash >>> shift) & SLOT);
  const at = cellOf(bitmap, bit);
  if ((bitmap & bit) === 0) {
    grew = true;
    const wider = new Array<unknown>(cells.length + 2);
    for (let i = 0; i < at; i++) wider[i] = cells[i];
    wider[at] = key;
    wider[at + 1] = value;
    for (let i = at; i < cells.length; i++) wider[i + 2] = cells[i];
    return new Trie(bitmap | bit, wider);
  }
  const other = cells[at] as Key | null;
  if (other === key) {
    grew = false;
    return replaced(node, at, key, value);
  }
  const child =
    other === null ? (cells[at + 1] as Trie) : insert(EMPTY, shift + BITS, hashOf(other), other, cells[at + 1]);
  return replaced(node, at, null, insert(child, shift + BITS, hash, key, value));
}

/** Like `insert`, but it copies only the nodes that `owner` did not make. */
function insertOwned(owner: object, shared: Trie, shift: number, hash: number, key: Key, value: unknown): Trie {
  if (shift >= HASH_BITS) return insert(shared, shift, hash, key, value);
  const node = shared.owner === owner ? shared : new Trie(shared.bitmap, shared.cells.slice(), owner);
  const { cells } = node;
  const bit = 1 << ((hash >>> shift) & SLOT);
  const at = cellOf(node.bitmap, bit);
  grew = (node.bitmap & bit) === 0;
  if (grew) {
    node.bitmap |= bit;
    cells.push(key, value);
    for (let i = cells.length - 1; i > at + 1; i--) cells[i] = cells[i - 2];
  } else if (cells[at] !== key) {
    const other = cells[at] as Key | null;
    const below = shift + BITS;
    const child =
      other === null ? (cells[at + 1] as Trie) : insertOwned(owner, EMPTY, below, hashOf(other), other, cells[at + 1]);
    cells[at] = null;
    cells[at + 1] = insertOwned(owner, child, below, hash, key, value);
    return node;
  }
  cells[at] = key;
  cells[at + 1] = value;
  return node;
}

/** The key must be present. */
function remove(node: Trie, shift: number, hash: number, key: Key): Trie {
  const without = (at: number) => [...node.cells.slice(0, at), ...node.cells.slice(at + 2)];
  if (shift >= HASH_BITS) return new Trie(0, without(collisionCell(node, key)));
  const bit = 1 << ((hash >>> shift) & SLOT);
  const at = cellOf(node.bitmap, bit);
  if (node.cells[at] === null) {
    const child = remove(node.cells[at + 1] as Trie, shift + BITS, hash, key);
    if (child.cells.length > 0) return replaced(node, at, null, child);
  }
  return new Trie(node.bitmap ^ bit, without(at));
}

function visit<K, V>(node: Trie, action: (value: V, key: K) => void): void {
  const { cells } = node;
  for (let i = 0; i < cells.length; i += 2) {
    if (cells[i] === null) visit(cells[i + 1] as Trie, action);
    else action(cells[i + 1] as V, cells[i] as K);
  }
}

/** An immutable map. Iteration follows the hashes, not insertion. */
export class PMap<K extends Key, V> implements Iterable<[K, V]> {
  private static readonly none = new PMap<never, never>(EMPTY, 0);

  private constructor(
    private readonly root: Trie,
    private count: number,
  ) {}

  get size(): number {
    return this.count;
  }

  static empty<K extends Key, V>(): PMap<K, V> {
    return PMap.none;
  }

  static from<K extends Key, V>(entries: Iterable<readonly [K, V]>): PMap<K, V> {
    let map = PMap.empty<K, V>();
    for (const [key, value] of entries) map = map.set(key, value);
    return map;
  }

  get(key: K): V | undefined {
    const value = lookup(this.root, key);
    return value === ABSENT ? undefined : (value as V);
  }

  has(key: K): boolean {
    return lookup(this.root, key) !== ABSENT;
  }

  set(key: K, value: V): PMap<K, V> {
    const root = insert(this.root, 0, hashOf(key), key, value);
    return new PMap(root, grew ? this.size + 1 : this.size);
  }

  /**
   * `set` for a run of changes of which only the last result is kept: it spoils the earlier results of the same `owner`,
   * and returns the map itself if that is one of them.
   */
  setAs(owner: object | null, key: K, value: V): PMap<K, V> {
    if (!owner) return this.set(key, value);
    const root = insertOwned(owner, this.root, 0, hashOf(key), key, value);
    const map = root === this.root ? this : new PMap<K, V>(root, this.count);
    if (grew) map.count++;
    return map;
  }

  update(key: K, change: (old: V | undefined) => V): PMap<K, V> {
    return this.set(key, change(this.get(key)));
  }

  delete(key: K): PMap<K, V> {
    return this.has(key) ? new PMap(remove(this.root, 0, hashOf(key), key), this.size - 1) : this;
  }

  forEach(action: (value: V, key: K) => void): void {
    visit(this.root, action);
  }

  private collect<T>(pick: (value: V, key: K) => T): T[] {
    const all: T[] = [];
    this.forEach((value, key) => all.push(pick(value, key)));
    return all;
  }

  keys(): K[] {
    return this.collect((_, key) => key);
  }

  values(): V[] {
    return this.collect((value) => value);
  }

  entries(): [K, V][] {
    return this.collect((value, key): [K, V] => [key, value]);
  }

  [Symbol.iterator](): Iterator<[K, V]> {
    return this.entries()[Symbol.iterator]();
  }
}

/** An immutable set. */
export class PSet<K extends Key> implements Iterable<K> {
  private static readonly none = new PSet<never>(PMap.empty());

  private constructor(private readonly map: PMap<K, true>) {}

  static empty<K extends Key>(): PSet<K> {
    return PSet.none;
  }

  static from<K extends Key>(keys: Iterable<K>): PSet<K> {
    return PSet.empty<K>().union(keys);
  }

  get size(): number {
    return this.map.size;
  }

  has(key: K): boolean {
    return this.map.has(key);
  }

  add(key: K): PSet<K> {
    return this.has(key) ? this : new PSet(this.map.set(key, true));
  }

  delete(key: K): PSet<K> {
    return this.has(key) ? new PSet(this.map.delete(key)) : this;
  }

  union(keys: Iterable<K>): PSet<K> {
    let map = this.map;
    for (const key of keys) if (!map.has(key)) map = map.set(key, true);
    return map === this.map ? this : new PSet(map);
  }

  values(): K[] {
    return this.map.keys();
  }

  [Symbol.iterator](): Iterator<K> {
    return this.values()[Symbol.iterator]();
  }
}
