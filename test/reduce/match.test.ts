import { expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';
import { printed, printedTerm } from '../support/output';

const VECTORS = `Inductive vec A : nat -> Type := vnil : vec A 0 | vcons n : A -> vec A n -> vec A (S n).
  Arguments vnil {A}. Arguments vcons {A n}.`;

test('the first clause that fits is taken', () => {
  const classify = `Definition classify p := match p with (0, _) => 1 | (_, true) => 2 | (S (S k), _) => 3 + k | _ => 0 end.`;
  expect(
    printedTerm(
      `${classify} Eval cbv in (classify (0, true), classify (1, true), classify (3, false), classify (1, false)).`,
    ),
  ).toBe('(1, 2, 4, 0)');
});

test('aliases and disjunctive patterns bind what they name', () => {
  const f = 'Definition f n := match n with S (S k as m) as p => (k, m, p) | (0 | 1) as z => (z, z, z) end.';
  expect(printedTerm(`${f} Eval cbv in (f 3, f 1).`)).toBe('(1, 2, 3, (1, 1, 1))');
});

test('a case that the indices rule out may be left out', () => {
  const head = 'Definition first {A n} (v : vec A (S n)) : A := match v with vcons a _ => a end.';
  expect(printed(`${VECTORS} ${head} Print first.`)).toContain(
    '| 0 => IDProp | S _ => A end with | vnil => idProp | vcons a _ => a end',
  );
  accepts('Definition absurd (H : 0 = 1) : False := match H with end.');
});

test('the return clause is inferred from the expected type', () => {
  const append = `Fixpoint append {A n m} (v : vec A n) (w : vec A m) : vec A (n + m) :=
    match v with vnil => w | vcons a t => vcons a (append t w) end.`;
  expect(printed(`${VECTORS} ${append} Print append.`)).toContain('match v in (vec _ n0) return (vec A (n0 + m)) with');
});

test('a return clause may mix sorts, and may be a proposition by cases', () => {
  accepts('Check fun n => match n as k return match k with 0 => unit | _ => Type end with 0 => tt | _ => nat end.');
  accepts(
    'Check fun n (H : 0 <= n) => match H in _ <= k return if k then True else True with le_n _ => I | _ => I end.',
  );
});

test('a scrutinee whose type depends on an earlier one is refined with it', () => {
  const f =
    'Definition f (b : bool) (x : if b then nat else bool) : nat := match b, x with true, n => n | false, _ => 0 end.';
  expect(printedTerm(`${f} Eval cbv in f true 5.`)).toBe('5');
});

test('a match on a primitive record becomes projections', () => {
  const record = 'Set Primitive Projections. Record two := { left : nat; right : nat }.';
  expect(printedTerm(`${record} Eval cbv in fun r => match r with Build_two a b => (b, a) end.`)).toBe(
    'fun r : two => (right r, left r)',
  );
});

test('a pattern may be coerced', () => {
  const types = 'Inductive value := Number : nat -> value | Nothing. Coercion Number : nat >-> value.';
  expect(printedTerm(`${types} Eval cbv in match Number 1 with S _ => true | _ => false end.`)).toBe('true');
});

test('in Program mode a branch knows its equation, and that the earlier clauses failed', () => {
  const source = `Require Import Program.Tactics. Obligation Tactic := idtac.
    Program Definition f (n : nat) : { m : nat | m <> 0 } := match n with 0 => 1 | k => k end.
    Obligation 2. Show. Admitted. Admit Obligations.`;
  expect(printed(source)).toContain('forall n k : nat, 0 <> k -> k = n ->');
});

test('in Program mode a member of a subset is matched as its value', () => {
  accepts(
    'Require Import Program.Tactics. Program Definition f (x : { n : nat | n > 0 }) : bool := match x with 0 => true | S _ => false end.',
  );
});

test.each([
  ['fun n b => match n, b with 0, true => 1 | S _, _ => 2 end', 'no clause found for patterns 0, false'],
  ['fun n => match n with 0 => 1 | S _ => 2 | 3 => 1 end', 'Pattern "3" is redundant in this clause.'],
  [
    'fun b : bool => match b with 0 => 1 | _ => 2 end',
    'Found a constructor of inductive type nat while a constructor of bool is expected.',
  ],
  [
    'fun H : True \\/ True => match H with or_introl _ => 1 | _ => 2 end',
    'Incorrect elimination of "H" in the inductive type "or"',
  ],
  ['if tt then 1 else 2', 'If is only for inductive types with two constructors.'],
  ['let (a, b, c) := (1, 2) in a', 'Destructing let on this type expects 2 variables.'],
  ['if 1 = 1 then 1 else 2', 'which is not a (co-)inductive type.'],
])('rejects %s', (term, message) => expect(rejects(`Check ${term}.`)).toContain(message));

test('a variable that catches several cases and is not used gets a warning', () => {
  const { warnings } = check('Check fun c => match c with Eq => 1 | Lte => 2 end.');
  expect(warnings.join()).toContain('Unused variable Lte catches more than one case.');
});
