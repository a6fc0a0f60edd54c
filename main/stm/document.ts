/**
 * The checking of one text: a chain of sentences, each with the state after it, that grows towards a target.
 *
 * Running a sentence only fills the memory of outcomes; the chain grows by recalling them. So an edit just cuts the chain
 * and lets it grow again, and may arrive at any moment, even from within a running sentence.
 */
import type { CheckingMode, Move, TextEdit } from '../../preload/protocol';
import { describeFailure, readSentence, type Failure, type State } from '../checker';
import { currentOpenProof, isProofOpen } from '../checker/commands/proof-state';
import { applyEdits, mapOffset, outlasting, type Breakdown } from './edits';
import { canWait, onlyAdvancesProof, OpaqueProofs } from './opaque-proofs';
import { execute, OutcomeMemory, shifted, unrun, type Outcome } from './outcomes';
import {
  CLOSERS,
  isUsedOnlyInProofs,
  leadingWord,
  nextStart,
  OUTSIDE_PROOFS,
  proofExtent,
  STATEMENTS,
} from './proof-text';
import { type Loc } from '../checker/base/loc';

/** The proof to which a sentence belongs, from its statement to its end. */
export interface ProofSpan {
  readonly name: string;
  /** The state after the statement. */
  readonly opening: State;
}

export interface Entry {
  readonly from: number;
  readonly to: number;
  /** `abandoned` is the rest of a proof after an error; `deferred` is a proof that a scout passed over. */
  readonly kind: 'sentence' | 'abandoned' | 'deferred';
  readonly outcome: Outcome;
  /** The state from which the next sentence starts. */
  readonly state: State;
  readonly proof: ProofSpan | null;
  /** Whether the sentences of that proof, up to this one, did nothing but advance it. */
  readonly isolated: boolean;
}

/** `deferProofs` makes a scout: it reaches a far point fast by assuming opaque proofs, which another document must check. */
export interface DocumentOptions {
  readonly mode: CheckingMode;
  readonly deferProofs?: boolean;
  readonly breakdowns?: readonly Breakdown[];
}

export class CheckedDocument {
  readonly entries: Entry[] = [];
  /** The sentence at which checking stopped, which is not in the chain. */
  blocked: Entry | null = null;
  running: { readonly before: State; readonly source: string } | null = null;
  /** Sentences that start before this offset are to be checked. */
  target: number;
  executed = 0;
  initial: State | null = null;
  private breakdowns: readonly Breakdown[];
  private extraSteps = 0;
  private interruptRequested = false;
  private readonly proofs = new OpaqueProofs();
  private readonly memory = new OutcomeMemory(
    ({ proofEdition }) => proofEdition === null || proofEdition === this.proofs.edition,
  );
  /** Why there is no initial state. */
  startFailure: Failure | null = null;

  constructor(
    public text: string,
    private readonly start: () => State,
    private options: DocumentOptions,
  ) {
    this.breakdowns = options.breakdowns ?? [];
    this.target = this.isContinuous ? Infinity : 0;
  }

  get isContinuous(): boolean {
    return this.options.mode === 'continuous';
  }

  get frontier(): number {
    return this.entries.at(-1)?.to ?? 0;
  }

  /** The state at the frontier. */
  get state(): State | null {
    return this.entries.at(-1)?.state ?? this.initial;
  }

  get next(): number {
    return nextStart(this.text, this.frontier);
  }

  get hasWork(): boolean {
    if (!this.initial) return !this.startFailure;
    const { next } = this;
    return this.mustAbandon || (next < this.text.length && (next < this.target || this.extraSteps > 0));
  }

  /** Whether the running sentence should stop, because the user said so or because its result is no longer wanted. */
  get shouldStop(): boolean {
    const { running } = this;
    if (this.interruptRequested || !running) return this.interruptRequested;
    return !this.hasWork || this.state !== running.before || !this.text.startsWith(running.source, this.next);
  }

