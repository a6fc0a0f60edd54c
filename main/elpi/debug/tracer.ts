/** Turns the events of a run into the debugger's steps. The machine keeps no stack of calls, so this keeps one. */
import { debugging, type DebugListener, type DebugStep, type ShownValue } from '../../checker/base/debugging';
import { CoqError, type LazyDoc } from '../../checker/base/errors';
import { listToArray } from '../../checker/base/list';
import { displayName } from '../compile/scope';
import { ElpiError, type Place } from '../errors';
import type { Constraint } from '../runtime/constraints';
import { Hypotheses } from '../runtime/hypotheses';
import type { Machine } from '../runtime/machine';
import { showTerm } from '../runtime/print';
import { instantiate, keyOfTerm, type Clause, type Key, type Slots, type Template } from '../runtime/template';
import { freshGlobal, Kind, mkApp, type Atom, type Term, type Variable } from '../runtime/term';
import type { Continuation, NamedSlots, TracedGoal, Tracer } from '../runtime/trace';
import type { Rule } from '../syntax/tree';
import { Timeline, writtenVariables } from './timeline';
import { isLibraryFile, couldBe, mentionsOf } from './origins';
import { isFlexible } from '../runtime/unify';

export interface TracerOptions {
  /** Prints a term that has no variables. Unless `raw`, it may use the notation of the host language. */
  show?(term: Term, hypotheses: readonly Term[], raw: boolean): string;
  /** Whether to list the steps of this call as they happen. `count` is that of the calls so far. */
  lists?(predicate: string, count: number): boolean;
}

/** A goal that is being proved. */
interface OpenGoal extends TracedGoal {
  readonly step: DebugStep;
  outer: OpenGoal | null;
  readonly args: readonly Term[];
  /** Those of the arguments when it was called. */
  readonly keys: readonly Key[];
  /** Null for a built-in. */
  readonly clauses: readonly Clause[] | null;
  /** How many of the clauses have been reported. */
  tried: number;
  /** The clause whose body is running, and its variables. */
  clause: Clause | null;
  variables: NamedSlots | null;
  /** For a tail call: the chain of such calls that it ends. */
  readonly chain: { readonly first: OpenGoal; readonly length: number; readonly cutAt: OpenGoal | null } | null;
}

/** How far into a continuation to look: further than conjunctions are nested in any rule. */
const NESTING = 64;
const SEARCHED_CALLERS = 200;
const KEPT_TAIL_CALLS = 1000;
/** Of the clauses that a goal passes over or a cut discards, at once. */
const LISTED_CLAUSES = 8;

function leadsTo(from: Continuation | null, to: Continuation | null): boolean {
  for (let i = 0; from && from !== to && i < NESTING; i++) from = from.next;
  return from === to;
}

const nameOf = (head: Atom): string => (head.kind === Kind.Global ? displayName(head.value) : `c${head.level}`);
const headOf = (goal: Term): Atom => keyOfTerm(goal) as Atom;

/** An endless loop of tail calls takes no memory in the machine, so the middle of its stack is forgotten here. */
function chainAfter(caller: OpenGoal): OpenGoal['chain'] {
  const { first, length, cutAt } = caller.chain ?? { first: caller, length: 0, cutAt: null };
  if (length === 0 || length % KEPT_TAIL_CALLS !== 0) return { first, length: length + 1, cutAt };
  if (cutAt) {
    cutAt.outer = first;
    cutAt.step.parent = first.step;
    Object.assign(cutAt, { chain: null });
  }
  return { first, length: length + 1, cutAt: caller };
}

export class StepTracer implements Tracer {
  private readonly timeline: Timeline;
  private readonly caller = debugging.current;
  private current: OpenGoal | null = null;
  /** The goal inside which the innermost search runs; undefined outside any search. */
  private floor: OpenGoal | null | undefined = undefined;
  private query: NamedSlots | null = null;
  private readonly choices = new WeakMap<object, OpenGoal>();
  /** What unifying the head of a clause has assigned so far; null when no head is being tried. */
  private tentative: Variable[] | null = null;
  /** The suspended goals, or null if they have changed. */
  private suspendedGoals: readonly Constraint[] | null = null;
  private fatalError: unknown = null;
  /** The guard of a constraint rule, whose search is about to begin. */
  private guard: DebugStep | null = null;

  constructor(
    private readonly machine: Machine,
    private readonly listener: DebugListener,
    private readonly options: TracerOptions = {},
  ) {
    this.timeline = new Timeline(machine.store);
  }

