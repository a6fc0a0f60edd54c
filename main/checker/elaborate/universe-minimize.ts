/** Simplifies the universes of a declaration: merges equal levels, lowers flexible ones, and drops unused ones. */
import type { PMap } from '../base/pmap';
import {
  compareLevels,
  levelOfUniverse,
  maxOf,
  sameSort,
  SET_LEVEL,
  sortOfUniverse,
  universeOf,
  type Level,
  type ShiftedLevel,
  type Universe,
} from '../kernel/sorts';
import type { UniverseGraph } from '../kernel/universe-graph';
import type { Constraint } from '../kernel/universes';
import type { LocalLevel } from './universe-state';

const RELATIONS = ['<', '<=', '='];

/** Sorted, each once, and without those that hold of any level. */
export function distinctConstraints(constraints: readonly Constraint[]): Constraint[] {
  const compare = (a: Constraint, b: Constraint) =>
    RELATIONS.indexOf(a.relation) - RELATIONS.indexOf(b.relation) ||
    compareLevels(a.left, b.left) ||
    compareLevels(a.right, b.right);
  return constraints
    .filter(({ left, relation, right }) => left !== right || relation === '<')
    .sort(compare)
    .filter((constraint, i, all) => i === 0 || compare(all[i - 1], constraint) !== 0);
}

