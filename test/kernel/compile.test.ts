import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';
import { printedTerm } from '../support/output';

const DEFINITIONS = `
  Fixpoint each {A B} (f : A -> B) (l : list A) := match l with nil => nil | cons a t => cons (f a) (each f t) end.
  Fixpoint total (l : list nat) acc := match l with nil => acc | cons a t => total t (a + acc) end.
  Fixpoint even n := match n with 0 => true | S k => odd k end with odd n := match n with 0 => false | S k => even k end.
  CoInductive stream := More : nat -> stream -> stream.
  CoFixpoint from n := More n (from (S n)).
  Fixpoint nth n (s : stream) := match s with More a t => match n with 0 => a | S k => nth k t end end.
  Set Primitive Projections.
  Record box := { content : nat; double := content + content; flag : bool }.
  Polymorphic Definition same {A : Type} (a : A) := a.
  Definition after := Nat.add 2.
  Inductive bin := One (p : bin) | Top | Zero (p : bin).
  Fixpoint next p := match p with One q => Zero (next q) | Top => Zero Top | Zero q => One q end.
  Fixpoint flip p := match p with One q => Zero (flop q) | Top => Top | Zero q => One (flip q) end
  with flop p := match p with One q => One (flip q) | Top => One Top | Zero q => flop q end.
  Fixpoint shift n p := match n with 0 => p | S k => One (Zero (shift k p)) end.
  Fixpoint pad n p := match n with 0 => p | S k => Zero (pad k p) end.
  Fixpoint size p := match p with One q | Zero q => S (size q) | Top => 0 end.
  Inductive trit := A (t : trit) | End | B (t : trit) | Stop | C (t : trit) .
  Fixpoint trits p := match p with One q => A (trits q) | Top => Stop | Zero q => C (trits q) end.
  Fixpoint bits t := match t with A u | B u => One (bits u) | C u => Zero (bits u) | End => Top | Stop => One Top end.
  Fixpoint zip m := fix inner n := match m, n with S i, S j => S (zip i j) | 0, S j => inner j | _, 0 => m end.
  Fixpoint state n : nat -> nat := match n with 0 => fun s => s | S k => fun s => state k (S s) end.
  Parameter p : bin.
  Parameters (x : nat) (b : bool) (l : list nat) (g : nat -> nat) (r : box).`;

type Type = 'nat' | 'bool' | 'list' | 'box' | 'bin';

/** Forms of each type, in which `<t>` is a subterm of type `t`. The number `v` is always in scope. */
const FORMS: Record<Type, { leaves: string[]; nodes: string[] }> = {
  nat: {
    leaves: ['0', '2', 'x', 'v'],
    nodes: [
      'S <nat>',
      'size <bin>',
      'zip <nat> <nat>',
      'state <nat> <nat>',
      'match (if <bool> then Some <nat> else None) with Some v => <nat> | None => <nat> end',
      'match (if <bool> then inl <nat> else inr <list>) with inl v => <nat> | inr t => total t 0 end',
      '<nat> + <nat>',
      '<nat> - <nat>',
      'g <nat>',
      'after <nat>',
      'same <nat>',
      'total <list> <nat>',
      'nth <nat> (from <nat>)',
      'double <box>',
      'fst (<nat>, <bool>)',
      'if <bool> then <nat> else <nat>',
      'match <nat> with 0 => <nat> | S v => <nat> end',
      'let v := <nat> in <nat>',
      '(fun v : nat => <nat>) <nat>',
      '(if <bool> then Nat.add <nat> else Nat.pred) <nat>',
      '(fix loop (n v : nat) : nat := match n with 0 => <nat> | S k => loop k <nat> end) <nat> <nat>',
    ],
  },
  bool: {
    leaves: ['true', 'false', 'b'],
    nodes: ['andb <bool> <bool>', 'negb <bool>', 'even <nat>', 'Nat.eqb <nat> <nat>', 'flag <box>'],
  },
  list: {
    leaves: ['@nil nat', 'l'],
    nodes: [
      'cons <nat> <list>',
      'app <list> <list>',
      'each (fun v : nat => <nat>) <list>',
      'each (state <nat>) <list>',
    ],
  },
  // Around thirty digits, a value stops being a number.
  bin: {
    leaves: ['Top', 'p', 'shift 14 Top', 'pad 27 Top', 'pad 70 Top'],
    nodes: [
      'One <bin>',
      'Zero <bin>',
      'next <bin>',
      'flip <bin>',
      'flop <bin>',
      'shift <nat> <bin>',
      'pad 29 <bin>',
      'bits (B (trits <bin>))',
    ],
  },
  box: { leaves: ['r'], nodes: ['Build_box <nat> <bool>'] },
};

function termOf(type: Type, depth: number): fc.Arbitrary<string> {
  const { leaves, nodes } = FORMS[type];
  return fc.constantFrom(...leaves, ...(depth > 0 ? nodes : [])).chain((form) => {
    const pieces = form.split(/<(nat|bool|list|box|bin)>/);
    const parts = pieces.map((piece, i) => (i % 2 === 0 ? fc.constant(piece) : termOf(piece as Type, depth - 1)));
    return fc.tuple(...parts).map((texts) => `(${texts.join('')})`);
  });
}

