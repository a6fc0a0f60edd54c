import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

const ltac2 = (source: string) => `From Ltac2 Require Import Ltac2 Printf.\n${source}`;
const evaluate = (source: string) => accepts(ltac2(source)).replace(/\s+/g, ' ').trim();

describe('types', () => {
  test('a let is polymorphic when it binds a value', () => {
    expect(evaluate('Ltac2 Eval let id x := x in (id 1, id "a").')).toBe('- : int * string = (1, "a")');
    expect(
      rejects(ltac2('Ltac2 f () := let r := { contents := [] } in r.(contents) := [1]; r.(contents) := [true].')),
    ).toContain('was expected of type');
  });

  test.each([
    ['Ltac2 f x := Int.add x true.', 'This expression has type bool but an expression was expected of type int'],
    ['Ltac2 f x := match x with Some y => y end.', 'Unhandled match case for constructor None'],
    ['Ltac2 f x := match x with (true, _) => 0 | (_, true) => 1 end.', 'Unhandled match case for constructor false'],
    ['Ltac2 f := Int.add 1 2.', 'Tactic definition must be a syntactical value'],
    ['Ltac2 f x := y.', 'Unbound value y'],
    ['Ltac2 f x := x x.', 'was expected of type'],
    ['Ltac2 f () := Some.', 'Constructor Some expects 1 arguments, but is applied to 0 arguments'],
    ['Ltac2 f (x : int) := constr:($x).', 'was expected of type constr'],
    ['Ltac2 Type t := { a : int }. Ltac2 f x := x.(a) := 1.', 'Field a is not mutable'],
    ['Ltac2 f () := 1. Ltac2 Set f := fun () => 2.', 'is not declared as mutable'],
    ['Ltac2 mutable f x := x. Ltac2 Set f := fun (x : int) => x.', 'is not a subtype of'],
  ])('%s is refused', (source, message) => expect(rejects(ltac2(source))).toContain(message));

  test('a dropped value gives a warning', () => {
    expect(check(ltac2('Ltac2 f () := 1; ().')).warnings.join()).toContain('not-unit');
  });
});

describe('evaluation', () => {
  test('recursive types, nested patterns and redefinition', () => {
    const source = `
      Ltac2 Type rec 'a tree := [ Leaf | Node ('a tree, 'a, 'a tree) ].
      Ltac2 rec items t := match t with Leaf => [] | Node l x r => List.append (items l) (x :: items r) end.
      Ltac2 mutable sample () := Node Leaf 1 Leaf.
      Ltac2 Set sample as old := fun () => Node (old ()) 2 Leaf.
      Ltac2 Eval items (sample ()).`;
    expect(evaluate(source)).toBe('- : int list = [1; 2]');
  });

  test('integers wrap around at 63 bits', () => {
    expect(evaluate('Ltac2 Eval Int.add (Int.lsr -1 1) 1.')).toBe('- : int = -4611686018427387904');
  });

  test('a failure backtracks into an earlier choice, and a throw does not', () => {
    const choose = 'let n := Control.plus (fun () => 1) (fun _ => 2) in if Int.equal n 1 then';
    expect(evaluate(`Ltac2 Eval ${choose} Control.zero Not_found else n.`)).toBe('- : int = 2');
    expect(rejects(ltac2(`Ltac2 Eval ${choose} Control.throw Not_found else n.`))).toBe(
      'Uncaught Ltac2 exception: Not_found',
    );
    expect(rejects(ltac2('Ltac2 Eval Array.get (Array.make 1 0) 1.'))).toContain('Out_of_bounds');
  });

  test('formats', () => {
    expect(evaluate(`Ltac2 Eval printf "%s=%t, %i%%" "n" '(1 + 1) 50.`)).toContain('n=(1 + 1), 50%');
  });

  test('the library sorts', () => {
    expect(evaluate('Ltac2 Eval List.sort_uniq Int.compare [3; 1; 2; 3].')).toBe('- : int list = [1; 2; 3]');
  });
});

