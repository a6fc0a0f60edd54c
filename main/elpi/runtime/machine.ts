/**
 * Depth-first search, with goals and choice points in linked lists rather than on the JavaScript stack. Clauses are
 * interpreted until they have run often, and then become JavaScript.
 */
import { pollInterrupt } from '../../checker/base/interrupt';
import { ElpiError, runtimeError, type Place } from '../errors';
import { clauseCode, link, predicateCode } from '../generate/tiers';
import type { Expr } from '../syntax/tree';
import type { Builtin } from './builtin';
import { ConstraintStore } from './constraints';
import { Choice, DONE, frame, type Code, type Entry, type Frame } from './control';
import { CONTROL_ASSUMED, Hypotheses, maskOf, type Assumed } from './hypotheses';
import { mayMatch } from './indexing';
import { Printer, showTerm } from './print';
import type { Predicate, Program } from './program';
import { applyTo, deref, derefAll } from './reduce';
import {
  AND,
  CUT,
  IMPLIES,
  instantiate,
  instantiateAll,
  PI,
  Shape,
  SIGMA,
  TemplateBuilder,
  unifyWithTemplate,
  type Clause,
  type Slots,
  type Template,
} from './template';
import {
  CONS,
  isPerCall,
  Kind,
  mkApp,
  mkDiscarded,
  mkName,
  mkVariable,
  NIL,
  type Atom,
  type Global,
  type Term,
} from './term';
import { Store } from './unify';

/** A part of a clause's body. A conjunction stays in one frame, and `position` of its conjuncts are done. */
class WrittenGoal {
  constructor(
    readonly goal: Template,
    readonly position: number,
    readonly slots: Slots,
    readonly depth: number,
    readonly hypotheses: Hypotheses,
    /** The choice points that a cut here leaves. */
    readonly barrier: Choice | null,
  ) {}
}

/** A goal that the program has built as a term. */
class BuiltGoal {
  constructor(
    readonly goal: Term,
    readonly depth: number,
    readonly hypotheses: Hypotheses,
    readonly barrier: Choice | null,
    readonly place: Place | null,
  ) {}
}

/** A call with clauses left to try: first the hypothetical ones, then the program's from `position` on. */
class Alternatives {
  constructor(
    readonly head: Atom,
    readonly args: readonly Term[],
    readonly predicate: Predicate,
    readonly local: Assumed | null,
    readonly clauses: readonly Clause[],
    readonly position: number,
    /** It stands for all of the program's clauses. */
    readonly code: Code | null,
    readonly depth: number,
    readonly hypotheses: Hypotheses,
  ) {}
}

const NO_SLOTS: Slots = [];
const NO_TERMS: readonly Term[] = [];

/** The number of calls between two returns to the main loop. It bounds the stack that generated code takes. */
const FUEL = 256;

const runWritten = (machine: Machine, goal: WrittenGoal, next: Frame) => machine.interpret(goal, next);
const runBuilt = (machine: Machine, { goal, depth, hypotheses, barrier, place }: BuiltGoal, next: Frame) =>
  machine.prove(goal, depth, hypotheses, barrier, next, place);

function withNewWildcards(args: readonly Term[], depth: number): readonly Term[] {
  for (let i = 0; i < args.length; i++)
    if (isPerCall(args[i])) return args.map((arg) => (isPerCall(arg) ? mkDiscarded(depth) : arg));
  return args;
}

function retry(machine: Machine, left: Alternatives, next: Frame): Frame | null {
  const { head, args, predicate, local, clauses, position, code, depth, hypotheses } = left;
  machine.store.tracer?.backtracked(left);
  return machine.resolve(head, args, predicate, local, clauses, position, code, depth, hypotheses, next);
}

export class Machine {
  readonly store = new Store();
  readonly constraints = new ConstraintStore(this);
  /** Shared by all that the run prints, so that a variable keeps its name. */
  readonly printer = new Printer();
  stepLimit = Infinity;
  /** How often a predicate is interpreted before code is generated for it, which costs about as much as that. */
  warmUp = 400;
  choices: Choice | null = null;
  fuel = FUEL;
  readonly entries: (Entry | undefined)[];
  private spent = 0;
  private nesting = 0;
  /** Generated code has no events for a tracer, and does not count every step. */
  private onlyInterprets = false;

