/** Canonical structures, as the tactic unifier uses them. */
import type { EvarMap } from '../../elaborate/evar-map';
import type { Env } from '../../kernel/env';
import type { Term } from '../../kernel/term';

export function canonicalEquations(_env: Env, _sigma: EvarMap, _projected: Term, _value: Term): [Term, Term][] | null {
  return null;
}
