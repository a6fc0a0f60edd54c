/** The frame of the window: tool bar, tabs, editor, the bars between panes, and the status line. */
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Layout } from '../../preload/protocol';
import { activate, closeTab, openFile } from '../actions/files';
import { commandNamed, runCommand, shownKey } from '../commands';
import { DebuggerPane } from '../debugger/pane';
import { baseName, counted, duration, folderOf, perform, provingTab, store, update } from '../store';
import type { Tab } from '../tab';
import { Banners } from './banners';
import { GoalsPane } from './goals';
import { Icon } from './icons';
import { MenuBar } from './menus';
import { ElpiOutput, Panels } from './panels';
import { Sidebar } from './sidebar';

const SMALLEST_PANE = 120;
const KEY_STEP = 24;

/** Resizes the sidebar, which is before it, or another pane, which is after it. */
function Splitter({ pane, label }: { pane: Exclude<keyof Layout, 'showSidebar'>; label: string }) {
  const isUpright = pane === 'sidebar' || pane === 'goals';
  const position = (event: PointerEvent) => (isUpright ? event.clientX : event.clientY);
  const resize = (from: number, by: number) => {
    const size = Math.min((isUpright ? innerWidth : innerHeight) * 0.7, from + (pane === 'sidebar' ? by : -by));
    update({ layout: { ...store.layout, [pane]: Math.round(Math.max(SMALLEST_PANE, size)) } });
  };
  const onPointerDown = (start: PointerEvent) => {
    const bar = start.currentTarget as HTMLElement;
    const size = store.layout[pane];
    start.preventDefault();
    bar.setPointerCapture(start.pointerId);
    bar.onpointermove = (event) => resize(size, position(event) - position(start));
    bar.onlostpointercapture = () => (bar.onpointermove = null);
  };
  const onKeyDown = ({ key }: KeyboardEvent) =>
    key.startsWith('Arrow') && resize(store.layout[pane], /Left|Up/.test(key) ? -KEY_STEP : KEY_STEP);
  return (
    <div
      role="separator"
      class="splitter"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isUpright ? 'vertical' : 'horizontal'}
      aria-valuenow={store.layout[pane]}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
    />
  );
}

const COQ_TOOLS = ['to-start', 'back', 'forward', 'to-cursor', 'to-end', 'interrupt'] as const;
const ELPI_TOOLS = ['run-elpi', 'interrupt'] as const;

function ToolBar() {
  const { active } = store;
  const isBusy = active?.progress?.busy || active?.elpiRun?.status === 'running';
  return (
    <div class="tool-bar" role="toolbar" aria-label="Stepping">
      {(active?.isElpi ? ELPI_TOOLS : COQ_TOOLS).map((id) => {
        const command = commandNamed(id);
        return (
          <button
            class={id === 'interrupt' && isBusy ? 'urgent' : ''}
            aria-label={command.label}
            title={`${command.label} (${shownKey(command)})`}
            disabled={!active?.hasNames}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => runCommand(id)}
          >
            <Icon name={id} />
          </button>
        );
      })}
    </div>
  );
}

