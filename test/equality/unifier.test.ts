// The tactic unifier must succeed and fail where Coq's does.
import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

test('unfolds constants for apply, but not for simple apply', () => {
  accepts(`
    Definition twice (n : nat) := n + n.
    Goal forall P : nat -> Prop, (forall n, P (n + n)) -> P (twice 2).
    Proof. intros P H. Fail simple apply H. apply H. Qed.`);
});

test('compares closed subterms by conversion even in simple apply', () => {
  accepts(`
    Goal forall P : nat -> nat -> Prop, (forall n, P n 2) -> P 0 (1 + 1).
    Proof. intros P H. simple apply H. Qed.`);
});

test('abstracts over every occurrence to find a predicate', () => {
  accepts(`
    Goal forall n : nat, n + 0 = n.
    Proof. intro n. apply nat_ind with (n := n); [reflexivity | intros m IH; simpl; rewrite IH; reflexivity]. Qed.`);
});

test('solves a hole that is applied to bound variables', () => {
  accepts(`
    Goal (forall P : nat -> Prop, (forall n, P n) -> (forall n, P n) \\/ False) -> (forall n : nat, n = n) \\/ False.
    Proof. intro H. apply H. reflexivity. Qed.`);
});

test('takes bindings by position and by name', () => {
  accepts(`
    Goal forall a b c : nat, a = b -> b = c -> a = c /\\ a = c /\\ a = c.
    Proof.
      intros a b c E F. repeat split.
      - apply eq_trans with b; assumption.
      - apply eq_trans with (y := b); assumption.
      - apply eq_trans with (1 := E), F.
    Qed.`);
});

test('infers a canonical structure', () => {
  accepts(`
    Structure pointed := { carrier : Type; point : carrier }.
    Canonical nat_pointed := {| carrier := nat; point := 0 |}.
    Lemma inhabited_carrier (p : pointed) : inhabited (carrier p). Proof. exact (inhabits (point p)). Qed.
    Goal inhabited nat. Proof. apply inhabited_carrier. Qed.`);
});

test('names the variables that it cannot determine', () => {
  expect(rejects(`Goal 0 = 1. apply eq_trans.`)).toContain('Unable to find an instance for the variable y.');
});

test('counts the missing arguments', () => {
  expect(rejects(`Goal 0 = 1. apply eq_trans with 1 2.`)).toContain(
    'Not the right number of missing arguments (expected 1).',
  );
});

test('lists the names that a binding could have', () => {
  expect(rejects(`Goal 0 = 1. apply eq_sym with (k := 1).`)).toContain(
    'No such bound variable k (possible names are: A, x and y).',
  );
});

test('binds a variable by its own name, even if it would be printed under another', () => {
  accepts(`
    Goal forall n : nat, (forall m, m = n) -> 0 = n.
    Proof. intros n H. assert (G : forall S, S = Datatypes.S n -> 0 = n) by auto. apply G with (S := S n). reflexivity. Qed.`);
});
