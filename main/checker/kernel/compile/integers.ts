/** Arithmetic modulo 2^63 for compiled code. It avoids `bigint`, whose every operation calls into the engine. */

/** An integer from 2^53 up: its upper 31 bits, and its lower 32 as a signed number. */
export class Wide {
  constructor(
    readonly high: number,
    readonly low: number,
  ) {}
}

/** A `number` whenever that is exact, so that each integer has one form. */
export type Integer = number | Wide;

const HALF = 2 ** 32;
const highOf = (n: Integer): number => (typeof n === 'number' ? (n / HALF) | 0 : n.high);
const lowOf = (n: Integer): number => (typeof n === 'number' ? n | 0 : n.low);

/** Both halves are wrapped. */
function ofHalves(high: number, low: number): Integer {
  const upper = high & 0x7fffffff;
  return upper < 1 << 21 ? upper * HALF + (low >>> 0) : new Wide(upper, low | 0);
}

const word = new DataView(new ArrayBuffer(8));

export function toBigInt(n: Integer): bigint {
  word.setInt32(0, highOf(n));
  word.setInt32(4, lowOf(n));
  return word.getBigInt64(0);
}

export function ofBigInt(n: bigint): Integer {
  word.setBigInt64(0, n);
  return ofHalves(word.getInt32(0), word.getInt32(4));
}

export const equals = (a: Integer, b: Integer): boolean =>
  typeof a === 'number' || typeof b === 'number' ? a === b : a.low === b.low && a.high === b.high;

export function isBelow(a: Integer, b: Integer): boolean {
  if (typeof a === 'number') return typeof b !== 'number' || a < b;
  return typeof b !== 'number' && (a.high === b.high ? a.low >>> 0 < b.low >>> 0 : a.high < b.high);
}

const isNegative = (n: Integer): boolean => typeof n !== 'number' && n.high >= 1 << 30;
export const isBelowSigned = (a: Integer, b: Integer): boolean =>
  isNegative(a) === isNegative(b) ? isBelow(a, b) : isNegative(a);

export function add(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && a + b <= Number.MAX_SAFE_INTEGER) return a + b;
  const low = (lowOf(a) >>> 0) + (lowOf(b) >>> 0);
  return ofHalves(highOf(a) + highOf(b) + +(low >= HALF), low);
}

export function subtract(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && a >= b) return a - b;
  const low = (lowOf(a) >>> 0) - (lowOf(b) >>> 0);
  return ofHalves(highOf(a) - highOf(b) - +(low < 0), low);
}

export function multiply(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && a * b <= Number.MAX_SAFE_INTEGER) return a * b;
  const x = lowOf(a) >>> 0;
  const y = lowOf(b) >>> 0;
  const low = Math.imul(x, y);
  // The difference is a multiple of 2^32, and floating point misses it by at most 2^11.
  const carried = ((x * y - (low >>> 0)) / HALF + 0.5) | 0;
  return ofHalves(carried + Math.imul(highOf(a), y) + Math.imul(x, highOf(b)), low);
}

/** Below this, a quotient in floating point never rounds up to the next integer. */
const DIVIDES_EXACTLY = 2 ** 52;

export function divide(a: Integer, b: Integer): Integer {
  if (b === 0) return 0;
  if (typeof a === 'number' && typeof b === 'number' && a < DIVIDES_EXACTLY) return Math.floor(a / b);
  return ofBigInt(toBigInt(a) / toBigInt(b));
}

export function remainder(a: Integer, b: Integer): Integer {
  if (b === 0) return a;
  if (typeof a === 'number' && typeof b === 'number' && a < DIVIDES_EXACTLY) return a - Math.floor(a / b) * b;
  return ofBigInt(toBigInt(a) % toBigInt(b));
}

export function shiftLeft(a: Integer, by: Integer): Integer {
  if (typeof by !== 'number' || by >= 63) return 0;
  if (by >= 32) return ofHalves(lowOf(a) << (by - 32), 0);
  return ofHalves((highOf(a) << by) | ((lowOf(a) >>> 1) >>> (31 - by)), lowOf(a) << by);
}

export function shiftRight(a: Integer, by: Integer): Integer {
  if (typeof by !== 'number' || by >= 63) return 0;
  if (by >= 32) return highOf(a) >>> (by - 32);
  return ofHalves(highOf(a) >>> by, (lowOf(a) >>> by) | ((highOf(a) << 1) << (31 - by)));
}

export const and = (a: Integer, b: Integer): Integer => ofHalves(highOf(a) & highOf(b), lowOf(a) & lowOf(b));
export const or = (a: Integer, b: Integer): Integer => ofHalves(highOf(a) | highOf(b), lowOf(a) | lowOf(b));
export const xor = (a: Integer, b: Integer): Integer => ofHalves(highOf(a) ^ highOf(b), lowOf(a) ^ lowOf(b));

export const leadingZeros = (n: Integer): number =>
  (highOf(n) === 0 ? 32 + Math.clz32(lowOf(n)) : Math.clz32(highOf(n))) - 1;
