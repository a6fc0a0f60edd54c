/** Inductive definitions, universes, sections and modules, handed straight to the kernel. */
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boundPath, type ModulePath } from '../../main/checker/base/names';
import { convertible } from '../../main/checker/kernel/conversion';
import type { ModuleEntry, ModuleExpr } from '../../main/checker/kernel/entries';
import type { ModuleEnding } from '../../main/checker/kernel/safe-environment';
import { freshLevel, SET_LEVEL } from '../../main/checker/kernel/sorts';
import { mkConst, mkInd, mkProp, mkSet, type Term } from '../../main/checker/kernel/term';
import { sameTerm } from '../../main/checker/kernel/traversal';
import { inferType } from '../../main/checker/kernel/typing';
import { UniverseGraph } from '../../main/checker/kernel/universe-graph';
import {
  app,
  arrow,
  base,
  bool,
  forall,
  fun,
  list,
  match,
  nat,
  number,
  succ,
  term,
  typeAt,
  verdict,
  yes,
  zero,
  type World,
} from './build';

describe('inductive definitions', () => {
  const withConstructor = (type: Term) => verdict(() => base.fork().inductive('T', [], mkSet, [['C', type]]));

  test('may branch infinitely', () => expect(withConstructor(arrow(arrow(nat, 'T'), 'T'))).toBe('accepted'));
  test('may be nested', () => expect(withConstructor(arrow(app(list, 'T'), 'T'))).toBe('accepted'));
  test('may not be negative', () => expect(withConstructor(arrow(arrow('T', nat), 'T'))).toBe('not-positive'));
  test('may not be doubly negative', () =>
    expect(withConstructor(arrow(arrow(arrow('T', nat), nat), 'T'))).toBe('not-positive'));
  test('must build their own type', () => expect(withConstructor(nat)).toBe('not-a-constructor'));
  test('must fit their sort', () => expect(withConstructor(arrow(mkSet, 'T'))).toBe('missing-constraints'));
  test('must end in a sort', () => expect(verdict(() => base.fork().inductive('T', [], nat, []))).toBe('not-an-arity'));
  test('must keep their parameters', () => {
    expect(verdict(() => base.fork().inductive('T', [['n', nat]], mkSet, [['C', app('T', zero)]]))).toBe(
      'changed-parameter',
    );
  });
  test('may not be negative through another type', () => {
    const world = base.fork();
    const [not] = world.inductive('not', [['A', mkSet]], mkSet, [['refute', arrow(arrow('A', nat), app('not', 'A'))]]);
    expect(verdict(() => world.inductive('T', [], mkSet, [['C', arrow(app(not, 'T'), 'T')]]))).toBe('not-positive');
  });
  test('hide a witness in a proposition for good', () => {
    const world = base.fork();
    const [some] = world.inductive('some', [], mkProp, [['witness', arrow(nat, 'some')]]);
    expect(
      verdict(() => world.define('w', fun('s', some, match(some, 0, 's', fun('_', some, nat), fun('n', nat, 'n'))))),
    ).toBe('bad-elimination');
  });
  test('vary with their universes as their constructors allow', () => {
    const world = base.fork();
    const [u, v] = [freshLevel(), freshLevel()];
    const universes = {
      kind: 'polymorphic',
      levels: [u, v],
      names: ['u', 'v'],
      constraints: [{ left: u, relation: '<', right: v }],
    } as const;
    const declare = (variance: ('irrelevant' | null)[]) =>
      world.inductive('box', [], typeAt(v), [['pack', arrow(typeAt(u), 'box')]], { universes, variance });
    expect(verdict(() => declare(['irrelevant', null]))).toBe('bad-variance');
    const [box] = declare([null, null]);
    expect(world.safe.env.block(box.ref.block).variance).toEqual(['covariant', 'irrelevant']);
  });
});

