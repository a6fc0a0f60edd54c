// SSReflect's tactics, on the bundled library.
import { describe } from 'vitest';
import { leaves, refuses } from './goals';

const PREAMBLE = `
From Coq Require Import ssreflect ssrfun ssrbool.
Axiom addC : forall a b, a + b = b + a.
Axiom add0 : forall a, a + 0 = a.
Axiom shrink : forall a, 0 < a -> S (Nat.pred a) = a.
Axiom sum : (nat -> nat) -> nat.
Axiom sum_ext : forall f g, (forall i, f i = g i) -> sum f = sum g.
Definition twice n := n + n.
`;

describe('intro items', () => {
  leaves(
    'forall a b, S a = S b -> a = 0 /\\ (b = 1 \\/ False) -> a + b = 2',
    [
      ['move=> a b [E] [-> [F|[]]]', 'a, b, E : a = b, F : b = 1 |- 0 + b = 2'],
      ['move=> a b _ [_ +]', 'a, b |- b = 1 \\/ False -> a + b = 2'],
      ['move=> a b [<-] {b} [H _]', 'a, H : a = 0 |- a + a = 2'],
      ['move=> [|a] b //= _ _', 'b |- b = 2', 'a, b |- S (a + b) = 2'],
      ['move=> a b /(f_equal Nat.pred) /= E _', 'a, b, E : a = b |- a + b = 2'],
      ['move=> a b /[swap]', 'a, b |- a = 0 /\\ (b = 1 \\/ False) -> S a = S b -> a + b = 2'],
      ['move=> a b /[dup] E', 'a, b, E : S a = S b |- S a = S b -> a = 0 /\\ (b = 1 \\/ False) -> a + b = 2'],
    ],
    PREAMBLE,
  );
  refuses(
    'forall a b, S a = S b -> a = 0 /\\ (b = 1 \\/ False) -> a + b = 2',
    [
      ['move=> a a', 'a already used'],
      ['move=> a b E H K', 'No assumption in (a + b = 2)'],
    ],
    PREAMBLE,
  );
});

describe('discharge', () => {
  leaves(
    'forall a b, a = b -> a + b = a',
    [
      ['move=> a b E; move: b E', 'a |- forall b : nat, a = b -> a + b = a'],
      ['move=> a b E; move: {2}a (E)', 'a, b, E : a = b |- forall a0 : nat, a = b -> a0 + b = a'],
      ['move=> a b E; move F: (a + _) => c', 'a, b, E : a = b, c, F : a + b = c |- c = a'],
      ['move=> a b E; move: (addC a)', 'a, b, E : a = b |- (forall b : nat, a + b = b + a) -> a + b = a'],
    ],
    PREAMBLE,
  );
  refuses('forall a b, a = b -> a + b = a', [['move=> a b E; move: b', 'b is used in hypothesis E.']], PREAMBLE);
});

describe('case and elim', () => {
  leaves(
    'forall a b, a <= b -> a + b = a',
    [
      [
        'elim=> [|a IH] b',
        'b |- 0 <= b -> 0 + b = 0',
        'a, IH : forall b : nat, a <= b -> a + b = a, b |- S a <= b -> S a + b = S a',
      ],
      [
        'move=> a b; case E: a => [|c]',
        'a, b, E : a = 0 |- 0 <= b -> 0 + b = 0',
        'a, b, c, E : a = S c |- S c <= b -> S c + b = S c',
      ],
      [
        'move=> a b; elim: a b => [|a IH] b; last first',
        'a, IH : forall b : nat, a <= b -> a + b = a, b |- S a <= b -> S a + b = S a',
        'b |- 0 <= b -> 0 + b = 0',
      ],
      ['move=> a b; case: b /', 'a |- a + a = a', 'a |- forall m : nat, a <= m -> a + S m = a'],
      ['move=> a b; case: (a + _) => [|c]', 'a, b |- a <= b -> 0 = a', 'a, b, c |- a <= b -> S c = a'],
    ],
    PREAMBLE,
  );
  refuses(
    'forall a b, a <= b -> a + b = a',
    [['case=> [|a|b]', 'Incorrect number of goals (expected 2 tactics, was given 3).']],
    PREAMBLE,
  );
});

