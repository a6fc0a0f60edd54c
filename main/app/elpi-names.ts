/** The predicates that Elpi code can use, found by their looks in its document, the files that it accumulates and the prelude. */
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Completion, Place, Range, Result } from '../../preload/protocol';
import { readSource } from '../workspace/files';
import { placeIn } from './navigation';

/** An `.elpi` file, or Coq with quotations of Elpi. */
export interface ElpiText {
  readonly path: string | null;
  readonly text: string;
}

export const isElpiFile = (file: string | null): boolean => file?.endsWith('.elpi') ?? false;

interface Signature extends Range {
  readonly name: string;
  /** The declaration, under the comment that precedes it. */
  readonly text: string;
  /** Null for the document itself. */
  readonly file: string | null;
}

const NAME_PART = String.raw`[\p{L}\p{N}_'?!<>=+*/@.-]`;
const LANDMARK = new RegExp(
  String.raw`^( *)(?:namespace (\S+) \{|(\})\s*$)|((?:^ *%.*\n)*) *((?:external )?\b(?:pred|type|kind) +)(${NAME_PART}*[^\s.,])(?=[\s.,])[^]*?\.(?=\s|$)`,
  'gmu',
);

function signaturesIn(text: string, file: string | null): Signature[] {
  const signatures: Signature[] = [];
  const namespaces: { name: string; margin: string }[] = [];
  for (const { 0: whole, 1: margin, 2: opened, 3: closed, 5: keyword, 6: name, index } of text.matchAll(LANDMARK)) {
    if (opened) namespaces.push({ name: opened, margin });
    else if (closed && namespaces.at(-1)?.margin === margin) namespaces.pop();
    if (!name) continue;
    const from = index + whole.lastIndexOf(keyword + name) + keyword.length;
    const qualified = [...namespaces.map((namespace) => namespace.name), name].join('.');
    signatures.push({ name: qualified, text: whole.replace(/^ +/gm, ''), file, from, to: from + name.length });
  }
  return signatures;
}

/** Without a signature, a predicate is known by the head of its first clause. */
const CLAUSE = new RegExp(String.raw`^(\p{Ll}(?:${NAME_PART}*[^\s.,])?)(?=[\s.]).*`, 'gmu');
const KEYWORD = /^(pred|type|kind|typeabbrev|mode|macro|external|constraint|rule|namespace|shorten|accumulate)$/;

const clausesIn = (text: string): Signature[] =>
  [...text.matchAll(CLAUSE)].flatMap(({ 0: line, 1: name, index }) =>
    KEYWORD.test(name) ? [] : [{ name, text: line, file: null, from: index, to: index + name.length }],
  );

/** The signatures of an `.elpi` file and of those that it accumulates, directly or not. */
function signaturesFrom(text: string, file: string, seen = new Set([file])): Signature[] {
  const owner = seen.size === 1 ? null : file;
  const names = [...text.matchAll(/^ *accumulate\s+([^]*?)\.(?=\s|$)/gm)].flatMap(([, list]) => list.split(','));
  const accumulated = names.flatMap((name) => {
    const other = path.resolve(path.dirname(file), `${name.trim().replaceAll('"', '')}.elpi`);
    if (seen.has(other)) return [];
    try {
      return signaturesFrom(readSource(other).text, other, seen.add(other));
    } catch {
      return [];
    }
  });
  return [...signaturesIn(text, owner), ...accumulated];
}

/** Whether the offset is in Elpi code, rather than outside every `lp:{{ }}` or in a quotation of Coq inside one. */
export function isInQuotation(text: string, offset: number): boolean {
  let depth = 0;
  for (const [mark] of text.slice(0, offset).matchAll(/lp:\{\{|\{\{|\}\}/g))
    if (depth > 0 || mark === 'lp:{{') depth += mark === '}}' ? -1 : 1;
  return depth % 2 === 1;
}

const partBefore = (text: string, offset: number): string =>
  new RegExp(`${NAME_PART}*$`, 'u').exec(text.slice(Math.max(0, offset - 200), offset))![0];

export class ElpiNames {
  private prelude: Signature[] | null = null;

  constructor(private readonly folder: string) {}

  /** The first of a name is the one that counts. */
  private all({ path: own, text }: ElpiText): Signature[] {
    const files = () => fs.readdirSync(this.folder).map((name) => path.join(this.folder, name));
    this.prelude ??= files().flatMap((file) => signaturesIn(readSource(file).text, file));
    return isElpiFile(own)
      ? [...signaturesFrom(text, own!), ...this.prelude, ...clausesIn(text)]
      : [...signaturesIn(text, null).filter(({ from }) => isInQuotation(text, from)), ...this.prelude];
  }

  /** The signature of the name at the offset, and where that name stands. Inside a namespace, a name lacks its prefix. */
  private at(source: ElpiText, offset: number): (Range & { readonly signature: Signature }) | null {
    const from = offset - partBefore(source.text, offset).length;
    const name = new RegExp(`^${NAME_PART}*`, 'u').exec(source.text.slice(from, from + 400))![0].replace(/\.$/, '');
    const all = this.all(source);
    const signature =
      all.find((candidate) => candidate.name === name) ??
      all.find((candidate) => candidate.file === null && candidate.name.endsWith(`.${name}`));
    return signature ? { from, to: from + name.length, signature } : null;
  }

  hover(source: ElpiText, offset: number): Result<'hover'> {
    const found = this.at(source, offset);
    if (!found) return null;
    const { from, to, signature } = found;
    return { from, to, text: [{ text: signature.text }], origin: path.basename(signature.file ?? '') };
  }

  definition(document: number, source: ElpiText, offset: number): Place | null {
    const signature = this.at(source, offset)?.signature;
    if (!signature) return null;
    const { file } = signature;
    return placeIn(
      file ? { ...readSource(file), document: null } : { path: source.path, text: source.text, document },
      signature,
    );
  }

  /** The editor's prefix is a name of Coq, which may be only the end of what is typed of an Elpi name. */
  completions(source: ElpiText, offset: number, prefix: string): Completion[] {
    const head = partBefore(source.text, offset);
    const isBeingTyped = ({ file, from, to }: Signature) => file === null && from <= offset && offset <= to;
    const names = this.all(source)
      .filter((signature) => !isBeingTyped(signature))
      .map(({ name }) => name)
      .filter((name) => name.startsWith(head + prefix) && !/\bprivate\./.test(name));
    return [...new Set(names)].map((name) => ({ label: name.slice(head.length), kind: 'predicate' }));
  }
}
