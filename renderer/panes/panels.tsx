/** The pane under the goals: messages, problems, queries, references and timings. */
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Message, ProjectProblem, Range, Timing } from '../../preload/protocol';
import { runQuery } from '../actions/checking';
import { goToDefinition, openFile, reveal } from '../actions/files';
import { request } from '../bridge';
import { QUALIFIED_NAME } from '../editor/language';
import { baseName, counted, duration, perform, store, update, type Panel } from '../store';
import type { Tab } from '../tab';
import { moveAmongButtons } from './menus';
import { PlaceLine, Rich } from './rich-text';

const SEARCH_RESULT = new RegExp(`^(?:${QUALIFIED_NAME.source})(?=:\\s)`, 'u');
const SHOWN_MESSAGES = 1000;
const SHOWN_TIMINGS = 200;

function MessageItem({ tab, message: { level, text, place } }: { tab: Tab; message: Message }) {
  const whole = text.map((piece) => piece.text).join('');
  const name = level === 'notice' && tab.isCoq ? SEARCH_RESULT.exec(whole)?.[0] : undefined;
  let linked = name?.length ?? 0;
  const rest = text.map((piece) => ({
    ...piece,
    text: piece.text.slice(Math.max(0, (linked -= piece.text.length) + piece.text.length)),
  }));
  return (
    <div class={`message ${level}`}>
      {place && (
        <button class="link place" onClick={() => perform(() => reveal(place))}>
          {baseName(place.path!)}:{place.line}
        </button>
      )}
      {name && (
        <button class="link code" onClick={() => perform(() => goToDefinition(tab, name))}>
          {name}
        </button>
      )}
      <Rich text={rest} />
    </div>
  );
}

function Messages({ tab, messages }: { tab: Tab; messages: readonly Message[] }) {
  return useMemo(
    () => (
      <>
        {messages.slice(0, SHOWN_MESSAGES).map((message) => (
          <MessageItem tab={tab} message={message} />
        ))}
        {messages.length > SHOWN_MESSAGES && <p class="empty">And {messages.length - SHOWN_MESSAGES} more.</p>}
      </>
    ),
    [tab, messages],
  );
}

const lineOf = ({ view }: Tab, { from }: Range): number =>
  view.state.doc.lineAt(Math.min(from, view.state.doc.length)).number;
const problemCount = ({ progress, projectProblems }: Tab): number =>
  (progress?.diagnostics.length ?? 0) + projectProblems.length;

async function openProblem({ path, line }: ProjectProblem): Promise<void> {
  const tab = await openFile(path);
  const { doc } = tab.view.state;
  tab.select(doc.line(Math.min(line, doc.lines)));
}

function Problems({ tab }: { tab: Tab }) {
  if (problemCount(tab) === 0) return <p class="empty">No problems in the checked text.</p>;
  return (
    <>
      {tab.projectProblems.map((problem) => (
        <button class="row problem error" onClick={() => perform(() => openProblem(problem))}>
          <span class="where">
            {baseName(problem.path)}:{problem.line}
          </span>
          <span class="line">{problem.message}</span>
        </button>
      ))}
      {tab.progress?.diagnostics.map((problem) => (
        <button class={`row problem ${problem.severity}`} title={problem.message} onClick={() => tab.select(problem)}>
          <span class="where">
            {tab.title}:{lineOf(tab, problem)}
          </span>
          <span class="line">{problem.message}</span>
        </button>
      ))}
    </>
  );
}

const VERDICTS = { running: 'Running…', succeeded: 'main succeeded.', failed: 'main failed.', stopped: 'Stopped.' };

/** For an Elpi file, it takes the place of the goals and of the panels. */
export function ElpiOutput({ tab }: { tab: Tab }) {
  const run = tab.elpiRun;
  const hasError = run?.messages.some(({ level }) => level === 'error');
  const end = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => void end.current!.scrollIntoView({ block: 'nearest' }), [run]);
  return (
    <section class="goals" aria-label="Output" data-pane tabIndex={-1}>
      <header>
        <h3>Output</h3>
      </header>
      <div class="scroll output" role="log" tabIndex={0}>
        {run && <Messages tab={tab} messages={run.messages} />}
        <p ref={end} class="empty">
          {run ? !hasError && VERDICTS[run.status] : 'Ctrl+F5 saves this file and runs its main.'}
        </p>
      </div>
    </section>
  );
}

