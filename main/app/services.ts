/** What the main process does for a window, in either host. */
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import * as z from 'zod';
import type {
  Menu,
  Params,
  Reply,
  RequestName,
  Result,
  Startup,
  Target,
  Trust,
  WindowEvent,
} from '../../preload/protocol';
import { checkerPath } from '../host/node-host';
import { applyEdits } from '../stm/edits';
import { OpenDocument } from '../stm/open-document';
import { isDirectory, listDirectory, readSource, writeSource } from '../workspace/files';
import { installedLibraries } from '../workspace/installed-libraries';
import type { WindowSlot } from '../workspace/profile';
import { findProject, isProjectFile } from '../workspace/project';
import { WatchedFiles } from '../workspace/watcher';
import type { Application } from './application';
import { isElpiFile, isInQuotation, type ElpiText } from './elpi-names';
import { ElpiRunner } from './elpi-run';
import { Navigator } from './navigation';
import { isRequestName, REQUEST_SCHEMAS } from './requests';
import { ElpiFileClient } from '../stm/debugger/elpi-file-client';

const POLL_MILLISECONDS = 700;

/** What differs between the hosts. */
export interface Platform {
  readonly kind: Startup['host'];
  send(event: WindowEvent): unknown;
  choosePath?(params: Params<'choosePath'>): Promise<string | null>;
  setMenus?(menus: readonly Menu[]): void;
  newWindow?(): void;
  answerClosing?(answer: Params<'answerClosing'>): void;
}

type Handlers = {
  readonly [N in RequestName]: (
    params: Params<N>,
  ) => Result<N> | Promise<Result<N>> | (Result<N> extends null ? void | Promise<void> : never);
};

export class WindowServices {
  readonly documents = new Map<number, OpenDocument>();
  /** The open `.elpi` files, which have no checker. */
  private readonly elpiFiles = new Map<number, ElpiText & { readonly path: string }>();
  private readonly elpiDebuggers = new Map<number, ElpiFileClient>();
  private elpiRunner: ElpiRunner | null = null;
  private readonly navigator = new Navigator(this.documents, (file, text) =>
    this.application.setupFor(this.folderOf(file), file, text),
  );
  private readonly slot: WindowSlot;
  private readonly watched = new WatchedFiles();
  private readonly pollTimer = setInterval(() => this.poll(), POLL_MILLISECONDS);
  /** What to open when the page starts; null once it has. */
  private targets: Target[] | null = [];

  constructor(
    private readonly application: Application,
    readonly platform: Platform,
  ) {
    application.windows.add(this);
    this.slot = application.profile.claimWindow();
  }

  /** Never rejects: a failure is a reply. */
  async handle(name: unknown, params: unknown): Promise<Reply> {
    if (!isRequestName(name)) return { error: 'Unknown request.' };
    const parsed = REQUEST_SCHEMAS[name].safeParse(params);
    if (!parsed.success) return { error: `Malformed request ${name}: ${z.prettifyError(parsed.error)}` };
    try {
      return { result: (await (this.handlers[name] as (params: unknown) => unknown)(parsed.data)) ?? null };
    } catch (error) {
      return { error: error instanceof Error ? error.message : String(error) };
    }
  }

  get hasStarted(): boolean {
    return this.targets === null;
  }

  /** Has the window open a file or folder. */
  show(file: string): void {
    const target = { path: file, isDirectory: isDirectory(file) };
    if (this.targets) this.targets.push(target);
    else this.platform.send({ kind: 'open', target });
  }

  /** The page has gone, and may be loaded again. */
  reset(): void {
    this.targets ??= [];
    this.elpiRunner?.stop();
    this.navigator.interrupt();
    this.watched.replace([]);
    for (const document of [...this.documents.keys(), ...this.elpiFiles.keys()]) this.close(document);
  }

  /** With `forget`, the window is not restored at the next start. */
  dispose(forget: boolean): void {
    this.reset();
    clearInterval(this.pollTimer);
    this.application.windows.delete(this);
    this.application.profile.releaseWindow(this.slot, forget);
  }

  private poll(): void {
    for (const file of this.watched.takeChanged()) this.platform.send({ kind: 'changed', path: file });
    for (const document of this.documents.values()) document.poll();
  }

  private document(id: number): OpenDocument {
    const document = this.documents.get(id);
    if (!document) throw new Error('That document is not open.');
    return document;
  }

  /** The document, if the offset is in Elpi code. */
  private elpiAt(id: number, offset: number): ElpiText | null {
    return this.elpiFiles.get(id) ?? (isInQuotation(this.document(id).text, offset) ? this.document(id) : null);
  }

  /** A document that has no file yet belongs to the window's folder. */
  private folderOf(file: string | null): string {
    return file ? path.dirname(file) : (this.slot.saved?.folder ?? homedir());
  }

  private start(): Startup {
    this.reset();
    const { targets, application } = this;
    const { settings, recent, notices } = application.profile;
    this.targets = null;
    return {
      host: this.platform.kind,
      settings,
      installedLibraries: installedLibraries(),
      includesFullLibrary: application.includedLibrary !== null,
      recent,
      window: this.slot.saved,
      targets: targets ?? [],
      home: homedir(),
      welcome: readSource(path.join(application.resources, 'examples', 'Welcome.v')).text,
      notices: notices.splice(0),
    };
  }

