/** The main process's handle on the thread that debugs an `.elpi` file for a window. */
import * as path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Worker } from 'node:worker_threads';
import type { DebugLine, DebugReport, DebugRequest } from '../../../preload/protocol';
import { argumentsOfWindow } from '../../cli/elpi-arguments';
import { CHECKER_LIMITS } from '../../host/limits';
import type { RunReport } from '../../workspace/elpi-access';
import type { Confinement } from '../../workspace/trust';
import type { DebuggerNews } from './elpi-file-worker';

/** Also how long a step may take without being drawn as running. */
const REPORT_MILLISECONDS = 40;
/** Of what the program prints between two commands. */
const PRINTED_LINES = 1000;

export interface ElpiFileListener {
  debugged(report: DebugReport): void;
  refused(): void;
}

export class ElpiFileClient {
  private worker: Worker | null = null;
  private readonly mail = new Int32Array(new SharedArrayBuffer(4));
  private readonly lines: DebugLine[] = [];
  private state: Omit<DebugReport, 'lines'> = { status: 'idle', spot: null };
  private printed = 0;
  private confinement: Confinement | null = null;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly distribution: string,
    private readonly file: string,

    private readonly listener: ElpiFileListener,
  ) {}

  private start(): Worker {
    const { file, confinement, mail } = this;
    const workerData = { ...argumentsOfWindow(file, confinement), mail };
    return new Worker(path.join(this.distribution, 'elpi-worker.js'), { workerData, resourceLimits: CHECKER_LIMITS })
      .on('message', (news: DebuggerNews | RunReport) => this.receive(news))
      .on('error', ({ message }) => {
        this.worker = null;
        this.receive({ kind: 'state', status: 'idle', spot: null });
        this.receive({ kind: 'problem', level: 'error', text: `The debugger stopped: ${message}` });
      });
  }

  private receive(news: DebuggerNews | RunReport): void {
    if (news.kind === 'refused') return this.listener.refused();
    if (news.kind === 'state') this.state = { status: news.status, spot: news.spot };
    else if (news.kind === 'line') this.lines.push(news.line);
    else if (++this.printed <= PRINTED_LINES || news.level === 'error' || news.level === 'info') {
      const style = news.level === 'error' ? 'error' : news.level === 'notice' ? 'plain' : 'faint';
      this.lines.push({ text: news.text.trimEnd(), style, place: null });
    } else if (this.printed === PRINTED_LINES + 1)
      this.lines.push({
        text: `Only the first ${PRINTED_LINES} lines of output are shown.`,
        style: 'faint',
        place: null,
      });
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.listener.debugged({ ...this.state, lines: this.lines.splice(0) });
    }, REPORT_MILLISECONDS);
  }

  private post(worker: Worker, request: DebugRequest | 'edited'): void {
    worker.postMessage(request);
    Atomics.store(this.mail, 0, 1);
    Atomics.notify(this.mail, 0);
  }

  /** A change of trust starts the thread afresh. */
  command(request: DebugRequest, confinement: Confinement | null): void {
    if (!isDeepStrictEqual(confinement, this.confinement)) this.stop();
    this.confinement = confinement;
    this.printed = 0;
    this.post((this.worker ??= this.start()), request);
  }

  /** Gives up the run, whose places no longer hold. */
  abandon(): void {
    if (this.worker) this.post(this.worker, 'edited');
  }

  stop(): void {
    clearTimeout(this.timer);
    void this.worker?.removeAllListeners('message').terminate();
    this.worker = null;
  }
}
