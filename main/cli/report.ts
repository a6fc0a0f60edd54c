/** Messages and errors as `coqc` prints them. */
import { writeSync } from 'node:fs';
import { hov, space, type Doc } from '../checker/base/doc';
import { layout } from '../checker/base/layout';
import type { Loc } from '../checker/base/loc';
import { describePlace } from '../checker/library/source-text';

const pause = new Int32Array(new SharedArrayBuffer(4));

/** A user's strings must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Writes at once, so that the two streams keep their order. */
export function write(descriptor: 1 | 2, text: string): void {
  let bytes = Buffer.from(text);
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, 2);
    }
  }
}

export function diagnostic(file: string, text: string, loc: Loc, label: 'Error' | 'Warning', doc: Doc): string {
  const message = layout(hov(0, `${label}:`, space, hov(0, doc)));
  return printable(
    `File "${file}", ${describePlace(text, loc.start, loc.end)}:\n${message}\n${label === 'Error' ? '\n' : ''}`,
  );
}
