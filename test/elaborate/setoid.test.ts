import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

const SETS = `Require Import Setoid Morphisms.
  Parameters (set : Type) (same : set -> set -> Prop) (union : set -> set -> set) (empty : set) (size : set -> nat).
  Axioms (same_refl : forall s, same s s) (same_sym : forall s t, same s t -> same t s).
  Axiom same_trans : forall s t u, same s t -> same t u -> same s u.
  Add Relation set same reflexivity proved by same_refl symmetry proved by same_sym
    transitivity proved by same_trans as same_equivalence.
  Add Morphism union with signature same ==> same ==> same as union_same. Admitted.
  Axiom union_empty : forall s, same (union s empty) s.`;

const proves = (statement: string, script: string) => accepts(`${SETS} Goal ${statement}. ${script} Qed.`);

describe('rewriting modulo a relation', () => {
  test('goes through morphisms, in either direction', () => {
    proves('forall s t, same (union (union s empty) t) (union s t)', 'intros. rewrite union_empty. reflexivity.');
    proves('forall s t, same s t -> same (union t t) (union s s)', 'intros s t H. rewrite <- H. reflexivity.');
  });

  test('acts on a hypothesis', () => {
    proves('forall s t, same (union s empty) t -> same t s', 'intros s t H. rewrite union_empty in H. now symmetry.');
  });

  test('selects occurrences', () => {
    proves('forall s t, same s t -> same (union s s) (union s t)', 'intros s t H. rewrite H at 2. reflexivity.');
  });

  test('leaves the premises of the lemma after the main goal', () => {
    proves('forall s t, (True -> same s t) -> same s t', 'intros s t H. rewrite H. reflexivity. exact I.');
  });

  test('reaches under binders only as setoid_rewrite', () => {
    const statement = 'forall s, exists t, same (union t empty) s';
    rejects(`${SETS} Goal ${statement}. intro. rewrite union_empty.`);
    proves(statement, 'intro. setoid_rewrite union_empty. exists s. reflexivity.');
  });

  test('refuses a function that is not a morphism', () => {
    expect(rejects(`${SETS} Goal size (union empty empty) = 0. rewrite union_empty.`)).toContain(
      'setoid rewrite failed',
    );
  });

  test('follows a strategy', () => {
    proves('forall s, same (union (union s empty) empty) s', 'intro. rewrite_strat bottomup union_empty. reflexivity.');
  });

  test('declares a morphism with its signature spelt out too', () => {
    accepts(
      `${SETS} Check (union_same : forall a b, same a b -> forall c d, same c d -> same (union a c) (union b d)).`,
    );
  });
});
