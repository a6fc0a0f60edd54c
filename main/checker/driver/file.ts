/** Checks a whole text, sentence after sentence. */
import type { Loc } from '../base/loc';
import { withMessageSink, type Message } from '../base/messages';
import type { HasTables } from '../base/table';
import { admitCurrentProof, isProofOpen } from '../commands/proof-state';
import type { State } from '../state/session';
import { describeFailure, inSession, placeWithin, runSentence, type Failure } from './run';
import { guessSentenceEnd, parseSentence, type Sentence } from './sentence';

export interface Observer {
  /** `state` is the one before the sentence. */
  message(message: Message & { readonly loc: Loc }, state: HasTables): void;
  failure(failure: Failure): void;
  starting?(loc: Loc): void;
  /** Called after each sentence that succeeds. */
  timed?(loc: Loc, milliseconds: number): void;
}

export interface TextResult {
  readonly state: State;
  readonly failed: boolean;
}

/** The next sentence, null at the end of the text, or why it does not parse and where it seems to end. */
export function readSentence(
  state: State,
  text: string,
  offset: number,
): Sentence | null | { failure: Failure; end: number } {
  try {
    return parseSentence(state, text, offset);
  } catch (thrown) {
    const failure = describeFailure(thrown, { start: offset, end: text.length });
    const end = Math.max(guessSentenceEnd(text, offset), failure.loc.start + 1);
    return { failure: failure.loc.end > end ? { ...failure, loc: { start: failure.loc.start, end } } : failure, end };
  }
}

const PROOF_END = /(?:^|[\s.)}])(Qed|Defined|Admitted|Abort|Save\s+\S+)\s*\.$/;
const PROOF_START = /^(?:\s|\(\*[^]*?\*\))*(?:Proof\b|[a-z])/;

/** Where the proof that goes on at `offset` ends, and with which word. */
function endOfProof(text: string, offset: number): { readonly end: number; readonly word: string } {
  let start = offset;
  while (start < text.length) {
    const end = guessSentenceEnd(text, start);
    const word = PROOF_END.exec(text.slice(start, end))?.[1];
    if (word) return { end, word };
    start = end;
  }
  return { end: text.length, word: 'Qed' };
}

/** With `keepGoing`, a failed proof is admitted and any other failed sentence is skipped. */
export function checkText(initial: State, text: string, observer: Observer, keepGoing: boolean): TextResult {
  let state = initial;
  let failed = false;
  let offset = 0;

  const step = (sentence: Sentence): Failure | null => {
    const start = performance.now();
    observer.starting?.(sentence.loc);
    try {
      const place = (message: Message) =>
        observer.message({ ...message, loc: placeWithin(sentence.loc, message.loc) }, state);
      state = withMessageSink(place, () => runSentence(state, sentence));
    } catch (thrown) {
      return describeFailure(thrown, sentence.loc);
    }
    observer.timed?.(sentence.loc, performance.now() - start);
    return null;
  };

  const recover = (failedAt: number, changesNothing: boolean): void => {
    if (changesNothing) return;
    if (isProofOpen(state)) {
      const { end, word } = endOfProof(text, failedAt);
      offset = end;
      const closing = parseSentence(state, 'Abort.', 0)!;
      try {
        state = word === 'Abort' ? runSentence(state, closing) : inSession(state, admitCurrentProof);
      } catch {
        state = runSentence(state, closing);
      }
    } else if (PROOF_START.test(text.slice(offset, guessSentenceEnd(text, offset))))
      offset = endOfProof(text, offset).end;
  };

  for (let next = readSentence(state, text, 0); next; next = readSentence(state, text, offset)) {
    const start = offset;
    offset = 'failure' in next ? next.end : next.loc.end;
    const failure = 'failure' in next ? next.failure : step(next);
    if (!failure) continue;
    failed = true;
    observer.failure(failure);
    if (!keepGoing || failure.kind === 'interrupted') break;
    recover(
      start,
      'command' in next && (next.command.role === 'query' || next.controls.some(({ kind }) => kind === 'Fail')),
    );
  }
  return { state, failed };
}
