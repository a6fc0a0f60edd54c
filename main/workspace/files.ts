/** Reading and writing the user's files, keeping their encoding and line ends. */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { Directory, FileContent, FileFormat } from '../../preload/protocol';
import { decodeSource } from '../checker/library/source-text';

const LARGEST_FILE = 32 * 2 ** 20;
const HIDDEN = /^\.|^(_build|_opam|node_modules)$|\.(vo|vok|vos|glob)$/;

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of its path is not a folder'],
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the disk is read-only'],
]);

function explaining<T>(verb: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot ${verb} ${file}: ${REASONS.get(code ?? '') ?? message}.`);
  }
}

const stampOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

function usualLineEnd(text: string): FileFormat['lineEnd'] {
  const counts = { '\n': 0, '\r\n': 0, '\r': 0 };
  for (const [end] of text.matchAll(/\r\n?|\n/g)) counts[end as keyof typeof counts]++;
  return (['\r\n', '\r'] as const).reduce<FileFormat['lineEnd']>(
    (best, end) => (counts[end] > counts[best] ? end : best),
    '\n',
  );
}

export function readSource(file: string): FileContent {
  return explaining('open', file, () => {
    const stats = fs.statSync(file);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
    if (stats.size > LARGEST_FILE) throw new Error('it is larger than 32 MB');
    const bytes = fs.readFileSync(file);
    const { text, encoding, byteOrderMark } = decodeSource(bytes);
    if (text.includes('\0')) throw new Error('it is not a text file');
    const format = { encoding, byteOrderMark, lineEnd: usualLineEnd(text) };
    return { path: path.resolve(file), text: text.replace(/\r\n?/g, '\n'), format, stamp: stampOf(bytes) };
  });
}

function encode(text: string, { encoding, byteOrderMark, lineEnd }: FileFormat): Buffer {
  const content = (byteOrderMark ? '\ufeff' : '') + text.replaceAll('\n', lineEnd);
  if (encoding === 'utf-16le') return Buffer.from(content, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(content, 'utf16le').swap16();
  // Latin-1 is kept only while it can hold the text; otherwise the file becomes UTF-8.
  const narrow = encoding === 'latin1' ? Buffer.from(content, 'latin1') : null;
  return narrow && decodeSource(narrow).text === content ? narrow : Buffer.from(content);
}

/** Writes atomically. Returns null, without writing, if someone else has changed the file since `stamp`. */
export function writeSource(
  file: string,
  text: string,
  format: FileFormat,
  stamp: string | null,
  overwrite: boolean,
): FileContent | null {
  return explaining('save', file, () => {
    if (fs.existsSync(file)) {
      if (!fs.statSync(file).isFile()) throw new Error('it is not a regular file');
      // Replacing a file needs only the right to change its folder, which would get round a read-only file.
      fs.accessSync(file, fs.constants.W_OK);
      if (!overwrite && stampOf(fs.readFileSync(file)) !== stamp) return null;
    }
    const bytes = encode(text, format);
    writeFileAtomic.sync(file, bytes);
    return { path: path.resolve(file), text, format, stamp: stampOf(bytes) };
  });
}

export function isDirectory(file: string): boolean {
  try {
    return fs.statSync(file).isDirectory();
  } catch {
    return false;
  }
}

/** Folders first, without hidden entries and the products of builds. */
export function listDirectory(given: string): Directory {
  const directory = path.resolve(given);
  const entries = explaining('list', directory, () => fs.readdirSync(directory))
    .filter((name) => !HIDDEN.test(name))
    .map((name) => ({ name, path: path.join(directory, name), isDirectory: isDirectory(path.join(directory, name)) }))
    .sort(
      (a, b) => Number(b.isDirectory) - Number(a.isDirectory) || a.name.localeCompare(b.name, 'en', { numeric: true }),
    );
  const parent = path.dirname(directory);
  return { path: directory, parent: parent === directory ? null : parent, entries };
}

/** The files below a folder whose names pass the test. Unreadable folders are skipped, and each is visited once. */
export function filesBelow(
  directory: string,
  wanted: (name: string) => boolean,
  depth = Infinity,
  seen = new Set<string>(),
): string[] {
  try {
    const real = fs.realpathSync(directory);
    if (depth < 0 || seen.has(real)) return [];
    seen.add(real);
    return listDirectory(directory).entries.flatMap((entry) =>
      entry.isDirectory ? filesBelow(entry.path, wanted, depth - 1, seen) : wanted(entry.name) ? [entry.path] : [],
    );
  } catch {
    return [];
  }
}
