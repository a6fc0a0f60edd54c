/** Declaring universes in a graph, and inferring the constraints that a conversion needs. */
import { allPairs } from '../base/arrays';
import { userError } from '../base/errors';
import type { UniverseComparison } from './conversion';
import type { UniversesEntry } from './entries';
import type { Env } from './env';
import { typingError, UniverseInconsistency } from './errors';
import { SET_LEVEL, sortOfLevel, type Instance, type Level, type Sort } from './sorts';
import { mapLevels } from './substitution';
import type { Term } from './term';
import type { UniverseGraph } from './universe-graph';
import {
  boundInstance,
  levelAbstraction,
  mapConstraints,
  type AbstractUniverses,
  type Constraint,
  type UniverseContext,
} from './universes';

/** Global levels are strictly above `Set`; the others may be `Set` itself. */
export function declareUniverses(env: Env, { levels, constraints }: UniverseContext, global: boolean): Env {
  let graph = env.universes;
  for (const level of levels) {
    if (global ? level.origin === 'bound' : graph.has(level)) userError('A universe level cannot be declared twice.');
    graph = graph.addLevel(level, global);
  }
  for (const { left, relation, right } of constraints) {
    for (const level of [left, right]) if (!graph.has(level)) typingError(env, { kind: 'undeclared-universe', level });
    const extended = graph.enforce(left, relation, right);
    if (!extended) throw new UniverseInconsistency(graph, sortOfLevel(left), relation, sortOfLevel(right));
    graph = extended;
  }
  return env.withUniverses(graph);
}

/** The environment in which the terms of a polymorphic declaration are well typed as they stand. */
export const withBoundUniverses = (env: Env, universes: AbstractUniverses | null): Env =>
  universes
    ? declareUniverses(env, { levels: boundInstance(universes), constraints: universes.constraints }, false)
    : env;

/** How the terms of an entry become those of its declaration. */
export interface Abstraction {
  readonly universes: AbstractUniverses | null;
  level(level: Level): Level;
  term(term: Term): Term;
}

export function abstractionOf(entry: UniversesEntry): Abstraction {
  if (entry.kind === 'monomorphic') return { universes: null, level: (level) => level, term: (term) => term };
  const level = levelAbstraction(entry.levels);
  const names = entry.levels.map((_, i) => entry.names[i] ?? '_');
  return {
    universes: { names, constraints: mapConstraints(entry.constraints, level) },
    level,
    term: (term) => mapLevels(term, level),
  };
}

/** Compares universes by adding the constraints that are missing, as the checks of modules do. */
export class ConstraintInference implements UniverseComparison {
  constraints: readonly Constraint[] = [];

  constructor(private graph: UniverseGraph) {}

  private below(a: Sort, b: Sort): boolean {
    if (this.graph.checkLeq(a, b)) return true;
    const result = a.universe && b.universe && this.graph.enforceLeqUniverse(a.universe, b.universe);
    if (!result) return false;
    this.graph = result.graph;
    this.constraints = this.constraints.concat(
      result.constraints.filter(({ left, relation }) => left !== SET_LEVEL || relation === '<'),
    );
    return true;
  }

  sorts(cumulative: boolean, a: Sort, b: Sort): boolean {
    return this.below(a, b) && (cumulative || this.below(b, a));
  }

  instances(unfoldable: boolean, a: Instance, b: Instance): boolean {
    return allPairs(a, b, (x, y) =>
      unfoldable ? this.graph.check(x, '=', y) : this.sorts(false, sortOfLevel(x), sortOfLevel(y)),
    );
  }

  checkpoint(): () => void {
    const { graph, constraints } = this;
    return () => Object.assign(this, { graph, constraints });
  }
}
