/** Finite maps and sets over primitive keys. */
import { PMap } from '../../checker/base/pmap';
import { rebuild } from '../runtime/reduce';
import {
  compareValues,
  defineDataType,
  mkData,
  mkInt,
  mkList,
  mkString,
  type DataType,
  type Term,
} from '../runtime/term';
import { showTerm } from '../runtime/print';
import { computing, dataOf, intOf, stringOf, exactly, mkPair, type Builtins } from './arguments';

type Entries<K, V> = PMap<string | number, readonly [K, V]>;

/** How the keys of a collection are read, written and told apart. */
export interface Keys<K> {
  read(term: Term): K;
  embed(key: K): Term;
  identify(key: K): string | number;
}

const sortedBy = <K, V>({ identify }: Keys<K>, entries: Entries<K, V>) =>
  entries.values().sort(([a], [b]) => compareValues(identify(a), identify(b)));
const showBy = <K, V>(keys: Keys<K>, entries: Entries<K, V>) =>
  `{{ ${sortedBy(keys, entries)
    .map(([key]) => showTerm(keys.embed(key)))
    .join('; ')} }}`;
const isSubset = <K>(a: Entries<K, null>, b: Entries<K, null>) => a.keys().every((id) => b.has(id));
const isEqual = <K>(a: Entries<K, null>, b: Entries<K, null>) => a.size === b.size && isSubset(a, b);

const setTypes = new Map<string, unknown>();

function setType<K>(prefix: string, keys: Keys<K>): DataType<Entries<K, null>> {
  if (!setTypes.has(prefix))
    setTypes.set(
      prefix,
      defineDataType<Entries<K, null>>({
        name: `${prefix}.set`,
        show: (entries) => showBy(keys, entries),
        equal: isEqual,
      }),
    );
  return setTypes.get(prefix) as DataType<Entries<K, null>>;
}

/** Makes values of the type `prefix.set`. */
export function setOver<K>(prefix: string, keys: Keys<K>): (members: Iterable<K>) => Term {
  return (members) =>
    mkData(setType(prefix, keys), PMap.from([...members].map((key) => [keys.identify(key), [key, null]] as const)));
}

/** `prefix.map.*` and `prefix.set.*`. */
export function collectionsOver<K>(prefix: string, keys: Keys<K>): Builtins {
  const sorted = <V>(entries: Entries<K, V>) => sortedBy(keys, entries);
  const MAP = defineDataType<Entries<K, Term>>({ name: `${prefix}.map`, show: (entries) => showBy(keys, entries) });
  const SET = setType(prefix, keys);
  const id = (key: Term) => keys.identify(keys.read(key));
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
          map(to).set(id(key), [keys.read(key), value.ground ? value : rebuild(value, depth, () => undefined)]),
        ),
      ),
    ],
    ['map.remove', computing(2, ([key, from]) => mkData(MAP, map(from).delete(id(key))))],
    [
      'map.bindings',
      computing(1, ([from]) => mkList(sorted(map(from)).map(([key, value]) => mkPair(keys.embed(key), value)))),
    ],
    ['set.empty', computing(0, () => mkData(SET, PMap.empty()))],
    ['set.mem', exactly(2, ([key, from]) => set(from).has(id(key)))],
    ['set.add', computing(2, ([key, to]) => mkData(SET, set(to).set(id(key), [keys.read(key), null])))],
    ['set.remove', computing(2, ([key, from]) => mkData(SET, set(from).delete(id(key))))],
    ['set.union', computing(2, ([a, b]) => mkData(SET, PMap.from([...set(a), ...set(b)])))],
    ['set.inter', filtered(true)],
    ['set.diff', filtered(false)],
    ['set.equal', exactly(2, ([a, b]) => isEqual(set(a), set(b)))],
    ['set.subset', exactly(2, ([a, b]) => isSubset(set(a), set(b)))],
    ['set.elements', computing(1, ([from]) => mkList(sorted(set(from)).map(([key]) => keys.embed(key))))],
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
  ...collectionsOver('std.string', { read: stringOf, embed: mkString, identify: (key) => key }),
  ...collectionsOver('std.int', { read: intOf, embed: mkInt, identify: (key) => key }),
];
