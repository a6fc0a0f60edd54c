/** Keeping the user's work: against changes on disk, when the window closes, and from one run to the next. */
import type { FileContent, SavedTab, SavedWindow, Startup } from '../../preload/protocol';
import { request } from '../bridge';
import { Choice } from '../dialogs/modal';
import { ask, DEFAULT_LAYOUT, notify, perform, store, update } from '../store';
import type { Tab } from '../tab';
import { activate, addMissingFile, addTab, openTarget, saveAll, showWelcome } from './files';

/** Undoing brings back what the editor held. */
export function takeFromDisk(tab: Tab, content: FileContent): void {
  tab.markSaved(content);
  tab.replaceText(content.text);
  update();
}

/** The next save then replaces the other program's version without asking. */
export function keepOwn(tab: Tab, content: FileContent): void {
  tab.markSaved(content);
  update();
}

/** Takes in what another program has written, unless the tab has changes too; the user then chooses. */
export async function compareWithDisk(tab: Tab): Promise<void> {
  const { path, stamp } = tab;
  if (!path) return;
  const content = await request('readFileIfAny', { path });
  // It may have been saved meanwhile.
  if (tab.stamp !== stamp || tab.path !== path) return;
  tab.isOrphan = !content && stamp !== null;
  tab.conflict = content?.stamp === stamp ? null : content;
  if (tab.conflict && (!tab.hasEdits || tab.conflict.text === tab.text)) takeFromDisk(tab, tab.conflict);
  update({ folderEdition: store.folderEdition + 1 });
  if (!tab.hasNames) await Promise.all(store.tabs.map((other) => other.readProject()));
}

export function describeWindow(withDrafts = true): SavedWindow {
  const kept = store.tabs.filter((tab) => withDrafts || (tab.stamp !== null && !tab.isOrphan));
  const tabs = kept.map((tab): SavedTab => {
    const { path, title, cursor, stamp } = tab;
    return { path, title, cursor, draft: withDrafts && (tab.isModified || !path) ? { text: tab.text, stamp } : null };
  });
  return { folder: store.folder, tabs, active: kept.indexOf(store.active!), layout: store.layout };
}

/** What the session is to remember of the window, or null if it must stay open. */
export async function confirmClosing(): Promise<SavedWindow | null> {
  const titles = store.tabs.filter((tab) => tab.isModified).map(({ title }) => title);
  if (titles.length === 0) return describeWindow();
  const text = `${titles.join(', ')} ${titles.length > 1 ? 'have' : 'has'} changes that are not saved. If you keep them for later, they come back at the next start.`;
  const choice = await ask<string>((answer) => (
    <Choice title="Save before closing?" text={text} options={['Save', 'Keep for Later', 'Discard']} answer={answer} />
  ));
  return !choice || (choice === 'Save' && !(await saveAll())) ? null : describeWindow(choice !== 'Discard');
}

async function restoreTab({ path, title, cursor, draft }: SavedTab): Promise<Tab | null> {
  const content =
    path &&
    (await request('readFile', { path, remember: false }).catch(({ message }: Error) =>
      draft ? null : notify(message),
    ));
  if (!content && !draft) return null;
  const tab =
    path && !content
      ? addMissingFile(path)
      : addTab(title, content || (draft?.text === store.welcome ? store.welcome : ''));
  if (draft) {
    tab.replaceText(draft.text);
    tab.stamp = draft.stamp;
  }
  tab.select({ from: cursor, to: cursor });
  return tab;
}

export async function restoreWindow({ window: saved, targets }: Startup): Promise<void> {
  update({ folder: saved?.folder ?? null, layout: saved?.layout ?? DEFAULT_LAYOUT });
  const tabs: (Tab | null)[] = [];
  for (const tab of saved?.tabs ?? []) tabs.push(await restoreTab(tab));
  for (const target of targets) await perform(() => openTarget(target));
  const active = store.active ?? tabs[saved?.active ?? 0] ?? store.tabs[0];
  if (active) activate(active);
  else if (!saved && targets.length === 0) showWelcome();
}
