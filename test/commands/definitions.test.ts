import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

describe('definitions', () => {
  test('binders, implicit arguments, patterns and reductions', () => {
    accepts(`
      Definition twice {A} (f : A -> A) x := f (f x).
      Definition swap '((a, b) : nat * bool) : bool * nat := (b, a).
      Definition four := Eval compute in twice S 2.
      Goal four = 4 /\\ swap (1, true) = (true, 1). Proof. unfold four. split; reflexivity. Qed.`);
  });

  test('a name is declared once', () => {
    expect(rejects('Definition x := 1. Definition x := 2.')).toBe('x already exists.');
  });

  test('a local definition needs its module name after Import', () => {
    const module = 'Module M. Local Definition x := 1. End M. Import M.';
    accepts(`${module} Definition y := M.x.`);
    expect(rejects(`${module} Definition y := x.`)).toContain('x was not found');
  });

  test('later assumptions of a sentence may mention earlier ones', () => {
    accepts(`Parameters (T : Type) (a b : T) (same : a = b). Definition again : a = b := same.`);
  });

  test('Context makes implicit arguments and instances', () => {
    accepts(`
      Class Default A := default : A.
      Section S. Context {A} \`{Default A}. Definition both : A * A := (default, default). End S.
      #[local] Instance zero : Default nat := 0.
      Definition zeros : both = (0, 0) := eq_refl.`);
  });
});

describe('recursion', () => {
  test('the decreasing argument is guessed, in mutual blocks too', () => {
    accepts(`
      Fixpoint even (b : bool) n := match n with 0 => b | S m => odd m b end
      with odd n (b : bool) := match n with 0 => negb b | S m => even b m end.
      Definition check : even true 4 = true := eq_refl.`);
  });

  test('a function that does not decrease is refused', () => {
    expect(rejects('Fixpoint f (a b : nat) : nat := f b a.')).toBe('Cannot guess decreasing argument of fix.');
    expect(rejects('Fixpoint f (a : nat) : nat. exact (f a). Defined.')).toContain('ill-formed');
  });

  test('a notation may be used in the definition that gives its meaning', () => {
    accepts(`
      Reserved Notation "a +++ b" (at level 50).
      Fixpoint add a b := match a with 0 => b | S p => S (p +++ b) end where "a +++ b" := (add a b).
      Definition check : 1 +++ 2 = 3 := eq_refl.`);
  });

  test('mutual theorems are proved by recursion on a premise', () => {
    accepts(`
      Inductive ev : nat -> Prop := ev0 : ev 0 | evS n : od n -> ev (S n)
      with od : nat -> Prop := odS n : ev n -> od (S n).
      Lemma ev_next n : ev n -> od (S n) with od_next n : od n -> ev (S n).
      Proof.
        - destruct 1 as [|m H]; constructor. constructor. apply od_next, H.
        - destruct 1 as [m H]; constructor. apply ev_next, H.
      Qed.`);
  });
});

describe('proofs', () => {
  test('Qed hides the body and Defined does not', () => {
    const use = 'Definition check : one = 1 := eq_refl.';
    accepts(`Definition one : nat. exact 1. Defined. ${use}`);
    expect(rejects(`Definition one : nat. exact 1. Qed. ${use}`)).toContain('expected to have type');
  });

  test('an unfinished proof cannot be saved', () => {
    expect(rejects('Goal True /\\ True. split. exact I. Qed.')).toContain('incomplete proof');
    expect(rejects('Goal False. admit. Qed.')).toContain('given up goals');
  });

  test('Undo and Restart go back', () => {
    accepts('Goal True \\/ False. right. Undo. left. Restart. left. exact I. Qed.');
  });

  test('proofs nest only when that is allowed', () => {
    const nested = 'Goal True. Lemma inner : True. exact I. Qed. exact inner. Qed.';
    expect(rejects(nested)).toContain('Nested proofs');
    accepts(`Set Nested Proofs Allowed. ${nested}`);
  });

  test('Proof using fixes the variables of the discharged statement', () => {
    const section = 'Section S. Variables (a : nat) (b : bool) (p : a = 0). Collection about := a*.';
    accepts(`${section} Lemma l : True. Proof using about. exact I. Qed. End S. Definition use := l 0 eq_refl : True.`);
    accepts(`${section} Lemma l : True. Proof using - about. exact I. Qed. End S. Definition use := l true : True.`);
    expect(rejects(`${section} Lemma l : nat. Proof using b. exact a. Qed.`)).toContain('used but not declared');
  });

  test('the variables to declare can be suggested', () => {
    const section = 'Set Suggest Proof Using. Section S. Variables (a b : nat) (h : a = a).';
    expect(accepts(`${section} Lemma l : a = a. exact h. Qed. End S.`)).toContain(
      'Proof using h. \nProof using Type*.',
    );
  });

  test('an admitted lemma depends on every variable that it might have used', () => {
    accepts('Section S. Variable n : nat. Lemma l : False. Admitted. End S. Definition use : False := l 0.');
  });

  test('the lemmas of abstract outlive only a transparent proof', () => {
    const proof = 'Definition d : 1 = 1. abstract reflexivity.';
    accepts(`${proof} Defined. Definition use := d_subproof.`);
    expect(rejects(`${proof} Qed. Definition use := d_subproof.`)).toContain('was not found');
  });
});

describe('universes', () => {
  test('declared constraints bind later definitions', () => {
    expect(rejects('Universes i j. Constraint i < j. Definition d := Type@{j} : Type@{i}.')).toContain('nconsisten');
  });

  test('a closed declaration must list all its levels', () => {
    expect(rejects('Polymorphic Definition d@{u} := Type@{u} -> Type.')).toContain('unbound');
    accepts('Polymorphic Definition d@{u +} := Type@{u} -> Type.');
  });

  test('levels that only an opaque proof uses are not parameters', () => {
    accepts('Polymorphic Lemma l@{} : True. Proof. pose Type. exact I. Qed. Definition use := l@{}.');
  });
});

describe('Reset', () => {
  test('goes back before a declaration, even into a section that has ended', () => {
    accepts('Definition a := 0. Lemma b : True. exact I. Qed. Reset b. Fail Check b. Check a. Definition b := 1.');
    accepts('Section S. Variable x : nat. Definition c := x. End S. Reset c. Check x. End S.');
  });

  test('Initial keeps the prelude, and Back has no place in a file', () => {
    accepts('Module M. End M. Goal True. Reset Initial. Module M. Definition z := 0. End M.');
    expect(rejects('Definition a := 0. Back 1.')).toContain('forbidden in files');
  });
});

test('an unknown type takes the level of the declaration that it must fit', () => {
  accepts('Polymorphic Definition holds@{u} (p : Type@{u} -> Prop) a := p a.');
});

test('an unknown type may turn out to be a strict proposition, which is still no Type', () => {
  accepts('Inductive yes : SProp := y. Definition call (f : yes -> nat) := fun x => f x.');
  expect(rejects('Definition up (P : SProp) : Type := P.')).toContain('SProp');
});

test('the levels of an opaque proof in a polymorphic section belong to the section', () => {
  accepts(
    'Set Universe Polymorphism. Section S. Let l : True. exact (let T := Type in I). Qed. Definition d := l. End S.',
  );
});
