// Injection, discrimination and inversion, with the names that they give.
import { expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

test('discriminates below equal constructors', () => {
  accepts(`Goal forall n b, (S n, Some true) <> (b, Some false). Proof. discriminate. Qed.`);
});

test('does not discriminate proofs', () => {
  expect(rejects(`Goal @or_introl True True I = or_intror I -> False. intro H. discriminate H.`)).toContain(
    'Not a discriminable equality.',
  );
});

test('puts the last equation first, unless there are patterns', () => {
  accepts(`
    Goal forall a b c d : nat, (a, b) = (c, d) -> a = c /\\ a = c.
    Proof. intros a b c d H. split; [injection H; intros _ E | injection H as E _]; exact E. Qed.`);
});

test('packs an argument with the indices of its type', () => {
  accepts(`
    Inductive box : Type := pack (n : nat) (p : {m | m = n}).
    Goal forall n p q, pack n p = pack n q -> existT (fun n => {m | m = n}) n p = existT _ n q.
    Proof. intros n p q H. injection H as E. exact E. Qed.`);
});

test('names the premises and the equations', () => {
  accepts(`
    Inductive even : nat -> Prop := zero : even 0 | step n : even n -> even (S (S n)).
    Goal forall k, even (S (S k)) -> even k /\\ even k /\\ even k.
    Proof.
      intros k H. repeat split.
      - inversion H. pose (H0 : n = k). exact H1.
      - inversion H as [|m E Q]. pose (Q : m = k). exact E.
      - inversion_clear H. exact H0.
    Qed.
    Derive Inversion even_inv with (forall n, even (S n)) Sort Prop.
    Goal ~ even 1. Proof. intro H. inversion H using even_inv. discriminate. Qed.`);
});

test('refuses to invert a proposition into a set', () => {
  expect(rejects(`Goal 1 <= 0 -> nat. intro H. inversion H.`)).toContain(
    'Inversion would require case analysis on sort Set which is not allowed for inductive definition le.',
  );
});
