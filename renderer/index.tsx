/** Starts the window, and keeps the page, the host's menus and the saved session in step with the store. */
import { render } from 'preact';
import type { Settings, WindowEvent } from '../preload/protocol';
import { openTarget, tabAt } from './actions/files';
import { compareWithDisk, confirmClosing, describeWindow, restoreWindow } from './actions/session';
import { listen, request } from './bridge';
import { handleKey, menuModel, runCommand } from './commands';
import { receiveDebugReport } from './debugger/actions';
import { Workbench } from './panes/workbench';
import { notify, observe, perform, store, update } from './store';

const SAVE_MILLISECONDS = 400;
const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** Settles once the tabs of the last session are back. Until then the session must not be written. */
let restored: Promise<void>;
let isClosing = false;

async function close(): Promise<void> {
  await request('answerClosing', 'asking');
  await restored;
  try {
    const saved = await confirmClosing();
    isClosing = saved !== null;
    if (saved)
      await request('saveWindow', saved).catch((error: Error) => {
        // Text that was to be kept for later would be lost.
        isClosing = !saved.tabs.some(({ draft }) => draft && draft.text !== store.welcome);
        throw error;
      });
  } finally {
    await request('answerClosing', isClosing ? 'close' : 'stay');
  }
}

function applySettings(settings: Settings): void {
  const { library, prefersSmallLibrary } = store.settings;
  update({ settings });
  for (const tab of store.tabs) {
    tab.applySettings();
    if (settings.library !== library || settings.prefersSmallLibrary !== prefersSmallLibrary) tab.reload();
  }
}

function receive(event: WindowEvent): unknown {
  const tab = 'document' in event ? store.tabs.find(({ id }) => id === event.document) : undefined;
  switch (event.kind) {
    case 'progress':
      return tab?.receive(event.progress);
    case 'debug':
      return tab && receiveDebugReport(tab, event.report);
    case 'elpi':
      return tab?.receiveRun(event.run);
    case 'refused':
      if (tab) tab.wasRefused = true;
      return update();
    case 'trust':
      return store.tabs.filter(({ trust }) => trust?.folder === event.trust.folder).forEach((other) => other.reload());
    case 'changed':
      return tabAt(event.path) && compareWithDisk(tabAt(event.path)!);
    case 'open':
      return restored.then(() => openTarget(event.target));
    case 'closing':
      return close();
    case 'command':
      return runCommand(event.command);
    case 'recent':
      return update({ recent: event.recent });
    case 'notice':
      return notify(event.text);
    case 'settings':
      return applySettings(event.settings);
  }
}

function draw(): void {
  const { theme, fontSize } = store.settings;
  const { dataset, style } = document.documentElement;
  dataset.theme = theme === 'system' ? (prefersDark.matches ? 'dark' : 'light') : theme;
  style.setProperty('--code-size', `${fontSize}px`);
  style.setProperty('--code-line', `${Math.round(fontSize * 1.55)}px`);
  document.title = store.active ? `${store.active.isModified ? '• ' : ''}${store.active.title} – Bantam` : 'Bantam';
  render(<Workbench />, document.body);
}

/** Sends a value whenever it differs from the last one sent. */
function mirror<T>(read: () => T, send: (value: T) => unknown): () => void {
  let sent = '';
  return () => {
    const value = read();
    const text = JSON.stringify(value);
    if (text !== sent) void perform(() => send(value));
    sent = text;
  };
}

async function start(): Promise<void> {
  const startup = await request('start', null);
  update(startup);
  observe(draw);
  observe(
    mirror(
      () => ({ menus: menuModel(), theme: store.settings.theme }),
      ({ menus }) => request('setMenus', menus),
    ),
  );
  listen((event) => void perform(() => receive(event)));
  addEventListener('keydown', handleKey, true);
  addEventListener('focus', () => update({ folderEdition: store.folderEdition + 1 }));
  prefersDark.addEventListener('change', () => update());
  await (restored = restoreWindow(startup));

  observe(
    mirror(
      () => store.tabs.flatMap(({ path }) => path ?? []),
      (paths) => request('watch', { paths }),
    ),
  );
  // Unsaved text is part of the session, so that it outlives a crash.
  const saveWindow = mirror(describeWindow, (saved) => isClosing || request('saveWindow', saved));
  let timer: number | null = null;
  observe(() => {
    timer ??= window.setTimeout(() => {
      timer = null;
      saveWindow();
    }, SAVE_MILLISECONDS);
  });
  // Electron asks through `closing`; a browser has a question of its own.
  addEventListener('beforeunload', (event) => {
    saveWindow();
    if (store.host === 'browser' && store.tabs.some((tab) => tab.isModified)) event.preventDefault();
  });
  update({ isRestoring: false });
}

start().catch(({ message }: Error) => (document.body.textContent = message));
