/** Sparse multivariate polynomials with integer coefficients. */

/** The variables of a product in increasing order, with repetitions, one UTF-16 unit each. The empty one is 1. */
export type Monomial = string;
/** No coefficient is zero. */
export type Polynomial = ReadonlyMap<Monomial, bigint>;

export const UNIT: Monomial = '';
export const ZERO: Polynomial = new Map();

export const abs = (n: bigint): bigint => (n < 0n ? -n : n);

export function gcd(a: bigint, b: bigint): bigint {
  let [x, y] = [abs(a), abs(b)];
  while (y !== 0n) [x, y] = [y, x % y];
  return x;
}

export function floorDivide(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return a % b !== 0n && a < 0n !== b < 0n ? quotient - 1n : quotient;
}

export const term = (coefficient: bigint, monomial: Monomial): Polynomial =>
  coefficient === 0n ? ZERO : new Map([[monomial, coefficient]]);
export const constant = (value: bigint): Polynomial => term(value, UNIT);
/** Variables count from 1. */
export const variable = (index: number): Polynomial => term(1n, String.fromCharCode(index));

export const constantPart = (p: Polynomial): bigint => p.get(UNIT) ?? 0n;
export const isConstant = (p: Polynomial): boolean => p.size === (p.has(UNIT) ? 1 : 0);
export const monomialsOf = (p: Polynomial): Monomial[] => [...p.keys()].filter((monomial) => monomial !== UNIT);
export const isLinear = (p: Polynomial): boolean => [...p.keys()].every((monomial) => monomial.length <= 1);

export function accumulate<K>(sum: Map<K, bigint>, key: K, amount: bigint): void {
  const total = (sum.get(key) ?? 0n) + amount;
  if (total === 0n) sum.delete(key);
  else sum.set(key, total);
}

/** `p + factor * q`. */
export function addScaled(p: Polynomial, factor: bigint, q: Polynomial): Polynomial {
  const sum = new Map(p);
  for (const [monomial, coefficient] of q) accumulate(sum, monomial, factor * coefficient);
  return sum;
}

export const add = (p: Polynomial, q: Polynomial): Polynomial => addScaled(p, 1n, q);
export const subtract = (p: Polynomial, q: Polynomial): Polynomial => addScaled(p, -1n, q);
export const scale = (factor: bigint, p: Polynomial): Polynomial => (factor === 1n ? p : addScaled(ZERO, factor, p));
export const addConstant = (p: Polynomial, value: bigint): Polynomial => add(p, constant(value));

export function multiplyMonomials(a: Monomial, b: Monomial): Monomial {
  let [product, i, j] = [UNIT, 0, 0];
  while (i < a.length && j < b.length) product += a.charCodeAt(i) <= b.charCodeAt(j) ? a[i++] : b[j++];
  return product + a.slice(i) + b.slice(j);
}

/** Null unless `divisor` divides the monomial. */
export function divideMonomials(monomial: Monomial, divisor: Monomial): Monomial | null {
  const rest = divisor.split('').reduce((left, x) => left.replace(x, ''), monomial);
  return rest.length === monomial.length - divisor.length ? rest : null;
}

export function multiply(p: Polynomial, q: Polynomial): Polynomial {
  const product = new Map<Monomial, bigint>();
  for (const [m, a] of p) for (const [n, b] of q) accumulate(product, multiplyMonomials(m, n), a * b);
  return product;
}

export function power(p: Polynomial, exponent: bigint): Polynomial {
  if (exponent === 0n) return constant(1n);
  const half = power(p, exponent / 2n);
  const square = multiply(half, half);
  return exponent % 2n === 0n ? square : multiply(square, p);
}

/** The greatest common divisor of the coefficients, the constant apart; 0 for a constant. */
export function content(p: Polynomial): bigint {
  let divisor = 0n;
  for (const [monomial, coefficient] of p) if (monomial !== UNIT) divisor = gcd(divisor, coefficient);
  return divisor;
}

/** Rounds each coefficient down. */
export function divide(p: Polynomial, divisor: bigint): Polynomial {
  const quotient = new Map<Monomial, bigint>();
  for (const [monomial, coefficient] of p) accumulate(quotient, monomial, floorDivide(coefficient, divisor));
  return quotient;
}

/** A text that two polynomials share exactly when, divided by their denominators, they differ by a constant. */
export function shapeOf(p: Polynomial, denominator = 1n): string {
  const common = gcd(content(p), denominator) * (denominator < 0n ? -1n : 1n);
  const terms = monomialsOf(p)
    .sort()
    .map((monomial) => `${p.get(monomial)! / common}*${monomial.length}:${monomial}`);
  return `${denominator / common}/${terms.join('+')}`;
}
