/**
 * Names of modules and of global objects. All are interned, so `===` compares them and they can be keys of any map.
 *
 * After `Module B := A`, `B.x` and `A.x` are two names of one object. A reference therefore has the name that the user
 * sees (`name`) and a canonical one; `a.canon === b.canon` tells whether two references denote the same object.
 */
import { hashString, mixHash } from './hash';

export type Ident = string;
/** The name of a binder: an identifier, or `ANONYMOUS`. */
export type Name = string;
export const ANONYMOUS: Name = '_';

/** The base of all interned values. Generic traversals of plain data stop here. */
export abstract class Interned {
  abstract readonly kind: string;
  constructor(readonly hash: number) {}
}

function intern<K, V>(table: Map<K, V>, key: K, make: () => V): V {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = make()));
  return value;
}

abstract class ModulePathBase extends Interned {
  private readonly submodules = new Map<Ident, SubmodulePath>();
  private readonly members = new Map<Ident, KernelName>();

  /** `text` is the dotted path, as in `Coq.Init.Nat`. */
  constructor(
    readonly text: string,
    hash: number,
  ) {
    super(hash);
  }

  dot(this: ModulePath, label: Ident): SubmodulePath {
    return this.submodules.get(label) ?? intern(this.submodules, label, () => new SubmodulePath(this, label));
  }

  member(this: ModulePath, label: Ident): KernelName {
    return this.members.get(label) ?? intern(this.members, label, () => new KernelName(this, label));
  }
}

class LibraryPath extends ModulePathBase {
  readonly kind = 'Library';
  constructor(text: string) {
    super(text, hashString(text));
  }
}

/** A functor's parameter. `library` and `index` make it unique. */
class BoundPath extends ModulePathBase {
  readonly kind = 'Bound';
  constructor(
    readonly library: string,
    readonly index: number,
    readonly label: Ident,
  ) {
    super(label, mixHash(hashString(library), index));
  }
}

class SubmodulePath extends ModulePathBase {
  readonly kind = 'Dot';
  constructor(
    readonly parent: ModulePath,
    readonly label: Ident,
  ) {
    super(`${parent.text}.${label}`, mixHash(parent.hash, hashString(label)));
  }
}

export type ModulePath = LibraryPath | BoundPath | SubmodulePath;

const libraries = new Map<string, LibraryPath>();
export const libraryPath = (dotted: string): LibraryPath => intern(libraries, dotted, () => new LibraryPath(dotted));

const boundPaths = new Map<string, BoundPath>();
export const boundPath = (library: string, index: number, label: Ident): BoundPath =>
  intern(boundPaths, `${library} ${index} ${label}`, () => new BoundPath(library, index, label));

export function rootOfPath(path: ModulePath): LibraryPath | BoundPath {
  return path.kind === 'Dot' ? rootOfPath(path.parent) : path;
}

/** A label in a module: `path.member(label)`. Also names what the kernel does not know, such as tactics. */
class KernelName extends Interned {
  readonly kind = 'KernelName';
  private constants: Constant[] | null = null;
  private blocks: Block[] | null = null;

  constructor(
    readonly module: ModulePath,
    readonly label: Ident,
  ) {
    super(mixHash(module.hash + 1, hashString(label)));
  }

  get text(): string {
    return `${this.module.text}.${this.label}`;
  }

  /** The constant of this name, which is an alias of `canonical` if that is given. */
  constant(canonical: KernelName = this): Constant {
    for (const known of (this.constants ??= [])) if (known.canonical === canonical) return known;
    const made = new Constant(this, canonical);
    this.constants.push(made);
    return made;
  }

  /** The block of mutual inductive types of this name, likewise. */
  block(canonical: KernelName = this): Block {
    for (const known of (this.blocks ??= [])) if (known.canonical === canonical) return known;
    const made = new Block(this, canonical);
    this.blocks.push(made);
    return made;
  }
}

class Constant extends Interned {
  readonly kind = 'Constant';
  readonly canon: Constant;
  /** The kernel's cache: what it last found under this name, and in which global environment. */
  found: unknown = null;
  foundIn = 0;
  constructor(
    readonly name: KernelName,
    readonly canonical: KernelName,
  ) {
    super(name.hash);
    this.canon = name === canonical ? this : canonical.constant();
  }
}

/** A block of mutual inductive types, named after the first. */
class Block extends Interned {
  readonly kind = 'Block';
  readonly canon: Block;
  /** The kernel's cache: what it last found under this name, and in which global environment. */
  found: unknown = null;
  foundIn = 0;
  private readonly types: Inductive[] = [];
  constructor(
    readonly name: KernelName,
    readonly canonical: KernelName,
  ) {
    super(mixHash(name.hash, 1));
    this.canon = name === canonical ? this : canonical.block();
  }

  /** Counting from 0. */
  inductive(index: number): Inductive {
    return (this.types[index] ??= new Inductive(this, index));
  }
}

class Inductive extends Interned {
  readonly kind = 'Inductive';
  readonly canon: Inductive;
  private readonly constructors: Constructor[] = [];
  private readonly projections: Projection[] = [];
  constructor(
    readonly block: Block,
    readonly index: number,
  ) {
    super(mixHash(block.hash, index));
    this.canon = block.canon === block ? this : block.canon.inductive(index);
  }

  /** Counting from 0. */
  construct(index: number): Constructor {
    return (this.constructors[index] ??= new Constructor(this, index));
  }

  /** The primitive projection on the constructor's argument `index` (from 0, after the parameters, lets apart). */
  projection(paramCount: number, index: number, label: Ident): Projection {
    for (const p of this.projections)
      if (p.index === index && p.paramCount === paramCount && p.label === label) return p;
    const made = new Projection(this, paramCount, index, label);
    this.projections.push(made);
    return made;
  }
}

class Constructor extends Interned {
  readonly kind = 'Constructor';
  readonly canon: Constructor;
  constructor(
    readonly inductive: Inductive,
    readonly index: number,
  ) {
    super(mixHash(inductive.hash, index + 7));
    this.canon = inductive.canon === inductive ? this : inductive.canon.construct(index);
  }
}

class Projection extends Interned {
  readonly kind = 'Projection';
  readonly canon: Projection;
  /** The constant that stands for the projection when it is not applied. */
  readonly constant: Constant;
  constructor(
    readonly inductive: Inductive,
    readonly paramCount: number,
    readonly index: number,
    readonly label: Ident,
  ) {
    super(mixHash(inductive.hash, index + 101));
    const { name, canonical } = inductive.block;
    this.constant = name.module.member(label).constant(canonical.module.member(label));
    this.canon = inductive.canon === inductive ? this : inductive.canon.projection(paramCount, index, label);
  }
}

/** A section variable or a hypothesis, as a reference. */
class Variable extends Interned {
  readonly kind = 'Variable';
  readonly canon: Variable = this;
  constructor(readonly id: Ident) {
    super(hashString(id));
  }
}

const variables = new Map<Ident, Variable>();
export const variableRef = (id: Ident): Variable => variables.get(id) ?? intern(variables, id, () => new Variable(id));

export type GlobalRef = Constant | Inductive | Constructor | Variable;
export type {
  LibraryPath,
  BoundPath,
  SubmodulePath,
  KernelName,
  Constant,
  Block,
  Inductive,
  Constructor,
  Projection,
  Variable,
};

export const sameRef = (a: GlobalRef, b: GlobalRef): boolean => a.canon === b.canon;
