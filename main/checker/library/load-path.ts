/** The load path: from the names in `Require` to source files, and from files to their logical names. */
import { DEFAULT_FLAGS, type Binding, type Flags, type Host, type Options } from './host';

/** `From root Require name`, both dotted. */
export interface Request {
  readonly root: string | null;
  readonly name: string;
  /** What `Add LoadPath` has bound, which is searched first. */
  readonly added?: readonly Binding[];
}

export interface SourceFile {
  readonly path: string;
  /** The full logical name. */
  readonly name: string;
  /** For a file that was found through `Add LoadPath`: those bindings, which hold for it too. */
  readonly added?: readonly Binding[];
}

interface Root extends Binding {
  readonly recursive: boolean;
}

const IDENTIFIER = /^[\p{L}_][\p{L}\p{N}\p{M}_']*$/u;
export const isIdentifier = (text: string): boolean => IDENTIFIER.test(text);

const dotted = (...parts: string[]): string => parts.filter(Boolean).join('.');
const isInside = (path: string, directory: string): boolean => path.startsWith(`${directory}/`);

/** Later releases of Coq split the standard library in two and renamed it. */
const withCoqPrefix = (name: string): string => name.replace(/^(Stdlib|Corelib)(?=\.|$)/, 'Coq');

export class LoadPath {
  private readonly theories: string;
  private readonly contributions: string;
  /**
   * Coq-Elpi's entry point belongs to the plugin, and so is the bundled one whichever library is in use. So are NES and
   * locker, since Coq-Elpi installs only a part of their sources.
   */
  private readonly elpi: Root;
  private readonly indexes = new Map<string, Map<string, SourceFile[]>>();

  constructor(
    private readonly host: Host,
    private readonly options: Options,
  ) {
    const library = options.coqlib ?? host.bundledLibrary;
    this.theories = `${library}/theories`;
    this.contributions = `${library}/user-contrib`;
    this.elpi = {
      directory: `${host.bundledLibrary}/user-contrib/elpi`,
      prefix: 'elpi',
      implicit: false,
      recursive: true,
    };
  }

  /** Files of the library are compiled in one way, whatever project requires them. */
  private isInLibrary(path: string): boolean {
    return [this.theories, this.contributions, this.elpi.directory].some((directory) => isInside(path, directory));
  }

  flagsOf(path: string): Flags {
    if (!this.isInLibrary(path)) return this.options.flags;
    return { ...DEFAULT_FLAGS, noInit: isInside(path, `${this.theories}/Init`) };
  }

  /** The roots that the file at `path` sees, the first to be searched first. */
  private rootsFor(path: string): Root[] {
    const standard: Root[] = [
      this.elpi,
      { directory: this.theories, prefix: 'Coq', implicit: true, recursive: true },
      { directory: this.contributions, prefix: '', implicit: false, recursive: true },
    ];
    if (isInside(path, this.theories) || isInside(path, this.elpi.directory)) return standard;
    if (isInside(path, this.contributions)) {
      const prefix = path.slice(this.contributions.length + 1).split('/')[0];
      return [
        this.elpi,
        { directory: `${this.contributions}/${prefix}`, prefix, implicit: true, recursive: true },
        ...standard,
      ];
    }
    const { bindings, workingDirectory } = this.options;
    const bound = bindings.map((binding) => ({ ...binding, recursive: true })).reverse();
    if (bindings.some(({ directory }) => isInside(`${workingDirectory}/`, directory))) return [...bound, ...standard];
    return [...bound, { directory: workingDirectory, prefix: '', implicit: false, recursive: false }, ...standard];
  }

  /** A root's source files, by the last part of their names. */
  private indexOf(root: Root): Map<string, SourceFile[]> {
    const key = `${root.recursive} ${root.prefix} ${root.directory}`;
    const known = this.indexes.get(key);
    if (known) return known;
    const index = new Map<string, SourceFile[]>();
    const scan = (directory: string, prefix: string): void => {
      const { files, directories } = this.host.listDirectory(directory);
      for (const file of files.filter((name) => name.endsWith('.v'))) {
        const id = file.slice(0, -2);
        index.set(id, [...(index.get(id) ?? []), { path: `${directory}/${file}`, name: dotted(prefix, id) }]);
      }
      if (root.recursive)
        for (const name of directories.filter(isIdentifier)) scan(`${directory}/${name}`, dotted(prefix, name));
    };
    scan(root.directory, root.prefix);
    this.indexes.set(key, index);
    return index;
  }

  /** Forgets the folders' contents, which may have changed. */
  refresh(): void {
    this.indexes.clear();
  }

  /** What the file at `requester` means by the request: no file, one, or several when it is ambiguous. */
  resolve(request: Request, requester: string): SourceFile[] {
    const root = request.root && withCoqPrefix(request.root);
    const name = root || !request.name.includes('.') ? request.name : withCoqPrefix(request.name);
    const id = name.slice(name.lastIndexOf('.') + 1);
    const fullName = dotted(root ?? '', name);
    const { added = [] } = request;
    const roots = [...added.map((binding) => ({ ...binding, recursive: true })), ...this.rootsFor(requester)];
    let partial: SourceFile[] = [];
    for (const candidate of roots) {
      // Listing every installed package is slow, and a name that some other root completes cannot be theirs in full.
      if (candidate.directory === this.contributions && partial.length > 0 && !fullName.includes('.')) continue;
      const isAdded = roots.indexOf(candidate) < added.length;
      const files = (this.indexOf(candidate).get(id) ?? []).map((file) => (isAdded ? { ...file, added } : file));
      const exact = files.find((file) => file.name === fullName);
      if (exact) return [exact];
      if (partial.length === 0 && (root || candidate.implicit))
        partial = files.filter((file) =>
          root
            ? file.name.startsWith(`${root}.`) && file.name.slice(root.length).endsWith(`.${name}`)
            : file.name.endsWith(`.${name}`),
        );
    }
    return partial;
  }

  /** The logical name of a file: by the innermost root that holds it, else its bare name. */
  nameOf(path: string): string {
    const stem = path.replace(/\.v$/, '');
    const holders = this.rootsFor(path).filter((root) => root.recursive && isInside(path, root.directory));
    for (const root of holders.sort((a, b) => b.directory.length - a.directory.length)) {
      const parts = stem.slice(root.directory.length + 1).split('/');
      if (parts.slice(0, -1).every(isIdentifier)) return dotted(root.prefix, ...parts);
    }
    return stem.slice(stem.lastIndexOf('/') + 1);
  }

  /** The file of this name in the folder bound to `prefix`, or in one below it. */
  findFile(prefix: string, name: string, requester: string): string | null {
    const search = (directory: string): string | null => {
      if (this.host.readFile(`${directory}/${name}`)) return `${directory}/${name}`;
      const below = this.host.listDirectory(directory).directories;
      return below.reduce<string | null>((found, inner) => found ?? search(`${directory}/${inner}`), null);
    };
    for (const root of this.rootsFor(requester)) {
      const isBelow = root.prefix === '' || `${prefix}.`.startsWith(`${root.prefix}.`);
      const found =
        isBelow && search([root.directory, ...prefix.slice(root.prefix.length).split('.')].filter(Boolean).join('/'));
      if (found) return found;
    }
    return null;
  }

  /** The bindings in force for a file, for `Print LoadPath`. */
  bindingsFor(path: string): Binding[] {
    return this.rootsFor(path);
  }
}
