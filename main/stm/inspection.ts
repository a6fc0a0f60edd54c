/** The goals and messages at a sentence, and the answers to queries asked there, laid out for a pane. */
import type {
  Display,
  Goal,
  Goals,
  Hypothesis,
  Inspection,
  Message,
  PrintingToggle,
  RichText,
} from '../../preload/protocol';
import { checkText, layoutSpans, type State } from '../checker';
import { hov, space, type Doc } from '../checker/base/doc';
import { openProofs } from '../checker/commands/proof-state';
import type { EvarMap } from '../checker/elaborate/evar-map';
import { showTerm, showType } from '../checker/elaborate/show';
import { view } from '../checker/elaborate/terms';
import type { NamedDecl } from '../checker/kernel/context';
import type { Env } from '../checker/kernel/env';
import { mkApp, mkVar, type Term } from '../checker/kernel/term';
import { mapTerm, sameTerm } from '../checker/kernel/traversal';
import { joinPieces, markChanges } from './difference';
import type { CheckedDocument } from './document';

/** How many nodes of one term are shown, and how many goals of one kind and characters of one message. */
const LIMITS = {
  usual: { nodes: 1500, goals: 40, characters: 50_000 },
  expanded: { nodes: 100_000, goals: 1000, characters: 2_000_000 },
};
const ELLIPSIS = mkVar('…');

const TOGGLE_SENTENCES: Record<PrintingToggle, string> = {
  implicit: 'Set Printing Implicit.',
  coercions: 'Set Printing Coercions.',
  'no-notations': 'Unset Printing Notations.',
  parentheses: 'Set Printing Parentheses.',
  universes: 'Set Printing Universes.',
  all: 'Set Printing All.',
};

const limitsOf = ({ expanded }: Display) => (expanded ? LIMITS.expanded : LIMITS.usual);

function toggled(state: State, { toggles }: Display): State {
  return checkText(
    state,
    toggles.map((toggle) => TOGGLE_SENTENCES[toggle]).join(' '),
    { message() {}, failure() {} },
    true,
  ).state;
}

export function richText(doc: Doc, display: Display): RichText {
  let room = limitsOf(display).characters;
  const spans = layoutSpans(doc, display.width);
  const shown = spans.filter(({ text }) => (room -= text.length) >= 0);
  return joinPieces(shown.length < spans.length ? [...shown, { text: ' …' }] : shown);
}

class GoalPrinter {
  elided = false;
  private readonly global: Env;

  constructor(
    state: State,
    private readonly sigma: EvarMap,
    private readonly display: Display,
  ) {
    this.global = state.safe.env.withTables(state.tables);
  }

  /** Cuts a term short before it is printed: with sharing it may be far larger than the memory that it takes. */
  private pruned(term: Term): Term {
    let room = limitsOf(this.display).nodes;
    const visit = (original: Term): Term => {
      const subterm = view(this.sigma, original);
      if (subterm.kind === 'Evar') return subterm;
      if (room-- > 0)
        return subterm.kind === 'App' ? mkApp(visit(subterm.head), subterm.args.map(visit)) : mapTerm(subterm, visit);
      if (subterm.kind !== 'App') return mapTerm(subterm, visit);
      this.elided = true;
      return ELLIPSIS;
    };
    return visit(term);
  }

  private hypotheses(env: Env): Hypothesis[] {
    const groups: NamedDecl[][] = [];
    for (const decl of env.named.decls) {
      const previous = groups.at(-1)?.[0];
      if (previous && !previous.value && !decl.value && sameTerm(this.pruned(previous.type), this.pruned(decl.type)))
        groups.at(-1)!.push(decl);
      else groups.push([decl]);
    }
    return groups.map((group) => {
      const [{ type, value }] = group;
      const names = group.map(({ id }) => id);
      const typing = [': ', hov(0, showType(env, this.sigma, this.pruned(type)))];
      const doc = value ? hov(0, ':= ', hov(0, showTerm(env, this.sigma, this.pruned(value))), space, typing) : typing;
      const width = Math.max(20, this.display.width - names.join(', ').length - 1);
      return { names, text: richText(doc, { ...this.display, width }), isNew: false };
    });
  }

