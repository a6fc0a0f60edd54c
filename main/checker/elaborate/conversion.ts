/** Conversion of terms with existential variables, which it never solves. */
import * as kernel from '../kernel/conversion';
import type { Env } from '../kernel/env';
import type { Holes } from '../kernel/machine';
import { whnf as lazyWhnf } from '../kernel/reduction';
import { sortOfLevel, type Instance, type Level, type Sort } from '../kernel/sorts';
import { headOf, type Term } from '../kernel/term';
import type { Transparency } from '../kernel/transparency';
import type { EvarMap, Relation } from './evar-map';
import { UniverseState, type UniverseInconsistency, type UniverseProblem } from './universe-state';
import { primitiveReduction } from './whnf';

/** Lets the kernel's machine see through solved existential variables and metas. */
export const holesOf = (sigma: EvarMap): Holes => ({
  evar: (evar) => sigma.value(evar),
  meta: (meta) => sigma.metas.get(meta.id)?.value ?? null,
});

primitiveReduction.fill((env, sigma, application) => {
  const result = lazyWhnf(env, application, undefined, holesOf(sigma));
  const head = headOf(result);
  return head.kind === 'Const' && env.constant(head.ref).definition.kind === 'primitive' ? null : result;
});

class InferringComparison implements kernel.UniverseComparison {
  inconsistency: UniverseInconsistency | null = null;

  constructor(public state: UniverseState) {}

  private add(problems: readonly UniverseProblem[]): boolean {
    const result = this.state.constrain(problems);
    if (result instanceof UniverseState) this.state = result;
    else this.inconsistency = result;
    return result instanceof UniverseState;
  }

  sorts(cumulative: boolean, left: Sort, right: Sort): boolean {
    return this.add([{ kind: cumulative ? 'leq' : 'eq', left, right }]);
  }

  instances(unfoldable: boolean, a: Instance, b: Instance): boolean {
    return this.add(
      a.map((left, i) =>
        unfoldable
          ? { kind: 'unify', left, right: b[i] }
          : { kind: 'eq', left: sortOfLevel(left), right: sortOfLevel(b[i]) },
      ),
    );
  }

  irrelevantLevels(left: Level, right: Level): void {
    this.add([{ kind: 'weak', left, right }]);
  }

  checkpoint(): () => void {
    const { state, inconsistency } = this;
    return () => {
      this.state = state;
      this.inconsistency = inconsistency;
    };
  }
}

/** True, after adding the universe constraints that it takes; or false; or the inconsistency that is in the way. */
export function inferConversion(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation,
  { transparency, eager }: Pick<kernel.ConversionOptions, 'transparency' | 'eager'>,
): boolean | UniverseInconsistency {
  if (a === b) return true;
  const universes = new InferringComparison(sigma.universes);
  if (!kernel.convert(env, a, b, relation === 'leq', { universes, holes: holesOf(sigma), transparency, eager }))
    return universes.inconsistency ?? false;
  sigma.universes = universes.state;
  return true;
}

/** Adds to `sigma` the universe constraints that it takes; changes nothing when it gives false. */
export function convert(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  transparency?: Transparency,
): boolean {
  return inferConversion(env, sigma, a, b, relation, { transparency }) === true;
}

/** Under the present universe constraints. */
export function isConvertible(
  env: Env,
  sigma: EvarMap,
  a: Term,
  b: Term,
  relation: Relation = 'eq',
  transparency?: Transparency,
): boolean {
  const state = sigma.universes;
  const universes: kernel.UniverseComparison = {
    sorts: (cumulative, s, t) => (cumulative ? state.checkLeq(s, t) : state.checkEq(s, t)),
    instances: (_, u, v) => u.every((level, i) => state.checkEq(sortOfLevel(level), sortOfLevel(v[i]))),
  };
  return kernel.convert(env, a, b, relation === 'leq', { universes, holes: holesOf(sigma), transparency });
}
