/**
 * The debugger proper: stepping in both directions, and the commands that look at a step.
 * It reads and writes plain lines, so any terminal can front it. Going back shows recorded steps and undoes nothing.
 */
import type { DebugLine } from '../../../preload/protocol';
import { debugging, withoutDebugger, type CodePlace, type DebugStep } from '../../checker/base/debugging';
import type { Doc } from '../../checker/base/doc';
import { CoqError } from '../../checker/base/errors';
import { Interrupted } from '../../checker/base/interrupt';
import { Breakpoints } from './breakpoints';
import { History, plainText, type Recorded } from './history';
import { loadTrace, savedPlaceOf, saveTrace } from './trace-file';
import { isLibraryFile } from '../../elpi/debug/origins';

export interface DebugFrontEnd {
  /** The first lines of `help`: how a run starts here. */
  readonly usage: string;
  write(line: DebugLine): void;
  /** Waits for a command, while the run is paused. */
  read(): string;
  /** The step that is shown, or null when there is none to show. */
  show?(step: DebugStep | null): void;
  /** As `file:line`. */
  locate(place: CodePlace): string | null;
  /** Runs a sentence of the host language in the context of the step. */
  query(text: string, step: DebugStep | null): void;
  /** Prints the goals of the step. */
  printGoals(step: DebugStep | null): void;
  /** By default, paths start at the working directory. */
  resolvePath?(file: string): string;
}

/** `pause` stops at the first step, `run` at breakpoints, and `listen` never; `silent` does not even list a trace. */
export type DebugMode = 'pause' | 'run' | 'listen' | 'silent';

const HELP = `step, next, out  go on: into calls, over them, or until this one returns
continue, pause  go on to the next breakpoint; stop where the run is
back, goto N     go to the step before, or to step N
                 ("step all" and "back all" also enter Elpi's own library)
abort            give up the run, which then changes nothing
where            the stack of calls;  up, down  look at a caller
vars [raw]       all variables;  print X [raw]  one of them
goal, context    Coq's goals; Elpi's hypothetical clauses and suspended goals
why              the deepest failure, and the calls that led to it
break WHAT [if X = TEXT | if TEXT]
                 stop at a name, at FILE:LINE, or at each "failure"
breaks, delete N list the breakpoints; remove one, or "all"
trace [TEXT | FROM-TO]
                 the recorded steps: all, those that hold the text, or a range
save FILE        write the trace;  load FILE  read one
query TEXT       run a query at this step
                 (before a capital, as in "Check x", leave out "query")`;

const ALIASES = new Map(Object.entries({ s: 'step', n: 'next', c: 'continue', b: 'break', p: 'print', bt: 'where' }));
const MARKS = { call: '', branch: '⊢ ', failure: '✗ ', backtrack: '↩ ', search: '', note: '' };
/** How many lines one command, or one stretch of a run, may print. */
const LISTED_LINES = 1000;
const LISTED_CALLS = { outermost: 10, innermost: 30 };
const LONGEST = { call: 300, value: 2000, printed: 50_000 };
const ALWAYS = () => true;
const DEEPEST_INDENT = 24;

const isPlumbing = ({ place, isFatal }: DebugStep): boolean => !isFatal && isLibraryFile(place?.file);

export class DebugSession {
  readonly breakpoints = new Breakpoints((step) => this.placeOf(step));
  isRunning = false;
  isPaused = false;
  private history = new History();
  private shown: Recorded | null = null;
  /** How many calls above the shown step `up` has gone. */
  private level = 0;
  private stopsAt: (recorded: Recorded) => boolean = () => false;
  private mode: DebugMode = 'run';
  private listed = 0;
  private isAborted = false;

  constructor(private readonly frontEnd: DebugFrontEnd) {}

  get stepCount(): number {
    return this.history.count;
  }

  /** The commands, and the names that are likely to follow one. */
  get words(): string[] {
    const names = this.history.all.slice(-LISTED_LINES).map(({ step }) => step.name);
    const variables = this.selected?.variables?.(false).map(([name]) => name) ?? [];
    return [...new Set([...this.commands.keys(), ...variables, ...names.filter(Boolean)])];
  }

  /** Listens until `finish`. */
  begin(mode: DebugMode): void {
    Object.assign(this, { history: new History(), shown: null, listed: 0, isAborted: false, isRunning: true, mode });
    this.breakpoints.resumeAfter(null);
    this.stopsAt = mode === 'run' ? ({ step }) => this.breakpoints.hit(step) : () => mode === 'pause';
    debugging.listener = { step: (step) => this.hear(step), returned: (call) => this.history.returned(call) };
  }

