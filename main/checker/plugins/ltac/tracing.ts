/** Watches the calls of tactics, for the profiler, `Info` and `Ltac Backtrace`. */
import { enumeration, hov, join, newline, quoted, space, words, type Doc } from '../../base/doc';
import { debugging, traceResult, traceSearch } from '../../base/debugging';
import { CoqError } from '../../base/errors';

import type { Env } from '../../kernel/env';
import { idtac, wrap, type Tactic } from '../../proof/tactic';
import { defineFlag } from '../../state/options';
import * as basic from '../../syntax/grammar/basic';
import { defineCommand } from '../../syntax/grammar/commands';
import { integer, string } from './arguments/basic';
import type { Code } from './code';
import { isCall, nameOfCall } from './debugger';
import { defineTactical } from './define';
import { observingCalls } from './interpreter';
import { showCode } from './print';

import type { Frame } from './values';
import { InfoTrace, infoLevel } from './info';
import { oneOf } from '../../syntax/grammar/parser';

const profiling = defineFlag('Ltac Profiling', false);
const debug = defineFlag('Ltac Debug', false);
const batchDebug = defineFlag('Ltac Batch Debug', false);
const backtrace = defineFlag('Ltac Backtrace', false);

/** Times are in milliseconds. */
class Measure {
  total = 0;
  longest = 0;
  calls = 0;
  readonly callees = new Map<string, Measure>();

  callee(name: string): Measure {
    if (!this.callees.has(name)) this.callees.set(name, new Measure());
    return this.callees.get(name)!;
  }

  get inCallees(): number {
    return [...this.callees.values()].reduce((sum, callee) => sum + callee.total, 0);
  }
}

/** Measurements are outside the prover's state, so that they survive backtracking. */
let root = new Measure();
let running = root;
/** What `start ltac profiling` and `stop ltac profiling` last asked for. */
let isStarted = false;

function measured(env: Env, code: Code, tactic: Tactic<unknown>): Tactic<unknown> {
  const own = running.callee(nameOfCall(env, code));
  own.calls++;
  return wrap(tactic, (attempt) => {
    const [caller, start] = [running, performance.now()];
    running = own;
    try {
      return attempt();
    } finally {
      const elapsed = performance.now() - start;
      own.total += elapsed;
      own.longest = Math.max(own.longest, elapsed);
      running = caller;
    }
  });
}

type Row = readonly [name: string, local: number, total: number, calls: number, longest: number];

/** Each tactic wherever it was called. The time of a recursive call is already in that of the outer one. */
function totalsByName(): Row[] {
  const totals = new Map<string, Row>();
  const visit = ({ callees }: Measure, around: ReadonlySet<string>): void => {
    for (const [name, one] of callees) {
      const [, local, total, calls, longest] = totals.get(name) ?? [name, 0, 0, 0, 0];
      const added = around.has(name) ? 0 : one.total;
      totals.set(name, [
        name,
        local + one.total - one.inCallees,
        total + added,
        calls + one.calls,
        Math.max(longest, one.longest),
      ]);
      visit(one, around.has(name) ? around : new Set([...around, name]));
    }
  };
  visit(root, new Set());
  return [...totals.values()].sort((a, b) => b[2] - a[2]);
}

/** Two tables, as in Coq: by tactic, and as a tree of calls. */
function showProfile(cutoff: number, prefix = ''): void {
  const all = root.inCallees;
  const matters = (total: number) => 100 * total >= cutoff * all;
  const percent = (time: number) => `${((100 * time) / (all || 1)).toFixed(1)}%`.padStart(7);
  const seconds = (time: number) => `${(time / 1000).toFixed(3)}s`.padStart(10);
  const line = ([name, local, total, calls, longest]: Row, depth = 0) =>
    `${' '.repeat(depth)}─${name} `.slice(0, 40).padEnd(40, '-') +
    `${percent(local)}${percent(total)}${String(calls).padStart(8)}${seconds(longest)}`;
  const tree = ({ callees }: Measure, depth: number, isSelected: boolean): string[] =>
    [...callees]
      .filter(([, { total }]) => matters(total))
      .sort(([, a], [, b]) => b.total - a.total)
      .flatMap(([name, one]) => {
        if (!isSelected && !name.startsWith(prefix)) return tree(one, depth, false);
        return [
          line([name, one.total - one.inCallees, one.total, one.calls, one.longest], depth),
          ...tree(one, depth + 1, true),
        ];
      });
  const header = `${' tactic'.padEnd(40)}  local  total   calls       max`;
  const table = (lines: readonly string[]) => ['', header, '─'.repeat(header.length), ...lines];
  const flat = totalsByName().filter(([name, , total]) => name.startsWith(prefix) && matters(total));
  traceResult(
    join(
      [`total time: ${seconds(all)}`, ...table(flat.map((row) => line(row))), ...table(tree(root, 0, false))],
      newline,
    ),
  );
}

