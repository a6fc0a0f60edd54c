/** Changes the subterms that match a pattern, as `simpl (f _)` and `change p with t` do. */
import { notBuilt } from '../../base/errors';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';
import type { EvarMap } from '../evar-map';
import type { TermPattern } from '../pattern';
import type { PatternMatch } from '../pattern-match';
import type { Occurrences } from './occurrences';

/** With `byHead`, an application is selected when its head matches. */
export function changeMatching(
  _env: Env,
  _sigma: EvarMap,
  _pattern: TermPattern,
  _occurrences: Occurrences,
  _byHead: boolean,
  _change: (env: Env, subterm: Term, match: PatternMatch) => Term,
  _term: Term,
): Term {
  return notBuilt('occurrences');
}
