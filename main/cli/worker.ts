/** The thread in which the command line runs the checker, for the sake of a large stack. */
import { isatty } from 'node:tty';
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { Checker, describeFailure, layout, type Observer } from '../checker';
import type { HasTables } from '../checker/base/table';
import { findOption } from '../checker/state/options';
import type { Arguments } from '../host/arguments';
import { nodeHost } from '../host/node-host';
import { diagnostic, printable } from './report';
import { runTopLevel } from './top';
import { type TopJob } from './top-arguments';

export interface Job {
  readonly path: string;
  /** The path as messages give it. */
  readonly shownAs: string;
  /** Check it even if the cache has its result. */
  readonly always: boolean;
  /** In place of those that the thread started with. */
  readonly args?: Arguments;
  /** Shared memory, for the range of the sentence that is running: it outlives a thread that dies. */
  readonly running?: Int32Array;
}

export type Verdict = 'checked' | 'up to date' | 'failed';
export type Reply =
  { readonly descriptor: 1 | 2; readonly text: string } | { readonly verdict: Verdict; readonly heapBytes: number };

const reply = (message: Reply) => parentPort!.postMessage(message);
const write = (descriptor: 1 | 2, text: string) => reply({ descriptor, text });

const host = nodeHost({
  distribution: __dirname,
  onCompile: (name) => (isatty(2) ? write(2, `Compiling ${printable(name)}\n`) : undefined),
  warn: (message) => write(2, `Warning: ${printable(message)}\n`),
});
const checkerFor = ({ options }: Arguments) =>
  new Checker(host, {
    ...options,
    onRequiredFailure: (path, text, { loc, doc }) => write(2, diagnostic(path, text, loc, 'Error', doc)),
  });
const usual = { args: workerData as Arguments, checker: checkerFor(workerData as Arguments) };

const lineWidth = (state: HasTables) => (findOption('Printing Width')?.get(state) as number | null) ?? undefined;

function observerFor(file: string, text: string, isTimed: boolean, running?: Int32Array): Observer {
  return {
    starting: ({ start, end }) => running?.set([start, end]),
    message({ level, doc, loc }, state) {
      if (level === 'warning') write(2, diagnostic(file, text, loc, 'Warning', doc));
      else if (level !== 'info') write(level === 'debug' ? 2 : 1, `${printable(layout(doc, lineWidth(state)))}\n`);
    },
    failure: ({ doc, loc }) => write(2, diagnostic(file, text, loc, 'Error', doc)),
    timed({ start, end }, milliseconds) {
      running?.fill(0);
      if (!isTimed) return;
      const summary = printable(text.slice(start, end).replace(/\s+/g, '~').slice(0, 40));
      write(1, `Chars ${start} - ${end} [${summary}] ${(milliseconds / 1000).toFixed(3)} secs\n`);
    },
  };
}

function run({ path, shownAs, always, args: own, running }: Job): Verdict {
  const { args, checker } = own ? { args: own, checker: checkerFor(own) } : usual;
  try {
    const file = checker.fileAt(path, args.top ?? undefined);
    if (!always && checker.store.isUpToDate(file)) return 'up to date';
    return checker.check(file, (text) => observerFor(shownAs, text, args.time, running), args.store)
      ? 'checked'
      : 'failed';
  } catch (thrown) {
    const { doc, loc } = describeFailure(thrown, { start: 0, end: 0 });
    write(2, diagnostic(shownAs, '', loc, 'Error', doc));
    return 'failed';
  }
}

parentPort!.on('message', (job: Job | TopJob) =>
  'terminal' in job
    ? parentPort!.postMessage({ status: runTopLevel(usual.checker, usual.args.top ?? 'Top', job) })
    : reply({ verdict: run(job), heapBytes: getHeapStatistics().total_physical_size }),
);
