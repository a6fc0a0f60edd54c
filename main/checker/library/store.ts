/**
 * Finds compiled libraries in the cache, and compiles those that are missing, damaged or outdated.
 *
 * An entry's key covers the product, the format, the logical name, the flags and the source. What a file requires is
 * known only once it has been checked, so the entry lists its requests with the digests of what they gave, and is
 * valid while they still give the same.
 */
import { FatalError, userError } from '../base/errors';
import { Opaque } from '../base/opaque';
import { decode } from './decode';
import { encode } from './encode';
import { ByteReader, ByteWriter, cellAddresses, FORMAT_VERSION } from './format';
import type { Flags, Host, Options } from './host';
import { LoadPath, type Request, type SourceFile } from './load-path';

export interface Library<Content> {
  readonly name: string;
  readonly path: string;
  /** Of the compiled content, and so of everything that it rests on. */
  readonly digest: string;
  /** False when `--keep-going` passed over an error in it or in something that it requires. */
  readonly complete: boolean;
  readonly dependencies: readonly Library<Content>[];
  /** Decoded on first use. */
  content(): Content;
  cell(index: number): Opaque<unknown>;
}

export interface Requirement<Content> {
  readonly request: Request;
  readonly library: Library<Content>;
}

/** A file other than a library that a check has read. */
export interface Input {
  readonly path: string;
  readonly digest: string;
}

export interface Compilation<Content> {
  readonly content: Content;
  readonly requirements: readonly Requirement<Content>[];
  readonly inputs: readonly Input[];
  readonly complete: boolean;
}

/** A file to check, with all that determines the result apart from what it requires. */
export interface Unit extends SourceFile {
  readonly bytes: Uint8Array;
  readonly flags: Flags;
}

interface Header {
  readonly requirements: readonly { readonly request: Request; readonly digest: string }[];
  readonly complete: boolean;
  readonly inputs: readonly Input[];
  readonly cellsDigest: string;
}

/** Decoded libraries are immutable, so every store of this thread shares them. */
const decodedByPath = new Map<string, Library<unknown>>();

const noCells = (): never => {
  throw new Error('a header has no opaque cells');
};

export class LibraryStore<Content> {
  private requiredDepth = 0;
  readonly loadPath: LoadPath;
  private readonly valid = new Map<string, Library<Content>>();
  private readonly inProgress: SourceFile[] = [];
  private readonly reported = new Set<string>();

  constructor(
    readonly host: Host,
    readonly options: Options,
    private readonly compile: (unit: Unit) => Compilation<Content>,
  ) {
    this.loadPath = new LoadPath(host, options);
  }

  /** Makes later requests look at the files again. */
  refresh(): void {
    this.valid.clear();
    this.loadPath.refresh();
  }

  /** Runs a check of the file, during which requiring it again is a cycle. */
  checking<T>(file: SourceFile, action: () => T): T {
    const start = this.inProgress.findIndex((other) => other.path === file.path);
    if (start >= 0) {
      const cycle = [...this.inProgress.slice(start), file].map((member) => member.name);
      userError(`These libraries require each other: ${cycle.join(' -> ')}.`);
    }
    this.inProgress.push(file);
    try {
      return action();
    } finally {
      this.inProgress.pop();
    }
  }

  /** True while a file is checked because another requires it. */
  get isCompilingRequired(): boolean {
    return this.requiredDepth > 0;
  }

  /** The library compiled from the file as it now is. */
  get(file: SourceFile): Library<Content> {
    const known = this.valid.get(file.path);
    if (known) return known;
    const unit = this.unitOf(file);
    const library = this.checking(file, () => this.cached(unit) ?? this.rebuild(unit));
    this.valid.set(file.path, library);
    return library;
  }

  /** Whether the cache holds a complete result for the file as it now is. */
  isUpToDate(file: SourceFile): boolean {
    return this.checking(file, () => this.read(this.unitOf(file), true)) !== null;
  }

  unitOf(file: SourceFile): Unit {
    const bytes = this.host.readFile(file.path) ?? userError(`Cannot read ${file.path}.`);
    return { ...file, bytes, flags: this.loadPath.flagsOf(file.path) };
  }

  private rebuild(unit: Unit): Library<Content> {
    this.host.onCompile?.(unit.name, unit.path);
    this.requiredDepth++;
    try {
      return this.save(unit, this.compile(unit));
    } finally {
      this.requiredDepth--;
    }
  }

  /** Incomplete results have keys of their own, at which only `--keep-going` looks. */
  private keyOf(unit: Unit, complete: boolean): string {
    const { noInit, impredicativeSet, typeInType, indicesMatter, preamble } = unit.flags;
    const flags = [noInit, impredicativeSet, typeInType, indicesMatter, preamble];
    const library = this.options.coqlib === null ? 'bundled' : 'full';
    return this.host.digest(
      JSON.stringify([this.host.buildId, FORMAT_VERSION, library, unit.name, flags, complete]),
      unit.bytes,
    );
  }