  finish(): void {
    debugging.listener = debugging.current = null;
    this.isRunning = false;
    this.deselect();
    if (this.listed > LISTED_LINES && this.history.dropped > 0) this.sayDropped();
  }

  /** False while a pause is awaited, and for a run that is only listened to. */
  get mayPause(): boolean {
    return (
      this.isRunning && !this.isPaused && this.stopsAt !== ALWAYS && (this.mode === 'pause' || this.mode === 'run')
    );
  }

  pause(): void {
    this.stopsAt = ALWAYS;
  }

  private say(text: string, style: DebugLine['style'] = 'plain'): void {
    this.frontEnd.write({ text, style, place: null });
  }

  private sayDropped(): void {
    this.say(`Steps 1 to ${this.history.dropped} were dropped to save memory.`, 'faint');
  }

  /** False once a run has printed as much as a user can read. */
  private hasRoom(): boolean {
    if (++this.listed === LISTED_LINES + 1)
      this.say(`Only the first ${LISTED_LINES} lines are printed. "trace" lists the latest steps.`, 'faint');
    return this.listed <= LISTED_LINES;
  }

  /** A trace's result is a message too, which need not be printed again. */
  hasJustListed(doc: Doc): boolean {
    return this.isRunning && this.history.all.at(-1)?.step.text === doc;
  }

  /** Prints a message of the running sentence. */
  message(doc: Doc): void {
    if (this.mode !== 'silent' && !this.hasJustListed(doc) && this.hasRoom()) this.say(plainText(doc, LONGEST.printed));
  }

  private placeOf(step: DebugStep): string | null {
    return step.place ? this.frontEnd.locate(step.place) : savedPlaceOf(step);
  }

  private describe(step: DebugStep, label: string): void {
    const isResult = step.kind === 'note' && step.name === '' && step.isListed;
    const isWhole = isResult || step.kind === 'failure';
    const text = isWhole
      ? plainText(step.text, LONGEST.printed).replaceAll(
          '\n',
          `\n${' '.repeat(label.length + MARKS[step.kind].length)}`,
        )
      : plainText(() => plainText(step.text).replace(/\n\s*/g, ' '), LONGEST.call);
    const style = step.kind === 'failure' ? 'error' : step.kind === 'note' && !isResult ? 'faint' : 'plain';
    this.frontEnd.write({ text: `${label}${MARKS[step.kind]}${text}`, style, place: this.placeOf(step) });
  }

  private list({ step, number, depth }: Recorded): void {
    const label = (step.kind === 'note' ? '' : `#${number} `).padEnd(6);
    this.describe(step, label + ' '.repeat(Math.min(depth, DEEPEST_INDENT)));
  }

  private hear(step: DebugStep): void {
    if (this.isAborted && step.kind !== 'note') throw new Interrupted();
    const recorded = this.history.add(step);
    if (step.kind === 'note' || !this.stopsAt(recorded)) {
      const isWanted = step.isListed || (step.kind === 'note' && this.shown?.number === recorded.number);
      if (isWanted && this.mode !== 'silent' && this.hasRoom()) this.list(recorded);
      return;
    }
    this.isPaused = true;
    try {
      this.view(recorded);
      while (this.isPaused && !this.isAborted) this.execute(this.frontEnd.read());
    } finally {
      this.isPaused = false;
      this.listed = 0;
    }
    this.frontEnd.show?.(null);
    if (this.isAborted) throw new Interrupted();
  }

  private select(recorded: Recorded): void {
    this.shown = recorded;
    this.level = 0;
    this.frontEnd.show?.(recorded.step);
  }

  private deselect(): void {
    this.shown = null;
    this.frontEnd.show?.(null);
  }

  private view(recorded: Recorded): void {
    for (const item of [recorded, ...this.history.notesOf(recorded.number).slice(0, LISTED_LINES)]) this.list(item);
    this.select(recorded);
  }

  private get selected(): DebugStep | null {
    const { shown, level } = this;
    return shown && (level === 0 ? shown : this.history.stackOf(shown)[level]).step;
  }

  private needShown(): Recorded {
    if (!this.shown)
      throw new Error(this.isRunning ? 'Pause the run first.' : 'No step is shown. Try "debug", or "goto 1".');
    return this.shown;
  }

