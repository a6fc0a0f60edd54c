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

  test('the graph holds of the results and of nothing else', () => {
    accepts(`${PREAMBLE}
      Function even n := match n with 0 => true | S m => odd m end with odd n := match n with 0 => false | S m => even m end.
      Definition sound : forall n b, b = odd n -> R_odd n b := R_odd_correct.
      Definition complete : forall n b, R_odd n b -> b = odd n := R_odd_complete.
      Definition one : R_odd 1 true := R_odd_1 1 0 eq_refl true (R_even_0 0 eq_refl).`);
  });

  test('inversion keeps the cases that can give the result', () => {
    accepts(`${PREAMBLE}
      Function half n := match n with S (S m) => S (half m) | _ => 0 end.
      Goal forall n, half n = 1 -> exists m, n = S (S m) /\\ half m = 0.
      Proof. intros n H. functional inversion H. exists m. split; congruence. Qed.`);
    expect(rejects(`${PREAMBLE} Goal pred 1 = 0 -> True. intro H. functional inversion H.`)).toContain(
      'inversion information',
    );
  });

  test('later schemes have the written clauses too, with or without hypotheses', () => {
    accepts(`${PREAMBLE}
      Function fib n := match n with S (S k as m) => fib m + fib k | _ => 1 end.
      Functional Scheme again := Induction for fib Sort Prop.
      Functional Case cases := Induction for fib Sort Prop.
      Definition same := if true then fib_ind else again.
      Definition shape : forall P : nat -> nat -> Prop,
        (forall n k, n = S (S k) -> P (S (S k)) (fib (S k) + fib k)) -> _ -> forall n, P n (fib n) := cases.`);
  });

  test('the goals of a measure follow the compiled matches, and a result may be matched', () => {
    accepts(`Require Import Recdef.
      Function pairs {A} (l : list A) {measure length l} : nat * bool :=
        match l with cons _ (cons _ rest) => let (n, b) := pairs rest in (S n, b) | nil => (0, true) | _ => (0, false) end.
      Proof. intros A l x l0 y rest E0 E. pose proof (E : l = cons x (cons y rest)). simpl. auto. Defined.
      Definition computes : pairs (cons 1 (cons 2 (cons 3 nil))) = (1, false) := eq_refl.
      Check R_pairs_complete.`);
  });

  test('a well-founded function may not pass a result to another call', () => {
    const source = 'Function f (n : nat) {wf lt n} : nat := match n with 0 => 0 | S m => f (f m) end.';
    expect(rejects(PREAMBLE + source)).toContain('cannot be the argument of another one');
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
