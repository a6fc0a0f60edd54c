import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

const flat = (source: string) => accepts(source).replace(/\s+/g, ' ');

describe('unification', () => {
  test('solves a pattern by abstraction', () => {
    expect(flat('Check (fun f => f 0 = 1).')).toContain('fun f : nat -> nat');
  });

  test('guesses first-order only at the end', () => {
    expect(flat('Check (exist _ 0 eq_refl).')).toContain('exist (eq 0) 0 eq_refl');
    expect(flat('Check (exist _ 0 eq_refl : {n | n = 0}).')).toContain('fun n : nat => n = 0');
  });

  test('unfolds definitions, even opaque ones, to expose a match', () => {
    accepts('Definition twice (A : Type) := (A * A)%type. Opaque twice. Check (fun p : twice nat => fst p + 1).');
  });

  test('refuses a solution that mentions itself', () => {
    expect(rejects('Check (fun x => x x).')).toContain('that would depend on itself');
  });

  test('refuses a solution that mentions a variable out of scope', () => {
    expect(rejects('Check (let m := _ in fun n : nat => (eq_refl : m = n)).')).toContain('is not in its scope');
  });

  test('prunes the hypotheses that a solution cannot use', () => {
    accepts('Definition d := let A := _ in fun (n : nat) (x : _) => (x : A) + n.');
  });

  test('uses eta for functions and primitive records', () => {
    accepts(`Set Primitive Projections. Record pt := { px : nat; py : nat }.
      Check (fun p : pt => (eq_refl : {| px := _; py := _ |} = p)).
      Check (eq_refl : (fun x : nat => _ x) = S).`);
  });

  test('refers to a named existential variable, with an instance', () => {
    expect(flat('Check (fun n : nat => (?[k] : nat), ?k@{n := 3}).')).toContain('?k@{n:=3}');
    expect(rejects('Check ?nobody.')).toBe('Unknown existential variable.');
  });
});

describe('elaboration', () => {
  test('places a type error on the offending argument', () => {
    const { error } = check('Check (S true).');
    expect(error?.text).toBe('true');
    expect(error?.message).toBe('The term "true" has type "bool" while it is expected to have type "nat".');
  });

  test('says what it could not infer', () => {
    expect(rejects('Definition d := fun x => x.')).toContain('Cannot infer the type of x.');
  });

  test('refuses a function where none is expected', () => {
    expect(rejects('Check ((fun x : nat => x) : nat).')).toBe(
      'The type of this term is a product while it is expected to be nat.',
    );
  });

  test('guesses the decreasing argument of a fix', () => {
    accepts('Check (fix f (a b : nat) := match b with 0 => a | S c => f (S a) c end).');
    expect(rejects('Check (fix f (a b : nat) : nat := f a b).')).toBe('Cannot guess decreasing argument of fix.');
  });

  test('passes the expected type to the arguments after a bidirectionality hint', () => {
    const setup = 'Coercion one (b : bool) := 1. Definition keep (A : Type) (a : A) := Some a.';
    rejects(`${setup} Check (keep _ true : option nat).`);
    accepts(`${setup} Arguments keep _ & _. Check (keep _ true : option nat).`);
  });
});

test('mangles the names that a tactic chooses', () => {
  accepts('Set Mangle Names. Goal True -> True. intro. exact _0. Qed.');
  rejects('Set Mangle Names. Goal True -> True. intro. exact H. Qed.');
});

describe('universes', () => {
  test('lowers a template polymorphic type to the sort of its arguments', () => {
    expect(flat('Check (prod True True).')).toMatch(/: Prop$/);
    expect(flat('Check (list True).')).toMatch(/: Set$/);
  });

  test('minimises the instance of a polymorphic constant', () => {
    const output = flat(`Set Universe Polymorphism. Definition same (A : Type) (a : A) := a.
      Definition zero := same nat 0. Definition endo (B : Type) := same (B -> B).
      Set Printing Universes. Print zero. Print endo.`);
    expect(output).toContain('= same@{Set} nat 0');
    expect(output).toContain('endo@{u} = fun B : Type@{u} => same@{u} (B -> B)');
  });

  test('holds a declaration to the levels and constraints that it announces', () => {
    expect(rejects('Polymorphic Definition d@{u} (A : Type@{u}) := Type.')).toContain('unbound');
    expect(rejects('Polymorphic Definition d@{u v |} (A : Type@{u}) : Type@{v} := A.')).toContain('u <= v');
  });

  test('reports an inconsistency', () => {
    expect(rejects('Check (Set : Set).')).toContain('universe inconsistency: Cannot enforce Set+1 <= Set');
  });
});
