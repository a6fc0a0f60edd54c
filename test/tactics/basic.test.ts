// The tactics that manage the context and apply lemmas.
import { describe } from 'vitest';
import { leaves, refuses } from './goals';

describe('introduction patterns', () => {
  leaves('forall a b, a = b -> forall c, c = a -> a + c = b', [
    ['intros', 'a, b, H : a = b, c, H0 : c = a |- a + c = b'],
    ['intros a b -> c <-', 'c |- c + c = c'],
    ['intros * H * ?', 'a, b, H : a = b, c, H0 : c = a |- a + c = b'],
    ['intros ?x ?x _ ?x _', 'x, x0, x1 |- x + x1 = x0'],
    [
      'intros [|a] b H',
      'b, H : 0 = b |- forall c : nat, c = 0 -> 0 + c = b',
      'a, b, H : S a = b |- forall c : nat, c = S a -> S a + c = b',
    ],
    ['intros until 1', 'a, b, H : a = b |- forall c : nat, c = a -> a + c = b'],
    ['intro x; intro y at top', 'y, x |- x = y -> forall c : nat, c = x -> x + c = y'],
  ]);
  refuses('forall a b, a = b -> forall c, c = a -> a + c = b', [
    ['intros x x', 'x is used twice.'],
    ['intros _', 'This variable is used in conclusion.'],
    ['intros [a b]', 'Expects a disjunctive pattern with 2 branches.'],
    ['intros [|a b]', 'Unexpected name (at most 1 introduction pattern was expected in the branch).'],
    ['intros; intro', 'No product even after head-reduction.'],
  ]);
  leaves('forall (A B : Prop), (A -> B) -> A /\\ (exists n, S n = 1) -> B', [
    ['intros A B f [b%f [n [= E]]]', 'A, B, f : A -> B, b : B, n, E : n = 0 |- B'],
    ['intros A B _ (_ & n & _)', 'A, B, n |- B'],
  ]);
  leaves('let x := 1 in nat -> Type -> ~ True', [
    ['intros', 'x := 1, H, X : Type |- ~ True'],
    ['intros; intro', 'x := 1, H, X : Type, H0 : True |- False'],
  ]);
});

describe('the context', () => {
  leaves('forall a b, a = b -> forall c, c = a -> a + c = b', [
    ['intros; move c at top', 'c, a, b, H : a = b, H0 : c = a |- a + c = b'],
    ['intros; move a after c', 'b, c, a, H : a = b, H0 : c = a |- a + c = b'],
    ['intros; move H0 before b', 'a, b, c, H0 : c = a, H : a = b |- a + c = b'],
    ['intros; rename a into b, b into a', 'b, a, H : b = a, c, H0 : c = b |- b + c = a'],
    ['intros; revert c H0', 'a, b, H : a = b |- forall c : nat, c = a -> a + c = b'],
    ['intros; clear - H', 'a, b, H : a = b, c |- a + c = b'],
    ['intros; generalize (a + c), b', 'a, b, H : a = b, c, H0 : c = a |- forall n b : nat, n = b'],
    ['intros; generalize a at 1 as z', 'a, b, H : a = b, c, H0 : c = a |- forall z : nat, z + c = b'],
    ['intros; generalize dependent a', 'b, c |- forall a : nat, a = b -> c = a -> a + c = b'],
    [
      'intros; change (a = b) with ((fun _ => a = b) c) in H',
      'a, b, c, H : (fun _ : nat => a = b) c, H0 : c = a |- a + c = b',
    ],
    ['intros; pattern a, c', 'a, b, H : a = b, c, H0 : c = a |- (fun n n0 : nat => n + n0 = b) a c'],
  ]);
  refuses('forall a b, a = b -> forall c, c = a -> a + c = b', [
    ['intros; clear a', 'a is used in conclusion.'],
    ['intros; move H after a', 'Cannot move H after a: it occurs in the type of a.'],
    ['intros; rename a into b', 'b is already used.'],
    ['intros; clearbody a', 'a is not a defined hypothesis.'],
    ['intros; change False', 'Not convertible.'],
  ]);
});

