/** The files of the project, and the outline of the current one. */
import type { Text } from '@codemirror/state';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { DirectoryEntry } from '../../preload/protocol';
import { openFile } from '../actions/files';
import { request } from '../bridge';
import { runCommand } from '../commands';
import { outlineOf } from '../editor/structure';
import { baseName, perform, store } from '../store';
import type { Tab } from '../tab';
import { Icon } from './icons';
import { moveAmongButtons } from './menus';

const OUTLINE_DELAY_MILLISECONDS = 250;

const indented = (depth: number) => ({ paddingLeft: `${8 + 14 * depth}px` });

function Folder({ path, depth }: { path: string; depth: number }) {
  const [entries, setEntries] = useState<readonly DirectoryEntry[] | string>([]);
  const [opened, setOpened] = useState<readonly string[]>([]);
  useEffect(() => {
    request('listDirectory', { path }).then(
      (listing) => setEntries(listing.entries),
      ({ message }: Error) => setEntries(message),
    );
  }, [path, store.folderEdition]);
  if (typeof entries === 'string') return <p class="empty">{entries}</p>;
  return (
    <>
      {entries.map(({ name, path: own, isDirectory }) => {
        const isOpen = opened.includes(own);
        const onClick = () =>
          isDirectory
            ? setOpened(isOpen ? opened.filter((other) => other !== own) : [...opened, own])
            : perform(() => openFile(own));
        return (
          <div key={own}>
            <button
              class={isDirectory || /\.(v|elpi)$/.test(name) ? 'row' : 'row faint'}
              style={indented(depth)}
              aria-expanded={isDirectory ? isOpen : undefined}
              aria-current={store.active?.path === own}
              onClick={onClick}
            >
              <span class="tick">{isDirectory && <Icon name={isOpen ? 'opened' : 'closed'} />}</span>
              <span class="line">{name}</span>
            </button>
            {isOpen && <Folder path={own} depth={depth + 1} />}
          </div>
        );
      })}
    </>
  );
}

/** It waits for a pause in typing, and is otherwise not drawn again. */
function Outline({ tab }: { tab: Tab }) {
  const latest = tab.view.state.doc;
  const [doc, setDoc] = useState<Text>(latest);
  useEffect(() => {
    const timer = setTimeout(() => setDoc(latest), OUTLINE_DELAY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [latest]);
  return useMemo(
    () => (
      <>
        {outlineOf(doc, tab.isElpi).map(({ word, name, from, depth }) => (
          <button
            class="row"
            style={indented(depth + 0.5)}
            aria-label={name}
            onClick={() => tab.select({ from, to: from })}
          >
            <span class="line">{name}</span>
            <span class="detail">{word}</span>
          </button>
        ))}
      </>
    ),
    [doc],
  );
}

export function Sidebar() {
  const { folder, active, layout } = store;
  return (
    <aside
      class="sidebar"
      style={{ width: `${layout.sidebar}px` }}
      data-pane
      tabIndex={-1}
      onKeyDown={moveAmongButtons}
    >
      <section aria-label="Project">
        <h3 title={folder ?? ''}>{folder ? baseName(folder) : 'Project'}</h3>
        <div class="scroll">
          {folder ? (
            <Folder key={folder} path={folder} depth={0} />
          ) : (
            <button class="button" onClick={() => runCommand('open-folder')}>
              Open a folder
            </button>
          )}
        </div>
      </section>
      <section aria-label="Outline">
        <h3>Outline</h3>
        <div class="scroll">{active?.hasNames && <Outline key={active.id} tab={active} />}</div>
      </section>
    </aside>
  );
}
