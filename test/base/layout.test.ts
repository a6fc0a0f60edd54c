import { expect, test } from 'vitest';
import { hov, hv, join, space, tagged, vbox } from '../../main/checker/base/doc';
import { layout, layoutSpans } from '../../main/checker/base/layout';

const items = join(['one', 'two', 'three'], space);

test('a packing box breaks only where the next item would not fit', () => {
  expect(layout(hov(2, items), 9)).toBe('one two\n  three');
});

test('a consistent box breaks everywhere or nowhere', () => {
  expect(layout(hv(1, items), 9)).toBe('one\n two\n three');
  expect(layout(hv(1, items), 20)).toBe('one two three');
});

test('a box is indented from where it opens', () => {
  expect(layout(['> ', vbox(0, items)])).toBe('> one\n  two\n  three');
});

test('tags survive layout', () => {
  expect(layoutSpans([tagged('keyword', 'fun'), ' x'])).toEqual([{ text: 'fun', tag: 'keyword' }, { text: ' x' }]);
});
