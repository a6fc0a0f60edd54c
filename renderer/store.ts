/** The state of the window. Actions change it with `update`, and the whole view is drawn from it. */
import type { ComponentChild } from 'preact';
import type { DebugReport, Layout, Message, PrintingToggle, References, Startup } from '../preload/protocol';
import type { Tab } from './tab';

export type Panel = 'messages' | 'problems' | 'query' | 'references' | 'timings';

interface Store extends Omit<Startup, 'window' | 'targets'> {
  readonly tabs: readonly Tab[];
  readonly active: Tab | null;
  readonly folder: string | null;
  /** Changes when the files of the folder may have. */
  readonly folderEdition: number;
  readonly layout: Layout;
  readonly panel: Panel;
  readonly toggles: readonly PrintingToggle[];
  /** How many characters fit in the goals pane. */
  readonly columns: number;

  readonly query: { readonly text: string; readonly answers: readonly Message[] | 'running' | null };
  readonly references: References | 'searching' | null;
  readonly showDebugger: boolean;
  /** The document whose debugger has the terminal and the goals pane. */
  readonly debugging: { readonly tab: Tab; readonly status: DebugReport['status'] } | null;
  readonly dialog: ComponentChild;
  /** Until the window's first tabs are open, it is not known whether there are any. */
  readonly isRestoring: boolean;
}

export const DEFAULT_LAYOUT: Layout = { showSidebar: true, sidebar: 220, goals: 480, messages: 260, debugger: 260 };

/** What comes from the main process is filled in before anything is drawn. */
export const store = {
  tabs: [],
  active: null,
  folder: null,
  folderEdition: 0,
  layout: DEFAULT_LAYOUT,
  panel: 'messages',
  toggles: [],
  columns: 60,

  query: { text: '', answers: null },
  references: null,
  showDebugger: false,
  debugging: null,
  dialog: null,
  isRestoring: true,
  notices: [],
} satisfies Partial<Store> as unknown as Store;

/** The tab whose goals are shown. */
export const provingTab = (): Tab | null => store.debugging?.tab ?? store.active;

const observers: (() => void)[] = [];
let isScheduled = false;

export const observe = (observer: () => void): void => void observers.push(observer);

/** Also to be called, without a change, when a tab has changed. */
export function update(change: Partial<Store> = {}): void {
  Object.assign(store, change);
  if (isScheduled) return;
  isScheduled = true;
  queueMicrotask(() => {
    isScheduled = false;
    for (const observer of observers) observer();
  });
}

export function notify(text: string): void {
  if (!store.notices.includes(text)) update({ notices: [...store.notices, text].slice(-4) });
}

/** Runs an action of the user's, showing its failure. */
export async function perform(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    notify(error instanceof Error ? error.message : String(error));
  }
}

/** Shows a dialog, and resolves with its answer; null when it is dismissed. */
export function ask<T>(dialog: (answer: (value: T | null) => void) => ComponentChild): Promise<T | null> {
  const focused = document.activeElement as HTMLElement | null;
  return new Promise((resolve) =>
    update({
      dialog: dialog((value) => {
        update({ dialog: null });
        queueMicrotask(() => {
          focused?.focus();
          resolve(value);
        });
      }),
    }),
  );
}

export const baseName = (path: string): string => path.split(/[\\/]/).filter(Boolean).at(-1) ?? path;
export const folderOf = (path: string): string => path.replace(/[\\/][^\\/]*$/, '') || '/';
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
export const duration = (milliseconds: number): string =>
  milliseconds < 1000
    ? `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
    : `${(milliseconds / 1000).toFixed(2)} s`;
