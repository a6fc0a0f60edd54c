/** The resources of a thread that runs the checker. */
import { getHeapStatistics } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';

/** All of Electron's threads share 4 GB, and a thread that exhausts that, rather than its own limit, ends the process. */
const DEFAULT_MEGABYTES = process.versions.electron ? 2560 : 8192;

const HEAP_MEGABYTES = Math.max(0, Number(process.env.BANTAM_MEMORY_MB)) || DEFAULT_MEGABYTES;

/** Terms nest deeply, and most of what the checker allocates dies young. */
export const CHECKER_LIMITS: ResourceLimits = {
  stackSizeMb: 900,
  maxOldGenerationSizeMb: HEAP_MEGABYTES,
  maxYoungGenerationSizeMb: 96,
};

/**
 * A thread that allocates fast can overrun the engine's limit by more than Node allows for, which ends the whole app.
 * So a document's thread gets more room, and ends itself halfway into it. The engine collects before a heap has
 * used half of the room that was left, so garbage alone does not get that far.
 */
const MARGIN_MEGABYTES = 256;

export const DOCUMENT_LIMITS: ResourceLimits = {
  ...CHECKER_LIMITS,
  maxOldGenerationSizeMb: HEAP_MEGABYTES + MARGIN_MEGABYTES,
};

export const OUT_OF_MEMORY_EXIT = 12;

export function exitIfOutOfMemory(): void {
  if (getHeapStatistics().used_heap_size > (HEAP_MEGABYTES + MARGIN_MEGABYTES / 2) * 2 ** 20)
    process.exit(OUT_OF_MEMORY_EXIT);
}