function append<V>(map: Map<Level, V[]>, key: Level, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

/** For each level, the levels directly above it; an offset of 1 marks a strict step. */
function successors(constraints: readonly Constraint[]): Map<Level, ShiftedLevel[]> {
  const above = new Map<Level, ShiftedLevel[]>();
  for (const { left, relation, right } of constraints) {
    append(above, left, { level: right, offset: relation === '<' ? 1 : 0 });
    if (relation === '=') append(above, right, { level: left, offset: 0 });
  }
  return above;
}

/** The groups of two or more levels that the constraints force to be equal: Tarjan's strongly connected components. */
function equalityClasses(constraints: readonly Constraint[]): Level[][] {
  const above = successors(constraints);
  for (const level of [...above.keys()]) append(above, SET_LEVEL, { level, offset: 0 });
  const order = new Map<Level, number>();
  const pending: Level[] = [];
  const classes: Level[][] = [];
  const visit = (level: Level): number => {
    const known = order.get(level);
    if (known !== undefined) return known;
    const own = pending.push(level) - 1;
    order.set(level, own);
    let lowest = own;
    for (const next of above.get(level) ?? []) if (next.offset === 0) lowest = Math.min(lowest, visit(next.level));
    if (lowest < own) return lowest;
    const members = pending.splice(own);
    for (const member of members) order.set(member, Infinity);
    if (members.length > 1) classes.push(members.sort(compareLevels));
    return Infinity;
  };
  visit(SET_LEVEL);
  return classes;
}

export interface Minimization {
  readonly locals: PMap<Level, LocalLevel>;
  readonly constraints: readonly Constraint[];
  /** Pairs that had better be equal, if nothing relates them. */
  readonly weak: readonly (readonly [Level, Level])[];
  readonly aboveProp: readonly Level[];
  readonly graph: UniverseGraph;
  /** Whether a level that is only above `Set` or `Prop` becomes `Set`. */
  readonly toSet: boolean;
  readonly keepSetBounds: boolean;
  /** The level's present value, given the assignments made so far. */
  normalize(level: Level): Universe;
  assign(level: Level, value: Universe): void;
}

/** Makes the assignments through `problem.assign`, and returns the constraints that remain. */
export function minimizeLevels(problem: Minimization): Constraint[] {
  const { locals, normalize, assign } = problem;
  const isOpen = (level: Level) =>
    (locals.get(level)?.rigidity ?? 'rigid') !== 'rigid' && levelOfUniverse(normalize(level)) === level;
  const representative = (level: Level) => levelOfUniverse(normalize(level)) ?? level;
  const restate = (constraints: readonly Constraint[]) =>
    distinctConstraints(
      constraints.flatMap(({ left, relation, right }) => {
        const upper = levelOfUniverse(normalize(right));
        if (!upper) return [];
        return normalize(left).map(({ level, offset }) => ({
          left: level,
          relation: offset > 0 ? '<' : relation,
          right: upper,
        }));
      }),
    );

  const result: Constraint[] = [];
  const merged = new Map<Level, Level>();
  const initial = restate(problem.constraints);
  for (const members of equalityClasses(initial)) {
    const rank = (level: Level) =>
      !locals.has(level) ? 0 : ['rigid', 'flexible', 'algebraic'].indexOf(locals.get(level)!.rigidity) + 1;
    const canonical = members.reduce((best, level) => (rank(level) < rank(best) ? level : best));
    for (const level of members) {
      if (level === canonical) continue;
      if (isOpen(level)) assign(level, universeOf(canonical));
      else result.push({ left: canonical, relation: '=', right: level });
      merged.set(level, canonical);
    }
  }

  let { graph } = problem;
  for (const pair of problem.weak) {
    const [a, b] = pair.map(representative);
    if (graph.check(a, '<=', b) || graph.check(b, '<=', a) || !(isOpen(a) || isOpen(b))) continue;
    if (isOpen(a)) assign(a, universeOf(b));
    else assign(b, universeOf(a));
    graph = graph.enforce(a, '=', b) ?? graph;
  }

  const fromProp = problem.aboveProp.map((right): Constraint => ({ left: SET_LEVEL, relation: '<=', right }));
  const inequalities = restate(
    [...initial, ...fromProp].map(({ left, relation, right }) => ({
      left: merged.get(left) ?? left,
      relation,
      right: merged.get(right) ?? right,
    })),
  ).filter(
    ({ left, relation, right }) =>
      left !== SET_LEVEL || relation !== '<=' || problem.keepSetBounds || (problem.toSet && isOpen(right)),
  );
  result.push(...lowerFlexibleLevels(problem, inequalities, isOpen));
  return restate(result);
}

/** Gives each open level the maximum of what is below it, where that may be its value. The constraints have no cycle. */
function lowerFlexibleLevels(
  { locals, normalize, assign }: Minimization,
  constraints: readonly Constraint[],
  isOpen: (level: Level) => boolean,
): Constraint[] {
  const below = new Map<Level, ShiftedLevel[]>();
  const hasStrictUpperBound = new Set<Level>();
  for (const { left, relation, right } of constraints) {
    append(below, right, { level: left, offset: relation === '<' ? 1 : 0 });
    if (relation === '<') hasStrictUpperBound.add(left);
  }
  const result: Constraint[] = [];
  const keepAbove = (bound: readonly ShiftedLevel[], right: Level) => {
    for (const { level, offset } of bound) result.push({ left: level, relation: offset > 0 ? '<' : '<=', right });
  };

  /** Levels that stand for an algebraic bound, so that others with the same bound can share them. */
  const standIns: { bound: Universe; level: Level }[] = [];
  for (const [level, bound] of below)
    if (locals.get(level)?.rigidity === 'rigid') standIns.push({ bound: maxOf(bound), level });

  /** For each settled level, how far above each other level it is known to be. */
  const implied = new Map<Level, Map<Level, number>>();
  const settle = (level: Level): Map<Level, number> => {
    let lower = implied.get(level);
    if (lower) return lower;
    implied.set(level, (lower = new Map()));
    const direct = below.get(level);
    if (!direct || !isOpen(level)) return lower;
    const inherited = new Map<Level, number>();
    for (const bound of direct)
      for (const [other, gap] of settle(bound.level)) inherited.set(other, Math.max(gap, inherited.get(other) ?? 0));
    const members = direct
      .flatMap((bound) => normalize(bound.level).map((m) => ({ level: m.level, offset: m.offset + bound.offset })))
      .filter((member) => member.offset > (inherited.get(member.level) ?? -1));
    for (const [other, gap] of inherited) lower.set(other, gap);
    if (members.length === 0) return lower;
    const bound = maxOf(members);
    const standIn = standIns.find((known) => sameSort(sortOfUniverse(known.bound), sortOfUniverse(bound)));
    const mayBeAlgebraic =
      locals.get(level)!.rigidity === 'algebraic' &&
      !(hasStrictUpperBound.has(level) && bound.some((member) => member.offset > 0));
    if (mayBeAlgebraic || levelOfUniverse(bound)) assign(level, bound);
    else {
      for (const member of bound) lower.set(member.level, member.offset);
      if (standIn) assign(level, universeOf(standIn.level));
      else standIns.push({ bound, level });
      if (!standIn) keepAbove(bound, level);
    }
    return lower;
  };
  const open = new Set([...below.keys()].filter(isOpen).sort(compareLevels));
  for (const level of open) settle(level);
  for (const [level, bound] of below) if (!open.has(level)) keepAbove(bound, level);
  return result;
}

/** What the constraints imply about the kept levels alone. */
export function restrictConstraints(
  constraints: readonly Constraint[],
  isKept: (level: Level) => boolean,
  keepSetBounds: boolean,
): Constraint[] {
  const isInner = (constraint: Constraint) => isKept(constraint.left) && isKept(constraint.right);
  const result = constraints.filter(isInner);
  const above = successors(constraints.filter((constraint) => !isInner(constraint)));
  for (const level of [...above.keys()])
    if (!isKept(level)) append(above, SET_LEVEL, { level, offset: keepSetBounds ? -1 : 0 });
  for (const left of above.keys()) {
    if (!isKept(left)) continue;
    // A gap of -1 marks a path that starts with the bound `Set <= u` that every level has.
    const gaps = new Map<Level, number>();
    const visit = (level: Level, climbed: number): void => {
      for (const next of above.get(level) ?? []) {
        const gap = next.offset > 0 || climbed > 0 ? 1 : Math.min(next.offset, climbed);
        if (next.level === left || (gaps.get(next.level) ?? -2) >= gap) continue;
        gaps.set(next.level, gap);
        if (!isKept(next.level)) visit(next.level, gap);
      }
    };
    visit(left, 0);
    for (const [right, gap] of gaps)
      if (isKept(right) && (gap > 0 || (gap === 0 && (left !== SET_LEVEL || keepSetBounds))))
        result.push({ left, relation: gap ? '<' : '<=', right });
  }
  return distinctConstraints(result);
}
