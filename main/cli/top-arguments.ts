/** The flags of `bantam top`, and the thread that runs it. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { parseArguments, UsageError } from '../host/arguments';
import { CHECKER_LIMITS } from '../host/limits';
import { printable, write } from './report';
import { serveTerminal, type TerminalLink } from './terminal-server';

export interface TopJob {
  readonly terminal: TerminalLink;
  /** To be read before the first prompt. */
  readonly files: readonly string[];
  /** Whether to end there. */
  readonly isBatch: boolean;
}

export type TopReply = { readonly descriptor: 1 | 2; readonly text: string } | { readonly status: number };

export function top(words: readonly string[]): Promise<number> {
  const [rest, flags, files] = [words.slice(), [] as string[], [] as string[]];
  for (let flag = rest.shift(); flag !== undefined; flag = rest.shift()) {
    if (flag === '-l' || flag === '-load-vernac-source') {
      if (rest.length === 0) throw new UsageError(`${flag} needs an argument.`);
      const file = rest.shift()!.replace(/(\.v)?$/, '.v');
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`Can't find file ${file}.`);
      files.push(file);
    } else if (flag !== '-batch') flags.push(flag);
  }
  const args = parseArguments(flags);
  if (args.targets.length > 0)
    throw new UsageError(`bantam top reads its input. To load ${args.targets[0]} first, use -l.`);
  const job: TopJob = { terminal: serveTerminal(), files, isBatch: words.includes('-batch') };
  const worker = new Worker(join(__dirname, 'cli-worker.js'), { workerData: args, resourceLimits: CHECKER_LIMITS });
  worker.postMessage(job, [job.terminal.port]);
  return new Promise((resolve) => {
    worker.on('message', (reply: TopReply) =>
      'status' in reply
        ? void worker.terminate().then(() => resolve(reply.status))
        : write(reply.descriptor, reply.text),
    );
    worker.on('error', ({ code, stack }: NodeJS.ErrnoException) => {
      write(
        2,
        printable(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'Error: Out of memory.\n' : `Error: Anomaly: ${stack}\n`),
      );
      resolve(1);
    });
  });
}