/** Each term may mention a variable `v` of the given type. */
function expectAgreement(context: string, type: string, terms: string[]) {
  const agreement = (term: string) => `Goal True.
    let t := constr:(fun v : ${type} => ${term}) in
    let compiled := eval vm_compute in t in let expected := eval lazy in t in
    constr_eq compiled expected; assert (t = expected) by vm_cast_no_check (eq_refl expected). exact I. Qed.`;
  const { error } = check([context, ...[...new Set(terms)].map(agreement)].join('\n'));
  expect(error && `${error.message} in ${error.text}`).toBeNull();
}

test('compiled evaluation agrees with the lazy machine on random open terms', async () => {
  const terms = await fc.sample(fc.oneof(termOf('nat', 3), termOf('bool', 3), termOf('list', 3), termOf('bin', 4)), {
    seed: 816,
    numRuns: 600,
  });
  expectAgreement(DEFINITIONS, 'nat', terms);
});

test.each([
  ['a wrong number', 'Goal 2 + 2 = 5. vm_cast_no_check (eq_refl 5). Qed.'],
  ['different variables', 'Goal forall x y : nat, x + 0 = y + 0. intros. vm_cast_no_check (eq_refl (x + 0)). Qed.'],
  [
    'different branches',
    'Goal forall b : bool, (if b then 0 else 1) = (if b then 0 else 2). intro. vm_cast_no_check (eq_refl (if b then 0 else 1)). Qed.',
  ],
  ['a number and an open term', 'Goal forall x, S x = 1. intro. vm_cast_no_check (eq_refl 1). Qed.'],
  ['different options', 'Goal Some (0, 0) = None. vm_cast_no_check (eq_refl (@None (nat * nat))). Qed.'],
  ['a larger sort', 'Goal Set. vm_cast_no_check Set. Qed.'],
])('the kernel refuses a cast with %s', (_, source) =>
  expect(rejects(source)).toContain('while it is expected to have type'),
);

test('a cast falls back on conversion for the eta of records', () => {
  accepts(
    'Set Primitive Projections. Record box := { content : nat }. Definition eta r := (eq_refl r <: r = Build_box (content r)).',
  );
});

test('a type may have hundreds of constructors, and a function hundreds of arguments', () => {
  const numbers = Array.from({ length: 300 }, (_, i) => i);
  const type = `Inductive many := ${numbers.map((i) => `C${i}`).join(' | ')}.`;
  const next = `Definition next c := match c with ${numbers.map((i) => `C${i} => C${(i + 1) % 300}`).join(' | ')} end.`;
  const last = `Definition last (${numbers.map((i) => `c${i}`).join(' ')} : many) := c299.`;
  expect(
    printedTerm(
      `Unset Elimination Schemes. ${type} ${next} ${last} Compute next (last ${numbers.map((i) => `C${299 - i}`).join(' ')}).`,
    ),
  ).toBe('C1');
});

test('code is not reused for a name that has come to mean something else', () => {
  const outputs = ['1', '2'].map((value) => printedTerm(`Definition a := ${value}. Definition c := a + a. Compute c.`));
  expect(outputs).toEqual(['2', '4']);
  const sealed =
    'Module Type S. Parameter a : nat. End S. Module M : S. Definition a := 1. Goal a = 1. vm_compute. reflexivity. Qed. End M.';
  expect(printedTerm(`${sealed} Compute M.a.`)).toBe('M.a');
});

const primitives = `Primitive int := #int63_type. Primitive array := #array_type. Primitive make := #array_make.
  Primitive get := #array_get. Primitive set := #array_set. Primitive add := #int63_add.
  Record wrapper := wrap { unwrap : int }. Register int as num.int63.type. Register wrap as num.int63.wrap_int.
  Register wrapper as num.int63.int_wrapper. Definition read (w : wrapper) := w.
  Inductive pos_neg_int63 := Pos (d : int) | Neg (d : int). Register pos_neg_int63 as num.int63.pos_neg_int63.
  Definition parser (n : pos_neg_int63) := match n with Pos d => Some d | Neg _ => None end.
  Definition printer (w : wrapper) := Pos (unwrap w).
  Declare Scope int_scope. Number Notation int parser printer : int_scope. Open Scope int_scope.`;

const nearPower = fc
  .tuple(fc.constantFrom(0n, 5n, 6n, 26n, 31n, 32n, 52n, 53n, 62n, 63n), fc.bigInt(-12n, 2n))
  .map(([power, offset]) => String(BigInt.asUintN(63, (1n << power) + offset)));

