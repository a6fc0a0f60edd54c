/** Packages the app for Linux, with a tiny library in the role of Coq's, and moves it away from where it was made. */
import { flipFuses, FuseV1Options, FuseVersion } from '@electron/fuses';
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findElectron } from '../app/hosts.mjs';

export default async function setup({ provide }) {
  if (process.platform !== 'linux' || !findElectron())
    throw new Error('These tests need Linux, Electron and a display.');
  const root = mkdtempSync(join(tmpdir(), 'bantam-package-'));
  const [library, output, folder] = ['library', 'release', 'Déplacé ici'].map((name) => join(root, name));
  cpSync('test/package/library', library, { recursive: true });
  execFileSync(process.execPath, ['scripts/dist.mjs', '--dir', '--out', output, '--coqlib', library], {
    stdio: 'inherit',
  });
  renameSync(join(output, 'linux-unpacked'), folder);
  for (const made of [
    library,
    join(output, 'compiled'),
    join(output, 'app/dist/library'),
    join(output, 'app/resources'),
  ])
    rmSync(made, { recursive: true });

  // Playwright reaches the main process through Node's inspector, which a fuse turns off. Its copy differs in only that.
  const inspectable = join(folder, 'bantam-inspectable');
  copyFileSync(join(folder, 'bantam'), inspectable);
  await flipFuses(inspectable, { version: FuseVersion.V1, [FuseV1Options.EnableNodeCliInspectArguments]: true });
  provide('binaries', { electron: inspectable });
  provide('packaged', { folder, output });
  return () => rmSync(root, { recursive: true });
}
