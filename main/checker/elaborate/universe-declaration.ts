/** From the universes of an elaborated declaration to those that the kernel is given. */
import { hbox, join, plural, space } from '../base/doc';
import { userError } from '../base/errors';
import type { Located } from '../base/loc';
import { ANONYMOUS, type Ident } from '../base/names';
import type { UniversesEntry } from '../kernel/entries';
import { compareLevels, type Level } from '../kernel/sorts';
import type { Term } from '../kernel/term';
import { levelsOf } from '../kernel/traversal';
import type { Constraint } from '../kernel/universes';
import type { EvarMap } from './evar-map';
import { normalize } from './terms';
import { distinctConstraints } from './universe-minimize';

/** `@{u v + | u < v +}`, once its levels exist. */
export interface UniverseDeclaration {
  readonly levels: readonly Level[];
  readonly extensibleLevels: boolean;
  readonly constraints: readonly Constraint[];
  readonly extensibleConstraints: boolean;
}

export const ANY_UNIVERSES: UniverseDeclaration = {
  levels: [],
  extensibleLevels: true,
  constraints: [],
  extensibleConstraints: true,
};

/** Makes the rigid levels that a declaration binds. */
export const bindUniverses = (sigma: EvarMap, names: readonly Located<Ident>[]): Level[] =>
  names.map(({ value, loc }) => sigma.newLevel('rigid', value, loc));

/** Forgets the unnamed local levels that the terms, which must be normalised, do not mention. */
export function restrictUniverses(sigma: EvarMap, terms: readonly Term[]): void {
  const used = new Set<Level>();
  for (const term of terms) levelsOf(term, used);
  sigma.universes = sigma.universes.restrict(used);
}

/** Minimises the universes, normalises the terms, and keeps only the levels that those mention. */
export function finalizeUniverses(sigma: EvarMap, terms: readonly Term[]): Term[] {
  sigma.minimizeUniverses();
  const normal = terms.map((term) => normalize(sigma, term));
  restrictUniverses(sigma, normal);
  return normal;
}

const oriented = (constraint: Constraint): Constraint =>
  constraint.relation === '=' && compareLevels(constraint.left, constraint.right) > 0
    ? { left: constraint.right, relation: '=', right: constraint.left }
    : constraint;

/** Checks the universes of `sigma`, minimised and restricted beforehand, against what the user declared. */
export function universesEntry(sigma: EvarMap, polymorphic: boolean, declared = ANY_UNIVERSES): UniversesEntry {
  const state = sigma.universes;
  const constraints = state.constraints();
  const others = state.levels().filter((level) => !declared.levels.includes(level));
  if (!declared.extensibleLevels && others.length > 0) {
    const names = join(
      others.map((level) => state.levelText(level)),
      space,
    );
    const verb = others.length === 1 ? 'is' : 'are';
    userError([plural(others.length, 'Universe'), space, names, space, verb, ' unbound.'], state.local(others[0])?.loc);
  }
  const levels = [...declared.levels, ...others];
  if (!declared.extensibleConstraints) {
    let graph = levels.reduce((g, level) => g.addLevel(level, false), state.initialGraph);
    for (const { left, relation, right } of declared.constraints) graph = graph.enforce(left, relation, right) ?? graph;
    const missing = constraints.filter(({ left, relation, right }) => !graph.check(left, relation, right));
    const shown = missing.map((c) => hbox(state.levelText(c.left), ` ${c.relation} `, state.levelText(c.right)));
    if (missing.length > 0)
      userError(['Universe constraints are not implied by the ones declared: ', join(shown, space)]);
  }
  if (!polymorphic) return { kind: 'monomorphic', levels, constraints };
  return {
    kind: 'polymorphic',
    levels,
    constraints: declared.extensibleConstraints ? constraints : distinctConstraints(declared.constraints.map(oriented)),
    names: levels.map((level) => state.local(level)?.name ?? ANONYMOUS),
  };
}
