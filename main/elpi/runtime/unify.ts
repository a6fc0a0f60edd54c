/** Higher-order pattern unification, with pruning and the occur check, and its one-way variant for input arguments. */
import { runtimeError } from '../errors';
import type { Constraint, PendingGoal } from './constraints';
import { showTerm } from './print';
import { applyTo, boundTo, deref, etaContract, openLambda, type Binding } from './reduce';
import {
  abstracted,
  bodyOf,
  clock,
  isDiscarded,
  isOpening,
  Kind,
  mkApp,
  mkFlex,
  mkGlobal,
  mkLambda,
  mkList,
  mkName,
  mkVariable,
  mkVariableLike,
  namesBetween,
  sameData,
  type Flex,
  type Term,
  type Variable,
} from './term';
import type { Tracer } from './trace';

export const UVAR = mkGlobal('uvar');
export const AS = mkGlobal('as');

export const NO_LEVELS: readonly number[] = [];

type Flexible = Variable | Flex;
export const isFlexible = (term: Term): term is Flexible => term.kind === Kind.Variable || term.kind === Kind.Flex;
export const variableOf = (term: Flexible): Variable => (term.kind === Kind.Flex ? term.head : term);
export const argsOf = (term: Term): readonly Term[] =>
  term.kind === Kind.App || term.kind === Kind.Flex ? term.args : [];

/** The levels of the arguments, if they are distinct names that the variable cannot see by itself. */
function patternOf(term: Flexible): number[] | null {
  const levels: number[] = [];
  if (term.kind === Kind.Variable) return levels;
  let highest = -1;
  for (const arg of term.args) {
    const name = arg.kind === Kind.Name ? arg : etaContract(deref(arg));
    if (
      name.kind !== Kind.Name ||
      name.level < term.head.scope ||
      (name.level <= highest && levels.includes(name.level))
    )
      return null;
    highest = Math.max(highest, name.level);
    levels.push(name.level);
  }
  return levels;
}

/** `X` for `x\ X x`. Any other term stays as it was written. */
function asFlexible(term: Term): Term {
  const shorter = etaContract(term);
  return isFlexible(shorter) ? shorter : term;
}

/** The assignments so far, and how to take them back. */
export class Store {
  private readonly trail: (Variable | (() => void))[] = [];
  /** Variables that are newer than every mark cannot be reached once one is gone back to, so they need no trail. */
  private newestMarked = clock.now;
  /** What must run before the next goal: the constraints whose variables were assigned, and the goals that rules added. */
  agenda: { readonly woken: Constraint[]; readonly scheduled: PendingGoal[] } | null = null;
  tracer: Tracer | null = null;
  /** Called for an equation outside the pattern fragment. By default that is an error. */
  onHardProblem: ((a: Term, b: Term) => boolean) | null = null;

  /** A point that `undo` can go back to. */
  mark(): number {
    this.newestMarked = clock.now;
    return this.trail.length;
  }

  undo(mark: number): void {
    const { trail } = this;
    while (trail.length > mark) {
      const entry = trail.pop()!;
      if (typeof entry === 'function') entry();
      else entry.head = null;
    }
  }

  /** Also drops what the undone assignments had put on the agenda. */
  backtrack(mark: number): void {
    if (this.trail.length > mark) this.undo(mark);
    this.agenda = null;
  }

  /** Puts goals in front of the others, in order. */
  schedule(goals: readonly PendingGoal[]): void {
    if (goals.length > 0) (this.agenda ??= { woken: [], scheduled: [] }).scheduled.unshift(...goals);
  }

  /** When no choice is left, nothing can be undone, and the trail would only hold on to garbage. */
  forget(): void {
    this.trail.length = 0;
  }

  onUndo(action: () => void): void {
    this.trail.push(action);
  }

  assign(variable: Variable, value: Term): void {
    variable.head = value;
    if (variable.level <= this.newestMarked) this.trail.push(variable);
    if (variable.value !== null) this.wake(variable.value);
    if (this.tracer !== null) this.tracer.assigned(variable, value);
  }

