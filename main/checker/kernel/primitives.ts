/** Primitive integers, floats and arrays: the type and the computation of each operation. */
import { allPairs } from '../base/arrays';
import { userError } from '../base/errors';
import type { Inductive } from '../base/names';
import { mkArrow, type Context } from './context';
import type { Env } from './env';
import { sortOfLevel, type Instance } from './sorts';
import { binderOf, mkApp, mkConstruct, mkFloat, mkInt, mkProd, mkRef, mkRel, mkSet, mkSort, type Term } from './term';

/** How an evaluator whose values are `V` lets operations read and make them. */
export interface PrimitiveHost<V> {
  readonly env: Env;
  /** Evaluates a value; the result is an `Int` or `Float` term exactly when the value is that number. */
  literal(value: V): Term;
  ofTerm(closed: Term): V;
  /** The elements, then the default, then their type; null if the value is not an array. */
  array(value: V): readonly V[] | null;
  ofArray(instance: Instance, parts: readonly V[]): V;
}

/** The computation itself, for an evaluator that has the operands at hand. An integer result has yet to be wrapped. */
export type DirectOperation =
  | { readonly kind: 'integers'; compute(a: bigint, b: bigint): bigint }
  | { readonly kind: 'float'; compute(a: number): number }
  | { readonly kind: 'floats'; compute(a: number, b: number): number }
  | { readonly kind: 'float test'; compute(a: number, b: number): boolean };

export interface PrimitiveOperation {
  readonly direct?: DirectOperation;
  readonly arity: number;
  readonly levelCount: number;
  /** For a constant, which is then an ordinary definition. */
  readonly value?: Term;
  type(env: Env, instance: Instance): Term;
  /** Null when an argument is not a value. */
  run<V>(host: PrimitiveHost<V>, args: readonly V[], instance: Instance): V | null;
}

/** A primitive type (`int63_type`...) or an inductive registered for the kernel (`ind_bool`...). */
export function primitiveType(env: Env, name: string, instance: Instance = []): Term {
  return mkRef(
    env.primitive(name) ??
      userError(`The type ${name} must be registered before this construction can be typechecked.`),
    instance,
  );
}

const construct = (env: Env, name: string, index: number, ...args: Term[]): Term =>
  mkApp(mkConstruct((env.primitive(name) as Inductive).construct(index)), args);

/** A kind of result: its type, and how a JavaScript value becomes a term of it. */
interface Result<T> {
  type(env: Env): Term;
  write(env: Env, value: T): Term;
}

interface Operand<T> extends Result<T> {
  read(term: Term): T | null;
}

const BITS = 63n;
const MODULUS = 1n << BITS;
const wrap = (n: bigint): bigint => BigInt.asUintN(63, n);
const signed = (n: bigint): bigint => BigInt.asIntN(63, n);

const int: Operand<bigint> = {
  type: (env) => primitiveType(env, 'int63_type'),
  write: (_, value) => mkInt(wrap(value)),
  read: (term) => (term.kind === 'Int' ? term.value : null),
};
const float: Operand<number> = {
  type: (env) => primitiveType(env, 'float64_type'),
  write: (_, value) => mkFloat(value),
  read: (term) => (term.kind === 'Float' ? term.value : null),
};
const enumeration = (name: string): Result<number> => ({
  type: (env) => primitiveType(env, name),
  write: (env, index) => construct(env, name, index),
});
const bool: Result<boolean> = {
  ...enumeration('ind_bool'),
  write: (env, value) => construct(env, 'ind_bool', value ? 0 : 1),
};
/** Takes the exact result, and tells whether it overflowed. */
const carry: Result<bigint> = {
  type: (env) => mkApp(primitiveType(env, 'ind_carry'), [int.type(env)]),
  write: (env, value) =>
    construct(env, 'ind_carry', value === wrap(value) ? 0 : 1, int.type(env), int.write(env, value)),
};
const pair = <A, B>(first: Result<A>, second: Result<B>): Result<readonly [A, B]> => ({
  type: (env) => mkApp(primitiveType(env, 'ind_pair'), [first.type(env), second.type(env)]),
  write: (env, [a, b]) =>
    construct(env, 'ind_pair', 0, first.type(env), second.type(env), first.write(env, a), second.write(env, b)),
});

