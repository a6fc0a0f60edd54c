// The options with which esbuild bundles code that runs on Node.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = join(dirname(fileURLToPath(import.meta.url)), '..');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

function hashOfChecker() {
  const hash = createHash('sha256').update(version);
  for (const folder of ['main/checker', 'main/elpi', 'resources/elpi'])
    for (const file of readdirSync(join(root, folder), { recursive: true }).sort())
      if (/\.(ts|elpi)$/.test(file)) hash.update(readFileSync(join(root, folder, file)));
  return hash.digest('hex');
}

/** `buildId` is part of the key of every compiled file. */
export function nodeBundle(buildId = hashOfChecker()) {
  return {
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    // That of Electron 25, on which the window tests may have to run.
    target: 'node18',
    logLevel: 'error',
    define: { BUILD_ID: JSON.stringify(buildId), VERSION: JSON.stringify(version) },
  };
}
