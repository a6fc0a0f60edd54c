/**
 * The debugger proper: breakpoints, stepping in both directions, and the commands that look at a step.
 * It reads and writes plain lines, so any terminal can front it. Going back shows recorded steps and undoes nothing.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import type { DebugLine } from '../../../preload/protocol';
import { debugging, type CodePlace, type DebugStep } from '../../checker/base/debugging';
import type { Doc } from '../../checker/base/doc';
import { Interrupted } from '../../checker/base/interrupt';
import { layout } from '../../checker/base/layout';
import { History, stackOf, type Recorded } from './history';

export interface DebugFrontEnd {
  write(line: DebugLine): void;
  /** Waits for a command, while the run is paused. */
  read(): string;
  /** The step that is shown, or null when there is none to show. */
  show(step: DebugStep | null): void;
  /** As `file:line`. */
  locate(place: CodePlace): string | null;
  /** Runs a sentence of the host language in the context of the step. */
  query(text: string, step: DebugStep | null): void;
  resolvePath(file: string): string;
}

/** `subject` is a name, a `file:line`, or `failure`. */
interface Breakpoint {
  readonly subject: string;
  readonly condition: string;
}

const HELP = `debug            run the sentence at the cursor, and pause at its first step
step, next, out  go on: into calls, over them, or until this one returns
continue, pause  go on to the next breakpoint; stop where the run is
back, goto N     go to the step before, or to step N
abort            give up the run; the document stays as it was
where            the stack of calls
vars [raw]       all variables;  print X [raw]  one of them
why              the deepest failure, and the calls that led to it
break WHAT [if X = TEXT | if TEXT]
                 stop at a name, at FILE:LINE, or at each "failure"
breaks, delete N list the breakpoints; remove one
trace [TEXT]     the recorded steps, or those that hold the text
save FILE        write the trace;  load FILE  read one
Check t.         a sentence that starts with a capital is a query`;

const ALIASES = new Map(Object.entries({ s: 'step', n: 'next', c: 'continue', b: 'break', p: 'print', bt: 'where' }));
const LISTED_STEPS = 1000;
const LONGEST_TEXT = 2000;

const traceFile = z.object({
  version: z.literal(1),
  steps: z.array(
    z.object({
      language: z.enum(['ltac', 'elpi']),
      kind: z.enum(['call', 'branch', 'failure', 'backtrack', 'note']),
      name: z.string(),
      text: z.string(),
      where: z.string().nullable(),
      depth: z.int().nonnegative(),
    }),
  ),
});

