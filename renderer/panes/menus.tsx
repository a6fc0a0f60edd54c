/** Menus drawn in the page: the menu bar of the browser host, and the printing options. */
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Menu } from '../../preload/protocol';
import { keyLabel, menuModel, runCommand } from '../commands';
import { store } from '../store';
import { Icon } from './icons';

/** Lets the arrow keys move through the buttons of a list. */
export function moveAmongButtons(event: KeyboardEvent): void {
  const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
  if (step === 0) return;
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  buttons[buttons.indexOf(document.activeElement as HTMLButtonElement) + step]?.focus();
  event.preventDefault();
}

export function Dropdown({ menu, children }: { menu: Menu; children: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (isOpen && root.current!.querySelector('button')!.focus()), [isOpen]);
  const leave = () => {
    setOpen(false);
    store.active?.view.focus();
  };
  const choose = (command: string) => {
    leave();
    runCommand(command);
  };
  return (
    <div
      ref={root}
      class="dropdown"
      onFocusOut={({ relatedTarget }) => root.current!.contains(relatedTarget as Node) || setOpen(false)}
      onKeyDown={(event) => (event.key === 'Escape' ? leave() : moveAmongButtons(event))}
      onMouseEnter={() => root.current!.parentElement!.querySelector('[role=menu]') && setOpen(true)}
    >
      <button
        aria-haspopup="menu"
        aria-expanded={isOpen}
        aria-label={menu.label}
        title={menu.label}
        onClick={() => setOpen(!isOpen)}
      >
        {children}
      </button>
      {isOpen && (
        <div role="menu" aria-label={menu.label}>
          {menu.items.map((item) =>
            item ? (
              <button
                role={item.checked === null ? 'menuitem' : 'menuitemcheckbox'}
                aria-checked={item.checked ?? undefined}
                aria-label={item.label}
                onClick={() => choose(item.command)}
              >
                <span class="tick">{item.checked && <Icon name="done" />}</span>
                {item.label}
                {item.key && <kbd>{keyLabel(item.key)}</kbd>}
              </button>
            ) : (
              <hr />
            ),
          )}
        </div>
      )}
    </div>
  );
}

export function MenuBar() {
  return (
    <nav class="menu-bar" aria-label="Menus">
      {menuModel().map((menu) => (
        <Dropdown menu={menu}>{menu.label}</Dropdown>
      ))}
    </nav>
  );
}