  goal(id: number, withHypotheses: boolean): Goal {
    const env = this.sigma.envOf(this.global, id);
    const conclusion = richText(hov(0, showType(env, this.sigma, this.pruned(this.sigma.info(id).type))), this.display);
    return { hypotheses: withHypotheses ? this.hypotheses(env) : [], conclusion };
  }

  goals(ids: readonly number[], firstInFull = false): Goal[] {
    const limit = limitsOf(this.display).goals;
    this.elided ||= ids.length > limit;
    return ids.map((id, i) =>
      i < limit ? this.goal(id, firstInFull && i === 0) : { hypotheses: [], conclusion: [{ text: '…' }] },
    );
  }
}

function withChanges(old: Goal, goal: Goal): Goal {
  const hypotheses = goal.hypotheses.map((hypothesis) => {
    const earlier = hypothesis.names.map((name) => old.hypotheses.find(({ names }) => names.includes(name)));
    return earlier.includes(undefined)
      ? { ...hypothesis, isNew: true }
      : { ...hypothesis, text: markChanges(earlier[0]!.text, hypothesis.text) };
  });
  return { hypotheses, conclusion: markChanges(old.conclusion, goal.conclusion) };
}

/** With `previous`, what differs from the first goal there is marked. */
export function goalsOf(original: State, previous: State | null, display: Display): Goals | null {
  const open = openProofs.get(original)?.head;
  if (!open) return null;
  const { proof } = open;
  const state = toggled(original, display);
  const printer = new GoalPrinter(state, proof.sigma.fork(), display);
  const focused = printer.goals(proof.goals, true);
  const earlier = previous && openProofs.get(previous)?.head.proof;
  // A goal that was there before, perhaps out of focus, is no change.
  if (earlier?.goals.length && focused.length > 0 && ![...earlier.goals, ...earlier.unfocused].includes(proof.goals[0]))
    focused[0] = withChanges(
      new GoalPrinter(state, earlier.sigma.fork(), display).goal(earlier.goals[0], true),
      focused[0],
    );
  const [unfocused, shelved, givenUp] = [proof.unfocused, proof.shelved, proof.givenUp].map((ids) =>
    printer.goals(ids),
  );
  const hint = focused.length === 0 ? proof.suggestion(state.safe.env.withTables(state.tables)) : '';
  return { proofName: open.name, focused, unfocused, shelved, givenUp, hint, elided: printer.elided };
}

export function inspect(document: CheckedDocument, offset: number, display: Display): Inspection {
  const { blocked, frontier } = document;
  const entry = document.entryBefore(offset);
  const messages = [entry, offset >= frontier ? blocked : null].flatMap((shown): Message[] => {
    if (!shown) return [];
    const { messages: said, failure } = shown.outcome;
    return [...said, ...(failure ? [{ level: 'error' as const, doc: failure.doc }] : [])].map(({ level, doc }) => ({
      level,
      text: richText(doc, display),
    }));
  });
  if (document.startFailure) messages.push({ level: 'error', text: richText(document.startFailure.doc, display) });
  if (!entry) return { goals: null, messages, milliseconds: null };
  // Within the abandoned rest of a proof, the goals are still those at its error.
  const state = entry.kind === 'abandoned' && offset < entry.to ? entry.outcome.before : entry.state;
  return {
    goals: goalsOf(state, entry.outcome.before, display),
    messages,
    milliseconds: entry.kind === 'sentence' ? entry.outcome.milliseconds : null,
  };
}

/** Runs any sentences on the state at the offset, and throws the resulting state away. */
export function query(document: CheckedDocument, offset: number, text: string, display: Display): Message[] {
  const state = document.entryBefore(offset)?.state ?? document.initial;
  if (!state) return [{ level: 'error', text: [{ text: 'The document has not started.' }] }];
  const messages: Message[] = [];
  const say = (level: Message['level'], doc: Doc) => messages.push({ level, text: richText(doc, display) });
  checkText(
    toggled(state, display),
    text,
    { message: ({ level, doc }) => say(level, doc), failure: ({ doc }) => say('error', doc) },
    false,
  );
  return messages;
}
