/** Ltac2's integers, strings, arrays, identifiers and messages. */
import type { Doc } from '../../../base/doc';
import { notice } from '../../../base/messages';
import type { Ident } from '../../../base/names';
import { printTerm } from '../../../print/terms';
import type { Term } from '../../../kernel/term';
import { bind, traverse, unit, type ProofState, type Tactic } from '../../../proof/tactic';
import { isIdentifier } from '../../../syntax/lexer';
import { inFocus, panic } from '../interpreter';
import { showException } from '../print';
import {
  arrayValue,
  booleanValue,
  Closure,
  listOf,
  optionValue,
  stringValue,
  textOf,
  UNIT_VALUE,
  type Block,
  type Value,
} from '../values';
import { defineEffect, defineFocused, defineFunction } from './define';

const BITS = 63;
const nonZero = (divisor: bigint, state: ProofState) => (divisor === 0n ? panic(state, 'Division_by_zero') : divisor);
const shift = (count: bigint) => BigInt.asUintN(6, count);

const ARITHMETIC: Record<string, (a: bigint, b: bigint, state: ProofState) => bigint> = {
  compare: (a, b) => (a < b ? -1n : a > b ? 1n : 0n),
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b, state) => a / nonZero(b, state),
  mod: (a, b, state) => a % nonZero(b, state),
  asr: (a, b) => a >> shift(b),
  lsl: (a, b) => a << shift(b),
  lsr: (a, b) => BigInt.asUintN(BITS, a) >> shift(b),
  land: (a, b) => a & b,
  lor: (a, b) => a | b,
  lxor: (a, b) => a ^ b,
  neg: (a) => -a,
  abs: (a) => (a < 0n ? -a : a),
  lnot: (a) => ~a,
};
for (const [name, operation] of Object.entries(ARITHMETIC))
  defineFunction(`int_${name}`, (a: bigint, b: bigint, state: ProofState) =>
    BigInt.asIntN(BITS, operation(a, b, state)),
  );

for (const name of ['int_equal', 'ident_equal']) defineFunction(name, (a: Value, b: Value) => booleanValue(a === b));

const MAX_LENGTH = 2 ** 27;

/** The number, if it is between 0 and `limit`, both included. */
export function within(value: bigint, limit: number, state: ProofState): number {
  return value >= 0n && value <= limit ? Number(value) : panic(state, 'Out_of_bounds', optionValue(null));
}

defineFunction('char_of_int', (code: bigint, state: ProofState) => within(code, 255, state));
defineFunction('char_to_int', (code: number) => BigInt(code));

defineFunction('string_make', (length: bigint, code: number, state: ProofState) =>
  new Uint8Array(within(length, MAX_LENGTH, state)).fill(code),
);
defineFunction('string_length', (bytes: Uint8Array) => BigInt(bytes.length));
defineFunction(
  'string_get',
  (bytes: Uint8Array, index: bigint, state: ProofState) => bytes[within(index, bytes.length - 1, state)],
);
defineFunction(
  'string_set',
  (bytes: Uint8Array, index: bigint, code: number, state: ProofState) =>
    void (bytes[within(index, bytes.length - 1, state)] = code),
);

defineFunction('ident_of_string', (bytes: Uint8Array) =>
  optionValue(isIdentifier(textOf(bytes)) ? textOf(bytes) : null),
);
defineFunction('ident_to_string', (id: Ident) => stringValue(id));

defineFunction('array_empty', () => arrayValue([]));
defineFunction('array_make', (length: bigint, item: Value, state: ProofState) =>
  arrayValue(Array<Value>(within(length, MAX_LENGTH, state)).fill(item)),
);
defineFunction('array_length', ({ fields }: Block) => BigInt(fields.length));
defineFunction(
  'array_get',
  ({ fields }: Block, index: bigint, state: ProofState) => fields[within(index, fields.length - 1, state)],
);
defineFunction(
  'array_set',
  ({ fields }: Block, index: bigint, item: Value, state: ProofState) =>
    void (fields[within(index, fields.length - 1, state)] = item),
);
defineFunction('array_concat', (arrays: Value) => arrayValue(listOf<Block>(arrays).flatMap(({ fields }) => fields)));

function range({ fields }: Block, offset: bigint, length: bigint, state: ProofState): [number, number] {
  const start = within(offset, fields.length, state);
  return [start, start + within(length, fields.length - start, state)];
}

defineFunction(
  'array_fill',
  (array: Block, offset: bigint, length: bigint, item: Value, state: ProofState) =>
    void array.fields.fill(item, ...range(array, offset, length, state)),
);
defineFunction(
  'array_blit',
  (source: Block, from: bigint, target: Block, to: bigint, length: bigint, state: ProofState) => {
    const [start] = range(target, to, length, state);
    source.fields.slice(...range(source, from, length, state)).forEach((item, i) => (target.fields[start + i] = item));
  },
);

const termMessage = (term: Term): Tactic<Value> => inFocus((env, sigma) => printTerm(env, sigma, term, { level: 8 }));

defineFunction('print', (message: Doc) => notice(message));
defineFunction('message_of_string', (bytes: Uint8Array) => textOf(bytes));
defineFunction('message_of_int', (value: bigint) => String(value));
defineFunction('message_of_ident', (id: Ident) => id);
defineFunction('message_concat', (first: Doc, second: Doc) => [first, second]);
defineEffect('message_of_constr', termMessage);
defineFocused('message_of_exn', showException);

/** A piece of a format: how many arguments it takes, and its message. */
interface Directive {
  readonly arity: number;
  show(...args: never[]): Tactic<Value>;
}

const DIRECTIVES: Record<string, Directive> = {
  string: { arity: 1, show: (bytes: Uint8Array) => unit(textOf(bytes)) },
  int: { arity: 1, show: (value: bigint) => unit(String(value)) },
  ident: { arity: 1, show: (id: Ident) => unit(id) },
  constr: { arity: 1, show: termMessage },
  alpha: { arity: 2, show: (printer: Closure, value: Value) => printer.on(UNIT_VALUE, value) },
};

defineFunction('format_stop', () => []);
defineFunction('format_literal', (bytes: Uint8Array, rest: Directive[]) => [
  { arity: 0, show: () => unit(textOf(bytes)) },
  ...rest,
]);
for (const [name, directive] of Object.entries(DIRECTIVES))
  defineFunction(`format_${name}`, (rest: Directive[]) => [directive, ...rest]);

defineEffect('format_kfprintf', (receiver: Closure, format: Directive[]) => {
  const finish = (args: readonly Value[]) => {
    const left = [...args] as never[];
    return bind(
      traverse(
        format.map(({ arity, show }) => show(...left.splice(0, arity))),
        (piece) => piece,
      ),
      (pieces) => receiver.on(pieces),
    );
  };
  const arity = format.reduce((sum, directive) => sum + directive.arity, 0);
  return arity === 0 ? finish([]) : unit(new Closure(arity, (args, state) => finish(args)(state)));
});
