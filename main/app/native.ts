/** Electron's own menus and dialogs. */
import { dialog, Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import type { Menu as MenuModel, Params } from '../../preload/protocol';

export function nativeMenu(menus: readonly MenuModel[], run: (command: string) => void): Menu {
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

export async function choosePath(
  window: BrowserWindow,
  { purpose, near }: Params<'choosePath'>,
): Promise<string | null> {
  const filters = [
    { name: 'Coq and Elpi files', extensions: ['v', 'elpi'] },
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
