/** What passes between the main process and the thread that checks a document. */
import type { MessagePort } from 'node:worker_threads';
import type {
  CheckingMode,
  Completion,
  DebugReport,
  DebugRequest,
  Display,
  Inspection,
  Message,
  Move,
  Progress,
  Reply,
  Result,
  TextEdit,
  Timing,
} from '../../preload/protocol';
import type { Options } from '../checker/library/host';
import type { Confinement } from '../workspace/trust';
import type { Breakdown } from './edits';
import type { NamedThing, Occurrence } from './names';

export interface DocumentSetup {
  readonly distribution: string;
  readonly options: Options;
  readonly path: string | null;
  readonly text: string;
  readonly version: number;
  readonly mode: CheckingMode;
  readonly deferProofs: boolean;
  /** Null in a trusted folder. */
  readonly confinement: Confinement | null;
  readonly breakdowns: readonly Breakdown[];
}

export interface WorkerData {
  readonly setup: DocumentSetup;
  readonly port: MessagePort;
  /** One shared flag, raised after each call is posted, which a running sentence polls. */
  readonly mail: Int32Array;
  /** Shared too, so that it outlives the thread: the version of the text, and the range of the sentence at work or else 0 to 0. */
  readonly whereabouts: Int32Array;
}

/** They are served even while a sentence runs, but for those that run sentences of their own: `query`, and `debug` when it starts a run. */
export interface WorkerCalls {
  edit(version: number, edits: readonly TextEdit[]): void;
  move(move: Move): void;
  setMode(mode: CheckingMode): void;
  interrupt(): void;
  /** While held, it starts no sentence. */
  hold(isHeld: boolean): void;
  inspect(offset: number, display: Display): Inspection;
  query(offset: number, text: string, display: Display): Message[];
  debug(request: DebugRequest): void;
  timings(): Timing[];
  hover(offset: number): Result<'hover'>;
  completions(offset: number, prefix: string): Completion[];
  thingAt(offset: number, name: string | null): NamedThing | null;
  occurrences(thing: NamedThing): Occurrence[];
}

export interface Call {
  readonly id: number;
  readonly name: keyof WorkerCalls;
  readonly args: readonly unknown[];
}

export interface WorkerProgress extends Omit<Progress, 'stale'> {
  readonly target: number;
  /** The last call that it reflects. */
  readonly call: number;
}

export type Report =
  | { readonly kind: 'reply'; readonly id: number; readonly reply: Reply }
  | { readonly kind: 'progress'; readonly progress: WorkerProgress }
  | { readonly kind: 'debug'; readonly report: DebugReport }
  /** Something was refused for want of trust. */
  | { readonly kind: 'refused' }
  | { readonly kind: 'notice'; readonly text: string }
  /** The thread lives, but what it holds may be spoilt. */
  | { readonly kind: 'broken'; readonly version: number; readonly breakdown: Breakdown }
  /** A source file on which the document now depends. */
  | { readonly kind: 'read'; readonly path: string };
