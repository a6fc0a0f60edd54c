/** Input and output, through what the host offers. */
import { runtimeError } from '../errors';
import type { Builtin, Call } from '../runtime/builtin';
import { Printer } from '../runtime/print';
import { deref } from '../runtime/reduce';
import { defineDataType, FLOAT, mkData, mkGlobal, mkInt, mkString, type Term } from '../runtime/term';
import { acting, computing, dataOf, exactly, intOf, mkOption, stringOf, type Builtins } from './arguments';
import { readTerm } from './text';

/** A host that may not do something throws. */
export interface ElpiHost {
  write(stream: 'out' | 'err', text: string): void;
  /** The next line of standard input with its line end, or `''` at its end. */
  readLine(): string;
  readFile(path: string): string;
  writeFile(path: string, text: string, append: boolean): void;
  environment(name: string): string | null;
  /** Runs a shell command and gives its exit code. */
  system(command: string): number;
}

class Input {
  constructor(
    private buffer: string,
    private readonly more: () => string = () => '',
  ) {}

  /** What is left, with more read until `enough` holds or the input ends. */
  peek(enough: (text: string) => boolean): string {
    for (let line = ' '; line && !enough(this.buffer); this.buffer += line) line = this.more();
    return this.buffer;
  }

  take(count: number): string {
    const taken = this.peek((text) => text.length >= count).slice(0, count);
    this.buffer = this.buffer.slice(count);
    return taken;
  }

  /** Up to and with the first match, or all that is left. */
  takeThrough(end: RegExp): string {
    const text = this.peek((buffered) => end.test(buffered));
    const found = end.exec(text);
    return this.take(found ? found.index + found[0].length : text.length);
  }
}

const INPUT = defineDataType<{ open: Input | null }>({ name: 'in_stream', show: () => '<in_stream>' });
const OUTPUT = defineDataType<{ open: ((text: string) => void) | null }>({
  name: 'out_stream',
  show: () => '<out_stream>',
});

const line = (printer: Printer, args: readonly Term[], { depth }: Call) =>
  `${args.map((arg) => printer.show(arg, depth)).join(' ')}\n`;

export function showConstraints({ machine }: Pick<Call, 'machine'>): string {
  const { printer, constraints } = machine;
  return constraints.all
    .reverse()
    .map(({ goal, depth, hypotheses, keys }) => {
      const context = hypotheses.all.map(({ term }) => printer.show(term, depth)).join(', ');
      const waiting = keys.map((key) => (key === constraints.anonymousKey ? '_' : printer.show(key))).join(', ');
      return `${context && `${context} ?- `}${printer.show(goal, depth)}  /* suspended on ${waiting} */\n`;
    })
    .join('');
}

export function ioBuiltins(host: ElpiHost): Builtins {
  const standardInput = new Input('', () => host.readLine());
  const closed = (): never => runtimeError('The stream is closed.');
  const input = (stream: Term): Input =>
    deref(stream) === mkGlobal('std_in') ? standardInput : (dataOf(INPUT, stream).open ?? closed());
  const output = (stream: Term): ((text: string) => void) => {
    const standard = (['out', 'err'] as const).find((name) => deref(stream) === mkGlobal(`std_${name}`));
    return standard ? (text) => host.write(standard, text) : (dataOf(OUTPUT, stream).open ?? closed());
  };
  const opening = (append: boolean) =>
    computing(1, ([name]) => {
      const path = stringOf(name);
      host.writeFile(path, '', append);
      return mkData(OUTPUT, { open: (text) => host.writeFile(path, text, true) });
    });
  const printing =
    (text: (...args: Parameters<Builtin>) => string): Builtin =>
    (args, call) => {
      host.write('out', text(args, call));
      return true;
    };
  return [
    ['print', printing((args, call) => line(call.machine.printer, args, call))],
    ['dprint', printing((args, call) => line(new Printer(true), args, call))],
    ['print_constraints', printing((_, call) => showConstraints(call))],
    ['open_in', computing(1, ([path]) => mkData(INPUT, { open: new Input(host.readFile(stringOf(path))) }))],
    ['open_string', computing(1, ([text]) => mkData(INPUT, { open: new Input(stringOf(text)) }))],
    ['open_out', opening(false)],
    ['open_append', opening(true)],
    ['close_in', acting(1, ([stream]) => (dataOf(INPUT, stream).open = null))],
    ['close_out', acting(1, ([stream]) => (dataOf(OUTPUT, stream).open = null))],
    ['output', acting(2, ([stream, text]) => output(stream)(stringOf(text)))],
    // Output is never buffered, so flushing only checks that the stream is open.
    ['flush', acting(1, ([stream]) => output(stream))],
    ['input', computing(2, ([stream, count]) => mkString(input(stream).take(intOf(count))))],
    ['input_line', computing(1, ([stream]) => mkString(input(stream).takeThrough(/\n/).replace(/\n$/, '')))],
    ['lookahead', computing(1, ([stream]) => mkString(input(stream).peek(Boolean).slice(0, 1)))],
    ['eof', exactly(1, ([stream]) => input(stream).peek(Boolean) === '')],
    ['readterm', computing(1, ([stream], call) => readTerm(input(stream).takeThrough(/\.\s/), call))],
    ['gettimeofday', computing(0, () => mkData(FLOAT, (performance.timeOrigin + performance.now()) / 1000))],
    [
      'getenv',
      computing(1, ([name]) => {
        const value = host.environment(stringOf(name));
        return mkOption(value === null ? null : mkString(value));
      }),
    ],
    ['system', computing(1, ([command]) => mkInt(host.system(stringOf(command))))],
  ];
}
