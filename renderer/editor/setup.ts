/** The extensions of every editor. */
import { acceptCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching, codeFolding, foldGutter, foldKeymap, indentOnInput } from '@codemirror/language';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension, type StateEffect } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import type { Settings } from '../../preload/protocol';
import { debuggerMarks } from './breakpoints';
import { elpi } from './elpi';
import { coq, highlighting } from './language';
import { progressMarks } from './progress';
import { structure } from './structure';
import { unicodeInput } from './unicode';

export const styleNonce = document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')?.content ?? '';

const preferences = new Compartment();

const preferred = (settings: Settings, isElpi: boolean): Extension => [
  isElpi ? elpi : [structure, coq],
  settings.unicodeInput && !isElpi ? unicodeInput : [],
  settings.wrapLines ? EditorView.lineWrapping : [],
];

export const configure = (settings: Settings, isElpi: boolean): StateEffect<unknown> =>
  preferences.reconfigure(preferred(settings, isElpi));

export const editorExtensions = (settings: Settings, isElpi: boolean): Extension => [
  EditorView.cspNonce.of(styleNonce),
  EditorView.contentAttributes.of({ 'aria-label': 'Editor' }),
  EditorState.allowMultipleSelections.of(true),
  debuggerMarks,
  lineNumbers(),
  highlightActiveLineGutter(),
  codeFolding({ placeholderText: '⋯' }),
  foldGutter({ openText: '▾', closedText: '▸' }),
  highlightSpecialChars({ addSpecialChars: /\u00a0/ }),
  history(),
  drawSelection(),
  indentOnInput(),
  bracketMatching(),
  search({ top: true }),
  highlightSelectionMatches({ minSelectionLength: 2 }),
  keymap.of([
    { key: 'Tab', run: acceptCompletion },
    indentWithTab,
    ...defaultKeymap,
    ...searchKeymap,
    ...historyKeymap,
    ...foldKeymap,
  ]),
  preferences.of(preferred(settings, isElpi)),
  highlighting,
  progressMarks,
];
