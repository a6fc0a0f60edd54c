/** Between the debugger's terminal, the editors and the main process. */
import type { DebugReport } from '../../preload/protocol';
import { activate, openFile } from '../actions/files';
import { request } from '../bridge';
import { breakpointLines, showSpot } from '../editor/breakpoints';
import { sentencesOf } from '../editor/structure';
import { perform, store, update } from '../store';
import type { Tab } from '../tab';
import { DebugConsole } from './console';

/** The document whose debugger last spoke, which has the trace and the links to an unsaved text. */
let reporter: Tab | null = null;

async function send(line: string): Promise<void> {
  const startsAnew = line === 'debug' && store.debugging?.status === 'idle' && store.active?.isCoq;
  const tab = (startsAnew ? null : store.debugging?.tab) ?? (store.active?.isCoq ? store.active : reporter);
  if (!line) return;
  if (!tab || !store.tabs.includes(tab))
    return debugConsole().say('Go to the Coq sentence that runs this code. Its breakpoints here will hold.');
  const { cursor, progress } = tab;
  const start = sentencesOf(tab.view.state.doc).find(({ to }) => to >= cursor)?.from ?? cursor;
  const startsRun = (startsAnew || !store.debugging) && /^(debug|continue|c|step|s|next|n)$/.test(line);
  if (startsRun && progress && progress.frontier < start)
    await request('move', { document: tab.id, move: { kind: 'to', offset: start } });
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
