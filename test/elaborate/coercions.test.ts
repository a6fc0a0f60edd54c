import { describe, expect, test } from 'vitest';
import { accepts, check, rejects } from '../support/check';

const explicit = (source: string) => accepts(`Set Printing Coercions. ${source}`).replace(/\s+/g, ' ');
const BIT = 'Coercion bit (b : bool) := if b then 1 else 0.';
const POINTED = 'Structure pointed := { carrier :> Type; point : carrier }.';

describe('coercions', () => {
  test('follow a path of several steps', () => {
    expect(explicit(`${BIT} Inductive box := Box :> nat -> box. Check (true : box).`)).toContain('Box (bit true)');
  });

  test('reach sorts and functions', () => {
    expect(explicit(`${POINTED} Check (fun (p : pointed) (x : p) => x).`)).toContain('x : carrier p');
    expect(explicit('Record map := { run :> nat -> nat }. Check (fun m : map => m 0).')).toContain('run m 0');
  });

  test('go under a function by eta-expansion', () => {
    expect(explicit(`${BIT} Check (S : bool -> nat).`)).toContain('fun x : bool => S (bit x)');
  });

  test('wait for their module to be imported', () => {
    rejects(`Module M. ${BIT} End M. Check (true : nat).`);
    accepts(`Module M. ${BIT} End M. Import M. Check (true : nat).`);
  });

  test('gain the parameters of their section', () => {
    accepts(
      'Section S. Variable A : Type. Record w := { unwrap :> list A }. End S. Check (fun x : w nat => length x).',
    );
  });

  test('leave no trace when they are identities', () => {
    expect(explicit(`${BIT} SubClass flag := bool. Check (fun f : flag => f + 1).`)).toContain('bit f + 1');
  });

  test('warn of a second path that disagrees with the first', () => {
    const { warnings } = check(`${BIT} Coercion other (b : bool) := 7.`);
    expect(warnings.join().replace(/\s+/g, ' ')).toContain('[other] : bool >-> nat (reversible) is ambiguous');
  });

  test('must be functions', () => {
    expect(rejects('Coercion O : bool >-> nat.')).toBe('O is not a function.');
  });
});

describe('canonical structures', () => {
  const NAT = `${POINTED} Canonical nats := {| carrier := nat; point := 0 |}.`;

  test('are found from the value of a field, recursively', () => {
    const pairs = 'Canonical pairs (a b : pointed) := {| carrier := a * b; point := (point a, point b) |}.';
    expect(explicit(`${NAT} ${pairs} Check (point _ : nat * nat).`)).toContain('point (pairs nats nats)');
    rejects(`${NAT} Check (point _ : bool).`);
  });

  test('run a reversible coercion backwards', () => {
    expect(explicit(`${NAT} Check (point nat).`)).toContain('point nats');
  });

  test('make a field that is applied a function type', () => {
    accepts(`Structure ty := { code : Type }. Canonical arrow := {| code := nat -> nat |}.
      Definition d := let s := _ in fun f : code s => f 1.`);
  });

  test('must be records', () => {
    expect(rejects('Definition n := 0. Canonical n.')).toContain('Expected an instance of a record or structure');
  });
});