  constructor(readonly program: Program) {
    this.entries = program.entries;
  }

  /** The number of calls so far. */
  get steps(): number {
    return this.spent + FUEL - this.fuel;
  }

  /** Runs a query. `accept` sees the values of its variables at each solution, and returns true to stop there. */
  solve(query: Expr, accept: (values: ReadonlyMap<string, Term>) => boolean): boolean {
    const builder = new TemplateBuilder();
    const template = builder.build(query);
    const slots: Slots = new Array(builder.slots.size);
    for (const index of builder.variables) slots[index] = mkVariable(0);
    const named = [...builder.slots].filter(([name, index]) => builder.variables.includes(index) && !/^_| /.test(name));
    const values = new Map(named.map(([name, index]) => [name, slots[index]!]));
    const first = frame(runWritten, new WrittenGoal(template, 0, slots, 0, Hypotheses.none, null), DONE);
    const search = () => this.search(first, () => accept(values));
    return this.store.tracer?.searching(search, { names: builder.slots, slots }) ?? search();
  }

  /** A search of its own, inside the current one. If no solution is accepted, the caller undoes what it assigned. */
  nested(goal: Term, depth: number, hypotheses: Hypotheses, accept: () => boolean): boolean {
    const { choices } = this;
    const { agenda } = this.store;
    this.nesting++;
    try {
      const search = () =>
        this.search(frame(runBuilt, new BuiltGoal(goal, depth, hypotheses, null, null), DONE), accept);
      return this.store.tracer?.searching(search, null) ?? search();
    } finally {
      this.nesting--;
      this.choices = choices;
      this.store.agenda = agenda;
    }
  }

  private search(first: Frame, accept: () => boolean): boolean {
    const { store } = this;
    this.choices = store.agenda = null;
    this.onlyInterprets = store.tracer !== null || this.stepLimit !== Infinity;
    for (let current: Frame | null = first; ;) {
      if (current === null) {
        const choice = this.choices as Choice | null;
        if (choice === null) return false;
        this.choices = choice.older;
        store.backtrack(choice.mark);
        current = choice.run(this, choice.data as never, choice.next);
      } else if (store.agenda !== null) current = this.withAgenda(current);
      else if (current !== DONE) current = current.run(this, current.data as never, current.next);
      else if (accept()) return true;
      else current = null;
    }
  }

  /** Puts in front the constraints that woke, and then the goals that built-ins have scheduled. */
  private withAgenda(next: Frame): Frame {
    const { store } = this;
    const { woken, scheduled } = store.agenda!;
    store.agenda = null;
    // As in Elpi, the goal that was woken last runs first.
    const resumed = [...new Set(woken)].filter(({ alive }) => alive).reverse();
    for (const constraint of resumed) {
      this.constraints.remove(constraint);
      store.tracer?.resumed(constraint);
    }
    return [...resumed, ...scheduled].reduceRight(
      (rest, { goal, depth, hypotheses }) =>
        frame(runBuilt, new BuiltGoal(goal, depth, hypotheses, this.choices, null), rest),
      next,
    );
  }

  /** Takes a goal of a clause apart until it is a call, and makes that call. */
  interpret({ goal, position, slots, depth, hypotheses, barrier }: WrittenGoal, next: Frame): Frame | null {
    for (;;) {
      const head = goal.shape === Shape.App ? goal.term : null;
      const { args } = goal;
      if (head === AND) {
        if (position + 1 < args.length)
          next = frame(runWritten, new WrittenGoal(goal, position + 1, slots, depth, hypotheses, barrier), next);
        goal = args[position];
        position = 0;
      } else if (head === IMPLIES && args.length === 2) {
        hypotheses = this.assume(instantiate(args[0], slots, depth), depth, hypotheses, next);
        goal = args[1];
      } else if ((head === PI || head === SIGMA) && args.length === 1 && args[0].shape === Shape.Lambda) {
        slots[args[0].slot] = head === PI ? mkName(depth++) : mkVariable(depth);
        goal = args[0].body!;
      } else if (head === null || head === CONS || head === IMPLIES || head === PI || head === SIGMA)
        return this.prove(instantiate(goal, slots, depth), depth, hypotheses, barrier, next, goal.place);
      else return this.call(head as Atom, instantiateAll(args, slots, depth), depth, hypotheses, next, goal.place);
    }
  }

