/** How a stand-alone Elpi program reaches the machine: freely from the command line, and under the rules of trust in a window. */
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { parentPort } from 'node:worker_threads';
import type { Message } from '../../preload/protocol';
import { FILE_TOO_LARGE, LARGEST_FILE_BYTES } from '../checker/base/limits';
import { decodeSource } from '../checker/library/source-text';
import { ElpiError, type ElpiHost, type Place } from '../elpi';
import { Guard, type Confinement } from './trust';

export interface WindowRun {
  /** Relative paths start here. */
  readonly folder: string;
  readonly confinement: Confinement | null;
}

/** What the thread of a run tells its window. */
export type RunReport =
  | { readonly kind: 'output'; readonly level: Message['level']; readonly text: string }
  | { readonly kind: 'problem'; readonly level: 'error' | 'warning'; readonly text: string; readonly place?: Place }
  | { readonly kind: 'refused' };

export const tellWindow = (report: RunReport): void => parentPort!.postMessage(report);

/** A failure of the system becomes an error of the program. */
export function orError<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Error ? new ElpiError('runtime', error.message) : error;
  }
}

export function elpiAccess(
  run: WindowRun | undefined,
): Omit<ElpiHost, 'write' | 'readLine'> & { readSource(file: string): string } {
  const guard = new Guard(run?.confinement ?? null, (message) => {
    tellWindow({ kind: 'refused' });
    throw new ElpiError('runtime', message);
  });
  const located = (file: string) => (run ? path.resolve(run.folder, file) : file);
  const read = (file: string) =>
    orError(() => {
      guard.beforeReading(located(file));
      return fs.readFileSync(located(file));
    });
  return {
    readSource(file) {
      if (orError(() => fs.statSync(file).size) > LARGEST_FILE_BYTES)
        throw new ElpiError('runtime', `Cannot read ${file}: ${FILE_TOO_LARGE}.`);
      return decodeSource(read(file)).text;
    },
    readFile: (file) => read(file).toString(),
    writeFile(file, text, append) {
      guard.forbid(`Writing ${located(file)}`);
      orError(() => fs.writeFileSync(located(file), text, { flag: append ? 'a' : 'w' }));
    },
    environment(name) {
      guard.forbid(`Reading the variable ${name}`);
      return Object.hasOwn(process.env, name) ? process.env[name]! : null;
    },
    system(command) {
      guard.forbid('Running a program');
      if (!run) return spawnSync(command, { shell: true, stdio: 'inherit' }).status ?? 255;
      const { status, stdout, stderr } = spawnSync(command, { shell: true, cwd: run.folder, encoding: 'utf8' });
      tellWindow({ kind: 'output', level: 'notice', text: `${stdout ?? ''}${stderr ?? ''}` });
      return status ?? 255;
    },
  };
}
