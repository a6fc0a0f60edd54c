import { expect, test } from 'vitest';
import { markChanges } from '../../main/stm/difference';

test('an operator that has changed is marked whole', () => {
  const pieces = markChanges([{ text: 'a = b' }], [{ text: 'a <= b' }]);
  expect(pieces.filter(({ changed }) => changed).map(({ text }) => text)).toEqual(['<=']);
});