  /** To the first later step that passes the test: a recorded one if there is one, else by letting the run go on. */
  private advance(test: (recorded: Recorded) => boolean, heedsBreakpoints = true): void {
    const from = this.shown?.number ?? this.history.count;
    this.breakpoints.resumeAfter(this.shown?.step ?? null);
    const stops = (recorded: Recorded) => (heedsBreakpoints && this.breakpoints.hit(recorded.step)) || test(recorded);
    const recorded = this.history.find((candidate) => candidate.number > from && stops(candidate));
    if (recorded) return this.view(recorded);
    if (!this.isRunning) {
      this.say('The run has ended. "debug" starts another.', 'faint');
      this.deselect();
    }
    this.stopsAt = stops;
    this.isPaused = false;
  }

  /** Over the calls below that many levels above the shown step. Their own failure is not passed over. */
  private advanceOutside(levels: number): void {
    const deepest = (this.shown?.depth ?? 0) - levels;
    const isInPlumbing = this.shown !== null && isPlumbing(this.shown.step);
    this.advance(
      ({ depth, step }) => depth <= deepest + Number(step.kind === 'failure') && (isInPlumbing || !isPlumbing(step)),
    );
  }

  private goTo(number: number): void {
    const { count, dropped } = this.history;
    if (!Number.isInteger(number) || number < 1 || (number > count && !this.isRunning))
      throw new Error(count === 0 ? 'No step is recorded.' : `There is no such step: they go from 1 to ${count}.`);
    if (number <= dropped)
      throw new Error(`Steps 1 to ${dropped} were dropped to save memory. Start again, then "goto ${number}".`);
    if (number <= count) return this.view(this.history.find((recorded) => recorded.number === number)!);
    this.shown = null;
    this.advance((recorded) => recorded.number === number, false);
  }

  private resume(): void {
    this.advance(() => false);
    // The notes that follow the shown step are only for one who is stepping.
    if (this.isRunning && !this.isPaused) this.shown = null;
  }

  private goBack(includesPlumbing: boolean): void {
    const from = this.shown?.number ?? this.history.count + 1;
    const earlier = this.history.all.filter(
      ({ number, step }) => number < from && step.kind !== 'note' && (includesPlumbing || !isPlumbing(step)),
    );
    if (from === 1 && this.shown) throw new Error('This is the first step.');
    this.goTo(earlier.at(-1)?.number ?? from - 1);
  }

  private climb(levels: number): void {
    const call = this.history.stackOf(this.needShown())[this.level + levels];
    if (!call) throw new Error(levels > 0 ? 'This is the outermost call.' : 'This is the innermost step.');
    this.level += levels;
    this.list(call);
    this.frontEnd.show?.(call.step);
  }

  private printVariables(only: string | null, raw: boolean): void {
    this.needShown();
    const variables = (this.selected!.variables?.(raw) ?? []).filter(([name]) => only === null || name === only);
    for (const [name, value] of variables) {
      const text = plainText(value, only === null ? LONGEST.value : LONGEST.printed);
      const isUnassigned = text === name && this.selected!.language === 'elpi';
      this.say(`${name} = ${isUnassigned ? '(unassigned)' : text}`);
    }
    if (variables.length === 0) this.say(only === null ? 'No variables here.' : `No variable ${only} here.`, 'faint');
  }

  private print(argument: string): void {
    const [name, option] = argument.split(/\s+/);
    if (!name) throw new Error('Say which variable. "vars" lists them.');
    this.printVariables(name, option === 'raw');
  }

  private printContext(): void {
    this.needShown();
    const items = this.selected!.context?.() ?? [];
    for (const [kind, value] of items.slice(0, LISTED_LINES)) this.say(`${kind}  ${plainText(value, LONGEST.value)}`);
    if (items.length === 0) this.say('Nothing is assumed or suspended here.', 'faint');
  }

  /** A long stack is printed without its middle. */
  private printStack(stack: readonly Recorded[], isOutermostFirst: boolean): void {
    const { outermost, innermost } = LISTED_CALLS;
    const kept = stack.filter((_, i) => i < innermost || i >= stack.length - outermost);
    (isOutermostFirst ? kept.reverse() : kept).forEach(({ step, number, depth }, i) => {
      const gap = i === 0 ? 0 : Math.abs(depth - kept[i - 1].depth) - 1;
      if (gap > 0) this.say(`… ${gap} more calls`, 'faint');
      const label = isOutermostFirst ? ' '.repeat(Math.min(i, DEEPEST_INDENT)) : step.language.padEnd(6);
      const isBrief = step.kind === 'call' && isPlumbing(step) && i !== (isOutermostFirst ? kept.length - 1 : 0);
      this.describe(
        isBrief ? { ...step, kind: 'note', text: `${step.name} …` } : step,
        `#${number} `.padEnd(6) + label,
      );
    });
  }