  /** Prints terms as they are now, whenever it is called. */
  private printer(hypotheses = this.current?.hypotheses ?? Hypotheses.none): (term: Term, raw?: boolean) => string {
    const { timeline, options } = this;
    const { now } = timeline;
    return (term, raw = false) => {
      const past = timeline.termAt(term, now);
      if (!options.show) return showTerm(past);
      const assumed = hypotheses.all.map((hypothesis) => timeline.termAt(hypothesis.term, now));
      return options.show(past, assumed, raw);
    };
  }

  /** A part of a clause, with the values that its slots have now, and otherwise their names. */
  private filler({ names, slots }: NamedSlots, depth: number): (template: Template) => Term {
    const { timeline } = this;
    const [values, { now }] = [slots.slice(), timeline];
    return (template) => {
      const filled: Slots = values.map((value) => value && timeline.termAt(value, now));
      for (const [name, slot] of names ?? []) filled[slot] ??= freshGlobal(name);
      return instantiate(template, filled, depth);
    };
  }

  private inspection(scope: NamedSlots | null, args: readonly Term[], hypotheses: Hypotheses) {
    const show = this.printer(hypotheses);
    const values = scope && { names: scope.names, slots: scope.slots.slice() };
    const suspended = (this.suspendedGoals ??= this.machine.constraints.all);
    const shown = (name: string, term: Term, raw = false): ShownValue => [name, () => show(term, raw)];
    return {
      variables: (raw: boolean) => [
        ...(values ? writtenVariables(values) : []).map(([name, value]) => shown(name, value, raw)),
        ...args.map((arg, i) => shown(`#${i + 1}`, arg, raw)),
      ],
      context: () => [
        ...hypotheses.all.map(({ term }) => shown('assumed', term)),
        ...suspended.map(({ goal }) => shown('suspended', goal)),
      ],
    };
  }

  private stepOf(kind: DebugStep['kind'], text: LazyDoc, place: Place | null, more?: Partial<DebugStep>): DebugStep {
    const inside = this.current?.step;
    const step: DebugStep = {
      language: 'elpi',
      kind,
      name: inside?.name ?? '',
      text,
      place: place && { file: place.file, loc: place },
      parent: inside ?? this.caller,
      proofState: this.caller?.proofState,
      isListed: inside?.isListed,
      variables: inside?.variables,
      context: inside?.context,
      isFatal: false,
      call: undefined,
    };
    return more ? Object.assign(step, more) : step;
  }

  private report(kind: DebugStep['kind'], text: LazyDoc, place: Place | null = null, more?: Partial<DebugStep>): void {
    if (this.floor !== undefined) this.listener.step(this.stepOf(kind, text, place, more));
  }

  /** Closes the goals that are proved once only the continuation remains. */
  private closeBefore(continuation: Continuation | null | 'end'): void {
    let goal = this.current;
    for (; goal && goal !== this.floor; goal = goal.outer) {
      if (continuation !== 'end' && leadsTo(continuation, goal.continuation)) break;
      this.listener.returned(goal.step);
    }
    this.current = goal;
  }

  searching(search: () => boolean, query: NamedSlots | null): boolean {
    const { current, floor, guard } = this;
    const outer = debugging.current;
    this.guard = null;
    this.current = this.floor = guard && current ? { ...current, step: guard, outer: current } : current;
    this.query = query ?? this.query;
    try {
      const succeeded = search();
      if (succeeded) this.closeBefore('end');
      // A guard that fails only keeps its rule from firing.
      if (guard) this.listener.returned(guard);
      return succeeded;
    } catch (error) {
      if (error !== this.fatalError && (error instanceof ElpiError || error instanceof CoqError)) {
        const text = () => (error instanceof ElpiError ? error.message : error.doc);
        this.fatalError = error;
        this.report('failure', text, this.current?.place, { isFatal: true });
      }
      throw error;
    } finally {
      Object.assign(this, { current, floor, tentative: null, suspendedGoals: null });
      debugging.current = outer;
    }
  }

  /** The variables of the goal's rule, or of the query. Those of the library are left for the user's rules to name. */
  private named(goal: OpenGoal | null): NamedSlots | null {
    const scope = goal ? goal.variables : this.query;
    if (scope && !isLibraryFile(goal?.clause?.place?.file)) this.timeline.name(scope);
    return scope;
  }

