// Builds the product into dist/.
//   --checker      only the command line, without the app and the precompiled library
//   --no-library   without the precompiled library, whose files are then compiled when they are first required
//   --id NAME      identify the build by NAME instead of by its sources, so that a rebuild keeps the cache valid
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildApp } from './build-app.mjs';
import { nodeBundle, root } from './bundle-options.mjs';

const { values: flags } = parseArgs({
  options: { checker: { type: 'boolean' }, 'no-library': { type: 'boolean' }, id: { type: 'string' } },
});
const forNode = nodeBundle(flags.id);
const command = join(root, 'dist', 'bantam.js');

const bundle = (entry, name, more = {}) =>
  build({ ...forNode, entryPoints: [entry], outfile: `dist/${name}.js`, ...more });

/** dist/library is a cache like the user's, which the product reads and never writes. This also makes V8's code cache. */
function precompileLibrary() {
  const cache = join(root, 'dist', 'library');
  const stamp = join(cache, 'build-id');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== forNode.define.BUILD_ID)
    rmSync(cache, { recursive: true, force: true });
  mkdirSync(cache, { recursive: true });
  writeFileSync(stamp, forNode.define.BUILD_ID);
  const options = {
    cwd: join(root, 'resources', 'library'),
    env: { ...process.env, BANTAM_CACHE: cache },
    stdio: 'inherit',
  };
  if (spawnSync(process.execPath, [command, 'build', 'theories', 'user-contrib'], options).status !== 0) return false;
  // The code cache is saved as each file starts, so the last one only ends the warm-up.
  const samples = [
    'theories/Init/Logic.v',
    'theories/Sorting/Permutation.v',
    'theories/Classes/Morphisms.v',
    '../examples/ElpiReification.v',
    'theories/Init/Ltac.v',
  ];
  const saving = { ...options, env: { ...options.env, BANTAM_SAVE_CODE_CACHE: '1' } };
  return spawnSync(process.execPath, [command, 'check', '--no-store', ...samples], saving).status === 0;
}

rmSync(join(root, 'dist', 'cli-checker.js.cache'), { force: true });
try {
  await Promise.all([
    bundle('main/cli/main.ts', 'bantam', { banner: { js: '#!/usr/bin/env node' }, external: ['electron'] }),
    bundle('main/cli/worker.ts', 'cli-checker'),
    bundle('main/cli/cached-worker.ts', 'cli-worker'),
    bundle('main/cli/elpi.ts', 'elpi-worker'),
    flags.checker || buildApp(forNode),
  ]);
} catch (error) {
  // esbuild prints its own errors.
  if (!error.errors) throw error;
  process.exit(1);
}
chmodSync(command, 0o755);
if (!flags.checker && !flags['no-library'] && !precompileLibrary()) process.exit(1);
