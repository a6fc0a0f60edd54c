/** `bantam elpi`, inside a thread with a large stack. */
import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { decodeSource, describePlace } from '../checker/library/source-text';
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

const args = workerData as ElpiArguments;
const write = (descriptor: 1 | 2, text: string) =>
  args.captured ? parentPort!.postMessage(text) : writeToDescriptor(descriptor, text);
const texts = new Map<string, string>();

function sourceOf(file: string, text = decodeSource(readFileSync(file)).text): Source {
  texts.set(file, text);
  return { file, text, offset: 0 };
}

function orError<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new ElpiError('runtime', (error as Error).message);
  }
}

const readLine = (): string => (args.captured ? '' : orError(readInputLine));

const host: ElpiHost = {
  write: (stream, text) => write(stream === 'out' ? 1 : 2, printable(text)),
  readLine,
  readFile: (path) => orError(() => readFileSync(path, 'utf8')),
  writeFile: (path, text, append) => orError(() => writeFileSync(path, text, { flag: append ? 'a' : 'w' })),
  environment: (name) => process.env[name] ?? null,
  system: (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status ?? 255,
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
  const text = place && texts.get(place.file);
  const where =
    place && text !== undefined ? `File "${place.file}", ${describePlace(text, place.start, place.end)}:\n` : '';
  write(2, printable(`${where}${label}: ${message}\n`));
}

function passes(diagnostics: readonly Diagnostic[]): boolean {
  for (const { severity, message, place } of diagnostics)
    report(severity === 'error' ? 'Error' : 'Warning', message, place);
  if (diagnostics.every(({ severity }) => severity === 'warning')) return true;
  write(2, 'Type error. To ignore it, pass -no-tc.\n');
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
    else if (error instanceof Interrupted) write(2, 'Interrupted.\n');
    else if (error instanceof RangeError && /call stack/.test(error.message))
      report('Error', 'Stack overflow.', undefined);
    else throw error;
    return false;
  }
}

function main(): boolean {
  const prelude = PRELUDE_FILES.map((name) => sourceOf(join(__dirname, '..', 'resources', 'elpi', name)));
  const base = baseProgram(prelude, host, args.defined);
  const unit = compileUnit(
    base.signature,
    args.files.flatMap((file) => withSignature(resolve(file))),
    { load },
  );
  const program = base.extend(unit);
  if (args.typecheck && !passes(typecheckUnits(program.signature, [unit]))) return false;
  if (!args.terminal) return runQuery(program, args.query!, () => false);
  const prompt = new ElpiPrompt(new Terminal(args.terminal), texts, (text, wantsMore) =>
    guarded(() => runQuery(program, text, wantsMore)),
  );
  return args.query === null ? prompt.converse(args.debug ?? false) : prompt.debugOnce(args.query);
}

process.exitCode = guarded(main) ? 0 : 1;
