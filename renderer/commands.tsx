/** Every command, with its keys, by menu. The menus, the palette, the tool bar and the keyboard all draw on this list. */
import { indentSelection, redo, toggleComment, undo } from '@codemirror/commands';
import { foldable, foldEffect, unfoldAll } from '@codemirror/language';
import { gotoLine, openSearchPanel } from '@codemirror/search';
import type { Command as EditorCommand } from '@codemirror/view';
import type { Menu, PrintingToggle } from '../preload/protocol';
import {
  runElpiFile,
  changeSettings,
  findReferences,
  focusQuery,
  nextProblem,
  queryAtCursor,
  rename,
  step,
  togglePrinting,
  toggleTrust,
} from './actions/checking';
import {
  chooseFile,
  chooseFolder,
  closeTab,
  cycleTabs,
  goToDefinition,
  newFile,
  openFile,
  save,
  saveAll,
  showWelcome,
} from './actions/files';
import { request } from './bridge';
import { debugCommand } from './debugger/actions';
import { Palette, type PaletteItem } from './dialogs/palette';
import { Preferences } from './dialogs/preferences';
import { toggleBreakpoint } from './editor/breakpoints';
import { outlineOf, sentencesOf } from './editor/structure';
import { ask, baseName, folderOf, perform, store, update, type Panel } from './store';
import type { Tab } from './tab';

export interface Command {
  readonly id: string;
  readonly label: string;
  /** `Mod` is Ctrl, or Command on a Mac; `Step` is what the preferences say. The first is the one that is shown. */
  readonly keys: readonly string[];
  readonly run: () => unknown;
  readonly isChecked?: () => boolean;
}

const isMac = /Mac/.test(navigator.platform);

const command = (id: string, label: string, keys: string, run: () => unknown, isChecked?: () => boolean): Command => ({
  id,
  label,
  keys: keys.split(' ').filter(Boolean),
  run,
  isChecked,
});
const onTab = (action: (tab: Tab) => unknown) => () => store.active && action(store.active);
const onCoq = (action: (tab: Tab) => unknown) => onTab((tab) => tab.isCoq && action(tab));
const withNames = (action: (tab: Tab) => unknown) => onTab((tab) => tab.hasNames && action(tab));
const inEditor = (action: EditorCommand) =>
  onTab(({ view }) => {
    view.focus();
    action(view);
  });

async function pick(title: string, items: readonly PaletteItem[]): Promise<void> {
  await (await ask<PaletteItem>((answer) => <Palette title={title} items={items} answer={answer} />))?.run();
}

const foldProofs: EditorCommand = (view) => {
  const { state } = view;
  const lines = sentencesOf(state.doc).flatMap(({ word, from }) => (word === 'Proof' ? [state.doc.lineAt(from)] : []));
  view.dispatch({
    effects: lines.flatMap(({ from, to }) => foldable(state, from, to) ?? []).map((range) => foldEffect.of(range)),
  });
  return true;
};

function focusNextPane(): void {
  const panes = [...document.querySelectorAll<HTMLElement>('[data-pane]')];
  const next = panes[(panes.findIndex((pane) => pane.contains(document.activeElement)) + 1) % panes.length];
  (next.querySelector<HTMLElement>('.cm-content, .xterm-helper-textarea, button:not(.debugger *)') ?? next).focus();
}

const zoom = (by: number) => () =>
  changeSettings({ fontSize: Math.max(8, Math.min(40, store.settings.fontSize + by)) });
const showPanel = (panel: Panel, label: string) => command(`show-${panel}`, label, '', () => update({ panel }));
const printing = (toggle: PrintingToggle, label: string) =>
  command(
    `print-${toggle}`,
    label,
    '',
    () => togglePrinting(toggle),
    () => store.toggles.includes(toggle),
  );
const querying = (word: string, key: string) =>
  command(
    word.toLowerCase(),
    word,
    `Mod+Shift+${key}`,
    onCoq((tab) => queryAtCursor(tab, word)),
  );
const debugging = (word: string, label: string, key: string) =>
  command(word ? `debug-${word}` : 'debug', label, key, () => debugCommand(word || 'debug'));
const isContinuous = () => store.settings.mode === 'continuous';

export const PRINTING_COMMANDS = [
  printing('implicit', 'Show Implicit Arguments'),
  printing('coercions', 'Show Coercions'),
  printing('parentheses', 'Show Parentheses'),
  printing('universes', 'Show Universe Levels'),
  printing('no-notations', 'Hide Notations'),
  printing('all', 'Show All Low-Level Contents'),
];

