/** What the editor asks the checker: the types of names under the mouse, and the names in scope. */
import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView, hoverTooltip } from '@codemirror/view';
import { render } from 'preact';
import { request } from '../bridge';
import { Rich } from '../panes/rich-text';
import { store } from '../store';
import type { Tab } from '../tab';
import { COMMANDS, DECLARATIONS, IDENTIFIER, QUALIFIED_NAME, TACTICS, TERM_KEYWORDS } from './language';
import { symbolCompletions } from './unicode';

/** A final dot usually ends the sentence, so what follows it is offered only on request. */
const PARTIAL_NAME = new RegExp(`(?<!\\\\\\w*)${QUALIFIED_NAME.source}\\.?`, 'u');
const KEYWORDS = [...new Set([...DECLARATIONS, ...COMMANDS, ...TACTICS, ...TERM_KEYWORDS])].filter((word) =>
  IDENTIFIER.test(word),
);
const SHORTEST_PREFIX = 3;

async function nameCompletions(tab: Tab, context: CompletionContext): Promise<CompletionResult | null> {
  const line = context.state.doc.lineAt(context.pos);
  const prefix =
    new RegExp(`(?:${PARTIAL_NAME.source})$`, 'u').exec(line.text.slice(0, context.pos - line.from).slice(-200))?.[0] ??
    '';
  const isProse = /comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name);
  if (!tab.hasNames || (!context.explicit && (isProse || prefix.length < SHORTEST_PREFIX || prefix.endsWith('.'))))
    return null;
  const from = context.pos - prefix.length;
  const names = await request('complete', { document: tab.id, offset: from, prefix }).catch(() => []);
  const options = [
    ...KEYWORDS.filter((word) => tab.isCoq && word.startsWith(prefix)).map((label) => ({ label })),
    ...names.map(({ label, kind }) => ({ label, detail: kind, boost: kind === 'hypothesis' ? 1 : 0 })),
  ];
  return { from, options };
}

export const intelligence = (tab: Tab, goToDefinition: () => void): Extension => [
  autocompletion({
    override: [
      (context) => (store.settings.unicodeInput && !tab.isElpi ? symbolCompletions(context) : null),
      (context) => nameCompletions(tab, context),
    ],
    icons: false,
  }),
  hoverTooltip(async (_, offset) => {
    const found = tab.hasNames ? await request('hover', { document: tab.id, offset }).catch(() => null) : null;
    if (!found) return null;
    const dom = document.createElement('div');
    render(
      <div class="hover">
        <Rich text={found.text} />
        {found.origin && <div class="origin">{found.origin}</div>}
      </div>,
      dom,
    );
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  }),
  EditorView.domEventHandlers({
    mousedown(event, view) {
      const anchor = (event.ctrlKey || event.metaKey) && event.button === 0 ? view.posAtCoords(event) : null;
      if (anchor === null) return false;
      view.dispatch({ selection: { anchor } });
      goToDefinition();
      return true;
    },
  }),
];
