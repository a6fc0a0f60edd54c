/** Past a limit the answer is a refusal that names it. Each run has a small heap, and is killed if it takes long. */
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSource } from '../../main/workspace/files';
import { project } from '../support/project';

const CAP = { BANTAM_MEMORY_MB: '256' };
const [MANY, DEEP, LONG] = [
  1_000_000,
  /nested deeper than the limit of 100,000/,
  /longer than the limit of 10,000 digits/,
];

test.each([
  ['parentheses', 'A.v', `Check ${'('.repeat(MANY)}0${')'.repeat(MANY)}.`, DEEP],
  ['operators', 'A.v', `Check 0${' + 0'.repeat(MANY)}.`, DEEP],
  ['tactics', 'A.v', `Goal True. ${'try '.repeat(MANY)}idtac.`, DEEP],
  ['digits', 'A.v', `Check ${'9'.repeat(MANY)}.`, LONG],
  ['lists in Elpi', 'a.elpi', `main :- X = ${'['.repeat(150_000)}${']'.repeat(150_000)}.`, DEEP],
  ['digits in Elpi', 'a.elpi', `main :- X = ${'9'.repeat(MANY)}.`, LONG],
])('too many %s are refused at their place', (_, name, source, message) => {
  const { status, stderr } = project({ [name]: source }, CAP).run(
    ...(name === 'A.v' ? ['check'] : ['elpi', '-test']),
    name,
  );
  expect(stderr.replace(/\s+/g, ' ')).toMatch(message);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^File ".*", line 1, characters \d+/)]);
});

test('a file that is too large is refused without being read', () => {
  const { run, root } = project({ 'Huge.v': '', 'Use.v': 'Require Huge.', 'huge.elpi': '' }, CAP);
  for (const name of ['Huge.v', 'huge.elpi']) truncateSync(join(root, name), 2 ** 30);
  const refusal = { status: 1, stderr: expect.stringMatching(/larger\s+than\s+the\s+limit\s+of\s+32\s+MB/) };
  for (const args of [['check', 'Huge.v'], ['check', 'Use.v'], ['build'], ['elpi', '-test', 'huge.elpi']])
    expect(run(...args)).toMatchObject(refusal);
  expect(() => readSource(join(root, 'Huge.v'))).toThrow('larger than the limit of 32 MB');
});

test('a heap that is exhausted is reported at the sentence, and the next file gets a new checker', () => {
  const files = { 'A.v': 'Definition n := 10.\nCompute Nat.pow n 12.', 'B.v': 'Check 0.' };
  expect(project(files, { BANTAM_MEMORY_MB: '64' }).run('check', '--keep-going', 'A.v', 'B.v')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^File "A.v", line 2, characters 0-21:\nError: Out of memory/),
    stdout: '0\n     : nat\n',
  });
});

test('what is large but within the limits is checked', () => {
  const source = `Require Import ZArith.
    Definition deep := ${'S ('.repeat(5000)}0${')'.repeat(5000)}.
    Definition long := ${'9'.repeat(310)}%Z. (* ${'padding '.repeat(MANY)} *)`;
  expect(project({ 'A.v': source }, CAP).run('check', 'A.v')).toMatchObject({ status: 0, stderr: '' });
});
