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
import { language } from './language';
import { progressMarks } from './progress';
import { structure } from './structure';
import { unicodeInput } from './unicode';

const preferences = new Compartment();

const preferred = (settings: Settings): Extension => [
  settings.unicodeInput ? unicodeInput : [],
  settings.wrapLines ? EditorView.lineWrapping : [],
];

export const configure = (settings: Settings): StateEffect<unknown> => preferences.reconfigure(preferred(settings));

export const editorExtensions = (settings: Settings): Extension => [
  EditorView.cspNonce.of(document.querySelector<HTMLMetaElement>('meta[name=style-nonce]')?.content ?? ''),
  EditorView.contentAttributes.of({ 'aria-label': 'Editor' }),
  EditorState.allowMultipleSelections.of(true),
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
  language,
  structure,
  progressMarks,
  preferences.of(preferred(settings)),
];
