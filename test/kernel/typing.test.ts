/** Terms handed straight to the kernel: for each typing rule, one that obeys it and at least one that does not. */
import { describe, expect, test } from 'vitest';
import { libraryPath } from '../../main/checker/base/names';
import { convertible } from '../../main/checker/kernel/conversion';
import { BETA } from '../../main/checker/kernel/machine';
import { normalize, whnf } from '../../main/checker/kernel/reduction';
import { freshLevel } from '../../main/checker/kernel/sorts';
import {
  mkArray,
  mkCast,
  mkConst,
  mkConstruct,
  mkEvar,
  mkFloat,
  mkInd,
  mkInt,
  mkLambda,
  mkMeta,
  mkProj,
  mkProp,
  mkRel,
  mkSet,
  mkSProp,
  type Term,
} from '../../main/checker/kernel/term';
import { sameTerm } from '../../main/checker/kernel/traversal';
import { NO_UNIVERSES } from '../../main/checker/kernel/entries';
import {
  app,
  arrow,
  base,
  bool,
  cofix,
  cons,
  eq,
  falsity,
  fix,
  forall,
  fun,
  letIn,
  list,
  match,
  nat,
  nil,
  no,
  number,
  onNat,
  plus,
  refl,
  succ,
  term,
  trivial,
  truth,
  typeAt,
  verdict,
  yes,
  zero,
} from './build';

const world = base.fork();
const [small, large] = [world.level(), world.level()];
world.safe = world.safe.addUniverses({ levels: [], constraints: [{ left: small, relation: '<', right: large }] });
const [or, left] = world.inductive('or', [], mkProp, [
  ['left', term('or')],
  ['right', term('or')],
]);
const [stream, more] = world.inductive('stream', [], mkSet, [['more', arrow(nat, 'stream', 'stream')]], {
  finiteness: 'coinductive',
});
const [pair, makePair] = world.inductive(
  'pair',
  [],
  mkSet,
  [['make', forall('first', nat, forall('second', nat, 'pair'))]],
  { finiteness: 'variant', record: 'primitive' },
);
const [tree] = world.inductive('tree', [], mkSet, [['node', arrow(app(list, 'tree'), 'tree')]]);
const field = (index: number, record: Term | string) =>
  mkProj(pair.ref.projection(0, index, ['first', 'second'][index]), false, term(record));
const strict = world.assume('strict', mkSProp);
const hidden = world.define('hidden', zero, nat, true);
const [u, v] = [freshLevel(), freshLevel()];
const lifted = world.safe.addConstant('lifted', {
  kind: 'definition',
  body: typeAt(u),
  type: typeAt(v),
  opaque: false,
  universes: {
    kind: 'polymorphic',
    levels: [u, v],
    names: ['u', 'v'],
    constraints: [{ left: u, relation: '<', right: v }],
  },
});
world.safe = lifted.safe;

const equation = (type: Term, a: Term | string, b: Term | string) => app(eq, type, a, b);
const loop = (body: Term) => fix('f', arrow(nat, nat), fun('n', nat, body));
const overTrees = (step: Term) =>
  fix(
    'f',
    arrow(tree, nat),
    fun(
      't',
      tree,
      match(
        tree,
        0,
        't',
        fun('_', tree, nat),
        fun(
          'ts',
          app(list, tree),
          app(
            fix(
              'g',
              arrow(app(list, tree), nat),
              fun(
                'l',
                app(list, tree),
                match(
                  list,
                  1,
                  'l',
                  fun('_', app(list, tree), nat),
                  zero,
                  fun('x', tree, fun('r', app(list, tree), app(plus, step, app('g', 'r')))),
                ),
              ),
            ),
            'ts',
          ),
        ),
      ),
    ),
  );
const castByEquation = match(eq, 2, 'e', fun('T', mkSet, fun('_', equation(mkSet, nat, 'T'), 'T')), 'p');

