/** The flags of `bantam elpi`, which are `elpi`'s, and the thread that runs it. */
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { UsageError } from '../host/arguments';
import { CHECKER_LIMITS } from '../host/limits';
import type { WindowRun } from '../workspace/elpi-access';
import { write } from './report';
import { serveTerminal, type TerminalLink } from './terminal-server';

export interface ElpiArguments {
  readonly files: readonly string[];
  readonly includes: readonly string[];
  readonly defined: readonly string[];
  readonly typecheck: boolean;
  /** Null for the prompt. */
  readonly query: string | null;
  /** Output goes to the parent thread as messages, and there is no input. */
  readonly captured?: WindowRun;
  /** Whether the query runs under the debugger. */
  readonly debug?: boolean;
  /** For the prompt and the debugger. */
  readonly terminal?: TerminalLink;
  /** For the debugger of a window: a shared flag, raised after each request is posted. */
  readonly mail?: Int32Array;
}

/** For a file that a window runs. */
export function argumentsOfWindow(file: string, confinement: WindowRun['confinement']): ElpiArguments {
  const captured = { folder: dirname(file), confinement };
  return { files: [file], includes: [], defined: [], typecheck: true, query: 'main', captured };
}

const elpiString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

function parseElpiArguments(args: readonly string[]): ElpiArguments {
  const split = args.includes('--') ? args.indexOf('--') : args.length;
  const rest = args.slice(0, split);
  const result = {
    files: [] as string[],
    includes: [] as string[],
    defined: [] as string[],
    typecheck: true,
    debug: false,
    query: null as string | null,
  };
  for (let flag = rest.shift(); flag !== undefined; flag = rest.shift()) {
    if (['-I', '-D', '-exec'].includes(flag) && rest.length === 0) throw new UsageError(`${flag} needs an argument.`);
    if (flag === '-test') result.query = 'main';
    else if (flag === '-exec')
      result.query = `${rest.shift()} [${args
        .slice(split + 1)
        .map(elpiString)
        .join(', ')}]`;
    else if (flag === '--debug') result.debug = true;
    else if (flag === '-no-tc') result.typecheck = false;
    else if (flag === '-I') result.includes.push(rest.shift()!);
    else if (flag === '-D') result.defined.push(rest.shift()!);
    else if (flag.startsWith('-')) throw new UsageError(`Unknown option ${flag}.`);
    else if (statSync(flag, { throwIfNoEntry: false })?.isFile()) result.files.push(flag);
    else throw new UsageError(`Can't find file ${flag}.`);
  }
  return result;
}

export function elpi(args: readonly string[]): Promise<number> {
  const parsed = parseElpiArguments(args);
  const terminal = parsed.query === null || parsed.debug ? serveTerminal() : undefined;
  const worker = new Worker(join(__dirname, 'elpi-worker.js'), {
    workerData: { ...parsed, terminal },
    transferList: terminal ? [terminal.port] : [],
    // Touching the pages of a larger nursery costs a program more than the collections that it saves.
    resourceLimits: { ...CHECKER_LIMITS, maxYoungGenerationSizeMb: 24 },
  });
  worker.on('error', (error: NodeJS.ErrnoException) =>
    write(
      2,
      error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'Error: Out of memory.\n' : `Error: Anomaly: ${error.stack}\n`,
    ),
  );
  return new Promise((resolve) => worker.on('exit', resolve));
}
