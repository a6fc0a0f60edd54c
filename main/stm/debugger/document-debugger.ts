/** The debugger on a document: which sentence it runs, where code is written, and the goals at a step. */
import * as path from 'node:path';
import type { DebugLine, DebugReport, DebugRequest, Range } from '../../../preload/protocol';
import {
  checkText,
  decodeSource,
  inSession,
  layout,
  readSentence,
  type Host,
  type Observer,
  type State,
} from '../../checker';
import type { CodePlace, DebugStep } from '../../checker/base/debugging';
import { changeOpenProof, isProofOpen } from '../../checker/commands/proof-state';
import { fileContext } from '../../checker/library/require';
import { unsolvedGoals } from '../../checker/proof/goal-list';
import { Proof } from '../../checker/proof/proof';
import { ProofState } from '../../checker/proof/tactic';
import type { CheckedDocument } from '../document';
import { execute } from '../outcomes';
import { DebugSession, type DebugFrontEnd } from './session';

/** What the debugger needs of the thread that it runs on. */
export interface DebugChannel {
  report(report: DebugReport): void;
  /** Serves the thread's mail until a command or an interrupt comes. */
  awaitCommand(): string;
}

const UNSAVED = 'unsaved';

interface Spot extends Range {
  readonly file: string;
  readonly line: number;
}

export class DocumentDebugger implements DebugFrontEnd {
  readonly session = new DebugSession(this);
  private shown: DebugStep | null = null;
  /** The state on which the debugged sentence runs. */
  private state: State | null = null;
  private lines: DebugLine[] = [];
  private readonly texts = new Map<string, string>();
  private spots = new WeakMap<object, Spot | null>();

  constructor(
    private readonly document: CheckedDocument,
    private readonly file: string | null,
    private readonly host: Host,
    private readonly channel: DebugChannel,
  ) {}

  write(line: DebugLine): void {
    this.lines.push(line);
  }

  flush(): void {
    const { isRunning, isPaused } = this.session;
    const spot = this.shown?.place ? this.find(this.shown.place) : null;
    const status = isPaused ? 'paused' : isRunning ? 'running' : 'idle';
    this.channel.report({
      lines: this.lines.splice(0),
      status,
      spot: spot && { path: spot.file === UNSAVED ? null : spot.file, from: spot.from, to: spot.to },
    });
  }

  read(): string {
    this.flush();
    return this.channel.awaitCommand();
  }

  show(step: DebugStep | null): void {
    this.shown = step;
  }

  resolvePath(file: string): string {
    return path.resolve(this.file ? path.dirname(this.file) : '.', file);
  }

  private moved({ file, loc, owner }: CodePlace): Range {
    return file === null ? { from: loc.start, to: loc.end } : this.document.presentPlace(loc, owner ?? '');
  }

  private find(place: CodePlace): Spot | null {
    if (this.spots.has(place.loc)) return this.spots.get(place.loc)!;
    const { file: own, libraries } = fileContext(this.state!);
    const isOwn = place.file === null || place.file === own.name || place.file === own.path;
    const file = isOwn ? (this.file ?? UNSAVED) : (libraries.get(place.file)?.path ?? place.file);
    if (!isOwn && !this.texts.has(file))
      this.texts.set(file, decodeSource(this.host.readFile(file) ?? new Uint8Array()).text);
    const text = isOwn ? this.document.text : this.texts.get(file)!;
    const { from, to } = isOwn ? this.moved(place) : { from: place.loc.start, to: place.loc.end };
    // The editor's text has one character for each line end.
    const upTo = (offset: number) => text.slice(0, offset).replace(/\r\n?/g, '\n');
    const spot =
      to <= text.length
        ? { file, from: upTo(from).length, to: upTo(to).length, line: upTo(from).split('\n').length }
        : null;
    this.spots.set(place.loc, spot);
    return spot;
  }

  locate(place: CodePlace): string | null {
    const spot = this.find(place);
    return spot && `${spot.file}:${spot.line}`;
  }

  /** The state as it would be if the proof stood at the step that is shown; null when no step has goals to show. */
  get shownState(): State | null {
    const { state, shown } = this;
    if (!state || !(shown?.proofState instanceof ProofState) || !isProofOpen(state)) return null;
    const { sigma, goals } = shown.proofState;
    const proof = Proof.start(
      sigma,
      unsolvedGoals(sigma, goals).map((goal) => sigma.info(goal)),
    );
    return inSession(state, (session) => changeOpenProof(session, { proof }));
  }

  private readonly printing: Observer = {
    message: ({ doc }) => this.write({ text: layout(doc), style: 'plain', place: null }),
    failure: ({ doc }) => this.write({ text: layout(doc), style: 'error', place: null }),
  };

  query(text: string): void {
    const state = this.shownState ?? this.state ?? this.document.state;
    if (state) checkText(state, text, this.printing, false);
  }

  begin(state: State, mode: Parameters<DebugSession['begin']>[0]): void {
    this.state = state;
    this.spots = new WeakMap();
    this.session.begin(mode);
    this.flush();
  }

  finish(): void {
    this.session.finish();
    this.flush();
  }

  /** Forgets the step that is shown, because the user has gone back to the document. */
  dismiss(): void {
    if (!this.shown || this.session.isRunning) return;
    this.shown = null;
    this.flush();
  }

  /** Runs the sentence at the offset, or else the next one to be checked, and throws its result away. */
  private run(offset: number, mode: 'pause' | 'run' | 'silent'): void {
    const { document } = this;
    const entry = offset <= document.frontier ? document.entryBefore(offset + 1) : undefined;
    const isInside =
      entry?.kind === 'sentence' && offset <= entry.to && (offset < document.frontier || !document.blocked);
    const [state, from] = isInside
      ? [entry.outcome.before, entry.from]
      : [entry?.state ?? document.state, entry?.to ?? document.frontier];
    const sentence = state && readSentence(state, document.text, from);
    if (!state || !sentence)
      return this.write({ text: 'There is no sentence to run here.', style: 'error', place: null });
    if ('failure' in sentence) return this.printing.failure(sentence.failure);
    this.begin(state, mode);
    const { messages, failure } = execute(state, document.text, sentence);
    this.session.finish();
    if (mode === 'silent') return;
    for (const message of messages) this.printing.message(message, state);
    if (failure?.kind === 'error' || failure?.kind === 'anomaly') this.printing.failure(failure);
    const verdict = !failure
      ? 'The sentence succeeded.'
      : failure.kind === 'interrupted'
        ? 'Aborted.'
        : 'The sentence failed. "why" explains.';
    this.write({ text: `${verdict} The document is as it was.`, style: 'faint', place: null });
  }

  noteMarks({ marks }: DebugRequest): void {
    this.session.marks = new Set(
      marks.map(({ path: file, line }) => `${file?.split(path.sep).join('/') ?? UNSAVED}:${line}`),
    );
  }

  /** A command that comes while nothing is being debugged. */
  command({ line, offset }: DebugRequest): void {
    const word = line.trim();
    if (word === 'debug') this.run(offset, 'pause');
    else if ((word === 'continue' || word === 'c') && !this.shown) this.run(offset, 'run');
    else {
      const { blocked } = this.document;
      if (word === 'why' && blocked?.outcome.failure?.kind === 'error') this.run(blocked.from + 1, 'silent');
      this.session.execute(line);
    }
    this.flush();
  }
}