  private wake(constraints: readonly Constraint[]): void {
    (this.agenda ??= { woken: [], scheduled: [] }).woken.push(...constraints);
  }

  /** The same term with a variable of depth 0, applied to all that it could see. This wakes no constraint. */
  raised(term: Flexible): { readonly head: Variable; readonly args: readonly Term[] } {
    const variable = variableOf(term);
    if (variable.scope === 0) return { head: variable, args: argsOf(term) };
    const head = mkVariable(0);
    const visible = namesBetween(0, variable.scope);
    head.value = variable.value;
    variable.head = mkFlex(head, visible);
    this.trail.push(variable);
    return { head, args: [...visible, ...argsOf(term)] };
  }

  /** When `matching`, the variables of `left`, which is the goal's side, are never assigned. */
  unify(left: Term, right: Term, matching = false): boolean {
    for (;;) {
      let a = deref(left);
      const b = deref(right);
      if (a === b) return true;
      if (a.kind === Kind.App && b.kind === Kind.App && a.head === b.head && b.head !== AS) {
        const last = a.args.length - 1;
        if (last !== b.args.length - 1) return false;
        for (let i = 0; i < last; i++) if (!this.unify(a.args[i], b.args[i], matching)) return false;
        left = a.args[last];
        right = b.args[last];
        continue;
      }
      if (b.kind === Kind.Variable && !isFlexible(a))
        return this.bind(b, NO_LEVELS, a) || (a.kind === Kind.Lambda && etaContract(a) === b);
      if (
        a.kind === Kind.Variable &&
        !matching &&
        !isFlexible(b) &&
        b.kind !== Kind.Lambda &&
        !(b.kind === Kind.App && b.head === AS)
      )
        return this.bind(a, NO_LEVELS, b);
      if (matching && a.kind === Kind.Lambda && b.kind !== Kind.Lambda && isFlexible(etaContract(a)))
        a = etaContract(a);
      if (b.kind === Kind.App && b.head === AS && b.args.length === 2)
        return this.unify(a, b.args[0], matching) && this.unify(a, b.args[1], matching);
      if (matching && b === UVAR) return isFlexible(a) || (a.kind === Kind.App && a.head === UVAR);
      if (matching && b.kind === Kind.App && b.head === UVAR && isFlexible(a)) {
        if (b.args.length === 1) return this.unify(a, b.args[0], true);
        const { head, args } = this.raised(a);
        return b.args.length === 2 && this.unify(head, b.args[0], true) && this.unify(mkList(args), b.args[1], true);
      }
      if (isFlexible(b) || (isFlexible(a) && !matching)) return this.unifyFlexible(a, b, matching);
      if (a.kind === Kind.Lambda || b.kind === Kind.Lambda) {
        if (a.kind === Kind.Data || b.kind === Kind.Data) return false;
        const level = Math.max(a.kind === Kind.Lambda ? a.level : a.scope, b.kind === Kind.Lambda ? b.level : b.scope);
        left = a.kind === Kind.Lambda ? openLambda(a, level) : applyTo(a, [mkName(level)]);
        right = b.kind === Kind.Lambda ? openLambda(b, level) : applyTo(b, [mkName(level)]);
        continue;
      }
      return a.kind === Kind.Data && b.kind === Kind.Data && sameData(a, b);
    }
  }