function numeric<A extends unknown[], R>(
  operands: { [K in keyof A]: Operand<A[K]> },
  result: Result<R>,
  compute: (...args: A) => R,
): PrimitiveOperation {
  return {
    arity: operands.length,
    levelCount: 0,
    type: (env) => operands.reduceRight<Term>((type, operand) => mkArrow(operand.type(env), type), result.type(env)),
    run(host, args) {
      const values = operands.map((operand, i) => operand.read(host.literal(args[i])));
      return values.includes(null) ? null : host.ofTerm(result.write(host.env, compute(...(values as A))));
    },
  };
}

const onInts = <R>(result: Result<R>, compute: (a: bigint, b: bigint) => R) =>
  numeric<[bigint, bigint], R>([int, int], result, compute);
const onFloats = <R>(result: Result<R>, compute: (a: number, b: number) => R) =>
  numeric<[number, number], R>([float, float], result, compute);
const onFloat = <R>(result: Result<R>, compute: (a: number) => R) => numeric<[number], R>([float], result, compute);

type Compute<K> = (DirectOperation & { kind: K })['compute'];
const intOperator = (compute: Compute<'integers'>): PrimitiveOperation => ({
  ...onInts(int, compute),
  direct: { kind: 'integers', compute },
});
const floatFunction = (compute: Compute<'float'>): PrimitiveOperation => ({
  ...onFloat(float, compute),
  direct: { kind: 'float', compute },
});
const floatOperator = (compute: Compute<'floats'>): PrimitiveOperation => ({
  ...onFloats(float, compute),
  direct: { kind: 'floats', compute },
});
const floatTest = (compute: Compute<'float test'>): PrimitiveOperation => ({
  ...onFloats(bool, compute),
  direct: { kind: 'float test', compute },
});

const order = <T>(a: T, b: T): number => (a === b ? 0 : a < b ? 1 : 2);
const bitLength = (n: bigint): bigint => (n === 0n ? 0n : BigInt(n.toString(2).length));

const SMALLEST_NORMAL = 2 ** -1022;
const EXPONENT_SHIFT = 2101;
const bits = new DataView(new ArrayBuffer(8));

/** The constructor of `float_class`. */
function classify(x: number): number {
  if (Number.isNaN(x)) return 8;
  const size = Math.abs(x);
  const kind = size === Infinity ? 6 : size === 0 ? 4 : size < SMALLEST_NORMAL ? 2 : 0;
  return kind + (x < 0 || Object.is(x, -0) ? 1 : 0);
}

/** A mantissa in [0.5, 1) and an exponent, for a finite number other than zero. */
function splitFloat(x: number): [number, number] {
  if (Math.abs(x) < SMALLEST_NORMAL) {
    const [mantissa, exponent] = splitFloat(x * 2 ** 64);
    return [mantissa, exponent - 64];
  }
  bits.setFloat64(0, x);
  const top = bits.getUint16(0);
  bits.setUint16(0, (top & 0x800f) | (1022 << 4));
  return [bits.getFloat64(0), ((top >> 4) & 0x7ff) - 1022];
}

function powerOfTwo(exponent: number): number {
  bits.setBigUint64(0, BigInt(exponent + 1023) << 52n);
  return bits.getFloat64(0);
}

/** Scales in two steps of which only the last can round. */
function scaleFloat(x: number, by: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  const [mantissa, own] = splitFloat(x);
  const exponent = Math.max(-1100, Math.min(1100, own + by));
  const half = Math.trunc(exponent / 2);
  return mantissa * powerOfTwo(half) * powerOfTwo(exponent - half);
}

