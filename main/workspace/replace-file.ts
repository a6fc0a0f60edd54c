/** Replacing the content of a file so that a failure leaves the old content whole, and success changes nothing else. */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of its path is not a folder'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'the file would be larger than the system allows'],
  ['EROFS', 'the disk is read-only'],
]);

/** Why an operation on a file failed, as the end of a sentence. */
export const reasonFor = (error: unknown): string => REASONS.get(codeOf(error)) ?? (error as Error).message;

/** The file at the end of symbolic links, which need not exist yet. */
function destination(file: string): string {
  try {
    return fs.realpathSync(file);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    const isLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? destination(path.resolve(fs.realpathSync(path.dirname(file)), fs.readlinkSync(file))) : file;
  }
}

/** On a disk that fills up, one call writes what fits and reports no error. */
function writeAll(descriptor: number, bytes: Uint8Array, from = 0, to = bytes.length): void {
  while (from < to) from += fs.writeSync(descriptor, bytes, from, to - from, from);
}

function withOpenFile(file: string, flags: string, mode: number, action: (descriptor: number) => void): void {
  const descriptor = fs.openSync(file, flags, mode);
  try {
    action(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The file grows first, so that a full disk is met before any old byte is lost. */
function overwrite(file: string, bytes: Uint8Array): void {
  const old = fs.readFileSync(file);
  withOpenFile(file, 'r+', 0, (descriptor) => {
    try {
      writeAll(descriptor, bytes, old.length);
      writeAll(descriptor, bytes, 0, Math.min(old.length, bytes.length));
      fs.fsyncSync(descriptor);
      fs.ftruncateSync(descriptor, bytes.length);
    } catch (error) {
      fs.ftruncateSync(descriptor, old.length);
      writeAll(descriptor, old);
      throw error;
    }
  });
}

export interface ReplaceOptions {
  /** The permissions of a file that is created. */
  readonly mode?: number;
  /** Whether to wait until the disk has it. */
  readonly flushes?: boolean;
}

/**
 * A finished copy is renamed over the file. That would part hard links, and needs the right to change the folder and
 * to give the copy the file's owner; in those cases the file is overwritten in place, with the copy beside it meanwhile.
 */
export function replaceFile(
  given: string,
  bytes: Uint8Array,
  { mode = 0o666, flushes = true }: ReplaceOptions = {},
): void {
  const file = destination(given);
  const old = fs.statSync(file, { throwIfNoEntry: false });
  if (old && !old.isFile()) throw new Error('it is not a regular file');
  // Renaming needs no right on the file itself, and the superuser needs none at all.
  if (old && (old.mode & 0o222) === 0) throw new Error('it is read-only');
  if (old) fs.accessSync(file, fs.constants.W_OK);
  const copy = path.join(path.dirname(file), `.bantam-${randomBytes(6).toString('hex')}.tmp`);
  try {
    withOpenFile(copy, 'wx', old ? 0o600 : mode, (descriptor) => {
      writeAll(descriptor, bytes);
      if (flushes) fs.fsyncSync(descriptor);
      if (!old) return;
      const own = fs.fstatSync(descriptor);
      if (own.uid !== old.uid || own.gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
      if (own.mode !== old.mode) fs.fchmodSync(descriptor, old.mode & 0o7777);
    });
    if (old && old.nlink > 1) overwrite(file, bytes);
    else fs.renameSync(copy, file);
  } catch (error) {
    if (!old || !['EACCES', 'EPERM', 'EBUSY'].includes(codeOf(error))) throw error;
    overwrite(file, bytes);
  } finally {
    if (fs.existsSync(copy)) fs.rmSync(copy);
  }
}