  private cached(unit: Unit): Library<Content> | null {
    return this.read(unit, true) ?? (this.options.keepGoing ? this.read(unit, false) : null);
  }

  private damaged(key: string, { name }: Unit): null {
    if (!this.reported.has(key)) this.host.warn?.(`The compiled file of ${name} is damaged, and is being rebuilt.`);
    this.reported.add(key);
    return null;
  }

  private read(unit: Unit, complete: boolean): Library<Content> | null {
    const key = this.keyOf(unit, complete);
    const entry = this.host.readCache(key);
    const digestLength = key.length;
    if (!entry) return null;
    const body = entry.subarray(digestLength);
    const digest = this.host.digest(key, body);
    if (new TextDecoder().decode(entry.subarray(0, digestLength)) !== digest) return this.damaged(key, unit);
    const reader = new ByteReader(body);
    const header = decode<Header>(reader.block(), noCells);
    if (header.inputs.some((input) => this.host.digest(this.host.readFile(input.path) ?? '') !== input.digest))
      return null;
    const dependencies: Library<Content>[] = [];
    for (const requirement of header.requirements) {
      const files = this.loadPath.resolve(requirement.request, unit.path);
      const library = files.length === 1 ? this.get(files[0]) : null;
      if (library?.digest !== requirement.digest) return null;
      dependencies.push(library);
    }
    return this.open(unit, digest, header, dependencies, reader.block(), null);
  }

  save(unit: Unit, compilation: Compilation<Content>): Library<Content> {
    const { image, cells } = encode(compilation.content);
    const header: Header = {
      requirements: compilation.requirements.map(({ request, library }) => ({ request, digest: library.digest })),
      complete: compilation.complete && compilation.requirements.every(({ library }) => library.complete),
      inputs: compilation.inputs,
      cellsDigest: this.host.digest(cells),
    };
    const body = new ByteWriter();
    body.block(encode(header).image);
    body.block(image);
    const key = this.keyOf(unit, header.complete);
    const digest = this.host.digest(key, body.bytes());
    this.host.writeCache(header.cellsDigest, [cells]);
    this.host.writeCache(key, [new TextEncoder().encode(digest), body.bytes()]);
    // Decoding what was just encoded gives dependants the very same data whether or not the cache was warm.
    const dependencies = compilation.requirements.map(({ library }) => library);
    return this.open(unit, digest, header, dependencies, image, cells);
  }

  private cellsOf(unit: Unit, header: Header): Uint8Array {
    const stored = this.host.readCache(header.cellsDigest);
    if (stored && this.host.digest(stored) === header.cellsDigest) return stored;
    this.damaged(header.cellsDigest, unit);
    const { cells } = encode(this.compile(unit).content);
    if (this.host.digest(cells) !== header.cellsDigest)
      throw new FatalError(`The cached proofs of ${unit.name} are damaged. Check that file again to rebuild them.`);
    this.host.writeCache(header.cellsDigest, [cells]);
    return cells;
  }

  private open(
    unit: Unit,
    digest: string,
    header: Header,
    dependencies: Library<Content>[],
    image: Uint8Array,
    freshCells: Uint8Array | null,
  ): Library<Content> {
    const known = decodedByPath.get(unit.path);
    if (known?.digest === digest) return known as Library<Content>;
    const source = (owner: string | null, index: number) =>
      (owner === null ? library : findDependency(library, owner)).cell(index);
    const content = Opaque.lazy(() => decode<Content>(image, source));
    const cellImages = Opaque.lazy(() => {
      const images: Uint8Array[] = [];
      for (const reader = new ByteReader(freshCells ?? this.cellsOf(unit, header)); !reader.done;)
        images.push(reader.block());
      return images;
    });
    const cells: Opaque<unknown>[] = [];
    const library: Library<Content> = {
      name: unit.name,
      path: unit.path,
      digest,
      complete: header.complete,
      dependencies,
      content: () => content.force(),
      cell(index) {
        if (!cells[index]) {
          cells[index] = Opaque.lazy(() => decode(cellImages.force()[index], source));
          cellAddresses.set(cells[index], { library: unit.name, index });
        }
        return cells[index];
      },
    };
    decodedByPath.set(unit.path, library);
    return library;
  }
}

const closures = new WeakMap<object, Map<string, Library<unknown>>>();

function findDependency(library: Library<unknown>, name: string): Library<unknown> {
  let closure = closures.get(library);
  if (!closure) {
    closures.set(library, (closure = new Map([[library.name, library]])));
    for (const member of closure.values()) for (const next of member.dependencies) closure.set(next.name, next);
  }
  const found = closure.get(name);
  if (!found) throw new Error(`${library.name} refers to ${name}, which it does not require`);
  return found;
}
