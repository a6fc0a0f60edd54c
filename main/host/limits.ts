/** The resources of a thread that runs the checker. */
import type { ResourceLimits } from 'node:worker_threads';

/** All of Electron's threads share 4 GB, and a thread that exhausts that, rather than its own limit, ends the process. */
const DEFAULT_MEGABYTES = process.versions.electron ? 2560 : 8192;

/** Terms nest deeply, and most of what the checker allocates dies young. */
export const CHECKER_LIMITS: ResourceLimits = {
  stackSizeMb: 900,
  maxOldGenerationSizeMb: Math.max(0, Number(process.env.BANTAM_MEMORY_MB)) || DEFAULT_MEGABYTES,
  maxYoungGenerationSizeMb: 96,
};
