/** The debugger's marks in the editor: breakpoints in the gutter, which follow edits, and the spot where it is paused. */
import { RangeSet, StateEffect, StateField, type EditorState } from '@codemirror/state';
import { Decoration, EditorView, gutter, GutterMarker, type DecorationSet } from '@codemirror/view';
import type { Range } from '../../preload/protocol';

class Dot extends GutterMarker {
  override elementClass = 'breakpoint';
}

const toggleLine = StateEffect.define<number>();
const setSpot = StateEffect.define<Range | null>();

/** Each marker stays at the start of its line, as the gutter requires. */
const breakpoints = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, { changes, effects, newDoc }) {
    if (changes.empty && effects.length === 0) return markers;
    const starts = new Set<number>();
    for (const cursor = markers.iter(); cursor.value; cursor.next())
      starts.add(newDoc.lineAt(changes.mapPos(cursor.from, 1)).from);
    for (const effect of effects) if (effect.is(toggleLine) && !starts.delete(effect.value)) starts.add(effect.value);
    return RangeSet.of(
      [...starts].map((start) => new Dot().range(start)),
      true,
    );
  },
});

const spot = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { changes, effects }) {
    const effect = effects.find((candidate) => candidate.is(setSpot));
    if (!effect) return marks.map(changes);
    const range: Range | null = effect.value;
    return range ? Decoration.set(Decoration.mark({ class: 'debugged' }).range(range.from, range.to)) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function toggleBreakpoint(view: EditorView, position = view.state.selection.main.head): boolean {
  view.dispatch({ effects: toggleLine.of(view.state.doc.lineAt(position).from) });
  return true;
}

export function breakpointLines(state: EditorState): number[] {
  const lines: number[] = [];
  for (const cursor = state.field(breakpoints).iter(); cursor.value; cursor.next())
    lines.push(state.doc.lineAt(cursor.from).number);
  return lines;
}

export function showSpot(view: EditorView, range: Range | null): void {
  const fits = range && range.from < range.to && range.to <= view.state.doc.length;
  view.dispatch({
    effects: fits ? [setSpot.of(range), EditorView.scrollIntoView(range.from, { yMargin: 60 })] : setSpot.of(null),
  });
}

export const debuggerMarks = [
  breakpoints,
  spot,
  gutter({
    class: 'breakpoints',
    renderEmptyElements: true,
    markers: (view) => view.state.field(breakpoints),
    domEventHandlers: { mousedown: (view, line) => toggleBreakpoint(view, line.from) },
  }),
];