  /** The same for a term. `place` is where it is written, or the variable that stands for it. */
  prove(
    whole: Term,
    depth: number,
    hypotheses: Hypotheses,
    barrier: Choice | null,
    next: Frame,
    place: Place | null,
  ): Frame | null {
    for (let goal = deref(whole); ; goal = deref(goal)) {
      if (goal === CUT) return this.cut(barrier, next, place);
      if (goal === NIL) return next;
      if (goal.kind === Kind.Global || goal.kind === Kind.Name)
        return this.call(goal, NO_TERMS, depth, hypotheses, next, place);
      if (goal.kind !== Kind.App)
        throw new ElpiError('runtime', `This is not a goal: ${showTerm(goal)}.`, place ?? undefined);
      const { head, args } = goal;
      if (head === AND || head === CONS) {
        const rest = args.length === 2 ? args[1] : args.length === 1 ? NIL : mkApp(AND, args.slice(1));
        if (rest !== NIL) next = frame(runBuilt, new BuiltGoal(rest, depth, hypotheses, barrier, place), next);
        goal = args[0];
      } else if (head !== IMPLIES && head !== PI && head !== SIGMA)
        return this.call(head, withNewWildcards(args, depth), depth, hypotheses, next, place);
      else if (args.length !== (head === IMPLIES ? 2 : 1)) runtimeError(`This is not a goal: ${showTerm(goal)}.`);
      else if (head !== IMPLIES) goal = applyTo(args[0], [head === PI ? mkName(depth++) : mkVariable(depth)]);
      else {
        hypotheses = this.assume(args[0], depth, hypotheses, next);
        goal = args[1];
      }
    }
  }

  private assume(hypothesis: Term, depth: number, hypotheses: Hypotheses, next: Frame): Hypotheses {
    this.store.tracer?.assumed(hypothesis, next);
    return hypotheses.assume(hypothesis, depth);
  }

  private cut(barrier: Choice | null, next: Frame, place: Place | null): Frame {
    const { tracer } = this.store;
    if (tracer !== null) {
      const discarded: Alternatives[] = [];
      for (let choice = this.choices; choice && choice !== barrier; choice = choice.older)
        if (choice.data instanceof Alternatives) discarded.push(choice.data);
      tracer.cut(discarded, next, place);
    }
    this.choices = barrier;
    return next;
  }

  /** For generated code: the entry of the predicate that has this number. */
  link(id: number): Entry {
    return link(this, id);
  }

  /** For generated code: a call that it cannot make by itself now. */
  divert(head: Atom, args: readonly Term[], depth: number, hypotheses: Hypotheses, next: Frame): Frame | null {
    return this.store.agenda === null
      ? this.call(head, args, depth, hypotheses, next, null)
      : frame(runBuilt, new BuiltGoal(mkApp(head, args), depth, hypotheses, null, null), next);
  }

  private refuel(): void {
    this.spent += FUEL - this.fuel;
    this.fuel = FUEL;
    pollInterrupt();
    if (this.choices === null && this.nesting === 0) this.store.forget();
  }

