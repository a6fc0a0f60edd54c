/** A worker's side of an interactive command: reading lines, seeing Ctrl+C, and printing for the debugger. */
import { readSync } from 'node:fs';
import { relative } from 'node:path';
import { isatty } from 'node:tty';
import { receiveMessageOnPort } from 'node:worker_threads';
import type { DebugLine } from '../../preload/protocol';
import { setInterruptSource } from '../checker/base/interrupt';
import type { DebugSession } from '../stm/debugger/session';
import { printable, write } from './report';
import { ANSWERED, INTERRUPTED, type Answer, type TerminalLink } from './terminal-server';

const RETRY_MILLISECONDS = 10;
const COLOURS = { plain: '0', faint: '90', error: '31', place: '34' };

/** With its line end, or `''` at the end of the input. It reads no further, as a child process may want the rest. */
export function readInputLine(): string {
  const bytes: number[] = [];
  const byte = new Uint8Array(1);
  while (bytes[bytes.length - 1] !== 10) {
    try {
      if (readSync(0, byte) === 0) break;
      bytes.push(byte[0]);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EOF') break;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
  return Buffer.from(bytes).toString();
}

/** Prompts and the debugger use standard error, so that standard output has only what the program prints. */
export class Terminal {
  private readonly hasColour = isatty(2) && !process.env.NO_COLOR;

  constructor(private readonly link: TerminalLink) {}

  ask(prompt: string, words: readonly string[] = []): Answer {
    const { port, flags } = this.link;
    let answer: Answer;
    if (isatty(0) && isatty(2)) {
      port.postMessage({ prompt: printable(prompt), words });
      Atomics.wait(flags, ANSWERED, 0);
      Atomics.store(flags, ANSWERED, 0);
      answer = receiveMessageOnPort(port)!.message as Answer;
    } else {
      write(2, printable(prompt));
      const line = readInputLine();
      answer = line ? { line: line.replace(/\r?\n$/, '') } : 'ended';
    }
    Atomics.store(flags, INTERRUPTED, 0);
    return answer;
  }

  /** Ctrl+C pauses a run that is being debugged, and stops any other. A second one stops a run that takes no step. */
  watchInterrupts(session: DebugSession): void {
    setInterruptSource(() => {
      if (Atomics.exchange(this.link.flags, INTERRUPTED, 0) === 0) return false;
      if (!session.mayPause) return true;
      session.pause();
      return false;
    });
  }

  private lastCommand = '';

  /** An empty line repeats the last step. Ctrl+C and the end of the input give the run up. */
  readCommand(session: DebugSession): string {
    const answer = this.ask('debug> ', session.words);
    if (typeof answer === 'string') return 'abort';
    const line = answer.line.trim().replace(/^:/, '');
    if (line) this.lastCommand = line;
    if (line === 'quit') return 'abort';
    return line || (/^(step|s|next|n|back)$/.test(this.lastCommand) ? this.lastCommand : '');
  }

  private coloured(style: keyof typeof COLOURS, text: string): string {
    return this.hasColour ? `\x1b[${COLOURS[style]}m${printable(text)}\x1b[0m` : printable(text);
  }

  print({ text, style, place }: DebugLine): void {
    const near = place && relative('.', place);
    const shown = place && `  ${this.coloured('place', near!.startsWith('..') ? place : near!)}`;
    write(2, `${this.coloured(style, text)}${shown ?? ''}\n`);
  }
}
