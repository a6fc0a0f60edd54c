/** The apparent sentences of a text, and what follows from them: the outline, folding and indentation. */
import { foldService, indentService } from '@codemirror/language';
import { EditorState, type Text } from '@codemirror/state';
import type { Range } from '../../preload/protocol';
import { ELPI_COMMENTS } from './elpi';
import { DECLARATIONS, IDENTIFIER } from './language';

interface Sentence extends Range {
  /** Its first word after attributes, or the bullet or brace that it is. */
  readonly word: string;
  /** The name after that word. */
  readonly name: string;
}

const HEAD = new RegExp(
  String.raw`(?:#\[[^\]]*\]\s*|(?:Local|Global|Program|Polymorphic|Monomorphic|Cumulative)\s+)*(${IDENTIFIER.source})\s*(?:(?:Type|Import|Export|rec|mutable|@\s*external|\(?'[\w', ]*?[\w)])\s+)*(?!(?:Eval|Set|Notation)\b)(${IDENTIFIER.source})?`,
  'uy',
);

/** The offset after the `}}` that closes a quotation, or Infinity. */
function quotationEnd(text: string, offset: number): number {
  const brace = /\{\{|\}\}/g;
  brace.lastIndex = offset;
  for (let depth = 1, found = brace.exec(text); found; found = brace.exec(text))
    if ((depth += found[0] === '{{' ? 1 : -1) === 0) return brace.lastIndex;
  return Infinity;
}

