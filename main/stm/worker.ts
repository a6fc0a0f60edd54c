/** The thread that checks one document. It reads its mail between sentences, and also whenever a running one polls. */
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { DebugRequest, Display, Inspection } from '../../preload/protocol';
import { Checker, describeFailure, layout, setInterruptSource, type Failure } from '../checker';
import { debugging } from '../checker/base/debugging';
import { userError } from '../checker/base/errors';
import { withTimeout } from '../checker/base/interrupt';
import { exitIfOutOfMemory } from '../host/limits';
import { nodeHost } from '../host/node-host';
import { DocumentDebugger } from './debugger/document-debugger';
import { CheckedDocument } from './document';
import { goalsOf, inspect, query } from './inspection';
import { completions, hover, occurrences, thingAt } from './names';
import { progressOf } from './progress';
import type { Call, Report, WorkerCalls, WorkerData } from './worker-protocol';
import { guessSentenceEnd } from '../checker/driver/sentence';
import { confinedHost } from '../workspace/trust';

const REPORT_MILLISECONDS = 60;
const PRINTING_SECONDS = 20;
const IDLE_MILLISECONDS = 700;

const { setup, port, mail, whereabouts } = workerData as WorkerData;
const post = (report: Report): void => port.postMessage(report);

let { version } = setup;
let lastCall = 0;
let lastReport = 0;
let hasNews = true;
let compiling: string | null = null;
let isHeld = false;
/** What the thread is in the middle of. */
let activity: 'sentence' | 'query' | 'call' = 'sentence';
let queryInterrupted = false;
const queries: Call[] = [];

const files = nodeHost({
  distribution: setup.distribution,
  warn: (text) => post({ kind: 'notice', text }),
  onCompile(name) {
    compiling = name;
    report();
  },
});
const readFile = (path: string) => {
  post({ kind: 'read', path });
  return files.readFile(path);
};
const checker = new Checker(
  confinedHost({ ...files, readFile }, setup.confinement, () => post({ kind: 'refused' })),
  setup.options,
);
const document = new CheckedDocument(setup.text, () => checker.openDocument(setup.path), setup);

const debugCommands: string[] = [];
const debug = new DocumentDebugger(document, setup.path, files, {
  report: (debugged) => post({ kind: 'debug', report: debugged }),
  awaitCommand() {
    const outer = activity;
    activity = 'call';
    while (debugCommands.length === 0) {
      if (hasNews) report();
      Atomics.wait(mail, 0, 0);
      readMail();
    }
    activity = outer;
    return debugCommands.shift()!;
  },
});

// Nobody wants to be stopped by what is checked in the background.
debugging.attach = (mode) => {
  const isWatched = !setup.deferProofs && !document.isContinuous && document.running && !debug.session.isRunning;
  if (isWatched) debug.begin(document.running!.before, mode);
};

function inspectAt(offset: number, display: Display): Inspection {
  const { shownState } = debug;
  return shownState
    ? { ...inspect(document, offset, display), goals: goalsOf(shownState, null, display) }
    : inspect(document, offset, display);
}

function report(): void {
  post({
    kind: 'progress',
    progress: { ...progressOf(document), version, compiling, target: document.target, call: lastCall },
  });
  lastReport = performance.now();
  hasNews = false;
}

const reportIfDue = () => hasNews && performance.now() - lastReport > REPORT_MILLISECONDS && report();

const changes: Pick<WorkerCalls, 'edit' | 'move' | 'setMode' | 'interrupt' | 'hold'> = {
  edit(edited, edits) {
    version = edited;
    document.edit(edits);
    if (document.running && !document.shouldStop)
      whereabouts.set([version, document.next, document.next + document.running.source.length]);
  },
  move(move) {
    // The user may be trying again after creating or mending a required file.
    if (document.blocked) checker.store.refresh();
    document.move(move);
    // Most steps end before a report is due, and the window then draws them once.
    lastReport = performance.now();
  },
  setMode: (mode) => document.setMode(mode),
  interrupt() {
    queryInterrupted = true;
    document.interrupt();
  },
  hold: (held) => void (isHeld = held),
};

