/** Choosing from a list by typing. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Modal } from './modal';

export interface PaletteItem {
  readonly label: string;
  readonly detail?: string;
  readonly key?: string;
  run(): unknown;
}

interface ListProps {
  readonly title: string;
  readonly text: string;
  readonly items: readonly PaletteItem[];
  /** -1 when Enter should take the text as it is, unless the user has moved to an item. */
  readonly initial: number;
  readonly onText: (text: string) => void;
  readonly onChoose: (item: PaletteItem | undefined) => void;
}

const SHOWN = 300;

/** A text field over a list, through which the arrow keys move. */
export function FilteredList({ title, text, items, initial, onText, onChoose }: ListProps) {
  const [moved, setMoved] = useState({ text, index: initial });
  const selected = moved.text === text ? moved.index : initial;
  const shown = items.slice(0, SHOWN);
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void list.current!.children[selected]?.scrollIntoView({ block: 'nearest' }), [selected]);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter') onChoose(shown[selected]);
    else if (event.key === 'ArrowDown') setMoved({ text, index: Math.min(selected + 1, shown.length - 1) });
    else if (event.key === 'ArrowUp') setMoved({ text, index: Math.max(selected - 1, initial) });
    else return;
    event.preventDefault();
  };
  return (
    <>
      <input
        role="combobox"
        aria-expanded
        aria-controls="choices"
        aria-activedescendant={`choice-${selected}`}
        aria-label={title}
        placeholder={title}
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => onText(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <div ref={list} id="choices" role="listbox" aria-label="Choices">
        {shown.map((item, i) => (
          <div
            id={`choice-${i}`}
            role="option"
            aria-selected={i === selected}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => onChoose(item)}
          >
            <span>{item.label}</span>
            <span class="detail">{item.detail}</span>
            {item.key && <kbd>{item.key}</kbd>}
          </div>
        ))}
      </div>
    </>
  );
}

export function Palette({
  title,
  items,
  answer,
}: {
  title: string;
  items: readonly PaletteItem[];
  answer: (item: PaletteItem | null) => void;
}) {
  const [text, setText] = useState('');
  const typed = text.toLowerCase().trim();
  const rank = ({ label }: PaletteItem) =>
    label.toLowerCase() === typed ? 0 : label.toLowerCase().startsWith(typed) ? 1 : 2;
  const matching = items
    .filter(({ label, detail }) =>
      typed.split(/\s+/).every((word) => `${label} ${detail}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => rank(a) - rank(b));
  return (
    <Modal title={title} kind="picker" dismiss={() => answer(null)}>
      <FilteredList
        title={title}
        text={text}
        items={matching}
        initial={0}
        onText={setText}
        onChoose={(item) => item && answer(item)}
      />
      {matching.length === 0 && <p class="empty">Nothing matches.</p>}
    </Modal>
  );
}
