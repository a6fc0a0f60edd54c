import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryPath } from '../../main/checker/base/names';
import { Opaque } from '../../main/checker/base/opaque';
import { globalLevel, sortOfLevel } from '../../main/checker/kernel/sorts';
import { binderOf, mkApp, mkConst, mkLambda, mkLetIn, mkRel, mkSort } from '../../main/checker/kernel/term';
import { sameTerm } from '../../main/checker/kernel/traversal';
import { decode } from '../../main/checker/library/decode';
import { encode } from '../../main/checker/library/encode';
import { ByteReader } from '../../main/checker/library/format';

function roundTrip(data) {
  const { image, cells } = encode(data);
  const images = [];
  for (const reader = new ByteReader(cells); !reader.done;) images.push(reader.block());
  const cell = (_, index) => Opaque.lazy(() => decode(images[index], cell));
  return decode(image, cell);
}

test('plain data comes back as it was', async () => {
  const data = fc.anything({ key: fc.constantFrom('a', 'b', 'kind'), withBigInt: true, withMap: true, withSet: true });
  await fc.assert(
    fc.property(data, (value) => void expect(roundTrip(value)).toEqual(value)),
    { seed: 1 },
  );
});

test('names come back interned, and terms keep their sharing', () => {
  const constant = libraryPath('A.B').dot('M').member('c').constant(libraryPath('C').member('c'));
  const type = mkSort(sortOfLevel(globalLevel('A.B', 3)));
  const shared = mkLambda(binderOf('x', false), type, mkApp(mkConst(constant), [mkRel(1)]));
  const term = mkLetIn(binderOf('y'), shared, type, shared);
  const back = roundTrip({ constant, term });
  expect(back.constant).toBe(constant);
  expect(sameTerm(back.term, term)).toBe(true);
  expect(back.term.value).toBe(back.term.body);
  expect(back.term.value.binder).toEqual({ name: 'x', relevant: false });
});

test('opaque cells may nest', () => {
  expect(
    roundTrip(Opaque.of([Opaque.of('deep')]))
      .force()[0]
      .force(),
  ).toBe('deep');
});

test('a closure is refused rather than lost', () => {
  expect(() => encode({ run: () => 1 })).toThrow(/cannot be saved/);
});
