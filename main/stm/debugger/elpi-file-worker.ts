/** The debugger of an `.elpi` file that a window has open, in the thread that runs the program. */
import * as path from 'node:path';
import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import type { DebugLine, DebugReport, DebugRequest } from '../../../preload/protocol';
import type { DebugStep } from '../../checker/base/debugging';
import { setInterruptSource } from '../../checker/base/interrupt';
import { ElpiDebugger, type ElpiProgram } from './elpi-debugger';

export type DebuggerNews =
  { readonly kind: 'line'; readonly line: DebugLine } | ({ readonly kind: 'state' } & Omit<DebugReport, 'lines'>);

const tell = (news: DebuggerNews): void => parentPort!.postMessage(news);

export class ElpiFileDebugger extends ElpiDebugger {
  readonly usage = 'debug [QUERY]    run the query, or else main, and pause at its first step';
  private shown: DebugStep | null = null;
  private readonly commands: string[] = [];
  /** Whether the recorded run is of the files as they now are. */
  private isRunCurrent = false;

  /** `mail` is a shared flag, raised after each request is posted. */
  constructor(
    program: ElpiProgram,
    private readonly folder: string,
    private readonly mail: Int32Array,
  ) {
    super(program);
  }

  write(line: DebugLine): void {
    tell({ kind: 'line', line });
  }

  show(step: DebugStep | null): void {
    this.shown = step;
  }

  resolvePath(file: string): string {
    return path.resolve(this.folder, file);
  }

  private tellState(): void {
    const { isPaused, isRunning } = this.session;
    const place = this.shown?.place;
    const spot = place && this.locate(place) ? { path: place.file, from: place.loc.start, to: place.loc.end } : null;
    tell({ kind: 'state', status: isPaused ? 'paused' : isRunning ? 'running' : 'idle', spot });
  }

  private readMail(): void {
    if (Atomics.exchange(this.mail, 0, 0) === 0) return;
    for (let received = receiveMessageOnPort(parentPort!); received; received = receiveMessageOnPort(parentPort!)) {
      const request = received.message as DebugRequest | 'edited';
      if (request === 'edited') this.isRunCurrent = false;
      else this.session.breakpoints.setMarks(request.marks);
      this.commands.push(request === 'edited' ? 'abort' : request.line.trim());
    }
  }

  read(): string {
    this.tellState();
    for (this.readMail(); this.commands.length === 0; this.readMail()) Atomics.wait(this.mail, 0, 0);
    if (this.session.isRunning) tell({ kind: 'state', status: 'running', spot: null });
    return this.commands.shift()!;
  }

  /** A run that is going on heeds only what stops it; the rest waits for the next pause. */
  private heedMail(): boolean {
    this.readMail();
    const index = this.commands.findIndex((line) => line === 'pause' || line === 'abort');
    const [urgent] = index < 0 ? [] : this.commands.splice(index, 1);
    if (urgent === 'pause') this.session.pause();
    return urgent === 'abort';
  }

  private start(query: string, mode: 'pause' | 'run' | 'silent'): boolean {
    this.shown = null;
    if (!this.program.reload()) return false;
    this.isRunCurrent = true;
    tell({ kind: 'state', status: 'running', spot: null });
    const succeeded = this.run(query, mode);
    if (mode !== 'silent' && !succeeded) this.say('"why" explains a failure, and "trace" lists the steps.');
    return true;
  }

  serve(): never {
    setInterruptSource(() => this.heedMail());
    for (;;) {
      const line = this.read();
      const [, word, query] = /^(\S*)\s*(.*)$/.exec(line)!;
      if (word === 'load') this.isRunCurrent = true;
      if (word === 'debug' || (/^(step|s|next|n)$/.test(line) && !this.shown)) this.start(query || 'main', 'pause');
      else if (/^(continue|c)$/.test(line) && !this.shown) this.start('main', 'run');
      else if (word !== 'why' || this.isRunCurrent || this.start('main', 'silent')) this.session.execute(line);
    }
  }
}
