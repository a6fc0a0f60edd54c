// Rewriting, replacement and substitution.
import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

test('rewrites every instance of the first match', () => {
  accepts(`
    Goal forall (f : nat -> nat) a b, (forall n, f n = n) -> f a + f b + f a = 0.
    Proof. intros f a b H. rewrite H. match goal with |- a + f b + a = 0 => idtac end. Abort.`);
});

test('leaves the side conditions after the main goal', () => {
  accepts(`
    Goal forall (f : nat -> nat) a, (forall n, n > 0 -> f n = n) -> a > 0 -> f a = a.
    Proof. intros f a H G. rewrite H; [reflexivity | exact G]. Qed.`);
});

test('repeats, and rewrites wherever it can', () => {
  accepts(`
    Goal forall (f : nat -> nat) a b, (forall n, f n = n) -> f (f a) = b -> a = f b.
    Proof. intros f a b H E. rewrite !H in *. exact E. Qed.`);
});

test('rewrites the proof of the equation too', () => {
  accepts(`
    Goal forall (a b : nat) (e : a = b) (P : forall x y : nat, x = y -> Prop), P a a eq_refl -> P b b eq_refl -> P a b e /\\ P a b e.
    Proof. intros a b e P A B. split; [rewrite <- e; exact A | rewrite e; exact B]. Qed.`);
});

test("rewrites with an equality of the user's", () => {
  accepts(`
    Inductive same {A} (a : A) : A -> Type := trivially : same a a.
    Goal forall (P : nat -> Type) a b, same a b -> P a -> P b * P b * P a.
    Proof. intros P a b e p. repeat split; [rewrite <- e | rewrite e in p | rewrite e in p; rewrite e]; exact p. Qed.`);
});

test('does not unfold to find a match', () => {
  expect(
    rejects(`
    Definition hidden (n : nat) := S n + 0.
    Goal forall a, hidden a = 0. intro a. rewrite <- plus_n_O.`),
  ).toContain('Found no subterm matching');
});

test('refuses a step that changes nothing', () => {
  expect(rejects(`Goal forall a : nat, a = a -> a = 0. intros a H. rewrite H.`)).toContain(
    'Tactic generated a subgoal identical to the original goal.',
  );
});

test('closes the equation of replace by a hypothesis, either way round', () => {
  accepts(`
    Goal forall a b : nat, a = b -> S a = S b /\\ S a = S b.
    Proof. intros a b H. split; [replace a with b | replace b with a]; reflexivity. Qed.`);
});

test('substitutes in dependent hypotheses, and clears the variable', () => {
  accepts(`
    Goal forall a b c : nat, a = S b -> a < c -> b = 0 -> 1 < c.
    Proof. intros a b c E L Z. subst. Fail clear a. Fail clear b. exact L. Qed.`);
});

test('refuses to substitute a recursive equation', () => {
  expect(rejects(`Goal forall a, a = S a -> False. intros a H. subst a.`)).toContain(
    'Cannot find any non-recursive equality over a.',
  );
});

test('rewrites with a base until nothing changes', () => {
  accepts(`
    Parameter f g : nat -> nat.
    Axiom f_g : forall n, f n = g n.
    Axiom g_positive : forall n, n > 0 -> g n = n.
    #[local] Hint Rewrite f_g : base.
    #[local] Hint Rewrite g_positive using assumption : base.
    Goal forall a, a > 0 -> f a = g a -> f a = a. Proof. intros a P E. autorewrite with base in *. exact E. Qed.`);
});

test('tries the latest rewriting hint first', () => {
  accepts(`
    Parameter a b c : nat. Axiom to_b : a = b. Axiom to_c : a = c.
    #[local] Hint Rewrite to_b to_c : base.
    Goal a = c. Proof. autorewrite with base. reflexivity. Qed.`);
});