  /** The last entry that starts before the offset. */
  entryBefore(offset: number): Entry | undefined {
    let [low, high] = [0, this.entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.entries[middle].from < offset) low = middle + 1;
      else high = middle;
    }
    return this.entries[low - 1];
  }

  private retractToFirstError(): void {
    const firstError = this.entries.findIndex(({ outcome }) => outcome.failure);
    if (firstError >= 0) this.entries.length = firstError;
  }

  private retractWhile(isUnwanted: (entry: Entry) => boolean): void {
    while (this.entries.length > 0 && isUnwanted(this.entries.at(-1)!)) this.entries.pop();
  }

  /** When stepping, the frontier stays where it is if the edits change no sentence, and else goes back to the first that they do. */
  edit(edits: readonly TextEdit[]): void {
    if (edits.length === 0) return;
    const first = edits[0].from;
    const frontier = mapOffset(edits, this.frontier);
    const wasHeadingPast = this.target > first && this.hasWork;
    this.text = applyEdits(this.text, edits);
    this.breakdowns = outlasting(this.breakdowns, edits);
    this.executed = this.extraSteps = 0;
    this.blocked = null;
    // What an error is, and how far it reaches, may depend on any later text, such as a closing quote.
    this.retractToFirstError();
    this.retractWhile(({ to }) => to >= first);
    const target = this.isContinuous
      ? Infinity
      : wasHeadingPast
        ? Math.max(frontier, first)
        : Math.max(frontier, Math.min(this.target, first));
    this.target = this.isContinuous ? Infinity : frontier;
    while (this.initial && this.hasWork && this.advance(false));
    if (!this.isContinuous) this.target = this.frontier < frontier ? this.frontier : target;
  }

  move(move: Move): void {
    const { state, blocked } = this;
    if (blocked && state) this.memory.forgetFailures(state);
    if (blocked) this.breakdowns = [];
    this.blocked = this.startFailure = null;
    if (this.isContinuous) this.target = Infinity;
    else if (move.kind === 'forward') this.extraSteps++;
    else {
      const last = this.entries.at(-1);
      const previous = !last ? 0 : last.kind === 'deferred' ? proofExtent(this.text, last.from).closerStart : last.from;
      // Going back while a sentence runs only takes that sentence back.
      const back = this.running ? this.frontier : previous;
      this.target = move.kind === 'to' ? move.offset : { back, start: 0, end: this.text.length }[move.kind];
      this.extraSteps = 0;
      this.retractWhile(({ from, to, kind }) => from >= this.target || (kind === 'deferred' && to > this.target));
    }
  }

  setMode(mode: CheckingMode): void {
    if (mode === this.options.mode) return;
    this.options = { ...this.options, mode };
    this.blocked = null;
    this.retractToFirstError();
    this.target = this.isContinuous ? Infinity : this.frontier;
  }

  interrupt(): void {
    this.interruptRequested = this.running !== null || !this.initial;
    this.halt();
  }

  private halt(): void {
    this.target = this.frontier;
    this.extraSteps = 0;
  }

  /** Does one sentence's worth of work. There must be some. */
  step(): void {
    if (this.initial) this.advance(true);
    else
      try {
        this.initial = this.start();
      } catch (thrown) {
        this.startFailure = describeFailure(thrown, { start: 0, end: 0 });
      }
    this.interruptRequested = false;
  }

  /** Returns false if that would take running a sentence and `mayRun` is off. */
  private advance(mayRun: boolean): boolean {
    const { text, next: from } = this;
    const before = this.state!;
    if (this.mustAbandon) return this.abandon();
    if (this.options.deferProofs && this.defer(from)) return true;
    const breakdown = this.breakdowns.find((candidate) => candidate.from === from);
    if (breakdown) {
      const source = text.slice(from, breakdown.to);
      const failure: Failure = { kind: 'error', doc: breakdown.message, loc: { start: 0, end: source.length } };
      return this.accept(from, unrun(source, before, failure), mayRun);
    }
    const recalled = this.memory.recall(before, text, from);
    if (recalled) return this.accept(from, recalled, mayRun);
    const sentence = readSentence(before, text, this.frontier)!;
    if ('failure' in sentence) {
      const failure = { ...sentence.failure, loc: shifted(sentence.failure.loc, -from) };
      return this.accept(from, unrun(text.slice(from, sentence.end), before, failure), mayRun);
    }
    const source = text.slice(from, sentence.loc.end);
    const recognised = this.memory.recognise(before, source);
    if (recognised || !mayRun) return recognised !== undefined && this.accept(from, recognised, mayRun);

    const { readings, edition } = this.proofs;
    this.running = { before, source };
    this.executed++;
    // A scout's answers could mention the proofs that it assumed.
    const outcome =
      this.options.deferProofs && sentence.command.role === 'query'
        ? unrun(source, before, null)
        : execute(before, text, sentence);
    this.running = null;
    if (outcome.failure?.kind !== 'interrupted')
      this.memory.remember(readings === this.proofs.readings ? outcome : { ...outcome, proofEdition: edition });
    else if (this.interruptRequested && this.state === before) this.blocked = this.entryOf(this.next, outcome);
    return true;
  }

  /** A remembered sentence holds the places that it had when it ran, and may have moved since. `hint` is text that it has. */
  presentPlace({ start, end }: Loc, hint = ''): { from: number; to: number } {
    const holds = ({ outcome: { ranAt, source } }: Entry) =>
      ranAt <= start && end <= ranAt + source.length && source.includes(hint);
    const entry = this.entries.filter(holds).at(-1);
    const shift = entry ? entry.from - entry.outcome.ranAt : 0;
    return { from: start + shift, to: end + shift };
  }

  private entryOf(from: number, outcome: Outcome): Entry {
    const { before, after } = outcome;
    const previous = isProofOpen(before) ? this.entries.at(-1)! : null;
    const proof =
      previous?.proof ?? (isProofOpen(after) ? { name: currentOpenProof(after).name, opening: after } : null);
    const closes = previous !== null && !isProofOpen(after);
    const isolated = !previous || (previous.isolated && (closes || onlyAdvancesProof(before, after)));
    const state = closes && isolated ? this.proofs.afterSuccess(proof!.opening, after) : after;
    return {
      from,
      to: Math.min(from + outcome.source.length, this.text.length),
      kind: 'sentence',
      outcome,
      state,
      proof,
      isolated,
    };
  }

  private accept(from: number, outcome: Outcome, mayBlock: boolean): boolean {
    const entry = this.entryOf(from, outcome);
    if (outcome.failure && !this.isContinuous) {
      if (mayBlock) this.blocked = entry;
      this.halt();
      return false;
    }
    if (from >= this.target) this.extraSteps--;
    this.target = Math.max(this.target, from + 1);
    // A declaration that fails inside a proof shows that the proof lacks its end; it is read again after the proof.
    const endsProof = outcome.failure && entry.proof && OUTSIDE_PROOFS.test(leadingWord(this.text, from).word);
    this.entries.push(endsProof ? { ...entry, to: from } : entry);
    return true;
  }

  /** Whether the last sentence failed in a proof, or failed to start one. */
  private get mustAbandon(): boolean {
    const last = this.entries.at(-1);
    if (last?.kind !== 'sentence' || !last.outcome.failure || last.outcome.isQuery) return false;
    return (
      last.proof !== null ||
      STATEMENTS.test(leadingWord(this.text, last.from).word) ||
      leadingWord(this.text, last.to).word === 'Proof'
    );
  }

  private pass(kind: Entry['kind'], from: number, to: number, closer: string): boolean {
    const { proof, isolated, state: before } = this.entries.at(-1)!;
    const state =
      proof && isolated && kind === 'abandoned'
        ? this.proofs.afterFailure(proof.opening, closer)
        : this.proofs.givenUp(before, closer);
    this.entries.push({ from, to, kind, outcome: unrun('', before, null), state, proof, isolated });
    return true;
  }

  private abandon(): boolean {
    const failed = this.entries.at(-1)!;
    const { word } = leadingWord(this.text, failed.from);
    const { end, closer } = CLOSERS.test(word) ? { end: failed.to, closer: word } : proofExtent(this.text, failed.to);
    return this.pass('abandoned', Math.min(this.next, end), end, closer);
  }

  /** Passes over the proof that has just begun, if it is opaque, ends before the target, and cannot matter on the way. */
  private defer(from: number): boolean {
    const last = this.entries.at(-1);
    if (!last?.proof || !isProofOpen(last.state) || leadingWord(this.text, from).word === 'Proof') return false;
    if (last.state !== last.proof.opening && leadingWord(this.text, last.from).word !== 'Proof') return false;
    const { end, closer, hasCommands } = proofExtent(this.text, from);
    if (closer !== 'Qed' || hasCommands || end > this.target) return false;
    const mayWait = canWait(last.state) || isUsedOnlyInProofs(this.text.slice(end, this.target), last.proof.name);
    return mayWait && this.pass('deferred', from, end, closer);
  }
}