// prettier-ignore
const MENUS: readonly (readonly [string, readonly (Command | null)[]])[] = [
  ['File', [
    command('new', 'New File', 'Mod+N', newFile),
    command('new-window', 'New Window', 'Mod+Shift+N', () =>
      store.host === 'electron' ? request('newWindow', null) : window.open(location.href, '_blank', 'noopener')),
    command('open', 'Open File…', 'Mod+O', chooseFile),
    command('open-folder', 'Open Folder…', 'Mod+Shift+O', chooseFolder),
    command('open-recent', 'Open Recent…', 'Mod+E', () =>
      pick('Recent files', store.recent.map((path) => ({ label: baseName(path), detail: folderOf(path), run: () => openFile(path) })))),
    null,
    command('save', 'Save', 'Mod+S', onTab(save)),
    command('save-as', 'Save As…', 'Mod+Shift+S', onTab((tab) => save(tab, true))),
    command('save-all', 'Save All', '', saveAll),
    command('close', 'Close Tab', 'Mod+W', onTab(closeTab)),
    null,
    command('trust', 'Trust This Folder', '', onTab(toggleTrust), () => store.active?.trust?.isTrusted ?? false),
    command('preferences', 'Preferences…', 'Mod+,', () => ask((answer) => <Preferences change={changeSettings} answer={answer} />)),
  ]],
  ['Edit', [
    command('undo', 'Undo', 'Mod+Z', inEditor(undo)),
    command('redo', 'Redo', 'Mod+Shift+Z', inEditor(redo)),
    null,
    command('find', 'Find and Replace', 'Mod+F Ctrl+H', inEditor(openSearchPanel)),
    command('comment', 'Toggle Comment', 'Mod+/', inEditor(toggleComment)),
    command('indent', 'Indent Selection', 'Mod+I', inEditor(indentSelection)),
    command('rename', 'Rename…', 'F2', onCoq(rename)),
  ]],
  ['View', [
    command('palette', 'Command Palette…', 'F1', () =>
      pick('Commands', MENUS.flatMap(([menu, items]) => items.flatMap((item) =>
        item ? [{ label: item.label, detail: menu, key: shownKey(item), run: item.run }] : [])))),
    command('sidebar', 'Sidebar', 'Mod+B', () => update({ layout: { ...store.layout, showSidebar: !store.layout.showSidebar } }), () => store.layout.showSidebar),
    showPanel('messages', 'Messages'),
    showPanel('problems', 'Problems'),
    showPanel('timings', 'Timings'),
    null,
    ...PRINTING_COMMANDS,
    null,
    command('fold', 'Fold All Proofs', '', inEditor(foldProofs)),
    command('unfold', 'Unfold All', '', inEditor(unfoldAll)),
    command('zoom-in', 'Larger Text', 'Mod+=', zoom(1)),
    command('zoom-out', 'Smaller Text', 'Mod+-', zoom(-1)),
  ]],
  ['Go', [
    command('definition', 'Go to Definition', 'F12', withNames(goToDefinition)),
    command('references', 'Find References', 'Shift+F12', onCoq(findReferences)),
    command('next-error', 'Next Error', 'F7', onCoq(nextProblem)),
    command('declaration', 'Go to Declaration in File…', 'Mod+P', withNames((tab) =>
      pick('Declarations', outlineOf(tab.view.state.doc, tab.isElpi).map(({ name, word, from }) => ({ label: name, detail: word, run: () => tab.select({ from, to: from }) }))))),
    command('line', 'Go to Line…', 'Mod+L', inEditor(gotoLine)),
    null,
    command('next-tab', 'Next Tab', 'Ctrl+PageDown Ctrl+Tab Alt+PageDown', () => cycleTabs(1)),
    command('previous-tab', 'Previous Tab', 'Ctrl+PageUp Ctrl+Shift+Tab Alt+PageUp', () => cycleTabs(-1)),
    command('next-pane', 'Next Pane', 'F6', focusNextPane),
  ]],
  ['Proof', [
    command('forward', 'Step Forward', 'Step+ArrowDown', onCoq((tab) => step(tab, { kind: 'forward' }))),
    command('back', 'Step Back', 'Step+ArrowUp', onCoq((tab) => step(tab, { kind: 'back' }))),
    command('to-cursor', 'Check to Cursor', 'Step+ArrowRight', onCoq((tab) => step(tab, { kind: 'to', offset: tab.cursor }))),
    command('to-end', 'Check to End', 'Step+End', onCoq((tab) => step(tab, { kind: 'end' }))),
    command('to-start', 'Back to Start', 'Step+Home', onCoq((tab) => step(tab, { kind: 'start' }))),
    command('interrupt', 'Interrupt', 'Mod+. Ctrl+Pause Ctrl+Cancel', onTab((tab) => tab.isCoq ? request('interrupt', { document: (store.debugging?.tab ?? tab).id }) : request('stopElpi', null))),
    null,
    command('continuous', 'Check Continuously', '', () => changeSettings({ mode: isContinuous() ? 'stepping' : 'continuous' }), isContinuous),
    command('reload', 'Rebuild Dependencies and Recheck', '', onCoq((tab) => tab.reload())),
  ]],
  ['Query', [
    querying('Search', 'K'),
    querying('Check', 'C'),
    querying('Print', 'P'),
    querying('About', 'A'),
    querying('Locate', 'L'),
    null,
    command('query', 'Type a Query', 'Mod+K', () => focusQuery()),
  ]],
  ['Debug', [
    debugging('', 'Debug This Sentence', 'F5'),
    command('run-elpi', 'Run This Elpi File', 'Ctrl+F5', onTab(runElpiFile)),
    command('breakpoint', 'Toggle Breakpoint', 'F8', inEditor(toggleBreakpoint)),
    null,
    debugging('continue', 'Continue', 'F9'),
    debugging('step', 'Step In', 'F10'),
    debugging('next', 'Step Over', 'Ctrl+F10'),
    debugging('out', 'Step Out', 'Shift+F10'),
    debugging('back', 'Step Backwards', 'Shift+F9'),
    debugging('pause', 'Pause', 'F11'),
    debugging('abort', 'Abort', 'Shift+F5'),
    debugging('why', 'Explain the Failure', ''),
    null,
    command('debugger', 'Debugger Pane', '', () => update({ showDebugger: !store.showDebugger }), () => store.showDebugger),
  ]],
  ['Help', [command('welcome', 'Welcome Proof', '', showWelcome)]],
];

