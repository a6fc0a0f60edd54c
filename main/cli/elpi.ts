/** `bantam elpi`, inside a thread with a large stack. */

import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { workerData } from 'node:worker_threads';
import { describePlace } from '../checker/library/source-text';
import {
  baseProgram,
  compileQuery,
  compileUnit,
  ElpiError,
  Machine,
  PRELUDE_FILES,
  showConstraints,
  typecheckQuery,
  typecheckUnits,
} from '../elpi';
import type { Diagnostic, ElpiHost, Place, Program, Source } from '../elpi';
import type { ElpiArguments } from './elpi-arguments';
import { printable, write as writeToDescriptor } from './report';
import { debugging } from '../checker/base/debugging';
import { Interrupted } from '../checker/base/interrupt';
import { StepTracer } from '../elpi/debug/tracer';
import { ElpiPrompt } from './elpi-prompt';
import { readInputLine, Terminal } from './terminal';
import { elpiAccess, orError, tellWindow } from '../workspace/elpi-access';
import { ElpiFileDebugger } from '../stm/debugger/elpi-file-worker';
import { type ElpiProgram } from '../stm/debugger/elpi-debugger';

const args = workerData as ElpiArguments;
const write = (descriptor: 1 | 2, text: string) =>
  args.captured
    ? tellWindow({ kind: 'output', level: descriptor === 1 ? 'notice' : 'info', text })
    : writeToDescriptor(descriptor, text);
const access = elpiAccess(args.captured);
const texts = new Map<string, string>();

function sourceOf(file: string, text = access.readSource(file)): Source {
  texts.set(file, text);
  return { file, text, offset: 0 };
}

const readLine = (): string => (args.captured ? '' : orError(readInputLine));

const host: ElpiHost = {
  write: (stream, text) => write(stream === 'out' ? 1 : 2, printable(text)),
  readLine,
  ...access,
};

const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** A Teyjus module comes with its signature. */
const withSignature = (path: string): Source[] =>
  [...new Set([path.replace(/\.mod$/, '.sig'), path])].filter(isFile).map((file) => sourceOf(file));

function load(name: string, from: string, signatureOnly: boolean): Source[] | null {
  const endings = signatureOnly ? ['.sig'] : ['.elpi', '.mod', ''];
  const found = [dirname(from), ...args.includes]
    .flatMap((folder) => endings.map((ending) => resolve(folder, name + ending)))
    .find(isFile);
  return found ? withSignature(found) : null;
}

function report(label: string, message: string, place: Place | undefined): void {
  if (args.captured)
    return tellWindow({ kind: 'problem', level: label === 'Error' ? 'error' : 'warning', text: message, place });
  const text = place && texts.get(place.file);
  const where =
    place && text !== undefined ? `File "${place.file}", ${describePlace(text, place.start, place.end)}:\n` : '';
  write(2, printable(`${where}${label}: ${message}\n`));
}

function passes(diagnostics: readonly Diagnostic[]): boolean {
  for (const { severity, message, place } of diagnostics)
    report(severity === 'error' ? 'Error' : 'Warning', message, place);
  if (diagnostics.every(({ severity }) => severity === 'warning')) return true;
  if (!args.captured) write(2, 'Type error. To ignore it, pass -no-tc.\n');
  return false;
}

/** `wantsMore` is asked after each solution. */
function runQuery(program: Program, text: string, wantsMore: () => boolean): boolean {
  const query = compileQuery(program.signature, sourceOf('(query)', text));
  if (args.typecheck && !passes(typecheckQuery(program.signature, query))) return false;
  const machine = new Machine(program);
  if (debugging.listener) machine.store.tracer = new StepTracer(machine, debugging.listener);
  const succeeded = machine.solve(query, (values) => {
    const lines = [...values].map(([name, value]) => `  ${name} = ${machine.printer.show(value)}\n`);
    const constraints = showConstraints({ machine });
    write(2, printable(`Success:\n${lines.join('')}${constraints && `Constraints:\n${constraints}`}`));
    return !wantsMore();
  });
  if (!succeeded) write(2, 'Failure\n');
  return succeeded;
}

function guarded(action: () => boolean): boolean {
  try {
    return action();
  } catch (error) {
    if (error instanceof ElpiError) report('Error', error.message, error.place);
    else if (error instanceof Interrupted) write(2, 'Stopped.\n');
    else if (error instanceof RangeError && /call stack/.test(error.message))
      report('Error', 'Stack overflow.', undefined);
    else throw error;
    return false;
  }
}

/** Null if it does not type check. */
function loadProgram(): Program | null {
  const prelude = PRELUDE_FILES.map((name) => sourceOf(join(__dirname, '..', 'resources', 'elpi', name)));
  const base = baseProgram(prelude, host, args.defined);
  const unit = compileUnit(
    base.signature,
    args.files.flatMap((file) => withSignature(resolve(file))),
    { load },
  );
  const program = base.extend(unit);
  return args.typecheck && !passes(typecheckUnits(program.signature, [unit])) ? null : program;
}

function main(): boolean {
  let loaded: Program | null = null;
  const program: ElpiProgram = {
    texts,
    reload: () => guarded(() => (loaded = loadProgram()) !== null),
    solve: (query, wantsMore) =>
      (loaded !== null || program.reload()) && guarded(() => runQuery(loaded!, query, wantsMore)),
  };
  if (args.mail) return new ElpiFileDebugger(program, dirname(args.files[0]), args.mail).serve();
  if (!program.reload()) return false;
  if (!args.terminal) return program.solve(args.query!, () => false);
  const prompt = new ElpiPrompt(program, new Terminal(args.terminal));
  return args.query === null ? prompt.converse(args.debug ?? false) : prompt.debugOnce(args.query);
}

process.exitCode = main() ? 0 : 1;
