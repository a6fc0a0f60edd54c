/** `calc` and the comparisons. Integers are exact up to 2^53, and going past that is an error. */
import { runtimeError } from '../errors';
import { showTerm } from '../runtime/print';
import { deref } from '../runtime/reduce';
import { compareValues, FLOAT, INT, Kind, mkData, STRING, type Data, type DataType, type Term } from '../runtime/term';
import { computing, exactly, type Builtins } from './arguments';

interface Operation {
  readonly inputs: readonly DataType[];
  readonly output: DataType;
  readonly run: (...values: never[]) => unknown;
}

const operations = new Map<string, Operation[]>();
const TYPES = new Map<string, DataType>([
  ['i', INT],
  ['r', FLOAT],
  ['s', STRING],
]);

/** `signature` has a letter for each input, then one for the output. */
function define(names: string, signatures: string, run: Operation['run']): void {
  for (const signature of signatures.split(' ')) {
    const types = [...signature].map((letter) => TYPES.get(letter)!);
    const operation = { inputs: types.slice(0, -1), output: types[types.length - 1], run };
    for (const name of names.split(' ').map((written) => written.replace('_/', signature[0])))
      operations.set(name, [...(operations.get(name) ?? []), operation]);
  }
}

const divisor = (value: number): number => (value === 0 ? runtimeError('Division by zero.') : value);

// In a name, `_/` stands for the letter of the type: `i+` adds integers and `r+` floats.
define('+ _/+', 'iii rrr', (a: number, b: number) => a + b);
define('- _/-', 'iii rrr', (a: number, b: number) => a - b);
define('* _/*', 'iii rrr', (a: number, b: number) => a * b);
define('~ _/~', 'ii rr', (a: number) => 0 - a);
define('abs _/abs', 'ii rr', Math.abs);
define('min', 'iii rrr', Math.min);
define('max', 'iii rrr', Math.max);
define('/', 'rrr', (a: number, b: number) => a / b);
define('div', 'iii', (a: number, b: number) => Math.trunc(a / divisor(b)));
define('mod', 'iii', (a: number, b: number) => a % divisor(b));
define('sqrt', 'rr', Math.sqrt);
define('sin', 'rr', Math.sin);
define('cos', 'rr', Math.cos);
define('arctan', 'rr', Math.atan);
define('ln', 'rr', Math.log);
define('int_to_real', 'ir', (a: number) => a);
define('floor', 'ri', Math.floor);
define('ceil', 'ri', Math.ceil);
define('truncate', 'ri', Math.trunc);
define('^', 'sss', (a: string, b: string) => a + b);
define('size', 'si', (text: string) => text.length);
define('chr', 'is', (code: number) => String.fromCharCode(code));
define('rhc', 'si', (text: string) =>
  text.length === 1 ? text.charCodeAt(0) : runtimeError('rhc takes a string of one character.'),
);
define('string_to_int', 'si', (text: string) =>
  /^[-+]?\d+$/.test(text) ? Number(text) : runtimeError(`${JSON.stringify(text)} is not an integer.`),
);
define('int_to_string', 'is', String);
define('real_to_string', 'rs', (value: number) =>
  Number.isInteger(value) ? `${value}.` : String(Number(value.toPrecision(12))),
);
define('substring', 'siis', (text: string, start: number, length: number) =>
  start >= 0 && length >= 0 && start + length <= text.length
    ? text.slice(start, start + length)
    : runtimeError('substring is out of bounds.'),
);

function evaluate(whole: Term): Data {
  const term = deref(whole);
  if (term.kind === Kind.Data) return term;
  const overloads =
    term.kind === Kind.App && term.head.kind === Kind.Global ? operations.get(term.head.value) : undefined;
  if (term.kind !== Kind.App || !overloads) return runtimeError(`Cannot evaluate ${showTerm(term)}.`);
  const args = term.args.map(evaluate);
  const operation = overloads.find(
    ({ inputs }) => inputs.length === args.length && inputs.every((type, i) => type === args[i].head),
  );
  if (!operation) return runtimeError(`The arguments have the wrong types in ${showTerm(term)}.`);
  const value = operation.run(...(args.map((arg) => arg.value) as never[]));
  if (operation.output !== INT) return mkData(operation.output, value);
  // Adding 0 turns -0 into 0.
  return Number.isSafeInteger(value)
    ? mkData(INT, (value as number) + 0)
    : runtimeError(`Integer overflow in ${showTerm(term)}.`);
}

const comparison = (holds: (order: number) => boolean) =>
  exactly(2, (args) => {
    const [a, b] = [evaluate(args[0]), evaluate(args[1])];
    if (a.head !== b.head || !a.head.compare) runtimeError(`Cannot compare ${showTerm(a)} with ${showTerm(b)}.`);
    return holds(compareValues(a.value, b.value));
  });

const ORDERS = [
  ['lt_', '<', comparison((order) => order < 0)],
  ['gt_', '>', comparison((order) => order > 0)],
  ['le_', '=<', comparison((order) => order <= 0)],
  ['ge_', '>=', comparison((order) => order >= 0)],
] as const;

export const arithmeticBuiltins: Builtins = [
  ['calc', computing(1, ([expression]) => evaluate(expression))],
  ['is', exactly(2, ([result, expression], { machine }) => machine.store.unify(result, evaluate(expression)))],
  ...ORDERS.flatMap(([word, symbol, builtin]) =>
    [word, symbol, ...[...TYPES.keys()].map((letter) => letter + symbol)].map((name) => [name, builtin] as const),
  ),
];
