// A scratch folder of source files, in which the built command runs with a cache of its own and no PATH.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export function project(files: Record<string, string | Uint8Array>, variables: Record<string, string> = {}) {
  const top = mkdtempSync(join(tmpdir(), 'bantam-test-'));
  const root = join(top, 'my théories');
  const cache = join(top, 'cache');
  onTestFinished(() => rmSync(top, { recursive: true }));
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [resolve('dist/bantam.js'), ...args], {
      cwd: root,
      env: { PATH: '', BANTAM_CACHE: cache, ...variables },
      encoding: 'utf8',
      timeout: 100_000,
    });
  return { root, cache, write, run };
}