type Row = [description: string, body: Term, type: Term | null, expected: string];
const rules: Record<string, Row[]> = {
  variables: [
    ['a bound one', fun('x', nat, 'x'), arrow(nat, nat), 'accepted'],
    ['an index beyond the context', mkRel(1), null, 'unbound-rel'],
    ['an undeclared name', term('ghost'), null, 'unbound-variable'],
    ['an existential', mkEvar(1, []), null, 'incomplete-term'],
    ['a meta', mkMeta(1), null, 'incomplete-term'],
  ],
  sorts: [
    ['a smaller type in a larger', typeAt(small), typeAt(large), 'accepted'],
    ['a type in itself', typeAt(small), typeAt(small), 'actual-type'],
    ['Set in Set', mkSet, mkSet, 'actual-type'],
    ['a proposition as a set', truth, mkSet, 'accepted'],
    ['a set as a proposition', nat, mkProp, 'actual-type'],
    ['a strict proposition as a proposition', strict, mkProp, 'actual-type'],
    ['an undeclared level', typeAt(freshLevel()), null, 'undeclared-universe'],
  ],
  globals: [
    ['an unknown constant', mkConst(libraryPath('Nowhere').member('c').constant()), null, 'unknown-global'],
    ['a false alias', mkInd(nat.ref.block.name.block(bool.ref.block.name).inductive(0)), null, 'unknown-global'],
    ['a third boolean', mkConstruct(bool.ref.construct(2)), null, 'unknown-global'],
    ['an instance that satisfies its constraints', mkConst(lifted.constant, [small, large]), null, 'accepted'],
    ['one that does not', mkConst(lifted.constant, [large, small]), null, 'unsatisfied-constraints'],
    ['one that is too short', mkConst(lifted.constant, [small]), null, 'instance-length'],
    ['a template type at a small argument', app(list, nat), mkSet, 'accepted'],
    ['a template type with two constructors as a proposition', app(list, truth), mkProp, 'actual-type'],
  ],
  products: [
    ['Prop is impredicative', forall('P', mkProp, 'P'), mkProp, 'accepted'],
    ['Set is not', forall('A', mkSet, 'A'), mkSet, 'actual-type'],
    ['a domain that is no type', forall('x', zero, nat), null, 'not-a-type'],
    ['a codomain that is no type', forall('x', nat, 'x'), null, 'not-a-type'],
    ['domains are not contravariant', fun('A', typeAt(large), zero), arrow(typeAt(small), nat), 'actual-type'],
  ],
  functions: [
    ['a domain that is no type', fun('x', zero, 'x'), null, 'not-a-type'],
    ['a dependent application', app(cons, nat, zero, app(nil, nat)), app(list, nat), 'accepted'],
    ['an argument of another type', app(succ, yes), null, 'bad-argument'],
    ['too many arguments', app(succ, zero, zero), null, 'not-a-function'],
  ],
  'lets and casts': [
    [
      'the value is known in the body',
      letIn('x', zero, nat, mkCast(app(refl, nat, zero), 'default', equation(nat, 'x', zero))),
      null,
      'accepted',
    ],
    ['a value of another type', letIn('x', yes, nat, 'x'), null, 'actual-type'],
    ['a false cast', mkCast(zero, 'default', bool), null, 'actual-type'],
    ['a false computing cast', mkCast(app(refl, nat, zero), 'vm', equation(nat, zero, number(1))), null, 'actual-type'],
  ],
  conversion: [
    ['computation', app(refl, nat, number(5)), equation(nat, app(plus, number(2), number(3)), number(5)), 'accepted'],
    [
      'a wrong sum',
      app(refl, nat, number(4)),
      equation(nat, app(plus, number(2), number(3)), number(4)),
      'actual-type',
    ],
    ['an opaque body', app(refl, nat, zero), equation(nat, hidden, zero), 'actual-type'],
    [
      'eta',
      app(refl, arrow(nat, nat), succ),
      equation(arrow(nat, nat), succ, fun('x', nat, app(succ, 'x'))),
      'accepted',
    ],
    [
      'eta for records',
      fun('p', pair, app(refl, pair, 'p')),
      forall('p', pair, equation(pair, 'p', app(makePair, field(0, 'p'), field(1, 'p')))),
      'accepted',
    ],
    [
      'swapped fields',
      fun('p', pair, app(refl, pair, 'p')),
      forall('p', pair, equation(pair, 'p', app(makePair, field(1, 'p'), field(0, 'p')))),
      'actual-type',
    ],
    [
      'proofs of a strict proposition',
      fun(
        'F',
        arrow(strict, mkSet),
        fun('a', strict, fun('b', strict, fun('x', app('F', 'a'), mkCast(term('x'), 'default', app('F', 'b'))))),
      ),
      null,
      'accepted',
    ],
    [
      'proofs of a proposition',
      fun(
        'F',
        arrow(truth, mkSet),
        fun('a', truth, fun('x', app('F', 'a'), mkCast(term('x'), 'default', app('F', trivial)))),
      ),
      null,
      'actual-type',
    ],
    [
      'numbers marked as irrelevant',
      mkLambda(
        { name: 'a', relevant: false },
        nat,
        mkLambda(
          { name: 'b', relevant: false },
          nat,
          mkCast(app(refl, nat, mkRel(1)), 'default', equation(nat, mkRel(1), mkRel(2))),
        ),
      ),
      null,
      'actual-type',
    ],
  ],
  matches: [
    ['a plain one', match(bool, 0, yes, fun('_', bool, nat), zero, zero), nat, 'accepted'],
    ['on a function', match(bool, 0, succ, fun('_', bool, nat), zero, zero), null, 'case-not-inductive'],
    ['claiming another type', match(nat, 0, yes, fun('_', bool, nat), zero, zero), null, 'wrong-case-info'],
    [
      'claiming other parameters',
      match(list, 0, app(nil, nat), fun('_', app(list, nat), nat), zero, zero),
      null,
      'wrong-case-info',
    ],
    ['a missing branch', match(bool, 0, yes, fun('_', bool, nat), zero), null, 'branch-count'],
    ['a branch of another type', match(bool, 0, yes, fun('_', bool, nat), zero, no), null, 'ill-formed-branch'],
    ['a motive of another arity', match(bool, 0, yes, nat, zero, zero), null, 'bad-elimination'],
    ['a disjunction into data', match(or, 0, left, fun('_', or, bool), yes, no), null, 'bad-elimination'],
    ['falsity into data', fun('h', falsity, match(falsity, 0, 'h', fun('_', falsity, nat))), null, 'accepted'],
    ['a projection of a number', field(0, zero), null, 'bad-projection'],
  ],
  fixpoints: [
    ['a body of another type', loop(yes), null, 'ill-typed-recursive-body'],
    ['a call on the argument itself', loop(app('f', 'n')), null, 'illegal-argument'],
    [
      'a call on a rebuilt argument',
      loop(onNat('n', nat, zero, 'p', app('f', app(succ, 'p')))),
      null,
      'illegal-argument',
    ],
    ['a call that reduction would erase', loop(letIn('x', app('f', 'n'), nat, zero)), null, 'illegal-argument'],
    [
      'a call that reduction makes structural',
      loop(onNat('n', nat, zero, 'p', letIn('g', 'f', arrow(nat, nat), app('g', 'p')))),
      null,
      'accepted',
    ],
    [
      'a function that escapes',
      fun('h', arrow(arrow(nat, nat), nat), loop(app('h', 'f'))),
      null,
      'not-enough-arguments',
    ],
    ['no argument', fix('f', nat, term('f')), null, 'not-enough-abstractions'],
    ['recursion on a stream', fix('f', arrow(stream, nat), fun('s', stream, zero)), null, 'recursion-not-on-inductive'],
    ['nested recursion', overTrees(app('f', 'x')), null, 'accepted'],
    ['nested recursion on the whole', overTrees(app('f', 't')), null, 'illegal-argument'],
    [
      'a subterm cast by a type equality',
      fun('e', equation(mkSet, nat, nat), loop(onNat('n', nat, zero, 'p', app('f', castByEquation)))),
      null,
      'illegal-argument',
    ],
  ],
  cofixpoints: [
    ['a guarded call', cofix('s', stream, app(more, zero, 's')), null, 'accepted'],
    ['a bare call', cofix('s', stream, term('s')), null, 'unguarded-call'],
    [
      'a call under a function',
      fun('h', arrow(stream, stream), cofix('s', stream, app(more, zero, app('h', 's')))),
      null,
      'not-guarded-form',
    ],
    ['an inductive result', cofix('n', nat, app(succ, 'n')), null, 'codomain-not-coinductive'],
  ],
};

