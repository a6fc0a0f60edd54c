import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

const PREAMBLE = 'Require Import FunInd. ';

describe('Function', () => {
  test('the cases are the clauses as they were written', () => {
    accepts(`${PREAMBLE}
      Function half n := match n with S (S m) => S (half m) | _ => 0 end.
      Definition shape : forall P : nat -> nat -> Prop,
        (forall n m, n = S (S m) -> P m (half m) -> P (S (S m)) (S (half m))) ->
        (forall n x, n = x -> match x with S (S _) => False | _ => True end -> P x 0) ->
        forall n, P n (half n) := half_ind.
      Goal forall n, half n <= n.
      Proof. intro n. functional induction (half n). - apply le_n_S, le_S, IHn0. - apply le_0_n. Qed.`);
  });

  test('a scheme follows an existing definition, with an equation for each test', () => {
    accepts(`${PREAMBLE}
      Fixpoint count (p : nat -> bool) n := match n with 0 => 0 | S m => if p m then S (count p m) else count p m end.
      Functional Scheme count_ind := Induction for count Sort Prop.
      Goal forall n, count (fun _ => false) n = 0.
      Proof. intro n. functional induction (count (fun _ => false) n); [reflexivity | discriminate | assumption]. Qed.`);
  });

  test('a measure gives a function that computes, and its equation', () => {
    accepts(`Require Import Recdef.
      Function down (step n : nat) {measure (fun n => n) n} : nat :=
        match n with 0 => step | S m => let rest := down step m in rest + rest end.
      Proof. intros. constructor. Defined.
      Definition computes : down 1 3 = 8 := eq_refl.
      Goal forall n, down 0 n = 0.
      Proof. intro n. functional induction (down 0 n); [| rewrite IHn1]; reflexivity. Qed.
      Goal forall n, down 1 (S n) = down 1 n + down 1 n. Proof. intro n. rewrite down_equation. reflexivity. Qed.`);
  });

  test('a well-founded function may not inspect its own results', () => {
    const source = 'Function f (n : nat) {wf lt n} : nat := match n with 0 => 0 | S m => f (f m) end.';
    expect(rejects(PREAMBLE + source)).toContain('cannot be matched');
  });
});

test('Derive finds a term by proving its specification', () => {
  accepts(`Require Derive.
    Derive four SuchThat (four = 2 + 2) As four_spec. Proof. simpl. subst four. reflexivity. Qed.
    Definition use : four = 4 := eq_refl.`);
});

test('a removed command names its replacement', () => {
  expect(check('SearchAbout nat.').error?.message).toContain('Use "Search"');
});
