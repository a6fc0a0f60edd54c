// What npm runs after installing in a clone, before packing, and to build a package that it fetches from a git URL.
import { execSync } from 'node:child_process';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  unlinkSync,
} from 'node:fs';
import { dirname, join } from 'node:path';

const { npm_config_global, npm_config_global_prefix, _PACOTE_NO_PREPARE_ } = process.env;
const isGlobal = npm_config_global === 'true';

// For a git URL, npm runs `npm install` in a temporary clone. That inherits `--global`, and so, instead of fetching the
// build tools, it links the clone into the place of the package, which is left dangling when the clone is deleted.
if (isGlobal && _PACOTE_NO_PREPARE_) {
  const { name } = JSON.parse(readFileSync('package.json', 'utf8'));
  const place = join(npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(place) === realpathSync('.')) {
    unlinkSync(place);
    // The folder that the link displaced already holds the dependencies, and npm has set it aside to delete it.
    const displaced = readdirSync(dirname(place)).find((other) => other.startsWith(`.${name}-`));
    if (displaced) renameSync(join(dirname(place), displaced), place);
    else mkdirSync(place);
  }
}
if (isGlobal && !existsSync('node_modules/esbuild'))
  execSync('npm ci --global=false --include=dev --ignore-scripts --no-audit --no-fund', { stdio: 'inherit' });

await import('./build.mjs');