for (const [rule, rows] of Object.entries(rules))
  describe(rule, () => {
    test.each(rows)('%s', (_, body, type, expected) =>
      expect(verdict(() => world.fork().define('tried', body, type))).toBe(expected),
    );
  });

describe('primitive values', () => {
  const numbers = world.fork();
  const primitive = (operation: string) => {
    const { safe, constant } = numbers.safe.addConstant(operation, {
      kind: 'primitive',
      operation,
      type: null,
      universes: NO_UNIVERSES,
    });
    numbers.safe = safe;
    return mkConst(constant);
  };
  const int = primitive('int63_type');
  const add = primitive('int63_add');
  primitive('array_type');

  test('need their type', () =>
    expect(verdict(() => numbers.fork().define('x', mkFloat(1)))).toMatch(/must be registered/));
  test('wrap around', () =>
    expect(convertible(numbers.safe.env, app(add, mkInt(2n ** 63n - 1n), mkInt(3n)), mkInt(2n))).toBe(true));
  test('may get their arguments one by one', () =>
    expect(
      sameTerm(
        whnf(numbers.safe.env, letIn('f', app(add, mkInt(1n)), arrow(int, int), app('f', mkInt(2n)))),
        mkInt(3n),
      ),
    ).toBe(true));
  test('in an array all have its type', () => {
    expect(verdict(() => numbers.fork().define('a', mkArray([small], [mkInt(1n)], mkInt(0n), int)))).toBe('accepted');
    expect(verdict(() => numbers.fork().define('a', mkArray([small], [zero], mkInt(0n), int)))).toBe('actual-type');
  });
  test('are returned only in types of the right shape', () =>
    expect(verdict(() => numbers.safe.registerInductive('ind_bool', nat.ref))).toMatch(/shape/));
});