test('it agrees with the lazy machine on random integers, floats and arrays', async () => {
  const onInts = ['sub', 'mul', 'div', 'mod', 'divs', 'lsl', 'lsr', 'asr', 'land', 'lor', 'lxor'];
  const [tests, onFloats] = [
    ['eq', 'lt', 'le'],
    ['add', 'sub', 'mul', 'div'],
  ];
  const declarations = [
    'Register bool as kernel.ind_bool. Primitive float := #float64_type. Primitive real := #float64_of_uint63.',
    ...[...onInts, ...tests].map((name) => `Primitive i_${name} := #int63_${name}.`),
    ...[...onFloats, ...tests, 'opp', 'sqrt'].map((name) => `Primitive f_${name} := #float64_${name}.`),
  ];
  const call = (names, ...args) => fc.tuple(fc.constantFrom(...names), ...args).map((words) => `(${words.join(' ')})`);
  const named = (prefix, names) => names.map((name) => prefix + name);
  const depth = { maxDepth: 3, depthIdentifier: 'all' };
  const { int, float } = fc.letrec((tie) => ({
    int: fc.oneof(
      depth,
      nearPower,
      fc.bigInt(0n, 2n ** 54n).map(String),
      { weight: 5, arbitrary: call(['add', ...named('i_', onInts)], tie('int'), tie('int')) },
      call(['get int'], tie('array'), fc.constantFrom('0', '1', '2', '7', 'v')),
      call(['(fun (b : bool) (x y : int) => if b then x else y)'], tie('bool'), tie('int'), tie('int')),
    ),
    bool: fc.oneof(
      call(named('i_', tests), tie('int'), tie('int')),
      call(named('f_', tests), tie('float'), tie('float')),
    ),
    float: fc.oneof(
      depth,
      call(['real'], nearPower),
      call(['f_opp', 'f_sqrt'], tie('float')),
      call(named('f_', onFloats), tie('float'), tie('float')),
    ),
    array: fc.oneof(
      depth,
      call(['make int 3'], nearPower),
      call(['set int'], tie('array'), fc.constantFrom('0', '1', '5'), tie('int')),
    ),
  }));
  const terms = await fc.sample(fc.oneof({ weight: 4, arbitrary: int }, float), { seed: 63, numRuns: 500 });
  expectAgreement([primitives, ...declarations].join('\n'), 'int', terms);
});

test('it agrees with the lazy machine on carries, double words and comparisons', async () => {
  const arities = { head0: 1, div21: 3, addmuldiv: 3 };
  const names = 'addc subc addcarryc subcarryc mulc diveucl compare compares lts les mod'
    .split(' ')
    .concat(Object.keys(arities));
  const declarations = [
    'Inductive carry (A : Type) := C0 (a : A) | C1 (a : A). Register carry as kernel.ind_carry.',
    'Register bool as kernel.ind_bool. Register prod as kernel.ind_pair. Register comparison as kernel.ind_cmp.',
    ...names.map((name) => `Primitive i_${name} := #int63_${name}.`),
  ];
  const operand = fc.oneof(nearPower, fc.noBias(fc.bigInt(0n, 2n ** 63n - 1n)).map(String), fc.constant('v'));
  const calls = await fc.sample(
    fc.tuple(fc.constantFrom(...names), fc.array(operand, { minLength: 3, maxLength: 3 })),
    { seed: 64, numRuns: 1000 },
  );
  const terms = calls.map(([name, operands]) => `i_${name} ${operands.slice(0, arities[name] ?? 2).join(' ')}`);
  expectAgreement([primitives, ...declarations].join('\n'), 'int', terms);
});

test('a cast compares universe instances', () => {
  const atoms = 'Polymorphic Axiom token@{u} : nat. Universes i j. Constraint i < j.';
  accepts(`${atoms} Definition same := (eq_refl token@{i} <: token@{i} = token@{i}).`);
  expect(rejects(`${atoms} Goal token@{i} = token@{j}. vm_cast_no_check (eq_refl token@{i}). Qed.`)).toMatch(
    /expected|inconsistency/,
  );
});

test('old versions of an array keep their elements, and stuck primitives are read back', () => {
  const versions =
    'let a := make _ 3 false in let c := set _ a 1 true in let d := set _ a 2 true in (get _ c 1, get _ a 1, get _ d 1, get _ d 2, get _ c 2)';
  expect(printedTerm(`${primitives} Compute ${versions}.`)).toBe('(true, false, false, true, false)');
  expect(printedTerm(`${primitives} Compute fun i => add i (add 1 2).`)).toBe('fun i : int => add i 3');
});

test('a long computation can be interrupted', () => {
  const spin = 'Fixpoint spin n (k : bool) := match n with 0 => k | S m => spin m (spin m k) end.';
  expect(check(`${spin} Timeout 1 Compute spin 200 true.`).error?.message).toContain('Timeout');
});

test('so can a loop that only an unchecked guard lets through', () => {
  const loop = 'Unset Guard Checking. Fixpoint loop (n : nat) : nat := match n with 0 => 0 | S _ => loop n end.';
  expect(check(`${loop} Timeout 1 Compute loop 1.`).error?.message).toContain('Timeout');
});

test('the level of an array type does not matter', () => {
  accepts(`${primitives} Universe u. Definition raise (a : array@{Set} nat) : array@{u} nat := a.`);
});
