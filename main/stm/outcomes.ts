/** Running one sentence, and remembering what came of it, so that the same words on the same state never run twice. */
import {
  describeFailure,
  placeWithin,
  runSentence,
  withMessageSink,
  type Failure,
  type Message,
  type Sentence,
  type State,
} from '../checker';
import { attempt, CoqError } from '../checker/base/errors';
import type { Loc } from '../checker/base/loc';
import type { Interned } from '../checker/base/names';
import { isProofOpen } from '../checker/commands/proof-state';
import { qualidText, withNameObserver } from '../checker/state/nametab';
import { TokenStream } from '../checker/syntax/grammar/stream';
import type { Token } from '../checker/syntax/lexer';

/** A name in a sentence, and what the checker took it for. */
export interface Mention {
  readonly loc: Loc;
  readonly target: Interned;
}

/** Its places count from the start of the sentence, so it holds wherever the sentence moves. */
export interface Outcome {
  readonly source: string;
  /** The offset at which it stood when it ran, to which the places inside its definitions refer. */
  readonly ranAt: number;
  /** Its text when it ran, whose spacing and comments may differ from those of `source`. */
  readonly ranAs: string;
  readonly before: State;
  /** `before` itself after a query or an error. */
  readonly after: State;
  readonly messages: readonly (Message & { readonly loc: Loc })[];
  readonly failure: Failure | null;
  /** Whether it could have changed nothing anyway, so that its failure harms no proof. */
  readonly isQuery: boolean;
  readonly milliseconds: number;
  readonly mentions: readonly Mention[];
  readonly declared: readonly { readonly id: string; readonly target: Interned }[];
  /** For a sentence that looked inside opaque proofs: the edition of them that it saw. */
  readonly proofEdition: number | null;
}

export const shifted = ({ start, end }: Loc, by: number): Loc => ({ start: start + by, end: end + by });

export function unrun(source: string, before: State, failure: Failure | null): Outcome {
  return {
    source,
    ranAt: -Infinity,
    ranAs: source,
    before,
    after: before,
    messages: [],
    failure,
    isQuery: false,
    milliseconds: 0,
    mentions: [],
    declared: [],
    proofEdition: null,
  };
}

export function execute(before: State, text: string, sentence: Sentence): Outcome {
  const { loc } = sentence;
  const relative = (place: Loc) => shifted(place, -loc.start);
  const messages: Outcome['messages'][number][] = [];
  const mentions = new Map<number, Mention>();
  const declared: Outcome['declared'][number][] = [];
  const observer: Parameters<typeof withNameObserver>[0] = {
    located(name, target) {
      // Names inside tactics and notations that were defined elsewhere carry the places of their own files.
      const place = placeWithin(loc, name.loc);
      if (place !== loc && text.slice(place.start, place.end) === qualidText(name))
        mentions.set(place.start, { loc: relative(place), target });
    },
    declared: (id, target) => declared.push({ id, target }),
  };
  const isQuery =
    sentence.command.role === 'query' || sentence.controls.some(({ kind }) => kind === 'Fail' || kind === 'Succeed');
  const started = performance.now();
  let after = before;
  let failure: Failure | null = null;
  try {
    const sink = (message: Message) => messages.push({ ...message, loc: relative(placeWithin(loc, message.loc)) });
    const result = withMessageSink(sink, () => withNameObserver(observer, () => runSentence(before, sentence)));
    if (!isQuery) after = result;
  } catch (thrown) {
    failure = describeFailure(thrown, loc);
    failure = { ...failure, loc: relative(failure.loc) };
  }
  const milliseconds = performance.now() - started;
  return {
    ...unrun(text.slice(loc.start, loc.end), before, failure),
    ranAt: loc.start,
    after,
    messages,
    isQuery,
    milliseconds,
    mentions: [...mentions.values()],
    declared,
  };
}

export function tokensOf(state: State, source: string): Token[] {
  const input = new TokenStream(state, source, 0);
  const tokens: Token[] = [];
  attempt(() => {
    while (input.peek().kind !== 'end') tokens.push(input.next());
  });
  return tokens;
}

/** The outcome for a text that differs only in comments and spacing, or null if it differs in more. */
function respaced(outcome: Outcome, source: string, tokens: readonly Token[]): Outcome | null {
  const old = tokensOf(outcome.before, outcome.source);
  // Some rules of the grammar ask whether two tokens touch, but none does so around these.
  const isSeparator = ({ kind, text }: Token) => kind === 'keyword' && /^(\.|,|;|:=|=>|\))$/.test(text);
  const touches = (list: readonly Token[], i: number) =>
    i > 0 && list[i - 1].end === list[i].start && !isSeparator(list[i]) && !isSeparator(list[i - 1]);
  const same = (token: Token, i: number) =>
    token.kind === old[i].kind && token.text === old[i].text && touches(tokens, i) === touches(old, i);
  if (old.length !== tokens.length || old.at(-1)?.end !== outcome.source.length || !tokens.every(same)) return null;
  const move = (offset: number, isEnd: boolean): number => {
    const i = old.findIndex(({ end }) => (isEnd ? end >= offset : end > offset));
    return i < 0 ? source.length : tokens[i].start + Math.max(0, offset - old[i].start);
  };
  const moved = <T extends { readonly loc: Loc }>(item: T): T => ({
    ...item,
    loc: { start: move(item.loc.start, false), end: move(item.loc.end, true) },
  });
  return {
    ...outcome,
    source,
    messages: outcome.messages.map(moved),
    mentions: outcome.mentions.map(moved),
    failure: outcome.failure && moved(outcome.failure),
  };
}

/** Each remembered change of state keeps alive all that followed from it, so few are kept. */
const KEPT = { outsideProofs: 1, insideProofs: 3, unchanging: 24 };

export class OutcomeMemory {
  private readonly byState = new WeakMap<State, Outcome[]>();

  constructor(private readonly isCurrent: (outcome: Outcome) => boolean) {}

  private candidates(state: State): Outcome[] {
    return (this.byState.get(state) ?? []).filter(this.isCurrent);
  }

  remember(outcome: Outcome): void {
    const { before } = outcome;
    const all = [outcome, ...this.candidates(before).filter(({ source }) => source !== outcome.source)];
    const changing = all
      .filter(({ after }) => after !== before)
      .slice(0, isProofOpen(before) ? KEPT.insideProofs : KEPT.outsideProofs);
    this.byState.set(before, [...changing, ...all.filter(({ after }) => after === before).slice(0, KEPT.unchanging)]);
  }

  forgetFailures(state: State): void {
    this.byState.set(
      state,
      this.candidates(state).filter(({ failure }) => !failure),
    );
  }

  /** Without parsing: a known sentence stands here letter for letter, and a blank shows that it has not grown. */
  recall(state: State, text: string, start: number): Outcome | undefined {
    return this.candidates(state).find(
      ({ source }) => text.startsWith(source, start) && /^[ \t\n]?$/.test(text.charAt(start + source.length)),
    );
  }

  /** For a sentence whose extent parsing has told. */
  recognise(state: State, source: string): Outcome | undefined {
    const candidates = this.candidates(state);
    const exact = candidates.find((outcome) => outcome.source === source);
    if (exact || candidates.length === 0) return exact;
    const tokens = tokensOf(state, source);
    for (const candidate of candidates) {
      const outcome = attempt(() => respaced(candidate, source, tokens));
      if (!outcome || outcome instanceof CoqError) continue;
      this.remember(outcome);
      return outcome;
    }
    return undefined;
  }
}
