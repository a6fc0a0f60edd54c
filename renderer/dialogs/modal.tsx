/** The frame of every dialog, and the plainest one. */
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export function Modal(props: { title: string; kind?: string; dismiss: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  const onCancel = (event: Event) => {
    event.preventDefault();
    props.dismiss();
  };
  return (
    <dialog
      ref={dialog}
      class={props.kind}
      aria-label={props.title}
      onCancel={onCancel}
      onMouseDown={({ target }) => target === dialog.current && props.dismiss()}
    >
      <div class="dialog-body">
        {props.kind !== 'picker' && <h2>{props.title}</h2>}
        {props.children}
      </div>
    </dialog>
  );
}

export function Choice(props: {
  title: string;
  text: string;
  options: readonly string[];
  answer: (choice: string | null) => void;
}) {
  return (
    <Modal title={props.title} dismiss={() => props.answer(null)}>
      <p>{props.text}</p>
      <div class="buttons">
        {props.options.map((option, i) => (
          <button class={i === 0 ? 'button primary' : 'button'} onClick={() => props.answer(option)}>
            {option}
          </button>
        ))}
        <button class="button" onClick={() => props.answer(null)}>
          Cancel
        </button>
      </div>
    </Modal>
  );
}
