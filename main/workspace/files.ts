/** Reading and writing the user's files, keeping their encoding and line ends. */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';

import type { Directory, FileContent, FileFormat } from '../../preload/protocol';
import { decodeSource } from '../checker/library/source-text';
import { FILE_TOO_LARGE, LARGEST_FILE_BYTES } from '../checker/base/limits';
import { encodeSource, formatOf } from './encoding';
import { reasonFor, replaceFile } from './replace-file';

const HIDDEN = /^\.|^(_build|_opam|node_modules)$|\.(vo|vok|vos|glob)$/;

function explaining<T>(verb: string, file: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new Error(`Cannot ${verb} ${file}: ${reasonFor(error)}.`, { cause: error });
  }
}

const stampOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

function readBytes(file: string): Buffer {
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  if (stats.size > LARGEST_FILE_BYTES) throw new Error(FILE_TOO_LARGE);
  return fs.readFileSync(file);
}

export function readSource(file: string): FileContent {
  return explaining('open', file, () => {
    const bytes = readBytes(file);
    const { text } = decodeSource(bytes);
    if (text.includes('\0')) throw new Error('it is not a text file');
    return { path: path.resolve(file), text, format: formatOf(bytes), stamp: stampOf(bytes) };
  });
}

/** Returns null, without writing, if someone else has changed the file since `stamp`. */
export function writeSource(
  file: string,
  text: string,
  wanted: FileFormat,
  stamp: string | null,
  overwrite: boolean,
): FileContent | null {
  return explaining('save', file, () => {
    const old = fs.existsSync(file) ? readBytes(file) : null;
    const isUnchanged = old !== null && stampOf(old) === stamp;
    if (old && !isUnchanged && !overwrite) return null;
    const { bytes, format } = encodeSource(text, wanted, isUnchanged ? old : null);
    if (bytes.length > LARGEST_FILE_BYTES) throw new Error(FILE_TOO_LARGE);
    replaceFile(file, bytes);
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