function scanSentences(text: string): Sentence[] {
  const sentences: Sentence[] = [];
  const within = /lp:\{\{|\(\*|\*\)|"[^"]*"?|(?<!\.)(?:\.\.)?\.(?=\s|$)/g;
  const between = /\(\*|-+|\++|\*+|\S/g;
  let [depth, from, offset] = [0, -1, 0];
  const finish = (to: number, mark?: string): void => {
    HEAD.lastIndex = from;
    const [, word = mark ?? '', name = ''] = (mark ? null : HEAD.exec(text)) ?? [];
    sentences.push({ from, to, word, name });
    from = -1;
  };
  for (;;) {
    const pattern = depth > 0 || from >= 0 ? within : between;
    pattern.lastIndex = offset;
    const found = pattern.exec(text);
    if (!found) break;
    const [mark] = found;
    offset = pattern.lastIndex;
    if (mark === '(*') depth++;
    else if (mark === 'lp:{{') offset = depth > 0 ? offset : quotationEnd(text, offset);
    else if (pattern === between) {
      from = found.index;
      if (/^[-+*{}]/.test(mark)) finish(offset, mark);
      else offset = from;
    } else if (mark === '*)') depth = Math.max(0, depth - 1);
    else if (depth === 0 && mark[0] === '.') finish(offset);
  }
  if (from >= 0) finish(text.length + 1);
  return sentences;
}

const scanned = new WeakMap<Text, Sentence[]>();

/** A last sentence that lacks its dot ends beyond the text. */
export function sentencesOf(doc: Text): readonly Sentence[] {
  if (!scanned.has(doc)) scanned.set(doc, scanSentences(doc.toString()));
  return scanned.get(doc)!;
}

/** How many sentences start before the offset. */
function countBefore(sentences: readonly Sentence[], offset: number): number {
  const index = sentences.findIndex(({ from }) => from >= offset);
  return index < 0 ? sentences.length : index;
}

export interface OutlineItem extends Sentence {
  readonly depth: number;
}

function elpiOutlineOf(doc: Text): OutlineItem[] {
  const declarations = /^( *)(?:external +)?(pred|type|kind|typeabbrev|macro|namespace) +\(?([^\s,(){]*[^\s,(){.])/gm;
  return [...doc.toString().matchAll(declarations)].map(({ 0: whole, 1: margin, 2: word, 3: name, index }) => {
    return { word, name, from: index + margin.length, to: index + whole.length, depth: Number(margin !== '') };
  });
}

export function outlineOf(doc: Text, isElpi: boolean): OutlineItem[] {
  if (isElpi) return elpiOutlineOf(doc);
  const items: OutlineItem[] = [];
  const open: string[] = [];
  for (const sentence of sentencesOf(doc)) {
    const { word, name, from, to } = sentence;
    if (word === 'End' && open.includes(name)) open.length = open.lastIndexOf(name);
    if (!DECLARATIONS.has(word) || !name) continue;
    items.push({ ...sentence, depth: open.length });
    if (
      word === 'Section' ||
      (word === 'Module' && !/:=/.test(doc.sliceString(from, to).replace(/\bwith\b[^]*?:=/g, '')))
    )
      open.push(name);
  }
  return items;
}

const isCloser = (word: string): boolean => /^(Qed|Defined|Admitted|Abort)$/.test(word);
const isBullet = (word: string): boolean => /^[-+*]/.test(word);

const folding = foldService.of(({ doc }, lineStart, lineEnd) => {
  const sentences = sentencesOf(doc);
  for (let i = countBefore(sentences, lineStart); sentences[i]?.from < lineEnd; i++) {
    const { word, name, to } = sentences[i];
    if (word !== 'Proof' && word !== 'Section' && word !== 'Module') continue;
    const ends = (other: Sentence) =>
      word === 'Proof' ? isCloser(other.word) || other.word === 'Proof' : other.word === 'End' && other.name === name;
    const last = sentences.slice(i + 1).find(ends);
    if (last && last.word !== 'Proof' && last.from > lineEnd) return { from: to, to: last.from };
  }
  return null;
});

/** The column of the innermost `match` that is still open at the end of the text, or rather of its line. */
function openMatch(text: string): number | null {
  const open: number[] = [];
  for (const { 0: word, index } of text.matchAll(/\b(?:(?:lazy_?|multi_?)?match|end)\b/g)) {
    if (word === 'end') open.pop();
    else open.push(/^ */.exec(text.slice(text.lastIndexOf('\n', index) + 1))![0].length);
  }
  return open.at(-1) ?? null;
}

const indentation = indentService.of((context, position) => {
  const { doc } = context.state;
  const { unit } = context;
  const sentences = sentencesOf(doc);
  const line = context.lineAt(position, 1);
  const before = sentences.slice(0, countBefore(sentences, line.from)).reverse();
  const start = line.text.trimStart();
  const margin = ({ from }: Range) => context.lineIndent(from, -1);
  const column = ({ from }: Range) => from - doc.lineAt(from).from;
  const [last] = before;
  if (!last) return 0;
  if (last.to > line.from) {
    const written = doc.sliceString(doc.lineAt(last.from).from, line.from).trimEnd();
    const previous = written.slice(written.lastIndexOf('\n') + 1);
    const own = /^ */.exec(previous)![0].length;
    const matching = openMatch(written);
    if (matching !== null && /^(\||end\b)/.test(start)) return matching;
    return !written.includes('\n') || /(:=|=>)$/.test(previous) ? own + unit : own;
  }
  const opening = before.findIndex(({ word }) => word === 'Proof' || DECLARATIONS.has(word) || word === 'Goal');
  const proof = before.slice(0, opening + 1);
  const mark = /^(?:-+|\++|\*+|\})/.exec(start)?.[0];
  let depth = 0;
  const enclosing = proof.filter(({ word }) => (word === '}' ? depth++ : word === '{' ? depth-- : depth) === 0);
  const sibling = mark && enclosing.find(({ word }) => word === (mark === '}' ? '{' : mark));
  if (sibling) return column(sibling);
  if (opening >= 0 && isCloser(/^\w*/.exec(start)![0])) return margin(before[opening]);
  const sameLine = before.filter(({ from }) => from >= doc.lineAt(last.from).from);
  if (isCloser(last.word) || last.word === '}') return margin(last);
  const lead = sameLine.find(({ word }) => isBullet(word) || word === '{');
  if (lead) return column(lead) + lead.word.length + 1;
  return margin(last) + (sameLine.some(({ word }) => word === 'Proof') ? unit : 0);
});

const elpiComments = EditorState.languageData.of(({ doc }, position) => {
  const text = doc.sliceString(0, position);
  return [...text.matchAll(/lp:\{\{/g)].some(({ index }) => quotationEnd(text, index + 'lp:{{'.length) === Infinity)
    ? [ELPI_COMMENTS]
    : [];
});

export const structure = [folding, indentation, elpiComments];
