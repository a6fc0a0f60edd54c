/** The preferences, which take effect as they are changed. */
import { useState } from 'preact/hooks';
import type { Settings } from '../../preload/protocol';
import { store } from '../store';
import { Modal } from './modal';

const CHOICES = {
  theme: ['Theme', { system: 'As the system', light: 'Light', dark: 'Dark' }],
  mode: ['Checking', { stepping: 'Step by step', continuous: 'Continuously, as you type' }],
  steppingKeys: ['Stepping keys', { both: 'Alt or Ctrl with the arrows', alt: 'Alt only', ctrl: 'Ctrl only' }],
} as const;
const SWITCHES = [
  ['unicodeInput', 'Turn \\forall into ∀ while typing'],
  ['wrapLines', 'Wrap long lines'],
] as const;
const OTHER = '?';
const SMALL = '-';

export function Preferences(props: {
  change: (change: Partial<Settings>) => Promise<unknown>;
  answer: (value: null) => void;
}) {
  const [settings, setSettings] = useState(store.settings);
  const [problem, setProblem] = useState('');
  const [isOther, setOther] = useState(
    settings.library !== null && !store.installedLibraries.includes(settings.library),
  );
  const change = (part: Partial<Settings>): void => {
    setSettings({ ...settings, ...part });
    setProblem('');
    props.change(part).catch(({ message }: Error) => setProblem(message));
  };
  const chooseLibrary = (value: string): void => {
    setOther(value === OTHER);
    if (value !== OTHER)
      change({ library: value === SMALL ? null : value || null, prefersSmallLibrary: value === SMALL });
  };
  return (
    <Modal title="Preferences" dismiss={() => props.answer(null)}>
      <div class="form">
        {(['theme', 'mode', 'steppingKeys'] as const).map((name) => (
          <>
            <label for={name}>{CHOICES[name][0]}</label>
            <select
              id={name}
              value={settings[name]}
              onChange={({ currentTarget }) => change({ [name]: currentTarget.value })}
            >
              {Object.entries(CHOICES[name][1]).map(([value, label]) => (
                <option value={value}>{label}</option>
              ))}
            </select>
          </>
        ))}
        <label for="library">Library</label>
        <select
          id="library"
          value={
            isOther
              ? OTHER
              : (settings.library ?? (settings.prefersSmallLibrary || !store.includesFullLibrary ? SMALL : ''))
          }
          onChange={({ currentTarget }) => chooseLibrary(currentTarget.value)}
        >
          {store.includesFullLibrary && <option value="">Full, included with Bantam</option>}
          <option value={SMALL}>Small, bundled with Bantam</option>
          {store.installedLibraries.map((path) => (
            <option value={path}>Full, found in {path}</option>
          ))}
          <option value={OTHER}>Full, in another folder…</option>
        </select>
        {isOther && (
          <>
            <label for="library-folder">Folder with theories/</label>
            <input
              id="library-folder"
              defaultValue={settings.library ?? ''}
              onChange={({ currentTarget }) => change({ library: currentTarget.value || null })}
            />
          </>
        )}
        <label for="size">Text size</label>
        <input
          id="size"
          type="number"
          min={8}
          max={40}
          defaultValue={settings.fontSize}
          onChange={({ currentTarget }) =>
            currentTarget.value && currentTarget.reportValidity() && change({ fontSize: currentTarget.valueAsNumber })
          }
        />
        {SWITCHES.map(([name, label]) => (
          <label class="switch">
            <input
              type="checkbox"
              checked={settings[name]}
              onChange={({ currentTarget }) => change({ [name]: currentTarget.checked })}
            />
            {label}
          </label>
        ))}
      </div>
      {problem && (
        <p class="caution" role="alert">
          {problem}
        </p>
      )}
      <div class="buttons">
        <button class="button primary" onClick={() => props.answer(null)}>
          Done
        </button>
      </div>
    </Modal>
  );
}
