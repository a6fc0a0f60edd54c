/** The universe levels that one declaration has introduced so far, with their constraints. Immutable. */
import { mapShared } from '../base/arrays';
import { space, type Doc } from '../base/doc';
import { CoqError, userError } from '../base/errors';
import { cons, listToArray, type List } from '../base/list';
import type { Loc } from '../base/loc';
import type { Ident } from '../base/names';
import { PMap, PSet } from '../base/pmap';
import type { Tables } from '../base/table';
import type { Env } from '../kernel/env';
import {
  compareLevels,
  freshLevel,
  levelOfUniverse,
  maxOf,
  sameSort,
  SET,
  SET_LEVEL,
  sortOfLevel,
  sortOfUniverse,
  universeOf,
  type Instance,
  type Level,
  type Sort,
  type Universe,
} from '../kernel/sorts';
import type { UniverseGraph } from '../kernel/universe-graph';
import { mapConstraints, type Constraint, type Relation, type UniverseContext } from '../kernel/universes';
import { qualidText, universeNames } from '../state/nametab';
import { defineFlag } from '../state/options';
import { distinctConstraints, minimizeLevels, restrictConstraints } from './universe-minimize';

/** Unification and minimisation may give a `flexible` level another level as its value, and an `algebraic` one any. */
export type Rigidity = 'rigid' | 'flexible' | 'algebraic';

export interface LocalLevel {
  readonly rigidity: Rigidity;
  readonly value: Universe | null;
  readonly name: Ident | null;
  readonly loc?: Loc;
}

export type UniverseProblem =
  | { readonly kind: 'eq' | 'leq'; readonly left: Sort; readonly right: Sort }
  /** `unify` fails rather than constrain two rigid levels; `weak` is only a hint for minimisation. */
  | { readonly kind: 'unify' | 'weak'; readonly left: Level; readonly right: Level };

export class UniverseInconsistency extends CoqError {
  constructor(
    private readonly state: UniverseState,
    readonly left: Sort,
    readonly relation: Relation,
    readonly right: Sort,
  ) {
    super(() => ['Universe inconsistency.', space, this.explanation, '.']);
  }

  /** "Cannot enforce a < b because b <= a". */
  get explanation(): Doc {
    const { state, left, relation, right } = this;
    const [lower, upper] = [left, right].map((sort) => sort.universe && levelOfUniverse(sort.universe));
    const reason = lower && upper && state.graph.explain(lower, relation, upper);
    const because = reason?.path.length
      ? [
          [space, 'because', space, state.levelText(reason.from)],
          reason.path.map((step) => [space, step.relation, ' ', state.levelText(step.level)]),
        ]
      : [];
    return ['Cannot enforce', space, state.sortText(left), space, relation, space, state.sortText(right), because];
  }
}

const minimizeToSet = defineFlag('Universe Minimization ToSet', true);
const weakConstraints = defineFlag('Cumulativity Weak Constraints', true);
/** Lets an unknown type, which lies in some `Type`, turn out to be a strict proposition. The kernel is never lenient. */
const lenientSProp = defineFlag('Elaboration StrictProp Cumulativity', true);
const cumulativeSProp = defineFlag('Cumulative StrictProp', false);

export class UniverseState {
  /** Only a fresh copy is ever changed. */
  private constructor(
    private tables: Tables,
    /** The global graph, without the local levels. */
    public initialGraph: UniverseGraph,
    public graph: UniverseGraph,
    /** Assigned levels stay here, so that older terms can be normalised. */
    private locals = PMap.empty<Level, LocalLevel>(),
    private added: List<Constraint> = null,
    private weak: List<readonly [Level, Level]> = null,
    private aboveProp = PSet.empty<Level>(),
    private names = PMap.empty<Ident, Level>(),
    /** Whether any level has a value. */
    public hasAssignments = false,
    private propIsLowest = false,
  ) {}

  static fromEnv(env: Env): UniverseState {
    return new UniverseState(env.tables, env.universes, env.universes);
  }

  // prettier-ignore
  private copy(): UniverseState {
    return new UniverseState(
      this.tables, this.initialGraph, this.graph, this.locals, this.added, this.weak, this.aboveProp, this.names,
      this.hasAssignments, this.propIsLowest,
    );
  }

  /** For an inductive type that may be template polymorphic: `Set <= u` then says something, and is kept. */
  withPropAsLowerBound(): UniverseState {
    const next = this.copy();
    next.propIsLowest = true;
    return next;
  }

  // Levels

