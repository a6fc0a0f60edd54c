/** The checker's marks in the editor: the coloured regions, the underlines, and the strip beside the scroll bar. */
import { setDiagnostics } from '@codemirror/lint';
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, ViewPlugin, type DecorationSet } from '@codemirror/view';
import type { Progress } from '../../preload/protocol';

const setProgress = StateEffect.define<Progress | null>();

/** Errors are in it too, without a colour of their own, for the strip. */
const regions = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { changes, effects }) {
    const effect = effects.find((candidate) => candidate.is(setProgress));
    if (!effect) return marks.map(changes);
    const progress: Progress | null = effect.value;
    const errors = (progress?.diagnostics ?? [])
      .filter(({ severity }) => severity === 'error')
      .map((error) => ({ ...error, status: 'error' }));
    const all = [...(progress?.regions ?? []), ...errors].filter(({ from, to }) => from < to);
    return Decoration.set(
      all.map(({ from, to, status }) => Decoration.mark({ class: `region-${status}`, status }).range(from, to)),
      true,
    );
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

const strip = ViewPlugin.define((view) => {
  const element = view.dom.appendChild(document.createElement('div'));
  element.className = 'progress-strip';
  element.setAttribute('aria-hidden', 'true');
  element.onclick = ({ clientY }) => {
    const { top, height } = element.getBoundingClientRect();
    const { doc } = view.state;
    const line = Math.min(doc.lines, 1 + Math.floor(((clientY - top) / height) * doc.lines));
    view.dispatch({ effects: EditorView.scrollIntoView(doc.line(Math.max(1, line)).from, { y: 'center' }) });
  };
  return {
    update({ state, transactions }) {
      if (!transactions.some(({ effects }) => effects.some((effect) => effect.is(setProgress)))) return;
      const { doc } = state;
      element.replaceChildren();
      state.field(regions).between(0, doc.length, (from, to, { spec }) => {
        const [first, last] = [doc.lineAt(from).number, doc.lineAt(to).number];
        const band = element.appendChild(document.createElement('div'));
        band.className = `band-${spec.status}`;
        band.style.top = `${(100 * (first - 1)) / doc.lines}%`;
        band.style.height = `${(100 * (last - first + 1)) / doc.lines}%`;
      });
    },
    destroy: () => element.remove(),
  };
});

export const progressMarks = [regions, strip];

/** The progress must be of the editor's present text. */
export function showProgress(view: EditorView, progress: Progress | null): void {
  const { length } = view.state.doc;
  const diagnostics = (progress?.diagnostics ?? []).map((item) => ({
    ...item,
    from: Math.min(item.from, length),
    to: Math.min(item.to, length),
  }));
  view.dispatch(setDiagnostics(view.state, diagnostics), {
    effects: setProgress.of(progress && { ...progress, diagnostics }),
  });
}
