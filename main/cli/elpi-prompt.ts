/** The prompt of `bantam elpi`, and the debugger there. A line that starts with `:` is for the debugger. */

import type { DebugLine } from '../../preload/protocol';
import { ElpiDebugger, type ElpiProgram } from '../stm/debugger/elpi-debugger';
import type { Terminal } from './terminal';

export class ElpiPrompt extends ElpiDebugger {
  readonly usage = `At "goal>", each command starts with a colon, as in ":why".
debug QUERY      run the query, and pause at its first step`;
  /** The query that last failed, if its steps were not recorded. */
  private failed: string | null = null;

  constructor(
    program: ElpiProgram,
    private readonly terminal: Terminal,
  ) {
    super(program);
    terminal.watchInterrupts(this.session);
  }

  write(line: DebugLine): void {
    this.terminal.print(line);
  }

  read(): string {
    return this.terminal.readCommand(this.session);
  }

  private command(line: string): void {
    if (line === 'why' && this.failed) this.run(this.failed, 'silent');
    if (line === 'why' || line.startsWith('load ')) this.failed = null;
    this.session.execute(line);
  }

  /** After the run, its steps can still be looked at. */
  debugOnce(query: string): boolean {
    let succeeded = this.run(query, 'pause');
    this.say('The run has ended. Try "why" or "trace"; "debug" starts again, and "quit" ends.');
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
        if (query) this.failed = this.run(query, mode, () => this.askMore()) || mode ? null : query;
      }
    }
  }
}
