/**
 * Starts a document's thread from V8's code cache, which saves compiling the checker for every tab. Each version of V8
 * needs its own, so it is made on the user's machine, once a thread has run enough of the checker to be worth saving.
 */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { Script } from 'node:vm';
import { cacheDirectory } from '../host/node-host';
import { replaceFile } from '../workspace/replace-file';

/** The cache is made again after a thread has done this many times more steps than the one that made it. */
const GROWTH = 4;
const ENOUGH_STEPS = 1000;
/** The file holds a checksum, the number of steps, then V8's data. */
const [CHECKSUM_END, STEPS_END] = [32, 36];

const filename = path.join(__dirname, 'document-checker.js');
const cacheFile = path.join(cacheDirectory(), `code-1-${process.arch}-${process.versions.v8}`);
const source = fs.readFileSync(filename);

/** V8 itself checks little more than the length of the source, and crashes on data that is damaged. */
const checksumOf = (content: Buffer): Buffer => createHash('sha256').update(source).update(content).digest();

function readCache(): Buffer | null {
  try {
    const stored = fs.readFileSync(cacheFile);
    return checksumOf(stored.subarray(CHECKSUM_END)).equals(stored.subarray(0, CHECKSUM_END)) ? stored : null;
  } catch {
    return null;
  }
}

const stored = readCache();
const script = new Script(`(function (require, __dirname, module) {${source}\n})`, {
  filename,
  cachedData: stored?.subarray(STEPS_END),
});
let savedSteps = stored && !script.cachedDataRejected ? stored.readUInt32LE(CHECKSUM_END) : 0;

function saveIfWarmer(steps: number): void {
  if (savedSteps >= ENOUGH_STEPS || steps <= GROWTH * savedSteps) return;
  savedSteps = steps;
  const content = Buffer.concat([Buffer.alloc(STEPS_END - CHECKSUM_END), script.createCachedData()]);
  content.writeUInt32LE(steps);
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    replaceFile(cacheFile, Buffer.concat([checksumOf(content), content]), { flushes: false });
  } catch {
    // Without it, the next thread only starts more slowly.
  }
}

const worker = { exports: {} as typeof import('./worker') };
(script.runInThisContext() as (require: NodeJS.Require, folder: string, module: object) => void)(
  createRequire(filename),
  __dirname,
  worker,
);
worker.exports.serveDocument(saveIfWarmer);
