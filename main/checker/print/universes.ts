/** Prints universe constraints and the universe parameters of declarations. */
import { hbox, join, newline, space, vbox, type Doc } from '../base/doc';
import { ANONYMOUS, type Name } from '../base/names';
import type { EvarMap } from '../elaborate/evar-map';
import type { Level } from '../kernel/sorts';
import type { AbstractUniverses, Constraint, UniverseContext, Variance } from '../kernel/universes';

export const VARIANCE_MARKS = { irrelevant: '*', covariant: '+', invariant: '=' };

export const constraintsDoc = (constraints: readonly Constraint[], nameOf: (level: Level) => string): Doc =>
  vbox(
    0,
    join(
      constraints.map(({ left, relation, right }) => `${nameOf(left)} ${relation} ${nameOf(right)}`),
      space,
    ),
  );

/** A name for each parameter: the one given, the one declared, or else `u`, `u0`... */
export function parameterNames(universes: AbstractUniverses | null, given?: readonly Name[] | null): Name[] {
  const names = universes?.names.map((name, i) => (given?.[i] && given[i] !== ANONYMOUS ? given[i] : name)) ?? [];
  let next = -1;
  return names.map((name) => {
    while (name === ANONYMOUS) {
      const candidate = next++ < 0 ? 'u' : `u${next - 1}`;
      if (!names.includes(candidate)) name = candidate;
    }
    return name;
  });
}

/** The comment `(* u v |= u < v *)`, on a line of its own. */
export function parametersComment(
  sigma: EvarMap,
  universes: AbstractUniverses | null,
  names: readonly Name[],
  variance?: readonly Variance[] | null,
): Doc {
  if (!universes || names.length === 0) return [];
  const nameOf = (level: Level) => (level.origin === 'bound' ? names[level.index] : sigma.universes.levelText(level));
  const parameters = names.map((name, i) => (variance ? VARIANCE_MARKS[variance[i]] : '') + name).join(' ');
  return [newline, hbox(`(* ${parameters} |= `), constraintsDoc(universes.constraints, nameOf), ' *)'];
}

/** The comment `(* {a b} |= a < b *)` on the levels that a query made. */
export function levelsComment(sigma: EvarMap, { levels, constraints }: UniverseContext): Doc {
  if (levels.length === 0 && constraints.length === 0) return [];
  const nameOf = (level: Level) => sigma.universes.levelText(level);
  return [newline, `(* {${levels.map(nameOf).reverse().join(' ')}} |= `, constraintsDoc(constraints, nameOf), ' *)'];
}