function Tabs() {
  const strip = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => void strip.current!.querySelector('.current')?.scrollIntoView({ inline: 'nearest' }),
    [store.active],
  );
  return (
    <div ref={strip} class="tabs" role="tablist" aria-label="Files">
      {store.tabs.map((tab) => (
        <div
          key={tab.id}
          class={`tab${tab === store.active ? ' current' : ''}${tab.isModified ? ' modified' : ''}`}
          onAuxClick={() => perform(() => closeTab(tab))}
        >
          <button role="tab" aria-selected={tab === store.active} title={tab.path ?? ''} onClick={() => activate(tab)}>
            {tab.title}
          </button>
          <button class="close" aria-label={`Close ${tab.title}`} onClick={() => perform(() => closeTab(tab))}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}

function Editor({ tab }: { tab: Tab }) {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const { view } = tab;
    holder.current!.replaceChildren(view.dom);
    view.requestMeasure();
    view.dispatch({ scrollIntoView: true });
  }, [tab]);
  return <div ref={holder} class="editor" data-pane />;
}

function Start() {
  return (
    <div class="start" data-pane>
      <img src="icon.svg" alt="" />
      {['new', 'open', 'open-folder', 'welcome', 'palette'].map(commandNamed).map((command) => (
        <button class="row" onClick={() => runCommand(command.id)}>
          {command.label}
          <kbd>{shownKey(command)}</kbd>
        </button>
      ))}
      {store.recent.length > 0 && <h3>Recent</h3>}
      {store.recent.slice(0, 6).map((path) => (
        <button class="row" onClick={() => perform(() => openFile(path))}>
          {baseName(path)}
          <span class="detail line">{folderOf(path)}</span>
        </button>
      ))}
    </div>
  );
}

function summary(tab: Tab): [tone: string, text: string] {
  const { progress, view } = tab;
  if (store.debugging?.tab === tab && store.debugging.status === 'paused') return ['idle', 'Paused in the debugger'];
  if (!progress) return ['busy', 'Starting…'];
  const { compiling, advancing, busy, complete, frontier, diagnostics, regions } = progress;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const line = view.state.doc.lineAt(Math.min(frontier, view.state.doc.length)).number;
  if (compiling) return ['busy', `Compiling ${compiling}…`];
  if (busy) return ['busy', advancing ? `Checking line ${line}…` : 'Checking earlier proofs…'];
  if (errors > 0) return ['failed', counted(errors, 'error')];
  if (!complete) return ['idle', frontier === 0 ? 'Ready' : `Checked to line ${line}`];
  return regions.some(({ status }) => status === 'assumed')
    ? ['assumed', 'All checked, with assumptions']
    : ['complete', 'All checked'];
}

const RUN_SUMMARIES = {
  running: ['busy', 'Running…'],
  succeeded: ['complete', 'Succeeded'],
  failed: ['failed', 'Failed'],
  stopped: ['idle', 'Stopped'],
};

function StatusBar() {
  const { active: tab } = store;
  const [tone, text] = tab?.isCoq ? summary(tab) : tab?.elpiRun ? RUN_SUMMARIES[tab.elpiRun.status] : ['idle', ''];

  const line = tab?.view.state.doc.lineAt(tab.cursor);
  const milliseconds = tab?.inspection.milliseconds ?? null;
  return (
    <footer>
      <span role="status" class={`status ${tone}`}>
        {text}
      </span>
      {milliseconds !== null && <span title="The time that this sentence took">{duration(milliseconds)}</span>}
      {tab && line && (
        <span>
          Line {line.number}, column {[...line.text.slice(0, tab.cursor - line.from)].length + 1}
        </span>
      )}
      {!tab?.isElpi && <CheckingChoices />}
    </footer>
  );
}

function CheckingChoices() {
  const { settings } = store;
  const hasFullLibrary = settings.library !== null || (store.includesFullLibrary && !settings.prefersSmallLibrary);
  return (
    <>
      <button title="Switch between stepping and continuous checking" onClick={() => runCommand('continuous')}>
        {settings.mode === 'stepping' ? 'Stepping' : 'Continuous'}
      </button>
      <button title={settings.library ?? 'Choose a library'} onClick={() => runCommand('preferences')}>
        {hasFullLibrary ? 'Full library' : 'Bundled library'}
      </button>
    </>
  );
}

function Notices() {
  return (
    <div class="notices">
      {store.notices.map((text) => (
        <div key={text} role="alert">
          <span>{text}</span>
          <button
            aria-label="Dismiss"
            onClick={() => update({ notices: store.notices.filter((other) => other !== text) })}
          >
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}

export function Workbench() {
  const { active, layout, host, dialog } = store;
  // While Coq is being debugged, its goals stay, even where the step is in an Elpi file.
  const showsElpi = active?.isElpi && provingTab() === active;
  return (
    <>
      {host === 'browser' && <MenuBar />}
      <div class="panes">
        {layout.showSidebar && <Sidebar />}
        {layout.showSidebar && <Splitter pane="sidebar" label="Width of the sidebar" />}
        <main>
          <header>
            <Tabs />
            <ToolBar />
          </header>
          {active && <Banners tab={active} />}
          {active ? <Editor tab={active} /> : store.isRestoring ? <div class="editor" /> : <Start />}
          {store.showDebugger && <Splitter pane="debugger" label="Height of the debugger" />}
          {store.showDebugger && <DebuggerPane />}
        </main>
        <Splitter pane="goals" label="Width of the goals" />
        <div class="proof-side" style={{ width: `${layout.goals}px` }}>
          {!showsElpi && <GoalsPane />}
          {!showsElpi && <Splitter pane="messages" label="Height of the messages" />}
          {showsElpi ? <ElpiOutput tab={active} /> : <Panels />}
        </div>
      </div>
      <StatusBar />
      <Notices />
      {dialog}
    </>
  );
}
