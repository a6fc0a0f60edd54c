/** The names under which bound and existential variables are shown. */
import { ANONYMOUS, type Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { avoidBoth, freshIdent, initialOfType, nameFromType } from '../elaborate/naming';
import { renameDecl } from '../kernel/context';
import type { Env } from '../kernel/env';

/** The same environment, with a name of its own for every bound variable. */
export function withDistinctNames(env: Env, sigma: EvarMap): Env {
  const taken = new Set<Ident>();
  return env.relContext().reduce((named, decl) => {
    const id = freshIdent(nameFromType(named, sigma, decl.type, decl.binder.name), avoidBoth(taken, env.named));
    taken.add(id);
    return named.push(renameDecl(decl, id));
  }, env.popRels(env.relCount));
}

function evarStem(env: Env, sigma: EvarMap, id: number): Ident {
  const { source, type } = sigma.info(id);
  const { origin } = source;
  const given =
    sigma.nameOf(id) ??
    (['implicit', 'variable-instance', 'placeholder'].includes(origin.kind) && 'name' in origin ? origin.name : null);
  if (given && given !== ANONYMOUS) return given;
  return origin.kind === 'goal' ? 'Goal' : initialOfType(sigma.envOf(env, id), sigma, type);
}

const evarNames = new WeakMap<object, Map<number, Ident>>();

/** Without its question mark. Variables that would have the same name are numbered by age. */
export function evarName(env: Env, sigma: EvarMap, id: number): Ident {
  const given = sigma.nameOf(id);
  if (given) return given;
  let names = evarNames.get(sigma.snapshot());
  if (!names) {
    const counts = new Map<Ident, number>();
    names = new Map();
    for (const evar of sigma.undefinedEvars()) {
      const stem = evarStem(env, sigma, evar);
      const older = counts.get(stem) ?? 0;
      counts.set(stem, older + 1);
      names.set(evar, older === 0 ? stem : `${stem}${older - 1}`);
    }
    evarNames.set(sigma.snapshot(), names);
  }
  return names.get(id) ?? `X${id}`;
}
