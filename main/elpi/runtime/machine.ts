/** The interpreter: depth-first search, with goals and choice points in linked lists rather than on the JavaScript stack. */
import { checkInterrupt } from '../../checker/base/interrupt';
import type { List } from '../../checker/base/list';
import { ElpiError, runtimeError } from '../errors';
import type { Expr } from '../syntax/tree';
import { ConstraintStore, type PendingGoal } from './constraints';
import { Hypotheses } from './hypotheses';
import { Printer, showTerm } from './print';
import type { Predicate, Program } from './program';
import { applyTo, deref } from './reduce';
import {
  AND,
  CUT,
  fixed,
  IMPLIES,
  instantiate,
  instantiateAll,
  keyOfTerm,
  PI,
  Shape,
  SIGMA,
  Template,
  TemplateBuilder,
  unifyWithTemplate,
  type Clause,
  type Slots,
} from './template';
import { CONS, Kind, mkApp, mkName, mkVariable, NIL, type Atom, type Global, type Term } from './term';
import { Store, UVAR } from './unify';

/** What remains to be proved. A conjunction stays in one frame, of which `position` conjuncts are done. */
class Frame {
  constructor(
    readonly goal: Template,
    readonly position: number,
    readonly slots: Slots,
    readonly depth: number,
    readonly hypotheses: Hypotheses,
    /** The choice points that a cut here leaves. */
    readonly barrier: Choice | null,
    readonly next: Frame | null,
  ) {}
}

/** A call with clauses left to try: first the hypothetical ones, then the program's from `position` on. */
class Choice {
  constructor(
    readonly head: Atom,
    readonly args: readonly Term[],
    readonly predicate: Predicate,
    readonly local: List<Clause>,
    readonly clauses: readonly Clause[],
    readonly position: number,
    readonly depth: number,
    readonly hypotheses: Hypotheses,
    readonly next: Frame | null,
    readonly mark: number,
    readonly older: Choice | null,
  ) {}
}

const NO_SLOTS: Slots = [];
const NO_TERMS: readonly Term[] = [];
const TRAIL_SLACK = 4096;

/** A quick test on the heads of the arguments, which spares most failed unifications and most choice points. */
function mayMatch({ keys }: Clause, args: readonly Term[], inputs: readonly boolean[]): boolean {
  if (keys.length !== args.length) return false;
  for (let i = 0; i < keys.length; i++) {
    const wanted = keys[i];
    if (wanted === undefined) continue;
    const arg = args[i];
    const key = keyOfTerm(arg);
    if (
      key !== undefined
        ? key !== wanted
        : arg.kind === Kind.Variable && i < inputs.length && inputs[i] && wanted !== UVAR
    )
      return false;
  }
  return true;
}

export class Machine {
  readonly store = new Store();
  readonly constraints = new ConstraintStore(this);
  /** Shared by all that the run prints, so that a variable keeps its name. */
  readonly printer = new Printer();
  steps = 0;
  stepLimit = Infinity;
  private goals: Frame | null = null;
  private choices: Choice | null = null;
  private nesting = 0;

  constructor(readonly program: Program) {}

  /** Runs a query. `accept` sees the values of its variables at each solution, and returns true to stop there. */
  solve(query: Expr, accept: (values: ReadonlyMap<string, Term>) => boolean): boolean {
    const builder = new TemplateBuilder();
    const template = builder.build(query);
    const slots: Slots = new Array(builder.slots.size);
    for (const index of builder.variables) slots[index] = mkVariable(0);
    const named = [...builder.slots].filter(([name, index]) => builder.variables.includes(index) && !/^_| /.test(name));
    const values = new Map(named.map(([name, index]) => [name, slots[index]!]));
    const search = () =>
      this.search(new Frame(template, 0, slots, 0, Hypotheses.none, null, null), () => accept(values));
    return this.store.tracer?.searching(search, { names: builder.slots, slots }) ?? search();
  }

