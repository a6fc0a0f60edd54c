/** The main process's handle on the thread that checks a document. */
import * as path from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { DebugReport, Range, Reply } from '../../preload/protocol';
import { DOCUMENT_LIMITS, OUT_OF_MEMORY_EXIT } from '../host/limits';
import type { Breakdown } from './edits';
import type { Call, DocumentSetup, Report, WorkerCalls, WorkerData, WorkerProgress } from './worker-protocol';

export interface WorkerListener {
  progress(progress: WorkerProgress): void;
  read?(path: string): void;
  debugged?(report: DebugReport): void;
  refused?(): void;
  notice?(text: string): void;
  /** The thread goes on unless it is stopped. */
  broken?(version: number, breakdown: Breakdown): void;
  died(reason: string): void;
}

export class WorkerClient {
  progress: WorkerProgress | null = null;
  /** The last call that changes the document. */
  private lastChange = 0;
  private calls = 0;
  private isStopped = false;
  private readonly worker: Worker;
  private readonly channel = new MessageChannel();
  private readonly mail = new Int32Array(new SharedArrayBuffer(4));
  private readonly whereabouts = new Int32Array(new SharedArrayBuffer(12));
  private readonly waiting = new Map<number, (reply: Reply) => void>();

  constructor(setup: DocumentSetup, listener: WorkerListener) {
    const { port1, port2 } = this.channel;
    const workerData: WorkerData = { setup, port: port2, mail: this.mail, whereabouts: this.whereabouts };
    this.worker = new Worker(path.join(setup.distribution, 'document-worker.js'), {
      workerData,
      transferList: [port2],
      resourceLimits: DOCUMENT_LIMITS,
    });
    const die = (reason: string) => {
      if (this.isStopped) return;
      this.stop();
      listener.died(reason);
    };
    this.worker.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      die(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'Out of memory.' : `Anomaly: this is a bug in Bantam.\n${message}`),
    );
    this.worker.on('exit', (code) => code === OUT_OF_MEMORY_EXIT && die('Out of memory.'));
    port1.on('message', (report: Report) => {
      if (this.isStopped) return;
      if (report.kind === 'progress') listener.progress((this.progress = report.progress));
      else if (report.kind === 'debug') listener.debugged?.(report.report);
      else if (report.kind === 'read') listener.read?.(report.path);
      else if (report.kind === 'refused') listener.refused?.();
      else if (report.kind === 'notice') listener.notice?.(report.text);
      else if (report.kind === 'broken') listener.broken?.(report.version, report.breakdown);
      else {
        this.waiting.get(report.id)?.(report.reply);
        this.waiting.delete(report.id);
      }
    });
  }

  /** The sentence at which the thread is working or has died, if it knew this version of the text. */
  sentenceAtWork(version: number): Range | null {
    const [known, from, to] = this.whereabouts;
    return known === version && from < to ? { from, to } : null;
  }

  /** Whether `progress` reflects every change that was asked for. */
  get isCurrent(): boolean {
    return this.progress !== null && this.progress.call >= this.lastChange;
  }

  call<N extends keyof WorkerCalls>(name: N, ...args: Parameters<WorkerCalls[N]>): Promise<ReturnType<WorkerCalls[N]>> {
    if (this.isStopped) return Promise.reject(new Error('The checker has stopped.'));
    const call: Call = { id: ++this.calls, name, args };
    this.channel.port1.postMessage(call);
    Atomics.store(this.mail, 0, 1);
    Atomics.notify(this.mail, 0);
    return new Promise((resolve, reject) => {
      this.waiting.set(call.id, (reply) =>
        'error' in reply ? reject(new Error(reply.error)) : resolve(reply.result as ReturnType<WorkerCalls[N]>),
      );
    });
  }

  /** A change, whose effect shows in later progress. Resolves once the thread has taken it in, or has stopped. */
  tell<N extends 'edit' | 'move' | 'setMode' | 'interrupt' | 'hold'>(
    name: N,
    ...args: Parameters<WorkerCalls[N]>
  ): Promise<unknown> {
    const taken = this.call(name, ...args).catch(() => null);
    this.lastChange = this.calls;
    return taken;
  }

  stop(): void {
    this.isStopped = true;
    for (const settle of this.waiting.values()) settle({ error: 'The checker has stopped.' });
    this.waiting.clear();
    this.channel.port1.close();
    void this.worker.terminate();
  }
}
