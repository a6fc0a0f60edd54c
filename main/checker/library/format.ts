/**
 * The encoding of plain data in compiled files.
 *
 * An image is a table of strings, a table of interned names, a table of object shapes, and one value. A value is a tag
 * followed by its parts; numbers are variable-length. Compound values are numbered as they are completed, and `Shared`
 * refers back to one, so sharing survives. Each `Opaque` cell is an image of its own, decoded on first use.
 */

/** Compiled files are a cache: one of another version is simply rebuilt. */
export const FORMAT_VERSION = 1;

export enum Tag {
  Undefined,
  Null,
  False,
  True,
  Natural,
  Number,
  BigInt,
  String,
  Name,
  Shared,
  List,
  Map,
  Set,
  Object,
  OwnCell,
  ForeignCell,
  Rel,
  Var,
  Sort,
  Cast,
  Prod,
  Lambda,
  LetIn,
  App,
  Global,
  Polymorphic,
  Case,
  Fix,
  CoFix,
  Proj,
  Int,
  Float,
  Array,
  Evar,
  Meta,
}

export enum NameTag {
  Library,
  Bound,
  Dot,
  KernelName,
  Constant,
  Block,
  Inductive,
  Constructor,
  Projection,
  Variable,
  SetLevel,
  GlobalLevel,
  BoundLevel,
}

/** Where a cell that was read from a compiled file lives, so that other libraries point to it instead of copying it. */
export interface CellAddress {
  readonly library: string;
  readonly index: number;
}

export const cellAddresses = new WeakMap<object, CellAddress>();

export class ByteWriter {
  private buffer = new Uint8Array(256);
  private length = 0;

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  /** Below 2^31. */
  natural(value: number): void {
    this.reserve(5);
    for (; value > 127; value >>>= 7) this.buffer[this.length++] = value | 128;
    this.buffer[this.length++] = value;
  }

  /** Code unit by code unit, so that any JavaScript string survives. */
  text(value: string): void {
    this.natural(value.length);
    for (let i = 0; i < value.length; i++) this.natural(value.charCodeAt(i));
  }

  block(bytes: Uint8Array): void {
    this.natural(bytes.length);
    this.append(bytes);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

export class DamagedFile extends Error {}

export class ByteReader {
  private offset = 0;

  constructor(private readonly buffer: Uint8Array) {}

  get done(): boolean {
    return this.offset >= this.buffer.length;
  }

  natural(): number {
    let value = 0;
    for (let shift = 0; shift < 32 && this.offset < this.buffer.length; shift += 7) {
      const byte = this.buffer[this.offset++];
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
    throw new DamagedFile('truncated number');
  }

  /** A number of items, each of at least one byte. */
  count(): number {
    const count = this.natural();
    if (count < 0 || count > this.buffer.length - this.offset) throw new DamagedFile('truncated sequence');
    return count;
  }

  text(): string {
    const pieces: string[] = [];
    for (let left = this.count(); left > 0;) {
      const units: number[] = [];
      for (; left > 0 && units.length < 4096; left--) units.push(this.natural());
      pieces.push(String.fromCharCode(...units));
    }
    return pieces.length === 1 ? pieces[0] : pieces.join('');
  }

  block(): Uint8Array {
    const length = this.count();
    return this.buffer.subarray(this.offset, (this.offset += length));
  }
}
