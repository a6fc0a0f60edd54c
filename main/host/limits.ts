/** The resources of a thread that runs the checker. */
import type { ResourceLimits } from 'node:worker_threads';

/** Terms nest deeply, and most of what the checker allocates dies young. */
export const CHECKER_LIMITS: ResourceLimits = {
  stackSizeMb: 900,
  maxOldGenerationSizeMb: 8192,
  maxYoungGenerationSizeMb: 96,
};