  private call(
    head: Atom,
    given: readonly Term[],
    depth: number,
    hypotheses: Hypotheses,
    next: Frame,
    place: Place | null,
  ): Frame | null {
    if (this.fuel === 0) {
      this.refuel();
      if (!this.onlyInterprets)
        return frame(runBuilt, new BuiltGoal(mkApp(head, given), depth, hypotheses, null, place), next);
    }
    this.fuel--;
    const predicate = this.program.predicate(head);
    let args: readonly Term[];
    let code: Code | null = null;
    if (this.onlyInterprets) {
      if (this.steps > this.stepLimit) runtimeError(`The query ran for more than ${this.stepLimit} steps.`);
      args = derefAll(given);
      this.store.tracer?.called({ goal: mkApp(head, args), depth, hypotheses, place, continuation: next });
    } else {
      if (predicate.builtin === null && hypotheses.mask !== CONTROL_ASSUMED)
        code = predicateCode(this, head, predicate, this.warmUp);
      if (code !== null && code.arity !== given.length) code = null;
      if (code !== null && (hypotheses.mask & maskOf(head)) === 0)
        return code.gate(this, depth, hypotheses, next, null, given);
      args = derefAll(given);
    }
    if (predicate.builtin !== null)
      return this.callBuiltin(head, predicate.builtin, args, depth, hypotheses, place) ? next : null;
    const local = hypotheses.candidatesFor(head, args);
    return this.resolve(head, args, predicate, local, predicate.candidatesFor(args), 0, code, depth, hypotheses, next);
  }

  /** The arguments must be dereferenced. */
  callBuiltin(
    head: Atom,
    builtin: Builtin,
    args: readonly Term[],
    depth: number,
    hypotheses: Hypotheses,
    place: Place | null,
  ): boolean {
    try {
      if (builtin(args, { machine: this, name: (head as Global).value, depth, hypotheses })) return true;
    } catch (error) {
      if (error instanceof ElpiError) error.place ??= place ?? undefined;
      throw error;
    }
    this.store.tracer?.failed();
    return false;
  }

  /** Runs the first clause whose head unifies, and leaves a choice point only if another might. */
  resolve(
    head: Atom,
    args: readonly Term[],
    predicate: Predicate,
    local: Assumed | null,
    clauses: readonly Clause[],
    position: number,
    code: Code | null,
    depth: number,
    hypotheses: Hypotheses,
    next: Frame,
  ): Frame | null {
    const { store, choices: barrier } = this;
    const { tracer } = store;
    const { inputs } = predicate;
    let clause: Clause | null = null;
    let generated: Code | null = null;
    for (;;) {
      while (local !== null && !mayMatch(local.clause, args, inputs)) local = local.older;
      if (local === null) while (position < clauses.length && !mayMatch(clauses[position], args, inputs)) position++;
      const hasMore = local !== null || position < clauses.length;
      if (clause !== null) {
        const mark = hasMore || tracer !== null ? store.mark() : -1;
        const slots: Slots = generated !== null || clause.slotCount === 0 ? NO_SLOTS : new Array(clause.slotCount);
        const unified = generated !== null ? args.length : this.unifyHead(args, clause, inputs, slots, depth);
        if (unified === args.length) {
          const left = hasMore
            ? new Alternatives(head, args, predicate, local, clauses, position, code, depth, hypotheses)
            : null;
          if (left !== null) this.choices = new Choice(retry, left, next, mark, barrier);
          tracer?.clauseChosen(clause, slots, left);
          if (generated !== null) return generated.gate(this, depth, hypotheses, next, barrier, args);
          const { body, variables } = clause;
          if (body === null) return next;
          for (let i = 0; i < variables.length; i++) slots[variables[i]] ??= mkVariable(depth);
          return frame(runWritten, new WrittenGoal(body, 0, slots, depth, hypotheses, barrier), next);
        }
        if (mark >= 0) store.backtrack(mark);
        tracer?.clauseFailed(clause, unified);
      }
      if (!hasMore) break;
      if (local !== null) ({ clause, older: local } = local);
      else if (code !== null) return code.gate(this, depth, hypotheses, next, null, args);
      else {
        clause = clauses[position++];
        const isPlain = predicate.isTooLarge && !this.onlyInterprets && hypotheses.mask !== CONTROL_ASSUMED;
        generated = isPlain ? clauseCode(this, clause, inputs) : null;
      }
    }
    tracer?.failed();
    return null;
  }

  /** The number of arguments that unify before one does not. */
  private unifyHead(
    args: readonly Term[],
    clause: Clause,
    inputs: readonly boolean[],
    slots: Slots,
    depth: number,
  ): number {
    let i = 0;
    while (
      i < args.length &&
      unifyWithTemplate(this.store, args[i], clause.args[i], slots, depth, i < inputs.length && inputs[i])
    )
      i++;
    return i;
  }
}
