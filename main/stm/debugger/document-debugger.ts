/** The debugger on a document: which sentence it runs, and where its code stands after edits. */
import * as path from 'node:path';
import type { DebugLine, DebugReport, DebugRequest } from '../../../preload/protocol';
import { layout, readSentence, type Host, type State } from '../../checker';
import type { CodePlace, DebugStep } from '../../checker/base/debugging';
import type { CheckedDocument, Entry } from '../document';
import { tokensOf } from '../outcomes';
import { CoqDebugger, spotIn, type Spot } from './coq-debugger';
import type { DebugMode } from './session';
import { UNSAVED } from './breakpoints';

/** What the debugger needs of the thread that it runs on. */
export interface DebugChannel {
  report(report: DebugReport): void;
  /** Serves the thread's mail until a command or an interrupt comes. */
  awaitCommand(): string;
}

const FLUSH_MILLISECONDS = 100;

/** A remembered sentence holds the places that it had when it ran, and may have been moved or respaced since. */
function presentOffset({ from, outcome }: Entry, offset: number, isEnd: boolean): number {
  const { ranAt, ranAs, source, before } = outcome;
  const inside = offset - ranAt;
  if (ranAs === source) return from + inside;
  const old = tokensOf(before, ranAs);
  const index = old.findIndex(({ end }) => (isEnd ? end >= inside : end > inside));
  return index < 0 ? from : from + tokensOf(before, source)[index].start + Math.max(0, inside - old[index].start);
}

export class DocumentDebugger extends CoqDebugger {
  readonly usage = 'debug            run the sentence at the cursor, and pause at its first step';
  private shown: DebugStep | null = null;
  private lines: DebugLine[] = [];
  private flushedAt = 0;
  private hasResumed = false;
  /** Whether the recorded run is still what the user is looking into. */
  private isRunCurrent = false;

  constructor(
    private readonly document: CheckedDocument,
    private readonly file: string | null,
    host: Host,
    private readonly channel: DebugChannel,
  ) {
    super(host);
  }

  write(line: DebugLine): void {
    this.lines.push(line);
  }

  flush(): void {
    const { isRunning, isPaused } = this.session;
    const spot = this.shown?.place ? this.find(this.shown.place) : null;
    const status = isPaused ? 'paused' : isRunning ? 'running' : 'idle';
    this.flushedAt = performance.now();
    this.hasResumed = false;
    this.channel.report({
      lines: this.lines.splice(0),
      status,
      spot: spot && { path: spot.file === UNSAVED ? null : spot.file, from: spot.from, to: spot.to },
    });
  }

  /** Called often while a sentence runs. A step that ends at once is thus drawn once, and never as running. */
  flushIfDue(): void {
    if ((this.lines.length > 0 || this.hasResumed) && performance.now() - this.flushedAt > FLUSH_MILLISECONDS)
      this.flush();
  }

  read(): string {
    this.flush();
    const command = this.channel.awaitCommand();
    this.flushedAt = performance.now();
    this.hasResumed = true;
    return command;
  }

  show(step: DebugStep | null): void {
    this.shown = step;
  }

  resolvePath(file: string): string {
    return path.resolve(this.file ? path.dirname(this.file) : '.', file);
  }

  protected get restingState(): State | null {
    return this.document.state;
  }

  /** Several sentences may have stood at these offsets at different times, so the one that defines the code is preferred. */
  private entryHolding({ loc, owner }: CodePlace): Entry | undefined {
    // The sentence that is running has been read afresh.
    const { entries } = this.document;
    const holders = entries
      .slice(0, entries.map(({ state }) => state).indexOf(this.state!) + 1)
      .filter(({ outcome: { ranAt, ranAs } }) => ranAt <= loc.start && loc.end <= ranAt + ranAs.length);
    const defines = ({ outcome: { declared, source } }: Entry) =>
      owner === undefined ? source.includes('lp:{{') : declared.some(({ id }) => id === owner);
    return holders.find(defines) ?? holders.at(-1);
  }

  protected ownSpot(place: CodePlace): Spot | null {
    const { start, end } = place.loc;
    const entry = place.file === null ? undefined : this.entryHolding(place);
    const [from, to] = entry ? [presentOffset(entry, start, false), presentOffset(entry, end, true)] : [start, end];
    return spotIn(this.file ?? UNSAVED, this.document.text, from, to);
  }

  /** The state as it would be if the proof stood at the step that is shown; null when no step has goals to show. */
  get shownState(): State | null {
    return this.stateWith(this.shown?.proofState);
  }

  override begin(state: State, mode: DebugMode): void {
    super.begin(state, mode);
    this.isRunCurrent = true;
    this.flush();
  }

  finish(): void {
    this.session.finish();
    this.flush();
  }

  /** Forgets the step that is shown, because the user has gone back to the document. */
  dismiss(): void {
    this.isRunCurrent = false;
    this.forgetPlaces();
    if (!this.shown || this.session.isRunning) return;
    this.session.execute('abort');
    this.flush();
  }

  /** Runs the sentence at the offset, or else the next one to be checked. */
  private run(offset: number, mode: DebugMode): void {
    const { document } = this;
    const entry = offset <= document.frontier ? document.entryBefore(offset + 1) : undefined;
    const isInside =
      entry?.kind === 'sentence' && offset <= entry.to && (offset < document.frontier || !document.blocked);
    const [state, from] = isInside
      ? [entry.outcome.before, entry.from]
      : [entry?.state ?? document.state, entry?.to ?? document.frontier];
    const sentence = state && readSentence(state, document.text, from);
    if (!state || !sentence) this.say('There is no sentence to run here.', 'error');
    else if ('failure' in sentence) this.say(layout(sentence.failure.doc), 'error');
    else this.rehearse(state, sentence, mode);
  }

  noteMarks({ marks }: DebugRequest): void {
    this.session.breakpoints.setMarks(marks);
  }

  /** The sentence at which stepping stopped, or else the failed one at the offset or nearest before it, or the first. */
  private failedEntry(offset: number): Entry | undefined {
    const { blocked, entries } = this.document;
    const failed = [...entries, ...(blocked ? [blocked] : [])].filter(
      ({ outcome }) => outcome.failure?.kind === 'error',
    );
    return failed.filter(({ from }) => from <= offset).at(-1) ?? failed[0];
  }

  /** A command that comes while nothing is being debugged. */
  command({ line, offset }: DebugRequest): void {
    const word = line.trim();
    if (word === 'debug' || (/^(step|s|next|n)$/.test(word) && !this.shown)) this.run(offset, 'pause');
    else if ((word === 'continue' || word === 'c') && !this.shown) this.run(offset, 'run');
    else {
      const failed = word === 'why' && !this.isRunCurrent ? this.failedEntry(offset) : undefined;
      if (failed) this.run(failed.from + 1, 'silent');
      if (word.startsWith('load ')) this.isRunCurrent = true;
      if (!failed || this.session.stepCount > 0) this.session.execute(line);
    }
    this.flush();
  }
}
