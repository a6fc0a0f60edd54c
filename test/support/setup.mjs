// Bundles the checker once for all test files, which is much faster than transforming its sources in each.
import { build } from 'esbuild';
import { nodeBundle } from '../../scripts/bundle-options.mjs';

export default async function setup() {
  process.env.BANTAM_CACHE = `${process.cwd()}/test-results/cache`;
  await build({ ...nodeBundle(), entryPoints: ['test/support/checker-entry.ts'], outfile: 'test-results/checker.cjs' });
}
