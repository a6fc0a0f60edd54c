/** Interruption and time limits. Every loop that may run long calls `checkInterrupt`. */

export class Interrupted {}
export class TimedOut {
  constructor(readonly deadline: number) {}
}

const POLL_INTERVAL = 1000;
let countdown = POLL_INTERVAL;
let isRequested: () => boolean = () => false;
let deadline = Infinity;

/** The host says how to see a request, typically by reading shared memory. */
export function setInterruptSource(source: () => boolean): void {
  isRequested = source;
}

export function pollInterrupt(): void {
  countdown = POLL_INTERVAL;
  if (isRequested()) throw new Interrupted();
  if (deadline !== Infinity && Date.now() > deadline) throw new TimedOut(deadline);
}

export function checkInterrupt(): void {
  if (--countdown < 0) pollInterrupt();
}

/** The action's result, or `onTimeout`'s if it takes longer. An enclosing limit that expires first is passed on. */
export function withTimeout<T>(seconds: number, action: () => T, onTimeout: () => T): T {
  const outer = deadline;
  const own = Date.now() + seconds * 1000;
  deadline = Math.min(outer, own);
  try {
    return action();
  } catch (error) {
    if (!(error instanceof TimedOut) || own >= outer) throw error;
  } finally {
    deadline = outer;
  }
  return onTimeout();
}
