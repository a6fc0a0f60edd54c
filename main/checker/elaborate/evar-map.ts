/** The store of existential variables, with the universes and the postponed unification problems that go with them. */
import { mapShared } from '../base/arrays';
import { anomaly, userError } from '../base/errors';
import { IntMap } from '../base/intmap';
import { cons, listToArray, type List } from '../base/list';
import type { Loc } from '../base/loc';
import type { Constant, GlobalRef, Ident, Inductive, Name } from '../base/names';
import { PMap } from '../base/pmap';
import { NamedContext } from '../kernel/context';
import type { Env } from '../kernel/env';
import { sortOfLevel, type Level, type Sort } from '../kernel/sorts';
import { lift } from '../kernel/substitution';
import { HAS_VAR, mkEvar, type EvarTerm, type Term } from '../kernel/term';
import { mapWithDepth } from '../kernel/traversal';
import { equalTerms, headEvar } from './terms';
import { UniverseState, type Rigidity } from './universe-state';

/** Why an existential variable was made: what an error says when it stays unsolved. */
export type EvarOrigin =
  /** `position` counts from 1. `forced` arguments must be inferred, even by `eapply`. */
  | {
      readonly kind: 'implicit';
      readonly ref: GlobalRef;
      readonly position: number;
      readonly name: Ident | null;
      readonly forced: boolean;
    }
  | { readonly kind: 'binder-type'; readonly name: Name }
  | { readonly kind: 'evar-type'; readonly name: Ident | null; readonly evar: number }
  | { readonly kind: 'named-hole'; readonly name: Ident }
  /** A `_`. As an obligation of `Program` it is `opaque`, `transparent`, or `expand`ed in place. */
  | {
      readonly kind: 'placeholder';
      readonly name?: Name;
      readonly obligation?: 'opaque' | 'transparent' | 'expand';
      readonly field?: { readonly projection: Constant; readonly record: Inductive };
    }
  | { readonly kind: 'match-type'; readonly ofBranch: boolean }
  | { readonly kind: 'internal' }
  | { readonly kind: 'scrutinee-parameter'; readonly inductive: Inductive; readonly position: number }
  | { readonly kind: 'goal' }
  | { readonly kind: 'impossible-case' }
  | { readonly kind: 'pattern-variable'; readonly name: Ident; readonly secondOrder: boolean }
  | { readonly kind: 'variable-instance'; readonly name: Ident }
  | { readonly kind: 'part'; readonly part: 'body' | 'domain' | 'codomain' | null; readonly evar: number };

export interface EvarSource {
  readonly origin: EvarOrigin;
  readonly loc?: Loc;
}

const INTERNAL_SOURCE: EvarSource = { origin: { kind: 'internal' } };
export const GOAL_SOURCE: EvarSource = { origin: { kind: 'goal' } };

export interface EvarInfo {
  /** The hypotheses that a solution may use. An `Evar` term has one argument for each. */
  readonly context: NamedContext;
  /** The context before some hypotheses were filtered out of it, if any were. The types of the others may need them. */
  readonly unfiltered: NamedContext | null;
  readonly type: Term;
  readonly source: EvarSource;
  /** When not null, the solution must be one of these. */
  readonly candidates: readonly Term[] | null;
}

export interface EvarOptions {
  readonly source?: EvarSource;
  /** One flag for each hypothesis: whether the solution may use it. */
  readonly filter?: readonly boolean[] | null;
  readonly candidates?: readonly Term[] | null;
  /** The name by which `?x` refers to it. It must be unused. */
  readonly name?: Ident | null;
  /** Whether class search may solve it. True by default; search still looks only at types that are classes. */
  readonly resolvable?: boolean;
  /** Whether it joins the future goals. True by default. */
  readonly futureGoal?: boolean;
  /** Marks the future goal that inherits the name of the goal being refined. */
  readonly principal?: boolean;
}

/** `leq` is cumulativity: the left type is included in the right one. */
export type Relation = 'eq' | 'leq';

