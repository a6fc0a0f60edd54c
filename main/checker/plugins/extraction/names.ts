/**
 * Gives globals and modules legal names, and finds the path by which each is reached from where it is mentioned.
 * A text is printed twice with the same `Namer`: the first time tells which names exist, and which get hidden.
 */
import { findLastIndex } from '../../base/arrays';
import { words } from '../../base/doc';
import { userError } from '../../base/errors';
import type { Ident, KernelName, ModulePath } from '../../base/names';
import { freshIdent } from '../../elaborate/naming';
import { ancestorsOf } from './structure';
import { memoized } from './types';

export type NameSpace = 'value' | 'type' | 'constructor' | 'module';

export interface Spelling {
  readonly keywords: string;
  readonly capitalized: readonly NameSpace[];
  /** How a global in a module or in another file is written: by a path, by a name that spells it, or by a new name. */
  readonly modules: 'paths' | 'prefixes' | 'none';
}

/** A name to be written. `holder` is the declaration or module that brings it. */
interface Mention {
  readonly module: ModulePath;
  readonly space: NameSpace;
  readonly name: Ident;
  readonly holder: KernelName | ModulePath;
}

/** A module whose members are in scope, with the names that it has declared so far. */
interface Layer {
  readonly path: ModulePath;
  readonly parameters: readonly ModulePath[];
  readonly declared: Set<string>;
  readonly isSignature: boolean;
}

const keyOf = ({ space, name }: Pick<Mention, 'space' | 'name'>): string => `${space} ${name}`;

