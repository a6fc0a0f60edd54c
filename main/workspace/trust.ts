/** What code in a folder that the user has not trusted may do: read its project and the libraries, and nothing else. */
import * as fs from 'node:fs';
import * as path from 'node:path';
import { FatalError } from '../checker/base/errors';
import type { Host } from '../checker/library/host';

export interface Confinement {
  /** The folder that is not trusted. */
  readonly folder: string;
  /** The other folders that may be read. */
  readonly libraries: readonly string[];
}

/** Null when there is no such file. */
export function realPath(file: string): string | null {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return null;
  }
}

function isWithin(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

export class Guard {
  private readonly project: string;
  private readonly libraries: readonly string[];

  /** Without a confinement it allows everything. `refuse` must throw. */
  constructor(
    private readonly confinement: Confinement | null,
    private readonly refuse: (message: string) => never,
  ) {
    const { folder = '', libraries = [] } = confinement ?? {};
    this.project = realPath(folder) ?? folder;
    this.libraries = libraries.flatMap((library) => [library, realPath(library) ?? library]);
  }

  /** `action` starts the sentence of the refusal. */
  forbid(action: string): void {
    if (this.confinement) this.refuse(`${action} is refused, because ${this.confinement.folder} is not trusted.`);
  }

  /** A link in the project counts as what it points to. One in a library is the user's own, and is followed. */
  beforeReading(file: string): void {
    if (!this.confinement) return;
    const real = realPath(file);
    if (real === null || isWithin(real, this.project)) return;
    const isPlain = !file.split(/[\\/]/).includes('..') && !isWithin(file, this.confinement.folder);
    if (!this.libraries.some((library) => isWithin(real, library) || (isPlain && isWithin(file, library))))
      this.forbid(`Reading ${real}, outside the project,`);
  }
}

/** A refusal is fatal, so that neither `Fail` nor a tactic can hide it. */
export function confinedHost(host: Host, confinement: Confinement | null, onRefusal: () => void): Host {
  const guard = new Guard(confinement, (message) => {
    onRefusal();
    throw new FatalError(message);
  });
  return {
    ...host,
    readFile(file) {
      guard.beforeReading(file);
      return host.readFile(file);
    },
    writeFile(file, text) {
      guard.forbid(`Writing ${file}`);
      return host.writeFile(file, text);
    },
  };
}
