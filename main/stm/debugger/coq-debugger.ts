/** What the IDE and `bantam top` share of debugging Coq: running a sentence, the goals at a step, and places in libraries. */
import { posix } from 'node:path';
import type { DebugLine } from '../../../preload/protocol';
import {
  checkText,
  decodeSource,
  describeFailure,
  inSession,
  layout,
  runSentence,
  withMessageSink,
  type Failure,
  type Host,
  type Sentence,
  type State,
} from '../../checker';
import type { CodePlace, DebugStep } from '../../checker/base/debugging';
import { cons } from '../../checker/base/list';
import { openProofs } from '../../checker/commands/proof-state';
import { fileContext } from '../../checker/library/require';
import { unsolvedGoals } from '../../checker/proof/goal-list';
import { Proof } from '../../checker/proof/proof';
import { ProofState } from '../../checker/proof/tactic';
import { DebugSession, type DebugFrontEnd, type DebugMode } from './session';

export interface Spot {
  readonly file: string;
  readonly from: number;
  readonly to: number;
  readonly line: number;
}

/** Its offsets count one character for each line end, as an editor does. Null if the text is too short for the range. */
export function spotIn(file: string, text: string, from: number, to: number): Spot | null {
  const upTo = (offset: number) => text.slice(0, offset).replace(/\r\n?/g, '\n');
  const before = upTo(from);
  return to <= text.length ? { file, from: before.length, to: upTo(to).length, line: before.split('\n').length } : null;
}

export abstract class CoqDebugger implements DebugFrontEnd {
  readonly session = new DebugSession(this);
  /** The state on which the debugged sentence runs. */
  protected state: State | null = null;
  private texts = new Map<string, string>();
  private spots = new WeakMap<object, Spot | null>();

  constructor(private readonly host: Host) {}

  abstract readonly usage: string;
  abstract write(line: DebugLine): void;
  abstract read(): string;

  /** For code of the user's own text. */
  protected abstract ownSpot(place: CodePlace): Spot | null;
  /** Where a query runs when no step is shown. */
  protected abstract get restingState(): State | null;

  protected say(text: string, style: DebugLine['style'] = 'plain'): void {
    this.write({ text, style, place: null });
  }

  private search(place: CodePlace): Spot | null {
    const { file: own, libraries } = fileContext(this.state!);
    if (place.file === null || place.file === own.name || place.file === own.path) return this.ownSpot(place);
    const file = posix.normalize(libraries.get(place.file)?.path ?? place.file);
    if (!this.texts.has(file)) this.texts.set(file, decodeSource(this.host.readFile(file) ?? new Uint8Array()).text);
    return spotIn(file, this.texts.get(file)!, place.loc.start, place.loc.end);
  }

  protected find(place: CodePlace): Spot | null {
    if (!this.spots.has(place.loc)) this.spots.set(place.loc, this.search(place));
    return this.spots.get(place.loc)!;
  }

  protected forgetPlaces(): void {
    this.spots = new WeakMap();
    this.texts = new Map();
  }

  locate(place: CodePlace): string | null {
    const spot = this.find(place);
    return spot && `${spot.file}:${spot.line}`;
  }

  /** The state as it would be if a proof stood at those goals; null if they are none of Coq's. */
  protected stateWith(proofState: object | undefined): State | null {
    if (!this.state || !(proofState instanceof ProofState)) return null;
    const { sigma, goals } = proofState;
    const proof = Proof.start(
      sigma,
      unsolvedGoals(sigma, goals).map((goal) => sigma.info(goal)),
    );
    // A tactic inside a term runs without an open proof.
    const unnamed = { name: 'goal', polymorphic: false, history: null, endTactic: null, using: null, finish() {} };
    return inSession(this.state, (session) =>
      session.update(openProofs, (stack) => cons({ ...(stack?.head ?? unnamed), proof }, null)),
    );
  }

  private ask(text: string, step: DebugStep | null, proofState: object | undefined): void {
    const state = this.stateWith(proofState) ?? (step && this.state) ?? this.restingState;
    if (!state) return;
    const failure = ({ doc }: Failure) => this.say(layout(doc), 'error');
    checkText(state, text, { message: ({ doc }) => this.say(layout(doc)), failure }, false);
  }

  query(text: string, step: DebugStep | null): void {
    this.ask(text, step, step?.stateForQueries?.() ?? step?.proofState);
  }

  printGoals(step: DebugStep | null): void {
    this.ask('Show.', step, step?.proofState);
  }

  begin(state: State, mode: DebugMode): void {
    this.state = state;
    this.forgetPlaces();
    this.session.begin(mode);
  }

  /** Runs the sentence under the debugger, and throws its result away. */
  protected rehearse(state: State, sentence: Sentence, mode: DebugMode): void {
    const { session } = this;
    let failure: Failure | null = null;
    this.begin(state, mode);
    try {
      withMessageSink(
        ({ doc }) => session.message(doc),
        () => runSentence(state, sentence),
      );
    } catch (thrown) {
      failure = describeFailure(thrown, sentence.loc);
    }
    session.finish();
    if (mode === 'silent' && session.stepCount > 0) return;
    if (failure && failure.kind !== 'interrupted') this.say(layout(failure.doc), 'error');
    if (session.stepCount === 0 && failure?.kind !== 'interrupted')
      this.say('This sentence runs no Ltac, Ltac2 or Elpi.', 'faint');
    else if (failure?.kind === 'interrupted') this.say('Aborted. Nothing has changed.', 'faint');
    else if (failure) this.say(`The sentence failed after ${session.stepCount} steps. "why" explains.`, 'faint');
    else
      this.say(
        `The sentence succeeded. Its ${session.stepCount} steps were only tried, so nothing has changed.`,
        'faint',
      );
  }
}
