import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';
import { printed, printedTerm } from '../support/output';

describe('notations with binders', () => {
  const at = `Definition holds_at (n : nat) (P : nat -> Prop) := P n.
    Notation "'AT' n , P" := (holds_at n (fun n => P)) (at level 200, n name).`;

  test('a name that is both bound and used must be a variable', () => {
    expect(printedTerm(`${at} Check fun k => AT k, k = 0.`)).toBe('fun k : nat => AT k, k = 0');
    expect(rejects(`${at} Axiom k : nat. Check AT k, k = 0.`)).toContain('The variable k was not found');
  });

  test('a recursive notation may be defined by another', () => {
    const source = `Notation "'FN' x .. y , t" := (fun x => .. (fun y => t) ..) (at level 200, x binder, y binder, only parsing).
      Notation "'MAP' x .. y , t" := (FN x .. y, t) (at level 200, x binder, y binder, only parsing).`;
    expect(printedTerm(`${source} Check MAP a b c, a + b + c.`)).toBe('fun a b c : nat => a + b + c');
  });

  test('a special case is printed before a newer, more general notation', () => {
    const source = `Notation "'ZERO' x" := (forall x : nat, x = 0) (at level 10, x name).
      Notation "'ALL' x .. y , P" := (forall x, .. (forall y, P) ..) (at level 200, x binder, y binder).`;
    expect(printedTerm(`${source} Check forall n, n = 0.`)).toBe('ZERO n');
    expect(printedTerm(`${source} Check forall n, n = 1.`)).toBe('ALL n : nat, n = 1');
  });

  test('braces that make nothing implicit get a warning', () => {
    expect(check('Check Some (forall {n : nat}, n = n).').warnings).toEqual([
      expect.stringContaining('unexpected position'),
    ]);
    expect(check('Check fun f : forall {n : nat}, n = n => f.').warnings).toEqual([]);
  });
});

test('an abbreviation is printed once a module around it is imported', () => {
  const source = 'Module Outer. Module Inner. Notation yes := true. End Inner. End Outer.';
  expect(printed(`${source} Check true. Import Outer. Check true.`)).toBe('true : bool Inner.yes : bool');
});

test('a pattern names all the local definitions of a constructor or none', () => {
  const source = 'Inductive sized := Sized (n : nat) (twice := n + n) (b : bool).';
  expect(printedTerm(`${source} Check fun s => match s with Sized n b => n end.`)).toContain('Sized n _ _ => n');
  accepts(`${source} Check fun s => match s with Sized _ twice _ => twice end.`);
});

test('a numeral is printed only for the type that its notation was declared for', () => {
  const source = `Inductive box (A : Type) := Box. Notation unit_box := (box unit).
    Definition read (_ : Number.uint) := Box unit. Definition show (_ : box unit) := Nat.to_num_uint 7.
    Number Notation unit_box read show : nat_scope.`;
  expect(printed(`${source} Check Box unit. Check Box bool.`)).toBe('7 : unit_box Box bool : box bool');
});

test('the arguments after a named local definition keep their scopes', () => {
  accepts(`Inductive flagged := Flagged (n : nat) (next := S n) (b : bool). Notation "0" := false : bool_scope.
    Check fun f => match f with Flagged 0 _ 0 => true | _ => false end.`);
});
