/** Normalisation and conversion by compilation to JavaScript, for `vm_compute`, `native_compute` and their casts. */
import type { UniverseComparison } from '../conversion';
import type { Env } from '../env';
import { HAS_EVAR, HAS_META, type Term } from '../term';
import { Comparison } from './compare';
import { NotCompilable } from './generate';
import { LocalLinker } from './link';
import { readBack } from './read-back';

function compiled<T>(env: Env, terms: readonly Term[], action: (linker: LocalLinker) => T): T | null {
  if (terms.some((term) => term.flags & (HAS_EVAR | HAS_META))) return null;
  try {
    return action(new LocalLinker(env));
  } catch (error) {
    if (error instanceof NotCompilable) return null;
    throw error;
  }
}

/** The normal form of a term of that type, or null if it takes the lazy machine. */
export const compiledNormalForm = (env: Env, term: Term, type: Term): Term | null =>
  compiled(env, [term, type], (linker) => readBack(env, linker.evaluate(term), type));

/** As `convert`; null if it takes the lazy machine to tell. */
export function compiledConversion(
  env: Env,
  a: Term,
  b: Term,
  cumulative: boolean,
  universes: UniverseComparison,
): boolean | null {
  return compiled(env, [a, b], (linker) => {
    const comparison = new Comparison(env, universes);
    return comparison.values(linker.evaluate(a), linker.evaluate(b), cumulative) || (comparison.clashed ? false : null);
  });
}
