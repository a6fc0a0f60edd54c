/** The debugger's pane: a tool bar over the terminal. */
import { useLayoutEffect, useRef } from 'preact/hooks';
import { commandNamed, runCommand, shownKey } from '../commands';
import { Icon } from '../panes/icons';
import { store, update } from '../store';
import { debugConsole } from './actions';

const BUTTONS = [
  'debug',
  'debug-continue',
  'debug-pause',
  'debug-back',
  'debug-step',
  'debug-next',
  'debug-out',
  'debug-abort',
] as const;

function search({ key, shiftKey, currentTarget }: KeyboardEvent): void {
  const input = currentTarget as HTMLInputElement;
  if (key === 'Escape') debugConsole().focus();
  const isMissing = key === 'Enter' && !debugConsole().search(input.value, shiftKey);
  input.setAttribute('aria-invalid', String(isMissing));
  input.style.color = isMissing ? 'rgb(var(--bad))' : '';
}

/** While the run is going only it can be stopped, and otherwise there is nothing to pause. */
function isUsable(id: (typeof BUTTONS)[number]): boolean {
  const status = store.debugging?.status;
  if (id === 'debug-abort') return status !== undefined;
  if (id === 'debug') return status !== 'running' && status !== 'paused';
  return (status === 'running') === (id === 'debug-pause');
}

export function DebuggerPane() {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    debugConsole().attachTo(holder.current!);
    const observer = new ResizeObserver(() => debugConsole().restyle());
    observer.observe(holder.current!);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => debugConsole().restyle(), [document.documentElement.dataset.theme, store.settings.fontSize]);
  return (
    <section class="debugger" aria-label="Debugger" style={{ height: `${store.layout.debugger}px` }} data-pane>
      <header>
        <h3>Debugger</h3>
        <div class="tool-bar" role="toolbar" aria-label="Debugging">
          {BUTTONS.map((id) => {
            const command = commandNamed(id);
            return (
              <button
                aria-label={command.label}
                title={`${command.label} ${shownKey(command)}`}
                disabled={!isUsable(id)}
                onClick={() => runCommand(id)}
              >
                <Icon name={id} />
              </button>
            );
          })}
        </div>
        <span class="detail line">{store.debugging?.status === 'idle' ? '' : store.debugging?.status}</span>
        <input
          aria-label="Search the terminal"
          placeholder="Search"
          title="Enter finds the previous match, and Shift+Enter the next"
          onKeyDown={search}
        />
        <button aria-label="Hide the debugger" onClick={() => update({ showDebugger: false })}>
          <Icon name="close" />
        </button>
      </header>
      <div ref={holder} class="terminal-holder" />
    </section>
  );
}
