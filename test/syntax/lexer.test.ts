import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

describe('tokens', () => {
  test('a comment may nest, and hold a string with its closing mark', () => {
    expect(accepts('Check (* one (* two *) "*)" *) tt.')).toBe('tt\n     : unit');
  });

  test('identifiers may be Greek, subscripted or outside the basic plane', () => {
    expect(accepts("Definition α₁' := tt. Definition 𝔸 := α₁'. Check 𝔸.")).toBe('𝔸\n     : unit');
  });

  test('a symbol of a notation may contain dots', () => {
    expect(accepts('Infix ".*." := mult (at level 40). Compute 2 .*. 3.')).toContain('= 6');
  });

  test('a keyword exists only from its notation on, and only in its section', () => {
    accepts(
      `Section S. Notation "x 'plus' y" := (x + y) (at level 50). Check 1 plus 2. End S. Check fun plus : nat => plus.`,
    );
    expect(rejects(`Notation "x 'plus' y" := (x + y) (at level 50). Check fun plus : nat => 0.`)).toContain(
      'Syntax error',
    );
  });

  test('a sentence ends only at a dot before a blank', () => {
    expect(rejects('Check tt.(* *) Check tt.')).toContain('Syntax');
  });
});

describe('lexical errors', () => {
  test.each([
    ['Check\u202ftt.', 'non-breaking space', '\u202f'],
    ['Check 0.\u00a0Check tt.', 'non-breaking space', '.'],
    ['Check fun\u00a0x => x.', 'non-breaking space', '=>'],
    ['Check “a”.', 'curly double quote', '“'],
    ['Check 2 − 1.', 'typographic dash', '−'],
    ['Check t\u200bt.', 'invisible character', '\u200b'],
  ])('%j names the character', (source, advice, text) => {
    expect(check(source).error).toMatchObject({ message: expect.stringContaining(advice), text });
  });

  test('an unfinished comment or string is reported as such', () => {
    expect(rejects('Check tt. (* (* *)')).toContain('Unterminated comment');
    expect(rejects('Check "abc')).toContain('Unterminated string');
  });
});

describe('syntax errors', () => {
  test('they say what was expected, at the offending token', () => {
    expect(check('Check (1 + 2 ].').error).toMatchObject({ message: expect.stringContaining("')'"), text: ']' });
    expect(check('Check fun x : nat => .').error).toMatchObject({
      message: expect.stringContaining("after '=>'"),
      text: '.',
    });
  });
});

test('a name that holds a non-breaking space is accepted with a warning, and a string or comment without', () => {
  expect(check('Definition one\u00a0:= 1.')).toMatchObject({
    error: null,
    warnings: [expect.stringContaining('U+00A0')],
  });
  expect(check('(* a\u00a0b *) Goal True. idtac "a\u00a0b". Abort.')).toMatchObject({ error: null, warnings: [] });
});
