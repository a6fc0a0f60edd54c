/** Numerals and strings as the terms that the functions of a `Number Notation` or `String Notation` take and return. */
import type { Inductive } from '../../base/names';
import type { HasTables } from '../../base/table';
import { argsOf, headOf, mkApp, mkConstruct, mkFloat, mkInd, mkInt, type Term } from '../../kernel/term';
import { libRef } from '../../state/registered';
import { userError } from '../../base/errors';
import type { Literal } from '../expr';

/** Each is the name under which the type is registered, but for lists of bytes. */
export const NUMBER_ENCODINGS = [
  'num.num_int.type',
  'num.num_uint.type',
  'num.number.type',
  'num.int.type',
  'num.uint.type',
  'num.decimal.type',
  'num.Z.type',
  'num.int63.pos_neg_int63',
  'num.float.type',
] as const;
export const STRING_ENCODINGS = ['core.byte.type', 'core.list.type'] as const;
export type Encoding = (typeof NUMBER_ENCODINGS)[number] | (typeof STRING_ENCODINGS)[number];

interface Numeral {
  readonly negative: boolean;
  readonly hex: boolean;
  readonly whole: string;
  readonly fraction: string;
  /** Decimal digits with an optional `-`; empty if there is none. */
  readonly exponent: string;
}

function parseNumeral(negative: boolean, text: string): Numeral {
  const plain = text.replaceAll('_', '').toLowerCase();
  const hex = plain.startsWith('0x');
  const [mantissa, exponent = ''] = hex ? plain.slice(2).split('p') : plain.split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { negative, hex, whole, fraction, exponent: exponent.replace('+', '') };
}

function literalOf({ negative, hex, whole, fraction, exponent }: Numeral): Literal {
  const text = `${hex ? '0x' : ''}${whole || '0'}${fraction && `.${fraction}`}${exponent && (hex ? 'p' : 'e') + exponent}`;
  return { kind: 'Number', negative, text };
}

const magnitude = ({ hex, whole }: Numeral): bigint => BigInt(hex ? `0x${whole}` : whole);

/** The value of a numeral without fraction or exponent. */
export function integerValue(literal: Literal): bigint | null {
  if (literal.kind !== 'Number') return null;
  const numeral = parseNumeral(literal.negative, literal.text);
  return numeral.fraction || numeral.exponent ? null : literal.negative ? -magnitude(numeral) : magnitude(numeral);
}

function registeredInductive(holder: HasTables, key: string): Inductive {
  const ref = libRef(holder, key);
  return ref.kind === 'Inductive' ? ref : userError(`${key} is not registered as an inductive type.`);
}

function floatOf(numeral: Numeral): number {
  const { negative, hex, whole, fraction, exponent } = numeral;
  if (!hex) return Number(`${negative ? '-' : ''}${whole}.${fraction}e${exponent || 0}`);
  // Through an exact decimal numeral, so that it is rounded once.
  const power = Math.max(-5000, Math.min(5000, Number(exponent) - 4 * fraction.length));
  const digits = BigInt(`0x${whole}${fraction}`) * (power >= 0 ? 2n ** BigInt(power) : 5n ** BigInt(-power));
  return Number(`${negative ? '-' : ''}${digits}e${Math.min(power, 0)}`);
}

/** Null when the literal is outside the type. */
export function encodeLiteral(holder: HasTables, encoding: Encoding, literal: Literal): Term | null {
  const make = (key: string, index: number, ...args: Term[]) =>
    mkApp(mkConstruct(registeredInductive(holder, key).construct(index)), args);
  if (literal.kind === 'String') {
    const bytes = [...new TextEncoder().encode(literal.text)];
    if (encoding === 'core.byte.type') {
      const code = bytes.length === 1 ? bytes[0] : /^\d{3}$/.test(literal.text) ? Number(literal.text) : 256;
      return code < 256 ? make(encoding, code) : userError('Expects a single character or a three-digit ASCII code.');
    }
    const byte = mkInd(registeredInductive(holder, 'core.byte.type'));
    return bytes.reduceRight(
      (rest, code) => make(encoding, 1, byte, make('core.byte.type', code), rest),
      make(encoding, 0, byte),
    );
  }
  const numeral = parseNumeral(literal.negative, literal.text);
  const { negative, hex, whole, fraction, exponent } = numeral;
  const typeOf = (name: string, hex: boolean) => `num.${hex ? `hexadecimal_${name}` : name}.type`;
  const digits = (text: string, hex: boolean) =>
    [...text].reduceRight(
      (rest, digit) => make(typeOf('uint', hex), parseInt(digit, 16) + 1, rest),
      make(typeOf('uint', hex), 0),
    );
  const signed = (negative: boolean, text: string, hex: boolean) =>
    make(typeOf('int', hex), Number(negative), digits(text, hex));
  const rational = () => {
    const parts = [signed(negative, whole, hex), digits(fraction, hex)];
    if (exponent) parts.push(signed(exponent[0] === '-', exponent.replace('-', ''), false));
    return make(hex ? 'num.hexadecimal.type' : 'num.decimal.type', parts.length - 2, ...parts);
  };
  if (encoding === 'num.number.type') return make(encoding, Number(hex), rational());
  if (encoding === 'num.decimal.type') return hex ? null : rational();
  if (encoding === 'num.float.type') return mkFloat(floatOf(numeral));
  if (fraction || exponent) return null;
  switch (encoding) {
    case 'num.num_int.type':
      return make(encoding, Number(hex), signed(negative, whole, hex));
    case 'num.num_uint.type':
      return negative ? null : make(encoding, Number(hex), digits(whole, hex));
    case 'num.int.type':
      return hex ? null : signed(negative, whole, false);
    case 'num.uint.type':
      return hex || negative ? null : digits(whole, false);
    case 'num.int63.pos_neg_int63':
      if (magnitude(numeral) >= 2n ** 63n) userError(`overflow in int63 literal: ${magnitude(numeral)}`);
      return make(encoding, Number(negative), mkInt(magnitude(numeral)));
    default: {
      const bits = [...magnitude(numeral).toString(2)];
      const positive = bits
        .slice(1)
        .reduce((high, bit) => make('num.pos.type', bit === '1' ? 0 : 1, high), make('num.pos.type', 2));
      return bits[0] === '0' ? make(encoding, 0) : make(encoding, negative ? 2 : 1, positive);
    }
  }
}

