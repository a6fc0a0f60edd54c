import { expect, test } from 'vitest';
import { requestsOf } from '../../main/checker/library/dependencies';
import { decodeSource, describePlace } from '../../main/checker/library/source-text';

const text = 'Definition α := 0. (* café 𝔸 *)\r\n';

test.each([
  ['UTF-8', Buffer.from(text), 'utf-8', false],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`), 'utf-8', true],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le'), 'utf-16le', true],
  ['UTF-16 without a mark', Buffer.from(text, 'utf16le'), 'utf-16le', false],
  ['big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16(), 'utf-16be', true],
])('%s is decoded', (_, bytes, encoding, byteOrderMark) => {
  expect(decodeSource(new Uint8Array(bytes))).toEqual({ text: text.replace('\r', ''), encoding, byteOrderMark });
});

test('a Latin-1 comment does not spoil the UTF-8 around it', () => {
  const bytes = Buffer.concat([Buffer.from('α '), Buffer.from('(* é *)', 'latin1')]);
  expect(decodeSource(bytes).text).toBe('α (* é *)');
});

test('places count lines of any ending, and columns in bytes', () => {
  const source = 'a\rb\r\nc\nαβ oops';
  expect(describePlace(source, source.indexOf('oops'), source.length)).toBe('line 4, characters 5-9');
});

test('requests are found outside comments and strings', () => {
  const source =
    '(* Require No. "*)" *) From A Require Import(hints) B.C D(x, t(..)).\nCheck "Require Not.". Require E.';
  expect(requestsOf(source)).toEqual([
    { root: 'A', name: 'B.C' },
    { root: 'A', name: 'D' },
    { root: null, name: 'E' },
  ]);
});
