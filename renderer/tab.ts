/** One open document: its editor, its file, and what the checker has said of it. */
import { isolateHistory } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Text, type Extension } from '@codemirror/state';
import { EditorView, type ViewUpdate } from '@codemirror/view';
import type {
  Display,
  ElpiRun,
  FileContent,
  FileFormat,
  Inspection,
  Move,
  Progress,
  ProjectProblem,
  Range,
  TextEdit,
  Trust,
} from '../preload/protocol';
import { request } from './bridge';
import { showProgress } from './editor/progress';
import { configure, editorExtensions } from './editor/setup';
import { baseName, perform, provingTab, store, update } from './store';

const NEW_FILE_FORMAT: FileFormat = { encoding: 'utf-8', byteOrderMark: false, lineEnd: '\n' };
const NOTHING: Inspection = { goals: null, messages: [], milliseconds: null };

const textOf = (text: string): Text => Text.of(text.split('\n'));

let tabCount = 0;

export class Tab {
  readonly id = ++tabCount;
  readonly view: EditorView;
  path: string | null = null;
  format = NEW_FILE_FORMAT;
  /** Of the file as it was last read or written. */
  stamp: string | null = null;
  /** What another program has written while the editor had changes of its own. */
  conflict: FileContent | null = null;
  /** Whether the file has gone, so that the editor holds the only copy. */
  isOrphan = false;
  trust: Trust | null = null;
  /** Whether something was refused for want of trust. */
  wasRefused = false;
  elpiRun: ElpiRun | null = null;
  progress: Progress | null = null;
  inspection = NOTHING;
  projectProblems: readonly ProjectProblem[] = [];
  /** Whether the user asked to see huge goals at length. */
  expanded = false;
  private saved: Text;
  private version = 0;
  private isStarted = false;
  /** What a step does to the cursor, until the user moves it. */
  private following: 'frontier' | 'errors' | null = null;
  private inspecting: 'no' | 'yes' | 'again' = 'no';

  constructor(
    private readonly name: string,
    content: FileContent | string,
    tools: (tab: Tab) => Extension,
  ) {
    this.saved = textOf(typeof content === 'string' ? content : content.text);
    if (typeof content !== 'string') this.markSaved(content);
    const extensions = [
      editorExtensions(store.settings, this.isElpi),
      tools(this),
      EditorView.updateListener.of((change) => this.onUpdate(change)),
    ];
    this.view = new EditorView({ state: EditorState.create({ doc: this.saved, extensions }) });
  }

  get title(): string {
    return this.path ? baseName(this.path) : this.name;
  }

  get isElpi(): boolean {
    return this.path?.endsWith('.elpi') ?? false;
  }

  get isCoq(): boolean {
    return this.path === null || this.path.endsWith('.v');
  }

  /** Whether the main process knows what its names mean. */
  get hasNames(): boolean {
    return this.isCoq || this.isElpi;
  }

  get hasEdits(): boolean {
    return !this.view.state.doc.eq(this.saved);
  }

  get isModified(): boolean {
    return this.isOrphan || this.hasEdits;
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursor(): number {
    return this.view.state.selection.main.head;
  }

  /** For requests about the place of the cursor. */
  get here(): { document: number; offset: number } {
    return { document: this.id, offset: this.cursor };
  }

  get display(): Display {
    return { width: store.columns, toggles: store.toggles, expanded: this.expanded };
  }

  markSaved({ path, text, format, stamp }: FileContent): void {
    Object.assign(this, { path, format, stamp, conflict: null, isOrphan: false });
    this.saved = textOf(text);
  }

  /** Changes only the part that differs, so that the rest keeps its marks and its checked sentences. */
  replaceText(text: string): void {
    const old = this.text;
    const limit = Math.min(old.length, text.length);
    let [from, tail] = [0, 0];
    while (from < limit && old[from] === text[from]) from++;
    while (tail < limit - from && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
    const changes = { from, to: old.length - tail, insert: text.slice(from, text.length - tail) };
    this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
  }

  select({ from, to }: Range): void {
    const { length } = this.view.state.doc;
    const [anchor, head] = [Math.min(to, length), Math.min(from, length)];
    this.following = null;
    this.view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(head, { y: 'center' }) });
    this.view.focus();
  }

  applySettings(): void {
    this.view.dispatch({ effects: configure(store.settings, this.isElpi) });
  }

