import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  baseProgram,
  compileQuery,
  compileUnit,
  ElpiError,
  Machine,
  PRELUDE_FILES,
  type ElpiHost,
} from '../../main/elpi';
import { Hypotheses } from '../../main/elpi/runtime/hypotheses';
import { ClauseIndex } from '../../main/elpi/runtime/indexing';
import { Printer } from '../../main/elpi/runtime/print';
import { mkApp, mkGlobal, mkInt, mkName, mkVariable } from '../../main/elpi/runtime/term';

const source = (text: string) => ({ file: 'p.elpi', text, offset: 0 });
let printed = '';
const host = { write: (_, text) => void (printed += text) } as ElpiHost;
const base = baseProgram(
  PRELUDE_FILES.map((name) => source(readFileSync(`resources/elpi/${name}`, 'utf8'))),
  host,
);
const load = (text: string) => base.extend(compileUnit(base.signature, [source(text)]));

/** What the query prints, and then each of its first solutions. */
function answers(text: string, query: string, warmUp: number): string[] {
  const machine = new Machine(load(text));
  machine.warmUp = warmUp;
  const found: string[] = [];
  printed = '';
  try {
    machine.solve(compileQuery(machine.program.signature, source(query)), (values) => {
      const printer = new Printer();
      return found.push([...values.values()].map((value) => printer.show(value, 0)).join('; ')) >= 20;
    });
  } catch (error) {
    if (!(error instanceof ElpiError)) throw error;
    found.push(error.message);
  }
  return [...printed.split('\n').filter(Boolean), ...found];
}

describe.each([
  ['interpreted', Infinity],
  ['generated', 0],
])('%s', (_, warmUp) => {
  test.each([
    ['a cut inside a disjunction is local to it', 'p X :- (X = 1, ! ; X = 2). p 3.', 'p X', ['1', '3']],
    [
      'if commits to the first solution of its test',
      'q 1. q 2. p X Y :- if (q X) (q Y) (Y = 0).',
      'p X Y',
      ['1; 1', '1; 2'],
    ],
    ['a failed guard undoes what the head assigned', 'p 1 N :- N > 5, !. p 2 _.', 'p X 3', ['2']],
    ['a program may add to not', 'not special. special. p :- not special.', 'p, X = 1', ['1']],
    ['a hypothesis may add to not', 'special. p :- not special. q :- not special => p.', 'q, X = 1', ['1']],
    ['a woken goal runs before the cut', 'p X :- X = 1, !. p 2.', 'declare_constraint (X > 1) [X], p X', ['2']],
    ['an input is never assigned', 'mode (p i o). p a 1. p uvar 2. p _ 3.', 'p _ X', ['2', '3']],
    ['the occur check holds in heads', 'p X (f X).', 'p Y Y', []],
    ['a name cannot escape', 'p R :- pi x\\ (X = x ; X = a), R = X.', 'p R', ['a']],
    [
      'outputs are built under binders',
      'c (l F) (l G) :- pi x\\ c x x => c (F x) (G x). c (a X Y) (a V U) :- c X U, c Y V.',
      'c (l x\\ l y\\ a x y) R',
      ['l c0 \\ l c1 \\ a c1 c0'],
    ],
    ['arithmetic is on any type', 'p A B C :- C is A + B.', 'p 1 2 X, p 1.5 1.0 Y, p (1 + 1) 2 Z', ['3; 2.500000; 4']],
    [
      'overflow is an error',
      'p A C :- C is A * A.',
      'p 4294967296 _',
      ['Integer overflow in 4294967296 * 4294967296.'],
    ],
    ['division by zero is an error', 'p A C :- C is 1 mod A.', 'p 0 _', ['Division by zero.']],
    [
      'a wildcard survives findall',
      'h (x\\ k x _). k a 1. k b 2.',
      'sigma F\\ std.findall (h _) [h F], F a, F b, X = 1',
      ['1'],
    ],
    [
      'a wildcard in a function is new at each call',
      'pred k o:int, i:A. k 1 a. k 2 b. p :- std.forall [a, b] (k _), pi x y\\ k 1 x => k 2 y => std.forall [x, y] (z\\ k _ z).',
      'p, X = 1',
      ['1'],
    ],
    ['a wildcard in a hypothesis is new at each use', 'p :- k (f _) => (k (f 1), k (f 2)).', 'p, X = 1', ['1']],
    ['text is not code', 'p "\\");throw 1;//`${x}" a/*b*/.', 'p "\\");throw 1;//`${x}" X', ['a/*b*/']],
    [
      'a predicate may have many clauses',
      `${Array.from({ length: 40 }, (_, i) => `p ${i} X :- X is ${i} + 1, !.`).join(' ')} p _ 0.`,
      'p 38 X, p 50 Y',
      ['39; 0'],
    ],
  ])('%s', (_, program, query, expected) => expect(answers(program, query, warmUp)).toEqual(expected));
});

