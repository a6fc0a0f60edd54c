/**
 * A document that a window has open, and the threads that check it.
 *
 * One thread always checks every sentence in order, so what it reports is what a batch check would. When the target is
 * far, a second one scouts ahead, assuming opaque proofs, and answers for the far end until the first catches up.
 */
import { availableParallelism } from 'node:os';
import type { CheckingMode, DebugReport, Move, Progress, Range, TextEdit } from '../../preload/protocol';
import { WatchedFiles } from '../workspace/watcher';
import { applyEdits, outlasting } from './edits';
import { WorkerClient } from './worker-client';
import type { DocumentSetup, WorkerProgress } from './worker-protocol';
import { checkerPath } from '../host/node-host';

/** A target is far when it is still this many proofs away after this long. */
const FAR = { proofs: 20, milliseconds: 30 };
/** Where it has been before, the checker may only need to recall, which is done by then. */
const RECALL_MILLISECONDS = 400;
/** A thread that has not taken in an interrupt by then is stuck where nothing polls. */
const STUCK_MILLISECONDS = 2500;

export interface DocumentListener {
  progress(progress: Progress): void;
  debugged(report: DebugReport): void;
  notice(text: string): void;
  /** Something was refused for want of trust. */
  refused(): void;
}

const beyond = <T extends Range>(items: readonly T[], offset: number): T[] =>
  items.filter(({ from }) => from >= offset);

function merged(checked: WorkerProgress, scouted: WorkerProgress): WorkerProgress {
  const { frontier } = checked;
  const regions = scouted.regions
    .filter(({ to }) => to > frontier)
    .map((region) => ({ ...region, from: Math.max(region.from, frontier) }));
  return {
    ...scouted,
    regions: [...checked.regions.filter(({ to }) => to <= frontier), ...regions],
    diagnostics: [
      ...checked.diagnostics.filter(({ from }) => from < frontier),
      ...beyond(scouted.diagnostics, frontier),
    ],
    busy: true,
    complete: false,
    executed: checked.executed,
    compiling: checked.compiling ?? scouted.compiling,
  };
}

export class OpenDocument {
  progress: Progress | null = null;
  private checker: WorkerClient | null = null;
  private scout: WorkerClient | null = null;
  private scoutTimer: NodeJS.Timeout | undefined;
  private readonly required = new Set<string>();
  /** Those outside the libraries, which the user is likely to change. */
  private readonly watched = new WatchedFiles();
  private isStale = false;
  private furthest = 0;

  constructor(
    private setup: DocumentSetup,
    private readonly listener: DocumentListener,
  ) {
    this.primary();
  }

  get path(): string | null {
    return this.setup.path;
  }

  get text(): string {
    return this.setup.text;
  }

  /** The thread that checks everything. */
  primary(): WorkerClient {
    const { listener } = this;
    return (this.checker ??= new WorkerClient(this.setup, {
      progress: () => this.publish(),
      debugged: (report) => listener.debugged(report),
      notice: (text) => listener.notice(text),
      refused: () => listener.refused(),
      read: (path) => this.noteRead(path),
      broken: (version, { message, ...sentence }) =>
        this.replace(message, version === this.setup.version ? sentence : null),
      died: (reason) => this.replace(reason),
    }));
  }

  private noteRead(path: string): void {
    const { distribution, options } = this.setup;
    this.required.add(path);
    const libraries = [checkerPath(`${distribution}/../resources`), options.coqlib];
    if (!libraries.some((folder) => folder && path.startsWith(`${folder}/`))) this.watched.add(path);
  }

  /** The thread that knows the state at this offset. */
  at(offset: number): WorkerClient {
    const [checked, scouted] = [this.checker?.progress?.frontier ?? 0, this.scout?.progress?.frontier ?? 0];
    return this.scout && offset > checked && scouted > checked ? this.scout : this.primary();
  }

  /**
   * A new thread checks up to the sentence at which the old one broke down, and reports that one without running it.
   * When no sentence is to blame, it starts only when next needed, lest it die again and again.
   */
  private replace(reason: string, sentence = this.checker?.sentenceAtWork(this.setup.version)): void {
    this.close();
    this.listener.debugged({ lines: [], status: 'idle', spot: null });
    const [summary] = reason.split('\n');
    if (sentence) {
      const { mode, breakdowns, text } = this.setup;
      const breakdown = { ...sentence, message: `${reason}\nThe checker was replaced.` };
      this.setup = { ...this.setup, breakdowns: mode === 'continuous' ? [...breakdowns, breakdown] : [breakdown] };
      const line = text.slice(0, sentence.from).split('\n').length;
      this.listener.notice(`Line ${line}: ${summary} A new checker has taken over.`);
      void this.primary().tell('move', { kind: 'to', offset: sentence.from + 1 });
      return;
    }
    this.listener.notice(`${summary} The checker starts again at the next step.`);
    const idle = {
      regions: [],
      diagnostics: [],
      frontier: 0,
      advancing: false,
      busy: false,
      complete: false,
      stoppedAt: null,
      executed: 0,
      compiling: null,
    };
    this.listener.progress((this.progress = { ...idle, version: this.setup.version, stale: this.isStale }));
  }