  withNewLevel(rigidity: Rigidity, name?: Ident, loc?: Loc): [UniverseState, Level] {
    const level = freshLevel();
    const next = this.copy();
    next.declare(level, { rigidity, value: null, name: name ?? null, loc });
    if (name) {
      if (this.names.has(name)) userError(`Universe ${name} already bound.`, loc);
      next.names = next.names.set(name, level);
    }
    return [next, level];
  }

  private declare(level: Level, local: LocalLevel): void {
    this.locals = this.locals.set(level, local);
    this.graph = this.graph.addLevel(level, false);
  }

  /** Adds the levels that are not known yet, and the constraints. Throws if those are inconsistent. */
  withContext({ levels, constraints }: UniverseContext, rigidity: Rigidity): UniverseState {
    if (levels.length === 0 && constraints.length === 0) return this;
    const next = this.copy();
    for (const level of levels) if (!next.graph.has(level)) next.declare(level, { rigidity, value: null, name: null });
    return next.withConstraints(constraints);
  }

  /** Everything of `other` too. Both must stem from the same environment. */
  union(other: UniverseState): UniverseState {
    if (other === this) return this;
    const next = this.copy();
    other.locals.forEach((local, level) => {
      if (!next.locals.get(level)?.value) next.declare(level, local);
    });
    other.names.forEach((level, name) => (next.names = next.names.set(name, level)));
    next.hasAssignments ||= other.hasAssignments;
    return next.withConstraints(other.constraints());
  }

  /** After the environment has gained universes: the local levels that it now has become global. */
  rebasedOn(env: Env): UniverseState {
    const next = this.copy();
    next.tables = env.tables;
    next.initialGraph = next.graph = env.universes;
    this.locals.forEach((_, level) => {
      if (env.universes.has(level)) next.locals = next.locals.delete(level);
      else next.graph = next.graph.addLevel(level, false);
    });
    for (const { left, relation, right } of this.constraints()) {
      const graph = next.graph.enforce(left, relation, right);
      if (!graph) throw new UniverseInconsistency(next, sortOfLevel(left), relation, sortOfLevel(right));
      next.graph = graph;
    }
    return next;
  }

  local(level: Level): LocalLevel | undefined {
    return this.locals.get(level);
  }

  isFlexible(level: Level): boolean {
    const local = this.locals.get(level);
    return local !== undefined && local.rigidity !== 'rigid';
  }

  /** Changes the rigidity of a local level that has no value. */
  withRigidity(level: Level, rigidity: Rigidity): UniverseState {
    const local = this.locals.get(level);
    if (!local || local.value || local.rigidity === rigidity) return this;
    const next = this.copy();
    next.locals = next.locals.set(level, { ...local, rigidity });
    return next;
  }

  /** Makes every level that has no value rigid, as when a statement is settled and its proof begins. */
  withAllRigid(): UniverseState {
    return this.levels().reduce<UniverseState>((state, level) => state.withRigidity(level, 'rigid'), this);
  }

  levelNamed(name: Ident): Level | undefined {
    return this.names.get(name);
  }

  /** The local levels that have no value, oldest first. */
  levels(): Level[] {
    const levels: Level[] = [];
    this.locals.forEach((local, level) => void (local.value || levels.push(level)));
    return levels.sort(compareLevels);
  }

  /** Before minimisation they may mention levels that have values. */
  constraints(): Constraint[] {
    return distinctConstraints(listToArray(this.added));
  }

  /** All local levels and constraints, so that any term elaborated so far is well typed under them. */
  context(): UniverseContext {
    return { levels: this.locals.keys().sort(compareLevels), constraints: this.constraints() };
  }

  levelText(level: Level): string {
    if (level === SET_LEVEL) return 'Set';
    const global = universeNames.shortestName(this.tables, level);
    const name = this.locals.get(level)?.name ?? (global && qualidText(global));
    return name ?? (level.origin === 'bound' ? `Var(${level.index})` : `${level.library}.${level.index}`);
  }

  sortText({ kind, universe }: Sort): string {
    if (!universe) return kind;
    const members = universe.map(({ level, offset }) => this.levelText(level) + (offset ? `+${offset}` : ''));
    return members.length === 1 ? members[0] : `max(${members.join(', ')})`;
  }

  // Normalisation

  private normalizeUniverse(universe: Universe): Universe {
    if (!universe.some(({ level }) => this.locals.get(level)?.value)) return universe;
    return maxOf(
      universe.flatMap((member) => {
        const value = this.locals.get(member.level)?.value;
        if (!value) return [member];
        return this.normalizeUniverse(value).map(({ level, offset }) => ({ level, offset: offset + member.offset }));
      }),
    );
  }

