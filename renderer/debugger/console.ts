/** The debugger's terminal: output, and a prompt with line editing, history and completion. */
import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Terminal } from '@xterm/xterm';
import type { DebugLine } from '../../preload/protocol';
import { styleNonce } from '../editor/setup';
import { baseName } from '../store';

const PROMPT = '› ';
const WORDS =
  'abort back break breaks continue debug delete goto help load next out pause print save step trace vars where why'.split(
    ' ',
  );
const COLOURS = { plain: '0', faint: '90', error: '31', link: '34;4' };
const SCROLLBACK_LINES = 10_000;

/** Control characters in a user's text are shown, never obeyed. */
const visible = (text: string): string =>
  text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (control) =>
    control === '\n' ? '\r\n' : `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
const coloured = (style: keyof typeof COLOURS, text: string): string =>
  `\x1b[${COLOURS[style]}m${visible(text)}\x1b[0m`;

// The terminal makes style sheets of its own, and has no option for the nonce that the content security policy asks of them.
const createElement = document.createElement.bind(document);
Object.assign(document, {
  createElement: (tag: string) => Object.assign(createElement(tag), tag === 'style' ? { nonce: styleNonce } : {}),
});

export class DebugConsole {
  readonly element = document.createElement('div');
  private readonly terminal = new Terminal({
    scrollback: SCROLLBACK_LINES,
    cursorStyle: 'bar',
    lineHeight: 1.15,
  });
  private readonly fitter = new FitAddon();
  private readonly searcher = new SearchAddon();
  private readonly history: string[] = [];
  private recalled = 0;
  private before: string[] = [];
  private after: string[] = [];
  /** The full place behind each short one that was printed. */
  private readonly places = new Map<string, string>();

  constructor(
    private readonly submit: (line: string) => void,
    private readonly follow: (place: string) => void,
  ) {
    const { terminal } = this;
    terminal.loadAddon(this.fitter);
    terminal.loadAddon(this.searcher);
    terminal.onData((data) => this.onKeys(data));
    terminal.attachCustomKeyEventHandler(
      ({ ctrlKey, key }) => !(ctrlKey && (key === 'v' || (key === 'c' && terminal.hasSelection()))),
    );
    terminal.registerLinkProvider({ provideLinks: (y, provide) => provide(this.linksOn(y)) });
    this.print([
      {
        text: '"debug" runs the sentence at the cursor step by step. "help" lists the commands.',
        style: 'faint',
        place: null,
      },
    ]);
  }

  attachTo(holder: HTMLElement): void {
    holder.replaceChildren(this.element);
    if (!this.terminal.element) this.terminal.open(this.element);
  }

  /** Takes its size, type and colours from the page. */
  restyle(): void {
    const style = getComputedStyle(this.element);
    const [background, foreground, brightBlack, blue, bad, fontFamily, size] = [
      'page',
      'text',
      'muted',
      'link',
      'bad',
      'code-font',
      'code-size',
    ].map((name) => style.getPropertyValue(`--${name}`).trim());
    const theme = {
      background,
      foreground,
      brightBlack,
      blue,
      red: `rgb(${bad.replaceAll(' ', ', ')})`,
      cursor: foreground,
      selectionBackground: '#5590e055',
    };
    Object.assign(this.terminal.options, { theme, fontFamily, fontSize: Number.parseInt(size) - 1 });
    this.fitter.fit();
  }

  focus(): void {
    this.terminal.focus();
  }

  search(text: string): void {
    this.searcher.findPrevious(text);
  }

  private linksOn(y: number) {
    const line = this.terminal.buffer.active.getLine(y - 1)?.translateToString() ?? '';
    return [...line.matchAll(/\S+:\d+/g)]
      .filter(([text]) => this.places.has(text))
      .map(({ 0: text, index }) => ({
        text,
        range: { start: { x: index + 1, y }, end: { x: index + text.length, y } },
        activate: () => this.follow(this.places.get(text)!),
      }));
  }

  /** The prompt takes one row: of a longer line it shows the part around the cursor. */
  private drawPrompt(): void {
    const room = this.terminal.cols - PROMPT.length - 1;
    const left = this.before.slice(-room);
    this.terminal.write(
      `\r\x1b[K${PROMPT}${left.join('')}\x1b7${this.after.slice(0, room - left.length).join('')}\x1b8`,
    );
  }

  print(lines: readonly DebugLine[]): void {
    const rows = lines.map(({ text, style, place }) => {
      if (place) this.places.set(baseName(place), place);
      return `${coloured(style, text)}${place ? `  ${coloured('link', baseName(place))}` : ''}\r\n`;
    });
    this.terminal.write(`\r\x1b[K${rows.join('')}`);
    this.drawPrompt();
  }

  /** As if the user had typed it. */
  enter(line: string): void {
    this.print([{ text: PROMPT + line, style: 'faint', place: null }]);
    this.submit(line);
  }

  private setLine(line: string): void {
    this.before = [...line];
    this.after = [];
  }

  private recall(step: number): void {
    this.recalled = Math.max(0, Math.min(this.history.length, this.recalled + step));
    this.setLine(this.history[this.recalled] ?? '');
  }

  private complete(): void {
    const matching = WORDS.filter((word) => word.startsWith(this.before.join('')));
    if (matching.length === 1) this.before = [...`${matching[0]} `];
    else if (matching.length > 1) this.print([{ text: matching.join('  '), style: 'faint', place: null }]);
  }

  /** An empty line repeats the last step. */
  private finishLine(): void {
    const typed = [...this.before, ...this.after].join('').trim();
    const last = this.history.at(-1) ?? '';
    if (typed && typed !== last) this.history.push(typed);
    this.recalled = this.history.length;
    this.setLine('');
    this.enter(typed || (/^(step|s|next|n|back)$/.test(last) ? last : ''));
  }

  private readonly keys = new Map<string, () => unknown>([
    ['\r', () => this.finishLine()],
    ['\t', () => this.complete()],
    ['\x7f', () => this.before.pop()],
    ['\x1b[3~', () => this.after.shift()],
    ['\x1b[A', () => this.recall(-1)],
    ['\x1b[B', () => this.recall(1)],
    ['\x1b[C', () => this.before.push(...this.after.splice(0, 1))],
    ['\x1b[D', () => this.after.unshift(...this.before.splice(-1))],
    ...['\x01', '\x1b[H'].map((key) => [key, () => this.after.unshift(...this.before.splice(0))] as const),
    ...['\x05', '\x1b[F'].map((key) => [key, () => this.before.push(...this.after.splice(0))] as const),
    ['\x15', () => this.setLine('')],
    ['\x0c', () => this.terminal.clear()],
    ['\x03', () => this.enter('abort')],
  ]);

  private onKeys(data: string): void {
    const action = this.keys.get(data);
    if (action) action();
    else if (!data.startsWith('\x1b')) this.before.push(...data.replace(/\p{Cc}/gu, ' '));
    this.drawPrompt();
  }
}
