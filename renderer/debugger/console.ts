/** The debugger's terminal: coloured output with links to the editor, and a prompt. */
import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Terminal } from '@xterm/xterm';
import type { DebugLine } from '../../preload/protocol';
import { styleNonce } from '../editor/setup';
import { baseName } from '../store';
import { LineEditor } from './line-editor';

const PROMPT = '› ';
const COMMANDS =
  `abort back break breaks context continue debug delete down goal goto help load next out pause print query
  save step trace up vars where why`.split(/\s+/);
const COLOURS = { plain: '0', faint: '90', error: '31', link: '34', number: '35' };
const SCROLLBACK_LINES = 10_000;
/** How many of the names that were last printed complete an argument. */
const REMEMBERED_NAMES = 300;
const OFFERED_WORDS = 60;

/** Control characters in a user's text are shown, never obeyed. */
const visible = (text: string): string =>
  text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (control) =>
    control === '\n' ? '\r\n' : `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
const coloured = (style: keyof typeof COLOURS, text: string): string =>
  `\x1b[${COLOURS[style]}m${visible(text)}\x1b[0m`;

/** Breaks long lines between words, and indents what follows. The terminal would break them anywhere. */
function wrapped(text: string, columns: number): string {
  const wrapLine = (line: string): string => {
    const [margin] = /^(?:#\d+)? */.exec(line)!;
    const indent = ' '.repeat(Math.min(margin.length + 2, columns >> 1));
    const rows = [margin];
    for (const [word] of line.slice(margin.length).matchAll(/ *[^ ]+/g)) {
      const last = rows[rows.length - 1];
      if (last.length + word.length > columns && last !== margin) rows.push(indent + word.trimStart());
      else rows[rows.length - 1] += word;
    }
    return rows.join('\n');
  };
  return text.split('\n').map(wrapLine).join('\n');
}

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
  private readonly line = new LineEditor({
    submit: (line) => this.enter(line),
    words: (isFirst) => (isFirst ? COMMANDS : new Set([...this.names, 'failure', 'raw'])),
    offer: (words) => this.say(words.slice(0, OFFERED_WORDS).join('  ')),
    other: (key) => this.onOtherKey(key),
  });
  private readonly names = new Set<string>();
  /** A link holds only an index here, so no text of the user's is ever inside an escape sequence. */
  private readonly places: string[] = [];
  private readonly placeIndexes = new Map<string, number>();

  constructor(
    private readonly submit: (line: string) => void,
    follow: (place: string) => void,
    private readonly interrupt: () => void,
  ) {
    const { terminal } = this;
    terminal.loadAddon(this.fitter);
    terminal.loadAddon(this.searcher);
    terminal.onData((data) => {
      this.line.type(data);
      this.drawPrompt();
    });
    terminal.onResize(() => this.drawPrompt());
    terminal.attachCustomKeyEventHandler(
      ({ ctrlKey, key }) => !(ctrlKey && (key === 'v' || (key === 'c' && terminal.hasSelection()))),
    );
    terminal.options.linkHandler = {
      allowNonHttpProtocols: true,
      activate: (_, link) => follow(this.places[Number(link.split(':')[1])]),
    };
    this.say('"debug" runs the sentence at the cursor step by step. "help" lists the commands.');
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
      magenta: style.getPropertyValue('--command').trim(),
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

  /** False if the text is nowhere. */
  search(text: string, forwards: boolean): boolean {
    return forwards ? this.searcher.findNext(text) : this.searcher.findPrevious(text);
  }

  /** The prompt takes one row: of a longer line it shows the part around the cursor. */
  private drawPrompt(): void {
    const room = this.terminal.cols - PROMPT.length - 1;
    const left = this.line.before.slice(-room);
    const right = this.line.after.slice(0, room - left.length);
    this.terminal.write(`\r\x1b[K${PROMPT}${visible(left.join(''))}\x1b7${visible(right.join(''))}\x1b8`);
  }

  private link(place: string): string {
    if (!this.placeIndexes.has(place)) this.placeIndexes.set(place, this.places.push(place) - 1);
    return `\x1b]8;;place:${this.placeIndexes.get(place)}\x07${coloured('link', baseName(place))}\x1b]8;;\x07`;
  }

  private noteNames(text: string): void {
    for (const [name] of text.matchAll(/[\p{L}_][\p{L}\p{N}_'.-]*[\p{L}\p{N}_']|\p{L}/gu)) {
      this.names.delete(name);
      this.names.add(name);
    }
    for (const name of this.names) if (this.names.size > REMEMBERED_NAMES) this.names.delete(name);
  }

  print(lines: readonly DebugLine[]): void {
    const rows = lines.map(({ text, style, place }) => {
      const [number] = /^(#\d+ )?/.exec(text)!;
      // The place is wrapped as one last word.
      const room = place ? ` ${'_'.repeat(baseName(place).length + 1)}` : '';
      const laidOut = wrapped(text + room, this.terminal.cols);
      const body = place ? `${laidOut.slice(number.length, 1 - room.length)} ` : laidOut.slice(number.length);
      return `${coloured('number', number)}${coloured(style, body)}${place ? this.link(place) : ''}\r\n`;
    });
    for (const { text, style } of lines.slice(-REMEMBERED_NAMES)) if (style === 'plain') this.noteNames(text);
    this.terminal.write(`\r\x1b[K${rows.join('')}`);
    this.drawPrompt();
  }

  say(text: string): void {
    this.print([{ text, style: 'faint', place: null }]);
  }

  /** As if the user had typed it. */
  enter(line: string): void {
    this.say(PROMPT + line);
    this.terminal.scrollToBottom();
    this.submit(line);
  }

  /** Ctrl+C drops the line if there is one. */
  private onOtherKey(key: string): void {
    if (key === '\x0c') this.terminal.clear();
    else if (key === '\x03' && this.line.text) this.line.replace('');
    else if (key === '\x03') this.interrupt();
  }
}