  /** A search of its own, inside the current one. If no solution is accepted, the caller undoes what it assigned. */
  nested(goal: Term, depth: number, hypotheses: Hypotheses, accept: () => boolean): boolean {
    const { goals, choices } = this;
    this.nesting++;
    try {
      const search = () => this.search(new Frame(fixed(goal), 0, NO_SLOTS, depth, hypotheses, null, null), accept);
      return this.store.tracer?.searching(search, null) ?? search();
    } finally {
      this.nesting--;
      this.goals = goals;
      this.choices = choices;
    }
  }

  /** Puts goals in front of the others, in order. */
  schedule(pending: readonly PendingGoal[]): void {
    for (let i = pending.length - 1; i >= 0; i--) {
      const { goal, depth, hypotheses } = pending[i];
      this.goals = new Frame(fixed(goal), 0, NO_SLOTS, depth, hypotheses, this.choices, this.goals);
    }
  }

  private search(first: Frame, accept: () => boolean): boolean {
    this.goals = first;
    this.choices = null;
    const { store } = this;
    for (;;) {
      if (store.woken.length > 0) this.resume();
      const frame = this.goals as Frame | null;
      if (frame === null ? accept() : this.step(frame)) {
        if (frame === null) return true;
      } else if (!this.backtrack()) return false;
    }
  }

  private resume(): void {
    const { store } = this;
    // As in Elpi, the goal that was woken last runs first.
    const woken = [...new Set(store.woken)].filter(({ alive }) => alive).reverse();
    store.woken = [];
    for (const constraint of woken) {
      this.constraints.remove(constraint);
      store.tracer?.resumed(constraint);
    }
    this.schedule(woken);
  }

  private backtrack(): boolean {
    for (let choice = this.choices; choice; choice = this.choices) {
      const { head, args, predicate, local, clauses, position, depth, hypotheses } = choice;
      this.store.undo(choice.mark);
      this.choices = choice.older;
      this.goals = choice.next;
      this.store.tracer?.backtracked(choice);
      if (this.resolve(head, args, predicate, local, clauses, position, depth, hypotheses)) return true;
    }
    return false;
  }

  /** Takes the first goal apart until it is a call, and makes that call. */
  private step(frame: Frame): boolean {
    let { goal, position, slots, depth, hypotheses, next } = frame;
    const { barrier } = frame;
    for (;;) {
      const head = goal.shape === Shape.App ? goal.term : null;
      if (head === AND) {
        if (position + 1 < goal.args.length)
          next = new Frame(goal, position + 1, slots, depth, hypotheses, barrier, next);
        goal = goal.args[position];
        position = 0;
      } else if (head === IMPLIES && goal.args.length === 2) {
        const hypothesis = instantiate(goal.args[0], slots, depth);
        this.store.tracer?.assumed(hypothesis, next);
        hypotheses = hypotheses.assume(hypothesis, depth);
        goal = goal.args[1];
      } else if ((head === PI || head === SIGMA) && goal.args.length === 1) {
        const [binder] = goal.args;
        const body = binder.shape === Shape.Lambda ? null : instantiate(binder, slots, depth);
        const bound = head === PI ? mkName(depth++) : mkVariable(depth);
        if (!body) slots[binder.slot] = bound;
        goal = body ? fixed(applyTo(body, [bound])) : binder.body!;
      } else if (head !== null && head !== CONS) {
        this.goals = next;
        return this.call(head as Atom, instantiateAll(goal.args, slots, depth), depth, hypotheses, goal);
      } else {
        const term = deref(instantiate(goal, slots, depth));
        this.goals = next;
        if (term === CUT) return this.cut(barrier, goal);
        if (term === NIL) return true;
        if (term.kind === Kind.Global || term.kind === Kind.Name)
          return this.call(term, NO_TERMS, depth, hypotheses, goal);
        if (term.kind !== Kind.App)
          throw new ElpiError('runtime', `This is not a goal: ${showTerm(term)}.`, goal.place ?? undefined);
        const connective = term.head === CONS ? AND : term.head;
        if (connective !== AND && connective !== IMPLIES && connective !== PI && connective !== SIGMA)
          return this.call(term.head, term.args.slice(), depth, hypotheses, goal);
        if (term.args.length !== (connective === AND ? term.args.length : connective === IMPLIES ? 2 : 1))
          runtimeError(`This is not a goal: ${showTerm(term)}.`);
        goal = new Template(
          Shape.App,
          connective,
          -1,
          term.args.map((arg) => fixed(arg)),
          null,
          goal.place,
        );
        slots = NO_SLOTS;
      }
    }
  }

