/** Starts the checker's thread from V8's code cache, which saves compiling the checker in every run. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { parentPort } from 'node:worker_threads';

const filename = join(__dirname, 'cli-checker.js');
const cacheFile = `${filename}.cache`;

// V8 ignores a cache that another version of it has made. The build removes one that is older than the code.
const script = new Script(`(function (require, __dirname, module) {${readFileSync(filename, 'utf8')}\n})`, {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});

// Saved after a check, the cache also has the functions that V8 compiles only when they are first called.
if (process.env.BANTAM_SAVE_CODE_CACHE)
  parentPort!.on('message', () => writeFileSync(cacheFile, script.createCachedData()));

(script.runInThisContext() as (require: NodeJS.Require, folder: string, module: object) => void)(
  createRequire(filename),
  __dirname,
  {},
);