  private unifyFlexible(left: Term, right: Term, matching: boolean): boolean {
    const a = asFlexible(left);
    const b = asFlexible(right);
    if (!matching && isOpening(a) && b.ground && b.scope <= a.scope) return this.assignOpening(a, b);
    if (isOpening(b) && a.ground && a.scope <= b.scope) return this.assignOpening(b, a);
    const patternA = isFlexible(a) && !matching ? patternOf(a) : null;
    const patternB = isFlexible(b) ? patternOf(b) : null;
    if (isFlexible(a) && isFlexible(b)) {
      const x = variableOf(a);
      const y = variableOf(b);
      if (x === y) return this.unifySameVariable(a, b);
      // Assigning the variable that sees more avoids pruning; among equals, constraints are left asleep.
      const excess = x.scope + argsOf(a).length - y.scope - argsOf(b).length;
      const prefersA =
        excess !== 0 ? excess > 0 : (x.value === null) !== (y.value === null) ? x.value === null : x.level > y.level;
      if (patternA && (prefersA || !patternB)) return this.bind(x, patternA, b);
    }
    if (patternB && isFlexible(b)) return this.bind(variableOf(b), patternB, a);
    if (patternA && isFlexible(a)) return this.bind(variableOf(a), patternA, b);
    if (b.kind === Kind.Flex && isDiscarded(b.head)) return this.bindDiscarded(b, a);
    if (a.kind === Kind.Flex && isDiscarded(a.head) && !matching) return this.bindDiscarded(a, b);
    return this.hardProblem(a, b);
  }

  /** The value must be one that the opening can hold as it is. */
  assignOpening({ head, args }: Flex, value: Term): true {
    this.assign(head, abstracted(head.scope, args.length, value));
    return true;
  }

  /** A `_` inside a function that has been applied. Given other things than names, it is a new `_` at each call. */
  private bindDiscarded({ head, args }: Flex, term: Term): boolean {
    const names = args.map((arg) => etaContract(deref(arg))).filter((arg) => arg.kind === Kind.Name);
    return (
      names.length < args.length ||
      this.bind(
        head,
        names.map(({ level }) => (level < head.scope ? -1 : level)),
        term,
      )
    );
  }

  private hardProblem(a: Term, b: Term): boolean {
    return (
      this.onHardProblem?.(a, b) ??
      runtimeError(`Unification problem outside the pattern fragment: ${showTerm(a)} = ${showTerm(b)}.`)
    );
  }

  private unifySameVariable(a: Flexible, b: Flexible): boolean {
    const [first, second] = [argsOf(a), argsOf(b)];
    if (first.length !== second.length) return false;
    if (first.every((arg, i) => compareTerms(arg, second[i]) === 0)) return true;
    const [levelsA, levelsB] = [patternOf(a), patternOf(b)];
    if (!levelsA || !levelsB) return this.hardProblem(a, b);
    const variable = variableOf(a);
    const agreed = namesBetween(variable.scope, variable.scope + first.length).filter(
      (_, i) => levelsA[i] === levelsB[i],
    );
    this.assign(variable, abstracted(variable.scope, first.length, mkFlex(mkVariable(variable.scope), agreed)));
    return true;
  }

  /** Solves `variable levels = term`. */
  bind(variable: Variable, levels: readonly number[], term: Term): boolean {
    const depth = variable.scope;
    let renaming: Binding | null = null;
    let unchanged = depth;
    for (let i = 0; i < levels.length; i++) {
      if (levels[i] === depth + i && unchanged === levels[i]) unchanged++;
      else renaming = { level: levels[i], term: mkName(depth + i), rest: renaming };
    }
    const body = this.restrict(term, variable, renaming, unchanged, depth + levels.length);
    if (body === null) return false;
    this.assign(variable, abstracted(depth, levels.length, body));
    return true;
  }

