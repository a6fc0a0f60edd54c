/** Evaluation, matching and backtracking in Ltac. */
import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

const lines = (source: string) => accepts(source).split('\n');
const inGoal = (script: string) =>
  `Goal forall a b c : nat, a = b -> b = c -> a = c. intros a b c E F. ${script} Abort.`;

describe('match goal', () => {
  test('tries the newest hypothesis first, for the last pattern first', () => {
    const script = 'try match goal with x : nat, y : nat |- _ => idtac x y; fail end.';
    expect(lines(inGoal(script))).toEqual(['b c', 'a c', 'c b', 'a b', 'c a', 'b a']);
  });

  test('reverse tries the oldest first', () => {
    expect(lines(inGoal('match reverse goal with H : _ = _ |- _ => idtac H end.'))).toEqual(['E']);
  });

  test('a variable that two patterns bind stands for one term', () => {
    expect(lines(inGoal('match goal with H : ?x = ?y, G : ?y = ?z |- ?x = ?z => idtac H G end.'))).toEqual(['E F']);
  });

  test('a failure of level 1 leaves the match', () => {
    expect(rejects(inGoal('match goal with _ => fail 1 "out" | _ => idtac end.'))).toBe('Tactic failure: out.');
  });

  test('lazymatch keeps to its first rule, and multimatch goes back into its rules', () => {
    expect(rejects(inGoal('lazymatch goal with |- _ => fail "first" | _ => idtac end.'))).toBe(
      'Tactic failure: first.',
    );
    expect(lines(inGoal('try (multimatch goal with H : _ = _ |- _ => idtac H end; fail).'))).toEqual(['F', 'E']);
  });

  test('a context can be filled again', () => {
    const script = 'match constr:(S a + a) with context C [S ?n] => let t := context C [n * n] in idtac t end.';
    expect(lines(inGoal(script))).toEqual(['(a * a + a)']);
  });

  test('it sees the body of a local definition', () => {
    expect(lines(inGoal('pose (d := S a). match goal with x := S ?n : nat |- _ => idtac x n end.'))).toEqual(['d a']);
  });
});

describe('evaluation', () => {
  test('recursive functions return terms', () => {
    const definition = 'Ltac double n := lazymatch n with O => n | S ?m => let r := double m in constr:(S (S r)) end.';
    expect(lines(`${definition} ${inGoal('let r := double 3 in idtac r.')}`)).toEqual(['6']);
  });

  test('a function can be applied in stages', () => {
    expect(lines(inGoal('let f x y := idtac x y in let g := f a in g b.'))).toEqual(['a b']);
  });

  test('fresh avoids the names that it gave before', () => {
    expect(lines(inGoal('let x := fresh "E" in let y := fresh "E" in let z := fresh a in idtac x y z.'))).toEqual([
      'E0 E1 a0',
    ]);
  });

  test('an expression has a value in each goal', () => {
    const script = 'split; let g := match goal with |- ?g => g end in idtac g.';
    expect(lines(`Goal True /\\ 0 = 0. ${script} all: let n := numgoals in idtac n. Abort.`)).toEqual([
      'True',
      '(0 = 0)',
      '2',
    ]);
  });

  test('a term in a sentence may mention what the sentence introduces', () => {
    accepts('Goal forall P : Prop, P -> P. intros; exact H. Qed.');
  });

  test('a definition must know its names', () => {
    expect(rejects('Ltac broken := clear H.')).toBe('Hypothesis H was not found in the current environment.');
    accepts('Ltac fine := intros H; exact H. Goal True -> True. fine. Qed.');
  });

  test('simpl takes an explicit name for the applications of that name', () => {
    accepts('Goal fst (1, 2) = 1. simpl @fst. match goal with |- 1 = 1 => reflexivity end. Qed.');
  });

  test('a missing argument is named', () => {
    expect(rejects('Ltac two x y := idtac. Goal True. two I.')).toContain('There is a missing argument for variable y');
  });

  test('an error inside a definition is reported at the call', () => {
    expect(check('Ltac wrong := exact 0. Goal True. idtac; wrong.').error?.text).toBe('wrong');
  });
});

describe('definitions and notations', () => {
  test('a redefinition reaches the tactics that were defined before it', () => {
    expect(lines('Ltac hook := fail. Ltac main := hook. Ltac hook ::= idtac "new". Goal True. main. Abort.')).toEqual([
      'new',
    ]);
  });

  test('a list argument is spliced', () => {
    accepts(`Tactic Notation "drop" ne_hyp_list(l) := clear l. ${inGoal('drop E F. Fail clear E. Fail clear F.')}`);
  });

  test('tactics follow a functor to its instance', () => {
    accepts(`
      Module Type T. Parameter p : Prop. Parameter proof : p. End T.
      Module F (X : T). Ltac close := exact X.proof. Tactic Notation "shut" := close. End F.
      Module A. Definition p := True. Definition proof := I. End A.
      Module B := F A. Import B.
      Goal True. shut. Qed.`);
  });

  test('a tactic of a section ends with it', () => {
    expect(lines('Ltac t := idtac "outer". Section S. Ltac t := idtac "inner". End S. Goal True. t. Abort.')).toEqual([
      'outer',
    ]);
  });

  test('a tactic builds a term, and sees the variables of a notation', () => {
    accepts('Notation twice x := ltac:(exact (x + x)) (only parsing). Check eq_refl : (fun n : nat => twice n) 2 = 4.');
  });

  test('a definition is printed', () => {
    expect(accepts('Ltac t H := first [ apply H | intros [a| b]; auto ]. Print Ltac t.')).toBe(
      'Ltac t H := first [ apply H | intros [a| b]; auto ]',
    );
  });
});

describe('sentences', () => {
  test('selectors choose goals', () => {
    accepts('Goal True /\\ 0 = 0 /\\ True. repeat apply conj. 1, 3: exact I. all: reflexivity. Qed.');
    expect(rejects('Set Default Goal Selector "!". Goal True /\\ True. split. exact I.')).toContain(
      'Expected a single focused goal',
    );
  });

  test('three dots run the tactic of Proof with', () => {
    accepts('Goal True /\\ True. Proof with exact I. split... Qed.');
  });
});

describe('tauto', () => {
  test('it proves intuitionistic tautologies only', () => {
    accepts('Goal forall A B C : Prop, (A \\/ B -> C) -> (A /\\ C <-> A) /\\ ~ ~ (B \\/ ~ B). tauto. Qed.');
    expect(rejects('Goal forall A : Prop, A \\/ ~ A. tauto.')).toBe('Tactic failure: tauto failed.');
  });
});