test('the universe graph agrees with the longest paths of its constraints', async () => {
  const size = 5;
  const levels = [SET_LEVEL, ...Array.from({ length: size - 1 }, freshLevel)];
  const constraint = fc.tuple(fc.nat(size - 1), fc.nat(1), fc.nat(size - 1));
  const property = fc.property(fc.array(constraint, { maxLength: 10 }), (constraints) => {
    let graph = levels.reduce((known, level) => known.addLevel(level, false), UniverseGraph.initial);
    let gaps = levels.map((_, i) => levels.map((_, k) => (i === k || i === 0 ? 0 : -Infinity)));
    for (const [from, gap, to] of constraints) {
      const extended = graph.enforce(levels[from], gap ? '<' : '<=', levels[to]);
      expect(extended !== null).toBe(gaps[to][from] + gap <= 0);
      if (!extended) continue;
      const old = gaps;
      gaps = old.map((row, i) => row.map((known, k) => Math.max(known, old[i][from] + gap + old[to][k])));
      graph = extended;
    }
    levels.forEach((a, i) =>
      levels.forEach((b, k) =>
        expect([graph.check(a, '<=', b), graph.check(a, '<', b)]).toEqual([gaps[i][k] >= 0, gaps[i][k] >= 1]),
      ),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

describe('sections', () => {
  test('generalise each declaration over the variables that it uses', () => {
    const world = base.fork();
    world.safe = world.safe
      .openSection()
      .addVariable('A', mkSet)
      .addVariable('unused', nat)
      .addVariable('a', term('A'));
    const [box, pack] = world.inductive('box', [], mkSet, [['pack', arrow('A', 'box')]]);
    const round = world.define('round', match(box, 0, app(pack, 'a'), fun('_', box, 'A'), fun('x', 'A', 'x')));
    world.safe = world.safe.closeSection().safe;
    const { env } = world.safe;
    expect(sameTerm(inferType(env, round), forall('A', mkSet, arrow('A', 'A')))).toBe(true);
    expect(convertible(env, app(round, bool, yes), yes)).toBe(true);
    expect(verdict(() => world.define('again', env.constantValue((round as Term & { kind: 'Const' }).ref, [])!))).toBe(
      'accepted',
    );
  });
});

describe('modules', () => {
  const entry = (expr: ModuleExpr): ModuleEntry => ({ expr, inline: 100 });
  const named = (path: ModulePath) => entry({ kind: 'path', path });
  const member = (world: World, path: ModulePath, label: string): Term => {
    const { ref } = world.safe.env.findMember(path.member(label))!;
    return ref.kind === 'Constant' ? mkConst(ref) : mkInd(ref.inductive(0));
  };
  function declare(
    world: World,
    label: string,
    kind: 'module' | 'module-type',
    fill: () => unknown,
    ending?: ModuleEnding,
  ): ModulePath {
    world.safe = world.safe.startModule(label, kind);
    fill();
    const { safe, module } = world.safe.endModule(ending);
    world.safe = safe;
    return module.path;
  }
  const nothing = () => null;
  const world = base.fork();
  const signature = declare(world, 'S', 'module-type', () => world.assume('x', nat));
  const one = declare(world, 'One', 'module', () => [
    world.define('x', number(1)),
    world.inductive('T', [], mkSet, []),
    world.assume('axiom', nat),
  ]);
  const successor = declare(world, 'F', 'module', () => {
    const parameter = boundPath('Test', 0, 'X');
    world.safe = world.safe.addParameter(parameter, named(signature)).safe;
    world.define('x', app(succ, member(world, parameter, 'x')));
    world.inductive('T', [], mkSet, []);
  });
  const applied = entry({ kind: 'apply', functor: { kind: 'path', path: successor }, argument: one });
  const same = (at: World, a: ModulePath, b: ModulePath, label: string) =>
    convertible(at.safe.env, member(at, a, label), member(at, b, label));

  test('a functor computes with its argument, and makes new types each time', () => {
    const at = world.fork();
    const [a, b] = ['A', 'B'].map((label) => declare(at, label, 'module', nothing, { body: applied }));
    expect(convertible(at.safe.env, member(at, a, 'x'), number(2))).toBe(true);
    expect(same(at, a, b, 'T')).toBe(false);
  });
  test('an alias and an inclusion share types and axioms', () => {
    const at = world.fork();
    const alias = declare(at, 'Alias', 'module', nothing, { body: named(one) });
    const copy = declare(at, 'Copy', 'module', () => (at.safe = at.safe.include(named(alias)).safe));
    expect([same(at, copy, one, 'T'), same(at, copy, one, 'axiom')]).toEqual([true, true]);
    expect(convertible(at.safe.env, member(at, copy, 'axiom'), zero)).toBe(false);
  });
  test('a signature hides bodies and other fields', () => {
    const at = world.fork();
    const sealed = declare(at, 'Sealed', 'module', nothing, { body: named(one), signature: named(signature) });
    expect(same(at, sealed, one, 'x')).toBe(false);
    expect(at.safe.env.findMember(sealed.member('T'))).toBeUndefined();
  });
  test('a module must have the fields of its signature, with their types and bodies', () => {
    const against = (wanted: ModuleEntry, label: string, body: Term) => {
      const at = world.fork();
      return verdict(() => declare(at, 'M', 'module', () => at.define(label, body), { signature: wanted }));
    };
    const fixed = entry({
      kind: 'with-definition',
      base: { kind: 'path', path: signature },
      labels: ['x'],
      body: zero,
      universes: null,
    });
    expect(against(named(signature), 'y', zero)).toBe('The field x is missing in Test.M.');
    expect(against(named(signature), 'x', yes)).toBe('FieldTypeMismatch');
    expect(against(fixed, 'x', zero)).toBe('accepted');
    expect(against(fixed, 'x', number(1))).toMatch(/body of definitions differs/);
  });
  test('the fields of a functor or a module type cannot be named from outside', () => {
    for (const path of [signature, successor])
      expect(verdict(() => world.fork().define('leak', mkConst(path.member('x').constant())))).toBe('unknown-global');
  });
  test('a module type is no implementation', () => {
    const at = world.fork();
    expect(verdict(() => declare(at, 'M', 'module', nothing, { body: named(signature) }))).toBe(
      'Test.S is not a module.',
    );
  });
});
