import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

const extract = (source: string) => accepts(`Require Import Extraction. ${source}`).replace(/\s+/g, ' ');

describe('extraction', () => {
  test('proofs and types disappear', () => {
    const code = extract(`
      Definition head {A} (l : list A) (full : l <> nil) : { a : A | l <> nil }.
      Proof. destruct l as [|a rest]; [now elim full | now exists a]. Defined.
      Extraction head.`);
    expect(code).toContain("val head : 'a1 list -> 'a1");
    expect(code).toContain('let head = function | Nil -> assert false (* absurd case *) | Cons (a, _) -> a');
  });

  test('a cast stands where ML cannot type the term', () => {
    const code = extract(`
      Definition either (b : bool) : if b then nat else bool := if b as c return if c then nat else bool then 0 else b.
      Extraction either.`);
    expect(code).toContain('True -> Obj.magic O');
  });

  test('implicit arguments are dropped, unless they are needed', () => {
    const definition = 'Definition first (a b : nat) := a.';
    expect(extract(`${definition} Extraction Implicit first [b]. Extraction first.`)).toContain('let first a = a');
    expect(rejects(`Require Extraction. ${definition} Extraction Implicit first [a]. Extraction first.`)).toContain(
      'An implicit occurs',
    );
  });

  test('an erased pair of proofs is refused where a program would take it apart', () => {
    expect(
      rejects(
        'Require Extraction. Definition p := fst ((I, I) : True * True). Definition q := (fun x : True * True => 0) (I, I). Extraction q.',
      ),
    ).toContain('Prop instance');
  });

  test('the other languages', () => {
    const double = 'Fixpoint double n := match n with 0 => 0 | S m => S (S (double m)) end.';
    expect(extract(`${double} Extraction Language Haskell. Extraction double.`)).toContain(
      'double :: Nat -> Nat double n = case n of { O -> O; S m -> S (S (double m))}',
    );
    expect(extract(`${double} Extraction Language Scheme. Extraction double.`)).toContain("((O) (list 'O))");
  });

  test.skipIf(spawnSync('ocaml', ['-version']).error)('OCaml runs what is extracted', () => {
    const code = accepts(`
      Require Import Extraction ExtrOcamlBasic.
      Extract Inductive nat => "int" [ "0" "succ" ] "(fun zero next n -> if n = 0 then zero () else next (n - 1))".
      CoInductive stream := next { now : nat; later : stream }.
      CoFixpoint from n := next n (from (S n)).
      Fixpoint nth n s := match n with 0 => now s | S m => nth m (later s) end.
      Fixpoint nary n : Type := match n with 0 => nat | S k => nat -> nary k end.
      Fixpoint sum n total : nary n := match n with 0 => total | S k => fun x => sum k (total + x) end.
      Module Type Counter. Parameter t : Type. Parameter start : t. Parameter read : t -> nat. End Counter.
      Module Sealed : Counter. Definition t := bool. Definition start := true.
        Definition read (b : t) := if b then 7 else 0. End Sealed.
      Definition same (a b : nat) : {a = b} + {a <> b}. decide equality. Defined.
      Record pair := { left : nat; right : nat; ordered : left = left }.
      Definition both := {| left := nth 3 (from 2); right := Sealed.read Sealed.start; ordered := eq_refl |}.
      Definition answer : nat := if same 2 2 then sum 2 0 (left both) (right both) else 0.
      Recursive Extraction answer.`);
    const run = spawnSync('ocaml', ['-stdin'], { input: `${code}\nlet () = print_int answer`, encoding: 'utf8' });
    expect(run.stdout).toBe('12');
  });
});