export interface PostponedProblem {
  readonly relation: Relation;
  readonly env: Env;
  readonly left: Term;
  readonly right: Term;
}

interface WaitingProblem extends PostponedProblem {
  /** The variables in its heads: solving one of them may let it progress. */
  readonly blockers: readonly number[];
}

/** A hole of the tactic unifier, which does the bookkeeping and gives `status` its meaning. */
export interface MetaInfo {
  readonly type: Term;
  readonly name: Name;
  readonly value: Term | null;
  readonly status: number;
}

interface Solution {
  readonly info: EvarInfo;
  readonly value: Term;
}

interface FutureGoals {
  readonly goals: List<number>;
  readonly principal: number | null;
}
const NO_FUTURE_GOALS: FutureGoals = { goals: null, principal: null };

/** A state of an `EvarMap`. Two snapshots are the same object if nothing changed between them. */
export class EvarSnapshot {
  constructor(
    public universes: UniverseState,
    public open = IntMap.empty<EvarInfo>(),
    public solved = IntMap.empty<Solution>(),
    public problems: readonly WaitingProblem[] = [],
    public metas = IntMap.empty<MetaInfo>(),
    public resolvable = IntMap.empty<true>(),
    public obligations = IntMap.empty<true>(),
    public aliases = IntMap.empty<number>(),
    public names = IntMap.empty<Ident>(),
    public byName = PMap.empty<Ident, number>(),
    public future: NonNullable<List<FutureGoals>> = { head: NO_FUTURE_GOALS, tail: null },
    public shelves: NonNullable<List<readonly number[]>> = { head: [], tail: null },
    public givenUp: readonly number[] = [],
    public sideEffects: List<unknown> = null,
  ) {}

  // prettier-ignore
  copy(): EvarSnapshot {
    return new EvarSnapshot(
      this.universes, this.open, this.solved, this.problems, this.metas, this.resolvable,
      this.obligations, this.aliases, this.names, this.byName, this.future, this.shelves, this.givenUp, this.sideEffects,
    );
  }
}

/** Replaces the variables of `context` in `term` by `args`. */
export function instantiateHypotheses(context: NamedContext, term: Term, args: readonly Term[]): Term {
  const identity = context.identity;
  if (args === identity) return term;
  const visit = (t: Term, depth: number): Term => {
    if (!(t.flags & HAS_VAR)) return t;
    if (t.kind === 'Var') {
      const position = context.position(t.id);
      if (position < 0) return t;
      const arg = args[position];
      return arg.kind === 'Var' && arg.id === t.id ? t : lift(depth, arg);
    }
    if (t.kind === 'Evar' && t.args === identity)
      return mkEvar(t.id, depth === 0 ? args : mapShared(args, (arg) => lift(depth, arg)));
    return mapWithDepth(t, depth, visit);
  };
  return visit(term, 0);
}

/** A mutable handle on persistent data: `snapshot`, `restore` and `fork` take constant time. */
export class EvarMap {
  /** Whether someone else may hold `state`, which must then be copied before a change. */
  private shared = true;

  /** `supply` is common to all forks, so that a number is not used again after backtracking. */
  private constructor(
    private state: EvarSnapshot,
    private readonly supply: { next: number },
  ) {}

  static fromEnv(env: Env): EvarMap {
    return EvarMap.fromUniverses(UniverseState.fromEnv(env));
  }

  static fromUniverses(universes: UniverseState): EvarMap {
    return new EvarMap(new EvarSnapshot(universes), { next: 1 });
  }

  snapshot(): EvarSnapshot {
    this.shared = true;
    return this.state;
  }

  restore(snapshot: EvarSnapshot): void {
    this.state = snapshot;
    this.shared = true;
  }

  /** An independent handle on the present state, or on an earlier snapshot. */
  fork(snapshot = this.snapshot()): EvarMap {
    return new EvarMap(snapshot, this.supply);
  }

  private get writable(): EvarSnapshot {
    if (this.shared) {
      this.state = this.state.copy();
      this.shared = false;
    }
    return this.state;
  }

