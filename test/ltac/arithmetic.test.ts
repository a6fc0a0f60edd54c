/** lia, nia and ring on the bundled library. */
import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

const PRELUDE =
  'Require Import Coq.PArith.BinPos Coq.NArith.BinNat Coq.ZArith.ZCore Lia ArithRing NArithRing ZArithRing.';
const proof = (statement: string, tactic: string) => `${PRELUDE} Goal ${statement}. Proof. ${tactic}. Qed.`;

describe('lia', () => {
  test.each([
    'forall n m, n - m + m >= n',
    'forall n m, n <> m -> Nat.min n m < Nat.max n m',
    'forall x y : Z, (2 * x + 1 <> 2 * y)%Z',
    'forall x y : Z, (27 <= 11 * x + 13 * y <= 45 -> -10 <= 7 * x - 9 * y <= 4 -> False)%Z',
    'forall (P : Prop) n, P /\\ n < 1 -> (n = 0 <-> True) \\/ P',
    'forall p : positive, (N.pos p~1 > 2)%N',
    'forall n m, let k := n + m in n * m = m * n /\\ k >= n',
    'forall n, n < 0 -> bool',
  ])('proves %s', (statement) => void accepts(proof(statement, 'lia')));

  test.each(['forall n m, n - m + m = n', 'forall x : Z, (0 <= x * x - 1)%Z', 'forall P : Prop, P \\/ 0 = 1'])(
    'refuses %s',
    (statement) => {
      expect(rejects(proof(statement, 'lia'))).toBe('Tactic failure: Cannot find witness.');
    },
  );

  test('nia multiplies hypotheses', () => {
    accepts(proof('forall a b c d, a <= b -> c <= d -> a * c <= b * d', 'nia'));
    accepts(proof('forall x : Z, (0 <= x ^ 2)%Z', 'nia'));
  });
});

describe('ring', () => {
  test.each([
    'forall n m, S n * (m + 2) = 2 + m + n * m + 2 * n',
    'forall x y : Z, ((x - y) ^ 2 = x * x - 2 * x * y + y * y)%Z',
    'forall a b : N, ((a + b) * 3 = 3 * b + a * 3)%N',
    'forall a b, xorb (xorb a b) a = b',
  ])('proves %s', (statement) => void accepts(proof(statement, 'intros; ring')));

  test('refuses what is not an identity', () => {
    expect(rejects(proof('forall n, n * n = n', 'intros; ring'))).toBe('Tactic failure: not a valid ring equation.');
  });

  test('ring_simplify rewrites the goal and hypotheses', () => {
    const script = `intros x y H; ring_simplify in H; ring_simplify;
      match goal with H : ?a = _ |- _ = ?b => idtac a b end; exact H`;
    expect(accepts(proof('forall x y : Z, ((x + y) * (x - y) = y + y -> x * x - y * y = 2 * y)%Z', script))).toBe(
      '(x ^ 2 - y ^ 2)%Z (2 * y)%Z',
    );
  });

  test('works on a ring of the user', () => {
    accepts(`${PRELUDE} Section Any.
      Variables (R : Type) (o i : R) (add mul sub : R -> R -> R) (opp : R -> R).
      Hypothesis laws : ring_theory o i add mul sub opp eq.
      Add Ring any : laws.
      Goal forall x y, mul (sub x y) (add x i) = add (mul x x) (sub (sub x y) (mul y x)). intros; ring. Qed.
      End Any.`);
  });
});
