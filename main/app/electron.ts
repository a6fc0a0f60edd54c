/** The entry point of the desktop app: its windows, its single instance, and what its pages are denied. */
import { app, BrowserWindow, ipcMain, Menu, nativeTheme, protocol, session } from 'electron';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Application } from './application';
import { findAsset } from './assets';
import { choosePath, nativeMenu } from './native';
import { WindowServices } from './services';

const PAGE = 'bantam://app/';
/** A page that has not answered by then whether it may close is stuck. Its unsaved text is in the session. */
const CLOSING_MILLISECONDS = 8000;
/** A page that crashes again within this time is not loaded again any sooner. */
const RELOAD_MILLISECONDS = 3000;

/** Packaging leaves the checker and the libraries outside the archive, where threads and other programs can read them. */
const application = new Application(__dirname.replace(/app\.asar(?=[\\/]dist$)/, '$&.unpacked'));
/** By the identifier of their contents, the most recently focused last. */
const windows = new Map<number, { readonly window: BrowserWindow; readonly services: WindowServices }>();
let isQuitting = false;

function openWindow(): void {
  const window = new BrowserWindow({
    width: 1360,
    height: 860,
    minWidth: 640,
    minHeight: 400,
    title: 'Bantam',
    icon: process.platform === 'linux' ? path.join(application.resources, 'icon.png') : undefined,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1c1e22' : '#fcfcfb',
    webPreferences: {
      preload: path.join(__dirname, 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const contents = window.webContents;
  const { id } = contents;
  let menu: Menu | null = null;
  let closingTimer: NodeJS.Timeout | undefined;
  let loadedAt = 0;
  const showMenu = () => (process.platform === 'darwin' ? Menu.setApplicationMenu(menu) : window.setMenu(menu));
  const services = new WindowServices(application, {
    kind: 'electron',
    send: (event) => contents.isDestroyed() || contents.isCrashed() || contents.send('event', event),
    choosePath: (params) => choosePath(window, params),
    newWindow: openWindow,
    setMenus(menus) {
      nativeTheme.themeSource = application.profile.settings.theme;
      menu = nativeMenu(menus, (command) => contents.send('event', { kind: 'command', command }));
      Menu.setApplicationMenu(menu);
      showMenu();
    },
    answerClosing(answer) {
      clearTimeout(closingTimer);
      if (answer === 'stay') isQuitting = false;
      if (answer === 'close') setImmediate(() => window.destroy());
    },
  });
  windows.set(id, { window, services });
  window.on('focus', () => {
    if (windows.delete(id)) windows.set(id, { window, services });
    if (menu) showMenu();
  });
  window.on('close', (event) => {
    if (!services.hasStarted) return;
    event.preventDefault();
    clearTimeout(closingTimer);
    closingTimer = setTimeout(() => window.destroy(), CLOSING_MILLISECONDS);
    services.platform.send({ kind: 'closing' });
  });
  window.on('closed', () => {
    clearTimeout(closingTimer);
    windows.delete(id);
    services.dispose(!isQuitting && windows.size > 0);
  });
  contents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    services.reset();
    application.profile.notices.push('The window stopped unexpectedly, and was restored with its unsaved text.');
    const delay = Math.max(0, loadedAt + RELOAD_MILLISECONDS - Date.now());
    loadedAt = Date.now() + delay;
    setTimeout(() => contents.isDestroyed() || contents.reload(), delay);
  });
  void window.loadURL(PAGE);
}

/** The launcher passes a path as `--open=PATH`, which Chromium cannot mistake for its own; a desktop passes a path or its URL. */
function targetsOf(argv: readonly string[], workingDirectory: string): string[] {
  const launched = argv.flatMap((arg) => /^--open=([^]+)/.exec(arg)?.[1] ?? []);
  const plain = process.defaultApp ? [] : argv.slice(1).filter((arg) => arg !== '' && !arg.startsWith('-'));
  return [...launched, ...plain].map((arg) =>
    arg.startsWith('file:///') ? fileURLToPath(arg) : path.resolve(workingDirectory, arg),
  );
}

/** In the window that was last used. */
function show(targets: readonly string[]): void {
  if (windows.size === 0) openWindow();
  const { window, services } = [...windows.values()].at(-1)!;
  for (const target of targets) services.show(target);
  if (window.isMinimized()) window.restore();
  window.focus();
}

function denyAllButThePage(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, allow) => allow(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !url.startsWith(PAGE) }));
  defaultSession.on('will-download', (event) => event.preventDefault());
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

function start(): void {
  denyAllButThePage();
  protocol.handle('bantam', ({ url }) => {
    const asset = url.startsWith(PAGE) ? findAsset(__dirname, url.slice(PAGE.length), null) : null;
    return asset ? new Response(asset.body, { headers: asset.headers }) : new Response(null, { status: 404 });
  });
  ipcMain.handle('request', ({ sender, senderFrame }, name: unknown, params: unknown) => {
    const services = senderFrame?.url === PAGE ? windows.get(sender.id)?.services : undefined;
    return services ? services.handle(name, params) : { error: 'This page may not make requests.' };
  });
  Menu.setApplicationMenu(null);
  show(targetsOf(process.argv, process.cwd()));
  while (application.profile.unrestoredWindows > 0) openWindow();
  app.on('activate', () => windows.size === 0 && openWindow());
  // Nobody is there to answer a question, and the session holds the unsaved text.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => {
      isQuitting = true;
      for (const { window } of windows.values()) window.destroy();
      app.quit();
    });
}

app.setName('Bantam');
app.setPath('userData', path.join(application.profile.directory, 'electron'));
// Chromium would otherwise look for a proxy, and fetch a dictionary for spelling.
app.commandLine.appendSwitch('no-proxy-server');
app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
app.on('session-created', (created) => {
  created.setSpellCheckerEnabled(false);
  created.setSpellCheckerLanguages([]);
});
protocol.registerSchemesAsPrivileged([{ scheme: 'bantam', privileges: { standard: true, secure: true } }]);
app.on('before-quit', () => (isQuitting = true));
app.on('window-all-closed', () => (process.platform !== 'darwin' || isQuitting) && app.quit());

if (app.requestSingleInstanceLock()) {
  const started = app.whenReady().then(start);
  app.on('second-instance', (_, argv, folder) => void started.then(() => show(targetsOf(argv, folder))));
  app.on('open-file', (event, file) => {
    event.preventDefault();
    void started.then(() => show([file]));
  });
} else app.quit();
