import { describe, expect, test } from 'vitest';
import { accepts, rejects } from '../support/check';

describe('names', () => {
  test('need their module until it is imported', () => {
    const source = 'Module M. Definition x := 0. Module N. Definition y := 1. End N. End M.';
    expect(rejects(`${source} Check x.`)).toMatch(/x was not found/);
    accepts(`${source} Check M.x. Check M.N.y. Import M. Check x. Check N.y.`);
    expect(rejects(`${source} Import M. Check y.`)).toMatch(/y was not found/);
  });

  test('Export is passed on, and Import is not', () => {
    const source = (verb) => `Module A. Definition x := 0. End A. Module B. ${verb} A. End B. Import B. Check x.`;
    accepts(source('Export'));
    expect(rejects(source('Import'))).toMatch(/x was not found/);
  });

  test('can be imported one by one', () => {
    const source = 'Module M. Inductive t := A | B. Definition x := A. End M. Import M(t(..)).';
    accepts(`${source} Check (B : t). Check t_ind.`);
    expect(rejects(`${source} Check x.`)).toMatch(/x was not found/);
  });

  test('an import by category brings no name', () => {
    const source = 'Module M. Definition x := 0. Notation "#" := x. End M. Import(notations) M. Check #.';
    accepts(source);
    expect(rejects(`${source} Check x.`)).toMatch(/x was not found/);
  });
});

describe('functors', () => {
  const functor = `
    Module Type Pointed. Parameter Inline t : Type. Parameter point : t. End Pointed.
    Module Twice (P : Pointed).
      Definition both := (P.point, P.point).
      Notation "<>>" := both.
      Inductive fine : P.t -> Prop := ok : fine P.point.
      #[export] Hint Resolve ok : core.
      Ltac pick := exact P.point.
    End Twice.
    Module Three. Definition t := nat. Definition point := 3. End Three.
    Module Import Applied := Twice Three.`;

  test('carry notations, hints and tactics to their result', () => {
    const output = accepts(`${functor} Compute <>>. Goal fine Three.point. auto. Qed. Goal nat. pick. Qed.`);
    expect(output).toMatch(/= \(3, 3\)/);
  });

  test('inline what is marked so', () => {
    expect(accepts(`${functor} Check fine.`)).toMatch(/nat -> Prop/);
  });

  test('are applied by Include to the module so far', () => {
    accepts(`${functor} Module Own. Definition t := bool. Definition point := true. Include Twice. End Own.
      Check (eq_refl : Own.both = (true, true)).`);
  });

  test('cannot be imported', () => {
    expect(rejects(`${functor} Import Twice.`)).toMatch(/Cannot import functor/);
  });
});

describe('signatures', () => {
  const signature = 'Module Type T. Parameter n : nat. End T.';

  test('hide bodies and other fields, unless refined', () => {
    const body = 'Definition n := 1. Definition extra := 2. End M.';
    expect(rejects(`${signature} Module M : T. ${body} Check M.extra.`)).toMatch(/not found/);
    expect(rejects(`${signature} Module M : T. ${body} Check (eq_refl : M.n = 1).`)).toMatch(/expected to have type/);
    accepts(`${signature} Module M : T with Definition n := 1. ${body} Check (eq_refl : M.n = 1).`);
  });

  test('with Module shares a submodule', () => {
    accepts(`${signature} Module Type U. Declare Module Inner : T. End U.
      Module One. Definition n := 1. Definition more := 2. End One.
      Declare Module V : U with Module Inner := One.
      Check (eq_refl : V.Inner.n = 1). Check V.Inner.more.`);
  });
});

describe('settings', () => {
  const implicit = 'Definition same (A : Type) (a : A) := a. Check same 0.';

  test('outlive a section but not a module', () => {
    accepts(`Section S. Set Implicit Arguments. End S. ${implicit}`);
    rejects(`Section S. Local Set Implicit Arguments. End S. ${implicit}`);
    rejects(`Module M. Set Implicit Arguments. End M. Import M. ${implicit}`);
    accepts(`Module M. #[export] Set Implicit Arguments. End M. Import M. ${implicit}`);
  });

  test('of the kernel end with their module', () => {
    const loop = (name) => `Fixpoint ${name} (n : nat) : False := ${name} n.`;
    accepts(`Module M. Unset Guard Checking. ${loop('f')} End M.`);
    expect(rejects(`Module M. Unset Guard Checking. End M. ${loop('g')}`)).toMatch(/ill-formed/);
  });
});

test('End must name the innermost block', () => {
  expect(rejects('Module M. Section S. End M.')).toBe('Last block to end has name S.');
});

test('Require inside a module lasts beyond it', () => {
  accepts('Module M. Require Coq.Bool.Bool. End M. Check Bool.andb_comm.');
});

test('an attribute that the command ignores is an error', () => {
  expect(rejects('#[frobnicate] Definition x := 0.')).toMatch(/does not support this attribute: frobnicate/);
});

test('Timeout stops an endless tactic, and Fail does not hide a missing feature', () => {
  expect(rejects('Goal True. Timeout 1 do 2000000000 idtac.')).toBe('Timeout!');
  expect(rejects('Fail Declare ML Module "no_such_plugin".')).toMatch(/OCaml plugin no_such_plugin is not supported/);
  expect(rejects('Declare ML Module "coq-other.plugin".')).toContain('coq-other.plugin');
});

test('one Import may open a module and then one inside it', () => {
  accepts('Module A. Module B. Definition x := 0. End B. End A. Import A B. Check x.');
});

test('a local constant cannot be imported by name', () => {
  accepts('Module A. Local Definition x := 0. End A. Import A(x). Fail Check x.');
});

test('with Definition is as polymorphic as the field that it defines', () => {
  accepts(
    'Module Type T. Parameter t : Type. End T. Set Universe Polymorphism. Module Type U := T with Definition t := nat.',
  );
});
