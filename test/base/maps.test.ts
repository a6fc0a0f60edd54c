import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { IntMap } from '../../main/checker/base/intmap';
import { PMap } from '../../main/checker/base/pmap';

const steps = (key) => fc.array(fc.tuple(key, fc.option(fc.nat())), { maxLength: 200 });

async function agreesWithMap(empty, key, order) {
  await fc.assert(
    fc.property(steps(key), (changes) => {
      const versions = [[empty, new Map()]];
      for (const [k, value] of changes) {
        const [map, model] = versions.at(-1);
        const next = new Map(model);
        if (value === null) next.delete(k);
        else next.set(k, value);
        versions.push([value === null ? map.delete(k) : map.set(k, value), next]);
      }
      for (const [map, model] of versions) {
        expect(map.size).toBe(model.size);
        expect(changes.map(([k]) => map.get(k))).toEqual(changes.map(([k]) => model.get(k)));
      }
      const [map, model] = versions.at(-1);
      if (order) expect(map.keys()).toEqual([...model.keys()].sort(order));
      else expect(new Set(map.keys())).toEqual(new Set(model.keys()));
    }),
    { seed: 1, numRuns: 60 },
  );
}

test('a persistent map keeps every old version', () => agreesWithMap(PMap.empty(), fc.string({ maxLength: 2 }), null));

test('keys with one hash stay apart', async () => {
  const colliding = Array.from({ length: 6 }, (_, id) => ({ hash: 7 + (id % 2), id }));
  await agreesWithMap(PMap.empty(), fc.constantFrom(...colliding), null);
});

test('an integer map is ordered', () =>
  agreesWithMap(IntMap.empty(), fc.oneof(fc.nat(40), fc.nat(2 ** 29)), (a, b) => a - b));