const DEFAULT_CUTOFF = 2;
const resetProfile = () => void (running = root = new Measure());
const doing =
  (action: () => unknown): Tactic =>
  (state) => {
    action();
    return idtac(state);
  };

defineTactical(['start', 'ltac', 'profiling'], () => doing(() => (isStarted = true)));
defineTactical(['stop', 'ltac', 'profiling'], () => doing(() => (isStarted = false)));
defineTactical(['reset', 'ltac', 'profile'], () => doing(resetProfile));
defineTactical(['show', 'ltac', 'profile'], () => doing(() => showProfile(DEFAULT_CUTOFF)));
defineTactical(['show', 'ltac', 'profile', 'cutoff', integer], (cutoff) => doing(() => showProfile(cutoff)));
defineTactical(['show', 'ltac', 'profile', string], (prefix) => doing(() => showProfile(0, prefix)));

const QUERY = { plugin: 'ltac', role: 'query' } as const;
defineCommand(['Reset', 'Ltac', 'Profile'], () => resetProfile, QUERY);
defineCommand(['Show', 'Ltac', 'Profile'], () => () => showProfile(DEFAULT_CUTOFF), QUERY);
defineCommand(['Show', 'Ltac', 'Profile', 'CutOff', basic.integer], (cutoff) => () => showProfile(cutoff), QUERY);
defineCommand(['Show', 'Ltac', 'Profile', basic.string], (prefix) => () => showProfile(0, prefix), QUERY);

/** The calls that a failure has come out of, outermost first. */
const failedCalls = new WeakMap<CoqError, readonly string[]>();

function noteFailures(env: Env, code: Code, tactic: Tactic<unknown>): Tactic<unknown> {
  return wrap(tactic, (attempt) => {
    const result = attempt();
    if (result instanceof CoqError)
      failedCalls.set(result, [nameOfCall(env, code), ...(failedCalls.get(result) ?? [])]);
    return result;
  });
}

function withBacktrace(error: CoqError): CoqError {
  const calls: Doc[] = (failedCalls.get(error) ?? []).map((name) => quoted(name));
  if (calls.length < 2) return error;
  const trace = hov(0, words('In nested Ltac calls to'), space, enumeration(calls), words(', last call failed.'));
  return new CoqError(() => [error.doc, newline, trace], error.loc);
}

/** Runs the tactic of a sentence under the observers that the options ask for. `level` is that of `Info`. */
export function observed(env: Env, tactic: Tactic<unknown>, level = infoLevel.get(env)): Tactic<unknown> {
  const [isProfiled, isTraced] = [profiling.get(env), backtrace.get(env)];
  const isPrinted = debug.get(env) && batchDebug.get(env);
  if (debug.get(env) && !isPrinted) debugging.attach('pause');
  const info = level === null ? null : new InfoTrace();
  const around = (here: Env, code: Code, inner: Tactic<unknown>, frame: Frame) => {
    const call = info ? info.around(code, frame, inner) : inner;
    if (!isCall(code)) return call;
    if (isPrinted) traceSearch(hov(2, 'Going to execute:', space, showCode(here, code)));
    const timed = isProfiled || isStarted ? measured(here, code, call) : call;
    return isTraced ? noteFailures(here, code, timed) : timed;
  };
  const isWatched = isProfiled || isTraced || isPrinted || info !== null;
  return wrap(tactic, (attempt) => {
    const result = observingCalls({ isActive: () => isWatched || isStarted, around }, attempt);
    if (result instanceof CoqError) return withBacktrace(result);
    info?.report(level!);
    return result;
  });
}

defineCommand(['Debug', oneOf('On', 'Off')], (word) => (session) => debug.set(session, word === 'On'), {
  plugin: 'ltac',
});
