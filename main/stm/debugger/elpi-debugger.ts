/** What the IDE and `bantam elpi` share of debugging a stand-alone Elpi program. */
import type { DebugLine } from '../../../preload/protocol';
import type { CodePlace } from '../../checker/base/debugging';
import { DebugSession, type DebugFrontEnd, type DebugMode } from './session';

export interface ElpiProgram {
  /** The sources, by their paths. */
  readonly texts: ReadonlyMap<string, string>;
  /** Reads the files again. False if they have errors, which it reports. */
  reload(): boolean;
  /** Reports the outcome itself. `wantsMore` is asked after each solution. */
  solve(query: string, wantsMore: () => boolean): boolean;
}

export abstract class ElpiDebugger implements DebugFrontEnd {
  protected readonly session = new DebugSession(this);
  private readonly lines = new WeakMap<object, string | null>();

  constructor(protected readonly program: ElpiProgram) {}

  abstract readonly usage: string;
  abstract write(line: DebugLine): void;
  abstract read(): string;

  protected say(text: string): void {
    this.write({ text, style: 'faint', place: null });
  }

  /** The query, and what the prelude generates, are in no file. */
  locate({ file, loc }: CodePlace): string | null {
    if (!this.lines.has(loc)) {
      const text = file && !file.startsWith('(') ? this.program.texts.get(file) : undefined;
      const line = text?.slice(0, loc.start).split('\n').length;
      this.lines.set(loc, line ? `${file!.replaceAll('\\', '/')}:${line}` : null);
    }
    return this.lines.get(loc)!;
  }

  query(text: string): void {
    this.program.solve(text, () => false);
  }

  printGoals(): void {
    this.session.execute('where');
  }

  /** Without a mode, nothing is recorded. */
  protected run(query: string, mode: DebugMode | null, wantsMore = () => false): boolean {
    if (mode) this.session.begin(mode);
    const succeeded = this.program.solve(query, wantsMore);
    if (mode) this.session.finish();
    return succeeded;
  }
}
