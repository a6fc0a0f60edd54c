import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';
import { printedTerm } from '../support/output';

const LISTS = `Notation "[ x ; .. ; y ]" := (cons x .. (cons y nil) ..).`;
const EXPRESSIONS = `Inductive expr := Lit (n : nat) | Add (a c : expr). Coercion Lit : nat >-> expr. Declare Custom Entry expr.
  Notation "<{ e }>" := e (e custom expr at level 99). Notation "( x )" := x (in custom expr, x at level 99).
  Notation "x" := x (in custom expr at level 0, x constr at level 0).
  Notation "x + y" := (Add x y) (in custom expr at level 50, left associativity).`;

test.each([
  ['', 'fun (A : Type) (x y : A) => x = y /\\ (y = x -> False)'],
  ['', '(1 + 2) * 3 - (4 - 5)'],
  ['', 'exists x y : nat, x <= y < 3'],
  ['', '{x : nat | x = 0} + {True}'],
  ['', '(1, 2, (3, 4))'],
  ['', "fun '(a, c) => a + c"],
  ['', 'fun p : nat * nat => let (a, _) := p in a'],
  ['', 'fun n : nat => match n with | 0 => n | 1 => 0 | S (S k) => k end'],
  ['', 'fun c : comparison => match c with | Lt => 0 | _ => 1 end'],
  ['', 'fun (n : nat) (e : 0 = n) => match e in (_ = m) return (m = 0) with | eq_refl => eq_refl end'],
  ['', 'fix f (n m : nat) {struct m} : nat := match m with | 0 => n | S k => f n k end'],
  ['', '@None'],
  ['', '(true : bool) <: bool'],
  [LISTS, '[[1; 2]; [3]]'],
  [EXPRESSIONS, '<{ 1 + (2 + 3) + 4 }>'],
  ['Record point := { px : nat; py : nat }.', '{| px := 1; py := 2 |}'],
  ['Record point := { px : nat }. Set Printing Projections.', 'fun p : point => p.(px)'],
  ['Notation twice x := (x + x).', 'twice 3'],
  ['Implicit Type n : nat.', 'forall n, n = n'],
])('%s prints %s as it is written', (preamble, term) => expect(printedTerm(`${preamble} Check ${term}.`)).toBe(term));

test.each([
  ['Check fun (x : nat) (x : nat) => x.', 'fun _ x0 : nat => x0'],
  ['Check ex (eq 0).', 'exists y, 0 = y'],
  ['Open Scope type_scope. Check S (1 + 1)%nat = 0 -> Nat.add 1 1 = 2.', 'S (1 + 1) = 0 -> (1 + 1)%nat = 2'],
  ['Unset Printing Notations. Check 1 + 1 = 2.', 'eq (Nat.add 1 1) 2'],
  ['Module Aliases. Notation list := list (only parsing). End Aliases. Import Aliases. Check list nat.', 'list nat'],
  ['Set Printing Depth 5. Check Some (Some (Some (Some true))).', 'Some (...)'],
  ['Set Printing Implicit. Check Some 1.', '@Some nat 1'],
  ['Set Printing All. Check 1 = 1 -> True.', 'forall _ : @eq nat (S O) (S O), True'],
  ['Set Printing Parentheses. Check 1 + 2 * 3 + 4.', '(1 + (2 * 3)) + 4'],
  ['Coercion bit (c : bool) := if c then 1 else 0. Check true + 1.', 'true + 1'],
  ['Coercion bit (c : bool) := if c then 1 else 0. Set Printing Coercions. Check true + 1.', 'bit true + 1'],
])('%s', (source, expected) => expect(printedTerm(source)).toBe(expected));

test('long terms are broken and indented', () => {
  expect(accepts('Check nat_ind.')).toBe(
    [
      'nat_ind',
      '     : forall P : nat -> Prop,',
      '       P 0 -> (forall n : nat, P n -> P (S n)) -> forall n : nat, P n',
    ].join('\n'),
  );
});

test('a compact context has its data on one line', () => {
  expect(
    accepts('Set Printing Compact Contexts. Goal forall (n : nat) (c : bool), n = 0 -> True. intros. Show. Abort.'),
  ).toContain('n : nat  c : bool\n  H : n = 0');
});

test('existential variables are listed with their contexts', () => {
  expect(accepts('Check fun n : nat => (n, nil).')).toContain('where\n?A : [n : nat |- Type]');
});

test('a goal groups its hypotheses, and its binders avoid their names', () => {
  expect(
    accepts('Goal forall x y : nat, let z := x in forall x : nat, x = y. intros x y z. Show. Abort.')
      .split('\n')
      .map((line) => line.trim()),
  ).toEqual(['1 goal', '', 'x, y : nat', 'z := x : nat', '============================', 'forall x0 : nat, x0 = y']);
});

test.each([
  [
    'Fixpoint f (n : nat) : nat := f n.',
    'Recursive call to f has principal argument equal to "n" instead of a subterm of "n".',
  ],
  ['Inductive t := C : (t -> t) -> t.', 'Non strictly positive occurrence of "t" in "(t -> t) -> t".'],
  ['CoInductive s := C : s -> s. CoFixpoint f : s := f.', 'Unguarded recursive call in "f".'],
  ['Check 1 2.', 'The expression "1" of type "nat" cannot be applied to the term "2" : "nat"'],
])('words the error of %s', (source, message) => expect(rejects(source)).toContain(message));
