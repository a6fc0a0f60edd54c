// Builds the product into dist/.
//   --checker   only the command line, without the app and the precompiled library
//   --id NAME   identify the build by NAME instead of by its sources, so that a rebuild keeps the cache valid
import { build } from 'esbuild';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { nodeBundle, root } from './bundle-options.mjs';

const { values: flags } = parseArgs({ options: { checker: { type: 'boolean' }, id: { type: 'string' } } });
const forNode = nodeBundle(flags.id);

try {
  await Promise.all([
    build({
      ...forNode,
      entryPoints: ['main/cli/main.ts'],
      outfile: 'dist/bantam.js',
      banner: { js: '#!/usr/bin/env node' },
    }),
    build({ ...forNode, entryPoints: ['main/cli/worker.ts'], outfile: 'dist/cli-worker.js' }),
  ]);
} catch {
  // esbuild has printed the errors.
  process.exit(1);
}
chmodSync(join(root, 'dist', 'bantam.js'), 0o755);