test('generated code answers as the interpreter does', async () => {
  const { term, goal } = fc.letrec<{ term: string; goal: string }>((tie) => {
    const [t, g] = [tie('term'), tie('goal')];
    const applied = (format: (...parts: string[]) => string, ...parts: fc.Arbitrary<string>[]) =>
      fc.tuple(...parts).map((values) => `(${format(...values)})`);
    return {
      term: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('X', 'Y', 'Z', 'X', 'Y', '_', 'a', 'x', '1'),
        applied((a) => `f ${a}`, t),
        applied((a, b) => `g ${a} ${b}`, t, t),
        applied((a) => `l x\\ ${a}`, t),
      ),
      goal: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          fc.constantFrom('!', 'true', 'var X'),
          applied((a, b) => `${a} = ${b}`, t, t),
          applied((a, b) => `CALL ${a} ${b}`, t, t),
          applied((a) => `pi x\\ CALL ${a} (F x), Z = l F`, t),
          applied((a) => `var Y, declare_constraint (Y = ${a}) [Y]`, fc.constantFrom('a', '(f X)')),
        ),
        applied((a, b) => `${a}, ${b}`, g, g),
        applied((a, b) => `${a} ; ${b}`, g, g),
        applied((a, b, c) => `if ${a} ${b} ${c}`, g, g, g),
        applied((a) => `not ${a}`, g),
        applied((a) => `pi x\\ ${a}`, g),
        applied((a) => `sigma Z\\ ${a}`, g),
        applied((a, b, c) => `CALL ${a} ${b} => ${c}`, t, t, g),
      ),
    };
  });
  const clauses = (name: string, callee: string) =>
    fc
      .array(fc.tuple(term, term, goal), { minLength: 1, maxLength: 3 })
      .map((all) => all.map(([a, b, body]) => `${name} ${a} ${b} :- ${body.replaceAll('CALL', callee)}.`).join('\n'));
  const facts = 'r a 1. r (f X) X. r (l F) (l F). r X (g X _).';
  let solved = 0;
  await fc.assert(
    fc.property(clauses('p', 'q'), clauses('q', 'r'), fc.boolean(), term, (p, q, moded, argument) => {
      const [program, query] = [`${moded ? 'mode (q i o).' : ''} ${p} ${q} ${facts}`, `p A ${argument}`];
      const expected = answers(program, query, Infinity);
      solved += Number(expected.length > 0);
      expect(answers(program, query, 0)).toEqual(expected);
    }),
    { seed: 1, numRuns: 600 },
  );
  expect(solved).toBeGreaterThan(100);
});

describe('indexing', () => {
  const keyed = (value: number) => mkApp(mkGlobal('global'), [mkApp(mkGlobal('const'), [mkInt(value)])]);

  test('finds a clause by any part of any argument, and keeps the order', () => {
    const facts = Array.from({ length: 1000 }, (_, i) => `db (global (const ${i})) ${i % 500}.`);
    const { clauses } = load(['db _ 7.', ...facts, 'db _ _.'].join('\n')).predicate(mkGlobal('db'));
    const index = ClauseIndex.of(clauses);
    const positions = (...args: Parameters<typeof index.select>[0]) =>
      index.select(args).map((clause) => clauses.indexOf(clause));
    expect(positions(keyed(20), mkVariable(0))).toEqual([0, 21, 1001]);
    expect(positions(mkVariable(0), mkInt(7))).toEqual([0, 8, 508, 1001]);
  });

  test('finds a hypothesis among many, once they are looked at often', () => {
    const predicate = mkGlobal('of');
    let hypotheses = Hypotheses.none;
    for (let level = 0; level < 100; level++)
      hypotheses = hypotheses.assume(mkApp(predicate, [mkName(level)]), level + 1);
    const found = Array.from({ length: 100 }, (_, level) => hypotheses.candidatesFor(predicate, [mkName(level)]));
    expect(found[70]).toMatchObject({ order: 70, older: null });
  });
});
