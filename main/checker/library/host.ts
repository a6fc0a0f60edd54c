/** What the checker needs from the machine, and the options of a run. Paths are absolute, with `/` between parts. */

export interface DirectoryListing {
  readonly files: readonly string[];
  readonly directories: readonly string[];
}

export interface Host {
  /** Null when there is no such file. It throws a `FatalError` for one that is too large, or that it may not read. */
  readFile(path: string): Uint8Array | null;
  /** Replaces the file whole or not at all. Gives the reason if it cannot, and throws a `FatalError` if it may not. */
  writeFile(path: string, text: string): string | null;
  /** Empty when there is no such directory. */
  listDirectory(path: string): DirectoryListing;
  /** The entry of the compiled-file cache, or null. */
  readCache(key: string): Uint8Array | null;
  /** Atomic. A cache that cannot be written only costs time, so this does not throw. */
  writeCache(key: string, parts: readonly Uint8Array[]): void;
  /** A collision-resistant hash, in hexadecimal. */
  digest(...parts: readonly (Uint8Array | string)[]): string;
  /** Identifies this build of the checker. */
  readonly buildId: string;
  /** The folder of the bundled library, which holds `theories`. */
  readonly bundledLibrary: string;
  /** Called before a required library is compiled. */
  onCompile?(name: string, path: string): void;
  /** Tells the user of something that concerns no sentence, such as a damaged cache. */
  warn?(message: string): void;
}

/** A folder bound to a logical name: by `-R` when `implicit`, else by `-Q`. */
export interface Binding {
  readonly directory: string;
  readonly prefix: string;
  readonly implicit: boolean;
}

/** The options that change what a file means, and so are part of a compiled file's key. */
export interface Flags {
  readonly noInit: boolean;
  readonly impredicativeSet: boolean;
  readonly typeInType: boolean;
  readonly indicesMatter: boolean;
  /** Sentences run before the file, for `-w`, `-set`, `-ri` and the like. */
  readonly preamble: readonly string[];
}

export const DEFAULT_FLAGS: Flags = {
  noInit: false,
  impredicativeSet: false,
  typeInType: false,
  indicesMatter: false,
  preamble: [],
};

export interface Options {
  /** A folder with Coq's `theories` and `user-contrib`; null for the bundled library. */
  readonly coqlib: string | null;
  readonly bindings: readonly Binding[];
  /** Its files can be required by their bare names. */
  readonly workingDirectory: string;
  readonly flags: Flags;
  /** Admit failed proofs and go on, in required files too. */
  readonly keepGoing: boolean;
}
