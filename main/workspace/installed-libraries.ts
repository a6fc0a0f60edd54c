/** Looks for the sources of Coq's standard library where package managers put them. */
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import { isDirectory } from './files';

export const isLibraryFolder = (folder: string): boolean =>
  fs.existsSync(path.join(folder, 'theories', 'Init', 'Prelude.v'));

/** Where packaging puts Coq's library, if it has. */
export function includedLibrary(distribution: string): string | null {
  const folder = path.join(distribution, '..', 'resources', 'coq');
  return isLibraryFolder(folder) ? folder : null;
}

export function installedLibraries(): string[] {
  const opam = process.env.OPAMROOT ?? path.join(homedir(), '.opam');
  const switches = isDirectory(opam) ? fs.readdirSync(opam).map((name) => path.join(opam, name)) : [];
  const prefixes = [...switches, '/usr', '/usr/local', '/opt/homebrew', 'C:\\Coq'];
  const candidates = prefixes.flatMap((prefix) =>
    ['lib/coq', 'lib/ocaml/coq', 'lib64/coq'].map((rest) => path.join(prefix, rest)),
  );
  const found = [process.env.COQLIB ?? '', ...candidates].filter((folder) => folder && isLibraryFolder(folder));
  return [...new Set(found.map((folder) => fs.realpathSync(folder)))];
}
