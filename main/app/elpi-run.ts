/** Runs `main` of an Elpi file for a window, as `bantam elpi -test` does, and collects what it prints. */
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Message } from '../../preload/protocol';
import type { ElpiArguments } from '../cli/elpi-arguments';
import { CHECKER_LIMITS } from '../host/limits';

/** An endless run must not fill the window's memory. */
const LONGEST_OUTPUT = 1_000_000;

export class ElpiRunner {
  private worker: Worker | null = null;

  constructor(private readonly distribution: string) {}

  stop(): void {
    void this.worker?.terminate();
    this.worker = null;
  }

  run(file: string): Promise<Message[]> {
    this.stop();
    const workerData: ElpiArguments = {
      files: [file],
      includes: [],
      defined: [],
      typecheck: true,
      query: 'main',
      captured: true,
    };
    const worker = new Worker(join(this.distribution, 'elpi-worker.js'), {
      workerData,
      resourceLimits: CHECKER_LIMITS,
    });
    this.worker = worker;
    let output = '';
    const add = (text: string) => {
      output += text;
      if (output.length > LONGEST_OUTPUT && this.worker === worker) this.stop();
    };
    worker.on('message', add).on('error', ({ message }) => add(`${message}\n`));
    return new Promise((resolve) =>
      worker.on('exit', (status) => {
        const text = `${output.slice(0, LONGEST_OUTPUT)}${this.worker === worker ? '' : '\nStopped.'}`.trim();
        resolve([{ level: status === 0 ? 'notice' : 'error', text: [{ text }] }]);
      }),
    );
  }
}