function nextUp(x: number): number {
  if (Number.isNaN(x) || x === Infinity) return x;
  if (x === 0) return Number.MIN_VALUE;
  bits.setFloat64(0, x);
  bits.setBigUint64(0, bits.getBigUint64(0) + (x > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

const MAX_ARRAY_LENGTH = 4194303n;
type ArraySlot = 'int' | 'element' | 'array';

/** An operation that first takes the type of the elements. */
function onArrays(
  operands: readonly ArraySlot[],
  result: ArraySlot,
  run: PrimitiveOperation['run'],
): PrimitiveOperation {
  const type = (env: Env, instance: Instance): Term => {
    const slots = {
      int: int.type(env),
      element: mkRel(1),
      array: mkApp(primitiveType(env, 'array_type', instance), [mkRel(1)]),
    };
    const body = operands.reduceRight<Term>((rest, slot) => mkArrow(slots[slot], rest), slots[result]);
    return mkProd(binderOf('A'), mkSort(sortOfLevel(instance[0])), body);
  };
  return { arity: operands.length + 1, levelCount: 1, type, run };
}

const typeFormer = (levelCount: number, type: (instance: Instance) => Term): PrimitiveOperation => ({
  arity: 0,
  levelCount,
  type: (_, instance) => type(instance),
  run: () => null,
});

export const PRIMITIVE_OPERATIONS: ReadonlyMap<string, PrimitiveOperation> = new Map(
  Object.entries({
    int63_type: typeFormer(0, () => mkSet),
    float64_type: typeFormer(0, () => mkSet),
    array_type: typeFormer(1, ([level]) => mkArrow(mkSort(sortOfLevel(level)), mkSort(sortOfLevel(level)))),

    int63_head0: numeric<[bigint], bigint>([int], int, (a) => BITS - bitLength(a)),
    int63_tail0: numeric<[bigint], bigint>([int], int, (a) => (a === 0n ? BITS : bitLength(a & -a) - 1n)),
    int63_add: onInts(int, (a, b) => a + b),
    int63_sub: onInts(int, (a, b) => a - b),
    int63_mul: onInts(int, (a, b) => a * b),
    int63_div: onInts(int, (a, b) => (b === 0n ? 0n : a / b)),
    int63_mod: onInts(int, (a, b) => (b === 0n ? a : a % b)),
    int63_divs: intOperator((a, b) => (b === 0n ? 0n : signed(a) / signed(b))),
    int63_mods: intOperator((a, b) => (b === 0n ? a : signed(a) % signed(b))),
    int63_lsr: onInts(int, (a, b) => (b < BITS ? a >> b : 0n)),
    int63_lsl: onInts(int, (a, b) => (b < BITS ? a << b : 0n)),
    int63_asr: intOperator((a, b) => (b < BITS ? signed(a) >> b : 0n)),
    int63_land: onInts(int, (a, b) => a & b),
    int63_lor: onInts(int, (a, b) => a | b),
    int63_lxor: onInts(int, (a, b) => a ^ b),
    int63_addc: onInts(carry, (a, b) => a + b),
    int63_subc: onInts(carry, (a, b) => a - b),
    int63_addcarryc: onInts(carry, (a, b) => a + b + 1n),
    int63_subcarryc: onInts(carry, (a, b) => a - b - 1n),
    int63_mulc: onInts(pair(int, int), (a, b) => [(a * b) >> BITS, a * b] as const),
    int63_diveucl: onInts(pair(int, int), (a, b) => (b === 0n ? ([0n, a] as const) : ([a / b, a % b] as const))),
    int63_div21: numeric<[bigint, bigint, bigint], readonly [bigint, bigint]>(
      [int, int, int],
      pair(int, int),
      (high, low, by) => (by <= high ? [0n, 0n] : [(high * MODULUS + low) / by, (high * MODULUS + low) % by]),
    ),
    int63_addmuldiv: numeric<[bigint, bigint, bigint], bigint>([int, int, int], int, (shift, high, low) =>
      shift > BITS ? 0n : (high << shift) | (low >> (BITS - shift)),
    ),
    int63_eq: onInts(bool, (a, b) => a === b),
    int63_lt: onInts(bool, (a, b) => a < b),
    int63_le: onInts(bool, (a, b) => a <= b),
    int63_lts: onInts(bool, (a, b) => signed(a) < signed(b)),
    int63_les: onInts(bool, (a, b) => signed(a) <= signed(b)),
    int63_compare: onInts(enumeration('ind_cmp'), order),
    int63_compares: onInts(enumeration('ind_cmp'), (a, b) => order(signed(a), signed(b))),

    float64_opp: floatFunction((a) => -a),
    float64_abs: floatFunction(Math.abs),
    float64_sqrt: floatFunction(Math.sqrt),
    float64_eq: floatTest((a, b) => a === b),
    float64_equal: floatTest((a, b) => Object.is(a, b)),
    float64_lt: floatTest((a, b) => a < b),
    float64_le: floatTest((a, b) => a <= b),
    float64_compare: onFloats(enumeration('ind_f_cmp'), (a, b) =>
      Number.isNaN(a) || Number.isNaN(b) ? 3 : order(a, b),
    ),
    float64_classify: onFloat(enumeration('ind_f_class'), classify),
    float64_add: floatOperator((a, b) => a + b),
    float64_sub: floatOperator((a, b) => a - b),
    float64_mul: floatOperator((a, b) => a * b),
    float64_div: floatOperator((a, b) => a / b),
    float64_of_uint63: numeric<[bigint], number>([int], float, Number),
    float64_normfr_mantissa: onFloat(int, (a) =>
      Math.abs(a) >= 0.5 && Math.abs(a) < 1 ? BigInt(Math.abs(a) * powerOfTwo(53)) : 0n,
    ),
    float64_frshiftexp: onFloat(pair(float, int), (a): readonly [number, bigint] => {
      if (a === 0 || !Number.isFinite(a)) return [a, 0n];
      const [mantissa, exponent] = splitFloat(a);
      return [mantissa, BigInt(exponent + EXPONENT_SHIFT)];
    }),
    float64_ldshiftexp: numeric<[number, bigint], number>([float, int], float, (a, by) =>
      scaleFloat(a, Number(by) - EXPONENT_SHIFT),
    ),
    float64_next_up: floatFunction(nextUp),
    float64_next_down: floatFunction((a) => -nextUp(-a)),

    array_max_length: { ...typeFormer(0, () => mkSet), type: int.type, value: mkInt(MAX_ARRAY_LENGTH) },
    array_make: onArrays(['int', 'element'], 'array', (host, [type, size, fallback], instance) => {
      const length = int.read(host.literal(size));
      if (length === null) return null;
      const parts = new Array(Number(length < MAX_ARRAY_LENGTH ? length : MAX_ARRAY_LENGTH) + 1).fill(fallback);
      return host.ofArray(instance, parts.concat([type]));
    }),
    array_get: onArrays(['array', 'int'], 'element', (host, [, array, position]) => {
      const [parts, index] = [host.array(array), int.read(host.literal(position))];
      return parts && index !== null ? parts[Math.min(Number(index), parts.length - 2)] : null;
    }),
    array_default: onArrays(['array'], 'element', (host, [, array]) => host.array(array)?.at(-2) ?? null),
    array_set: onArrays(['array', 'int', 'element'], 'array', (host, [, array, position, element], instance) => {
      const [parts, index] = [host.array(array)?.slice(), int.read(host.literal(position))];
      if (!parts || index === null) return null;
      if (index < parts.length - 2) parts[Number(index)] = element;
      return host.ofArray(instance, parts);
    }),
    array_copy: onArrays(['array'], 'array', (host, [, array]) => host.array(array) && array),
    array_length: onArrays(['array'], 'int', (host, [, array]) => {
      const parts = host.array(array);
      return parts && host.ofTerm(mkInt(BigInt(parts.length - 2)));
    }),
  }),
);

/** The inductive types that operations return: their numbers of parameters, and for each constructor which of them it holds. */
const REGISTERED_SHAPES: ReadonlyMap<string, { params: number; constructors: readonly (readonly number[])[] }> =
  new Map([
    ['ind_bool', { params: 0, constructors: [[], []] }],
    ['ind_carry', { params: 1, constructors: [[0], [0]] }],
    ['ind_pair', { params: 2, constructors: [[0, 1]] }],
    ['ind_cmp', { params: 0, constructors: [[], [], []] }],
    ['ind_f_cmp', { params: 0, constructors: [[], [], [], []] }],
    ['ind_f_class', { params: 0, constructors: [[], [], [], [], [], [], [], [], []] }],
  ]);

/** Operations build values of these types unchecked, so a type must have exactly the shape that its name promises. */
export function checkRegisteredShape(env: Env, name: string, inductive: Inductive): void {
  const shape = REGISTERED_SHAPES.get(name) ?? userError(`The kernel knows no type named ${name}.`);
  const { params, universes, finiteness, sectionVariables } = env.block(inductive.block);
  const { indices, constructors, sort } = env.inductive(inductive);
  const holds = (args: Context, wanted: readonly number[]) =>
    args.length === wanted.length &&
    args.every(({ type, value }, i) => !value && type.kind === 'Rel' && type.index === i + shape.params - wanted[i]);
  const fits =
    !universes &&
    finiteness !== 'coinductive' &&
    sectionVariables.length === 0 &&
    indices.length === 0 &&
    sort.universe !== null &&
    params.length === shape.params &&
    params.every(({ type, value }) => !value && type.kind === 'Sort' && type.sort.universe !== null) &&
    allPairs(constructors, shape.constructors, ({ args }, wanted) => holds(args, wanted));
  if (!fits) userError(`This type does not have the shape of ${name}.`);
}
