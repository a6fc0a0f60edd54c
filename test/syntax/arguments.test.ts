import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

describe('implicit arguments', () => {
  test('a maximal one is inserted at once, another only before a given argument', () => {
    accepts(`
      Definition eager {A} (x : A) := x. Definition lazy [A] (x : A) := x.
      Check (eager : nat -> nat). Check (lazy : forall A, A -> A). Check lazy 0. Fail Check (lazy : nat -> nat).`);
  });

  test('they can be given by name or position', () => {
    accepts('Definition f {A} {x : A} (y : A) := y. Check f (A := nat) (x := 0). Check f (1 := 0) 1.');
    expect(rejects('Check eq_refl (B := nat).')).toBe('Wrong argument name B (possible names: A x).');
  });

  test('automatic ones must be strict by default', () => {
    accepts(`
      Set Implicit Arguments.
      Parameter strict : forall n, S n = 1 -> nat. Parameter loose : forall n, n + 1 = 1 -> nat.
      Check strict eq_refl. Check loose 0 eq_refl.
      Unset Strict Implicit. Parameter looser : forall n, n + 1 = 1 -> nat. Check looser (n := 0) eq_refl.`);
  });

  test('a section adds its implicit variables in front', () => {
    accepts(
      'Section S. Context {A : Type} (a : A). Definition with_a {B} (b : B) := (a, b). End S. Check with_a 0 true : nat * bool.',
    );
  });

  test('several signatures are told apart by the number of arguments', () => {
    accepts('Definition f A (x : A) := Some x. Arguments f {A x}, [A] x. Check f 0 : option nat. Check f (x := true).');
  });

  test('parentheses around an application stop their insertion', () => {
    accepts('Definition f (n : nat) [A] (x : A) := x. Check f 0 true. Check (f 0) bool true.');
  });

  test('a local function has them too', () => {
    accepts('Check let id {A} (x : A) := x in (id 0, id true).');
  });

  test('Arguments checks the names', () => {
    expect(rejects('Arguments Nat.add a b.')).toBe('Flag "rename" expected to rename n into a.');
    expect(rejects('Arguments Nat.add n m p.')).toBe('Extra arguments: p.');
    expect(rejects('Arguments Nat.add n [m].')).toContain('trailing implicit');
  });
});

describe('variables', () => {
  test('Implicit Types covers the names with a suffix', () => {
    expect(accepts("Implicit Types b : bool. Check fun b1 b' => b1.")).toContain('bool -> bool -> bool');
  });

  test('a backquote binds the unbound variables, and the missing superclasses', () => {
    accepts(`
      Generalizable Variables A.
      Class Base (A : Type) := base : A. Class Derived A {b : Base A} := derived : A.
      Definition get \`{Derived A} : A := base.
      Check @get : forall A (b : Base A), Derived A -> A.`);
    expect(rejects('Check `(n = 0).')).toBe('Unbound and ungeneralizable variable n.');
  });
});

describe('records', () => {
  const point = 'Record point (A : Type) := { x : A; y : A }.';

  test('fields come in any order, in terms and patterns', () => {
    expect(accepts(`${point} Compute match {| y := 2; x := 1 |} with {| y := n |} => n end.`)).toContain('= 2');
    expect(accepts(`${point} Compute {| y := 2; x := 1 |}.(x _).`)).toContain('= 1');
  });

  test('a field belongs to one record and is given once', () => {
    expect(rejects(`${point} Check {| x := 1; x := 2 |}.`)).toContain('several times');
    expect(rejects(`${point} Check {| plus := 1 |}.`)).toBe('plus: Not a projection.');
  });
});

describe('patterns', () => {
  test.each([
    ['S', 'is expected to be applied to 1 argument while it is actually applied to no arguments'],
    ['(a, a)', 'The variable a is bound several times in pattern.'],
    ['plus a', 'Unknown constructor: plus.'],
    ['a, b', 'Expecting 1 pattern but found 2.'],
    ['(S a | O)', 'must bind the same variables'],
    ['@Some nat _', 'The parameters do not bind in patterns'],
  ])('%s is refused', (pattern, message) => {
    expect(check(`Check fun x => match x with ${pattern} => 0 end.`).error?.message).toContain(message);
  });

  test('asymmetric patterns leave out the parameters', () => {
    accepts(
      'Set Asymmetric Patterns. Inductive box A := Box (a : A). Check fun b : box nat => match b with Box a => a end.',
    );
  });

  test('an in clause may hold patterns', () => {
    accepts(`
      Inductive vec : nat -> Set := Nil : vec 0 | Cons n : bool -> vec n -> vec (S n).
      Definition tail n (v : vec (S n)) : vec n := match v in vec (S m) return vec m with Cons _ _ t => t end.`);
  });
});
