// Hint databases, auto, eauto and class search.
import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

test('stops auto at its depth', () => {
  accepts(`
    Inductive up : nat -> Prop := start : up 0 | more n : up n -> up (S n).
    #[local] Hint Constructors up : ladder.
    Goal up 5. Proof. Fail solve [auto 6]. Fail solve [auto with ladder]. auto 6 with ladder. Qed.`);
});

test('leaves undetermined variables to eauto, which backtracks', () => {
  accepts(`
    Goal forall R : nat -> nat -> Prop, (forall a b c, R a b -> R b c -> R a c) -> R 0 1 -> R 0 2 -> R 1 3 -> R 0 3.
    Proof. intros. Fail solve [auto]. eauto. Qed.`);
});

test('uses unfolding, immediate and external hints', () => {
  accepts(`
    Definition same (a b : nat) := a = b.
    Goal forall a b, b = a -> same a b. Proof. Fail solve [auto]. Abort.
    #[local] Hint Unfold same : core.
    Goal forall a b, b = a -> same a b. Proof. auto. Qed.
    #[local] Hint Extern 1 (S ?n <> 0) => discriminate : extra.
    Goal 1 <> 0. Proof. Fail solve [auto with nocore]. auto with nocore extra. Qed.`);
});

test('gives hints the lifetime that their attribute says', () => {
  accepts(`
    Parameter A B C : Prop. Axiom a : A. Axiom b : B. Axiom c : C.
    Module M. #[local] Hint Resolve a : core. #[export] Hint Resolve b : core. #[global] Hint Resolve c : core. End M.
    Goal C. Proof. auto. Qed.
    Goal B. Proof. Fail solve [auto]. Abort.
    Import M.
    Goal B. Proof. auto. Qed.
    Goal A. Proof. Fail solve [auto]. Abort.
    #[local] Remove Hints b : core.
    Goal B. Proof. Fail solve [auto]. Abort.`);
});

test('names a database that does not exist', () => {
  expect(rejects(`Goal True. auto with missing.`)).toContain('No such Hint database: missing.');
});

test('prefers the cheaper instance, and then the later', () => {
  accepts(`
    Class Pick := pick : nat.
    #[local] Instance one : Pick := 1.
    #[local] Instance two : Pick := 2.
    #[local] Instance three : Pick | 5 := 3.
    Goal pick = 2. Proof. reflexivity. Qed.`);
});

test('backtracks across instances that share a variable', () => {
  accepts(`
    Class Small (n : nat) := {}. Class Odd (n : nat) := {}.
    #[local] Instance small1 : Small 1 := {}.
    #[local] Instance small2 : Small 2 := {}.
    #[local] Instance odd1 : Odd 1 := {}.
    Definition both {n} \`{Small n} \`{Odd n} := n.
    Goal both = 1. Proof. reflexivity. Qed.`);
});

test('makes a goal without a mode wait for the others', () => {
  accepts(`
    Class Small (n : nat) := {}. Class Odd (n : nat) := {}.
    #[local] Hint Mode Small + : typeclass_instances.
    #[local] Instance small n : Small n := {}.
    #[local] Instance odd3 : Odd 3 := {}.
    Definition alone {n} \`{Small n} := n.
    Definition both {n} \`{Small n} \`{Odd n} := n.
    Fail Definition stuck := alone.
    Goal both = 3. Proof. reflexivity. Qed.`);
});

test('cuts a branch that would not end', () => {
  accepts(`
    Class Rel (a b : nat) := {}.
    #[local] Instance flipped a b \`{Rel b a} : Rel a b := {}.
    #[local] Hint Cut [_* flipped flipped] : typeclass_instances.
    Fail Definition none : Rel 0 1 := _.
    #[local] Instance given : Rel 1 0 := {}.
    Definition some : Rel 0 1 := _.`);
});

test('prefers a full solution to one that leaves a goal refuted', () => {
  accepts(`
    Class Small (n : nat) := {}. Class Odd (n : nat) := {}.
    #[local] Hint Mode Odd + : typeclass_instances.
    #[local] Instance small1 : Small 1 := {}.
    #[local] Instance small2 : Small 2 := {}.
    #[local] Instance odd1 : Odd 1 := {}.
    Definition both {n} \`{Small n} \`{Odd n} := n.
    Definition found := both.`);
});

test('lets eauto close a goal by a costly tactic before it opens others', () => {
  accepts(`
    #[local] Hint Resolve S : numbers.
    #[local] Hint Extern 9 nat => exact 0 : numbers.
    Definition lazy_choice : nat := ltac:(eauto with nocore numbers).
    Definition eager_choice : nat := ltac:(auto 3 with nocore numbers).
    Goal (lazy_choice, eager_choice) = (0, 2). Proof. reflexivity. Qed.`);
});
