/** Suspended goals, and the constraint handling rules that rewrite them. */
import { runtimeError } from '../errors';
import type { Rule, Sequent } from '../syntax/tree';
import { Hypotheses } from './hypotheses';
import type { Machine } from './machine';
import { deref, listItems, rebuild } from './reduce';
import { instantiate, keyOfTerm, TemplateBuilder, unifyWithTemplate, type Slots, type Template } from './template';
import {
  freshGlobal,
  INT,
  Kind,
  mkApp,
  mkFlex,
  mkInt,
  mkList,
  mkName,
  mkVariable,
  type Atom,
  type Term,
  type Variable,
} from './term';
import { isFlexible, UVAR, variableOf } from './unify';

export interface PendingGoal {
  readonly goal: Term;
  readonly depth: number;
  readonly hypotheses: Hypotheses;
}

export interface Constraint extends PendingGoal {
  readonly keys: readonly Variable[];
  alive: boolean;
}

type SequentTemplate = { readonly [K in keyof Sequent]: Template | null };

interface CompiledRule {
  readonly patterns: readonly SequentTemplate[];
  readonly guard: Template | null;
  readonly result: SequentTemplate | null;
  readonly builder: TemplateBuilder;
}

const compiledRules = new WeakMap<Rule, CompiledRule>();

function compileRule(rule: Rule): CompiledRule {
  let compiled = compiledRules.get(rule);
  if (!compiled) {
    const builder = new TemplateBuilder();
    const sequent = ({ eigen, context, goal }: Sequent) => ({
      eigen: eigen && builder.build(eigen),
      context: context && builder.build(context),
      goal: builder.build(goal),
    });
    const patterns = [...rule.kept, ...rule.removed].map(sequent);
    compiled = {
      patterns,
      guard: rule.guard && builder.build(rule.guard),
      result: rule.result && sequent(rule.result),
      builder,
    };
    compiledRules.set(rule, compiled);
  }
  return compiled;
}

/** Rules see variables as constants, `uvar k args`, so that they can inspect them and cannot assign them. */
class Freezer {
  private readonly constants = new Map<Variable, Atom>();
  private readonly variables = new Map<Term, Variable>();

  constructor(private readonly machine: Machine) {}

  /** Also moves its names up by `offset`, as each constraint's names are its own. */
  freeze(term: Term, offset: number, depth: number): Term {
    return rebuild(term, depth, (part, copy) => {
      if (part.kind === Kind.Name) return mkName(part.level + offset);
      if (!isFlexible(part)) return undefined;
      const { head, args } = this.machine.store.raised(part);
      if (!this.constants.has(head)) {
        this.constants.set(head, freshGlobal(`frozen--${this.constants.size}`));
        this.variables.set(this.constants.get(head)!, head);
      }
      return mkApp(UVAR, [this.constants.get(head)!, mkList(args.map(copy))]);
    });
  }

  thaw(term: Term, depth: number): Term {
    return rebuild(term, depth, (part, copy) => {
      if (part.kind !== Kind.App || part.head !== UVAR || part.args.length !== 2) return this.variables.get(part);
      const [variable, args] = [this.variables.get(deref(part.args[0])), listItems(part.args[1])];
      return variable && args ? mkFlex(variable, args.map(copy)) : undefined;
    });
  }
}

const predicateOf = ({ goal }: Constraint) => keyOfTerm(deref(goal)) as Atom;

export class ConstraintStore {
  private declared: Constraint[] = [];
  /** What `_` means as a key: a variable that nothing assigns, and that such constraints share. */
  readonly anonymousKey = mkVariable(0);

  constructor(private readonly machine: Machine) {}

  /** Oldest first. */
  get all(): Constraint[] {
    return this.declared.filter(({ alive }) => alive);
  }

  remove(constraint: Constraint): void {
    constraint.alive = false;
    this.machine.store.onUndo(() => (constraint.alive = true));
  }

