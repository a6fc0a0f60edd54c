/** Finite maps and sets over primitive keys. */
import { PMap } from '../../checker/base/pmap';
import { rebuild } from '../runtime/reduce';
import {
  compareValues,
  defineDataType,
  INT,
  mkData,
  mkInt,
  mkList,
  STRING,
  type DataType,
  type Term,
} from '../runtime/term';
import { computing, dataOf, exactly, mkPair, type Builtins } from './arguments';

type Entries<K, V> = PMap<string | number, readonly [K, V]>;

/** `prefix.map.*` and `prefix.set.*`, for keys that `identify` tells apart. */
export function collectionsOver<K>(
  prefix: string,
  keyType: DataType<K>,
  identify: (key: K) => string | number,
): Builtins {
  const sorted = <V>(entries: Entries<K, V>) =>
    entries.values().sort(([a], [b]) => keyType.compare?.(a, b) ?? compareValues(identify(a), identify(b)));
  const show = <V>(entries: Entries<K, V>) =>
    `{{ ${sorted(entries)
      .map(([key]) => keyType.show(key))
      .join('; ')} }}`;
  const isSubset = (a: Entries<K, null>, b: Entries<K, null>) => a.keys().every((id) => b.has(id));
  const isEqual = (a: Entries<K, null>, b: Entries<K, null>) => a.size === b.size && isSubset(a, b);
  const MAP = defineDataType<Entries<K, Term>>({ name: `${prefix}.map`, show });
  const SET = defineDataType<Entries<K, null>>({ name: `${prefix}.set`, show, equal: isEqual });
  const id = (key: Term) => identify(dataOf(keyType, key));
  const [map, set] = [(term: Term) => dataOf(MAP, term), (term: Term) => dataOf(SET, term)];
  const filtered = (keep: boolean) =>
    computing(2, ([a, b]) =>
      mkData(
        SET,
        PMap.from(
          set(a)
            .entries()
            .filter(([key]) => set(b).has(key) === keep),
        ),
      ),
    );
  const builtins: Builtins = [
    ['map.empty', computing(0, () => mkData(MAP, PMap.empty()))],
    ['map.mem', exactly(2, ([key, from]) => map(from).has(id(key)))],
    ['map.find', computing(2, ([key, from]) => map(from).get(id(key))?.[1] ?? null)],
    [
      'map.add',
      computing(3, ([key, value, to], { depth }) =>
        mkData(
          MAP,
          map(to).set(id(key), [dataOf(keyType, key), value.ground ? value : rebuild(value, depth, () => undefined)]),
        ),
      ),
    ],
    ['map.remove', computing(2, ([key, from]) => mkData(MAP, map(from).delete(id(key))))],
    [
      'map.bindings',
      computing(1, ([from]) => mkList(sorted(map(from)).map(([key, value]) => mkPair(mkData(keyType, key), value)))),
    ],
    ['set.empty', computing(0, () => mkData(SET, PMap.empty()))],
    ['set.mem', exactly(2, ([key, from]) => set(from).has(id(key)))],
    ['set.add', computing(2, ([key, to]) => mkData(SET, set(to).set(id(key), [dataOf(keyType, key), null])))],
    ['set.remove', computing(2, ([key, from]) => mkData(SET, set(from).delete(id(key))))],
    ['set.union', computing(2, ([a, b]) => mkData(SET, PMap.from([...set(a), ...set(b)])))],
    ['set.inter', filtered(true)],
    ['set.diff', filtered(false)],
    ['set.equal', exactly(2, ([a, b]) => isEqual(set(a), set(b)))],
    ['set.subset', exactly(2, ([a, b]) => isSubset(set(a), set(b)))],
    ['set.elements', computing(1, ([from]) => mkList(sorted(set(from)).map(([key]) => mkData(keyType, key))))],
    ['set.cardinal', computing(1, ([from]) => mkInt(set(from).size))],
  ];
  return builtins.map(([name, builtin]) => [`${prefix}.${name}`, builtin]);
}

/** Their declarations, for the type checker. */
export function collectionSignatures(prefix: string, key: string): string {
  return `
    namespace ${prefix} {
      kind map type -> type.
      external pred map.empty o:map A.
      external pred map.mem i:${key}, i:map A.
      external pred map.find i:${key}, i:map A, o:A.
      external pred map.add i:${key}, i:A, i:map A, o:map A.
      external pred map.remove i:${key}, i:map A, o:map A.
      external pred map.bindings i:map A, o:list (pair ${key} A).
      kind set type.
      external pred set.empty o:set.
      external pred set.mem i:${key}, i:set.
      external pred set.add i:${key}, i:set, o:set.
      external pred set.remove i:${key}, i:set, o:set.
      external pred set.union i:set, i:set, o:set.
      external pred set.inter i:set, i:set, o:set.
      external pred set.diff i:set, i:set, o:set.
      external pred set.equal i:set, i:set.
      external pred set.subset i:set, i:set.
      external pred set.elements i:set, o:list ${key}.
      external pred set.cardinal i:set, o:int.
    }`;
}

export const collectionBuiltins: Builtins = [
  ...collectionsOver('std.string', STRING, (key) => key),
  ...collectionsOver('std.int', INT, (key) => key),
];
