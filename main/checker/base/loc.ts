/** Places in source text. */

/** A half-open range of UTF-16 offsets in the decoded text of the file being checked. */
export interface Loc {
  readonly start: number;
  readonly end: number;
  /** Set on a place that is known to be in the document being checked, though in an earlier sentence. */
  readonly inDocument?: true;
}

export interface Located<T> {
  readonly value: T;
  readonly loc?: Loc;
}

/** The smallest range that covers both. */
export function spanning(a: Loc | undefined, b: Loc | undefined): Loc | undefined {
  return a && b ? { start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) } : (a ?? b);
}
