// The finer points of SSReflect that Mathematical Components rely on, and the bundled library's predicates.
import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';
import { leaves, refuses } from '../tactics/goals';

const PREAMBLE = `
From Coq Require Import ssreflect ssrfun ssrbool.
Axiom addC : forall a b, a + b = b + a.
Axiom P Q : nat -> Prop.
Axiom pick : forall n, P n -> nat.
Axiom by_pick : forall n (h : P n), pick n h = 0 -> Q n.
Axiom sum : (nat -> nat) -> nat.
`;

describe('a goal that mentions a missing proof is stated for any proof', () => {
  leaves('Q 1', [['apply: by_pick', '|- P 1', '|- forall Hyp0 : P 1, pick 1 Hyp0 = 0']], PREAMBLE);
});

describe('the in tactical', () => {
  leaves('forall a, a = 0', [['move=> a; pose k := 1 + a; rewrite /= in k *', 'a, k := S a |- a = 0']], PREAMBLE);
  refuses('forall a, a = 0 -> False', [['move=> a E; rewrite /= in E E', 'Duplicate generalization E']], PREAMBLE);
});

describe('holes', () => {
  leaves(
    'forall a, sum (fun i => i) + a = sum (fun i => 0) + a',
    [['move=> a; congr (sum (fun i => _) + _)', 'a |- id = (fun _ : nat => 0)']],
    PREAMBLE,
  );
  refuses(
    'forall a, a = 0',
    [
      ['move=> a; move: (addC _ a)', "generalized term didn't match"],
      ['move=> a; rewrite addC', 'The LHS of addC (_ + _) does not match any subterm of the goal'],
    ],
    PREAMBLE,
  );
  test('an existential variable keeps the variables that are generalised', () => {
    accepts(`${PREAMBLE} Goal forall a : nat, exists b, b = a. move=> a; eexists; move: a => c; reflexivity. Qed.`);
  });
});

describe('forward steps and views', () => {
  leaves('True', [['have H (n) : P n', 'n |- P n', 'H : forall n : nat, P n |- True']], PREAMBLE);
  leaves(
    'forall all : (forall n, P n), pick 2 (all 2) = 0',
    [['move=> /(_ 2) two', 'two : P 2 |- pick 2 two = 0']],
    PREAMBLE,
  );
});

test('the first pass of matching works up to eta', () => {
  accepts(`${PREAMBLE}
    Definition both (f : nat -> nat) (n : nat) := f n.
    Axiom same : nat -> nat.
    Axiom opened : forall f, both (fun x => f x) 1 = f 1.
    Goal both S (0 + 1) = both same 1. rewrite opened.
    match goal with |- both S _ = same 1 => idtac end. Abort.`);
});

test('rewrite passes over an instance whose class has no solution', () => {
  accepts(`${PREAMBLE}
    Class Even (n : nat) := even : True.
    #[global] Instance even2 : Even 2 := I.
    Axiom drop : forall n (e : Even n), P n = True.
    Goal P 1 -> P 2. by rewrite drop. Qed.`);
});

test('under works through an equivalence without the library of setoids', () => {
  accepts(`${PREAMBLE}
    Axiom count : (nat -> Prop) -> nat.
    Axiom count_ext : forall A B, (forall n, A n <-> B n) -> count A = count B.
    Goal count P = count P. under [LHS]count_ext => n do []. reflexivity. Qed.`);
});

test('the instances of a rule can be listed', () => {
  expect(accepts(`${PREAMBLE} Goal 1 + 2 + 3 = 0. ssrinstancesofruleL2R addC. Abort.`).split('\n')).toEqual([
    'BEGIN INSTANCES',
    'instance: (addC (1 + 2) 3) matches: (1 + 2 + 3)',
    'instance: (addC 1 2) matches: (1 + 2)',
    'END INSTANCES',
  ]);
});

describe('names', () => {
  test('of the form _x_ are reserved', () => {
    expect(rejects(`${PREAMBLE} Definition _x_ := 0.`)).toBe('The identifier _x_ is reserved.');
    accepts(`${PREAMBLE} Unset SsrIdents. Definition _x_ := 0.`);
    accepts('Definition _x_ := 0.');
  });
  test('in a definition must be known, except in views and forward steps', () => {
    expect(rejects(`${PREAMBLE} Ltac t := rewrite nothing.`)).toContain('The reference nothing was not found');
    accepts(`${PREAMBLE} Ltac t := move=> H; have := H; rewrite [X in X = _]addC.`);
  });
});

describe('the bundled library', () => {
  test('has predicates and statements on a domain', () => {
    accepts(`${PREAMBLE}
      Definition small := [pred n | Nat.leb n 2].
      Lemma small_sub : {subset [pred n | Nat.leb n 2 && false] <= small}.
      Proof. by move=> n; rewrite !inE andbF. Qed.
      Lemma S_in : {in small &, injective S}. Proof. by move=> a b _ _ []. Qed.
      Lemma S_homo : {homo S : x y / x <= y}. Proof. exact: le_n_S. Qed.
      Goal forall b, if b then b else ~~ b. by move=> b; case: (boolP b) => [|/negbTE]. Qed.`);
  });
  test('finds a canonical instance with [the _ of _]', () => {
    const source = `${PREAMBLE}
      Structure pointed := Point { carrier :> Type; origin : carrier }.
      Canonical nat_pointed := Point nat 7.
      Eval cbv in origin [the pointed of (nat : Type)].`;
    expect(check(source).output).toContain('= 7');
  });
});

test('apply and exact leave the colon of a hint to the hint', () => {
  const hints = 'Hint Extern 1 => apply I : mine. Hint Extern 1 => exact tt : mine.';
  expect(check(`${PREAMBLE} Section S. ${hints} Goal unit. solve [auto with mine]. Qed. End S.`).error).toBeNull();
});
