/** Finds what the window tests need: a Chromium for the browser host, and Electron's binary with a display. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { chromium } from 'playwright-core';

const require = createRequire(import.meta.url);
const packageFolder = (name) => dirname(require.resolve(`${name}/package.json`));

function installedBrowser() {
  const onPath = ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'].flatMap((name) =>
    (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
  );
  return [
    process.env.BANTAM_TEST_BROWSER,
    chromium.executablePath(),
    ...onPath,
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
  ].find((file) => file && existsSync(file));
}

export function findBrowser() {
  if (!installedBrowser()) {
    console.log('Installing Chromium for the window tests…');
    spawnSync(
      process.execPath,
      [join(packageFolder('playwright-core'), 'cli.js'), 'install', '--no-shell', 'chromium'],
      { timeout: 300_000 },
    );
  }
  const binary = installedBrowser();
  if (!binary)
    console.warn(
      'The window tests of the browser host are SKIPPED: no Chromium was found, and none could be installed. Set BANTAM_TEST_BROWSER to one.',
    );
  return binary ?? null;
}

export function findElectron() {
  const record = join(packageFolder('electron'), 'path.txt');
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(packageFolder('electron'), 'dist');
  const binary = join(folder, existsSync(record) ? readFileSync(record, 'utf8') : 'electron');
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (existsSync(binary) && hasDisplay) return binary;
  console.warn(
    `The window tests of Electron are SKIPPED: ${existsSync(binary) ? 'there is no display (try xvfb-run)' : 'its binary is not installed (npm start fetches it)'}.`,
  );
  return null;
}

/** A global set-up of Vitest. BANTAM_TEST_HOSTS names the only host to try. With BANTAM_REQUIRE_HOSTS, a missing one is an error. */
export default function setup({ provide }) {
  const { BANTAM_TEST_HOSTS: wanted = 'browser,electron', BANTAM_REQUIRE_HOSTS } = process.env;
  const finders = { browser: findBrowser, electron: findElectron };
  const binaries = Object.fromEntries(wanted.split(',').map((host) => [host, finders[host]()]));
  if (BANTAM_REQUIRE_HOSTS && Object.values(binaries).includes(null)) throw new Error('A host is missing.');
  provide('binaries', binaries);
  provide('packaged', null);
}
