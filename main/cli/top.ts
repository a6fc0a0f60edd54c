/** `bantam top`: reads sentences, runs them and prints the goals, as `coqtop` does. A line that starts with `:` is for the debugger. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isatty } from 'node:tty';
import type { DebugLine } from '../../preload/protocol';
import {
  decodeSource,
  describeFailure,
  layout,
  placeWithin,
  readSentence,
  runSentence,
  withMessageSink,
  type Checker,
  type Failure,
  type Message,
  type Sentence,
  type State,
} from '../checker';
import { debugging, type CodePlace } from '../checker/base/debugging';
import { hov, space, type Doc } from '../checker/base/doc';
import { attempt, CoqError } from '../checker/base/errors';
import type { Loc } from '../checker/base/loc';
import { openProofs } from '../checker/commands/proof-state';
import { printProof } from '../checker/commands/queries/show';
import { findOption } from '../checker/state/options';
import { TokenStream } from '../checker/syntax/grammar/stream';
import { isTerminator } from '../checker/syntax/lexer';
import { CoqDebugger, spotIn, type Spot } from '../stm/debugger/coq-debugger';
import { diagnostic, printable, write } from './report';
import { Terminal } from './terminal';
import type { TopJob } from './top-arguments';
import { type Proof } from '../checker/proof/proof';
import { layoutSpans } from '../checker/base/layout';

/** For `Set Diffs`: green and red. */
const DIFF_COLOURS = new Map<string | undefined, number>([
  ['added', 32],
  ['removed', 31],
]);

declare const VERSION: string;

const TYPED = 'input';

/** Everything that was read is one text, in which each file has a part. */
interface Part {
  readonly file: string;
  readonly start: number;
}

/** Where the sentence that starts at the offset ends; null while its final dot is still to come. */
function sentenceEnd(state: State, text: string, offset: number): number | null {
  const input = new TokenStream(state, text, offset);
  const end = attempt(() => {
    for (let token = input.next(); token.kind !== 'end'; token = input.next())
      if (isTerminator(token)) return token.end;
    return null;
  });
  if (!(end instanceof CoqError)) return end;
  return layout(end.doc).includes('Unterminated') ? null : text.length;
}

function hasSameGoals(a: Proof, b: Proof): boolean {
  const summary = ({ goals, unfocused, shelved, givenUp }: Proof) => [goals, unfocused, shelved, givenUp].join(';');
  return (
    summary(a) === summary(b) &&
    (a.sigma === b.sigma || a.sigma.undefinedEvars().join() === b.sigma.undefinedEvars().join())
  );
}

class TopLevel extends CoqDebugger {
  readonly usage = `Outside a run, each command starts with a colon, as in ":why".
debug SENTENCE   try the sentence, and pause at its first step`;
  private text = '';
  private offset = 0;
  private readonly parts: Part[] = [];
  /** `BackTo` numbers them from 1. */
  private readonly states: State[];
  /** The sentence that last failed, until another is run. */
  private failed: Sentence | null = null;
  /** Whether the next sentence is to be debugged. */
  private isRehearsal = false;
  private hasQuit = false;

  constructor(
    checker: Checker,
    initial: State,
    private readonly terminal: Terminal,
  ) {
    super(checker.store.host);
    this.states = [initial];
    terminal.watchInterrupts(this.session);
    debugging.attach = (mode) => (this.session.isRunning ? undefined : this.begin(this.restingState, mode));
  }

  protected get restingState(): State {
    return this.states.at(-1)!;
  }

  write(line: DebugLine): void {
    this.terminal.print(line);
  }

  read(): string {
    return this.terminal.readCommand(this.session);
  }

  private partAt(offset: number): Part {
    return this.parts.filter(({ start }) => start <= offset).at(-1) ?? { file: TYPED, start: 0 };
  }

  protected ownSpot({ loc }: CodePlace): Spot | null {
    const { file, start } = this.partAt(loc.start);
    return spotIn(file, this.text.slice(start), loc.start - start, loc.end - start);
  }

  private complain(label: 'Error' | 'Warning', doc: Doc, loc: Loc): void {
    const { text } = this;
    const { file, start } = this.partAt(loc.start);
    if (file !== TYPED)
      return write(
        2,
        diagnostic(file, text.slice(start), { start: loc.start - start, end: loc.end - start }, label, doc),
      );
    const lineStart = text.lastIndexOf('\n', loc.start - 1) + 1;
    const lines = text.slice(lineStart, text.indexOf('\n', Math.max(loc.start, loc.end - 1))).split('\n');
    const [from, to] = [loc.start - lineStart, loc.end - lineStart];
    const widthUpTo = (end: number) => [...printable(lines[0].slice(0, end))].length;
    const carets = ' '.repeat(widthUpTo(from)) + '^'.repeat(Math.max(1, widthUpTo(to) - widthUpTo(from)));
    const quoted = (lines.length === 1 ? [lines[0], carets] : lines).map((line) => `> ${line}\n`).join('');
    const message = layout(hov(0, `${label}:`, space, hov(0, doc)));
    write(2, printable(`Toplevel input, characters ${from}-${to}:\n${quoted}${message}\n`));
  }

  private print(doc: Doc): void {
    const width = findOption('Printing Width')?.get(this.restingState) as number | null;
    const pieces = layoutSpans(doc, width ?? undefined).map(({ text, tag }) => {
      const colour = isatty(1) ? DIFF_COLOURS.get(tag) : undefined;
      return colour ? `\x1b[${colour}m${printable(text)}\x1b[0m` : printable(text);
    });
    write(1, `${pieces.join('')}\n`);
  }