const asciiOnly = (id: Ident): Ident =>
  id.replace(/[^\w']/gu, (letter) => `_UU${letter.codePointAt(0)!.toString(16).padStart(4, '0')}_`);

export function inCase(id: Ident, capitalized: boolean): Ident {
  const plain = asciiOnly(id);
  if (capitalized && plain.startsWith('_')) return `Coq_${plain}`;
  return (capitalized ? plain[0].toUpperCase() : plain[0].toLowerCase()) + plain.slice(1);
}

export const localType = (secondName: Ident, type: Ident): Ident => `${secondName.toLowerCase()}_${type}`;

export class Namer {
  /** Keywords and the names of globals, which variables avoid. */
  readonly taken: Set<Ident>;
  /** The other files that are mentioned. */
  readonly imports = new Set<ModulePath>();
  private readonly keywords: ReadonlySet<Ident>;
  private readonly names = new Map<object, Ident>();
  private readonly topModules = new Map<Ident, number>();
  private readonly secondNames = new Map<KernelName | ModulePath, Ident>();
  private readonly localNames = new Map<KernelName | ModulePath, Ident>();
  private readonly exported = new Map<ModulePath, Set<string>>();
  private layers: Layer[] = [];

  constructor(
    private readonly spelling: Spelling,
    /** The module of each library, when they go to separate files. */
    readonly files: ReadonlyMap<ModulePath, Ident> | null,
  ) {
    this.keywords = new Set(spelling.keywords.split(' '));
    this.taken = new Set(this.keywords);
  }

  /** A name that does not depend on what else is extracted, as signatures and other files require. */
  private stable(label: Ident, space: NameSpace): Ident {
    const id = asciiOnly(label);
    const capitalized = space === 'module' || this.spelling.capitalized.includes(space);
    const prefix = capitalized ? 'Coq_' : 'coq_';
    return /^[A-Z]/.test(id) !== capitalized || this.keywords.has(id) || id.startsWith(prefix) ? prefix + id : id;
  }

  /** `key` identifies the global, which is `label` in `module`. */
  private nameOf(key: object, module: ModulePath, label: Ident, space: NameSpace): Ident {
    return memoized(this.names, key, () => {
      const { modules, capitalized } = this.spelling;
      const isStable =
        modules !== 'none' && (this.files !== null || (modules === 'paths' && module.kind !== 'Library'));
      const name = isStable
        ? this.stable(label, space)
        : freshIdent(inCase(label, capitalized.includes(space)), this.taken);
      this.taken.add(name);
      return name;
    });
  }

  private moduleName(path: ModulePath): Ident {
    if (path.kind === 'Library') return this.files?.get(path) ?? '';
    return memoized(this.names, path, () => {
      if (this.files || path.kind === 'Bound' || path.parent.kind !== 'Library')
        return this.stable(path.label, 'module');
      // The libraries share one file, and several may have a module of this name.
      const id = asciiOnly(path.label);
      const rank = this.topModules.get(id) ?? (/^[A-Z]/.test(id) && !/^Coq\d*_/.test(id) ? 0 : 1);
      this.topModules.set(id, rank + 1);
      return rank === 0 ? id : `Coq${rank === 1 ? '' : rank - 2}_${id}`;
    });
  }

  /** The members of the module come into scope, until `leave`. */
  enter(path: ModulePath, isSignature = false, parameters: readonly ModulePath[] = []): void {
    const declared = new Set<string>();
    if (path.kind === 'Library') this.exported.set(path, declared);
    this.layers.push({ path, parameters, declared, isSignature });
  }

  leave(): void {
    this.layers.pop();
  }

  leaveAll(): void {
    this.layers = [];
  }

  /** For the next file, which must know what the earlier ones declare. */
  next(): Namer {
    const next = this.spelling.modules === 'none' ? this : new Namer(this.spelling, this.files);
    for (const [path, declared] of this.exported) next.exported.set(path, declared);
    next.imports.clear();
    return next;
  }

  /**
   * The module through which a declaration or module that something hides can still be reached. A signature must promise
   * no more than its module has, so there it is a local name: see `localType`.
   */
  secondName(holder: KernelName | ModulePath, isSignature: boolean): Ident | undefined {
    return (isSignature ? this.localNames : this.secondNames).get(holder);
  }

  /** In the order in which they are opened. One that has a module named like a file would hide that file. */
  get opened(): ModulePath[] {
    const hidesFile = (path: ModulePath) =>
      [...this.imports].some((other) =>
        this.exported.get(path)?.has(keyOf({ space: 'module', name: this.moduleName(other) })),
      );
    return [...this.imports]
      .filter((path) => !hidesFile(path))
      .sort((a, b) => (this.moduleName(a) < this.moduleName(b) ? -1 : 1));
  }

  private isHidden(mention: Pick<Mention, 'space' | 'name'>, from: number): boolean {
    return this.layers
      .slice(from)
      .some(
        ({ declared, parameters }) =>
          declared.has(keyOf(mention)) ||
          (mention.space === 'module' && parameters.some((path) => this.moduleName(path) === mention.name)),
      );
  }

  private mentionOf(path: ModulePath & { kind: 'Dot' }): Mention {
    return { module: path.parent, space: 'module', name: this.moduleName(path), holder: path };
  }

  private parameterName(path: ModulePath & { kind: 'Bound' }): Ident {
    const name = this.moduleName(path);
    const own = findLastIndex(this.layers, ({ parameters }) => parameters.includes(path));
    const isHidden =
      own >= 0 &&
      (this.layers[own].declared.has(keyOf({ space: 'module', name })) ||
        this.isHidden({ space: 'module', name }, own + 1));
    if (isHidden) this.names.set(path, `${name}__${path.index}`);
    return this.moduleName(path);
  }

  private pathTo(mention: Mention): Ident[] {
    const { module, name, holder } = mention;
    const position = findLastIndex(this.layers, ({ path }) => path === module);
    if (position >= 0) {
      if (position === this.layers.length - 1) this.layers[position].declared.add(keyOf(mention));
      if (!this.isHidden(mention, position + 1)) return [name];
      const { isSignature } = this.layers[position];
      const known = isSignature ? this.localNames : this.secondNames;
      const second = memoized(known, holder, () => `Coq__${known.size + 1}`);
      if (mention.space === 'module') return [second];
      return isSignature ? [localType(second, name)] : [second, name];
    }
    if (module.kind === 'Dot') return [...this.pathTo(this.mentionOf(module)), name];
    if (module.kind === 'Bound') return [this.parameterName(module), name];
    if (!this.files) return [name];
    this.imports.add(module);
    const { opened } = this;
    const later = opened.slice(opened.indexOf(module) + 1);
    if (
      opened.includes(module) &&
      !this.isHidden(mention, 0) &&
      !later.some((path) => this.exported.get(path)?.has(keyOf(mention)))
    )
      return [name];
    return [this.fileName(module), name];
  }

  private fileName(path: ModulePath): Ident {
    const name = this.moduleName(path);
    if (this.isHidden({ space: 'module', name }, 0))
      userError(words(`The Coq file ${path.text} is hidden by a module of the same name. Please rename one of them.`));
    return name;
  }

  module(path: ModulePath): string {
    if (path.kind === 'Dot') return this.pathTo(this.mentionOf(path)).join('.');
    if (path.kind === 'Bound') return this.parameterName(path);
    if (this.files) return this.fileName(path);
    return userError(
      words(
        `Extraction of file ${path.text} as a module is asked. Monolithic Extraction cannot deal with this situation. Please use (Recursive) Extraction Library or Separate Extraction instead.`,
      ),
    );
  }

  /** `holder` is the constant or the block that declares the global, `prefix` goes before its last component, and `home` is the module in which it was first named. */
  global(key: object, holder: KernelName, label: Ident, space: NameSpace, prefix = '', home = holder.module): string {
    const { module } = holder;
    const name = prefix + this.nameOf(key, home, label, space);
    if (this.spelling.modules === 'paths') return this.pathTo({ module, space, name, holder }).join('.');
    if (!this.files) return name;
    const [root, ...inner] = ancestorsOf(module);
    const isOwn = root === this.layers[0]?.path;
    if (!isOwn) this.imports.add(root);
    if (this.spelling.modules === 'none') return name;
    const spelt = [...inner.map((path) => this.moduleName(path)), name].join('__');
    const legal = inner.length > 0 && !this.spelling.capitalized.includes(space) ? `_${spelt}` : spelt;
    return isOwn ? legal : `${this.moduleName(root)}.${legal}`;
  }
}
