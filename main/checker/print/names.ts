/** The names under which bound and existential variables are shown. */
import { ANONYMOUS, type GlobalRef, type Ident } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import { avoidBoth, freshIdent, initialOfType, nameFromType } from '../elaborate/naming';
import { renameDecl } from '../kernel/context';
import type { Env } from '../kernel/env';
import { shortestGlobalName, termNames, type Qualid } from '../state/nametab';
import { abbreviationNamed } from '../syntax/notation/tables';

/** The shortest name of a global, seeing through an abbreviation like `Notation list := list` that took that name. */
export function displayedName(env: Env, ref: GlobalRef, isHidden: (id: Ident) => boolean): Qualid {
  const shortest = shortestGlobalName(env, ref, isHidden);
  const bare = { path: [], id: shortest.id };
  const taker = shortest.path.length > 0 && !isHidden(bare.id) ? termNames.locate(env, bare) : undefined;
  const body = taker?.kind === 'KernelName' ? abbreviationNamed(env, taker).body : null;
  return body?.kind === 'Ref' && body.ref === ref ? bare : shortest;
}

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
