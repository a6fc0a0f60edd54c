/** The main thread's side of an interactive command: it edits lines and takes Ctrl+C, while a worker computes or waits. */
import { createInterface } from 'node:readline';
import { MessageChannel, type MessagePort } from 'node:worker_threads';

/** What a worker needs to reach the terminal. */
export interface TerminalLink {
  readonly port: MessagePort;
  /** Two shared flags, at `ANSWERED` and `INTERRUPTED`. */
  readonly flags: Int32Array;
}

export const [ANSWERED, INTERRUPTED] = [0, 1];

export interface Question {
  readonly prompt: string;
  /** For completion. */
  readonly words: readonly string[];
}

export type Answer = { readonly line: string } | 'interrupted' | 'ended';

const KEPT_LINES = 1000;

function completing(words: readonly string[]) {
  return (line: string): [string[], string] => {
    const [start] = /[^\s:]*$/.exec(line)!;
    return [words.filter((word) => word.startsWith(start)), start];
  };
}

/** Between questions the terminal is in its ordinary mode, in which Ctrl+C is a signal. */
export function serveTerminal(): TerminalLink {
  const { port1, port2 } = new MessageChannel();
  const flags = new Int32Array(new SharedArrayBuffer(8));
  let history: string[] = [];
  /** A paste brings several lines at once, and perhaps the start of another. */
  const pasted: Answer[] = [];
  let unfinished = '';

  const answer = () => {
    port1.postMessage(pasted.shift());
    Atomics.store(flags, ANSWERED, 1);
    Atomics.notify(flags, ANSWERED);
  };

  const ask = ({ prompt, words }: Question) => {
    const streams = { input: process.stdin, output: process.stderr };
    const editor = createInterface({
      ...streams,
      prompt,
      history,
      historySize: KEPT_LINES,
      completer: completing(words),
    });
    let isClosing = false;
    const close = (result: Answer) => {
      pasted.push(result);
      if (isClosing) return;
      isClosing = true;
      if (typeof result === 'string') process.stderr.write('\n');
      setImmediate(() => {
        unfinished = typeof result === 'string' ? '' : editor.line;
        if (unfinished) process.stderr.write('\r\x1b[K');
        editor.close();
        answer();
      });
    };
    editor.on('history', (lines) => (history = lines));
    editor.on('line', (line) => close({ line }));
    editor.on('SIGINT', () => close('interrupted'));
    editor.on('close', () => isClosing || close('ended'));
    editor.prompt();
    editor.write(unfinished);
  };

  port1.on('message', (question: Question) => (pasted.length > 0 ? answer() : ask(question))).unref();
  // A second Ctrl+C that finds the first unheeded ends a worker that is stuck where nothing polls.
  process.on('SIGINT', () => Atomics.exchange(flags, INTERRUPTED, 1) === 1 && process.kill(process.pid, 'SIGTERM'));
  return { port: port2, flags };
}
