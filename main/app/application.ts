/** What all windows share: the profile, the choice of library, and which folders are trusted. */
import * as path from 'node:path';
import type { Settings, Trust, WindowEvent } from '../../preload/protocol';
import { parseArguments } from '../host/arguments';
import { checkerPath } from '../host/node-host';
import type { OpenDocument } from '../stm/open-document';
import type { DocumentSetup } from '../stm/worker-protocol';
import { includedLibrary, installedLibraries, isLibraryFolder } from '../workspace/installed-libraries';
import { Profile } from '../workspace/profile';
import { findProject } from '../workspace/project';
import type { Confinement } from '../workspace/trust';
import { ElpiNames } from './elpi-names';

interface Window {
  readonly platform: { send(event: WindowEvent): unknown };
  readonly documents: ReadonlyMap<number, OpenDocument>;
}

export class Application {
  readonly profile = new Profile();
  readonly windows = new Set<Window>();
  readonly resources: string;
  readonly includedLibrary: string | null;
  readonly elpiNames: ElpiNames;

  constructor(readonly distribution: string) {
    this.resources = path.join(distribution, '..', 'resources');
    this.includedLibrary = includedLibrary(distribution);
    this.elpiNames = new ElpiNames(path.join(this.resources, 'elpi'));
    const { library } = this.profile.settings;
    if (library !== null && !isLibraryFolder(library))
      this.profile.notices.push(`${library} no longer holds Coq's library. Choose another in the preferences.`);
  }

  broadcast(event: WindowEvent): void {
    for (const window of this.windows) window.platform.send(event);
  }

  get documents(): OpenDocument[] {
    return [...this.windows].flatMap((window) => [...window.documents.values()]);
  }

  /** Null for the small bundled one. */
  private get library(): string | null {
    const { library, prefersSmallLibrary } = this.profile.settings;
    return library ?? (prefersSmallLibrary ? null : this.includedLibrary);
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

  /** For the files of this folder. */
  trustIn(given: string): Trust {
    const folder = findProject(given)?.root ?? path.resolve(given);
    return { folder, isTrusted: this.profile.isTrusted(folder) };
  }

  setTrust(trust: Trust): void {
    this.profile.setTrust(trust.folder, trust.isTrusted);
    this.broadcast({ kind: 'trust', trust });
  }

  /** The libraries are those that the user has chosen or installed, never one that only the project names. */
  confinementIn(given: string): Confinement | null {
    const { folder, isTrusted } = this.trustIn(given);
    const { resources, library } = this;
    return isTrusted
      ? null
      : { folder, libraries: [resources, ...(library ? [library] : []), ...installedLibraries()] };
  }

  setupFor(folder: string, file: string | null, text: string): DocumentSetup {
    const { options } = parseArguments(findProject(folder)?.args ?? [], folder);
    return {
      distribution: this.distribution,
      options: { ...options, coqlib: options.coqlib ?? (this.library && checkerPath(this.library)), keepGoing: false },
      path: file && checkerPath(file),
      text,
      version: 0,
      mode: this.profile.settings.mode,
      deferProofs: false,
      confinement: this.confinementIn(folder),
      breakdowns: [],
    };
  }
}
