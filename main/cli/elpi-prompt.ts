/** The prompt of `bantam elpi`, and the debugger there. A line that starts with `:` is for the debugger. */
import { resolve } from 'node:path';
import type { DebugLine } from '../../preload/protocol';
import type { CodePlace } from '../checker/base/debugging';
import { DebugSession, type DebugFrontEnd, type DebugMode } from '../stm/debugger/session';
import type { Terminal } from './terminal';

/** Reports the outcome itself. `wantsMore` is asked after each solution. */
type Solver = (query: string, wantsMore: () => boolean) => boolean;

export class ElpiPrompt implements DebugFrontEnd {
  readonly usage = `At "goal>", each command starts with a colon, as in ":why".
debug QUERY      run the query, and pause at its first step`;
  private readonly session = new DebugSession(this);
  private readonly lines = new WeakMap<object, string | null>();
  /** The query that last failed, if its steps were not recorded. */
  private failed: string | null = null;

  constructor(
    private readonly terminal: Terminal,
    private readonly texts: ReadonlyMap<string, string>,
    private readonly solve: Solver,
  ) {
    terminal.watchInterrupts(this.session);
  }

  write(line: DebugLine): void {
    this.terminal.print(line);
  }

  read(): string {
    return this.terminal.readCommand(this.session);
  }

  show(): void {}

  locate({ file, loc }: CodePlace): string | null {
    if (!this.lines.has(loc)) {
      const text = file && !file.startsWith('(') ? this.texts.get(file) : undefined;
      this.lines.set(loc, text === undefined ? null : `${file}:${text.slice(0, loc.start).split('\n').length}`);
    }
    return this.lines.get(loc)!;
  }

  query(text: string): void {
    this.solve(text, () => false);
  }

  printGoals(): void {
    this.session.execute('where');
  }

  resolvePath(file: string): string {
    return resolve(file);
  }

  private run(query: string, mode: DebugMode | null, wantsMore = () => false): boolean {
    if (mode) this.session.begin(mode);
    const succeeded = this.solve(query, wantsMore);
    if (mode) this.session.finish();
    this.failed = succeeded || mode ? null : query;
    return succeeded;
  }

  private command(line: string): void {
    if (line === 'why' && this.failed) this.run(this.failed, 'silent');
    this.session.execute(line);
  }

  /** After the run, its steps can still be looked at. */
  debugOnce(query: string): boolean {
    let succeeded = this.run(query, 'pause');
    this.write({
      text: 'The run has ended. Try "why" or "trace"; "debug" starts again, and "quit" ends.',
      style: 'faint',
      place: null,
    });
    for (let line = this.read(); line !== 'abort'; line = this.read()) {
      if (line === 'debug') succeeded = this.run(query, 'pause');
      else this.command(line);
    }
    return succeeded;
  }

  private askMore(): boolean {
    const answer = this.terminal.ask('More? (Y/n) ');
    return typeof answer !== 'string' && /^y?\s*$/i.test(answer.line);
  }

  /** Up to its final dot. Null if it is given up. */
  private completed(start: string): string | null {
    let text = start;
    while (!/\.\s*$/.test(text)) {
      const answer = this.terminal.ask('');
      if (typeof answer === 'string') return answer === 'ended' ? text : null;
      text += `\n${answer.line}`;
    }
    return text;
  }

  converse(debugsAll: boolean): boolean {
    for (;;) {
      const answer = this.terminal.ask('goal> ', this.session.words);
      if (answer === 'ended') return true;
      const line = answer === 'interrupted' ? '' : answer.line.trim();
      const debugged = /^:debug\s+(.*)/.exec(line)?.[1];
      if (line.startsWith(':') && !debugged) this.command(line.slice(1));
      else if (line) {
        const query = this.completed(debugged ?? line);
        const mode = debugged || debugsAll ? 'pause' : this.session.breakpoints.isEmpty ? null : 'run';
        if (query) this.run(query, mode, () => this.askMore());
      }
    }
  }
}
