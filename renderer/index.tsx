/** Starts the window, and keeps the page, the host's menus and the saved session in step with the store. */
import { render } from 'preact';
import type { WindowEvent } from '../preload/protocol';
import { describeWindow, refreshFromDisk, restoreWindow } from './actions/files';
import { listen, request } from './bridge';
import { handleKey, menuModel, runCommand } from './commands';
import { receiveDebugReport } from './debugger/actions';
import { Workbench } from './panes/workbench';
import { notify, observe, perform, store, update } from './store';

const SAVE_MILLISECONDS = 400;
const prefersDark = matchMedia('(prefers-color-scheme: dark)');

function receive(event: WindowEvent): void {
  switch (event.kind) {
    case 'progress':
      return store.tabs.find(({ id }) => id === event.document)?.receive(event.progress);
    case 'debug': {
      const tab = store.tabs.find(({ id }) => id === event.document);
      return void (tab && perform(() => receiveDebugReport(tab, event.report)));
    }
    case 'command':
      return runCommand(event.command);
    case 'recent':
      return update({ recent: event.recent });
    case 'notice':
      return notify(event.text);
    case 'settings': {
      const hasNewLibrary = event.settings.library !== store.settings.library;
      update({ settings: event.settings });
      for (const tab of store.tabs) {
        tab.applySettings();
        if (hasNewLibrary) tab.reload();
      }
    }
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
  listen(receive);
  addEventListener('keydown', handleKey, true);
  addEventListener('focus', () => void refreshFromDisk());
  prefersDark.addEventListener('change', () => update());
  await restoreWindow(startup);

  // Unsaved text is part of the session, so closing the window loses nothing and need not ask.
  const saveWindow = mirror(describeWindow, (saved) => request('saveWindow', saved));
  let timer: number | null = null;
  observe(() => {
    timer ??= window.setTimeout(() => {
      timer = null;
      saveWindow();
    }, SAVE_MILLISECONDS);
  });
  addEventListener('beforeunload', saveWindow);
  update();
}

start().catch(({ message }: Error) => (document.body.textContent = message));