  normalizeSort(sort: Sort): Sort {
    if (!this.hasAssignments || sort.kind !== 'Type') return sort;
    const universe = this.normalizeUniverse(sort.universe);
    return universe === sort.universe ? sort : sortOfUniverse(universe);
  }

  normalizeLevel(level: Level): Level {
    const value = this.hasAssignments && this.locals.get(level)?.value;
    return (value && levelOfUniverse(this.normalizeUniverse(value))) || level;
  }

  normalizeInstance(instance: Instance): Instance {
    return this.hasAssignments ? mapShared(instance, (level) => this.normalizeLevel(level)) : instance;
  }

  checkLeq(left: Sort, right: Sort): boolean {
    return this.graph.checkLeq(this.normalizeSort(left), this.normalizeSort(right));
  }

  checkEq(left: Sort, right: Sort): boolean {
    return this.graph.checkEq(this.normalizeSort(left), this.normalizeSort(right));
  }

  // Constraints

  /** The state in which the problems are solved, or why there is none. */
  constrain(problems: readonly UniverseProblem[]): UniverseState | UniverseInconsistency {
    let next: UniverseState | null = null;
    for (const problem of problems) {
      const current: UniverseState = next ?? this;
      let failure: UniverseInconsistency | null;
      if (problem.kind === 'eq' || problem.kind === 'leq') {
        const [left, right] = [current.normalizeSort(problem.left), current.normalizeSort(problem.right)];
        if (sameSort(left, right) || (problem.kind === 'leq' && current.isPlainlyBelow(left, right))) continue;
        next ??= this.copy();
        failure = problem.kind === 'eq' ? next.equate(left, right) : next.include(left, right);
      } else {
        const [left, right] = [problem.left, problem.right].map((level) => current.normalizeLevel(level as Level));
        if (left === right) continue;
        next ??= this.copy();
        if (problem.kind === 'weak' && weakConstraints.get(this.tables)) next.weak = cons([left, right], next.weak);
        failure = problem.kind === 'unify' ? next.equateLevels(left, right, true) : null;
      }
      if (failure) return failure;
    }
    return next ?? this;
  }

  /** The commonest inclusions, of a small sort in a global level, leave nothing to record. */
  private isPlainlyBelow(left: Sort, right: Sort): boolean {
    if ((left.kind !== 'Prop' && left.kind !== 'Set') || !right.universe) return false;
    return right.universe.every(({ level }) => !this.locals.has(level));
  }

  constrainOrThrow(problems: readonly UniverseProblem[]): UniverseState {
    const result = this.constrain(problems);
    if (result instanceof UniverseInconsistency) throw result;
    return result;
  }

  /** Throws if they are inconsistent. */
  withConstraints(constraints: readonly Constraint[]): UniverseState {
    return this.constrainOrThrow(
      constraints.map(({ left, relation, right }) => ({
        kind: relation === '=' ? 'eq' : 'leq',
        left: sortOfUniverse([{ level: left, offset: relation === '<' ? 1 : 0 }]),
        right: sortOfLevel(right),
      })),
    );
  }

  private refuse(left: Sort, relation: Relation, right: Sort): UniverseInconsistency | null {
    return this.graph.typeInType ? null : new UniverseInconsistency(this, left, relation, right);
  }

  private enforce(left: Level, relation: Relation, right: Level): UniverseInconsistency | null {
    if (left === right && relation !== '<') return null;
    const graph = this.graph.enforce(left, relation, right);
    if (!graph) return this.refuse(sortOfLevel(left), relation, sortOfLevel(right));
    this.graph = graph;
    this.added = cons({ left, relation, right }, this.added);
    return null;
  }

  private enforceBelow(lower: Universe, upper: Level): UniverseInconsistency | null {
    for (const { level, offset } of lower) {
      const failure =
        offset > 1
          ? this.refuse(sortOfUniverse(lower), '<=', sortOfLevel(upper))
          : this.enforce(level, offset === 1 ? '<' : '<=', upper);
      if (failure) return failure;
    }
    return null;
  }

  private assign(level: Level, value: Universe): void {
    this.locals = this.locals.set(level, { ...this.locals.get(level)!, value });
    this.hasAssignments = true;
  }