  private dismissScout(): void {
    clearTimeout(this.scoutTimer);
    if (!this.scout) return;
    this.scout.stop();
    this.scout = null;
    void this.checker?.tell('hold', false);
  }

  private publish(): void {
    const checked = this.checker?.progress;
    if (!checked) return;
    this.furthest = Math.max(this.furthest, checked.frontier);
    if (this.scout?.isCurrent && this.checker!.isCurrent && !checked.busy) this.dismissScout();
    const scouted = this.scout?.progress;
    if (scouted && scouted.version !== checked.version) return;
    const {
      target: _target,
      call: _call,
      ...shown
    } = scouted && scouted.frontier > checked.frontier ? merged(checked, scouted) : checked;
    this.listener.progress((this.progress = { ...shown, stale: this.isStale }));
  }

  private considerScouting(hasWaited = false): void {
    const progress = this.checker?.progress;
    if (this.scout || !this.checker) return;
    if (!progress || !this.checker.isCurrent || progress.compiling) {
      this.scoutTimer = setTimeout(() => this.considerScouting(hasWaited), FAR.milliseconds);
      return;
    }
    const isFarFrom = (offset: number) =>
      (this.text.slice(offset, progress.target).match(/\bQed\./g)?.length ?? 0) >= FAR.proofs;
    if (!progress.busy || !isFarFrom(progress.frontier)) return;
    if (!hasWaited && !isFarFrom(this.furthest)) {
      this.scoutTimer = setTimeout(() => this.considerScouting(true), RECALL_MILLISECONDS);
      return;
    }
    let followed = progress.target;
    // A thread that has just started keeps a second core busy with compiling its code.
    const hasFreeCore = availableParallelism() > 2;
    const scout: WorkerClient = new WorkerClient(
      { ...this.setup, deferProofs: true },
      {
        progress: ({ target, advancing, stoppedAt }) => {
          // The scout's error may come of what it assumed. One on the way is left to the other thread, which also confirms one at the far end.
          if (stoppedAt && /\bQed\./.test(this.text.slice(stoppedAt.to, followed))) return this.dismissScout();
          const offset = stoppedAt ? Math.max(target, stoppedAt.from + 1) : target;
          if (scout.isCurrent && offset !== followed && !(stoppedAt && followed > offset))
            void this.checker?.tell('move', { kind: 'to', offset: (followed = offset) });
          if (!advancing && !hasFreeCore) void this.checker?.tell('hold', false);
          this.publish();
        },
        died: () => this.dismissScout(),
      },
    );
    this.scout = scout;
    void scout.tell('move', { kind: 'to', offset: progress.target });
    if (!hasFreeCore) void this.checker.tell('hold', true);
  }

  edit(version: number, edits: readonly TextEdit[]): void {
    const threads = [this.checker, this.scout];
    this.setup = {
      ...this.setup,
      version,
      text: applyEdits(this.text, edits),
      breakdowns: outlasting(this.setup.breakdowns, edits),
    };
    for (const thread of threads) void thread?.tell('edit', version, edits);
    this.primary();
  }

  move(move: Move): void {
    // Until the scout is ahead, the frontier that the user sees, and steps from, is the other thread's.
    if (this.scout && this.at(Infinity) !== this.scout) this.dismissScout();
    void (this.scout ?? this.primary()).tell('move', move);
    clearTimeout(this.scoutTimer);
    if (move.kind === 'end' || move.kind === 'to')
      this.scoutTimer = setTimeout(() => this.considerScouting(), FAR.milliseconds);
  }

  setMode(mode: CheckingMode): void {
    if (mode === this.setup.mode) return;
    this.setup = { ...this.setup, mode };
    this.dismissScout();
    void this.primary().tell('setMode', mode);
  }

  interrupt(): void {
    this.dismissScout();
    const { checker } = this;
    if (!checker) return;
    const timer = setTimeout(
      () => this.checker === checker && this.replace('User interrupt, to which the checker did not answer.'),
      STUCK_MILLISECONDS,
    );
    void checker.tell('interrupt').then(() => clearTimeout(timer));
  }

  /** A file was saved: one that the document may have loaded, or with null one that configures its project. */
  noteSaved(path: string | null): void {
    if (path !== null && (path === this.path || !this.required.has(path))) return;
    this.isStale = true;
    this.publish();
  }

  /** Looks for changes that other programs have made to the files that it has loaded. */
  poll(): void {
    for (const path of this.watched.takeChanged()) this.noteSaved(path);
  }

  close(): void {
    this.dismissScout();
    this.checker?.stop();
    this.checker = null;
  }
}
