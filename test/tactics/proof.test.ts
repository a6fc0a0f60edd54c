// The proof engine: tacticals, goal selection, focusing, the shelf, and the lemmas of `abstract`.
import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';
import { goalsAfter } from './goals';

const THREE = 'Goal 0 = 0 /\\ 1 = 1 /\\ 2 = 2. split; [|split].';
const order = (tactic: string) =>
  goalsAfter('0 = 0 /\\ 1 = 1 /\\ 2 = 2', `(split; [|split]); ${tactic}`)
    .map((goal) => goal[3])
    .join('');

describe('tacticals', () => {
  test('goals can be reordered and selected', () => {
    expect(order('cycle 1')).toBe('120');
    expect(order('swap 1 -1')).toBe('210');
    expect(order('only 1, 3: reflexivity')).toBe('1');
  });

  test('a later failure goes back into an earlier choice, unless `once` forbids it', () => {
    accepts('Goal False \\/ True. (left + right); exact I. Qed.');
    expect(rejects('Goal False \\/ True. once (left + right); exact I.')).toContain('"False"');
  });

  test('a failure passes as many handlers as its level', () => {
    accepts('Goal True. try (try fail 1); exact I. Qed.');
    expect(rejects('Goal True. try fail 2 "deep".')).toBe('Tactic failure: deep (level 1).');
  });

  test('long iterations do not grow the stack', () => {
    accepts('Goal True. do 1000000 idtac. exact I. Qed.');
  });

  test('solving an existential variable is progress, and copying a goal is not', () => {
    accepts('Goal exists n, n = 0 /\\ True. eexists. progress instantiate (1 := 0). Abort.');
    expect(rejects('Goal forall n : nat, n = n. intro n. progress (revert n; intro n).')).toBe('Failed to progress.');
  });

  test('a dispatch must have one tactic for each goal', () => {
    expect(rejects('Goal True /\\ True. split; [idtac].')).toContain('Incorrect number of goals (expected 2 tactics)');
  });
});

describe('focusing', () => {
  test('bullets and braces nest', () => {
    accepts(`${THREE} 3: { reflexivity. } - { reflexivity. } - + reflexivity. Qed.`);
  });

  test('a bullet must finish its goal, and be the expected one', () => {
    expect(rejects(`${THREE} - idtac. -`)).toContain('Current bullet - is not finished.');
    expect(rejects(`${THREE} - reflexivity. +`)).toContain('Expecting -.');
    expect(rejects(`${THREE} - reflexivity. reflexivity.`)).toBe('No such goal. Focus next goal with bullet -.');
  });

  test('a brace cannot close over an open goal', () => {
    expect(rejects(`${THREE} { }`)).toContain('cannot be unfocused this way');
  });
});

describe('the end of a proof', () => {
  test('shelved and given up goals are not proved', () => {
    expect(rejects('Goal exists n : nat, True. eexists ?[n]. all: try exact I. Qed.')).toContain('incomplete proof');
    expect(rejects('Goal False. admit. Qed.')).toContain('given up goals');
    accepts('Goal True. shelve. Unshelve. exact I. Qed.');
  });

  test('clearing a hypothesis takes it from the existential variables too', () => {
    const start = 'Goal forall x y : nat, exists z, z = y. intros x y. eexists ?[z]. clear x.';
    accepts(`${start} reflexivity. Qed.`);
    expect(rejects(`${start} instantiate (z := x).`)).toContain('x was not found');
  });

  test('only the e variants may leave holes', () => {
    expect(rejects('Goal True. pose (@nil _).')).toContain('Cannot infer');
    accepts('Goal True. epose (@nil _). Abort.');
  });

  test('a lemma of `abstract` can be used at once, and survives `Defined`', () => {
    const proof =
      'Definition d (n : nat) : n = n /\\ n = n. split; [abstract reflexivity using half | exact (half n)].';
    expect(accepts(`${proof} Defined. Check half.`)).toContain('forall n : nat, n = n');
    expect(rejects(`${proof} Qed. Check half.`)).toContain('half was not found');
  });

  test('an ill-founded `fix` is refused', () => {
    expect(rejects('Goal nat -> False. fix f 1. exact f. Qed.')).toContain('ill-formed');
  });
});
