/** Notices changes that other programs make to files. It polls, which also works on network drives and across renames. */
import * as fs from 'node:fs';

function signatureOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}

export class WatchedFiles {
  private signatures = new Map<string, string>();

  /** The file counts as unchanged from now. */
  add(file: string): void {
    this.signatures.set(file, signatureOf(file));
  }

  /** A file that is new to the list counts as changed, since it may have been read a while ago. */
  replace(files: readonly string[]): void {
    this.signatures = new Map(files.map((file) => [file, this.signatures.get(file) ?? '']));
  }

  /** Since the last call. */
  takeChanged(): string[] {
    const before = [...this.signatures];
    for (const [file] of before) this.add(file);
    return before.flatMap(([file, signature]) => (this.signatures.get(file) === signature ? [] : [file]));
  }
}