  /** Suspends the goal until one of the keys is assigned, and gives the goals that rules then add. */
  declare(pending: PendingGoal, keys: readonly Variable[]): PendingGoal[] {
    const { store } = this.machine;
    const constraint: Constraint = { ...pending, keys, alive: true };
    const waiting = keys.map(({ value }) => value);
    keys.forEach((key, i) => (key.value = [...(waiting[i] ?? []).filter(({ alive }) => alive), constraint]));
    this.declared.push(constraint);
    store.onUndo(() => {
      this.declared.pop();
      keys.forEach((key, i) => (key.value = waiting[i]));
    });
    store.tracer?.suspended(constraint);
    return this.propagate(constraint);
  }

  /** Tries each rule with the new constraint in each place, and those that share a key with it in the others. */
  private propagate(active: Constraint): PendingGoal[] {
    const ruleSet = this.machine.program.ruleSets.get(predicateOf(active));
    if (!ruleSet) return [];
    const sharing = new Set(active.keys.map(deref).flatMap((key) => (isFlexible(key) && variableOf(key).value) || []));
    const partners = [...sharing]
      .filter((other) => other !== active && ruleSet.predicates.has(predicateOf(other)))
      .reverse();
    const goals: PendingGoal[] = [];
    for (const rule of ruleSet.rules) {
      const { patterns } = compileRule(rule);
      const fill = (chosen: readonly Constraint[], position: number): void => {
        if (!active.alive || chosen.some(({ alive }) => !alive)) return;
        if (chosen.length === patterns.length) return this.tryRule(rule, chosen, ruleSet.predicates, goals);
        const wanted = patterns[chosen.length].goal!.term;
        for (const candidate of chosen.length === position ? [active] : partners)
          if (!chosen.includes(candidate) && (!wanted || wanted === predicateOf(candidate)))
            fill([...chosen, candidate], position);
      };
      patterns.forEach((_, position) => fill([], position));
    }
    return goals;
  }

  private tryRule(rule: Rule, chosen: readonly Constraint[], visible: ReadonlySet<Atom>, goals: PendingGoal[]): void {
    const { machine } = this;
    const { store } = machine;
    const { patterns, guard, result, builder } = compileRule(rule);
    const depth = chosen.reduce((sum, constraint) => sum + constraint.depth, 0);
    const slots: Slots = new Array(builder.slots.size);
    const freezer = new Freezer(machine);
    const mark = store.mark();
    let offset = 0;
    const matches = chosen.every((constraint, i) => {
      const from = offset;
      offset += constraint.depth;
      const match = (pattern: Template | null, term: () => Term) =>
        !pattern || unifyWithTemplate(store, freezer.freeze(term(), from, depth), pattern, slots, depth, true);
      const context = () =>
        mkList(constraint.hypotheses.all.filter(({ predicate }) => visible.has(predicate)).map(({ term }) => term));
      return (
        match(patterns[i].goal, () => constraint.goal) &&
        match(patterns[i].context, context) &&
        match(patterns[i].eigen, () => mkInt(constraint.depth))
      );
    });
    for (const index of builder.variables) slots[index] ??= mkVariable(depth);
    if (matches) store.tracer?.ruleMatched(rule, chosen);
    if (!matches || (guard && !machine.nested(instantiate(guard, slots, depth), depth, Hypotheses.none, () => true)))
      return store.undo(mark);
    const before = store.tracer ? this.all : [];
    for (const constraint of chosen.slice(rule.kept.length)) this.remove(constraint);
    store.tracer?.ruleFired(rule, before, this.all);
    if (!result) return;
    const eigen = result.eigen && deref(instantiate(result.eigen, slots, depth));
    if (eigen && (eigen.kind !== Kind.Data || eigen.head !== INT))
      runtimeError('The depth of the goal that a rule adds must be an integer.');
    const resultDepth = Math.max(depth, eigen ? (eigen.value as number) : 0);
    const build = (template: Template) => freezer.thaw(instantiate(template, slots, depth), resultDepth);
    const hypotheses = result.context ? Hypotheses.none.assume(build(result.context), resultDepth) : Hypotheses.none;
    goals.push({ goal: build(result.goal!), depth: resultDepth, hypotheses });
  }
}
