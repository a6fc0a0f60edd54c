// Puts Coq's own library into an app that is being packaged: its sources, its licence, and its compiled files.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { nodeBundle } from './bundle-options.mjs';

export class PackagingError extends Error {}

/** What Coq itself distributes. Other packages in `user-contrib` have licences of their own. */
const FOLDERS = ['theories', 'user-contrib/Ltac2'];

/** The first of those that the IDE would offer. */
export async function findCoqLibrary() {
  const options = { entryPoints: ['main/workspace/installed-libraries.ts'], format: 'esm', write: false };
  const [{ text }] = (await build({ ...nodeBundle('unused'), ...options })).outputFiles;
  const { installedLibraries } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  return installedLibraries()[0] ?? null;
}

/** In a source tree, an opam switch or Homebrew; Debian keeps the notice and the text of the licence apart. */
function findLicence(library) {
  const prefix = dirname(dirname(library));
  const debian = ['/usr/share/doc/libcoq-stdlib/copyright', '/usr/share/common-licenses/LGPL-2.1'];
  const places = [library, prefix, join(prefix, 'doc', 'coq')].map((folder) => [join(folder, 'LICENSE')]);
  const found = [...places, ...(library.startsWith('/usr/lib/') ? [debian] : [])].find((files) =>
    files.every(existsSync),
  );
  if (!found) throw new PackagingError(`No licence was found for ${library}. Name its file with --licence.`);
  return found;
}

/** `cache` keeps the compiled files, so that packaging the same build again compiles nothing. */
export function includeCoqLibrary({ library, licence, app, cache, allowsFailures }) {
  if (!existsSync(join(library, 'theories', 'Init', 'Prelude.v')))
    throw new PackagingError(`${library} does not hold Coq's library: it has no theories/Init/Prelude.v.`);
  const notices = (licence ? [licence] : findLicence(library)).map((file) => readFileSync(file, 'utf8'));
  const included = join(app, 'resources', 'coq');
  const folders = FOLDERS.filter((folder) => existsSync(join(library, folder)));
  const isSource = (file) => file.endsWith('.v') || (!/[\\/]\.[^\\/]*$/.test(file) && statSync(file).isDirectory());
  for (const folder of folders)
    cpSync(join(library, folder), join(included, folder), { recursive: true, dereference: true, filter: isSource });
  writeFileSync(join(included, 'LICENSE'), notices.join('\n'));

  const compiled = join(app, 'dist', 'library');
  const entries = join(cache, JSON.parse(readFileSync(join(compiled, 'build-id'), 'utf8')));
  mkdirSync(entries, { recursive: true });
  for (const name of readdirSync(cache))
    if (join(cache, name) !== entries) rmSync(join(cache, name), { recursive: true });
  // Coq-Elpi's entry point is Bantam's own, and is compiled against each library.
  const hasElpiNeeds = existsSync(join(included, 'theories', 'ssr'));
  const targets = [...folders, ...(hasElpiNeeds ? [join('..', 'library', 'user-contrib', 'elpi')] : [])];
  const { status } = spawnSync(
    process.execPath,
    [join(app, 'dist', 'bantam.js'), 'build', '-coqlib', '.', ...targets],
    {
      cwd: included,
      env: { ...process.env, BANTAM_CACHE: entries },
      stdio: 'inherit',
    },
  );
  if (status !== 0 && !allowsFailures)
    throw new PackagingError(`Not all of ${library} checks. With --allow-failures, the rest is packaged all the same.`);
  cpSync(entries, compiled, { recursive: true });
}