function Query({ tab }: { tab: Tab }) {
  const { text, answers } = store.query;
  const onKeyDown = ({ key }: KeyboardEvent) =>
    key === 'Enter' ? runQuery(tab, store.query.text) : key === 'Escape' && tab.view.focus();
  return (
    <div class="query">
      <input
        class="code"
        aria-label="Query"
        placeholder="Search (_ + 0), Check, Print, About, Compute…"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => update({ query: { answers, text: currentTarget.value } })}
        onKeyDown={onKeyDown}
      />
      {answers === 'running' ? (
        <p class="empty">Asking…</p>
      ) : answers?.length === 0 ? (
        <p class="empty">No results.</p>
      ) : (
        answers && <Messages tab={tab} messages={answers} />
      )}
    </div>
  );
}

function References() {
  const { references } = store;
  if (!references) return <p class="empty">Shift+F12 finds the uses of the name at the cursor.</p>;
  if (references === 'searching') return <p class="empty">Checking the files that mention it…</p>;
  const { name, places, incomplete } = references;
  return (
    <>
      <p class="empty">
        {counted(places.length, 'occurrence')} of {name}.
        {incomplete.length > 0 && ` Errors in ${incomplete.join(', ')} may hide more.`}
      </p>
      {places.map((place) => (
        <button class="row" onClick={() => perform(() => reveal(place))}>
          <PlaceLine place={place} />
        </button>
      ))}
    </>
  );
}

function Timings({ tab }: { tab: Tab }) {
  const [timings, setTimings] = useState<readonly Timing[]>([]);
  const { progress } = tab;
  useEffect(() => {
    if (progress && !progress.busy)
      void perform(async () => setTimings(await request('timings', { document: tab.id })));
  }, [progress]);
  const slowest = [...timings].sort((a, b) => b.milliseconds - a.milliseconds).slice(0, SHOWN_TIMINGS);
  return (
    <>
      <p class="empty">
        {counted(timings.length, 'sentence')} in{' '}
        {duration(timings.reduce((sum, { milliseconds }) => sum + milliseconds, 0))}; {progress?.executed ?? 0} run
        since the last edit.
      </p>
      {slowest.map((timing) => (
        <button class="row" onClick={() => tab.select(timing)}>
          <span class="where time">{duration(timing.milliseconds)}</span>
          <span class="code line">{tab.view.state.sliceDoc(timing.from, Math.min(timing.to, timing.from + 200))}</span>
        </button>
      ))}
    </>
  );
}

const PANELS = {
  messages: ['Messages', ({ tab }: { tab: Tab }) => <Messages tab={tab} messages={tab.inspection.messages} />],
  problems: ['Problems', Problems],
  query: ['Query', Query],
  references: ['References', References],
  timings: ['Timings', Timings],
} as const;

export function Panels() {
  const { panel, active: tab, layout } = store;
  const [title, Content] = PANELS[panel];
  const problems = tab ? problemCount(tab) : 0;
  return (
    <section class="panels" style={{ height: `${layout.messages}px` }} data-pane tabIndex={-1}>
      <div role="tablist" aria-label="Panels">
        {(Object.keys(PANELS) as Panel[]).map((name) => (
          <button
            role="tab"
            aria-label={PANELS[name][0]}
            aria-selected={name === panel}
            onClick={() => update({ panel: name })}
          >
            {PANELS[name][0]}
            {name === 'problems' && problems > 0 && <span class="count alarming">{problems}</span>}
          </button>
        ))}
      </div>
      <div
        class="scroll"
        role="tabpanel"
        aria-label={title}
        aria-live={panel === 'messages' ? 'polite' : 'off'}
        tabIndex={0}
        onKeyDown={moveAmongButtons}
      >
        {tab && (tab.isCoq || panel === 'problems') && <Content key={tab.id} tab={tab} />}
      </div>
    </section>
  );
}
