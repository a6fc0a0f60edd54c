// Packages the desktop app that `npm run build` has built. docs/install.md explains the flags.
import { build } from 'electron-builder';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { root } from './bundle-options.mjs';
import { findCoqLibrary, includeCoqLibrary, PackagingError } from './coq-library.mjs';

/** The app starts neither the command line nor the browser host. */
const FOR_NODE_ONLY = ['bantam.js', 'browser-host.js', 'cli-checker.js', 'cli-checker.js.cache', 'cli-worker.js'];

/** Everything is bundled, so the app has a manifest of its own, without dependencies. */
function layOut(app) {
  rmSync(app, { recursive: true, force: true });
  for (const folder of ['dist', 'resources']) cpSync(join(root, folder), join(app, folder), { recursive: true });
  const { name, productName, version, description, license, main, ...rest } = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  );
  // A Debian package must name a home page.
  const homepage = rest.homepage ?? `file:///opt/${productName}`;
  const manifest = { name, productName, version, description, license, main, homepage };
  const more = { author: 'The Bantam project', desktopName: `${name}.desktop` };
  writeFileSync(join(app, 'package.json'), JSON.stringify({ ...manifest, ...more }, null, 2));
}

/** What adds to electron-builder.yml. */
export function configurationFor(output) {
  const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const version = runtime && readFileSync(join(runtime, 'version'), 'utf8').trim().replace(/^v/, '');
  return {
    directories: { app: join(output, 'app'), output },

    ...(runtime && { electronDist: runtime, electronVersion: version }),
    // This fuse came with Electron 29.
    ...((!runtime || Number.parseInt(version) >= 29) && { electronFuses: { grantFileProtocolExtraPrivileges: false } }),
  };
}

async function main() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }];
  const { values: flags, positionals: targets } = parseArgs({
    allowPositionals: true,
    options: { dir: flag, out: text, coqlib: text, 'no-coqlib': flag, licence: text, 'allow-failures': flag },
  });
  const output = resolve(flags.out ?? join(root, 'release'));
  const app = join(output, 'app');
  const library = flags['no-coqlib'] ? null : flags.coqlib ? resolve(flags.coqlib) : await findCoqLibrary();
  console.log(library ? `Including Coq's library from ${library}.` : 'Including only the bundled library.');
  layOut(app);
  const cache = join(output, 'compiled');
  if (library)
    includeCoqLibrary({ library, licence: flags.licence, app, cache, allowsFailures: flags['allow-failures'] });
  for (const name of FOR_NODE_ONLY) rmSync(join(app, 'dist', name), { force: true });
  const platform = { darwin: 'mac', win32: 'win' }[process.platform] ?? 'linux';
  await build({
    projectDir: root,
    config: configurationFor(output),
    publish: 'never',
    [platform]: flags.dir ? ['dir'] : targets,
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  await main().catch((error) => {
    console.error(
      error instanceof PackagingError || error.code?.startsWith?.('ERR_PARSE_ARGS') ? `Error: ${error.message}` : error,
    );
    process.exit(1);
  });
