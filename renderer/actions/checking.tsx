/** Stepping, queries, and the operations on names that span the project. */
import { nextDiagnostic } from '@codemirror/lint';
import type { Message, Move, Place, PrintingToggle, Settings } from '../../preload/protocol';
import { request } from '../bridge';
import { Choice } from '../dialogs/modal';
import { Rename } from '../dialogs/rename';
import { QUALIFIED_NAME } from '../editor/language';
import { sentencesOf } from '../editor/structure';
import { ask, baseName, notify, store, update } from '../store';
import type { Tab } from '../tab';
import { save, tabAt } from './files';

export const changeSettings = (change: Partial<Settings>) =>
  request('changeSettings', { ...store.settings, ...change });

/** When all is checked anyway, the goals follow the cursor, and so stepping moves the cursor. */
export function step(tab: Tab, move: Move): void {
  if (store.settings.mode === 'continuous' && move.kind !== 'to') {
    const { doc } = tab.view.state;
    const ends = [0, ...sentencesOf(doc).map(({ to }) => Math.min(to, doc.length))];
    const places = {
      forward: ends.find((end) => end > tab.cursor),
      back: ends.filter((end) => end < tab.cursor).at(-1),
      start: 0,
      end: doc.length,
    };
    tab.view.dispatch({ selection: { anchor: places[move.kind] ?? tab.cursor }, scrollIntoView: true });
  }
  if (store.panel !== 'problems' && store.panel !== 'timings') update({ panel: 'messages' });
  tab.move(move);
}

export function nextProblem(tab: Tab): void {
  if (!tab.progress?.diagnostics.length) return notify('The checked text has no errors or warnings.');
  nextDiagnostic(tab.view);
  tab.view.focus();
}

export function togglePrinting(toggle: PrintingToggle): void {
  const { toggles } = store;
  update({ toggles: toggles.includes(toggle) ? toggles.filter((other) => other !== toggle) : [...toggles, toggle] });
  void store.active?.inspect();
}

export async function runQuery(tab: Tab, typed: string): Promise<void> {
  const text = /\.\s*$/.test(typed) ? typed : `${typed}.`;
  update({ panel: 'query', query: { text, answers: 'running' } });
  const answers = await request('query', { ...tab.here, text, display: tab.display }).catch(
    ({ message }: Error): Message[] => [{ level: 'error', text: [{ text: message }] }],
  );
  update({ query: { ...store.query, answers } });
}

export async function runElpiFile(tab: Tab): Promise<void> {
  if (!tab.isElpi) return notify('Only a file whose name ends in .elpi can be run.');
  if (tab.isModified) await save(tab);
  if (tab.isModified) return;
  update({ panel: 'messages' });
  await request('runElpi', { document: tab.id });
}

export async function toggleTrust({ trust }: Tab): Promise<void> {
  if (!trust) return;
  const text = `Files in ${trust.folder} will be able to write files, run programs and read outside it, as soon as they are checked.`;
  const isSure = () =>
    ask((answer) => <Choice title="Trust this folder?" text={text} options={['Trust']} answer={answer} />);
  if (trust.isTrusted || (await isSure())) await request('setTrust', { ...trust, isTrusted: !trust.isTrusted });
}

export function focusQuery(text = store.query.text): void {
  update({ panel: 'query', query: { ...store.query, text } });
  queueMicrotask(() => document.querySelector<HTMLElement>('.query input')?.focus());
}

/** Asks about the selection or the name at the cursor; without one, leaves the query to be finished. */
export function queryAtCursor(tab: Tab, command: string): unknown {
  const { state } = tab.view;
  const { from, to } = state.selection.main;
  const line = state.doc.lineAt(from);
  const names = [...line.text.matchAll(new RegExp(QUALIFIED_NAME, 'gu'))];
  const subject =
    from < to
      ? state.sliceDoc(from, to).trim()
      : names.find(({ 0: name, index }) => index <= from - line.from && from - line.from <= index + name.length)?.[0];
  if (!subject) return focusQuery(`${command} `);
  const needsBrackets = from < to && /\s/.test(subject) && (command === 'Search' || command === 'Check');
  return runQuery(tab, `${command} ${needsBrackets ? `(${subject.replace(/\.$/, '')})` : subject}`);
}

export async function findReferences(tab: Tab): Promise<void> {
  // The main process must see the unsaved text of every tab.
  for (const other of store.tabs) if (other.isModified) other.ensureStarted();
  update({ panel: 'references', references: 'searching' });
  try {
    update({ references: await request('references', tab.here) });
    if (!store.references) notify('There is no global name at the cursor.');
  } finally {
    if (store.references === 'searching') update({ references: null });
  }
}

/** Nothing is changed unless every place still holds the old name. Files that had no unsaved changes are saved. */
async function applyRename(places: readonly Place[], oldName: string, newName: string): Promise<void> {
  const changes: (() => Promise<unknown>)[] = [];
  for (const path of new Set(places.map((place) => place.path))) {
    const own = places.filter((place) => place.path === path);
    const tab = store.tabs.find(({ id }) => id === own[0].document) ?? tabAt(path!);
    const file = tab ? null : await request('readFile', { path: path!, remember: false });
    const text = tab?.text ?? file!.text;
    const outdated = new Error(
      `${tab?.title ?? baseName(path!)} has changed since the preview, so it was not renamed.`,
    );
    if (own.some(({ from, to }) => text.slice(from, to) !== oldName)) throw outdated;
    changes.push(async () => {
      if (tab) {
        const wasSaved = tab.path && !tab.isModified;
        tab.view.dispatch({ changes: own.map(({ from, to }) => ({ from, to, insert: newName })) });
        return wasSaved && save(tab);
      }
      const renamed = own.reduceRight(
        (result, { from, to }) => result.slice(0, from) + newName + result.slice(to),
        text,
      );
      return (await request('writeFile', { ...file!, text: renamed, overwrite: false })) ?? notify(outdated.message);
    });
  }
  for (const change of changes) await change();
}

export async function rename(tab: Tab): Promise<void> {
  await findReferences(tab);
  const { references } = store;
  if (!references || references === 'searching') return;
  if (!references.canRename)
    return notify(`${references.name} cannot be renamed: only a global that is written out in this project can.`);
  const isTaken = async (prefix: string) =>
    (await request('complete', { document: tab.id, offset: tab.text.length, prefix })).some(
      ({ label }) => label === prefix,
    );
  const newName = await ask<string>((answer) => <Rename references={references} isTaken={isTaken} answer={answer} />);
  if (!newName) return;
  await applyRename(references.places, references.name, newName);
  update({ references: null, panel: 'messages' });
}