  private open({ document, path: file, text, version }: Params<'open'>): Trust {
    const folder = this.folderOf(file);
    const send = (event: WindowEvent) => void this.platform.send(event);
    this.close(document);
    if (isElpiFile(file)) this.elpiFiles.set(document, { path: file!, text });
    else
      this.documents.set(
        document,
        new OpenDocument(
          { ...this.application.setupFor(folder, file, text), version },
          {
            progress: (progress) => send({ kind: 'progress', document, progress }),
            debugged: (report) => send({ kind: 'debug', document, report }),
            notice: (notice) => send({ kind: 'notice', text: notice }),
            refused: () => send({ kind: 'refused', document }),
          },
        ),
      );
    return this.application.trustIn(folder);
  }

  private close(document: number): void {
    this.documents.get(document)?.close();
    this.documents.delete(document);
    this.elpiFiles.delete(document);
    this.elpiDebuggers.get(document)?.stop();
    this.elpiDebuggers.delete(document);
  }

  private runElpi(document: number): void {
    const file = this.elpiFiles.get(document)?.path;
    if (!file) throw new Error('That document is not an open Elpi file.');
    const { application, platform } = this;
    this.elpiRunner?.stop();
    this.elpiRunner = new ElpiRunner(application.distribution, file, application.confinementIn(path.dirname(file)), {
      progress: (run) => platform.send({ kind: 'elpi', document, run }),
      refused: () => platform.send({ kind: 'refused', document }),
    });
  }

  private elpiDebugger(document: number, file: string): ElpiFileClient {
    const { application, platform, elpiDebuggers } = this;
    if (!elpiDebuggers.has(document))
      elpiDebuggers.set(
        document,
        new ElpiFileClient(application.distribution, file, {
          debugged: (report) => platform.send({ kind: 'debug', document, report }),
          refused: () => platform.send({ kind: 'refused', document }),
        }),
      );
    return elpiDebuggers.get(document)!;
  }

  private readonly handlers: Handlers = {
    start: () => this.start(),
    changeSettings: (settings) => this.application.changeSettings(settings),
    saveWindow: (saved) => this.application.profile.saveWindow(this.slot, saved),
    setMenus: (menus) => this.platform.setMenus?.(menus),
    newWindow: () => this.platform.newWindow?.(),
    answerClosing: (answer) => this.platform.answerClosing?.(answer),
    setTrust: (trust) => this.application.setTrust(trust),
    choosePath: (params) => this.platform.choosePath?.(params) ?? null,

    listDirectory: (params) => listDirectory(params.path),
    readFile: (params) => {
      const content = readSource(params.path);
      if (params.remember) this.application.remember(content.path);
      return content;
    },
    readFileIfAny: (params) => (fs.existsSync(params.path) ? readSource(params.path) : null),
    watch: ({ paths }) => this.watched.replace(paths),
    writeFile: ({ path: file, text, format, stamp, overwrite }) => {
      const saved = writeSource(file, text, format, stamp, overwrite);
      if (!saved) return null;
      this.application.remember(saved.path);
      for (const document of this.application.documents)
        document.noteSaved(isProjectFile(file) ? null : checkerPath(file));
      return saved;
    },
    project: (params) => {
      const project = findProject(isDirectory(params.path) ? params.path : path.dirname(params.path));
      return { root: project?.root ?? null, problems: project?.problems ?? [] };
    },

    open: (params) => this.open(params),
    close: ({ document }) => this.close(document),
    edit: ({ document, version, edits }) => {
      const elpi = this.elpiFiles.get(document);
      this.elpiDebuggers.get(document)?.abandon();
      if (elpi) this.elpiFiles.set(document, { ...elpi, text: applyEdits(elpi.text, edits) });
      else this.document(document).edit(version, edits);
    },
    move: ({ document, move }) => this.document(document).move(move),
    interrupt: ({ document }) => {
      this.navigator.interrupt();
      this.document(document).interrupt();
    },

    debug: ({ document, request }) => {
      const elpi = this.elpiFiles.get(document);
      if (!elpi) return this.document(document).primary().call('debug', request);
      return this.elpiDebugger(document, elpi.path).command(
        request,
        this.application.confinementIn(path.dirname(elpi.path)),
      );
    },

    inspect: ({ document, offset, display }) => this.document(document).at(offset).call('inspect', offset, display),
    query: ({ document, offset, text, display }) =>
      this.document(document).at(offset).call('query', offset, text, display),
    timings: ({ document }) => this.document(document).primary().call('timings'),
    hover: ({ document, offset }) => {
      const elpi = this.elpiAt(document, offset);
      if (elpi) return this.application.elpiNames.hover(elpi, offset);
      return this.document(document).at(offset).call('hover', offset);
    },
    complete: ({ document, offset, prefix }) => {
      const elpi = this.elpiAt(document, offset);
      if (elpi) return this.application.elpiNames.completions(elpi, offset, prefix);
      return this.document(document).at(offset).call('completions', offset, prefix);
    },
    definition: ({ document, offset, name }) => {
      const elpi = name === null && this.elpiAt(document, offset);
      if (elpi) return this.application.elpiNames.definition(document, elpi, offset);
      return this.navigator.definition(document, this.document(document), offset, name);
    },
    references: ({ document, offset }) => this.navigator.references(document, this.document(document), offset),

    runElpi: ({ document }) => this.runElpi(document),
    stopElpi: () => {
      this.elpiRunner?.stop();
      for (const client of this.elpiDebuggers.values()) client.abandon();
    },
  };
}