const calls: WorkerCalls = {
  ...changes,
  inspect: (offset, display) =>
    withTimeout(
      PRINTING_SECONDS,
      () => inspectAt(offset, display),
      () => userError('These goals take too long to print.'),
    ),
  query: (offset, text, display) => query(document, offset, text, display),
  debug: (request) => debug.command(request),
  timings: () =>
    document.entries
      .filter(({ kind }) => kind === 'sentence')
      .map(({ from, to, outcome }) => ({ from, to, milliseconds: outcome.milliseconds })),
  hover: (offset) => hover(document, offset),
  completions: (offset, prefix) => completions(document, offset, prefix),
  thingAt: (offset, name) => thingAt(document, offset, name),
  occurrences: (thing) => occurrences(document, thing),
};

const runsSentences = ({ name }: Call): boolean => name === 'query' || name === 'debug';

function serve(call: Call): void {
  const { id, name, args } = call;
  const outer = activity;
  activity = runsSentences(call) ? 'query' : 'call';
  if (runsSentences(call)) queryInterrupted = false;
  try {
    post({ kind: 'reply', id, reply: { result: (calls[name] as (...args: readonly unknown[]) => unknown)(...args) } });
  } catch (thrown) {
    post({ kind: 'reply', id, reply: { error: layout(describeFailure(thrown, { start: 0, end: 0 }).doc) } });
  }
  activity = outer;
  if (!(name in changes)) return;
  lastCall = id;
  hasNews = true;
  // Whoever edits, steps or interrupts has done with the run that was being debugged.
  if (debug.session.isRunning) directDebugger('abort');
  else debug.dismiss();
}

function directDebugger(line: string): void {
  if (line === 'abort' && activity !== 'query' && document.running) document.interrupt();
  if (line === 'abort') queryInterrupted = true;
  if (debug.session.isPaused) debugCommands.push(line);
  else {
    debug.session.execute(line);
    debug.flush();
  }
}

function readMail(): boolean {
  if (Atomics.exchange(mail, 0, 0) === 0) return false;
  for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
    const call = received.message as Call;
    const request = call.name === 'debug' ? (call.args[0] as DebugRequest) : null;
    if (request) debug.noteMarks(request);
    if (request && debug.session.isRunning) {
      directDebugger(request.line.trim());
      post({ kind: 'reply', id: call.id, reply: { result: null } });
    } else if (runsSentences(call)) queries.push(call);
    else serve(call);
  }
  return true;
}

let mustStop = false;

setInterruptSource(() => {
  exitIfOutOfMemory();
  if (activity === 'call') return false;
  if (readMail()) mustStop = document.shouldStop;
  reportIfDue();
  debug.flushIfDue();
  return activity === 'query' ? queryInterrupted : mustStop;
});

/** A bug of ours, or a stack that overflowed, may have stopped a shared table in the middle of a change. */
const isBreakdown = ({ kind, doc }: Failure): boolean => kind === 'anomaly' || doc === 'Stack overflow.';

function step(): void {
  const { next, text, initial, entries } = document;
  const count = entries.length;
  whereabouts.set([version, next, initial ? guessSentenceEnd(text, next) : next]);
  mustStop = false;
  hasNews = true;
  document.step();
  whereabouts.fill(0);
  if (debug.session.isRunning) debug.finish();
  compiling = null;
  hasNews = true;
  const entry = document.blocked ?? entries[count];
  const failure = entry?.outcome.failure;
  if (failure && isBreakdown(failure)) {
    const breakdown = { from: entry.from, to: entry.from + entry.outcome.source.length, message: layout(failure.doc) };
    post({ kind: 'broken', version, breakdown });
  }
  reportIfDue();
}

/** `whenIdle` is called when nothing has been asked for a while, with the number of steps so far. */
export function serveDocument(whenIdle: (steps: number) => void): never {
  for (let steps = 0; ;) {
    readMail();
    // The sentence to debug may be the one that the document is still heading for.
    const isDue = queries[0]?.name === 'debug' ? !document.hasWork : document.initial || document.startFailure;
    if (queries.length > 0 && isDue) serve(queries.shift()!);
    else if (document.hasWork && !isHeld) {
      step();
      steps++;
    } else {
      if (hasNews) report();
      if (Atomics.wait(mail, 0, 0, IDLE_MILLISECONDS) !== 'timed-out') continue;
      whenIdle(steps);
      Atomics.wait(mail, 0, 0);
    }
  }
}
