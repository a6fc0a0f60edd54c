/** A worker thread that checks files for the command line, and is replaced if it dies or grows large. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Arguments } from '../host/arguments';
import { CHECKER_LIMITS } from '../host/limits';
import { printable } from './report';
import type { Job, Reply, Verdict } from './worker';
import { decodeSource, describePlace } from '../checker/library/source-text';

/** A thread keeps every library that it has loaded, so one that has grown this much gives way to a new one. */
const RETIRING_HEAP_BYTES = 900 * 2 ** 20;

export class CheckerThread {
  private worker: Worker | null = null;

  constructor(private readonly args: Arguments) {}

  run(job: Job, output: (descriptor: 1 | 2, text: string) => void): Promise<Verdict> {
    this.worker ??= new Worker(join(__dirname, 'cli-worker.js'), {
      workerData: this.args,
      resourceLimits: CHECKER_LIMITS,
    });
    const { worker } = this;
    const running = new Int32Array(new SharedArrayBuffer(8));
    return new Promise((resolve) => {
      const settle = (verdict: Verdict) => {
        worker.off('message', onReply).off('error', onDeath);
        resolve(verdict);
      };
      const onReply = (reply: Reply) => {
        if (!('verdict' in reply)) return output(reply.descriptor, reply.text);
        if (reply.heapBytes <= RETIRING_HEAP_BYTES) return settle(reply.verdict);
        this.worker = null;
        void worker.terminate().then(() => settle(reply.verdict));
      };
      const onDeath = (error: NodeJS.ErrnoException) => {
        const cause = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'Out of memory' : `Anomaly: ${error.stack}`;
        const [start, end] = running;
        const place = start < end && describePlace(decodeSource(readFileSync(job.path)).text, start, end);
        output(
          2,
          printable(
            `${place ? `File "${job.shownAs}", ${place}:\n` : ''}Error: ${cause}\nwhile checking ${job.shownAs}.\n`,
          ),
        );
        this.worker = null;
        settle('failed');
      };
      worker
        .on('message', onReply)
        .on('error', onDeath)
        .postMessage({ ...job, running });
    });
  }

  async stop(): Promise<void> {
    await this.worker?.terminate();
  }
}
