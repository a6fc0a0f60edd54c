// Case analysis and induction: the names, the places and the order of what they leave.
import { describe } from 'vitest';
import { leaves, refuses } from './goals';

const PREAMBLE = `
Inductive tree := Leaf | Node (l : tree) (v : nat) (r : tree).
Inductive ev : nat -> Prop := ev0 : ev 0 | evS n : ev n -> ev (S (S n)).
Record pack := { size : nat; next := S size; grows : size < next }.
Axiom both_ind : forall R : nat -> nat -> Prop, (forall n, R 0 n) -> (forall n m, R n m -> R (S n) m) -> forall n m, R n m.
Axiom strong_ind : forall n (P : nat -> Prop), (forall n, (forall m, m < n -> P m) -> P n) -> P n.
`;

describe('names and places', () => {
  leaves(
    'forall a b, a = b -> forall c, a + c = b',
    [
      [
        'intros; induction a',
        'b, H : 0 = b, c |- 0 + c = b',
        'a, b, H : S a = b, c, IHa : a = b -> a + c = b |- S a + c = b',
      ],
      [
        'intros; destruct a eqn:?',
        'a, b, Heqn : a = 0, H : 0 = b, c |- 0 + c = b',
        'a, b, n, Heqn : a = S n, H : S n = b, c |- S n + c = b',
      ],
      ['intros; destruct (a + _)', 'a, b, H : a = b, c |- 0 = b', 'a, b, H : a = b, c, n |- S n = b'],
      ['intros; destruct (plus a)', 'a, b, H : a = b, c |- 0 = b', 'a, b, H : a = b, c, n |- S n = b'],
      [
        'intros; induction a as [|m]',
        'b, H : 0 = b, c |- 0 + c = b',
        'm, b, H : S m = b, c, IHm : m = b -> m + c = b |- S m + c = b',
      ],
      ['intros; induction a in c |- *', 'b, c |- 0 + c = b', 'a, b, c, IHa : forall c : nat, a + c = b |- S a + c = b'],
      ['intros; destruct a at 1', 'a, b, H : a = b, c |- 0 + c = b', 'a, b, H : a = b, c, n |- S n + c = b'],
      ['intros; destruct H', 'a, c |- a + c = a'],
      ['intros; destruct (H)', 'a, H : a = a, c |- a + c = a'],
      ['induction c', 'a, b, H : a = b |- a + 0 = b', 'a, b, H : a = b, c, IHc : a + c = b |- a + S c = b'],
      ['destruct 1', 'a |- forall c : nat, a + c = a'],
      [
        'intros; elim a',
        'a, b, H : a = b, c |- 0 + c = b',
        'a, b, H : a = b, c |- forall n : nat, n + c = b -> S n + c = b',
      ],
    ],
    PREAMBLE,
  );
  refuses(
    'forall a b, a = b -> forall c, a + c = b',
    [
      ['intros; destruct a as (x, y)', 'Expects a disjunctive pattern with 2 branches.'],
      ['intros; induction a as [|x x]', 'x is used twice.'],
      ['intros; destruct nat', 'Not an inductive product.'],
    ],
    PREAMBLE,
  );
  leaves(
    'forall t1 : tree, t1 = Leaf',
    [
      [
        'induction t1',
        '|- Leaf = Leaf',
        't1_1 : tree, v, t1_2 : tree, IHt1_1 : t1_1 = Leaf, IHt1_2 : t1_2 = Leaf |- Node t1_1 v t1_2 = Leaf',
      ],
      ['destruct t1 as [|? ? u]', '|- Leaf = Leaf', 't1_1 : tree, v, u : tree |- Node t1_1 v u = Leaf'],
    ],
    PREAMBLE,
  );
  leaves(
    'forall p : option nat * bool, fst p = None',
    [
      ['destruct p as [[] ?]', 'n, b : bool |- fst (Some n, b) = None', 'b : bool |- fst (None, b) = None'],
      ['intro p; case p', 'p : (option nat * bool)%type |- forall (o : option nat) (b : bool), fst (o, b) = None'],
    ],
    PREAMBLE,
  );
  leaves(
    'forall r : pack, size r = 0',
    [['intros (a, c); simpl', 'a, next0 := S a, c : a < next0 |- a = 0']],
    PREAMBLE,
  );
});

describe('indices', () => {
  leaves(
    'forall n m, ev (n + m) -> n <= m -> n = m',
    [
      ['intros; induction H', 'n, m, H0 : n <= m |- n = m', 'n, m, n0, H : ev n0, H0 : n <= m, IHev : n = m |- n = m'],
      [
        'intros; induction H0',
        'n, H : ev (n + n) |- n = n',
        'n, m, H : ev (n + S m), H0 : n <= m, IHle : ev (n + m) -> n = m |- n = S m',
      ],
      ['intros; destruct H0 as [|k L]', 'n, H : ev (n + n) |- n = n', 'n, k, H : ev (n + S k), L : n <= k |- n = S k'],
    ],
    PREAMBLE,
  );
});

describe('quantified subjects', () => {
  leaves(
    'forall A B : Prop, (A -> B /\\ True) -> B',
    [
      ['intros; destruct H', 'A, B |- A', 'A, B, H : B, H0 : True |- B'],
      ['intros; induction H', 'A, B, H : B, H0 : True |- B', 'A, B |- A'],
    ],
    PREAMBLE,
  );
  leaves(
    'forall P : nat -> Prop, (forall n, P n -> False \\/ True) -> False',
    [
      [
        'intros; destruct H with (n := 1) as [[]|t]',
        'P : nat -> Prop, H : forall n : nat, P n -> False \\/ True |- P 1',
        'P : nat -> Prop, H : forall n : nat, P n -> False \\/ True, t : True |- False',
      ],
    ],
    PREAMBLE,
  );
  refuses(
    'forall P : nat -> Prop, (forall n, P n -> False \\/ True) -> False',
    [['intros; destruct H', 'Unable to find an instance for the variable n.']],
    PREAMBLE,
  );
});

describe('other principles', () => {
  leaves(
    'forall a b, a < b -> a + b = 0',
    [
      [
        'intros; induction a, b using both_ind',
        'b, H : 0 < b |- 0 + b = 0',
        'b1, b2, H : S b1 < b2, IHb1 : b1 < b2 -> b1 + b2 = 0 |- S b1 + b2 = 0',
      ],
      [
        'intros; induction b as [k IH] using strong_ind',
        'a, k, H : a < k, IH : forall m : nat, m < k -> a < m -> a + m = 0 |- a + k = 0',
      ],
      ['fix f 1', 'f : forall a b : nat, a < b -> a + b = 0 |- forall a b : nat, a < b -> a + b = 0'],
    ],
    PREAMBLE,
  );
  refuses(
    'forall a b, a < b -> a + b = 0',
    [
      ['intros; induction a, b using nat_ind', 'Not the right number of induction arguments (expected ).'],
      ['fix f 4', 'Not enough products.'],
      ['cofix f', 'All methods must construct elements in coinductive types.'],
    ],
    PREAMBLE,
  );
});

describe('decompose', () => {
  leaves(
    'forall A B : Prop, A /\\ (B \\/ exists n, n = 0) -> True',
    [
      [
        'intros; decompose [and or ex] H; clear H',
        'A, B, H0 : A, H2 : B |- True',
        'A, B, H0 : A, x, H1 : x = 0 |- True',
      ],
      ['intros; decompose record H; clear H', 'A, B, H0 : A, H1 : B \\/ (exists n : nat, n = 0) |- True'],
    ],
    PREAMBLE,
  );
});
