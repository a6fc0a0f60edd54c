/** The predicates that a quotation of Elpi can use, found from the signatures in its document and in the prelude. */
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Completion, Range, Result } from '../../preload/protocol';

export interface Signature extends Range {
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

/** Whether the offset is in Elpi code, rather than outside every `lp:{{ }}` or in a quotation of Coq inside one. */
export function isInElpi(text: string, offset: number): boolean {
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

  private all(text: string): Signature[] {
    const files = () => fs.readdirSync(this.folder).map((name) => path.join(this.folder, name));
    this.prelude ??= files().flatMap((file) =>
      signaturesIn(fs.readFileSync(file, 'utf-8').replace(/\r\n/g, '\n'), file),
    );
    return [...signaturesIn(text, null).filter(({ from }) => isInElpi(text, from)), ...this.prelude];
  }

  /** The signature of the name at the offset, and where that name stands. */
  at(text: string, offset: number): (Range & { readonly signature: Signature }) | null {
    const from = offset - partBefore(text, offset).length;
    const name = new RegExp(`^${NAME_PART}*`, 'u').exec(text.slice(from, from + 400))![0].replace(/\.$/, '');
    const signature = this.all(text).find((candidate) => candidate.name === name);
    return signature ? { from, to: from + name.length, signature } : null;
  }

  hover(text: string, offset: number): Result<'hover'> {
    const found = this.at(text, offset);
    return (
      found && {
        from: found.from,
        to: found.to,
        text: [{ text: found.signature.text }],
        origin: path.basename(found.signature.file ?? ''),
      }
    );
  }

  /** The editor's prefix is a name of Coq, which may be only the end of what is typed of an Elpi name. */
  completions(text: string, offset: number, prefix: string): Completion[] {
    const head = partBefore(text, offset);
    const names = new Set(
      this.all(text)
        .map(({ name }) => name)
        .filter((name) => name.startsWith(head + prefix) && !/\bprivate\./.test(name)),
    );
    return [...names].map((name) => ({ label: name.slice(head.length), kind: 'predicate' }));
  }
}