describe('reduction', () => {
  const { env } = world.safe;
  test('goes under binders', () => {
    expect(
      sameTerm(normalize(env, fun('x', nat, app(plus, number(2), 'x'))), fun('x', nat, app(succ, app(succ, 'x')))),
    ).toBe(true);
  });
  test('keeps free variables in place', () => {
    const open = env.pushAssumption({ name: 'y', relevant: true }, nat);
    const constant = app(
      mkLambda({ name: 'a', relevant: true }, nat, mkLambda({ name: 'b', relevant: true }, nat, mkRel(2))),
      mkRel(1),
    );
    const expected = mkLambda({ name: 'b', relevant: true }, nat, mkRel(2));
    expect([whnf(open, constant), normalize(open, constant)].map((result) => sameTerm(result, expected))).toEqual([
      true,
      true,
    ]);
  });
  test('obeys its flags', () =>
    expect(sameTerm(normalize(env, app(fun('x', nat, app(plus, 'x', 'x')), zero), BETA), app(plus, zero, zero))).toBe(
      true,
    ));
  test('unfolds a cofixpoint that is inspected', () => {
    const first = match(
      stream,
      0,
      cofix('s', stream, app(more, number(1), 's')),
      fun('_', stream, nat),
      fun('h', nat, fun('t', stream, 'h')),
    );
    expect(sameTerm(normalize(env, first), number(1))).toBe(true);
  });
});
