import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

const proof = (statement: string, tactic: string) => ` Goal ${statement}. ${tactic}. Qed.`;

describe('congruence', () => {
  test.each([
    'forall (f : nat -> nat) a, f (f (f a)) = a -> f (f (f (f (f a)))) = a -> f a = a',
    'forall (f g : nat -> nat -> nat) a b, f = g -> a = b -> f a b = g b a',
    'forall a b c d : nat, Some (a, b) = Some (c, d) -> d = b',
    'forall n, S n = 0 -> 1 = 2',
    'forall n m, n <> m -> S n <> S m',
    'forall (P : nat -> Prop) a b, a = b -> P a -> P b',
    'forall (P : nat -> Prop) a b, a = b -> P a -> ~ P b -> nat',
    'forall A B C : Prop, A = B -> (A -> C) = (B -> C)',
    'forall (f : nat -> nat) a b, (forall x, f (f x) = x) -> f a = b -> f (f a) = f b',
    'forall (f : nat -> nat) a, (forall x, f x <> x) -> f a = a -> False',
    'forall (f : nat -> nat * nat) a c d, f = pair a -> f c = f d -> c = d',
  ])('proves %s', (statement) => void accepts(proof(statement, 'congruence')));

  test.each([
    'forall (f : nat -> nat) a b, f a = f b -> a = b',
    '1 + 1 = 2',
    'forall p q : True, or_introl p = or_intror q -> False',
  ])('fails on %s', (statement) => expect(rejects(proof(statement, 'congruence'))).toContain('congruence failed'));

  test('the arguments of a dependent function may differ if they are convertible', () => {
    accepts(
      proof(
        'forall (P : nat -> Set) (f : forall n, P n -> nat) (p q : P 2), 1 + 1 = 2 -> p = q -> f (1 + 1) p = f 2 q',
        'congruence',
      ),
    );
  });

  test('extra terms complete a partial constructor', () => {
    accepts(proof('forall a b : nat, @pair nat nat a = pair b -> a = b', 'intros a b; congruence with (a, a)'));
  });
});

describe('firstorder', () => {
  test.each([
    'forall A B C : Prop, (A \\/ B -> C) <-> (A -> C) /\\ (B -> C)',
    'forall A : Prop, ~ ~ (A \\/ ~ A)',
    'forall P : nat -> Prop, ~ (exists x, P x) <-> forall x, ~ P x',
    'forall R : nat -> nat -> Prop, (exists x, forall y, R x y) -> forall y, exists x, R x y',
    'forall (P : nat -> Prop) f a, (forall x, P x -> P (f x)) -> P a -> P (f (f a))',
    'forall (T : Type) (Q : Prop) (P : T -> Prop), T -> (forall x, P x /\\ Q) -> Q',
  ])('proves %s', (statement) => void accepts(proof(statement, 'firstorder')));

  test('it leaves what logic cannot settle, taken apart', () => {
    accepts(proof('forall a b : nat, a = b /\\ True -> b = a /\\ S b = S a', 'firstorder idtac; congruence'));
    expect(rejects(proof('forall A : Prop, A \\/ ~ A', 'firstorder'))).toContain('incomplete');
  });

  test('a negation that it cannot prove stays folded', () => {
    accepts('Goal forall A B : Prop, A /\\ B -> ~ A. firstorder. match goal with _ : B |- ~ A => idtac end. Abort.');
  });

  test('it uses the given lemmas, within the given depth', () => {
    const axioms = 'Parameter P : nat -> Prop. Axiom step : forall n, P n -> P (S n).';
    accepts(axioms + proof('P 0 -> P 2', 'firstorder using step'));
    expect(rejects(`${axioms} Set Firstorder Depth 1. ${proof('P 0 -> P 2', 'firstorder using step')}`)).toContain(
      'incomplete',
    );
  });
});

describe('decidable equality', () => {
  const tree = 'Inductive tree := Leaf | Node (l : tree) (n : nat) (r : tree).';

  test('decide equality leaves the arguments of other types, and its result computes', () => {
    const source = `${tree}
      Definition dec (a b : tree) : {a = b} + {a <> b}. decide equality. decide equality. Defined.
      Compute (if dec (Node Leaf 1 Leaf) (Node Leaf 1 Leaf) then 1 else 0, if dec (Node Leaf 1 Leaf) (Node Leaf 2 Leaf) then 1 else 0).`;
    expect(accepts(source)).toContain('(1, 0)');
    accepts(proof('forall a b : bool, a <> b \\/ a = b', 'decide equality'));
    expect(rejects(proof('True', 'decide equality'))).toContain('The goal must be of the form');
  });

  test('compare splits on the equality', () => {
    accepts(proof('forall a b : nat, a = b \\/ a <> b', 'intros a b; compare a b; auto'));
  });

  test('Scheme Equality defines a test and a decision', () => {
    const source = `${tree} Scheme Equality for tree.
      Compute (tree_beq (Node Leaf 3 Leaf) (Node Leaf 3 Leaf), if tree_eq_dec Leaf (Node Leaf 0 Leaf) then true else false).`;
    expect(accepts(source)).toContain('(true, false)');
  });

  test('a type parameter brings its own test', () => {
    expect(accepts('Scheme Equality for list. Compute list_beq nat Nat.eqb (cons 1 nil) (cons 1 nil).')).toContain(
      '= true',
    );
  });

  test('functions cannot be compared', () => {
    expect(rejects('Inductive t := C (f : nat -> nat). Scheme Equality for t.')).toBe(
      'Unable to decide equality of functional arguments.',
    );
    accepts('Set Decidable Equality Schemes. Inductive t := C (f : nat -> nat). Inductive u := U | V. Check u_eq_dec.');
  });
});
