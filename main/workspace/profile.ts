/** What the IDE remembers between runs: settings, trusted folders, recent files, and each window's tabs with their unsaved text. */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';

import * as z from 'zod';
import type { SavedWindow, Settings } from '../../preload/protocol';
import { reasonFor, replaceFile } from './replace-file';
import { decodeSource } from '../checker/library/source-text';
import { realPath } from './trust';

const FORMAT_VERSION = 1;
const RECENT_LIMIT = 12;

export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']).default('system'),
  fontSize: z.number().min(8).max(40).default(14),
  mode: z.enum(['stepping', 'continuous']).default('stepping'),
  library: z.string().nullable().default(null),
  prefersSmallLibrary: z.boolean().default(false),
  unicodeInput: z.boolean().default(true),
  wrapLines: z.boolean().default(false),
  steppingKeys: z.enum(['both', 'alt', 'ctrl']).default('both'),
});

export const windowSchema = z.object({
  folder: z.string().nullable(),
  tabs: z.array(
    z.object({
      path: z.string().nullable(),
      title: z.string(),
      cursor: z.int().nonnegative(),
      draft: z.object({ text: z.string(), stamp: z.string().nullable() }).nullable(),
    }),
  ),
  active: z.int(),
  layout: z
    .object({
      showSidebar: z.boolean(),
      sidebar: z.number(),
      goals: z.number(),
      messages: z.number(),
      debugger: z.number(),
    })
    .nullable(),
});

const sessionSchema = z.object({
  recent: z.array(z.string()).default([]),
  windows: z
    .array(windowSchema.extend({ id: z.string().optional() }))
    .default([])
    // The first release gave windows no identifier.
    .transform((windows) => windows.map((window, i) => ({ ...window, id: window.id ?? `${i}` }))),
});

const trustSchema = z.object({ folders: z.array(z.string()).default([]) });

function profileDirectory(): string {
  const { BANTAM_CONFIG, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (BANTAM_CONFIG) return path.resolve(BANTAM_CONFIG);
  if (process.platform === 'win32' && APPDATA) return path.join(APPDATA, 'Bantam');
  if (process.platform === 'darwin') return path.join(homedir(), 'Library', 'Application Support', 'Bantam');
  return path.join(XDG_CONFIG_HOME || path.join(homedir(), '.config'), 'bantam');
}

type StoredWindow = SavedWindow & { readonly id: string };

/** An open window's entry in the session. */
export interface WindowSlot {
  saved: SavedWindow | null;
  readonly id: string;
  /** The entry from which it was restored, until it has taken that entry's place. */
  predecessor: string | null;
}

/**
 * Several processes may share a profile, such as the app and a browser host. So a window writes only its own entry of the
 * session, under an identifier that no other has: one that both restore may come back twice, but none is lost.
 */
export class Profile {
  /** What went wrong while loading, for a window to show. */
  readonly notices: string[] = [];
  settings: Settings;
  recent: readonly string[];
  private trusted: readonly string[];
  private readonly unrestored: StoredWindow[];

  constructor(readonly directory = profileDirectory()) {
    this.settings = this.load('settings.json', settingsSchema);
    this.trusted = this.load('trust.json', trustSchema).folders;
    const { recent, windows } = this.load('session.json', sessionSchema);
    this.recent = recent;
    this.unrestored = windows;
  }

  /** A file that cannot be understood is set aside, never overwritten: it may hold unsaved work. */
  private load<T>(name: string, schema: z.ZodType<T>): T {
    const file = path.join(this.directory, name);
    if (!fs.existsSync(file)) return schema.parse({});
    try {
      const stored: unknown = JSON.parse(decodeSource(fs.readFileSync(file)).text);
      z.object({ version: z.literal(FORMAT_VERSION) }).parse(stored);
      return schema.parse(stored);
    } catch {
      const aside = `${file}.${Date.now()}.unreadable`;
      try {
        fs.renameSync(file, aside);
        this.notices.push(`${name} is damaged or from another version of Bantam. It was kept as ${aside}.`);
      } catch {
        this.notices.push(`Cannot read ${file}.`);
      }
      return schema.parse({});
    }
  }

  private store(name: string, data: object): void {
    const file = path.join(this.directory, name);
    try {
      fs.mkdirSync(this.directory, { recursive: true });
      const text = `${JSON.stringify({ version: FORMAT_VERSION, ...data }, null, 2)}\n`;
      // The session is written at every pause in typing, which must not wait for the disk.
      replaceFile(file, Buffer.from(text), { mode: 0o600, flushes: name !== 'session.json' });
    } catch (error) {
      throw new Error(`Cannot write ${file}: ${reasonFor(error)}.`, { cause: error });
    }
  }

  changeSettings(settings: Settings): void {
    this.store('settings.json', settings);
    this.settings = settings;
  }

  /** Trust does not pass to a project further down, such as one that is downloaded into a trusted folder. */
  isTrusted(folder: string): boolean {
    return this.trusted.includes(realPath(folder) ?? folder);
  }

  setTrust(folder: string, isTrusted: boolean): void {
    const real = realPath(folder) ?? folder;
    const others = this.load('trust.json', trustSchema).folders.filter((other) => other !== real);
    const folders = isTrusted ? [...others, real] : others;
    this.store('trust.json', { folders });
    this.trusted = folders;
  }

  /** It reaches the disk with the next window that is saved. */
  remember(file: string): void {
    this.recent = [file, ...this.recent.filter((other) => other !== file)].slice(0, RECENT_LIMIT);
  }

  get unrestoredWindows(): number {
    return this.unrestored.length;
  }

  /** The first saved window that is not open, or a new one. */
  claimWindow(): WindowSlot {
    const saved = this.unrestored.shift() ?? null;
    return { saved, id: randomUUID(), predecessor: saved?.id ?? null };
  }

  /** With null, the window leaves the session. */
  saveWindow(slot: WindowSlot, saved: SavedWindow | null): void {
    slot.saved = saved;
    const windows: StoredWindow[] = this.load('session.json', sessionSchema).windows;
    const position = windows.findIndex(({ id }) => id === slot.id || id === slot.predecessor);
    windows.splice(position < 0 ? windows.length : position, 1, ...(saved ? [{ ...saved, id: slot.id }] : []));
    this.store('session.json', { recent: this.recent, windows });
    slot.predecessor = null;
  }

  /** With `forget`, the window will not come back, unless it has unsaved text. */
  releaseWindow(slot: WindowSlot, forget: boolean): void {
    const { saved, id, predecessor } = slot;
    if (!saved) return;
    if (!forget || saved.tabs.some(({ draft }) => draft)) this.unrestored.unshift({ ...saved, id: predecessor ?? id });
    else
      try {
        this.saveWindow(slot, null);
      } catch {
        // It then comes back once more, which loses nothing.
      }
  }
}
