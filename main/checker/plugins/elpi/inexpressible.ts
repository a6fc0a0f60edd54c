/** What Coq-Elpi's data types have no form for. */
import { userError } from '../../base/errors';
import type { Loc } from '../../base/loc';

/** Coq-Elpi refuses these too, with an ordinary error: scripts put `Fail` before it, and derive goes on after it. */
export function inexpressible(what: string, loc?: Loc): never {
  userError(`Not Yet Implemented: ${what}`, loc);
}