  private callOf(
    name: string,
    text: LazyDoc,
    place: Place | null,
    args: readonly Term[],
    hypotheses: Hypotheses,
    writer = this.current,
  ) {
    const scope = this.named(writer);
    const isListed = this.options.lists?.(name, this.machine.steps);
    const { variables, context } = this.inspection(scope, args, hypotheses);
    return this.stepOf('call', text, place, { name, isListed, variables, context });
  }

  /** The goal whose rule has this call in its body, and the place there. */
  private originOf(head: Atom, args: readonly Term[], given: Place | null): [OpenGoal | null, Place | null] {
    const { current } = this;
    if (current?.clause && mentionsOf(current.clause, head).some(({ place }) => place === given))
      return [current, given];
    for (let [goal, i] = [current, 0]; goal && i < SEARCHED_CALLERS; goal = goal.outer, i++) {
      const { clause, variables } = goal;
      const found = clause && mentionsOf(clause, head).find((call) => couldBe(call, clause, variables!.slots, args));
      if (found) return [goal, found.place];
    }
    return [current, given];
  }

  called(traced: TracedGoal): void {
    const { goal, continuation, hypotheses } = traced;
    this.closeBefore(continuation);
    const [head, args, outer] = [headOf(goal), goal.kind === Kind.App ? goal.args.slice() : [], this.current];
    const [show, written] = [this.printer(hypotheses), mkApp(head, args)];
    const [writer, place] = this.originOf(head, args, traced.place);
    const step = this.callOf(nameOf(head), () => show(written), place, args, hypotheses, writer);
    const predicate = this.machine.program.predicate(head);
    const assumed = hypotheses.clausesFor(head);
    const clauses = predicate.builtin
      ? null
      : assumed
        ? [...listToArray(assumed), ...predicate.clauses]
        : predicate.clauses;
    const chain = outer && outer !== this.floor && outer.continuation === continuation ? chainAfter(outer) : null;
    const keys = args.map(keyOfTerm);
    this.current = {
      continuation,
      hypotheses,
      depth: traced.depth,
      goal: written,
      place,
      step,
      outer,
      args,
      keys,
      clauses,
      tried: 0,
      clause: null,
      variables: null,
      chain,
    };
    this.tentative = clauses && [];
    debugging.current = step;
    this.listener.step(step);
  }

  private showHead(clause: Clause, { depth }: OpenGoal): (argument?: number) => string {
    const [show, fill] = [this.printer(), this.filler({ names: clause.names, slots: [] }, depth)];
    return (argument) =>
      show(argument === undefined ? mkApp(clause.predicate, clause.args.map(fill)) : fill(clause.args[argument]));
  }

  private reportMismatch(goal: OpenGoal, clause: Clause, argument: number): void {
    const [head, { args, keys }] = [this.showHead(clause, goal), goal];
    const isUnassigned = keys[argument] === undefined && args[argument] && isFlexible(args[argument]);
    const isInput = this.machine.program.predicate(clause.predicate).inputs[argument];
    const reason = () => {
      if (clause.args.length !== args.length) return `it has ${clause.args.length} arguments`;
      if (argument < 0) return 'its arguments differ';
      const verb = isInput && isUnassigned ? 'is an unassigned input, and does not match' : 'does not unify with';
      return `argument ${argument + 1} ${verb} ${head(argument)}`;
    };
    this.report(
      'note',
      () => `not by ${clause.place ? 'this rule' : `the hypothesis ${head()}`}: ${reason()}`,
      clause.place,
    );
  }

  /** Reports the clauses that the machine has passed over on its way to this one, or to the end. */
  private passOver(goal: OpenGoal, reached: Clause | null): void {
    const clauses = goal.clauses ?? [];
    const end = reached ? clauses.indexOf(reached, goal.tried) : clauses.length;
    const { inputs } = this.machine.program.predicate(headOf(goal.goal));
    const clashes = (key: Key, i: number) =>
      key !== undefined && key !== goal.keys[i] && (goal.keys[i] !== undefined || inputs[i]);
    const listed = clauses.slice(goal.tried, Math.max(0, Math.min(end, goal.tried + LISTED_CLAUSES)));
    for (const clause of listed) this.reportMismatch(goal, clause, clause.keys.findIndex(clashes));
    const others = end - goal.tried - listed.length;
    if (others > 0) this.report('note', `nor by ${others} more, whose arguments differ`);
    goal.tried = Math.max(goal.tried, end + 1);
  }

  clauseFailed(clause: Clause, argument: number): void {
    this.passOver(this.current!, clause);
    this.reportMismatch(this.current!, clause, argument);
    this.tentative = [];
  }