  // Existential variables

  /** Every existential variable made from now on has this number or a greater one. */
  get nextId(): number {
    return this.supply.next;
  }

  /** `type` is in `context` and has no de Bruijn index. See `newEvar` in fresh.ts for arbitrary environments. */
  declare(context: NamedContext, type: Term, options: EvarOptions = {}): number {
    const { filter, name } = options;
    const filtered = filter?.includes(false) ? NamedContext.of(context.decls.filter((_, i) => filter[i])) : context;
    const source = options.source ?? INTERNAL_SOURCE;
    const unfiltered = filtered === context ? null : context;
    const id = this.add({ context: filtered, unfiltered, type, source, candidates: options.candidates ?? null });
    if (options.resolvable !== false && type.kind !== 'Sort') this.setResolvable(id, true);
    if (options.futureGoal !== false) this.addFutureGoal(id, options.principal);
    if (name) this.rename(id, name);
    return id;
  }

  /** Adds an existential variable that is neither a future goal nor resolvable. */
  add(info: EvarInfo): number {
    const id = this.supply.next++;
    const state = this.writable;
    state.open = state.open.set(id, info);
    return id;
  }

  /** Changes what is known of an undefined existential variable. A new `context` must have the same length. */
  update(id: number, changes: Partial<EvarInfo>): void {
    const state = this.writable;
    state.open = state.open.set(id, { ...(state.open.get(id) ?? anomaly('update of a solved evar')), ...changes });
  }

  has(id: number): boolean {
    return this.state.open.has(id) || this.state.solved.has(id);
  }

  isDefined(id: number): boolean {
    return this.state.solved.has(id);
  }

  isUndefined(id: number): boolean {
    return this.state.open.has(id);
  }

  info(id: number): EvarInfo {
    return this.state.open.get(id) ?? this.state.solved.get(id)?.info ?? anomaly(`unknown evar ${id}`);
  }

  /** The solution, in the variable's own context. */
  body(id: number): Term | null {
    return this.state.solved.get(id)?.value ?? null;
  }

  /** The solution at this instance. */
  value(evar: EvarTerm): Term | null {
    const solution = this.state.solved.get(evar.id);
    return solution ? instantiateHypotheses(solution.info.context, solution.value, evar.args) : null;
  }

  /** The type at this instance. */
  typeOf(evar: EvarTerm): Term {
    const { context, type } = this.info(evar.id);
    return instantiateHypotheses(context, type, evar.args);
  }

  /** The existential variable applied to its own hypotheses. */
  term(id: number): EvarTerm {
    return mkEvar(id, this.info(id).context.identity);
  }

  /** The environment of the variable's type and solution. */
  envOf(env: Env, id: number): Env {
    return env.withNamed(this.info(id).context);
  }

  /** Checks nothing: `value` must be well typed in the variable's context, and must not mention it. */
  define(id: number, value: Term): void {
    const state = this.writable;
    const info = state.open.get(id) ?? anomaly(`evar ${id} is unknown or defined twice`);
    this.forget(id);
    state.solved = state.solved.set(id, { info, value });
  }

  /** Defines `id` as the instance `alias` of another variable, which takes over its name, marks and place as a goal. */
  defineAsAlias(id: number, alias: EvarTerm): void {
    const state = this.writable;
    const name = state.names.get(id);
    const [resolvable, obligation] = [this.isResolvable(id), this.isObligation(id)];
    this.define(id, alias);
    state.aliases = state.aliases.set(id, alias.id);
    if (name && !state.names.has(alias.id)) this.rename(alias.id, name);
    if (resolvable) this.setResolvable(alias.id, true);
    if (obligation) this.markObligation(alias.id);
  }

  /** The undefined variable that `id` is or has become through restrictions; null if it is really solved. */
  advance(id: number): number | null {
    for (let current: number | undefined = id; current !== undefined; current = this.state.aliases.get(current))
      if (this.state.open.has(current)) return current;
    return null;
  }

