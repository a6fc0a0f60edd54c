/** Opens the IDE from the command line: in Electron when it can be had, and otherwise in a browser. */
import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';

export interface LaunchOptions {
  readonly target: string | null;
  readonly browser: boolean;
  /** The folder of the built product. */
  readonly distribution: string;
}

const DOWNLOAD_SECONDS = 180;
/** Electron that ends with an error this soon never showed a window. */
const STARTUP_MILLISECONDS = 5000;

const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Electron's package fetches its binary when first loaded, and is noisy when that fails; so a child process loads it. */
function findElectron(distribution: string): { binary: string } | { reason: string } {
  if (!hasDisplay()) return { reason: 'there is no display' };
  const script = "process.stdout.write('\\n' + require('electron'))";
  const { status, stdout } = spawnSync(process.execPath, ['-e', script], {
    cwd: distribution,
    encoding: 'utf-8',
    timeout: DOWNLOAD_SECONDS * 1000,
  });
  const binary = status === 0 ? stdout.slice(stdout.lastIndexOf('\n') + 1) : '';
  return fs.existsSync(binary) ? { binary } : { reason: 'its binary could not be downloaded' };
}

/** The exit code, or why Electron did not start. */
function runElectron(binary: string, { target, distribution }: LaunchOptions): Promise<number | string> {
  // Chromium refuses to start as root with its process sandbox on.
  const flags = [
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(target ? [`--open=${path.resolve(target)}`] : []),
  ];
  const started = Date.now();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, [path.join(distribution, 'electron.js'), ...flags], {
    stdio: ['ignore', 'inherit', 'pipe'],
    env,
  });
  let log = '';
  child.stderr.on('data', (data) => (log = (log + String(data)).slice(-2000)));
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => child.kill(signal));
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code) => {
      if (code === 0 || child.killed) return resolve(0);
      if (Date.now() - started < STARTUP_MILLISECONDS)
        return resolve(`it stopped at once (${log.trim().split('\n').pop() || 'no message'})`);
      process.stderr.write(log);
      resolve(code ?? 1);
    });
  });
}

function showInBrowser(url: string): void {
  if (!hasDisplay() || process.env.BROWSER === 'none') return;
  const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer.exe' : 'xdg-open';
  // The address is printed anyway, so a missing opener needs no message.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

/** Resolves with the exit code when the IDE ends. */
export async function launchIde(options: LaunchOptions): Promise<number> {
  const { target, distribution } = options;
  if (!options.browser) {
    const electron = findElectron(distribution);
    const outcome = 'binary' in electron ? await runElectron(electron.binary, options) : electron.reason;
    if (typeof outcome === 'number') return outcome;
    console.log(`Electron is not available: ${outcome}. Using a browser instead.`);
  }
  // A bundle of its own, so that `bantam check` does not pay for loading it.
  const { startBrowserHost } = createRequire(path.join(distribution, 'bantam.js'))(
    './browser-host.js',
  ) as typeof import('./browser-host');
  const host = await startBrowserHost(distribution, target && path.resolve(target));
  console.log(`Bantam is at ${host.url} (Ctrl+C stops it)`);
  showInBrowser(host.url);
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  host.close();
  return 0;
}
