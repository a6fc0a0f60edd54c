/** The primitive operations over compiled values, with shortcuts for the frequent ones. */
import type { Inductive } from '../../base/names';
import type { Env } from '../env';
import { PRIMITIVE_OPERATIONS, type PrimitiveHost, type PrimitiveOperation } from '../primitives';
import { mkFloat, mkInt, mkProp, type ConstTerm } from '../term';
import { atom, literalValue, makeData } from './data';
import { apply, Float, integer, isInteger, PersistentArray, type Code, type Value } from './runtime';

const HALF = 2 ** 32;
const POWERS = Array.from({ length: 53 }, (_, exponent) => Number(1n << BigInt(exponent)));
const high = (n: number): number => Math.floor(n / HALF);
const halves = (upper: number, lower: number): number => upper * HALF + (lower >>> 0);

/** For two integers below 2^53. A result that is not itself such an integer may be inexact, and is computed again. */
const ON_SMALL_INTEGERS = new Map<string, (a: number, b: number) => number>([
  ['int63_add', (a, b) => a + b],
  ['int63_sub', (a, b) => a - b],
  ['int63_mul', (a, b) => a * b],
  ['int63_div', (a, b) => (a - (a % b)) / b],
  ['int63_mod', (a, b) => a % b],
  ['int63_lsl', (a, b) => (b < POWERS.length ? a * POWERS[b] : NaN)],
  ['int63_lsr', (a, b) => (b < POWERS.length ? Math.floor(a / POWERS[b]) : 0)],
  ['int63_land', (a, b) => halves(high(a) & high(b), a & b)],
  ['int63_lor', (a, b) => halves(high(a) | high(b), a | b)],
  ['int63_lxor', (a, b) => halves(high(a) ^ high(b), a ^ b)],
]);

/** These take constant time, where the general definitions would copy the array. */
const ON_ARRAYS = new Map<string, (array: PersistentArray, index: Value, element: Value) => Value | null>([
  ['array_get', (array, index) => (isInteger(index) ? array.get(Number(index)) : null)],
  ['array_set', (array, index, element) => (isInteger(index) ? array.set(Number(index), element) : null)],
  ['array_length', (array) => array.contents.length],
  ['array_default', (array) => array.fallback],
]);

function shortcut(env: Env, name: string, { direct }: PrimitiveOperation, general: Code): Code {
  const onArray = ON_ARRAYS.get(name);
  if (onArray)
    return (...args) =>
      (args[1] instanceof PersistentArray ? onArray(args[1], args[2], args[3]) : null) ?? general(...args);
  if (!direct) return general;
  const truth = (index: number) => makeData(env, (env.primitive('ind_bool') as Inductive).construct(index), []);
  switch (direct.kind) {
    case 'integers': {
      const small = ON_SMALL_INTEGERS.get(name);
      return (a, b) => {
        if (small && typeof a === 'number' && typeof b === 'number') {
          const result = small(a, b);
          if (result >= 0 && result <= Number.MAX_SAFE_INTEGER) return result;
        }
        if (!isInteger(a) || !isInteger(b)) return general(a, b);
        return integer(BigInt.asUintN(63, direct.compute(BigInt(a), BigInt(b))));
      };
    }
    case 'integer test': {
      const [yes, no] = [truth(0), truth(1)];
      return (a, b) => (isInteger(a) && isInteger(b) ? (direct.compute(a, b) ? yes : no) : general(a, b));
    }
    case 'float':
      return (a) => (a instanceof Float ? new Float(direct.compute(a.value)) : general(a));
    case 'floats':
      return (a, b) =>
        a instanceof Float && b instanceof Float ? new Float(direct.compute(a.value, b.value)) : general(a, b);
    case 'float test': {
      const [yes, no] = [truth(0), truth(1)];
      return (a, b) =>
        a instanceof Float && b instanceof Float ? (direct.compute(a.value, b.value) ? yes : no) : general(a, b);
    }
  }
}

/** Null for the primitive types. `current` gives the environment of the evaluation in progress. */
export function primitiveCode(
  current: () => Env,
  name: string,
  constant: ConstTerm,
): { arity: number; code: Code } | null {
  const operation = PRIMITIVE_OPERATIONS.get(name);
  if (!operation || operation.arity === 0) return null;
  const host: PrimitiveHost<Value> = {
    get env() {
      return current();
    },
    literal: (value) =>
      isInteger(value) ? mkInt(BigInt(value)) : value instanceof Float ? mkFloat(value.value) : mkProp,
    ofTerm: (term) => literalValue(current(), term)!,
    array: (value) => (value instanceof PersistentArray ? [...value.contents, value.fallback, value.type] : null),
    ofArray: (instance, parts) =>
      new PersistentArray(parts.slice(0, -2), parts[parts.length - 2], parts[parts.length - 1], instance),
  };
  const general: Code = (...args) => operation.run(host, args, constant.instance) ?? apply(atom(constant), args);
  return { arity: operation.arity, code: shortcut(current(), name, operation, general) };
}
