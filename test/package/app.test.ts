/** The packaged app exactly as it is shipped, and what its installers would register. */
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { build } from 'electron-builder';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';

import { expect, inject, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { configurationFor } from '../../scripts/dist.mjs';
import { onHost, PATIENCE } from '../app/ide';
import { folderWith } from '../support/files';

const { folder, output } = inject('packaged')!;
const binary = path.join(folder, 'bantam');
const unpacked = path.join(folder, 'resources/app.asar.unpacked');
const compiledIn = (cache: string) =>
  fs.existsSync(cache) ? fs.readdirSync(cache).filter((name) => /^[\da-f]+$/.test(name)) : [];

/** Playwright cannot drive Electron through the debugging port alone. */
async function connectToPage(authority: string): Promise<(expression: string) => Promise<unknown>> {
  const [{ webSocketDebuggerUrl }] = await (await fetch(`http://${authority}/json`)).json();
  const socket = new WebSocket(webSocketDebuggerUrl);
  await once(socket, 'open');
  return (expression) => {
    socket.send(JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression } }));
    return new Promise((resolve) =>
      socket.once('message', (reply) => resolve(JSON.parse(String(reply)).result?.result.value)),
    );
  };
}

test('its fuses let nothing but the app run', async () => {
  const wire = await getCurrentFuseWire(binary);
  const names = [
    'RunAsNode',
    'EnableNodeOptionsEnvironmentVariable',
    'EnableNodeCliInspectArguments',
    'OnlyLoadAppFromAsar',
    'EnableEmbeddedAsarIntegrityValidation',
  ] as const;
  expect(String.fromCharCode(...names.map((name) => wire[FuseV1Options[name]]))).toBe('00011');
});

test('it carries no loose packages, and the licences of all that it includes', () => {
  expect(fs.readFileSync(path.join(folder, 'resources/app.asar'), 'latin1')).not.toContain('"node_modules":{');
  const read = (file: string) => fs.readFileSync(path.resolve(folder, 'resources', file), 'utf8');
  expect(read(`${unpacked}/resources/coq/LICENSE`)).toBe(fs.readFileSync('test/package/library/LICENSE', 'utf8'));
  expect(read('LICENSE.bantam.txt')).toBe(fs.readFileSync('LICENSE', 'utf8'));
  expect(read('third-party-licences.txt')).toMatch(/# @codemirror\/view\n[^]*# preact\n[^]*# zod\n/);
});

test('at its first start it requires Reals from the included library, compiles nothing, and uses no network', async () => {
  const root = folderWith({ 'mes preuves/A.v': 'Require Import Reals. Check R.' });
  const at = (name: string) => path.join(root, name);
  const tracing = ['-f', '--seccomp-bpf', '-e', 'trace=bind,connect,sendto,sendmmsg', '-o', at('calls')];
  const args = ['--no-sandbox', '--remote-debugging-port=0', pathToFileURL(at('mes preuves/A.v')).href];
  const app = spawn('strace', [...tracing, binary, ...args], {
    // With the fuse intact, the first of these changes nothing.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', BANTAM_CONFIG: at('profile'), BANTAM_CACHE: at('cache') },
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: true,
  });
  const exited = once(app, 'exit');
  onTestFinished(() => void (app.exitCode === null && process.kill(-app.pid!, 'SIGKILL')));
  let log = '';
  app.stderr.on('data', (data) => (log += data));
  await expect.poll(() => log, PATIENCE).toMatch(/ws:\S+\s/);
  await expect.poll(() => fs.existsSync(at('profile/session.json')), PATIENCE).toBe(true);
  const evaluate = await connectToPage(/ws:\/\/([^/]+)/.exec(log)![1]);
  await evaluate('document.querySelector(\'[aria-label="Check to End"]\').click()');
  await expect
    .poll(() => evaluate("document.querySelector('footer').innerText"), PATIENCE)
    .toMatch(/All checked[^]*Full library/);
  void evaluate('window.close()');
  await exited;

  expect(compiledIn(at('cache'))).toEqual([]);
  // The test's own debugging port shows that such calls are seen.
  const calls = fs
    .readFileSync(at('calls'), 'utf8')
    .split('\n')
    .filter((line) => /AF_INET/.test(line));
  expect(calls).toEqual([expect.stringMatching(/ bind\(.*"127\.0\.0\.1"/)]);
});

onHost('electron', (open) => {
  test('the small library can be chosen instead, and is precompiled too', async () => {
    const ide = await open(
      { 'A.v': 'From elpi Require Import elpi. Require Import Lia.' },
      { prefersSmallLibrary: false },
    );
    await ide.kill();
    await ide.launch('A.v', { BANTAM_CACHE: ide.path('cache') });
    await ide.page.getByRole('button', { name: 'Full library' }).click();
    await ide.page.getByLabel('Library').selectOption({ label: 'Small, bundled with Bantam' });
    await ide.shows('footer', 'Bundled library');
    await ide.press('Escape', 'Alt+End');
    await ide.shows('status', 'All checked');
    expect(compiledIn(ide.path('cache'))).toEqual([]);
  });
});

test('the Debian package would install an icon, a desktop entry, and both kinds of file', async () => {
  const installed = new Map<string, string>();
  await build({
    config: configurationFor(output),
    linux: ['deb'],
    prepackaged: folder,
    publish: 'never',
    // This stops short of making the archive, for which electron-builder would download a tool.
    async effectiveOptionComputed([args]: [string[]]) {
      for (const [source, place] of args.map((arg) => arg.split('=')))
        if (place?.startsWith('/usr/')) installed.set(place, fs.readFileSync(source, 'latin1'));
      return true;
    },
  });
  expect(installed.get('/usr/share/applications/bantam.desktop')!.split('\n')).toEqual(
    expect.arrayContaining([
      'Name=Bantam',
      'Exec=/opt/Bantam/bantam %U',
      'Icon=bantam',
      'MimeType=text/x-coq;text/x-elpi;',
    ]),
  );
  expect(installed.get('/usr/share/mime/packages/bantam.xml')).toMatch(
    /x-coq">\s*<glob pattern="\*\.v"[^]*x-elpi">\s*<glob pattern="\*\.elpi"/,
  );
  expect(installed.get('/usr/share/icons/hicolor/512x512/apps/bantam.png')).toBe(
    fs.readFileSync('resources/icon.png', 'latin1'),
  );
});

test.each([
  ['has no licence', {}, /No licence was found/],
  ['does not check', { LICENSE: '', 'theories/Bad.v': 'Check nope.' }, /Not all of .* checks/],
])('a library that %s is not packaged', (_, files, message) => {
  const root = folderWith(
    Object.fromEntries(
      Object.entries({ ...files, 'theories/Init/Prelude.v': '' }).map(([name, text]) => [`a/b/c/${name}`, text]),
    ),
  );
  const args = ['scripts/dist.mjs', '--dir', '--out', `${root}/out`, '--coqlib', `${root}/a/b/c`];
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});
