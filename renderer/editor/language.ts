/** Colouring of Coq's text. Only the checker knows where sentences end and what names mean; this goes by looks. */
import { StreamLanguage, syntaxHighlighting, type StringStream } from '@codemirror/language';
import { tagHighlighter, tags } from '@lezer/highlight';
import { elpiToken, type ElpiScan } from './elpi';
import { ltac2Token, startOfLtac2Scan, type Ltac2Scan } from './ltac2-tokens';

const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

export const DECLARATIONS =
  wordSet(`Theorem Lemma Fact Remark Corollary Proposition Property Example Definition Let Fixpoint
  CoFixpoint Function Inductive CoInductive Variant Record Structure Class Instance Axiom Parameter Conjecture Ltac Ltac2 Scheme
  Module Section`);

export const COMMANDS =
  wordSet(`Proof Qed Defined Admitted Abort Save Goal End Require Import Export From Include Variable
  Variables Hypothesis Hypotheses Context Axioms Parameters Notation Infix Reserved Tactic Hint Arguments Implicit Set Unset
  Open Close Declare Delimit Bind Local Global Program Next Obligation Coercion Canonical Existing Opaque Transparent Check
  Compute Eval Print About Search Locate Show Fail Time Universe Constraint Polymorphic Generalizable Scope Elpi Create Add Combined`);

/** The words that another word of a command follows. */
const MODIFIERS = wordSet(
  'Local Global Program Polymorphic Time Fail Require Open Close Declare Delimit Bind Reserved Tactic Next Existing Combined',
);

export const TERM_KEYWORDS = wordSet(
  'forall exists exists2 fun fix cofix match with end as in return let if then else struct where ∀ ∃ λ',
);
export const SORTS = wordSet('Prop Set Type SProp');

export const TACTICS =
  wordSet(`intro intros exact assumption apply eapply refine constructor econstructor split left right
  induction destruct case elim inversion injection discriminate subst rewrite replace reflexivity symmetry transitivity simpl
  cbn cbv lazy compute vm_compute unfold fold change pattern red hnf auto eauto trivial easy now tauto intuition firstorder
  congruence lia nia lra ring field f_equal assert enough pose set remember specialize generalize revert clear rename exfalso
  contradiction absurd try repeat do first solve progress idtac fail by using at eqn lazymatch multimatch eexists eassumption
  autorewrite setoid_rewrite dependent decide abstract`);

export const IDENTIFIER = /[\p{L}_][\p{L}\p{N}_']*/u;
export const QUALIFIED_NAME = new RegExp(`${IDENTIFIER.source}(?:\\.${IDENTIFIER.source})*`, 'u');
const LEADING_NAME = new RegExp(`^(?:${QUALIFIED_NAME.source})`, 'u');

interface Scan extends ElpiScan, Ltac2Scan {
  /** How many `{{` are open: an odd number means Elpi, and an even one Coq again. */
  quotationDepth: number;
  commentDepth: number;
  atSentenceStart: boolean;
  expectsName: boolean;
}

function enclosed(stream: StringStream, scan: Scan): string {
  const style = scan.commentDepth > 0 ? 'comment' : 'string';
  while (!stream.eol() && (scan.inString || scan.commentDepth > 0)) {
    if (!scan.inString && stream.match('(*')) scan.commentDepth++;
    else if (!scan.inString && stream.match('*)')) scan.commentDepth--;
    else if (stream.next() === '"') scan.inString = !scan.inString;
  }
  return style;
}

function token(stream: StringStream, scan: Scan): string | null {
  const isEnclosed = scan.commentDepth > 0 || scan.inString || scan.inComment;
  if (!isEnclosed && stream.match(scan.quotationDepth > 0 ? /^(?:(?:lp:)?\{\{|\}\})/ : 'lp:{{')) {
    scan.quotationDepth += stream.current() === '}}' ? -1 : 1;
    return 'meta';
  }
  if (scan.quotationDepth % 2 === 1) return elpiToken(stream, scan);
  if (isEnclosed) return enclosed(stream, scan);
  if (stream.eatSpace()) return null;
  if (stream.match('(*')) scan.commentDepth = 1;
  else if (stream.eat('"')) scan.inString = true;
  if (scan.commentDepth > 0 || scan.inString) return enclosed(stream, scan);
  const { atSentenceStart, expectsName } = scan;
  if (atSentenceStart && stream.match(/^(?:[-+*]+|[{}]|#\[[^\]]*\])/)) return 'meta';
  scan.atSentenceStart = scan.expectsName = false;
  if (atSentenceStart && stream.match(/^Ltac2\b/)) {
    Object.assign(scan, { languages: '2', isInHead: true });
    return 'keyword';
  }
  const inLtac2 = ltac2Token(stream, scan);
  if (inLtac2 !== undefined) return inLtac2;
  if (stream.match(LEADING_NAME) || stream.match(/^[∀∃]/)) {
    const word = stream.current();
    if (word === 'Admitted' || word === 'admit' || word === 'give_up') return 'invalid';
    if (
      (atSentenceStart && (COMMANDS.has(word) || DECLARATIONS.has(word))) ||
      (expectsName && /^(Type|Import|Export)$/.test(word)) ||
      (word === 'Require' && /\bFrom\s+\S+\s+$/.test(stream.string.slice(0, stream.start)))
    ) {
      scan.expectsName = expectsName || DECLARATIONS.has(word);
      scan.atSentenceStart = MODIFIERS.has(word);
      return 'keyword';
    }
    if (expectsName) return 'variableName.definition';
    return TERM_KEYWORDS.has(word)
      ? 'controlKeyword'
      : SORTS.has(word)
        ? 'typeName'
        : TACTICS.has(word)
          ? 'macroName'
          : null;
  }
  if (stream.match(/^\d[\d_]*/)) return 'number';
  if (stream.match(/^\.(?=\s|$)/)) Object.assign(scan, startOfLtac2Scan(), { atSentenceStart: true });
  else stream.match(/^[^]/u);
  return null;
}

export const coq = StreamLanguage.define<Scan>({
  name: 'coq',
  startState: () => ({
    ...startOfLtac2Scan(),
    quotationDepth: 0,
    inComment: false,
    commentDepth: 0,
    inString: false,
    atSentenceStart: true,
    expectsName: false,
  }),
  token,
  languageData: {
    commentTokens: { block: { open: '(*', close: '*)' } },
    wordChars: "'",
    indentOnInput: /^\s*(?:Qed\.|Defined\.|Admitted\.|Abort\.|end[\s.]|\| |[-+*]+ |\})$/,
  },
});

const classes = tagHighlighter([
  { tag: tags.comment, class: 'is-comment' },
  { tag: tags.string, class: 'is-string' },
  { tag: tags.number, class: 'is-number' },
  { tag: tags.keyword, class: 'is-command' },
  { tag: tags.controlKeyword, class: 'is-keyword' },
  { tag: tags.typeName, class: 'is-sort' },
  { tag: tags.macroName, class: 'is-tactic' },
  { tag: tags.definition(tags.variableName), class: 'is-declared' },
  { tag: tags.meta, class: 'is-bullet' },
  { tag: tags.invalid, class: 'is-admit' },
]);

export const highlighting = syntaxHighlighting(classes);