  private equateLevels(left: Level, right: Level, onlyFlexible: boolean): UniverseInconsistency | null {
    const flexible = this.isFlexible(left) ? left : this.isFlexible(right) ? right : null;
    if (!flexible && !this.graph.check(left, '=', right) && (onlyFlexible || left === SET_LEVEL || right === SET_LEVEL))
      return this.refuse(sortOfLevel(left), '=', sortOfLevel(right));
    const failure = this.enforce(left, '=', right);
    if (!failure && flexible) this.assign(flexible, universeOf(flexible === left ? right : left));
    return failure;
  }

  private equate(left: Sort, right: Sort): UniverseInconsistency | null {
    if (!left.universe || !right.universe) return this.refuse(left, '=', right);
    const [a, b] = [levelOfUniverse(left.universe), levelOfUniverse(right.universe)];
    if (a && b) return this.equateLevels(a, b, false);
    const level = a ?? b;
    if (!level) return this.graph.checkEq(left, right) ? null : this.refuse(left, '=', right);
    const other = a ? right.universe : left.universe;
    const rest = other.filter((member) => member.level !== level || member.offset > 0);
    if (this.locals.get(level)?.rigidity === 'algebraic' && !rest.some((member) => member.level === level)) {
      // The level stays in the graph, above its value, so that its upper bounds bind the value too.
      const failure = this.enforceBelow(rest, level);
      if (!failure) this.assign(level, rest);
      return failure;
    }
    if (rest.length < other.length) return this.enforceBelow(rest, level);
    return this.graph.checkEq(left, right) ? null : this.refuse(left, '=', right);
  }

  private include(left: Sort, right: Sort): UniverseInconsistency | null {
    if (left.kind === 'SProp')
      return cumulativeSProp.get(this.tables) || lenientSProp.get(this.tables) ? null : this.refuse(left, '<=', right);
    if (!right.universe) return this.refuse(left, '<=', right);
    const upper = levelOfUniverse(right.universe);
    if (!left.universe) {
      if (upper && this.isFlexible(upper)) this.aboveProp = this.aboveProp.add(upper);
      return null;
    }
    if (!upper) return this.graph.checkLeq(left, right) ? null : this.refuse(left, '<=', right);
    if (upper !== SET_LEVEL) return this.enforceBelow(left.universe, upper);
    if (this.graph.typeInType) return null;
    for (const { level, offset } of left.universe) {
      if (offset === 0 && this.graph.check(level, '<=', SET_LEVEL)) continue;
      if (offset > 0 || !this.isFlexible(level) || this.equateLevels(level, SET_LEVEL, false))
        return this.refuse(left, '<=', SET);
    }
    return null;
  }

  // Finishing

  private replaceConstraints(constraints: readonly Constraint[]): void {
    this.added = constraints.reduce<List<Constraint>>((list, constraint) => cons(constraint, list), null);
    this.graph = this.initialGraph;
    this.locals.forEach((_, level) => (this.graph = this.graph.addLevel(level, false)));
    for (const { left, relation, right } of constraints)
      this.graph = this.graph.enforce(left, relation, right) ?? this.graph;
  }

  /** Gives flexible levels their least values, and restates the constraints on the levels that are left. */
  minimize(): UniverseState {
    if (this.locals.size === 0) return this;
    const next = this.copy();
    const constraints = minimizeLevels({
      locals: this.locals,
      constraints: this.constraints(),
      weak: listToArray(this.weak),
      aboveProp: this.propIsLowest ? [] : this.aboveProp.values(),
      graph: this.graph,
      toSet: minimizeToSet.get(this.tables),
      keepSetBounds: this.propIsLowest,
      normalize: (level) => next.normalizeUniverse(universeOf(level)),
      assign: (level, value) => next.assign(level, value),
    });
    next.weak = null;
    next.aboveProp = PSet.empty();
    next.replaceConstraints(constraints);
    return next;
  }

  /** Forgets the local levels that are not `used`, keeping what they implied about the others. */
  restrict(used: ReadonlySet<Level>, keepsNamed = true): UniverseState {
    const isKept = (level: Level) => {
      const local = this.locals.get(level);
      return !local || used.has(level) || (keepsNamed && local.name !== null);
    };
    const dropped = this.locals.keys().filter((level) => !isKept(level));
    if (dropped.length === 0) return this;
    const next = this.copy();
    for (const level of dropped) if (!this.locals.get(level)!.value) next.locals = next.locals.delete(level);
    const constraints = mapConstraints(this.constraints(), (level) =>
      used.has(level) ? level : this.normalizeLevel(level),
    );
    next.added = restrictConstraints(constraints, isKept, this.propIsLowest).reduce<List<Constraint>>(
      (list, constraint) => cons(constraint, list),
      null,
    );
    return next;
  }
}
