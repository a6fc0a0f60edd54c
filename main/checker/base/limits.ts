/** How large an input may be. Each limit is far above what real developments bring, and docs/limits.md states it. */

export const LARGEST_FILE_BYTES = 32 * 2 ** 20;
/** Of terms, tactics or types in one another, as they are written. */
export const DEEPEST_NESTING = 100_000;
/** In characters. Coq's library turns digits into numbers in quadratic time. */
export const LONGEST_NUMERAL = 10_000;

export const FILE_TOO_LARGE = 'it is larger than the limit of 32 MB';
export const NESTING_TOO_DEEP = 'This is nested deeper than the limit of 100,000 levels.';
export const NUMERAL_TOO_LONG = 'This number is longer than the limit of 10,000 digits.';