  /**
   * The term as it is inside the value of `target`, or null if it cannot be there. Names below `unchanged` stay,
   * `renaming` gives the others that are allowed, and binders must be at least `floor`.
   */
  private restrict(
    whole: Term,
    target: Variable,
    renaming: Binding | null,
    unchanged: number,
    floor: number,
  ): Term | null {
    if (whole.ground && whole.scope <= unchanged) return whole;
    const term = deref(whole);
    switch (term.kind) {
      case Kind.Name:
        return term.level < unchanged ? term : (boundTo(renaming, term.level) ?? null);
      case Kind.Lambda: {
        const level = Math.max(term.level, floor);
        const stays = level === term.level && unchanged === level ? level + 1 : Math.min(unchanged, term.level);
        const inner = { level: term.level, term: mkName(level), rest: renaming };
        const body = this.restrict(bodyOf(term), target, inner, stays, level + 1);
        return body && (body === bodyOf(term) && level === term.level ? term : mkLambda(level, body));
      }
      case Kind.App: {
        const head =
          term.head.kind === Kind.Global ? term.head : this.restrict(term.head, target, renaming, unchanged, floor);
        if (head === null) return null;
        let args: Term[] | null = null;
        for (let i = 0; i < term.args.length; i++) {
          const arg = this.restrict(term.args[i], target, renaming, unchanged, floor);
          if (arg === null) return null;
          if (arg !== term.args[i]) (args ??= term.args.slice())[i] = arg;
        }
        return args === null && head === term.head ? term : mkApp(head as typeof term.head, args ?? term.args);
      }
      case Kind.Variable:
        if (term === target) return null;
        return term.scope <= target.scope && term.scope <= unchanged
          ? term
          : this.prune(term, target, renaming, unchanged, floor);
      case Kind.Flex:
        if (term.head === target) return null;
        return isOpening(term) && term.head.scope <= target.scope && term.scope <= unchanged
          ? term
          : this.prune(term, target, renaming, unchanged, floor);
      default:
        return term;
    }
  }

  /** Takes from a variable the names that `target` cannot pass on to it. */
  private prune(
    term: Flexible,
    target: Variable,
    renaming: Binding | null,
    unchanged: number,
    floor: number,
  ): Term | null {
    const variable = variableOf(term);
    const depth = Math.min(variable.scope, target.scope);
    const explicit = argsOf(term);
    const seen = [...namesBetween(depth, variable.scope), ...explicit];
    const images = seen.map((arg) => this.restrict(etaContract(deref(arg)), target, renaming, unchanged, floor));
    if (variable.head !== null) return this.restrict(term, target, renaming, unchanged, floor);
    const kept = images.filter((image) => image !== null);
    if (depth === variable.scope && kept.length === seen.length) return mkFlex(variable, kept);
    const smaller = mkVariableLike(variable, depth);
    const survivors = namesBetween(depth, depth + seen.length).filter((_, i) => images[i] !== null);
    this.assign(variable, abstracted(variable.scope, explicit.length, mkFlex(smaller, survivors)));
    return mkFlex(smaller, kept);
  }
}

/** A total order up to the names of bound variables. Unification variables are ordered by age. */
export function compareTerms(left: Term, right: Term): number {
  const [a, b] = [deref(left), deref(right)];
  if (a === b) return 0;
  if (a.kind === Kind.Lambda && b.kind === Kind.Lambda) {
    const level = Math.max(a.level, b.level);
    return compareTerms(openLambda(a, level), openLambda(b, level));
  }
  if (a.kind !== b.kind) return a.kind - b.kind;
  if (a.kind === Kind.Global && b.kind === Kind.Global) return a.value < b.value ? -1 : 1;
  if (a.kind === Kind.Data && b.kind === Kind.Data) {
    if (a.head !== b.head) return a.head.name < b.head.name ? -1 : 1;
    return sameData(a, b)
      ? 0
      : (a.head.compare?.(a.value, b.value) ?? (a.head.show(a.value) < b.head.show(b.value) ? -1 : 1));
  }
  if ((a.kind === Kind.App || a.kind === Kind.Flex) && (b.kind === Kind.App || b.kind === Kind.Flex)) {
    let order = compareTerms(a.head, b.head) || a.args.length - b.args.length;
    for (let i = 0; order === 0 && i < a.args.length; i++) order = compareTerms(a.args[i], b.args[i]);
    return order;
  }
  return (a as Variable).level - (b as Variable).level;
}
