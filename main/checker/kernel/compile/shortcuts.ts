/** The frequent primitive operations, directly on compiled values. Each falls back on the general one when it is stuck. */
import type { Inductive } from '../../base/names';
import type { Env } from '../env';
import type { PrimitiveOperation } from '../primitives';
import { makerOf } from './data';
import * as int from './integers';
import type { Integer } from './integers';
import { Float, isInteger, PersistentArray, type Code, type Value } from './runtime';

type Shortcut = (general: Code, env: Env) => Code;
type OnIntegers<R> = (a: Integer, b: Integer) => R;

const registered = (env: Env, name: string, index: number) =>
  makerOf(env, (env.primitive(name) as Inductive).construct(index));
const truths = (env: Env): Value[] => [0, 1].map((index) => registered(env, 'ind_bool', index)([]));

const operator =
  (compute: OnIntegers<Value>): Shortcut =>
  (general) =>
  (a, b) =>
    isInteger(a) && isInteger(b) ? compute(a, b) : general(a, b);

const test =
  (holds: OnIntegers<boolean>): Shortcut =>
  (general, env) => {
    const [yes, no] = truths(env);
    return operator((a, b) => (holds(a, b) ? yes : no))(general, env);
  };

const comparison =
  (isBelow: OnIntegers<boolean>): Shortcut =>
  (general, env) => {
    const [same, less, more] = [0, 1, 2].map((index) => registered(env, 'ind_cmp', index)([]));
    return operator((a, b) => (isBelow(a, b) ? less : int.equals(a, b) ? same : more))(general, env);
  };

const carrying =
  (compute: OnIntegers<Integer>, overflows: (a: Integer, b: Integer, result: Integer) => boolean): Shortcut =>
  (general, env) => {
    const [exact, carried] = [0, 1].map((index) => registered(env, 'ind_carry', index));
    return operator((a, b) => {
      const result = compute(a, b);
      return overflows(a, b, result) ? carried([result]) : exact([result]);
    })(general, env);
  };

const pairing =
  (compute: OnIntegers<Integer[]>): Shortcut =>
  (general, env) => {
    const pair = registered(env, 'ind_pair', 0);
    return operator((a, b) => pair(compute(a, b)))(general, env);
  };

const divideTwoWords: Shortcut = (general, env) => {
  const pair = registered(env, 'ind_pair', 0);
  return (high, low, by) => {
    if (!isInteger(high) || !isInteger(low) || !isInteger(by) || !int.isBelow(high, by)) return general(high, low, by);
    const quotient = int.ofBigInt(((int.toBigInt(high) << 63n) | int.toBigInt(low)) / int.toBigInt(by));
    return pair([quotient, int.subtract(low, int.multiply(quotient, by))]);
  };
};

const shiftTwoWords: Shortcut = (general) => (by, high, low) =>
  typeof by === 'number' && by <= 63 && isInteger(high) && isInteger(low)
    ? int.or(int.shiftLeft(high, by), int.shiftRight(low, 63 - by))
    : general(by, high, low);

const BY_NAME = new Map<string, Shortcut>(
  Object.entries<Shortcut>({
    int63_add: operator(int.add),
    int63_sub: operator(int.subtract),
    int63_mul: operator(int.multiply),
    int63_div: operator(int.divide),
    int63_mod: operator(int.remainder),
    int63_lsl: operator(int.shiftLeft),
    int63_lsr: operator(int.shiftRight),
    int63_land: operator(int.and),
    int63_lor: operator(int.or),
    int63_lxor: operator(int.xor),
    int63_eq: test(int.equals),
    int63_lt: test(int.isBelow),
    int63_le: test((a, b) => !int.isBelow(b, a)),
    int63_lts: test(int.isBelowSigned),
    int63_les: test((a, b) => !int.isBelowSigned(b, a)),
    int63_compare: comparison(int.isBelow),
    int63_compares: comparison(int.isBelowSigned),
    int63_addc: carrying(int.add, (a, _, sum) => int.isBelow(sum, a)),
    int63_subc: carrying(int.subtract, int.isBelow),
    int63_addcarryc: carrying(
      (a, b) => int.add(int.add(a, b), 1),
      (a, _, sum) => !int.isBelow(a, sum),
    ),
    int63_subcarryc: carrying(
      (a, b) => int.subtract(int.subtract(a, b), 1),
      (a, b) => !int.isBelow(b, a),
    ),
    int63_mulc: pairing((a, b) => [int.ofBigInt((int.toBigInt(a) * int.toBigInt(b)) >> 63n), int.multiply(a, b)]),
    int63_diveucl: pairing((a, b) => [int.divide(a, b), int.remainder(a, b)]),
    int63_div21: divideTwoWords,
    int63_addmuldiv: shiftTwoWords,
    int63_head0: (general) => (a) => (isInteger(a) ? int.leadingZeros(a) : general(a)),
    float64_of_uint63: (general) => (a) => (typeof a === 'number' ? new Float(a) : general(a)),

    // These take constant time, where the general definitions would copy the array.
    array_get: (general) => (type, array, index) =>
      array instanceof PersistentArray && isInteger(index) ? array.get(index) : general(type, array, index),
    array_set: (general) => (type, array, index, element) =>
      array instanceof PersistentArray && isInteger(index)
        ? array.set(index, element)
        : general(type, array, index, element),
    array_length: (general) => (type, array) =>
      array instanceof PersistentArray ? array.contents.length : general(type, array),
    array_default: (general) => (type, array) =>
      array instanceof PersistentArray ? array.fallback : general(type, array),
  }),
);

export function withShortcut(env: Env, name: string, { direct }: PrimitiveOperation, general: Code): Code {
  switch (direct?.kind) {
    case 'integers':
      return operator((a, b) => int.ofBigInt(direct.compute(int.toBigInt(a), int.toBigInt(b))))(general, env);
    case 'float':
      return (a) => (a instanceof Float ? new Float(direct.compute(a.value)) : general(a));
    case 'floats':
      return (a, b) =>
        a instanceof Float && b instanceof Float ? new Float(direct.compute(a.value, b.value)) : general(a, b);
    case 'float test': {
      const [yes, no] = truths(env);
      return (a, b) =>
        a instanceof Float && b instanceof Float ? (direct.compute(a.value, b.value) ? yes : no) : general(a, b);
    }
    case undefined:
      return BY_NAME.get(name)?.(general, env) ?? general;
  }
}
