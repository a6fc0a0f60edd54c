/** Opening, saving and closing tabs. */
import type { FileContent, Place, Target } from '../../preload/protocol';
import { request } from '../bridge';
import { Choice } from '../dialogs/modal';
import { PathPicker } from '../dialogs/path-picker';
import { intelligence } from '../editor/intelligence';
import { ask, folderOf, notify, perform, store, update } from '../store';
import { Tab } from '../tab';

export function activate(tab: Tab): void {
  update({ active: tab });
  tab.ensureStarted();
  void tab.inspect();
  queueMicrotask(() => store.dialog || tab.view.focus());
}

export function addTab(name: string, content: FileContent | string): Tab {
  const tab = new Tab(name, content, (own) => intelligence(own, () => void perform(() => goToDefinition(own))));
  update({ tabs: [...store.tabs, tab] });
  return tab;
}

export function newFile(): void {
  let number = 1;
  while (store.tabs.some(({ title }) => title === `Untitled${number}.v`)) number++;
  activate(addTab(`Untitled${number}.v`, ''));
}

export const showWelcome = (): void => activate(addTab('Welcome.v', store.welcome));
export const tabAt = (path: string): Tab | undefined => store.tabs.find((tab) => tab.path === path);

export async function openFile(path: string, inBackground = false): Promise<Tab> {
  const content = tabAt(path) ? null : await request('readFile', { path, remember: true });
  const tab = tabAt(content?.path ?? path) ?? addTab('', content!);
  if (!inBackground) activate(tab);
  if (!store.folder) update({ folder: (await request('project', { path })).root ?? folderOf(path) });
  return tab;
}

/** A tab for a file that does not exist, and will once it is saved. */
export function addMissingFile(path: string): Tab {
  const tab = addTab('', '');
  tab.path = path;
  tab.applySettings();
  return tab;
}

/** What the command line or the desktop names. A source file that is not there yet starts empty. */
export async function openTarget({ path, isDirectory }: Target): Promise<void> {
  if (isDirectory) return update({ folder: path });
  if (/\.(v|elpi)$/.test(path) && !tabAt(path) && !(await request('readFileIfAny', { path }))) addMissingFile(path);
  await openFile(path);
}

export async function reveal(place: Place): Promise<void> {
  const tab = store.tabs.find(({ id }) => id === place.document) ?? (await openFile(place.path!));
  activate(tab);
  tab.select(place);
}

/** Of `name`, or of the name at the cursor. */
export async function goToDefinition(tab: Tab, name: string | null = null): Promise<void> {
  const place = await request('definition', { ...tab.here, name });
  if (place) await reveal(place);
  else notify('The checker knows no definition of this name here.');
}

function choosePath(purpose: 'open' | 'folder' | 'save', name = ''): Promise<string | null> {
  const folder = store.active?.path ? folderOf(store.active.path) : (store.folder ?? store.home);
  if (store.host === 'electron') return request('choosePath', { purpose, near: `${folder}/${name}` });
  return ask<string>((answer) => (
    <PathPicker purpose={purpose} initial={`${folder.replace(/\/$/, '')}/${name}`} answer={answer} />
  ));
}

export async function chooseFile(): Promise<void> {
  const path = await choosePath('open');
  if (path) await openFile(path);
}

export async function chooseFolder(): Promise<void> {
  const folder = await choosePath('folder');
  if (folder) update({ folder, layout: { ...store.layout, showSidebar: true } });
}

/** Whether the tab was saved. */
export async function save(tab: Tab, elsewhere = false): Promise<boolean> {
  const path = tab.path && !elsewhere ? tab.path : await choosePath('save', tab.title);
  if (!path) return false;
  const isMoving = path !== tab.path;
  if (isMoving && tabAt(path)) throw new Error(`${path} is open in another tab. Close it first.`);
  const write = (overwrite: boolean) =>
    request('writeFile', { path, text: tab.text, format: tab.format, stamp: isMoving ? null : tab.stamp, overwrite });
  // Electron's own dialog has already asked about replacing a file.
  let saved = await write(isMoving && store.host === 'electron');
  if (!saved) {
    const text = isMoving
      ? `${path} already exists.`
      : `${tab.title} has been changed by another program since you opened it.`;
    if (
      !(await ask((answer) => <Choice title="Replace the file?" text={text} options={['Replace']} answer={answer} />))
    )
      return false;
    saved = await write(true);
  }
  if (saved!.format.encoding !== tab.format.encoding)
    notify(`${tab.title} is now saved as UTF-8, because its old encoding cannot hold this text.`);
  tab.markSaved(saved!);
  if (isMoving) {
    tab.applySettings();
    tab.reload();
    tab.ensureStarted();
  }
  update({ folderEdition: store.folderEdition + 1 });
  if (!tab.isCoq) await Promise.all(store.tabs.map((other) => other.readProject()));
  return true;
}

/** Whether all were saved. */
export async function saveAll(): Promise<boolean> {
  for (const tab of store.tabs) if (tab.isModified && !(await save(tab))) return false;
  return true;
}

export async function closeTab(tab: Tab): Promise<void> {
  if (tab.isModified) {
    const choice = await ask<string>((answer) => (
      <Choice
        title={`Save ${tab.title}?`}
        text="It has changes that are not saved."
        options={['Save', 'Discard']}
        answer={answer}
      />
    ));
    if (!choice || (choice === 'Save' && !(await save(tab)))) return;
  }
  const position = store.tabs.indexOf(tab);
  const tabs = store.tabs.filter((other) => other !== tab);
  const next = store.active === tab ? tabs[Math.min(position, tabs.length - 1)] : store.active;
  tab.close();
  update({ tabs, active: null });
  if (next) activate(next);
}

export function cycleTabs(step: number): void {
  const { tabs, active } = store;
  if (active) activate(tabs[(tabs.indexOf(active) + step + tabs.length) % tabs.length]);
}
