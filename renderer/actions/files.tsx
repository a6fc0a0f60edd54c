/** Opening, saving and closing tabs, and keeping them from one run to the next. */
import type { FileContent, Place, SavedTab, SavedWindow, Startup } from '../../preload/protocol';
import { request } from '../bridge';
import { Choice } from '../dialogs/modal';
import { PathPicker } from '../dialogs/path-picker';
import { intelligence } from '../editor/intelligence';
import { ask, DEFAULT_LAYOUT, folderOf, notify, perform, store, update } from '../store';
import { Tab } from '../tab';

export function activate(tab: Tab): void {
  update({ active: tab });
  tab.ensureStarted();
  void tab.inspect();
  queueMicrotask(() => store.dialog || tab.view.focus());
}

function addTab(name: string, content: FileContent | string): Tab {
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
  tab.markSaved(saved!);
  if (isMoving) tab.reload();
  update({ folderEdition: store.folderEdition + 1 });
  if (!tab.isCoq) await Promise.all(store.tabs.map((other) => other.readProject()));
  return true;
}

export async function saveAll(): Promise<void> {
  for (const tab of store.tabs) if (tab.isModified) await save(tab);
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

/** Takes in what other programs have written to files without unsaved changes. For the others, saving will ask. */
export async function refreshFromDisk(): Promise<void> {
  update({ folderEdition: store.folderEdition + 1 });
  for (const tab of store.tabs) {
    const { stamp } = tab;
    const content = tab.path && (await request('readFile', { path: tab.path, remember: false }).catch(() => null));
    if (!content || content.stamp === stamp || tab.stamp !== stamp || tab.isModified) continue;
    tab.markSaved(content);
    tab.replaceText(content.text);
  }
}

export function describeWindow(): SavedWindow {
  const tabs = store.tabs.map((tab): SavedTab => {
    const { path, title, cursor, stamp } = tab;
    return { path, title, cursor, draft: tab.isModified || !path ? { text: tab.text, stamp } : null };
  });
  return { folder: store.folder, tabs, active: store.tabs.indexOf(store.active!), layout: store.layout };
}

async function restoreTab({ path, title, cursor, draft }: SavedTab): Promise<Tab | null> {
  const content =
    path && (await request('readFile', { path, remember: false }).catch(({ message }: Error) => notify(message)));
  if (!content && !draft) return null;
  const tab = addTab(title, content || (draft?.text === store.welcome ? store.welcome : ''));
  if (draft) {
    tab.replaceText(draft.text);
    tab.stamp = draft.stamp;
  }
  tab.select({ from: cursor, to: cursor });
  return tab;
}

export async function restoreWindow({ window: saved, target }: Startup): Promise<void> {
  update({
    folder: target?.isDirectory ? target.path : (saved?.folder ?? null),
    layout: saved?.layout ?? DEFAULT_LAYOUT,
  });
  const tabs: (Tab | null)[] = [];
  for (const tab of saved?.tabs ?? []) tabs.push(await restoreTab(tab));
  if (target && !target.isDirectory) await perform(() => openFile(target.path));
  const active = store.active ?? tabs[saved?.active ?? 0] ?? store.tabs[0];
  if (active) activate(active);
  else if (!saved && !target) showWelcome();
}