describe('proofs', () => {
  test('the usual tactics', () => {
    accepts(
      ltac2(`
      Goal forall n m : nat, n + 0 = n /\\ (exists k, k = m).
      Proof.
        intros n m; split > [ induction n as [| k IH]; simpl; try reflexivity | exists m; auto ].
        now rewrite IH.
      Qed.`),
    );
  });

  test('match! backtracks over hypotheses, and lazy_match! does not', () => {
    const goal = (keyword: string) =>
      ltac2(
        `Goal True -> False -> 0 = 0 -> False. intros. ${keyword} goal with [ h : _ |- _ ] => let h := Control.hyp h in exact $h end. Qed.`,
      );
    accepts(goal('match!'));
    expect(rejects(goal('lazy_match!'))).toContain('False');
  });

  test('a notation of the user', () => {
    accepts(
      ltac2(
        'Ltac2 Notation "twice" t(thunk(self)) := t (); t (). Goal True -> True -> True. twice intro; assumption. Qed.',
      ),
    );
  });

  test('terms can be taken apart and rebuilt', () => {
    const source = `
      Ltac2 swap t := match Constr.Unsafe.kind t with
        | Constr.Unsafe.App f args => Constr.Unsafe.make (Constr.Unsafe.App f (Array.of_list (List.rev (Array.to_list args))))
        | _ => t end.
      Definition d : nat := ltac2:(let t := swap '(1 - 5) in exact $t).
      Compute d.`;
    expect(evaluate(source)).toBe('= 4 : nat');
  });

  test('an ill-typed term does not get past the kernel', () => {
    expect(rejects(ltac2("Goal False. Std.exact_no_check 'I. Qed."))).toContain('False');
  });

  test('calls to and from Ltac', () => {
    accepts(
      ltac2(`
      Ltac finish := ltac2:(t |- let t := Option.get (Ltac1.to_constr t) in exact $t).
      Goal True. ltac1:(x |- finish x) (Ltac1.of_constr 'I). Qed.`),
    );
  });
});

describe('the edges of the language', () => {
  test('a tactic without "e" leaves no hole', () => {
    expect(rejects(ltac2('Goal exists n, n = 0. exists _.'))).toContain('Cannot infer');
    accepts(ltac2('Goal exists n, n = 0. eexists _. reflexivity. Qed.'));
  });

  test("Ltac's try does not catch a throw", () => {
    expect(rejects(ltac2('Goal True. try ltac1:(try ltac2:(Control.throw Not_found)).'))).toContain('Not_found');
  });

  test("a notation's arguments arrive untyped", () => {
    const notation = 'Notation "[[ x ]]" := ltac2:(let t := Constr.pretype x in exact ($t + $t)) (only parsing).';
    expect(evaluate(`${notation} Check fun y : nat => [[ y ]].`)).toContain('fun y : nat => y + y');
    expect(rejects(ltac2(`${notation} Check [[ nowhere ]].`))).toMatch(/Missing notation term|nowhere/);
  });

  test('Proof Mode holds for one proof', () => {
    accepts(ltac2('Goal True. Proof Mode "Classic". idtac "one"; exact I. Qed. Goal True. (); exact I. Qed.'));
  });

  test('a backtrace lists the calls, innermost first', () => {
    const source = 'Ltac2 a () := Control.zero Not_found. Ltac2 b () := a (). Set Ltac2 Backtrace. Ltac2 Eval b ().';
    expect(rejects(ltac2(source))).toMatch(/^Backtrace: .*Call Control.zero Call a Call b Uncaught/);
  });

  test('code is printed with no more parentheses than it needs', () => {
    expect(evaluate('Ltac2 f a l := [a], a :: l, Some (a, a). Print Ltac2 f.')).toContain(
      'fun a l => [a], (a :: l), Some (a, a)',
    );
  });
});
