/** Choosing a file or folder in a browser, whose own dialogs would not tell the path. */
import { useEffect, useState } from 'preact/hooks';
import type { Directory } from '../../preload/protocol';
import { request } from '../bridge';
import { Modal } from './modal';
import { FilteredList, type PaletteItem } from './palette';

const TITLES = { open: 'Open file', folder: 'Open folder', save: 'Save as' };

const asFolder = (path: string): string => (/[\\/]$/.test(path) ? path : `${path}/`);

export function PathPicker({
  purpose,
  initial,
  answer,
}: {
  purpose: keyof typeof TITLES;
  initial: string;
  answer: (path: string | null) => void;
}) {
  const [text, setText] = useState(initial);
  const [listing, setListing] = useState<Directory | string>('');
  const [, folder, name] = /^(.*[\\/]|)(.*)$/.exec(text)!;
  useEffect(() => {
    let isWanted = true;
    const show = (result: Directory | string) => isWanted && setListing(result);
    request('listDirectory', { path: folder || '/' }).then(show, ({ message }: Error) => show(message));
    return () => void (isWanted = false);
  }, [folder]);

  const directory = typeof listing === 'string' ? null : listing;
  const entries = (directory?.entries ?? []).filter(
    (entry) => (entry.isDirectory || purpose !== 'folder') && entry.name.toLowerCase().startsWith(name.toLowerCase()),
  );
  const up: PaletteItem[] =
    directory?.parent && !name ? [{ label: '../', run: () => setText(asFolder(directory.parent!)) }] : [];
  const items = entries.map(({ name: label, path, isDirectory }) =>
    isDirectory ? { label: `${label}/`, run: () => setText(asFolder(path)) } : { label, run: () => answer(path) },
  );
  const accept = () => {
    if (!folder) setListing('Type a full path.');
    else if (purpose === 'folder') answer(text.replace(/(?<=.)[\\/]$/, ''));
    else if (entries.some((entry) => entry.isDirectory && entry.name === name)) setText(asFolder(text));
    else if (name) answer(text);
  };
  return (
    <Modal title={TITLES[purpose]} kind="picker" dismiss={() => answer(null)}>
      <FilteredList
        title={TITLES[purpose]}
        text={text}
        items={[...up, ...items]}
        initial={-1}
        onText={setText}
        onChoose={(item) => (item ? item.run() : accept())}
      />
      {typeof listing === 'string' && <p class="empty">{listing}</p>}
      <div class="buttons">
        <button class="button primary" onClick={accept}>
          {TITLES[purpose]}
        </button>
        <button class="button" onClick={() => answer(null)}>
          Cancel
        </button>
      </div>
    </Modal>
  );
}