  private explain(): void {
    const { culprit, deepestFailure } = this.history;
    const failure = culprit ?? deepestFailure;
    if (!failure) return this.say('No step has failed.', 'faint');
    if (!culprit) this.say('Every failure was recovered from. The deepest was:', 'faint');
    this.printStack(this.history.stackOf(failure), true);
    // The notes just before it say which rules were tried.
    for (const { step } of this.history.notesOf(failure.number - 1).slice(-LISTED_CALLS.innermost))
      if (step.parent === failure.step.parent) this.describe(step, ' '.repeat(8));
    this.select(failure);
  }

  private listTrace(filter: string): void {
    const [, from, to] = /^(\d+)\s*-\s*(\d+)$/.exec(filter) ?? [];
    const passes = ({ step, number }: Recorded) =>
      from
        ? Number(from) <= number && number <= Number(to)
        : step.name === filter || plainText(step.text).includes(filter);
    const matching = filter ? this.history.all.filter(passes) : this.history.all;
    for (const recorded of matching.slice(-LISTED_LINES)) this.list(recorded);
    if (matching.length === 0) this.say('No steps.', 'faint');
    if (matching.length > LISTED_LINES)
      this.say(`Those are the last ${LISTED_LINES} of ${matching.length} lines.`, 'faint');
    if (this.history.dropped > 0) this.sayDropped();
  }

  private pathOf(file: string): string {
    if (!file) throw new Error('Name a file.');
    return this.frontEnd.resolvePath?.(file) ?? file;
  }

  private save(file: string): void {
    saveTrace(this.pathOf(file), this.history, (step) => this.placeOf(step));
    this.say(`Saved ${this.history.all.length} lines.`, 'faint');
    if (this.history.dropped > 0) this.sayDropped();
  }

  private load(file: string): void {
    if (this.isRunning) throw new Error('Finish or abort the run first.');
    this.history = loadTrace(this.pathOf(file));
    this.deselect();
    this.say(`Loaded ${this.history.count - this.history.dropped} steps.`, 'faint');
  }

  private abort(): void {
    if (this.isRunning) this.isAborted = true;
    else this.deselect();
  }

  private readonly commands = new Map<string, (argument: string) => unknown>(
    Object.entries({
      help: () => this.say(`${this.frontEnd.usage}\n${HELP}`),
      debug: () => this.say(this.isRunning ? 'A run is going on. "abort" gives it up.' : this.frontEnd.usage, 'faint'),
      step: (option: string) => this.advance(({ step }) => option === 'all' || !isPlumbing(step)),
      next: () => this.advanceOutside(0),
      out: () => this.advanceOutside(1),
      continue: () => this.resume(),
      pause: () => (this.isRunning ? this.pause() : this.say('Nothing is running.', 'faint')),
      back: (option: string) => this.goBack(option === 'all'),
      goto: (number: string) => this.goTo(Number(number.replace('#', ''))),
      abort: () => this.abort(),
      where: () => this.printStack(this.history.stackOf(this.needShown()), false),
      up: () => this.climb(1),
      down: () => this.climb(-1),
      vars: (option: string) => this.printVariables(null, option === 'raw'),
      print: (argument: string) => this.print(argument),
      goal: () => this.frontEnd.printGoals(this.selected),
      context: () => this.printContext(),
      query: (text: string) => this.frontEnd.query(text.replace(/\.?$/, '.'), this.selected),
      why: () => this.explain(),
      break: (where: string) => this.say(`Breakpoint ${this.breakpoints.add(where)}: ${where}`, 'faint'),
      breaks: () => this.say(this.breakpoints.list().join('\n') || 'No breakpoints.'),
      delete: (number: string) => this.breakpoints.delete(number),
      trace: (filter: string) => this.listTrace(filter),
      save: (file: string) => this.save(file),
      load: (file: string) => this.load(file),
    }),
  );

  execute(line: string): void {
    const [, word, argument] = /^\s*(\S*)\s*([^]*?)\s*$/.exec(/^\s*\p{Lu}/u.test(line) ? `query ${line}` : line)!;
    const command = this.commands.get(ALIASES.get(word) ?? word);
    try {
      // Printing and queries may run tactics of their own.
      if (command) withoutDebugger(() => command(argument));
      else if (word) this.say(`Unknown command ${word}. Try "help".`, 'error');
    } catch (error) {
      if (error instanceof Interrupted) this.say('Interrupted.', 'error');
      else if (error instanceof CoqError) this.say(plainText(error.doc), 'error');
      else if (error instanceof Error) this.say(error.message, 'error');
      else throw error;
    }
  }
}
