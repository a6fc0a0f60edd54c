/** Bundles the IDE: its two hosts, the worker that checks documents, the preload script and the window. */
import { copyFile, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(root, 'dist');

/** The packages that are bundled ask for their notices to go with every copy. */
async function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [];
  for (const folder of [...folders].sort()) {
    const file = (await readdir(resolve(root, folder))).find((name) => /^licen[cs]e/i.test(name));
    const text = await readFile(resolve(root, folder, file ?? 'LICENSE'), 'utf8');
    notices.push(`# ${folder.replace(/^.*node_modules\//, '')}\n\n${text.trim()}\n`);
  }
  await writeFile(join(outdir, 'third-party-licences.txt'), notices.join('\n'));
}

/** `common` holds the options of the checker's own bundles, which the worker must share to use the same compiled files. */
export async function buildApp(common) {
  const results = await Promise.all([
    build({
      ...common,
      absWorkingDir: root,
      outdir,
      metafile: true,
      external: ['electron', 'bufferutil', 'utf-8-validate'],
      entryPoints: {
        electron: 'main/app/electron.ts',
        'browser-host': 'main/app/browser-host.ts',
        'document-worker': 'main/stm/cached-worker.ts',
        'document-checker': 'main/stm/worker.ts',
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
      metafile: true,
      target: ['es2022', 'chrome114'],
      logLevel: 'warning',
    }),
  ]);
  await writeLicences(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
  await copyFile(join(root, 'resources', 'icon.svg'), join(outdir, 'renderer', 'icon.svg'));
}
