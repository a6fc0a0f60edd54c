// The options with which esbuild bundles code that runs on Node.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = join(dirname(fileURLToPath(import.meta.url)), '..');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

function hashOfChecker() {
  const hash = createHash('sha256').update(version);
  const folder = join(root, 'main', 'checker');
  for (const file of readdirSync(folder, { recursive: true }).sort())
    if (file.endsWith('.ts')) hash.update(readFileSync(join(folder, file)));
  return hash.digest('hex');
}

/** `buildId` is part of the key of every compiled file. */
export function nodeBundle(buildId = hashOfChecker()) {
  return {
    absWorkingDir: root,
    bundle: true,
    platform: 'node',
    target: 'node18',
    logLevel: 'error',
    define: { BUILD_ID: JSON.stringify(buildId), VERSION: JSON.stringify(version) },
  };
}