  /** Drops a variable that nothing mentions any longer. */
  remove(id: number): void {
    this.forget(id);
    const state = this.writable;
    state.solved = state.solved.delete(id);
    this.removeFutureGoal(id);
    this.unshelve([id]);
  }

  private forget(id: number): void {
    const state = this.writable;
    state.open = state.open.delete(id);
    state.resolvable = state.resolvable.delete(id);
    state.obligations = state.obligations.delete(id);
    this.rename(id, null);
  }

  /** Oldest first. */
  undefinedEvars(): number[] {
    return this.state.open.keys();
  }

  get undefinedCount(): number {
    return this.state.open.size;
  }

  get definedCount(): number {
    return this.state.solved.size;
  }

  // Names and marks

  nameOf(id: number): Ident | undefined {
    return this.state.names.get(id);
  }

  byName(name: Ident): number | undefined {
    return this.state.byName.get(name);
  }

  rename(id: number, name: Ident | null): void {
    const old = this.state.names.get(id);
    if (old === (name ?? undefined)) return;
    if (name !== null && this.state.byName.has(name)) userError(`Already an existential evar of name ${name}`);
    const state = this.writable;
    if (old !== undefined) state.byName = state.byName.delete(old);
    state.names = name === null ? state.names.delete(id) : state.names.set(id, name);
    if (name !== null) state.byName = state.byName.set(name, id);
  }

  isResolvable(id: number): boolean {
    return this.state.resolvable.has(id);
  }

  setResolvable(id: number, resolvable: boolean): void {
    if (resolvable === this.isResolvable(id) || !this.isUndefined(id)) return;
    const state = this.writable;
    state.resolvable = resolvable ? state.resolvable.set(id, true) : state.resolvable.delete(id);
  }

  /** The undefined variables that class search may solve, oldest first. */
  resolvableEvars(): number[] {
    return this.state.resolvable.keys();
  }

  setResolvableEvars(ids: Iterable<number>): void {
    this.writable.resolvable = IntMap.empty();
    for (const id of ids) this.setResolvable(id, true);
  }

  isObligation(id: number): boolean {
    return this.state.obligations.has(id);
  }

  markObligation(id: number): void {
    const state = this.writable;
    state.obligations = state.obligations.set(id, true);
  }

  // Postponed problems

  /** Newest first. */
  get problems(): readonly PostponedProblem[] {
    return this.state.problems;
  }

  /** With `oldest`, the heuristics come to it before the others. */
  postpone({ relation, env, left, right }: PostponedProblem, oldest = false): void {
    const blockers = [left, right].flatMap((side) => headEvar(this, side)?.id ?? []);
    const problem = { relation, env, left, right, blockers };
    const others = this.state.problems.filter(
      (other) =>
        other.relation !== relation ||
        other.env !== env ||
        !equalTerms(this, other.left, left) ||
        !equalTerms(this, other.right, right),
    );
    this.writable.problems = oldest ? [...others, problem] : [problem, ...others];
  }

  /** Removes and returns the problems, oldest first: all, or those whose head has been solved since they were met. */
  takeProblems(which: 'all' | 'unblocked' = 'all'): PostponedProblem[] {
    const { problems } = this.state;
    const taken = problems.filter(({ blockers }) => which === 'all' || blockers.some((id) => this.isDefined(id)));
    if (taken.length > 0) this.writable.problems = problems.filter((problem) => !taken.includes(problem));
    return taken.reverse();
  }

  // Future goals: the variables made while a tactic builds a term

  pushFutureGoals(): void {
    const state = this.writable;
    state.future = { head: NO_FUTURE_GOALS, tail: state.future };
  }

  /** Those made since the matching push, oldest first. Some may be solved or restricted: see `advance`. */
  popFutureGoals(): { goals: number[]; principal: number | null } {
    const state = this.writable;
    const { head, tail } = state.future;
    state.future = tail ?? { head: NO_FUTURE_GOALS, tail: null };
    return { goals: listToArray(head.goals).reverse(), principal: head.principal };
  }

