import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';
import { printedTerm } from '../support/output';

const PARITY = `Fixpoint even n := match n with 0 => true | S k => odd k end
  with odd n := match n with 0 => false | S k => even k end.`;
const STREAM = `CoInductive stream := More : nat -> stream -> stream.
  CoFixpoint from n := More n (from (S n)).
  Definition rest s := match s with More _ t => t end.`;
const MAP = `Section Map. Variables (A B : Type) (f : A -> B).
  Fixpoint each (l : list A) := match l with nil => nil | cons a t => cons (f a) (each t) end. End Map.`;

describe.each(['simpl', 'cbn'])('%s', (tactic) => {
  const evaluated = (preamble: string, term: string) => printedTerm(`${preamble} Eval ${tactic} in ${term}.`);

  test.each([
    ['refolds a recursive call', '', 'fun n => 2 + n * 1', 'fun n : nat => S (S (n * 1))'],
    ['refolds the other function of a mutual block', PARITY, 'fun n => even (S n)', 'fun n : nat => odd n'],
    [
      'refolds under parameters',
      MAP,
      'fun l => each _ _ S (cons 0 l)',
      'fun l : list nat => (1 :: each nat nat S l)%list',
    ],
    ['keeps the name of an alias', 'Definition sum := Nat.add.', 'fun n => sum (S n) n', 'fun n : nat => S (sum n n)'],
    ['refolds a cofixpoint', STREAM, 'rest (from 0)', 'from 1'],
    ['leaves a plain definition', 'Definition two := 2.', '(two, two + 1)', '(two, 3)'],
    ['obeys simpl never', 'Arguments Nat.add : simpl never.', '1 + 1', '1 + 1'],
    ['obeys Opaque', 'Opaque Nat.add.', '1 + 1', '1 + 1'],
    [
      'unfolds at the slash',
      'Definition twice (f : nat -> nat) x := f (f x). Arguments twice f x /.',
      '(twice S, twice S 0)',
      '(twice S, 2)',
    ],
    [
      'obeys simpl nomatch',
      'Definition big n := match n with 0 => false | S k => match k with 0 => false | _ => true end end. Arguments big : simpl nomatch.',
      'fun n => (big (S n), big 2)',
      'fun n : nat => (big (S n), true)',
    ],
    [
      'reduces a primitive projection',
      'Set Primitive Projections. Record box := { content : nat }. Definition b := Build_box 4.',
      'content b',
      '4',
    ],
  ])('%s', (_, preamble, term, expected) => expect(evaluated(preamble, term)).toBe(expected));
});

test('simpl leaves a definition whose match is on a call, and cbn does not', () => {
  const preamble = 'Definition pick b := if negb b then 1 else 2.';
  expect(printedTerm(`${preamble} Eval simpl in pick true.`)).toBe('pick true');
  expect(printedTerm(`${preamble} Eval cbn in pick true.`)).toBe('2');
});

test('simpl copes with a long sum that is stuck', () => {
  const sum = Array.from({ length: 60 }, () => 'n').join(' + ');
  expect(printedTerm(`Set Printing Depth 500. Eval simpl in fun n => ${sum}.`)).toBe(`fun n : nat => ${sum}`);
});

test.each([
  ['hnf in 2 + 2', 'S (1 + 2)'],
  ['red in 1 < 2', '2 <= 2'],
  ['cbv beta in (fun x => let y := x in y) 1', 'let y := 1 in y'],
  ['cbv zeta in (fun x => let y := x in y) 1', '(fun x : nat => x) 1'],
  ['cbn [Nat.add] in 1 + 2 * 3', 'S (2 * 3)'],
  ['simpl Nat.mul in 1 * 2 + 3', '2 + 3'],
  ['simpl (_ + _) at 2 in (1 + 1, 2 + 2)', '(1 + 1, 4)'],
  ['unfold lt at 2 in 1 < 2 /\\ 3 < 4', '1 < 2 /\\ 4 <= 4'],
  ['fold (1 < 2) in 2 <= 2', '1 < 2'],
  ['pattern true at 2 in (true, true, true)', '(fun b : bool => (true, b, true)) true'],
])('Eval %s', (query, expected) => expect(printedTerm(`Eval ${query}.`)).toBe(expected));

test('a declared reduction can be used by name', () => {
  expect(printedTerm('Declare Reduction adding := cbv [Nat.add]. Eval adding in 1 + 2 * 3.')).toBe('S (2 * 3)');
});

test.each([
  ['Eval red in 0.', 'No head constant to reduce.'],
  ['Eval unfold lt at 3 in 1 < 2.', 'Invalid occurrence number: 3.'],
  ['Opaque lt. Eval unfold lt in 1 < 2.', 'lt is opaque.'],
  ['Eval unfold nat in 0.', 'Cannot turn inductive nat into an evaluable reference.'],
  ['Eval pattern nat in 0 = 0.', 'Illegal application'],
  ['Lemma l : True. exact I. Qed. Transparent l.', 'Cannot make l transparent because it was declared opaque.'],
])('rejects %s', (source, message) => expect(rejects(source)).toContain(message));

test('cbv does not evaluate the local definitions in the instance of an existential variable', () => {
  accepts('Goal True. pose (big := Nat.pow 2 100). evar (n : nat). let v := eval cbv in n in is_evar v. Abort.');
});

test('Opaque ends with its section unless it is global', () => {
  const inSection = (command: string) => printedTerm(`Section S. ${command} End S. Eval simpl in 1 + 1.`);
  expect(inSection('Opaque Nat.add.')).toBe('2');
  expect(inSection('Global Opaque Nat.add.')).toBe('1 + 1');
});

describe('term patterns', () => {
  const matched = (term: string, clause: string) =>
    accepts(`Goal True. match constr:(${term}) with ${clause} | _ => idtac "no" end. Abort.`);

  test.each([
    ['1 + 1', '?x + ?x => idtac x', '1'],
    ['1 + 2', '?x + ?x => idtac x', 'no'],
    ['fun n : nat => n + 1', 'fun _ => ?body => idtac body', 'no'],
    [
      'forall n : nat, n = 0',
      'forall k, @?P k => let r := eval cbv beta in (P 1) in match r with ?a = _ => idtac a end',
      '1',
    ],
    ['if true then 1 else 2', 'match ?b with _ => _ end => idtac b', 'true'],
    ['(3 * 4) + (5 * 6)', 'context [?a * _] => idtac a', '3'],
    ['S (3 * 4)', 'context C [_ * _] => let r := context C [0] in idtac r', '1'],
  ])('%s against %s', (term, clause, expected) => expect(matched(term, clause)).toBe(expected));
});

test('simpl leaves folded the mutual functions that a section has generalised', () => {
  const output = accepts(`Section S. Variable z : nat.
    Fixpoint f n := match n with 0 => z | S k => g k end with g n := match n with 0 => 0 | S k => f k end. End S.
    Eval simpl in f 1 0.`);
  expect(output).toContain('= f 1 0');
});
