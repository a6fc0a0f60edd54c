/** The named variables on which terms depend, through the globals of open sections too. */
import type { GlobalRef, Ident } from '../base/names';
import type { Env } from './env';
import { isGlobalTerm, type Term } from './term';
import { iterTerm } from './traversal';

/** The variables that a global needs, or the variable itself. */
const variablesOfGlobal = (env: Env, ref: GlobalRef): readonly Ident[] =>
  ref.kind === 'Variable' ? [ref.id] : env.declarationOf(ref).sectionVariables;

/** The variables in the term, and those that its globals need. */
export function variablesUsed(env: Env, term: Term, into = new Set<Ident>()): Set<Ident> {
  if (env.named.length === 0) return into;
  const visit = (subterm: Term): void => {
    if (subterm.kind === 'Var') into.add(subterm.id);
    else if (isGlobalTerm(subterm)) for (const id of variablesOfGlobal(env, subterm.ref)) into.add(id);
    else iterTerm(subterm, visit);
  };
  visit(term);
  return into;
}

/** The variables with all those that their types and values need, in the order of the context. */
export function closeVariables(env: Env, ids: Iterable<Ident>): Ident[] {
  const needed = new Set(ids);
  const { decls } = env.named;
  for (let i = decls.length - 1; i >= 0; i--) {
    const { id, type, value } = decls[i];
    if (!needed.has(id)) continue;
    variablesUsed(env, type, needed);
    if (value) variablesUsed(env, value, needed);
  }
  return decls.map(({ id }) => id).filter((id) => needed.has(id));
}

export function sectionVariablesOf(env: Env, terms: readonly Term[], declared: Iterable<Ident> = []): Ident[] {
  const used = new Set(declared);
  for (const term of terms) variablesUsed(env, term, used);
  return closeVariables(env, used);
}
