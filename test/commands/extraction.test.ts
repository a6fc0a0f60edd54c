import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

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

  test('a function with a false premise fails only when it is called', () => {
    expect(extract('Definition f (x : False) : unit -> unit := match x with end. Extraction f.')).toContain(
      'let f _ = assert false',
    );
  });

  test('JSON describes each declaration', () => {
    const { declarations } = JSON.parse(
      accepts('Require Extraction. Extraction Language JSON. Recursive Extraction negb.'),
    );
    expect(declarations).toMatchObject([
      { what: 'decl:ind', name: 'bool' },
      { what: 'decl:term', name: 'negb', value: { argnames: ['b'], body: { what: 'expr:case' } } },
    ]);
  });

  test('the simplifications can be switched off', () => {
    const same = 'Definition same (b : bool) := match b with true => true | false => false end.';
    expect(extract(`${same} Extraction same.`)).toContain('let same b = b');
    expect(extract(`${same} Unset Extraction Optimize. Extraction same.`)).toContain('| True -> True');
  });

  test('the other flags change what is inlined and what is dropped', () => {
    const pick = 'Definition pick (b : bool) (x : nat) := if b then x else 0. Definition use b := pick b 1.';
    expect(extract(`${pick} Extraction use.`)).toContain('pick b (S O)');
    expect(extract(`${pick} Set Extraction AutoInline. Extraction use.`)).not.toContain('pick');
    expect(
      extract('Definition f (_ : True) (n : nat) := n. Set Extraction Conservative Types. Extraction f.'),
    ).toContain('let f _ n = n');
  });

  test('TestCompile extracts, and says that it compiles nothing', () => {
    expect(check('Require Extraction. Extraction TestCompile negb.').warnings.join()).toContain('not compiled');
    expect(
      rejects('Require Extraction. Definition f (a : nat) := a. Extraction Implicit f [a]. Extraction TestCompile f.'),
    ).toContain('An implicit occurs');
  });

  const NATIVE_NUMBERS =
    'Extract Inductive nat => "int" [ "0" "succ" ] "(fun zero next n -> if n = 0 then zero () else next (n - 1))".';

  const MODULES = `
  Module Type Counter. Parameter t : Type. Parameter start : t. Parameter read : t -> nat. End Counter.
  Module Twice (C : Counter). Record both := { one : C.t; other : C.t }.
    Definition made := {| one := C.start; other := C.start |}.
    Definition read b := C.read (one b) + C.read (other b). End Twice.
  Module Three : Counter. Definition t := unit. Definition start := tt. Definition read (_ : t) := 3. End Three.
  Module Six := Twice Three.
  Definition base := 1.
  Module Inner. Include Six. Definition base := 10. Definition sum := base + Top.base + read Six.made. End Inner.`;

  test('modules and functors stay so in OCaml, and are flattened in Haskell', () => {
    const code = extract(`${MODULES} Recursive Extraction Inner.sum.`);
    expect(code).toContain('module Twice = functor (C:Counter) -> struct');
    expect(code).toContain('module Six = Twice(Three)');
    expect(code).toContain('type both = Six.both = {');
    expect(extract(`${MODULES} Extraction Language Haskell. Recursive Extraction Inner.sum.`)).not.toContain('Twice');
  });

  /** What the program prints once OCaml has compiled its files, with their interfaces, and `main`. */
  function compileAndRun(source: string, command: string, main: string): string {
    const folder = mkdtempSync(join(tmpdir(), 'bantam-extraction-'));
    try {
      writeFileSync(join(folder, 'Top.v'), `${source} ${command}`);
      const run = (program: string, ...args: string[]) =>
        execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
      run(process.execPath, resolve('dist/bantam.js'), 'check', '-w', 'none', 'Top.v');
      const files = run('ocamldep', '-sort', ...readdirSync(folder).filter((name) => /\.mli?$/.test(name)))
        .trim()
        .split(/\s+/);
      writeFileSync(join(folder, 'main.ml'), `let () = ${main}`);
      run('ocamlc', '-w', '-a', '-o', 'main.byte', ...files, 'main.ml');
      return run('ocamlrun', 'main.byte');
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  // CI installs the compiler, so there a missing one is a failure.
  const withOCaml = test.skipIf(!process.env.CI && spawnSync('ocamlc', ['-version']).error);

  withOCaml.each([['Extraction "top" Inner.sum greeting.'], ['Separate Extraction Inner.sum greeting.']])(
    'OCaml compiles and runs the modules of %s',
    (command) => {
      const source = `Require Import String ExtrOcamlBasic ExtrOcamlString. Extraction Blacklist String List. ${NATIVE_NUMBERS}
  ${MODULES} Definition greeting := ("sum" ++ " ")%string.`;
      expect(compileAndRun(source, command, 'List.iter print_char Top.greeting; print_int Top.Inner.sum')).toBe(
        'sum 17',
      );
    },
  );

  withOCaml('OCaml compiles and runs casts and lazy streams', () => {
    const source = `
      Require Import Extraction ExtrOcamlBasic.
      ${NATIVE_NUMBERS}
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
      `;
    expect(compileAndRun(source, 'Extraction "top" answer.', 'print_int Top.answer')).toBe('12');
  });
});
