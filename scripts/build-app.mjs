/** Bundles the IDE: its two hosts, the worker that checks documents, the preload script and the window. */
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(root, 'dist');

/** `common` holds the options of the checker's own bundles, which the worker must share to use the same compiled files. */
export async function buildApp(common) {
  await Promise.all([
    build({
      ...common,
      absWorkingDir: root,
      outdir,
      external: ['electron', 'bufferutil', 'utf-8-validate'],
      entryPoints: {
        electron: 'main/app/electron.ts',
        'browser-host': 'main/app/browser-host.ts',
        'document-worker': 'main/stm/worker.ts',
        preload: 'preload/index.ts',
      },
    }),
    build({
      absWorkingDir: root,
      entryPoints: ['renderer/index.tsx', 'renderer/styles/index.css'],
      entryNames: '[name]',
      outdir: join(outdir, 'renderer'),
      bundle: true,
      minify: true,
      target: ['es2022', 'chrome114'],
      logLevel: 'warning',
    }),
  ]);
  await copyFile(join(root, 'resources', 'icon.svg'), join(outdir, 'renderer', 'icon.svg'));
}
