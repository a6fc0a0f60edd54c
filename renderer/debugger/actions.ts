/** Between the debugger's terminal, the editors and the main process. */
import type { DebugReport } from '../../preload/protocol';
import { save, activate, openFile } from '../actions/files';
import { request } from '../bridge';
import { breakpointLines, showSpot } from '../editor/breakpoints';
import { sentencesOf } from '../editor/structure';
import { perform, store, update } from '../store';
import type { Tab } from '../tab';
import { DebugConsole } from './console';

/** The document whose debugger last spoke, which has the trace and the links to an unsaved text. */
let reporter: Tab | null = null;

const isOpen = (tab: Tab | null | undefined): tab is Tab => !!tab && store.tabs.includes(tab);

/** A run that is going on keeps the terminal, and so does one that is being browsed, until another is started. */
function tabFor(line: string): Tab | undefined {
  const { debugging, active } = store;
  const startsAnew = /^debug\b/.test(line) && debugging?.status === 'idle';
  const startsHere = active?.isCoq || active?.isElpi;
  return [startsAnew ? null : debugging?.tab, startsHere ? active : null, reporter].find(isOpen);
}

async function send(line: string): Promise<void> {
  const tab = tabFor(line);
  if (!line) return;
  if (!tab) return debugConsole().say('Open a Coq or Elpi file to debug.');
  const { cursor, progress } = tab;
  const start = tab.isCoq ? (sentencesOf(tab.view.state.doc).find(({ to }) => to >= cursor)?.from ?? cursor) : 0;
  const startsRun =
    store.debugging?.tab === tab
      ? store.debugging.status === 'idle' && /^debug\b/.test(line)
      : /^(debug|continue|c|step|s|next|n)\b/.test(line);
  if (startsRun && progress && progress.frontier < start)
    await request('move', { document: tab.id, move: { kind: 'to', offset: start } });
  // An Elpi program is read from its file.
  if (tab.isElpi && tab.isModified && (startsRun || line === 'why')) await save(tab);
  const marks = store.tabs.flatMap((other) =>
    other.path || other === tab
      ? breakpointLines(other.view.state).map((number) => ({ path: other.path, line: number }))
      : [],
  );
  await request('debug', { document: tab.id, request: { line, offset: start + 1, marks } });
}

async function follow(place: string): Promise<void> {
  const [, path, line] = /^(.*):(\d+)$/.exec(place)!;
  const tab = path === 'unsaved' ? reporter : await openFile(path);
  if (!tab || !store.tabs.includes(tab)) return;
  activate(tab);
  const { doc } = tab.view.state;
  tab.select(doc.line(Math.min(Number(line), doc.lines)));
}

let opened: DebugConsole | null = null;

export const debugConsole = (): DebugConsole =>
  (opened ??= new DebugConsole(
    (line) => void perform(() => send(line)),
    (place) => void perform(() => follow(place)),
    () => debugConsole().enter(store.debugging?.status === 'running' ? 'pause' : 'abort'),
  ));

export function debugCommand(line: string): void {
  update({ showDebugger: true });
  debugConsole().enter(line);
  queueMicrotask(() => debugConsole().focus());
}

export async function receiveDebugReport(tab: Tab, { lines, status, spot }: DebugReport): Promise<void> {
  reporter = tab;
  const wasShowing = store.debugging !== null;
  if (lines.length > 0) debugConsole().print(lines);
  update({
    showDebugger: store.showDebugger || lines.length > 0,
    debugging: status === 'idle' && !spot ? null : { tab, status },
  });
  const wasTyping = debugConsole().element.contains(document.activeElement);
  const holder = spot && (spot.path === null ? tab : await openFile(spot.path, true));
  for (const other of store.tabs) showSpot(other.view, other === holder ? spot : null);
  if (status !== 'running' && (holder || wasShowing) && store.active !== (holder ?? tab)) activate(holder ?? tab);
  if (wasTyping) queueMicrotask(() => debugConsole().focus());
  await tab.inspect();
}