function plain(doc: Doc): string {
  const text = layout(doc, 100);
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

const textOf = ({ text }: DebugStep): string => plain(typeof text === 'function' ? text() : text);

export class DebugSession {
  /** Those set in an editor's gutter, as `file:line`. */
  marks: ReadonlySet<string> = new Set();
  isPaused = false;
  private breakpoints: Breakpoint[] = [];
  private history = new History();
  private shown: Recorded | null = null;
  private stopsAt: (recorded: Recorded) => boolean = () => false;
  private echoes = false;
  private isAborted = false;
  /** The places of the steps of a loaded trace. */
  private readonly loadedPlaces = new WeakMap<DebugStep, string | null>();

  constructor(private readonly frontEnd: DebugFrontEnd) {}

  get isRunning(): boolean {
    return debugging.listener !== null;
  }

  /** Listens until `finish`. `pause` stops at the first step, `trace` prints every one, and `silent` only records them. */
  begin(mode: 'pause' | 'run' | 'trace' | 'silent'): void {
    this.history = new History();
    this.shown = null;
    this.isAborted = false;
    this.echoes = mode === 'trace';
    this.stopsAt =
      mode === 'pause' ? () => true : mode === 'silent' ? () => false : (recorded) => this.hitsBreakpoint(recorded);
    debugging.listener = (step) => this.hear(step);
  }

  finish(): void {
    debugging.listener = debugging.current = null;
    this.shown = null;
    this.frontEnd.show(null);
  }

  abort(): void {
    this.isAborted = true;
  }

  private say(text: string, style: DebugLine['style'] = 'plain'): void {
    this.frontEnd.write({ text, style, place: null });
  }

  private placeOf(step: DebugStep): string | null {
    return step.place ? this.frontEnd.locate(step.place) : (this.loadedPlaces.get(step) ?? null);
  }

  private describe(step: DebugStep, label: string): void {
    const mark = { call: '', branch: '⊢ ', failure: '✗ ', backtrack: '↩ ', note: '' }[step.kind];
    const style = step.kind === 'failure' ? 'error' : step.kind === 'note' ? 'faint' : 'plain';
    this.frontEnd.write({ text: `${label}${mark}${textOf(step)}`, style, place: this.placeOf(step) });
  }

  private list({ step, number, depth }: Recorded): void {
    this.describe(step, `${(step.kind === 'note' ? '' : `#${number}`).padEnd(7)}${' '.repeat(Math.min(depth, 30))}`);
  }

  private hear(step: DebugStep): void {
    const recorded = this.history.add(step);
    if (this.echoes && recorded.number <= LISTED_STEPS) this.list(recorded);
    else if (this.echoes) {
      this.say(`Steps after the first ${LISTED_STEPS} are not printed; "trace" lists the latest.`, 'faint');
      this.echoes = false;
    }
    if (step.kind === 'note') return void (this.shown?.number === recorded.number && this.list(recorded));
    if (this.isAborted) throw new Interrupted();
    if (!this.stopsAt(recorded)) return;
    // Printing and queries may run tactics of their own.
    const { listener } = debugging;
    debugging.listener = () => {};
    this.isPaused = true;
    this.view(recorded);
    while (this.isPaused && !this.isAborted) this.execute(this.frontEnd.read());
    this.isPaused = false;
    debugging.listener = listener;
    this.frontEnd.show(null);
    if (this.isAborted) throw new Interrupted();
  }

  private view(recorded: Recorded): void {
    this.shown = recorded;
    for (const item of [recorded, ...this.history.notesOf(recorded.number)]) this.list(item);
    this.frontEnd.show(recorded.step);
  }

  private hitsBreakpoint({ step }: Recorded): boolean {
    if (this.marks.size === 0 && this.breakpoints.length === 0) return false;
    const place = step.kind === 'call' || step.kind === 'branch' ? this.placeOf(step) : null;
    const applies = ({ subject }: Breakpoint) =>
      subject === 'failure'
        ? step.kind === 'failure'
        : (step.kind === 'call' && subject === step.name) || `/${place}`.endsWith(`/${subject}`);
    const holds = ({ condition }: Breakpoint): boolean => {
      const [, name, value] = /^(\S+)\s*=\s*(.*)$/.exec(condition) ?? [];
      const variable = name ? step.variables?.(false).find(([id]) => id === name) : undefined;
      return variable ? plain(variable[1]) === value : textOf(step).includes(condition);
    };
    return (
      (place !== null && this.marks.has(place)) ||
      this.breakpoints.some((breakpoint) => applies(breakpoint) && holds(breakpoint))
    );
  }

  /** To the first later step that passes the test: a recorded one if there is one, else by letting the run go on. */
  private advance(test: (recorded: Recorded) => boolean): void {
    const from = this.shown?.number ?? this.history.count;
    const stops = (recorded: Recorded) => test(recorded) || this.hitsBreakpoint(recorded);
    const recorded = this.history.find((candidate) => candidate.number > from && stops(candidate));
    if (recorded) return this.view(recorded);
    if (!this.isRunning) this.say('The run has ended. "debug" starts another.', 'faint');
    this.stopsAt = stops;
    this.isPaused = false;
  }

  private goTo(number: number): void {
    const { count, dropped } = this.history;
    if (!Number.isInteger(number) || number < 1) return this.say('There is no such step.', 'error');
    if (number <= dropped)
      return this.say(
        `Steps 1 to ${dropped} were dropped to save memory. Run "debug" again, then "goto ${number}".`,
        'error',
      );
    if (number <= count) return this.view(this.history.find((recorded) => recorded.number === number)!);
    this.shown = null;
    this.advance((recorded) => recorded.number === number);
  }

  private printVariables(only: string | null, raw: boolean): void {
    const variables = (this.shown?.step.variables?.(raw) ?? []).filter(([name]) => only === null || name === only);
    for (const [name, value] of variables) this.say(`${name} = ${plain(value)}`);
    if (variables.length === 0) this.say(only === null ? 'No variables here.' : `No variable ${only} here.`, 'faint');
  }

  private explain(): void {
    const failure = this.history.deepestFailure;
    if (!failure) return this.say('Nothing has failed.', 'faint');
    stackOf(failure.step)
      .reverse()
      .forEach((step, depth) => this.describe(step, ' '.repeat(Math.min(depth, 30))));
    this.say(`That is step ${failure.number}.`, 'faint');
    this.frontEnd.show((this.shown = failure).step);
  }

  private listTrace(filter: string): void {
    const { all, dropped } = this.history;
    const matching = filter ? all.filter(({ step }) => step.name === filter || textOf(step).includes(filter)) : all;
    if (dropped > 0) this.say(`Steps 1 to ${dropped} were dropped to save memory.`, 'faint');
    if (matching.length > LISTED_STEPS)
      this.say(`Showing the last ${LISTED_STEPS} of ${matching.length} lines.`, 'faint');
    if (matching.length === 0) this.say('No steps.', 'faint');
    for (const recorded of matching.slice(-LISTED_STEPS)) this.list(recorded);
  }

  private save(file: string): void {
    const steps = this.history.all.map(({ step, depth }) => ({
      language: step.language,
      kind: step.kind,
      name: step.name,
      text: textOf(step),
      where: this.placeOf(step),
      depth,
    }));
    writeFileSync(this.frontEnd.resolvePath(file), JSON.stringify({ version: 1, steps }), { flag: 'wx' });
    this.say(`Saved ${steps.length} lines.`, 'faint');
  }

  private load(file: string): void {
    if (this.isRunning) return this.say('Finish or abort the run first.', 'error');
    const parsed = traceFile.safeParse(JSON.parse(readFileSync(this.frontEnd.resolvePath(file), 'utf-8')));
    if (!parsed.success) return this.say('That is not a trace of this version of Bantam.', 'error');
    this.history = new History();
    this.shown = null;
    const callers = new Map<number, DebugStep>();
    for (const { where, depth, ...saved } of parsed.data.steps) {
      const step = { ...saved, place: null, parent: callers.get(depth - 1) ?? null };
      if (step.kind === 'call') callers.set(depth, step);
      this.loadedPlaces.set(step, where);
      this.history.add(step);
    }
    this.say(`Loaded ${this.history.count} steps.`, 'faint');
  }

  private addBreakpoint(specification: string): void {
    const [, subject, condition = ''] = /^(.+?)(?:\s+if\s+(.+))?$/.exec(specification) ?? [];
    if (!subject) return this.say('Say where: a name, FILE:LINE, or "failure".', 'error');
    this.say(`Breakpoint ${this.breakpoints.push({ subject, condition })}: ${specification}`, 'faint');
  }

  private readonly commands = new Map<string, (argument: string) => unknown>(
    Object.entries({
      help: () => this.say(HELP),
      step: () => this.advance(() => true),
      next: () => this.advanceToDepth(this.shown?.depth ?? 0),
      out: () => this.advanceToDepth((this.shown?.depth ?? 0) - 1),
      continue: () => this.advance(() => false),
      pause: () => (this.stopsAt = () => true),
      back: () => this.goTo((this.shown?.number ?? this.history.count + 1) - 1),
      goto: (number: string) => this.goTo(Number(number)),
      abort: () => this.abort(),
      where: () =>
        this.shown
          ? stackOf(this.shown.step).forEach((step) => this.describe(step, `${step.language}  `))
          : this.say('No step is shown.', 'faint'),
      vars: (option: string) => this.printVariables(null, option === 'raw'),
      print: (argument: string) => this.printVariables(argument.split(' ')[0], argument.endsWith(' raw')),
      why: () => this.explain(),
      break: (specification: string) => this.addBreakpoint(specification),
      breaks: () => {
        const own = this.breakpoints.map(
          ({ subject, condition }, i) => `${i + 1}  ${subject}${condition && ` if ${condition}`}`,
        );
        this.say([...own, ...[...this.marks].map((mark) => `●  ${mark}`)].join('\n') || 'No breakpoints.');
      },
      delete: (number: string) => {
        if (this.breakpoints[Number(number) - 1]) this.breakpoints.splice(Number(number) - 1, 1);
        else this.say('There is no such breakpoint.', 'error');
      },
      trace: (filter: string) => this.listTrace(filter),
      save: (file: string) => this.save(file),
      load: (file: string) => this.load(file),
    }),
  );

  private advanceToDepth(deepest: number): void {
    this.advance(({ depth }) => depth <= deepest);
  }

  execute(line: string): void {
    const [, word, argument] = /^\s*(\S*)\s*([^]*?)\s*$/.exec(line)!;
    const command = this.commands.get(ALIASES.get(word) ?? word);
    try {
      if (command) command(argument);
      else if (/^\p{Lu}/u.test(word)) this.frontEnd.query(line.replace(/\.?\s*$/, '.'), this.shown?.step ?? null);
      else if (word) this.say(`Unknown command ${word}. Try "help".`, 'error');
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      this.say(error.message, 'error');
    }
  }
}
