import { expect, test } from 'vitest';
import { project } from '../support/project';

const run = (source: string, ...flags: string[]) =>
  project({ 'p.elpi': source }).run('elpi', ...flags, '-test', 'p.elpi');

test.each([
  [
    'hypothetical clauses under binders',
    `kind t type. type lam (t -> t) -> t. type ap t -> t -> t. pred size i:t, o:int.
    size (ap A B) N :- N is {size A} + {size B}.
    size (lam F) N :- pi x\\ size x 1 => size (F x) N.
    main :- print {size (lam x\\ ap x (lam y\\ ap y x))}.`,
    '3',
  ],
  [
    'pattern unification, the scope check and the occur check',
    `main :- (pi x y\\ F x y = pr y x), not (pi x\\ Y_ = some x), not (X = [X]), print (F 1 2).`,
    'pr 2 1',
  ],
  ['cut', `pred p o:int. p 1 :- !. p 2. main :- std.findall (p _) L, print L.`, '[p 1]'],
  [
    'delayed goals',
    `pred even i:int. even (uvar as X) :- !, declare_constraint (even X) [X]. even N :- 0 is N mod 2.
    main :- even X, std.mem [1, 3, 4] X, print X.`,
    '4',
  ],
  [
    'constraint rules',
    `pred low i:int. pred high i:int. constraint low high { rule (low X) \\ (high X) <=> (print "clash"). }
    main :- declare_constraint (low X) [X], declare_constraint (high X) [X].`,
    'clash',
  ],
  [
    'grafting, namespaces and macros',
    `macro @two :- 2. namespace n { pred v o:int. :name "last" v 1. :before "last" v @two. }
    shorten n.{ v }. main :- v X, print X.`,
    '2',
  ],
  [
    'recursion deeper than any stack',
    `pred up i:int, o:int. up 0 0 :- !. up N R :- M is N - 1, up M S, R is S + 1. main :- print {up 300000}.`,
    '300000',
  ],
])('%s', (_, source, expected) => {
  const { status, stdout } = run(source, '-no-tc');
  expect([status, stdout.split('\n')[0]]).toEqual([0, expected]);
});

test('a query that fails exits with 1', () => {
  expect(run('main :- 1 = 2.').status).toBe(1);
});

test('type errors and syntax errors have their place', () => {
  expect(run('pred p i:int.\nmain :- p "x".')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('line 2, characters 10-13'),
  });
  expect(run('main :- (true.')).toMatchObject({ status: 1, stderr: expect.stringContaining('line 1') });
});
