// Corners of the language that programs of the size of Hierarchy Builder reach.
import { expect, test } from 'vitest';
import { project } from '../support/project';

const run = (source: string, ...flags: string[]) =>
  project({ 'p.elpi': source }).run('elpi', ...flags, '-test', 'p.elpi');

test.each([
  [
    'a spilled call with two results inside another',
    `pred two o:int, o:int. two 3 4. pred sum i:int, i:int, o:int. sum A B C :- C is A + B. main :- print {sum {two} }.`,
    '7',
  ],
  [
    'a nested wildcard is new at each call',
    `main :- std.map [1, 1] (_\\ r\\ r = some _) L, L = [some 5, some 6], print L.`,
    '[some 5, some 6]',
  ],
  ['an abbreviation of a later one', `typeabbrev a b. typeabbrev b int. pred p o:a. p 8. main :- p X, print X.`, '8'],
  ['a list that is only a tail', `main :- X = [ | [9]], print X.`, '[9]'],
])('%s', async (_, source, printed) => {
  const { stdout, status } = await run(source);
  expect(stdout).toContain(printed);
  expect(status).toBe(0);
});

test.each([
  ['typeabbrev t (list t). main.', 'is circular'],
  ['typeabbrev (t A) (list A). pred p i:t. main.', 'wrong number of arguments'],
  ['macro @m :- 1. macro @m :- 2. main.', 'declared twice'],
])('%s is refused', async (source, message) => {
  const { stderr, status } = await run(source);
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});
