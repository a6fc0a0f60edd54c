/** Runs `main` of an Elpi file for a window, as `bantam elpi -test` does, and passes on what it says. */
import * as path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ElpiRun, Message, Place } from '../../preload/protocol';
import { argumentsOfWindow } from '../cli/elpi-arguments';
import type { Place as ElpiPlace } from '../elpi';
import { CHECKER_LIMITS } from '../host/limits';
import type { RunReport } from '../workspace/elpi-access';
import { readSource } from '../workspace/files';
import type { Confinement } from '../workspace/trust';
import { placeIn } from './navigation';

/** An endless run must not fill the window's memory. */
const LONGEST_OUTPUT = 1_000_000;
const REPORT_MILLISECONDS = 200;

export interface RunListener {
  progress(run: ElpiRun): void;
  refused(): void;
}

/** A place in the query, or in a file that has gone, leads nowhere. */
function placeOf({ file, start, end }: ElpiPlace): Place | undefined {
  try {
    return placeIn({ ...readSource(file), document: null }, { from: start, to: end });
  } catch {
    return undefined;
  }
}

export class ElpiRunner {
  private readonly worker: Worker;
  private readonly said: { level: Message['level']; text: string; isOutput: boolean; place?: Place }[] = [];
  private length = 0;
  private status: ElpiRun['status'] = 'running';
  private timer: NodeJS.Timeout | undefined;

  constructor(
    distribution: string,
    file: string,
    confinement: Confinement | null,
    private readonly listener: RunListener,
  ) {
    const workerData = argumentsOfWindow(file, confinement);
    this.worker = new Worker(path.join(distribution, 'elpi-worker.js'), { workerData, resourceLimits: CHECKER_LIMITS })
      .on('message', (report: RunReport) => this.receive(report))
      .on('error', ({ code, message }: NodeJS.ErrnoException) =>
        this.receive({
          kind: 'problem',
          level: 'error',
          text: code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'Out of memory.' : message,
        }),
      )
      .on('exit', (code) => this.finish(code === 0 ? 'succeeded' : 'failed'));
    this.publish();
  }

  private receive(report: RunReport): void {
    if (this.status !== 'running') return;
    if (report.kind === 'refused') return this.listener.refused();
    const { kind, level } = report;
    // The window shows the verdict in words of its own.
    if (level === 'info' && /^(Success:|Failure)\n$/.test(report.text)) return;
    const text = report.text.slice(0, LONGEST_OUTPUT - this.length);
    const last = this.said.at(-1);
    if (kind === 'problem')
      this.said.push({ level, text, isOutput: false, place: report.place && placeOf(report.place) });
    else if (last?.isOutput && last.level === level) last.text += text;
    else this.said.push({ level, text, isOutput: true });
    this.length += text.length;
    this.timer ??= setTimeout(() => this.publish(), REPORT_MILLISECONDS);
    if (this.length < LONGEST_OUTPUT) return;
    this.said.push({
      level: 'warning',
      text: 'The output has reached the limit of a million characters.',
      isOutput: false,
    });
    this.stop();
  }

  private publish(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const messages = this.said.map(({ level, text, place }) => ({ level, text: [{ text: text.trimEnd() }], place }));
    this.listener.progress({ status: this.status, messages });
  }

  private finish(status: ElpiRun['status']): void {
    if (this.status !== 'running') return;
    this.status = status;
    this.publish();
  }

  stop(): void {
    this.finish('stopped');
    void this.worker.terminate();
  }
}
