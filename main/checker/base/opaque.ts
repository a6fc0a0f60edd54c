/** A piece of plain data that a compiled file keeps apart and decodes on first use, such as an opaque proof. */

export class Opaque<T> {
  private constructor(
    private value: T | undefined,
    private compute: (() => T) | null,
    private readonly keepsValue = true,
  ) {}

  static of<T>(value: T): Opaque<T> {
    return new Opaque(value, null);
  }

  static lazy<T>(compute: () => T): Opaque<T> {
    return new Opaque<T>(undefined, compute);
  }

  /** Computed again at each use, for a value whose source may change. */
  static uncached<T>(compute: () => T): Opaque<T> {
    return new Opaque<T>(undefined, compute, false);
  }

  force(): T {
    if (this.compute && !this.keepsValue) return this.compute();
    if (this.compute) {
      this.value = this.compute();
      this.compute = null;
    }
    return this.value as T;
  }

  /** Applied when the result is first forced. */
  map<U>(change: (value: T) => U): Opaque<U> {
    return Opaque.lazy(() => change(this.force()));
  }
}
