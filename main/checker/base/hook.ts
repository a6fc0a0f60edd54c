/** A function that a lower layer calls and a higher layer or a plugin provides, once, when it is loaded. */
import { notBuilt } from './errors';

export class Hook<F extends (...args: never[]) => unknown> {
  call: F;

  /** Without a `fallback`, calling an unfilled hook reports `feature` as missing. */
  constructor(feature: string, fallback?: F) {
    this.call = fallback ?? ((() => notBuilt(feature)) as unknown as F);
  }

  fill(implementation: F): void {
    this.call = implementation;
  }
}