describe('local definitions', () => {
  leaves('forall a b, a = b -> forall c, c = a -> a + c = b', [
    ['intros; set (x := a) in *', 'a, b, x := a, H : x = b, c, H0 : c = x |- x + c = b'],
    ['intros; set (a + _)', 'a, b, H : a = b, c, H0 : c = a, n := a + c |- n = b'],
    ['intros; remember c as z eqn:E', 'a, b, H : a = b, c, z, E : z = c, H0 : z = a |- a + z = b'],
    ['intros; remember (a + c)', 'a, b, H : a = b, c, H0 : c = a, n, Heqn : n = a + c |- n = b'],
    ['intros; pose (a + c)', 'a, b, H : a = b, c, H0 : c = a, n := a + c |- a + c = b'],
  ]);
  refuses('forall a b, a = b -> forall c, c = a -> a + c = b', [
    ['intros; set (a := 0)', 'The variable a is already declared.'],
    ['intros; set (x := a) in H at 3', 'Invalid occurrence number: 3.'],
  ]);
});

describe('forward reasoning', () => {
  leaves('forall a b, a = b -> forall c, c = a -> a + c = b', [
    [
      'intros; assert (a = c /\\ True) as [? _]',
      'a, b, H : a = b, c, H0 : c = a |- a = c /\\ True',
      'a, b, H : a = b, c, H0 : c = a, H1 : a = c |- a + c = b',
    ],
    [
      'intros; enough (a = c)',
      'a, b, H : a = b, c, H0 : c = a, H1 : a = c |- a + c = b',
      'a, b, H : a = b, c, H0 : c = a |- a = c',
    ],
    [
      'intros; cut (a = c)',
      'a, b, H : a = b, c, H0 : c = a |- a = c -> a + c = b',
      'a, b, H : a = b, c, H0 : c = a |- a = c',
    ],
    ['intros; apply eq_sym in H as K', 'a, b, H : a = b, c, H0 : c = a, K : b = a |- a + c = b'],
    [
      'intros; apply eq_trans with (x := 0) in H',
      'a, b, H : 0 = b, c, H0 : c = a |- a + c = b',
      'a, b, H : a = b, c, H0 : c = a |- 0 = a',
    ],
    [
      'intros; specialize eq_trans with (2 := H) as K',
      'a, b, H : a = b, c, H0 : c = a, K : forall x : nat, x = a -> x = b |- a + c = b',
    ],
    ['intros; symmetry in H0, H |- *', 'a, b, H : b = a, c, H0 : a = c |- b = a + c'],
    [
      'intros; transitivity a',
      'a, b, H : a = b, c, H0 : c = a |- a + c = a',
      'a, b, H : a = b, c, H0 : c = a |- a = b',
    ],
    ['intros; absurd (a = b)', 'a, b, H : a = b, c, H0 : c = a |- a <> b', 'a, b, H : a = b, c, H0 : c = a |- a = b'],
  ]);
  refuses('forall a b, a = b -> forall c, c = a -> a + c = b', [
    ['intros; apply H in H', 'Unable to apply lemma of type "a = b" on hypothesis of type "a = b".'],
    ['intros; assert False by idtac', 'Proof is not complete.'],
    ['intros; contradiction', 'No such contradiction'],
  ]);
});

describe('apply and constructors', () => {
  leaves('forall A B : Prop, (A <-> B) -> (True -> A /\\ B) -> B', [
    ['intros A B i f; apply i', 'A, B, i : A <-> B, f : True -> A /\\ B |- A'],
    ['intros A B i f; apply f', 'A, B, i : A <-> B, f : True -> A /\\ B |- True'],
    [
      'intros A B i f; cut A; [intro a; apply i in a|]',
      'A, B, i : A <-> B, f : True -> A /\\ B, a : B |- B',
      'A, B, i : A <-> B, f : True -> A /\\ B |- A',
    ],
  ]);
  leaves('True \\/ exists n, n = 0', [
    ['constructor', '|- True'],
    ['constructor; match goal with |- ex _ => idtac end', '|- exists n : nat, n = 0'],
    ['right; exists 0', '|- 0 = 0'],
    ['right; unshelve eexists', '|- nat', '|- ?n = 0'],
  ]);
  refuses('True \\/ exists n, n = 0', [
    ['split', 'Not an inductive goal with 1 constructor.'],
    ['constructor 3', 'Not enough constructors.'],
  ]);
});