  addFutureGoal(id: number, principal = false): void {
    const state = this.writable;
    const { head, tail } = state.future;
    if (principal && head.principal !== null) userError('Only one main goal per instantiation.');
    state.future = { head: { goals: cons(id, head.goals), principal: principal ? id : head.principal }, tail };
  }

  removeFutureGoal(id: number): void {
    const state = this.writable;
    const { head, tail } = state.future;
    let [later, rest]: [List<number>, List<number>] = [null, head.goals];
    for (; rest && rest.head !== id; rest = rest.tail) later = cons(rest.head, later);
    if (!rest) return;
    let goals = rest.tail;
    for (; later; later = later.tail) goals = cons(later.head, goals);
    state.future = { head: { goals, principal: head.principal === id ? null : head.principal }, tail };
  }

  // The shelf, which is a stack so that a tactic can see what another one shelved

  pushShelf(): void {
    const state = this.writable;
    state.shelves = { head: [], tail: state.shelves };
  }

  popShelf(): readonly number[] {
    const state = this.writable;
    const { head, tail } = state.shelves;
    state.shelves = tail ?? { head: [], tail: null };
    return head;
  }

  shelve(ids: readonly number[]): void {
    if (ids.length === 0) return;
    const state = this.writable;
    state.shelves = { head: [...state.shelves.head, ...ids], tail: state.shelves.tail };
  }

  unshelve(ids: readonly number[]): void {
    if (ids.length > 0) this.filterShelf((id) => !ids.includes(id));
  }

  filterShelf(keep: (id: number) => boolean): void {
    const visit = ({ head, tail }: EvarSnapshot['shelves']): EvarSnapshot['shelves'] => ({
      head: head.filter(keep),
      tail: tail && visit(tail),
    });
    this.writable.shelves = visit(this.state.shelves);
  }

  /** All the levels of the shelf, innermost first. Some may be solved or restricted: see `advance`. */
  get shelf(): number[] {
    return listToArray(this.state.shelves).flat();
  }

  get givenUp(): readonly number[] {
    return this.state.givenUp;
  }

  giveUp(id: number): void {
    this.writable.givenUp = [...this.state.givenUp, id];
  }

  /** The lemmas that tactics have declared along the way, newest first. The proof engine knows what they are. */
  get sideEffects(): List<unknown> {
    return this.state.sideEffects;
  }

  set sideEffects(effects: List<unknown>) {
    this.writable.sideEffects = effects;
  }

  get metas(): IntMap<MetaInfo> {
    return this.state.metas;
  }

  set metas(metas: IntMap<MetaInfo>) {
    this.writable.metas = metas;
  }

  // Universes

  get universes(): UniverseState {
    return this.state.universes;
  }

  set universes(universes: UniverseState) {
    if (universes !== this.state.universes) this.writable.universes = universes;
  }

  newLevel(rigidity: Rigidity, name?: Ident, loc?: Loc): Level {
    const [universes, level] = this.universes.withNewLevel(rigidity, name, loc);
    this.universes = universes;
    return level;
  }

  newSort(rigidity: Rigidity, loc?: Loc): Sort {
    return sortOfLevel(this.newLevel(rigidity, undefined, loc));
  }

  /** Makes `left` equal to or included in `right`, or throws a universe inconsistency. */
  constrainSorts(left: Sort, relation: Relation, right: Sort): void {
    this.universes = this.universes.constrainOrThrow([{ kind: relation, left, right }]);
  }

  /** The same, but gives false and changes nothing when it is inconsistent. */
  tryConstrainSorts(left: Sort, relation: Relation, right: Sort): boolean {
    const result = this.universes.constrain([{ kind: relation, left, right }]);
    if (result instanceof UniverseState) this.universes = result;
    return result instanceof UniverseState;
  }

  /** Gives the flexible levels their least values. Terms must be passed through `normalize` afterwards. */
  minimizeUniverses(): void {
    this.universes = this.universes.minimize();
  }
}