  private moveTo(state: State, isTyped: boolean): void {
    const [before, proof] = [this.restingState, state].map((holder) => openProofs.get(holder)?.head.proof);
    this.states.push(state);
    const isSilent = !isTyped || findOption('Silent')?.get(state) === true;
    if (proof && !(before && hasSameGoals(before, proof)) && !isSilent)
      this.print(printProof(state.safe.env.withTables(state.tables), proof));
  }

  private execute(sentence: Sentence, isTyped: boolean): Failure | null {
    const { session, restingState: before } = this;
    const sink = ({ level, doc, loc }: Message) => {
      if (level === 'warning') this.complain('Warning', doc, placeWithin(sentence.loc, loc));
      else if ((level !== 'info' || isTyped) && !session.hasJustListed(doc)) this.print(doc);
    };
    this.failed = null;
    if (!session.breakpoints.isEmpty) this.begin(before, 'run');
    try {
      const after = withMessageSink(sink, () => runSentence(before, sentence));
      if (session.isRunning) session.finish();
      this.moveTo(after, isTyped);
      return null;
    } catch (thrown) {
      if (session.isRunning) session.finish();
      const failure = describeFailure(thrown, sentence.loc);
      if (failure.kind === 'error') this.failed = sentence;
      return failure;
    }
  }

  /** `Quit`, `Back` and `BackTo`, which only a top level has. Undefined for any other sentence. */
  private navigate(offset: number, end: number): Failure | null | undefined {
    const input = new TokenStream(this.restingState, this.text, offset);
    const tokens = attempt(() => [0, 1, 2].map((i) => input.peek(i)));
    if (tokens instanceof CoqError) return undefined;
    const sentence = tokens.map(({ text }) => text).join(' ');
    this.hasQuit = sentence.startsWith('Quit .');
    if (this.hasQuit) return null;
    const [, word, given = '1'] = /^(Back|BackTo) (?:(\d+) )?\./.exec(sentence) ?? [];
    if (!word) return undefined;
    const { length } = this.states;
    const number = word === 'Back' ? length - Number(given) : Number(given);
    if (number < 1 || number > length)
      return {
        kind: 'error',
        doc: `There is no such state: this one is number ${length}.`,
        loc: { start: tokens[0].start, end },
      };
    this.moveTo(this.states[number - 1], true);
    this.states.length = number;
    return null;
  }

  /** Runs the sentences that are complete. In a file, an error stops them, and the result is false. */
  private runPending(isTyped: boolean): boolean {
    while (!this.hasQuit) {
      const { restingState: state, text, offset, isRehearsal } = this;
      const sentence = readSentence(state, text, offset);
      const end = !sentence ? text.length : 'failure' in sentence ? sentenceEnd(state, text, offset) : sentence.loc.end;
      if (end === null && isTyped) break;
      this.offset = end ?? text.length;
      if (!sentence) break;
      this.isRehearsal = false;
      let failure = this.navigate(offset, this.offset);
      if (failure === undefined) {
        if ('failure' in sentence) failure = sentence.failure;
        else if (!isRehearsal) failure = this.execute(sentence, isTyped);
        else {
          this.failed = null;
          this.rehearse(state, sentence, 'pause');
        }
      }
      if (!failure) continue;
      this.complain('Error', failure.doc, failure.loc);
      if (!isTyped || failure.kind === 'interrupted') this.offset = text.length;
      if (!isTyped) return false;
    }
    return true;
  }

  load(file: string): boolean {
    this.parts.push({ file: resolve(file), start: this.text.length });
    this.text += `${decodeSource(readFileSync(file)).text}\n`;
    return this.runPending(false);
  }

  private command(line: string): void {
    const { failed, session } = this;
    const isWhy = line === 'why' && failed !== null;
    if (isWhy) this.rehearse(this.restingState, failed, 'silent');
    if (isWhy || line.startsWith('load ')) this.failed = null;
    if (!isWhy || session.stepCount > 0) session.execute(line);
  }

  converse(): void {
    this.parts.push({ file: TYPED, start: this.text.length });
    while (!this.hasQuit) {
      const isMidSentence = this.offset < this.text.length;
      if (!isMidSentence) write(2, '\n');
      const name = openProofs.get(this.restingState)?.head.name ?? 'Coq';
      const answer = this.terminal.ask(`${name} < `, this.session.words);
      if (answer === 'ended') return void this.runPending(false);
      if (answer === 'interrupted') {
        Object.assign(this, { offset: this.text.length, isRehearsal: false });
        continue;
      }
      const [prefix, word] = (!isMidSentence && /^\s*:(\S*)/.exec(answer.line)) || [''];
      if (prefix && word !== 'debug') {
        this.text += '\n';
        this.offset++;
        this.command(answer.line.trim().slice(1));
        continue;
      }
      this.isRehearsal ||= word === 'debug';
      this.offset += prefix.length;
      this.text += `${answer.line}\n`;
      this.runPending(true);
    }
  }
}

/** Gives the exit code. */
export function runTopLevel(checker: Checker, name: string, { terminal, files, isBatch }: TopJob): number {
  let initial: State;
  try {
    initial = checker.start(checker.fileAt(resolve('Top.v'), name));
  } catch (thrown) {
    write(2, printable(`Error: ${layout(describeFailure(thrown, { start: 0, end: 0 }).doc)}\n`));
    return 1;
  }
  const top = new TopLevel(checker, initial, new Terminal(terminal));
  if (!isBatch) write(1, `Welcome to Bantam ${VERSION}. "Quit." ends, and ":help" tells of the debugger.\n`);
  if (!files.every((file) => top.load(file))) return 1;
  if (!isBatch) top.converse();
  return 0;
}
