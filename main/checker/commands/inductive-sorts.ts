/** Finds the sorts of inductive types that were declared in an anonymous `Type`, and constrains those of the others. */
import { userError } from '../base/errors';
import type { EvarMap } from '../elaborate/evar-map';
import { sortOf } from '../elaborate/retyping';
import { normalize } from '../elaborate/terms';
import { sortOfArity, whnfProdsAndLets } from '../elaborate/whnf';
import { composeProd, decomposeProdLets } from '../kernel/context';
import type { Env } from '../kernel/env';
import { PROP, SET, sortOfLevel, sortOfUniverse, type Level, type Sort } from '../kernel/sorts';
import { mkSort, type Term } from '../kernel/term';
import { levelsOf } from '../kernel/traversal';
import { maxSort } from '../kernel/universes';

export interface Shape {
  readonly arity: Term;
  /** The level of the arity's conclusion, if it is ours to choose. */
  readonly free: Level | null;
  readonly constructors: readonly Term[];
}

function sortOfPremises(env: Env, sigma: EvarMap, type: Term): Sort {
  let sort = PROP;
  for (const decl of whnfProdsAndLets(env, sigma, type).context) {
    if (!decl.value) sort = maxSort(sort, sigma.universes.normalizeSort(sortOf(env, sigma, decl.type)));
    env = env.push(decl);
  }
  return sort;
}

/** The least sort that holds what the type does, when each free level of the block is as small as it can be. */
function leastSort(shapes: readonly Shape[], held: readonly Sort[], index: number): Sort {
  let least = PROP;
  const reached = new Set([index]);
  for (const i of reached)
    for (const member of held[i].universe ?? []) {
      const other = member.offset === 0 ? shapes.findIndex(({ free }) => free === member.level) : -1;
      if (other >= 0) reached.add(other);
      else least = maxSort(least, sortOfUniverse([member]));
    }
  return reached.size > 1 ? maxSort(least, SET) : least;
}

/**
 * The final arities. `arityEnv` and `constructorEnv` are where the shapes' terms live. A type that holds only proofs
 * goes to `Prop` if `mayBeProp`, and otherwise keeps its level.
 */
export function settleSorts(
  arityEnv: Env,
  constructorEnv: Env,
  sigma: EvarMap,
  shapes: readonly Shape[],
  mayBeProp: boolean,
): Term[] {
  const sorts = shapes.map(({ arity }) => sortOfArity(arityEnv, sigma, arity)!);
  const held = shapes.map(({ arity, constructors }, i) => {
    if (!sorts[i].universe) return PROP;
    const own = constructors.map((type) => sortOfPremises(constructorEnv, sigma, type));
    if (arityEnv.flags.indicesMatter) own.push(sortOfPremises(arityEnv, sigma, arity));
    return own.reduce(maxSort, constructors.length > 1 ? SET : PROP);
  });
  const mentioned = new Set<Level>();
  for (const { constructors } of shapes) for (const type of constructors) levelsOf(normalize(sigma, type), mentioned);

  return shapes.map(({ arity, free }, i) => {
    if (sorts[i].kind === 'Set') {
      if (!arityEnv.flags.impredicativeSet && !sigma.tryConstrainSorts(held[i], 'leq', SET))
        userError('Large non-propositional inductive types must be in Type.');
    } else if (held[i].universe) sigma.constrainSorts(held[i], 'leq', sorts[i]);
    if (!free) return arity;
    const least = leastSort(shapes, held, i);
    // What the constructors required of the free level, they now require of the sort that replaces it.
    if (least.universe) sigma.constrainSorts(least, 'leq', sortOfLevel(free));
    if (mentioned.has(free)) sigma.universes = sigma.universes.withRigidity(free, 'flexible');
    if (mentioned.has(free) || (!least.universe && !mayBeProp)) return arity;
    return composeProd(decomposeProdLets(normalize(sigma, arity)).context, mkSort(least));
  });
}
