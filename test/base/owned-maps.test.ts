// A run of in-place changes must behave as `set` does, and leave the map that it started from alone.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { PMap } from '../../main/checker/base/pmap';

// Few distinct hashes, so that keys collide at every depth.
const keys = Array.from({ length: 200 }, (_, id) => ({ id, hash: (id % 50) * 0x111 }));
const changes = fc.array(fc.tuple(fc.constantFrom(...keys), fc.nat()), { maxLength: 300, size: 'max' });

test('changes a map in place without touching the shared original', async () => {
  await fc.assert(
    fc.property(changes, changes, (first, second) => {
      const [owner, next] = [{}, {}];
      const original = first.reduce(
        (map, [key, value]) => map.setAs(owner, key, value),
        PMap.empty<(typeof keys)[0], number>(),
      );
      const changed = second.reduce((map, [key, value]) => map.setAs(next, key, value), original);
      for (const [map, model] of [
        [original, new Map(first)],
        [changed, new Map([...first, ...second])],
      ] as const) {
        expect(map.size).toBe(model.size);
        expect(keys.map((key) => map.get(key))).toEqual(keys.map((key) => model.get(key)));
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});
