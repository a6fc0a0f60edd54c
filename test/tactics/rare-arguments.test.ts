// Tactics on arguments that few scripts give them, and on which whole libraries then depend.
import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';
import { leaves, refuses } from './goals';

describe('destruct', () => {
  leaves(
    'forall a, Nat.pred a = 1 -> a = a',
    [['intros; destruct before', 'a, H : 0 = 1 |- a = a', 'a, n, H : S n = 1 |- a = a']],
    'Definition before := Nat.pred.',
  );
  leaves('(forall P : nat -> Prop, P 0 -> True /\\ True) -> False', [
    ['intros H; destruct (H (fun n => n = n)); clear H', '|- 0 = 0', 'H0 : True, H1 : True |- False'],
  ]);
  refuses('forall (a : nat) (H : 0 = a), H = H', [['intros; elim H', 'ill-typed']]);
  refuses('(forall n, S n = n + 1) -> True', [['intros H; case H', 'a metavariable has several occurrences']]);
  test('a sentence chooses among the solutions that a case leaves open', () => {
    accepts(`Goal forall b : bool, exists c, c = b.
      intros. eexists. destruct b. reflexivity. match goal with |- false = false => reflexivity end. Qed.`);
  });
});

describe('destauto', () => {
  leaves('forall a, match a with 0 => True | S _ => False end', [['intros; destauto', '|- True', 'a |- False']]);
  refuses('True', [['destauto', 'No destructable match']]);
});

describe('decompose', () => {
  leaves(
    'True /\\ both -> False',
    [['intros H; decompose [and] H; clear H', 'H0 : True, H1 : both |- False']],
    'Definition both := True /\\ True.',
  );
});

describe('apply', () => {
  leaves('(forall x : nat, x = 0 -> forall x : bool, x = x -> False) -> False', [
    ['intros H; eapply H with (x := 1); clear H; [| apply (eq_refl true)]', '|- 1 = 0'],
  ]);
  leaves('False', [['apply bool_ind', '|- False', '|- False', '|- bool']]);
  leaves('True', [['apply (fun e : 0 = 1 => conj e I)', '|- 0 = 1']]);
  test('in several hypotheses goes on in every case of the first', () => {
    accepts(`Goal (True -> 0 = 0 \\/ 1 = 1) -> True -> True -> False.
      intros f A B. apply f in A as [A|A], B as [B|B]. all: let n := numgoals in guard n = 4. Abort.`);
  });
});

describe('the context', () => {
  leaves('forall a b c : nat, a = c', [['intros; move a after a', 'b, c, a |- a = c']]);
  test('remember takes a sort', () => {
    accepts('Goal Set = Set. remember Set as U. reflexivity. Qed.');
  });
  test('a variable that holds an assumption cannot be unfolded', () => {
    expect(rejects('Goal nat -> True. intros n. let v := n in cbv delta [v].')).toContain('an evaluable reference');
  });
  test('many hypotheses keep their places in goals that share them', () => {
    const names = Array.from({ length: 40 }, (_, i) => `x${i}`).join(' ');
    accepts(`Goal forall ${names} : nat, x0 = x0 /\\ x39 = x39.
      intros; split; [pose (u := 1); pose (v := true) | pose (v := 2); clear x7; pose (u := tt)].
      - Check (v : bool). Check (u + x7). reflexivity.
      - Check (v + x8). Check (u : unit). Fail Check x7. reflexivity. Qed.`);
  });
});

test('simpl refolds a definition whose recursive call is applied later', () => {
  accepts(`Definition add (n m : nat) := nat_rec (fun _ => nat -> nat) (fun m => m) (fun _ rest m => S (rest m)) n m.
    Goal forall a b, add (S a) b = 0. intros. simpl. match goal with |- S (add a b) = 0 => idtac end. Abort.`);
});

describe('par:', () => {
  test('lets a tactic leave its goal alone, and not change it', () => {
    accepts('Goal True /\\ 0 = 0. split. par: try exact I. Fail par: pose 1. reflexivity. Qed.');
  });
});

describe('printing tactics', () => {
  test.each([
    'Ltac t f g := fix f 1 with (g (n:nat) (m:nat) {struct m} : True)',
    'Ltac t H := rewrite 2!H, 3?H',
    'Ltac t := split; [ idtac | .. ]',
  ])('%s', (definition) => {
    expect(
      String(accepts(`${definition}. Print t.`))
        .replace(/\s+/g, ' ')
        .trim(),
    ).toBe(definition);
  });
});

describe('Scheme Boolean Equality', () => {
  test('takes a comparison for a parameter that is a family of types', () => {
    accepts(`Inductive boxed (F : Type -> Type) := Box : F nat -> boxed F. Scheme Boolean Equality for boxed.
      Inductive pairs := Pairs : boxed (fun X => option (prod X X)) -> pairs. Scheme Boolean Equality for pairs.
      Definition sample n := Pairs (Box (fun X => option (prod X X)) (Some (n, 0))).
      Check eq_refl : (pairs_beq (sample 1) (sample 1), pairs_beq (sample 1) (sample 2)) = (true, false).`);
  });
  test('compares an abstract type by the function named after it', () => {
    const declarations = 'Axiom key : Type. Inductive entry := Entry : key -> entry.';
    expect(rejects(`${declarations} Scheme Boolean Equality for entry.`)).toContain('Cannot decide');
    accepts(`${declarations} Axiom eq_key : key -> key -> bool. Scheme Boolean Equality for entry.
      Check fun a b => eq_refl : entry_beq (Entry a) (Entry b) = eq_key a b.`);
  });
});