const COMMANDS = MENUS.flatMap(([, items]) => items.flatMap((item) => item ?? []));

export const commandNamed = (id: string): Command => COMMANDS.find((candidate) => candidate.id === id)!;
export const runCommand = (id: string): void => void (store.dialog || perform(commandNamed(id).run));

function keysOf({ keys }: Command): string[] {
  const modifiers = { both: ['Alt', 'Ctrl'], alt: ['Alt'], ctrl: ['Ctrl'] }[store.settings.steppingKeys];
  return keys.flatMap((key) =>
    key.startsWith('Step') ? modifiers.map((modifier) => key.replace('Step', modifier)) : [key],
  );
}

export const keyLabel = (key: string): string => key.replace('Mod', isMac ? 'Cmd' : 'Ctrl').replace('Arrow', '');
export const shownKey = (item: Command): string => keyLabel(keysOf(item)[0] ?? '');

export const menuModel = (): Menu[] =>
  MENUS.map(([label, items]) => ({
    label,
    items: items.map(
      (item) =>
        item && {
          command: item.id,
          label: item.label,
          key: keysOf(item)[0] ?? null,
          checked: item.isChecked?.() ?? null,
        },
    ),
  }));

export function handleKey(event: KeyboardEvent): void {
  const { ctrlKey, metaKey, altKey, shiftKey, key, target } = event;
  const pressed = [
    ctrlKey && 'Ctrl',
    metaKey && 'Meta',
    altKey && 'Alt',
    shiftKey && 'Shift',
    key.length === 1 ? key.toUpperCase() : key,
  ]
    .filter(Boolean)
    .join('+');
  const found = COMMANDS.find((item) =>
    keysOf(item).some((own) => own.replace('Mod', isMac ? 'Meta' : 'Ctrl') === pressed),
  );
  // A text field keeps its own keys for undoing and for moving along the line.
  if (!found || store.dialog || (target instanceof HTMLInputElement && /\+(Z|ArrowRight|Home|End)$/.test(pressed)))
    return;
  event.preventDefault();
  event.stopPropagation();
  runCommand(found.id);
}
