/** What the IDE remembers between runs: the settings, the recent files, and each window's tabs with their unsaved text. */
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod';
import type { SavedWindow, Settings } from '../../preload/protocol';

const FORMAT_VERSION = 1;
const RECENT_LIMIT = 12;

export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']).default('system'),
  fontSize: z.number().min(8).max(40).default(14),
  mode: z.enum(['stepping', 'continuous']).default('stepping'),
  library: z.string().nullable().default(null),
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

const sessionSchema = z.object({ recent: z.array(z.string()).default([]), windows: z.array(windowSchema).default([]) });

function profileDirectory(): string {
  const { BANTAM_CONFIG, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (BANTAM_CONFIG) return path.resolve(BANTAM_CONFIG);
  if (process.platform === 'win32' && APPDATA) return path.join(APPDATA, 'Bantam');
  if (process.platform === 'darwin') return path.join(homedir(), 'Library', 'Application Support', 'Bantam');
  return path.join(XDG_CONFIG_HOME || path.join(homedir(), '.config'), 'bantam');
}

/** A window's entry in the profile. */
export interface WindowSlot {
  saved: SavedWindow | null;
  inUse: boolean;
}

export class Profile {
  /** What went wrong while loading, for the first window to show. */
  readonly notices: string[] = [];
  settings: Settings;
  recent: readonly string[];
  private slots: WindowSlot[];

  constructor(readonly directory = profileDirectory()) {
    this.settings = this.load('settings.json', settingsSchema);
    const { recent, windows } = this.load('session.json', sessionSchema);
    this.recent = recent;
    this.slots = windows.map((saved) => ({ saved, inUse: false }));
  }

  /** A file that cannot be understood is set aside, never overwritten: it may hold unsaved work. */
  private load<T>(name: string, schema: z.ZodType<T>): T {
    const file = path.join(this.directory, name);
    if (!fs.existsSync(file)) return schema.parse({});
    try {
      const stored: unknown = JSON.parse(fs.readFileSync(file, 'utf-8'));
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
    fs.mkdirSync(this.directory, { recursive: true });
    writeFileAtomic.sync(
      path.join(this.directory, name),
      `${JSON.stringify({ version: FORMAT_VERSION, ...data }, null, 2)}\n`,
      { mode: 0o600, fsync: false },
    );
  }

  private storeSession(): void {
    this.store('session.json', { recent: this.recent, windows: this.slots.flatMap(({ saved }) => saved ?? []) });
  }

  changeSettings(settings: Settings): void {
    this.settings = settings;
    this.store('settings.json', settings);
  }

  /** It reaches the disk with the next window that is saved. */
  remember(file: string): void {
    this.recent = [file, ...this.recent.filter((other) => other !== file)].slice(0, RECENT_LIMIT);
  }

  get unrestoredWindows(): number {
    return this.slots.filter(({ inUse }) => !inUse).length;
  }

  /** The first saved window that is not open, or a new one. */
  claimWindow(): WindowSlot {
    let slot = this.slots.find(({ inUse }) => !inUse);
    if (!slot) this.slots.push((slot = { saved: null, inUse: false }));
    slot.inUse = true;
    return slot;
  }

  saveWindow(slot: WindowSlot, saved: SavedWindow): void {
    slot.saved = saved;
    this.storeSession();
  }

  /** With `forget`, the window will not come back, unless it has unsaved text. */
  releaseWindow(slot: WindowSlot, forget: boolean): void {
    slot.inUse = false;
    if (!forget || slot.saved?.tabs.some(({ draft }) => draft)) return;
    this.slots = this.slots.filter((other) => other !== slot);
    this.storeSession();
  }
}
