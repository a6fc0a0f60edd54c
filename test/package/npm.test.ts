/** Installing with npm, outside the checkout, by the commands of docs/install.md. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { PATIENCE } from '../app/ide';
import { folderWith } from '../support/files';

/** Without what `npm run` adds, which would lead npm back to the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|NODE_ENV|INIT_CWD)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(path.delimiter),
};
const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const tarball = (root: string): string =>
  path.join(root, run('.', 'npm', 'pack', '--silent', '--pack-destination', root).trim().split('\n').at(-1)!);

/** Of the working tree, so that what is tested need not be committed. */
function repository(root: string): string {
  const copy = path.join(root, 'repository');
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter(fs.existsSync)) fs.cpSync(file, path.join(copy, file));
  run(copy, 'git', 'init');
  run(copy, 'git', 'add', '.');
  run(copy, 'git', '-c', 'user.name=test', '-c', 'user.email=', 'commit', '-m', 'Copy the working tree');
  return `git+${pathToFileURL(copy)}`;
}

test.each([
  ['a tarball', tarball],
  ['a git URL', repository],
])('%s gives a bantam that checks a proof and opens the IDE', { timeout: 900_000 }, async (_, source) => {
  const root = folderWith({ 'work/A.v': 'Require Import Lia. Goal forall n, n < S n. lia. Qed. Compute 6 * 7.' });
  const at = (name: string) => path.join(root, name);
  run(
    root,
    'npm',
    'install',
    '--global',
    '--prefix',
    at('prefix'),
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    source(root),
  );
  const bantam = at('prefix/bin/bantam');
  const options = {
    cwd: at('work'),
    env: { ...env, BANTAM_CONFIG: at('profile'), BANTAM_CACHE: at('cache'), BROWSER: 'none' },
  };

  expect(execFileSync(bantam, ['check', '--no-store', 'A.v'], { ...options, encoding: 'utf8' })).toMatch(/= 42/);
  expect(fs.existsSync(at('cache')), 'the library comes precompiled').toBe(false);

  // Only a window that has loaded and opened the file puts it in the session.
  const ide = spawn(bantam, ['A.v'], { ...options, stdio: 'ignore' });
  onTestFinished(() => void ide.kill());
  await expect.poll(() => fs.readFileSync(at('profile/session.json'), 'utf8'), PATIENCE).toContain(at('work/A.v'));
  ide.kill('SIGTERM');
  expect(await once(ide, 'exit')).toEqual([0, null]);
});
