/** The checker's host on Node: the file system, and the cache of compiled files. */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import type { DirectoryListing, Host } from '../checker/library/host';
import { FatalError } from '../checker/base/errors';
import { FILE_TOO_LARGE, LARGEST_FILE_BYTES } from '../checker/base/limits';
import { reasonFor, replaceFile } from '../workspace/replace-file';

/** A hash of the checker's sources, which the build substitutes. */
declare const BUILD_ID: string;

/** The form in which the checker takes paths. */
export function checkerPath(file: string): string {
  return path.resolve(file).split(path.sep).join('/');
}

export function cacheDirectory(): string {
  const { BANTAM_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (BANTAM_CACHE) return path.resolve(BANTAM_CACHE);
  if (process.platform === 'win32' && LOCALAPPDATA) return path.join(LOCALAPPDATA, 'Bantam', 'Cache');
  if (process.platform === 'darwin') return path.join(homedir(), 'Library', 'Caches', 'Bantam');
  return path.join(XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'bantam');
}

function readBytes(file: string): Uint8Array | null {
  try {
    const buffer = fs.readFileSync(file);
    return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
  } catch {
    return null;
  }
}

/** Only a regular file is read: a device or a pipe may never end. */
function readFile(file: string): Uint8Array | null {
  let stats: fs.Stats;
  try {
    stats = fs.statSync(file);
  } catch {
    return null;
  }
  if (stats.size > LARGEST_FILE_BYTES) throw new FatalError(`Cannot read ${file}: ${FILE_TOO_LARGE}.`);
  return stats.isFile() ? readBytes(file) : null;
}

function listDirectory(directory: string): DirectoryListing {
  const files: string[] = [];
  const directories: string[] = [];
  try {
    for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
      let isDirectory = entry.isDirectory();
      if (entry.isSymbolicLink()) {
        const link = path.join(directory, entry.name);
        isDirectory = fs.statSync(link, { throwIfNoEntry: false })?.isDirectory() ?? false;
        // A link to an enclosing folder would be followed for ever.
        if (isDirectory && (fs.realpathSync(directory) + path.sep).startsWith(fs.realpathSync(link) + path.sep))
          continue;
      }
      (isDirectory ? directories : files).push(entry.name);
    }
  } catch {
    // A folder that is missing or unreadable holds no library.
  }
  return { files: files.sort(), directories: directories.sort() };
}

/** Gives the reason if it fails. */
function write(file: string, bytes: Uint8Array, makesFolder = false): string | null {
  try {
    if (makesFolder) fs.mkdirSync(path.dirname(file), { recursive: true });
    replaceFile(file, bytes, { flushes: false });
    return null;
  } catch (error) {
    return reasonFor(error);
  }
}

export interface NodeHostOptions {
  /** The folder of the built product, which holds the precompiled library. */
  readonly distribution: string;
  readonly onCompile?: Host['onCompile'];
  readonly warn?: Host['warn'];
}

export function nodeHost(options: NodeHostOptions): Host {
  const cache = cacheDirectory();
  const precompiled = path.join(options.distribution, 'library');
  let cacheFailed = false;
  return {
    buildId: BUILD_ID,
    bundledLibrary: checkerPath(path.join(options.distribution, '..', 'resources', 'library')),
    onCompile: options.onCompile,
    warn: options.warn,
    readFile,
    listDirectory,
    readCache: (key) => readBytes(path.join(cache, key)) ?? readBytes(path.join(precompiled, key)),
    writeFile: (file, text) => write(file, Buffer.from(text)),
    writeCache(key, parts) {
      const problem = write(path.join(cache, key), Buffer.concat(parts), true);
      if (problem !== null && !cacheFailed) options.warn?.(`Cannot write to the cache in ${cache}: ${problem}`);
      cacheFailed ||= problem !== null;
    },
    digest(...parts) {
      const hash = createHash('sha256');
      for (const part of parts) hash.update(`${part.length}:`).update(part);
      return hash.digest('hex');
    },
  };
}