  /** A checker is a thread, so a tab gets one only when it is first needed. */
  ensureStarted(): void {
    if (!this.isStarted) this.restart();
  }

  /** Forgets all that was checked, and takes the project, the library and the required files as they now are. */
  restart(): void {
    const { id, path } = this;
    const wasStarted = this.isStarted;
    this.isStarted = this.hasNames;
    this.wasRefused = false;
    this.progress = null;
    this.inspection = NOTHING;
    showProgress(this.view, null);
    if (store.debugging?.tab === this) update({ debugging: null });
    void perform(async () => {
      if (this.hasNames)
        this.trust = await request('open', { document: id, path, text: this.text, version: ++this.version });
      else if (wasStarted) await request('close', { document: id });
      await this.readProject();
    });
    update();
  }

  /** The same, then back to where checking had got. */
  reload(): void {
    if (!this.isStarted) return;
    const offset = this.progress?.frontier ?? 0;
    this.restart();
    if (this.isCoq) this.move({ kind: 'to', offset });
  }

  async readProject(): Promise<void> {
    this.projectProblems = this.path ? (await request('project', { path: this.path })).problems : [];
    update();
  }

  close(): void {
    if (store.debugging?.tab === this) update({ debugging: null });
    this.view.destroy();
    if (this.isStarted) void perform(() => request('close', { document: this.id }));
  }

  move(move: Move): void {
    if (this.progress?.stale) this.reload();
    if (!this.isStarted) return;
    this.following = store.settings.mode === 'continuous' ? null : move.kind === 'to' ? 'errors' : 'frontier';
    void perform(() => request('move', { document: this.id, move }));
  }

  private onUpdate({ docChanged, selectionSet, changes, transactions }: ViewUpdate): void {
    if (docChanged && this.isStarted) {
      const edits: TextEdit[] = [];
      changes.iterChanges((from, to, _from, _to, inserted) => edits.push({ from, to, insert: inserted.toString() }));
      void perform(() => request('edit', { document: this.id, version: ++this.version, edits }));
    }
    if (docChanged || transactions.some((transaction) => transaction.isUserEvent('select'))) this.following = null;
    if (selectionSet && !docChanged && this.following !== 'frontier') void this.inspect();
    if (docChanged || selectionSet) update();
  }

  receive(progress: Progress): void {
    // Until the checker has seen the latest edit, the editor moves the old marks along with the text.
    if (progress.version !== this.version) return;
    this.progress = progress;
    // These goals do not depend on the cursor, so they can be fetched while the editor redraws.
    const isAsked = this.following === 'frontier';
    if (isAsked) void this.inspect();
    showProgress(this.view, progress);
    const { stoppedAt, frontier, advancing } = progress;
    const anchor =
      this.following && stoppedAt
        ? stoppedAt.from
        : this.following === 'frontier' && !advancing
          ? frontier
          : this.cursor;
    if (anchor !== this.cursor)
      this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 80 }) });
    else if (!isAsked) void this.inspect();
    update();
  }

  /** The places in a run's messages refer to the saved text. */
  receiveRun(run: ElpiRun): void {
    this.elpiRun = run;
    const { length } = this.view.state.doc;
    const diagnostics = run.messages.flatMap(({ level, text, place }) =>
      place?.path === this.path && place.to <= length && !this.isModified
        ? [
            {
              from: place.from,
              to: place.to,
              severity: level === 'error' ? level : ('warning' as const),
              message: text[0].text,
            },
          ]
        : [],
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
    update();
  }

  /** Fetches the goals at the cursor. At most one request is under way, and the last one asked for is always made. */
  async inspect(): Promise<void> {
    if (!this.progress || provingTab() !== this) return;
    if (this.inspecting !== 'no') return void (this.inspecting = 'again');
    this.inspecting = 'yes';
    const offset = this.following === 'frontier' ? this.view.state.doc.length : this.cursor;
    this.inspection = await request('inspect', { document: this.id, offset, display: this.display }).catch(
      ({ message }: Error): Inspection => ({ ...NOTHING, messages: [{ level: 'error', text: [{ text: message }] }] }),
    );
    const isOutdated = (this.inspecting as Tab['inspecting']) === 'again';
    this.inspecting = 'no';
    update();
    if (isOutdated) await this.inspect();
  }
}
