/** The entry point of the desktop app: windows, native menus and dialogs. */
import {
  app,
  BrowserWindow,
  dialog,
  ipcMain,
  Menu,
  nativeTheme,
  protocol,
  session,
  type MenuItemConstructorOptions,
} from 'electron';
import * as path from 'node:path';
import type { Menu as MenuModel, Params } from '../../preload/protocol';
import { findAsset } from './assets';
import { Application, WindowServices } from './services';

const PAGE = 'bantam://app/';
const application = new Application(__dirname);
const servicesByContents = new Map<number, WindowServices>();
let isQuitting = false;

function nativeMenu(menus: readonly MenuModel[], run: (command: string) => void): Menu {
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  const isMac = process.platform === 'darwin';
  const extras = new Map<string, MenuItemConstructorOptions[]>([
    ['File', isMac ? [] : [separator, { role: 'quit' }]],
    ['Edit', [separator, { role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }]],
    ['View', [separator, { role: 'togglefullscreen', accelerator: 'Shift+F11' }]],
  ]);
  const template = menus.map(({ label, items }): MenuItemConstructorOptions => {
    const own = items.map((item): MenuItemConstructorOptions => {
      if (!item) return separator;
      return {
        id: item.command,
        label: item.label.replaceAll('&', '&&'),
        type: item.checked === null ? 'normal' : 'checkbox',
        checked: item.checked ?? false,
        // The page handles the keys itself, as it does in a browser; the menu only shows them.
        accelerator: item.key?.replace('Mod', 'CommandOrControl').replace('Arrow', ''),
        registerAccelerator: false,
        click: () => run(item.command),
      };
    });
    return { label, submenu: [...own, ...(extras.get(label) ?? [])] };
  });
  return Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template, { role: 'windowMenu' }] : template);
}

async function choosePath(window: BrowserWindow, { purpose, near }: Params<'choosePath'>): Promise<string | null> {
  const filters = [
    { name: 'Coq files', extensions: ['v'] },
    { name: 'All files', extensions: ['*'] },
  ];
  if (purpose === 'save') return (await dialog.showSaveDialog(window, { defaultPath: near, filters })).filePath || null;
  const { filePaths } = await dialog.showOpenDialog(
    window,
    purpose === 'folder'
      ? { defaultPath: near, properties: ['openDirectory'] }
      : { defaultPath: near, filters, properties: ['openFile'] },
  );
  return filePaths[0] ?? null;
}

function openWindow(target: string | null): void {
  const window = new BrowserWindow({
    width: 1360,
    height: 860,
    minWidth: 640,
    minHeight: 400,
    title: 'Bantam',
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
  const showMenu = () => (process.platform === 'darwin' ? Menu.setApplicationMenu(menu) : window.setMenu(menu));
  const services = new WindowServices(application, target, {
    kind: 'electron',
    send: (event) => contents.isDestroyed() || contents.send('event', event),
    choosePath: (params) => choosePath(window, params),
    newWindow: () => openWindow(null),
    setMenus(menus) {
      nativeTheme.themeSource = application.profile.settings.theme;
      menu = nativeMenu(menus, (command) => contents.send('event', { kind: 'command', command }));
      Menu.setApplicationMenu(menu);
      showMenu();
    },
  });
  servicesByContents.set(id, services);
  window.on('focus', () => menu && showMenu());
  window.on('closed', () => {
    servicesByContents.delete(id);
    services.dispose(!isQuitting && servicesByContents.size > 0);
  });
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('render-process-gone', (_, { reason }) => reason === 'crashed' && contents.reload());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  void window.loadURL(PAGE);
}

/** The launcher passes the file or folder as `--open=PATH`, which Chromium does not mistake for anything of its own. */
const targetOf = (argv: readonly string[]): string | null =>
  argv.find((arg) => arg.startsWith('--open='))?.slice('--open='.length) ?? null;

function start(): void {
  protocol.handle('bantam', ({ url }) => {
    const asset = url.startsWith(PAGE) ? findAsset(__dirname, url.slice(PAGE.length), null) : null;
    return asset ? new Response(asset.body, { headers: asset.headers }) : new Response(null, { status: 404 });
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, allow) => allow(false));
  ipcMain.handle('request', ({ sender, senderFrame }, name: unknown, params: unknown) => {
    const services = (senderFrame?.url ?? PAGE) === PAGE ? servicesByContents.get(sender.id) : undefined;
    return services ? services.handle(name, params) : { error: 'This page may not make requests.' };
  });
  Menu.setApplicationMenu(null);
  openWindow(targetOf(process.argv));
  while (application.profile.unrestoredWindows > 0) openWindow(null);
  app.on('second-instance', (_event, argv) => openWindow(targetOf(argv)));
  app.on('activate', () => servicesByContents.size === 0 && openWindow(null));
}

app.setName('Bantam');
app.setPath('userData', path.join(application.profile.directory, 'electron'));
protocol.registerSchemesAsPrivileged([{ scheme: 'bantam', privileges: { standard: true, secure: true } }]);
app.on('before-quit', () => (isQuitting = true));
app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
// Two processes would overwrite each other's record of unsaved text.
if (app.requestSingleInstanceLock()) void app.whenReady().then(start);
else app.quit();
