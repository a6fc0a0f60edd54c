/** Going from a name to its declaration and to its uses, across the files of a project. */
import * as path from 'node:path';
import type { Place, Range, References } from '../../preload/protocol';
import { checkerPath } from '../host/node-host';
import type { NamedThing, Occurrence } from '../stm/names';
import type { OpenDocument } from '../stm/open-document';
import { WorkerClient } from '../stm/worker-client';
import type { DocumentSetup } from '../stm/worker-protocol';
import { filesBelow, readSource } from '../workspace/files';
import { findProject } from '../workspace/project';

/** A text to search: an open document, or a file as it is on disk. */
interface Source {
  readonly path: string | null;
  readonly document: number | null;
  readonly text: string;
}

export function placeIn({ path: file, document, text }: Source, { from, to }: Range): Place {
  const lineStart = from === 0 ? 0 : text.lastIndexOf('\n', from - 1) + 1;
  const lineText = text.slice(lineStart).split('\n', 1)[0];
  return {
    path: file && path.resolve(file),
    document,
    from,
    to,
    line: text.slice(0, from).split('\n').length,
    lineText,
    column: from - lineStart,
  };
}

const DECLARING = String.raw`\b(?:Theorem|Lemma|Fact|Remark|Corollary|Proposition|Example|Definition|(?:Co)?Fixpoint|(?:Co)?Inductive|Variant|Record|Structure|Class|Instance|Axioms?|Parameters?|Primitive|Scheme|Notation|Ltac|Ltac2(?: Type| rec| mutable| @ ?external)*|Module(?: Type| Import| Export)?)\s+`;
const wordPattern = (label: string): string => String.raw`(?<![\p{L}\p{N}_'])${label}(?![\p{L}\p{N}_'])`;

/**
 * Compiled files record no places, so in a file that is not open the checker names the object and its text is searched:
 * for a declaration, else a constructor or field, else any mention, else the type from which a scheme was derived.
 */
function findDeclaration(source: string, { label, modules }: NamedThing): Range {
  const text = source.replace(/\(\*[^]*?\*\)/g, (comment) => ' '.repeat(comment.length));
  const search = (before: string, name: string, after: string, start: number): number => {
    const pattern = new RegExp(`(?<=${before})${wordPattern(name)}(?=${after})`, 'gu');
    pattern.lastIndex = start;
    return pattern.exec(text)?.index ?? -1;
  };
  const start = modules.reduce((offset, module) => Math.max(offset, search(DECLARING, module, '', offset)), 0);
  const base = label.replace(/_(ind|rec|rect|sind)$/, '');
  const attempts = [
    [DECLARING, label, ''],
    [String.raw`(?:[|{;]|:=|\bwith)\s*`, label, ''],
    ['', label, ''],
    [DECLARING, base, ''],
  ];
  for (const [before, name, after] of label ? attempts : []) {
    const from = search(before, name, after, start);
    if (from >= 0) return { from, to: from + name.length };
  }
  return { from: start, to: start };
}

export class Navigator {
  private readonly indexers = new Set<() => void>();

  constructor(
    private readonly documents: ReadonlyMap<number, OpenDocument>,
    private readonly setupFor: (path: string | null, text: string) => DocumentSetup,
  ) {}

  private sourceAt(file: string): Source {
    for (const [document, open] of this.documents)
      if (open.path === checkerPath(file)) return { path: open.path, document, text: open.text };
    return { path: checkerPath(file), document: null, text: readSource(file).text };
  }

  async definition(id: number, document: OpenDocument, offset: number, name: string | null): Promise<Place | null> {
    const thread = document.at(offset);
    const thing = await thread.call('thingAt', offset, name);
    if (!thing) return null;
    const source = thing.path ? this.sourceAt(thing.path) : { path: document.path, document: id, text: document.text };
    const declarations = thing.path ? [] : (await thread.call('occurrences', thing)).filter(({ declares }) => declares);
    return placeIn(
      source,
      declarations.filter(({ from }) => from <= offset).at(-1) ??
        declarations[0] ??
        findDeclaration(source.text, thing),
    );
  }

  /** Checks a whole text on a thread of its own, leaving the user's frontier alone. */
  private examine<T>(source: Source, ask: (thread: WorkerClient, isComplete: boolean) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const stop = (reason: string) => {
        thread.stop();
        this.indexers.delete(cancel);
        reject(new Error(reason));
      };
      const cancel = () => stop('The search was interrupted.');
      const thread: WorkerClient = new WorkerClient(
        { ...this.setupFor(source.path, source.text), mode: 'continuous' },
        {
          progress({ busy, diagnostics }) {
            if (!busy)
              void ask(
                thread,
                diagnostics.every(({ severity }) => severity !== 'error'),
              )
                .then(resolve, reject)
                .finally(cancel);
          },
          died: stop,
        },
      );
      this.indexers.add(cancel);
    });
  }

  async references(id: number, document: OpenDocument, offset: number): Promise<References | null> {
    const own: Source = { path: document.path, document: id, text: document.text };
    const search = async (thread: WorkerClient, isComplete: boolean, thing: NamedThing | null) => ({
      thing,
      isComplete,
      found: thing ? await thread.call('occurrences', thing) : ([] as Occurrence[]),
    });
    const searchOwn = async (thread: WorkerClient, isComplete: boolean) =>
      search(thread, isComplete, await thread.call('thingAt', offset, null));
    const first = await (document.progress?.complete && document.primary().isCurrent
      ? searchOwn(document.primary(), true)
      : this.examine(own, searchOwn));
    const { thing } = first;
    if (!thing) return null;
    const results = [{ source: own, ...first }];
    const folder = document.path && thing.isTraceable ? path.dirname(document.path) : null;
    const root = folder && findProject(folder)?.root;
    const mention = new RegExp(wordPattern(thing.label), 'u');
    for (const file of folder ? filesBelow(root ?? folder, (name) => name.endsWith('.v'), root ? Infinity : 0) : []) {
      const source = this.sourceAt(file);
      if (source.path !== own.path && mention.test(source.text))
        results.push({
          source,
          ...(await this.examine(source, (thread, isComplete) => search(thread, isComplete, thing))),
        });
    }
    return {
      name: thing.label,
      places: results.flatMap(({ source, found }) => found.map((range) => placeIn(source, range))),
      canRename: thing.isTraceable && results.some(({ found }) => found.some(({ declares }) => declares)),
      incomplete: results
        .filter(({ isComplete }) => !isComplete)
        .map(({ source }) => (source.path ? path.basename(source.path) : 'this file')),
    };
  }

  interrupt(): void {
    for (const cancel of this.indexers) cancel();
  }
}
