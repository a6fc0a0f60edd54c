/** Where a run is to stop: at lines, at names and at failures, perhaps on a condition. */
import type { DebugStep } from '../../checker/base/debugging';
import { plainText } from './history';
import { type DebugRequest } from '../../../preload/protocol';

/** `subject` is a name, a `file:line`, or `failure`. */
interface Breakpoint {
  readonly subject: string;
  readonly condition: string;
}

/** What a text that has no file is called in a place. */
export const UNSAVED = 'unsaved';

const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();
const unquoted = (text: string): string => squeezed(text).replace(/^\{\{ ?(.*?) ?\}\}$/, '$1');

const COMPARISONS = new Map<string, (value: string, wanted: string) => boolean>([
  ['=', (value, wanted) => value === wanted],
  ['<>', (value, wanted) => value !== wanted],
  ['~', (value, wanted) => value.includes(wanted)],
  ['<', (value, wanted) => Number(value) < Number(wanted)],
  ['>', (value, wanted) => Number(value) > Number(wanted)],
  ['<=', (value, wanted) => Number(value) <= Number(wanted)],
  ['>=', (value, wanted) => Number(value) >= Number(wanted)],
]);

/** A comparison of a variable as it is printed, or else a text that the step must contain. */
function holds(condition: string, step: DebugStep): boolean {
  if (!condition) return true;
  const [, name, operator, wanted] = /^([^\s<>=~]+)\s*(<>|[<>]=?|[=~])\s*(.*)$/.exec(condition) ?? [];
  const variable = name ? step.variables?.(false).find(([id]) => id === name) : undefined;
  if (!variable) return squeezed(plainText(step.text)).includes(squeezed(condition));
  return COMPARISONS.get(operator)!(unquoted(plainText(variable[1])), unquoted(wanted));
}

export class Breakpoints {
  /** Those set in an editor's gutter, as `file:line`. */
  private marks: ReadonlySet<string> = new Set();
  private readonly typed = new Map<number, Breakpoint>();
  private count = 0;
  /** The last step that had a place. */
  private previous: DebugStep | null = null;

  constructor(private readonly placeOf: (step: DebugStep) => string | null) {}

  get isEmpty(): boolean {
    return this.marks.size === 0 && this.typed.size === 0;
  }

  setMarks(marks: DebugRequest['marks']): void {
    this.marks = new Set(marks.map(({ path, line }) => `${path?.replaceAll('\\', '/') ?? UNSAVED}:${line}`));
  }

  /** Gives its number. */
  add(specification: string): number {
    const [, subject, condition = ''] = /^(.+?)(?:\s+if\s+(.+))?$/.exec(specification) ?? [];
    if (!subject) throw new Error('Say where: a name, FILE:LINE, or "failure".');
    this.typed.set(++this.count, { subject, condition });
    return this.count;
  }

  delete(number: string): void {
    if (number === 'all') this.typed.clear();
    else if (!this.typed.delete(Number(number))) throw new Error('There is no such breakpoint. "breaks" lists them.');
  }

  list(): string[] {
    const typed = [...this.typed].map(
      ([n, { subject, condition }]) => `${n}  ${subject}${condition && ` if ${condition}`}`,
    );
    return [...typed, ...[...this.marks].map((mark) => `●  ${mark}`)];
  }

  /** The steps that `hit` is next asked about follow this one. */
  resumeAfter(step: DebugStep | null): void {
    this.previous = step;
  }

  /** A line stops the run once each time it is reached, however many calls follow one another on it. */
  private entersLine(step: DebugStep, line: string): boolean {
    const { previous } = this;
    if (step.kind === 'branch' || !previous?.place || !step.place || this.placeOf(previous) !== line) return true;
    return previous.kind !== 'branch' && step.place.loc.start <= previous.place.loc.start;
  }

  hit(step: DebugStep): boolean {
    if (this.isEmpty) return false;
    const line = step.kind === 'call' || step.kind === 'branch' ? this.placeOf(step) : null;
    const isNewLine = line !== null && this.entersLine(step, line);
    if (line !== null) this.previous = step;
    if (isNewLine && this.marks.has(line)) return true;
    const applies = ({ subject }: Breakpoint) => {
      if (subject === 'failure') return step.kind === 'failure';
      if (/:\d+$/.test(subject)) return isNewLine && `/${line}`.endsWith(subject.replace(/^(\.?\/)?/, '/'));
      return step.kind === 'call' && `.${step.name}`.endsWith(`.${subject}`);
    };
    return [...this.typed.values()].some((breakpoint) => applies(breakpoint) && holds(breakpoint.condition, step));
  }
}