/** Thrown inside `decodeLiteral` on a term that is not made of constructors. */
const NOT_A_VALUE = Symbol('not a value');

function destruct(term: Term): [number, ...Term[]] {
  const head = headOf(term);
  if (head.kind !== 'Construct') throw NOT_A_VALUE;
  return [head.ref.index, ...argsOf(term)];
}

function decodeDigits(term: Term): string {
  let text = '';
  for (let [index, rest] = destruct(term); index > 0; [index, rest] = destruct(rest)) text += (index - 1).toString(16);
  return text;
}

function decodeSigned(term: Term, hex: boolean): Numeral {
  const [sign, digits] = destruct(term);
  return { negative: sign === 1, hex, whole: decodeDigits(digits), fraction: '', exponent: '' };
}

function decodeRational(term: Term, hex: boolean): Numeral {
  const [, whole, fraction, power] = destruct(term);
  const exponent = power && decodeSigned(power, false);
  return {
    ...decodeSigned(whole, hex),
    fraction: decodeDigits(fraction),
    exponent: exponent ? (exponent.negative ? '-' : '') + (exponent.whole || '0') : '',
  };
}

const integerLiteral = (negative: boolean, value: bigint): Literal => ({
  kind: 'Number',
  negative,
  text: String(value),
});

/** As C's `%.17g`. */
export function floatText(value: number): string {
  const [mantissa, power] = value.toExponential(16).split('e');
  const trimmed = (text: string) => (text.includes('.') ? text.replace(/\.?0*$/, '') : text);
  if (Number(power) >= -4 && Number(power) < 17) return trimmed(value.toFixed(16 - Number(power)));
  return `${trimmed(mantissa)}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

function decode(encoding: Encoding, term: Term): Literal | null {
  if (encoding === 'num.float.type') {
    if (term.kind !== 'Float' || !Number.isFinite(term.value)) return null;
    return {
      kind: 'Number',
      negative: term.value < 0 || Object.is(term.value, -0),
      text: floatText(Math.abs(term.value)),
    };
  }
  const [index, first] = destruct(term);
  const unsigned = (digits: Term, hex: boolean) =>
    literalOf({ negative: false, hex, whole: decodeDigits(digits), fraction: '', exponent: '' });
  switch (encoding) {
    case 'num.num_int.type':
      return literalOf(decodeSigned(first, index === 1));
    case 'num.num_uint.type':
      return unsigned(first, index === 1);
    case 'num.number.type':
      return literalOf(decodeRational(first, index === 1));
    case 'num.int.type':
      return literalOf(decodeSigned(term, false));
    case 'num.uint.type':
      return unsigned(term, false);
    case 'num.decimal.type':
      return literalOf(decodeRational(term, false));
    case 'num.int63.pos_neg_int63':
      return first.kind === 'Int' ? integerLiteral(index === 1, first.value) : null;
    case 'num.Z.type': {
      if (index === 0) return integerLiteral(false, 0n);
      let bits = '';
      for (let [bit, high] = destruct(first); bit < 2; [bit, high] = destruct(high)) bits = (1 - bit).toString() + bits;
      return integerLiteral(index === 2, BigInt(`0b1${bits}`));
    }
    case 'core.byte.type':
      return {
        kind: 'String',
        text: index >= 32 && index < 127 ? String.fromCharCode(index) : String(index).padStart(3, '0'),
      };
    case 'core.list.type': {
      const bytes: number[] = [];
      for (let [cell, , head, tail] = destruct(term); cell > 0; [cell, , head, tail] = destruct(tail))
        bytes.push(destruct(head)[0]);
      const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(Uint8Array.from(bytes));
      // Bytes that are not UTF-8 cannot be written in a source file.
      return new TextEncoder().encode(text).join() === bytes.join() ? { kind: 'String', text } : null;
    }
  }
}

/** Null when the normal form `term` is not a value. */
export function decodeLiteral(encoding: Encoding, term: Term): Literal | null {
  try {
    return decode(encoding, term);
  } catch (error) {
    if (error === NOT_A_VALUE) return null;
    throw error;
  }
}
