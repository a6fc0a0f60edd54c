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
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && debugConsole().search(currentTarget.value)}
        />
        <button aria-label="Hide the debugger" onClick={() => update({ showDebugger: false })}>
          <Icon name="close" />
        </button>
      </header>
      <div ref={holder} class="terminal-holder" />
    </section>
  );
}