  private cut(barrier: Choice | null, written: Template): true {
    const { store } = this;
    if (store.tracer !== null) {
      const discarded: Choice[] = [];
      for (let choice = this.choices; choice && choice !== barrier; choice = choice.older) discarded.push(choice);
      store.tracer.cut(discarded, this.goals, written.place);
    }
    this.choices = barrier;
    return true;
  }

  /** `args` must be an array of its own, as its items are dereferenced in place. */
  private call(head: Atom, args: readonly Term[], depth: number, hypotheses: Hypotheses, written: Template): boolean {
    const { store } = this;
    checkInterrupt();
    if (++this.steps > this.stepLimit) runtimeError(`The query ran for more than ${this.stepLimit} steps.`);
    if (this.choices === null && this.nesting === 0 && store.mark > TRAIL_SLACK) store.forget();
    for (let i = 0; i < args.length; i++) (args as Term[])[i] = deref(args[i]);
    if (store.tracer !== null)
      store.tracer.called({
        goal: mkApp(head, args),
        depth,
        hypotheses,
        place: written.place,
        continuation: this.goals,
      });
    const predicate = this.program.predicate(head);
    if (predicate.builtin === null) {
      const key = predicate.indexed < args.length ? keyOfTerm(args[predicate.indexed]) : undefined;
      return this.resolve(
        head,
        args,
        predicate,
        hypotheses.clausesFor(head),
        predicate.candidates(key),
        0,
        depth,
        hypotheses,
      );
    }
    try {
      const result = predicate.builtin(args, { machine: this, name: (head as Global).value, depth, hypotheses });
      if (typeof result !== 'boolean') this.schedule([{ goal: result, depth, hypotheses }]);
      else if (!result) store.tracer?.failed();
      return result !== false;
    } catch (error) {
      if (error instanceof ElpiError) error.place ??= written.place ?? undefined;
      throw error;
    }
  }

  /** Runs the first clause whose head unifies, and leaves a choice point only if another might. */
  private resolve(
    head: Atom,
    args: readonly Term[],
    predicate: Predicate,
    local: List<Clause>,
    clauses: readonly Clause[],
    position: number,
    depth: number,
    hypotheses: Hypotheses,
  ): boolean {
    const { store } = this;
    const { inputs } = predicate;
    const { mark } = store;
    let clause: Clause | null = null;
    for (;;) {
      while (local !== null && !mayMatch(local.head, args, inputs)) local = local.tail;
      if (local === null) while (position < clauses.length && !mayMatch(clauses[position], args, inputs)) position++;
      const hasMore = local !== null || position < clauses.length;
      if (clause !== null) {
        const slots: Slots = clause.slotCount === 0 ? NO_SLOTS : new Array(clause.slotCount);
        let unified = 0;
        while (
          unified < args.length &&
          unifyWithTemplate(
            store,
            args[unified],
            clause.args[unified],
            slots,
            depth,
            unified < inputs.length && inputs[unified],
          )
        )
          unified++;
        if (unified === args.length) {
          const barrier = this.choices;

          if (hasMore)
            this.choices = new Choice(
              head,
              args,
              predicate,
              local,
              clauses,
              position,
              depth,
              hypotheses,
              this.goals,
              mark,
              barrier,
            );
          if (store.tracer !== null) store.tracer.clauseChosen(clause, slots, hasMore ? this.choices : null);
          if (clause.body === null) return true;
          const { variables } = clause;
          for (let i = 0; i < variables.length; i++) slots[variables[i]] ??= mkVariable(depth);
          this.goals = new Frame(clause.body, 0, slots, depth, hypotheses, barrier, this.goals);
          return true;
        }
        store.undo(mark);
        if (store.tracer !== null) store.tracer.clauseFailed(clause, unified);
      }
      if (!hasMore) break;
      if (local === null) clause = clauses[position++];
      else ({ head: clause, tail: local } = local);
    }
    if (store.tracer !== null) store.tracer.failed();
    return false;
  }
}
