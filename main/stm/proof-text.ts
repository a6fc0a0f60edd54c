/** Where a proof ends, judged from its text alone, for passing over one that failed or that can wait. */
import { attempt, CoqError } from '../checker/base/errors';
import { guessSentenceEnd } from '../checker/driver/sentence';
import { skipBlanks } from '../checker/syntax/lexer';

/** Where the next sentence starts. An unclosed comment counts as one, so that its error is found. */
export function nextStart(text: string, offset: number): number {
  const start = attempt(() => skipBlanks(text, offset));
  return start instanceof CoqError ? offset + text.slice(offset).search(/\S/) : start;
}

const PREFIX = /[-+*{}]+|#\[[^\]]*\]|(?:Time|Local|Global|Program|Polymorphic|Monomorphic)\b/y;
const WORD = /[\p{L}_][\p{L}\p{N}_']*/uy;

/** The first word of a sentence, after bullets, braces and attributes, and where it stands. */
export function leadingWord(text: string, offset: number): { word: string; start: number } {
  for (let start = nextStart(text, offset); ; start = nextStart(text, PREFIX.lastIndex)) {
    PREFIX.lastIndex = WORD.lastIndex = start;
    if (!PREFIX.test(text)) return { word: WORD.exec(text)?.[0] ?? '', start };
  }
}

export const CLOSERS = /^(Qed|Defined|Admitted|Abort|Save)$/;
export const STATEMENTS = /^(Theorem|Lemma|Fact|Remark|Corollary|Proposition|Property|Example|Goal)$/;
/** The commands before which a proof has surely been left unfinished. */
export const OUTSIDE_PROOFS =
  /^(Theorem|Lemma|Fact|Remark|Corollary|Proposition|Property|Example|Goal|Definition|Fixpoint|Inductive|Record|Class|Instance|Section|Module|End)$/;

export interface ProofExtent {
  readonly end: number;
  /** `Qed` or the like, and where it starts; empty when the proof just stops. */
  readonly closer: string;
  readonly closerStart: number;
  /** Whether a sentence looks like a command, whose effect might outlast the proof. */
  readonly hasCommands: boolean;
}

export function proofExtent(text: string, offset: number): ProofExtent {
  let hasCommands = false;
  for (let end = offset; ;) {
    const { word, start } = leadingWord(text, end);
    if (start >= text.length || OUTSIDE_PROOFS.test(word)) return { end, closer: '', closerStart: end, hasCommands };
    end = guessSentenceEnd(text, start);
    if (CLOSERS.test(word)) return { end, closer: word, closerStart: start, hasCommands };
    hasCommands ||=
      /^(Hint|Ltac|Tactic|Opaque|Transparent|Set|Unset|Require|From|Import|Open|Close|Notation|Arguments|Existing|Let)$/.test(
        word,
      );
  }
}

/** Whether the text mentions the name only between a `Proof` and its `Qed`. */
export function isUsedOnlyInProofs(text: string, name: string): boolean {
  const outside = text.replace(/\bProof\b(?:(?!\b(?:Proof|Defined|Admitted|Abort|Hint)\b)[^])*?\bQed\./g, '');
  return !new RegExp(`(?<![\\p{L}\\p{N}_'])${name}(?![\\p{L}\\p{N}_'])`, 'u').test(outside);
}