describe('reflection', () => {
  leaves(
    'forall a b : bool, a && b -> if a then b || a else false',
    [
      [
        'move=> a b /andP[Ha Hb]; rewrite Ha; apply/orP',
        'a : bool, b : bool, Ha : is_true a, Hb : is_true b |- b \\/ true',
      ],
      [
        'move=> a b; case: ifP => E',
        'a : bool, b : bool, E : is_true a |- true && b -> b || a',
        'a : bool, b : bool, E : a = false |- false && b -> false',
      ],
      ['move=> a b; case/andP=> -> ->', 'a : bool, b : bool |- is_true (true || true)'],
      ['by move=> [] []'],
    ],
    PREAMBLE,
  );
});

describe('rewrite', () => {
  leaves(
    'forall a b, 0 < b -> a + 0 + (a + 0) = twice (S (Nat.pred b))',
    [
      ['move=> a b H; rewrite add0', 'a, b, H : 0 < b |- a + a = twice (S (Nat.pred b))'],
      ['move=> a b H; rewrite {2}add0', 'a, b, H : 0 < b |- a + 0 + a = twice (S (Nat.pred b))'],
      ['move=> a b H; rewrite [in X in _ + X]addC', 'a, b, H : 0 < b |- a + 0 + (0 + a) = twice (S (Nat.pred b))'],
      ['move=> a b H; rewrite /twice shrink', 'a, b, H : 0 < b |- 0 < b', 'a, b, H : 0 < b |- a + 0 + (a + 0) = b + b'],
      ['move=> a b H; rewrite -/(twice _) ?shrink //', 'a, b, H : 0 < b |- twice (a + 0) = twice b'],
      [
        'move=> a b H; rewrite (add0, shrink) -[Nat.pred b]/(Nat.pred (0 + b))',
        'a, b, H : 0 < b |- a + a = twice (S (Nat.pred (0 + b)))',
      ],
    ],
    PREAMBLE,
  );
  refuses(
    'forall a b, 0 < b -> a + 0 + (a + 0) = twice (S (Nat.pred b))',
    [['move=> a b H; rewrite {3}add0', 'Only 2 < 3 occurrences of the LHS (a + 0) of add0']],
    PREAMBLE,
  );
});

describe('forward steps', () => {
  leaves(
    'forall a b, a + b = b + a',
    [
      [
        'move=> a b; have H c : c + 0 = c',
        'a, b, c |- c + 0 = c',
        'a, b, H : forall c : nat, c + 0 = c |- a + b = b + a',
      ],
      ['move=> a b; have [c E] : exists c, c = a by exists a', 'a, b, c, E : c = a |- a + b = b + a'],
      ['move=> a b; have := addC a _', 'a, b |- (forall n : nat, a + n = n + a) -> a + b = b + a'],
      ['move=> a b; suff H : a = b', 'a, b, H : a = b |- a + b = b + a', 'a, b |- a = b'],
      [
        'move=> a b; wlog H : a b / a <= b',
        'a, b |- (forall a b : nat, a <= b -> a + b = b + a) -> a + b = b + a',
        'a, b, H : a <= b |- a + b = b + a',
      ],
      ['move=> a b; pose f x := x + a', 'a, b, f := Nat.add^~ a |- a + b = b + a'],
      ['move=> a b; set c := _ + a', 'a, b, c := b + a |- a + b = c'],
      ['move=> a b; set c := {2}a', 'a, b, c := a |- a + b = b + c'],
      ['move=> a b; apply: eq_trans (addC _ _) _', 'a, b |- b + a = b + a'],
      ['move=> a b; congr (_ + _)', 'a, b |- a = b', 'a, b |- b = a'],
      ['move=> a b; exact: addC'],
    ],
    PREAMBLE,
  );
});

describe('under', () => {
  leaves('sum (fun i => i + 0) = 0', [['under sum_ext => j do rewrite add0', '|- sum id = 0']], PREAMBLE);
});
