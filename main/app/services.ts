/** What the main process does for a window, in either host. */
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import * as z from 'zod';
import type { Menu, Params, Reply, RequestName, Result, Settings, Startup, WindowEvent } from '../../preload/protocol';
import { parseArguments } from '../host/arguments';
import { checkerPath } from '../host/node-host';
import { OpenDocument } from '../stm/open-document';
import type { DocumentSetup } from '../stm/worker-protocol';
import { isDirectory, listDirectory, readSource, writeSource } from '../workspace/files';
import { installedLibraries, isLibraryFolder } from '../workspace/installed-libraries';
import { Profile, type WindowSlot } from '../workspace/profile';
import { findProject, isProjectFile } from '../workspace/project';
import { ElpiNames, isInElpi } from './elpi-names';
import { Navigator } from './navigation';
import { isRequestName, REQUEST_SCHEMAS } from './requests';
import { ElpiRunner } from './elpi-run';

/** What differs between the hosts. */
export interface Platform {
  readonly kind: Startup['host'];
  send(event: WindowEvent): unknown;
  choosePath?(params: Params<'choosePath'>): Promise<string | null>;
  setMenus?(menus: readonly Menu[]): void;
  newWindow?(): void;
}

/** What all windows share. */
export class Application {
  readonly profile = new Profile();
  readonly windows = new Set<WindowServices>();

  readonly elpiNames: ElpiNames;

  constructor(readonly distribution: string) {
    this.elpiNames = new ElpiNames(path.join(distribution, '..', 'resources', 'elpi'));
  }

  broadcast(event: WindowEvent): void {
    for (const window of this.windows) window.platform.send(event);
  }

  get documents(): OpenDocument[] {
    return [...this.windows].flatMap((window) => [...window.documents.values()]);
  }

  changeSettings(settings: Settings): void {
    const { library } = settings;
    if (library !== null && library !== this.profile.settings.library && !isLibraryFolder(library))
      throw new Error(`${library} does not hold Coq's library: it has no theories/Init/Prelude.v.`);
    this.profile.changeSettings(settings);
    for (const document of this.documents) document.setMode(settings.mode);
    this.broadcast({ kind: 'settings', settings });
  }

  remember(file: string): void {
    this.profile.remember(file);
    this.broadcast({ kind: 'recent', recent: this.profile.recent });
  }
}

type Handlers = {
  readonly [N in RequestName]: (
    params: Params<N>,
  ) => Result<N> | Promise<Result<N>> | (Result<N> extends null ? void | Promise<void> : never);
};

export class WindowServices {
  readonly documents = new Map<number, OpenDocument>();
  private readonly navigator = new Navigator(this.documents, (file, text) => this.setupFor(file, text));
  private readonly slot: WindowSlot;
  private readonly elpi: ElpiRunner;

  constructor(
    private readonly application: Application,
    private target: string | null,
    readonly platform: Platform,
  ) {
    application.windows.add(this);
    this.slot = application.profile.claimWindow();
    this.elpi = new ElpiRunner(application.distribution);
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

  /** With `forget`, the window is not restored at the next start. */
  dispose(forget: boolean): void {
    this.closeDocuments();
    this.application.windows.delete(this);
    this.application.profile.releaseWindow(this.slot, forget);
  }

  private closeDocuments(): void {
    this.elpi.stop();
    this.navigator.interrupt();
    for (const document of this.documents.values()) document.close();
    this.documents.clear();
  }

  private document(id: number): OpenDocument {
    const document = this.documents.get(id);
    if (!document) throw new Error('That document is not open.');
    return document;
  }

  private setupFor(file: string | null, text: string): DocumentSetup {
    const { distribution, profile } = this.application;
    const { library, mode } = profile.settings;
    const folder = file ? path.dirname(file) : (this.slot.saved?.folder ?? homedir());
    const { options } = parseArguments(findProject(folder)?.args ?? [], folder);
    const coqlib = options.coqlib ?? (library && checkerPath(library));
    return {
      distribution,
      options: { ...options, coqlib, keepGoing: false },
      path: file && checkerPath(file),
      text,
      version: 0,
      mode,
      deferProofs: false,
    };
  }

  private start(): Startup {
    // The page may have been loaded again.
    this.closeDocuments();
    const { target, application } = this;
    const { settings, recent, notices } = application.profile;
    this.target = null;
    return {
      host: this.platform.kind,
      settings,
      installedLibraries: installedLibraries(),
      recent,
      window: this.slot.saved,
      target: target === null ? null : { path: target, isDirectory: isDirectory(target) },
      home: homedir(),
      welcome: fs.readFileSync(
        path.join(application.distribution, '..', 'resources', 'examples', 'Welcome.v'),
        'utf-8',
      ),
      notices: notices.splice(0),
    };
  }

  private readonly handlers: Handlers = {
    start: () => this.start(),
    changeSettings: (settings) => this.application.changeSettings(settings),
    saveWindow: (saved) => this.application.profile.saveWindow(this.slot, saved),
    setMenus: (menus) => this.platform.setMenus?.(menus),
    newWindow: () => this.platform.newWindow?.(),
    choosePath: (params) => this.platform.choosePath?.(params) ?? null,

    listDirectory: (params) => listDirectory(params.path),
    readFile: (params) => {
      const content = readSource(params.path);
      if (params.remember) this.application.remember(content.path);
      return content;
    },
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

    open: ({ document, path: file, text, version }) => {
      const opened = new OpenDocument(
        { ...this.setupFor(file, text), version },
        {
          progress: (progress) => this.platform.send({ kind: 'progress', document, progress }),
          debugged: (report) => this.platform.send({ kind: 'debug', document, report }),
          notice: (notice) => this.platform.send({ kind: 'notice', text: notice }),
        },
      );
      this.documents.get(document)?.close();
      this.documents.set(document, opened);
    },
    close: ({ document }) => {
      this.documents.get(document)?.close();
      this.documents.delete(document);
    },
    edit: ({ document, version, edits }) => this.document(document).edit(version, edits),
    move: ({ document, move }) => this.document(document).move(move),
    interrupt: ({ document }) => {
      this.navigator.interrupt();
      this.document(document).interrupt();
    },

    debug: ({ document, request }) => this.document(document).primary().call('debug', request),

    inspect: ({ document, offset, display }) => this.document(document).at(offset).call('inspect', offset, display),
    query: ({ document, offset, text, display }) =>
      this.document(document).at(offset).call('query', offset, text, display),
    timings: ({ document }) => this.document(document).primary().call('timings'),
    hover: ({ document, offset }) => {
      const open = this.document(document);
      return isInElpi(open.text, offset)
        ? this.application.elpiNames.hover(open.text, offset)
        : open.at(offset).call('hover', offset);
    },
    complete: ({ document, offset, prefix }) => {
      const open = this.document(document);
      return isInElpi(open.text, offset)
        ? this.application.elpiNames.completions(open.text, offset, prefix)
        : open.at(offset).call('completions', offset, prefix);
    },
    definition: ({ document, offset, name }) => {
      const open = this.document(document);
      if (name !== null || !isInElpi(open.text, offset)) return this.navigator.definition(document, open, offset, name);
      const signature = this.application.elpiNames.at(open.text, offset)?.signature;
      return signature ? this.navigator.place(document, open, signature.file, signature) : null;
    },
    references: ({ document, offset }) => this.navigator.references(document, this.document(document), offset),

    runElpi: (params) => this.elpi.run(params.path),
    stopElpi: () => this.elpi.stop(),
  };
}
