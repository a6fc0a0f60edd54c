/** The line at the debugger's prompt: its editing keys, its history and its completion. It draws nothing. */

const KEPT_LINES = 500;

/** One key: an escape sequence, a control character, or a run of text. */
// eslint-disable-next-line no-control-regex
const KEYS = /\x1b(?:\[[\d;]*[@-~]|O.|[^])?|\r\n|\p{Cc}|\P{Cc}+/gu;

export interface LineListener {
  submit(line: string): void;
  /** Those that could follow what is typed. */
  words(isFirst: boolean): Iterable<string>;
  offer(words: readonly string[]): void;
  /** A key that does not edit the line. */
  other(key: string): void;
}

function commonStart(words: readonly string[]): string {
  let [start] = words;
  for (const word of words) while (!word.startsWith(start)) start = start.slice(0, -1);
  return start;
}

export class LineEditor {
  /** The characters on each side of the cursor. */
  before: string[] = [];
  after: string[] = [];
  private readonly history: string[] = [];
  private recalled = 0;
  /** What was being typed when the user went into the history. */
  private draft = '';

  constructor(private readonly listener: LineListener) {}

  get text(): string {
    return [...this.before, ...this.after].join('');
  }

  replace(line: string): void {
    this.before = [...line];
    this.after = [];
  }

  private recall(step: number): void {
    if (this.recalled === this.history.length) this.draft = this.text;
    this.recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    this.replace(this.history[this.recalled] ?? this.draft);
  }

  private complete(): void {
    const typed = this.before.join('');
    const [start] = /\S*$/.exec(typed)!;
    const matching = [...this.listener.words(typed.trimStart() === start)].filter((word) => word.startsWith(start));
    if (matching.length === 0) return;
    const added =
      matching.length === 1 ? `${matching[0]} `.slice(start.length) : commonStart(matching).slice(start.length);
    if (added) this.before.push(...added);
    else this.listener.offer(matching.sort());
  }

  /** An empty line repeats the last step. */
  private finish(): void {
    const [typed, last = ''] = [this.text.trim(), this.history.at(-1)];
    if (typed && typed !== last && this.history.push(typed) > KEPT_LINES) this.history.shift();
    this.recalled = this.history.length;
    this.replace('');
    this.listener.submit(typed || (/^(step|s|next|n|back)$/.test(last) ? last : ''));
  }

  private takeWordBefore(): string[] {
    return this.before.splice(this.before.length - [.../\S*\s*$/.exec(this.before.join(''))![0]].length);
  }

  private takeWordAfter(): string[] {
    return this.after.splice(0, [.../^\s*\S*/.exec(this.after.join(''))![0]].length);
  }

  private readonly bindings: readonly (readonly [keys: readonly string[], action: () => unknown])[] = [
    [['\r', '\n', '\r\n'], () => this.finish()],
    [['\t'], () => this.complete()],
    [['\x7f'], () => this.before.pop()],
    [['\x1b[3~', '\x04'], () => this.after.shift()],
    [['\x1b[A'], () => this.recall(-1)],
    [['\x1b[B'], () => this.recall(1)],
    [['\x1b[C'], () => this.before.push(...this.after.splice(0, 1))],
    [['\x1b[D'], () => this.after.unshift(...this.before.splice(-1))],
    [['\x1b[1;5C', '\x1b[1;3C', '\x1bf'], () => this.before.push(...this.takeWordAfter())],
    [['\x1b[1;5D', '\x1b[1;3D', '\x1bb'], () => this.after.unshift(...this.takeWordBefore())],
    [['\x01', '\x1b[H'], () => this.after.unshift(...this.before.splice(0))],
    [['\x05', '\x1b[F'], () => this.before.push(...this.after.splice(0))],
    [['\b', '\x1b\x7f'], () => this.takeWordBefore()],
    [['\x0b'], () => (this.after = [])],
    [['\x15'], () => this.replace('')],
  ];

  /** A paste may bring many keys, and several lines. */
  type(data: string): void {
    for (const [key] of data.matchAll(KEYS)) {
      const action = this.bindings.find(([keys]) => keys.includes(key))?.[1];
      if (action) action();
      else if (/^\p{Cc}/u.test(key)) this.listener.other(key);
      else this.before = [...this.before, ...key];
    }
  }
}
