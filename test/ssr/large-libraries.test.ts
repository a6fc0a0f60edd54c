// What the larger libraries of Mathematical Components ask of patterns, coercions and elaboration.
import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';
import { leaves, refuses } from '../tactics/goals';

const PREAMBLE = `
From Coq Require Import ssreflect ssrbool.
Axiom P : nat -> Prop.
Definition k (a b : nat) := a + b.
Definition one (n : nat) := 1.
Axiom k12 : k 1 2 = 0.
`;

describe('an argument that mentions a bound variable but computes to the pattern', () => {
  const goal = 'forall i, P (k (one i) 2)';
  leaves(
    goal,
    [
      ['rewrite /(k 1)', '|- nat -> P (1 + 2)'],
      ['rewrite [k 1 2]k12', '|- nat -> P 0'],
    ],
    PREAMBLE,
  );
  refuses(goal, [['rewrite k12', 'does not match']], PREAMBLE);
});

describe('small forms', () => {
  leaves('forall T (x : T), (x : T) = x', [['move=> T x; move: T x', '|- forall (T : Type) (x : T), x = x']], PREAMBLE);
  leaves('False', [['have (b := true) : b', 'b := true |- is_true b', '|- (let b := true in b) -> False']], PREAMBLE);
  leaves('forall b : bool, b = b', [['move=> b; case _: b', '|- true = true', '|- false = false']], PREAMBLE);
  refuses('P (k 1 2)', [['rewrite 0!k12', 'Index not positive']], PREAMBLE);
});

test('a pattern does not make a function of a section variable out of a constant that uses it', () => {
  const section = `${PREAMBLE} Section S. Variable a : nat. Definition next := S a.`;
  accepts(`${section} Goal P (one 0). set x := P (_ a). Abort. End S.`);
  expect(rejects(`${section} Goal P (k next 0). set x := P (_ a).`)).toContain('did not match');
});

test('Import Prenex Implicits only changes printing', () => {
  const output = accepts(`${PREAMBLE} Import Prenex Implicits.
    Test Maximal Implicit Insertion. Test Printing Implicit Defensive.`);
  expect(output).toMatch(/Insertion is off\s+Printing Implicit Defensive is off/);
});

test('prenex implicit arguments are not printed defensively', () => {
  const output = accepts(`${PREAMBLE} Set Implicit Arguments. Unset Strict Implicit.
    Structure space := { carrier :> Type }. Canonical numbers := {| carrier := nat |}.
    Definition near (T : space) (x y : T) := true. Prenex Implicits near. Check near 1 2.`);
  expect(output).toContain('near 1 2');
});

test('a mapped numeral skips the arguments that were implicit when it was declared', () => {
  const output = accepts(`Definition unit_of (A : Type) := 1.
    Variant mark := Mark. Variant placeholder := .
    Definition parse (_ : Number.uint) := Mark.
    Definition print (_ : mark) := Number.UIntDecimal (Decimal.D7 Decimal.Nil).
    Declare Scope mark_scope. Delimit Scope mark_scope with mark.
    Arguments unit_of {A}.
    Number Notation placeholder parse print (via mark mapping [[unit_of] => Mark]) : mark_scope.
    Arguments unit_of : clear implicits.
    Check (7%mark : nat).`);
  expect(output).toMatch(/7%mark\s*: nat/);
});

test('a coercion finds its parameters under a let', () => {
  accepts(`Definition holds (n m : nat) := n = n. Record boxed (n : nat) := Box { _ : n = n }.
    Definition box n m (h : holds n m) := Box n h. Coercion box : holds >-> boxed.
    Axiom h : let n := 1 in holds n 2.
    Definition b : boxed 1 := h.`);
});

test('a match may be given for an existential statement whose predicate is unknown', () => {
  const output = accepts(`Axiom use : forall P : nat -> Prop, (exists x, P x) -> P 0.
    Check fun b : True => use _ (match b with I => ex_intro (fun x => x = x) 1 eq_refl end).`);
  expect(output).toContain('True -> 0 = 0');
});

test('two dots between the binders of a function are no recursive pattern', () => {
  accepts(`Notation "[ a, .., z | body ]" := (fun a .. z => body) (only parsing).`);
  rejects(`Notation "[[ x .. y | body ]]" := (fun x .. y => body) (x binder, y binder).`);
});

test('Prenex Implicits ends with its section', () => {
  const output = accepts(`${PREAMBLE} Set Implicit Arguments.
    Section S. Definition same (T : Type) (x : T) := x. Prenex Implicits same. About same. End S. About same.`);
  expect(output).toMatch(/Arguments same \{T\}[^]*Arguments same \[T\]/);
});
