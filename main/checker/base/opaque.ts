/** A piece of plain data that a compiled file keeps apart and decodes on first use, such as an opaque proof. */

export class Opaque<T> {
  private constructor(
    private value: T | undefined,
    private compute: (() => T) | null,
  ) {}

  static of<T>(value: T): Opaque<T> {
    return new Opaque(value, null);
  }

  static lazy<T>(compute: () => T): Opaque<T> {
    return new Opaque<T>(undefined, compute);
  }

  force(): T {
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