  clauseChosen(clause: Clause, slots: Slots, choice: object | null): void {
    const goal = this.current!;
    const [assigned, scope] = [this.tentative ?? [], { names: clause.names, slots }];
    this.tentative = null;
    this.passOver(goal, clause);
    Object.assign(goal, { clause, variables: scope });
    this.named(goal);
    if (choice) this.choices.set(choice, goal);
    const [show, head, fill] = [this.printer(), this.showHead(clause, goal), this.filler(scope, goal.depth)];
    const text = () => `by the ${clause.place ? 'rule' : 'hypothesis'} ${head()}`;
    this.report('branch', text, clause.place, this.inspection(scope, goal.args, goal.hypotheses));
    for (const variable of assigned) this.reportAssignment(variable);
    const { body } = clause;
    if (body) this.report('note', () => `subgoals: ${show(fill(body))}`);
  }

  failed(): void {
    const goal = this.current!;
    const { text } = goal.step;
    this.tentative = null;
    this.passOver(goal, null);
    const reason = goal.clauses?.length === 0 && !['fail', 'false'].includes(goal.step.name) ? ': it has no rules' : '';
    this.report('failure', () => [typeof text === 'function' ? text() : text, ` fails${reason}`], goal.place);
  }

  backtracked(choice: object): void {
    const goal = this.choices.get(choice)!;
    Object.assign(this, { current: goal, tentative: [], suspendedGoals: null });
    debugging.current = goal.step;
    const [show, term] = [this.printer(), goal.goal];
    this.report('backtrack', () => `back to ${show(term)}`, goal.place);
  }

  private reportAssignment(variable: Variable): void {
    const show = this.printer();
    this.report('note', () => `${show(this.timeline.standIn(variable))} := ${show(variable)}`);
  }

  assigned(variable: Variable, value: Term): void {
    this.timeline.record(variable, value);
    if (this.tentative) this.tentative.push(variable);
    else this.reportAssignment(variable);
  }

  cut(discarded: readonly object[], continuation: Continuation | null, place: Place | null): void {
    this.closeBefore(continuation);
    const step = this.callOf('!', '!', place, [], this.current?.hypotheses ?? Hypotheses.none);
    this.listener.step(step);
    const inside = { parent: step, isListed: step.isListed };
    let count = 0;
    for (const choice of discarded) {
      const goal = this.choices.get(choice)!;
      const left = goal.clauses!.slice(goal.tried, goal.tried + Math.max(0, LISTED_CLAUSES - count));
      count += goal.clauses!.length - goal.tried;
      for (const clause of left) {
        const head = this.showHead(clause, goal);
        this.report(
          'note',
          () => `discards the ${clause.place ? 'rule' : 'hypothesis'} ${head()}`,
          clause.place,
          inside,
        );
      }
    }
    if (count > LISTED_CLAUSES) this.report('note', `and ${count - LISTED_CLAUSES} more`, null, inside);
  }

  assumed(hypothesis: Term, continuation: Continuation | null): void {
    this.closeBefore(continuation);
    const show = this.printer();
    this.named(this.current);
    this.report('note', () => `assuming ${show(hypothesis)}`);
  }

  private storeChanged(text: (show: (goals: readonly Constraint[]) => string) => string): LazyDoc {
    const show = this.printer();
    this.suspendedGoals = null;
    return () => text((goals) => goals.map(({ goal }) => show(goal)).join(', '));
  }

  suspended(constraint: Constraint): void {
    const keys = () => constraint.keys.map((key) => showTerm(this.timeline.standIn(key))).join(', ');
    this.report(
      'note',
      this.storeChanged((show) => `suspended ${show([constraint])} on ${keys()}`),
    );
  }

  resumed(constraint: Constraint): void {
    this.report(
      'note',
      this.storeChanged((show) => `resumed ${show([constraint])}`),
    );
  }

  ruleMatched({ place, guard }: Rule, constraints: readonly Constraint[]): void {
    if (!guard) return;
    const text = this.storeChanged((show) => `guard of a constraint rule, for ${show(constraints)}`);
    this.listener.step((this.guard = this.stepOf('call', text, place, { name: 'guard of' })));
  }

  ruleFired({ place, name }: Rule, before: readonly Constraint[], after: readonly Constraint[]): void {
    const title = `constraint rule ${name ? `${name} ` : ''}fires`;
    this.report(
      'branch',
      this.storeChanged((show) => `${title}: {${show(before)}} becomes {${show(after)}}`),
      place,
    );
  }
}
